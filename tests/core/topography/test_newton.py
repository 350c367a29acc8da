"""The integrator against a slow reference, on real and awkward ground."""

from dataclasses import replace

import numpy as np
import pytest
from affine import Affine

from orthogeoid.core import Grid, Ground, correct_heights, read_grid
from orthogeoid.core.topography.newton import NewtonIntegrator
from reference import polar
from synthetic import MM, geographic, mountains, rocks, rough, scattered

TERMS = ("c_terrain", "c_density", "c_mader")


def corrections(ground, lon, lat, height=None):
    """For a mean gravity of 9.8 m/s², as in the reference."""
    on_surface = height is None
    height = np.maximum(ground.dem.sample(lon, lat), 0) if on_surface else height
    found = correct_heights(
        ground, lon, lat, height, gravity=980_000 - 0.0424 * height, on_surface=on_surface, field=None
    )
    return np.array([getattr(found, term) for term in TERMS])


def reference(dems, density, lon, lat, height=None, **steps):
    heights = [None] * len(lon) if height is None else height
    found = [polar.terms(dems, density, *point, **steps) for point in zip(lon, lat, heights, strict=True)]
    return np.array([[point[term] for point in found] for term in TERMS])


def assert_matches_reference(dem, lon, lat, height=None, regional=None, tolerance=0.15 * MM):
    density = rocks(dem)
    ground = Ground(dem, regional_dem=regional, world_relief=False, density=density)
    expected = reference(list(filter(None, [dem, regional])), density, lon, lat, height)
    assert np.abs(expected).max() > 20 * tolerance
    np.testing.assert_allclose(corrections(ground, lon, lat, height), expected, atol=tolerance, rtol=0)


def test_the_reference_gives_the_published_answers(alps, alps_density, alps_points):
    rows = alps_points[[0, 2, 6]]
    scale = 980_000 / (rows["gravity"] + 0.0424 * rows["height"])
    found = reference([alps], alps_density, rows["lon"], rows["lat"]) * scale
    np.testing.assert_allclose(found, [rows[term] for term in TERMS], atol=0.03 * MM, rtol=0)


def test_random_high_steep_and_edge_points_in_the_alps(alps, alps_density):
    lon, lat = scattered(alps, 50_000, seed=7)
    height = alps.sample(lon, lat)
    steepness = np.nan_to_num(
        height * np.hypot(alps.sample(lon + 0.001, lat) - height, alps.sample(lon, lat + 0.001) - height)
    )
    at_edge = (np.minimum(lat - 45, 8 - lon) < 0.004) * height
    chosen = np.concatenate([np.arange(16), *(np.argsort(-score)[:8] for score in (height, steepness, at_edge))])
    lon, lat = lon[chosen], lat[chosen]
    found = corrections(Ground(alps, world_relief=False, density=alps_density), lon, lat)
    np.testing.assert_allclose(found, reference([alps], alps_density, lon, lat), atol=0.3 * MM, rtol=0)


@pytest.mark.parametrize(
    ("crs", "transform"),
    [
        ("EPSG:32632", Affine(60, 0, 380_000, 0, -60, 5_100_000)),
        ("EPSG:21781", Affine(70, 25, 600_000, 25, -70, 120_000)),
        ("EPSG:2232", Affine(250, 0, 2_800_000, 0, 250, 1_500_000)),
        ("EPSG:3031", Affine(100, 0, -11_000, 0, -100, 13_000)),
        ("EPSG:4326", Affine(1 / 1200, 0, 179.9, 0, -1 / 1200, -44)),
        ("EPSG:4326", Affine(1 / 1200, 0, 253.2, 0, -1 / 1200, 39)),
        ("EPSG:4326", Affine(1 / 240, 0, -70, 0, -1 / 1200, 82)),
        ("EPSG:4326", Affine(1 / 120, 0, 86, 0, -1 / 120, 29)),
        ("EPSG:4326", Affine(1.5, 0, -180, 0, -1 / 1200, 90)),
        ("EPSG:4326", Affine(1.5, 0, 0, 0, -0.75, 90)),
    ],
    ids=["utm", "rotated", "feet-south-up", "south-pole", "antimeridian", "0-360", "arctic", "coarse", "pole", "world"],
)
def test_any_crs_and_place(crs, transform):
    dem = Grid(rough((240, 240)), transform, crs)
    assert_matches_reference(dem, *scattered(dem, 3, margin=0.05))


def test_a_lidar_dem():
    dem = Grid(rough((800, 800), 3000, 3300), Affine(2, 0, 380_000, 0, -2, 5_100_000), "EPSG:32632")
    assert_matches_reference(dem, *scattered(dem, 3, margin=0.2), regional=mountains(7.35, 46.15))


def test_towers_tunnels_and_aircraft():
    dem = mountains()
    lon, lat = scattered(dem, 6, margin=0.2)
    height = dem.sample(lon, lat) + np.array([2, 30, -15, -600, 400, 6000])
    assert_matches_reference(dem, lon, lat, height, tolerance=0.3 * MM)


