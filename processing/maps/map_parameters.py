"""The parameters that the map algorithms share."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingOutputFile,
    QgsProcessingOutputString,
    QgsProcessingParameterBand,
    QgsProcessingParameterCrs,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
    QgsProcessingParameterVectorLayer,
    QgsProject,
    QgsUnitTypes,
)
from qgis.PyQt.QtXml import QDomDocument

from ... import core
from ..algorithm import Run
from ..inputs import parameters
from ..inputs.ground import DEM
from ..inputs.parameters import add
from ..text import tr
from .page import PAPERS
from .plan import NOTES, from_template

BAND = "BAND"
POINTS = "POINTS"
TITLE = "TITLE"
SUBTITLE = "SUBTITLE"
HEIGHT_SYSTEM = "HEIGHT_SYSTEM"
CRS = "CRS"
PAPER = "PAPER"
ORIENTATION = "ORIENTATION"
TEMPLATE = "TEMPLATE"
DPI = "DPI"
EXACT_CONTOURS = "EXACT_CONTOURS"
LAYOUT = "LAYOUT"

_MM = QgsUnitTypes.LayoutUnit.LayoutMillimeters


def add_grid(algorithm: QgsProcessingAlgorithm) -> None:
    grid = QgsProcessingParameterRasterLayer(parameters.INPUT, tr("Grid"))
    add(algorithm, grid, tr("If you have changed its colours, the map keeps them."))
    band = QgsProcessingParameterBand(BAND, tr("Band"), 1, parameters.INPUT, optional=True)
    add(algorithm, band, tr("The first is the main result."))


def add_content(algorithm: QgsProcessingAlgorithm) -> None:
    dem = QgsProcessingParameterRasterLayer(DEM, tr("DEM"), optional=True)
    add(algorithm, dem, tr("For the hill shading and the coast."))
    kinds = [QgsProcessing.SourceType.TypeVectorAnyGeometry]
    add(
        algorithm,
        QgsProcessingParameterVectorLayer(POINTS, tr("Benchmarks or other features"), kinds, None, True),
        tr("Points with a field named as the band, such as c_total, show its value. Others keep their own style."),
    )
    title = QgsProcessingParameterString(TITLE, tr("Title"), optional=True)
    add(algorithm, title, tr("By default, what the band shows."))
    parameters.add_interval(algorithm, "")


def add_paper(algorithm: QgsProcessingAlgorithm, default: int | None, help_text: str, dots_per_inch: int) -> None:
    paper = QgsProcessingParameterEnum(PAPER, tr("Paper"), list(PAPERS), defaultValue=default, optional=default is None)
    add(algorithm, paper, help_text)
    dots = parameters.whole_number(DPI, tr("Resolution (dots per inch)"), dots_per_inch)
    dots.setMinimum(50)
    dots.setMaximum(900)
    add(algorithm, dots, tr("Of a PNG, and of the pictures in a PDF."), advanced=True)


def add_crs(algorithm: QgsProcessingAlgorithm, help_text: str) -> None:
    add(algorithm, QgsProcessingParameterCrs(CRS, tr("CRS of the map"), optional=True), help_text)


def add_design(algorithm: QgsProcessingAlgorithm) -> None:
    ways = [tr("As suits the area"), tr("Landscape"), tr("Portrait")]
    orientation = QgsProcessingParameterEnum(ORIENTATION, tr("Orientation"), ways, defaultValue=0)
    add(
        algorithm, orientation, tr("By default, the one that shows the grid larger, or on fewer sheets."), advanced=True
    )
    subtitle = QgsProcessingParameterString(SUBTITLE, tr("Subtitle"), optional=True)
    add(algorithm, subtitle, tr("By default, what the band shows, if the title is your own."), advanced=True)
    add(
        algorithm,
        QgsProcessingParameterString(HEIGHT_SYSTEM, tr("Name of the height system"), optional=True),
        tr("As the notes should give it, such as NAVD 88. By default, what the grid records."),
        advanced=True,
    )
    add(
        algorithm,
        QgsProcessingParameterFile(TEMPLATE, tr("Layout template"), extension="qpt", optional=True),
        tr("Your own page, in place of the paper and its design. To start, save one of our layouts as a template."),
        advanced=True,
    )


def add_outputs(algorithm: QgsProcessingAlgorithm, label: str, kinds_of_file: str, help_text: str) -> None:
    add(algorithm, QgsProcessingParameterFileDestination(parameters.OUTPUT, label, kinds_of_file), help_text)
    lines = QgsProcessing.SourceType.TypeVectorLine
    add(
        algorithm,
        QgsProcessingParameterFeatureSink(EXACT_CONTOURS, tr("Exact contours"), lines, None, True, False),
        tr("At the map's interval, but not generalised, and in the grid's CRS."),
    )
    algorithm.addOutput(QgsProcessingOutputFile(parameters.CONTOURS, tr("Contours")))
    algorithm.addOutput(QgsProcessingOutputString(LAYOUT, tr("Layout")))


def read_template(
    run: Run, project: QgsProject
) -> tuple[QDomDocument, tuple[float, float], tuple[float, float]] | None:
    """The template, the size of its page, and that of its map."""
    if not run.is_set(TEMPLATE):
        return None
    path, document = Path(run.get("File", TEMPLATE)), QDomDocument()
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
        run.warn([tr("The template has no label with the id 'notes', so sources and credits are not printed.")])
    page, box = (
        layout.convertFromLayoutUnits(item.rect().size(), _MM) for item in (layout.pageCollection().page(0), frame)
    )
    return document, (page.width(), page.height()), (box.width(), box.height())
