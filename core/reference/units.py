"""The names of the feet, and their lengths. It needs neither numba nor rasterio."""

from .constants import FOOT, SURVEY_FOOT

METRE, INTERNATIONAL_FEET, SURVEY_FEET = "m", "ft", "US survey foot"
"""As we spell them in a grid's ``unit``."""

_FEET = {
    **dict.fromkeys((INTERNATIONAL_FEET, "foot", "feet", "international foot"), FOOT),
    **dict.fromkeys((SURVEY_FEET.lower(), "us-ft", "ftus", "foot_us"), SURVEY_FOOT),
}


def metres_in(unit: str) -> float:
    """The length (m) of a foot, by any name that files give it; 1 for every other unit."""
    return _FEET.get(unit.strip().lower(), 1.0)


def is_feet(unit: str) -> bool:
    return metres_in(unit) != 1


def feet_of_length(metres: float) -> str:
    """The name of the nearest kind of feet to a unit of this length (m); empty if it is no foot."""
    if not 0.304 < metres < 0.305:
        return ""
    return SURVEY_FEET if metres > (FOOT + SURVEY_FOOT) / 2 else INTERNATIONAL_FEET
