"""DEMs on disk, tiles, threads and clusters must all give what the plain run does."""

import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from affine import Affine
from rasterio.warp import Resampling, calculate_default_transform, reproject

from orthogeoid import core
from orthogeoid.core.grids import tiles
from reference import polar
from synthetic import MM, geographic, mountains, rocks, rough, save, scattered


@pytest.fixture
def small_budget(monkeypatch):
    """DEMs of over 512 x 512 cells stay on disk."""
    return lambda: monkeypatch.setenv("ORTHOGEOID_MEMORY_MB", "16")


def corrections(dem, place, **options):
    heights = np.nan_to_num(dem.sample(*place), nan=1000) * (0.3048 if dem.unit == "ft" else 1)
    return core.correct_heights(core.Ground(dem, **options), *place, heights)


TURNED = Affine.translation(4e5, 5.1e6) * Affine.rotation(30) * Affine.scale(80)
DEMS = {
    "tiled": (lambda: mountains(shape=(900, 1100)), {"tiled": True}),
    "striped, on the antimeridian": (lambda: mountains(west=179.6, shape=(900, 1100)), {}),
    "rotated": (lambda: core.Grid(rough((900, 900)), TURNED, "EPSG:32632"), {}),
    "over the pole": (lambda: core.Grid(rough((900, 900)), Affine(90, 0, -4e4, 0, -90, 4e4), "EPSG:3031"), {}),
    "round the Earth": (lambda: geographic(rough((540, 1080), 0, 3000), -180, 90, 1 / 3), {"tiled": True}),
}  # fmt: skip


@pytest.mark.parametrize("kind", DEMS)
def test_a_dem_read_by_windows_gives_the_same(tmp_path, small_budget, kind):
    path = save(DEMS[kind][0](), tmp_path / "dem.tif", **DEMS[kind][1])
    whole = core.read_grid(path)
    place = scattered(whole, 300 if "Earth" not in kind else 20, margin=0.002)
    expected = corrections(whole, place)
    small_budget()
    windowed = core.open_dem(path)
    assert not isinstance(windowed.values, np.ndarray)
    assert corrections(windowed, place).c_total == pytest.approx(expected.c_total, abs=0.1 * MM)


def test_voids_feet_and_spikes_are_found_in_windows_too(tmp_path, small_budget):
    dem = mountains(shape=(700, 700))
    dem.values[301:306, 401:406] = np.nan
    place = np.append(scattered(dem, 20), dem.lonlat(np.array([408.0]), np.array([303.0])), axis=1)
    expected = corrections(dem, place)
    small_budget()
    stored = replace(dem, values=np.nan_to_num(dem.values / 0.3048, nan=-32768))
    found = corrections(replace(core.open_dem(save(stored, tmp_path / "dem.tif")), unit="ft"), place)
    assert found.c_total == pytest.approx(expected.c_total, abs=0.03 * MM)
    assert found.status == expected.status != ["ok"] * 21
    dem.values[200, 200] = 9500
    with pytest.raises(core.InputError, match="row 201, column 201"):
        corrections(core.open_dem(save(dem, tmp_path / "spike.tif")), place)


def test_results_do_not_depend_on_threads_tiles_longitude_or_the_other_points(monkeypatch):
    rng = np.random.default_rng(0)
    dem = mountains()
    ground, area = core.Ground(dem, world_relief=False, density=rocks(dem)), {"resolution": 0.004}
    expected = core.correction_grid(ground, **area).bands["c_total"].values
    for _ in range(4):
        monkeypatch.setenv("ORTHOGEOID_THREADS", str(rng.integers(1, 6)))
        monkeypatch.setattr(tiles, "TILE", int(rng.integers(7, 60)))
        assert core.correction_grid(ground, **area).bands["c_total"].values == pytest.approx(expected, abs=1e-4 * MM)
        moved = mountains(west=rng.uniform(-180, 360))
        elsewhere = core.Ground(moved, world_relief=False, density=rocks(moved))
        assert core.correction_grid(elsewhere, **area).bands["c_total"].values == pytest.approx(expected, abs=0.01 * MM)


def test_the_density_term_is_linear_in_the_contrast():
    dem, rng = mountains(), np.random.default_rng(1)
    place, models = scattered(dem, 30), [rocks(dem, seed=seed) for seed in (1, 2)]
    first, second = (corrections(dem, place, density=model).c_density for model in models)
    for a, b in rng.uniform(-2, 2, (3, 2)):
        mixed = replace(models[0], values=2670 + a * (models[0].values - 2670) + b * (models[1].values - 2670))
        assert corrections(dem, place, density=mixed).c_density == pytest.approx(a * first + b * second, abs=0.002 * MM)


