"""The reports of GNSS/levelling against a geoid: of their comparison, and of a geoid that was fitted to them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..geoid import SURFACE_NAMES, Congruency, Errors, GeoidModel, HybridGeoid, blunder_notes, kept_errors
from ..numerics import Statistics
from ..reference import SIGMA, Quantity
from ..runtime import Floats, Message, Translate, findings_apart, in_english, joined
from ..spatial import Grid, as_geographic
from .figures import MOST_OUTLINED, RED, WIDTH, Dots, colour_limit, point_axes
from .page import Page, Words, number
from .sections import (
    ALL_FIGURES,
    CENTIMETRES,
    NO_CONTEXT,
    UNNAMED_SOURCE,
    ReportContext,
    add_baselines,
    add_flagged,
    add_grid_maps,
    add_notes,
    add_point_maps,
    add_record,
    add_sea_level,
    add_statistics,
    add_term_by_term,
    comparison_caption,
    flagged_rows,
    gnss_named,
    heights_named,
    model_named,
    open_page,
    place_columns,
    point_name,
)

_SURFACES = {
    "offset": Message("row", "Offset alone (the raw fit)"),
    "plane": Message("row", "Plane"),
    "4-parameter": Message("row", "4 parameters"),
    "5-parameter": Message("row", "5 parameters"),
    "7-parameter": Message("row", "7 parameters"),
}
_SURFACE = Message("column", "Corrector surface")
_LEFT_OUT_RMS = Message("column", "Leave-one-out RMS (cm)")
_CENTRED_RESIDUAL = Message("label", "residual minus the mean (cm)")
_LIGHT_BLUE = "#4393c3"
_ROUGH_CENTIMETRES = replace(CENTIMETRES, decimals=1)


def congruency_report(
    result: Congruency,
    *,
    source: str = UNNAMED_SOURCE,
    names: Sequence[str] | None = None,
    context: ReportContext = NO_CONTEXT,
    translate: Translate = in_english,
) -> str:
    """The report of a comparison of GNSS/levelling with a geoid.

    Args:
        result: That of ``congruency``.
        source: A name for the points as a whole.
        names: A name for each point. By default, the number of its row.
        context: The names of the fields, the system of the levelled heights, the inputs and their credits.
        translate: From an English template to that of the reader's language, with the same fields in braces.

    Returns:
        An HTML page with its figures in it.
    """
    page = open_page(Message("title", "GNSS/levelling congruency"), translate, context)
    caption = comparison_caption(result, context)
    page.paragraph(_summary(result, source, context))
    add_sea_level(page, result)
    add_notes(page, result.notes, context)
    rows = [(Message("row", "All points"), result.statistics)]
    if result.is_outlier.any():
        rows.append((Message("row", "Without outliers"), result.without_outliers))
    add_statistics(page, rows, ALL_FIGURES, CENTIMETRES, caption)
    _add_weighted(page, result, caption)
    _add_residuals(page, result, caption)
    _add_surfaces(page, result, caption)
    _add_agreement(page, result, caption)
    add_term_by_term(page, result, caption)
    _add_models(page, result, context)
    columns = place_columns(result.longitude, result.latitude)
    columns[Message("column", "Residual (cm)")] = CENTIMETRES.column(result.residual)
    flagged = flagged_rows(result.status, result.residual - result.statistics.mean)
    add_flagged(page, flagged, result.status, names, columns, caption)
    add_record(page, result.settings, context)
    return page.html()


def _summary(result: Congruency, source: str, context: ReportContext) -> Message:
    return Message(
        "paragraph",
        "At the points of the layer '{source}', {gnss} and {heights} are compared with {model}. A residual is "
        "the ellipsoidal height, minus the levelled height, minus the model. Their mean, {mean} cm, is the offset "
        "of the vertical datum from the model. Their standard deviation, {std} cm, shows how well the three agree.",
        source=source,
        gnss=gnss_named(context),
        heights=heights_named(context),
        model=model_named(result),
        mean=_ROUGH_CENTIMETRES.text(result.statistics.mean),
        std=_ROUGH_CENTIMETRES.text(result.statistics.std),
    )


def _add_weighted(page: Page, result: Congruency, caption: Message) -> None:
    if not (weighted := result.weighted):
        return
    page.paragraph(
        Message(
            "paragraph",
            "Weighted by the stated sigmas. A variance factor near 1 bears them out; a larger one means that "
            "they are too small.",
        )
    )
    cells = {
        CENTIMETRES.heading("count"): str(weighted.count),
        CENTIMETRES.heading("mean"): CENTIMETRES.text(weighted.mean),
        Message("column", "Its sigma (cm)"): CENTIMETRES.text(weighted.mean_sigma),
        CENTIMETRES.heading("std"): CENTIMETRES.text(weighted.std),
        Message("column", "Variance factor"): number(weighted.variance_factor),
    }
    page.table(["", *cells], [[Message("row", "Weighted"), *cells.values()]], caption)


def _add_surfaces(page: Page, result: Congruency, caption: Message) -> None:
    if not result.surfaces:
        return
    page.heading(Message("heading", "Corrector surfaces"))
    page.paragraph(
        Message(
            "paragraph",
            "More parameters always fit better. Judge a surface by its leave-one-out error, which is that at each "
            "point of a fit to all the others. A surface hides the errors of all three sides, so it does not measure "
            "the model.",
        )
    )
    rows = [[_SURFACES[name], *CENTIMETRES.texts(fit.std, fit.left_out_rms)] for name, fit in result.surfaces.items()]
    page.table([_SURFACE, Message("column", "Standard deviation after the fit (cm)"), _LEFT_OUT_RMS], rows, caption)


def _add_agreement(page: Page, result: Congruency, caption: Message) -> None:
    if not result.baselines:
        return
    page.heading(Message("heading", "Agreement over baselines"))
    page.paragraph(
        Message(
            "paragraph",
            "The error of a height difference from GNSS and the model, against levelling. Among very many "
            "points, pairs are sampled.",
        )
    )
    add_baselines(page, result.baselines, CENTIMETRES, caption)


def _add_models(page: Page, result: Congruency, context: ReportContext) -> None:
    if len(result.by_model) < 2:
        return
    page.heading(Message("heading", "Models compared"))
    page.paragraph(Message("paragraph", "Over the points that all models cover."))
    rows = [(_model_label(model), found) for model, found in result.by_model]
    caption = Message("caption", "From {heights}.", heights=heights_named(context))
    add_statistics(page, rows, ALL_FIGURES, CENTIMETRES, caption, corner=Message("column", "Model"))


def _model_label(model: GeoidModel) -> Message:
    if model.kind == "geoid":
        return Message("row", "{name} (geoid)", name=model.grid.name)
    return Message("row", "{name} (quasigeoid)", name=model.grid.name)


def _add_residuals(page: Page, result: Congruency, caption: Message) -> None:
    page.heading(Message("heading", "Residuals"))
    centred = 100 * (result.residual - result.statistics.mean)  # cm
    description = Message("figure", "A map of the residuals over the model's contours")
    page.figure(_residual_map(result, centred, page.words), description, caption)
    figure = Figure(figsize=(WIDTH, 3.4), layout="constrained")
    left, right = figure.subplots(1, 2)
    with_height = np.isfinite(centred + result.height)
    _draw_histogram(left, centred[np.isfinite(centred)], 100 * result.statistics.std, page.words)
    _draw_against_height(right, result.height[with_height], centred[with_height], page.words)
    page.figure(figure, Message("figure", "The histogram of the residuals, and the residuals against height"), caption)


def _residual_map(result: Congruency, centred: Floats, words: Words) -> Figure:
    """The residuals as dots over the model's contours, with a square around each outlier."""
    known = np.isfinite(result.residual)
    values, is_outlier = centred[known], result.is_outlier[known]
    limit = max(float(np.abs(values[~is_outlier]).max()), 0.1)
    figure = Figure(figsize=(8.5, 6), layout="constrained")
    axis = figure.subplots()
    longitude, latitude = point_axes(axis, result.longitude[known], result.latitude[known], words)
    _draw_contours(axis, result.by_model[0][0].grid, longitude, latitude)
    sizes = (12 + 110 * np.minimum(np.abs(values) / limit, 1)) * min(1, (150 / len(values)) ** 0.5)
    outline = {"edgecolors": "#333333", "linewidths": 0.4 if len(values) <= MOST_OUTLINED else 0}
    dots = axis.scatter(longitude, latitude, sizes, values, cmap="RdBu_r", vmin=-limit, vmax=limit, zorder=3, **outline)
    if is_outlier.any():
        square = {"c": "none", "marker": "s", "edgecolors": "black", "linewidths": 0.7, "zorder": 4}
        label = words(Message("label", "outlier"))
        axis.scatter(longitude[is_outlier], latitude[is_outlier], 20 + 2 * sizes.max(), label=label, **square)
        axis.legend(loc="upper right")
    figure.colorbar(dots, label=words(_CENTRED_RESIDUAL), shrink=0.8, extend="both" if is_outlier.any() else "neither")
    return figure


