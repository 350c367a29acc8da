import os
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numba
from numba.extending import typeof_impl

from orthogeoid.core.runtime.compiled import kernel

# A kernel in one file, with a constant from another: numba alone would not notice a change in the latter.
SCRIPT = """
import numpy as np
from orthogeoid.core.topography.samplers import _to_log_heights
table = np.array([1000.0], np.float32)
_to_log_heights(table)
print(table[0], sum(_to_log_heights.stats.cache_hits.values()))
"""


def run(folder, cache):
    environment = {
        **os.environ,
        "PYTHONPATH": str(folder),
        "ORTHOGEOID_CACHE": str(cache),
        "PYTHONDONTWRITEBYTECODE": "1",
    }
    output = subprocess.run(
        [sys.executable, "-P", "-c", SCRIPT], env=environment, check=True, capture_output=True, text=True
    )
    value, hits = output.stdout.split()
    return float(value), int(hits)


def test_kernels_are_cached_outside_the_plugin_and_never_stale_or_damaged(root, tmp_path):
    core = tmp_path / "orthogeoid" / "core"
    shutil.copytree(root / "core", core, ignore=shutil.ignore_patterns("__pycache__"))
    first, hits = run(tmp_path, tmp_path / "cache")
    assert hits == 0
    assert run(tmp_path, tmp_path / "cache") == (first, 1)
    assert not list(core.rglob("*.nb?"))

    (stored,) = (tmp_path / "cache").rglob("*.kernel")
    stored.write_bytes(stored.read_bytes()[:1000])
    assert run(tmp_path, tmp_path / "cache") == (first, 0)

    with (core / "presentation" / "__init__.py").open("a") as unrelated:
        unrelated.write("# changed")
    assert run(tmp_path, tmp_path / "cache") == (first, 1)

    constants = core / "reference" / "constants.py"
    constants.write_text(constants.read_text().replace("6_371_008.7714", "100_000.0"))
    upgraded, hits = run(tmp_path, tmp_path / "cache")
    assert hits == 0
    assert abs(upgraded - 995.033) < 0.001

    (tmp_path / "file").touch()
    assert run(tmp_path, tmp_path / "file" / "unwritable") == (upgraded, 0)


def test_threads_that_meet_a_new_type_together_enter_it_once():
    """numba's table of types has no lock, and Debian's build aborts at a second entry."""

    class Pair(NamedTuple):
        first: float
        second: float

    pair_type, lookups = numba.typeof(Pair(1.0, 2.0)), []

    @typeof_impl.register(Pair)
    def slowly(value, context):
        lookups.append(value)
        time.sleep(0.1)
        return pair_type

    @kernel
    def total(pair):
        return pair.first + pair.second

    total._cache.disable()
    total.compile((pair_type,))
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(total, [Pair(1.0, 2.0)] * 4)) == [3.0] * 4
    assert len(lookups) == 1
