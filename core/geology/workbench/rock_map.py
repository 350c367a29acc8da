"""Rock units as a raster that follows their edits, and as classes that share a density."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from affine import Affine

from ...reference import STANDARD_DENSITY
from ...runtime import Floats, InputError, Message, findings_apart
from ...spatial import Grid, RingProjector, parse_crs, valid_outline
from ...topography import RockTable, RockUnit, build_density_model, density_in_kilograms, unit_sigma

PROBE_CONTRAST = 1000.0
"""With which (kg/m³) the effect of a unit density is computed, to keep the digits of single precision."""

_MOST_BURNT_WHOLE = 60
_MOST_GROWTH = 4.0
"""Of the raster's area, before its cells are chosen anew."""


@dataclass(frozen=True, eq=False)
class MappedUnit:
    index: int
    """Among the units that were given."""
    given: RockUnit
    rings: list[Floats]
    box: Floats
    """West, south, east and north (degrees)."""
    density: float
    sigma: float
    """In kg/m³, and NaN if they are not known."""

    @property
    def label(self) -> str:
        return self.given.name or " ".join((self.given.rock or "").split())

    @property
    def key(self) -> tuple[Any, ...]:
        return _outline_key(self.given), self.label, repr(self.density)


def _outline_key(unit: RockUnit) -> Any:
    return unit.outline if isinstance(unit.outline, (bytes, str)) or unit.outline is None else unit.outline.wkb


class RockMap:
    """The raster is that of ``build_density_model``.

    A map that follows an ``earlier`` one keeps its lattice, so that the two differ only where the units do.
    """

    def __init__(self, units: Sequence[RockUnit], crs: Any, table: RockTable, earlier: RockMap | None = None) -> None:
        self._crs, self._table = crs, table
        earlier = earlier if earlier and earlier._crs == crs else None
        self.units: list[MappedUnit] = self._mapped(
            units, {unit.key[0]: unit.rings for unit in earlier.units} if earlier else {}
        )
        self.notes: list[Message] = []
        self._first_cells: int = earlier._first_cells if earlier else 0
        layout = self._widened(earlier.grid) if earlier and self.units else None
        if earlier and layout and layout.values.size <= _MOST_GROWTH * self._first_cells:
            self.grid: Grid = self._updated(earlier, layout)
            return
        with findings_apart():
            model = build_density_model(units, crs=crs, table=table)
        self.grid, self.notes = model.bands["density"], model.notes
        self._first_cells = self.grid.values.size

    def _mapped(self, units: Sequence[RockUnit], known: dict[Any, list[Floats]]) -> list[MappedUnit]:
        projector, mapped = RingProjector(parse_crs(self._crs, Message("the_polygon_layer", "The polygon layer"))), []
        for index, unit in enumerate(units):
            name = unit.name or Message("unit_number", "unit {number}", number=index + 1)
            rings = known.get(_outline_key(unit)) or projector.rings(valid_outline(unit.outline, name)[0], name)
            text = " ".join((unit.rock or "").split())
            rock = self._table.interpret(text).rock if text else None
            density = rock.density if rock else math.nan
            if unit.density is not None and not math.isnan(unit.density):
                density = density_in_kilograms(unit.density, name, [])
            if rings:
                corners = np.concatenate(rings)
                box = np.append(corners.min(axis=0), corners.max(axis=0))
                mapped.append(MappedUnit(index, unit, rings, box, density, unit_sigma(unit, rock, name, [])))
        return mapped

    def classes(self) -> dict[str, list[MappedUnit]]:
        """Units with one label and one density belong together. One without a label stands alone."""
        groups: dict[tuple[str, str], list[MappedUnit]] = defaultdict(list)
        for unit in self.units:
            label = unit.label or Message("unit_number", "unit {number}", number=unit.index + 1)
            groups[label, repr(unit.density)].append(unit)
        named: dict[str, list[MappedUnit]] = {}
        for (label, _), members in groups.items():
            named[f"{label} ({members[0].index + 1})" if label in named else label] = members
        return named

    def share_of(self, members: Sequence[MappedUnit]) -> Grid:
        """The share of each cell in which some of the units lie on top, from 0 to 1."""
        window, chosen = _window(self.grid, members), set(members)
        units = [
            RockUnit(unit.given.outline, density=STANDARD_DENSITY + PROBE_CONTRAST * (unit in chosen))
            for unit in self._touching(window)
        ]
        values = np.nan_to_num(self._burnt(units, window)[0] - STANDARD_DENSITY) / PROBE_CONTRAST
        return replace(window, values=values)

    def _widened(self, grid: Grid) -> Grid:
        """On the lattice of a grid, over it and all the units."""
        (west, north), (east, south) = _cells(grid, self.units)
        first = np.minimum([west, north], 0)
        columns, rows = np.maximum([east, south], grid.shape[::-1]) - first
        values = np.broadcast_to(np.float32(np.nan), (rows, columns))
        return replace(grid, values=values, transform=grid.transform * Affine.translation(*first))

    def _updated(self, earlier: RockMap, layout: Grid) -> Grid:
        """A large map is burnt again only around what has changed."""
        before, after = ({unit.key: unit for unit in one.units} for one in (earlier, self))
        is_in_order = [key for key in before if key in after] == [key for key in after if key in before]
        changed = [unit for key, unit in (before | after).items() if (key in before) != (key in after)]
        if len(self.units) <= _MOST_BURNT_WHOLE or not is_in_order:
            values, self.notes = self._burnt([unit.given for unit in self.units], layout)
            return replace(layout, values=values)
        values, self.notes = np.array(layout.values), earlier.notes
        values[place_in(layout, earlier.grid)] = earlier.grid.values
        if changed:
            window = _window(layout, changed)
            values[place_in(layout, window)] = self._burnt([unit.given for unit in self._touching(window)], window)[0]
        return replace(layout, values=values)

    def _touching(self, window: Grid) -> list[MappedUnit]:
        boxes, bounds = _boxes(window, self.units), np.array(window.bounds)
        touches = ((boxes[:, :2] < bounds[2:]) & (boxes[:, 2:] > bounds[:2])).all(axis=1)
        return [self.units[index] for index in np.flatnonzero(touches)]

    def _burnt(self, units: Sequence[RockUnit], layout: Grid) -> tuple[Floats, list[Message]]:
        try:
            with findings_apart():
                model = build_density_model(
                    units, crs=self._crs, table=self._table, extent=layout.bounds, resolution=layout.transform.a
                )
        except InputError as error:
            if error.kind not in ("no_density", "no_overlap"):
                raise
            return np.full(layout.shape, np.nan, np.float32), [error.args[0]]
        return model.bands["density"].values, model.notes


