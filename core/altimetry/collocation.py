"""Least-squares collocation of the water's gradients with gravity anomalies (Kingdon eq. 7.4).

Neighbouring gradients share a height, so their errors are correlated. Taking the heights, with an unknown level for
each stretch, is the same as taking the gradients with that correlation, and needs no derivatives of the covariance.
Each tile of the result is solved from the data around it, which thin out with distance.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy import linalg, optimize
from scipy.spatial import cKDTree

from ..arrays import Floats, Integers
from ..earth.constants import MGAL, RADIUS
from ..runtime.compiled import kernel
from ..runtime.progress import Progress, run_tasks

LAND = -1
"""The stretch of an observation that is a gravity anomaly."""

_GRAVITY = 9.81
_LAST_DEGREE, _TABLE_SIZE, _REACH = 20_000, 2500, 250e3
_LEVEL_VARIANCE = 100.0
_TILE, _BLOCK = 30e3, 4
_WHOLE_BLOCKS, _MEAN_BLOCKS, _FAR_BLOCKS, _NEAR_STATIONS, _FAR_STATIONS, _THINNING = 110, 300, 200, 200, 100, 6
_SAMPLE_TILES = 8


class Signals(NamedTuple):
    """Residual heights (m) and anomalies (mGal)."""

    positions: Floats
    value: Floats
    noise: Floats
    stretch: Integers

    def subset(self, chosen: Integers) -> Signals:
        return Signals(*(part[chosen] for part in self))


def tscherning_rapp(degrees: Floats) -> Floats:
    """The degree variances (mGal²) of anomalies in their model 4, from degree 3."""
    return 425.28 * (degrees - 1) / ((degrees - 2) * (degrees + 24)) * 0.999617 ** (degrees + 2)


def covariance_tables(error_variances: Floats) -> Floats:
    """For the model's errors and for what it omits: of two heights, a height and an anomaly, and two anomalies.

    ``error_variances`` (mGal²) run from degree 0 to the model's last. The tables are by the root of the distance.
    """
    n = np.arange(_LAST_DEGREE + 1.0)
    variances = np.zeros((2, len(n)))
    variances[0, 2 : len(error_variances)] = error_variances[2:]
    variances[1, max(len(error_variances), 3) :] = tscherning_rapp(n[max(len(error_variances), 3) :])
    to_height = RADIUS * MGAL / _GRAVITY / np.maximum(n - 1, 1)
    chord = 2 * _REACH * (np.arange(_TABLE_SIZE + 1) / (_TABLE_SIZE - 1)) ** 2
    series = variances[:, None] * to_height ** np.array([2, 1, 0])[:, None]
    return legendre.legval(1 - (chord / RADIUS) ** 2 / 2, np.moveaxis(series, -1, 0))


@kernel
def _fill(
    first: Floats, first_stretch: Integers, second: Floats, second_stretch: Integers, table: Floats, matrix: Floats
) -> None:
    for row in range(len(first)):
        for column in range(len(second)):
            chord2 = 0.0
            for axis in range(3):
                chord2 += (first[row, axis] - second[column, axis]) ** 2
            place = min(np.sqrt(np.sqrt(chord2) / (2 * _REACH)), 1.0) * (_TABLE_SIZE - 1)
            node, kind = int(place), int(first_stretch[row] == LAND) + int(second_stretch[column] == LAND)
            value = table[kind, node] + (place - node) * (table[kind, node + 1] - table[kind, node])
            same_level = kind == 0 and first_stretch[row] == second_stretch[column]
            matrix[row, column] = value + (_LEVEL_VARIANCE if same_level else 0.0)


def _covariances(first: Signals, second: Signals, table: Floats) -> Floats:
    matrix = np.empty((len(first.value), len(second.value)))
    _fill(first.positions, first.stretch, second.positions, second.stretch, table, matrix)
    return matrix


class Collocation:
    """``heights`` are in order along their tracks."""

    def __init__(self, heights: Signals, land: Signals, tables: Floats) -> None:
        self._heights, self._land, self._tables = heights, land, tables
        first = np.searchsorted(heights.stretch, heights.stretch)
        self._block = np.cumsum((np.arange(len(first)) - first) % _BLOCK == 0) - 1
        counts = np.bincount(self._block)

        def mean(values: Floats) -> Floats:
            return np.bincount(self._block, values) / counts

        self._means = Signals(
            np.column_stack([mean(axis) for axis in heights.positions.T]),
            mean(heights.value),
            mean(heights.noise) / counts,
            heights.stretch[np.cumsum(counts) - 1],
        )
        self._trees = cKDTree(self._means.positions), cKDTree(land.positions)

    def _around(self, middle: Floats) -> Signals:
        def nearest(tree: cKDTree, near: int, far: int) -> Integers:
            distance, found = tree.query(middle, near + far * _THINNING, distance_upper_bound=_REACH - _TILE)
            found = found[np.isfinite(distance)]
            return np.concatenate([found[:near], found[near:][found[near:] % _THINNING == 0]])

        blocks = nearest(self._trees[0], _WHOLE_BLOCKS + _MEAN_BLOCKS, _FAR_BLOCKS)
        parts = [
            self._heights.subset(np.flatnonzero(np.isin(self._block, blocks[:_WHOLE_BLOCKS]))),
            self._means.subset(blocks[_WHOLE_BLOCKS:]),
            self._land.subset(nearest(self._trees[1], _NEAR_STATIONS, _FAR_STATIONS)),
        ]
        return Signals(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    def _table(self, scale: float) -> Floats:
        return self._tables[0] + scale * self._tables[1]

    def _factor(self, data: Signals, scale: float) -> Floats:
        matrix = _covariances(data, data, self._table(scale))
        # The last term covers the table's interpolation.
        matrix[np.diag_indices_from(matrix)] += data.noise + np.where(data.stretch == LAND, 0.02, 1e-7) * scale
        return linalg.cholesky(matrix.T, lower=True, overwrite_a=True, check_finite=False)

    def likeliest_scale(self, progress: Progress) -> float:
        """Of Tscherning and Rapp's variances, which are those of the whole Earth. Most lakes lie in calmer fields."""
        picked = np.linspace(0, len(self._means.value) - 1, _SAMPLE_TILES).astype(int)
        samples = [self._around(middle) for middle in self._means.positions[np.unique(picked)]]

        def misfit(data: Signals, scale: float) -> float:
            factor = self._factor(data, scale)
            return float(
                np.sum(linalg.solve_triangular(factor, data.value, lower=True) ** 2) / 2
                + np.log(factor.diagonal()).sum()
            )

        def total(logarithm: float) -> float:
            return sum(run_tasks(lambda data: misfit(data, np.exp(logarithm)), samples, lambda _: progress(0.5)))

        return float(
            np.exp(optimize.minimize_scalar(total, bounds=(-6, 4), method="bounded", options={"xatol": 0.05}).x)
        )

    def predict(self, positions: Floats, scale: float, progress: Progress) -> tuple[Floats, Floats]:
        """Residual anomalies and their sigmas (mGal)."""
        value, sigma, table = np.zeros(len(positions)), np.zeros(len(positions)), self._table(scale)

        def solve(members: Integers) -> None:
            data = self._around(positions[members].mean(axis=0))
            wanted = Signals(positions[members], value[members], value[members], np.full(len(members), LAND))
            right = np.vstack([data.value, _covariances(wanted, data, table)]).T
            solved = linalg.solve_triangular(self._factor(data, scale), right, lower=True, check_finite=False)
            value[members] = solved[:, 0] @ solved[:, 1:]
            sigma[members] = np.sqrt(np.maximum(table[2, 0] - np.sum(solved[:, 1:] ** 2, axis=0), 0))

        run_tasks(solve, _tiles(positions), progress)
        return value, sigma


def _tiles(positions: Floats) -> list[Integers]:
    if not len(positions):
        return []
    centred = positions - positions.mean(axis=0)
    plane = np.floor(centred @ np.linalg.eigh(centred.T @ centred)[1][:, 1:] / _TILE)
    tile = np.unique(plane[:, 0] + 1j * plane[:, 1], return_inverse=True)[1]
    return np.split(np.argsort(tile, kind="stable"), np.cumsum(np.bincount(tile))[:-1])
