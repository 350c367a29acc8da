"""Densities, disturbances and geoids that are read by windows must give what they do in memory."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage

from orthogeoid import core
from orthogeoid.core.gravity.poisson import PoissonIntegrator
from synthetic import MM, geographic, mountains, rocks, rough, save, scattered


def both_ways(grid, path, small_budget):
    whole = core.read_grid(save(grid, path, tiled=True))
    small_budget()
    windowed = core.read_grid(path, by_windows=True)
    assert not isinstance(windowed.values, np.ndarray)
    return whole, windowed


def fine_rocks(dem):
    """Units of 37 cells, so that their borders fall within the cells of an overview."""
    coarse = rocks(dem, 24).values
    return replace(rocks(dem, 888), values=np.kron(coarse, np.ones((37, 37))))


def test_a_density_in_grams_with_undeclared_voids(tmp_path, small_budget):
    dem = mountains(shape=(480, 480))
    density = fine_rocks(dem)
    density.values[:] /= 1000
    density.values[401, 333], density.values[:37, :37] = -9999, np.nan
    place = np.append(scattered(dem, 200), density.lonlat(np.array([333.0]), np.array([401.0])), axis=1)
    grounds = [core.Ground(dem, density=one) for one in both_ways(density, tmp_path / "rho.tif", small_budget)]
    whole, windowed = (core.correct_heights(ground, *place, dem.sample(*place), field=None) for ground in grounds)
    assert np.abs(whole.c_density).max() > 20 * MM
    assert windowed.c_density == pytest.approx(whole.c_density, abs=0.1 * MM)
    assert windowed.s_density == pytest.approx(whole.s_density, rel=0.01)
    whole, windowed = (core.density_effect(ground, resolution=0.04, step=1000).bands["n_total"] for ground in grounds)
    assert windowed.values == pytest.approx(whole.values, abs=0.5 * MM)


def test_a_wrong_density_that_the_overview_misses_is_named(tmp_path, small_budget):
    dem = mountains(shape=(480, 480))
    density = fine_rocks(dem)
    density.values[400, 300] = 0
    ground = core.Ground(dem, density=both_ways(density, tmp_path / "rho.tif", small_budget)[1])
    place = density.lonlat(np.array([300.0]), np.array([400.0]))
    with pytest.raises(core.InputError, match=r"value 0 \(row 401, column 301\)"):
        core.correct_heights(ground, *place, dem.sample(*place), field=None)


@pytest.mark.parametrize(
    ("shape", "west", "north", "cell"), [((800, 900), 7, 46, 1 / 240), ((300, 1800), -180, 30, 0.2)]
)
def test_a_disturbance_with_waves_too_short_for_its_overview(tmp_path, small_budget, shape, west, north, cell):
    short = 40 * ndimage.gaussian_filter(np.random.default_rng(0).normal(size=shape), 1.0, mode="wrap")
    grid = geographic(rough(shape, -80, 80) + short, west, north, cell)
    longitude, latitude = scattered(grid, 60, margin=0.001)
    height = np.random.default_rng(1).uniform(0, 4000, 60)
    grids = both_ways(grid, tmp_path / "nt.tif", small_budget)
    whole, windowed, overview = (
        np.subtract(*PoissonIntegrator(one).continue_upward(longitude, latitude, height)) * height / 980_000
        for one in (*grids, grids[1].overview)
    )
    assert windowed == pytest.approx(whole, abs=0.1 * MM)
    assert np.abs(overview - whole).max() > 5 * np.abs(windowed - whole).max()


@pytest.mark.parametrize("west", [7.0, 179.9])
def test_a_geoid_round_the_earth_converts_and_is_fitted_alike(tmp_path, small_budget, west):
    geoid, dem = geographic(rough((540, 1080), -50, 50), -180, 90, 1 / 3), mountains(west=west)
    geoid.values[10, 10] = -88.8888
    save(geoid, path := tmp_path / "geoid.tif")
    place, found = scattered(dem, 30), []
    small_budget()
    for by_windows in (False, True):
        grid = core.import_grid(path, by_windows=by_windows).bands["value"]
        assert isinstance(grid.values, np.ndarray) != by_windows
        with core.trusting_inputs():
            heights = core.convert_heights(
                *place, np.full(30, 900), "ellipsoidal", "helmert", geoid=grid, field=None
            ).height
            core.convert_raster(dem, tmp_path / "out.tif", "ellipsoidal", "helmert", core.HeightReference(grid))
            fitted = core.fit_geoid(*place, np.full(30, 900.1), heights, grid, extent=dem.bounds)
        found.append((heights, core.read_grid(tmp_path / "out.tif").values, fitted.grid.bands["geoid"].values))
    for whole, windowed in zip(*found, strict=True):
        assert windowed == pytest.approx(whole, abs=0.3 * MM)
