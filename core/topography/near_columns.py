"""Newton's integral for the columns within some 70 km, as sums of ``column_integral`` over the nodes around a point.

The sums leave out a shell of the point's own ground height and density, which ``newton`` adds exactly. What remains has
no singularity at the point, and vanishes on a plateau.

A buried body is a column up to its top minus a column up to its bottom. Its weights add up to 0, as does its shell.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..numerics import (
    AREA,
    BLOCK,
    CURVATURE,
    HEIGHT,
    VALUE,
    WINDOW,
    ColumnSheet,
    Interfaces,
    Moments,
    cap_nodes,
    disc_nodes,
    node_moments,
    window_fits,
    window_nodes,
    window_start,
)
from ..reference import RADIUS
from ..runtime import Flags, Floats, Lanes, inlined, kernel, lanes
from .column_integral import along_column, column_end, over_node

STANDARD, ANOMALOUS, SHELL = 0, 1, 2
"""The sets of sums: for unit density, for the density contrast, and on request for a shell of unit density."""

AT_GEOID, AT_POINT = 0, 1
"""The two heights at which they are taken."""

COLUMN, ENDS, LAYER, LAYER_SLOPE = 0, 1, 2, 3
"""The sums: ∫ f dt and [f]; and, for the mass m condensed on the geoid, m / sqrt(s² + t²) and its derivative in t."""

SUMS_SHAPE = (3, 2, 4)

MASS_GROWTH = 3 / RADIUS  # 1/m: how a column's cross-section times dr/dt grows with its log-height t


class ComputationPoints(NamedTuple):
    """Points in a frame, and which sums are wanted for them."""

    x: Floats
    y: Floats
    height: Floats
    surface: Floats
    """The log-heights (m) of the points, and of the ground under them."""
    contrast: Floats
    """The lateral density minus the standard there (kg/m³)."""
    with_density: bool
    with_layer: bool
    with_geoid: bool
    with_standard: bool = True
    with_shell: bool = False

    @property
    def is_bare(self) -> bool:
        """Whether neither a density model nor the condensed layer is wanted."""
        return not (self.with_density or self.with_layer)


@inlined
def _mass(top: Lanes) -> Lanes:
    """The mass of a column from the geoid to the log-height t (m), for unit density and unit foot.

        m = ∫ r² dr / R² = R (exp(3t / R) − 1) / 3

    This is the condensed density of Kingdon eq. 4.11, as a series to t³.
    """
    return top * (1 + top * (MASS_GROWTH / 2 + top * (MASS_GROWTH**2 / 6)))


@inlined
def _add(sums: Floats, kind: int, level: int, which: int, value: Lanes) -> None:
    lanes.store(sums, (kind, level, which, 0), lanes.load(sums, (kind, level, which, 0)) + value)


@inlined
def _add_at_level(
    sums: Floats,
    level: int,
    points: ComputationPoints,
    point: int,
    chord2: Lanes,
    top: Lanes,
    moments: tuple[Moments, Moments],
    rough: bool,
) -> None:
    """Add a column in each lane, as seen from one height.

    Its mass m, condensed on the geoid, adds m / sqrt(s² + t²) and the derivative of that with the point's height: the
    integrands of Kingdon eq. 4.19 and Kingdon eq. 4.14.
    """
    height = points.height[point] if level == AT_POINT else 0.0
    surface = points.surface[point]
    upper, shell = column_end(chord2, top - height), column_end(chord2, lanes.spread(surface - height))
    above_shell = along_column(shell, upper)
    area, weighted = moments
    column, ends = over_node(area, above_shell, upper, rough)
    _add(sums, STANDARD, level, COLUMN, column)
    _add(sums, STANDARD, level, ENDS, ends)
    if not (points.with_density or points.with_layer):
        return

    foot = column_end(chord2, lanes.spread(-height))
    excess = weighted[0] - points.contrast[point] * area[0]
    if points.with_density:
        base_column, base_ends = along_column(foot, shell)
        column, ends = over_node(weighted, above_shell, upper, rough)
        _add(sums, ANOMALOUS, level, COLUMN, column + excess * base_column)
        _add(sums, ANOMALOUS, level, ENDS, ends + excess * base_ends)
        if points.with_shell:
            _add(sums, SHELL, level, COLUMN, area[0] * base_column)
            _add(sums, SHELL, level, ENDS, area[0] * base_ends)
    if points.with_layer:
        shell_mass, growth = _mass(lanes.spread(surface)), 1 + MASS_GROWTH * top
        slope = -height * foot[2] * foot[2] * foot[2]
        for kind in range(2 if points.with_density else 1):
            own = weighted if kind == ANOMALOUS else area
            mass = own[0] * (_mass(top) - shell_mass) + (own[1] + MASS_GROWTH * own[2]) * growth
            if kind == ANOMALOUS:
                mass += excess * shell_mass
            _add(sums, kind, level, LAYER, mass * foot[2])
            _add(sums, kind, level, LAYER_SLOPE, mass * slope)
        if points.with_shell:
            _add(sums, SHELL, level, LAYER, area[0] * shell_mass * foot[2])
            _add(sums, SHELL, level, LAYER_SLOPE, area[0] * shell_mass * slope)


@inlined
def _add_columns(
    sums: Floats,
    points: ComputationPoints,
    point: int,
    chord2: Lanes,
    top: Lanes,
    moments: tuple[Moments, Moments],
    rough: bool,
) -> None:
    if points.with_geoid:
        _add_at_level(sums, AT_GEOID, points, point, chord2, top, moments, rough)
    _add_at_level(sums, AT_POINT, points, point, chord2, top, moments, rough)


@inlined
def _collect(scratch: Floats, points: ComputationPoints, point: int, sums: Floats) -> None:
    """Move the lanes' sums to the point's, which have double precision."""
    for kind in range(1 + points.with_density + points.with_shell):
        for level in range(AT_GEOID if points.with_geoid else AT_POINT, 2):
            for which in range(4 if points.with_layer else 2):
                sums[point, kind, level, which] += lanes.total(lanes.load(scratch, (kind, level, which, 0)))
                lanes.store(scratch, (kind, level, which, 0), lanes.spread(0))


@kernel
def add_disc(
    points: ComputationPoints, sheet: ColumnSheet, reach: float, disc: Floats, scratch: Floats, sums: Floats
) -> None:
    """Add the columns sampled in the disc around each point."""
    zero = lanes.spread(0)
    for point in range(len(points.x)):
        for node in range(0, disc.shape[1], lanes.WIDTH):
            cover = lanes.load(sheet.cover, (point, node))
            if not lanes.any_nonzero(cover):
                continue
            chord2, weight = disc_nodes(points.x[point], points.y[point], reach, disc, node)
            area, top = weight * cover, lanes.load(sheet.height, (point, node))
            moments = (area, zero, zero, zero), (area * lanes.load(sheet.value, (point, node)), zero, zero, zero)
            _add_columns(scratch, points, point, chord2, top, moments, False)
        _collect(scratch, points, point, sums)


@kernel
def add_disc_interfaces(
    points: ComputationPoints,
    interfaces: Interfaces,
    reach: float,
    disc: Floats,
    packed: Floats,
    scratch: Floats,
    sums: Floats,
) -> None:
    """As ``add_disc``, for the interfaces of density in 3D. ``packed`` is room for four sets of lanes."""
    zero, index = lanes.spread(0), 0
    while index < len(interfaces.node):
        point = interfaces.node[index] // disc.shape[1]
        first, last = point * disc.shape[1], (point + 1) * disc.shape[1]
        while index < len(interfaces.node) and interfaces.node[index] < last:
            lanes.store(packed, (2, 0), zero)
            for lane in range(lanes.WIDTH):
                if index < len(interfaces.node) and interfaces.node[index] < last:
                    node = interfaces.node[index] - first
                    packed[0, lane], packed[1, lane] = disc[0, node], disc[1, node]
                    packed[2, lane], packed[3, lane] = (
                        disc[2, node] * interfaces.weight[index],
                        interfaces.height[index],
                    )
                    index += 1
            chord2, weight = disc_nodes(points.x[point], points.y[point], reach, packed, 0)
            moments = (weight, zero, zero, zero), (zero, zero, zero, zero)
            _add_columns(scratch, points, point, chord2, lanes.load(packed, (3, 0)), moments, False)
        _collect(scratch, points, point, sums)


@kernel
def add_level(
    points: ComputationPoints,
    cell: float,
    first_column: int,
    first_row: int,
    nodes: Floats,
    reached: Flags,
    scratch: Floats,
    sums: Floats,
) -> None:
    """Add the ring that one level of the pyramid serves, for one sheet."""
    value_channel = VALUE if points.with_density else AREA
    for point in range(len(points.x)):
        x, y = points.x[point], points.y[point]
        needed = AREA if points.with_standard or points.with_shell or points.contrast[point] else value_channel
        column, south = window_start(x, cell) - first_column, window_start(y, cell) - first_row
        if not (
            window_fits(column, south, nodes.shape[2], nodes.shape[0]) and reached[south // BLOCK, column // BLOCK]
        ):
            continue
        for row in range(south, south + WINDOW):
            if lanes.any_nonzero(lanes.load(nodes, (row, needed, column))):
                chord2, share = window_nodes(x, y, cell, column + first_column, row + first_row)
                moments = (
                    node_moments(nodes, row, AREA, column, share),
                    node_moments(nodes, row, value_channel, column, share),
                )
                _add_columns(scratch, points, point, chord2, lanes.load(nodes, (row, HEIGHT, column)), moments, True)
        _collect(scratch, points, point, sums)


@kernel
def add_cap(
    points: ComputationPoints,
    cell: float,
    first_column: int,
    first_row: int,
    rim: float,
    nodes: Floats,
    scratch: Floats,
    sums: Floats,
) -> None:
    """Add all that a level has beyond the finer levels and within the chord ``rim`` (m), for one sheet."""
    for point in range(len(points.x)):
        x, y = points.x[point], points.y[point]
        # The frame's scale grows outwards.
        reach = rim * (1 + CURVATURE * (np.sqrt(x * x + y * y) + 2 * rim) ** 2) + cell
        west, east = int(np.floor((x - reach) / cell)) - first_column, int(np.ceil((x + reach) / cell)) - first_column
        south, north = int(np.floor((y - reach) / cell)) - first_row, int(np.ceil((y + reach) / cell)) - first_row
        for row in range(max(south, 0), min(north, nodes.shape[0])):
            for step in range(max(west, 0), min(east, nodes.shape[2]), lanes.WIDTH):
                # At the level's edge the lanes back up, and those that repeat a node are left out.
                column = min(step, nodes.shape[2] - lanes.WIDTH)
                chord2, share = cap_nodes(x, y, cell, column + first_column, row + first_row, rim)
                share *= lanes.exceeds(lanes.lane_numbers(), step - column - 0.5)
                if lanes.any_nonzero(share * lanes.load(nodes, (row, AREA, column))):
                    area, top = node_moments(nodes, row, AREA, column, share), lanes.load(nodes, (row, HEIGHT, column))
                    _add_at_level(scratch, AT_POINT, points, point, chord2, top, (area, area), True)
        _collect(scratch, points, point, sums)


# The kernels below take the same sums for bare points, the commonest job. Those are few enough to stay in the
# processor's registers, which makes them half as fast again.

_CHORD2, _WEIGHT = 0, 1


def bare_scratch(nodes: int) -> Floats:
    """Room for the squared chords and the weights of a point's nodes, which serve both heights."""
    return lanes.accumulators(nodes // lanes.WIDTH, 2)


@inlined
def _seen_from(
    height: float, surface: float, chord2: Lanes, top: Lanes, area: Moments, rough: bool
) -> tuple[Lanes, Lanes]:
    upper = column_end(chord2, top - height)
    return over_node(area, along_column(column_end(chord2, lanes.spread(surface - height)), upper), upper, rough)


@kernel
def add_bare_disc(
    points: ComputationPoints, sheet: ColumnSheet, reach: float, disc: Floats, scratch: Floats, sums: Floats
) -> None:
    """As ``add_disc``, for bare points."""
    zero = lanes.spread(0)
    for point in range(len(points.x)):
        x, y, surface, cover = points.x[point], points.y[point], points.surface[point], zero
        for row in range(len(scratch)):
            cover += lanes.load(sheet.cover, (point, row * lanes.WIDTH))
        if not lanes.any_nonzero(cover):
            continue
        for row in range(len(scratch)):
            chord2, weight = disc_nodes(x, y, reach, disc, row * lanes.WIDTH)
            lanes.store(scratch, (row, _CHORD2, 0), chord2)
            lanes.store(scratch, (row, _WEIGHT, 0), weight * lanes.load(sheet.cover, (point, row * lanes.WIDTH)))
        for level in range(AT_GEOID if points.with_geoid else AT_POINT, 2):
            height = points.height[point] if level == AT_POINT else 0.0
            column = ends = zero
            for row in range(len(scratch)):
                top = lanes.load(sheet.height, (point, row * lanes.WIDTH))
                area = lanes.load(scratch, (row, _WEIGHT, 0)), zero, zero, zero
                own = _seen_from(height, surface, lanes.load(scratch, (row, _CHORD2, 0)), top, area, False)
                column, ends = column + own[0], ends + own[1]
            sums[point, STANDARD, level, COLUMN] += lanes.total(column)
            sums[point, STANDARD, level, ENDS] += lanes.total(ends)


@kernel
def add_bare_level(
    points: ComputationPoints,
    cell: float,
    first_column: int,
    first_row: int,
    nodes: Floats,
    reached: Flags,
    scratch: Floats,
    sums: Floats,
) -> None:
    """As ``add_level``, for bare points."""
    zero = lanes.spread(0)
    for point in range(len(points.x)):
        x, y, surface = points.x[point], points.y[point], points.surface[point]
        west, south = window_start(x, cell) - first_column, window_start(y, cell) - first_row
        if not (window_fits(west, south, nodes.shape[2], nodes.shape[0]) and reached[south // BLOCK, west // BLOCK]):
            continue
        for row in range(WINDOW):
            chord2, share = window_nodes(x, y, cell, west + first_column, south + row + first_row)
            lanes.store(scratch, (row, _CHORD2, 0), chord2)
            lanes.store(scratch, (row, _WEIGHT, 0), share)
        for level in range(AT_GEOID if points.with_geoid else AT_POINT, 2):
            height = points.height[point] if level == AT_POINT else 0.0
            column = ends = zero
            for row in range(WINDOW):
                if lanes.any_nonzero(lanes.load(nodes, (south + row, AREA, west))):
                    top = lanes.load(nodes, (south + row, HEIGHT, west))
                    area = node_moments(nodes, south + row, AREA, west, lanes.spread(1))
                    own = _seen_from(height, surface, lanes.load(scratch, (row, _CHORD2, 0)), top, area, True)
                    share = lanes.load(scratch, (row, _WEIGHT, 0))
                    column, ends = column + share * own[0], ends + share * own[1]
            sums[point, STANDARD, level, COLUMN] += lanes.total(column)
            sums[point, STANDARD, level, ENDS] += lanes.total(ends)
