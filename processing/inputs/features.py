"""From a vector layer to plain values."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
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
from ...core.files import read_numbers, read_optional_numbers
from ...core.reference import SYSTEMS, UNDULATIONS, WORDS, metres_in, wrong_quantity
from ...core.reference.quantities import HEIGHTS
from ...core.runtime import Message, alert, refuse
from ..algorithm import Run
from ..text import tr, worded
from .declared import contradicts
from .field_names import OWN_SYSTEMS, named_system
from .parameters import GRAVITY_FIELD, HEIGHT_FIELD, HEIGHT_UNIT, chosen_unit
from .rasters import crs_text, has_feet, vertical_feet, vertical_system
from .recorded_units import quantity_of, recorded_units, vector_layer
from .source_names import layer_label

_NAMED_SYSTEMS = {"h_ell": "ellipsoidal", **OWN_SYSTEMS}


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
        self.run = run
        self.source: Any = self._opened(parameter)
        if self.source is None:
            raise QgsProcessingException(run.algorithm.invalidSourceError(run.parameters, parameter))
        layer, self._parameter = vector_layer(run, parameter), parameter
        self.name = str(self.source.sourceName()) if layer is None else layer_label(layer)
        self.remarks: dict[int, list[Message]] = {}
        """For the status of some rows."""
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
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        features = self.source.getFeatures(QgsFeatureRequest(), unchecked)
        for some in run.stepping(features, max(self.source.featureCount(), 1), 0, percent):
            self.features += some

    def _opened(self, parameter: str) -> QgsProcessingFeatureSource | None:
        return self.run.get("Source", parameter)

    def find_field(self, names: Iterable[str]) -> str | None:
        """The first field that has one of the names, in any case."""
        fields = {name.lower(): name for name in self.source.fields().names()}
        return next((fields[name] for name in names if name in fields), None)

    @cached_property
    def units(self) -> dict[str, str]:
        """Of the fields that one of our algorithms wrote."""
        return recorded_units(self.run, self._parameter, self.source.fields().names())

    @cached_property
    def quantities(self) -> dict[str, str]:
        """What those fields hold, as keys of ``WORDS``."""
        return {field: quantity for field in self.units if (quantity := quantity_of(field))}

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
        values = (feature[index] for feature in self.features)
        return [value if type(value) is float else plain(value) for value in values]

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
        if parameter == GRAVITY_FIELD and self.run.is_set(parameter):
            self.check_quantity(parameter, ("gravity", "free_air", "anomaly"))
        field = self.run.get("String", parameter) if self.run.is_set(parameter) else self.find_field([usual])
        return self.numbers(field) if field else None

    def check_quantity(self, parameter: str, takes: Sequence[str]) -> None:
        """The field that a parameter names must not declare another quantity than it ``takes``."""
        field = self._field(parameter)
        if (found := self.quantities.get(field, takes[0])) not in takes:
            refuse(wrong_quantity(self._label(field), found, takes[0]))

    def check_system(self, parameter: str, system: str) -> None:
        """Likewise for heights of a ``system``. "height" is any above sea level, and "" any at all."""
        others = [] if system == "geopotential" else [one for one in HEIGHTS if not contradicts(system, one)]
        self.check_quantity(parameter, [system or "height", *others])
        if system and (field := self._field(parameter)) not in self.units:
            self._check_hints(field, system)

    def height_system(self, parameter: str, choices: Sequence[str], usual: str) -> str:
        """That of HEIGHT_FIELD: as the list ``parameter`` says, or else the field's metadata, its name or the CRS."""
        if self.run.is_set(parameter):
            return choices[self.run.get("Enum", parameter)]
        if not self.run.is_set(HEIGHT_FIELD):
            return usual
        field = self._field(HEIGHT_FIELD)
        named = self.quantities.get(field) or named_system(field)
        found = named if named in SYSTEMS else vertical_system(self.source.sourceCrs())
        if found not in choices or found == usual:
            return usual
        note = tr("{} is taken as {}, as its name or its layer declares.")
        self.run.feedback.pushInfo(note.format(self._label(field), worded(WORDS[found])))
        return found

    def heights(self, parameter: str, usual: str = "", system: str = "") -> list[float] | None:
        """As ``chosen``, in metres. A ``usual`` field is one of our own, which already is."""
        return self.required_heights(parameter, system) if self.run.is_set(parameter) else self.chosen(parameter, usual)

    def required_heights(self, parameter: str, system: str = "") -> list[float]:
        """In metres, or geopotential numbers as they are."""
        self.check_system(parameter, system)
        return self.numbers(self._field(parameter)) if system == "geopotential" else self._lengths(parameter)

    def undulations(self, parameter: str) -> list[float] | None:
        if not self.run.is_set(parameter):
            return None
        self.check_quantity(parameter, UNDULATIONS)
        return self._lengths(parameter)

    def _field(self, parameter: str) -> str:
        return str(self.source.fields().names()[self._index(self.run.get("String", parameter))])

    def _lengths(self, parameter: str) -> list[float]:
        # An output keeps the CRS of its input, which may say feet, but what we wrote into it is in metres.
        metres = 1.0 if (field := self._field(parameter)) in self.units else self._metres
        return [value * metres for value in self.numbers(field)]

    def _check_hints(self, field: str, system: str) -> None:
        """A copy of an output keeps only the fields' names. A CRS speaks of the layer, not of each field."""
        of_crs = "" if system in ("ellipsoidal", "geopotential") else vertical_system(self.source.sourceCrs())
        if not contradicts(found := _NAMED_SYSTEMS.get(field.lower(), of_crs), system):
            return
        alert(
            Message(
                "height_system_hinted",
                "{field} was taken as {taken}, but its name or its layer's CRS says {found}. Check which it holds.",
                field=self._label(field),
                taken=WORDS[system],
                found=WORDS[found],
            )
        )
        self.run.remarks.append(Message("height_system_hinted", "the input may hold {found}", found=WORDS[found]))

    @cached_property
    def _metres(self) -> float:
        """In a unit of the heights."""
        crs = self.source.sourceCrs()
        unit = chosen_unit(self.run, self.unit_parameter) or vertical_feet(crs)
        if (metres := metres_in(unit)) != 1:
            self.run.warn(
                [tr("The heights of '{}' were converted from feet. All results are in metres.").format(self.name)]
            )
        elif not unit and has_feet(crs):
            alert(
                Message(
                    "points_crs_in_feet",
                    "The CRS of '{name}' is in feet, but gives no unit for heights, so they were taken as metres. Set "
                    "the unit of the heights under Advanced, to feet or to metres.",
                    name=self.name,
                )
            )
            self.run.remarks.append(Message("points_crs_in_feet", "the CRS is in feet: the height was taken as metres"))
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
        self.outlines = [flat_outline(feature.geometry()) for feature in self.features]


def flat_outline(geometry: QgsGeometry) -> bytes:
    if geometry.isEmpty():
        return b""
    flat = QgsGeometry(geometry.constGet().segmentize())
    flat.get().dropZValue()
    flat.get().dropMValue()
    return bytes(flat.asWkb())
