"""Points against the ground: whether they lie on the DEM, what its flaws do to them, and why they may be off it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from ..reference import FOOT, RADIUS
from ..runtime import Flags, Floats, Message, Phrase, alert, counted, refuse
from ..spatial import FEET, GEOPOTENTIAL_UNITS, SIGN, THE_DEM, UNITS, UNKNOWN, Points, is_code, unit_vectors
from ..topography import BuiltinEarth, cells_around, close_to_voids, is_on_ice, void_count

if TYPE_CHECKING:
    from ..topography import Ground

POINTS = Message("points", "points")
STATIONS = Message("stations", "stations")

_GAP_REACH = 2000.0  # m: a gap in the DEM matters within this distance, plus _GAP_HEIGHTS times a point's height
_GAP_HEIGHTS = 6.0
_LEAST_UNDULATION = 12.0  # m: a DEM of treetops can be off by less
_LEAST_TO_SCALE = 50.0  # m: lower ground does not show a wrong unit

_REMARKS_OF_ALERTS = {
    remark.kind: remark
    for remark in (
        Message("dem_misfit", "the DEM does not fit the world relief"),
        Message("grid_outside_crs", "the DEM is outside the area of its CRS"),
        Message("anomaly_misfit", "the anomalies do not fit the built-in model"),
        Message("disturbance_misfit", "the disturbance does not fit the built-in model"),
    )
}


def place_on_ground(points: Points, ground: Ground) -> None:
    """For points at which the ground is integrated: exclude those that the DEM lacks, and remark on the others."""
    covered = points.require_overlap(ground.dem, THE_DEM)
    in_void = covered & ~ground.dem.has_data(points.longitude, points.latitude)
    points.exclude(in_void, Message("in_dem_void", "in a void of the DEM"))
    remark_on_ground(points, ground)


def remark_on_alerts(points: Points, findings: Iterable[Message], where: Flags | bool = True) -> None:
    """Repeat, in the status of the points that depend on a whole input, the findings that say that it looks wrong."""
    for finding in findings:
        if remark := _REMARKS_OF_ALERTS.get(finding.kind):
            points.remark(points.usable & where, remark)


def remark_on_ground(points: Points, ground: Ground) -> None:
    """Remark on the points that a flaw of the ground touches: a suspect DEM, an ice sheet, or a gap that held zeros."""
    remark_on_alerts(points, ground.notes)
    longitude, latitude, height = points.usable_points()
    on_ice = is_on_ice(ground.density_model, longitude, latitude, height)
    points.remark(points.for_all(on_ice) == 1, Message("ice_sheet", "on an ice sheet, which was taken as rock"))
    if len(ground.surface.gap_rims) and len(height):
        from scipy.spatial import cKDTree

        distance = RADIUS * cKDTree(ground.surface.gap_rims).query(unit_vectors(longitude, latitude))[0]
        is_close = distance < _GAP_REACH + _GAP_HEIGHTS * np.maximum(height, 0)
        points.remark(points.for_all(is_close) == 1, Message("dem_zero_fill", "near a gap in the DEM that held zeros"))


def remark_on_void_effect(points: Points, ground: Ground, change: Floats | None, least: float, remark: Phrase) -> None:
    """Remark on the points that the DEM's voids affect, or that lie next to one.

    ``change`` is how far each usable point's result moves on ``ground.with_voids_filled()``, or None if nothing could
    be filled. Those that move by ``least`` or more get the ``remark`` with their change.
    """
    if not void_count(ground.dem):
        return
    longitude, latitude, _ = points.usable_points()
    moved = points.for_all(np.zeros(len(longitude)) if change is None else np.abs(change))
    points.remark(moved >= least, remark, moved)
    is_close = points.for_all(close_to_voids(ground.dem, longitude, latitude)) == 1
    points.remark(is_close & (moved < least), Message("next_to_dem_void", "next to a void of the DEM"))


def warn_of_dem_gaps(ground: Ground, points: Points | None = None) -> None:
    """Report the ground's findings and its voids, and how many of the points lie near the DEM's edge."""
    ground.report_findings()
    if points is not None:
        ground.surface.warn_of_edge(ground.surface.count_near_edge(*points.usable_points()))


def dem_offsets(points: Points, ground: Ground, surface: Floats, limit: float, on_surface: bool) -> Floats:
    """The points' heights above the ``surface`` that the integral found (m), with a remark beyond ``limit`` (m).

    If they should be ``on_surface``, it also looks for a mistake that they share.
    """
    offset = points.height - surface
    # The surface stops at the geoid, but a point in a depression should be compared with the DEM itself.
    low = np.flatnonzero(points.usable & (points.height < 0))
    offset[low] = points.height[low] - ground.dem.sample(points.longitude[low], points.latitude[low])
    _remark_on_offsets(points, offset, is_off := np.abs(offset) > limit)
    if on_surface:
        check_offsets(points, ground, points.height, offset, is_off)
    return offset


def check_on_dem(points: Points, ground: Ground, height: Floats, limit: float) -> Flags:
    """As ``dem_offsets``, for a job that does not integrate the DEM. Returns which points the DEM covers.

    Such a DEM may be coarse, so a point is off it only if it is beyond ``limit`` (m) from all nine cells around it.
    """
    remark_on_alerts(points, ground.notes)
    dem, offset = ground.dem.overview, np.full(len(height), np.nan)
    rows = np.flatnonzero(points.usable & points.is_located & np.isfinite(height))
    surface = dem.sample(points.longitude[rows], points.latitude[rows])
    offset[rows] = height[rows] - np.where(height[rows] < 0, surface, np.maximum(surface, 0))
    if (is_off := np.abs(offset) > limit).any():
        around = dem.values[cells_around(dem, points.longitude[is_off], points.latitude[is_off], 1)]
        own = height[is_off]
        is_off[is_off] = (own > np.nanmax(around, axis=0) + limit) | (own < np.nanmin(around, axis=0) - limit)
        _remark_on_offsets(points, offset, is_off)
    check_offsets(points, ground, height, offset, is_off)
    return np.isfinite(offset)


def _remark_on_offsets(points: Points, offset: Floats, is_off: Flags) -> None:
    points.remark(is_off & (offset > 0), Phrase("above_the_dem", "{value:.0f} m above the DEM surface"), offset)
    points.remark(is_off & (offset < 0), Phrase("below_the_dem", "{value:.0f} m below the DEM surface"), -offset)


def check_offsets(
    points: Points, ground: Ground, height: Floats, offset: Floats, is_off: Flags, who: Message = POINTS
) -> None:
    """Look for a mistake that explains the points' offsets from the DEM. Heights in feet are refused.

    Args:
        points: They get the remarks.
        ground: Has the DEM.
        height: Of the points (m).
        offset: Their heights above the DEM (m); NaN for those that need not be on the ground.
        is_off: Marks those that are too far from it.
        who: What the findings call them.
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
    if _explained_by_unit(points, rows, height, offset, who, ground.surface.is_like_earth):
        return
    if not _explained_by_datum(points, rows, offset[rows], who) and is_off[rows].mean() > 0.5:
        finding = Message(
            "far_off_the_dem",
            "Most {points} are far off the DEM, typically by {offset:+.0f} m. Check that they and the DEM both "
            "have heights in metres above sea level, and the right CRS.",
            points=who,
            offset=typical,
        )
        alert(finding)


