"""Vector layers as they are now, unsaved edits included, for another thread to read."""

from __future__ import annotations

import base64
import json
import math
import zlib
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsFeature, QgsFeatureRequest, QgsVectorLayer, QgsVectorLayerFeatureSource, QgsWkbTypes

from ... import core
from ...core.files import read_numbers, read_optional_numbers
from ...core.reference import metres_in
from ...processing.inputs.features import as_text, flat_outline, plain
from ...processing.inputs.rasters import crs_text, vertical_feet
from ...processing.inputs.source_names import layer_label
from ...processing.text import tr
from ..rock_names import rock_labels

_TEXTS = ("name", "rock")

Row = dict[str, Any]
"""A feature's "id", its "outline" as WKB or its "x" and "y", and the value of the field that has each role."""


@dataclass(frozen=True, eq=False)
class Contents:
    name: str
    wkt: str
    fields: dict[str, str]
    """By their roles."""
    rows: list[Row]

    def label(self, row: Row) -> str:
        rock = row.get("rock") or ""
        return row.get("name") or (rock_labels().get(rock, rock) if rock else "")

    def names(self) -> list[str]:
        return [self.label(row) or tr("feature {}").format(row["id"]) for row in self.rows]

    def numbers(self, role: str, *, strict: bool = True) -> list[float]:
        """NaN for an empty cell. Unless ``strict``, also for any other text."""
        if role not in self.fields:
            return [math.nan] * len(self.rows)
        cells, label = (
            [row[role] for row in self.rows],
            tr("The field '{}' of '{}'").format(self.fields[role], self.name),
        )
        return read_optional_numbers(cells, label, self.names()) if strict else read_numbers(cells, label)

    def require(self, *roles: str, advice: str) -> None:
        if not self.fields.keys() & set(roles):
            raise core.InputError(advice.format(self.name))

    def units(self) -> list[core.RockUnit]:
        self.require(
            "density", "rock", advice=tr("Choose the field of '{}' that has the densities, or the rock names.")
        )
        labels = rock_labels()
        return [
            core.RockUnit(
                row["outline"],
                name=row.get("name") or labels.get(row.get("rock") or "", ""),
                rock=row.get("rock"),
                density=density,
                sigma=sigma,
            )
            for row, density, sigma in zip(self.rows, self.numbers("density"), self.numbers("sigma"), strict=True)
        ]

    def bodies(self) -> list[core.Body]:
        advice = tr("Choose the field of '{}' that has the bodies' density, or their contrast.")
        self.require("density", "contrast", advice=advice)
        columns = {role: self.numbers(role) for role in self.fields if role not in _TEXTS}
        return [
            core.Body(row["outline"], crs=self.wkt, name=name, **{role: own[index] for role, own in columns.items()})
            for index, (row, name) in enumerate(zip(self.rows, self.names(), strict=True))
        ]

    def stations(self, metres: float) -> core.Stations:
        """``metres`` are in a unit of the heights."""
        for role in ("gravity", "height"):
            self.require(role, advice=tr("Choose the fields of '{}' that hold the gravity and the height."))
        gravity, height, sigma, used = (
            self.numbers(role, strict=False) for role in ("gravity", "height", "sigma", "used")
        )
        x, y = ([row[axis] for row in self.rows] for axis in "xy")
        gravity = [math.nan if flag == 0 else value for value, flag in zip(gravity, used, strict=True)]
        heights = [value * metres for value in height]
        return core.Stations(x, y, heights, gravity, self.wkt, sigma if "sigma" in self.fields else 1.0)

    def changed(self, feature: int, values: dict[str, Any]) -> Contents:
        rows = [row | values if row["id"] == feature else row for row in self.rows]
        return Contents(
            self.name, self.wkt, dict.fromkeys(values, "") | self.fields, [dict.fromkeys(values) | row for row in rows]
        )

    def packed(self) -> str:
        """Polygons as text, for the project's file."""
        rows = [row | {"outline": row["outline"].hex()} for row in self.rows]
        text = json.dumps([self.name, self.wkt, self.fields, rows], default=str)
        return base64.b64encode(zlib.compress(text.encode())).decode()

    @classmethod
    def unpacked(cls, text: str) -> Contents:
        try:
            name, wkt, fields, rows = json.loads(zlib.decompress(base64.b64decode(text)))
            return cls(name, wkt, fields, [row | {"outline": bytes.fromhex(row["outline"])} for row in rows])
        except (ValueError, TypeError, KeyError, zlib.error) as error:
            raise core.InputError(tr("The scenario is damaged in the project's file. Remove it.")) from error


class Snapshot:
    """Quick to take on the main thread, and safe to read after the layer has gone.

    After an ``earlier`` one, only the ``edited`` features are read again.
    """

    def __init__(
        self, layer: QgsVectorLayer, fields: dict[str, str], earlier: Snapshot | None, edited: set[int]
    ) -> None:
        self._source = QgsVectorLayerFeatureSource(layer)
        self._head = layer_label(layer), crs_text(layer.crs()), fields
        self._indices = {role: layer.fields().indexOf(name) for role, name in fields.items()}
        self._has_points = layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
        is_ours = fields.get("height", "").lower() == "h_station"
        self.metres = metres_in(vertical_feet(layer.crs())) if self._has_points and not is_ours else 1.0
        known, outdated = earlier._state if earlier else (None, set())
        self._state: tuple[dict[int, Row] | None, set[int]] = known, outdated | edited
        self._contents: Contents | None = None

    def read(self) -> Contents:
        if self._contents is None:
            known, outdated = self._state
            request = QgsFeatureRequest() if known is None else QgsFeatureRequest().setFilterFids(list(outdated))
            rows = {number: row for number, row in (known or {}).items() if number not in outdated}
            rows |= {feature.id(): self._row(feature) for feature in self._source.getFeatures(request)}
            # New features count down from -1. They go last, as they will once they are saved.
            ordered = [rows[number] for number in sorted(rows, key=lambda number: (number < 0, abs(number)))]
            self._state, self._contents, self._source = (rows, set()), Contents(*self._head, ordered), None
        return self._contents

    def _row(self, feature: QgsFeature) -> Row:
        attributes, geometry = feature.attributes(), feature.geometry()
        row = {role: plain(attributes[index]) for role, index in self._indices.items()} | {"id": feature.id()}
        row |= {role: as_text(row[role]) for role in _TEXTS if role in row}
        if not self._has_points:
            return row | {"outline": flat_outline(geometry)}
        if geometry.isEmpty() or geometry.constGet().nCoordinates() != 1:
            return row | {"x": math.nan, "y": math.nan}
        point = geometry.vertexAt(0)
        return row | {"x": point.x(), "y": point.y()}
