"""Geopotential numbers, and the heights that are such a number over a mean gravity."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..reference import GRS80
from ..runtime import Floats
from .santos_terms import helmert_mean_gravity

DYNAMIC_GRAVITY = float(GRS80.normal_gravity(np.array(45.0), np.array(0.0)))
"""Normal gravity (m/s²) on the ellipsoid at 45°."""

GravityAtHeight = Callable[[Floats], Floats]
"""From the points' heights (m) to gravity there (m/s²). Only observed gravity does not depend on them."""


def geopotential_number(height: Floats, system: str, latitude: Floats, gravity: GravityAtHeight) -> Floats:
    """The geopotential number C (m²/s²) of a ``height`` H (m). Santos eq. 1; Kingdon eq. 1.3; Foroughi eq. 1.6.

        C = H · ḡ

    The mean gravity ḡ is Helmert's in the ``system`` "helmert", mean normal gravity at the ``latitude`` (degrees) in
    "normal", and normal gravity at 45° in "dynamic". In "geopotential", the height is C already.
    """
    if system == "helmert":
        return height * helmert_mean_gravity(gravity(height), height)
    if system == "normal":
        return height * GRS80.mean_normal_gravity(latitude, height)
    return height * (DYNAMIC_GRAVITY if system == "dynamic" else 1.0)


def height_from(number: Floats, system: str, latitude: Floats, gravity: GravityAtHeight) -> Floats:
    """The inverse of ``geopotential_number``, by iteration, since the mean gravity depends on the height."""
    slope = 1.0 if system == "geopotential" else DYNAMIC_GRAVITY
    height = number / slope
    for _ in range(6):
        height = height + (number - geopotential_number(height, system, latitude, gravity)) / slope
    return height


def change_system(height: Floats, start: str, end: str, latitude: Floats, gravity: GravityAtHeight) -> Floats:
    """From the system ``start`` to the system ``end``, through the geopotential number."""
    return height_from(geopotential_number(height, start, latitude, gravity), end, latitude, gravity)


def rough_height(values: Floats, system: str) -> Floats:
    """The values as heights in metres, whatever their ``system``: a geopotential number becomes a dynamic height."""
    return values / DYNAMIC_GRAVITY if system == "geopotential" else values
