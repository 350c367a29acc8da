"""The report of a density from gravity."""

from __future__ import annotations

import numpy as np

from ...geology import ClassFit, DensityEstimate, StationFit
from ...runtime import Message, Translate, in_english, joined
from .density_figures import TRIAL_STEP, nettleton_figure, parasnis_figure
from .maps import Panel, grid_maps
from .page import Page, number

_TITLES = {
    "density": Message("band", "Density of the relief"),
    "sigma": Message("band", "Sigma of the relief's density"),
    "resolved": Message("band", "Share that comes from gravity"),
    "s_column": Message("band", "Sigma of the whole column"),
}
_RESOLVED, _MOST_PLOTS, _SURPRISING = 0.5, 12, 3.0


def density_report(result: DensityEstimate, *, translate: Translate = in_english) -> str:
    """The report of a density from gravity: maps, Nettleton's profiles, Parasnis's plot, and the fit of each unit.

    Args:
        result: That of ``estimate_density``.
        translate: From an English template to that of the reader's language, with the same fields in braces.

    Returns:
        An HTML page with its figures in it.
    """
    page = Page(Message("title", "Density from gravity"), translate)
    page.paragraph(_summary(result))
    page.notes(result.notes)
    _add_maps(page, result)
    if result.stations:
        if result.classes:
            _add_classes(page, result.classes, result.stations)
        _add_profiles(page, result.stations)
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
    panels = [
        Panel(title, result.bands[name], "" if name == "resolved" else "kg/m³", is_sigma=name != "density")
        for name, title in _TITLES.items()
    ]
    description = Message("figure", "Maps: {titles}", titles=joined(_TITLES.values(), ", "))
    page.figure(grid_maps(panels, page.words), description)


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
        page.figure(parasnis_figure(stations, groups, page.words), heading)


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
            step=TRIAL_STEP,
        )
    )
    page.figure(nettleton_figure(stations, page.words), heading)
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
    page.figure(parasnis_figure(stations, everywhere, page.words), heading)