def _draw_contours(axis: Any, model: Grid, longitude: Floats, latitude: Floats) -> None:
    steps = np.linspace(-0.05, 1.05, 120)
    east, north = np.meshgrid(*(along.min() + steps * max(np.ptp(along), 0.02) for along in (longitude, latitude)))
    surface = model.sample(east, np.clip(north, -90, 90))
    if np.isfinite(surface).any() and np.nanmax(surface) - np.nanmin(surface) > 1e-3:
        axis.clabel(axis.contour(east, north, surface, colors="#bbbbbb", linewidths=0.6), fmt="%g m", fontsize=7)


def _draw_histogram(axis: Any, values: Floats, std: float, words: Words) -> None:
    bins = int(np.clip(1.5 * len(values) ** 0.5, 5, 60))
    _, edges, _ = axis.hist(values, bins, color=_LIGHT_BLUE, edgecolor="white", linewidth=0.4)
    if std > 0:
        across = np.linspace(edges[0], edges[-1], 200)
        density = np.exp(-((across / std) ** 2) / 2) / (std * np.sqrt(2 * np.pi))
        label = words(Message("label", "normal, same deviation"))
        axis.plot(across, len(values) * (edges[1] - edges[0]) * density, color="#333333", linewidth=1, label=label)
        axis.legend(fontsize=8)
    axis.set(xlabel=words(_CENTRED_RESIDUAL), ylabel=words(Message("label", "number of points")))


