"""The field of a topography on the ellipsoid, from the prism formulas of choclo, which are harmonica's.

A quadtree splits the ground until each square is small beside its distance. A square becomes two prisms that have its
mass, centroid, mean height and variance of height. Seen from the side, a prism is four vertical lines at its Gauss
nodes, to 1 part in 100 000. Nothing is shared with the integrator under test.
"""

from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
from choclo.constants import GRAVITATIONAL_CONST
from choclo.prism import gravity_e, gravity_n, gravity_pot, gravity_u

AXIS, ECCENTRICITY2, RADIUS = 6_378_137.0, 0.00669438002290, 6_371_000.0
OPENING = 1 / 6


@numba.njit(nogil=True)
def place(longitude, latitude, height):
    """Geocentric x, y and z, of degrees and metres above GRS80."""
    lon, lat = np.radians(longitude), np.radians(latitude)
    normal = AXIS / np.sqrt(1 - ECCENTRICITY2 * np.sin(lat) ** 2)
    across = (normal + height) * np.cos(lat)
    return across * np.cos(lon), across * np.sin(lon), (normal * (1 - ECCENTRICITY2) + height) * np.sin(lat)


@numba.njit(nogil=True)
def local_axes(longitude, latitude):
    sin_lon, cos_lon = np.sin(np.radians(longitude)), np.cos(np.radians(longitude))
    sin, cos = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
    return (-sin_lon, cos_lon, 0.0 * sin), (-sin * cos_lon, -sin * sin_lon, cos), (cos * cos_lon, cos * sin_lon, sin)


@numba.njit(nogil=True)
def degree_lengths(latitude):
    squeeze = 1 - ECCENTRICITY2 * np.sin(np.radians(latitude)) ** 2
    normal = np.radians(AXIS) / np.sqrt(squeeze)
    return normal * np.cos(np.radians(latitude)), normal * (1 - ECCENTRICITY2) / squeeze


@numba.njit(nogil=True)
def surface(heights, x, y):
    """Bilinear between the centres; x and y count cells from the north-west corner."""
    x, y = min(max(x - 0.5, 0), heights.shape[1] - 1.000001), min(max(y - 0.5, 0), heights.shape[0] - 1.000001)
    column, row = int(x), int(y)
    u, v = x - column, y - row
    upper = heights[row, column] * (1 - u) + heights[row, column + 1] * u
    return upper * (1 - v) + (heights[row + 1, column] * (1 - u) + heights[row + 1, column + 1] * u) * v


