"""A summary of a layer of columns over the whole sphere, in levels whose cells double in size.

Every node holds a typical height and the moments of the columns around it about that height, once weighted by area
and once by area times a value (the density contrast). Nodes are not block means: they gather the finer nodes with
the weights of a quintic interpolation. Summing a smooth kernel over coarse nodes then equals summing its
interpolant over the fine ones, which is why a small window is enough.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import product
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from ...reference import RADIUS
from ...runtime import Flags, Floats, Integers, Lanes, groups, inlined, kernel, lanes, run_tasks, stage
from .frame import CURVATURE, Box, Frame
from .sampling import Nodes, Stencil
from .zones import BLOCK, WINDOW

MOMENTS = 4
"""Powers 0 to 3 of the height about the node's own. Each is divided by its factorial, as in a Taylor series."""

HEIGHT, AREA, VALUE = 0, 1, 1 + MOMENTS
"""The channels of a node: its height, and where its two sets of moments start."""

_PATCH = lanes.WIDTH
"""Samples come in squares of so many a side."""

_TAPS = 12  # fine nodes along each axis that a coarse node gathers
_APRON = _TAPS // 2 - 1
_TAYLOR = (1.0, 1.0, 1 / 2, 1 / 6)

Moments = tuple[Lanes, Lanes, Lanes, Lanes]

_MARGIN = 40
"""Cells of each level beyond the box: enough that a window which leaves the level is out of reach of the box.

Data out there are sampled every 1/40 to 1/80 of their distance from the box.
"""

_LAST_CELL = 50 * RADIUS
"""The coarsest window leaves out only a cap of half a degree round the antipode."""

_TILE_ROWS = 3 * _PATCH - _APRON
_TILE_COLUMNS = 12 * _PATCH - _APRON

_AXIS = (np.arange(_PATCH, dtype=np.float32) + 0.5) * (2 / _PATCH) - 1
_PATCH_STENCIL = Stencil(np.tile(_AXIS, _PATCH), np.repeat(_AXIS, _PATCH), np.full(_PATCH**2, 2 / _PATCH, np.float32))


class ColumnSheet(NamedTuple):
    """Columns at quadrature nodes. Sources that meet in a cliff go in separate sheets, which are never averaged."""

    cover: Floats
    height: Floats
    value: Floats


class Interfaces(NamedTuple):
    """Any number of columns at each quadrature node, with weights of either sign. ``node`` is flat, and ascending."""

    node: Integers
    weight: Floats
    height: Floats


@dataclass(frozen=True, eq=False)
class Layer:
    """What a pyramid summarises: columns that can be sampled at any nodes."""

    sample: Callable[[Nodes], list[ColumnSheet] | Interfaces]
    with_values: bool
    """Whether the sheets' values are gathered too, and not only their areas."""
    middle_height: float
    """Powers of heights are taken about this one, to keep the digits of single precision."""
    stacked: bool = False
    """The samples are interfaces. Each level sorts them into sheets by sign, and by slabs as thick as its cells."""


