"""How the plane around a point is shared between the disc of direct samples and the levels of the pyramid."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...runtime import Floats, Lanes, inlined, lanes
from .frame import CURVATURE
from .interpolation import Steps
from .sampling import Stencil

WINDOW = lanes.WIDTH
"""Each level is read in a window of this many nodes a side, centred on the point."""

BLOCK = 8
"""A level records where it is empty, in squares of so many nodes a side."""

DISC_CELLS = WINDOW / 4
"""The radius of the disc, in cells of the finest level."""

_DISC_GRADING = 1.5  # The radius of a node grows with this power of its number.
_FLAT = 0.06
"""Within this squared distance a zone has the plane to itself, which keeps the next level off the singularity."""


def _fade(squared: Any) -> Any:
    """Falls from 1 to 0 across a zone's rim, measured in squared distance. Three derivatives vanish at both ends."""
    rest = (1 - squared) * (1 - squared)
    return rest * rest * (1 + squared * (4 + squared * (10 + squared * 20)))


_fade_lanes = inlined(_fade)


@inlined
def _across(squared: Lanes) -> Lanes:
    return lanes.minimum(lanes.maximum((squared - _FLAT) * (1 / (1 - _FLAT)), 0), 1)


class Disc(NamedTuple):
    stencil: Stencil
    table: Floats
    """The nodes' x, y and weight."""
    centre: int
    """The node that is the point itself. It has no weight."""


def _make_disc(nodes: int) -> Disc:
    """A sunflower spiral, denser towards the middle. Its nodes run from south to north."""
    count = nodes - 1
    steps = (np.arange(count) + 0.5) / count
    radius = np.append(0, steps**_DISC_GRADING)
    angle = np.arange(nodes) * np.pi * (3 - 5**0.5)
    # With the rings' true widths, the rule is exact for the singularity 1 / s.
    area = 2 * np.pi * radius * np.append(0, np.diff(np.linspace(0, 1, count + 1) ** _DISC_GRADING))
    table = np.array(
        [
            radius * np.cos(angle),
            radius * np.sin(angle),
            np.maximum(np.sqrt(area), 1e-6),
            area * _fade(np.maximum(radius**2 - _FLAT, 0) / (1 - _FLAT)),
        ],
        np.float32,
    )
    x, y, width, weight = np.take(table, np.argsort(table[1]), axis=1)
    return Disc(Stencil(x, y, width), np.stack([x, y, weight]), int(np.argmin(width)))


_FULL_DISC = _make_disc(1536)
_SPARSE_DISC = _make_disc(256)
_LEAST_CELL = 3.0  # times the spacing of the points
_LARGEST_LEAST_CELL = 2000.0  # m
_HIGHEST_RISE = 600.0  # m: errors of interpolation in height are alike at all points, and would not average out


class Rule(NamedTuple):
    """How finely to integrate around each point."""

    spacing: float = 0.0
    """The distance (m) between points of which only a mean or an integral is wanted; otherwise 0.

    Such points get a wider and sparser disc. Its errors are random from point to point, and far smaller than what the
    points miss between them.
    """

    @property
    def disc(self) -> Disc:
        return _SPARSE_DISC if self.spacing else _FULL_DISC

    @property
    def least_cell(self) -> float:
        """The disc takes the place of the levels whose cells are smaller (m)."""
        return min(_LEAST_CELL * self.spacing, _LARGEST_LEAST_CELL)

    def steps(self, cell: float, with_potential: bool) -> Steps:
        """The steps of the lattice from which dense points take the ring of a level with such cells (m).

        A ring's attraction falls with its size, but its potential grows, and so would the errors of a sparse lattice.
        """
        if self.spacing and not (with_potential and cell > _LARGEST_LEAST_CELL):
            return Steps(cell if with_potential else 2 * cell, min(cell / 4, _HIGHEST_RISE), 4)
        return Steps(cell, min(0.6 * cell, _HIGHEST_RISE), 6)


FULL_RULE: Rule = Rule()


@inlined
def squared_chord(x: float, y: float, east: Lanes, north: Lanes) -> tuple[Lanes, Lanes]:
    """The squared chord (m²) from a point to nodes offset from it in the frame, and the frame's shrink there."""
    node_x, node_y = east + x, north + y
    shrink = 1 / (1 + CURVATURE * (node_x * node_x + node_y * node_y))
    return (east * east + north * north) * shrink * (1 / (1 + CURVATURE * (x * x + y * y))), shrink


@inlined
def disc_nodes(x: float, y: float, reach: float, disc: Floats, node: int) -> tuple[Lanes, Lanes]:
    """The squared chords and the weights (m²) of the disc's nodes from ``node`` on. ``disc`` is its ``table``."""
    east, north = lanes.load(disc, (0, node)) * reach, lanes.load(disc, (1, node)) * reach
    chord2, shrink = squared_chord(x, y, east, north)
    return lanes.maximum(chord2, 1e-6), lanes.load(disc, (2, node)) * (reach * reach) * shrink * shrink


@inlined
def window_start(position: float, cell: float) -> int:
    """The index of a window's first node along an axis. Node i lies at (i + 0.5) cell."""
    return int(np.floor(position / cell - 0.5)) - (WINDOW // 2 - 1)


@inlined
def window_fits(column: int, row: int, columns: int, rows: int) -> bool:
    """Whether a window from this node lies within a level. One that does not is out of reach of the level's data."""
    return 0 <= column <= columns - WINDOW and 0 <= row <= rows - WINDOW


@inlined
def window_nodes(x: float, y: float, cell: float, column: int, row: int) -> tuple[Lanes, Lanes]:
    """The squared chords and the level's share for one row of a window, which starts at ``column``."""
    east = lanes.lane_numbers() * cell + ((column + 0.5) * cell - x)
    north = lanes.spread((row + 0.5) * cell - y)
    squared = (east * east + north * north) * (2 / (WINDOW * cell)) ** 2
    share = _fade_lanes(_across(squared))
    if abs((row + 0.5) * cell - y) < DISC_CELLS * cell:
        share -= _fade_lanes(_across(4 * squared))
    return lanes.maximum(squared_chord(x, y, east, north)[0], 1e-2 * min(cell, 1e5) ** 2), share


@inlined
def cap_nodes(x: float, y: float, cell: float, column: int, row: int, rim: float) -> tuple[Lanes, Lanes]:
    """As ``window_nodes`` for a last level, which serves all from the finer one out to the chord ``rim`` (m).

    A node on the rim counts with the share of its cell that lies within.
    """
    east = lanes.lane_numbers() * cell + ((column + 0.5) * cell - x)
    north = lanes.spread((row + 0.5) * cell - y)
    chord2, shrink = squared_chord(x, y, east, north)
    within = lanes.minimum(lanes.maximum(0.5 + (rim - lanes.sqrt(chord2)) / (cell * shrink), 0), 1)
    finer = _fade_lanes(_across((east * east + north * north) * (4 / (WINDOW * cell)) ** 2))
    return lanes.maximum(chord2, 1e-2 * cell**2), within - finer
