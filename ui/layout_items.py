"""The items of a printed page: labels, the legend, the grids and the scale bar.

Text is printed as it was typed, and is never cut.
"""

from __future__ import annotations

import math
import re
from itertools import product
from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsLineSymbol,
    QgsMapLayerLegendUtils,
    QgsPrintLayout,
    QgsProject,
    QgsSimpleLegendNode,
    QgsTextFormat,
    QgsUnitTypes,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QFont, QFontMetricsF

from ..core.runtime import round_step
from ..processing.inputs import geographic_crs
from ..processing.maps.plan import Box, MapLayers

_POINT = 25.4 / 72  # mm
_MEASURED_PIXELS = 200
_SPARE = 0.96
"""The share of a width that text may take: QGIS breaks lines a little sooner than Qt measures."""
_WRAPPED = 0x1000
"""Qt's TextWordWrap, which Qt 6 wants as a number."""


def _literal(text: str) -> str:
    """Text that a label prints as it is. QGIS would evaluate what stands between [% and %], and $CURRENT_DATE."""
    return re.sub(r"\[(?=%)|\$(?=CURRENT_DATE)", lambda found: f"[%char({ord(found[0])})%]", text)


def font(size: float, *, bold: bool = False) -> QFont:
    made = QFont()
    made.setPointSizeF(size)
    made.setBold(bold)
    # Any spacing turns ligatures off, with which a search of the PDF would not find "file".
    made.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, 0.02)
    return made


def _text_format(size: float, *, bold: bool = False) -> QgsTextFormat:
    return QgsTextFormat.fromQFont(font(size, bold=bold))


def _extent_of(text: str, face: QFont, width: float) -> tuple[float, float]:
    """The width and height (mm) that text takes when its lines are broken to a width."""
    large, millimetres = QFont(face), face.pointSizeF() * _POINT / _MEASURED_PIXELS
    large.setPixelSize(_MEASURED_PIXELS)
    taken = QFontMetricsF(large).boundingRect(QRectF(0, 0, _SPARE * width / millimetres, 1e7), _WRAPPED, text)
    return taken.width() * millimetres, taken.height() * millimetres


def _wrapped(text: str, face: QFont, width: float) -> str:
    """The text with a line break wherever the width (mm) needs one, within a word if it must."""
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for piece in re.findall(r" *[^ ]{1,24}", paragraph):
            if line and _extent_of(line + piece, face, 1e4)[0] > _SPARE * width:
                lines.append(line)
                line, piece = "", piece.lstrip()  # noqa: PLW2901
            line += piece
        lines.append(line)
    return "\n".join(lines)


def place(layout: QgsPrintLayout, item: Any, name: str, box: Box) -> Any:
    item.setId(name)
    layout.addLayoutItem(item)
    item.attemptResize(QgsLayoutSize(*box.size))
    item.attemptMove(QgsLayoutPoint(box.left, box.top))
    return item


def add_label(
    layout: QgsPrintLayout, name: str, box: Box, face: QFont, align: Any = Qt.AlignmentFlag.AlignLeft
) -> QgsLayoutItemLabel:
    label = QgsLayoutItemLabel(layout)
    _set_font(label, face)
    label.setMargin(0)
    label.setHAlign(align)
    return place(layout, label, name, box)


def fill_label(label: QgsLayoutItemLabel, text: str, longest: str | None = None) -> None:
    """The type shrinks until the text fits. With ``longest``, the text is an expression whose values are no longer."""
    face = label.textFormat().toQFont() if hasattr(label, "textFormat") else label.font()
    width, height = label.rect().width() - 2 * label.marginX(), label.rect().height() - 2 * label.marginY()
    while face.pointSizeF() > 2:
        taken = _extent_of(text if longest is None else longest, face, width)
        if taken[0] <= width and taken[1] <= height:
            break
        face.setPointSizeF(0.96 * face.pointSizeF())
    _set_font(label, face)
    label.setText(_literal(text) if longest is None else text)


def _set_font(label: QgsLayoutItemLabel, face: QFont) -> None:
    if not hasattr(label, "textFormat"):
        label.setFont(face)
        return
    text = label.textFormat()
    text.setFont(face)
    text.setSize(face.pointSizeF())
    label.setTextFormat(text)


# The legend. Its sizes are those on A4.

_HEADING = 7.5  # points
_ENTRY = 6.5  # points
_PATCH = (8.0, 3.6)  # mm
ABOVE_HEADING = 3.5  # mm