@numba.njit(nogil=True)
def moments(heights, densities, x, y, size):
    """The means of ρ, ρH, ρH², ρHx and ρHy over a square within one cell."""
    found, parts = np.zeros(5), 2 if size == 1 else 1
    for i in range(2 * parts):
        for j in range(2 * parts):
            east = x + size / parts * (i // 2 + 0.5 + (i % 2 - 0.5) / 3**0.5)
            south = y + size / parts * (j // 2 + 0.5 + (j % 2 - 0.5) / 3**0.5)
            height, density = surface(heights, east, south), densities[int(y), int(x)] / (2 * parts) ** 2
            mass = density * height
            found[0], found[1], found[2] = found[0] + density, found[1] + mass, found[2] + mass * height
            found[3], found[4] = found[3] + mass * east, found[4] + mass * south
    return found


@numba.njit(nogil=True)
def cell_moments(heights, densities):
    table = np.empty((*heights.shape, 5))
    for row in range(heights.shape[0]):
        for column in range(heights.shape[1]):
            table[row, column] = moments(heights, densities, column, row, 1.0)
    return table


@numba.njit(nogil=True, error_model="numpy")
def lines(e, n, u, a, b, ends, density):
    """The potential and its gradient, of two prisms from 0 to ``ends`` whose half sides are ``a`` and ``b``."""
    potential = east = north = up = 0.0
    for x in (e - a / 3**0.5, e + a / 3**0.5):
        for y in (n - b / 3**0.5, n + b / 3**0.5):
            across, ratio = x * x + y * y, 1.0
            foot = np.sqrt(across + u * u)
            for end in ends:
                head = np.sqrt(across + (end - u) ** 2)
                ratio *= (foot + head + end) / (foot + head - end)
                pull = ((end - u) / head + u / foot) / across
                east, north, up = east - x * pull, north - y * pull, up + 1 / foot - 1 / head
            potential += np.log(ratio)
    scale = GRAVITATIONAL_CONST * density * a * b
    return scale * potential, scale * east, scale * north, scale * up


@numba.njit(nogil=True)
def field(heights, densities, pyramid, starts, west, north, cell, base, points, result):
    side, stack = len(heights), np.empty((400, 3))
    for point in range(len(points)):
        longitude, latitude, height = points[point]
        own, own_up = place(longitude, latitude, base + height), local_axes(longitude, latitude)[2]
        width, depth = degree_lengths(latitude)
        stack[0], count = (0.0, 0.0, float(side)), 1
        while count:
            count -= 1
            x, y, size = stack[count]
            if size >= 1:
                found = pyramid[starts[round(np.log2(size))] + int(y / size) * int(side / size) + int(x / size)]
            else:
                found = moments(heights, densities, x, y, size)
            if found[1] <= 0:
                continue
            top, lon, lat = found[1] / found[0], west + found[3] / found[1] * cell, north - found[4] / found[1] * cell
            apart = np.hypot(
                (west + (x + size / 2) * cell - longitude) * width, (north - (y + size / 2) * cell - latitude) * depth
            )
            spread = np.sqrt(max(found[2] / found[0] - top**2, 0))
            if size * cell * depth > max(OPENING * np.hypot(apart, max(abs(height - top) - 3 * spread, 0)), 1.0):
                for corner in range(4):
                    stack[count], count = (x + corner % 2 * size / 2, y + corner // 2 * size / 2, size / 2), count + 1
                continue
            a, b = degree_lengths(lat)
            a, b = a * size * cell / 2, b * size * cell / 2
            centre, axes = place(lon, lat, base - (a * a + b * b) / (6 * RADIUS)), local_axes(lon, lat)
            e = n = u = along_e = along_n = along_u = 0.0
            for axis in range(3):
                offset = own[axis] - centre[axis]
                e, n, u = e + offset * axes[0][axis], n + offset * axes[1][axis], u + offset * axes[2][axis]
                along_e, along_n = along_e + own_up[axis] * axes[0][axis], along_n + own_up[axis] * axes[1][axis]
                along_u += own_up[axis] * axes[2][axis]
            # A column on the Earth widens upwards.
            wider = 1 + top / (2 * RADIUS)
            ends = (top - spread, top + spread)
            if apart > 5 * size * cell * depth:
                potential, to_e, to_n, to_u = lines(e, n, u, a * wider, b * wider, ends, found[0] / 2)
                result[point, 0] += potential
                result[point, 1] += along_e * to_e + along_n * to_n + along_u * to_u
                continue
            for end in ends:
                prism = (e, n, u, -a * wider, a * wider, -b * wider, b * wider, 0.0, end, found[0] / 2)
                result[point, 0] += gravity_pot(*prism)
                result[point, 1] += along_u * gravity_u(*prism)
                if apart > 300:
                    result[point, 1] += along_e * gravity_e(*prism) + along_n * gravity_n(*prism)


@numba.njit(nogil=True, error_model="numpy")
def point_field(places, sources, masses):
    """The potential of point masses, and the three components of its gradient, from geocentric coordinates."""
    found = np.zeros((4, places.shape[1]))
    for at in range(places.shape[1]):
        for source in range(len(masses)):
            x, y = sources[0, source] - places[0, at], sources[1, source] - places[1, at]
            z = sources[2, source] - places[2, at]
            inverse = 1 / np.sqrt(x * x + y * y + z * z)
            potential = GRAVITATIONAL_CONST * masses[source] * inverse
            found[0, at] += potential
            for axis, offset in enumerate((x, y, z)):
                found[1 + axis, at] += potential * inverse**2 * offset
    return found


class Topography:
    """Square grids whose side is a power of two, standing on a surface ``base`` metres above the ellipsoid."""

    def __init__(self, heights, densities, west, north, cell, base):
        self.heights, self.frame, self.base = heights, (west, north, cell), base
        self.levels = [cell_moments(heights, densities)]
        while len(last := self.levels[-1]) > 1:
            self.levels.append(last.reshape(len(last) // 2, 2, len(last) // 2, 2, 5).mean(axis=(1, 3)))
        starts = np.cumsum([0] + [len(level) ** 2 for level in self.levels])
        self._tree = heights, densities, np.vstack([level.reshape(-1, 5) for level in self.levels]), starts

    def surface(self, longitude, latitude):
        west, north, cell = self.frame
        return np.array(
            [
                surface(self.heights, (x - west) / cell, (north - y) / cell)
                for x, y in zip(longitude, latitude, strict=True)
            ]
        )

    def field(self, longitude, latitude, height):
        """The potential and its upward derivative, at heights above the base."""
        points, result = np.column_stack([longitude, latitude, height]), np.zeros((len(height), 2))

        def some(first):
            field(*self._tree, *self.frame, self.base, points[first : first + 200], result[first : first + 200])

        with ThreadPoolExecutor() as pool:
            list(pool.map(some, range(0, len(points), 200)))
        return result.T

    def point_masses(self, level):
        """Rows of masses at one latitude and height each: the columns, shared among four fixed heights."""
        west, north, cell = self.frame
        table, size = self.levels[level], 2**level * cell
        longitude, latitude = west + size * (np.arange(len(table)) + 0.5), north - size * (np.arange(len(table)) + 0.5)
        top = table[..., 1] / table[..., 0]
        spread = np.sqrt(np.maximum(table[..., 2] / table[..., 0] - top**2, 0))
        area = np.prod(degree_lengths.py_func(latitude), axis=0)[:, None] * size**2
        nodes = np.linspace(0, self.heights.max(), 4)
        for node in nodes:
            mass = 0
            for end in (top - spread, top + spread):
                for height in (end * (0.5 + side / 12**0.5) for side in (-1, 1)):
                    weight = np.prod([(height - other) / (node - other) for other in nodes if other != node], axis=0)
                    mass = mass + table[..., 0] * end / 4 * area * (1 + height / RADIUS) ** 2 * weight
            yield longitude, latitude, self.base + node, mass
