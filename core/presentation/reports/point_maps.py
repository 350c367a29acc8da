"""Maps of values at points, side by side over the shaded relief."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...reference import RADIUS
from ...runtime import Flags, Floats, Message
from ...spatial import Grid
from .maps import point_axes
from .page import Words

_COLUMNS, _MOST_OUTLINED, _RELIEF_PIXELS = 2, 2000, 400
_MARGIN, _LEAST_SPAN, _GENTLE_SLOPE = 0.06, 0.02, 0.05

_Frame = tuple[float, float, float, float]
"""West, east, south and north, as matplotlib takes them."""


@dataclass(frozen=True, eq=False)
class Dots:
    """Lengths (m), of which some are known. The colours reach to ``limit`` (m), or else to nearly the largest."""

    title: Message
    values: Floats
    is_sigma: bool = False
    limit: float = 0.0
    marked: Flags | None = None
    """These get a square, which the caption should explain."""
    unit: str = "mm"


def colour_limit(values: Floats) -> float:
    """One blunder must not bleach the rest."""
    sizes = np.abs(values[np.isfinite(values)])
    return max(float(np.percentile(sizes, 98) if len(sizes) > 100 else sizes.max()), 1e-4)


def point_maps(longitude: Floats, latitude: Floats, panels: Sequence[Dots], dem: Grid | None, words: Words) -> Figure:
    shown = np.any([np.isfinite(panel.values) for panel in panels], axis=0)
    figure, rows = Figure(layout="constrained"), math.ceil(len(panels) / _COLUMNS)
    axes = [figure.add_subplot(rows, _COLUMNS, index + 1) for index in range(len(panels))]
    for axis in axes:
        east, north = point_axes(axis, longitude[shown], latitude[shown], words)
    stretch = float(axes[0].get_aspect())
    frame = _frame(east, north, stretch)
    figure.set_size_inches(9.5, rows * (3.3 * stretch * (frame[3] - frame[2]) / (frame[1] - frame[0]) + 0.9))
    shading = _shading(dem, frame, stretch) if dem else None
    for axis, panel in zip(axes, panels, strict=True):
        if shading is not None:
            axis.imshow(shading, "gray", vmin=-4, vmax=1, extent=frame, aspect=stretch)
        _draw(axis, east, north, panel, shown)
        axis.set(xlim=frame[:2], ylim=frame[2:])
        axis.set_title(words(panel.title), fontsize=10)
        axis.ticklabel_format(useOffset=False)
        axis.locator_params(nbins=5)
        axis.tick_params(labelsize=8)
    return figure


def _frame(east: Floats, north: Floats, stretch: float) -> _Frame:
    """Around the points, and neither a sliver nor a speck."""
    width, height = float(np.ptp(east)) / stretch, float(np.ptp(north))
    width = max(width, height / 1.2, _LEAST_SPAN)
    across, up = (0.5 + _MARGIN) * width * stretch, (0.5 + _MARGIN) * max(height, 0.55 * width)
    x, y = float(east.min() + east.max()) / 2, float(north.min() + north.max()) / 2
    return x - across, x + across, max(y - up, -90), min(y + up, 90)


def _shading(dem: Grid, frame: _Frame, stretch: float) -> Floats:
    """From -1 to 1, lit from the north-west, and NaN where there is no DEM."""
    along = (np.arange(_RELIEF_PIXELS) + 0.5) / _RELIEF_PIXELS
    width, height = frame[1] - frame[0], frame[3] - frame[2]
    dx, dy = RADIUS * np.radians([width / stretch, height]) / _RELIEF_PIXELS
    source = dem.thinned if max(dem.thinned.cell_sides) < 4 * dx else dem
    heights = source.sample(*np.meshgrid(frame[0] + width * along, frame[3] - height * along))
    south, east = np.gradient(heights, dy, dx)
    lit = east + south
    steep = np.percentile(np.abs(lit[np.isfinite(lit)]), 98) if np.isfinite(lit).any() else 0.0
    return np.asarray(np.clip(lit / max(float(steep), _GENTLE_SLOPE), -1, 1))


def _draw(axis: Any, east: Floats, north: Floats, panel: Dots, shown: Flags) -> None:
    factor = {"mm": 1000, "cm": 100, "mGal": 1}[panel.unit]
    values, limit = factor * panel.values[shown], factor * (panel.limit or colour_limit(panel.values))
    # The largest are drawn last, and so on top.
    order = np.argsort(np.abs(values))[: np.count_nonzero(np.isfinite(values))]
    size = 45 * min(1, (100 / len(order)) ** 0.5)
    colours = {"cmap": "YlOrBr", "vmin": 0} if panel.is_sigma else {"cmap": "RdBu_r", "vmin": -limit}
    outline = {"edgecolors": "#333333", "linewidths": 0.3 if len(order) <= _MOST_OUTLINED else 0}
    dots = axis.scatter(east[order], north[order], size, values[order], vmax=limit, **colours, **outline)
    if panel.marked is not None:
        marked = panel.marked[shown]
        axis.scatter(east[marked], north[marked], 15 + 2 * size, "none", marker="s", edgecolors="black", linewidths=0.6)
    beyond = ("neither", "min", "max", "both")[int((values < -limit).any()) + 2 * int((values > limit).any())]
    axis.figure.colorbar(dots, ax=axis, label=panel.unit, shrink=0.8, extend=beyond).ax.tick_params(labelsize=8)
