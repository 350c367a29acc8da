"""What the workbench draws on the map: its line, its place, and where the mouse is on the section."""

from __future__ import annotations

from contextlib import suppress

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsWkbTypes,
)
from qgis.gui import QgsMapCanvas, QgsRubberBand
from qgis.PyQt.QtGui import QColor

from .requests import Trace
from .section_view import MARK

_PIECES = 32


class MapMarks:
    def __init__(self, canvas: QgsMapCanvas) -> None:
        self._canvas, kinds = canvas, QgsWkbTypes.GeometryType
        self.line = QgsRubberBand(canvas, kinds.LineGeometry)
        self.place, self.cursor = QgsRubberBand(canvas, kinds.PointGeometry), QgsRubberBand(canvas, kinds.PointGeometry)
        self._traces: dict[QgsRubberBand, Trace | None] = dict.fromkeys((self.line, self.place, self.cursor))
        self._crs = "", QgsCoordinateReferenceSystem()
        for band in self._traces:
            band.setColor(QColor(MARK))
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
