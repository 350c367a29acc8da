"""The report of rigorous corrections: how large they are, how sure, and what would improve them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from ..arrays import Floats
from ..heights.fit_statistics import Statistics
from ..heights.limits import Limit, limits_summary
from ..heights.rigorous import HeightCorrections
from ..messages import Message, Translate, counted, in_english
from ..wording import length_text
from .maps import point_axes
from .page import Page, Words, number

_SOURCE = Message("default_name", "points")
_TERMS = {
    "c_terrain": Message("row", "Terrain (c_terrain)"),
    "c_density": Message("row", "Density (c_density)"),
    "c_nt": Message("row", "Masses below the geoid (c_nt)"),
    "c_normal": Message("row", "Normal gravity (c_normal)"),
    "c_shell": Message("row", "Spherical shell (c_shell)"),
    "c_total": Message("row", "Total (c_total)"),
}


def corrections_report(
    result: HeightCorrections,
    *,
    source: str = _SOURCE,
    names: Sequence[str] | None = None,
    translate: Translate = in_english,
) -> str:
    """The report of corrections to Helmert heights, with what limits them and which input would help most.

    Args:
        result: That of ``correct_heights``.
        source: A name for the points as a whole.
        names: A name for each point. By default, the number of its row.
        translate: From an English template to that of the reader's language, with the same fields in braces.

    Returns:
        An HTML page with its figures in it.
    """
    page = Page(Message("title", "Corrections to Helmert heights"), translate)
    has_results = np.isfinite(result.c_total).any()
    if has_results:
        page.paragraph(_summary(result, source))
    if result.limits:
        page.paragraph(limits_summary(result.limits))
    page.notes(result.notes)
    if result.limits:
        _add_limits(page, result.limits)
    if has_results:
        _add_terms(page, result)
        page.figure(_maps(result, page.words), Message("figure", "Maps of the total correction and of its sigma"))
    _add_flagged(page, result, names)
    page.heading(Message("heading", "Sources"))
    page.table([Message("column", "Setting"), Message("column", "Value")], list(result.settings.items()))
    return page.html()


def _millimetres(*lengths: float) -> list[str]:
    return [number(1000 * length, 1) for length in lengths]


def _summary(result: HeightCorrections, source: str) -> Message:
    found = Statistics.of(result.c_total)
    return counted(
        found.count,
        "paragraph",
        "'{source}' has {count} corrected point. Its rigorous height is the Helmert height plus {lowest} mm.",
        "'{source}' has {count} corrected points. Their rigorous heights are the Helmert heights plus {lowest} to "
        "{highest} mm, with an rms of {rms}.",
        source=source,
        lowest=number(1000 * found.min, 1),
        highest=number(1000 * found.max, 1),
        rms=length_text(found.rms),
    )


def _add_limits(page: Page, limits: Sequence[Limit]) -> None:
    page.heading(Message("heading", "What limits the result"))
    page.paragraph(
        Message(
            "paragraph",
            "The sigmas rest on the stated errors of the inputs. A term that was left out counts with its expected "
            "size. The error of the levelling is not among them.",
        )
    )
    header = [
        Message("column", "Term"),
        Message("column", "Sigma, rms (mm)"),
        Message("column", "Largest (mm)"),
        Message("column", "Share of the variance (%)"),
        Message("column", "Cause"),
        Message("column", "What would help"),
    ]
    rows = [
        [_TERMS[one.term], *_millimetres(one.rms, one.largest), number(100 * one.share, 0), one.cause, one.remedy]
        for one in limits
    ]
    page.table(header, rows)


def _add_terms(page: Page, result: HeightCorrections) -> None:
    page.heading(Message("heading", "The terms"))
    header = [
        Message("column", "Term"),
        Message("column", "Mean (mm)"),
        Message("column", "RMS (mm)"),
        Message("column", "Minimum (mm)"),
        Message("column", "Maximum (mm)"),
    ]
    rows: list[list[str]] = []
    for name, label in _TERMS.items():
        if np.isfinite(values := getattr(result, name)).any():
            found = Statistics.of(values)
            rows.append([label, *_millimetres(found.mean, found.rms, found.min, found.max)])
        else:
            rows.append([label, Message("row", "left out"), "", "", ""])
    page.table(header, rows)


def _maps(result: HeightCorrections, words: Words) -> Figure:
    known = np.isfinite(result.c_total)
    limit = max(1000 * float(np.abs(result.c_total[known]).max()), 0.1)
    panels: list[tuple[str, Floats, dict[str, object]]] = [
        ("c_total (mm)", result.c_total, {"cmap": "RdBu_r", "vmin": -limit, "vmax": limit})
    ]
    if result.s_total is not None:
        panels.append(("s_total (mm)", result.s_total, {"cmap": "YlOrBr", "vmin": 0}))
    figure, count = Figure(figsize=(9.5, 4.2), layout="constrained"), np.count_nonzero(known)
    outline = {"edgecolors": "#333333", "linewidths": 0.4 if count <= 2000 else 0}
    for axis, (label, values, colours) in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
        place = point_axes(axis, np.asarray(result.longitude)[known], np.asarray(result.latitude)[known], words)
        dots = axis.scatter(*place, 45 * min(1, (150 / count) ** 0.5), 1000 * values[known], **colours, **outline)
        figure.colorbar(dots, label=label, shrink=0.8)
    return figure


def _add_flagged(page: Page, result: HeightCorrections, names: Sequence[str] | None) -> None:
    flagged = [row for row, remarks in enumerate(result.status.remarks) if remarks]
    if not flagged:
        return
    page.heading(Message("heading", "Points that need a look"))
    page.table_of_points(
        ["c_total (mm)", Message("column", "Status")],
        flagged,
        names,
        lambda row: [*_millimetres(result.c_total[row]), result.status.message(row)],
    )
