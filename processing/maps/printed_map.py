"""What a single map and a series share: their parameters, reading them, and printing the layouts."""

from __future__ import annotations

from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsPrintLayout,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputFile,
    QgsProcessingParameterBand,
    QgsProcessingParameterFile,
    QgsProcessingParameterVectorLayer,
    QgsProject,
    QgsUnitTypes,
)
from qgis.PyQt.QtXml import QDomDocument

from ... import core
from ...core.reference import unit_length
from ...core.runtime import Message, stage, warn
from ..algorithm import Algorithm
from ..inputs import Choice, DemInput, Input, Parameter, RasterSource, Text, WholeNumber, input_credits
from ..outputs import FileOutput, Output, TableOutput, TextOutput, contour_interval, target_path, write_contours
from ..run import Run
from ..text import tr
from .drawing import Drawing, MapRequest, Template
from .export import export
from .notes import Subject
from .plan import NOTES, PAPERS, MapPlan, from_template


def grid_inputs() -> list[Input]:
    meaning = tr("If you have changed its colours, the map keeps them.")
    band = QgsProcessingParameterBand("BAND", tr("Band"), 1, "INPUT", optional=True)
    return [
        DemInput(meaning, name="INPUT", label=tr("Grid"), in_metres=True, suggested=False),
        Parameter(band, tr("The first is the main result.")),
    ]


def content_inputs() -> list[Input]:
    kinds = [QgsProcessing.SourceType.TypeVectorAnyGeometry]
    return [
        DemInput(tr("For the hill shading and the coast."), optional=True, in_metres=True),
        Parameter(
            QgsProcessingParameterVectorLayer("POINTS", tr("Benchmarks or other features"), kinds, optional=True),
            tr("Points with a field named as the band, such as c_total, show its value. Others keep their own style."),
        ),
        Text("TITLE", tr("Title"), tr("By default, what the band shows.")),
        contour_interval(""),
    ]


def paper_inputs(help_text: str, paper: str | None, dots_per_inch: int) -> list[Input]:
    """With the defaults of the paper and of the resolution."""
    meaning = tr("Of a PNG, and of the pictures in a PDF.")
    resolution = WholeNumber("DPI", tr("Resolution (dots per inch)"), meaning, dots_per_inch, advanced=True)
    resolution.definition.setMinimum(50)
    resolution.definition.setMaximum(900)
    return [Choice("PAPER", tr("Paper"), help_text, {name: name for name in PAPERS}, paper), resolution]


def design_inputs() -> list[Input]:
    return [
        Choice(
            "ORIENTATION",
            tr("Orientation"),
            tr("By default, the one that shows the grid larger, or on fewer sheets."),
            {"": tr("As suits the area"), "landscape": tr("Landscape"), "portrait": tr("Portrait")},
            "",
            advanced=True,
        ),
        Text(
            "SUBTITLE", tr("Subtitle"), tr("By default, what the band shows, if the title is your own."), advanced=True
        ),
        Text(
            "HEIGHT_SYSTEM",
            tr("Name of the height system"),
            tr("As the notes should give it, such as NAVD 88. By default, what the grid records."),
            advanced=True,
        ),
        Parameter(
            QgsProcessingParameterFile("TEMPLATE", tr("Layout template"), extension="qpt", optional=True),
            tr("Your own page, in place of the paper and its design. To start, save one of our layouts as a template."),
            advanced=True,
        ),
    ]


def map_outputs(label: str, help_text: str, kinds_of_file: str) -> list[Output]:
    return [
        FileOutput("OUTPUT", label, help_text, kinds_of_file),
        _exact_contours(),
        _SideFileOutput("CONTOURS", tr("Contours")),
        TextOutput("LAYOUT", tr("Layout")),
    ]


def _exact_contours() -> TableOutput:
    meaning = tr("At the map's interval, but not generalised, and in the grid's CRS.")
    return TableOutput("EXACT_CONTOURS", tr("Exact contours"), meaning, "line", optional=True, by_default=False)


class _SideFileOutput(Output):
    """A file whose name follows from the map's."""

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        algorithm.addOutput(QgsProcessingOutputFile(self.name, self.label))


