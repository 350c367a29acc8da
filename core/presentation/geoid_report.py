"""The reports of a geoid, of a downward continuation, and of the search for a kernel."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..geoid import Geoid, GeoidSearch
from ..gravity import ContinuedGrid, Convergence
from ..reference import SIGMA, Quantity, quantity
from ..runtime import Floats, Message, Translate, in_english, joined
from ..spatial import Grid
from .figures import BLUE, RED, WIDTH
from .page import Page, Words
from .sections import CENTIMETRES, add_band_statistics, add_grid_maps, add_notes, add_record, open_page

_RESULTS = (
    quantity("geoid"),
    quantity("quasigeoid"),
    Quantity("sigma", "m", Message("band", "Standard deviation of the geoid"), SIGMA),
    quantity("s_quasi"),
    quantity("coverage"),
)
_COMPONENTS = ("n_ref", "n_near", "n_far", "pite", "pite_rho", "pite_atm", "n_centre", "n_zero")
_BUDGET = ("s_near", "s_far", "s_ref", "s_dem", "s_density")
# Elsewhere these names have other meanings, or other units.
_ANOMALIES = (
    Quantity("residual", "mGal", Message("band", "No-topography anomaly minus the model's")),
    Quantity("sigma", "mGal", Message("band", "Its sigma"), SIGMA),
    Quantity("continuation", "mGal", Message("band", "Effect of its downward continuation")),
    Quantity("helmert", "mGal", Message("band", "Helmert's anomaly on the geoid")),
)
_CONTINUED = (
    Quantity("anomaly", "mGal", Message("band", "Anomaly on the geoid")),
    Quantity("effect", "mGal", Message("band", "Effect of the continuation")),
    Quantity("sigma", "mGal", Message("band", "Sigma on the geoid"), SIGMA),
)
_MOST_CAPS_LABELLED = 10
_MOST_DEGREES_LABELLED = 40


def geoid_report(result: Geoid | ContinuedGrid | GeoidSearch, *, translate: Translate = in_english) -> str:
    """The report of a geoid, of a downward continuation, or of a search for the degree and the cap.

    Args:
        result: That of ``compute_geoid``, ``continue_downward`` or ``optimise_geoid``.
        translate: From an English template to that of the reader's language, with the same fields in braces.

    Returns:
        An HTML page with its figures in it.
    """
    if isinstance(result, GeoidSearch):
        page = open_page(Message("title", "Search for the reference degree and the cap"), translate)
        add_notes(page, result.notes)
        _add_search(page, result)
    elif isinstance(result, ContinuedGrid):
        page = open_page(Message("title", "Downward continuation"), translate)
        add_notes(page, result.notes)
        _add_convergence(page, result.convergence)
        _add_bands(page, Message("heading", "Result"), _CONTINUED, result.bands)
    else:
        page = open_page(Message("title", "Stokes-Helmert geoid"), translate)
        add_notes(page, result.notes)
        _add_geoid(page, result)
    add_record(page, result.settings)
    return page.html()


def _add_geoid(page: Page, result: Geoid) -> None:
    _add_bands(page, Message("heading", "Result"), _RESULTS, result.bands)
    heading = Message("heading", "Components, which add up to the geoid")
    _add_bands(page, heading, map(quantity, _COMPONENTS), result.bands)
    _add_bands(page, Message("heading", "Error budget"), map(quantity, _BUDGET), result.bands)
    if "sigma" in result.bands:
        page.paragraph(
            Message(
                "paragraph",
                "The sigma is at most 1 cm over {share:.0f} % of the area. It includes the stated random errors of "
                "the inputs, and the long-wavelength difference between the gravity data and the global model. It "
                "includes no other systematic errors.",
                share=100 * np.mean(result.bands["sigma"].values <= 0.01),
            )
        )
    _add_bands(page, Message("heading", "Gravity, with the margins of the integrals"), _ANOMALIES, result.anomalies)
    _add_convergence(page, result.convergence)


def _add_bands(page: Page, heading: Message, wanted: Iterable[Quantity], grids: Mapping[str, Grid]) -> None:
    """A table and maps of those of the ``wanted`` bands that there are."""
    if bands := {band: grids[band.name] for band in wanted if band.name in grids}:
        page.heading(heading)
        add_band_statistics(page, bands)
        add_grid_maps(page, bands)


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
    axis.semilogy(np.maximum(found.history, 1e-16), color=BLUE, marker="." if len(found.history) < 80 else "")
    label = words(Message("label", "stopping criterion"))
    axis.axhline(found.target, color=RED, linewidth=1, linestyle="--", label=label)
    axis.set(xlabel=words(Message("label", "iteration")), ylabel=words(found.watched))
    axis.xaxis.set_major_locator(MaxNLocator(integer=True))
    axis.legend()
    return figure


def _add_search(page: Page, result: GeoidSearch) -> None:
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


def _search_figure(result: GeoidSearch, words: Words) -> Figure:
    rows = min(len(result.degrees), _MOST_DEGREES_LABELLED)
    figure = Figure(figsize=(WIDTH, 1.6 + 0.22 * rows), layout="constrained")
    tables = (CENTIMETRES.heading("std"), result.std), (Message("label", "Range (cm)"), result.spread)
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
    axis.plot(column + np.array([-1, 1, 1, -1, -1]) / 2, row + np.array([-1, -1, 1, 1, -1]) / 2, color=RED)


def _set_ticks(scale: Any, ticks: Sequence[float], most: int) -> None:
    every = math.ceil(len(ticks) / most)
    scale.set_ticks(range(0, len(ticks), every), [f"{tick:g}" for tick in ticks[::every]], fontsize=8)
