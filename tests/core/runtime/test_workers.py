"""A Dask cluster must give what the threads do."""

import os
import subprocess
import sys

import numpy as np
import pytest

from orthogeoid import core
from orthogeoid.core.gravity.terrain_effects import Terrain
from orthogeoid.core.reference.normal_gravity import GRS80
from orthogeoid.core.runtime import cache
from orthogeoid.core.spatial import tiles
from reference.harmonics import random_model
from synthetic import MM, mountains, rocks, save, scattered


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
    dem = core.open_dem(save(mountains(shape=(120, 120)), tmp_path / "dem.tif"))
    ground, address = core.Ground(dem, density=rocks(dem)), cluster.scheduler_address
    victims = [worker.pid for worker in cluster.workers.values()][:1]

    def stop_a_worker(fraction):
        if fraction > 0.3 and victims:
            os.kill(victims.pop(), 9)

    threaded, spread = (
        core.correction_grid(ground, field=None),
        core.correction_grid(ground, scheduler=address, progress=stop_a_worker, field=None),
    )
    assert not victims
    for name, band in threaded.bands.items():
        assert spread.bands[name].values == pytest.approx(band.values, abs=1e-4 * MM)
    place = (*scattered(dem, 1500), np.full(1500, 2000.0))
    here, there = (core.correct_heights(ground, *place, scheduler=where, field=None) for where in (None, address))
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
        core.correction_grid(core.Ground(mountains()), scheduler="nonsense://127.0.0.1:1", field=None)


@pytest.mark.filterwarnings("ignore")
def test_a_geoid_by_tiles_on_a_cluster_or_resumed_is_the_whole_one(cluster, monkeypatch, small_budget):
    dem, rng = mountains(shape=(240, 240), cell=1 / 240), np.random.default_rng(0)
    longitude, latitude = scattered(dem, 800)
    height = dem.sample(longitude, latitude)
    gravity = GRS80.normal_gravity(latitude, height) * 1e5 + 0.11 * (height - 1800) + rng.normal(0, 1, 800)
    given = core.Stations(longitude, latitude, height, gravity), core.Ground(dem), core.ModelField(random_model(60))

    def geoid(**options):
        # The output's cells are not the working ones, so that a jump between two tiles would show.
        options |= {"extent": (7.3, 45.3, 7.7, 45.7), "step": 1 / 20, "resolution": 0.03}
        with core.trusting_inputs():
            return core.compute_geoid(*given, kernel=core.Kernel(degree=40, cap=0.3), **options).bands

    def stopping_once(terrain, grid, cells, *rest):
        if len(tiles_done) == 2:
            tiles_done.append(None)
            raise core.Cancelled
        tiles_done.append((grid.shape, cells.tobytes()))
        return compute(terrain, grid, cells, *rest)

    with monkeypatch.context() as uncached:
        uncached.setenv("ORTHOGEOID_CACHE_MB", "0")
        whole, spread = geoid(), geoid(scheduler=cluster.scheduler_address)
    compute, tiles_done = Terrain._in_some_cells, []
    small_budget()
    monkeypatch.setattr(cache, "_READ_LATENCY", -np.inf)
    monkeypatch.setattr(Terrain, "_in_some_cells", stopping_once)
    with pytest.raises(core.Cancelled):
        geoid()
    tiled = geoid()
    assert len(set(tiles_done)) == len(tiles_done) > 4
    for name in ("geoid", "quasigeoid", "sigma"):
        assert spread[name].values == pytest.approx(whole[name].values, abs=0.1 * MM)
        assert tiled[name].values == pytest.approx(whole[name].values, abs=2 * MM)
