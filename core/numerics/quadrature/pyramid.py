"""A multi-resolution summary of a layer of columns over the whole sphere."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import product
from math import ceil, floor

import numpy as np

from ...reference import RADIUS
from ...runtime import Flags, Floats, Integers, groups, lanes, run_tasks, stage
from . import moments
from .frame import Box, Frame
from .moments import APRON, AREA, MOMENTS, PATCH, VALUE, Interfaces, Sheet
from .nodes import Nodes, Stencil
from .zones import BLOCK, WINDOW

_MARGIN = 40
"""Cells of each level beyond the box: enough that a window which leaves the level is out of reach of the box.

Data out there are sampled every 1/40 to 1/80 of their distance from the box.
"""

_LAST_CELL = 50 * RADIUS
"""The coarsest window leaves out only a cap of half a degree round the antipode."""

_TILE_ROWS, _TILE_COLUMNS = 3 * PATCH - APRON, 12 * PATCH - APRON

_AXIS = (np.arange(PATCH, dtype=np.float32) + 0.5) * (2 / PATCH) - 1
_PATCH_STENCIL = Stencil(np.tile(_AXIS, PATCH), np.repeat(_AXIS, PATCH), np.full(PATCH**2, 2 / PATCH, np.float32))


@dataclass(frozen=True, eq=False)
class Layer:
    """What a pyramid summarises."""

    sample: Callable[[Nodes], list[Sheet] | Interfaces]
    with_values: bool
    middle_height: float
    """Powers of heights are taken about this one, to keep the digits of single precision."""
    stacked: bool = False
    """The samples are interfaces. Each level sorts them into sheets by sign, and by slabs as thick as its cells."""


@dataclass(frozen=True, eq=False)
class Level:
    cell: float
    column: int
    row: int
    """The first node lies at ((column + 0.5) cell, (row + 0.5) cell) in the frame."""
    shape: tuple[int, int, int]
    """Rows, channels and columns."""
    sheets: dict[int, Floats] = field(default_factory=dict)
    """The nodes of each sheet that is not empty."""

    def ordered_sheets(self) -> list[Floats]:
        """In an order that does not depend on which thread came first."""
        return [self.sheets[key] for key in sorted(self.sheets)]

    @cached_property
    def reached(self) -> list[Flags]:
        """For each of those, by blocks of nodes: whether a window that starts in the block meets any of its area."""
        tables = []
        for nodes in self.ordered_sheets():
            table = nodes[:, AREA] != 0
            for _ in range(2):
                blocks = np.logical_or.reduceat(table, np.arange(0, len(table), BLOCK))
                table = blocks.copy()
                for ahead in range(1, WINDOW // BLOCK + 1):
                    table[:-ahead] |= blocks[ahead:]
                table = table.T
            tables.append(np.ascontiguousarray(table))
        return tables


def build_pyramid(layer: Layer, frame: Frame, box: Box, spacing: float, last_cell: float = _LAST_CELL) -> list[Level]:
    """Levels that serve any point in ``box``, from samples ``spacing`` apart there and sparser away from it.

    If the layer is empty outside the box, they serve all points. By default they reach round the Earth.
    """
    levels: list[Level] = []
    cell = 2 * spacing
    while not levels or levels[-1].cell < last_cell:
        column, row = (floor(edge / cell) - _MARGIN for edge in box[:2])
        columns, rows = ceil(box[2] / cell) + _MARGIN - column, ceil(box[3] / cell) + _MARGIN - row
        levels.append(Level(cell, column, row, (rows, VALUE + MOMENTS if layer.with_values else VALUE, columns)))
        cell *= 2
    done = np.cumsum([0] + [level.shape[0] * level.shape[2] for level in levels])
    for index, level in enumerate(levels):
        tiles = list(product(range(0, level.shape[0], _TILE_ROWS), range(0, level.shape[2], _TILE_COLUMNS)))
        fill = partial(_fill_tile, layer, frame, level, levels[index - 1] if index else None)
        with stage(done[index] / done[-1], done[index + 1] / done[-1]):
            run_tasks(fill, tiles)
    return levels


def _fill_tile(layer: Layer, frame: Frame, level: Level, finer: Level | None, corner: tuple[int, int]) -> None:
    """Gather a tile's nodes from the finer level, and from fresh samples where that does not reach."""
    rows, columns = min(_TILE_ROWS, level.shape[0] - corner[0]), min(_TILE_COLUMNS, level.shape[2] - corner[1])
    first_row, first_column = 2 * (level.row + corner[0]) - APRON, 2 * (level.column + corner[1]) - APRON
    fine_rows, fine_columns = (ceil(2 * (count + APRON) / PATCH) * PATCH for count in (rows, columns))
    patches: Integers = np.mgrid[:fine_rows:PATCH, :fine_columns:PATCH].reshape(2, -1)
    inherited: dict[int, list[Floats]] = {}
    shift = (first_row - finer.row, first_column - finer.column) if finer else (0, 0)
    if finer:
        placed = patches.T + shift
        patches = np.compress(((placed < 0) | (placed + PATCH > finer.shape[::2])).any(axis=1), patches, axis=1)
        overlap = np.s_[
            max(shift[0], 0) : max(shift[0] + fine_rows, 0), AREA, max(shift[1], 0) : max(shift[1] + fine_columns, 0)
        ]
        for key in sorted(finer.sheets):
            if finer.sheets[key][overlap].any():
                inherited.setdefault(key // 4 * 2 + key % 2 if layer.stacked else key, []).append(finer.sheets[key])
    spacing = level.cell / 2
    x, y = (first_column + patches[1] + PATCH / 2) * spacing, (first_row + patches[0] + PATCH / 2) * spacing
    samples = layer.sample(Nodes(frame, x, y, _PATCH_STENCIL, spacing * PATCH / 2)) if len(x) else []
    writers = _writers(samples, level.cell)

    # The spare columns let the kernels work in whole lanes.
    width = ceil(columns / lanes.WIDTH) * lanes.WIDTH
    for key in writers.keys() | inherited.keys():
        powers = np.zeros((fine_rows, level.shape[1] - 1, 2 * (width + lanes.WIDTH)), np.float32)
        if key in writers:
            writers[key](patches, x, y, spacing, layer.middle_height, powers)
        for order, nodes in enumerate(inherited.get(key, ())):
            # The first replaces the fresh samples that it overlaps; a second slab adds to it.
            moments.put_nodes(nodes, *shift, layer.middle_height, order > 0, powers)
        centred = _coarsened(powers, rows, columns, width, layer.middle_height)
        if key not in level.sheets:
            level.sheets.setdefault(key, np.zeros(level.shape, np.float32))
        level.sheets[key][corner[0] : corner[0] + rows, :, corner[1] : corner[1] + columns] = centred[:, :, :columns]


def _coarsened(powers: Floats, rows: int, columns: int, width: int, middle_height: float) -> Floats:
    """A tile's nodes, from the powers at twice their resolution."""
    coarse = np.zeros((rows + 2, powers.shape[1], width + 2), np.float32)
    moments.coarsen(powers, np.empty(powers.shape[2], np.float32), coarse)
    coarse[:, :, columns + 1 :] = 0
    centred = np.empty((rows, powers.shape[1] + 1, width), np.float32)
    moments.centre_moments(coarse, middle_height, centred)
    return centred


def _writers(samples: list[Sheet] | Interfaces, cell: float) -> dict[int, Callable[..., None]]:
    """For each sheet that has samples, the kernel that writes their powers."""
    if not isinstance(samples, Interfaces):
        return {key: partial(moments.put_samples, sheet) for key, sheet in enumerate(samples) if sheet.cover.any()}
    keys = 2 * (samples.height // cell).astype(np.int16) + (samples.weight < 0)
    return {int(keys[chosen[0]]): partial(moments.put_interfaces, samples, chosen) for chosen in groups(keys)}
