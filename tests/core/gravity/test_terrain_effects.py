import numpy as np
import pytest

from orthogeoid.core import Body, Ground, topographic_effects
from reference import polar
from reference.discs import DISCS
from synthetic import MM, disc, half_a_cell_off, level, mountains, rocks, scaled, scattered

TOLERANCES = {"dte": 0.02, "site": 0.0002, "pite": 0.1 * MM}


def check_the_alps_points(dem, density, alps_points):
    found = topographic_effects(
        Ground(dem, world_relief=False, density=density),
        alps_points["lon"],
        alps_points["lat"],
        alps_points["height"],
    )
    for name, tolerance in TOLERANCES.items():
        for field in (name, f"{name}_rho"):
            np.testing.assert_allclose(getattr(found, field), alps_points[field], atol=tolerance, rtol=0, err_msg=field)


def test_the_alps_points(alps, alps_density, alps_points):
    check_the_alps_points(alps, alps_density, alps_points)


def test_the_alps_points_catch_half_a_cell_and_a_factor(alps, alps_density, alps_points):
    with pytest.raises(AssertionError, match=r"dte\b"):
        check_the_alps_points(half_a_cell_off(alps), alps_density, alps_points)
    with pytest.raises(AssertionError, match="dte_rho"):
        check_the_alps_points(alps, scaled(alps_density, 1.02, 2670), alps_points)


def test_a_shell_has_only_a_primary_indirect_effect():
    found = topographic_effects(Ground(level(3000, -180, 90, 10, (18, 36))), 7, 45, 3000)
    expected = -2 * np.pi * polar.G * polar.RHO * 3000**2 * (1 + 2000 / polar.R) / 9.806199
    assert (found.dte[0], found.site[0], found.pite[0]) == pytest.approx((0, 0, expected), abs=1e-4)
    assert np.isnan([found.dte_rho, found.site_rho, found.pite_rho, found.dte_3d]).all()


def test_points_above_and_below_the_ground():
    dem = mountains()
    lon, lat = scattered(dem, 3, margin=0.2)
    height = dem.sample(lon, lat) + np.array([20, -500, 3000])
    found = topographic_effects(Ground(dem, world_relief=False, density=rocks(dem)), lon, lat, height, on_surface=False)
    expected = [polar.terms([dem], rocks(dem), *point) for point in zip(lon, lat, height, strict=True)]
    for field in ("dte", "dte_rho", "site", "site_rho"):
        tolerance = TOLERANCES[field.removesuffix("_rho")]
        np.testing.assert_allclose(getattr(found, field), [point[field] for point in expected], atol=tolerance, rtol=0)


@pytest.mark.parametrize("case", DISCS, ids=lambda case: f"{case.diameter:g}")
def test_the_discs(case):
    body = Body(disc(case.diameter), contrast=case.contrast, top=case.top, bottom=case.bottom)
    found = topographic_effects(
        Ground(level(2000, 6, 46, shape=(240, 240)), world_relief=False, bodies=[body]), 7, 45, 2000
    )
    assert found.dte_rho[0] == pytest.approx(case.dte, abs=0.002)
    assert found.pite_rho[0] == pytest.approx(case.pite, rel=5e-4)