def fill_legend(legend: QgsLayoutItemLegend, frame: QgsLayoutItemMap, layers: MapLayers, width: float) -> None:
    """Give a legend the layers of a map. Its headings are broken to a ``width`` (mm)."""
    legend.setLinkedMap(frame)
    legend.setAutoUpdateModel(False)
    legend.setLegendFilterByMapEnabled(False)
    legend.setWrapString("\n")
    model, face = legend.model(), legend.styleFont(QgsLegendStyle.Style.Subgroup)
    model.rootGroup().clear()
    for layer in (layers.tint, layers.contours, layers.coast, layers.overlay):
        if layer is None or (isinstance(layer, QgsVectorLayer) and not layer.featureCount()):
            continue
        node = model.rootGroup().addLayer(layer)
        entries = model.layerOriginalLegendNodes(node)
        room = width - legend.symbolWidth() - 2 if len(entries) == 1 else width
        node.setCustomProperty("legend/title-label", _literal(_wrapped(layer.name(), face, room)))
        # The classes get a column of their own, unless they must run over several.
        is_second = len(model.rootGroup().children()) == 2
        node.setCustomProperty(
            "legend/column-break", is_second and legend.columnCount() > 1 and not legend.splitLayer()
        )
        if layer is layers.tint:
            # High values on top, and without the line that names the band.
            shown = [index for index, entry in enumerate(entries) if not isinstance(entry, QgsSimpleLegendNode)]
            QgsMapLayerLegendUtils.setLegendNodeOrder(node, shown[::-1])
        model.refreshLayerLegend(node)


def fit_legend(
    legend: QgsLayoutItemLegend, frame: QgsLayoutItemMap, layers: MapLayers, room: tuple[float, float], zoom: float
) -> tuple[float, float]:
    """Fill a legend, in the fewest columns and the largest type that fit the room (mm). Returns the size taken."""
    legend.setBoxSpace(0)
    legend.setBackgroundEnabled(False)
    for shrinking, splits in product(range(12), (False, True)):
        _set_type(legend, size := zoom * 0.92**shrinking)
        legend.setSplitLayer(splits)
        for columns in range(1 + splits, 6):
            legend.setColumnCount(columns)
            column = (room[0] + legend.columnSpace()) / columns - legend.columnSpace()
            fill_legend(legend, frame, layers, min(column, 60 * size))
            taken = QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize()
            if taken.width() > room[0]:
                break
            if taken.height() <= room[1]:
                return taken.width(), taken.height()
    return room


def _set_type(legend: QgsLayoutItemLegend, zoom: float) -> None:
    style, side = QgsLegendStyle.Style, QgsLegendStyle.Side
    legend.setSymbolWidth(zoom * _PATCH[0])
    legend.setSymbolHeight(zoom * _PATCH[1])
    legend.setRasterStrokeWidth(0.1)
    legend.setLineSpacing(0.8 * zoom)
    legend.setColumnSpace(3 * zoom)
    legend.setStyleFont(style.Subgroup, font(zoom * _HEADING, bold=True))
    legend.setStyleFont(style.SymbolLabel, font(zoom * _ENTRY))
    # The classes touch, and so read as one bar.
    legend.setStyleMargin(style.Symbol, side.Top, 0)
    legend.setStyleMargin(style.Subgroup, side.Top, ABOVE_HEADING * zoom)
    legend.setStyleMargin(style.Subgroup, side.Bottom, 1.5 * zoom)


# What a reader measures with: the grid, the graticule and the scale bar

_GRATICULE_MINUTES = (1 / 60, 1 / 30, 1 / 12, 1 / 6, 0.25, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800)
_GRATICULE_MILLIMETRES = 28.0
"""The least between its lines, on A4."""
_MINUTE_OF_LATITUDE = 1852.0  # m
GRID = "OrthoGeoid grid"
GRATICULE = "OrthoGeoid graticule"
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
    minute = _MINUTE_OF_LATITUDE * (1 if frame.crs().isGeographic() else max(math.cos(math.radians(middle.y())), 0.3))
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
    grid.setAnnotationTextFormat(_text_format(6 * zoom))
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
    bar.setTextFormat(_text_format(6 * zoom))
    bar.setLineSymbol(QgsLineSymbol.createSimple({"color": "black", "width": "0.15", "joinstyle": "miter"}))


def fit_scale_bar(bar: QgsLayoutItemScaleBar, frame: QgsLayoutItemMap, length: float) -> None:
    """Give a scale bar round segments, and a ``length`` (mm) at most."""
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
