"""The reports of a geoid, of its downward continuation, and of the search for its kernel."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...geoid import Geoid, GeoidSearch
from ...gravity import ContinuedGrid, Convergence
from ...runtime import Floats, Message, Translate, in_english, joined
from ...spatial import Grid
from .maps import Panel, grid_maps
from .page import Page, Words

_RESULTS = {
    "geoid": Message("band", "Geoid"),
    "quasigeoid": Message("band", "Quasigeoid"),
    "sigma": Message("band", "Sigma of the geoid"),
    "s_quasi": Message("band", "Sigma of the quasigeoid"),
    "coverage": Message("band", "Share of the cap with data"),
}
_COMPONENTS = {
    "n_ref": Message("band", "Reference spheroid"),
    "n_near": Message("band", "Near zone"),
    "n_far": Message("band", "Far zone"),
    "pite": Message("band", "Primary indirect topographic effect"),
    "pite_rho": Message("band", "Indirect effect of density"),
    "pite_atm": Message("band", "Indirect effect of the atmosphere"),
    "n_centre": Message("band", "Hörmander's correction"),
    "n_zero": Message("band", "Zero-degree term"),
}
_BUDGET = {
    "s_near": Message("band", "Near zone: noise and gaps"),
    "s_far": Message("band", "Far zone"),
    "s_ref": Message("band", "Reference spheroid"),
    "s_dem": Message("band", "DEM"),
    "s_density": Message("band", "Density"),
}
_ANOMALIES = {
    "residual": Message("band", "No-topography anomaly minus the model's"),
    "sigma": Message("band", "Its sigma"),
    "continuation": Message("band", "Effect of its downward continuation"),
    "helmert": Message("band", "Helmert's anomaly on the geoid"),
}
_CONTINUED = {
    "anomaly": Message("band", "Anomaly on the geoid"),
    "effect": Message("band", "Effect of the continuation"),
    "sigma": Message("band", "Sigma on the geoid"),
}
_SIGMAS = {"sigma", "s_quasi", *_BUDGET}
_SHARES = {"coverage"}
_RESULT = Message("heading", "Result")
_BLUE, _RED = "#2166ac", "#b2182b"
_MOST_CAPS_LABELLED, _MOST_DEGREES_LABELLED = 10, 40


def geoid_report(result: Geoid | ContinuedGrid | GeoidSearch, *, translate: Translate = in_english) -> str:
    """The report of a geoid, of a downward continuation, or of a search for the degree and the cap.

    Args:
        result: That of ``compute_geoid``, ``continue_downward`` or ``optimise_geoid``.
        translate: From an English template to that of the reader's language, with the same fields in braces.

    Returns:
        An HTML page with its figures in it.
    """
    if isinstance(result, GeoidSearch):
        return _search_page(result, translate).html()
    if isinstance(result, ContinuedGrid):
        return _continuation_page(result, translate).html()
    return _geoid_page(result, translate).html()


def _geoid_page(result: Geoid, translate: Translate) -> Page:
    page = _opened(Message("title", "Stokes-Helmert geoid"), result.notes, result.settings, translate)
    _add_bands(page, _RESULT, _RESULTS, result.bands, "m")
    _add_bands(page, Message("heading", "Components, which add up to the geoid"), _COMPONENTS, result.bands, "m")
    _add_bands(page, Message("heading", "Error budget"), _BUDGET, result.bands, "m")
    if "sigma" in result.bands:
        page.paragraph(
            Message(
                "paragraph",
                "The sigma is at most 1 cm over {share:.0f} % of the area. It holds the stated random errors of the "
                "inputs, and what the gravity's long wavelengths miss the global model by. It holds no other "
                "systematic ones.",
                share=100 * np.mean(result.bands["sigma"].values <= 0.01),
            )
        )
    gravity = Message("heading", "Gravity, with the margins of the integrals")
    _add_bands(page, gravity, _ANOMALIES, result.anomalies, "mGal")
    _add_convergence(page, result.convergence)
    return page


def _continuation_page(result: ContinuedGrid, translate: Translate) -> Page:
    page = _opened(Message("title", "Downward continuation"), result.notes, result.settings, translate)
    _add_convergence(page, result.convergence)
    _add_bands(page, _RESULT, _CONTINUED, result.bands, "mGal")
    return page


def _search_page(result: GeoidSearch, translate: Translate) -> Page:
    title = Message("title", "Search for the reference degree and the cap")
    page = _opened(title, result.notes, result.settings, translate)
    best = result.degrees.index(result.best.degree), result.caps.index(result.best.cap)
    page.paragraph(
        Message(
            "paragraph",
            "At {count} points, degree {degree} and a cap of {cap:g}° fit best: the standard deviation is {std:.2f} cm "
            "and the mean {mean:+.1f} cm. That flatters the geoid, since the same points chose the pair. By "
            "leave-one-out cross-validation it is {validated:.2f} cm, which is the figure to publish.",
            count=np.count_nonzero(np.isfinite(result.residual)),
            degree=result.best.degree,
            cap=result.best.cap,
            std=100 * result.std[best],
            mean=100 * result.mean[best],
            validated=100 * result.cross_validated,
        )
    )
    description = Message("figure", "Heat maps of the fit, with the best pair outlined")
    page.figure(_search_figure(result, page.words), description)
    return page


def _opened(title: Message, notes: list[Message], settings: Mapping[str, str], translate: Translate) -> Page:
    page = Page(title, translate)
    recorded = "; ".join(f"{key}: {value}" for key, value in settings.items()).replace("_", " ")
    page.paragraph(Message("paragraph", "Settings, as the metadata record them: {settings}.", settings=recorded))
    page.notes(notes)
    return page


def _add_bands(
    page: Page, heading: Message, titles: Mapping[str, Message], grids: Mapping[str, Grid], unit: str
) -> None:
    """A table and maps of those bands in ``titles`` that there are."""
    panels = [
        Panel(title, grids[name], "" if name in _SHARES else unit, is_sigma=name in _SIGMAS)
        for name, title in titles.items()
        if name in grids
    ]
    if not panels:
        return
    header = [
        Message("column", "Values in {unit}", unit=unit),
        Message("column", "Band"),
        Message("column", "Minimum"),
        Message("column", "Maximum"),
        Message("column", "Mean"),
        Message("column", "Standard deviation"),
    ]
    page.heading(heading)
    page.table(header, [_band_row(panel, 4 if unit == "m" else 2) for panel in panels])
    description = Message("figure", "Maps: {titles}", titles=joined([panel.title for panel in panels], ", "))
    page.figure(grid_maps(panels, page.words), description)


def _band_row(panel: Panel, decimals: int) -> list[str]:
    values = panel.grid.values.astype(float)
    figures = np.nanmin(values), np.nanmax(values), np.nanmean(values), np.nanstd(values)
    return [panel.title, panel.grid.name, *(f"{figure:.{decimals}f}" for figure in figures)]


def _add_convergence(page: Page, found: Convergence) -> None:
    page.heading(Message("heading", "Convergence of the downward continuation"))
    sentences = [
        Message(
            "paragraph",
            "It took {count} iterations. Continued back up, the solution misses the data by {misfit:.3f} mGal (rms). "
            "The condition number is about {condition:.0f}.",
            count=len(found.history) - 1,
            misfit=found.misfit,
            condition=found.condition,
        )
    ]
    if np.isfinite(factor := found.variance_factor):
        sentences.append(Message("paragraph", "The a posteriori variance factor is {factor:.2f}.", factor=factor))
    page.paragraph(joined(sentences))
    page.figure(_convergence_figure(found, page.words), Message("figure", "The misfit at each iteration"))


def _convergence_figure(found: Convergence, words: Words) -> Figure:
    figure = Figure(figsize=(7, 3), layout="constrained")
    axis = figure.subplots()
    axis.semilogy(np.maximum(found.history, 1e-16), color=_BLUE, marker="." if len(found.history) < 80 else "")
    label = words(Message("label", "stopping criterion"))
    axis.axhline(found.target, color=_RED, linewidth=1, linestyle="--", label=label)
    axis.set(xlabel=words(Message("label", "iteration")), ylabel=words(found.watched))
    axis.xaxis.set_major_locator(MaxNLocator(integer=True))
    axis.legend()
    return figure


def _search_figure(result: GeoidSearch, words: Words) -> Figure:
    rows = min(len(result.degrees), _MOST_DEGREES_LABELLED)
    figure = Figure(figsize=(9.5, 1.6 + 0.22 * rows), layout="constrained")
    tables = (Message("column", "Standard deviation (cm)"), result.std), (Message("label", "Range (cm)"), result.spread)
    for axis, (title, values) in zip(figure.subplots(1, 2), tables, strict=True):
        _draw_heat_map(figure, axis, 100 * values)
        _set_ticks(axis.xaxis, result.caps, _MOST_CAPS_LABELLED)
        _set_ticks(axis.yaxis, result.degrees, _MOST_DEGREES_LABELLED)
        axis.set_title(words(title))
        axis.set(xlabel=words(Message("label", "cap (°)")), ylabel=words(Message("label", "reference degree")))
    return figure


def _draw_heat_map(figure: Figure, axis: Any, values: Floats) -> None:
    """With a row for each degree and a column for each cap, and the least value outlined."""
    # A few hopeless pairs must not take all the colours.
    top = max(min(values.max(), 1.5 * values.min()), values.min() + 0.01)
    image = axis.imshow(values, "viridis_r", vmin=values.min(), vmax=top, origin="lower", aspect="auto")
    figure.colorbar(image, extend="max" if top < values.max() else "neither")
    if values.shape[0] <= _MOST_DEGREES_LABELLED and values.shape[1] <= _MOST_CAPS_LABELLED:
        for (row, column), value in np.ndenumerate(values):
            ink = "black" if value < (values.min() + top) / 2 else "white"
            text = f"{value:.2f}" if value < 10 else f"{value:.1f}"
            axis.text(column, row, text, ha="center", va="center", fontsize=7, color=ink)
    row, column = divmod(int(np.argmin(values)), values.shape[1])
    axis.plot(column + np.array([-1, 1, 1, -1, -1]) / 2, row + np.array([-1, -1, 1, 1, -1]) / 2, color=_RED)


def _set_ticks(scale: Any, ticks: Sequence[float], most: int) -> None:
    every = math.ceil(len(ticks) / most)
    scale.set_ticks(range(0, len(ticks), every), [f"{tick:g}" for tick in ticks[::every]], fontsize=8)
