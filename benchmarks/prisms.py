"""Peers built on harmonica's prisms, which is the usual way with a general library."""

import time

import harmonica
import numpy as np
from pyproj import Geod, Proj

from .. import core
from ..core.reference import CAP_RADIUS, GRAVITATIONAL_CONSTANT, MGAL, RADIUS, STANDARD_DENSITY
from .data import Floats
from .measure import reference


def prism_corrections(
    dem: core.Grid, longitude: Floats, latitude: Floats, height: Floats, gravity: Floats
) -> tuple[Floats, float]:
    """The corrections (m) for mean gravity in m/s², and the seconds spent in harmonica alone.

    The prisms of each point stand on its tangent plane, lowered for the Earth's curvature.
    """
    cell_lon, cell_lat = (axis.ravel() for axis in dem.lonlat(*np.meshgrid(*map(np.arange, dem.shape[::-1]))))
    half_y = RADIUS * np.radians(abs(dem.transform.e)) / 2
    half_x = RADIUS * np.radians(dem.transform.a) * np.cos(np.radians(cell_lat)) / 2
    density = np.full(dem.values.size, STANDARD_DENSITY)
    terms, seconds = [], 0.0
    for lon, lat, up in zip(longitude, latitude, height, strict=True):
        x, y = Proj(proj="stere", lon_0=lon, lat_0=lat, R=RADIUS)(cell_lon, cell_lat)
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
    return (_shell_term(height) - np.array(terms)) / gravity, seconds


def _shell_term(height: Floats) -> Floats:
    """V(geoid) - V(top) + H dV/dr(top) of a spherical shell as thick as the ``height``, in m²/s²."""
    top, factor = RADIUS + height, 2 * np.pi * GRAVITATIONAL_CONSTANT * STANDARD_DENSITY
    at_top = 2 / 3 * factor * (top**3 - RADIUS**3) / top
    return factor * (top**2 - RADIUS**2) - at_top * (1 + height / top)


def _nested_squares(count: int) -> Floats:
    """The x, y and side (m) of cells: squares of ``count`` a side, each filling the middle of one twice as wide."""
    x, y = np.mgrid[:count, :count].reshape(2, -1) - (count - 1) / 2
    outer = np.maximum(np.abs(x), np.abs(y)) > count / 4
    # The innermost cells are 0.6 m wide at most, since flat tops on a slope err by their width.
    sides = 2 * CAP_RADIUS / count / 2.0 ** np.arange(np.ceil(np.log2(2 * CAP_RADIUS / count / 0.6)) + 1)
    cells = np.array([x, y, np.ones_like(x)])
    return np.hstack([cells[:, outer] * side for side in sides[:-1]] + [cells * sides[-1]])


def nested_prism_correction(
    dems: list[core.Grid], longitude: float, latitude: float, count: int
) -> tuple[float, float]:
    """The terrain correction of gravity (mGal), and the seconds spent in harmonica alone.

    Prisms have their cell's mean height, and sink with the Earth's curvature. Those on the rim count with their share
    within it.
    """
    x, y, side = _nested_squares(count)
    offsets = (np.mgrid[:3, :3].reshape(2, -1, 1) - 1) / 3
    east, north = x + side * offsets[0], y + side * offsets[1]
    start, distance = (np.full(east.shape, longitude), np.full(east.shape, latitude)), np.hypot(east, north)
    places = Geod(a=RADIUS, f=0).fwd(*start, np.degrees(np.arctan2(east, north)), distance)[:2]
    surface = reference("polar").surface
    own = surface(dems, np.array([longitude]), np.array([latitude]))[0]
    rise, share = surface(dems, *places).mean(axis=0) - own, (distance < CAP_RADIUS).mean(axis=0)
    x, y, half = np.array([x, y, side / 2]) * (1 + own / RADIUS)
    base = -(x * x + y * y) / (2 * RADIUS)
    prisms = np.column_stack([x - half, x + half, y - half, y + half, base + np.fmin(rise, 0), base + np.fmax(rise, 0)])
    prisms, density = prisms[share > 0], (STANDARD_DENSITY * np.sign(rise) * share)[share > 0]
    begin = time.process_time()
    pull = harmonica.prism_gravity(([0.0], [0.0], [0.0]), prisms, density, "g_z", parallel=False, disable_checks=True)
    return -float(pull[0]), time.process_time() - begin
