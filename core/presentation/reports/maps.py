"""Maps of grids, for reports."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...runtime import Floats, Message
from ...spatial import Grid
from .page import Words

_MOST_PIXELS, _COLUMNS = 700, 2


@dataclass(frozen=True, eq=False)
class Panel:
    title: Message
    grid: Grid
    unit: str
    is_sigma: bool = False


def grid_maps(panels: Sequence[Panel], words: Words) -> Figure:
    """Small lengths are shown in centimetres."""
    first, rows = panels[0].grid, math.ceil(len(panels) / _COLUMNS)
    west, south, east, north = first.bounds
    stretch = 1 / np.cos(np.radians((south + north) / 2)) if first.full_turn == 360 else 1.0
    shape = float(np.clip(stretch * (north - south) / (east - west), 0.35, 1.3))
    figure = Figure(figsize=(9.5, rows * (7.2 / _COLUMNS * shape + 0.6)), layout="constrained")
    for index, panel in enumerate(panels, 1):
        axis = figure.add_subplot(rows, _COLUMNS, index)
        _draw(figure, axis, panel.grid, panel.unit, panel.is_sigma)
        axis.set_title(words(panel.title), fontsize=10)
        axis.set_aspect(stretch)
    return figure


def _draw(figure: Figure, axis: Any, grid: Grid, unit: str, is_sigma: bool) -> None:
    thinning = math.ceil(max(grid.shape) / _MOST_PIXELS)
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


def point_axes(axis: Any, longitude: Floats, latitude: Floats, words: Words) -> tuple[Floats, Floats]:
    """Label and scale an axis for a map of points, and return where to draw them."""
    axis.set_aspect(1 / max(np.cos(np.radians(latitude.mean())), 0.05))
    axis.set(xlabel=words(Message("label", "longitude (°)")), ylabel=words(Message("label", "latitude (°)")))
    return _unwrapped(longitude), latitude


def _unwrapped(longitude: Floats) -> Floats:
    """Without a jump at the antimeridian."""
    unwrapped = longitude[0] + (longitude - longitude[0] + 180) % 360 - 180
    return unwrapped - 360 if unwrapped.min() > 180 else unwrapped
