"""The equations of least-squares collocation: filling their matrices, and solving them by Cholesky's method.

With C the covariances of the data, D their noise, c their covariances with a target and c₀ the target's variance:

    prediction = cᵀ (C + D)⁻¹ values        σ² = c₀ - cᵀ (C + D)⁻¹ c

Here LAPACK solves the few systems of a thousand rows that tiles have. ``collocation_lanes`` solves the many of a few
dozen rows that moving neighbourhoods have.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..runtime import Floats, Integers, inlined, kernel
from .covariance import NO_STRETCH, CovarianceTerms, covariance_between

NO_GROUP = -1
"""The group of a target that may use all the data."""


class Data(NamedTuple):
    """Where the observations are, and how good."""

    positions: Floats
    """Geocentric, on the sphere (m)."""
    lift: Floats
    """Above the ground (m)."""
    noise: Floats
    """Variances, in the square of the values' unit."""
    group: Integers
    stretch: Integers
    """Of an altimetric height, whose level is unknown; else ``NO_STRETCH``."""

    @classmethod
    def at(cls, positions: Floats, lift: Floats, noise: Floats, group: Integers | None = None) -> Data:
        """Observations of the predicted quantity itself, by default each in a group of its own."""
        group = np.arange(len(lift)) if group is None else group
        return cls(positions, lift, noise, group, np.full(len(lift), NO_STRETCH))


class Targets(NamedTuple):
    """Where to predict."""

    positions: Floats
    """A few for each target, whose mean is wanted."""
    lift: Floats
    group: Integers
    """In moving neighbourhoods, data of the same group are left out."""

    @classmethod
    def at(cls, positions: Floats) -> Targets:
        """Points on the ground."""
        return cls(positions[:, None].copy(), np.zeros(len(positions)), np.full(len(positions), NO_GROUP))


@inlined
def _chord2(first: Floats, second: Floats) -> float:
    return (first[0] - second[0]) ** 2 + (first[1] - second[1]) ** 2 + (first[2] - second[2]) ** 2


@kernel
def _fill_data(terms: CovarianceTerms, data: Data, matrix: Floats) -> None:
    """The lower triangle of C + D."""
    for one in range(len(matrix)):
        for other in range(one + 1):
            chord2, lift = _chord2(data.positions[one], data.positions[other]), data.lift[one] + data.lift[other]
            matrix[one, other] = covariance_between(terms, chord2, lift, data.stretch[one], data.stretch[other])
        matrix[one, one] += data.noise[one]


@inlined
def _fill_target(terms: CovarianceTerms, data: Data, spots: Floats, lift: float, row: Floats) -> float:
    """Puts c into ``row`` and returns c₀, for the mean over some ``spots``."""
    count, variance = len(spots), 0.0
    for one in range(len(row)):
        total = 0.0
        for spot in range(count):
            chord2 = _chord2(data.positions[one], spots[spot])
            total += covariance_between(terms, chord2, data.lift[one] + lift, data.stretch[one], NO_STRETCH)
        row[one] = total / count
    for first in range(count):
        for second in range(count):
            chord2 = _chord2(spots[first], spots[second])
            variance += covariance_between(terms, chord2, 2 * lift, NO_STRETCH, NO_STRETCH)
    return variance / count**2


@kernel
def _fill_all_targets(terms: CovarianceTerms, data: Data, targets: Targets, rows: Floats, own: Floats) -> None:
    for target in range(len(own)):
        own[target] = _fill_target(terms, data, targets.positions[target], targets.lift[target], rows[target])


def factorised(terms: CovarianceTerms, data: Data) -> Floats:
    """The upper triangle U, with Uᵀ U = C + D."""
    count = len(data.noise)
    matrix = np.empty((count, count))
    _fill_data(terms, data, matrix)
    return linalg.cholesky(matrix.T, overwrite_a=True, check_finite=False)


def target_covariances(terms: CovarianceTerms, data: Data, targets: Targets, rows: Floats) -> Floats:
    """Puts each target's c into the ``rows``, and returns each c₀."""
    own = np.empty(len(targets.lift))
    _fill_all_targets(terms, data, targets, rows, own)
    return own


def _whitened(terms: CovarianceTerms, data: Data, values: Floats, targets: Targets) -> tuple[Floats, Floats, Floats]:
    """With L Lᵀ = C + D: the columns L⁻¹ values and each target's L⁻¹ c; the diagonal of L; and each c₀."""
    rows = np.empty((1 + len(targets.lift), len(values)))
    rows[0] = values
    own, upper = target_covariances(terms, data, targets, rows[1:]), factorised(terms, data)
    return linalg.solve_triangular(upper, rows.T, trans="T", check_finite=False), upper.diagonal(), own


def solve_together(terms: CovarianceTerms, data: Data, values: Floats, targets: Targets) -> tuple[Floats, Floats]:
    """The predictions at all the targets from all the data, and their sigmas.

        prediction = cᵀ (C + D)⁻¹ values

    Kingdon eq. 7.4. For altimetry, heights are in m, and anomalies and the results in mGal.
    """
    whitened, _, own = _whitened(terms, data, values, targets)
    variance = own - np.sum(whitened[:, 1:] ** 2, axis=0)
    return whitened[:, 0] @ whitened[:, 1:], np.sqrt(np.maximum(variance, 0))


def negative_log_likelihood(terms: CovarianceTerms, data: Data, values: Floats) -> float:
    """Of Gaussian values with this covariance, up to a constant.

    (valuesᵀ (C + D)⁻¹ values + ln det(C + D)) / 2
    """
    whitened, diagonal, _ = _whitened(terms, data, values, Targets.at(np.empty((0, 3))))
    return float(np.sum(whitened**2) / 2 + np.log(diagonal).sum())
