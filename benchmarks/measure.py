"""Measuring time, memory and misfits, and printing them."""

import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from typing import Any, TypeVar

import numpy as np

from .. import core
from ..core.runtime import thread_count
from .data import Floats

Result = TypeVar("Result")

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


def in_threads(job: Callable[[Any], Result], items: Iterable[Any]) -> list[Result]:
    with ThreadPoolExecutor(thread_count()) as pool:
        return list(pool.map(job, items))


def time_reading_model(path: str) -> float:
    """It is here so that the process that runs it does not import the peers, which would count in its memory."""
    read = core.read_model
    return timed(lambda: read(path))[1]


def start_qgis() -> None:
    # Imported here, so that the memory of the other benchmarks does not include QGIS.
    from ..scripts import headless

    headless.start_qgis()


def run_algorithm(name: str, parameters: dict[str, Any], feedback: Any = None) -> dict[str, Any]:
    start_qgis()
    import processing

    return processing.run(f"orthogeoid:{name}", {**parameters, "OUTPUT": "TEMPORARY_OUTPUT"}, feedback=feedback)


def rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


def fit(residuals: Floats) -> str:
    return f"mean {100 * residuals.mean():+.1f}, sd {100 * residuals.std(ddof=1):.2f} cm"


def fit_with_plane(residuals: Floats, longitude: Floats, latitude: Floats) -> str:
    east, north = 1.112 * np.cos(np.radians(latitude.mean())) * longitude, 1.112 * latitude  # In 100 km.
    design = np.column_stack([np.ones(len(east)), east, north])
    plane = np.linalg.lstsq(design, residuals, rcond=None)[0]
    return (
        f"{fit(residuals)}; minus a plane {100 * np.std(residuals - design @ plane, ddof=1):.2f} cm "
        f"({100 * plane[1]:+.1f} east, {100 * plane[2]:+.1f} north in 100 km)"
    )
