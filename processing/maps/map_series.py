"""The algorithm mapseries: its sheets, the page that suits them, and their index."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessingParameterScale

from ... import core
from ...core import presentation
from ...core.runtime import stage
from ..inputs import Crs, Features, Field, Input, Parameter, PolygonsInput
from ..outputs import NumberOutput, Output, Plain, Table, outlines
from ..run import Run
from ..text import tr
from .drawing import Drawing, Frames, MapRequest, draw
from .notes import ratio
from .plan import MapPlan, Page
from .printed_map import PrintedMap, content_inputs, design_inputs, grid_inputs, map_outputs, paper_inputs

_PAPERS_BY_SIZE = ("A4", "A3", "A2", "A1", "A0")
_PORTRAIT_PENALTY = 1.25
"""Portrait is chosen only if it saves a fifth of the sheets."""
_LEAST_FILLED = 0.45
"""A sheet's edge is the frame only if it fills this share of the room, or most of the paper would be bare."""
_INDEX_RIM = 3.0  # mm


class MapSeries(PrintedMap):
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

    def inputs(self) -> list[Input]:
        return [
            *grid_inputs(),
            Parameter(QgsProcessingParameterScale("SCALE", tr("Scale")), tr("Its denominator: 100000 for 1:100 000.")),
            Crs(
                "CRS",
                tr("CRS of the map"),
                tr(
                    "Your national one. By default the first projected CRS of the sheets, the grid or the DEM; else "
                    "UTM."
                ),
            ),
            PolygonsInput(
                "SHEETS",
                tr("Sheets"),
                tr("A polygon for each sheet. By default, a regular index that covers the grid."),
                optional=True,
            ),
            Field(
                "SHEET_FIELD",
                tr("Names of the sheets"),
                tr("By default the field 'name', or else the first field of text."),
                layer="SHEETS",
                usual="name",
            ),
            *content_inputs(),
            *paper_inputs(tr("By default A3, or the smallest that holds your own sheets."), None, 150),
            *design_inputs(),
        ]

    def outputs(self) -> list[Output]:
        return [
            *map_outputs(tr("Map series"), tr("The index, then a page for each sheet."), tr("PDF files (*.pdf)")),
            NumberOutput("SHEET_COUNT", tr("Number of sheets")),
        ]

    def execute(self, run: Run) -> dict[str, Any]:
        return super().execute(run) | {"SHEET_COUNT": self._sheet_count}

    def plans(self, request: MapRequest) -> tuple[Drawing, list[MapPlan]]:
        with stage(0, 0.02):
            sheets, frames = _cut_sheets(request)
        self._sheet_count = len(sheets)
        with stage(0.02, 0.9):
            drawing, plan = draw(request, frames)
        with stage(0.9, 1):
            index = _index(drawing, sheets, frames)
            layer = drawing.files.vector(drawing.files.folder / "sheets.gpkg", tr("Sheets"), _sheet_table(sheets))
        return drawing, [replace(one, layers=replace(one.layers, sheets=layer)) for one in (index, plan)]


def _cut_sheets(request: MapRequest) -> tuple[list[core.Sheet], Frames]:
    run, grid, dem = request.run, request.grid, request.dem
    denominator, paper, own = run.get("Double", "SCALE"), run.value("PAPER"), run.value("SHEETS")
    named = _named_outlines(own, run.value("SHEET_FIELD")) if own else []
    papers = [paper] if paper else _PAPERS_BY_SIZE if own else ["A3"]
    pages = [page for paper in papers for page in request.pages(paper, is_sheet=True)]
    wkt = request.wkt or (own.wkt if own and not own.crs.isGeographic() else "")

    def cut() -> tuple[list[core.Sheet], Frames]:
        crs = wkt or presentation.own_projection(grid) or (presentation.own_projection(dem) if dem else "")
        scale = presentation.series_scale(grid, denominator, crs)
        if own:
            sheets = presentation.given_sheets(grid, scale, named, own.wkt)
            page = _first_fitting(pages, _largest(sheets, scale), scale)
        else:
            sheets, page = _fewest_regular(grid, scale, pages)
        bounds = [presentation.centred_on(sheet.outline.bounds, page.frame.size, scale) for sheet in sheets]
        return sheets, Frames(scale, bounds, page)

    return run.compute(cut)


