"""Every algorithm's small job, cancelled early, half way and when all is written: do the user's files stay?"""

import os
import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any
from unittest.mock import patch

from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ..processing.algorithm import Run
from ..scripts.headless import start_qgis
from .measure import SHARED, report

_AT_THE_END = 101


def _is_cancelled(algorithm: Any, job: dict[str, Any], percent: float, left_open: list[str]) -> bool:
    feedback, finish = QgsProcessingFeedback(), Run.finish_regardless

    def last_chance(run: Run) -> None:
        left_open.extend(import_module("..tests.user_files", __package__).open_drafts())
        feedback.cancel()
        finish(run)

    feedback.progressChanged.connect(lambda done: feedback.cancel() if done >= percent else None)
    with patch.object(Run, "finish_regardless", last_chance):
        results, succeeded = algorithm.run(job, QgsProcessingContext(), feedback)
    return succeeded and not results


def _stock(mirror: Any) -> None:
    """What the small jobs of the downloads ask for."""
    mirror.add_list(SHARED, 90)
    mirror.add_tile(36, -85, lambda longitude, latitude: 500 + 0 * longitude * latitude)
    mirror.add_geoids(SHARED)
    place = "getmodel/gfc/" + "0" * 64 + "/GGM05S.gfc"
    model = b"earth_gravity_constant 3.986004415e14\nradius 6378136.3\nmax_degree 2\nend_of_head\n"
    model += b"gfc 0 0 1 0\ngfc 2 0 -4.84e-4 0\ngfc 2 1 0 0\ngfc 2 2 2.4e-6 -1.4e-6\n"
    mirror.files |= {"tom_longtime": f'<a href="/{place}">'.encode(), place: model}


def run() -> None:
    files, mirrors = (import_module(f"..tests.{name}", __package__) for name in ("user_files", "harness.mirror"))
    with mirrors.serving() as mirror, tempfile.TemporaryDirectory() as cache:
        _stock(mirror)
        for algorithm in start_qgis()[1].provider.algorithms():
            own_cache = {"ORTHOGEOID_CACHE": cache} if algorithm.parameterDefinition("MIRROR") else {}
            with tempfile.TemporaryDirectory() as name, patch.dict(os.environ, own_cache):
                files.write_inputs(folder := Path(name))
                files.old_outputs(algorithm, job := files.small_job(algorithm, folder, mirror))
                before, left_open = files.contents(folder), list[str]()
                cancelled = [_is_cancelled(algorithm, job, percent, left_open) for percent in (0, 50, _AT_THE_END)]
                outcome = "as before" if files.contents(folder) == before else "CHANGED"
                report(
                    algorithm.name(),
                    f"cancelled {sum(cancelled)} times of 3; files {outcome}; {len(left_open)} left open",
                )
