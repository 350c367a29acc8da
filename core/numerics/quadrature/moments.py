"""The nodes of a pyramid, and the kernels that gather them from samples and from finer nodes.

Every node holds a typical height and the moments of the columns around it about that height, once weighted by area
and once by area times a value (the density contrast). Nodes are not block means: they gather the finer nodes with
the weights of a quintic interpolation. Summing a smooth kernel over coarse nodes then equals summing its
interpolant over the fine ones, which is why a small window is enough.
"""

from __future__ import annotations

from math import floor
from typing import NamedTuple

import numpy as np

from ...runtime import Floats, Integers, Lanes, inlined, kernel, lanes
from .frame import CURVATURE

MOMENTS = 4
"""Powers 0 to 3 of the height about the node's own. Each is divided by its factorial, as in a Taylor series."""

HEIGHT, AREA, VALUE = 0, 1, 1 + MOMENTS
"""The channels of a node: its height, and where its two sets of moments start."""

PATCH = lanes.WIDTH
"""Samples come in squares of so many a side."""

_TAPS = 12
APRON = _TAPS // 2 - 1
_TAYLOR = (1.0, 1.0, 1 / 2, 1 / 6)

Moments = tuple[Lanes, Lanes, Lanes, Lanes]


class Sheet(NamedTuple):
    """Columns at quadrature nodes. Sources that meet in a cliff go in separate sheets, which are never averaged."""

    cover: Floats
    height: Floats
    value: Floats


class Interfaces(NamedTuple):
    """Any number of columns at each quadrature node, with weights of either sign. ``node`` is flat, and ascending."""

    node: Integers
    weight: Floats
    height: Floats


