"""The report of a density from gravity, with Nettleton's profiles and Parasnis's plots."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.spatial import cKDTree

from ..geology import ClassFit, DensityEstimate, StationFit
from ..reference import SIGMA, Quantity, quantity
from ..runtime import Flags, Floats, Integers, Message, Translate, in_english, joined
from .figures import BLUE, RED, WIDTH
from .page import Page, Words, number
from .palette import INK
from .sections import add_grid_maps, add_notes, add_record, open_page

_BANDS = (
    Quantity("density", "kg/m3", Message("band", "Density of the relief")),
    Quantity("sigma", "kg/m3", Message("band", "Sigma of the relief's density"), SIGMA),
    quantity("resolved"),
    quantity("s_column"),
)
_RESOLVED = 0.5
"""Where gravity removes more than this share of the prior's variance, the density is said to come from gravity."""
_SURPRISING = 3.0
"""A fitted density that is so many sigmas from its prior gets a remark."""
_TRIAL_STEP = 300  # kg/m³
"""Between the three densities of a Nettleton profile."""
_PROFILES = 3
_STATIONS_AROUND = 120
"""A profile takes its stations from so many neighbours of its middle."""
_STATIONS_ON_PROFILE = 24
_MOST_MIDDLES_TRIED = 300
_MOST_PLOTS = 12
_PLOTS_A_ROW = 3
_MOST_LARGE_DOTS = 200
_MOST_DOTS = 4000
_GROUND = "#c9a77c"


def density_report(result: DensityEstimate, *, translate: Translate = in_english) -> str:
    """The report of a density from gravity: maps, Nettleton's profiles, Parasnis's plot, and the fit of each unit.

    Args:
        result: That of ``estimate_density``.
        translate: From an English template to that of the reader's language, with the same fields in braces.

    Returns:
        An HTML page with its figures in it.
    """
    page = open_page(Message("title", "Density from gravity"), translate)
    page.paragraph(_summary(result))
    add_notes(page, result.notes)
    _add_maps(page, result)
    if result.stations:
        if result.classes:
            _add_classes(page, result.classes, result.stations)
        _add_profiles(page, result.stations)
    add_record(page, result.settings)
    return page.html()


def _summary(result: DensityEstimate) -> Message:
    resolved = result.bands["resolved"].values > _RESOLVED
    share = Message(
        "paragraph",
        "From {count} stations. Gravity gives more than half of the value over {share:.0f} % of the grid.",
        count=result.settings["stations"],
        share=100 * resolved.mean(),
    )
    if not resolved.any():
        return share
    there = Message(
        "paragraph",
        "There the mean density is {mean:.0f} kg/m³, and a typical sigma {sigma:.0f} kg/m³.",
        mean=result.bands["density"].values[resolved].mean(dtype=float),
        sigma=np.median(result.bands["sigma"].values[resolved]),
    )
    return joined([share, there])


def _add_maps(page: Page, result: DensityEstimate) -> None:
    page.heading(Message("heading", "Maps"))
    page.paragraph(
        Message(
            "paragraph",
            "The stations sense the rock between the valley floors and the summits. Below the floors the prior's sigma "
            "stays, so heights and the geoid use the sigma of the whole column.",
        )
    )
    add_grid_maps(page, {band: result.bands[band.name] for band in _BANDS})


def _add_classes(page: Page, classes: ClassFit, stations: StationFit) -> None:
    page.heading(heading := Message("heading", "The fit of each unit"))
    columns = classes.columns
    order = np.lexsort((-columns["stations"], -columns["resolved"].round(2)))
    header = [
        Message("column", "Densities in kg/m³"),
        Message("column", "Stations"),
        Message("column", "Prior"),
        Message("column", "Fitted"),
        Message("column", "Sigma of the whole column"),
        Message("column", "Resolved"),
        Message("column", "Misfit (mGal, rms)"),
        Message("column", "Remark"),
    ]
    page.table(header, [_class_row(classes, stations, index) for index in order])
    plotted = [index for index in order if columns["stations"][index]][:_MOST_PLOTS]
    groups = [(classes.names[index], stations.member == index, columns["density"][index]) for index in plotted]
    if groups:
        page.figure(_parasnis_figure(stations, groups, page.words), heading)


