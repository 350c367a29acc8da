"""The compiled loops of ``collocation``, whose docstring explains C, D, c and c₀.

One large system is only filled here, and LAPACK solves it. Moving neighbourhoods have many systems of a few dozen rows,
which are solved side by side, one in each vector lane.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..runtime import DOUBLE_WIDTH, Floats, Integers, Lanes, inlined, kernel, lanes, load_doubles
from .covariance import NO_STRETCH, CovarianceTerms, covariance_between, covariance_lanes

if TYPE_CHECKING:
    from .collocation import Observations, Targets

_LEFT_OUT = 1e20
"""A noise variance that takes all weight from an observation."""
_LIFT, _NOISE, _WEIGHT = range(3, 6)
"""The entries of a point in the lanes, after its three coordinates."""


@inlined
def _chord2(first: Floats, second: Floats) -> float:
    return (first[0] - second[0]) ** 2 + (first[1] - second[1]) ** 2 + (first[2] - second[2]) ** 2


@kernel
def fill_observations(terms: CovarianceTerms, data: Observations, matrix: Floats) -> None:
    """Puts the lower triangle of C + D into the ``matrix``."""
    for one in range(len(matrix)):
        for other in range(one + 1):
            chord2, lift = _chord2(data.positions[one], data.positions[other]), data.lift[one] + data.lift[other]
            matrix[one, other] = covariance_between(terms, chord2, lift, data.stretch[one], data.stretch[other])
        matrix[one, one] += data.noise[one]


@inlined
def _fill_target(terms: CovarianceTerms, data: Observations, spots: Floats, lift: float, row: Floats) -> float:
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
def fill_targets(terms: CovarianceTerms, data: Observations, targets: Targets, rows: Floats, own: Floats) -> None:
    """Puts each target's c into the ``rows``, and its c₀ into ``own``."""
    for target in range(len(own)):
        own[target] = _fill_target(terms, data, targets.positions[target], targets.lift[target], rows[target])


class _Systems(NamedTuple):
    points: Floats
    """The neighbours, and then the spots of the target."""
    matrix: Floats
    """The lower triangle of C + D by rows, and then c as one more row."""


