"""Least squares on a network of measured differences, and Baarda's data snooping for its blunders."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import splu

from ..runtime import Flags, Floats, Integers, advance, kernel

_LEAST_REDUNDANCY = 1e-7
"""A section with a smaller redundancy number is checked by nothing: the rest is rounding."""
LEAST_LIMIT = 3.29
"""In sigmas: a sound observation exceeds it once in a thousand."""
_MOST_BLUNDERS = 200
_MOST_TESTED_FIXED = 500


class Network:
    """Sections from ``start`` to ``end`` with their ``weights``, in a Gauss-Markov model.

        l + v = A x        x = (Aᵀ P A)⁻¹ Aᵀ P l

    l holds the measured differences, v their residuals, P the weights, and x the values at the ``free`` nodes. Each
    connected part must have a node that is not free.
    """

    def __init__(self, start: Integers, end: Integers, weights: Floats, free: Flags) -> None:
        self.start, self.end, self.weights, self.free = start, end, weights, free
        rows = np.tile(np.arange(len(start)), 2)
        self.incidence = sparse.csc_matrix(
            (np.repeat([-1.0, 1.0], len(start)), (rows, np.append(start, end))), (len(start), len(free))
        )
        self._design = self.incidence[:, np.flatnonzero(free)]
        self.freedom = len(start) - self._design.shape[1]
        normal = (self._design.T @ sparse.diags(weights) @ self._design).tocsc()
        self._factors = splu(normal, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True}) if free.any() else None

    def solve(self, differences: Floats, known: Floats) -> Floats:
        """The values at all nodes. ``known`` holds those of the fixed ones."""
        values = np.where(self.free, 0.0, known)
        if self._factors is None:
            return values
        # The second round recovers the digits that long lines cost.
        for _ in range(2):
            misfit = differences - (values[self.end] - values[self.start])
            values[self.free] += self._factors.solve(self._design.T @ (self.weights * misfit))
        return values

    @cached_property
    def variances(self) -> tuple[Floats, Floats]:
        """The variances of the nodes' values and of the sections' residuals: the diagonals of

            Qx = (Aᵀ P A)⁻¹        Qv = P⁻¹ - A Qx Aᵀ

        A section that nothing checks has a residual's variance of exactly 0.
        """
        nodes, between = np.zeros(len(self.free)), np.zeros(len(self.start))
        if self._factors:
            lower = self._factors.L.tocsc()
            lower.sort_indices()
            inverse, count = np.zeros(lower.nnz), lower.shape[0]
            _invert_on_pattern(
                lower.indptr, lower.indices, lower.data, self._factors.U.diagonal(), np.full(count, -1), inverse
            )
            covariance = sparse.csc_matrix((inverse, lower.indices, lower.indptr), lower.shape)
            place = np.full(len(self.free), -1)
            place[self.free] = self._factors.perm_c
            nodes[self.free] = covariance.diagonal()[place[self.free]]
            if (both := self.free[self.start] & self.free[self.end]).any():
                ends = place[self.start[both]], place[self.end[both]]
                between[both] = np.asarray(covariance[np.maximum(*ends), np.minimum(*ends)]).ravel()
        residuals = 1 / self.weights - (nodes[self.start] + nodes[self.end] - 2 * between)
        return nodes, np.where(residuals * self.weights > _LEAST_REDUNDANCY, residuals, 0)

    def variance_factor(self, residuals: Floats) -> float:
        """The a posteriori variance factor.

            σ0² = vᵀ P v / degrees of freedom

        It is NaN without any.
        """
        return float(residuals**2 @ self.weights / self.freedom) if self.freedom else np.nan

    def standardised(self, residuals: Floats, variances: Floats) -> Floats:
        """Baarda's test statistic of each section.

            w = v / √Qv

        It is NaN for a section that nothing checks.
        """
        return residuals / np.sqrt(np.where(variances * self.weights > _LEAST_REDUNDANCY, variances, np.nan))


def connected_parts(start: Integers, end: Integers, count: int) -> Integers:
    """For each of ``count`` nodes, a label that it shares with all that sections join it to."""
    graph = sparse.coo_matrix((np.ones(len(start)), (start, end)), (count, count))
    _, labels = csgraph.connected_components(graph, directed=False)
    return labels


@kernel
def _invert_on_pattern(
    first: Integers, rows: Integers, lower: Floats, pivots: Floats, place: Integers, inverse: Floats
) -> None:
    """Takahashi's recursion: the entries of (L D Lᵀ)⁻¹ where L has entries, for about the cost of the factors."""
    for column in range(len(pivots) - 1, -1, -1):
        for entry in range(first[column] + 1, first[column + 1]):
            place[rows[entry]] = entry
        for entry in range(first[column] + 1, first[column + 1]):
            below = rows[entry]
            inverse[entry] -= inverse[first[below]] * lower[entry]
            for known in range(first[below] + 1, first[below + 1]):
                other = place[rows[known]]
                if other >= 0:
                    inverse[other] -= inverse[known] * lower[entry]
                    inverse[entry] -= inverse[known] * lower[other]
        inverse[first[column]] = 1 / pivots[column]
        for entry in range(first[column] + 1, first[column + 1]):
            inverse[first[column]] -= lower[entry] * inverse[entry]
            place[rows[entry]] = -1


