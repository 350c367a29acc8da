"""Writes each state of a density model as a sum of pieces, most of which earlier states have had.

Effects are linear in density. So a body is one piece, and another density in it is only another factor. The lateral
model is the raster that it first was, plus a piece for each part that has changed since. A body with a whole density
replaces the lateral model, so each such change also has a piece within the bodies over it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from affine import Affine

from ...reference import STANDARD_DENSITY
from ...runtime import Floats
from ...spatial import Grid
from ...topography import CheckedBody, Ground
from .pieces import Piece, PieceMaker, Terms, added, may_overlap
from .rock_map import PROBE_CONTRAST, place_in

_SAME_DENSITY = 0.02
"""Smaller differences (kg/m³) are rounding."""
_MOST_CHANGES, _KEPT_CHANGES, _MOST_GROUPS, _KEPT_GROUPS = 6, 12, 12, 16
"""More changes are merged into one, and more groups of bodies are integrated together. The rest is kept for undo."""

Group = tuple[CheckedBody, ...]


class Splitter:
    """Use it from one thread. The terms that it has given stay true."""

    def __init__(self, maker: PieceMaker) -> None:
        self._maker = maker
        self._raster: Grid | None = None
        self._contrast: Grid | None = None
        self._lateral: tuple[Piece, _Changes] | None = None
        self._groups: dict[Hashable, _Group] = {}
        self._bulk: tuple[_Group, dict[Hashable, Group]] | None = None

    def terms(self, ground: Ground) -> tuple[Terms, Terms]:
        """Of the lateral model, and of the bodies."""
        lateral = self._lateral_terms(ground.density)
        groups = {_shape(group): group for group in overlapping_groups(ground.bodies)}
        held = self._bulk[1] if self._bulk else {}
        if len(groups.keys() ^ held.keys()) > _MOST_GROUPS:
            held = groups if len(groups) > _MOST_GROUPS else {}
            self._bulk = (_Group(self._maker), held) if held else None
        # Bodies that have left the bulk are taken out of it again, at their first densities.
        sums = [self._group_terms(group) for key, group in groups.items() if key not in held]
        gone = added(*(self._group_terms(group) for key, group in held.items() if key not in groups))
        if self._bulk:
            bodies = tuple(body for key, group in held.items() for body in groups.get(key, group))
            sums.append(self._bulk[0].terms(bodies, self._raster, self._contrast))
        self._groups = dict(list(self._groups.items())[-len(sums) - len(gone) - _KEPT_GROUPS :])
        return lateral, added(*sums, less=gone)

    def _lateral_terms(self, raster: Grid | None) -> Terms:
        if raster is not self._raster:
            self._raster, self._contrast = raster, _bordered_contrast(raster) if raster else None
        if not (raster and self._contrast and self._contrast.values.any()):
            return {}
        if not (self._lateral and self._lateral[1].follows(self._contrast)):
            self._lateral = self._maker.piece(raster), _Changes(self._contrast, self._maker.of_shape)
        return added({self._lateral[0]: 1.0}, self._lateral[1].towards(self._contrast))

    def _group_terms(self, group: Group) -> Terms:
        key = _shape(group)
        self._groups[key] = self._groups.pop(key) if key in self._groups else _Group(self._maker)
        return self._groups[key].terms(group, self._raster, self._contrast)


def overlapping_groups(bodies: Sequence[CheckedBody]) -> list[Group]:
    """Whole densities replace each other where they overlap, and so go together. A contrast stands alone."""
    groups: list[list[CheckedBody]] = []
    for body in bodies:
        touched = [
            group
            for group in groups
            if not (body.is_contrast or group[0].is_contrast) and any(may_overlap(body, other) for other in group)
        ]
        groups = [group for group in groups if not any(group is one for one in touched)]
        groups.append([*(other for group in touched for other in group), body])
    return [tuple(sorted(group, key=lambda body: body.index)) for group in groups]


def _shape(group: Group) -> Hashable:
    return tuple(
        (*(ring.tobytes() for ring in body.rings), body.top, body.bottom, body.slope, body.is_contrast)
        for body in group
    )


class _Group:
    """Bodies of fixed shapes: one piece as they first were, and one for each density that has changed since."""

    def __init__(self, maker: PieceMaker) -> None:
        self._maker = maker
        self._first: tuple[Piece, Group, _Changes | None] | None = None
        self._alone: dict[int, Piece] = {}

    def terms(self, group: Group, raster: Grid | None, contrast: Grid | None) -> Terms:
        replaces = [body for body in group if not body.is_contrast]
        host = _around(contrast, replaces) if contrast and replaces else None
        if len(group) == 1 and (host is None or np.ptp(host.values) < _SAME_DENSITY):
            around = 0 if group[0].is_contrast else STANDARD_DENSITY + (float(host.values[0, 0]) if host else 0)
            return added({self._piece_of(group, 0): (group[0].value - around) / PROBE_CONTRAST})
        changes = self._first[2] if self._first else None
        if not (self._first and (changes.follows(host) if changes and host else not (changes or host))):
            changes = _Changes(host, partial(self._maker.of_shape, bodies=group)) if host else None
            self._first = self._maker.piece(raster if host else None, group), group, changes
        piece, first, changes = self._first
        densities = {
            self._piece_of(group, index): (body.value - before.value) / PROBE_CONTRAST
            for index, (body, before) in enumerate(zip(group, first, strict=True))
            if body.value != before.value
        }
        return added({piece: 1.0}, densities, changes.towards(host) if changes and host else {})

    def _piece_of(self, group: Group, index: int) -> Piece:
        if index not in self._alone:
            self._alone[index] = self._maker.of_body(group[index], group[index + 1 :])
        return self._alone[index]


class _Changes:
    """What a raster of contrasts has gained since its ``first`` state, as multiples of the shapes of its changes."""

    def __init__(self, first: Grid, make: Callable[[Grid], Piece]) -> None:
        self._first = self._last = first
        self._make = make
        self._shapes: dict[Piece, Grid] = {}
        self._terms: Terms = {}

    def follows(self, grid: Grid) -> bool:
        """Whether it has the same lattice."""
        first = self._first
        step = ~first.transform * grid.transform
        is_aligned = np.allclose(step[:6], [1, 0, round(step.c), 0, 1, round(step.f)], rtol=0, atol=1e-6)
        return bool(is_aligned and grid.wkt == first.wkt)

    def towards(self, grid: Grid) -> Terms:
        terms = added(self._terms, self._term_of(grid, self._last))
        self._terms, self._last = terms if len(terms) <= _MOST_CHANGES else self._term_of(grid, self._first), grid
        spare = [piece for piece in self._shapes if piece not in self._terms][:-_KEPT_CHANGES]
        self._shapes = {piece: shape for piece, shape in self._shapes.items() if piece not in spare}
        return self._terms

    def _term_of(self, after: Grid, before: Grid) -> Terms:
        if (change := None if after is before else _difference(after, before)) is None:
            return {}
        for piece, shape in self._shapes.items():
            if shape.shape == change.shape and place_in(shape, change) == place_in(shape, shape):
                size = float(np.sum(change.values * shape.values, dtype=float) / np.sum(shape.values**2, dtype=float))
                if np.abs(change.values - size * shape.values).max() < _SAME_DENSITY + 1e-3 * abs(size):
                    return {piece: size / PROBE_CONTRAST}
        size = float(np.abs(change.values).max())
        shape = replace(change, values=change.values / np.float32(size))
        self._shapes[piece := self._make(shape)] = shape
        return {piece: size / PROBE_CONTRAST}


def _moved(grid: Grid, values: Floats, column: int, row: int) -> Grid:
    return replace(grid, values=values, transform=grid.transform * Affine.translation(column, row))


def _bordered_contrast(density: Grid) -> Grid:
    """The border stands for all the standard ground around it."""
    return _moved(density, np.pad(np.nan_to_num(density.values - np.float32(STANDARD_DENSITY)), 1), -1, -1)


def _around(grid: Grid, bodies: Sequence[CheckedBody]) -> Grid:
    """The cells under some bodies, or else the nearest."""
    places = np.nan_to_num(grid.pixels(*np.concatenate([ring for body in bodies for ring in body.rings]).T))
    last = np.subtract(grid.shape[::-1], 1)
    west, north = np.clip(np.floor(places.min(axis=1) - 0.5), 0, last).astype(int)
    east, south = np.clip(np.ceil(places.max(axis=1) + 0.5), 0, last).astype(int)
    return _moved(grid, grid.values[north : south + 1, west : east + 1], west, north)


def _difference(after: Grid, before: Grid) -> Grid | None:
    """Over the cells in which two grids on one lattice differ. Each is 0 beyond its edge."""
    rows, columns = place_in(after, before)
    west, north = min(columns.start, 0), min(rows.start, 0)
    shape = max(rows.stop, after.shape[0]) - north, max(columns.stop, after.shape[1]) - west
    both = _moved(after, np.zeros(shape, np.float32), west, north)
    both.values[place_in(both, after)] += after.values
    both.values[place_in(both, before)] -= before.values
    differs = np.abs(both.values) >= _SAME_DENSITY
    down, across = (np.flatnonzero(differs.any(axis=axis)) for axis in (1, 0))
    if not len(down):
        return None
    return _moved(both, both.values[down[0] : down[-1] + 1, across[0] : across[-1] + 1].copy(), across[0], down[0])
