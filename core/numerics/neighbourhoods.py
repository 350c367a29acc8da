"""Moving neighbourhoods: each target is predicted from a few dozen data, by collocation or by inverse distances."""

from __future__ import annotations

from copy import copy

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ..runtime import Floats, Integers, run_tasks
from .collocation_lanes import solve_each
from .collocation_solver import Data, Targets
from .covariance import Covariance

_TIERS = ((28e3, 6), (5500.0, 10), (900.0, 18), (0.0, 6))
"""Data come in lines and clusters, so the nearest may all lie to one side. Each tier has one point from every block of
its size (m), and gives so many neighbours."""
_TARGETS_A_TASK = 1500


def nearest(tree: cKDTree, positions: Floats, count: int) -> Integers:
    """A row of so many of the tree's points for each position, found on all cores."""
    pieces = np.array_split(positions, len(positions) // _TARGETS_A_TASK + 1)
    return np.vstack(run_tasks(lambda some: tree.query(some, range(1, count + 1))[1].astype(np.int32), pieces))


def kriging_weights(
    covariance: Covariance, data: Data, targets: Targets, neighbours: Integers
) -> tuple[sparse.csr_matrix, Floats]:
    """A row for each target from ``neighbours`` of the caller's choice, and the variance of its prediction."""
    total, width = neighbours.shape
    chosen, weights, variance = neighbours.astype(np.int32), np.empty((total, width)), np.empty(total)

    def solve(first: int) -> None:
        some = slice(first, first + _TARGETS_A_TASK)
        own = Targets(*(part[some] for part in targets))
        variance[some] = solve_each(covariance.terms, data, own, chosen[some], False, weights[some])

    run_tasks(solve, range(0, total, _TARGETS_A_TASK))
    rows = width * np.arange(total + 1)
    return sparse.csr_matrix((weights.ravel(), chosen.ravel(), rows), (total, len(data.group))), np.maximum(variance, 0)


class Neighbourhoods:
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

    def with_noise(self, variance: float) -> Neighbourhoods:
        other = copy(self)
        other._data = self._data._replace(noise=np.full(len(self._data.noise), variance))
        return other

    def weights(self, targets: Targets, power: int = 0) -> tuple[sparse.csr_matrix, Floats]:
        """A row for each target, and the sigma of its prediction. ``power`` is that of the distance, or 0 for kriging.

        Far from all data, the weights fade to 0.
        """
        total, terms = len(targets.group), self._covariance.terms
        width = sum(min(count, len(members)) for _, members, count in self._tiers)
        neighbours, weights, variance = np.empty((total, width), np.int32), np.empty((total, width)), np.empty(total)
        reach = self._covariance.half_length

        def solve(first: int) -> None:
            some = slice(first, first + _TARGETS_A_TASK)
            own = Targets(*(part[some] for part in targets))
            middle = own.positions.mean(axis=1)
            neighbours[some] = self._nearest(middle)
            if power:
                weights[some] = self._inverse_distances(middle, own.group, neighbours[some], power, reach)
            variance[some] = solve_each(terms, self._data, own, neighbours[some], power > 0, weights[some])

        run_tasks(solve, range(0, total, _TARGETS_A_TASK))
        rows = width * np.arange(total + 1)
        matrix = sparse.csr_matrix((weights.ravel(), neighbours.ravel(), rows), (total, len(self._data.group)))
        return matrix, np.sqrt(np.maximum(variance, 0))

    def _nearest(self, positions: Floats) -> Integers:
        return np.hstack(
            [
                members[tree.query(positions, range(1, min(count, len(members)) + 1))[1]]
                for tree, members, count in self._tiers
            ]
        )

    def _inverse_distances(
        self, middle: Floats, group: Integers, neighbours: Integers, power: int, reach: float
    ) -> Floats:
        """The weights, without unit, of data with the noise σ at the distances D.

            w = D^-p σ^-2 / Σ D^-p σ^-2

        Foroughi eq. 5.11 has p = 2 and equal sigmas. Beyond half of the ``reach`` (m) from all data, they fade.
        """
        distance = np.maximum(np.linalg.norm(self._data.positions[neighbours] - middle[:, None], axis=2), 1)
        distance[self._data.group[neighbours] == group[:, None]] = 1e12
        weights = distance**-power / self._data.noise[neighbours]
        fade = np.cos(np.pi / 2 * np.clip(distance.min(axis=1) / (2 * reach) - 0.25, 0, 1)) ** 2
        return weights * (fade / weights.sum(axis=1))[:, None]
