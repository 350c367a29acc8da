"""The values of a series at scattered points and on grids."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import partial
from math import ceil, factorial

import numpy as np

from ..arrays import Floats
from ..earth.constants import RADIUS
from ..earth.normal_gravity import SPHERE, Ellipsoid
from ..quadrature.polynomials import chebyshev_nodes, lagrange_weights
from ..runtime.lanes import WIDTH
from ..runtime.progress import Progress, part, run_tasks, silent
from .legendre import Scratch, as_lanes, sum_degrees, sum_orders
from .series import Series

ORDERS_A_TASK = 32
_POINTS_A_TASK = 16_000
_SUMS_A_PASS = 4_500_000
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
    def values(
        self, series: Series, height: Floats | float = 0.0, figure: Ellipsoid = SPHERE, progress: Progress = silent
    ) -> Floats:
        """At one ``height`` (m) above the ``figure``, or at a height for each site."""


class Scattered(Sites):
    def values(
        self, series: Series, height: Floats | float = 0.0, figure: Ellipsoid = SPHERE, progress: Progress = silent
    ) -> Floats:
        return _synthesise(series, figure.cylindrical(self.latitude, height), self.longitude, True, progress)[:, 0]


class Parallels(Sites):
    """A row for each latitude. The Legendre functions are computed once a row, at a few heights."""

    def __init__(self, longitude: Floats, latitude: Floats) -> None:
        super().__init__(np.ravel(longitude)[None, :], np.ravel(latitude)[:, None])

    def values(
        self, series: Series, height: Floats | float = 0.0, figure: Ellipsoid = SPHERE, progress: Progress = silent
    ) -> Floats:
        values = np.zeros(self.shape)
        for level, weight, step in _levels(series, height, progress):
            position = figure.cylindrical(self.latitude[:, 0], level)
            values += weight * _synthesise(series, position, self.longitude[0], False, step)
        return values


class Crowded(Sites):
    """So many points in so small an area that it pays to interpolate them from a lattice."""

    def __init__(self, longitude: Floats, latitude: Floats, lattice: Parallels, cells: Floats) -> None:
        super().__init__(longitude, latitude)
        self._lattice, self._cells = lattice, cells

    def values(
        self, series: Series, height: Floats | float = 0.0, figure: Ellipsoid = SPHERE, progress: Progress = silent
    ) -> Floats:
        # Imported here, because most jobs would wait for it in vain.
        from scipy import ndimage

        values, pieces = (
            np.zeros(self.shape),
            1 + self._cells.shape[1] // max(_POINTS_A_TASK, np.prod(self._lattice.shape)),
        )
        for level, weight, step in _levels(series, height, progress):
            nodes = self._lattice.values(series, level, figure, step)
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


def _levels(series: Series, height: Floats | float, progress: Progress) -> Iterator[tuple[float, Floats, Progress]]:
    """Chebyshev's heights, enough of them to interpolate the series, and the weights of each."""
    lowest, highest = float(np.min(height)), float(np.max(height))
    decay, count = (series.degree + 8) * (highest - lowest) / (2 * RADIUS) * (1 + series.variances), 1
    while 2 * (decay / 2) ** count / factorial(count) > _HEIGHT_TOLERANCE:
        count += 1
    nodes = chebyshev_nodes(lowest, highest, count)
    for done, (node, weight) in enumerate(zip(nodes, lagrange_weights(nodes, np.asarray(height)), strict=True)):
        yield float(node), weight, part(progress, done / count, (done + 1) / count)


def _synthesise(
    series: Series, position: tuple[Floats, Floats], longitude: Floats, each_own: bool, progress: Progress
) -> Floats:
    """A row for each distance from the axis and the equator: at ``each_own`` longitude, or else at all of them."""
    across, along = position
    radius = np.hypot(across, along)
    values = np.empty((len(radius), 1 if each_own else len(longitude)))
    # A lattice may reach over a pole, where the distance from the axis is negative.
    beyond = across < 0
    if beyond.any() and not each_own:
        for side, turn in ((~beyond, 0), (beyond, 180)):
            values[side] = _synthesise(series, (np.abs(across[side]), along[side]), longitude + turn, False, progress)
        return values
    # Like latitudes share their lanes, since they need the same orders.
    ranked = np.argsort(across / radius)
    passes = ceil(len(radius) * (series.degree + 200) / _SUMS_A_PASS)
    for done, some in enumerate(np.array_split(ranked, passes) if passes else ()):
        rings = as_lanes(along[some] / radius[some], across[some] / radius[some], series.radius / radius[some])
        angle = np.radians(longitude[some] if each_own else longitude) * (1 + series.variances)
        turns = as_lanes(np.cos(angle), np.sin(angle))
        step = part(progress, done / passes, (done + 1) / passes)
        values[some] = _sum_up(series, rings, turns, each_own, values.shape[1], step)[:, : len(some)].T
    return values


def _sum_up(series: Series, rings: Floats, turns: Floats, each_own: bool, count: int, progress: Progress) -> Floats:
    orders = series.degree + 1
    sums, values = np.zeros((orders, 2, rings.shape[1])), np.empty((count, rings.shape[1]))
    factors = np.ascontiguousarray(series.factors ** (1 + series.variances), float)

    def over_degrees(first: int) -> None:
        last, scratch = min(first + ORDERS_A_TASK, orders), Scratch.sized(orders, rings)
        sum_degrees(series.terms, factors, series.variances, first, last, rings, scratch, sums)

    def over_orders(ring: int) -> None:
        if each_own:
            sum_orders(sums, ring, turns, True, values)
        else:
            # A compact copy stays in the cache while the meridians go by.
            own = np.empty((count, WIDTH))
            sum_orders(np.ascontiguousarray(sums[:, :, ring : ring + WIDTH]), 0, turns, False, own)
            values[:, ring : ring + WIDTH] = own

    share = orders / (orders + 2 * count)
    run_tasks(over_degrees, range(0, orders, ORDERS_A_TASK), part(progress, 0, share))
    if series.variances:
        # cos² and sin² of mλ are a constant and a cosine of 2mλ.
        steady = sums.sum(axis=(0, 1)) / 2
        sums[:, 0], sums[:, 1] = (sums[:, 0] - sums[:, 1]) / 2, 0
        sums[0, 0] += steady
    run_tasks(over_orders, range(0, rings.shape[1], WIDTH), part(progress, share, 1))
    return values
