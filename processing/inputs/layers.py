"""Vector layers as inputs: their rows as plain values, and the parameters that choose their fields."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsMapLayer,
    QgsPoint,
    QgsPointXY,
    QgsProcessing,
    QgsProcessingFeatureSource,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsWkbTypes,
)

from ... import core
from ...core import spatial
from ...core.files import read_numbers, read_optional_numbers
from ...core.reference import field_kind
from ...core.runtime import Message, warn
from ..run import Run, batches
from ..text import tr
from .field_names import FieldSample
from .parameters import Parameter
from .sources import crs_text, imported_from, layer_label, recorded_units, vector_layer

MOST_FEATURES = 10_000_000

_SOURCE, _GEOMETRY = QgsProcessing.SourceType, QgsWkbTypes.GeometryType


# From QGIS's values to plain ones


def plain(value: Any) -> Any:
    """None for Qt's NULL."""
    return None if hasattr(value, "isNull") and value.isNull() else value


def as_text(value: Any) -> str | None:
    """A name or a code may be stored as a number, and 12.0 is then the same as 12."""
    if value is None:
        return None
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()


def flat_outline(geometry: QgsGeometry) -> bytes:
    """A polygon as WKB, without curves, Z or M."""
    if geometry.isEmpty():
        return b""
    flat = QgsGeometry(geometry.constGet().segmentize())
    flat.get().dropZValue()
    flat.get().dropMValue()
    return bytes(flat.asWkb())


def position(geometry: QgsGeometry) -> tuple[float, float]:
    """The x and y of a point. They are NaN unless the geometry is exactly one."""
    if type(shape := geometry.constGet()) is QgsPoint:
        return shape.x(), shape.y()
    if geometry.isEmpty() or shape.nCoordinates() != 1:
        return math.nan, math.nan
    point = geometry.vertexAt(0)
    return point.x(), point.y()


# Rows


class Rows:
    """A table of plain values: the ``cells`` of each field, and the ``outlines`` or the ``x`` and ``y`` in ``wkt``."""

    def __init__(
        self,
        name: str,
        wkt: str,
        ids: Sequence[int],
        cells: Mapping[str, Sequence[Any]],
        outlines: Sequence[bytes] = (),
        x: Sequence[float] = (),
        y: Sequence[float] = (),
    ) -> None:
        self.name, self.wkt, self.ids, self.cells = name, wkt, ids, cells
        self.outlines, self.x, self.y = outlines, x, y

    def find_field(self, names: Iterable[str]) -> str | None:
        """The first field that has one of the names, in any case."""
        fields = {name.lower(): name for name in self.cells}
        return next((fields[name.lower()] for name in names if name.lower() in fields), None)

    def field(self, name: str) -> str:
        """The name as the table spells it. An exact match comes first, since h and H are different heights."""
        if not (found := name if name in list(self.cells) else self.find_field([name])):
            advice = tr("'{}' has no field '{}'. Its fields are: {}.")
            raise core.InputError(advice.format(self.name, name, ", ".join(self.cells)))
        return found

    def values(self, field: str) -> Sequence[Any]:
        return self.cells[self.field(field)]

    def numbers(self, field: str) -> list[float]:
        """NaN where there is no number."""
        return read_numbers(self.values(field), self.label(field))

    def optional_numbers(self, field: str | None) -> list[float]:
        """NaN where a cell is empty, or without a field. Any other text is refused."""
        if not field:
            return [math.nan] * len(self.ids)
        return read_optional_numbers(self.values(field), self.label(field), self.names)

    def texts(self, field: str) -> list[str]:
        """Empty for NULL."""
        return [as_text(value) or "" for value in self.values(field)]

    def label(self, field: str) -> str:
        """How messages speak of a field."""
        return tr("The field '{}' of '{}'").format(field, self.name)

    @cached_property
    def names(self) -> list[str]:
        """How messages speak of each row."""
        given = self.values(field) if (field := self.find_field(["name"])) else [None] * len(self.ids)
        return [
            tr("feature {}").format(number) + (f" '{name}'" if name else "")
            for number, name in zip(self.ids, given, strict=True)
        ]

    def point_names(self) -> list[str] | None:
        """For a report, from a field that usually holds them."""
        field = self.find_field(["name", "id", "pid", "designation", "station"])
        return self.texts(field) if field else None


