"""The algorithm correctionmap."""

from __future__ import annotations

from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsLayoutExporter,
    QgsMapLayer,
    QgsPrintLayout,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputFile,
    QgsProcessingOutputString,
    QgsProcessingParameterBand,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
    QgsProcessingParameterVectorLayer,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ... import core
from ...core.arrays import Floats
from ...core.earth.constants import STANDARD_DENSITY
from ...core.runtime.progress import Progress, part
from ...core.runtime.staging import check_writable, staged
from ..algorithm import Run
from ..groups import MapAlgorithm
from ..inputs import parameters
from ..inputs.ground import DEM
from ..inputs.rasters import RasterSource, required_raster
from ..outputs import contents
from ..outputs.grids import contour_table
from ..outputs.presentation import ContourLines, Diverging, MapPlan, diverging, from_zero, spanning
from ..outputs.tables import write_styled_file
from ..text import tr
from .map_notes import band_title, map_notes

if TYPE_CHECKING:
    from ...core.grids.contours import Contours

_PAPERS = {"A4": (297.0, 210.0), "A3": (420.0, 297.0), "US Letter": (279.4, 215.9)}


class CorrectionMap(MapAlgorithm):
    BAND = "BAND"
    POINTS = "POINTS"
    TITLE = "TITLE"
    PAPER = "PAPER"
    DPI = "DPI"
    LAYOUT = "LAYOUT"

    def name(self) -> str:
        return "correctionmap"

    def displayName(self) -> str:
        return tr("Print a map of a grid")

    def tags(self) -> list[str]:
        return tr("layout,print,PDF,PNG,contours,hillshade,correction map").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Use it to publish a grid of corrections, a geoid or any other grid from this toolbox. The page has "
            "colours, hill shading, labelled contours, a legend, a scale bar, a graticule, and the inputs and settings "
            "that made the grid.\n"
            "The layout stays in the project, under Project > Layouts, for you to edit. Its contours are saved beside "
            "the map."
        )

    def flags(self) -> Any:
        # Layouts can only be drawn on the main thread.
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading

    def initAlgorithm(self, config: Any = None) -> None:
        add, raster = parameters.add, QgsProcessingParameterRasterLayer
        add(self, raster(parameters.INPUT, tr("Grid")), tr("If you have changed its colours, the map keeps them."))
        band = QgsProcessingParameterBand(self.BAND, tr("Band"), 1, parameters.INPUT, optional=True)
        add(self, band, tr("The first is the main result."))
        add(self, raster(DEM, tr("DEM"), optional=True), tr("For the hill shading."))
        kinds = [QgsProcessing.SourceType.TypeVectorAnyGeometry]
        points = QgsProcessingParameterVectorLayer(self.POINTS, tr("Benchmarks or other features"), kinds, None, True)
        add(self, points, tr("Drawn on top, in their own style."))
        title = QgsProcessingParameterString(self.TITLE, tr("Title"), optional=True)
        add(self, title, tr("By default, what the band shows."))
        parameters.add_interval(self, "")
        paper = QgsProcessingParameterEnum(self.PAPER, tr("Paper"), list(_PAPERS), defaultValue=0)
        add(self, paper, tr("In landscape."), advanced=True)
        dots = parameters.whole_number(self.DPI, tr("Resolution (dots per inch)"), 300)
        dots.setMinimum(50)
        dots.setMaximum(900)
        add(self, dots, tr("Of a PNG, and of the pictures in a PDF."), advanced=True)
        kinds_of_file = tr("PDF files (*.pdf);;PNG files (*.png)")
        add(self, QgsProcessingParameterFileDestination(parameters.OUTPUT, tr("Map"), kinds_of_file), tr("PDF or PNG."))
        self.addOutput(QgsProcessingOutputFile(parameters.CONTOURS, tr("Contours")))
        self.addOutput(QgsProcessingOutputString(self.LAYOUT, tr("Layout")))

    def execute(self, run: Run) -> dict[str, Any]:
        self._made: tuple[MapPlan, QgsPrintLayout] | None = None
        target = Path(run.get("FileOutput", parameters.OUTPUT))
        if target.suffix.lower() not in (".pdf", ".png"):
            raise core.OutputError(tr("'{}' must end in .pdf or .png.").format(target.name))
        check_writable(target)
        source, band = required_raster(run, parameters.INPUT), max(run.get("Int", self.BAND), 1)
        interval = parameters.optional_number(run, parameters.INTERVAL)
        look, lines, names, tags = run.compute(lambda progress: _study(source, band, interval, progress), 0, 40)
        run.warn(lines.notes)

        project = run.context.project() or QgsProject.instance()
        contours = _unused_file(target)
        # The layout needs them in their place, so they cannot wait among the drafts.
        run.drafts.push(lambda failure, *_: contours.unlink(missing_ok=True) if failure else None)
        with staged(contours) as draft:
            table = contour_table(lines, source.crs, look.unit, smooth=True)
            write_styled_file(run, draft, table, ContourLines(lines.interval, look), 60)
        overlays = [QgsVectorLayer(str(contours), tr("Contours"), "ogr")]
        if run.is_set(self.POINTS):
            overlays.append(_copy(run.get("VectorLayer", self.POINTS)))
        dem = _copy(run.get("RasterLayer", DEM)) if run.is_set(DEM) and required_raster(run, DEM) else None
        title, notes = run.get("String", self.TITLE) or band_title(look.field), map_notes(look.field, names, tags)
        page = list(_PAPERS.values())[run.get("Enum", self.PAPER)]
        subtitle = band_title(look.field) if title != band_title(look.field) else ""
        plan = MapPlan(title, subtitle, notes, self._coloured(run, look), dem, overlays, page)

        layout = self.provider().composer(project, plan)
        names_in_turn = (title if number == 1 else f"{title} ({number})" for number in count(1))
        layout.setName(next(name for name in names_in_turn if not project.layoutManager().layoutByName(name)))
        _export(layout, run.draft(str(target)), run.get("Int", self.DPI))
        self._made = plan, layout
        return {parameters.OUTPUT: str(target), parameters.CONTOURS: str(contours), self.LAYOUT: layout.name()}

    def _coloured(self, run: Run, look: Diverging) -> QgsRasterLayer:
        grid = _copy(run.get("RasterLayer", parameters.INPUT))
        grid.setName(look.field)
        # Processing opens a file without the style that was saved with it.
        if grid.renderer().type() != "singlebandpseudocolor":
            grid.loadDefaultStyle()
        if grid.renderer().type() != "singlebandpseudocolor" or grid.renderer().usesBands() != [look.band]:
            self.provider().styler(grid, look)
        return grid

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: Any) -> dict[str, Any]:
        made, self._made = getattr(self, "_made", None), None
        if made and (project := context.project()):
            plan, layout = made
            group = project.layerTreeRoot().insertGroup(0, layout.name())
            for layer in plan.layers:
                group.addLayer(project.addMapLayer(layer, False))
            project.layoutManager().addLayout(layout)
        return {}


