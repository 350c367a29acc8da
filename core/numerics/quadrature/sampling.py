"""Quadrature nodes, where they fall on a grid in any CRS, and the grid's values there.

A node stands for a small square. Where a sharp border crosses it (the edge of the grid, of a void or of a density
cell), each side counts with its share of the square, which makes the integral far less noisy than picking one side.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...reference import RADIUS
from ...runtime import Floats, Integers, Lanes, inlined, kernel, lanes, run_tasks
from ...spatial import Cells, Grid, angle_between, unit_vectors, window_values
from .frame import Frame

_MISSED, _CHARTED = -2, -1
"""The states of a centre in a ``Placement``. From 0 up, the state is an index into ``exact``."""

_SAMPLES_AT_ONCE = 800_000
"""More would not stay in the processor's cache."""

_CONTROL_X, _CONTROL_Y = (2.0 * axis.ravel() for axis in np.meshgrid([-1, 0, 1], [-1, 0, 1]))
_MIDDLE = 4
_TERMS = np.stack([np.ones(9), _CONTROL_X, _CONTROL_Y, _CONTROL_X**2, _CONTROL_X * _CONTROL_Y, _CONTROL_Y**2], axis=1)
_FIT = np.linalg.pinv(_TERMS)
_FIT_AND_MISFIT = np.vstack([_FIT, np.eye(9) - _TERMS @ _FIT])
_CHART_TOLERANCE = 1e-4
_FAR_OUTSIDE = -1e7  # a column or row for nodes that have none

VOID = -1e30
"""Marks the voids in a table, because the kernels cannot test for NaN."""
_ENDLESS = 1e9  # the column or row of an edge that a global grid does not have
_CELLS_A_STRIP = 1 << 19
_MOST_CELLS_A_WINDOW = 3_000_000


class Stencil(NamedTuple):
    """A pattern of nodes within ±1 of its centre. They run from south to north, in whole lanes."""

    x: Floats
    y: Floats
    width: Floats
    """The side of the square that each node stands for."""


class Placement(NamedTuple):
    """Where the nodes around each centre fall on one grid, as columns and rows counted from ``origin``."""

    state: Integers
    origin: Integers
    offset: Floats
    """Of the centre from its chart's middle, in units of the stencil."""
    chart: Floats
    """Column and row as quadratics in stencil units: coefficients of 1, x, y, x², xy and y²."""
    exact: Floats
    """Column and row of every node, for the centres where no quadratic fits: at poles and seams, and far away."""


def _nowhere(centres: int, nodes: int) -> Placement:
    offset, chart, exact = (np.zeros(shape, np.float32) for shape in ((centres, 2), (centres, 2, 6), (0, 2, nodes)))
    return Placement(np.full(centres, _MISSED), np.zeros((centres, 2), np.int64), offset, chart, exact)


