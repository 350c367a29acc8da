"""The positions, heights and gravity of points against the world relief and the built-in model."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..reference import GRS80, MGAL
from ..runtime import Flags, Floats, InputError, Integers, Message, Phrase, alert, counted, warn
from ..spatial import GEOPOTENTIAL_UNITS, POSITIONS, SIGN, UNITS, UNKNOWN, Cause, is_code
from ..topography import PLATE, RELIEF_STEP, BuiltinEarth, cell_numbers
from .ground_points import check_on_dem

if TYPE_CHECKING:
    from ..spatial import Points
    from ..topography import Ground

NORMAL_GRAVITY_USED = Message("normal_gravity_used", "normal gravity used")

_LEAST_GRAVITY = 9.7  # m/s²
_GREATEST_GRAVITY = 9.85  # m/s²
_GRAVITY_UNITS = {"mGal": MGAL, "Gal": 0.01, "m/s2": 1.0, "µGal": 1e-8, "µm/s2": 1e-6, "nm/s2": 1e-9}
_CAUSES = (*UNITS, SIGN, *POSITIONS, GEOPOTENTIAL_UNITS)
_OFF_RELIEF = Phrase("off_the_relief", "{value:+.0f} m off the world relief")
_OFF_GRAVITY = Phrase("gravity_misfit", "gravity is {value:+.0f} mGal off that expected at this place and height")
_MOST_TRIED = 5000  # points that a cause is tried on
_AS_NORMAL = 2.0  # mGal: the usual formulas of normal gravity agree this well
_BOUGUER = Cause(
    Message("like_bouguer", "The values look like Bouguer anomalies, but must be free-air anomalies."),
    Message("like_bouguer", "perhaps a Bouguer anomaly"),
)


@dataclass(frozen=True, eq=False)
class _Readings:
    """Points with their heights and their gravity, as given or with a suspected mistake undone."""

    longitude: Floats
    latitude: Floats
    height: Floats
    gravity: Floats
    """Observed (m/s²), or a free-air anomaly (mGal) where it ``is_anomaly``; NaN where there is none."""
    is_anomaly: Flags
    surface: Floats
    """Of the DEM (m), or NaN."""

    def of(self, rows: Flags | Integers) -> _Readings:
        return _Readings(*(getattr(self, one.name)[rows] for one in fields(self)))

    def without(self, cause: Cause) -> _Readings:
        """With a mistake undone. Those that would then be off the Earth get NaN heights."""
        longitude, latitude, on_earth = cause.place(self.longitude, self.latitude)
        height = np.where(on_earth & (np.abs(self.height * cause.factor) < 2e4), self.height * cause.factor, np.nan)
        surface = self.surface * (np.nan if cause.moves else 1)
        return replace(self, longitude=longitude, latitude=latitude, height=height, surface=surface)

    @cached_property
    def earth(self) -> BuiltinEarth:
        return BuiltinEarth(self.longitude, self.latitude)

    @cached_property
    def height_score(self) -> Floats:
        """The distance from the world relief in tolerances. It is about 1 on an ordinary hill or in a valley."""
        return np.abs(self.height - self.earth.relief) / self.earth.roughness

    @property
    def is_off_relief(self) -> Flags:
        """Whether a height is beyond any summit or gorge that the world relief can hide. That has no sea floor."""
        (lowest, highest), tolerance, height = self.earth.relief_range, self.earth.roughness, self.height
        is_off = (height > highest + 200 + 2 * tolerance) | (height < lowest - 400 - tolerance) & (
            self.earth.relief > 0
        )
        return is_off | (height < lowest - 90) & (is_code(height) & ((lowest > 150) | (height < -500)))

    @cached_property
    def anomaly(self) -> Floats:
        """The free-air anomaly (mGal)."""
        normal = GRS80.normal_gravity(self.latitude, np.nan_to_num(self.height))
        return np.where(self.is_anomaly, self.gravity, (self.gravity - normal) / MGAL)

    @cached_property
    def gravity_misfit(self) -> Floats:
        """How far (mGal) the free-air anomaly is outside its range between a point on the ground and one off it.

            Δg = Bouguer anomaly + 2πGρ (S - 2 D)

        The ground's surface S is the point's own height, or else that of the DEM or the world relief. D is how far the
        point lies below it.
        """
        if np.isnan(self.gravity).all():
            return self.gravity
        earth, height, anomaly = self.earth, self.height, self.anomaly
        surface = np.where(np.isnan(self.surface), earth.relief, self.surface)
        # High above the ground only the mean anomaly is left.
        surface = np.where(height - surface > 2000, earth.mean_height, surface)
        standing = np.minimum(height, earth.relief_range[1] + 2 * earth.roughness)
        expected = earth.bouguer + PLATE * np.array([standing, surface - 2 * np.maximum(surface - height, 0)])
        return anomaly - np.clip(anomaly, expected.min(axis=0), expected.max(axis=0))

    @cached_property
    def gravity_score(self) -> Floats:
        """The misfit in tolerances. Over 1, neither geology, terrain nor the built-in Earth's errors explain it."""
        if np.isnan(self.gravity).all():
            return self.gravity
        earth = self.earth
        tolerance = 100 + 0.03 * earth.roughness + 0.015 * earth.mean_height + 0.4 * np.abs(earth.free_air)
        # The world relief has no depressions.
        tolerance += PLATE * np.maximum(-self.height, 0) + 80 * earth.is_polar
        return np.abs(self.gravity_misfit) / tolerance

    @property
    def fits(self) -> Flags:
        """Whether each fits well enough for a cause to be taken seriously."""
        return (self.height_score < 1.3) & ~(self.gravity_score > 0.6)

    @property
    def fit_together(self) -> bool:
        """Whether nearly all fit. Heights alone must also be close to the relief, or tiny ones would fit a lowland."""
        if self.fits.mean() < 0.85:
            return False
        gap, relief = np.nanmedian([np.abs(self.height - self.earth.relief), self.earth.relief], axis=1)
        return bool(gap < 0.4 * relief or np.isfinite(self.gravity).mean() > 0.5)

    @property
    def places(self) -> int:
        """In how many cells of the world relief they lie."""
        return len(np.unique(cell_numbers(self.longitude, self.latitude, RELIEF_STEP)))


