"""The algorithm correctionmap."""

from __future__ import annotations

from ... import core
from ...core import presentation
from ..inputs import Crs, Input
from ..outputs import Output
from ..text import tr
from .drawing import Drawing, Frames, MapRequest, draw
from .plan import MapPlan, Page
from .printed_map import PrintedMap, content_inputs, design_inputs, grid_inputs, map_outputs, paper_inputs

_PORTRAIT_GAIN = 1.05
"""Portrait is chosen only if it enlarges the map by more than this factor."""
_NARROWEST_FRAME = 0.8
"""A frame takes at least this share of its room, however narrow the grid is."""
_NEARLY_FULL = 0.9
"""If the grid takes more than this share of the room, the frame is cut to it."""
_MOST_PIXELS = 400e6


class CorrectionMap(PrintedMap):
    def displayName(self) -> str:
        return tr("Print a map of a grid")

    def tags(self) -> list[str]:
        return tr("layout,print,PDF,PNG,contours,hillshade,correction map").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Use it to publish a grid of corrections, a geoid or any other grid on one page, at the largest round "
            "scale that fits. The page has colours, hill shading, labelled contours, a legend, the scale, a graticule, "
            "and the sources of the grid. A PDF is georeferenced, and its lines and text are vectors.\n"
            "The layout stays in the project, under Project > Layouts, for you to edit. Its layers are saved beside "
            "the map."
        )

    def inputs(self) -> list[Input]:
        usual_crs = tr("By default the grid's own, or Mercator's projection for a grid in degrees.")
        return [
            *grid_inputs(),
            *content_inputs(),
            *paper_inputs(tr("The map fills it."), "A4", 300),
            Crs("CRS", tr("CRS of the map"), usual_crs),
            *design_inputs(),
        ]

    def outputs(self) -> list[Output]:
        return map_outputs(tr("Map"), tr("PDF or PNG."), tr("PDF files (*.pdf);;PNG files (*.png)"))

    def plans(self, request: MapRequest) -> tuple[Drawing, list[MapPlan]]:
        run = request.run
        pages = request.pages(run.value("PAPER"), is_sheet=False)
        pixels = pages[0].size[0] * pages[0].size[1] * (run.value("DPI") / 25.4) ** 2
        if request.target.suffix.lower() == ".png" and pixels > _MOST_PIXELS:
            raise core.OutputError(tr("The PNG would be too large. Choose a lower resolution, or a PDF."))
        drawing, plan = draw(request, run.compute(lambda: _framed(request, pages)))
        return drawing, [plan]


def _framed(request: MapRequest, pages: list[Page]) -> Frames:
    """The grid on the page that shows it largest."""
    grid, dem = request.grid, request.dem
    wkt = presentation.flat_wkt(request.wkt) if request.wkt else presentation.filling_projection(grid)
    west, south, east, north = bounds = presentation.mapped_bounds(grid, wkt)

    def enlargement(page: Page) -> float:
        fit = min(page.frame.width / (east - west), page.frame.height / (north - south))
        return fit / _PORTRAIT_GAIN if page.size[0] < page.size[1] else fit

    page = max(pages, key=enlargement)
    scale = presentation.fitting_scale(wkt, bounds, page.frame.size)
    if not page.frame_size:
        needed = ((east - west) / scale.millimetre, (north - south) / scale.millimetre)
        has_surroundings = bool(dem and dem.footprint.radius > 1.3 * grid.footprint.radius)
        page = _trimmed(page, needed, has_surroundings=has_surroundings)
    has_grid = bool(request.wkt) or wkt == presentation.flat_wkt(grid.crs)
    return Frames(scale, [presentation.centred_on(bounds, page.frame.size, scale)], page, has_grid)


def _trimmed(page: Page, needed: tuple[float, float], *, has_surroundings: bool) -> Page:
    """The frame leaves no thin rim round the grid. More room goes to the panel, unless there is relief to fill it."""
    sides = []
    for side, room, faces_panel in zip(needed, page.frame.size, (page.has_column, not page.has_column), strict=True):
        least = _NARROWEST_FRAME * room if faces_panel and not has_surroundings else room
        sides.append(side if side > _NEARLY_FULL * room else max(side, least))
    return page.framing((sides[0], sides[1]))
