"""The HTML report as an output."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingAlgorithm, QgsProcessingParameterFileDestination

from ...core.runtime.staging import check_writable
from ..algorithm import Run
from ..inputs.parameters import add
from ..text import tr

REPORT = "REPORT"


def add_report(algorithm: QgsProcessingAlgorithm) -> None:
    kinds = tr("HTML files (*.html)")
    report = QgsProcessingParameterFileDestination(REPORT, tr("Report"), kinds, optional=True, createByDefault=True)
    add(algorithm, report, tr("One file, with its figures in it."))


class Report:
    """Made before computing, so that a bad name fails early."""

    def __init__(self, run: Run) -> None:
        self._run, self.path = run, run.get("FileOutput", REPORT) if run.is_set(REPORT) else ""
        if self.path:
            check_writable(Path(self.path))

    def write(self, page: str) -> dict[str, str]:
        if not self.path:
            return {}
        self._run.draft(self.path).write_text(page, encoding="utf-8")
        return {REPORT: self.path}
