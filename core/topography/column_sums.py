"""The sums of Newton's integral for many points, over the disc, the rings and the far field around each.

One pass takes the ground with its lateral density, and another the density in 3D.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..numerics import (
    FULL_RULE,
    WINDOW,
    BatchIntegral,
    ColumnSheet,
    Interfaces,
    Level,
    Nodes,
    Rule,
    Stencil,
    Sweep,
    TiledSweep,
    VolumeLattice,
    nodes_around,
)
from ..reference import CAP_RADIUS, RADIUS
from ..runtime import Arrays, Floats, Integers, lanes
from . import near_columns as near
from .far_columns import SMALLEST_FAR_CELL, FarField
from .samplers import BodySampler, GroundSampler, surface_at

_POINT = Stencil(*(np.full(lanes.WIDTH, axis[FULL_RULE.disc.centre]) for axis in FULL_RULE.disc.stencil))
_CAP_CHORD = 2 * RADIUS * float(np.sin(CAP_RADIUS / (2 * RADIUS)))  # m
_SMALLEST_CAP_CELL = 6000.0  # m: a level of such cells reaches past the cap of every point in its box, in any frame
_MOST_NODES_A_POINT = 0.6  # With more nodes than this, a lattice is no quicker than the points themselves.


class SumsWanted(NamedTuple):
    """The arguments of ``NewtonIntegrator.evaluate``, with log-heights."""

    longitude: Floats
    latitude: Floats
    height: Floats | None
    condensed: bool
    on_geoid: bool
    aloft: bool
    only_anomalous: bool
    rule: Rule

    def points(self, discs: Nodes, indices: Integers, found: Arrays) -> near.ComputationPoints:
        """The points at some ``indices``, once the surface and the contrast under them have been ``found``."""
        surface, with_density = found["surface"][indices], "contrast" in found
        height = surface if self.height is None else self.height[indices]
        contrast = found["contrast"][indices] if with_density else np.zeros(len(indices))
        flags = with_density, self.condensed, self.on_geoid, not (with_density and self.only_anomalous)
        return near.ComputationPoints(discs.x, discs.y, height, surface, contrast, *flags)


def ground_pass(sweep: Sweep | TiledSweep, sampler: GroundSampler, wanted: SumsWanted) -> Arrays:
    """Each point's "surface" and "standard" sums; with a lateral model, also its "contrast" and "anomalous" sums."""
    found, centre = _empty(wanted, sampler.layer.with_values), wanted.rule.disc.centre

    def add_discs(discs: Nodes, indices: Integers, sums: Floats) -> None:
        for some, own in discs.in_parts():
            sheets = sampler(own)
            if not wanted.aloft:
                found["surface"][indices[some]] = surface_at(sheets, centre)
                if "contrast" in found:
                    found["contrast"][indices[some]] = sheets[0].value[:, centre]
            sums[some] = _disc_sums(wanted.points(own, indices[some], found), sheets, own.reach, wanted.rule)

    return _run(sweep, wanted, add_discs, found)


def body_pass(sweep: Sweep, bodies: BodySampler, ground: GroundSampler, wanted: SumsWanted) -> Arrays:
    """Each point's "surface", and the sums of the density in 3D under the name "standard"."""
    found = _empty(wanted, False)

    def add_discs(discs: Nodes, indices: Integers, sums: Floats) -> None:
        found["surface"][indices] = surface_at(ground(Nodes(discs.frame, discs.x, discs.y, _POINT, discs.reach)), 0)
        for some, own in discs.in_parts(bodies.samples_at_once):
            sums[some] = _disc_sums(wanted.points(own, indices[some], found), bodies(own), own.reach, wanted.rule)

    return _run(sweep, wanted, add_discs, found)


def _empty(wanted: SumsWanted, with_density: bool) -> Arrays:
    count = len(wanted.longitude)
    found = {"surface": np.zeros(count), "standard": np.empty((count, *near.SUMS_SHAPE[1:]))}
    if with_density:
        found |= {"contrast": np.zeros(count), "anomalous": np.empty_like(found["standard"])}
    return found