class _Attributes(Mapping[str, list[Any]]):
    """The cells of features by field. A field is read only when it is asked for."""

    def __init__(self, fields: QgsFields, features: list[QgsFeature]) -> None:
        self._names, self._features = fields.names(), features

    def __getitem__(self, field: str) -> list[Any]:
        index = self._names.index(field)
        values = (feature[index] for feature in self._features)
        return [value if type(value) is float else plain(value) for value in values]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class Features(Rows):
    """The rows of a layer, with copies of its features, so that an output can add columns to them."""

    def __init__(self, name: str, source: Any, features: list[QgsFeature], layer: QgsMapLayer | None = None) -> None:
        self.fields: QgsFields = source.fields()
        self.wkb_type: QgsWkbTypes.Type = source.wkbType()
        self.crs: QgsCoordinateReferenceSystem = source.sourceCrs()
        """The layer's own. That of ``x`` and ``y`` is ``wkt``."""
        self.features = features
        self.remarks: dict[int, list[Message]] = {}
        """For the status of some rows."""
        self.units = recorded_units(layer, self.fields.names())
        """Of the fields that one of our algorithms wrote."""
        self.imported_from = imported_from(layer)
        """The name of the file that 'Import a table of points' made the layer of, if it did."""
        ids = [feature.id() for feature in features]
        super().__init__(name, crs_text(self.crs), ids, _Attributes(self.fields, features))

    def field(self, name: str) -> str:
        # QGIS also knows a field by its alias.
        index = -1 if self.find_field([name]) else self.fields.lookupField(name)
        return super().field(self.fields.names()[index] if index >= 0 else name)

    def quantity(self, field: str) -> str:
        """What a field holds, if one of our algorithms wrote it."""
        return field_kind(field) if field in self.units else ""


def read_features(source: Any, layer: QgsMapLayer | None, geometry: QgsWkbTypes.GeometryType | None) -> Features:
    """All of a ``QgsProcessingFeatureSource``. Given a kind of ``geometry``, they must have it, and a CRS."""
    name, count = str(source.sourceName()) if layer is None else layer_label(layer), source.featureCount()
    if count > MOST_FEATURES:
        advice = tr("'{}' has {:,} features; the limit is {:,}. Select a part of them, or split the layer.")
        raise core.InputError(advice.format(name, count, MOST_FEATURES))
    if geometry is not None and QgsWkbTypes.geometryType(source.wkbType()) not in (geometry, _GEOMETRY.UnknownGeometry):
        if geometry == _GEOMETRY.PolygonGeometry:
            raise core.InputError(tr("'{}' is not a polygon layer.").format(name))
        advice = tr("'{}' is not a point layer. Load a table with 'Add Delimited Text Layer' to give it points.")
        raise core.InputError(advice.format(name))
    if geometry is not None and not source.sourceCrs().isValid():
        advice = tr("'{}' has no coordinate reference system (CRS). Assign the CRS that it was made in.")
        raise core.InputError(advice.format(name))
    every = source.getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)
    rows = Features(name, source, [feature for batch in batches(every, max(count, 1)) for feature in batch], layer)
    if geometry == _GEOMETRY.PolygonGeometry:
        rows.outlines = [flat_outline(feature.geometry()) for feature in rows.features]
    return rows


# Layers


class LayerInput(Parameter):
    """A vector layer. It gives ``Features``, or None if it is optional and unset."""

    SOURCE_TYPE = _SOURCE.TypeVector
    GEOMETRY: QgsWkbTypes.GeometryType | None = None

    def __init__(
        self,
        name: str,
        label: str,
        help_text: str,
        *,
        optional: bool = False,
        advanced: bool = False,
        argument: str = "",
    ) -> None:
        definition = QgsProcessingParameterFeatureSource(name, label, [self.SOURCE_TYPE], optional=optional)
        super().__init__(definition, help_text, advanced, argument)

    def value(self, run: Run) -> Any:
        if self.is_optional and not run.is_set(self.name):
            return None
        if (source := run.get("Source", self.name)) is None:
            raise core.InputError(run.algorithm.invalidSourceError(run.parameters, self.name))
        return read_features(source, vector_layer(run, self.name), self.GEOMETRY)


class PolygonsInput(LayerInput):
    """Its features have ``outlines``."""

    SOURCE_TYPE, GEOMETRY = _SOURCE.TypeVectorPolygon, _GEOMETRY.PolygonGeometry


