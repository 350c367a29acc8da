"""The positions, heights and gravity of points against the world relief and the built-in model."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..reference import GRS80, MGAL
from ..runtime import Flags, Floats, Integers, Message, Phrase, alert, counted
from ..spatial import GEOPOTENTIAL_UNITS, POSITIONS, SIGN, UNITS, UNKNOWN, Cause, is_code
from .earth import PLATE, RELIEF_STEP, Earth
from .ground_points import GroundPoints
from .offsets import check_on_dem

if TYPE_CHECKING:
    from ..spatial import Points
    from ..topography import Ground

_CAUSES = (*UNITS, SIGN, *POSITIONS, GEOPOTENTIAL_UNITS)
_OFF_RELIEF = Phrase("off_the_relief", "{value:+.0f} m off the world relief")
_OFF_GRAVITY = Phrase("gravity_misfit", "gravity is {value:+.0f} mGal off that expected at this place and height")
_MOST_TRIED = 5000
_AS_NORMAL = 2.0
"""The usual formulas of normal gravity agree to so many mGal."""


@dataclass(frozen=True, eq=False)
class _Readings:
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
        """NaN heights mark those that would be off the Earth."""
        longitude, latitude, on_earth = cause.place(self.longitude, self.latitude)
        height = np.where(on_earth & (np.abs(self.height * cause.factor) < 2e4), self.height * cause.factor, np.nan)
        surface = self.surface * (np.nan if cause.moves else 1)
        return replace(self, longitude=longitude, latitude=latitude, height=height, surface=surface)

    @cached_property
    def earth(self) -> Earth:
        return Earth(self.longitude, self.latitude)

    @cached_property
    def height_score(self) -> Floats:
        """About 1 on an ordinary hill or in a valley."""
        return np.abs(self.height - self.earth.relief) / self.earth.roughness

    @property
    def is_off_relief(self) -> Flags:
        """Beyond the highest summits and the deepest gorges that the world relief can hide. It has no sea floor."""
        (lowest, highest), room, height = self.earth.relief_range, self.earth.roughness, self.height
        is_off = (height > highest + 200 + 2 * room) | (height < lowest - 400 - room) & (self.earth.relief > 0)
        return is_off | (height < lowest - 90) & (is_code(height) & ((lowest > 150) | (height < -500)))

    @cached_property
    def anomaly(self) -> Floats:
        """The free-air anomaly (mGal)."""
        normal = GRS80.normal_gravity(self.latitude, np.nan_to_num(self.height))
        return np.where(self.is_anomaly, self.gravity, (self.gravity - normal) / MGAL)

    @cached_property
    def gravity_misfit(self) -> Floats:
        """Of the free-air anomaly (mGal), from the range that it has between a point on the ground and one off it.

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
        """Over 1, neither the geology nor the terrain nor the built-in Earth's errors can explain the misfit."""
        if np.isnan(self.gravity).all():
            return self.gravity
        earth = self.earth
        room = 100 + 0.03 * earth.roughness + 0.015 * earth.mean_height + 0.4 * np.abs(earth.free_air)
        # The world relief has no depressions.
        room += PLATE * np.maximum(-self.height, 0) + 80 * earth.is_polar
        return np.abs(self.gravity_misfit) / room

    @property
    def fits(self) -> Flags:
        """Well enough to take a cause seriously."""
        return (self.height_score < 1.3) & ~(self.gravity_score > 0.6)

    @property
    def fit_together(self) -> bool:
        """Heights alone must also be close to the world relief, or any tiny numbers would fit a lowland."""
        if self.fits.mean() < 0.85:
            return False
        gap, relief = np.nanmedian([np.abs(self.height - self.earth.relief), self.earth.relief], axis=1)
        return bool(gap < 0.4 * relief or np.isfinite(self.gravity).mean() > 0.5)

    @property
    def places(self) -> int:
        return len(np.unique(np.floor(self.latitude / RELIEF_STEP) * 1e5 + np.floor(self.longitude / RELIEF_STEP)))


