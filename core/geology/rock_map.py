"""Rock units as a density raster that follows their edits, and as classes that share a density."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..reference import STANDARD_DENSITY
from ..runtime import Floats, InputError, Message, findings_apart, warn
from ..spatial import Grid, RingProjector, parse_crs
from ..topography import Ground, RockTable, RockUnit, build_density_model, checked_density_model, resolve_units
from .pieces import PROBE_CONTRAST, shifted, window_in

_MOST_RASTERISED_WHOLE = 60  # units. A larger map is rasterised again only around an edit.
_MOST_GROWTH = 4.0  # of the raster's area, before its cells are chosen anew


@dataclass(frozen=True, eq=False)
class MappedUnit:
    """A rock unit with an outline.

    Attributes:
        index: Among the units that were given.
        given: The unit as it was given.
        label: Its name, or else its rock. It may be empty.
        name: What messages call it.
        density: In kg/m³. It is 2670 if it is not known.
        sigma: In kg/m³, or NaN.
        rings: Its outline, as longitudes and latitudes.
    """

    index: int
    given: RockUnit
    label: str
    name: str
    density: float
    sigma: float
    rings: list[Floats]

    @cached_property
    def bounds(self) -> Floats:
        """West, south, east and north (degrees)."""
        corners = np.concatenate(self.rings)
        return np.append(corners.min(axis=0), corners.max(axis=0))

    @property
    def key(self) -> Hashable:
        """It is equal for units that an edit has not touched."""
        return _outline_key(self.given), self.label, self.density


def _outline_key(unit: RockUnit) -> Hashable:
    return unit.outline if isinstance(unit.outline, (bytes, str)) or unit.outline is None else unit.outline.wkb


@dataclass(frozen=True, eq=False)
class RockMap:
    """Rock units, and their raster as ``build_density_model`` makes it.

    Attributes:
        units: Those that have an outline.
        crs: That of their outlines as they were given.
        table: Gives the densities of named rocks.
        grid: The density (kg/m³).
        findings: What was found when it was last rasterised whole.
        first_size: The number of cells when their size was chosen.
    """

    units: list[MappedUnit]
    crs: Any
    table: RockTable
    grid: Grid
    findings: list[Message]
    first_size: int

    @cached_property
    def classes(self) -> dict[str, list[MappedUnit]]:
        """Units with one label and one density belong together. A unit without a label stands alone."""
        groups: dict[tuple[str, float], list[MappedUnit]] = defaultdict(list)
        for unit in self.units:
            groups[unit.label or unit.name, unit.density].append(unit)
        named: dict[str, list[MappedUnit]] = {}
        for (label, _), members in groups.items():
            named[f"{label} ({members[0].index + 1})" if label in named else label] = members
        return named

    def density_of(self, index: int) -> float:
        """That of one of the units that were given (kg/m³)."""
        return next((unit.density for unit in self.units if unit.index == index), STANDARD_DENSITY)

    def share_of(self, members: Sequence[MappedUnit]) -> Grid:
        """The share of each cell in which some of the units lie on top, from 0 to 1."""
        window, chosen = _window(self.grid, *_cell_range(self.grid, members)), set(members)
        probes = [
            RockUnit(unit.given.outline, density=STANDARD_DENSITY + PROBE_CONTRAST * (unit in chosen))
            for unit in _touching(self.units, window)
        ]
        density, _ = _rasterised(self, probes, window)
        return replace(window, values=np.nan_to_num(density - STANDARD_DENSITY) / PROBE_CONTRAST)


def build_rock_map(units: Sequence[RockUnit], crs: Any, table: RockTable, earlier: RockMap | None = None) -> RockMap:
    """A map that follows an ``earlier`` one keeps its cells, so that the two differ only where their units do."""
    earlier = earlier if earlier and earlier.crs == crs else None
    mapped = _mapped_units(units, crs, table, earlier.units if earlier else [])
    rocks = _updated(earlier, mapped) if earlier and mapped else None
    if rocks is None:
        model = build_density_model(units, crs=crs, table=table)
        grid = model.bands["density"]
        rocks = RockMap(mapped, crs, table, grid, model.notes, grid.values.size)
    warn(*rocks.findings)
    return rocks


def with_rock_map(ground: Ground, rocks: RockMap) -> Ground:
    if ground.density_model.lateral:
        raise InputError(Message("raster_and_units", "Give a density raster or rock units, not both."))
    lateral = checked_density_model(ground.surface, lateral=rocks.grid).lateral
    return ground.with_density_model(replace(ground.density_model, lateral=lateral))


def _mapped_units(units: Sequence[RockUnit], crs: Any, table: RockTable, earlier: list[MappedUnit]) -> list[MappedUnit]:
    """Only the outlines that were not among the ``earlier`` ones are projected."""
    projector = RingProjector(parse_crs(crs, Message("the_polygon_layer", "The polygon layer")))
    known, mapped = {_outline_key(unit.given): unit.rings for unit in earlier}, []
    for unit in resolve_units(units, table):
        if rings := known.get(_outline_key(unit.given)) or projector.rings(unit.outline, unit.name):
            label, density = (
                unit.given.name or unit.wording,
                STANDARD_DENSITY if math.isnan(unit.density) else unit.density,
            )
            mapped.append(MappedUnit(unit.index, unit.given, label, unit.name, density, unit.sigma, rings))
    return mapped


def _updated(earlier: RockMap, units: list[MappedUnit]) -> RockMap | None:
    """The ``units`` on the cells of an earlier map, or None if they have outgrown those."""
    first, end = _cell_range(earlier.grid, units)
    layout = _window(earlier.grid, np.minimum(first, 0), np.maximum(end, earlier.grid.shape[::-1]))
    if layout.values.size > _MOST_GROWTH * earlier.first_size:
        return None
    before, after = {unit.key: unit for unit in earlier.units}, {unit.key: unit for unit in units}
    is_reordered = [key for key in before if key in after] != [key for key in after if key in before]
    if len(units) <= _MOST_RASTERISED_WHOLE or is_reordered:
        values, findings = _rasterised(earlier, [unit.given for unit in units], layout)
        return replace(earlier, units=units, grid=replace(layout, values=values), findings=findings)
    values = np.array(layout.values)
    values[window_in(layout, earlier.grid)] = earlier.grid.values
    if changed := [unit for key, unit in (before | after).items() if (key in before) != (key in after)]:
        window = _window(layout, *_cell_range(layout, changed))
        values[window_in(layout, window)], _ = _rasterised(
            earlier, [one.given for one in _touching(units, window)], window
        )
    return replace(earlier, units=units, grid=replace(layout, values=values))


def _rasterised(like: RockMap, units: Sequence[RockUnit], layout: Grid) -> tuple[Floats, list[Message]]:
    """The density (kg/m³) of some units on a layout, and its findings. It is NaN where none has a density."""
    try:
        with findings_apart():
            model = build_density_model(
                units, crs=like.crs, table=like.table, extent=layout.bounds, resolution=layout.transform.a
            )
    except InputError as error:
        if error.kind not in ("no_density", "no_overlap"):
            raise
        return np.full(layout.shape, np.nan, np.float32), [error.args[0]]
    return model.bands["density"].values, model.notes


def _bounds_near(grid: Grid, units: Sequence[MappedUnit]) -> Floats:
    """The bounds of each unit, moved by whole turns of longitude to lie around the grid."""
    bounds = np.array([unit.bounds for unit in units])
    turns = np.rint((bounds[:, 0] + bounds[:, 2] - grid.bounds[0] - grid.bounds[2]) / 720)
    return bounds - 360 * np.outer(turns, [1, 0, 1, 0])


def _touching(units: list[MappedUnit], window: Grid) -> list[MappedUnit]:
    bounds, edges = _bounds_near(window, units), np.array(window.bounds)
    touches = ((bounds[:, :2] < edges[2:]) & (bounds[:, 2:] > edges[:2])).all(axis=1)
    return [units[index] for index in np.flatnonzero(touches)]


def _cell_range(grid: Grid, units: Sequence[MappedUnit]) -> tuple[Floats, Floats]:
    """The first column and row that the units reach, and those after the last."""
    bounds = _bounds_near(grid, units)
    (west, south), (east, north) = bounds[:, :2].min(axis=0), bounds[:, 2:].max(axis=0)
    first = np.floor(np.add(~grid.transform * (west, north), 1e-3)).astype(int)
    return first, np.maximum(np.ceil(np.add(~grid.transform * (east, south), -1e-3)).astype(int), first + 1)


def _window(grid: Grid, first: Floats, end: Floats) -> Grid:
    """An empty grid over a range of another's cells, which may reach beyond it."""
    return shifted(grid, np.broadcast_to(np.float32(np.nan), (end - first)[::-1]), *first)