def _draw_against_height(axis: Any, height: Floats, values: Floats, words: Words) -> None:
    axis.plot(height, values, ".", color=_LIGHT_BLUE, markersize=5 if len(height) <= MOST_OUTLINED else 1)
    axis.set(xlabel=words(Message("label", "levelled height (m)")), ylabel=words(_CENTRED_RESIDUAL))
    if len(height) > 2 and np.ptp(height) > 1:
        ends, line = np.array([height.min(), height.max()]), np.polyfit(height, values, 1)
        label = words(Message("label", "{slope:+.1f} cm per km of height", slope=1000 * line[0]))
        axis.plot(ends, np.polyval(line, ends), color=RED, linewidth=1, label=label)
        axis.legend(fontsize=8, loc="upper right")
    elif not len(height):
        axis.text(0.5, 0.5, words(Message("label", "No heights were given.")), ha="center", transform=axis.transAxes)
        axis.set(xticks=[], yticks=[])


# A fitted geoid


def hybrid_report(
    result: HybridGeoid,
    *,
    source: str = UNNAMED_SOURCE,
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
    page = open_page(Message("title", "A geoid fitted to benchmarks"), translate, context)
    caption = Message(
        "caption",
        "Fitted: {model}, to {gnss} and {heights} of the layer '{source}'.",
        model=model_named(result.before),
        gnss=gnss_named(context),
        heights=heights_named(context),
        source=source,
    )
    page.answers(hybrid_answers(result, names))
    add_notes(page, result.grid.notes, context)
    _add_fit_maps(page, result, caption)
    _add_left_out(page, result, caption)
    _add_differences(page, result, caption)
    _add_method(page, result)
    errors = result.left_out
    columns = place_columns(result.before.longitude, result.before.latitude) | {
        Message("column", "Error (cm)"): _ROUGH_CENTIMETRES.column(errors.error),
        Message("column", "Its sigma (cm)"): _ROUGH_CENTIMETRES.column(errors.sigma),
    }
    add_flagged(page, flagged_rows(result.status, errors.error), result.status, names, columns)
    add_record(page, result.grid.settings, context)
    return page.html()


def named_blunders(result: HybridGeoid, names: Sequence[str] | None) -> list[Message]:
    """A note that names the benchmarks that were left out, if any were."""
    return blunder_notes(result, [point_name(int(row), names) for row in np.flatnonzero(result.is_blunder)])


def hybrid_answers(result: HybridGeoid, names: Sequence[str] | None) -> list[tuple[Message, Message]]:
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
    before = Statistics.of(result.before.residual[~result.is_blunder])
    near = Message(
        "answer",
        "A benchmark that is left out of the fit is predicted to {rms} cm (RMS), its own errors included. Before "
        "the fit, the benchmarks scattered by {std} cm about an offset of {mean} cm.",
        rms=_ROUGH_CENTIMETRES.text(alone.rms),
        std=_ROUGH_CENTIMETRES.text(before.std),
        mean=_ROUGH_CENTIMETRES.text(before.mean),
    )
    if not together.count:
        return near
    far = Message(
        "answer",
        "In a gap {side:.3g} km wide, expect {rms} cm. The band 'sigma' gives the figure for each place.",
        side=result.block_side / 1000,
        rms=_ROUGH_CENTIMETRES.text(together.rms),
    )
    return joined([near, far])


def _add_fit_maps(page: Page, result: HybridGeoid, caption: Message) -> None:
    page.heading(Message("heading", "Maps"))
    shown = (
        Quantity("corrector", "m", Message("label", "What was added to the model (corrector)")),
        Quantity("sigma", "m", Message("label", "Standard deviation (sigma)"), SIGMA),
    )
    # That a grid was resampled for a picture is no warning on the result.
    with findings_apart():
        add_grid_maps(page, {band: as_geographic(result.grid.bands[band.name]) for band in shown}, caption)
    if not kept_errors(result).count:
        return
    before, kept = result.before, ~result.is_blunder
    centred = before.residual - np.nanmean(before.residual[kept])
    title = Message("label", "Before: the residual less the mean")
    first = Dots(title, centred, "cm", limit=colour_limit(centred[kept]), marked=result.is_blunder)
    second = replace(first, title=Message("label", "After: the error when left out"), values=result.left_out.error)
    squares = [Message("caption", "Squares mark the blunders.")] * bool(result.is_blunder.any())
    add_point_maps(page, before.longitude, before.latitude, [first, second], joined([*squares, caption]))


def _add_left_out(page: Page, result: HybridGeoid, caption: Message) -> None:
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
    tests = {Message("row", "One at a time"): Errors(alone.error[kept], alone.sigma[kept])}
    if result.is_blunder.any():
        tests[Message("row", "The same, with the blunders")] = alone
    tests[Message("row", "Squares of {side:.3g} km", side=result.block_side / 1000)] = result.blocked
    add_statistics(
        page,
        [(label, errors.statistics) for label, errors in tests.items()],
        ("count", "mean", "rms", "min", "max"),
        _ROUGH_CENTIMETRES,
        caption,
        corner=Message("column", "Left out"),
        more={Message("column", "Within sigma (%)"): [number(100 * one.within_sigma, 0) for one in tests.values()]},
    )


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
    unfitted = [_ROUGH_CENTIMETRES.text(before.get(row.shortest, np.nan)) for row in result.baselines]
    more = {Message("column", "RMS before the fit (cm)"): unfitted}
    add_baselines(page, result.baselines, _ROUGH_CENTIMETRES, caption, more)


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
            signal=_ROUGH_CENTIMETRES.text(result.signal),
            length=result.half_length / 1000,
            nugget=_ROUGH_CENTIMETRES.text(result.nugget),
        )
    )
    if trends := {name: fit for name, fit in result.before.surfaces.items() if name in SURFACE_NAMES}:
        rows = [
            [Message("row", "Only {trend}", trend=SURFACE_NAMES[name]), _ROUGH_CENTIMETRES.text(fit.left_out_rms)]
            for name, fit in trends.items()
        ]
        rows.append([Message("row", "This fit"), _ROUGH_CENTIMETRES.text(result.left_out.statistics.rms)])
        page.table([_SURFACE, _LEFT_OUT_RMS], rows, Message("caption", "Over all benchmarks, with any blunders."))
