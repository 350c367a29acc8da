"""The discs and the flat ground of Kingdon's simulations."""

import numpy as np
from affine import Affine
from shapely.geometry import Polygon

from ..core import Grid
from ..core.numerics import Frame
from ..core.reference import RADIUS

MIDDLE = Frame(7.0, 45.0)
FLAT = Grid(np.full((720, 960), 2000.0), Affine(1 / 120, 0, 3, 0, -1 / 120, 48), "EPSG:4326", "flat ground")


def disc(diameter: float, east: float = 0.0, north: float = 0.0) -> Polygon:
    """A circle of 360 vertices, some metres from the middle."""
    centre = Frame(*map(float, MIDDLE.lonlat(np.array(east), np.array(north))))
    angle, radius = np.radians(np.arange(360)), 2 * RADIUS * np.tan(diameter / (4 * RADIUS))
    return Polygon(np.column_stack(centre.lonlat(radius * np.cos(angle), radius * np.sin(angle))))
