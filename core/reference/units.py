"""Units of length, by the names that files give them."""

from __future__ import annotations

import re
from functools import cache

from ..runtime import Message
from .constants import FOOT, SURVEY_FOOT

# As we spell them in a grid's ``unit``.
METRE = "m"
INTERNATIONAL_FEET = "ft"
SURVEY_FEET = "US survey foot"

_OWN_LENGTHS = {"": None, METRE: 1.0, INTERNATIONAL_FEET: FOOT, SURVEY_FEET: SURVEY_FOOT}
"""The dialogs ask for these on Qt's threads, where pyproj must not be called."""
_OTHER_NAMES = {"international foot": "foot", "ftus": "us-ft", "foot_us": "us-ft"}


def unit_length(name: str) -> float | None:
    """The length (m) of a unit that PROJ knows, or None. Plurals and American spellings are understood."""
    if name in _OWN_LENGTHS:
        return _OWN_LENGTHS[name]
    name = re.sub(r"met(er|re)s?$", "metre", name.strip().lower().replace("feet", "foot"))
    return _proj_lengths().get(_OTHER_NAMES.get(name, name))


@cache
def _proj_lengths() -> dict[str, float]:
    from pyproj.database import get_units_map

    units = get_units_map("EPSG", "linear").values()
    return {name.lower(): unit.conv_factor for unit in units for name in (unit.name, unit.proj_short_name) if name}


def metres_in(unit: str) -> float:
    """The factor from a raster's or a layer's heights to metres: the length of a foot, or 1 for every other unit."""
    length = unit_length(unit) or 1.0
    return length if feet_of_length(length) else 1.0


def is_feet(unit: str) -> bool:
    return metres_in(unit) != 1


def feet_of_length(metres: float) -> str:
    """The name of the nearest kind of feet to a unit of this length (m); empty if it is no foot."""
    if not 0.304 < metres < 0.305:
        return ""
    return SURVEY_FEET if metres > (FOOT + SURVEY_FOOT) / 2 else INTERNATIONAL_FEET


def converted_to_metres(name: str, unit: str) -> Message:
    return Message(
        "converted_to_metres",
        "'{name}' has the unit '{unit}', and was converted to metres.",
        name=name,
        unit=unit,
    )