def _class_row(classes: ClassFit, stations: StationFit, index: int) -> list[str]:
    own = {name: float(values[index]) for name, values in classes.columns.items()}
    residual = stations.residual[(stations.member == index) & (stations.information > 0)]
    remark: str = ""
    if own["resolved"] < _RESOLVED:
        remark = Message("remark", "mostly the prior")
    elif abs(own["density"] - own["prior"]) > _SURPRISING * np.hypot(own["s_prior"], own["s_relief"]):
        remark = Message("remark", "far from the prior")
    return [
        classes.names[index],
        number(own["stations"], 0),
        f"{own['prior']:.0f} ± {own['s_prior']:.0f}",
        f"{own['density']:.0f} ± {own['s_relief']:.0f}",
        number(own["sigma"], 0),
        number(own["resolved"]),
        number(float(np.sqrt(np.mean(residual**2))) if len(residual) else np.nan, 1),
        remark,
    ]


def _add_profiles(page: Page, stations: StationFit) -> None:
    page.heading(heading := Message("heading", "Nettleton profiles"))
    page.paragraph(
        Message(
            "paragraph",
            "Bouguer anomalies at the stations near a few lines, with the fitted density and with {step} kg/m³ less "
            "and more. Too low a density follows the relief, and too high a one mirrors it.",
            step=_TRIAL_STEP,
        )
    )
    page.figure(_nettleton_figure(stations, page.words), heading)
    page.heading(heading := Message("heading", "Parasnis plot"))
    page.paragraph(
        Message(
            "paragraph",
            "Each station's anomaly against the attraction of its relief, both less what its neighbours predict. The "
            "slope is the density, and the line has the mean of all the stations.",
        )
    )
    mean = float(np.average(stations.density, weights=stations.information + 1e-30))
    everywhere = [("", np.ones(len(stations.height), bool), mean)]
    page.figure(_parasnis_figure(stations, everywhere, page.words), heading)


def _profile_lines(stations: StationFit) -> list[tuple[Integers, Floats]]:
    """The stations on a few straight lines where the density is best known, and their distances (km) along each."""
    places = stations.positions[:, :2]
    tried = np.argsort(-stations.information)[: _MOST_MIDDLES_TRIED * 10 : 10]
    around = cKDTree(places).query(places[tried], min(_STATIONS_AROUND, len(places)))[1]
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
    chosen = np.argsort(across)[:_STATIONS_ON_PROFILE]
    chosen = chosen[np.argsort(along[chosen])]
    return near[chosen], (along[chosen] - along[chosen[0]]) / 1000, max(float(across[chosen].max()), 1.0)


def _nettleton_figure(stations: StationFit, words: Words) -> Figure:
    lines = _profile_lines(stations)
    figure = Figure(figsize=(WIDTH, 4.8), layout="constrained")
    axes = figure.subplots(2, len(lines), sharex="col", squeeze=False, gridspec_kw={"height_ratios": [2, 1]})
    for (upper, lower), (chosen, along) in zip(axes.T, lines, strict=True):
        fitted = float(np.average(stations.density[chosen], weights=stations.information[chosen] + 1e-30))
        trend = np.column_stack([np.ones(len(chosen)), stations.positions[chosen, :2] / 1000])
        for change, colour in ((-_TRIAL_STEP, BLUE), (0, INK), (_TRIAL_STEP, RED)):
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


def _parasnis_figure(stations: StationFit, groups: list[tuple[str, Flags, float]], words: Words) -> Figure:
    """A plot for each group: its title, its stations, and the density (kg/m³) to draw."""
    columns = min(len(groups), _PLOTS_A_ROW)
    rows = math.ceil(len(groups) / columns)
    figure = Figure(figsize=(WIDTH, 4.6 if len(groups) == 1 else 0.8 + 2.6 * rows), layout="constrained")
    for index, (title, chosen, density) in enumerate(groups, 1):
        axis = figure.add_subplot(rows, columns, index)
        _draw_parasnis(axis, stations, np.flatnonzero(chosen & (stations.information > 0)), density)
        axis.set_title(words(title if len(title) <= 40 else title[:40]), fontsize=10)
    figure.supxlabel(words(Message("label", "attraction of the relief at 1000 kg/m³ (mGal)")), fontsize=10)
    figure.supylabel(words(Message("label", "free-air anomaly (mGal)")), fontsize=10)
    return figure


def _draw_parasnis(axis: Any, stations: StationFit, chosen: Integers, density: float) -> None:
    chosen = chosen[:: max(math.ceil(len(chosen) / _MOST_DOTS), 1)]
    relief, size = stations.relief[chosen], 2 if len(chosen) > _MOST_LARGE_DOTS else 6
    axis.plot(
        1000 * relief, stations.residual[chosen] + stations.density[chosen] * relief, ".", color=BLUE, markersize=size
    )
    ends = np.array([relief.min(initial=0), relief.max(initial=0)])
    axis.plot(1000 * ends, density * ends, color=RED, linewidth=1, label=f"{density:.0f} kg/m³")
    axis.legend(fontsize=8, loc="upper left")
    axis.tick_params(labelsize=8)