def check_points(
    points: Points,
    height: Floats,
    ground: Ground | None = None,
    gravity: Floats | None = None,
    on_surface: bool = True,
    max_offset: float = 50.0,
) -> None:
    """Heights (m) against the DEM or else the world relief, and any observed ``gravity`` (m/s²) against both."""
    grounded: Flags | bool = on_surface and not isinstance(points, GroundPoints)
    if ground and grounded:
        points.heed(ground.notes)
        grounded = ~check_on_dem(points, height, ground.dem, max_offset)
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
    """Remarks on the usable points that do not fit, and a doubt for each cause.

    Args:
        points: They get the remarks and the notes.
        height: Above sea level (m).
        ground: Its DEM tells whether gravity was read on the ground.
        grounded: Whose heights should be near the world relief.
        gravity: Observed (m/s²), with NaN where there is none.
        as_anomalies: Whether it is free-air anomalies (mGal) instead.
    """
    count = len(height)
    if gravity is None or (ground and not ground.is_like_earth):
        gravity = np.full(count, np.nan)
    is_grounded = np.broadcast_to(grounded, count)
    is_known = points.usable & points.is_located & np.isfinite(height)
    rows = np.flatnonzero(is_known & (is_grounded | ~np.isnan(gravity)))
    if not len(rows):
        return
    place, is_grounded = (points.longitude[rows], points.latitude[rows]), is_grounded[rows]
    given = _Readings(*place, height[rows], gravity[rows], np.full(len(rows), as_anomalies), np.full(len(rows), np.nan))
    if ground and np.isfinite(given.gravity).any():
        given = replace(given, surface=np.maximum(ground.dem.thinned.sample(*place), 0))
    if not as_anomalies and (given.gravity_score > 1).any() and not (np.abs(given.anomaly) > _AS_NORMAL).any():
        alert(
            Message("gravity_is_normal", "The gravity values are just normal gravity, and cannot have been observed.")
        )
        given = replace(given, gravity=given.gravity * np.nan)
    off_relief, off_gravity = is_grounded & given.is_off_relief, given.gravity_score > 1
    findings = _Findings(points, rows, given)
    if cause := _common_cause(given, is_grounded, off_relief | off_gravity):
        findings.add(np.ones(len(rows), bool), off_relief, off_gravity, cause)
    elif (suspect := off_relief | off_gravity).any():
        for members, own_cause in _own_causes(given, suspect):
            findings.add(members, off_relief, off_gravity, own_cause)


def _common_cause(given: _Readings, is_grounded: Flags, suspect: Flags) -> Cause | None:
    """One that holds for all the points. It shows in many small misfits too, if those are at several places."""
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


_BOUGUER = Cause(
    Message("like_bouguer", "The values look like Bouguer anomalies, but must be free-air anomalies."),
    Message("like_bouguer", "perhaps a Bouguer anomaly"),
)


def _own_causes(given: _Readings, suspect: Flags) -> list[tuple[Flags, Cause | None]]:
    """For single points. A height alone fits too many places to tell a cause, but with gravity it does."""
    found: list[tuple[Flags, Cause | None]] = [(suspect & is_code(given.height), UNKNOWN)]
    left = suspect & ~found[0][0]
    for cause in _CAUSES:
        if (members := left & (given.gravity_score > 0.5)).any():
            members[members] = given.of(members).without(cause).fits
            found.append((members, cause))
            left = left & ~members
    return [(members, cause) for members, cause in (*found, (left, None)) if members.any()]


class _Findings:
    """Puts what was found of the ``rows`` that were read into the status and the notes of all the points."""

    def __init__(self, points: Points, rows: Integers, given: _Readings) -> None:
        self._points, self._rows, self._given = points, rows, given

    def _remark(self, members: Flags, remark: Message | Phrase, values: Floats | None = None) -> None:
        where, spread = np.zeros(len(self._points.x), bool), np.zeros(len(self._points.x))
        where[self._rows], spread[self._rows] = members, 0 if values is None else values
        self._points.remark(where, remark, spread)

    def add(self, members: Flags, off_relief: Flags, off_gravity: Flags, cause: Cause | None) -> None:
        given = self._given
        above = given.height - given.earth.relief
        self._remark(members & off_relief, _OFF_RELIEF, above)
        self._remark(members & off_gravity, _OFF_GRAVITY, given.gravity_misfit)
        if cause:
            self._remark(members, cause.remark)
        by_gravity = members & (off_gravity if not cause else given.gravity_score > 0.5)
        if by_gravity.any():
            count = members.sum() if cause else by_gravity.sum()
            alert(_gravity_finding(count, given.gravity_misfit[by_gravity], cause))
        if (by_height := members & ~by_gravity).any() and not (cause and by_gravity.any()):
            alert(_height_finding(above[by_height], cause))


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