def test_a_stopped_grid_resumes_and_a_large_one_stays_on_disk(tmp_path, monkeypatch, small_budget):
    monkeypatch.setenv("ORTHOGEOID_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(tiles, "TILE", 128)
    path = save(mountains(shape=(300, 300)), tmp_path / "dem.tif")
    area = {"resolution": 1 / 1800, "mader": True}
    expected = core.correction_grid(core.Ground(core.read_grid(path)), **area).bands["c_total"].values

    def stop_half_way(fraction):
        if fraction > 0.5:
            raise core.Cancelled

    small_budget()
    with pytest.raises(core.Cancelled), core.Scratch() as scratch:
        core.correction_grid(core.Ground(core.open_dem(path)), scratch=scratch, progress=stop_half_way, **area)
    first, second, *_ = sorted((tmp_path / "cache").glob("tiles-*/*.npy"))
    first.write_bytes(first.read_bytes()[:999])
    with core.Scratch() as scratch:
        other = core.correction_grid(
            core.Ground(core.open_dem(path), world_relief=False), scratch=scratch, resolution=0.0019
        )
    assert not any("Resumed" in note for note in other.notes)
    with core.Scratch() as scratch:
        result = core.correction_grid(core.Ground(core.open_dem(path)), scratch=scratch, **area)
        assert not isinstance(result.bands["c_total"].values, np.ndarray)
        core.write_grids(tmp_path / "a.tif", result.bands)
    assert "Resumed: 6 of 16 tiles" in result.notes[0]
    assert core.read_grid(tmp_path / "a.tif").values == pytest.approx(expected, abs=1e-4 * MM)
    assert not second.parent.exists()


def test_a_slip_of_the_unit_is_refused_at_once_with_its_size():
    dem = core.Grid(rough((50, 50)), Affine(30, 0, 4e5, 0, -30, 5.1e6), "EPSG:32632")
    with core.Scratch() as scratch, pytest.raises(core.InputError, match=r"0.02 gives 75000 x 75000 cells.*metre"):
        core.correction_grid(core.Ground(dem), resolution=0.02, scratch=scratch)


def test_the_alps_in_utm_and_on_the_antimeridian(alps, alps_points, tmp_path):
    transform, width, height = calculate_default_transform(
        "EPSG:4326", "EPSG:32632", *alps.shape[::-1], *alps.bounds, resolution=30
    )
    values = np.full((height, width), np.nan, np.float32)
    reproject(
        alps.values, values, src_transform=alps.transform, src_crs="EPSG:4326", dst_transform=transform,
        dst_crs="EPSG:32632", dst_nodata=np.nan, resampling=Resampling.bilinear, num_threads=2,
    )  # fmt: skip
    warped = core.Grid(values, transform, "EPSG:32632")
    on_disk = core.open_dem(save(warped, tmp_path / "utm.tif", tiled=True))
    place = alps_points["lon"], alps_points["lat"], alps_points["height"]
    found = core.correct_heights(
        core.Ground(on_disk, world_relief=False), *place, gravity=alps_points["gravity"]
    ).c_terrain
    assert not isinstance(on_disk.values, np.ndarray)
    assert found == pytest.approx(alps_points["c_terrain"], abs=4 * MM)
    for point in np.argsort(place[2])[[0, 15, -1]]:
        slow = polar.terms([warped], None, place[0][point], place[1][point])
        own_share = place[2][point] / slow["surface"]
        mean_gravity = (alps_points["gravity"][point] + 0.0424 * place[2][point]) * 1e-5
        assert found[point] == pytest.approx(slow["c_terrain"] * 9.8 / mean_gravity * own_share, abs=0.1 * MM)
    shifted = replace(alps, transform=Affine.translation(173, 0) * alps.transform)
    here, there = (
        core.correct_heights(core.Ground(dem, world_relief=False), east, *place[1:]).c_terrain
        for dem, east in ((alps, place[0]), (shifted, (place[0] + 173 + 180) % 360 - 180))
    )
    assert there == pytest.approx(here, abs=0.01 * MM)


@pytest.fixture
def cluster():
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=50
    ) as running:
        yield running


@pytest.mark.filterwarnings("ignore")
def test_a_cluster_that_loses_a_worker_gives_the_threaded_result(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(tiles, "TILE", 40)
    dem = core.open_dem(save(mountains(), tmp_path / "dem.tif"))
    ground, address = core.Ground(dem, density=rocks(dem)), cluster.scheduler_address
    victims = [worker.pid for worker in cluster.workers.values()][:1]

    def stop_a_worker(fraction):
        if fraction > 0.3 and victims:
            os.kill(victims.pop(), 9)

    threaded, spread = (
        core.correction_grid(ground),
        core.correction_grid(ground, scheduler=address, progress=stop_a_worker),
    )
    assert not victims
    for name, band in threaded.bands.items():
        assert spread.bands[name].values == pytest.approx(band.values, abs=1e-4 * MM)
    place = (*scattered(dem, 1500), np.full(1500, 2000.0))
    here, there = (core.correct_heights(ground, *place, scheduler=where) for where in (None, address))
    assert (there.c_total, there.s_total) == (pytest.approx(here.c_total, abs=1e-4 * MM), pytest.approx(here.s_total))
    here, there = (
        core.density_effect(ground, resolution=0.004, step=1000, scheduler=where) for where in (None, address)
    )
    assert there.bands["n_total"].values == pytest.approx(here.bands["n_total"].values, abs=1e-4 * MM)


def test_without_a_scheduler_dask_is_not_imported_and_a_bad_address_is_named():
    script = (
        "import sys, numpy, affine; from orthogeoid import core;"
        "dem = core.Grid(numpy.ones((9, 9)), affine.Affine(0.01, 0, 7, 0, -0.01, 46), 'EPSG:4326');"
        "core.correction_grid(core.Ground(dem)); sys.exit('dask' in sys.modules or 'distributed' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-P", "-c", script], check=False).returncode == 0
    with pytest.raises(core.InputError, match="No Dask scheduler answers at 'nonsense://127"):
        core.correction_grid(core.Ground(mountains()), scheduler="nonsense://127.0.0.1:1")
