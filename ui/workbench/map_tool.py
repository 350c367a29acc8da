"""The workbench on the map: the tool that picks a place or a line, and the marks that show them."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsWkbTypes,
)
from qgis.gui import QgsMapCanvas, QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor

from .engine import Trace
from .section_view import MARK_COLOUR

_CLICK_PIXELS = 6  # A shorter drag is a click.
_PIECES = 32  # of a line, which is curved in another CRS


class ProbeTool(QgsMapTool):
    """A click gives a place, and a drag gives a line."""

    chosen = pyqtSignal(list)
    """One point, or the two ends of a line, in the canvas's CRS."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._pressed: Any = None
        self._start = QgsPointXY()
        self.mark = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.LineGeometry)
        self.mark.setColor(QColor(MARK_COLOUR))
        self.mark.setWidth(3)
        self.mark.setIconSize(10)

    def canvasPressEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed, self._start = event.pixelPoint(), event.mapPoint()

    def canvasMoveEvent(self, event: Any) -> None:
        if self._pressed is not None:
            self._follow(event)

    def canvasReleaseEvent(self, event: Any) -> None:
        if self._pressed is not None:
            points, self._pressed = self._follow(event), None
            self.mark.reset()
            self.chosen.emit(points)

    def _follow(self, event: Any) -> list[QgsPointXY]:
        if (event.pixelPoint() - self._pressed).manhattanLength() <= _CLICK_PIXELS:
            self.mark.setToGeometry(QgsGeometry.fromPointXY(self._start), None)
            return [self._start]
        self.mark.setToGeometry(QgsGeometry.fromPolylineXY([self._start, event.mapPoint()]), None)
        return [self._start, event.mapPoint()]


class MapMarks:
    """The line, the place, and the point of the section that the mouse is over."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        self._canvas, kinds = canvas, QgsWkbTypes.GeometryType
        self.line = QgsRubberBand(canvas, kinds.LineGeometry)
        self.place, self.cursor = QgsRubberBand(canvas, kinds.PointGeometry), QgsRubberBand(canvas, kinds.PointGeometry)
        self._traces: dict[QgsRubberBand, Trace | None] = dict.fromkeys((self.line, self.place, self.cursor))
        self._crs = "", QgsCoordinateReferenceSystem()
        for band in self._traces:
            band.setColor(QColor(MARK_COLOUR))
            band.setWidth(2 if band is self.cursor else 3)
            band.setIconSize(13)
        self.place.setIcon(QgsRubberBand.IconType.ICON_X)
        self.cursor.setFillColor(QColor("#ffe100"))
        self._is_visible = False
        canvas.destinationCrsChanged.connect(self._redraw)

    def show(self, band: QgsRubberBand, trace: Trace | None) -> None:
        self._traces[band] = trace
        band.reset(
            QgsWkbTypes.GeometryType.LineGeometry if band is self.line else QgsWkbTypes.GeometryType.PointGeometry
        )
        if not (trace and self._is_visible):
            return
        if trace.wkt != self._crs[0]:
            self._crs = trace.wkt, QgsCoordinateReferenceSystem.fromWkt(trace.wkt)
        points = list(map(QgsPointXY, trace.x, trace.y))
        is_line = len(points) > 1
        shape = (
            QgsGeometry.fromPolylineXY(points).densifyByCount(_PIECES)
            if is_line
            else QgsGeometry.fromPointXY(points[0])
        )
        on_map = self._canvas.mapSettings().destinationCrs()
        with suppress(QgsCsException):
            shape.transform(QgsCoordinateTransform(self._crs[1], on_map, QgsProject.instance()))
            band.setToGeometry(shape, None)

    def set_visible(self, is_visible: bool) -> None:
        self._is_visible = is_visible
        self._redraw()

    def _redraw(self) -> None:
        for band, trace in self._traces.items():
            self.show(band, trace)

    def remove(self) -> None:
        self._canvas.destinationCrsChanged.disconnect(self._redraw)
        for band in self._traces:
            self._canvas.scene().removeItem(band)
