from dataclasses import replace

import numpy as np
import pytest

from orthogeoid import core
from synthetic import level


def test_a_grid_beside_stations_stays_on_the_ground_beyond_the_dem():
    ground = core.Ground(level(1500, 7, 46, 0.01, (20, 20)))
    cells = core.AnomalyGrid(level(50, 6.4, 46.6, 0.04, (35, 45)), sampling="cell_means")
    x, y = np.random.default_rng(0).uniform([[7.05], [45.85]], [[7.15], [45.95]], (2, 30))
    stations = core.Stations(x, y, np.full(30, 1500), np.full(30, 50))
    both, alone = (
        core.nt_disturbance(gravity, ground, extent=(7.1, 45.7, 7.8, 46.1), step=0.04, field=None)
        .bands["nt_dist"]
        .values
        for gravity in ((stations, cells), cells)
    )
    # Cells put at sea level there would be off by 200 mGal.
    assert np.mean(both[:, -6:]) == pytest.approx(np.mean(alone[:, -6:]), abs=10)


def test_a_mountain_may_be_9999_feet_high_and_an_anomaly_many_microgals(tmp_path):
    assert core.Ground(replace(level(9999), unit="ft")).dem.values == pytest.approx(9999 * 0.3048)
    core.write_grids(tmp_path / "a.tif", {"free_air": level(-40_000)}, units="uGal")
    assert core.import_grid(tmp_path / "a.tif").bands["value"].values == pytest.approx(-40_000)
