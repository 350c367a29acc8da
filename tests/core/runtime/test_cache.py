"""The cache of results saves time, and never changes an answer."""

import shutil
import time
from dataclasses import replace

import numpy as np
import pytest

from orthogeoid import core
from orthogeoid.core.runtime import cache
from orthogeoid.core.runtime.cache import cached
from orthogeoid.core.topography import newton
from synthetic import mountains, rocks, save


@pytest.fixture(autouse=True)
def keeping_all(monkeypatch):
    monkeypatch.setattr(cache, "_READ_LATENCY", -np.inf)


class Doubler:
    def __init__(self):
        self.calls = 0

    def __call__(self, values):
        def compute():
            self.calls += 1
            return {"twice": 2 * values}

        assert np.array_equal(cached("test", values, compute)["twice"], 2 * values)
        return self.calls


def test_a_result_is_found_by_the_content_of_its_inputs():
    double = Doubler()
    assert [double(np.arange(9.0)), double(np.arange(9.0)), double(np.arange(9.0) + 1e-12)] == [1, 1, 2]


DAMAGES = {
    "cut short": lambda file: file.write_bytes(file.read_bytes()[:-9]),
    "one bit": lambda file: file.write_bytes(file.read_bytes().replace(b"\x30\x40", b"\x31\x40")),
    "emptied": lambda file: file.write_bytes(b""),
    "deleted": lambda file: shutil.rmtree(file.parent),
    "no folder can be made": lambda file: (shutil.rmtree(file.parent), file.parent.touch()),
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_entry_is_computed_anew(own_cache, damage):
    double = Doubler()
    double(np.arange(9.0))
    DAMAGES[damage](*(own_cache / "results").iterdir())
    assert double(np.arange(9.0)) == 2


def test_what_was_used_longest_ago_makes_room_and_a_limit_of_0_keeps_nothing(own_cache, monkeypatch):
    monkeypatch.setenv("ORTHOGEOID_CACHE_MB", "1")
    double, calls = Doubler(), []
    for value in (1, 2, 1, 3, 1, 2):
        calls.append(double(np.full(50_000, float(value))))
        assert sum(file.stat().st_size for file in (own_cache / "results").iterdir()) <= 1 << 20
        time.sleep(0.02)
    assert calls == [1, 2, 2, 3, 3, 4]
    monkeypatch.setenv("ORTHOGEOID_CACHE_MB", "0")
    assert double(np.full(50_000, 2.0)) == 5


def test_a_rerun_reuses_the_ground_unless_a_file_or_a_density_has_changed(tmp_path, monkeypatch, small_budget):
    passes, ground_pass = [], newton.ground_pass
    monkeypatch.setattr(newton, "ground_pass", lambda *given: passes.append(1) or ground_pass(*given))
    small_budget()
    dem, path = mountains(shape=(600, 600)), tmp_path / "dem.tif"

    def correction(density=None):
        passes.clear()
        found = core.correct_heights(
            core.Ground(core.open_dem(path), density=density), [7.25], [45.75], [2000], field=None
        )
        return found.c_total[0], bool(passes)

    save(dem, path)
    first = correction()[0]
    assert correction() == (first, False)
    assert correction(rocks(dem))[1]
    save(replace(dem, values=1.1 * dem.values), path)
    changed, was_computed = correction()
    assert was_computed
    assert changed != first