def test_the_regional_dem_fills_voids_and_surroundings():
    values = rough((240, 240))
    values[100:130, 90:125] = np.nan
    dem, regional = geographic(values, 7, 46, 1 / 1200), geographic(rough((150, 150), seed=5), 6.5, 46.5, 1 / 120)
    lon, lat = dem.lonlat(np.array([87.0, 110.0, 3.0]), np.array([115.0, 140.0, 200.0]))
    assert_matches_reference(dem, lon, lat, regional=regional)


def test_a_small_dem_within_a_regional_one_gives_the_published_answers(alps, alps_density, alps_points):
    for row in alps_points[[0, 1, 5, 7, 29]]:
        column, line = (int(index) - 40 for index in alps.pixels(row["lon"], row["lat"]))
        local = Grid(
            alps.values[line : line + 80, column : column + 80],
            alps.transform * Affine.translation(column, line),
            alps.crs,
        )
        ground = Ground(local, regional_dem=alps, world_relief=False, density=alps_density)
        found = correct_heights(ground, row["lon"], row["lat"], row["height"], gravity=row["gravity"], field=None)
        for term in TERMS:
            assert getattr(found, term)[0] == pytest.approx(row[term], abs=0.1 * MM)


def test_the_world_relief_surrounds_a_small_dem(root):
    dem, world = mountains(), read_grid(root / "resources/world_relief.tif")
    lon, lat = scattered(dem, 2, margin=0.1)
    found = corrections(Ground(dem, density=rocks(dem)), lon, lat)
    np.testing.assert_allclose(found, reference([dem, world], rocks(dem), lon, lat), atol=0.15 * MM, rtol=0)


def test_the_world_relief_lies_where_the_alps_are(root, alps):
    blocks = alps.values[:2400, :2400].reshape(24, 100, 24, 100).mean(axis=(1, 3))
    lon, lat = alps.lonlat(*np.meshgrid(np.arange(24) * 100 + 49.5, np.arange(24) * 100 + 49.5))
    world = read_grid(root / "resources/world_relief.tif")
    shifts = [(east, north) for east in (-1, 0, 1) for north in (-1, 0, 1)]
    assert min(shifts, key=lambda shift: np.std(world.sample(lon + shift[0] / 24, lat + shift[1] / 24) - blocks)) == (
        0,
        0,
    )


def test_the_sea_floor_carries_no_mass():
    values = rough((240, 240), -1500, 2000)
    clipped, deep = (geographic(heights, 7, 46, 1 / 1200) for heights in (np.maximum(values, 0), values))
    lon, lat = scattered(deep, 50)
    on_land = deep.sample(lon, lat) > 200
    found, expected = (
        corrections(Ground(dem, world_relief=False), lon[on_land], lat[on_land])[0] for dem in (deep, clipped)
    )
    np.testing.assert_allclose(found, expected, atol=0.01 * MM, rtol=0)


def test_results_are_linear_in_the_density_contrast():
    dem = mountains()
    density, points = rocks(dem), scattered(dem, 50)
    doubled = replace(density, values=2670 + 2 * (density.values - 2670))
    single, double = (corrections(Ground(dem, density=grid), *points)[1] for grid in (density, doubled))
    np.testing.assert_allclose(double, 2 * single, atol=0.002 * MM, rtol=0)


def test_results_do_not_depend_on_longitude_threads_or_other_points(monkeypatch):
    def run(west, count):
        dem = mountains(west)
        lon, lat = (axis[:count] for axis in scattered(dem, 3000))
        return corrections(Ground(dem, world_relief=False, density=rocks(dem)), lon, lat)

    expected = run(7.0, 3000)
    np.testing.assert_allclose(run(179.9, 3000), expected, atol=0.01 * MM, rtol=0)
    np.testing.assert_allclose(run(7.0, 1), expected[:, :1], atol=1e-9, rtol=0)
    monkeypatch.setenv("ORTHOGEOID_THREADS", "5")
    np.testing.assert_array_equal(run(7.0, 3000), expected)


@pytest.mark.parametrize("count", [0, 5])
def test_a_formula_gets_each_point_its_own_potential_of_a_whole_shell(count):
    shell = Ground(geographic(np.full((18, 36), 1000.0), -180, 90, 10), world_relief=False)
    longitude, latitude = np.linspace(7, 8, count), np.linspace(46, 45, count)
    height = np.linspace(1000, 9000, count)
    found = NewtonIntegrator(shell).evaluate(
        lambda batch: {"both": batch.whole.real.potential, "height": batch.height}, longitude, latitude, height
    )
    radius = 6_371_008.7714
    mass = 2670 * 4 / 3 * np.pi * ((radius + 1000) ** 3 - radius**3)
    assert found["both"].shape == (2, count)
    np.testing.assert_allclose(found["height"], height)
    np.testing.assert_allclose(found["both"][1], polar.G * mass / (radius + height), rtol=1e-6)
