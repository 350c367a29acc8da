"""The sums of ``near_columns`` for the commonest job: no density model, and no condensed layer.

These are few enough to stay in the processor's registers, which makes them half as fast again.
"""

from __future__ import annotations

from ..numerics import (
    AREA,
    BLOCK,
    HEIGHT,
    WINDOW,
    Moments,
    Sheet,
    disc_nodes,
    node_moments,
    window_fits,
    window_nodes,
    window_start,
)
from ..runtime import Flags, Floats, Lanes, inlined, kernel, lanes
from .column_integral import along_column, column_end, over_node
from .near_columns import AT_GEOID, AT_POINT, COLUMN, ENDS, STANDARD, Points

_CHORD2, _WEIGHT = 0, 1


def room_for(nodes: int) -> Floats:
    """For the squared chords and the weights of a point's nodes, which serve both heights."""
    return lanes.accumulators(nodes // lanes.WIDTH, 2)


@inlined
def _seen_from(
    height: float, surface: float, chord2: Lanes, top: Lanes, area: Moments, rough: bool
) -> tuple[Lanes, Lanes]:
    upper = column_end(chord2, top - height)
    return over_node(area, along_column(column_end(chord2, lanes.spread(surface - height)), upper), upper, rough)


@kernel
def add_disc(points: Points, sheet: Sheet, reach: float, disc: Floats, room: Floats, sums: Floats) -> None:
    """Add the columns sampled in the disc around each point."""
    zero = lanes.spread(0)
    for point in range(len(points.x)):
        x, y, surface, cover = points.x[point], points.y[point], points.surface[point], zero
        for row in range(len(room)):
            cover += lanes.load(sheet.cover, (point, row * lanes.WIDTH))
        if not lanes.any_nonzero(cover):
            continue
        for row in range(len(room)):
            chord2, weight = disc_nodes(x, y, reach, disc, row * lanes.WIDTH)
            lanes.store(room, (row, _CHORD2, 0), chord2)
            lanes.store(room, (row, _WEIGHT, 0), weight * lanes.load(sheet.cover, (point, row * lanes.WIDTH)))
        for level in range(AT_GEOID if points.with_geoid else AT_POINT, 2):
            height = points.height[point] if level == AT_POINT else 0.0
            column = ends = zero
            for row in range(len(room)):
                top = lanes.load(sheet.height, (point, row * lanes.WIDTH))
                area = lanes.load(room, (row, _WEIGHT, 0)), zero, zero, zero
                own = _seen_from(height, surface, lanes.load(room, (row, _CHORD2, 0)), top, area, False)
                column, ends = column + own[0], ends + own[1]
            sums[point, STANDARD, level, COLUMN] += lanes.total(column)
            sums[point, STANDARD, level, ENDS] += lanes.total(ends)


@kernel
def add_level(
    points: Points,
    cell: float,
    first_column: int,
    first_row: int,
    nodes: Floats,
    reached: Flags,
    room: Floats,
    sums: Floats,
) -> None:
    """Add the ring that one level of the pyramid serves, for one sheet."""
    zero = lanes.spread(0)
    for point in range(len(points.x)):
        x, y, surface = points.x[point], points.y[point], points.surface[point]
        west, south = window_start(x, cell) - first_column, window_start(y, cell) - first_row
        if not (window_fits(west, south, nodes.shape[2], nodes.shape[0]) and reached[south // BLOCK, west // BLOCK]):
            continue
        for row in range(WINDOW):
            chord2, share = window_nodes(x, y, cell, west + first_column, south + row + first_row)
            lanes.store(room, (row, _CHORD2, 0), chord2)
            lanes.store(room, (row, _WEIGHT, 0), share)
        for level in range(AT_GEOID if points.with_geoid else AT_POINT, 2):
            height = points.height[point] if level == AT_POINT else 0.0
            column = ends = zero
            for row in range(WINDOW):
                if lanes.any_nonzero(lanes.load(nodes, (south + row, AREA, west))):
                    top = lanes.load(nodes, (south + row, HEIGHT, west))
                    area = node_moments(nodes, south + row, AREA, west, lanes.spread(1))
                    own = _seen_from(height, surface, lanes.load(room, (row, _CHORD2, 0)), top, area, True)
                    share = lanes.load(room, (row, _WEIGHT, 0))
                    column, ends = column + share * own[0], ends + share * own[1]
            sums[point, STANDARD, level, COLUMN] += lanes.total(column)
            sums[point, STANDARD, level, ENDS] += lanes.total(ends)
