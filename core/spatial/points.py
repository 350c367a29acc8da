"""Points as users give them: which can be computed, and what to say of the others."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from ..reference import MGAL, RADIUS
from ..runtime import Flags, Floats, InputError, Integers, Message, Phrase, Statuses, counted
from .causes import POSITIONS
from .coordinates import parse_crs, to_lonlat, unit_vectors
from .grid import Grid
from .positions import position_findings
from .remarks import REMARKS

LOWEST_POINT, HIGHEST_POINT = -5000.0, 20_000.0
THE_DEM = Message("the_dem", "the DEM")
NO_DEM_HERE = Message("no_dem_here", "no DEM here: the terrain is rough")
NORMAL_GRAVITY_USED = Message("normal_gravity_used", "normal gravity used")
NO_HEIGHT = Message("no_height", "no height")
IMPLAUSIBLE_HEIGHT = Phrase("implausible_height", "the height {value:g} is not plausible in metres")

_LEAST_GRAVITY, _GREATEST_GRAVITY = 9.7, 9.85
_GRAVITY_UNITS = {"mGal": MGAL, "Gal": 0.01, "m/s2": 1.0, "µGal": 1e-8, "µm/s2": 1e-6, "nm/s2": 1e-9}


def as_column(values: ArrayLike, name: str, count: int | None = None) -> Floats:
    try:
        # A masked array would be made from a list one element at a time.
        column: Floats = np.atleast_1d(np.ma.filled(np.asanyarray(values, dtype=float), np.nan))
    except (TypeError, ValueError) as error:
        raise InputError(
            Message("not_numbers", "'{name}' must hold numbers: {cause}.", name=name, cause=str(error))
        ) from error
    if column.ndim != 1 or count not in (None, len(column)):
        raise InputError(
            Message(
                "wrong_shape",
                "'{name}' has the shape {shape}. Give one value for each point.",
                name=name,
                shape=column.shape,
            )
        )
    return column


class Points:
    """Positions and heights. ``usable`` marks those that can be computed. A ``dem`` is one that they must match."""

    def __init__(self, x: ArrayLike, y: ArrayLike, height: ArrayLike, crs: Any, dem: Grid | None = None) -> None:
        self.x = as_column(x, "x")
        self.y, self.height = as_column(y, "y", len(self.x)), as_column(height, "height", len(self.x))
        self.wkt = parse_crs(crs, Message("the_point_layer", "The point layer")).to_wkt()
        self.longitude, self.latitude = to_lonlat(self.wkt, self.x, self.y)
        self.notes: list[Message] = []
        self._remarks: dict[int, list[Message]] = defaultdict(list)
        self.usable = np.ones(len(self.x), bool)
        self.exclude(np.isnan(self.longitude), Message("no_position", "no valid position"))
        self.exclude(np.isnan(self.height), NO_HEIGHT)
        self.exclude_implausible(self.height)
        self.is_located = np.isfinite(self.longitude)
        """Whether a position is known well enough for the ground there to be compared with the height."""
        self.heeded: set[str] = set()
        """The kinds of the notes on other inputs that the points have been told of."""
        place, beside = (self.longitude, self.latitude), dem.wkt if dem else ""
        for where, remark in position_findings(self.wkt, self.x, self.y, place, beside):
            self.remark(where, remark)

    def heed(self, notes: Iterable[Message], where: Flags | bool = True) -> None:
        """Remark on the usable points for each of the notes that doubts an input on which they lean."""
        for note in notes:
            self.heeded.add(note.kind)
            if note.kind in REMARKS:
                self.remark(self.usable & where, REMARKS[note.kind])

    def exclude_implausible(self, height: Floats) -> None:
        wrong = self.usable & ((height < LOWEST_POINT) | (height > HIGHEST_POINT))
        self.exclude(wrong, IMPLAUSIBLE_HEIGHT, height)

    def require_overlap(self, grid: Grid, role: Message) -> Flags:
        """Exclude the points outside a grid, refuse if that is all of them, and return the others."""
        covered = grid.covers(self.longitude, self.latitude)
        if len(covered) and not covered.any():
            raise InputError(self._no_overlap(grid, role))
        self.exclude(np.isfinite(self.longitude) & ~covered, Message("outside", "outside {role}", role=role))
        return covered

    def _no_overlap(self, grid: Grid, role: Message) -> Message:
        east, north = self.x, self.y
        known = np.isfinite(east) & np.isfinite(north)
        if not known.any():
            return Message(
                "no_valid_point", "No point has a valid position. Check the geometry and the CRS of the points."
            )
        return Message(
            "no_overlap",
            "The points do not overlap {role} '{name}': all lie outside it. They span x {west:.10g} to {east:.10g} "
            "and y {south:.10g} to {north:.10g}; {role} spans {footprint}. {advice}",
            role=role,
            name=grid.name,
            west=east[known].min(),
            east=east[known].max(),
            south=north[known].min(),
            north=north[known].max(),
            footprint=grid.footprint.described(),
            advice=self._why_outside(grid),
        )

    def _why_outside(self, grid: Grid) -> Message:
        if grid.covers(self.y, self.x).any():
            return Message("swapped_axes", "Their latitude and longitude seem to be swapped.")
        for cause in POSITIONS:
            if grid.covers(*to_lonlat(self.wkt, *cause.position(self.x, self.y))).any():
                return cause.advice
        return Message("check_both_crs", "Check that both have the right CRS.")

    def exclude(self, where: Flags, remark: Message | Phrase, values: Floats | None = None) -> None:
        self.remark(where, remark, values)
        self.usable = self.usable & ~where

    def remark(self, where: Flags, remark: Message | Phrase, values: Floats | None = None) -> None:
        """Add to the status of some points. A ``Phrase`` takes the point's entry of ``values``."""
        for point in np.flatnonzero(where):
            own = remark.of(cast(Floats, values)[point]) if isinstance(remark, Phrase) else remark
            if own not in (kept := self._remarks[int(point)]):
                kept.append(own)

    def has_remark(self, *kinds: str) -> Flags:
        found = np.zeros(len(self.usable), bool)
        found[[point for point, own in self._remarks.items() if any(one.kind in kinds for one in own)]] = True
        return found

    def usable_points(self) -> tuple[Floats, Floats, Floats]:
        return self.longitude[self.usable], self.latitude[self.usable], self.height[self.usable]

    def for_all(self, values: Floats) -> Floats:
        column = np.full(len(self.usable), np.nan)
        column[self.usable] = values
        return column

    def status(self) -> Statuses:
        remarks: list[tuple[Message, ...]] = [()] * len(self.height)
        for point, own in self._remarks.items():
            remarks[point] = tuple(own)
        return Statuses(remarks)

    def closing_notes(self) -> list[Message]:
        return self.notes + self.summary()

    def summary(self) -> list[Message]:
        skipped = np.count_nonzero(~self.usable)
        flagged = len(self._remarks) - skipped
        if not skipped and not flagged:
            return []
        lost = counted(skipped, "points_lost", "no result for {count} point", "no result for {count} points")
        remarked = counted(
            flagged,
            "points_remarked",
            "a remark on {count} point with a result",
            "a remark on {count} points with a result",
        )
        what = lost if skipped else remarked
        if skipped and flagged:
            what = Message("both", "{first} and {second}", first=lost, second=remarked)
        return [
            Message(
                "status_summary",
                "Of {total} in all, there is {what}. See the field 'status'.",
                total=len(self.height),
                what=what,
            )
        ]

    def observed_gravity(self, gravity: ArrayLike, instead: Message = NORMAL_GRAVITY_USED) -> Floats:
        """In m/s², from whichever unit fits the values; NaN, with a remark, where one is missing or implausible."""
        given = as_column(gravity, "gravity", len(self.height))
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
            self.notes.append(Message("gravity_unit", "The gravity values were taken as {unit}.", unit=unit))
        self.remark(self.usable & np.isnan(given), Message("no_gravity", "no gravity: {instead}", instead=instead))
        self.remark(
            self.usable & ~np.isnan(given) & ~fits[unit],
            Phrase("implausible_gravity", "gravity {value:g} is not plausible: {instead}", instead=instead),
            given,
        )
        return np.where(fits[unit], given * _GRAVITY_UNITS[unit], np.nan)


def coinciding(wanted: tuple[ArrayLike, ArrayLike], given: tuple[ArrayLike, ArrayLike], wkt: str) -> Integers:
    """For each wanted x and y, the index of a given point within a metre of it, or -1."""
    # Imported here, because most jobs would wait for it in vain.
    from scipy.spatial import cKDTree

    first, second = (
        RADIUS * unit_vectors(*to_lonlat(wkt, as_column(x, "x"), as_column(y, "y"))) for x, y in (wanted, given)
    )
    distance, index = cKDTree(np.nan_to_num(second, nan=1e9)).query(np.nan_to_num(first))
    index = np.where(distance <= 1, index, -1)
    if len(first) == len(second):
        # Marks above one another share a position; between two layers in one order, each keeps its own row.
        index = np.where(np.linalg.norm(first - second, axis=1) <= 1, np.arange(len(first)), index)
    return index
