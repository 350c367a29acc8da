"""What a user of QGIS waits for. This module imports little, since the time of importing is measured."""

import os
import tempfile
import threading
import time
from functools import partial
from typing import Any

import numpy as np
from qgis.core import QgsProcessingFeedback

from .data import ALPS, ROOT
from .measure import in_new_process, report, run_algorithm, start_qgis, timed

SAMPLE = ROOT / "resources/sample"
SMALL_JOB = {
    "INPUT": str(SAMPLE / "made_up_benchmarks.geojson"),
    "HEIGHT_FIELD": "height",
    "DEM": str(SAMPLE / "jacksboro_dem.tif"),
}
GRID_JOB = {"DEM": str(ALPS), "EXTENT": "6.5,7.5,45.5,46.5", "CONTOURS": "TEMPORARY_OUTPUT"}


def _small_job_twice() -> list[float]:
    start_qgis()
    return [timed(lambda: run_algorithm("correctheights", SMALL_JOB))[1] for _ in range(2)]


def _cancel_after(seconds: float) -> float:
    """How long the grid job takes to stop."""
    start_qgis()
    feedback = QgsProcessingFeedback()
    threading.Timer(seconds, feedback.cancel).start()
    return timed(lambda: run_algorithm("correctiongrid", GRID_JOB, feedback))[1] - seconds


def _before_any_cache(job: Any, folder: str) -> Any:
    os.environ["ORTHOGEOID_CACHE"] = folder
    return job()


def responsiveness() -> None:
    """What a user waits for in QGIS: the start of a small job, the progress bar, and Cancel."""
    with tempfile.TemporaryDirectory() as cache, tempfile.TemporaryDirectory() as other:
        (very_first, _), _ = in_new_process(partial(_before_any_cache, _small_job_twice, cache))
        (first, second), _ = in_new_process(partial(_before_any_cache, _small_job_twice, cache))
        while_compiling, _ = in_new_process(partial(_before_any_cache, partial(_cancel_after, 4.0), other))
    report("small job: first ever; first after a restart; again", f"{very_first:.1f} s; {first:.2f} s; {second:.2f} s")
    report("  of which importing and loading, after a restart", f"{first - second:.2f} s")

    run_algorithm("correctheights", SMALL_JOB)
    feedback, steps = QgsProcessingFeedback(), [(time.perf_counter(), 0.0)]
    feedback.progressChanged.connect(lambda percent: steps.append((time.perf_counter(), percent)))
    run_algorithm("correctiongrid", GRID_JOB, feedback)
    seconds, percent = (np.array(steps) - steps[0]).T
    lag = np.abs(percent - 100 * seconds / seconds[-1]).max()
    report(
        "progress of the grid job: longest pause; most off the clock", f"{np.diff(seconds).max():.2f} s; {lag:.0f} %"
    )
    slowest = max(_cancel_after(delay) for delay in (0.05, 0.3, 0.6, 3.0))
    report("Cancel: slowest of four; while compiling", f"{slowest:.2f} s; {while_compiling:.2f} s")
