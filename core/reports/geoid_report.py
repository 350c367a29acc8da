"""The reports of a geoid, of its downward continuation, and of the search for its kernel."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..geoid.search import GeoidSearch
from ..geoid.stokes_helmert import Geoid
from ..gravity.continued_grid import ContinuedGrid
from ..gravity.downward import Convergence
from ..grids.grid import Grid
from ..messages import Message
from .maps import grid_maps
from .page import Page

_RESULTS = {
    "geoid": "Geoid",
    "quasigeoid": "Quasigeoid",
    "sigma": "Sigma of the geoid",
    "coverage": "Share of the cap with data",
}
_COMPONENTS = {
    "n_ref": "Reference spheroid",
    "n_near": "Near zone",
    "n_far": "Far zone",
    "pite": "Indirect effect of the topography",
    "pite_rho": "Indirect effect of density",
    "pite_atm": "Indirect effect of the atmosphere",
    "n_centre": "Hörmander's correction",
    "n_zero": "Zero-degree term",
}
_BUDGET = {
    "s_near": "Near zone: noise and gaps",
    "s_far": "Far zone",
    "s_ref": "Reference spheroid",
    "s_dem": "DEM",
    "s_density": "Density",
}
_ANOMALIES = {
    "residual": "No-topography anomaly less the model's",
    "sigma": "Its sigma",
    "continuation": "Effect of its downward continuation",
    "helmert": "Helmert's anomaly on the geoid",
}
_CONTINUED = {"anomaly": "Anomaly on the geoid", "effect": "Effect of the continuation", "sigma": "Sigma on the geoid"}


def _opened(title: str, notes: list[Message], settings: Mapping[str, str]) -> Page:
    page = Page(title)
    page.paragraph(
        "; ".join(f"{key.replace('_', ' ')}: {value}".replace("_", " ") for key, value in settings.items()) + "."
    )
    page.notes(notes)
    return page


def _section(page: Page, heading: str, titles: Mapping[str, str], grids: Mapping[str, Grid], unit: str) -> None:
    panels = [
        (title, grids[name], "" if name == "coverage" else unit) for name, title in titles.items() if name in grids
    ]
    if not panels:
        return
    digits, figures = 4 if unit == "m" else 2, (np.nanmin, np.nanmax, np.nanmean, np.nanstd)
    page.heading(heading)
    page.table(
        [f"Values in {unit}", "Band", "Minimum", "Maximum", "Mean", "Standard deviation"],
        [
            [title, grid.name, *(f"{figure(grid.values.astype(float)):.{digits}f}" for figure in figures)]
            for title, grid, _ in panels
        ],
    )
    page.figure(grid_maps(panels), f"Maps: {', '.join(title for title, _, _ in panels)}")


def _convergence(page: Page, found: Convergence) -> None:
    page.heading("Convergence of the downward continuation")
    factor = f" The a posteriori variance factor is {found.variance_factor:.2f}." * bool(
        np.isfinite(found.variance_factor)
    )
    page.paragraph(
        f"It took {len(found.history) - 1} iterations. Continued back up, the solution misses the data by "
        f"{found.misfit:.3f} mGal (rms). The condition number is about {found.condition:.0f}.{factor}"
    )
    figure = Figure(figsize=(7, 3), layout="constrained")
    axis = figure.subplots()
    axis.semilogy(np.maximum(found.history, 1e-16), color="#2166ac", marker="." if len(found.history) < 80 else "")
    axis.axhline(found.target, color="#b2182b", linewidth=1, linestyle="--", label="where it stops")
    axis.set(xlabel="iteration", ylabel=found.watched)
    axis.xaxis.set_major_locator(MaxNLocator(integer=True))
    axis.legend()
    page.figure(figure, "The misfit at each iteration")


def geoid_report(result: Geoid | ContinuedGrid | GeoidSearch) -> str:
    """An HTML page with its figures in it, of a geoid, a downward continuation or a search."""
    if isinstance(result, GeoidSearch):
        return _search_report(result)
    if isinstance(result, ContinuedGrid):
        page = _opened("Downward continuation", result.notes, result.settings)
        _convergence(page, result.convergence)
        _section(page, "Result", _CONTINUED, result.bands, "mGal")
        return page.html()
    page = _opened("Stokes-Helmert geoid", result.notes, result.settings)
    _section(page, "Result", _RESULTS, result.bands, "m")
    _section(page, "Components, which add up to the geoid", _COMPONENTS, result.bands, "m")
    _section(page, "Error budget", _BUDGET, result.bands, "m")
    if "sigma" in result.bands:
        page.paragraph(
            f"The sigma is at most 1 cm over {100 * np.mean(result.bands['sigma'].values <= 0.01):.0f} % of the area. "
            "It holds the stated random errors of the inputs, and no systematic ones, such as those of old surveys."
        )
    _section(page, "Gravity, with the margins of the integrals", _ANOMALIES, result.anomalies, "mGal")
    _convergence(page, result.convergence)
    return page.html()


def _search_report(result: GeoidSearch) -> str:
    page = _opened("Search for the reference degree and the cap", result.notes, result.settings)
    best = result.degrees.index(result.best.degree), result.caps.index(result.best.cap)
    page.paragraph(
        f"At {np.count_nonzero(np.isfinite(result.residual))} points, degree {result.best.degree} and a cap of "
        f"{result.best.cap:g}° fit best: the standard deviation is {100 * result.std[best]:.2f} cm and the mean "
        f"{100 * result.mean[best]:+.1f} cm. That flatters the geoid, since the same points chose the pair. With each "
        f"point left out of the choice it is {100 * result.cross_validated:.2f} cm, which is the figure to publish."
    )
    figure = Figure(figsize=(9.5, 1.6 + 0.22 * min(len(result.degrees), 40)), layout="constrained")
    tables = {"Standard deviation (cm)": 100 * result.std, "Range (cm)": 100 * result.spread}
    for axis, (title, values) in zip(figure.subplots(1, 2), tables.items(), strict=True):
        # A few hopeless pairs must not take all the colours.
        top = max(min(values.max(), 1.5 * values.min()), values.min() + 0.01)
        image = axis.imshow(values, "viridis_r", vmin=values.min(), vmax=top, origin="lower", aspect="auto")
        figure.colorbar(image, extend="max" if top < values.max() else "neither")
        for (row, column), value in np.ndenumerate(values) if len(result.caps) <= 10 and len(values) <= 40 else ():
            ink = "black" if value < (values.min() + top) / 2 else "white"
            axis.text(
                column, row, f"{value:.{2 if value < 10 else 1}f}", ha="center", va="center", fontsize=7, color=ink
            )
        row, column = divmod(int(np.argmin(values)), values.shape[1])
        axis.plot(column + np.array([-1, 1, 1, -1, -1]) / 2, row + np.array([-1, -1, 1, 1, -1]) / 2, color="#b2182b")
        for scale, ticks in ((axis.xaxis, result.caps), (axis.yaxis, result.degrees)):
            every = -(-len(ticks) // (10 if ticks is result.caps else 40))
            scale.set_ticks(range(0, len(ticks), every), [f"{tick:g}" for tick in ticks[::every]], fontsize=8)
        axis.set(title=title, xlabel="cap (°)", ylabel="reference degree")
    page.figure(figure, "Heat maps of the fit, with the best pair outlined")
    return page.html()
