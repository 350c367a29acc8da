"""The reports of rigorous heights: of the corrections alone, and of a whole assessment.

Each gives the answer first, then the evidence, and then how to repeat it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..geoid import Assessment, Congruency
from ..heights import HeightCorrections, Limit, limits_summary
from ..numerics import Statistics, fit_surface
from ..runtime import Floats, Message, Translate, as_list, counted, in_english, joined, length_text
from ..spatial import Grid
from ..topography import Ground
from .assessment_summary import assessment_answers, worst_first
from .figures import Dots, colour_limit
from .page import Page, number
from .sections import (
    CENTIMETRES,
    MILLIMETRES,
    MOST_LISTED,
    NO_CONTEXT,
    UNNAMED_SOURCE,
    NumberFormat,
    ReportContext,
    add_flagged,
    add_notes,
    add_point_maps,
    add_points,
    add_record,
    add_sea_level,
    add_statistics,
    add_term_by_term,
    comparison_caption,
    flagged_rows,
    heights_named,
    open_page,
    place_columns,
    term_label,
)

_TERMS = ("c_terrain", "c_density", "c_nt", "c_normal", "c_shell", "c_total")
_ANSWERED = ("status_summary", "outliers", "unchecked_surfaces", "geoid_from_model")
"""The kinds of notes that an assessment's answers repeat, or that concern what its report does not show."""
_LARGEST_SHOWN = 10
"""Of too many benchmarks to list, so many of the largest corrections are shown."""
_REFERENCES = (
    "M. C. Santos, P. Vaníček, W. E. Featherstone, R. Kingdon, A. Ellmann, B.-A. Martin, M. Kuhn and R. Tenzer (2006): "
    "The relation between rigorous and Helmert's definitions of orthometric heights. Journal of Geodesy.",
    "N. K. Pavlis, S. A. Holmes, S. C. Kenyon and J. K. Factor (2012): The development and evaluation of the Earth "
    "Gravitational Model 2008 (EGM2008). Journal of Geophysical Research 117, B04406. doi 10.1029/2011JB008916.",
)
_WORLD_RELIEF = Message("reference", "The relief beyond the DEM is ETOPO5, by NOAA.")


def corrections_report(
    result: HeightCorrections,
    *,
    source: str = UNNAMED_SOURCE,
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
    page = open_page(Message("title", "Corrections to Helmert heights"), translate, context)
    caption = Message("caption", "From {heights}.", heights=heights_named(replace(context, height_system="helmert")))
    has_results = np.isfinite(result.c_total).any()
    if has_results:
        page.paragraph(_summary(result, source))
    if result.limits:
        page.paragraph(limits_summary(result.limits))
    add_notes(page, result.notes, context)
    _add_limits(page, result.limits, caption)
    if has_results:
        _add_terms(page, result, caption)
        _add_maps(page, result, None, caption)
    total = {"c_total (mm)": MILLIMETRES.column(result.c_total)}
    add_flagged(page, flagged_rows(result.status), result.status, names, total)
    add_record(page, result.settings, context)
    return page.html()


def assessment_report(
    result: Assessment,
    *,
    source: str = UNNAMED_SOURCE,
    names: Sequence[str] | None = None,
    context: ReportContext = NO_CONTEXT,
    translate: Translate = in_english,
) -> str:
    """The report of an assessment. It opens with the answer in plain words, and is laid out for printing too.

    Args:
        result: That of ``assess_heights``.
        source: A name for the benchmarks as a whole.
        names: A name for each benchmark. By default, the number of its row.
        context: The names of the fields, the inputs and their credits.
        translate: From an English template to that of the reader's language, with the same fields in braces.

    Returns:
        An HTML page with its figures in it.
    """
    alarms = dict.fromkeys([*context.doubts, *(note for note in result.notes if note.kind == "large_offset")])
    context = replace(context, height_system=result.system, doubts=list(alarms))
    page = open_page(Message("title", "Assessment of heights: {source}", source=source), translate, context)
    page.answers(assessment_answers(result, names=names, context=context))
    add_notes(page, [note for note in result.notes if note.kind not in _ANSWERED], context)
    if np.isfinite(result.corrections.c_total).any():
        _add_corrections(page, result, _caption(result, context))
    if result.congruency:
        _add_comparison(page, result.congruency, result.ground.dem, context)
    _add_benchmarks(page, result, names, context)
    add_record(page, _dem_settings(result.ground) | result.settings, context)
    page.heading(Message("heading", "References"))
    page.items([*_REFERENCES, *[_WORLD_RELIEF] * result.ground.surface.world_relief])
    return page.html()


# The corrections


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


def _add_limits(page: Page, limits: Sequence[Limit], caption: Message) -> None:
    if not limits:
        return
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
        [
            term_label(one.term),
            *MILLIMETRES.texts(one.rms, one.largest),
            number(100 * one.share, 0),
            one.cause,
            one.remedy,
        ]
        for one in limits
    ]
    page.table(header, rows, caption)


def _add_terms(page: Page, result: HeightCorrections, caption: Message) -> None:
    """As in Foroughi's table 4.1."""
    page.heading(Message("heading", "The terms"))
    terms = {name: Statistics.of(getattr(result, name)) for name in _TERMS}
    rows = [(term_label(name), found if found.count else None) for name, found in terms.items()]
    figures = ("min", "max", "mean", "std", "rms")
    add_statistics(page, rows, figures, MILLIMETRES, caption, corner=Message("column", "Term"))


