"""The values of a series at scattered points and on grids."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import partial
from math import factorial, prod

import numpy as np

from ..numerics import chebyshev_nodes, lagrange_weights
from ..reference import RADIUS, SPHERE, Ellipsoid
from ..runtime import Floats, Span, run_tasks, stage
from .series import Series
from .summation import at_points, on_parallels

_POINTS_A_TASK = 16_000
_HEIGHT_TOLERANCE = 1e-9
_NODES_A_WAVELENGTH, _SPLINE_RUN_IN = 12, 16
"""Of the lattice: a quintic spline then misses a harmonic of the highest degree by 1e-6 of its amplitude."""
_TERMS_AN_INTERPOLATION = 15_000
"""A spline takes about as long for a point, at all its heights, as so many terms of a series."""


class Sites(ABC):
    """Geodetic longitudes and latitudes (degrees) that broadcast against each other."""

    def __init__(self, longitude: Floats, latitude: Floats) -> None:
        self.longitude, self.latitude = longitude, latitude
        self.shape = np.broadcast(longitude, latitude).shape

    def local(self, x: Floats, y: Floats, z: Floats) -> tuple[Floats, Floats, Floats]:
        """A geocentric vector's parts to the east, to the north and up."""
        longitude, latitude = np.radians(self.longitude), np.radians(self.latitude)
        outward = x * np.cos(longitude) + y * np.sin(longitude)
        return (
            y * np.cos(longitude) - x * np.sin(longitude),
            z * np.cos(latitude) - outward * np.sin(latitude),
            z * np.sin(latitude) + outward * np.cos(latitude),
        )

    @abstractmethod
    def values(self, series: Series, height: Floats | float = 0.0, figure: Ellipsoid = SPHERE) -> Floats:
        """At one ``height`` (m) above the ``figure``, or at a height for each site."""


class Scattered(Sites):
    def values(self, series: Series, height: Floats | float = 0.0, figure: Ellipsoid = SPHERE) -> Floats:
        return at_points(series, figure.cylindrical(self.latitude, height), self.longitude)


class Parallels(Sites):
    """A row for each latitude. The Legendre functions are computed once a row, at a few heights."""

    def __init__(self, longitude: Floats, latitude: Floats) -> None:
        super().__init__(np.ravel(longitude)[None, :], np.ravel(latitude)[:, None])

    def values(self, series: Series, height: Floats | float = 0.0, figure: Ellipsoid = SPHERE) -> Floats:
        values = None
        for level, weight, span in _levels(series, height):
            with stage(*span):
                own = on_parallels(series, figure.cylindrical(self.latitude[:, 0], level), self.longitude[0])
            own *= weight
            values = own if values is None else np.add(values, own, out=values)
        return np.asarray(values)


class Crowded(Sites):
    """So many points in so small an area that it pays to interpolate them from a lattice."""

    def __init__(self, longitude: Floats, latitude: Floats, lattice: Parallels, cells: Floats) -> None:
        super().__init__(longitude, latitude)
        self._lattice, self._cells = lattice, cells

    def values(self, series: Series, height: Floats | float = 0.0, figure: Ellipsoid = SPHERE) -> Floats:
        # Imported here, because most jobs would wait for it in vain.
        from scipy import ndimage

        values, pieces = (
            np.zeros(self.shape),
            1 + self._cells.shape[1] // max(_POINTS_A_TASK, prod(self._lattice.shape)),
        )
        for level, weight, span in _levels(series, height):
            with stage(*span):
                nodes = self._lattice.values(series, level, figure)
            read = partial(ndimage.map_coordinates, nodes, order=5, mode="nearest")
            values += weight * np.concatenate(run_tasks(read, np.array_split(self._cells, pieces, axis=1)))
        return values


def sites_at(longitude: Floats, latitude: Floats, degree: int) -> Sites:
    """The quickest way to series of up to about this degree, at any points."""
    terms = degree**2 / 2
    if terms < 2 * _TERMS_AN_INTERPOLATION or not len(longitude):
        return Scattered(longitude, latitude)
    step = 360 / degree / _NODES_A_WAVELENGTH
    position = np.array([latitude, (longitude - longitude[0] + 180) % 360 - 180 + longitude[0]])
    first = position.min(axis=1) - _SPLINE_RUN_IN * step
    rows, columns = (np.ceil((position.max(axis=1) - first) / step) + _SPLINE_RUN_IN + 1).astype(int)
    # Some six levels are usual.
    if 6 * rows * (terms + columns * degree) > len(longitude) * (terms - _TERMS_AN_INTERPOLATION):
        return Scattered(longitude, latitude)
    lattice = Parallels(first[1] + step * np.arange(columns), first[0] + step * np.arange(rows))
    return Crowded(longitude, latitude, lattice, (position - first[:, None]) / step)


def _levels(series: Series, height: Floats | float) -> Iterator[tuple[float, Floats, Span]]:
    """Chebyshev's heights, enough of them to interpolate the series, and the weights of each."""
    lowest, highest = float(np.min(height)), float(np.max(height))
    decay, count = (series.degree + 8) * (highest - lowest) / (2 * RADIUS) * (1 + series.variances), 1
    while 2 * (decay / 2) ** count / factorial(count) > _HEIGHT_TOLERANCE:
        count += 1
    nodes = chebyshev_nodes(lowest, highest, count)
    for done, (node, weight) in enumerate(zip(nodes, lagrange_weights(nodes, np.asarray(height)), strict=True)):
        yield float(node), weight, (done / count, (done + 1) / count)