@dataclass(frozen=True, eq=False)
class Level:
    """The nodes of a pyramid at one resolution."""

    cell: float
    """The distance between nodes (m)."""
    column: int
    row: int
    """The first node lies at ((column + 0.5) cell, (row + 0.5) cell) in the frame."""
    shape: tuple[int, int, int]
    """Rows, channels and columns."""
    sheets: dict[int, Floats] = field(default_factory=dict)
    """The nodes of each sheet that is not empty."""

    def ordered_sheets(self) -> list[Floats]:
        """The sheets in an order that does not depend on which thread came first."""
        return [self.sheets[key] for key in sorted(self.sheets)]

    @cached_property
    def reached(self) -> list[Flags]:
        """For each sheet, by blocks of nodes: whether a window that starts in the block meets any of its area."""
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
    first_row, first_column = 2 * (level.row + corner[0]) - _APRON, 2 * (level.column + corner[1]) - _APRON
    fine_rows, fine_columns = (ceil(2 * (count + _APRON) / _PATCH) * _PATCH for count in (rows, columns))
    patches: Integers = np.mgrid[:fine_rows:_PATCH, :fine_columns:_PATCH].reshape(2, -1)
    inherited: dict[int, list[Floats]] = {}
    shift = (first_row - finer.row, first_column - finer.column) if finer else (0, 0)
    if finer:
        placed = patches.T + shift
        patches = np.compress(((placed < 0) | (placed + _PATCH > finer.shape[::2])).any(axis=1), patches, axis=1)
        overlap = np.s_[
            max(shift[0], 0) : max(shift[0] + fine_rows, 0), AREA, max(shift[1], 0) : max(shift[1] + fine_columns, 0)
        ]
        for key in sorted(finer.sheets):
            if finer.sheets[key][overlap].any():
                inherited.setdefault(key // 4 * 2 + key % 2 if layer.stacked else key, []).append(finer.sheets[key])
    spacing = level.cell / 2
    x, y = (first_column + patches[1] + _PATCH / 2) * spacing, (first_row + patches[0] + _PATCH / 2) * spacing
    samples = layer.sample(Nodes(frame, x, y, _PATCH_STENCIL, spacing * _PATCH / 2)) if len(x) else []
    writers = _writers(samples, level.cell)

    # The spare columns let the kernels work in whole lanes.
    width = ceil(columns / lanes.WIDTH) * lanes.WIDTH
    for key in writers.keys() | inherited.keys():
        powers = np.zeros((fine_rows, level.shape[1] - 1, 2 * (width + lanes.WIDTH)), np.float32)
        if key in writers:
            writers[key](patches, x, y, spacing, layer.middle_height, powers)
        for order, nodes in enumerate(inherited.get(key, ())):
            # The first replaces the fresh samples that it overlaps; a second slab adds to it.
            _put_nodes(nodes, *shift, layer.middle_height, order > 0, powers)
        centred = _coarsened(powers, rows, columns, width, layer.middle_height)
        if key not in level.sheets:
            level.sheets.setdefault(key, np.zeros(level.shape, np.float32))
        level.sheets[key][corner[0] : corner[0] + rows, :, corner[1] : corner[1] + columns] = centred[:, :, :columns]


def _coarsened(powers: Floats, rows: int, columns: int, width: int, middle_height: float) -> Floats:
    """A tile's nodes, from the powers at twice their resolution."""
    coarse = np.zeros((rows + 2, powers.shape[1], width + 2), np.float32)
    _coarsen(powers, np.empty(powers.shape[2], np.float32), coarse)
    coarse[:, :, columns + 1 :] = 0
    centred = np.empty((rows, powers.shape[1] + 1, width), np.float32)
    _centre_moments(coarse, middle_height, centred)
    return centred


def _writers(samples: list[ColumnSheet] | Interfaces, cell: float) -> dict[int, Callable[..., None]]:
    """For each sheet that has samples, the kernel that writes their powers."""
    if not isinstance(samples, Interfaces):
        return {key: partial(_put_samples, sheet) for key, sheet in enumerate(samples) if sheet.cover.any()}
    keys = 2 * (samples.height // cell).astype(np.int16) + (samples.weight < 0)
    return {int(keys[chosen[0]]): partial(_put_interfaces, samples, chosen) for chosen in groups(keys)}


def _make_filter() -> Floats:
    """The Lagrange weight of a coarse node at each of the fine nodes that it reaches."""
    weights = []
    for position in (np.arange(_TAPS) - (_TAPS - 1) / 2) / 2:
        others = floor(position) + np.arange(_TAPS // 2) - (_TAPS // 4 - 1)
        weights.append(np.prod(1 - position / others[others != 0]))
    return np.array(weights, np.float32)


_FILTER = _make_filter()


@kernel
def _put_samples(
    sheet: ColumnSheet, patches: Integers, x: Floats, y: Floats, spacing: float, middle: float, powers: Floats
) -> None:
    """Write area (and value) times each power of the height."""
    for patch in range(len(x)):
        east = (lanes.lane_numbers() - (_PATCH - 1) / 2) * spacing + x[patch]
        for row in range(_PATCH):
            north = y[patch] + (row - (_PATCH - 1) / 2) * spacing
            side = spacing / (1 + CURVATURE * (east * east + north * north))
            at = (patch, row * _PATCH)
            area, height = side * side * lanes.load(sheet.cover, at), lanes.load(sheet.height, at) - middle
            for start in range(0, powers.shape[1], MOMENTS):
                term = area * lanes.load(sheet.value, at) if start else area
                for channel in range(start, start + MOMENTS):
                    lanes.store(powers, (patches[0, patch] + row, channel, patches[1, patch]), term)
                    term *= height


@kernel
def _put_interfaces(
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
        patch, node = divmod(interfaces.node[index], _PATCH * _PATCH)
        row, column = divmod(node, _PATCH)
        east, north = x[patch] + (column - (_PATCH - 1) / 2) * spacing, y[patch] + (row - (_PATCH - 1) / 2) * spacing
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
def _put_nodes(nodes: Floats, row_shift: int, column_shift: int, middle: float, adding: bool, powers: Floats) -> None:
    """Write the powers of a finer level's nodes within the tile, in place of what is there or ``adding`` to it."""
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
def _coarsen(powers: Floats, line: Floats, coarse: Floats) -> None:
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
def _centre_moments(coarse: Floats, middle: float, nodes: Floats) -> None:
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
