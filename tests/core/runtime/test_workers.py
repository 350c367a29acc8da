"""A Dask cluster must give what the threads do."""

import os
import subprocess
import sys

import numpy as np
import pytest

from orthogeoid import core
from orthogeoid.core.grids import tiles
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
