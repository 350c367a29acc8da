"""From a vector layer to plain values."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsWkbTypes,
)

from ... import core
from ...core.grids.units import metres_in
from ...core.tables.numbers import read_numbers, read_optional_numbers
from ..algorithm import Run
from ..text import tr
from .parameters import HEIGHT_UNIT, chosen_unit
from .rasters import crs_text, vertical_feet
from .recorded_units import recorded_units


def plain(value: Any) -> Any:
    """None for Qt's NULL."""
    return None if hasattr(value, "isNull") and value.isNull() else value


def as_text(value: Any) -> str | None:
    """A name or a code may be stored as a number, and 12.0 is then the same as 12."""
    return (
        None if value is None else str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
    )


class Features:
    """All features of a parameter. Given a ``kind`` of geometry, they must have it, and a CRS."""

    unit_parameter = HEIGHT_UNIT

    def __init__(self, run: Run, parameter: str, kind: QgsWkbTypes.GeometryType | None, percent: float) -> None:
        self.run, self.source = run, run.get("Source", parameter)
        if self.source is None:
            raise QgsProcessingException(run.algorithm.invalidSourceError(run.parameters, parameter))
        self.name, self._parameter = str(self.source.sourceName()), parameter
        if kind is not None and QgsWkbTypes.geometryType(self.source.wkbType()) not in (
            kind,
            QgsWkbTypes.GeometryType.UnknownGeometry,
        ):
            if kind == QgsWkbTypes.GeometryType.PolygonGeometry:
                raise core.InputError(tr("'{}' is not a polygon layer.").format(self.name))
            advice = tr("'{}' is not a point layer. Load a table with 'Add Delimited Text Layer' to give it points.")
            raise core.InputError(advice.format(self.name))
        if kind is not None and not self.source.sourceCrs().isValid():
            advice = tr("'{}' has no coordinate reference system (CRS). Assign the CRS that it was made in.")
            raise core.InputError(advice.format(self.name))
        self.features: list[QgsFeature] = []
        count = max(self.source.featureCount(), 1)
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        for feature in self.source.getFeatures(QgsFeatureRequest(), unchecked):
            run.report(percent * min(len(self.features) / count, 1))
            self.features.append(feature)

    def find_field(self, names: Iterable[str]) -> str | None:
        """The first field that has one of the names, in any case."""
        fields = {name.lower(): name for name in self.source.fields().names()}
        return next((fields[name] for name in names if name in fields), None)

    @cached_property
    def units(self) -> dict[str, str]:
        """Of the fields that one of our algorithms wrote."""
        return recorded_units(self.run, self._parameter, self.source.fields().names())

    def _index(self, field: str) -> int:
        fields = self.source.fields()
        # An exact match first: h and H are different heights.
        index = fields.indexOf(field) if fields.indexOf(field) >= 0 else fields.lookupField(field)
        if index < 0:
            advice = tr("'{}' has no field '{}'. Its fields are: {}.")
            raise core.InputError(advice.format(self.name, field, ", ".join(fields.names())))
        return int(index)

    def values(self, field: str) -> list[Any]:
        index = self._index(field)
        return [plain(feature.attribute(index)) for feature in self.features]

    def numbers(self, field: str) -> list[float]:
        """NaN where there is no number."""
        return read_numbers(self.values(field), self._label(field))

    def optional_numbers(self, field: str | None) -> list[float]:
        """NaN where a cell is empty; any other text is refused."""
        if not field:
            return [math.nan] * len(self.features)
        return read_optional_numbers(self.values(field), self._label(field), self.names)

    def texts(self, field: str) -> list[str]:
        """Empty for NULL."""
        return [as_text(value) or "" for value in self.values(field)]

    def chosen(self, parameter: str, usual: str = "") -> list[float] | None:
        """The numbers of the field that a parameter names; if it is unset, of the ``usual`` one, if that is there."""
        field = self.run.get("String", parameter) if self.run.is_set(parameter) else self.find_field([usual])
        return self.numbers(field) if field else None

    def heights(self, parameter: str, usual: str = "") -> list[float] | None:
        """The same in metres. A ``usual`` field is one of our own, which already is."""
        return self.required_heights(parameter) if self.run.is_set(parameter) else self.chosen(parameter, usual)

    def required_heights(self, parameter: str) -> list[float]:
        field = self.run.get("String", parameter)
        # An output keeps the CRS of its input, which may say feet, but what we wrote into it is in metres.
        metres = 1.0 if self.source.fields().names()[self._index(field)] in self.units else self._metres
        return [value * metres for value in self.numbers(field)]

    @cached_property
    def _metres(self) -> float:
        """In a unit of the heights."""
        unit = chosen_unit(self.run, self.unit_parameter) or vertical_feet(self.source.sourceCrs())
        metres = metres_in(unit)
        if metres != 1:
            self.run.warn(
                [tr("The heights of '{}' were converted from feet. All results are in metres.").format(self.name)]
            )
        return metres

    @cached_property
    def names(self) -> list[str]:
        """How messages speak of each feature."""
        field = self.find_field(["name"])
        given = self.values(field) if field else [None] * len(self.features)
        return [
            tr("feature {}").format(feature.id()) + (f" '{name}'" if name else "")
            for feature, name in zip(self.features, given, strict=True)
        ]

    def _label(self, field: str) -> str:
        return tr("The field '{}' of '{}'").format(field, self.name)


class PolygonLayer(Features):
    """The features of a polygon parameter, with their outlines as WKB."""

    def __init__(self, run: Run, parameter: str, percent: float) -> None:
        super().__init__(run, parameter, QgsWkbTypes.GeometryType.PolygonGeometry, percent)
        self.wkt = crs_text(self.source.sourceCrs())
        self.outlines = [_flat_outline(feature.geometry()) for feature in self.features]


def _flat_outline(geometry: QgsGeometry) -> bytes:
    if geometry.isEmpty():
        return b""
    flat = QgsGeometry(geometry.constGet().segmentize())
    flat.get().dropZValue()
    flat.get().dropMValue()
    return bytes(flat.asWkb())