def _add_maps(page: Page, result: HeightCorrections, dem: Grid | None, caption: Message) -> None:
    panels = [Dots(Message("label", "Rigorous minus Helmert height (c_total)"), result.c_total)]
    if result.s_total is not None:
        panels.append(Dots(Message("label", "Sigma of the correction (s_total)"), result.s_total, is_sigma=True))
    panels += [Dots(term_label(name), getattr(result, name)) for name in ("c_terrain", "c_nt", "c_density")]
    known = [panel for panel in panels if np.isfinite(panel.values).any()]
    add_point_maps(page, np.asarray(result.longitude), np.asarray(result.latitude), known, caption, dem)


# The rest of an assessment


def _caption(result: Assessment, context: ReportContext) -> Message:
    ground, model = result.ground, result.settings["model"]
    density = Message("source", "the standard density")
    if ground.has_density:
        density = Message("source", "the density model")
    gravity = Message("source", "gravity from {model}", model=model)
    if result.disturbance:
        gravity = Message("source", "gravity from the stations and {model}", model=model)
    return Message(
        "caption",
        "From {heights}, with the DEM '{dem}', {density}, and {gravity}.",
        heights=heights_named(context),
        dem=ground.dem.name,
        density=density,
        gravity=gravity,
    )


def _add_corrections(page: Page, result: Assessment, caption: Message) -> None:
    page.heading(Message("heading", "The corrections"))
    page.paragraph(
        Message(
            "paragraph",
            "An orthometric height depends on gravity inside the rock, between the benchmark and sea level. Helmert's "
            "heights assume a flat plate of standard rock. Rigorous heights take in the real shape of the ground, "
            "the density of its rock, and the masses beneath.",
        )
    )
    _add_maps(page, result.corrections, result.ground.dem, caption)
    _add_terms(page, result.corrections, caption)
    _add_limits(page, result.corrections.limits, caption)


def _add_comparison(page: Page, result: Congruency, dem: Grid, context: ReportContext) -> None:
    page.heading(Message("heading", "Agreement with GNSS"))
    page.paragraph(
        Message(
            "paragraph",
            "A residual is the GNSS height, minus the levelled height, minus the model. It holds the errors of all "
            "three. A plane takes out the tilt that old levelling networks often have.",
        )
    )
    sides = {Message("column", "Heights as given"): result.residual}
    if result.corrected is not None:
        sides = {
            Message("column", "Helmert heights"): np.where(np.isfinite(result.corrected), result.residual, np.nan),
            Message("column", "Rigorous heights"): result.corrected,
        }
    caption = comparison_caption(result, context)
    columns = [_fit_column(result, residual) for residual in sides.values()]
    page.table(["", *sides], [[row, *(column[row] for column in columns)] for row in columns[0]], caption)
    add_sea_level(page, result)
    centred = {side: residual - np.nanmean(residual) for side, residual in sides.items()}
    limit = colour_limit(np.concatenate([values[~result.is_outlier] for values in centred.values()]))
    panels = [Dots(side, values, "cm", limit=limit, marked=result.is_outlier) for side, values in centred.items()]
    squares = [Message("caption", "Squares mark the outliers.")] * bool(result.is_outlier.any())
    explained = joined([Message("caption", "The residuals are shown about their mean."), *squares, caption])
    add_point_maps(page, result.longitude, result.latitude, panels, explained, dem)
    add_term_by_term(page, result, caption)


def _fit_column(result: Congruency, residual: Floats) -> dict[Message, str]:
    found, plane = Statistics.of(residual), fit_surface("plane", result.longitude, result.latitude, residual, None)
    lengths = {
        Message("row", "Mean, the datum's offset (cm)"): found.mean,
        CENTIMETRES.heading("std"): found.std,
        Message("row", "The same without the outliers (cm)"): Statistics.of(residual[~result.is_outlier]).std,
        Message("row", "The same for all, after a plane (cm)"): plane.std if plane else np.nan,
        CENTIMETRES.heading("min"): found.min,
        CENTIMETRES.heading("max"): found.max,
    }
    count = {Message("row", "Benchmarks"): str(found.count)}
    return count | {row: CENTIMETRES.text(length) for row, length in lengths.items()}


def _add_benchmarks(page: Page, result: Assessment, names: Sequence[str] | None, context: ReportContext) -> None:
    corrections, sigma = result.corrections, np.asarray(result.corrections.s_total)
    place = place_columns(np.asarray(corrections.longitude), np.asarray(corrections.latitude))
    heading = Message("heading", "Benchmarks that need a look")
    add_flagged(page, worst_first(result), result.status, names, place, heading=heading)
    rows = np.flatnonzero(np.isfinite(corrections.c_total))
    if not len(rows):
        return
    if len(rows) > MOST_LISTED:
        page.heading(Message("heading", "The largest corrections"))
        rows = rows[np.argsort(-np.abs(corrections.c_total[rows]), kind="stable")[:_LARGEST_SHOWN]]
    else:
        page.heading(Message("heading", "The heights"))
    metres = NumberFormat("m", 1, 3)
    columns = place | {
        Message("column", "Helmert (m)"): metres.column(result.helmert),
        "h_rigorous (m)": metres.column(corrections.h_rigorous),
        "c_total (mm)": MILLIMETRES.column(corrections.c_total),
        "s_total (mm)": MILLIMETRES.column(sigma),
    }
    add_points(page, as_list(rows), names, columns, _caption(result, context))


def _dem_settings(ground: Ground) -> dict[str, str]:
    (rows, columns), sides = ground.dem.shape, ground.dem.cell_sides
    extent = Message(
        "dem_extent",
        "{columns} by {rows} cells of about {size:g} m, over {footprint}",
        columns=columns,
        rows=rows,
        size=float(f"{max(sides):.2g}"),
        footprint=ground.dem.footprint.described(),
    )
    return {"DEM": extent}
