"""Maps of grids, for reports."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..grids.grid import Grid

_MOST_PIXELS, _COLUMNS = 700, 2


def grid_maps(panels: Sequence[tuple[str, Grid, str]]) -> Figure:
    """Each panel has a title, a grid and its unit. Small lengths are shown in centimetres."""
    first, rows = panels[0][1], -(-len(panels) // _COLUMNS)
    west, south, east, north = first.bounds
    stretch = 1 / np.cos(np.radians((south + north) / 2)) if first.full_turn == 360 else 1.0
    shape = float(np.clip(stretch * (north - south) / (east - west), 0.35, 1.3))
    figure = Figure(figsize=(9.5, rows * (7.2 / _COLUMNS * shape + 0.6)), layout="constrained")
    for index, (title, grid, unit) in enumerate(panels, 1):
        axis = figure.add_subplot(rows, _COLUMNS, index)
        _draw(figure, axis, grid, unit, is_sigma=grid.name == "sigma" or grid.name.startswith("s_"))
        axis.set_title(title, fontsize=10)
        axis.set_aspect(stretch)
    return figure


def _draw(figure: Figure, axis: Any, grid: Grid, unit: str, is_sigma: bool) -> None:
    thinning = -(-max(grid.shape) // _MOST_PIXELS)
    values = grid.values[::thinning, ::thinning]
    known = values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)
    factor, unit = (100, "cm") if unit == "m" and np.abs(known).max() < 0.5 else (1, unit)
    low, high = factor * np.percentile(known, [0.2, 99.8])
    colours = "YlOrRd" if is_sigma else "viridis"
    if low < 0 < high:
        low, high, colours = -max(-low, high), max(-low, high), "RdBu_r"
    west, south, east, north = grid.bounds
    low, high = (0, max(high, 0.01)) if is_sigma else (min(low, high - 0.01), high)
    image = axis.imshow(factor * values, colours, vmin=low, vmax=high, extent=(west, east, south, north))
    bar = figure.colorbar(image, shrink=0.85, label=unit)
    bar.formatter.set_useOffset(False)
    for scale in (axis, bar.ax):
        scale.tick_params(labelsize=8)
    axis.ticklabel_format(useOffset=False)
