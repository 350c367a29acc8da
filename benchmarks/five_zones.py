"""Kingdon's five-zone scheme (dissertation, table 3.2), compiled and threaded, as the peer for the integrator.

It is given every fair advantage: arrays in memory, one closed-form radial integral a cell, trigonometry hoisted out
of the inner loop, fast-math, and the same cores. It computes the terrain term alone.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numba import njit

from .. import core
from ..core.reference import GRAVITATIONAL_CONSTANT, RADIUS, STANDARD_DENSITY
from .data import Floats

CELL_SECONDS = np.array([0.12, 3, 30, 300, 1800])
RADIUS_SECONDS = np.array([6, 25 * 60, 3600, 3 * 3600])
_SECOND = np.pi / 180 / 3600

compiled = njit(nogil=True, fastmath=True, error_model="numpy")


@compiled
def _column(r: float, top: float, versine: float) -> float:
    """V(geoid) - V(r) + H dV/dr(r) of a column from r to ``top``, per unit solid angle."""
    cos, sin2 = 1 - versine, versine * (2 - versine)
    legendre, height = 3 * cos * cos - 1, r - RADIUS
    result, ratio_geoid, ratio_point = 0.0, 1.0, 1.0
    for end, sign in ((top, 1.0), (r, -1.0)):
        to_geoid = np.sqrt((end - RADIUS) ** 2 + 2 * end * RADIUS * versine)
        to_point = np.sqrt((end - r) ** 2 + 2 * end * r * versine)
        along = end - r * cos
        argument = along + to_point if along > 0 else r * r * sin2 / (to_point - along)
        ratio_point = argument if sign > 0 else ratio_point / argument
        argument = end - RADIUS * cos + to_geoid
        ratio_geoid = argument if sign > 0 else ratio_geoid / argument
        potentials = ((end + 3 * RADIUS * cos) * to_geoid - (end + 3 * r * cos) * to_point) / 2
        gradient = ((end * end + 3 * r * r) * cos + (1 - 6 * cos * cos) * r * end) / to_point
        result += sign * (potentials + height * gradient)
    return result + legendre * (RADIUS**2 / 2 * np.log(ratio_geoid) + r * (height - r / 2) * np.log(ratio_point))


@compiled
def _zone(heights: Floats, west: float, north: float, cell: float, box: Floats, hole: Floats, point: Floats) -> float:
    """The midpoint rule over the cells in ``box`` and outside ``hole``. Angles in seconds; 0 m off the grid."""
    lon, lat, r = point[0], point[1], RADIUS + point[2]
    columns, rows = round((box[2] - box[0]) / cell), round((box[3] - box[1]) / cell)
    x = box[0] + (np.arange(columns) + 0.5) * cell
    across = 2 * np.sin((x - lon) * _SECOND / 2) ** 2
    first_column = int(np.floor((x[0] - west) / cell))
    total = 0.0
    for row in range(rows):
        y = box[3] - (row + 0.5) * cell
        cos_y, along = np.cos(y * _SECOND), 2 * np.sin((y - lat) * _SECOND / 2) ** 2
        cosines, in_hole = cos_y * np.cos(lat * _SECOND), hole[1] < y < hole[3]
        source_row = int(np.floor((north - y) / cell))
        line = 0.0
        for column in range(columns):
            if in_hole and hole[0] < x[column] < hole[2]:
                continue
            at = first_column + column
            inside = 0 <= source_row < heights.shape[0] and 0 <= at < heights.shape[1]
            versine = max(along + cosines * across[column], 1e-20)
            line += _column(r, RADIUS + (heights[source_row, at] if inside else 0.0), versine)
        total += line * cos_y
    return total * (cell * _SECOND) ** 2


@compiled
def _bilinear(dem: Floats, west: float, north: float, box: Floats, cell: float) -> Floats:
    fine = np.empty((round((box[3] - box[1]) / cell), round((box[2] - box[0]) / cell)), np.float32)
    for row in range(fine.shape[0]):
        y = min(max((north - box[3] + (row + 0.5) * cell) / 3 - 0.5, 0), dem.shape[0] - 1.001)
        for column in range(fine.shape[1]):
            x = min(max((box[0] + (column + 0.5) * cell - west) / 3 - 0.5, 0), dem.shape[1] - 1.001)
            i, j = int(y), int(x)
            upper = dem[i, j] + (x - j) * (dem[i, j + 1] - dem[i, j])
            fine[row, column] = upper + (y - i) * (
                dem[i + 1, j] + (x - j) * (dem[i + 1, j + 1] - dem[i + 1, j]) - upper
            )
    return fine


class FiveZones:
    """For a north-up 3" DEM in degrees, with sea level around it."""

    def __init__(self, dem: core.Grid) -> None:
        self.west, self.north = dem.transform.c * 3600, dem.transform.f * 3600
        self.grids = [np.fmax(dem.values, 0).astype(np.float32)]
        for factor in (10, 10, 6):
            finer = self.grids[-1]
            padded = np.pad(finer, [(0, -count % factor) for count in finer.shape])
            self.grids.append(padded.reshape(-1, factor, padded.shape[1] // factor, factor).mean(axis=(1, 3)))

    def _one(self, point: Floats) -> float:
        origin = np.array([self.west, self.north])
        boxes = []
        for radius, outer_cell in zip(RADIUS_SECONDS, CELL_SECONDS[1:], strict=True):
            low, high = (point[:2] - radius - origin) / outer_cell, (point[:2] + radius - origin) / outer_cell
            boxes.append(np.concatenate([np.floor(low), np.ceil(high)]) * outer_cell + np.tile(origin, 2))
        top = self.north + (324_000 - self.north) // 1800 * 1800
        boxes.append(np.array([self.west - 648_000, top - 646_200, self.west + 648_000, top]))
        fine = _bilinear(self.grids[0], self.west, self.north, boxes[0], CELL_SECONDS[0])
        total = _zone(fine, boxes[0][0], boxes[0][3], CELL_SECONDS[0], boxes[0], np.zeros(4), point)
        for grid, cell, box, hole in zip(self.grids, CELL_SECONDS[1:], boxes[1:], boxes, strict=False):
            total += _zone(grid, self.west, self.north, cell, box, hole, point)
        return GRAVITATIONAL_CONSTANT * STANDARD_DENSITY * total

    def terrain_correction(
        self, longitude: Floats, latitude: Floats, height: Floats, gravity: Floats, threads: int
    ) -> Floats:
        """In metres, for mean gravity in m/s²."""
        with ThreadPoolExecutor(threads) as pool:
            return (
                -np.array(list(pool.map(self._one, np.stack([longitude * 3600, latitude * 3600, height], 1)))) / gravity
            )
