"""The terrain term from harmonica's prisms, one for each cell of the DEM: the usual way with a general library."""

import time

import harmonica
import numpy as np

from ..core import Grid
from ..core.heights import bouguer_shell
from ..core.numerics import Frame
from ..core.reference import MGAL, RADIUS, STANDARD_DENSITY
from ..core.runtime import Floats


def terrain_corrections(
    dem: Grid, longitude: Floats, latitude: Floats, height: Floats, gravity: Floats
) -> tuple[Floats, float]:
    """The corrections (m) for mean gravity in m/s², and the seconds spent in harmonica alone.

    The prisms of each point stand on its tangent plane, lowered for the Earth's curvature.
    """
    cell_lon, cell_lat = (axis.ravel() for axis in dem.lonlat(*np.meshgrid(*map(np.arange, dem.shape[::-1]))))
    half_y = RADIUS * np.radians(abs(dem.transform.e)) / 2
    half_x = RADIUS * np.radians(dem.transform.a) * np.cos(np.radians(cell_lat)) / 2
    density = np.full(dem.values.size, STANDARD_DENSITY)
    shell, terms, seconds = bouguer_shell(height), [], 0.0
    for lon, lat, up in zip(longitude, latitude, height, strict=True):
        x, y = Frame(lon, lat).project(cell_lon, cell_lat)
        bottom = -(x * x + y * y) / (2 * RADIUS)
        prisms = np.column_stack([x - half_x, x + half_x, y - half_y, y + half_y, bottom, bottom + dem.values.ravel()])
        start = time.perf_counter()
        # harmonica's threads share out the points, so the two ends of the plumbline keep two cores busy.
        ends = ([0.0, 0.0], [0.0, 0.0], [0.0, up])
        potential, downward = (
            harmonica.prism_gravity(ends, prisms, density, field=field, disable_checks=True)
            for field in ("potential", "g_z")
        )
        seconds += time.perf_counter() - start
        terms.append(potential[0] - potential[1] - up * downward[1] * MGAL)
    return -(
        np.array(terms) - (shell.potential[0] - shell.potential[1] + height * shell.gradient[1])
    ) / gravity, seconds