class PrintedMap(Algorithm):
    """An algorithm that prints layouts, and leaves them in the project."""

    CAN_REFUSE = False
    _for_the_project: tuple[list[MapPlan], list[QgsPrintLayout]] | None = None

    def flags(self) -> Any:
        # Layouts can only be drawn on the main thread.
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading

    def plans(self, request: MapRequest) -> tuple[Drawing, list[MapPlan]]:
        """The plans are in the order of the pages. The last is the main one."""
        raise NotImplementedError

    def execute(self, run: Run) -> dict[str, Any]:
        self._for_the_project, project = None, run.context.project() or QgsProject.instance()
        with stage(0, 0.04):
            request = _read_request(run, project)
        with stage(0.04, 0.45):
            drawing, plans = self.plans(request)
        with stage(0.45, 0.5):
            exact = write_contours(run, _exact_contours(), request.grid, drawing.contours.interval, drawing.style)
        layouts = [self.provider().composer(project, plan) for plan in plans]
        for layout, plan in zip(layouts, plans, strict=True):
            layout.setName(_free_name(project, plan))
        with stage(0.5, 1), run.writing(str(request.target)) as draft:
            export(run, layouts, draft, run.value("DPI"))
        self._for_the_project = plans, layouts
        paths = {"OUTPUT": str(request.target), "CONTOURS": str(drawing.files.contours)}
        return paths | exact | {"LAYOUT": layouts[-1].name()}

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: Any) -> dict[str, Any]:
        made, self._for_the_project = self._for_the_project, None
        if made and (project := context.project()):
            _add_to_project(project, *made)
        return {}


def _read_request(run: Run, project: QgsProject) -> MapRequest:
    template, wkt = _read_template(run, project), run.value("CRS") or ""
    source, dem_source, band = run.value("INPUT"), run.value("DEM"), max(run.get("Int", "BAND"), 1)
    with stage(0, 0.5):
        grid, subject = run.compute(lambda: _read_band(source, band))
    with stage(0.5, 1):
        dem = run.compute(dem_source.open_dem) if dem_source else None
    title = run.value("TITLE") or subject.title
    subtitle = run.value("SUBTITLE") or ("" if title == subject.title else subject.title)
    shading = [tr("Shading: {}").format(dem_source.name)] if dem_source else []
    origin = [*subject.origin(shading), *input_credits(run)]
    target = Path(target_path(run, "OUTPUT"))
    return MapRequest(run, target, grid, band, dem, subject, title, subtitle, origin, wkt, template)


def _read_band(source: RasterSource, band: int) -> tuple[core.Grid, Subject]:
    grid = source.open_dem(band)
    names, tags, declared = source.band_names(), source.tags(), source.declared(band)
    name = names[band - 1] if names and names[band - 1] else source.name
    is_metres = unit_length(grid.unit) == 1 or (not grid.unit and declared.quantity == "undulation")
    file = Path(source.path).name if Path(source.path).is_file() and tags.get("software") else source.name
    return replace(grid, unit="m" if is_metres else grid.unit), Subject(name, file, names, tags, declared)


def _read_template(run: Run, project: QgsProject) -> Template | None:
    if not run.is_set("TEMPLATE"):
        return None
    path, document = Path(run.get("File", "TEMPLATE")), QDomDocument()
    try:
        document.setContent(path.read_bytes())
    except OSError as error:
        raise core.InputError(tr("'{}' cannot be read: {}").format(path.name, error.strerror)) from error
    if document.documentElement().tagName() != "Layout":
        raise core.InputError(tr("'{}' is not a layout template of QGIS.").format(path.name))
    layout, frame = from_template(project, document)
    if frame is None or layout.pageCollection().pageCount() != 1:
        raise core.InputError(tr("The template '{}' must have one page, with a map on it.").format(path.name))
    if frame.mapRotation() or frame.itemRotation():
        raise core.InputError(tr("The map of the template '{}' is rotated. Set its rotation to 0.").format(path.name))
    if layout.itemById(NOTES) is None:
        warn(
            Message(
                "no_notes", "The template has no label with the id 'notes', so sources and credits are not printed."
            )
        )
    page, box = (
        layout.convertFromLayoutUnits(item.rect().size(), QgsUnitTypes.LayoutUnit.LayoutMillimeters)
        for item in (layout.pageCollection().page(0), frame)
    )
    return Template(document, (page.width(), page.height()), (box.width(), box.height()))


def _free_name(project: QgsProject, plan: MapPlan) -> str:
    title = " ".join(plan.title.split())
    name = tr("{}: index").format(title) if plan.is_index else title
    names = (name if number == 1 else f"{name} ({number})" for number in count(1))
    return next(name for name in names if not project.layoutManager().layoutByName(name))


def _add_to_project(project: QgsProject, plans: list[MapPlan], layouts: list[QgsPrintLayout]) -> None:
    shown = plans[-1].layers.stack
    hidden: list[QgsMapLayer] = [layer for plan in plans for layer in plan.layers.stack if layer not in shown]
    group = project.layerTreeRoot().insertGroup(0, layouts[-1].name())
    for layer in (*shown, *hidden):
        # These must not pass for the user's exact grid and contours. The legends keep the plain names.
        layer.setName((tr("For print: {}") if layer in shown else tr("For the index: {}")).format(layer.name()))
        node = group.addLayer(project.addMapLayer(layer, False))
        node.setItemVisibilityChecked(layer in shown)
        node.setExpanded(layer is shown[-1])
    for layout in layouts:
        project.layoutManager().addLayout(layout)
