"""Spherical harmonic synthesis: the values of a series at scattered points and on grids.

A series is summed over the degrees of each order on each parallel, and then over the orders along the parallel. A
position on a meridian is a pair of distances (m): from the Earth's axis, and from the equator's plane.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from math import ceil, factorial, log2, prod

import numpy as np

from ..numerics import chebyshev_nodes, lagrange_weights
from ..reference import RADIUS, SPHERE, Ellipsoid
from ..runtime import DOUBLE_WIDTH, Floats, Integers, Span, run_tasks, stage
from .legendre import Workspace, as_lanes, sum_degrees, sum_orders

ORDERS_A_TASK = 32
_SUMS_A_PASS = 4_500_000
_RINGS_A_TASK = 64
"""A multiple of any ``DOUBLE_WIDTH``: the kernels read whole lanes, unchecked."""
_STEPS_A_BUTTERFLY = 8
"""The FFT of N values takes about as long as so many times N log N steps of Horner's rule."""
_SAME_PLACE = 1e-5
"""Parallels that mirror each other so closely (m) share their Legendre functions."""
_POINTS_A_TASK = 16_000
_HEIGHT_TOLERANCE = 1e-9
"""The relative error of interpolating a series between levels."""
_NODES_A_WAVELENGTH = 12
"""On such a lattice, a quintic spline misses a harmonic of the highest degree by 1e-6 of its amplitude."""
_SPLINE_RUN_IN = 16
"""The number of nodes within which the spline forgets the lattice's edge."""
_TERMS_AN_INTERPOLATION = 15_000
"""A spline takes about as long for a point, at all its heights, as so many terms of a series."""


@dataclass(frozen=True, eq=False)
class Series:
    """A sum of solid spherical harmonics, in the unit of its ``factors``. Barthelmes eq. 108, 110.

        Re Σ Σ factors[n] terms[m, n] (radius / r)^(n+1) P(n, m)(sin φ) e^(imλ)

    A term is C - iS, and for a potential each factor is GM / radius. The degree is that of the last factor. A series of
    ``variances`` has σC² + iσS² for terms, and gives the variance of the same sum.
    """

    terms: Floats = field(repr=False)
    factors: Floats = field(repr=False)
    radius: float
    variances: bool = False

    @classmethod
    def plain(cls, terms: Floats, radius: float) -> Series:
        return cls(terms, np.ones(terms.shape[1]), radius)

    @property
    def degree(self) -> int:
        return len(self.factors) - 1

    @property
    def degrees(self) -> Floats:
        return np.arange(self.degree + 1.0)

    def times(self, factors: Floats | float) -> Series:
        """The series with each degree multiplied by its factor."""
        return replace(self, factors=self.factors * factors)

    def up_to(self, degree: int) -> Series:
        return replace(self, factors=self.factors[: degree + 1])

    def gradient(self) -> list[Series]:
        """The derivatives along the geocentric x, y and z (per m), each a series of one degree more.

        They give the same vector as Barthelmes eq. 120, 122, but are regular even at the poles.
        """
        size = self.degree + 1
        x, y, z = (np.zeros((size + 1, size + 1), complex) for _ in range(3))
        scale = self.factors * np.sqrt((2 * self.degrees + 1) / (2 * self.degrees + 3)) / self.radius
        for order in range(size):
            n, terms = self.degrees[order:], self.terms[order, order:size] * scale[order:]
            z[order, order + 1 :] = -terms * np.sqrt((n + order + 1) * (n - order + 1))
            raised = (terms if order else terms.real * 2**0.5) * np.sqrt((n + order + 1) * (n + order + 2)) / 2
            x[order + 1, order + 1 :] -= raised
            y[order + 1, order + 1 :] += 1j * raised
            if order:
                lowered = terms * np.sqrt((n - order + 1) * (n - order + 2) * (2 if order == 1 else 1)) / 2
                x[order - 1, order + 1 :] += lowered
                y[order - 1, order + 1 :] += 1j * lowered
        return [Series.plain(terms, self.radius) for terms in (x, y, z)]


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
    """Any points. The series is summed at each of them."""

    def values(self, series: Series, height: Floats | float = 0.0, figure: Ellipsoid = SPHERE) -> Floats:
        return _at_points(series, figure.cylindrical(self.latitude, height), self.longitude)


