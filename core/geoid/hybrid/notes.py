"""What a hybrid geoid has to say of its fit."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...numerics import FEWEST_FOR_OUTLIERS, Statistics
from ...runtime import Flags, Floats, Message, Statuses, counted, length_text, listed

if TYPE_CHECKING:
    from ..congruency import Congruency
    from .fit import HybridGeoid

SURFACE_NAMES = {
    "offset": Message("surface", "an offset"),
    "plane": Message("surface", "a plane"),
    "4-parameter": Message("surface", "a surface of 4 parameters"),
}

_LARGEST_SIGMA = 0.5
_LARGEST_LOSS = 0.3
"""Of the corrector between the nodes, in leave-one-out errors. It adds under 5 % to them."""


def global_model(name: str) -> Message:
    return Message(
        "fitted_builtin",
        "No grid was given, so the model '{name}' was fitted. It lacks the local relief: in mountains a national or "
        "computed geoid does better between the benchmarks.",
        name=name,
    )


def statuses(before: Congruency, corrector: Floats, is_blunder: Flags, error: Floats) -> Statuses:
    no_sigma = Message("no_sigma", "no sigma: given the largest of the others")
    rows = [[no_sigma if remark.kind == "no_sigma" else remark for remark in own] for own in before.status.remarks]
    for row in np.flatnonzero(np.isfinite(before.residual) & np.isnan(corrector)):
        rows[row].append(Message("copy", "a copy of an earlier row: left out"))
    for row in np.flatnonzero(is_blunder):
        rows[row].append(Message("blunder", "blunder: {value:+.3f} m from the others, left out", value=error[row]))
    return Statuses(rows)


def kept_errors(result: HybridGeoid) -> Statistics:
    return Statistics.of(result.left_out.error[~result.is_blunder])


def fit_notes(result: HybridGeoid, wanted: str) -> list[Message]:
    notes, count = [], np.count_nonzero(np.isfinite(result.corrector))
    if result.surface != wanted:
        notes.append(
            Message(
                "simpler_surface",
                "The benchmarks are too few, or too nearly in a line, for {wanted}. The trend is {used}, so a tilt "
                "across them is not corrected.",
                wanted=SURFACE_NAMES[wanted],
                used=SURFACE_NAMES[result.surface],
            )
            if result.surface == "offset"
            else Message(
                "simpler_surface",
                "The benchmarks are too few, or too badly spread, for {wanted}. The trend is {used}.",
                wanted=SURFACE_NAMES[wanted],
                used=SURFACE_NAMES[result.surface],
            )
        )
    if count < FEWEST_FOR_OUTLIERS:
        notes.append(
            Message(
                "few_benchmarks",
                "With fewer than {least} benchmarks no blunder can be found, and the sigma rests mostly on what is "
                "usual elsewhere.",
                least=FEWEST_FOR_OUTLIERS,
            )
        )
    if copies := result.before.statistics.count - count:
        notes.append(
            counted(
                copies,
                "copies",
                "{count} row repeats the place and the heights of another, and was left out.",
                "{count} rows repeat the place and the heights of others, and were left out.",
            )
        )
    if result.surface != "offset" and (largest := np.nanmax(result.grid.bands["sigma"].values)) > _LARGEST_SIGMA:
        notes.append(
            Message(
                "trend_extrapolated",
                "Far from the benchmarks the sigma reaches {largest:.1f} m. Set a smaller extent, or take an offset "
                "as the trend.",
                largest=largest,
            )
        )
    return notes + _coarse_cell_notes(result)


def _coarse_cell_notes(result: HybridGeoid) -> list[Message]:
    in_grid = result.grid.bands["corrector"].sample(result.before.longitude, result.before.latitude, strict=True)
    loss = Statistics.of(in_grid - result.corrector).rms
    if not loss > max(_LARGEST_LOSS * kept_errors(result).rms, 0.002):
        return []
    return [
        Message(
            "cells_too_coarse",
            "The cells are too large to hold the fit: at the benchmarks the grid departs from it by {loss}, which the "
            "sigma and the tests leave out. Set a smaller cell size.",
            loss=length_text(loss),
        )
    ]


def blunder_notes(result: HybridGeoid, names: Sequence[str]) -> list[Message]:
    """``names`` are those of the blunders."""
    if not result.is_blunder.any():
        return []
    return [
        counted(
            len(names),
            "blunders",
            "{count} benchmark disagrees with its neighbours, and was left out: {names}. Check its heights.",
            "{count} benchmarks disagree with their neighbours, and were left out: {names}. Check their heights.",
            names=listed(names, 20),
        )
    ]


def settings(result: HybridGeoid) -> dict[str, str]:
    errors = kept_errors(result)
    return {
        "height_system": result.height_system,
        "fitted_geoid": result.before.by_model[0][0].grid.name,
        "benchmarks": f"{np.count_nonzero(np.isfinite(result.corrector) & ~result.is_blunder)} used",
        "blunders": f"{result.is_blunder.sum()} left out",
        "corrector_surface": result.surface,
        "covariance": (
            f"signal {result.signal:.4f} m, half of it at {result.half_length / 1000:.1f} km, "
            f"nugget {result.nugget:.4f} m"
        ),
        **({"leave_one_out_rms": f"{errors.rms:.4f} m"} if errors.count else {}),
    }
