"""The map tool: a click gives a place, and a drag gives a line."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsGeometry, QgsPointXY, QgsWkbTypes
from qgis.gui import QgsMapCanvas, QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor

from .section_view import MARK

_CLICK_PIXELS = 6


class ProbeTool(QgsMapTool):
    chosen = pyqtSignal(list)
    """One point, or the two ends of a line, in the canvas's CRS."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._pressed: Any = None
        self._start = QgsPointXY()
        self.mark = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.LineGeometry)
        self.mark.setColor(QColor(MARK))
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
