"""The sums of ``near_columns`` over all the zones around some points: the disc, the rings, and the far field."""

from __future__ import annotations

import numpy as np

from ..numerics import EXACT, WINDOW, Interfaces, Lattice, Level, Rule, Sheet, nodes_around
from ..reference import CAP_RADIUS, RADIUS
from ..runtime import Floats, lanes
from . import bare_columns as bare
from . import near_columns as near
from .far_columns import SMALLEST_FAR_CELL, FarField

_CAP_CHORD = 2 * RADIUS * float(np.sin(CAP_RADIUS / (2 * RADIUS)))
_SMALLEST_CAP_CELL = 6000.0
"""A level of such cells (m) reaches past the cap of every point in its box, in any frame."""
_MOST_NODES_A_POINT = 0.6


def disc_sums(points: near.Points, samples: list[Sheet] | Interfaces, reach: float, rule: Rule) -> Floats:
    sums, scratch = np.zeros((len(points.x), *near.SUMS_SHAPE)), lanes.accumulators(*near.SUMS_SHAPE)
    if isinstance(samples, Interfaces):
        near.add_disc_interfaces(points, samples, reach, rule.disc.table, lanes.accumulators(4), scratch, sums)
        return sums
    add, room = (bare.add_disc, bare.room_for(len(rule.disc.stencil.x))) if points.is_bare else (near.add_disc, scratch)
    for sheet in samples:
        add(points, sheet, reach, rule.disc.table, room, sums)
    return sums


class Surroundings:
    """All beyond the disc, for points among those at ``x`` and ``y``."""

    def __init__(self, levels: list[Level], rule: Rule, x: Floats, y: Floats) -> None:
        count = sum(level.cell < SMALLEST_FAR_CELL for level in levels)
        self._levels, self._rule = levels[:count], rule
        self._far = FarField(levels[count:], x, y, sparse=rule.spacing > SMALLEST_FAR_CELL)

    def add_to(self, sums: Floats, points: near.Points) -> None:
        _add_rings(self._levels, points, self._rule, sums)
        self._far.add_to(sums, points)


def sums_within_cap(levels: list[Level], points: near.Points, sheets: list[Sheet], reach: float) -> Floats:
    count = sum(level.cell < _SMALLEST_CAP_CELL for level in levels)
    sums, last = disc_sums(points, sheets, reach, EXACT), levels[count]
    _add_rings(levels[:count], points, EXACT, sums)
    for nodes in last.ordered_sheets():
        scratch = lanes.accumulators(*near.SUMS_SHAPE)
        near.add_cap(points, last.cell, last.column, last.row, _CAP_CHORD, nodes, scratch, sums)
    return sums


def _add_rings(levels: list[Level], points: near.Points, rule: Rule, sums: Floats) -> None:
    """On the ground, a ring's sums depend on place and height alone, as smoothly as its own nodes are spaced."""
    on_ground = np.array_equal(points.height, points.surface)
    for level in levels:
        steps = rule.steps(level.cell, points.with_geoid)
        if on_ground and nodes_around(points.x, points.y, steps) < _MOST_NODES_A_POINT * len(points.x):
            _add_from_lattice(level, points, Lattice(points.x, points.y, points.surface, steps), sums)
        else:
            _add_ring(level, points, sums)


def _add_ring(level: Level, points: near.Points, sums: Floats) -> None:
    add = bare.add_level if points.is_bare else near.add_level
    room = bare.room_for(WINDOW**2) if points.is_bare else lanes.accumulators(*near.SUMS_SHAPE)
    for nodes, reached in zip(level.ordered_sheets(), level.reached, strict=True):
        add(points, level.cell, level.column, level.row, nodes, reached, room, sums)


def _add_from_lattice(level: Level, points: near.Points, lattice: Lattice, sums: Floats) -> None:
    height, known = lattice.height, np.zeros((len(lattice.x), *near.SUMS_SHAPE))
    # The contrast at a point is not smooth, so the nodes have none, and keep the sums of its shell apart.
    nodes = points._replace(x=lattice.x, y=lattice.y, height=height, surface=height, contrast=np.zeros(len(height)))
    _add_ring(level, nodes._replace(with_shell=bool(points.contrast.any())), known)
    if not points.with_density:
        sums[:, near.STANDARD] += lattice.interpolate(known[:, near.STANDARD])
        return
    found = lattice.interpolate(known)
    sums += found
    sums[:, near.ANOMALOUS] -= points.contrast[:, None, None] * found[:, near.SHELL]