def _named_outlines(sheets: Features, field: str | None) -> list[tuple[str, bytes]]:
    """The name and the WKB of each of the user's sheets. One without a name gets its number."""
    if not sheets.outlines:
        raise core.InputError(tr("The layer of sheets has no polygons."))
    field = field or next((one.name() for one in sheets.fields if not (one.isNumeric() or one.isDateOrTime())), None)
    names = sheets.texts(field) if field else [""] * len(sheets.outlines)
    pairs = zip(names, sheets.outlines, strict=True)
    return [(name or str(number), outline) for number, (name, outline) in enumerate(pairs, 1)]


def _fewest_regular(grid: core.Grid, scale: presentation.MapScale, pages: list[Page]) -> tuple[list[core.Sheet], Page]:
    """Equal sheets on the page that needs the fewest, among those that have the usual panel."""
    usual = [page for page in pages if page.has_column == (page.size[0] > page.size[1])]
    page, sheets = min(
        ((page, presentation.regular_sheets(grid, scale, page.frame.size)) for page in usual),
        key=lambda pair: len(pair[1]) * (1 if pair[0].has_column else _PORTRAIT_PENALTY),
    )
    return sheets, page if page.frame_size else page.framing(_largest(sheets, scale))


def _first_fitting(pages: list[Page], size: tuple[float, float], scale: presentation.MapScale) -> Page:
    """The first page that has room for sheets of a ``size`` (mm)."""
    width, height = size
    for page in pages:
        if width <= page.frame.width + 1e-6 and height <= page.frame.height + 1e-6:
            is_filled = width * height > _LEAST_FILLED * page.frame.width * page.frame.height
            return page.framing(size) if is_filled and not page.frame_size else page
    problem = tr(
        "At {} the sheets measure up to {:.0f} × {:.0f} mm, and the page has room for {:.0f} × {:.0f} mm. Choose "
        "larger paper, a smaller scale or smaller sheets."
    )
    room = max(pages, key=lambda page: min(page.frame.width / width, page.frame.height / height)).frame
    raise core.InputError(problem.format(ratio(scale.denominator), width, height, *room.size))


def _largest(sheets: list[core.Sheet], scale: presentation.MapScale) -> tuple[float, float]:
    """The greatest width and the greatest height of the sheets on paper (mm)."""
    sizes = [(east - west, north - south) for west, south, east, north in (sheet.outline.bounds for sheet in sheets)]
    width, height = (max(sides) / scale.millimetre for sides in zip(*sizes, strict=True))
    return width, height


def _sheet_table(sheets: list[core.Sheet]) -> Table:
    """The index is the first page."""
    columns = {"name": [sheet.name for sheet in sheets], "page": list(range(2, len(sheets) + 2))}
    neighbours = {side: [sheet.neighbours.get(side) for sheet in sheets] for side in presentation.SIDES}
    return Table(columns | neighbours, shapes=outlines([sheet.outline.wkb for sheet in sheets]), style=Plain.SHEETS)


def _index(drawing: Drawing, sheets: list[core.Sheet], frames: Frames) -> MapPlan:
    """A map of its own, at the scale that shows all the sheets."""
    page, grid = replace(frames.page, frame_size=None, is_sheet=False), drawing.request.grid
    each = [sheet.outline.bounds for sheet in sheets]

    def tinted() -> Frames:
        whole, (width, height) = presentation.around(each), page.frame.size
        scale = presentation.fitting_scale(frames.scale.wkt, whole, (width - 2 * _INDEX_RIM, height - 2 * _INDEX_RIM))
        # Only the sheets are tinted, since the classes need not cover the rest.
        presentation.write_tint(drawing.files.folder / "index_tint.tif", grid, scale, each, drawing.contours.interval)
        return Frames(scale, [presentation.centred_on(whole, page.frame.size, scale)], page)

    with stage(0, 0.5):
        overview = drawing.request.run.compute(tinted)
    with stage(0.5, 1):
        layers = drawing.background(overview, "index_")
    remark = tr("Sheets: {}, at {}.").format(len(sheets), ratio(frames.scale.denominator))
    return replace(drawing.plan(layers, overview, remark), is_index=True, template=None)
