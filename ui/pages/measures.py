"""What a reader measures with: the grid, the graticule and the scale bar."""

from __future__ import annotations

import math

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemScaleBar,
    QgsLineSymbol,
    QgsProject,
    QgsUnitTypes,
)

from ...core.runtime import round_step
from ...processing.inputs import geographic_crs
from .lettering import text_format

_GRATICULE_MINUTES = (1 / 60, 1 / 30, 1 / 12, 1 / 6, 0.25, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800)
_GRATICULE_MILLIMETRES = 28.0
_MINUTE = 1852.0
"""Of latitude (m)."""
GRID, GRATICULE = "OrthoGeoid grid", "OrthoGeoid graticule"
_SIDE, _SHOW = QgsLayoutItemMapGrid.BorderSide, QgsLayoutItemMapGrid.DisplayMode


def add_grids(
    project: QgsProject, frame: QgsLayoutItemMap, grid_step: float, zoom: float, *, is_ruled: bool = True
) -> None:
    """The CRS's grid is labelled left and below, and the graticule on the sides that are free."""
    sides = [_SIDE.Top, _SIDE.Right]
    if grid_step:
        grid = _labelled(frame, GRID, [_SIDE.Left, _SIDE.Bottom], grid_step, zoom)
        styles = QgsLayoutItemMapGrid.GridStyle
        grid.setStyle(styles.Solid if is_ruled else styles.FrameAnnotationsOnly)
        grid.setLineSymbol(QgsLineSymbol.createSimple({"color": "#8c8c8c", "width": "0.08"}))
        grid.setAnnotationFormat(QgsLayoutItemMapGrid.AnnotationFormat.CustomFormat)
        unit = 1000 if _metres_in_unit(frame) == 1 else 1
        number = f"round(@grid_number / {unit}, 4)"
        grid.setAnnotationExpression(f"to_string({number if grid_step % unit else f'to_int({number})'})")
    else:
        sides += [_SIDE.Left, _SIDE.Bottom]
    minutes = _graticule_minutes(project, frame, zoom)
    graticule = _labelled(frame, GRATICULE, sides, minutes / 60, zoom)
    graticule.setCrs(geographic_crs())
    graticule.setStyle(QgsLayoutItemMapGrid.GridStyle.Cross)
    graticule.setCrossLength(1.5)
    # Grey, or a cross on a label's minus sign would make a plus of it.
    graticule.setLineSymbol(QgsLineSymbol.createSimple({"color": "#8c8c8c", "width": "0.1"}))
    formats = QgsLayoutItemMapGrid.AnnotationFormat
    graticule.setAnnotationFormat(formats.DegreeMinutePadded if minutes >= 1 else formats.DegreeMinuteSecondPadded)
    graticule.setAnnotationPrecision(0)


def _graticule_minutes(project: QgsProject, frame: QgsLayoutItemMap, zoom: float) -> float:
    try:
        middle = QgsCoordinateTransform(frame.crs(), geographic_crs(), project).transform(frame.extent().center())
    except QgsCsException:
        return _GRATICULE_MINUTES[-1]
    metres = frame.extent().width() / frame.rect().width() * _metres_in_unit(frame)
    # Meridians lie closer than parallels.
    minute = _MINUTE * (1 if frame.crs().isGeographic() else max(math.cos(math.radians(middle.y())), 0.3))
    least = _GRATICULE_MILLIMETRES * zoom * metres / minute
    return next((step for step in _GRATICULE_MINUTES if step >= least), 3600)


def _labelled(
    frame: QgsLayoutItemMap, name: str, sides: list[object], step: float, zoom: float
) -> QgsLayoutItemMapGrid:
    grid = QgsLayoutItemMapGrid(name, frame)
    frame.grids().addGrid(grid)
    grid.setIntervalX(step)
    grid.setIntervalY(step)
    grid.setFrameStyle(QgsLayoutItemMapGrid.FrameStyle.ExteriorTicks)
    grid.setFrameWidth(zoom)
    grid.setFramePenSize(0.15)
    grid.setAnnotationEnabled(True)
    grid.setRotatedAnnotationsMarginToCorner(5 * zoom)
    grid.setAnnotationFrameDistance(0.5 * zoom)
    grid.setAnnotationTextFormat(text_format(6 * zoom))
    for side in (_SIDE.Left, _SIDE.Right, _SIDE.Top, _SIDE.Bottom):
        is_upright = side in (_SIDE.Left, _SIDE.Right)
        mode = _SHOW.HideAll if side not in sides else _SHOW.LatitudeOnly if is_upright else _SHOW.LongitudeOnly
        grid.setAnnotationDisplay(mode, side)
        grid.setFrameDivisions(mode, side)
        if is_upright:
            grid.setAnnotationDirection(QgsLayoutItemMapGrid.AnnotationDirection.Vertical, side)
    return grid


def _metres_in_unit(frame: QgsLayoutItemMap) -> float:
    return float(QgsUnitTypes.fromUnitToUnitFactor(frame.crs().mapUnits(), QgsUnitTypes.DistanceUnit.DistanceMeters))


def style_scale_bar(bar: QgsLayoutItemScaleBar, zoom: float) -> None:
    bar.setStyle("Single Box")
    bar.setHeight(1.1 * zoom)
    bar.setLabelBarSpace(zoom)
    bar.setBoxContentSpace(0)
    bar.setTextFormat(text_format(6 * zoom))
    bar.setLineSymbol(QgsLineSymbol.createSimple({"color": "black", "width": "0.15", "joinstyle": "miter"}))


def fit_scale_bar(bar: QgsLayoutItemScaleBar, frame: QgsLayoutItemMap, length: float) -> None:
    """Of round segments, and at most ``length`` (mm) long."""
    metres = length * frame.extent().width() / frame.rect().width() * _metres_in_unit(frame)
    segment = round_step(metres / 5)
    unit, label = (1000, "km") if segment >= 1000 else (1, "m")
    corner = bar.positionWithUnits()
    bar.setLinkedMap(frame)
    # In the CRS's own unit, since QGIS would else measure on the ellipsoid along the map's lower edge.
    bar.setUnits(QgsUnitTypes.DistanceUnit.DistanceUnknownUnit)
    bar.setMapUnitsPerScaleBarUnit(unit / _metres_in_unit(frame))
    bar.setUnitLabel(label)
    bar.setNumberOfSegmentsLeft(0)
    bar.setNumberOfSegments(max(int(metres / segment), 1))
    bar.setUnitsPerSegment(segment / _metres_in_unit(frame))
    bar.resizeToMinimumWidth()
    bar.attemptMove(corner)
