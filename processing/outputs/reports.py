"""The HTML report as an output."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsProcessingAlgorithm, QgsProcessingParameterFileDestination

from ... import core
from ..algorithm import Run
from ..inputs.parameters import add
from ..text import tr

REPORT = "REPORT"


def add_report(algorithm: QgsProcessingAlgorithm) -> None:
    kinds = tr("HTML files (*.html)")
    report = QgsProcessingParameterFileDestination(REPORT, tr("Report"), kinds, optional=True, createByDefault=True)
    add(algorithm, report, tr("One file, with its figures in it."))


class Report:
    """Its pages are in the user's language."""

    def __init__(self, run: Run) -> None:
        self._run, self.path = run, run.get("FileOutput", REPORT) if run.is_set(REPORT) else ""

    def of_geoid(self, result: core.Geoid | core.ContinuedGrid | core.GeoidSearch) -> str:
        """The page, or nothing if none is wanted. Call it within the job."""
        return core.geoid_report(result, translate=tr) if self.path else ""

    def of_congruency(self, result: core.Congruency, source: str, names: Sequence[str] | None) -> str:
        """The page, or nothing if none is wanted. Call it within the job."""
        return core.congruency_report(result, source=source, names=names, translate=tr) if self.path else ""

    def of_corrections(self, result: core.HeightCorrections, source: str, names: Sequence[str] | None) -> str:
        """The page, or nothing if none is wanted. Call it within the job."""
        return core.corrections_report(result, source=source, names=names, translate=tr) if self.path else ""

    def of_density(self, result: core.DensityEstimate) -> str:
        """The page, or nothing if none is wanted. Call it within the job."""
        return core.density_report(result, translate=tr) if self.path else ""

    def write(self, page: str) -> dict[str, str]:
        if not self.path:
            return {}
        self._run.draft(self.path).write_text(page, encoding="utf-8")
        return {REPORT: self.path}
