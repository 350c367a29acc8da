"""Polynomial interpolation: between a few nodes, and from lattices whose nodes are fewer than the points."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...runtime import Floats, Integers, inlined, kernel, lanes

_NO_TIER = 1 << 30  # marks the columns of a lattice that no point needs


def chebyshev_nodes(first: float, last: float, count: int) -> Floats:
    """Nodes from a = ``first`` to b = ``last``, n = ``count`` of them.

        x(k) = (a + b) / 2 + (b − a) / 2 · cos(π (k + ½) / n)

    They are the zeros of the Chebyshev polynomial of degree n.
    """
    return (first + last) / 2 + (last - first) / 2 * np.cos(np.pi * (np.arange(count) + 0.5) / count)


def lagrange_weights(nodes: Floats, places: Floats) -> Iterator[Floats]:
    """Each node's weight at all the places.

        w(k, x) = Π (x − x(j)) / (x(k) − x(j)),    over j ≠ k

    These are Lagrange's basis polynomials.
    """
    for index, node in enumerate(nodes):
        weight = np.ones(np.shape(places))
        for other in np.delete(nodes, index):
            weight *= (places - other) / (node - other)
        yield weight


class Steps(NamedTuple):
    """The layout of a ``VolumeLattice``."""

    step: float
    """Between nodes in the frame (m)."""
    rise: float
    """Between nodes in height (m)."""
    order: int
    """A point is interpolated from so many nodes along each axis."""


class _Index(NamedTuple):
    first: Integers
    """For each point, the first of its columns, rows and tiers."""
    fraction: Floats
    """Where it lies from there, in steps."""
    start: Integers
    """By row and column, the number that the node of tier 0 would have."""


def nodes_around(x: Floats, y: Floats, steps: Steps) -> float:
    """About how many nodes the lattice of these points has."""
    step, _, order = steps
    return float((np.ptp(x) / step + order) * (np.ptp(y) / step + order) * (order + 1))


class VolumeLattice:
    """The nodes around some points, in the frame and in height. Their places do not depend on the points."""

    def __init__(self, x: Floats, y: Floats, height: Floats, steps: Steps) -> None:
        (step, rise, order), self._order = steps, steps.order
        place = np.column_stack([x / step, y / step, height / rise])
        first = np.floor(place).astype(np.int64) - (order // 2 - 1)
        fraction, corner = place - first, first.min(axis=0)
        first -= corner
        columns, rows, _ = first.max(axis=0) + order
        lowest, highest = np.full((rows, columns), _NO_TIER), np.full((rows, columns), -_NO_TIER)
        _mark_tiers(first, order, lowest, highest)
        counts = np.maximum(highest - lowest + order, 0).ravel()
        start = np.cumsum(counts) - counts - lowest.ravel()
        self._index = _Index(first, fraction, start.reshape(rows, columns))
        stack = np.repeat(np.arange(rows * columns), counts)
        self.x, self.y = (stack % columns + corner[0]) * step, (stack // columns + corner[1]) * step
        self.height = (np.arange(len(stack)) - start[stack] + corner[2]) * rise

    def interpolate(self, known: Floats) -> Floats:
        """From a row for each node, of up to ``lanes.WIDTH`` values, to one for each point."""
        flat = known.reshape(len(known), -1)
        table, found = lanes.accumulators(len(known)), lanes.accumulators(len(self._index.first))
        table[:, : flat.shape[1]] = flat
        _interpolate_in_volume(self._index, table, np.empty((3, self._order), np.float32), found)
        return found[:, : flat.shape[1]].reshape(-1, *known.shape[1:])


@kernel
def _mark_tiers(first: Integers, order: int, lowest: Integers, highest: Integers) -> None:
    for point in range(len(first)):
        tier = first[point, 2]
        for row in range(first[point, 1], first[point, 1] + order):
            for column in range(first[point, 0], first[point, 0] + order):
                lowest[row, column] = min(lowest[row, column], tier)
                highest[row, column] = max(highest[row, column], tier)


@inlined
def _lagrange(place: float, weights: Floats) -> None:
    """Write the Lagrange weights at a place of the nodes 0, 1, 2 and so on."""
    for node in range(len(weights)):
        above = below = 1.0
        for other in range(len(weights)):
            if other != node:
                above, below = above * (place - other), below * (node - other)
        weights[node] = above / below


@kernel
def _interpolate_in_volume(index: _Index, table: Floats, weights: Floats, found: Floats) -> None:
    order = weights.shape[1]
    for point in range(len(found)):
        for axis in range(3):
            _lagrange(index.fraction[point, axis], weights[axis])
        column, row, lowest = index.first[point, 0], index.first[point, 1], index.first[point, 2]
        total = lanes.spread(0)
        for up in range(order):
            for right in range(order):
                node, stack = index.start[row + up, column + right] + lowest, lanes.spread(0)
                for tier in range(order):
                    stack += weights[2, tier] * lanes.load(table, (node + tier, 0))
                total += weights[0, right] * weights[1, up] * stack
        lanes.store(found, (point, 0), total)


class PlaneLattice:
    """The nodes, ``step`` (m) apart in the frame, that cubic interpolation at some places needs."""

    def __init__(self, step: float, x: Floats, y: Floats) -> None:
        self._step = step
        column, row = (np.floor(axis / step).astype(int) for axis in (x, y))
        self._corner = column.min() - 1, row.min() - 1
        occupied = np.zeros((np.ptp(row) + 1, np.ptp(column) + 1), bool)
        occupied[row - row.min(), column - column.min()] = True
        needed = np.zeros((occupied.shape[0] + 3, occupied.shape[1] + 3), bool)
        for up, right in np.ndindex(4, 4):
            needed[up : up + occupied.shape[0], right : right + occupied.shape[1]] |= occupied
        self._index = np.cumsum(needed).reshape(needed.shape) - 1
        self.x, self.y = (
            (index + first) * step for index, first in zip(needed.nonzero()[::-1], self._corner, strict=True)
        )

    def interpolate(self, known: Floats, x: Floats, y: Floats) -> Floats:
        series = np.empty((len(x), *known.shape[1:]))
        column, row = x / self._step - self._corner[0], y / self._step - self._corner[1]
        _interpolate_in_plane(known.reshape(len(known), -1), self._index, column, row, series.reshape(len(x), -1))
        return series


@inlined
def _cubic_weights(t: float) -> tuple[float, float, float, float]:
    return -t * (t - 1) * (t - 2) / 6, (t * t - 1) * (t - 2) / 2, -t * (t + 1) * (t - 2) / 2, t * (t * t - 1) / 6


@kernel
def _interpolate_in_plane(known: Floats, index: Integers, column: Floats, row: Floats, wanted: Floats) -> None:
    for point in range(len(wanted)):
        # Rounding may put a point that is on a lattice line just past the last one.
        west, south = min(int(column[point]), index.shape[1] - 3), min(int(row[point]), index.shape[0] - 3)
        across, along = _cubic_weights(column[point] - west), _cubic_weights(row[point] - south)
        for step in range(0, wanted.shape[1], lanes.DOUBLE_WIDTH):
            # The last set of lanes backs up to end with the last term.
            term = min(step, wanted.shape[1] - lanes.DOUBLE_WIDTH)
            total = lanes.load_doubles(known, (0, term)) * 0
            for up in range(4):
                for right in range(4):
                    node = index[south - 1 + up, west - 1 + right]
                    total += along[up] * across[right] * lanes.load_doubles(known, (node, term))
            lanes.store(wanted, (point, term), total)
