"""Newton's integral for the columns within some 70 km, in closed form along each column.

The potential of masses of density ρ (Kingdon eq. 4.3) and its radial derivative (Kingdon eq. 4.4) are

    V = G ∬ ∫ ρ r'² / L dr' dΩ',    dV/dr = G ∬ ∫ ρ r'² d(1 / L)/dr dr' dΩ',    L² = r² + r'² − 2 r r' cos ψ.

The papers integrate over r' with Martinec's closed forms (Kingdon eq. 3.21, 3.22), which cancel badly in single
precision. Heights here are log-heights instead, R ln(r / R). With s = 2R sin(ψ / 2) the chord between two feet on the
geoid and t = R ln(r' / r) the log-height above the evaluation point,

    L² = (r r' / R²) (s² + (2R sinh(t / 2R))²) ≈ (r r' / R²) (s² + t²),    dr' = (r' / R) dt,

so a column of unit density and unit foot has the potential

    G (r / R)² ∫ f dt,    f = exp(5 t / 2R) / sqrt(s² + t²),

and the radial derivative G (r / R) (2 / R ∫ f dt - [f]), where [f] is f at the top minus f at the bottom. The sums
leave out a shell of the point's own ground height and density, which ``newton`` adds exactly. What remains has no
singularity at the point, and vanishes on a plateau.

A buried body is a column up to its top minus a column up to its bottom. Its weights add up to 0, as does its shell.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats
from ..earth.constants import RADIUS
from ..quadrature.frame import CURVATURE
from ..quadrature.moments import AREA, HEIGHT, VALUE, Interfaces, Moments, Sheet
from ..quadrature.zones import BLOCK, WINDOW, cap_nodes, disc_nodes, window_fits, window_nodes, window_start
from ..runtime import lanes
from ..runtime.compiled import inlined, kernel
from ..runtime.lanes import Lanes

STANDARD, ANOMALOUS, SHELL = 0, 1, 2
"""The sets of sums: for unit density, for the density contrast, and on request for a shell of unit density."""

AT_GEOID, AT_POINT = 0, 1
"""The two heights at which they are taken."""

COLUMN, ENDS, LAYER, LAYER_SLOPE = 0, 1, 2, 3
"""The sums: ∫ f dt and [f]; and, for the mass m condensed on the geoid, m / sqrt(s² + t²) and its derivative in t."""

SUMS_SHAPE = (3, 2, 4)

GROWTH = 2.5 / RADIUS
MASS_GROWTH = 3 / RADIUS

End = tuple[Lanes, Lanes, Lanes, Lanes]


class Points(NamedTuple):
    x: Floats
    y: Floats
    height: Floats
    surface: Floats
    contrast: Floats
    """The log-heights of the points and of the ground under them, and the density contrast there."""
    with_density: bool
    with_layer: bool
    with_geoid: bool
    with_standard: bool = True
    with_shell: bool = False


@inlined
def _segment(length: Lanes, distances: Lanes) -> Lanes:
    """The integral of 1 / distance along a line, from its length l and the sum d of its ends' distances (both m).

        ∫ dt / sqrt(s² + t²) = ln((d + l) / (d − l))

    Written so that a short, distant line keeps all its digits.
    """
    upper, lower = (
        lanes.maximum(distances + length, 1e-7 * distances),
        lanes.maximum(distances - length, 1e-7 * distances),
    )
    octaves = lanes.octaves(upper, lower)
    scaled = lower * lanes.power_of_two(octaves)
    is_short = lanes.exceeds(0.5, octaves * octaves)
    z = (is_short * (2 * length) + (1 - is_short) * (upper - scaled)) / (upper + scaled)
    z2 = z * z
    return octaves * np.log(2.0) + z * (2 + z2 * (2 / 3 + z2 * (2 / 5 + z2 * (2 / 7 + z2 * (2 / 9)))))


@inlined
def _end(chord2: Lanes, rise: Lanes) -> End:
    """The end of a column: its rise, its distance, the inverse of that, and the factor exp(5 t / 2R)."""
    squared = chord2 + rise * rise
    inverse = 1 / lanes.sqrt(squared)
    return rise, squared * inverse, inverse, 1 + rise * (GROWTH + rise * (GROWTH**2 / 2))


@inlined
def _column(bottom: End, top: End) -> tuple[Lanes, Lanes]:
    """The radial integral of Newton's kernel between two ends: ∫ f dt (no unit) and [f] (1/m).

    With k = 5 / 2R and D = sqrt(s² + t²), from t₁ to t₂ and to the second order in k t:

        ∫ f dt = (1 + k² (t₁² + t₁ t₂ + t₂²) / 6) ∫ dt / D + k (D₂ − D₁),    [f] = f(t₂) − f(t₁)

    The term in k² takes t² at its mean. Scaled as the module says, these are the integrals of Kingdon eq. 3.21, 3.22
    and Kingdon 2009 eq. 24, 26 (the last with 3 cos² ψ − 1, which is misprinted there).
    """
    curving = 1 + (GROWTH**2 / 6) * (bottom[0] * (bottom[0] + top[0]) + top[0] * top[0])
    integral = _segment(top[0] - bottom[0], top[1] + bottom[1]) * curving + GROWTH * (top[1] - bottom[1])
    return integral, top[2] * top[3] - bottom[2] * bottom[3]


@inlined
def _derivatives(end: End) -> Moments:
    """f and its first three derivatives in t, for the Taylor series over a node's rough top.

    With k = 5 / 2R, D = sqrt(s² + t²) and u = t / D, and without terms of a higher order in k:

        f′ = f (k − u / D),    f″ = f ((3u² − 1) / D² − 2k u / D),    f‴ = f u (9 − 15u²) / D³
    """
    rise, _, inverse, factor = end
    sine, f = rise * inverse, factor * inverse
    slope = sine * inverse
    second = (3 * sine * sine - 1) * inverse * inverse - (2 * GROWTH) * slope
    return f, f * (GROWTH - slope), f * second, f * slope * (9 - 15 * sine * sine) * inverse * inverse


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
    points: Points,
    point: int,
    chord2: Lanes,
    top: Lanes,
    moments: tuple[Moments, Moments],
    rough: bool,
) -> None:
    """Add a column in each lane, as seen from one height. ``rough`` columns have moments beyond the first.

    A node whose area has the moments a(n) = Σ area (top − t)ⁿ / n! about its height t adds

        a(0) ∫ f dt + a(1) f + a(2) f′ + a(3) f″    and    a(0) [f] + a(1) f′ + a(2) f″ + a(3) f‴.

    Its mass m, condensed on the geoid, adds m / sqrt(s² + t²) and the derivative of that with the point's height: the
    integrands of Kingdon eq. 4.19 and Kingdon eq. 4.14.
    """
    height = points.height[point] if level == AT_POINT else 0.0
    surface = points.surface[point]
    upper, shell = _end(chord2, top - height), _end(chord2, lanes.spread(surface - height))
    column, ends = _column(shell, upper)
    f, f1, f2, f3 = _derivatives(upper)
    area, weighted = moments
    area_column, area_ends = area[0] * column, area[0] * ends
    if rough:
        area_column += area[1] * f + area[2] * f1 + area[3] * f2
        area_ends += area[1] * f1 + area[2] * f2 + area[3] * f3
    _add(sums, STANDARD, level, COLUMN, area_column)
    _add(sums, STANDARD, level, ENDS, area_ends)
    if not (points.with_density or points.with_layer):
        return

    foot = _end(chord2, lanes.spread(-height))
    excess = weighted[0] - points.contrast[point] * area[0]
    if points.with_density:
        base_column, base_ends = _column(foot, shell)
        column, ends = weighted[0] * column + excess * base_column, weighted[0] * ends + excess * base_ends
        if rough:
            column += weighted[1] * f + weighted[2] * f1 + weighted[3] * f2
            ends += weighted[1] * f1 + weighted[2] * f2 + weighted[3] * f3
        _add(sums, ANOMALOUS, level, COLUMN, column)
        _add(sums, ANOMALOUS, level, ENDS, ends)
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
    sums: Floats, points: Points, point: int, chord2: Lanes, top: Lanes, moments: tuple[Moments, Moments], rough: bool
) -> None:
    if points.with_geoid:
        _add_at_level(sums, AT_GEOID, points, point, chord2, top, moments, rough)
    _add_at_level(sums, AT_POINT, points, point, chord2, top, moments, rough)


@inlined
def _collect(scratch: Floats, points: Points, point: int, sums: Floats) -> None:
    """Move the lanes' sums to the point's, which have double precision."""
    for kind in range(1 + points.with_density + points.with_shell):
        for level in range(AT_GEOID if points.with_geoid else AT_POINT, 2):
            for which in range(4 if points.with_layer else 2):
                sums[point, kind, level, which] += lanes.total(lanes.load(scratch, (kind, level, which, 0)))
                lanes.store(scratch, (kind, level, which, 0), lanes.spread(0))


@kernel
def add_disc(points: Points, sheet: Sheet, reach: float, disc: Floats, scratch: Floats, sums: Floats) -> None:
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
    points: Points, interfaces: Interfaces, reach: float, disc: Floats, packed: Floats, scratch: Floats, sums: Floats
) -> None:
    """The same for interfaces. ``packed`` is room for four sets of lanes."""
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


@inlined
def _moments(nodes: Floats, row: int, channel: int, column: int, share: Lanes) -> Moments:
    return (
        share * lanes.load(nodes, (row, channel, column)),
        share * lanes.load(nodes, (row, channel + 1, column)),
        share * lanes.load(nodes, (row, channel + 2, column)),
        share * lanes.load(nodes, (row, channel + 3, column)),
    )


@kernel
def add_level(
    points: Points,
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
                moments = _moments(nodes, row, AREA, column, share), _moments(nodes, row, value_channel, column, share)
                _add_columns(scratch, points, point, chord2, lanes.load(nodes, (row, HEIGHT, column)), moments, True)
        _collect(scratch, points, point, sums)


@kernel
def add_cap(
    points: Points,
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
                    area, top = _moments(nodes, row, AREA, column, share), lanes.load(nodes, (row, HEIGHT, column))
                    _add_at_level(scratch, AT_POINT, points, point, chord2, top, (area, area), True)
        _collect(scratch, points, point, sums)
