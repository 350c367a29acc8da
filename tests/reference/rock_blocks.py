"""Gravity stations on blocks of known density, from the prism formulas of ``prisms``."""

from dataclasses import dataclass, replace

import numba
import numpy as np
from affine import Affine
from choclo.prism import gravity_u
from shapely.geometry import box

from orthogeoid import core

from .prisms import Topography

METRES_A_DEGREE = 111_195.0


@dataclass
class Blocks:
    """``heights`` are a square grid whose side is a power of two, and ``densities`` a small table laid over it."""

    heights: core.Grid
    densities: np.ndarray
    count: int = 3000
    seed: int = 0

    def __post_init__(self):
        self.random, side = np.random.default_rng(self.seed), self.heights.shape[0]
        rows, columns = (np.arange(side) * count // side for count in self.densities.shape)
        cell, _, west, _, _, north = self.heights.transform[:6]
        model = Topography(
            self.heights.values.astype(float), 1.0 * self.densities[rows][:, columns], west, north, cell, 0.0
        )
        self.longitude, self.latitude = self.heights.lonlat(
            *self.random.uniform(0.02 * side, 0.98 * side, (2, self.count))
        )
        self.height = model.surface(self.longitude, self.latitude)
        self.attraction = -1e5 * model.field(self.longitude, self.latitude, self.height + 0.01)[1]
        self.east = (
            (self.longitude - self.longitude.mean()) * METRES_A_DEGREE * np.cos(np.radians(self.latitude.mean()))
        )
        self.north = (self.latitude - self.latitude.mean()) * METRES_A_DEGREE

    def deep_field(self, rise=1.0):
        """Of six point masses 20 to 40 km deep, each of up to 40 mGal. With no ``rise`` it ignores the heights."""
        random, field = np.random.default_rng(self.seed + 1), np.zeros(self.count)
        for east, north, peak, depth in random.uniform([-0.5, -0.5, -40, 20e3], [0.5, 0.5, 40, 40e3], (6, 4)):
            below = depth + rise * self.height
            apart = np.hypot(self.east - east * np.ptp(self.east), self.north - north * np.ptp(self.north))
            field += peak * depth**2 * below / np.hypot(apart, below) ** 3
        return field

    def valley_fill(self, below, thickness=400.0, contrast=-550.0, step=4):
        """The attraction (mGal) of light sediment under all ground that is lower than ``below`` (m)."""
        rows, columns = np.nonzero(self.heights.values[::step, ::step] < below)
        top = self.heights.values[step * rows, step * columns].astype(float) - 5
        longitude, latitude = self.heights.lonlat(step * columns, step * rows)
        east = (longitude - self.longitude.mean()) * METRES_A_DEGREE * np.cos(np.radians(self.latitude.mean()))
        north = (latitude - self.latitude.mean()) * METRES_A_DEGREE
        width, depth = step * np.array(self.heights.cell_sides) / 2
        prisms = np.column_stack([east - width, east + width, north - depth, north + depth, top - thickness, top])
        return _pull(self.east, self.north, self.height, prisms, contrast)

    def stations(self, more=0.0, noise=0.7, height_error=0.0):
        """With free-air anomalies, which an error of the height changes by the free-air gradient."""
        random = np.random.default_rng(self.seed + 2)
        error = height_error * random.normal(size=self.count)
        anomaly = self.attraction + more + noise * random.normal(size=self.count) + 0.3086 * error
        return core.Stations(self.longitude, self.latitude, self.height + error, anomaly)

    def dem(self, error=5.0):
        noise = error * np.random.default_rng(self.seed + 3).normal(size=self.heights.shape)
        return replace(self.heights, values=(self.heights.values + noise).astype(np.float32))

    def outlines(self, inset=0.0):
        """Row by row, each shrunk by a share of its sides."""
        rows, columns = self.densities.shape
        to_map = self.heights.transform * Affine.scale(self.heights.shape[1] / columns, self.heights.shape[0] / rows)
        return [
            box(*(to_map * (column + inset, row + 1 - inset)), *(to_map * (column + 1 - inset, row + inset)))
            for row, column in np.ndindex(rows, columns)
        ]

    def inside(self, band, inset=0.3):
        """For each block, the values of a band on a lattice over its middle."""
        lattices = [np.meshgrid(*np.linspace(one.bounds[:2], one.bounds[2:], 12).T) for one in self.outlines(inset)]
        return np.array([band.sample(*lattice).ravel() for lattice in lattices])


@numba.njit
def _pull(east, north, height, prisms, contrast):
    found = np.zeros(len(east))
    for point in range(len(east)):
        for west, far_east, south, far_north, bottom, top in prisms:
            if abs(west - east[point]) + abs(south - north[point]) < 15e3:
                place = east[point], north[point], height[point]
                found[point] -= 1e5 * gravity_u(*place, west, far_east, south, far_north, bottom, top, contrast)
    return found


def crop(dem, row, column, side, step=1):
    """``side`` cells square, of every so many."""
    values = dem.values[row : row + side * step : step, column : column + side * step : step]
    return replace(
        dem, values=values.copy(), transform=dem.transform * Affine.translation(column, row) * Affine.scale(step)
    )
