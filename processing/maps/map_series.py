"""The algorithm mapseries."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterScale,
)

from ..algorithm import Run
from ..inputs import parameters
from ..outputs.presentation import Plain
from ..text import tr
from . import map_parameters as shared
from .map_notes import ratio
from .plan import MapPlan
from .printed_map import Frames, MapJob, PrintedMap
from .series_sheets import SHEET_FIELD, SHEETS, cut_sheets, sheet_table

if TYPE_CHECKING:
    from ...core.presentation import Sheet


class MapSeries(PrintedMap):
    SCALE = "SCALE"
    SHEET_COUNT = "SHEET_COUNT"

    def name(self) -> str:
        return "mapseries"

    def displayName(self) -> str:
        return tr("Print a map series")

    def tags(self) -> list[str]:
        return tr("atlas,sheets,index,scale,layout,print,PDF,contours,hillshade").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Use it to publish a grid as sheets at a fixed scale. The PDF has an index, and then a georeferenced page "
            "for each sheet. All sheets share their colours and their contour interval, and the contours meet at the "
            "edges.\n"
            "The sheets stay in the project as an atlas, under Project > Layouts, for you to edit. Its layers are "
            "saved beside the PDF."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        shared.add_grid(self)
        scale = QgsProcessingParameterScale(self.SCALE, tr("Scale"))
        parameters.add(self, scale, tr("Its denominator: 100000 for 1:100 000."))
        shared.add_crs(
            self,
            tr("Your national one. By default the first projected CRS of the sheets, the grid or the DEM; else UTM."),
        )
        polygons = [QgsProcessing.SourceType.TypeVectorPolygon]
        parameters.add(
            self,
            QgsProcessingParameterFeatureSource(SHEETS, tr("Sheets"), polygons, optional=True),
            tr("A polygon for each sheet. By default, a regular index that covers the grid."),
        )
        parameters.add(
            self,
            parameters.field(SHEET_FIELD, tr("Names of the sheets"), SHEETS),
            tr("By default the field 'name', or else the first field of text."),
        )
        shared.add_content(self)
        shared.add_paper(self, None, tr("By default A3, or the smallest that holds your own sheets."), 150)
        shared.add_design(self)
        shared.add_outputs(
            self, tr("Map series"), tr("PDF files (*.pdf)"), tr("The index, then a page for each sheet.")
        )
        self.addOutput(QgsProcessingOutputNumber(self.SHEET_COUNT, tr("Number of sheets")))

    def execute(self, run: Run) -> dict[str, Any]:
        return super().execute(run) | {self.SHEET_COUNT: self._count}

    def plans(self, job: MapJob) -> list[MapPlan]:
        sheets, frames = cut_sheets(job, job.run.get("Double", self.SCALE))
        self._count = len(sheets)
        plan = job.draw(frames, 35)
        table = sheet_table(sheets, plan.crs)
        layer = job.files.vector(job.files.folder / "sheets.gpkg", tr("Sheets"), table, Plain.SHEETS, 35)
        index = _index(job, sheets, frames)
        return [replace(one, layers=replace(one.layers, sheets=layer)) for one in (index, plan)]


def _index(job: MapJob, sheets: list[Sheet], frames: Frames) -> MapPlan:
    """A map of its own, at the scale that shows all sheets."""
    from ...core.presentation import Surface, around, centred_on, fitting_scale, write_tint

    page, tint = replace(frames.page, frame_size=None, is_sheet=False), job.files.folder / "index_tint.tif"
    outlines = [sheet.outline.bounds for sheet in sheets]

    def draw() -> Frames:
        width, height = page.frame.size
        scale = fitting_scale(frames.scale.wkt, around(outlines), (width - 6, height - 6))
        # Only the sheets are tinted, since the classes need not cover the rest.
        write_tint(tint, Surface(job.grid, scale, outlines), job.contours.interval)
        return Frames(scale, [centred_on(around(outlines), page.frame.size, scale)], page)

    overview = job.run.compute(draw, 35, 36)
    layers = job.shaded(job.tinted(tint), overview, "index_", 37)
    remark = tr("Sheets: {}, at {}.").format(len(sheets), ratio(frames.scale.denominator))
    return replace(job.plan(layers, overview, remark), is_index=True, template=None)
