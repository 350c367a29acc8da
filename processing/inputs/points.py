"""From a point layer to positions."""

from __future__ import annotations

import math

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeature,
    QgsPoint,
    QgsPointXY,
    QgsWkbTypes,
)

from ... import core
from ...core.runtime import Message
from ..algorithm import Run
from ..text import tr
from .features import Features
from .rasters import crs_text


class PointLayer(Features):
    """The features of a point parameter, with their x and y in a given CRS, or else in their own.

    They are NaN for a feature that is not one point.
    """

    def __init__(self, run: Run, name: str, crs: QgsCoordinateReferenceSystem | None, percent: float) -> None:
        super().__init__(run, name, QgsWkbTypes.GeometryType.PointGeometry, percent / 2)
        if not self.features:
            raise core.InputError(tr("'{}' has no points, or none is selected.").format(self.name))
        self.crs = crs or self.source.sourceCrs()
        self.wkt = crs_text(self.crs)
        transform = QgsCoordinateTransform(self.source.sourceCrs(), self.crs, run.context.transformContext())
        own: list[tuple[float, float]] = []
        placed: list[tuple[float, float]] = []
        for some in run.stepping(self.features, len(self.features), percent / 2, percent):
            own += (positions := [_position(feature) for feature in some])
            placed += (
                positions if transform.isShortCircuited() else [_transformed(*one, transform) for one in positions]
            )
        self.x, self.y = [x for x, _ in placed], [y for _, y in placed]
        if self.crs != self.source.sourceCrs():
            self._check_own_crs(own)
        unplaced = (feature for feature, x in zip(self.features, self.x, strict=True) if math.isnan(x))
        if several := sum(one.geometry().constGet().nCoordinates() > 1 for one in unplaced if one.hasGeometry()):
            advice = tr(
                "{} features of '{}' have several points, and so no one position. Split them with 'Multipart to "
                "singleparts'."
            )
            run.warn([advice.format(several, self.name)])

    def _check_own_crs(self, positions: list[tuple[float, float]]) -> None:
        """The core checks the CRS of points, but sees these only in another."""
        wkt = crs_text(self.source.sourceCrs())

        def job() -> dict[int, list[Message]]:
            from ...core.spatial import position_remarks

            return position_remarks(positions, wkt, self.wkt)

        if wkt and self.wkt:
            self.remarks = self.run.compute(job, 0, 0)

    def z_heights(self) -> list[float] | None:
        """The points' Z (m), unless none has one but 0, which many programs write for none."""
        vertices = (feature.geometry().vertexAt(0) for feature in self.features)
        heights = [vertex.z() for vertex in vertices] if QgsWkbTypes.hasZ(self.source.wkbType()) else []
        if not any(math.isfinite(height) and height for height in heights):
            return None
        self.run.feedback.pushInfo(tr("The heights are read from the points' Z."))
        return [height * self._metres for height in heights]

    def point_names(self) -> list[str] | None:
        """For a report, from a field that usually holds them."""
        label = self.find_field(["name", "id", "pid", "designation", "station"])
        return self.texts(label) if label else None


def _position(feature: QgsFeature) -> tuple[float, float]:
    geometry = feature.geometry()
    if type(shape := geometry.constGet()) is QgsPoint:
        return shape.x(), shape.y()
    if geometry.isEmpty() or shape.nCoordinates() != 1:
        return math.nan, math.nan
    point = geometry.vertexAt(0)
    return point.x(), point.y()


def _transformed(x: float, y: float, transform: QgsCoordinateTransform) -> tuple[float, float]:
    if math.isnan(x):
        return math.nan, math.nan
    try:
        point = transform.transform(QgsPointXY(x, y))
    except QgsCsException:
        return math.nan, math.nan
    return point.x(), point.y()