def solve_each(
    terms: CovarianceTerms,
    data: Observations,
    targets: Targets,
    neighbours: Integers,
    has_weights: bool,
    weights: Floats,
) -> Floats:
    """Each target's error variance from its own ``neighbours``. Sets their ``weights``, unless those are given."""
    count, variance = neighbours.shape[1], np.empty(len(neighbours))
    points = lanes.accumulators(count + targets.positions.shape[1], _WEIGHT + 1, dtype=float)
    systems = _Systems(points, lanes.accumulators((count + 1) * (count + 2) // 2, dtype=float))
    _solve(terms, data, targets, neighbours, has_weights, systems, weights, variance)
    return variance


@inlined
def _at(row: int, column: int) -> tuple[int, int]:
    """The index of an element in a triangle that is stored by rows."""
    return row * (row + 1) // 2 + column, 0


@inlined
def _gather(data: Observations, targets: Targets, chosen: Integers, target: int, lane: int, points: Floats) -> None:
    for row in range(len(chosen)):
        one = chosen[row]
        for axis in range(3):
            points[row, axis, lane] = data.positions[one, axis]
        points[row, _LIFT, lane] = data.lift[one]
        points[row, _NOISE, lane] = data.noise[one] + (_LEFT_OUT if data.group[one] == targets.group[target] else 0.0)
    for spot in range(targets.positions.shape[1]):
        for axis in range(3):
            points[len(chosen) + spot, axis, lane] = targets.positions[target, spot, axis]
        points[len(chosen) + spot, _LIFT, lane] = targets.lift[target]


@inlined
def _between(terms: CovarianceTerms, points: Floats, first: int, second: int) -> Lanes:
    x = load_doubles(points, (first, 0, 0)) - load_doubles(points, (second, 0, 0))
    y = load_doubles(points, (first, 1, 0)) - load_doubles(points, (second, 1, 0))
    z = load_doubles(points, (first, 2, 0)) - load_doubles(points, (second, 2, 0))
    lift = load_doubles(points, (first, _LIFT, 0)) + load_doubles(points, (second, _LIFT, 0))
    return covariance_lanes(terms.depths, terms.variances, x * x + y * y + z * z, lift)


@inlined
def _mean_with_spots(terms: CovarianceTerms, points: Floats, count: int, other: int) -> Lanes:
    total = _between(terms, points, count, other)
    for spot in range(count + 1, len(points)):
        total += _between(terms, points, spot, other)
    return total / (len(points) - count)


@inlined
def _fill(terms: CovarianceTerms, systems: _Systems, count: int) -> Lanes:
    """Fills C + D and c, and returns c₀, for the mean over the target's spots."""
    points, matrix = systems
    for row in range(count):
        for column in range(row + 1):
            lanes.store(matrix, _at(row, column), _between(terms, points, row, column))
        lanes.store(matrix, _at(row, row), load_doubles(matrix, _at(row, row)) + load_doubles(points, (row, _NOISE, 0)))
        lanes.store(matrix, _at(count, row), _mean_with_spots(terms, points, count, row))
    own = _mean_with_spots(terms, points, count, count)
    for spot in range(count + 1, len(points)):
        own += _mean_with_spots(terms, points, count, spot)
    return own / (len(points) - count)


@inlined
def _best_weights(systems: _Systems, count: int, variance: Lanes) -> Lanes:
    """Sets the weights to (C + D)⁻¹ c by Cholesky's method, and returns what they leave of the target's variance."""
    points, matrix = systems
    for row in range(count + 1):
        for column in range(min(row + 1, count)):
            value, own, other = load_doubles(matrix, _at(row, column)), _at(row, 0)[0], _at(column, 0)[0]
            for inner in range(column):
                value -= load_doubles(matrix, (own + inner, 0)) * load_doubles(matrix, (other + inner, 0))
            # The diagonal is kept as its reciprocal.
            if row == column:
                lanes.store(matrix, _at(row, column), 1 / lanes.sqrt(lanes.maximum(value, 1e-12)))
            else:
                lanes.store(matrix, _at(row, column), value * load_doubles(matrix, _at(column, column)))
    for row in range(count - 1, -1, -1):
        value = load_doubles(matrix, _at(count, row))
        variance -= value * value
        for inner in range(row + 1, count):
            value -= load_doubles(matrix, _at(inner, row)) * load_doubles(points, (inner, _WEIGHT, 0))
        lanes.store(points, (row, _WEIGHT, 0), value * load_doubles(matrix, _at(row, row)))
    return variance


@inlined
def _left_by_weights(systems: _Systems, count: int, variance: Lanes) -> Lanes:
    """What any weights w leave of the target's variance c₀, by the propagation of covariances.

    σ² = c₀ - 2 wᵀ c + wᵀ (C + D) w
    """
    points, matrix = systems
    for row in range(count):
        weight = load_doubles(points, (row, _WEIGHT, 0))
        term = weight * load_doubles(matrix, _at(row, row)) - 2 * load_doubles(matrix, _at(count, row))
        for column in range(row):
            term += 2 * load_doubles(points, (column, _WEIGHT, 0)) * load_doubles(matrix, _at(row, column))
        variance += weight * term
    return variance


@kernel
def _solve(
    terms: CovarianceTerms,
    data: Observations,
    targets: Targets,
    neighbours: Integers,
    has_weights: bool,
    systems: _Systems,
    weights: Floats,
    variance: Floats,
) -> None:
    total, count = neighbours.shape
    for first in range(0, total, DOUBLE_WIDTH):
        for lane in range(DOUBLE_WIDTH):
            # Spare lanes repeat the last target.
            target = min(first + lane, total - 1)
            _gather(data, targets, neighbours[target], target, lane, systems.points)
            for row in range(count if has_weights else 0):
                systems.points[row, _WEIGHT, lane] = weights[target, row]
        own = _fill(terms, systems, count)
        left = _left_by_weights(systems, count, own) if has_weights else _best_weights(systems, count, own)
        lanes.store(systems.matrix, _at(count, count), left)
        for lane in range(min(DOUBLE_WIDTH, total - first)):
            variance[first + lane] = systems.matrix[len(systems.matrix) - 1, lane]
            for row in range(count):
                weights[first + lane, row] = systems.points[row, _WEIGHT, lane]
