"""The report of a geoid that was fitted to benchmarks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...geoid import SURFACE_NAMES, Errors, HybridGeoid, blunder_notes, kept_errors
from ...runtime import Message, Translate, as_list, findings_apart, in_english, joined
from ...spatial import as_geographic
from .context import (
    NO_CONTEXT,
    ReportContext,
    add_record,
    gnss_named,
    heights_named,
    model_named,
    opened_page,
    other_notes,
)
from .maps import Panel, grid_maps
from .page import Page, number, point_name
from .point_maps import Dots, colour_limit, point_maps

_SOURCE = Message("default_name", "points")
_RMS = Message("column", "RMS (cm)")


def hybrid_report(
    result: HybridGeoid,
    *,
    source: str = _SOURCE,
    names: Sequence[str] | None = None,
    context: ReportContext = NO_CONTEXT,
    translate: Translate = in_english,
) -> str:
    """The report of a geoid that was fitted to benchmarks.

    Args:
        result: That of ``fit_geoid``.
        source: A name for the points as a whole.
        names: A name for each point. By default, the number of its row.
        context: The names of the fields, the inputs and their credits.
        translate: From an English template to that of the reader's language, with the same fields in braces.

    Returns:
        An HTML page with its figures in it.
    """
    context = replace(context, height_system=result.height_system)
    page = opened_page(Page(Message("title", "A geoid fitted to benchmarks"), translate), context)
    caption = Message(
        "caption",
        "Fitted: {model}, to {gnss} and {heights} of the layer '{source}'.",
        model=model_named(result.before),
        gnss=gnss_named(context),
        heights=heights_named(context),
        source=source,
    )
    page.answers(answers(result, names))
    page.notes(other_notes(result.grid.notes, context))
    _add_maps(page, result, caption)
    _add_tests(page, result, caption)
    _add_differences(page, result, caption)
    _add_method(page, result)
    _add_flagged(page, result, names)
    add_record(page, context, result.grid.settings)
    return page.html()


def _centimetres(length: float) -> str:
    return number(100 * length, 1)


def named_blunders(result: HybridGeoid, names: Sequence[str] | None) -> list[Message]:
    """A note, if there are any."""
    return blunder_notes(result, [point_name(int(row), names) for row in np.flatnonzero(result.is_blunder)])


def answers(result: HybridGeoid, names: Sequence[str] | None) -> list[tuple[Message, Message]]:
    """What the reader most wants to know, as questions with their answers."""
    kinds = {
        "helmert": Message("geoid_kind", "a geoid, for Helmert heights"),
        "normal": Message("geoid_kind", "a quasigeoid, for normal heights"),
        "rigorous": Message("geoid_kind", "a geoid, for rigorous heights"),
    }
    purpose = Message(
        "answer",
        "It is {kind}. A GNSS height in the benchmarks' frame, minus this surface, is a height in their vertical "
        "datum. It holds the errors of their levelling too, so it is no longer a level surface.",
        kind=kinds[result.height_system],
    )
    blunders = named_blunders(result, names) or [Message("answer", "None was left out as a blunder.")]
    return [
        (Message("question", "Which heights does it give?"), purpose),
        (Message("question", "How good are they?"), _quality(result)),
        (Message("question", "Which benchmarks need a look?"), blunders[0]),
    ]


def _quality(result: HybridGeoid) -> Message:
    alone, together = kept_errors(result), result.blocked.statistics
    if not alone.count:
        return Message("answer", "That cannot be tested with one benchmark.")
    sentences = [
        Message(
            "answer",
            "A benchmark that is left out of the fit is predicted to {rms} cm (RMS), its own errors included. Before "
            "the fit, the benchmarks scattered by {std} cm about an offset of {mean} cm.",
            rms=_centimetres(alone.rms),
            std=_centimetres(float(np.nanstd(result.before.residual[~result.is_blunder], ddof=1))),
            mean=_centimetres(float(np.nanmean(result.before.residual[~result.is_blunder]))),
        )
    ]
    if together.count:
        sentences.append(
            Message(
                "answer",
                "In a gap {side:.3g} km wide, expect {rms} cm. The band 'sigma' gives the figure for each place.",
                side=result.block_side / 1000,
                rms=_centimetres(together.rms),
            )
        )
    return joined(sentences)


def _add_maps(page: Page, result: HybridGeoid, caption: Message) -> None:
    page.heading(Message("heading", "Maps"))
    with findings_apart():
        bands = {name: as_geographic(result.grid.bands[name]) for name in ("corrector", "sigma")}
    panels = [
        Panel(Message("label", "What was added to the model (corrector)"), bands["corrector"], "m"),
        Panel(Message("label", "Standard deviation (sigma)"), bands["sigma"], "m", is_sigma=True),
    ]
    page.figure(grid_maps(panels, page.words), Message("figure", "Maps of the corrector and of its sigma"), caption)
    if not kept_errors(result).count:
        return
    before, kept = result.before, ~result.is_blunder
    centred = before.residual - np.nanmean(before.residual[kept])
    first = Dots(Message("label", "Before: the residual less the mean"), centred, marked=result.is_blunder, unit="cm")
    first = replace(first, limit=colour_limit(centred[kept]))
    dots = [
        first,
        replace(first, title=Message("label", "After: the error when left out"), values=result.left_out.error),
    ]
    figure = point_maps(before.longitude, before.latitude, dots, None, page.words)
    page.figure(figure, Message("figure", "The benchmarks before and after the fit. Squares mark blunders"), caption)


def _test_row(label: Message, errors: Errors) -> list[str]:
    found = errors.statistics
    lengths = map(_centimetres, (found.mean, found.rms, found.min, found.max))
    return [label, str(found.count), *lengths, number(100 * errors.within_sigma, 0)]


def _add_tests(page: Page, result: HybridGeoid, caption: Message) -> None:
    page.heading(Message("heading", "Errors at benchmarks that were left out"))
    page.paragraph(
        Message(
            "paragraph",
            "A fit always suits its own points, so each is predicted without it. Leaving out one shows the error near "
            "the benchmarks. Leaving out a whole square shows it away from them. If the sigmas are right, about 68 % "
            "of the errors lie within them.",
        )
    )
    alone, kept = result.left_out, ~result.is_blunder
    rows = [_test_row(Message("row", "One at a time"), Errors(alone.error[kept], alone.sigma[kept]))]
    if result.is_blunder.any():
        rows.append(_test_row(Message("row", "The same, with the blunders"), alone))
    rows.append(_test_row(Message("row", "Squares of {side:.3g} km", side=result.block_side / 1000), result.blocked))
    header = [
        *(Message("column", "Left out"), Message("column", "Points"), Message("column", "Mean (cm)"), _RMS),
        *(Message("column", "Minimum (cm)"), Message("column", "Maximum (cm)"), Message("column", "Within sigma (%)")),
    ]
    page.table(header, rows, caption)


def _add_differences(page: Page, result: HybridGeoid, caption: Message) -> None:
    if not result.baselines:
        return
    page.heading(Message("heading", "Errors of height differences"))
    page.paragraph(
        Message(
            "paragraph",
            "A height difference from GNSS and the surface, against levelling, between two benchmarks that were both "
            "left out of the fit. The column for the model before the fit includes any blunders.",
        )
    )
    before = {row.shortest: row.rms for row in result.before.baselines}
    rows = []
    for row in result.baselines:
        span = Message("row", "{shortest:g} to {longest:g}", shortest=row.shortest / 1000, longest=row.longest / 1000)
        unfitted = _centimetres(before.get(row.shortest, np.nan))
        rows.append([span, str(row.pairs), _centimetres(row.rms), number(row.ppm), unfitted])
    header = [Message("column", "Length (km)"), Message("column", "Pairs"), _RMS, Message("column", "Mean (ppm)")]
    page.table([*header, Message("column", "RMS before the fit (cm)")], rows, caption)


def _add_method(page: Page, result: HybridGeoid) -> None:
    page.heading(Message("heading", "The fit"))
    page.paragraph(
        Message(
            "paragraph",
            "The corrector is {trend} plus the least-squares collocation of the rest. That rest has a sigma of "
            "{signal} cm, and half of its correlation is lost over {length:.3g} km. A further {nugget} cm differs "
            "from one benchmark to the next, beyond any stated sigmas: it is not followed, and is part of the band "
            "'sigma'. Away from the benchmarks, the corrector returns smoothly to the trend.",
            trend=SURFACE_NAMES[result.surface],
            signal=_centimetres(result.signal),
            length=result.half_length / 1000,
            nugget=_centimetres(result.nugget),
        )
    )
    if trends := {name: fit for name, fit in result.before.surfaces.items() if name in SURFACE_NAMES}:
        rows = [
            [Message("row", "Only {trend}", trend=SURFACE_NAMES[name]), _centimetres(fit.left_out_rms)]
            for name, fit in trends.items()
        ]
        rows.append([Message("row", "This fit"), _centimetres(result.left_out.statistics.rms)])
        header = [Message("column", "Corrector surface"), Message("column", "Leave-one-out RMS (cm)")]
        page.table(header, rows, Message("caption", "Over all benchmarks, with any blunders."))


def _add_flagged(page: Page, result: HybridGeoid, names: Sequence[str] | None) -> None:
    flagged = np.flatnonzero([bool(remarks) for remarks in result.status.remarks])
    if not len(flagged):
        return
    before, errors = result.before, result.left_out

    def cells(at: int) -> list[str]:
        place = number(before.longitude[at], 4), number(before.latitude[at], 4)
        return [*place, _centimetres(errors.error[at]), _centimetres(errors.sigma[at]), result.status.message(at)]

    page.heading(Message("heading", "Points that need a look"))
    header = [
        *(Message("column", "Longitude"), Message("column", "Latitude"), Message("column", "Error (cm)")),
        *(Message("column", "Its sigma (cm)"), Message("column", "Status")),
    ]
    worst_first = flagged[np.argsort(-np.nan_to_num(np.abs(errors.error[flagged])), kind="stable")]
    page.table_of_points(header, as_list(worst_first), names, cells)