class PointsInput(LayerInput):
    """It gives ``points``, whose ``x`` and ``y`` are NaN for a feature that is not one point.

    They are in the CRS of the parameter ``in_crs_of``, if that is set, by the transformation that the project chose.
    """

    SOURCE_TYPE, GEOMETRY = _SOURCE.TypeVectorPoint, _GEOMETRY.PointGeometry

    def __init__(
        self,
        label: str,
        help_text: str = "",
        *,
        name: str = "INPUT",
        in_crs_of: str = "",
        optional: bool = False,
        advanced: bool = False,
        argument: str = "points",
    ) -> None:
        help_text = help_text or tr("Points in any CRS. Every row is kept in the output.")
        super().__init__(name, label, help_text, optional=optional, advanced=advanced, argument=argument)
        self._in_crs_of = in_crs_of

    def value(self, run: Run) -> Any:
        if (points := super().value(run)) is None:
            return None
        if not points.features:
            raise core.InputError(tr("'{}' has no points, or none is selected.").format(points.name))
        places = [position(one.geometry()) for batch in batches(points.features, len(points.ids)) for one in batch]
        unplaced = (feature for feature, (x, _) in zip(points.features, places, strict=True) if math.isnan(x))
        if several := sum(one.geometry().constGet().nCoordinates() > 1 for one in unplaced if one.hasGeometry()):
            warn(
                Message(
                    "several_points",
                    "{count} features of '{name}' have several points, and so no one position. Split them with "
                    "'Multipart to singleparts'.",
                    count=several,
                    name=points.name,
                )
            )
        if (other := run.value(self._in_crs_of)) and other.crs.isValid() and other.crs != points.crs:
            # The core checks the CRS of points, but will see these only in the other.
            points.remarks = run.compute(lambda: spatial.position_remarks(places, points.wkt, other.wkt))
            transform = QgsCoordinateTransform(points.crs, other.crs, run.context.transformContext())
            places = [_transformed(*place, transform) for batch in batches(places, len(places)) for place in batch]
            points.wkt = other.wkt
        points.x, points.y = [x for x, _ in places], [y for _, y in places]
        return points


def _transformed(x: float, y: float, transform: QgsCoordinateTransform) -> tuple[float, float]:
    if math.isnan(x):
        return math.nan, math.nan
    try:
        point = transform.transform(QgsPointXY(x, y))
    except QgsCsException:
        return math.nan, math.nan
    return point.x(), point.y()


# Fields


class Field(Parameter):
    """A field of any type, since numbers often come as text. It gives its name, or None.

    The argument is named as the parameter without "_FIELD". ``usual`` is the field of our own layers that is read if
    none is chosen. ``likely`` picks the field that a dialog starts with; it starts with none if the layer has all the
    fields of a set in ``found_by_name``.
    """

    def __init__(
        self,
        name: str,
        label: str,
        help_text: str,
        *,
        layer: str = "INPUT",
        optional: bool = True,
        advanced: bool = False,
        argument: str = "",
        usual: str = "",
        likely: Callable[[FieldSample], str] = lambda _: "",
        found_by_name: Collection[set[str]] = (),
    ) -> None:
        definition = QgsProcessingParameterField(name, label, parentLayerParameterName=layer, optional=optional)
        super().__init__(definition, help_text, advanced, argument or name.removesuffix("_FIELD").lower())
        self.layer, self.likely, self.found_by_name = layer, likely, found_by_name
        self._usual = usual

    def value(self, run: Run) -> Any:
        if (rows := run.value(self.layer)) is None:
            return None
        if run.is_set(self.name) or not self.is_optional:
            return self._read(run, rows, rows.field(run.get("String", self.name)))
        return self._read(run, rows, field) if self._usual and (field := rows.find_field([self._usual])) else None

    def _read(self, run: Run, rows: Features, field: str) -> Any:
        return field


def named(role: str) -> Callable[[FieldSample], str]:
    """For a Field's ``likely``: the field whose name suits one of the roles of ``FieldSample.named``."""
    return lambda sample: sample.named(role)


class NumberField(Field):
    """It gives the field's numbers, with NaN for a cell that holds none."""

    def _read(self, run: Run, rows: Features, field: str) -> Any:
        return rows.numbers(field)


class StrictNumberField(Field):
    """It gives the field's numbers, with NaN for an empty cell. Any other text is refused."""

    def _read(self, run: Run, rows: Features, field: str) -> Any:
        return rows.optional_numbers(field)


class TextField(Field):
    """It gives the field's texts."""

    def _read(self, run: Run, rows: Features, field: str) -> Any:
        return rows.texts(field)
