"""The figures of the congruency report. Residuals are in centimetres about their mean."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...geoid import Congruency
from ...runtime import Floats, Message
from ...spatial import Grid
from .maps import point_axes
from .page import Words

_BLUE, _RED = "#4393c3", "#b2182b"
_LABEL = Message("label", "residual minus the mean (cm)")
_MOST_OUTLINED = 2000


def _centred(result: Congruency) -> Floats:
    return 100 * (result.residual - result.statistics.mean)


def residual_map(result: Congruency, words: Words) -> Figure:
    """The residuals as dots over the model's contours, with a square around each outlier."""
    known = np.isfinite(result.residual)
    values, is_outlier = _centred(result)[known], result.is_outlier[known]
    limit = max(float(np.abs(values[~is_outlier]).max()), 0.1)
    figure = Figure(figsize=(8.5, 6), layout="constrained")
    axis = figure.subplots()
    longitude, latitude = point_axes(axis, result.longitude[known], result.latitude[known], words)
    _draw_contours(axis, result.by_model[0][0].grid, longitude, latitude)
    sizes = (12 + 110 * np.minimum(np.abs(values) / limit, 1)) * min(1, (150 / len(values)) ** 0.5)
    outline = {"edgecolors": "#333333", "linewidths": 0.4 if len(values) <= _MOST_OUTLINED else 0}
    dots = axis.scatter(longitude, latitude, sizes, values, cmap="RdBu_r", vmin=-limit, vmax=limit, zorder=3, **outline)
    if is_outlier.any():
        square = {"c": "none", "marker": "s", "edgecolors": "black", "linewidths": 0.7, "zorder": 4}
        label = words(Message("label", "outlier"))
        axis.scatter(longitude[is_outlier], latitude[is_outlier], 20 + 2 * sizes.max(), label=label, **square)
        axis.legend(loc="upper right")
    figure.colorbar(dots, label=words(_LABEL), shrink=0.8, extend="both" if is_outlier.any() else "neither")
    return figure


def _draw_contours(axis: Any, model: Grid, longitude: Floats, latitude: Floats) -> None:
    steps = np.linspace(-0.05, 1.05, 120)
    east, north = np.meshgrid(*(along.min() + steps * max(np.ptp(along), 0.02) for along in (longitude, latitude)))
    surface = model.sample(east, np.clip(north, -90, 90))
    if np.isfinite(surface).any() and np.nanmax(surface) - np.nanmin(surface) > 1e-3:
        axis.clabel(axis.contour(east, north, surface, colors="#bbbbbb", linewidths=0.6), fmt="%g m", fontsize=7)


def distributions(result: Congruency, words: Words) -> Figure:
    """The histogram, and the residuals against height where there are heights."""
    values = _centred(result)
    with_height = np.isfinite(values + result.height)
    figure = Figure(figsize=(9.5, 3.4), layout="constrained")
    left, right = figure.subplots(1, 2)
    _draw_histogram(left, values[np.isfinite(values)], 100 * result.statistics.std, words)
    _draw_against_height(right, result.height[with_height], values[with_height], words)
    return figure


def _draw_histogram(axis: Any, values: Floats, std: float, words: Words) -> None:
    bins = int(np.clip(1.5 * len(values) ** 0.5, 5, 60))
    _, edges, _ = axis.hist(values, bins, color=_BLUE, edgecolor="white", linewidth=0.4)
    if std > 0:
        across = np.linspace(edges[0], edges[-1], 200)
        density = np.exp(-((across / std) ** 2) / 2) / (std * np.sqrt(2 * np.pi))
        label = words(Message("label", "normal, same deviation"))
        axis.plot(across, len(values) * (edges[1] - edges[0]) * density, color="#333333", linewidth=1, label=label)
        axis.legend(fontsize=8)
    axis.set(xlabel=words(_LABEL), ylabel=words(Message("label", "number of points")))


def _draw_against_height(axis: Any, height: Floats, values: Floats, words: Words) -> None:
    axis.plot(height, values, ".", color=_BLUE, markersize=5 if len(height) <= _MOST_OUTLINED else 1)
    axis.set(xlabel=words(Message("label", "levelled height (m)")), ylabel=words(_LABEL))
    if len(height) > 2 and np.ptp(height) > 1:
        ends, line = np.array([height.min(), height.max()]), np.polyfit(height, values, 1)
        label = words(Message("label", "{slope:+.1f} cm per km of height", slope=1000 * line[0]))
        axis.plot(ends, np.polyval(line, ends), color=_RED, linewidth=1, label=label)
        axis.legend(fontsize=8, loc="upper right")
    elif not len(height):
        axis.text(0.5, 0.5, words(Message("label", "No heights were given.")), ha="center", transform=axis.transAxes)
        axis.set(xticks=[], yticks=[])
