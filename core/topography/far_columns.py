"""Newton's integral for the columns beyond some 70 km, as a series in height over distance.

The sums of ``near_columns`` would lose their digits here, since the potentials at the geoid and at the point agree
in all but the last few. The series separates position from height: what is summed over nodes depends on position
alone, and so smoothly that a coarse lattice holds it. Heights enter afterwards, in double precision.

With s, t and f as in ``column_integral``, the kernel of Kingdon eq. 4.3 becomes

    f = (1 + k t + k² t² / 2) (1 / s − t² / 2s³ + 3t⁴ / 8s⁵),    k = 5 / 2R,

by the binomial series. It is kept to t⁴, and integrated over t term by term.
"""

from __future__ import annotations

from math import perm
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ..numerics import (
    AREA,
    HEIGHT,
    MOMENTS,
    WINDOW,
    Level,
    PlaneLattice,
    node_moments,
    window_fits,
    window_nodes,
    window_start,
)
from ..runtime import Floats, Integers, inlined, kernel, lanes, run_tasks
from .column_integral import GROWTH
from .near_columns import (
    ANOMALOUS,
    AT_GEOID,
    AT_POINT,
    COLUMN,
    ENDS,
    LAYER,
    LAYER_SLOPE,
    MASS_GROWTH,
    STANDARD,
    ComputationPoints,
)

SMALLEST_FAR_CELL = 9_000.0  # m: the levels with smaller cells belong to near_columns

_UNIT = 1e5
"""Lengths are counted in this unit (m), to keep their fifth powers within single precision."""

_INNER_LEVELS = 3
"""The levels beyond these are smooth enough for a lattice four times as wide."""

_POWERS = 6  # of the height, from 0
_ORDERS = 3  # The series has the distance to the powers -1, -3 and -5.

# 1 / sqrt(s² + t²) = 1 / s - t² / 2s³ + 3t⁴ / 8s⁵. Rows go with these powers of s, columns with powers of t.
_INVERSE_DISTANCE = np.array([[1, 0, 0, 0, 0, 0], [0, 0, -1 / 2, 0, 0, 0], [0, 0, 0, 0, 3 / 8, 0]])
_GROWN = np.array(
    [np.convolve(row, [1, GROWTH * _UNIT, (GROWTH * _UNIT) ** 2 / 2])[: _POWERS - 1] for row in _INVERSE_DISTANCE]
)
_ENDS = np.pad(_GROWN, ((0, 0), (0, 1)))
_COLUMN = np.pad(_GROWN / np.arange(1, _POWERS), ((0, 0), (1, 0)))
_MASS = np.array([0, 1, MASS_GROWTH * _UNIT / 2, (MASS_GROWTH * _UNIT) ** 2 / 6, 0, 0])
_EXPANSION = np.array(
    [
        [perm(power, order) / _UNIT ** (2 + order) * (order < MOMENTS) for order in range(_POWERS)]
        for power in range(_POWERS)
    ]
)


class _Stack(NamedTuple):
    """The far levels of a pyramid in one array, which a kernel can take."""

    cell: Floats
    column: Integers
    row: Integers
    powers: Floats
    """Area (and contrast) times each power of the height, indexed by level, kind, row, power and column."""
    filled: Integers
    """The first row of each level that holds any mass, and that after the last. A body fills only a few."""


_stacks: WeakKeyDictionary[Level, _Stack] = WeakKeyDictionary()
"""Cached by their first level, because for a few points making one takes longer than the integral."""


@kernel
def _add_powers(nodes: Floats, powers: Floats) -> None:
    """Σ area · h^p, by the binomial theorem from the moments about each node's own height."""
    last = nodes.shape[2] - lanes.WIDTH
    for row in range(len(nodes)):
        for step in range(0, nodes.shape[2], lanes.WIDTH):
            # At the level's edge the lanes back up, and those that repeat a node are left out.
            column = min(step, last)
            is_new = lanes.exceeds(lanes.lane_numbers(), step - column - 0.5)
            height = lanes.load(nodes, (row, HEIGHT, column)) * (1 / _UNIT)
            for kind in range(len(powers)):
                moments = node_moments(nodes, row, AREA + kind * MOMENTS, column, is_new)
                for power in range(_POWERS):
                    total = lanes.spread(0)
                    for order in range(power + 1):
                        total = total * height + _EXPANSION[power, order] * moments[min(order, MOMENTS - 1)]
                    at = kind, row, power, column
                    lanes.store(powers, at, lanes.load(powers, at) + total)


