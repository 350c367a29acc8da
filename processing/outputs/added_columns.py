"""Writing an input layer again, with new columns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsField, QgsFields, QgsGeometry, QgsWkbTypes

from ..inputs.features import Features
from ..text import tr
from .contents import FIELD_UNITS
from .presentation import Look
from .tables import Table, write_table
from .vector_files import new_field

_LONGEST_FIELD_NAME = 10


def write_with_columns(
    layer: Features,
    parameter: str,
    columns: Mapping[str, Any],
    look: Look | None,
    percent: float,
    lines: tuple[Sequence[QgsGeometry], QgsCoordinateReferenceSystem] | None = None,
    own_units: Mapping[str, str] | None = None,
) -> str:
    """Columns are arrays of numbers or lists of text; NaN and "" become NULL. ``lines`` replace the geometries.

    ``own_units`` are for columns whose names have another unit elsewhere.
    """
    if (layer.run.remarks or layer.remarks) and "status" in columns:
        columns = {**columns, "status": _with_remarks(columns["status"], layer)}
    fields = _kept_fields(layer, list(columns))
    kept = zip(layer.source.fields().names(), fields.names(), strict=True)
    units = {name: layer.units[original] for original, name in kept if original in layer.units}
    units |= {name: FIELD_UNITS[name] for name, column in columns.items() if not isinstance(column, list)}
    units |= own_units or {}
    for name, column in columns.items():
        fields.append(new_field(name, str if isinstance(column, list) else float))

    def features() -> Iterator[QgsFeature]:
        rows = zip(*map(_with_nulls, columns.values()), strict=True)
        for index, (original, row) in enumerate(zip(layer.features, rows, strict=True)):
            feature = QgsFeature(original)
            feature.setAttributes([*original.attributes(), *row])
            if lines:
                feature.setGeometry(lines[0][index])
            yield feature

    kind, crs = (QgsWkbTypes.Type.LineString, lines[1]) if lines else (layer.source.wkbType(), layer.source.sourceCrs())
    table = Table(fields, kind, crs, features(), len(layer.features), units)
    return write_table(layer.run, parameter, table, look, percent)


def _with_nulls(column: Any) -> list[Any]:
    if isinstance(column, list):
        return [value if value == value != "" else None for value in column]
    return list(np.where(np.isnan(column), np.array(None), column).tolist())


def _with_remarks(statuses: list[str], layer: Features) -> list[str]:
    """Those that the core could not make: on the whole run, and on the layer's rows."""

    def extended(row: int, status: str) -> str:
        own = [] if status == "ok" else status.split("; ")
        return "; ".join(dict.fromkeys([*own, *map(str, [*layer.remarks.get(row, ()), *layer.run.remarks])])) or "ok"

    return [extended(row, status) for row, status in enumerate(statuses)]


def _kept_fields(layer: Features, new_names: list[str]) -> QgsFields:
    """The input's fields, renamed where they clash with a new one or, but for case, with each other."""
    fields, taken = QgsFields(), set(new_names)
    if key := layer.find_field(["fid"]):
        # A GeoPackage takes this field for its key, which must hold distinct whole numbers.
        keys = layer.values(key)
        if len({value for value in keys if isinstance(value, int)}) < len(keys):
            taken.add("fid")
    original_names = {name.lower() for name in layer.source.fields().names()}
    for original in layer.source.fields():
        field, number = QgsField(original), 0
        while field.name().lower() in (taken | original_names if number else taken):
            number += 1
            field.setName(f"{original.name()[: _LONGEST_FIELD_NAME - len(str(number)) - 1]}_{number}")
        if number:
            note = tr("The input's field '{}' is named '{}' in the output, since its name is taken.")
            layer.run.warn([note.format(original.name(), field.name())])
        taken.add(field.name().lower())
        fields.append(field)
    return fields