class Parallels(Sites):
    """A row for each latitude. The Legendre functions are computed once a row, at a few heights."""

    def __init__(self, longitude: Floats, latitude: Floats) -> None:
        super().__init__(np.ravel(longitude)[None, :], np.ravel(latitude)[:, None])

    def values(self, series: Series, height: Floats | float = 0.0, figure: Ellipsoid = SPHERE) -> Floats:
        values = None
        for level, weight, span in _levels(series, height):
            with stage(*span):
                own = _on_parallels(series, figure.cylindrical(self.latitude[:, 0], level), self.longitude[0])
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
    """The kind of sites at which series of up to about this degree are summed most quickly."""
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


def _at_points(series: Series, position: tuple[Floats, Floats], longitude: Floats) -> Floats:
    values = np.empty(len(longitude))
    for some, span in _passes(series, position, 1):
        with stage(*span):
            sums = _order_sums(series, position, some, False)
        angle, own = _angles(series, longitude[some]), np.empty((1, sums.shape[2]))
        turns = as_lanes(np.cos(angle), np.sin(angle))
        for ring in range(0, sums.shape[2], DOUBLE_WIDTH):
            sum_orders(sums, ring, turns, True, own)
        values[some] = own[0, : len(some)]
    return values


def _on_parallels(series: Series, position: tuple[Floats, Floats], longitude: Floats) -> Floats:
    """A row for each position, and a column for each longitude (degrees)."""
    across, along = position
    values = np.empty((len(across), len(longitude)))
    # A lattice may reach over a pole, where the distance from the axis is negative.
    if (beyond := across < 0).any():
        for side, turn in ((~beyond, 0), (beyond, 180)):
            values[side] = _on_parallels(series, (np.abs(across[side]), along[side]), longitude + turn)
        return values
    rows, mirrors = _mirrored_rows(across, along) if not series.variances else (np.arange(len(across)), None)
    along_parallels, share = _over_orders(_angles(series, longitude), series.degree + 1)

    def fill(sums: Floats, targets: list[Integers], first: int) -> None:
        own = slice(first, first + _RINGS_A_TASK)
        for side, target in enumerate(targets):
            if (wanted := target[own] >= 0).any():
                found = along_parallels(np.ascontiguousarray(sums[:, 2 * side : 2 * side + 2, own]))
                values[target[own][wanted]] = found[: len(wanted)][wanted]

    position, sides = (across[rows], along[rows]), [rows] if mirrors is None else [rows, mirrors]
    for some, span in _passes(series, position, len(sides)):
        with stage(*span), stage(0, 1 - share):
            sums = _order_sums(series, position, some, len(sides) > 1)
        task = partial(fill, sums, [side[some] for side in sides])
        with stage(*span), stage(1 - share, 1):
            run_tasks(task, range(0, len(some), _RINGS_A_TASK))
    return values


def _angles(series: Series, longitude: Floats) -> Floats:
    return np.radians(longitude) * (1 + series.variances)


def _mirrored_rows(across: Floats, along: Floats) -> tuple[Integers, Integers | None]:
    """The rows that must be computed, and the row of each one's mirror image in the equator, or -1."""
    order = np.argsort(np.abs(along))
    first, second = order[:-1], order[1:]
    is_pair = np.hypot(across[first] - across[second], along[first] + along[second]) < _SAME_PLACE
    is_pair[1:] &= ~is_pair[:-1].copy()
    if not is_pair.any():
        return np.arange(len(across)), None
    mirrors = np.full(len(across), -1)
    mirrors[first[is_pair]] = second[is_pair]
    rows = np.setdiff1d(order, second[is_pair])
    return rows, mirrors[rows]


