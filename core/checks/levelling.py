"""Levelled differences against the distances between their benchmarks, and against the ground."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ..reference import RADIUS
from ..runtime import Flags, Floats, Integers, Message, alert
from ..spatial import SIGN, UNITS, Cause, angle_between, unit_vectors

if TYPE_CHECKING:
    from ..spatial import Points
    from ..topography import Ground

_LEAST_RISE = 100.0  # m: stairs and towers rise less
_LEAST_MISFIT = 25.0  # m: a benchmark can be off a DEM by less


def check_rises(
    points: Points, ends: tuple[Integers, Integers], height: Floats, level: Callable[[], Floats], ground: Ground | None
) -> None:
    """Raise an alert if the levelled differences seem to be in another unit, or of the wrong sign.

    Args:
        points: The benchmarks, which get the remarks.
        ends: The benchmarks at which each section starts and ends.
        height: The benchmarks' adjusted heights (m).
        level: Computes the heights that they would have if all differences were 0.
        ground: If there is one, its DEM tells the cause.
    """
    cause = _cause_on_dem(points, height, level, ground) if ground else None
    if cause:
        finding = Message("rises_misfit", "The levelled differences lead far off the DEM. {cause}", cause=cause.advice)
    elif (steep := _steeper_than_stairs(points, ends, height)).mean() > 0.5:
        finding = Message(
            "rises_misfit",
            "Most sections rise or fall more than their benchmarks are apart, by up to {most:.0f} m. Unless they go "
            "down a shaft, the differences are in millimetres or centimetres: convert them to metres.",
            most=np.abs(height[ends[1]] - height[ends[0]])[steep].max(),
        )
    else:
        return
    alert(finding)
    is_moved = points.usable & (height != level())
    points.remark(is_moved, Message("rises_misfit", "the levelled differences do not fit the ground"))


def _cause_on_dem(points: Points, height: Floats, level: Callable[[], Floats], ground: Ground) -> Cause | None:
    surface = np.maximum(ground.dem.overview.sample(points.longitude, points.latitude), 0)
    known = points.usable & points.is_located & np.isfinite(surface + height)
    if not known.any() or np.abs(height - surface)[known].max() < _LEAST_MISFIT:
        return None
    if not (is_moved := known & (height != (start := level()))).any():
        return None

    def misfit(factor: float) -> float:
        return float(np.abs(start + factor * (height - start) - surface)[known].mean())

    best = min((*UNITS, SIGN), key=lambda cause: misfit(cause.factor))
    # One blunder is also cured by making all differences tiny, but it leaves the other sections as they should be.
    is_common = np.mean((np.abs(height - surface) > 2 * misfit(best.factor))[is_moved]) > 0.7
    return best if misfit(1) > max(4 * misfit(best.factor), _LEAST_MISFIT) and is_common else None


def _steeper_than_stairs(points: Points, ends: tuple[Integers, Integers], height: Floats) -> Flags:
    start, end = (unit_vectors(points.longitude[at], points.latitude[at]) for at in ends)
    is_steep = np.abs(height[ends[1]] - height[ends[0]]) > np.maximum(RADIUS * angle_between(start, end), _LEAST_RISE)
    return is_steep & points.is_located[ends[0]] & points.is_located[ends[1]]