def observed_gravity(points: Points, gravity: ArrayLike, instead: Message = NORMAL_GRAVITY_USED) -> Floats:
    """Observed gravity in m/s², from whichever unit fits the values.

    A value that is missing or implausible becomes NaN, and its point gets a remark that says what is used ``instead``.
    """
    given = points.column(gravity, "gravity")
    fits = {
        unit: (given * factor >= _LEAST_GRAVITY) & (given * factor <= _GREATEST_GRAVITY)
        for unit, factor in _GRAVITY_UNITS.items()
    }
    unit = max(fits, key=lambda unit: int(np.count_nonzero(fits[unit])))
    if np.isfinite(given).any() and not fits[unit].any():
        raise InputError(
            Message(
                "not_observed_gravity",
                "The gravity values run from {lowest:g} to {highest:g}. They must be observed gravity, near "
                "980000 mGal, and not anomalies. Leave gravity out to use normal gravity.",
                lowest=np.nanmin(given),
                highest=np.nanmax(given),
            )
        )
    if unit != "mGal":
        warn(Message("gravity_unit", "The gravity values were taken as {unit}.", unit=unit))
    points.remark(points.usable & np.isnan(given), Message("no_gravity", "no gravity: {instead}", instead=instead))
    points.remark(
        points.usable & ~np.isnan(given) & ~fits[unit],
        Phrase("implausible_gravity", "gravity {value:g} is not plausible: {instead}", instead=instead),
        given,
    )
    return np.where(fits[unit], given * _GRAVITY_UNITS[unit], np.nan)


def check_points(
    points: Points,
    height: Floats,
    ground: Ground | None = None,
    gravity: Floats | None = None,
    on_surface: bool = True,
    max_offset: float = 50.0,
) -> None:
    """Check heights (m) against the DEM or else the world relief, and any observed ``gravity`` (m/s²) against both.

    Heights are compared with the ground only if they are ``on_surface``. Turn that off where ``dem_offsets`` does so.
    """
    grounded: Flags | bool = on_surface
    if ground and grounded:
        grounded = ~check_on_dem(points, ground, height, max_offset)
    check_readings(points, height, ground, grounded=grounded, gravity=gravity)


def check_readings(
    points: Points,
    height: Floats,
    ground: Ground | None = None,
    *,
    grounded: Flags | bool = True,
    gravity: Floats | None = None,
    as_anomalies: bool = False,
) -> None:
    """Remark on the usable points that do not fit the built-in Earth, and raise an alert for each cause.

    Args:
        points: They get the remarks.
        height: Above sea level (m).
        ground: Its DEM tells whether gravity was read on the ground.
        grounded: Whose heights should be near the world relief.
        gravity: Observed (m/s²), with NaN where there is none.
        as_anomalies: Whether it is free-air anomalies (mGal) instead.
    """
    count = len(height)
    if gravity is None or (ground and not ground.surface.is_like_earth):
        gravity = np.full(count, np.nan)
    is_grounded = np.broadcast_to(grounded, count)
    is_known = points.usable & points.is_located & np.isfinite(height)
    rows = np.flatnonzero(is_known & (is_grounded | ~np.isnan(gravity)))
    if not len(rows):
        return
    place, is_grounded = (points.longitude[rows], points.latitude[rows]), is_grounded[rows]
    given = _Readings(*place, height[rows], gravity[rows], np.full(len(rows), as_anomalies), np.full(len(rows), np.nan))
    if ground and np.isfinite(given.gravity).any():
        given = replace(given, surface=np.maximum(ground.dem.overview.sample(*place), 0))
    if not as_anomalies and (given.gravity_score > 1).any() and not (np.abs(given.anomaly) > _AS_NORMAL).any():
        alert(
            Message("gravity_is_normal", "The gravity values are just normal gravity, and cannot have been observed.")
        )
        given = replace(given, gravity=given.gravity * np.nan)
    off_relief, off_gravity = is_grounded & given.is_off_relief, given.gravity_score > 1
    suspect = off_relief | off_gravity
    if cause := _common_cause(given, is_grounded, suspect):
        _report(points, rows, given, off_relief, cause)
    elif suspect.any():
        for members, own_cause in _own_causes(given, suspect):
            _report(points, rows[members], given.of(members), off_relief[members], own_cause)