def _make_filter() -> Floats:
    """The Lagrange weight of a coarse node at each of the fine nodes that it reaches."""
    weights = []
    for position in (np.arange(_TAPS) - (_TAPS - 1) / 2) / 2:
        others = floor(position) + np.arange(_TAPS // 2) - (_TAPS // 4 - 1)
        weights.append(np.prod(1 - position / others[others != 0]))
    return np.array(weights, np.float32)


_FILTER = _make_filter()


@kernel
def put_samples(
    sheet: Sheet, patches: Integers, x: Floats, y: Floats, spacing: float, middle: float, powers: Floats
) -> None:
    """Write area (and value) times each power of the height."""
    for patch in range(len(x)):
        east = (lanes.lane_numbers() - (PATCH - 1) / 2) * spacing + x[patch]
        for row in range(PATCH):
            north = y[patch] + (row - (PATCH - 1) / 2) * spacing
            side = spacing / (1 + CURVATURE * (east * east + north * north))
            at = (patch, row * PATCH)
            area, height = side * side * lanes.load(sheet.cover, at), lanes.load(sheet.height, at) - middle
            for start in range(0, powers.shape[1], MOMENTS):
                term = area * lanes.load(sheet.value, at) if start else area
                for channel in range(start, start + MOMENTS):
                    lanes.store(powers, (patches[0, patch] + row, channel, patches[1, patch]), term)
                    term *= height


@kernel
def put_interfaces(
    interfaces: Interfaces,
    chosen: Integers,
    patches: Integers,
    x: Floats,
    y: Floats,
    spacing: float,
    middle: float,
    powers: Floats,
) -> None:
    """Add area times weight times each power of the height, for the chosen interfaces."""
    for index in chosen:
        patch, node = divmod(interfaces.node[index], PATCH * PATCH)
        row, column = divmod(node, PATCH)
        east, north = x[patch] + (column - (PATCH - 1) / 2) * spacing, y[patch] + (row - (PATCH - 1) / 2) * spacing
        term = interfaces.weight[index] * (spacing / (1 + CURVATURE * (east * east + north * north))) ** 2
        for channel in range(MOMENTS):
            powers[patches[0, patch] + row, channel, patches[1, patch] + column] += term
            term *= interfaces.height[index] - middle


@inlined
def node_moments(nodes: Floats, row: int, channel: int, column: int, share: Lanes) -> Moments:
    return (
        share * lanes.load(nodes, (row, channel, column)),
        share * lanes.load(nodes, (row, channel + 1, column)),
        share * lanes.load(nodes, (row, channel + 2, column)),
        share * lanes.load(nodes, (row, channel + 3, column)),
    )


@inlined
def _shift_moments(array: Floats, row: int, channel: int, column: int, by: Lanes, taylor: bool) -> Moments:
    """Plain moments about a height that is lower ``by`` so much. ``taylor``: those read are divided by factorials."""
    m0, m1 = lanes.load(array, (row, channel, column)), lanes.load(array, (row, channel + 1, column))
    m2 = lanes.load(array, (row, channel + 2, column)) * (2 if taylor else 1)
    m3 = lanes.load(array, (row, channel + 3, column)) * (6 if taylor else 1)
    return m0, m1 + by * m0, m2 + by * (2 * m1 + by * m0), m3 + by * (3 * m2 + by * (3 * m1 + by * m0))


@kernel
def put_nodes(nodes: Floats, row_shift: int, column_shift: int, middle: float, adding: bool, powers: Floats) -> None:
    """Write the same of a level's nodes where they overlap the tile, in place of what is there or ``adding`` to it."""
    first, last = max(0, column_shift), min(powers.shape[2] + column_shift, nodes.shape[2])
    # An overlap narrower than the lanes holds no whole patch, and so is covered by fresh samples.
    if last - first < lanes.WIDTH:
        return
    for row in range(max(0, row_shift), min(powers.shape[0] + row_shift, nodes.shape[0])):
        for step in range(first, last, lanes.WIDTH):
            # The last step backs up to end on the edge.
            column = min(step, last - lanes.WIDTH)
            height = lanes.load(nodes, (row, HEIGHT, column)) - middle
            is_new = lanes.exceeds(lanes.lane_numbers(), step - column - 0.5)
            for start in range(0, powers.shape[1], MOMENTS):
                shifted = _shift_moments(nodes, row, AREA + start, column, height, True)
                for order in range(MOMENTS):
                    at = row - row_shift, start + order, column - column_shift
                    lanes.store(
                        powers, at, lanes.load(powers, at) + is_new * shifted[order] if adding else shifted[order]
                    )


@kernel
def coarsen(powers: Floats, line: Floats, coarse: Floats) -> None:
    """Filter and halve both axes. ``coarse`` keeps a border of one node."""
    for row in range(coarse.shape[0] - 2):
        for channel in range(powers.shape[1]):
            for column in range(0, len(line), lanes.WIDTH):
                filtered = lanes.spread(0)
                for tap in range(_TAPS):
                    filtered += _FILTER[tap] * lanes.load(powers, (2 * row + tap, channel, column))
                lanes.store(line, column, filtered)
            for column in range(0, coarse.shape[2] - 2, lanes.WIDTH):
                left = right = lanes.spread(0)
                for tap in range(_TAPS):
                    left += _FILTER[tap] * lanes.load(line, 2 * column + tap)
                    right += _FILTER[tap] * lanes.load(line, 2 * column + tap + lanes.WIDTH)
                lanes.store(coarse, (row + 1, channel, column + 1), lanes.evens(left, right))


@kernel
def centre_moments(coarse: Floats, middle: float, nodes: Floats) -> None:
    """Choose each node's height, and take its moments about it.

    The height is the mean. Beside a sheet's edge the filter leaves areas near zero, and there the neighbours decide.
    """
    for row in range(len(nodes)):
        for column in range(0, nodes.shape[2], lanes.WIDTH):
            weighted = weights = lanes.spread(0)
            for up, right, say in ((1, 1, 1.0), (0, 1, 0.02), (2, 1, 0.02), (1, 0, 0.02), (1, 2, 0.02)):
                area = lanes.load(coarse, (row + up, 0, column + right))
                weighted += say * area * lanes.load(coarse, (row + up, 1, column + right))
                weights += say * area * area
            height = lanes.maximum(middle + weighted / lanes.maximum(weights, 1e-20), 0)
            lanes.store(nodes, (row, HEIGHT, column), height)
            for start in range(0, coarse.shape[1], MOMENTS):
                centred = _shift_moments(coarse, row + 1, start, column + 1, middle - height, False)
                for order in range(MOMENTS):
                    lanes.store(nodes, (row, AREA + start + order, column), centred[order] * _TAYLOR[order])