@dataclass(frozen=True, eq=False)
class Suspect:
    """One blunder: in one of these sections or fixed nodes, which no test can tell apart."""

    sections: Integers
    nodes: Integers
    sizes: Floats
    """What each section, and then each node, would be too high by."""


def find_blunders(network: Network, fixed: Flags, residuals: Floats, scatter: float) -> list[Suspect]:
    """Set the likeliest blunder aside and test again, so that it taints no neighbour.

    ``scatter`` is how many times worse than stated the levelling is on the whole.
    """
    if not network.freedom:
        return []
    snooping = _Snooping(network, fixed, residuals)
    # One false alarm in twenty networks.
    limit = max(LEAST_LIMIT, NormalDist().inv_cdf(1 - 0.025 / network.freedom)) * max(scatter, 1)
    found: list[Suspect] = []
    while len(found) < _MOST_BLUNDERS:
        advance(len(found) / _MOST_BLUNDERS)
        tests = snooping.tests()
        worst = int(tests.argmax())
        if tests[worst] <= limit:
            break
        found.append(snooping.set_aside(worst))
    return found


class _Snooping:
    """The possible blunders are each section, and then each fixed node. Those set aside leave the residuals."""

    def __init__(self, network: Network, fixed: Flags, residuals: Floats) -> None:
        self._network, self._residuals = network, residuals
        self._nodes = np.flatnonzero(fixed) if fixed.sum() <= _MOST_TESTED_FIXED else np.empty(0, int)
        count, weights = len(residuals), network.weights
        # A row for each possible blunder: what a unit of it does to the sections.
        self._patterns = sparse.vstack([sparse.identity(count), -network.incidence[:, self._nodes].T]).tocsr()
        self._weighted = self._patterns @ sparse.diags(weights)
        at_nodes = [(self._weighted[row] @ self._response(row))[0] for row in range(count, count + len(self._nodes))]
        self._variances = np.append(network.variances[1] * weights**2, at_nodes)
        self._least = _LEAST_REDUNDANCY * (abs(self._patterns) @ weights)
        self._removed: list[Floats] = []

    def _response(self, row: int) -> Floats:
        """What the adjustment cannot absorb of a unit blunder."""
        network, pattern = self._network, self._patterns[row].toarray().ravel()
        values = network.solve(pattern, np.zeros(len(network.free)))
        return pattern - (values[network.end] - values[network.start])

    def tests(self) -> Floats:
        """Baarda's test statistic of each possible blunder, or 0 where it cannot be tested.

            |w| = |cᵀ P v| / √(cᵀ P Qv P c)

        c is its pattern, P holds the weights, and v the residuals, whose covariance is Qv.
        """
        variances = np.where(self._variances > self._least, self._variances, np.inf)
        return np.abs(self._weighted @ self._residuals) / np.sqrt(variances)

    def set_aside(self, worst: int) -> Suspect:
        """Take one blunder out of the residuals and their variances, and name all that would explain them as well.

            size = -cᵀ P v / (cᵀ P Qv P c)

        is its least-squares estimate.
        """
        signals, variances, count = self._weighted @ self._residuals, self._variances, len(self._residuals)
        direction, row = self._response(worst), self._weighted[worst]
        for earlier in self._removed:
            direction -= earlier * (row @ earlier)
        direction = direction / np.sqrt(row @ direction)
        self._removed.append(direction)
        explained = (self._weighted @ direction) ** 2
        alike = np.flatnonzero((variances > self._least) & (explained > (1 - 1e-5) * variances))
        self._residuals = self._residuals - direction * signals[worst] / np.sqrt(variances[worst])
        self._variances = variances - explained
        self._variances[alike] = 0
        sections, nodes = alike[alike < count], self._nodes[alike[alike >= count] - count]
        return Suspect(sections, nodes, -signals[alike] / variances[alike])
