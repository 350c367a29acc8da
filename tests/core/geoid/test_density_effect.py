import numpy as np
import pytest
from shapely.geometry import box

from orthogeoid.core import Body, Ground, InputError, density_effect, topographic_effects
from orthogeoid.core.reference.constants import RADIUS
from orthogeoid.core.reference.normal_gravity import GRS80
from reference.discs import DISCS
from synthetic import MM, disc, geographic, level

FLAT = level(2000, 5, 47, shape=(480, 480))
ON_AXIS = {"extent": (6.95, 44.95, 7.05, 45.05), "resolution": 0.1}


def values(result):
    return {name: band.values for name, band in result.bands.items()}


def stokes_under_flat_ground(ground, band):
    """Exactly -dV(surface) R / ((R + H) gamma), and SITE is 2 dV / (R + H)."""
    lon, lat = (axis.ravel() for axis in band.lonlat(*np.meshgrid(*map(np.arange, band.shape[::-1]))))
    site = topographic_effects(ground, lon, lat, np.full(lon.shape, 2000.0)).site_rho * 1e-5
    return (-site * RADIUS / 2 / GRS80.normal_gravity(lat, 0 * lat)).reshape(band.shape)


@pytest.mark.parametrize("case", DISCS, ids=lambda case: f"{case.diameter:g}")
def test_the_discs_from_one_cell_far_smaller_or_larger_than_they_are(case):
    body = Body(disc(case.diameter), contrast=case.contrast, top=case.top, bottom=case.bottom)
    found = values(density_effect(Ground(FLAT, world_relief=False, bodies=[body]), **ON_AXIS))
    assert found["n_dte"] + found["n_site"] == pytest.approx(case.stokes, rel=2e-3)
    assert found["n_pite"] == pytest.approx(case.pite, rel=5e-4)
    assert found["dte"] == pytest.approx(case.dte, abs=0.002)
    assert found["n_total"] == pytest.approx(case.stokes + case.pite, rel=2e-3)
    assert (found["n_lateral"], found["n_3d"]) == (0, found["n_total"])


@pytest.mark.parametrize(("west", "north"), [(5, 47), (178, -78)], ids=["alps", "antarctic-antimeridian"])
def test_a_whole_map_of_a_lateral_model_reaching_far_beyond_it(west, north):
    density = geographic([[2300, 2900], [3000, 2500]], west + 1.9, north - 1.9, 0.1)
    ground = Ground(level(2000, west, north, shape=(480, 480)), world_relief=False, density=density)
    result = density_effect(ground, extent=(west + 1, north - 2.3, west + 3.9, north - 1.5), resolution=0.031)
    assert list(result.bands) == ["n_total", "n_dte", "n_site", "n_pite", "dte", "n_lateral"]
    expected, found = stokes_under_flat_ground(ground, result.bands["dte"]), values(result)
    assert np.abs(expected).max() > 10 * MM
    np.testing.assert_allclose(found["n_dte"] + found["n_site"], expected, atol=0.1 * MM, rtol=0)


def test_the_extent_and_the_resolution_do_not_change_the_result():
    ground = Ground(FLAT, density=geographic([[2300, 2900], [3000, 2500]], 6.88, 45.13, 0.1))
    one = values(density_effect(ground, **ON_AXIS, step=300))["n_total"][0, 0]
    wide = values(density_effect(ground, extent=(5.99, 44.01, 8.01, 46.01), resolution=0.02, step=300))["n_total"]
    assert wide[50, 50] == pytest.approx(one, abs=0.001 * MM)


def test_the_reference_moves_the_split_but_not_the_total():
    """A body in the upper half of a column of 2500, whose mean is then about 2700."""
    outline, lateral = box(6.9, 44.9, 7.1, 45.1), level(2500, 6.9, 45.1, 0.2, (1, 1))

    def effect(**model):
        return values(density_effect(Ground(FLAT, world_relief=False, **model), **ON_AXIS, step=1000))

    model = {"density": lateral, "bodies": [Body(outline, density=2900, bottom=1000)]}
    found = {reference: effect(**model, reference=reference) for reference in ("constant", "lateral", "column_mean")}
    mean = level(2500 + 200 * (1 + 1000 / RADIUS), 6.9, 45.1, 0.2, (1, 1))
    for reference, expected in (
        ("constant", 0),
        ("lateral", effect(density=lateral)["n_total"]),
        ("column_mean", effect(density=mean)["n_total"]),
    ):
        assert found[reference]["n_lateral"] == pytest.approx(expected, abs=0.05 * MM)
        # Each part has its own FFT in single precision, which rounds some centimetres to about 20 times 1e-7 of them.
        assert found[reference]["n_lateral"] + found[reference]["n_3d"] == pytest.approx(
            found["lateral"]["n_total"], abs=1e-7
        )


def test_a_global_model_is_cut_and_says_so():
    world = level(2000, -180, 90, 10, (18, 36))
    result = density_effect(Ground(world, density=level(2400, -180, 90, 10, (18, 36))), **ON_AXIS, step=5000)
    shell = 2 * np.pi * 6.6743e-11 * 270 * 2000**2 / 9.806199
    assert values(result)["n_total"] == pytest.approx(shell, rel=1e-3)
    assert any("very large" in note for note in result.notes)


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        ({}, {}, "no anomalous density"),
        ({"density": level(2400)}, {"extent": (20, 20, 21, 21)}, "does not overlap"),
        ({"density": level(2400)}, {"step": 0.01}, "A step of 0.01 m"),
    ],
)
def test_what_cannot_be_computed_is_named(model, options, message):
    with pytest.raises(InputError, match=message):
        density_effect(Ground(FLAT, **model), **options)
