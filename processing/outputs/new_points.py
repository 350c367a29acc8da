"""Writing points that no input layer has."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry, QgsPointXY, QgsWkbTypes

from .contents import FIELD_UNITS
from .tables import Table
from .vector_files import new_fields


def point_table(
    x: Sequence[float], y: Sequence[float], crs: QgsCoordinateReferenceSystem, columns: Mapping[str, Any]
) -> Table:
    """Columns are arrays of numbers or lists of text; NaN and "" become NULL."""
    kinds = {
        name: str if isinstance(column, list) else int if column.dtype.kind == "i" else float
        for name, column in columns.items()
    }
    fields = new_fields(**kinds)

    def features() -> Iterator[QgsFeature]:
        values = (column if isinstance(column, list) else column.tolist() for column in columns.values())
        for east, north, *row in zip(x, y, *values, strict=True):
            feature = QgsFeature(fields)
            feature.setAttributes([value if value == value != "" else None for value in row])
            if math.isfinite(east):
                feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(east, north)))
            yield feature

    units = {name: FIELD_UNITS[name] for name, kind in kinds.items() if kind is float}
    return Table(fields, QgsWkbTypes.Type.Point, crs, features(), len(x), units)
