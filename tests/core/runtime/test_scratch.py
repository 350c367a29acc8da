import numpy as np
import pytest

from orthogeoid import core
from orthogeoid.core.runtime import machine
from orthogeoid.core.spatial import tiles
from synthetic import MM, mountains, save


def test_a_stopped_grid_resumes_and_a_large_one_stays_on_disk(tmp_path, monkeypatch, own_cache):
    monkeypatch.setattr(tiles, "TILE", 64)
    path = save(mountains(shape=(240, 240)), tmp_path / "dem.tif")
    area = {"resolution": 1 / 1125, "mader": True}
    expected = core.correction_grid(core.Ground(core.read_grid(path)), **area, field=None).bands["c_total"].values

    def stop_half_way(fraction):
        if fraction > 0.5:
            raise core.Cancelled

    monkeypatch.setattr(machine, "budget", lambda: 4 << 20)
    with pytest.raises(core.Cancelled), core.Scratch() as scratch:
        core.correction_grid(
            core.Ground(core.open_dem(path)), scratch=scratch, progress=stop_half_way, **area, field=None
        )
    first, second, third, fourth, *rest = sorted(own_cache.glob("tiles-*/*.npy"))
    first.write_bytes(first.read_bytes()[:999])
    second.write_bytes((sound := second.read_bytes())[:5000] + bytes(400) + sound[5400:])
    third.write_bytes(fourth.read_bytes())
    with core.Scratch() as scratch:
        other = core.correction_grid(
            core.Ground(core.open_dem(path), world_relief=False), scratch=scratch, resolution=0.003, field=None
        )
    assert not any("Resumed" in note for note in other.notes)
    with core.Scratch() as scratch:
        result = core.correction_grid(core.Ground(core.open_dem(path)), scratch=scratch, **area, field=None)
        assert not isinstance(result.bands["c_total"].values, np.ndarray)
        core.write_grids(tmp_path / "a.tif", result.bands)
    assert 3 <= len(rest) <= 5
    assert f"Resumed: {1 + len(rest)} of 16 tiles" in result.notes[0]
    assert core.read_grid(tmp_path / "a.tif").values == pytest.approx(expected, abs=1e-4 * MM)
    assert not second.parent.exists()
