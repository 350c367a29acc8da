"""The term c_nt against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from affine import Affine
from scipy.integrate import quad

from orthogeoid.core import Grid, Ground, InputError, correct_heights
from orthogeoid.core.gravity import poisson
from orthogeoid.core.gravity.poisson_kernel import mean_poisson_kernel, poisson_kernel, squared_distance
from orthogeoid.core.reference.constants import RADIUS
from orthogeoid.core.spatial.coordinates import angle_between, unit_vectors
from synthetic import MM, geographic, level

DEM = level(2500, 6, 47, 0.05, (40, 40))


def c_nt(disturbance, lon, lat, height):
    height = np.broadcast_to(height, np.shape(lon))
    gravity = 980_000 - 0.0424 * height
    return correct_heights(
        Ground(DEM, world_relief=False), lon, lat, height, gravity=gravity, nt_disturbance=disturbance, field=None
    )


def point_mass(lon, lat, height, depth, peak):
    """The potential and the disturbance (mGal m, mGal) of a mass under 7 E, 46 N."""
    psi, r, centre = angle_between(unit_vectors(lon, lat), unit_vectors(7.0, 46.0)), RADIUS + height, RADIUS - depth
    distance = np.sqrt((r - centre) ** 2 + 4 * r * centre * np.sin(psi / 2) ** 2)
    return peak * depth**2 / distance, peak * depth**2 * (r - centre * np.cos(psi)) / distance**3


@pytest.mark.parametrize(
    ("crs", "transform", "depth", "peak"),
    [
        ("EPSG:4326", Affine(1 / 120, 0, 6, 0, -1 / 120, 47), 10_000, 150),
        ("EPSG:4326", Affine(1 / 120, 0, 6, 0, -1 / 120, 47), 5000, 100),
        ("EPSG:4326", Affine(1 / 120, 0, 6, 0, -1 / 120, 47), 2500, -80),
        ("EPSG:32632", Affine(800, 0, 250_000, 0, -800, 5_190_000), 5000, 100),
    ],
)
def test_a_buried_point_mass(crs, transform, depth, peak):
    layout = Grid(np.zeros((240, 240)), transform, crs)
    sampled = point_mass(*layout.lonlat(*np.meshgrid(np.arange(240), np.arange(240))), 0, depth, peak)[1]
    random = np.random.default_rng(0)
    lon, lat = np.append(7, random.normal(7, 0.05, 40)), np.append(46, random.normal(46, 0.04, 40))
    height = np.append(3000, random.uniform(0, 4000, 40))
    (below, _), (above, at_top) = (point_mass(lon, lat, up, depth, peak) for up in (0, height))
    expected = -(below - above - height * at_top) / 980_000
    assert abs(expected[0]) > 0.05
    # The shallowest mass is under three cells deep, and its samples no longer hold all of its field.
    found = c_nt(Grid(sampled, transform, crs), lon, lat, height).c_nt
    np.testing.assert_allclose(found, expected, atol=(0.05 if depth > 2500 else 0.3) * MM, rtol=0)


@pytest.mark.parametrize(
    ("factor", "shift"), [(-1, 0), (1.01, 0), (1, 0.5)], ids=["a sign", "one percent", "half a cell"]
)
def test_the_point_mass_catches_a_planted_fault(factor, shift, monkeypatch):
    sample = poisson.sample_spline

    def faulty(grid, spline, nodes):
        return factor * sample(replace(grid, transform=grid.transform * Affine.translation(shift, 0)), spline, nodes)

    monkeypatch.setattr(poisson, "sample_spline", faulty)
    with pytest.raises(AssertionError, match="Not equal to tolerance"):
        test_a_buried_point_mass("EPSG:4326", Affine(1 / 120, 0, 6, 0, -1 / 120, 47), 10_000, 150)


@pytest.mark.parametrize("chord", [100.0, 3000.0, 50e3])
def test_the_kernels_are_those_of_santos(chord):
    """His eq. 32, 33 and 35, as printed."""
    height, cosine = 3000.0, 1 - np.longdouble(chord / RADIUS) ** 2 / 2

    def printed(r):
        r = np.longdouble(r)
        return float(RADIUS * (r**2 - RADIUS**2) / (r**2 + np.longdouble(RADIUS) ** 2 - 2 * r * RADIUS * cosine) ** 1.5)

    distance = np.sqrt(squared_distance(height, chord**2))
    assert poisson_kernel(height, distance) == pytest.approx(printed(RADIUS + height), rel=1e-6)
    mean = quad(lambda r: printed(r) / r, RADIUS, RADIUS + height, epsrel=1e-6)[0]
    assert mean_poisson_kernel(height, chord, distance) == pytest.approx(mean, rel=height / RADIUS)


def test_a_constant_disturbance_up_to_the_edge():
    lon, lat, height = np.array([7.0, 6.5, 7.5, 6.5001]), np.array([46.0, 46.5, 45.5, 46.0]), 4000.0
    ratio = RADIUS / (RADIUS + height)
    found = c_nt(level(-300, 6.5, 46.5, shape=(120, 120)), lon, lat, height).c_nt
    np.testing.assert_allclose(found, 300 * (ratio - ratio**2) * height / 980_000, rtol=1e-4)


def test_a_spherical_harmonic_on_a_global_grid():
    degree, height = 40, 4000.0

    def sectoral(lon, lat):
        return 200 * np.cos(np.radians(lat)) ** degree * np.cos(degree * np.radians(lon))

    lon, lat = np.array([0.1, 179.95, -4.0, 100.0]), np.array([0.0, 3.0, -8.0, 10.0])
    grid = geographic(sectoral(*np.meshgrid(np.arange(721) / 2, 90 - np.arange(361) / 2)), -0.25, 90.25, 0.5)
    ratio = RADIUS / (RADIUS + height)
    term = sectoral(lon, lat) * (RADIUS / height * (1 - ratio ** (degree + 1)) / (degree + 1) - ratio ** (degree + 2))
    ground = Ground(level(0, -180, 90, 2, (90, 180)), world_relief=False)
    found = correct_heights(
        ground, lon, lat, [height] * 4, gravity=[980_000 - 0.0424 * height] * 4, nt_disturbance=grid, field=None
    )
    np.testing.assert_allclose(found.c_nt, -height * term / 980_000, atol=0.02 * MM, rtol=0)


def test_a_point_off_the_grid_has_a_partial_total_and_says_so():
    found = c_nt(level(-100, 6.5, 46.5), np.array([6.7, 7.5]), np.array([46.2, 46.2]), 2500.0)
    assert np.isnan(found.c_nt).tolist() == [False, True]
    assert found.status == ["ok", "no gravity disturbance here: the total lacks c_nt"]
    assert found.c_total[1] == pytest.approx(found.c_terrain[1] + found.c_normal[1] + found.c_shell[1])


@pytest.mark.parametrize(
    ("grid", "message"),
    [(level(980_100), "must be gravity"), (level(-1e-3), "m/s2"), (level(50, 100, 10), "does not overlap")],
)
def test_a_wrong_disturbance_is_refused(grid, message):
    with pytest.raises(InputError, match=message):
        c_nt(grid, np.array([7.1]), np.array([45.9]), 2500.0)
