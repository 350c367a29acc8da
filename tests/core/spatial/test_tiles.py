import numpy as np
import pytest
from affine import Affine

from orthogeoid import core
from orthogeoid.core.spatial import tiles
from synthetic import MM, mountains, rocks, rough


def test_results_do_not_depend_on_threads_tiles_longitude_or_the_other_points(monkeypatch):
    rng = np.random.default_rng(0)
    dem = mountains()
    ground, area = core.Ground(dem, world_relief=False, density=rocks(dem)), {"resolution": 0.004}
    expected = core.correction_grid(ground, **area, field=None).bands["c_total"].values
    for _ in range(4):
        monkeypatch.setenv("ORTHOGEOID_THREADS", str(rng.integers(1, 6)))
        monkeypatch.setattr(tiles, "TILE", int(rng.integers(7, 60)))
        assert core.correction_grid(ground, **area, field=None).bands["c_total"].values == pytest.approx(
            expected, abs=1e-4 * MM
        )
        moved = mountains(west=rng.uniform(-180, 360))
        elsewhere = core.Ground(moved, world_relief=False, density=rocks(moved))
        assert core.correction_grid(elsewhere, **area, field=None).bands["c_total"].values == pytest.approx(
            expected, abs=0.01 * MM
        )


def test_a_slip_of_the_unit_is_refused_at_once_with_its_size():
    dem = core.Grid(rough((50, 50)), Affine(30, 0, 4e5, 0, -30, 5.1e6), "EPSG:32632")
    with core.Scratch() as scratch, pytest.raises(core.InputError, match=r"0.02 gives 75000 x 75000 cells.*metre"):
        core.correction_grid(core.Ground(dem), resolution=0.02, scratch=scratch, field=None)