def _run(
    sweep: Sweep | TiledSweep, wanted: SumsWanted, add_discs: Callable[[Nodes, Integers, Floats], None], found: Arrays
) -> Arrays:
    def integrate(surroundings: _Surroundings, discs: Nodes, indices: Integers) -> None:
        add_discs(discs, indices, sums := np.empty((len(indices), *near.SUMS_SHAPE)))
        surroundings.add_to(sums, wanted.points(discs, indices, found))
        found["standard"][indices] = sums[:, near.STANDARD]
        if "anomalous" in found:
            found["anomalous"][indices] = sums[:, near.ANOMALOUS]

    def prepare(levels: list[Level], x: Floats, y: Floats) -> BatchIntegral:
        return partial(integrate, _Surroundings(levels, wanted.rule, x, y))

    sweep.run(prepare, wanted.longitude, wanted.latitude, wanted.rule)
    return found


def _disc_sums(
    points: near.ComputationPoints, samples: list[ColumnSheet] | Interfaces, reach: float, rule: Rule
) -> Floats:
    sums, scratch = np.zeros((len(points.x), *near.SUMS_SHAPE)), lanes.accumulators(*near.SUMS_SHAPE)
    if isinstance(samples, Interfaces):
        near.add_disc_interfaces(points, samples, reach, rule.disc.table, lanes.accumulators(4), scratch, sums)
        return sums
    add, room = (
        (near.add_bare_disc, near.bare_scratch(len(rule.disc.stencil.x)))
        if points.is_bare
        else (near.add_disc, scratch)
    )
    for sheet in samples:
        add(points, sheet, reach, rule.disc.table, room, sums)
    return sums


class _Surroundings:
    """The rings and the far field, for points among those at ``x`` and ``y``."""

    def __init__(self, levels: list[Level], rule: Rule, x: Floats, y: Floats) -> None:
        count = sum(level.cell < SMALLEST_FAR_CELL for level in levels)
        self._levels, self._rule = levels[:count], rule
        self._far = FarField(levels[count:], x, y, sparse=rule.spacing > SMALLEST_FAR_CELL)

    def add_to(self, sums: Floats, points: near.ComputationPoints) -> None:
        _add_rings(self._levels, points, self._rule, sums)
        self._far.add_to(sums, points)


def sums_within_cap(
    levels: list[Level], points: near.ComputationPoints, sheets: list[ColumnSheet], reach: float
) -> Floats:
    """The sums out to the rim of the classical Bouguer cap."""
    count = sum(level.cell < _SMALLEST_CAP_CELL for level in levels)
    sums, last = _disc_sums(points, sheets, reach, FULL_RULE), levels[count]
    _add_rings(levels[:count], points, FULL_RULE, sums)
    for nodes in last.ordered_sheets():
        scratch = lanes.accumulators(*near.SUMS_SHAPE)
        near.add_cap(points, last.cell, last.column, last.row, _CAP_CHORD, nodes, scratch, sums)
    return sums


def _add_rings(levels: list[Level], points: near.ComputationPoints, rule: Rule, sums: Floats) -> None:
    """Add each level's ring. On the ground its sums are smooth in place and height, so crowded points interpolate."""
    on_ground = np.array_equal(points.height, points.surface)
    for level in levels:
        steps = rule.steps(level.cell, points.with_geoid)
        if on_ground and nodes_around(points.x, points.y, steps) < _MOST_NODES_A_POINT * len(points.x):
            _add_from_lattice(level, points, VolumeLattice(points.x, points.y, points.surface, steps), sums)
        else:
            _add_ring(level, points, sums)


def _add_ring(level: Level, points: near.ComputationPoints, sums: Floats) -> None:
    add = near.add_bare_level if points.is_bare else near.add_level
    room = near.bare_scratch(WINDOW**2) if points.is_bare else lanes.accumulators(*near.SUMS_SHAPE)
    for nodes, reached in zip(level.ordered_sheets(), level.reached, strict=True):
        add(points, level.cell, level.column, level.row, nodes, reached, room, sums)


def _add_from_lattice(level: Level, points: near.ComputationPoints, lattice: VolumeLattice, sums: Floats) -> None:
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
