"""Reports, summaries and figures as outputs. They are in the user's language, and are made only if they are wanted."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import Any

from qgis.core import Qgis

from ... import core
from ...core import presentation
from ...core.files import CREDITS_TAG
from ...core.runtime import Message, announce
from ..inputs import Features, imported_from, vector_layer
from ..run import Run
from ..text import tr, worded
from .provenance import provenance
from .result import FileOutput, TextOutput, target_path

_READERS = {"boolean": "Boolean", "enum": "Enum", "number": "Double"}
_ALWAYS_LISTED = ("DEM_SIGMA", "DENSITY_SIGMA")
"""The sigmas of the results rest on these parameters, so a report lists them even at their defaults."""


@dataclass(frozen=True)
class Report:
    """A report that is still to be written.

    Attributes:
        function: One of the core's, such as ``corrections_report``.
        found: The result that it takes.
        points: The input layer, for a function that takes ``source`` and ``names``.
        height_system: That of the levelled heights, or empty, for a function that takes a ``context``.
    """

    function: Callable[..., Any]
    found: Any
    _: KW_ONLY
    points: Features | None = None
    height_system: str | None = None


class ReportOutput(FileOutput):
    """REPORT, an HTML page."""

    def __init__(self) -> None:
        kinds = tr("HTML files (*.html)")
        super().__init__("REPORT", tr("Report"), tr("One file, with its figures in it."), kinds, optional=True)

    def write(self, run: Run, content: Report | None) -> dict[str, Any]:
        if content is None or not run.is_set(self.name):
            return {}
        announce(Message("stage", "Writing the report…"))
        options = _options(run, content)
        if content.points is not None:
            options["source"] = content.points.imported_from or content.points.name
        page = run.compute(lambda: content.function(content.found, translate=tr, **options))
        with run.writing(target := target_path(run, self.name)) as draft:
            draft.write_text(page, encoding="utf-8")
        return {self.name: target}


class SummaryOutput(TextOutput):
    """The questions and answers that a Report's function gives: in the log, and as a text for scripts."""

    def write(self, run: Run, content: Report) -> dict[str, Any]:
        options = _options(run, content)
        answers = run.compute(lambda: content.function(content.found, **options))
        lines = [f"{worded(question)} {worded(answer)}" for question, answer in answers]
        for line in lines:
            run.log(line)
        return {self.name: "\n".join(lines)}


class FigureOutput(FileOutput):
    """FIGURE. Its content is a function without arguments that returns a figure of matplotlib."""

    def __init__(self, help_text: str) -> None:
        super().__init__("FIGURE", tr("Figure"), help_text, figure_filter(), optional=True)

    def write(self, run: Run, content: Callable[[], Any] | None) -> dict[str, Any]:
        if content is None or not run.is_set(self.name):
            return {}
        target = target_path(run, self.name)
        picture = run.compute(lambda: presentation.figure_bytes(content(), presentation.figure_format(Path(target))))
        with run.writing(target) as draft:
            draft.write_bytes(picture)
        return {self.name: target}


def figure_filter() -> str:
    return tr("PNG files (*.png);;SVG files (*.svg);;PDF files (*.pdf)")


def _options(run: Run, report: Report) -> dict[str, Any]:
    options: dict[str, Any] = {} if report.points is None else {"names": report.points.point_names()}
    if report.height_system is not None:
        options["context"] = _context(run, report.height_system)
    return options


def _context(run: Run, height_system: str) -> core.ReportContext:
    record = provenance(run)
    described: dict[str, Any] = {
        "height_field": run.get("String", "HEIGHT_FIELD"),
        "height_system": height_system,
        "ellipsoidal_field": run.get("String", "ELLIPSOIDAL_FIELD"),
        "difference_field": run.get("String", "UNDULATION_FIELD"),
        "byline": f"{record['created']} · {record['software']} · QGIS {Qgis.QGIS_VERSION.partition('-')[0]}",
        "doubts": list(run.job.alerts),
        "remarks": run.remarks,
        "inputs": [("", tr("Algorithm"), record["algorithm"]), *_inputs(run, record)],
        "credits": record.get(CREDITS_TAG, "").splitlines(),
    }
    return run.compute(lambda: core.ReportContext(**described))


def _inputs(run: Run, record: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    """The name, label and value of each parameter, except for the advanced ones that are at their defaults."""
    for definition in run.algorithm.parameterDefinitions():
        name, reader = definition.name(), _READERS.get(definition.type())
        if not (value := record.get(f"parameter_{name}")):
            continue
        is_minor = definition.flags() & definition.Flag.FlagAdvanced and name not in _ALWAYS_LISTED
        if is_minor and reader and run.get(reader, name) == definition.defaultValue():
            continue
        if reader == "Boolean":
            value = tr("yes") if run.get(reader, name) else tr("no")
        if definition.type() == "source" and (table := imported_from(vector_layer(run, name))):
            value = f"{value} ({table})"
        yield name, definition.description(), value
