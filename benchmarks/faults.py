"""Every algorithm's small job, cancelled early, half way and when all is written: do the user's files stay?"""

import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any
from unittest.mock import patch

from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ..processing.algorithm import Run
from ..scripts.headless import start_qgis
from .measure import report

_AT_THE_END = 101


def _is_cancelled(algorithm: Any, job: dict[str, Any], percent: float) -> bool:
    feedback, finish = QgsProcessingFeedback(), Run.finish_regardless

    def last_chance(run: Run) -> None:
        feedback.cancel()
        finish(run)

    feedback.progressChanged.connect(lambda done: feedback.cancel() if done >= percent else None)
    with patch.object(Run, "finish_regardless", last_chance):
        results, succeeded = algorithm.run(job, QgsProcessingContext(), feedback)
    return succeeded and not results


def run() -> None:
    files = import_module("..tests.user_files", __package__)
    for algorithm in start_qgis()[1].provider.algorithms():
        with tempfile.TemporaryDirectory() as name, files.offline_mirror() as mirror:
            files.write_inputs(folder := Path(name))
            files.old_outputs(algorithm, job := files.small_job(algorithm, folder) | mirror)
            before = files.contents(folder)
            cancelled = [_is_cancelled(algorithm, job, percent) for percent in (0, 50, _AT_THE_END)]
            outcome = "as before" if files.contents(folder) == before else "CHANGED"
            report(algorithm.name(), f"cancelled {sum(cancelled)} times of 3; files {outcome}")
