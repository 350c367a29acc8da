"""The report of a comparison of GNSS/levelling with a geoid."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..heights.congruency import Congruency
from ..heights.fit_statistics import Statistics
from .congruency_figures import distributions, residual_map
from .page import Page

_COLUMNS = ("Points", "Mean (cm)", "Standard deviation (cm)", "RMS (cm)", "Minimum (cm)", "Maximum (cm)")
_TERMS = {
    "helmert": "Heights as given",
    "c_nt": "+ masses below the geoid (c_nt)",
    "c_terrain": "+ terrain (c_terrain)",
    "c_density": "+ density (c_density)",
    "c_normal": "+ normal gravity (c_normal)",
    "c_shell": "+ spherical shell (c_shell)",
}
_MOST_LISTED = 100


def _number(value: float, decimals: int = 2) -> str:
    return f"{value:.{decimals}f}".replace("-", "\N{MINUS SIGN}") if np.isfinite(value) else "\N{EN DASH}"


def _row(label: str, found: Statistics) -> list[str]:
    return [
        label,
        str(found.count),
        *(_number(100 * value) for value in (found.mean, found.std, found.rms, found.min, found.max)),
    ]


def congruency_report(result: Congruency, *, source: str = "points", names: Sequence[str] | None = None) -> str:
    """A self-contained HTML page. ``source`` stands for the points as a whole, and ``names`` for each."""
    model, found = result.by_model[0][0], result.statistics
    page = Page("GNSS/levelling congruency")
    page.paragraph(
        f"'{source}' is compared with the {model.kind} '{model.grid.name}'. A residual is the ellipsoidal height, "
        "less the levelled height, "
        f"less the model. Their mean, {_number(100 * found.mean, 1)} cm, is the offset of the height datum from "
        f"the model. Their standard deviation, {_number(100 * found.std, 1)} cm, shows how well the three agree."
    )
    page.notes(result.notes)
    rows = [_row("All points", found)] + [_row("Without outliers", result.without_outliers)] * bool(
        result.is_outlier.any()
    )
    page.table(["", *_COLUMNS], rows)
    if weighted := result.weighted:
        page.paragraph(
            "Weighted by the stated sigmas. A variance factor near 1 bears them out; a larger one means that "
            "they are too small."
        )
        figures = [_number(100 * value) for value in (weighted.mean, weighted.mean_sigma, weighted.std)]
        header = ["", "Points", "Mean (cm)", "Its sigma (cm)", "Standard deviation (cm)", "Variance factor"]
        page.table(header, [["Weighted", str(weighted.count), *figures, _number(weighted.variance_factor)]])
    page.heading("Residuals")
    page.figure(residual_map(result), "A map of the residuals over the model's contours")
    page.figure(distributions(result), "The histogram of the residuals, and the residuals against height")
    _add_fits(page, result)
    if result.by_term:
        page.heading("Corrections to Helmert heights")
        page.paragraph(
            "Each row adds one more term to the levelled heights. The rest of this report uses the heights as given."
        )
        page.table(["", *_COLUMNS], [_row(_TERMS[name], row) for name, row in result.by_term.items()])
    if len(result.by_model) > 1:
        page.heading("Models compared")
        page.paragraph("Over the points that all models cover.")
        page.table(
            ["Model", *_COLUMNS], [_row(f"{other.grid.name} ({other.kind})", row) for other, row in result.by_model]
        )
    _add_flagged(page, result, names)
    return page.html()


def _add_fits(page: Page, result: Congruency) -> None:
    if result.surfaces:
        page.heading("Fitted surfaces")
        page.paragraph(
            "More parameters always fit better. Judge a surface by its error at points that were left out of the "
            "fit, one at a time. A surface hides the errors of all three sides, so it does not measure the model."
        )
        page.table(
            ["Surface", "Standard deviation left (cm)", "RMS at points left out (cm)"],
            [
                [
                    "Offset alone (the raw fit)" if name == "offset" else name.capitalize(),
                    _number(100 * fit.std),
                    _number(100 * fit.left_out_rms),
                ]
                for name, fit in result.surfaces.items()
            ],
        )
    if result.baselines:
        page.heading("Agreement over baselines")
        page.paragraph(
            "The error of a height difference from GNSS and the model, against levelling. Among very many "
            "points, pairs are sampled."
        )
        page.table(
            ["Length (km)", "Pairs", "RMS (cm)", "Mean (ppm)"],
            [
                [
                    f"{row.shortest / 1000:g} to {row.longest / 1000:g}",
                    str(row.pairs),
                    _number(100 * row.rms),
                    _number(row.ppm),
                ]
                for row in result.baselines
            ],
        )


def _add_flagged(page: Page, result: Congruency, names: Sequence[str] | None) -> None:
    flagged = np.flatnonzero(np.array(result.status) != "ok")
    if not len(flagged):
        return
    page.heading("Points that need a look")
    if len(flagged) > _MOST_LISTED:
        page.paragraph(f"The first {_MOST_LISTED} of {len(flagged)}. The output layer has them all.")
    worst_first = flagged[
        np.argsort(-np.nan_to_num(np.abs(result.residual[flagged] - result.statistics.mean)), kind="stable")
    ]
    page.table(
        ["Point", "Longitude", "Latitude", "Residual (cm)", "Status"],
        [
            [
                names[at] if names else f"row {at + 1}",
                _number(result.longitude[at], 4),
                _number(result.latitude[at], 4),
                _number(100 * result.residual[at]),
                result.status[at],
            ]
            for at in worst_first[:_MOST_LISTED]
        ],
    )
