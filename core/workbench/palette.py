"""The colours and words of a section, which its figure and the panel share. It needs nothing but numpy."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..earth.constants import STANDARD_DENSITY
from ..messages import Message

if TYPE_CHECKING:
    from .blocks import Block

INK, STATIONS = "#222222", "#0072b2"
DENSITY_REACH = 500.0
"""The colours span this much (kg/m³) to each side of the standard density, whatever the model, so that edits show."""

# ColorBrewer's RdBu, about a sandy middle: standard rock must not look like air.
_STOPS = ("#2166ac", "#67a9cf", "#c3dbe3", "#efe6d0", "#f7c3a1", "#e27b62", "#b2182b")
_CHANNELS = np.array([[int(stop[at : at + 2], 16) for stop in _STOPS] for at in (1, 3, 5)])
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
    return "#" + "".join(f"{round(np.interp(density - STANDARD_DENSITY, place, one)):02x}" for one in _CHANNELS)


def compass_point(azimuth: float) -> Message:
    return _COMPASS[round(azimuth / 45) % 8]


def density_text(block: Block) -> str:
    return (f"{block.density:.0f}" if block.contrast is None else f"{block.contrast:+.0f}").replace(
        "-", "\N{MINUS SIGN}"
    )


def legend_blocks(blocks: Iterable[Block]) -> list[Block]:
    """The widest of each name and density: first the bodies and strata, then the units."""
    widest: dict[tuple[str, str, str], Block] = {}
    for block in sorted(blocks, key=lambda block: (block.kind == "unit", block.distance[0] - block.distance[-1])):
        if block.kind in ("unit", "stratum", "body"):
            widest.setdefault(legend_key(block), block)
    return list(widest.values())


def legend_key(block: Block) -> tuple[str, str, str]:
    return block.kind, block.name, density_text(block)


def label_spot(block: Block, blocks: Sequence[Block]) -> tuple[float, float] | None:
    """A distance and a height (m) near the middle of a block, where no later one covers it."""
    shares = np.array([0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92])
    distance = np.repeat(block.distance[0] + shares * (block.distance[-1] - block.distance[0]), len(shares))
    bottom, top = (np.interp(distance, block.distance, end) for end in (block.bottom, block.top))
    height = bottom + np.tile(shares, len(shares)) * (top - bottom)
    is_free, margin = top - bottom > np.nanmax(block.top - block.bottom) / 3, 0.08 * np.nanmax(block.top)
    for other in blocks[blocks.index(block) + 1 :]:
        if other.distance[0] < block.distance[-1] and other.distance[-1] > block.distance[0]:
            low, high = (np.interp(distance, other.distance, end, np.nan, np.nan) for end in (other.bottom, other.top))
            is_free &= ~((height > low - margin) & (height < high + margin) & (high > low))
    return (float(distance[is_free][0]), float(height[is_free][0])) if is_free.any() else None