def place_in(whole: Grid, window: Grid) -> tuple[slice, slice]:
    """The rows and columns of a window on the same lattice."""
    column, row = np.rint(~whole.transform * (window.transform.c, window.transform.f)).astype(int)
    return np.s_[row : row + window.shape[0], column : column + window.shape[1]]


def _boxes(grid: Grid, units: Sequence[MappedUnit]) -> Floats:
    """Moved by whole turns of longitude, to lie around the grid."""
    boxes = np.array([unit.box for unit in units])
    turns = np.rint((boxes[:, 0] + boxes[:, 2] - grid.bounds[0] - grid.bounds[2]) / 720)
    return boxes - 360 * np.outer(turns, [1, 0, 1, 0])


def _cells(grid: Grid, units: Sequence[MappedUnit]) -> tuple[Floats, Floats]:
    """The first column and row that the units reach, and those after the last."""
    boxes = _boxes(grid, units)
    (west, south), (east, north) = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
    first = np.floor(np.add(~grid.transform * (west, north), 1e-3)).astype(int)
    return first, np.maximum(np.ceil(np.add(~grid.transform * (east, south), -1e-3)).astype(int), first + 1)


def _window(grid: Grid, units: Sequence[MappedUnit]) -> Grid:
    first, end = _cells(grid, units)
    values = np.broadcast_to(np.float32(np.nan), (end - first)[::-1])
    return replace(grid, values=values, transform=grid.transform * Affine.translation(*first))
