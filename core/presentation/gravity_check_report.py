"""The report of a check of gravity stations by survey."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..gravity import GravityCheck, SurveyFinding
from ..runtime import Message, Translate, counted, in_english, joined
from .figures import RED, WIDTH, Dots
from .page import Page, Words, number
from .sections import NO_CONTEXT, ReportContext, add_notes, add_point_maps, add_record, open_page

_GREY = "#8c8c8c"
_MOST_LABELLED = 6
_BIAS = Message("column", "Bias (mGal)")


def gravity_check_report(
    result: GravityCheck, *, context: ReportContext = NO_CONTEXT, translate: Translate = in_english
) -> str:
    """The report of a check of gravity stations: what was found, maps, and a row for each survey.

    Args:
        result: That of ``check_gravity``.
        context: The inputs and their credits.
        translate: From an English template to that of the reader's language, with the same fields in braces.

    Returns:
        An HTML page with its figures in it.
    """
    page = open_page(Message("title", "Gravity stations by survey"), translate, context)
    page.paragraph(_summary(result))
    add_notes(page, result.notes, context)
    _add_maps(page, result)
    page.heading(Message("heading", "The surveys"))
    page.figure(
        _survey_figure(result.surveys, page.words),
        Message("figure", "The bias and the shift of each survey"),
        Message("caption", "The bars are two sigmas. Red marks what is significant."),
    )
    _add_table(page, result.surveys)
    page.paragraph(
        Message(
            "paragraph",
            "A bias is measured against the sound surveys nearby, and against the model where there are none. The "
            "model was made from many of the world's older surveys, and may share their biases. A shift shows only on "
            "slopes, and a dash means that the stations cannot tell.",
        )
    )
    add_record(page, result.settings, context)
    return page.html()


def _summary(result: GravityCheck) -> Message:
    misfit, doubtful = result.values["misfit"], sum(bool(survey.found) for survey in result.surveys)
    whole = counted(
        np.isfinite(misfit).sum(),
        "paragraph",
        "The {count} station is {mean:+.1f} mGal off the global model plus terrain.",
        "The {count} stations are {mean:+.1f} mGal off the global model plus terrain, with a standard deviation of "
        "{std:.1f} mGal.",
        mean=float(np.nanmean(misfit)),
        std=float(np.nanstd(misfit)),
    )
    verdict = Message("paragraph", "No shift, bias or old datum was found.")
    if doubtful:
        verdict = Message(
            "paragraph", "Surveys with a finding: {count} of {total}.", count=doubtful, total=len(result.surveys)
        )
    return joined([whole, verdict])


def _add_maps(page: Page, result: GravityCheck) -> None:
    panels = [
        Dots(Message("band", "Gravity minus the model plus terrain"), result.values["misfit"], "mGal"),
        Dots(Message("band", "Bias of the station's survey"), result.values["bias"], "mGal"),
    ]
    page.heading(Message("heading", "Maps"))
    add_point_maps(page, result.longitude, result.latitude, panels)


def _add_table(page: Page, surveys: Sequence[SurveyFinding]) -> None:
    header = [
        Message("column", "Survey"),
        Message("column", "Stations"),
        Message("column", "Misfit (mGal)"),
        Message("column", "Scatter (mGal)"),
        _BIAS,
        Message("column", "Above the DEM (m)"),
        Message("column", "Shift east, north (m)"),
        Message("column", "Remark"),
    ]
    rows = [_row(survey) for survey in sorted(surveys, key=lambda survey: not survey.found)]
    page.table(header, rows, Message("caption", "Those with a finding come first. Misfits and heights are medians."))


def _row(survey: SurveyFinding) -> list[str]:
    def with_sigma(values: list[float], sigma: float, decimals: int) -> str:
        text = f"{', '.join(number(value, decimals) for value in values)} ± {number(sigma, decimals)}"
        return text.replace(" ", "\N{NO-BREAK SPACE}") if np.isfinite(sigma) else number(sigma)

    return [
        survey.label,
        str(survey.stations),
        number(survey.misfit, 1),
        number(survey.scatter, 1),
        with_sigma([survey.bias], survey.s_bias, 1),
        number(survey.dem_offset, 1),
        with_sigma([survey.shift_e, survey.shift_n], survey.s_shift, 0),
        joined(survey.remarks, "; "),
    ]


def _survey_figure(surveys: Sequence[SurveyFinding], words: Words) -> Figure:
    figure = Figure(figsize=(WIDTH, 4.2), layout="constrained")
    levels, places = figure.subplots(1, 2)
    for survey in reversed([survey for survey in surveys if survey.stations]):
        is_biased, is_shifted = bool({"bias", "potsdam"} & set(survey.found)), "shift" in survey.found
        levels.errorbar(survey.stations, survey.bias, 2 * survey.s_bias, **_marks(is_biased))
        if np.isfinite(survey.s_shift):
            places.errorbar(
                survey.shift_e, survey.shift_n, 2 * survey.s_shift, 2 * survey.s_shift, **_marks(is_shifted)
            )
    biased = [survey for survey in surveys if {"bias", "potsdam"} & set(survey.found)]
    for survey in sorted(biased, key=lambda one: -abs(one.bias) * one.stations**0.25)[:_MOST_LABELLED]:
        name = words(survey.name[:20])
        levels.annotate(name, (survey.stations, survey.bias), (4, 2), textcoords="offset points", fontsize=8)
    levels.set(xscale="log", xlabel=words(Message("label", "stations")), ylabel=words(_BIAS))
    places.set(xlabel=words(Message("label", "shift to the east (m)")))
    places.set(ylabel=words(Message("label", "shift to the north (m)")))
    places.set_aspect("equal", "datalim")
    for line in (levels.axhline, places.axhline, places.axvline):
        line(0, color="black", linewidth=0.6)
    return figure


def _marks(is_significant: bool) -> dict[str, Any]:
    colour, alpha = (RED, 0.9) if is_significant else (_GREY, 0.5)
    return {
        "fmt": "o",
        "markersize": 4,
        "elinewidth": 0.6,
        "color": colour,
        "alpha": alpha,
        "zorder": 2 + is_significant,
    }
