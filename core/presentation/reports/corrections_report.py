"""The report of rigorous corrections: how large they are, how sure, and what would improve them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...heights import HeightCorrections, Limit, limits_summary
from ...numerics import Statistics
from ...runtime import Message, Translate, counted, in_english, joined, length_text
from ...spatial import Grid
from .context import NO_CONTEXT, ReportContext, add_record, heights_named, opened_page, other_notes
from .page import Page, number
from .point_maps import Dots, point_maps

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
    context: ReportContext = NO_CONTEXT,
    translate: Translate = in_english,
) -> str:
    """The report of corrections to Helmert heights, with what limits them and which input would help most.

    Args:
        result: That of ``correct_heights``.
        source: A name for the points as a whole.
        names: A name for each point. By default, the number of its row.
        context: The names of the fields, the inputs and their credits.
        translate: From an English template to that of the reader's language, with the same fields in braces.

    Returns:
        An HTML page with its figures in it.
    """
    page = opened_page(Page(Message("title", "Corrections to Helmert heights"), translate), context)
    caption = Message("caption", "From {heights}.", heights=heights_named(replace(context, height_system="helmert")))
    has_results = np.isfinite(result.c_total).any()
    if has_results:
        page.paragraph(_summary(result, source))
    if result.limits:
        page.paragraph(limits_summary(result.limits))
    page.notes(other_notes(result.notes, context))
    if result.limits:
        add_limits(page, result.limits, caption)
    if has_results:
        add_terms(page, result, caption)
        add_maps(page, result, None, caption)
    _add_flagged(page, result, names)
    add_record(page, context, result.settings)
    return page.html()


def millimetres(*lengths: float) -> list[str]:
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


def add_limits(page: Page, limits: Sequence[Limit], caption: Message) -> None:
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
        [_TERMS[one.term], *millimetres(one.rms, one.largest), number(100 * one.share, 0), one.cause, one.remedy]
        for one in limits
    ]
    page.table(header, rows, caption)


def add_terms(page: Page, result: HeightCorrections, caption: Message) -> None:
    """As Foroughi's table 4.1."""
    page.heading(Message("heading", "The terms"))
    header = [
        Message("column", "Term"),
        Message("column", "Minimum (mm)"),
        Message("column", "Maximum (mm)"),
        Message("column", "Mean (mm)"),
        Message("column", "Standard deviation (mm)"),
        Message("column", "RMS (mm)"),
    ]
    rows: list[list[str]] = []
    for name, label in _TERMS.items():
        if np.isfinite(values := getattr(result, name)).any():
            found = Statistics.of(values)
            rows.append([label, *millimetres(found.min, found.max, found.mean, found.std, found.rms)])
        else:
            rows.append([label, Message("row", "left out"), "", "", "", ""])
    page.table(header, rows, caption)


def add_maps(page: Page, result: HeightCorrections, dem: Grid | None, caption: Message) -> None:
    totals = [Dots(Message("label", "Rigorous minus Helmert height (c_total)"), result.c_total)]
    if result.s_total is not None:
        totals.append(Dots(Message("label", "Sigma of the correction (s_total)"), result.s_total, is_sigma=True))
    terms = [Dots(_TERMS[name], getattr(result, name)) for name in ("c_terrain", "c_nt", "c_density")]
    place = np.asarray(result.longitude), np.asarray(result.latitude)
    known = [panel for panel in (*totals, *terms) if np.isfinite(panel.values).any()]
    # A figure for each row, so that a printed page can end between them.
    for first in range(0, len(known), 2):
        row = known[first : first + 2]
        description = Message("figure", "Maps: {titles}", titles=joined([panel.title for panel in row], "; "))
        page.figure(point_maps(*place, row, dem, page.words), description, caption)


def _add_flagged(page: Page, result: HeightCorrections, names: Sequence[str] | None) -> None:
    flagged = [row for row, remarks in enumerate(result.status.remarks) if remarks]
    if not flagged:
        return
    page.heading(Message("heading", "Points that need a look"))
    page.table_of_points(
        ["c_total (mm)", Message("column", "Status")],
        flagged,
        names,
        lambda row: [*millimetres(result.c_total[row]), result.status.message(row)],
    )
