"""Timing, memory and the benchmarks' data."""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")

ROOT = Path(__file__).resolve().parents[1]
SHARED = Path(os.environ.get("ORTHOGEOID_SHARED", ROOT.parent / "shared"))
ALPS = SHARED / "data/alps/alps_3s.tif"
ALPS_DENSITY = SHARED / "data/alps/made_up_density.tif"

_CHILD = """
import pathlib, pickle, re, sys
job = pickle.load(sys.stdin.buffer)
result = job()
peak = int(re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1]) * 1024
pickle.dump((result, peak), sys.stdout.buffer)
"""


def timed(job: Callable[[], Result], repeats: int = 1) -> tuple[Result, float]:
    """The job's result, and the median of its times in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return result, sorted(times)[repeats // 2]


def in_new_process(job: Callable[[], Any]) -> tuple[Any, float]:
    """The result of a picklable job, and the peak memory (GB) of a process that did nothing else."""
    done = subprocess.run(
        [sys.executable, "-P", "-c", _CHILD], input=pickle.dumps(job), stdout=subprocess.PIPE, check=True
    )
    result, peak = pickle.loads(done.stdout)
    return result, peak / 1e9


def reference(name: str) -> Any:
    """A module of the tests' independent references."""
    return import_module(f"..tests.reference.{name}", __package__)


def report(label: str, figure: str) -> None:
    print(f"  {label:<62}{figure}", flush=True)


def run_algorithm(name: str, parameters: dict[str, Any], feedback: Any = None) -> dict[str, Any]:
    # Imported here, so that the memory of the other benchmarks does not include QGIS.
    from ..scripts.headless import start_qgis

    start_qgis()
    import processing

    return processing.run(f"orthogeoid:{name}", {**parameters, "OUTPUT": "TEMPORARY_OUTPUT"}, feedback=feedback)
