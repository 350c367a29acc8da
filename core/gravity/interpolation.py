"""Predicting anomalies from their neighbours, with a sigma: by kriging or by inverse distances."""

from __future__ import annotations

import math
from copy import copy
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ..arrays import Floats, Integers
from ..runtime.compiled import inlined, kernel
from ..runtime.progress import Progress, run_tasks, silent
from .covariance import Covariance, covariance_at

_TIERS = ((28e3, 6), (5500.0, 10), (900.0, 18), (0.0, 6))
"""Data come in lines and clusters, so the nearest may all lie to one side. Each tier has one point from every block of
its size (m), and gives so many neighbours."""
_TARGETS_A_TASK = 1500


class Data(NamedTuple):
    positions: Floats
    """On the sphere (m)."""
    lift: Floats
    """Above the ground (m)."""
    noise: Floats
    """Variances (mGal²)."""
    group: Integers


class Targets(NamedTuple):
    positions: Floats
    """A few for each target, whose mean is wanted."""
    lift: Floats
    group: Integers
    """Data of the same group are not used."""


class Interpolator:
    def __init__(self, data: Data, covariance: Covariance) -> None:
        self._data, self._covariance, self._tiers = data, covariance, []
        left = np.arange(len(data.positions))
        for size, count in _TIERS:
            chosen = np.arange(len(left))
            if size:
                blocks = np.floor(data.positions[left] / size).astype(np.int64) @ np.array([1, 1 << 20, 1 << 40])
                chosen = np.unique(blocks, return_index=True)[1]
            if len(chosen):
                self._tiers.append((cKDTree(data.positions[left[chosen]]), left[chosen], count))
            left = np.delete(left, chosen)
        # Sparse data are all in the first tiers, which then take the others' share.
        spare = sum(count for _, count in _TIERS) - sum(count for _, _, count in self._tiers)
        self._tiers[-1] = (*self._tiers[-1][:2], self._tiers[-1][2] + min(spare, 18))

    def with_noise(self, variance: float) -> Interpolator:
        other = copy(self)
        other._data = self._data._replace(noise=np.full(len(self._data.noise), variance))
        return other

    def weights(
        self, targets: Targets, power: int = 0, progress: Progress = silent
    ) -> tuple[sparse.csr_matrix, Floats]:
        """A row for each target, and the sigma of its prediction. ``power`` is that of the distance, or 0 for kriging.

        Far from all data, the weights fade to 0.
        """
        total, covariance = len(targets.group), self._covariance
        width = sum(min(count, len(members)) for _, members, count in self._tiers)
        neighbours, weights, variance = np.empty((total, width), np.int32), np.empty((total, width)), np.empty(total)
        reach = covariance.half_length

        def solve(first: int) -> None:
            some = slice(first, first + _TARGETS_A_TASK)
            own = Targets(*(part[some] for part in targets))
            middle = own.positions.mean(axis=1)
            neighbours[some] = np.hstack(
                [
                    members[tree.query(middle, range(1, min(count, len(members)) + 1))[1]]
                    for tree, members, count in self._tiers
                ]
            )
            if power:
                weights[some] = self._inverse_distances(middle, own.group, neighbours[some], power, reach)
            scratch = np.empty((width + 1, width))
            _solve(
                self._data, own, neighbours[some], covariance.depths, covariance.variances, not power, scratch,
                weights[some], variance[some],
            )  # fmt: skip

        run_tasks(solve, range(0, total, _TARGETS_A_TASK), progress)
        rows = width * np.arange(total + 1)
        matrix = sparse.csr_matrix((weights.ravel(), neighbours.ravel(), rows), (total, len(self._data.group)))
        return matrix, np.sqrt(np.maximum(variance, 0))

    def _inverse_distances(
        self, middle: Floats, group: Integers, neighbours: Integers, power: int, reach: float
    ) -> Floats:
        distance = np.maximum(np.linalg.norm(self._data.positions[neighbours] - middle[:, None], axis=2), 1)
        distance[self._data.group[neighbours] == group[:, None]] = 1e12
        weights = distance**-power / self._data.noise[neighbours]
        fade = np.cos(np.pi / 2 * np.clip(distance.min(axis=1) / (2 * reach) - 0.25, 0, 1)) ** 2
        return weights * (fade / weights.sum(axis=1))[:, None]


@inlined
def _chord2(first: Floats, second: Floats) -> float:
    return (first[0] - second[0]) ** 2 + (first[1] - second[1]) ** 2 + (first[2] - second[2]) ** 2


@inlined
def _cholesky_solve(matrix: Floats, count: int, solution: Floats) -> None:
    """``matrix`` has its lower triangle, and the right-hand side as one more row."""
    for row in range(count + 1):
        for column in range(min(row + 1, count)):
            value = matrix[row, column]
            for inner in range(column):
                value -= matrix[row, inner] * matrix[column, inner]
            matrix[row, column] = math.sqrt(max(value, 1e-12)) if row == column else value / matrix[column, column]
    for row in range(count - 1, -1, -1):
        value = matrix[count, row]
        for inner in range(row + 1, count):
            value -= matrix[inner, row] * solution[inner]
        solution[row] = value / matrix[row, row]


@kernel
def _solve(
    data: Data,
    targets: Targets,
    neighbours: Integers,
    depths: Floats,
    variances: Floats,
    krige: bool,
    matrix: Floats,
    weights: Floats,
    variance: Floats,
) -> None:
    count, spots = neighbours.shape[1], targets.positions.shape[1]
    for target in range(len(neighbours)):
        own, lift, weight = targets.positions[target], targets.lift[target], weights[target]
        total = 0.0
        for first in range(spots):
            for second in range(spots):
                total += covariance_at(_chord2(own[first], own[second]), 2 * lift, depths, variances) / spots**2
        for row in range(count):
            one = neighbours[target, row]
            for column in range(row + 1):
                other = neighbours[target, column]
                chord2 = _chord2(data.positions[one], data.positions[other])
                matrix[row, column] = covariance_at(chord2, data.lift[one] + data.lift[other], depths, variances)
            matrix[row, row] += 1e20 if data.group[one] == targets.group[target] else data.noise[one]
            matrix[count, row] = 0
            for spot in range(spots):
                chord2 = _chord2(data.positions[one], own[spot])
                matrix[count, row] += covariance_at(chord2, data.lift[one] + lift, depths, variances) / spots
        if krige:
            _cholesky_solve(matrix, count, weight)
            for row in range(count):
                total -= matrix[count, row] ** 2
        else:
            for row in range(count):
                total += weight[row] * (weight[row] * matrix[row, row] - 2 * matrix[count, row])
                for column in range(row):
                    total += 2 * weight[row] * weight[column] * matrix[row, column]
        variance[target] = total
