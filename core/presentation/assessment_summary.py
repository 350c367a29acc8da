"""The answers with which the report of an assessment opens. They are for a reader who does not know the theory."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..geoid import Assessment, Congruency
from ..numerics import Statistics
from ..runtime import Floats, Message, counted, joined, listed
from .page import number
from .sections import NO_CONTEXT, ReportContext, flagged_rows, gnss_named, heights_named, model_named, point_name

_NEGLIGIBLE = 0.001  # m
_NOTICEABLE = 0.01  # m
_MOST_NAMED = 5
_SAME_FIT = 0.02
"""Two standard deviations that differ by less than this share count as equal."""
_OFF_THE_DEM = Message("cause", "the height is far from the DEM's, so check it and the position")
_CAUSES = {
    "above_the_dem": _OFF_THE_DEM,
    "below_the_dem": _OFF_THE_DEM,
    "residual_outlier": Message("cause", "GNSS and levelling disagree there more than elsewhere"),
    "geoid_misfit": Message("cause", "the geoid is far from the built-in model"),
    "off_the_relief": Message("cause", "the height is far from the world relief"),
    "voids_move_height": Message("cause", "voids in the DEM move the result"),
    "implausible_height": Message("cause", "the height is not plausible in metres"),
}
"""Plain words for the kinds of remarks that have a number for each benchmark."""
_REMEDIES = {
    "unknown_density": Message("remedy", "a geological map, as polygons with the names of their rocks"),
    "nt_omission": Message("remedy", "gravity stations, out to 50 km around the benchmarks"),
}
"""An assessment takes these inputs directly, where the corrections alone need a grid to be made of them first."""
_GLOBAL_MODEL = Message(
    "answer", "A global model is itself good to a decimetre or so at best. A national geoid gives a sharper test."
)
_FITTED_GEOID = Message(
    "answer",
    "That is to be expected of a national geoid that was fitted to Helmert heights, since it holds their errors.",
)


def assessment_answers(
    result: Assessment, *, names: Sequence[str] | None = None, context: ReportContext = NO_CONTEXT
) -> list[tuple[Message, Message]]:
    """What the reader most wants to know, as questions with their answers."""
    found = [(Message("question", "How large are the corrections?"), _size(result, names, context))]
    if result.corrections.limits:
        found.append((Message("question", "How sure are they?"), _sureness(result)))
    if result.congruency:
        fit = joined([_fit(result.congruency, context), *[_GLOBAL_MODEL] * (result.congruency.w0 is not None)])
        found.append((Message("question", "Do the heights agree with GNSS?"), fit))
    found.append((Message("question", "Which benchmarks need a look?"), _flagged(result, names, context)))
    if result.corrections.limits:
        found.append((Message("question", "What would help most?"), _help(result)))
    return found


def worst_first(result: Assessment) -> list[int]:
    """The benchmarks with a remark: those without a result, then the outliers, and then those far from the DEM."""
    misfit: Floats = np.zeros(len(result.status))
    if compared := result.congruency:
        misfit = np.where(compared.is_outlier, compared.residual - compared.statistics.mean, 0)
    is_lost = np.isnan(result.corrections.c_total).astype(float)
    return flagged_rows(result.status, is_lost, misfit, result.corrections.dem_offset)


def _millimetres(length: float, sign: str = "") -> str:
    """With a decimal only where the length is small. A ``sign`` of "+" marks a positive one."""
    figure = number(1000 * length, 0 if abs(length) >= 0.00995 else 1)
    return f"{sign * (length >= 5e-5)}{figure} mm"


def _centimetres(length: float, sign: str = "") -> str:
    return f"{sign * (length >= 5e-4)}{number(100 * length, 1)} cm"


def _size(result: Assessment, names: Sequence[str] | None, context: ReportContext) -> Message:
    total = result.corrections.c_total
    if not (found := Statistics.of(total)).count:
        return Message("answer", "No benchmark could be corrected.")
    size = counted(
        found.count,
        "answer",
        "The rigorous orthometric height is the Helmert height plus a correction of {lowest}.",
        "The rigorous orthometric heights are the Helmert heights plus a correction of typically {rms} (rms), from "
        "{lowest} to {highest}. It is over 1 cm at {large} of the {count} corrected benchmarks, and largest at {name}.",
        rms=_millimetres(found.rms),
        lowest=_millimetres(found.min, "+"),
        highest=_millimetres(found.max, "+"),
        large=int(np.count_nonzero(np.abs(total) > _NOTICEABLE)),
        name=point_name(int(np.nanargmax(np.abs(total))), names),
    )
    if max(-found.min, found.max) < _NEGLIGIBLE:
        size = Message("answer", "Under 1 mm everywhere: here, Helmert and rigorous heights are practically the same.")
    given = Message(
        "answer",
        "The input was taken as {heights}. The result is in the field h_rigorous.",
        heights=heights_named(context),
    )
    if result.system == "helmert":
        return joined([size, given])
    converted = Message(
        "answer",
        "The Helmert heights, in h_helmert, were made from the input with predicted gravity, and differ from it by "
        "typically {rms}. The sigmas do not hold the error of that step.",
        rms=_millimetres(Statistics.of(result.helmert - result.height).rms),
    )
    return joined([size, given, converted])


def _sureness(result: Assessment) -> Message:
    corrections = result.corrections
    sigma: Floats = np.asarray(corrections.s_total)
    found = Statistics.of(sigma)
    size = Message(
        "answer",
        "A correction is uncertain by typically {rms}, and by at most {largest} (one sigma, in the field s_total). "
        "That comes mostly from {cause}. The error of the levelling itself is not included.",
        rms=_millimetres(found.rms),
        largest=_millimetres(found.max),
        cause=corrections.limits[0].cause,
    )
    if not (clear := np.count_nonzero(np.abs(corrections.c_total) > 2 * sigma)):
        return joined([size, Message("answer", "No correction is as large as twice its sigma.")])
    significant = counted(
        clear,
        "answer",
        "{count} correction is over twice its sigma.",
        "{count} corrections are over twice their sigma.",
    )
    return joined([size, significant])


def _fit(result: Congruency, context: ReportContext) -> Message:
    found = result.statistics
    offset = counted(
        found.count,
        "answer",
        "At {count} benchmark, the {gnss} minus the levelled heights differ from {model} by {offset}. One benchmark "
        "cannot tell an error from the offset of the vertical datum.",
        "At {count} benchmarks, the {gnss} minus the levelled heights follow {model} to {std} (standard deviation). "
        "They share an offset of {offset}: vertical datums differ by up to a metre or two.",
        gnss=gnss_named(context),
        model=model_named(result),
        std=_centimetres(found.std),
        offset=_centimetres(found.mean, "+"),
    )
    if outliers := np.count_nonzero(result.is_outlier):
        rest = counted(
            outliers,
            "answer",
            "Without {count} outlier, the standard deviation is {std}.",
            "Without {count} outliers, the standard deviation is {std}.",
            std=_centimetres(result.without_outliers.std),
        )
        offset = joined([offset, rest])
    if result.corrected is None:
        unchanged = Message("answer", "A quasigeoid goes with normal heights, which the corrections do not change.")
        return joined([offset, unchanged]) if result.by_model[0][0].kind == "quasigeoid" else offset
    before, *_, after = result.by_term.values()
    if before.count < 3:
        return offset
    figures = {"before": _centimetres(before.std), "after": _centimetres(after.std)}
    if abs(after.std - before.std) <= max(_SAME_FIT * before.std, 5e-4):
        change = Message(
            "answer", "Rigorous heights fit it about as well as Helmert's: {after} against {before}.", **figures
        )
    elif after.std < before.std:
        change = Message(
            "answer", "Rigorous heights fit it better than Helmert's: {after} against {before}.", **figures
        )
    else:
        change = Message("answer", "Rigorous heights fit it worse than Helmert's: {after} against {before}.", **figures)
        change = change if result.w0 else joined([change, _FITTED_GEOID])
    return joined([offset, change])


def _flagged(result: Assessment, names: Sequence[str] | None, context: ReportContext) -> Message:
    common = [
        Message("answer", "At all benchmarks: {cause}.", cause=remark) for remark in dict.fromkeys(context.remarks)
    ]
    if not (rows := worst_first(result)):
        if context.doubts:
            return joined([Message("answer", "None on its own account, but see the warning on the inputs."), *common])
        return joined(common) if common else Message("answer", "None. The status of each is 'ok'.")
    causes = Counter(cause for row in rows for cause in dict.fromkeys(map(_cause, result.status.remarks[row])))
    parts = [
        Message(
            "answer",
            "{count} of {total}: {names}.",
            count=len(rows),
            total=len(result.status),
            names=listed([point_name(row, names) for row in rows], _MOST_NAMED),
        ),
        *(
            counted(count, "answer", "At {count} benchmark: {cause}.", "At {count} benchmarks: {cause}.", cause=cause)
            for cause, count in causes.most_common()
        ),
        *common,
    ]
    if lost := int(np.count_nonzero(np.isnan(result.corrections.c_total))):
        parts.append(counted(lost, "answer", "{count} has no result.", "{count} have no result."))
    return joined(parts)


def _cause(remark: Message) -> Message:
    """A remark without the number that differs from benchmark to benchmark."""
    if remark.kind in _CAUSES:
        return _CAUSES[remark.kind]
    return Message("cause", "another remark, in the table below") if "value" in remark.arguments else remark


def _help(result: Assessment) -> Message:
    first, *others = result.corrections.limits
    gain = Message(
        "answer",
        "The best addition would be {remedy}. Of the uncertainty of {now}, {rest} would remain even if that input "
        "were perfect.",
        remedy=_REMEDIES.get(first.cause.kind, first.remedy),
        now=_millimetres(sum(one.rms**2 for one in (first, *others)) ** 0.5),
        rest=_millimetres(sum(one.rms**2 for one in others) ** 0.5),
    )
    parts = [gain]
    if not result.congruency:
        parts.append(Message("answer", "GNSS heights of some benchmarks would give an independent test."))
    return joined(parts)