def _stack(levels: list[Level]) -> _Stack:
    rows, channels, columns = np.max([level.shape for level in levels], axis=0)
    powers = np.zeros((len(levels), (channels - AREA) // MOMENTS, rows, _POWERS, columns), np.float32)
    for stacked, level in zip(powers, levels, strict=True):
        for nodes in level.ordered_sheets():
            _add_powers(nodes, stacked)
    cell, column, row = (np.array([getattr(level, name) for level in levels]) for name in ("cell", "column", "row"))
    has_mass = np.asarray(powers.any(axis=(1, 3, 4)))
    filled = np.column_stack([has_mass.argmax(axis=1), rows - has_mass[:, ::-1].argmax(axis=1)]) + row[:, None]
    return _Stack(cell, column, row, powers, filled)


@kernel
def _sum_powers(x: Floats, y: Floats, far: _Stack, scratch: Floats, series: Floats) -> None:
    """For each place, the sums of every power of the height over 1, 3 and 5 powers of the distance.

        S(j, p) = Σ area · h^p / s^(2j + 1),    j = 0..2,    p = 0..5

    h is a column's log-height and s its chord from the place. All lengths are in ``_UNIT``.
    """
    for place in range(len(x)):
        for level in range(len(far.cell)):
            cell = far.cell[level]
            west, south = window_start(x[place], cell), window_start(y[place], cell)
            if not window_fits(
                west - far.column[level], south - far.row[level], far.powers.shape[4], far.powers.shape[2]
            ):
                continue
            for row in range(max(south, far.filled[level, 0]), min(south + WINDOW, far.filled[level, 1])):
                chord2, share = window_nodes(x[place], y[place], cell, west, row)
                inverse = _UNIT / lanes.sqrt(chord2)
                for kind in range(far.powers.shape[1]):
                    for power in range(_POWERS):
                        at = (level, kind, row - far.row[level], power, west - far.column[level])
                        term = share * inverse * lanes.load(far.powers, at)
                        for order in range(_ORDERS):
                            into = (kind, order, power, 0)
                            lanes.store(scratch, into, lanes.load(scratch, into) + term)
                            term *= inverse * inverse
        for kind in range(far.powers.shape[1]):
            for order in range(_ORDERS):
                for power in range(_POWERS):
                    series[place, kind, order, power] = lanes.total(lanes.load(scratch, (kind, order, power, 0)))
                    lanes.store(scratch, (kind, order, power, 0), lanes.spread(0))


def _summed(levels: list[Level], x: Floats, y: Floats) -> Floats:
    series = np.zeros((len(x), 2, _ORDERS, _POWERS))
    stack = _stacks[levels[0]] = _stacks.get(levels[0]) or _stack(levels)

    def fill(some: slice) -> None:
        _sum_powers(x[some], y[some], stack, lanes.accumulators(2, _ORDERS, _POWERS), series[some])

    run_tasks(fill, [slice(first, first + 256) for first in range(0, len(x), 256)])
    return series


class FarField:
    """The far sums for points among those at ``x`` and ``y``. Those that are ``sparse`` get no lattice."""

    def __init__(self, levels: list[Level], x: Floats, y: Floats, sparse: bool = False) -> None:
        self._groups = levels[:_INNER_LEVELS], levels[_INNER_LEVELS:]
        self._lattice = None if sparse else PlaneLattice(levels[0].cell / 2, x, y)
        if inner := self._lattice:
            outer = PlaneLattice(self._groups[1][0].cell / 4, inner.x, inner.y)
            self._series = _summed(self._groups[0], inner.x, inner.y)
            self._series += outer.interpolate(_summed(self._groups[1], outer.x, outer.y), inner.x, inner.y)

    def add_to(self, sums: Floats, points: ComputationPoints) -> None:
        if self._lattice:
            series = self._lattice.interpolate(self._series, points.x, points.y)
        else:
            series = np.add(*(_summed(group, points.x, points.y) for group in self._groups))
        _add_series(points, series, np.empty(_POWERS), sums)


@inlined
def _shift(powers: Floats, origin: float) -> None:
    """Turn sums of powers of h into sums of powers of h - origin."""
    for done in range(1, _POWERS):
        for power in range(_POWERS - 1, done - 1, -1):
            powers[power] -= origin * powers[power - 1]


@kernel
def _add_series(points: ComputationPoints, series: Floats, powers: Floats, sums: Floats) -> None:
    """Add the far columns to the sums of ``near_columns``, from those of ``_sum_powers``.

    With c(j, p) the coefficient of t^p / s^(2j + 1) in f, and T(j, p) the sums S(j, p) taken about the height of the
    evaluation point, minus those of the shell:

        [f] = Σ c(j, p) T(j, p),    ∫ f dt = Σ c(j, p) T(j, p + 1) / (p + 1)

    This is our own series for the far part of Kingdon eq. 4.3, 4.4.
    """
    for point in range(len(series)):
        surface, height = points.surface[point] / _UNIT, points.height[point] / _UNIT
        for kind in range(2 if points.with_density else 1):
            for order in range(_ORDERS):
                # Each column's top minus its foot on the geoid, and the same of the shell that the sums leave out.
                shell = series[point, STANDARD, order, 0] * (points.contrast[point] if kind == ANOMALOUS else 1.0)
                powers[0] = mass = 0.0
                for power in range(1, _POWERS):
                    shell *= surface
                    powers[power] = series[point, kind, order, power] - shell
                    mass += _MASS[power] * powers[power]
                for level in range(AT_GEOID if points.with_geoid else AT_POINT, 2):
                    rise = -height if level == AT_POINT else 0.0
                    _shift(powers, -rise)
                    for power in range(1, _POWERS):
                        sums[point, kind, level, COLUMN] += _COLUMN[order, power] * powers[power] * _UNIT**2
                        sums[point, kind, level, ENDS] += _ENDS[order, power] * powers[power] * _UNIT
                    layer = _INVERSE_DISTANCE[order, 2 * order] * mass
                    sums[point, kind, level, LAYER] += layer * rise ** (2 * order) * _UNIT**2
                    if order:
                        sums[point, kind, level, LAYER_SLOPE] -= layer * 2 * order * rise ** (2 * order - 1) * _UNIT