def _study(
    source: RasterSource, band: int, interval: float | None, progress: Progress
) -> tuple[Diverging, Contours, list[str], dict[str, str]]:
    """The band's look and contours, and the file's band names and tags."""
    from ...core.grids.contours import contours
    from ...core.grids.raster_files import described

    grid = source.open_dem(part(progress, 0, 0.5), band)
    names, tags = described(source.path)
    name = names[band - 1] if names and names[band - 1] else source.name
    role = contents.from_tag(tags.get(contents.ROLES_TAG, "")).get(name) or _role_by_name(name)
    look = _look(role, name, grid.thinned.values, grid.unit)
    return replace(look, band=band), contours(grid, interval, part(progress, 0.5, 1), grid.unit), names, tags


def _role_by_name(band: str) -> str:
    """For rasters that record no roles: those of the first release, and of other programs."""
    if band == "density":
        return contents.DENSITY
    if band.startswith(("c_", "n_")):
        return contents.DIFFERENCE
    return contents.SIGMA if "sigma" in band else contents.LEVEL


def _look(role: str, band: str, values: Floats, unit: str) -> Diverging:
    if role == contents.SIGMA:
        return from_zero(band, values, unit)
    if role == contents.LEVEL:
        return spanning(band, values, unit)
    return diverging(band, values, unit, STANDARD_DENSITY if role == contents.DENSITY else 0.0)


def _copy(layer: QgsMapLayer) -> QgsMapLayer:
    """The map gets layers of its own, so that it neither restyles the user's nor changes with them."""
    copy = layer.clone()
    copy.setCrs(layer.crs())
    return copy


def _unused_file(target: Path) -> Path:
    """For the contours. Those of an earlier layout stay as they are."""
    paths = (target.absolute().with_name(f"{target.stem}_contours{number or ''}.gpkg") for number in count())
    return next(path for path in paths if not path.exists())


def _export(layout: QgsPrintLayout, path: Path, dpi: int) -> None:
    layout.renderContext().setDpi(dpi)
    exporter = QgsLayoutExporter(layout)
    if path.suffix.lower() == ".pdf":
        succeeded = exporter.exportToPdf(str(path), exporter.PdfExportSettings()) == exporter.ExportResult.Success
    else:
        succeeded = exporter.renderPageToImage(0, dpi=dpi).save(str(path))
    if not succeeded:
        raise core.OutputError(tr("'{}' could not be written. Try a lower resolution.").format(path.name))