def _passes(series: Series, position: tuple[Floats, Floats], sides: int) -> Iterator[tuple[Integers, Span]]:
    """As many rings at a time as there is room for. Like latitudes share their lanes: they need the same orders."""
    ranked = np.argsort(position[0] / np.hypot(*position))
    passes = ceil(sides * len(ranked) * (series.degree + 200) / _SUMS_A_PASS)
    for done, some in enumerate(np.array_split(ranked, passes) if passes else ()):
        yield some, (done / passes, (done + 1) / passes)


def _order_sums(series: Series, position: tuple[Floats, Floats], some: Integers, mirrored: bool) -> Floats:
    """The sums over the degrees of each order, on some of the parallels."""
    across, along = (axis[some] for axis in position)
    radius, orders = np.hypot(across, along), series.degree + 1
    rings = as_lanes(along / radius, across / radius, series.radius / radius)
    sums = np.zeros((orders, 4 if mirrored else 2, rings.shape[1]))
    factors = np.ascontiguousarray(series.factors ** (1 + series.variances), float)

    def over_degrees(first: int) -> None:
        last, workspace = min(first + ORDERS_A_TASK, orders), Workspace.sized(orders, rings)
        sum_degrees(series.terms, factors, series.variances, first, last, rings, workspace, sums)

    run_tasks(over_degrees, range(0, orders, ORDERS_A_TASK))
    if series.variances:
        # cos² and sin² of mλ are a constant and a cosine of 2mλ.
        steady = sums.sum(axis=(0, 1)) / 2
        sums[:, 0], sums[:, 1] = (sums[:, 0] - sums[:, 1]) / 2, 0
        sums[0, 0] += steady
    return sums


def _over_orders(angle: Floats, orders: int) -> tuple[Callable[[Floats], Floats], float]:
    """The quicker way from the sums of each order to a row for each ring, and its share of all the work."""
    steps, count = len(angle) * orders, _steps_a_turn(angle)
    if count and (fourier_steps := _STEPS_A_BUTTERFLY * count * log2(count)) < steps:
        return partial(_by_fourier, angle[0], count, len(angle)), 2 * fourier_steps / (orders**2 + 2 * fourier_steps)
    return partial(_by_horner, as_lanes(np.cos(angle), np.sin(angle)), len(angle)), 2 * steps / (orders**2 + 2 * steps)


def _steps_a_turn(angle: Floats) -> int:
    """If the angles rise in equal steps that divide the full turn; else 0."""
    if len(angle) < 2 or not (step := (angle[-1] - angle[0]) / (len(angle) - 1)) > 1e-9:
        return 0
    count = max(round(2 * np.pi / step), 2)
    return count if np.abs(angle - angle[0] - 2 * np.pi / count * np.arange(len(angle))).max() < 1e-12 else 0


def _by_horner(turns: Floats, columns: int, sums: Floats) -> Floats:
    values = np.empty((columns, sums.shape[2]))
    for ring in range(0, sums.shape[2], DOUBLE_WIDTH):
        sum_orders(sums, ring, turns, False, values)
    return values.T


def _by_fourier(first_angle: float, count: int, columns: int, sums: Floats) -> Floats:
    """Orders beyond half the ``count`` of steps look like lower ones on these meridians, and are added to those."""
    # Imported here, because most jobs would wait for it in vain.
    from scipy import fft

    orders, half = len(sums), count // 2 + 1
    terms = (sums[:, 0] + 1j * sums[:, 1]).T * (np.exp(1j * first_angle * np.arange(orders)) / 2)
    spectrum = np.zeros((len(terms), half), complex)
    for start in range(0, orders, count):
        low, high = terms[:, start : start + half], terms[:, start + half : start + count]
        spectrum[:, : low.shape[1]] += low
        spectrum[:, count - half : count - half - high.shape[1] : -1] += high.conj()
    spectrum[:, [0] if count % 2 else [0, -1]] *= 2
    values = fft.irfft(spectrum, count, norm="forward")
    return values[:, :columns] if columns <= count else values[:, np.arange(columns) % count]
