"""The sheets of a series, and the page that suits them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsWkbTypes,
)

from ... import core
from ..algorithm import Run
from ..inputs.rasters import crs_text
from ..outputs.tables import Table
from ..outputs.vector_files import new_fields
from ..text import tr
from . import map_parameters as shared
from .map_notes import ratio
from .page import PAPERS, Page
from .printed_map import Frames, MapJob

if TYPE_CHECKING:
    from ...core.presentation import MapScale, Sheet

SHEETS = "SHEETS"
SHEET_FIELD = "SHEET_FIELD"

_BY_SIZE = ("A4", "A3", "A2", "A1", "A0")
_LEAST_SHARE = 0.45


def cut_sheets(job: MapJob, denominator: float) -> tuple[list[Sheet], Frames]:
    from ...core.presentation import given_sheets, own_projection, series_scale

    run, wkt = job.run, job.crs_wkt
    chosen = [list(PAPERS)[run.get("Enum", shared.PAPER)]] if run.is_set(shared.PAPER) else []
    outlines, own_crs = _outlines(run) if run.is_set(SHEETS) else ([], None)
    own_wkt = crs_text(own_crs) if own_crs else ""
    wkt = wkt or (own_wkt if own_crs and not own_crs.isGeographic() else "")
    pages = [page for paper in chosen or (_BY_SIZE if outlines else ["A3"]) for page in job.pages(paper, is_sheet=True)]

    def cut() -> tuple[list[Sheet], Frames]:
        crs = wkt or own_projection(job.grid) or (own_projection(job.dem) if job.dem else "")
        scale = series_scale(job.grid, denominator, crs)
        if outlines:
            return _on_first_fitting(given_sheets(job.grid, scale, outlines, own_wkt), scale, pages)
        return _regular(job.grid, scale, pages)

    return run.compute(cut, 4, 5)


def _outlines(run: Run) -> tuple[list[tuple[str, bytes]], QgsCoordinateReferenceSystem]:
    """Each sheet's name and WKB, and their CRS."""
    if (source := run.get("Source", SHEETS)) is None:
        raise QgsProcessingException(run.algorithm.invalidSourceError(run.parameters, SHEETS))
    fields, wanted = source.fields(), run.get("String", SHEET_FIELD)
    if wanted and fields.lookupField(wanted) < 0:
        raise core.InputError(
            tr("The sheets have no field '{}'. They have: {}.").format(wanted, ", ".join(fields.names()))
        )
    texts = [field.name() for field in fields if not field.isNumeric() and not field.isDateOrTime()]
    column = next((index for name in (wanted, "name", *texts) if name and (index := fields.lookupField(name)) >= 0), -1)
    outlines = []
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    for number, feature in enumerate(source.getFeatures(QgsFeatureRequest(), unchecked), 1):
        name, geometry = feature[column] if column >= 0 else None, feature.geometry()
        geometry.convertToStraightSegment()
        if not geometry.isNull():
            geometry.get().dropMValue()
        name = f"{name:.12g}" if isinstance(name, float) else "" if name is None or name == NULL else str(name)
        outlines.append((name or str(number), bytes(geometry.asWkb())))
    if not outlines:
        raise core.InputError(tr("The layer of sheets has no polygons."))
    return outlines, source.sourceCrs()


def _regular(grid: core.Grid, scale: MapScale, pages: list[Page]) -> tuple[list[Sheet], Frames]:
    """On the page that needs the fewest sheets, among those with the usual panel. Portrait must save a fifth."""
    from ...core.presentation import regular_sheets

    usual = [page for page in pages if page.has_column == (page.size[0] > page.size[1])]
    page, sheets = min(
        ((page, regular_sheets(grid, scale, page.frame.size)) for page in usual),
        key=lambda pair: len(pair[1]) * (1 if pair[0].has_column else 1.25),
    )
    return sheets, _frames(sheets, scale, page if page.frame_size else page.framing(_largest(sheets, scale)))


def _on_first_fitting(sheets: list[Sheet], scale: MapScale, pages: list[Page]) -> tuple[list[Sheet], Frames]:
    width, height = _largest(sheets, scale)
    for page in pages:
        if width <= page.frame.width + 1e-6 and height <= page.frame.height + 1e-6:
            # A sheet's edge is the frame, unless that would leave most of the paper bare.
            is_large = width * height > _LEAST_SHARE * page.frame.width * page.frame.height and not page.frame_size
            return sheets, _frames(sheets, scale, page.framing((width, height)) if is_large else page)
    problem = tr(
        "At {} the sheets measure up to {:.0f} × {:.0f} mm, and the page has room for {:.0f} × {:.0f} mm. Choose "
        "larger paper, a smaller scale or smaller sheets."
    )
    room = max(pages, key=lambda page: min(page.frame.width / width, page.frame.height / height)).frame
    raise core.InputError(problem.format(ratio(scale.denominator), width, height, *room.size))


def _largest(sheets: list[Sheet], scale: MapScale) -> tuple[float, float]:
    """The greatest width and height on paper."""
    sizes = [(east - west, north - south) for west, south, east, north in (sheet.outline.bounds for sheet in sheets)]
    width, height = (max(sides) / scale.millimetre for sides in zip(*sizes, strict=True))
    return width, height


def _frames(sheets: list[Sheet], scale: MapScale, page: Page) -> Frames:
    from ...core.presentation import centred_on

    return Frames(scale, [centred_on(sheet.outline.bounds, page.frame.size, scale) for sheet in sheets], page)


def sheet_table(sheets: list[Sheet], crs: QgsCoordinateReferenceSystem) -> Table:
    from ...core.presentation import SIDES

    fields = new_fields(name=str, page=int, **dict.fromkeys(SIDES, str))

    def features() -> Iterator[QgsFeature]:
        for page, sheet in enumerate(sheets, 2):
            feature, outline = QgsFeature(fields), QgsGeometry.fromWkt(sheet.outline.wkt)
            outline.convertToMultiType()
            feature.setGeometry(outline)
            feature.setAttributes([sheet.name, page, *(sheet.neighbours.get(side) for side in SIDES)])
            yield feature

    return Table(fields, QgsWkbTypes.Type.MultiPolygon, crs, features(), len(sheets))
