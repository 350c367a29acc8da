"""The values that a map shows, and the contour interval that its scale allows."""

from __future__ import annotations

import numpy as np
from affine import Affine
from rasterio.features import geometry_mask

from ...runtime import Flags, Floats, InputError, Message, round_step, warn
from ...spatial import MOST_LEVELS, SMALLEST_INTERVAL, Grid, to_lonlat, too_many_levels
from .classes import Spread
from .scale import Bounds, MapScale

_LEAST_GAP, _USUAL_GAP = 0.4, 10.0
"""Between lines on paper (mm): where they begin to merge, and what reads well on a smooth surface."""
_CROWDED_SHARE = 0.02
"""Of the lines' length, which may be closer than the least gap."""
_FEWEST_LEVELS, _MOST_CHOSEN_LEVELS = 20, 200
_SLOPE_BASE = 0.5
"""Slopes are taken over about so many mm, since the smoothing takes out what is finer."""


def cells_shown(grid: Grid, scale: MapScale, frames: list[Bounds]) -> Flags:
    """Those of a grid in memory that have a value and touch a frame."""
    along, outlines = np.linspace(0, 1, 33), []
    for west, south, east, north in frames:
        x = west + (east - west) * np.concatenate([along, along * 0 + 1, along[::-1], along * 0])
        y = south + (north - south) * np.concatenate([along * 0, along, along * 0 + 1, along[::-1]])
        outlines.append(np.column_stack(grid.pixels(*to_lonlat(scale.wkt, x, y))) + 0.5)
    shown = np.isfinite(grid.values)
    # An outline that leaves the Earth, or jumps round it, has no inside.
    longest = max(np.abs(np.diff(outlines, axis=1)).max() / grid.shape[1], 0)
    if not (np.isnan(longest) or (grid.full_turn and longest * (grid.bounds[2] - grid.bounds[0]) > grid.full_turn / 4)):
        polygons = [{"type": "Polygon", "coordinates": [outline.tolist()]} for outline in outlines]
        shown &= geometry_mask(polygons, grid.shape, Affine.identity(), all_touched=True, invert=True)
    if not shown.any():
        raise InputError(
            Message(
                "sheets_off_the_grid",
                "'{name}' has no values within the sheets. Check the CRS of both.",
                name=grid.name,
            )
        )
    return shown


def chosen_interval(grid: Grid, shown: Flags, spread: Spread, scale: MapScale, wanted: float | None) -> float:
    """``wanted`` if it can serve. Else the finest round one at which lines stay apart, and are not needlessly many."""
    slopes, span = _slopes(grid, shown, scale), spread.highest - spread.lowest
    # The length of contour in a cell goes with its slope.
    lengths = np.cumsum(slopes)
    steep = float(slopes[np.searchsorted(lengths, (1 - _CROWDED_SHARE) * lengths[-1])])
    readable = min((spread.high - spread.low) / _FEWEST_LEVELS, _USUAL_GAP * float(slopes.mean()))
    chosen = round_step(max(min(_LEAST_GAP * steep, span / 2), readable, span / _MOST_CHOSEN_LEVELS, SMALLEST_INTERVAL))
    if wanted and span / wanted > MOST_LEVELS:
        warn(too_many_levels(wanted, chosen, grid.unit))
        return chosen
    if wanted and wanted < min(_LEAST_GAP * steep, chosen):
        warn(
            Message(
                "contours_merge",
                "At this scale, contours every {interval:g} {unit} merge on the slopes. {chosen:g} {unit} would not.",
                interval=wanted,
                chosen=chosen,
                unit=grid.unit,
            )
        )
    return wanted or chosen


def _slopes(grid: Grid, shown: Flags, scale: MapScale) -> Floats:
    """In the grid's unit for each mm of paper, in rising order."""
    width, height = (scale.on_paper(side) for side in grid.cell_sides)
    across, down = (max(round(_SLOPE_BASE / side), 1) for side in (width, height))
    values = np.where(shown, grid.values, np.nan)[::down, ::across]
    slopes = np.hypot(np.diff(values, axis=1)[1:] / (across * width), np.diff(values, axis=0)[:, 1:] / (down * height))
    return np.sort(np.append(slopes[np.isfinite(slopes)], 0.0))
