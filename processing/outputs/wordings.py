"""The table of a map's wordings, which can be edited and given back as a rock table."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from qgis.core import QgsFields

from .tables import Table, plain_table
from .vector_files import new_field

if TYPE_CHECKING:
    from ...core.topography import Wording

_KINDS = {
    "wording": str,
    "area_km2": float,
    "read_as": str,
    "density": float,
    "sigma": float,
    "confidence": str,
    "remarks": str,
    "source": str,
}


def wording_table(wordings: Sequence[Wording]) -> Table:
    """Its texts stay English in every locale, as a status does, since it is read again."""
    fields = QgsFields()
    for name, kind in _KINDS.items():
        field = new_field(name, kind)
        if kind is str:  # A description that was cut short would no longer find its polygons.
            field.setLength(0)
        fields.append(field)
    units = {"area_km2": "km2", "density": "kg/m3", "sigma": "kg/m3"}
    return replace(plain_table(fields, [_row(wording) for wording in wordings]), units=units)


def _row(wording: Wording) -> list[Any]:
    reading, rock = wording.reading, wording.reading.rock
    numbers = (float(rock.density), round(rock.sigma, 1)) if rock else (math.nan, math.nan)
    remarks = "; ".join(map(str, reading.remarks)) or None
    name, source = (rock.name, rock.source) if rock else (None, None)
    return [wording.text, wording.area / 1e6, name, *numbers, reading.confidence, remarks, source]