class Nodes:
    """A stencil, scaled by ``reach`` (m), around each of many centres in a frame.

    Projecting every node would cost more than the integral. Centres that are close together share a chart instead:
    a quadratic through nine projected points. Charts lie on a fixed lattice, so they do not depend on the batch.
    """

    def __init__(self, frame: Frame, x: Floats, y: Floats, stencil: Stencil, reach: float) -> None:
        self.frame, self.x, self.y, self.stencil, self.reach = frame, x, y, stencil, reach

    @cached_property
    def _charts(self) -> tuple[Floats, Integers]:
        """Their middles, as x + iy, and the chart of each centre."""
        side = 2 * self.reach
        tiles, chart_of = np.unique(np.floor(self.x / side) + 1j * np.floor(self.y / side), return_inverse=True)
        return (2 * tiles + (1 + 1j)) * self.reach, chart_of

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.x), len(self.stencil.x)

    def positions(self, centres: Integers | slice = slice(None)) -> tuple[Floats, Floats]:
        """The nodes' x and y in the frame, a row for each centre."""
        x, y = (self.reach * axis.astype(float) for axis in (self.stencil.x, self.stencil.y))
        return self.x[centres, None] + x, self.y[centres, None] + y

    @cached_property
    def _controls(self) -> tuple[Floats, Floats]:
        middle = self._charts[0][:, None]
        return self.frame.lonlat(middle.real + self.reach * _CONTROL_X, middle.imag + self.reach * _CONTROL_Y)

    @cached_property
    def _middles(self) -> Floats:
        return unit_vectors(*(angle[:, _MIDDLE] for angle in self._controls))

    def subset(self, centres: Integers) -> Nodes:
        return Nodes(self.frame, self.x[centres], self.y[centres], self.stencil, self.reach)

    def in_parts(self, samples_at_once: int = _SAMPLES_AT_ONCE) -> Iterator[tuple[Integers, Nodes]]:
        """Some centres at a time, with their nodes."""
        count = -(-self.shape[0] * self.shape[1] // samples_at_once)
        for some in np.array_split(np.arange(len(self.x)), count):
            yield some, self.subset(some) if count > 1 else self

    def place(self, grid: Grid, radii: float = 1.0) -> Placement:
        """Find the nodes' columns and rows. Those beyond ``radii`` times the grid's radius need not be found."""
        cap = radii * grid.footprint.radius
        if self._miss(grid.footprint.centre, cap):
            return _nowhere(*self.shape)
        middles, chart_of = self._charts
        pixels = np.stack(grid.pixels(*self._controls), axis=1)
        pixels[np.isnan(pixels)] = _FAR_OUTSIDE
        origin = np.rint(np.clip(pixels[:, :, _MIDDLE], 0, [(grid.period or grid.shape[1]) - 1, grid.shape[0] - 1]))
        pixels -= origin[:, :, None]
        if grid.period:
            pixels[:, 0] -= grid.period * np.rint(pixels[:, 0] / grid.period)
        fitted = np.einsum("cap,tp->cat", pixels, _FIT_AND_MISFIT)
        chart, misfit = fitted[:, :, :6], np.abs(fitted[:, :, 6:]).max(axis=2)
        fits = (misfit < _CHART_TOLERANCE * np.hypot(chart[:, :, 1], chart[:, :, 2])).all(axis=1)
        near = angle_between(self._middles, grid.footprint.centre) < cap + 3 * self.reach / RADIUS

        state = np.where(near, _CHARTED, _MISSED)[chart_of]
        origin, middles = origin[chart_of], middles[chart_of]
        uncharted = np.flatnonzero((near & ~fits)[chart_of])
        state[uncharted] = np.arange(len(uncharted))
        return Placement(
            state,
            origin.astype(np.int64),
            (np.column_stack([self.x - middles.real, self.y - middles.imag]) / self.reach).astype(np.float32),
            chart.astype(np.float32)[chart_of],
            self._exact_pixels(grid, cap, uncharted, origin[uncharted]),
        )

    def _miss(self, centre: Floats, cap: float) -> bool:
        """Whether all nodes lie further from the frame's origin than any place within ``cap`` (rad) of ``centre``."""
        if (furthest := cap + angle_between(centre, self.frame.origin)) >= np.pi:
            return False
        x, y = (np.maximum(np.abs(axis) - 1.25 * self.reach, 0) for axis in (self.x, self.y))
        return bool((np.hypot(x, y) > 2 * RADIUS * np.tan(furthest / 2)).all())

    def _exact_pixels(self, grid: Grid, cap: float, centres: Integers, origin: Floats) -> Floats:
        exact = np.empty((len(centres), 2, self.shape[1]), np.float32)
        if len(centres):
            longitude, latitude = self.frame.lonlat(*self.positions(centres))
            pixels = np.stack(grid.pixels(longitude, latitude), axis=1) - origin[:, :, None]
            if not grid.full_turn:
                # Far from where they are meant to be used, some projections fold back onto the grid.
                beyond = angle_between(unit_vectors(longitude, latitude), grid.footprint.centre) > cap
                pixels = np.where(beyond[:, None, :], np.nan, pixels)
            exact[:] = np.clip(np.nan_to_num(pixels, nan=_FAR_OUTSIDE), _FAR_OUTSIDE, -_FAR_OUTSIDE)
        return exact


def bordered(grid: Grid, fill: float, convert: Callable[[Floats], None] | None = None) -> Floats:
    """The grid's values with ``fill`` in voids, and one more cell on each side: level, or across the Earth's seam.

    ``convert`` then changes them in place.
    """
    values = grid.values[:, : grid.period or None]
    table = np.empty((values.shape[0] + 2, values.shape[1] + 2), np.float32)
    rows = _CELLS_A_STRIP // table.shape[1] + 1

    def copy_strip(first: int) -> None:
        strip = table[1:-1][first : first + rows]
        strip[:, 1:-1] = values[first : first + rows]
        strip[:, 0], strip[:, -1] = (strip[:, -2], strip[:, 1]) if grid.period else (strip[:, 1], strip[:, -2])
        np.copyto(strip, fill, where=np.isnan(strip))
        if convert:
            convert(strip.reshape(-1))

    run_tasks(copy_strip, range(0, len(values), rows))
    table[0], table[-1] = table[1], table[-2]
    return table


def _edges(grid: Grid) -> tuple[float, float, float, float]:
    """The first and last column and row of the grid's edge. A global grid has none at its seam, or at a pole."""
    top, bottom = -0.5, grid.shape[0] - 0.5
    if not grid.period:
        return -0.5, grid.shape[1] - 0.5, top, bottom
    at_pole = np.abs(grid.coordinates(np.zeros(2), np.array([top, bottom]))[1]) > grid.full_turn / 4 - 1e-3 * abs(
        grid.transform.e
    )
    return -_ENDLESS, _ENDLESS, -_ENDLESS if at_pole[0] else top, _ENDLESS if at_pole[1] else bottom


def sample_surface(grid: Grid, table: Floats, nodes: Nodes) -> tuple[Floats, Floats]:
    """A surface that is bilinear between cell centres, and level towards edges and voids.

    ``table`` has ``VOID`` in voids. Returns the value at each node, and the share of its square that has data.
    """
    return _sample_placed(table, grid.period, _edges(grid), nodes.place(grid), nodes)


def _sample_placed(
    table: Floats,
    period: int,
    edges: tuple[float, float, float, float],
    placement: Placement,
    nodes: Nodes,
    is_surface: bool = True,
) -> tuple[Floats, Floats]:
    """The two arrays of ``sample_surface`` or, unless it ``is_surface``, that of ``sample_cells`` twice."""
    shape = len(placement.state), nodes.shape[1]
    value = np.empty(shape, np.float32)
    cover = np.empty(shape, np.float32) if is_surface else value
    _sample(table, period, edges, placement, nodes.stencil, is_surface, value, cover)
    return value, cover


def sample_cells(grid: Grid, table: Floats, nodes: Nodes) -> Floats:
    """The mean over each node's square of a grid that is constant within cells. ``table`` has 0 in voids."""
    return _sample_placed(table, grid.period, _edges(grid), nodes.place(grid), nodes, False)[0]


def sample_spline(grid: Grid, coefficients: Floats, nodes: Nodes) -> Floats:
    """A cubic B-spline, from its coefficients with two more on each side.

    Beyond the grid, the value at the nearest edge fades to 0 within half the grid's size.
    """
    value = np.empty(nodes.shape, np.float32)
    _sample_spline(coefficients, grid.period, nodes.place(grid, 2.5), nodes.stencil, value)
    return value


class GridSampler:
    """A DEM or a lateral density at quadrature nodes, whether it is in memory or is read by windows.

    Of a grid on disk, sparse nodes get the overview. ``convert`` changes a table's values in place. The grid is a
    surface as in ``sample_surface`` or, with a ``void_value``, constant within cells as in ``sample_cells``.
    """

    def __init__(self, grid: Grid, convert: Callable[[Floats], None], void_value: float = VOID) -> None:
        self._grid, self._overview, self._convert, self._void_value = grid, grid.overview, convert, void_value
        self._table, self._is_surface = bordered(self._overview, void_value, convert), void_value == VOID
        sides = np.sqrt(np.prod(grid.cell_sides)), np.sqrt(np.prod(self._overview.cell_sides))
        self._sparse = max(1.9 * sides[0], sides[1] / 2)

    def read_in_full(self, spacing: float) -> None:
        """Read every cell for nodes up to this far apart (m). The overview is too smooth for the ground close by."""
        self._sparse = max(self._sparse, 1.5 * spacing)

    def sample(self, nodes: Nodes) -> tuple[Floats, Floats]:
        """The value at each node, and the share of its square that has data."""
        if not isinstance(self._grid.values, Cells) or nodes.reach * nodes.stencil.width.min() >= self._sparse:
            return self._in_memory(nodes)
        value, cover = np.zeros(nodes.shape, np.float32), np.zeros(nodes.shape, np.float32)
        placement = nodes.place(self._grid)
        low, high = self._boxes(placement)
        groups = [np.flatnonzero((placement.state != _MISSED) & (low < high).all(axis=1))]
        while groups:
            if not len(group := groups.pop()):
                continue
            first, last = low[group].min(axis=0), high[group].max(axis=0)
            if np.prod(last - first) <= _MOST_CELLS_A_WINDOW:
                value[group], cover[group] = self._in_window(nodes, placement, group, first, last)
            elif len(group) == 1:
                value[group], cover[group] = self._in_memory(nodes.subset(group))
            else:
                groups += np.array_split(group[np.argsort(low[group, np.argmax(last - first)], kind="stable")], 2)
        return value, cover

    def _in_memory(self, nodes: Nodes) -> tuple[Floats, Floats]:
        overview = self._overview
        return _sample_placed(
            self._table, overview.period, _edges(overview), nodes.place(overview), nodes, self._is_surface
        )

    def _boxes(self, placement: Placement) -> tuple[Integers, Integers]:
        """The first and the end column and row that each centre needs. They are empty if it misses the grid."""
        x, y = (placement.offset[:, axis, None].astype(float) for axis in (0, 1))
        chart = np.moveaxis(placement.chart, -1, 0)
        middle = chart[0] + x * (chart[1] + chart[3] * x + chart[4] * y) + y * (chart[2] + chart[5] * y)
        reach = 1.1 * np.abs(chart[1:3]).sum(axis=0) + 3 * np.abs(chart[3:]).sum(axis=0)
        low, high = middle - reach, middle + reach
        if (uncharted := placement.state > _CHARTED).any():
            if period := self._grid.period:
                placement.exact[:, 0] -= period * np.rint(placement.exact[:, 0] / period)
            low[uncharted], high[uncharted] = placement.exact.min(axis=2), placement.exact.max(axis=2)
        size = np.array([np.inf if self._grid.period else self._grid.shape[1], self._grid.shape[0]])
        least = np.array([-np.inf if self._grid.period else 0, 0])
        misses = ((high + placement.origin < least - 2) | (low + placement.origin > size + 1)).any(axis=1)
        low = np.clip(np.floor(np.minimum(low, 0)) + placement.origin - 1, least, size)
        high = np.clip(np.ceil(np.maximum(high, 0)) + placement.origin + 2, least, size)
        return low.astype(np.int64), np.where(misses[:, None], low, high).astype(np.int64)

    def _in_window(
        self, nodes: Nodes, placement: Placement, group: Integers, first: Integers, last: Integers
    ) -> tuple[Floats, Floats]:
        grid = self._grid
        table = np.pad(window_values(grid, range(first[1], last[1]), range(first[0], last[0])), 1, "edge")
        np.copyto(table, self._void_value, where=np.isnan(table))
        self._convert(table.reshape(-1))
        own = Placement(
            placement.state[group],
            placement.origin[group] - first,
            placement.offset[group],
            placement.chart[group],
            placement.exact,
        )
        west, east, top, bottom = (
            edge - float(start) for edge, start in zip(_edges(grid), first.repeat(2), strict=True)
        )
        return _sample_placed(table, 0, (west, east, top, bottom), own, nodes, self._is_surface)


@inlined
def _quadratic(chart: Floats, centre: int, axis: int, x: Lanes, y: Lanes) -> Lanes:
    along_x = chart[centre, axis, 1] + chart[centre, axis, 3] * x + chart[centre, axis, 4] * y
    return chart[centre, axis, 0] + x * along_x + y * (chart[centre, axis, 2] + chart[centre, axis, 5] * y)


@inlined
def _pixels(placement: Placement, stencil: Stencil, period: int, centre: int, node: int) -> tuple[Lanes, Lanes]:
    """The columns and rows of the nodes from ``node`` on, counted from their centre's origin."""
    state = placement.state[centre]
    if state == _CHARTED:
        x = lanes.load(stencil.x, node) + placement.offset[centre, 0]
        y = lanes.load(stencil.y, node) + placement.offset[centre, 1]
        column, row = _quadratic(placement.chart, centre, 0, x, y), _quadratic(placement.chart, centre, 1, x, y)
    else:
        column, row = lanes.load(placement.exact, (state, 0, node)), lanes.load(placement.exact, (state, 1, node))
    if period:
        column -= period * lanes.floor((column + (placement.origin[centre, 0] + 0.5)) / period)
    return column, row


@inlined
def _split(index: Lanes, origin: int, count: int) -> tuple[Lanes, Lanes]:
    """The table's cell before a position, counted from ``origin``, and the fraction of the way to the next."""
    index = lanes.minimum(lanes.maximum(index, -origin), count - 1 - origin)
    before = lanes.minimum(lanes.floor(index), count - 2 - origin)
    return before, index - before


@inlined
def _share_beyond(fraction: Lanes, per_width: Lanes) -> Lanes:
    """The share of a node's square that lies past the border half-way between two cell centres."""
    return lanes.minimum(lanes.maximum((fraction - 0.5) * lanes.maximum(per_width, 1) + 0.5, 0), 1)


@inlined
def _share_within(index: Lanes, first: float, last: float, per_width: Lanes) -> Lanes:
    """The share of a node's square between two edges, however many cells wide it is."""
    return lanes.maximum(
        lanes.minimum((index - first) * per_width, 0.5) + lanes.minimum((last - index) * per_width, 0.5), 0
    )


@inlined
def _blend(corners: tuple[Lanes, Lanes, Lanes, Lanes], right: Lanes, down: Lanes) -> Lanes:
    upper = corners[0] + right * (corners[1] - corners[0])
    return upper + down * (corners[2] + right * (corners[3] - corners[2]) - upper)


@inlined
def _is_inside(placement: Placement, centre: int, axis: int, first: float, last: float) -> bool:
    """Whether all the squares of a centre lie between two columns or rows. Its chart reaches to ±2."""
    chart, middle = placement.chart, placement.origin[centre, axis] + placement.chart[centre, axis, 0]
    reach = 2.5 * (abs(chart[centre, axis, 1]) + abs(chart[centre, axis, 2]))
    reach += 6.25 * (abs(chart[centre, axis, 3]) + abs(chart[centre, axis, 4]) + abs(chart[centre, axis, 5]))
    return first < middle - reach and middle + reach < last


@inlined
def _sample_inside(
    table: Floats,
    period: int,
    edges: tuple[float, float, float, float],
    placement: Placement,
    stencil: Stencil,
    centre: int,
    value: Floats,
    cover: Floats,
) -> bool:
    """Sample a surface the quick way, and return whether that was right. It is not near an edge or a void."""
    if period or placement.state[centre] != _CHARTED:
        return False
    if not (
        _is_inside(placement, centre, 0, max(edges[0], 0), min(edges[1], table.shape[1] - 3))
        and _is_inside(placement, centre, 1, max(edges[2], 0), min(edges[3], table.shape[0] - 3))
    ):
        return False
    origin_column, origin_row, lowest = placement.origin[centre, 0], placement.origin[centre, 1], lanes.spread(0)
    for node in range(0, value.shape[1], lanes.WIDTH):
        column, row = _pixels(placement, stencil, 0, centre, node)
        left, top = lanes.floor(column), lanes.floor(row)
        a, b = lanes.gather_pairs(table, (origin_row + 1, origin_column + 1), top, left)
        c, d = lanes.gather_pairs(table, (origin_row + 2, origin_column + 1), top, left)
        lowest = lanes.minimum(lowest, lanes.minimum(lanes.minimum(a, b), lanes.minimum(c, d)))
        lanes.store(value, (centre, node), _blend((a, b, c, d), column - left, row - top))
        lanes.store(cover, (centre, node), lanes.spread(1))
    return not lanes.any_nonzero(lanes.exceeds(VOID / 2, lowest))


@kernel
def _sample(
    table: Floats,
    period: int,
    edges: tuple[float, float, float, float],
    placement: Placement,
    stencil: Stencil,
    is_surface: bool,
    value: Floats,
    cover: Floats,
) -> None:
    for centre in range(value.shape[0]):
        if placement.state[centre] == _MISSED:
            for node in range(value.shape[1]):
                value[centre, node] = cover[centre, node] = 0
            continue
        origin_column, origin_row = placement.origin[centre, 0], placement.origin[centre, 1]
        chart = placement.chart
        columns_per_unit = max(np.sqrt(chart[centre, 0, 1] ** 2 + chart[centre, 0, 2] ** 2), 1e-6)
        rows_per_unit = max(np.sqrt(chart[centre, 1, 1] ** 2 + chart[centre, 1, 2] ** 2), 1e-6)
        if is_surface and _sample_inside(table, period, edges, placement, stencil, centre, value, cover):
            continue
        for node in range(0, value.shape[1], lanes.WIDTH):
            column, row = _pixels(placement, stencil, period, centre, node)
            per_width = 1 / lanes.load(stencil.width, node)
            per_columns, per_rows = per_width * (1 / columns_per_unit), per_width * (1 / rows_per_unit)
            within = _share_within(column, edges[0] - origin_column, edges[1] - origin_column, per_columns)
            within *= _share_within(row, edges[2] - origin_row, edges[3] - origin_row, per_rows)
            column, right = _split(column, origin_column + 1, table.shape[1])
            row, down = _split(row, origin_row + 1, table.shape[0])
            a, b = lanes.gather_pairs(table, (origin_row + 1, origin_column + 1), row, column)
            c, d = lanes.gather_pairs(table, (origin_row + 2, origin_column + 1), row, column)

            lowest = lanes.minimum(lanes.minimum(a, b), lanes.minimum(c, d))
            if is_surface and not lanes.any_nonzero(lanes.exceeds(VOID / 2, lowest)):
                lanes.store(value, (centre, node), _blend((a, b, c, d), right, down))
                lanes.store(cover, (centre, node), within)
                continue
            share_right, share_down = _share_beyond(right, per_columns), _share_beyond(down, per_rows)
            if not is_surface:
                lanes.store(value, (centre, node), within * _blend((a, b, c, d), share_right, share_down))
                continue
            known = (
                lanes.exceeds(a, VOID / 2),
                lanes.exceeds(b, VOID / 2),
                lanes.exceeds(c, VOID / 2),
                lanes.exceeds(d, VOID / 2),
            )
            weighted = _blend((a * known[0], b * known[1], c * known[2], d * known[3]), right, down)
            lanes.store(value, (centre, node), weighted / lanes.maximum(_blend(known, right, down), 1e-3))
            lanes.store(cover, (centre, node), within * _blend(known, share_right, share_down))


@inlined
def _spline(a: Lanes, b: Lanes, c: Lanes, d: Lanes, t: Lanes) -> Lanes:
    """The cubic B-spline of four coefficients, a fraction ``t`` of the way from the second to the third."""
    return ((a + 4 * b + c) + t * (3 * (c - a) + t * (3 * (a - 2 * b + c) + t * (d - a + 3 * (b - c))))) * (1 / 6)


@inlined
def _spline_row(table: Floats, first_row: int, first_column: int, row: Lanes, column: Lanes, right: Lanes) -> Lanes:
    a, b = lanes.gather_pairs(table, (first_row, first_column - 1), row, column)
    c, d = lanes.gather_pairs(table, (first_row, first_column + 1), row, column)
    return _spline(a, b, c, d, right)


@kernel
def _sample_spline(table: Floats, period: int, placement: Placement, stencil: Stencil, value: Floats) -> None:
    rows, columns = table.shape[0] - 4, table.shape[1] - 4
    seam = 0.5 if period else 0.0
    for centre in range(value.shape[0]):
        if placement.state[centre] == _MISSED:
            for node in range(value.shape[1]):
                value[centre, node] = 0
            continue
        first_column, first_row = placement.origin[centre, 0], placement.origin[centre, 1]
        for node in range(0, value.shape[1], lanes.WIDTH):
            column, row = _pixels(placement, stencil, period, centre, node)
            near_column = lanes.minimum(lanes.maximum(column, -seam - first_column), columns - 1 + seam - first_column)
            near_row = lanes.minimum(lanes.maximum(row, -first_row), rows - 1 - first_row)
            beyond_x, beyond_y = (column - near_column) * (2 / columns), (row - near_row) * (2 / rows)
            fade = lanes.maximum(1 - beyond_x * beyond_x - beyond_y * beyond_y, 0)
            column, row = lanes.floor(near_column), lanes.floor(near_row)
            right = near_column - column
            interpolated = _spline(
                _spline_row(table, first_row + 1, first_column + 2, row, column, right),
                _spline_row(table, first_row + 2, first_column + 2, row, column, right),
                _spline_row(table, first_row + 3, first_column + 2, row, column, right),
                _spline_row(table, first_row + 4, first_column + 2, row, column, right),
                near_row - row,
            )
            lanes.store(value, (centre, node), interpolated * fade * fade)
