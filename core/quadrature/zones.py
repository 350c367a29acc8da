"""How the plane around a point is shared between the disc of direct samples and the levels of the pyramid."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arrays import Floats
from ..runtime import lanes
from ..runtime.compiled import inlined
from ..runtime.lanes import Lanes
from .frame import CURVATURE
from .nodes import Stencil

WINDOW = lanes.WIDTH
"""Each level is read in a window of this many nodes a side, centred on the point."""

DISC_CELLS = WINDOW / 4
"""The radius of the disc, in cells of the finest level."""

_DISC_NODES = 1536
_DISC_GRADING = 1.5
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


def _make_disc() -> tuple[Stencil, Floats]:
    """A sunflower spiral, denser towards the middle. Its nodes run from south to north."""
    count = _DISC_NODES - 1
    steps = (np.arange(count) + 0.5) / count
    radius = np.append(0, steps**_DISC_GRADING)
    angle = np.arange(_DISC_NODES) * np.pi * (3 - 5**0.5)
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
    return Stencil(x, y, width), np.stack([x, y, weight])


DISC, DISC_TABLE = _make_disc()
CENTRE = int(np.argmin(DISC.width))
"""The node of the disc that is the point itself. It has no weight."""


@inlined
def squared_chord(x: float, y: float, east: Lanes, north: Lanes) -> tuple[Lanes, Lanes]:
    """The squared chord (m²) from a point to nodes offset from it in the frame, and the frame's shrink there."""
    node_x, node_y = east + x, north + y
    shrink = 1 / (1 + CURVATURE * (node_x * node_x + node_y * node_y))
    return (east * east + north * north) * shrink * (1 / (1 + CURVATURE * (x * x + y * y))), shrink


@inlined
def disc_nodes(x: float, y: float, reach: float, disc: Floats, node: int) -> tuple[Lanes, Lanes]:
    """The squared chords and the weights (m²) of the disc's nodes from ``node`` on. ``disc`` is ``DISC_TABLE``."""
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
    share = _fade_lanes(_across(squared)) - _fade_lanes(_across(4 * squared))
    return lanes.maximum(squared_chord(x, y, east, north)[0], 1e-2 * min(cell, 1e5) ** 2), share


@inlined
def cap_nodes(x: float, y: float, cell: float, column: int, row: int, rim: float) -> tuple[Lanes, Lanes]:
    """The same for a last level, which serves all from the finer one out to the chord ``rim`` (m).

    A node on the rim counts with the share of its cell that lies within.
    """
    east = lanes.lane_numbers() * cell + ((column + 0.5) * cell - x)
    north = lanes.spread((row + 0.5) * cell - y)
    chord2, shrink = squared_chord(x, y, east, north)
    within = lanes.minimum(lanes.maximum(0.5 + (rim - lanes.sqrt(chord2)) / (cell * shrink), 0), 1)
    finer = _fade_lanes(_across((east * east + north * north) * (4 / (WINDOW * cell)) ** 2))
    return lanes.maximum(chord2, 1e-2 * cell**2), within - finer
