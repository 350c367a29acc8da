"""Nettleton's profiles and Parasnis's plots."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.spatial import cKDTree

from ...geology import StationFit
from ...runtime import Flags, Floats, Integers, Message
from .page import Words

TRIAL_STEP = 300
"""Between the densities (kg/m³) of a Nettleton profile."""

_BLUE, _RED, _INK, _GROUND = "#2166ac", "#b2182b", "#222222", "#c9a77c"
_PROFILES, _AROUND, _ON_PROFILE, _MOST_TRIED = 3, 120, 24, 300
_FEW_POINTS, _MOST_POINTS, _COLUMNS = 200, 4000, 3


def profiles(stations: StationFit) -> list[tuple[Integers, Floats]]:
    """The stations on a few straight lines where the density is best known, and their distances (km) along each."""
    places = stations.positions[:, :2]
    tried = np.argsort(-stations.information)[: _MOST_TRIED * 10 : 10]
    around = cKDTree(places).query(places[tried], min(_AROUND, len(places)))[1]
    found: list[tuple[Integers, Floats]] = []
    taken = np.zeros(len(places), bool)
    for near in around[np.argsort(-stations.information[around].sum(axis=1))]:
        if len(found) < _PROFILES and not taken[near].any():
            taken[near] = True
            lines = [_line(places, near, angle) for angle in np.radians(np.arange(0, 180, 10))]
            found.append(max(lines, key=lambda line: float(np.std(stations.height[line[0]]) / line[2]))[:2])
    return found


def _line(places: Floats, near: Integers, angle: float) -> tuple[Integers, Floats, float]:
    """The stations closest to a line through the first, their distances along it (km), and its half width (m)."""
    east, north = (places[near] - places[near[0]]).T
    along, across = east * np.cos(angle) + north * np.sin(angle), np.abs(north * np.cos(angle) - east * np.sin(angle))
    chosen = np.argsort(across)[:_ON_PROFILE]
    chosen = chosen[np.argsort(along[chosen])]
    return near[chosen], (along[chosen] - along[chosen[0]]) / 1000, max(float(across[chosen].max()), 1.0)


def nettleton_figure(stations: StationFit, words: Words) -> Figure:
    lines = profiles(stations)
    figure = Figure(figsize=(9.5, 4.8), layout="constrained")
    axes = figure.subplots(2, len(lines), sharex="col", squeeze=False, gridspec_kw={"height_ratios": [2, 1]})
    for (upper, lower), (chosen, along) in zip(axes.T, lines, strict=True):
        fitted = float(np.average(stations.density[chosen], weights=stations.information[chosen] + 1e-30))
        trend = np.column_stack([np.ones(len(chosen)), stations.positions[chosen, :2] / 1000])
        for change, colour in ((-TRIAL_STEP, _BLUE), (0, _INK), (TRIAL_STEP, _RED)):
            anomaly = stations.free_air[chosen] - (fitted + change) * stations.attraction[chosen]
            anomaly -= trend @ np.linalg.lstsq(trend, anomaly, rcond=None)[0]
            upper.plot(
                along, anomaly, ".-", color=colour, linewidth=0.8 if change else 2, label=f"{fitted + change:.0f}"
            )
        upper.legend(title="kg/m³", fontsize=7, title_fontsize=7, ncol=3, columnspacing=0.8, handlelength=1.2)
        upper.margins(y=0.25)
        longitude, latitude = (
            (stations.longitude[chosen[[0, -1]]] + 180) % 360 - 180,
            stations.latitude[chosen[[0, -1]]],
        )
        ends = (f"{east:.2f}°, {north:.2f}°" for east, north in zip(longitude, latitude, strict=True))
        upper.set_title(" → ".join(ends), fontsize=9)
        height = stations.height[chosen]
        lower.fill_between(along, height, height.min() - 0.1 * np.ptp(height) - 1, color=_GROUND)
        lower.set_xlabel(words(Message("label", "distance (km)")))
    axes[0, 0].set_ylabel(words(Message("label", "Bouguer anomaly less a plane (mGal)")))
    axes[1, 0].set_ylabel(words(Message("label", "height (m)")))
    return figure


def parasnis_figure(stations: StationFit, groups: list[tuple[str, Flags, float]], words: Words) -> Figure:
    """A plot for each group: its title, its stations, and the density (kg/m³) to draw."""
    columns = min(len(groups), _COLUMNS)
    rows = math.ceil(len(groups) / columns)
    figure = Figure(figsize=(9.5, 4.6 if len(groups) == 1 else 0.8 + 2.6 * rows), layout="constrained")
    for index, (title, chosen, density) in enumerate(groups, 1):
        axis = figure.add_subplot(rows, columns, index)
        _draw_parasnis(axis, stations, np.flatnonzero(chosen & (stations.information > 0)), density)
        # A dollar in a unit's name must not start a formula.
        axis.set_title(words(title)[:40].replace("$", r"\$"), fontsize=10)
    figure.supxlabel(words(Message("label", "attraction of the relief at 1000 kg/m³ (mGal)")), fontsize=10)
    figure.supylabel(words(Message("label", "free-air anomaly (mGal)")), fontsize=10)
    return figure


def _draw_parasnis(axis: Any, stations: StationFit, chosen: Integers, density: float) -> None:
    chosen = chosen[:: max(math.ceil(len(chosen) / _MOST_POINTS), 1)]
    relief, size = stations.relief[chosen], 2 if len(chosen) > _FEW_POINTS else 6
    axis.plot(
        1000 * relief, stations.residual[chosen] + stations.density[chosen] * relief, ".", color=_BLUE, markersize=size
    )
    ends = np.array([relief.min(initial=0), relief.max(initial=0)])
    axis.plot(1000 * ends, density * ends, color=_RED, linewidth=1, label=f"{density:.0f} kg/m³")
    axis.legend(fontsize=8, loc="upper left")
    axis.tick_params(labelsize=8)
