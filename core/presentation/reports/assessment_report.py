"""The report of an assessment of heights: the answer first, then the evidence, then how to repeat it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...geoid import Assessment, Congruency
from ...numerics import Statistics, fit_surface
from ...runtime import Floats, Message, Translate, as_list, in_english, joined
from ...topography import Ground
from .assessment_answers import answers, worst_first
from .congruency_report import add_term_by_term
from .context import (
    NO_CONTEXT,
    ReportContext,
    add_record,
    add_sea_level,
    comparison_caption,
    heights_named,
    opened_page,
    other_notes,
)
from .corrections_report import add_limits, add_maps, add_terms, millimetres
from .page import MOST_LISTED, Page, number
from .point_maps import Dots, colour_limit, point_maps

_SOURCE = Message("default_name", "points")
_ANSWERED = ("status_summary", "outliers", "unchecked_surfaces", "geoid_from_model")
"""Notes that the answers hold in other words, or that concern what this report does not show."""
_MOST_SHOWN = 10
_HELMERT, _RIGOROUS = Message("column", "Helmert heights"), Message("column", "Rigorous heights")
_REFERENCES = (
    "M. C. Santos, P. Vaníček, W. E. Featherstone, R. Kingdon, A. Ellmann, B.-A. Martin, M. Kuhn and R. Tenzer (2006): "
    "The relation between rigorous and Helmert's definitions of orthometric heights. Journal of Geodesy.",
    "N. K. Pavlis, S. A. Holmes, S. C. Kenyon and J. K. Factor (2012): The development and evaluation of the Earth "
    "Gravitational Model 2008 (EGM2008). Journal of Geophysical Research 117, B04406. doi 10.1029/2011JB008916.",
)
_WORLD_RELIEF = Message("reference", "The relief beyond the DEM is ETOPO5, by NOAA.")


def assessment_report(
    result: Assessment,
    *,
    source: str = _SOURCE,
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
    page = opened_page(Page(Message("title", "Assessment of heights: {source}", source=source), translate), context)
    page.answers(answers(result, names, context))
    page.notes([note for note in other_notes(result.notes, context) if note.kind not in _ANSWERED])
    if np.isfinite(result.corrections.c_total).any():
        _add_corrections(page, result, _caption(result, context))
    if result.congruency:
        _add_comparison(page, result.congruency, result.ground, context)
    _add_benchmarks(page, result, names, context)
    add_record(page, context, _dem_settings(result.ground) | result.settings)
    page.heading(Message("heading", "References"))
    page.items([*_REFERENCES, *[_WORLD_RELIEF] * result.ground.world_relief])
    return page.html()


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
    add_maps(page, result.corrections, result.ground.dem, caption)
    add_terms(page, result.corrections, caption)
    if result.corrections.limits:
        add_limits(page, result.corrections.limits, caption)


def _add_comparison(page: Page, result: Congruency, ground: Ground, context: ReportContext) -> None:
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
            _HELMERT: np.where(np.isfinite(result.corrected), result.residual, np.nan),
            _RIGOROUS: result.corrected,
        }
    caption = comparison_caption(result, context)
    columns = [_fit_column(result, residual) for residual in sides.values()]
    page.table(["", *sides], [[row, *(column[row] for column in columns)] for row in columns[0]], caption)
    add_sea_level(page, result)
    centred = {side: residual - np.nanmean(residual) for side, residual in sides.items()}
    limit = colour_limit(np.concatenate([values[~result.is_outlier] for values in centred.values()]))
    panels = [Dots(side, values, limit=limit, marked=result.is_outlier, unit="cm") for side, values in centred.items()]
    squares = [Message("caption", "Squares mark the outliers.")] * bool(result.is_outlier.any())
    page.figure(
        point_maps(result.longitude, result.latitude, panels, ground.dem, page.words),
        Message("figure", "Maps of the residuals about their mean"),
        joined([*squares, caption]),
    )
    add_term_by_term(page, result, caption)


def _fit_column(result: Congruency, residual: Floats) -> dict[Message, str]:
    found, plane = Statistics.of(residual), fit_surface("plane", result.longitude, result.latitude, residual, None)
    lengths = {
        Message("row", "Mean, the datum's offset (cm)"): found.mean,
        Message("column", "Standard deviation (cm)"): found.std,
        Message("row", "The same without the outliers (cm)"): Statistics.of(residual[~result.is_outlier]).std,
        Message("row", "The same for all, after a plane (cm)"): plane.std if plane else np.nan,
        Message("column", "Minimum (cm)"): found.min,
        Message("column", "Maximum (cm)"): found.max,
    }
    return {Message("row", "Benchmarks"): str(found.count)} | {row: number(100 * one) for row, one in lengths.items()}


def _add_benchmarks(page: Page, result: Assessment, names: Sequence[str] | None, context: ReportContext) -> None:
    corrections, sigma = result.corrections, np.asarray(result.corrections.s_total)
    longitude, latitude = np.asarray(corrections.longitude), np.asarray(corrections.latitude)
    place = [Message("column", "Longitude"), Message("column", "Latitude")]
    if flagged := worst_first(result):
        page.heading(Message("heading", "Benchmarks that need a look"))
        page.table_of_points(
            [*place, Message("column", "Status")],
            flagged,
            names,
            lambda row: [number(longitude[row], 5), number(latitude[row], 5), result.status.message(row)],
        )
    rows = np.flatnonzero(np.isfinite(corrections.c_total))
    if not len(rows):
        return
    if len(rows) > MOST_LISTED:
        page.heading(Message("heading", "The largest corrections"))
        rows = rows[np.argsort(-np.abs(corrections.c_total[rows]), kind="stable")[:_MOST_SHOWN]]
    else:
        page.heading(Message("heading", "The heights"))

    def cells(row: int) -> list[str]:
        heights = number(result.helmert[row], 3), number(corrections.h_rigorous[row], 3)
        position = number(longitude[row], 5), number(latitude[row], 5)
        return [*position, *heights, *millimetres(corrections.c_total[row], sigma[row])]

    header = [*place, Message("column", "Helmert (m)"), "h_rigorous (m)", "c_total (mm)", "s_total (mm)"]
    page.table_of_points(header, as_list(rows), names, cells, _caption(result, context))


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
