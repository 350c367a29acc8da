"""The algorithm correctionmap."""

from __future__ import annotations

from typing import Any

from ... import core
from ..text import tr
from . import map_parameters as shared
from .page import PAPERS, Page
from .plan import MapPlan
from .printed_map import Frames, MapJob, PrintedMap

_PORTRAIT_GAIN = 1.05
"""By how much portrait must enlarge the map to be chosen."""
_NARROWEST_FRAME, _THIN_RIM = 0.8, 0.9
"""Of the room for the frame."""
_MOST_PIXELS = 400e6


class CorrectionMap(PrintedMap):
    def name(self) -> str:
        return "correctionmap"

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

    def initAlgorithm(self, config: Any = None) -> None:
        shared.add_grid(self)
        shared.add_content(self)
        shared.add_paper(self, 0, tr("The map fills it."), 300)
        shared.add_crs(self, tr("By default the grid's own, or Mercator's projection for a grid in degrees."))
        shared.add_design(self)
        shared.add_outputs(self, tr("Map"), tr("PDF files (*.pdf);;PNG files (*.png)"), tr("PDF or PNG."))

    def plans(self, job: MapJob) -> list[MapPlan]:
        pages, dpi = (
            job.pages(list(PAPERS)[job.run.get("Enum", shared.PAPER)], is_sheet=False),
            job.run.get("Int", shared.DPI),
        )
        if (
            job.target.suffix.lower() == ".png"
            and pages[0].size[0] * pages[0].size[1] * (dpi / 25.4) ** 2 > _MOST_PIXELS
        ):
            raise core.OutputError(tr("The PNG would be too large. Choose a lower resolution, or a PDF."))
        wkt = job.crs_wkt
        return [job.draw(job.run.compute(lambda: _framed(job, wkt, pages), 4, 5), 60)]


def _framed(job: MapJob, given: str, pages: list[Page]) -> Frames:
    """On the page that shows the grid largest."""
    from ...core.presentation import (
        bounds_of,
        centred_on,
        filling_projection,
        fitting_scale,
        flat_wkt,
        places_with_values,
    )

    wkt = flat_wkt(given) if given else filling_projection(job.grid)
    west, south, east, north = bounds = bounds_of(*places_with_values(job.grid, wkt))

    def enlargement(page: Page) -> float:
        fit = min(page.frame.width / (east - west), page.frame.height / (north - south))
        return fit / _PORTRAIT_GAIN if page.size[0] < page.size[1] else fit

    page = max(pages, key=enlargement)
    scale = fitting_scale(wkt, bounds, page.frame.size)
    if not page.frame_size:
        needed = ((east - west) / scale.millimetre, (north - south) / scale.millimetre)
        has_surroundings = bool(job.dem and job.dem.footprint.radius > 1.3 * job.grid.footprint.radius)
        page = _trimmed(page, needed, has_surroundings=has_surroundings)
    return Frames(
        scale, [centred_on(bounds, page.frame.size, scale)], page, bool(given) or wkt == flat_wkt(job.grid.crs)
    )


def _trimmed(page: Page, needed: tuple[float, float], *, has_surroundings: bool) -> Page:
    """The frame leaves no thin rim round the grid. More room goes to the panel, unless there is relief to fill it."""
    sides = []
    for side, room, faces_panel in zip(needed, page.frame.size, (page.has_column, not page.has_column), strict=True):
        least = _NARROWEST_FRAME * room if faces_panel and not has_surroundings else room
        sides.append(side if side > _THIN_RIM * room else max(side, least))
    return page.framing((sides[0], sides[1]))
