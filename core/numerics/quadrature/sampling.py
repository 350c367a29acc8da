"""The values of a grid at quadrature nodes.

A node stands for a small square. Where a sharp border crosses it (the edge of the grid, of a void or of a density
cell), each side counts with its share of the square, which makes the integral far less noisy than picking one side.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...runtime import Floats, Lanes, inlined, kernel, lanes, run_tasks
from ...spatial import Grid
from .nodes import CHARTED, MISSED, Nodes, Placement, Stencil

VOID = -1e30
_ENDLESS = 1e9
_CELLS_A_STRIP = 1 << 19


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


def outline(grid: Grid) -> tuple[float, float, float, float]:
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
    return sample_placed(table, grid.period, outline(grid), nodes.place(grid), nodes)


def sample_placed(
    table: Floats,
    period: int,
    edges: tuple[float, float, float, float],
    placement: Placement,
    nodes: Nodes,
    is_surface: bool = True,
) -> tuple[Floats, Floats]:
    """Unless it ``is_surface``, the values are those of ``sample_cells``, and come back twice."""
    shape = len(placement.state), nodes.shape[1]
    value = np.empty(shape, np.float32)
    cover = np.empty(shape, np.float32) if is_surface else value
    _sample(table, period, edges, placement, nodes.stencil, is_surface, value, cover)
    return value, cover


def sample_cells(grid: Grid, table: Floats, nodes: Nodes) -> Floats:
    """The mean over each node's square of a field that is constant within cells. ``table`` has 0 in voids."""
    return sample_placed(table, grid.period, outline(grid), nodes.place(grid), nodes, False)[0]


def sample_spline(grid: Grid, coefficients: Floats, nodes: Nodes) -> Floats:
    """A cubic B-spline, from its coefficients with two more on each side.

    Beyond the grid, the value at the nearest edge fades to 0 within half the grid's size.
    """
    value = np.empty(nodes.shape, np.float32)
    _sample_spline(coefficients, grid.period, nodes.place(grid, 2.5), nodes.stencil, value)
    return value


@inlined
def _quadratic(chart: Floats, centre: int, axis: int, x: Lanes, y: Lanes) -> Lanes:
    along_x = chart[centre, axis, 1] + chart[centre, axis, 3] * x + chart[centre, axis, 4] * y
    return chart[centre, axis, 0] + x * along_x + y * (chart[centre, axis, 2] + chart[centre, axis, 5] * y)


@inlined
def _pixels(placement: Placement, stencil: Stencil, period: int, centre: int, node: int) -> tuple[Lanes, Lanes]:
    """The columns and rows of the nodes from ``node`` on, counted from their centre's origin."""
    state = placement.state[centre]
    if state == CHARTED:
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
    """The quick way for a surface. Returns whether it served: not near an edge or a void."""
    if period or placement.state[centre] != CHARTED:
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
        if placement.state[centre] == MISSED:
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
        if placement.state[centre] == MISSED:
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