def _common_cause(given: _Readings, is_grounded: Flags, suspect: Flags) -> Cause | None:
    """A mistake that all the points share. It shows in many small misfits too, if those are at several places."""
    strained = suspect | (is_grounded & (given.height_score > 1)) | (given.gravity_score > 0.5)
    if strained.mean() < 0.5 or (suspect.mean() < 0.5 and given.places < 4):
        return None
    if is_code(given.height).all():
        return None
    some = given.of(np.arange(0, len(suspect), len(suspect) // _MOST_TRIED + 1))
    tried = [(cause, some.without(cause)) for cause in _CAUSES]
    if some.is_anomaly.any():
        tried.append((_BOUGUER, replace(some, gravity=some.gravity + PLATE * some.height)))
    scores = [
        (float(np.nanmedian(undone.height_score + np.nan_to_num(undone.gravity_score))), index)
        for index, (_, undone) in enumerate(tried)
        if undone.fit_together
    ]
    return tried[min(scores)[1]][0] if scores else None


def _own_causes(given: _Readings, suspect: Flags) -> list[tuple[Flags, Cause | None]]:
    """The suspect points, grouped by their own mistakes. A height alone fits too many places to tell one."""
    found: list[tuple[Flags, Cause | None]] = [(suspect & is_code(given.height), UNKNOWN)]
    left = suspect & ~found[0][0]
    for cause in _CAUSES:
        if (members := left & (given.gravity_score > 0.5)).any():
            members[members] = given.of(members).without(cause).fits
            found.append((members, cause))
            left = left & ~members
    return [(members, cause) for members, cause in (*found, (left, None)) if members.any()]


def _report(points: Points, rows: Integers, given: _Readings, off_relief: Flags, cause: Cause | None) -> None:
    """Put what is wrong with the readings into the status of their ``rows``, and raise the alerts."""

    def remark(where: Flags | bool, text: Message | Phrase, values: Floats | float = 0.0) -> None:
        chosen, spread = np.zeros(len(points.x), bool), np.zeros(len(points.x))
        chosen[rows], spread[rows] = where, values
        points.remark(chosen, text, spread)

    above = given.height - given.earth.relief
    remark(off_relief, _OFF_RELIEF, above)
    remark(given.gravity_score > 1, _OFF_GRAVITY, given.gravity_misfit)
    if cause:
        remark(True, cause.remark)
    by_gravity = given.gravity_score > (0.5 if cause else 1)
    if by_gravity.any():
        alert(_gravity_finding(len(rows) if cause else by_gravity.sum(), given.gravity_misfit[by_gravity], cause))
    if not by_gravity.all() and not (cause and by_gravity.any()):
        alert(_height_finding(above[~by_gravity], cause))


def _typical(misfit: Floats) -> float:
    return float(misfit[np.argsort(np.abs(misfit))[len(misfit) // 2]])


def _gravity_finding(count: int, misfit: Floats, cause: Cause | None) -> Message:
    advice = Message("unexplained", "Check the gravity, the height and the position.")
    return counted(
        count,
        "gravity_misfit",
        "At {count} point, gravity is {misfit:+.0f} mGal off that of the built-in model at its place and height. "
        "{cause}",
        "At {count} points, gravity is typically {misfit:+.0f} mGal off that of the built-in model at their places and "
        "heights. {cause}",
        misfit=_typical(misfit),
        cause=cause.advice if cause else advice,
    )


def _height_finding(above: Floats, cause: Cause | None) -> Message:
    advice = Message("unexplained", "That is right for a mine or an aircraft. Else check the height and the position.")
    return counted(
        len(above),
        "off_the_relief",
        "{count} point is {misfit:+.0f} m off the world relief. {cause}",
        "{count} points are off the world relief, typically by {misfit:+.0f} m. {cause}",
        misfit=_typical(above),
        cause=cause.advice if cause else advice,
    )
