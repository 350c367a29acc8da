"""The HTML report as an output."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from qgis.core import Qgis, QgsProcessingAlgorithm, QgsProcessingParameterFileDestination

from ... import core
from ...core.files import CREDITS_TAG
from ...core.runtime import Message, announce
from ..algorithm import Run
from ..inputs.geodetic import ELLIPSOIDAL_FIELD, UNDULATION_FIELD
from ..inputs.parameters import HEIGHT_FIELD, add
from ..inputs.recorded_units import vector_layer
from ..inputs.uncertainty import DEM_SIGMA, DENSITY_SIGMA
from ..text import tr
from .provenance import provenance

REPORT = "REPORT"

_READERS = {"boolean": "Boolean", "enum": "Enum", "number": "Double"}


def add_report(algorithm: QgsProcessingAlgorithm) -> None:
    kinds = tr("HTML files (*.html)")
    report = QgsProcessingParameterFileDestination(REPORT, tr("Report"), kinds, optional=True, createByDefault=True)
    add(algorithm, report, tr("One file, with its figures in it."))


class Report:
    """Its pages are in the user's language."""

    def __init__(self, run: Run) -> None:
        self._run, self.path = run, run.get("FileOutput", REPORT) if run.is_set(REPORT) else ""
        self._context: dict[str, Any] = {"doubts": run.doubts, "remarks": run.remarks}

    def describe(self, height_system: str) -> None:
        """Note the run's fields, inputs and credits for a report on heights. Call it before the job."""
        run, record = self._run, provenance(self._run)
        self._context |= {
            "height_field": run.get("String", HEIGHT_FIELD),
            "height_system": height_system,
            "ellipsoidal_field": run.get("String", ELLIPSOIDAL_FIELD),
            "difference_field": run.get("String", UNDULATION_FIELD),
            "byline": f"{record['created']} · {record['software']} · QGIS {Qgis.QGIS_VERSION.partition('-')[0]}",
            "inputs": [("", tr("Algorithm"), record["algorithm"]), *_inputs(run, record)],
            "credits": record.get(CREDITS_TAG, "").splitlines(),
        }

    def of_assessment(
        self, result: core.Assessment, source: str, names: Sequence[str] | None
    ) -> tuple[str, list[tuple[Message, Message]]]:
        """The page, if one is wanted, and the questions and answers with which it opens. Call it within the job."""
        from ...core.presentation import assessment_answers

        page = self._of_points(core.assessment_report, result, source, names) if self.path else ""
        return page, assessment_answers(result, names=names, context=core.ReportContext(**self._context))

    def _of_points(self, write: Callable[..., str], result: Any, source: str, names: Sequence[str] | None) -> str:
        announce(Message("stage", "Writing the report…"))
        return write(result, source=source, names=names, context=core.ReportContext(**self._context), translate=tr)

    def of_geoid(self, result: core.Geoid | core.ContinuedGrid | core.GeoidSearch) -> str:
        """The page, or nothing if none is wanted. Call it within the job."""
        return core.geoid_report(result, translate=tr) if self.path else ""

    def of_congruency(self, result: core.Congruency, source: str, names: Sequence[str] | None) -> str:
        """The page, or nothing if none is wanted. Call it within the job."""
        return self._of_points(core.congruency_report, result, source, names) if self.path else ""

    def of_corrections(self, result: core.HeightCorrections, source: str, names: Sequence[str] | None) -> str:
        """The page, or nothing if none is wanted. Call it within the job."""
        return self._of_points(core.corrections_report, result, source, names) if self.path else ""

    def of_hybrid(self, result: core.HybridGeoid, source: str, names: Sequence[str] | None) -> str:
        """The page, or nothing if none is wanted. Call it within the job."""
        return self._of_points(core.hybrid_report, result, source, names) if self.path else ""

    def of_density(self, result: core.DensityEstimate) -> str:
        """The page, or nothing if none is wanted. Call it within the job."""
        return core.density_report(result, translate=tr) if self.path else ""

    def of_gravity_check(self, result: core.GravityCheck) -> str:
        """The page, or nothing if none is wanted. Call it within the job."""
        context = core.ReportContext(**self._context)
        return core.gravity_check_report(result, context=context, translate=tr) if self.path else ""

    def write(self, page: str) -> dict[str, str]:
        if not self.path:
            return {}
        with self._run.writing(self.path) as draft:
            draft.write_text(page, encoding="utf-8")
        return {REPORT: self.path}


def imported_from(run: Run, parameter: str) -> str:
    """The name of the file that 'Import a table of points' made a layer of, if it did."""
    layer = vector_layer(run, parameter)
    lines = layer.metadata().abstract().splitlines() if layer is not None else []
    record = {key: value for key, _, value in (line.partition(": ") for line in lines)}
    return str(record.get("parameter_INPUT", "")) if record.get("algorithm") == "orthogeoid:importpoints" else ""


def _inputs(run: Run, record: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    """The name, label and value of the parameters, but for the advanced ones that are at their defaults."""
    for definition in run.algorithm.parameterDefinitions():
        name, value = definition.name(), record.get(f"parameter_{definition.name()}")
        if not value:
            continue
        # The sigmas of the results rest on these two, so the reader should see them in any case.
        is_minor = definition.flags() & definition.Flag.FlagAdvanced and name not in (DEM_SIGMA, DENSITY_SIGMA)
        reader = _READERS.get(definition.type())
        if is_minor and reader and run.get(reader, name) == definition.defaultValue():
            continue
        if reader == "Boolean":
            value = tr("yes") if run.get(reader, name) else tr("no")
        if definition.type() == "source" and (table := imported_from(run, name)):
            value = f"{value} ({table})"
        yield name, definition.description(), value
