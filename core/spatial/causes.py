"""The simple mistakes that can explain a misfit, each with its remedy. They are only ever tried, never applied."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..reference import FOOT
from ..runtime import Flags, Floats, Message


@dataclass(frozen=True)
class Cause:
    """A mistake, with ``advice`` for the log and a ``remark`` for a row's status. The other fields would undo it."""

    advice: Message
    remark: Message
    factor: float = 1.0
    signs: tuple[int, int] = (1, 1)
    swaps: bool = False

    @property
    def moves(self) -> bool:
        """Whether it is a mistake in the position."""
        return self.swaps or self.signs != (1, 1)

    def position(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """The coordinates as they would be without the mistake."""
        return (y, x) if self.swaps else (self.signs[0] * x, self.signs[1] * y)

    def place(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats, Flags]:
        """Longitude and latitude without the mistake, and whether they are then on the Earth."""
        longitude, latitude = self.position(longitude, latitude)
        return longitude, np.clip(latitude, -90, 90), np.abs(latitude) <= 90


def _unit(factor: float, unit: Message) -> Cause:
    advice = Message(unit.kind, "The values would fit if they were in {unit}: convert them to metres.", unit=unit)
    return Cause(advice, Message(unit.kind, "perhaps in {unit}", unit=unit), factor)


FEET = Cause(
    Message("feet", "The values would fit if they were in feet: give that as their unit, or convert them."),
    Message("feet", "perhaps in feet"),
    FOOT,
)
SIGN = Cause(
    Message("sign", "The values would fit with the opposite sign: multiply them by -1."),
    Message("sign", "perhaps of the wrong sign"),
    -1.0,
)
UNITS = (
    FEET,
    _unit(0.1, Message("decimetres", "decimetres")),
    _unit(0.01, Message("centimetres", "centimetres")),
    _unit(0.001, Message("millimetres", "millimetres")),
    _unit(1000, Message("kilometres", "kilometres")),
)
GEOPOTENTIAL_UNITS = Cause(
    Message("tenth", "The values would fit if they were ten times as large. Geopotential numbers must be in m2/s2."),
    Message("tenth", "perhaps ten times too small"),
    10.0,
)
SWAPPED = Cause(
    Message("swapped_axes", "The positions would fit with x and y swapped: exchange the two coordinates."),
    Message("swapped_axes", "perhaps x and y are swapped"),
    swaps=True,
)
POSITIONS = (
    SWAPPED,
    Cause(
        Message(
            "east_or_west", "The positions would fit with east and west exchanged: western longitudes are negative."
        ),
        Message("east_or_west", "perhaps the longitude has the wrong sign"),
        signs=(-1, 1),
    ),
    Cause(
        Message(
            "north_or_south",
            "The positions would fit with north and south exchanged: southern latitudes are negative.",
        ),
        Message("north_or_south", "perhaps the latitude has the wrong sign"),
        signs=(1, -1),
    ),
    Cause(
        Message("both_hemispheres", "The positions would fit with both signs turned: west and south are negative."),
        Message("both_hemispheres", "perhaps both coordinates have the wrong sign"),
        signs=(-1, -1),
    ),
)
UNKNOWN = Cause(
    Message("code_for_unknown", "Such a height is often a code for 'unknown': leave the field empty instead."),
    Message("code_for_unknown", "perhaps a code for an unknown height"),
)
_CODES = (9999, 9999.9, 9999.99, -999, -999.9, -999.99, -888, -99, -99.9, -99.99, -1, 0)


def is_code(height: Floats) -> Flags:
    """Whether heights are among the values that stand for "unknown"."""
    return np.isin(height.round(3), _CODES)
