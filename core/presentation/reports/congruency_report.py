"""The report of a comparison of GNSS/levelling with a geoid."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...geoid import Congruency, GeoidModel
from ...numerics import Statistics
from ...runtime import Message, Translate, as_list, in_english
from .congruency_figures import distributions, residual_map
from .context import (
    NO_CONTEXT,
    ReportContext,
    add_record,
    add_sea_level,
    comparison_caption,
    gnss_named,
    heights_named,
    model_named,
    opened_page,
    other_notes,
)
from .page import Page, number

_SOURCE = Message("default_name", "points")
_POINTS, _MEAN = Message("column", "Points"), Message("column", "Mean (cm)")
_STD, _RMS = Message("column", "Standard deviation (cm)"), Message("column", "RMS (cm)")
_COLUMNS = (_POINTS, _MEAN, _STD, _RMS, Message("column", "Minimum (cm)"), Message("column", "Maximum (cm)"))
_TERMS = {
    "helmert": Message("row", "Helmert heights"),
    "c_nt": Message("row", "+ masses below the geoid (c_nt)"),
    "c_terrain": Message("row", "+ terrain (c_terrain)"),
    "c_density": Message("row", "+ density (c_density)"),
    "c_normal": Message("row", "+ normal gravity (c_normal)"),
    "c_shell": Message("row", "+ spherical shell (c_shell)"),
}
_SURFACES = {
    "offset": Message("row", "Offset alone (the raw fit)"),
    "plane": Message("row", "Plane"),
    "4-parameter": Message("row", "4 parameters"),
    "5-parameter": Message("row", "5 parameters"),
    "7-parameter": Message("row", "7 parameters"),
}


def _centimetres(*lengths: float) -> list[str]:
    return [number(100 * length) for length in lengths]


def _row(label: Message, found: Statistics) -> list[str]:
    return [label, str(found.count), *_centimetres(found.mean, found.std, found.rms, found.min, found.max)]


def congruency_report(
    result: Congruency,
    *,
    source: str = _SOURCE,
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
    page = opened_page(Page(Message("title", "GNSS/levelling congruency"), translate), context)
    caption = comparison_caption(result, context)
    _add_summary(page, result, source, context)
    _add_statistics(page, result, caption)
    _add_weighted(page, result, caption)
    _add_figures(page, result, caption)
    _add_surfaces(page, result, caption)
    _add_baselines(page, result, caption)
    add_term_by_term(page, result, caption)
    _add_models(page, result, context)
    _add_flagged(page, result, names, caption)
    add_record(page, context, result.settings)
    return page.html()


def _add_summary(page: Page, result: Congruency, source: str, context: ReportContext) -> None:
    page.paragraph(
        Message(
            "paragraph",
            "At the points of the layer '{source}', {gnss} and {heights} are compared with {model}. A residual is "
            "the ellipsoidal height, minus the levelled height, minus the model. Their mean, {mean} cm, is the offset "
            "of the vertical datum from the model. Their standard deviation, {std} cm, shows how well the three agree.",
            source=source,
            gnss=gnss_named(context),
            heights=heights_named(context),
            model=model_named(result),
            mean=number(100 * result.statistics.mean, 1),
            std=number(100 * result.statistics.std, 1),
        )
    )
    add_sea_level(page, result)
    page.notes(other_notes(result.notes, context))


def _add_statistics(page: Page, result: Congruency, caption: Message) -> None:
    rows = [_row(Message("row", "All points"), result.statistics)]
    if result.is_outlier.any():
        rows.append(_row(Message("row", "Without outliers"), result.without_outliers))
    page.table(["", *_COLUMNS], rows, caption)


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
    header = ["", _POINTS, _MEAN, Message("column", "Its sigma (cm)"), _STD, Message("column", "Variance factor")]
    lengths = _centimetres(weighted.mean, weighted.mean_sigma, weighted.std)
    page.table(
        header, [[Message("row", "Weighted"), str(weighted.count), *lengths, number(weighted.variance_factor)]], caption
    )


def _add_figures(page: Page, result: Congruency, caption: Message) -> None:
    page.heading(Message("heading", "Residuals"))
    page.figure(
        residual_map(result, page.words), Message("figure", "A map of the residuals over the model's contours"), caption
    )
    page.figure(
        distributions(result, page.words),
        Message("figure", "The histogram of the residuals, and the residuals against height"),
        caption,
    )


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
    page.table(
        [
            Message("column", "Corrector surface"),
            Message("column", "Standard deviation after the fit (cm)"),
            Message("column", "Leave-one-out RMS (cm)"),
        ],
        [[_SURFACES[name], *_centimetres(fit.std, fit.left_out_rms)] for name, fit in result.surfaces.items()],
        caption,
    )


def _add_baselines(page: Page, result: Congruency, caption: Message) -> None:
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
    rows = []
    for row in result.baselines:
        span = Message("row", "{shortest:g} to {longest:g}", shortest=row.shortest / 1000, longest=row.longest / 1000)
        rows.append([span, str(row.pairs), *_centimetres(row.rms), number(row.ppm)])
    page.table(
        [Message("column", "Length (km)"), Message("column", "Pairs"), _RMS, Message("column", "Mean (ppm)")],
        rows,
        caption,
    )


def add_term_by_term(page: Page, result: Congruency, caption: Message) -> None:
    """As Foroughi's table 4.4."""
    if not result.by_term:
        return
    page.heading(Message("heading", "The fit, term by term"))
    page.paragraph(
        Message(
            "paragraph",
            "Each row adds one more correction to the Helmert heights. Only the last row is for rigorous heights, "
            "as far as their terms were computed.",
        )
    )
    page.table(["", *_COLUMNS], [_row(_TERMS[name], row) for name, row in result.by_term.items()], caption)


def _add_models(page: Page, result: Congruency, context: ReportContext) -> None:
    if len(result.by_model) < 2:
        return
    page.heading(Message("heading", "Models compared"))
    page.paragraph(Message("paragraph", "Over the points that all models cover."))
    page.table(
        [Message("column", "Model"), *_COLUMNS],
        [_row(_model_label(model), row) for model, row in result.by_model],
        Message("caption", "From {heights}.", heights=heights_named(context)),
    )


def _model_label(model: GeoidModel) -> Message:
    if model.kind == "geoid":
        return Message("row", "{name} (geoid)", name=model.grid.name)
    return Message("row", "{name} (quasigeoid)", name=model.grid.name)


def _add_flagged(page: Page, result: Congruency, names: Sequence[str] | None, caption: Message) -> None:
    flagged = np.flatnonzero([bool(remarks) for remarks in result.status.remarks])
    if not len(flagged):
        return
    page.heading(Message("heading", "Points that need a look"))
    misfit = np.nan_to_num(np.abs(result.residual[flagged] - result.statistics.mean))
    worst_first = flagged[np.argsort(-misfit, kind="stable")]
    header = [
        Message("column", "Longitude"),
        Message("column", "Latitude"),
        Message("column", "Residual (cm)"),
        Message("column", "Status"),
    ]
    page.table_of_points(header, as_list(worst_first), names, lambda at: _flagged_cells(result, at), caption)


def _flagged_cells(result: Congruency, at: int) -> list[str]:
    place = number(result.longitude[at], 4), number(result.latitude[at], 4)
    return [*place, *_centimetres(result.residual[at]), result.status.message(at)]
