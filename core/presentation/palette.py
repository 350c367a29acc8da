"""The colours and labels of a cross-section, which its figure and the workbench share. It needs only numpy."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..reference import STANDARD_DENSITY
from ..runtime import Flags, Floats, Message

if TYPE_CHECKING:
    from ..geology import Block

INK = "#222222"
STATIONS = "#0072b2"
DENSITY_REACH = 500.0
"""The colours span this much (kg/m³) to each side of the standard density, whatever the model, so that edits show."""

# ColorBrewer's RdBu, about a sandy middle: standard rock must not look like air.
_STOPS = ("#2166ac", "#67a9cf", "#c3dbe3", "#efe6d0", "#f7c3a1", "#e27b62", "#b2182b")
_CHANNELS = np.array([[int(stop[at : at + 2], 16) for stop in _STOPS] for at in (1, 3, 5)])
_LABEL_ROOM = 0.018
"""The room that a block's label needs, as a share of the section's length."""
_COMPASS = (
    Message("compass", "N"),
    Message("compass", "NE"),
    Message("compass", "E"),
    Message("compass", "SE"),
    Message("compass", "S"),
    Message("compass", "SW"),
    Message("compass", "W"),
    Message("compass", "NW"),
)

# Okabe and Ito's colours, with dashes that also tell the lines apart in grey.
TERM_LINES = {
    "c_total": (Message("term", "Total"), "#555555", "-"),
    "c_terrain": (Message("term", "Terrain"), "#009e73", "--"),
    "c_density": (Message("term", "Density"), "#d55e00", "-"),
    "c_nt": (Message("term", "Below the geoid"), "#0072b2", "-."),
    "c_normal": (Message("term", "Normal gravity"), "#cc79a7", ":"),
    "c_shell": (Message("term", "Bouguer shell"), "#999999", ":"),
}
"""The label, the colour and the dashes of each term of the correction."""
DENSITY_LINE = TERM_LINES["c_density"][1]


def density_colour(density: float) -> str:
    place = np.linspace(-DENSITY_REACH, DENSITY_REACH, len(_STOPS))
    return "#" + "".join(f"{round(float(np.interp(density - STANDARD_DENSITY, place, one))):02x}" for one in _CHANNELS)


def compass_point(azimuth: float) -> Message:
    return _COMPASS[round(azimuth / 45) % 8]


def density_text(block: Block) -> str:
    return (f"{block.density:.0f}" if block.contrast is None else f"{block.contrast:+.0f}").replace(
        "-", "\N{MINUS SIGN}"
    )


def with_ends(has_thickness: Flags) -> Flags:
    """Where to fill a block: where it has a thickness, and at the next points, where it thins out."""
    return np.convolve(has_thickness, [1, 1, 1])[1:-1] > 0


def legend_blocks(blocks: Iterable[Block]) -> list[Block]:
    """The widest block of each name and density: first the bodies and strata, and then the units."""
    widest: dict[tuple[str, str, str], Block] = {}
    for block in sorted(blocks, key=lambda block: (block.kind == "unit", block.distance[0] - block.distance[-1])):
        if block.kind in ("unit", "stratum", "body"):
            widest.setdefault(_legend_key(block), block)
    return list(widest.values())


def _legend_key(block: Block) -> tuple[str, str, str]:
    return block.kind, block.name, density_text(block)


def block_labels(blocks: Sequence[Block], most: int) -> list[tuple[int, float, float]]:
    """Where to number the blocks of the legend's first ``most`` entries: the entry, a distance and a height (m)."""
    entries = {_legend_key(block): index for index, block in enumerate(legend_blocks(blocks)[:most])}
    room = _LABEL_ROOM * np.array([blocks[0].distance[-1], 4 * np.nanmax(blocks[0].top)])
    found = []
    for index, block in enumerate(blocks):
        if _legend_key(block) in entries and (block.kind == "body" or np.ptp(block.distance) > room[0]):
            found += [
                (entries[_legend_key(block)], *spot) for spot in _free_spots(block, blocks[index + 1 :], room)[:1]
            ]
    return found


def _free_spots(block: Block, later: Sequence[Block], room: Floats) -> list[tuple[float, float]]:
    """Places in a block, from its middle outwards, that are some ``room`` (m) clear of the blocks drawn over it."""
    shares = np.array([0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92])
    distance = np.repeat(block.distance[0] + shares * np.ptp(block.distance), len(shares))
    bottom, top = (np.interp(distance, block.distance, end) for end in (block.bottom, block.top))
    height, is_free = bottom + np.tile(shares, len(shares)) * (top - bottom), top - bottom > 0
    for other in later:
        if other.distance[0] < block.distance[-1] - 1 and other.distance[-1] > block.distance[0] + 1:
            for along in (distance - room[0], distance, distance + room[0]):
                low, high = (np.interp(along, other.distance, end, np.nan, np.nan) for end in (other.bottom, other.top))
                is_free &= ~((height > low - room[1]) & (height < high + room[1]) & (high > low))
    return list(zip(distance[is_free].tolist(), height[is_free].tolist(), strict=True))
