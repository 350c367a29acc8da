"""What the figures of several reports share: their colours, and maps of grids and of points."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.figure import Figure

from ..reference import RADIUS, SIGMA, Quantity, unit_sign
from ..runtime import Flags, Floats, Message
from .page import Words

if TYPE_CHECKING:
    from ..spatial import Grid

BLUE = "#2166ac"
RED = "#b2182b"
WIDTH = 9.5  # inches
MOST_OUTLINED = 2000
"""More dots than this have no outlines, which would hide their colours."""

_COLUMNS = 2
_MOST_GRID_PIXELS = 700
_RELIEF_PIXELS = 400
_MARGIN = 0.06
"""Round the points of a map, as a share of their extent."""
_LEAST_SPAN = 0.02  # degrees
_GENTLE_SLOPE = 0.05
"""Ground that is flatter than this does not get the darkest shading."""

_Frame = tuple[float, float, float, float]
"""West, east, south and north, as matplotlib takes them."""


# Maps of grids


def grid_maps(bands: Mapping[Quantity, Grid], words: Words) -> Figure:
    """A map of each band, under its label. Small lengths are shown in centimetres."""
    first, rows = next(iter(bands.values())), math.ceil(len(bands) / _COLUMNS)
    west, south, east, north = first.bounds
    stretch = 1 / np.cos(np.radians((south + north) / 2)) if first.full_turn == 360 else 1.0
    shape = float(np.clip(stretch * (north - south) / (east - west), 0.35, 1.3))
    figure = Figure(figsize=(WIDTH, rows * (7.2 / _COLUMNS * shape + 0.6)), layout="constrained")
    for index, (band, grid) in enumerate(bands.items(), 1):
        axis = figure.add_subplot(rows, _COLUMNS, index)
        _draw_grid(axis, grid, unit_sign(band.unit), is_sigma=band.role == SIGMA)
        axis.set_title(words(band.label), fontsize=10)
        axis.set_aspect(stretch)
    return figure


def _draw_grid(axis: Any, grid: Grid, unit: str, *, is_sigma: bool) -> None:
    stride = math.ceil(max(grid.shape) / _MOST_GRID_PIXELS)
    values = grid.values[::stride, ::stride]
    known = values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)
    factor, unit = (100, "cm") if unit == "m" and np.abs(known).max() < 0.5 else (1, unit)
    low, high = factor * np.percentile(known, [0.2, 99.8])
    colours = "YlOrRd" if is_sigma else "viridis"
    if low < 0 < high:
        low, high, colours = -max(-low, high), max(-low, high), "RdBu_r"
    west, south, east, north = grid.bounds
    low, high = (0, max(high, 0.01)) if is_sigma else (min(low, high - 0.01), high)
    image = axis.imshow(factor * values, colours, vmin=low, vmax=high, extent=(west, east, south, north))
    bar = axis.figure.colorbar(image, shrink=0.85, label=unit)
    bar.formatter.set_useOffset(False)
    for scale in (axis, bar.ax):
        scale.tick_params(labelsize=8)
    axis.locator_params(nbins=5)
    axis.ticklabel_format(useOffset=False)


# Maps of points


@dataclass(frozen=True, eq=False)
class Dots:
    """One map of values at points.

    Attributes:
        title: Above the map.
        values: In m or mGal. At least one is not NaN.
        unit: That of the colour bar: "mm", "cm" or "mGal".
        is_sigma: Whether the colours start at 0, and do not diverge from it.
        limit: The value that the colours reach. By default, the ``colour_limit`` of the values.
        marked: The points that get a square, which the caption should explain.
    """

    title: Message
    values: Floats
    unit: str = "mm"
    is_sigma: bool = False
    limit: float = 0.0
    marked: Flags | None = None


def colour_limit(values: Floats) -> float:
    """The largest size among a few values. Among many it is nearly the largest, or one blunder would pale the rest."""
    sizes = np.abs(values[np.isfinite(values)])
    return max(float(np.percentile(sizes, 98) if len(sizes) > 100 else sizes.max()), 1e-4)


def point_maps(longitude: Floats, latitude: Floats, panels: Sequence[Dots], dem: Grid | None, words: Words) -> Figure:
    """One map, or two side by side, over the shaded relief of any DEM."""
    shown = np.any([np.isfinite(panel.values) for panel in panels], axis=0)
    figure = Figure(layout="constrained")
    axes = [figure.add_subplot(1, _COLUMNS, index + 1) for index in range(len(panels))]
    for axis in axes:
        east, north = point_axes(axis, longitude[shown], latitude[shown], words)
    stretch = float(axes[0].get_aspect())
    frame = _frame(east, north, stretch)
    figure.set_size_inches(WIDTH, 3.3 * stretch * (frame[3] - frame[2]) / (frame[1] - frame[0]) + 0.9)
    shading = _shading(dem, frame, stretch) if dem else None
    for axis, panel in zip(axes, panels, strict=True):
        if shading is not None:
            axis.imshow(shading, "gray", vmin=-4, vmax=1, extent=frame, aspect=stretch)
        _draw_dots(axis, east, north, panel, shown)
        axis.set(xlim=frame[:2], ylim=frame[2:])
        axis.set_title(words(panel.title), fontsize=10)
        axis.ticklabel_format(useOffset=False)
        axis.locator_params(nbins=5)
        axis.tick_params(labelsize=8)
    return figure


def point_axes(axis: Any, longitude: Floats, latitude: Floats, words: Words) -> tuple[Floats, Floats]:
    """Label and scale an axis for a map of points. Returns where to draw them, with no jump at the antimeridian."""
    axis.set_aspect(1 / max(np.cos(np.radians(latitude.mean())), 0.05))
    axis.set(xlabel=words(Message("label", "longitude (°)")), ylabel=words(Message("label", "latitude (°)")))
    unwrapped = longitude[0] + (longitude - longitude[0] + 180) % 360 - 180
    return unwrapped - 360 if unwrapped.min() > 180 else unwrapped, latitude


def _frame(east: Floats, north: Floats, stretch: float) -> _Frame:
    """A frame around the points. It is widened where they lie in a narrow strip, or at one place."""
    width, height = float(np.ptp(east)) / stretch, float(np.ptp(north))
    width = max(width, height / 1.2, _LEAST_SPAN)
    across, up = (0.5 + _MARGIN) * width * stretch, (0.5 + _MARGIN) * max(height, 0.55 * width)
    x, y = float(east.min() + east.max()) / 2, float(north.min() + north.max()) / 2
    return x - across, x + across, max(y - up, -90), min(y + up, 90)


def _shading(dem: Grid, frame: _Frame, stretch: float) -> Floats:
    """Hill shading from -1 to 1, lit from the north-west. It is NaN where there is no DEM."""
    along = (np.arange(_RELIEF_PIXELS) + 0.5) / _RELIEF_PIXELS
    width, height = frame[1] - frame[0], frame[3] - frame[2]
    dx, dy = RADIUS * np.radians([width / stretch, height]) / _RELIEF_PIXELS
    source = dem.overview if max(dem.overview.cell_sides) < 4 * dx else dem
    heights = source.sample(*np.meshgrid(frame[0] + width * along, frame[3] - height * along))
    south, east = np.gradient(heights, dy, dx)
    lit = east + south
    steep = np.percentile(np.abs(lit[np.isfinite(lit)]), 98) if np.isfinite(lit).any() else 0.0
    return np.asarray(np.clip(lit / max(float(steep), _GENTLE_SLOPE), -1, 1))


def _draw_dots(axis: Any, east: Floats, north: Floats, panel: Dots, shown: Flags) -> None:
    factor = {"mm": 1000, "cm": 100, "mGal": 1}[panel.unit]
    values, limit = factor * panel.values[shown], factor * (panel.limit or colour_limit(panel.values))
    # The largest are drawn last, and so on top.
    order = np.argsort(np.abs(values))[: np.count_nonzero(np.isfinite(values))]
    size = 45 * min(1, (100 / len(order)) ** 0.5)
    colours = {"cmap": "YlOrBr", "vmin": 0} if panel.is_sigma else {"cmap": "RdBu_r", "vmin": -limit}
    outline = {"edgecolors": "#333333", "linewidths": 0.3 if len(order) <= MOST_OUTLINED else 0}
    dots = axis.scatter(east[order], north[order], size, values[order], vmax=limit, **colours, **outline)
    if panel.marked is not None:
        marked = panel.marked[shown]
        axis.scatter(east[marked], north[marked], 15 + 2 * size, "none", marker="s", edgecolors="black", linewidths=0.6)
    beyond = ("neither", "min", "max", "both")[int((values < -limit).any()) + 2 * int((values > limit).any())]
    axis.figure.colorbar(dots, ax=axis, label=panel.unit, shrink=0.8, extend=beyond).ax.tick_params(labelsize=8)
