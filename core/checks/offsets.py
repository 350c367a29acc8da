"""Heights against a DEM."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..reference import FOOT
from ..runtime import Flags, Floats, Message, Phrase, alert, counted, refuse
from ..spatial import GEOPOTENTIAL_UNITS, SIGN, UNITS, UNKNOWN, is_code
from .earth import Earth

if TYPE_CHECKING:
    from ..spatial import Grid, Points

POINTS, STATIONS = Message("points", "points"), Message("stations", "stations")
_LEAST_UNDULATION = 12.0
"""A DEM of treetops can be off by less (m)."""
_LEAST_TO_SCALE = 50.0


def remark_offsets(points: Points, offset: Floats, is_off: Flags) -> None:
    points.remark(is_off & (offset > 0), Phrase("above_the_dem", "{value:.0f} m above the DEM surface"), offset)
    points.remark(is_off & (offset < 0), Phrase("below_the_dem", "{value:.0f} m below the DEM surface"), -offset)


def check_on_dem(points: Points, height: Floats, dem: Grid, limit: float) -> Flags:
    """For a job that does not integrate the DEM, which may therefore be coarse. Returns which points it covers."""
    held, offset = dem.thinned, np.full(len(height), np.nan)
    rows = np.flatnonzero(points.usable & points.is_located & np.isfinite(height))
    surface = held.sample(points.longitude[rows], points.latitude[rows])
    offset[rows] = height[rows] - np.where(height[rows] < 0, surface, np.maximum(surface, 0))
    if (is_off := np.abs(offset) > limit).any():
        column, row = (np.rint(at).astype(int) for at in held.pixels(points.longitude[is_off], points.latitude[is_off]))
        down, across = np.mgrid[-1:2, -1:2].reshape(2, -1, 1)
        around = held.values[(row + down).clip(0, held.shape[0] - 1), (column + across).clip(0, held.shape[1] - 1)]
        own = height[is_off]
        is_off[is_off] = (own > np.nanmax(around, axis=0) + limit) | (own < np.nanmin(around, axis=0) - limit)
        remark_offsets(points, offset, is_off)
    explain_offsets(points, height, offset, is_off)
    return np.isfinite(offset)


def explain_offsets(points: Points, height: Floats, offset: Floats, is_off: Flags, who: Message = POINTS) -> None:
    """What points at these heights, so far above the DEM (m), have in common. Feet are refused.

    The ``offset`` is NaN at those that need not be on the ground, and ``is_off`` marks those that are too far from it.
    """
    is_unknown = is_off & is_code(height) & np.isfinite(offset)
    if is_unknown.any():
        points.remark(is_unknown, UNKNOWN.remark)
        finding = counted(
            is_unknown.sum(),
            "code_for_unknown",
            "{count} height, {height:g}, is far off the DEM. {cause}",
            "{count} heights such as {height:g} are far off the DEM. {cause}",
            height=height[is_unknown][0],
            cause=UNKNOWN.advice,
        )
        alert(finding)
    if not (rows := np.isfinite(offset) & ~is_unknown).any():
        return
    typical = float(np.median(offset[rows]))
    if abs(typical) < _LEAST_UNDULATION and not is_off.any():
        return
    if _is_scaled(points, rows, height, offset, who) or _is_ellipsoidal(points, rows, offset[rows], who):
        return
    if is_off[rows].mean() > 0.5:
        finding = Message(
            "far_off_the_dem",
            "Most {points} are far off the DEM, typically by {offset:+.0f} m. Check that they and the DEM both "
            "have heights in metres above sea level, and the right CRS.",
            points=who,
            offset=typical,
        )
        alert(finding)


def _is_scaled(points: Points, rows: Flags, height: Floats, offset: Floats, who: Message) -> bool:
    surface = (height - offset)[rows]
    is_high = surface > _LEAST_TO_SCALE
    own, surface = height[rows][is_high], surface[is_high]

    def is_mostly(factor: float) -> bool:
        return bool(len(own) and np.mean(np.abs(own * factor / surface - 1) < 0.04) > 0.7)

    if is_mostly(FOOT):
        finding = Message(
            "heights_in_feet",
            "The {points}' heights are 3.28 times the others, so they are in feet. Set the unit of the heights "
            "under Advanced, or convert them to metres.",
            points=who,
        )
        refuse(finding)
        points.remark(rows, UNITS[0].remark)
    elif is_mostly(1 / FOOT) and np.median(own) > _LEAST_TO_SCALE:
        finding = Message(
            "dem_in_feet",
            "The DEM's heights are 3.28 times the others, so they are in feet. Set the unit of the DEM under "
            "Advanced, or convert them to metres.",
        )
        refuse(finding)
    elif cause := next((one for one in (*UNITS[1:], SIGN, GEOPOTENTIAL_UNITS) if is_mostly(one.factor)), None):
        if points.heeded & {"dem_misfit", "dem_unlike_earth"}:
            return True
        finding = Message(
            "heights_scaled", "The heights of the {points} are far off the DEM. {cause}", points=who, cause=cause.advice
        )
        alert(finding)
        points.remark(rows, cause.remark)
    else:
        return False
    return True


def _is_ellipsoidal(points: Points, rows: Flags, offset: Floats, who: Message) -> bool:
    typical, count = float(np.median(offset)), len(offset)
    scatter = 1.5 * float(np.median(np.abs(offset - typical)))
    if not max(_LEAST_UNDULATION, scatter, 4 * scatter / count**0.5) < abs(typical) < 110:
        return False
    geoid = float(np.median(Earth(points.longitude[rows], points.latitude[rows]).quasigeoid))
    # One or two points can be that far off on any slope, so they must match closely.
    room = 6 + 0.2 * abs(geoid) if count >= 3 else 0.1 * abs(geoid) * (abs(geoid) > 20)
    if abs(typical - geoid) < room:
        cause = Message(
            "points_ellipsoidal",
            "The geoid is {geoid:+.0f} m high there, so the {points} seem to have ellipsoidal heights. Convert them.",
            geoid=geoid,
            points=who,
        )
        points.remark(rows, Message("points_ellipsoidal", "perhaps an ellipsoidal height"))
    elif abs(typical + geoid) < room:
        cause = Message(
            "dem_ellipsoidal",
            "The geoid is {geoid:+.0f} m high there, so the DEM seems to have ellipsoidal heights. Convert it.",
            geoid=geoid,
        )
        points.remark(rows, Message("dem_ellipsoidal", "perhaps the DEM has ellipsoidal heights"))
    elif count >= 3:
        cause = Message("unexplained", "Check whether they, or the DEM, have ellipsoidal heights or a local datum.")
    else:
        return False
    finding = Message(
        "ellipsoidal_heights",
        "The {points} are all off the DEM by about {offset:+.0f} m. {cause} Both must be above sea level.",
        points=who,
        offset=typical,
        cause=cause,
    )
    alert(finding)
    return True