def _explained_by_unit(
    points: Points, rows: Flags, height: Floats, offset: Floats, who: Message, dem_is_sound: bool
) -> bool:
    """Whether most heights are a known multiple of the DEM's. If so, it reports that."""
    surface = (height - offset)[rows]
    is_high = surface > _LEAST_TO_SCALE
    own, surface = height[rows][is_high], surface[is_high]

    def is_mostly(factor: float) -> bool:
        return bool(len(own) and np.mean(np.abs(own * factor / surface - 1) < 0.04) > 0.7)

    if is_mostly(FOOT):
        finding = Message(
            "heights_in_feet",
            "The heights of the {points} are 3.28 times those of the DEM, so they are in feet. Set their unit, or "
            "convert them to metres.",
            points=who,
        )
        refuse(finding)
        points.remark(rows, FEET.remark)
    elif is_mostly(1 / FOOT) and np.median(own) > _LEAST_TO_SCALE:
        finding = Message(
            "dem_in_feet",
            "The heights of the DEM are 3.28 times those of the {points}, so they are in feet. Set the unit of the "
            "DEM, or convert it to metres.",
            points=who,
        )
        refuse(finding)
    elif cause := next((one for one in (*UNITS[1:], SIGN, GEOPOTENTIAL_UNITS) if is_mostly(one.factor)), None):
        if not dem_is_sound:  # The fault is then the DEM's, and has been reported.
            return True
        finding = Message(
            "heights_scaled", "The heights of the {points} are far off the DEM. {cause}", points=who, cause=cause.advice
        )
        alert(finding)
        points.remark(rows, cause.remark)
    else:
        return False
    return True


def _explained_by_datum(points: Points, rows: Flags, offset: Floats, who: Message) -> bool:
    """Whether the points share one offset, as ellipsoidal heights on either side give. If so, it reports that."""
    typical, count = float(np.median(offset)), len(offset)
    scatter = 1.5 * float(np.median(np.abs(offset - typical)))
    if not max(_LEAST_UNDULATION, scatter, 4 * scatter / count**0.5) < abs(typical) < 110:
        return False
    geoid = float(np.median(BuiltinEarth(points.longitude[rows], points.latitude[rows]).quasigeoid))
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
