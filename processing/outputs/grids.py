"""Writing a grid result: its bands and its contours."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry, QgsLineString, QgsWkbTypes

from ... import core
from ...core.runtime import Floats
from ..algorithm import Run
from ..inputs import parameters
from . import contents
from .destinations import is_drawing
from .presentation import ContourLines, Diverging, Reliability, diverging, spanning
from .provenance import choices, provenance
from .styling import save_raster_style, style_on_load
from .tables import Table, write_table
from .vector_files import new_fields

if TYPE_CHECKING:
    from ...core.spatial import Contours


def write_raster(
    run: Run,
    parameter: str,
    bands: Mapping[str, core.Grid],
    units: Mapping[str, str],
    look: Diverging | Reliability,
    percent: float,
    role: str = contents.LEVEL,
) -> str:
    """``role`` is that of the bands, one of those in ``contents``."""
    target = str(run.get("OutputLayer", parameter))
    record, units = provenance(run), {band: units[band] for band in bands}
    record[contents.ROLES_TAG] = contents.as_tag(contents.band_roles(bands, role))
    record[contents.CHOICES_TAG] = contents.as_tag(choices(run))
    with run.writing(target) as draft:
        run.compute(
            lambda: core.write_grids(draft, bands, units=units, metadata=record), run.feedback.progress(), percent
        )
        save_raster_style(run, draft, look.field, look, units)
    style_on_load(run, target, look, units)
    return target


def line_string(vertices: Floats) -> QgsLineString:
    return QgsLineString(vertices[:, 0].tolist(), vertices[:, 1].tolist())


class GridOutputs:
    """The parameters of ``parameters.add_grid_outputs``."""

    def __init__(self, run: Run, crs: QgsCoordinateReferenceSystem) -> None:
        self._run, self._crs = run, crs
        self._interval = parameters.optional_number(run, parameters.INTERVAL)

    def write(self, result: core.GridResult, percent: float, centre: float | None = 0.0) -> dict[str, Any]:
        """The colours diverge from ``centre``, or without one from what suits the values."""
        run, step = self._run, (percent - self._run.feedback.progress()) / 4
        name, first = next(iter(result.bands.items()))
        unit = result.units[name]
        if centre is None:
            look, role = spanning(name, first.thinned.values, unit), contents.LEVEL
        else:
            look = diverging(name, first.thinned.values, unit, centre)
            role = contents.DENSITY if centre else contents.DIFFERENCE
        run.record(result.settings)
        run.warn(result.notes)
        raster = write_raster(run, parameters.OUTPUT, result.bands, result.units, look, percent - 3 * step, role)
        written = {parameters.OUTPUT: raster}
        if not run.is_set(parameters.CONTOURS):
            return written

        def trace() -> Contours:
            from ...core.spatial import contours

            return contours(first, self._interval, look.unit)

        lines = run.compute(trace, percent - 3 * step, percent - 2 * step)
        run.warn(lines.notes)
        target = write_contours(run, parameters.CONTOURS, lines, self._crs, unit, look, percent)
        return written | {parameters.CONTOURS: target}


def write_contours(
    run: Run,
    parameter: str,
    contours: Contours,
    crs: QgsCoordinateReferenceSystem,
    unit: str,
    look: Diverging,
    percent: float,
) -> str:
    """``unit`` and ``look`` are the grid's."""
    if is_drawing(run.destination(parameter).sink.staticValue() or ""):
        return write_table(run, parameter, _drawing(contours, crs), None, percent)
    return write_table(run, parameter, _table(contours, crs, unit), ContourLines(contours.interval, look), percent)


def _drawing(contours: Contours, crs: QgsCoordinateReferenceSystem) -> Table:
    """Each line has its level as Z, and the index lines have a layer of their own."""
    fields, features = new_fields(Layer=str), []
    for contour in contours.levels:
        for line in map(line_string, contour.lines):
            line.addZValue(contour.level)
            features.append(feature := QgsFeature(fields))
            feature.setGeometry(QgsGeometry(line))
            feature.setAttributes(["INDEX_CONTOURS" if contour.is_index else "CONTOURS"])
    return Table(fields, QgsWkbTypes.Type.LineStringZ, crs, features, len(features))


def _table(contours: Contours, crs: QgsCoordinateReferenceSystem, unit: str) -> Table:
    fields = new_fields(level=float, is_index=int, length=float)

    def features() -> Iterator[QgsFeature]:
        for contour in contours.levels:
            for line, length in zip(contour.lines, contour.lengths, strict=True):
                feature = QgsFeature(fields)
                feature.setGeometry(QgsGeometry(line_string(line)))
                feature.setAttributes([contour.level, int(contour.is_index), length])
                yield feature

    count = sum(len(contour.lines) for contour in contours.levels)
    return Table(fields, QgsWkbTypes.Type.LineString, crs, features(), count, {"level": unit, "length": "m"})
