"""A lattice in the frame and in height, for sums that are smooth in both, where points are denser than its nodes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...runtime import Floats, Integers, inlined, kernel, lanes

_NONE = 1 << 30


class Steps(NamedTuple):
    step: float
    rise: float
    """Between nodes, in the frame and in height (m)."""
    order: int
    """A point is interpolated from so many along each axis."""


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


class Lattice:
    """The nodes around some points. Their places are fixed in the frame."""

    def __init__(self, x: Floats, y: Floats, height: Floats, steps: Steps) -> None:
        (step, rise, order), self._order = steps, steps.order
        place = np.column_stack([x / step, y / step, height / rise])
        first = np.floor(place).astype(np.int64) - (order // 2 - 1)
        fraction, corner = place - first, first.min(axis=0)
        first -= corner
        columns, rows, _ = first.max(axis=0) + order
        lowest, highest = np.full((rows, columns), _NONE), np.full((rows, columns), -_NONE)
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
        _interpolate(self._index, table, np.empty((3, self._order), np.float32), found)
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
    """Of the nodes 0, 1, 2 and so on."""
    for node in range(len(weights)):
        above = below = 1.0
        for other in range(len(weights)):
            if other != node:
                above, below = above * (place - other), below * (node - other)
        weights[node] = above / below


@kernel
def _interpolate(index: _Index, table: Floats, weights: Floats, found: Floats) -> None:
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
