"""Points as users give them: which can be computed, and what to say of the others."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from ..reference import RADIUS
from ..runtime import Flags, Floats, InputError, Integers, Message, Phrase, Statuses, as_list, counted
from .causes import POSITIONS
from .coordinates import parse_crs, to_lonlat, unit_vectors
from .grid import Grid
from .positions import position_findings

LOWEST_POINT = -5000.0  # m
HIGHEST_POINT = 20_000.0  # m
THE_DEM = Message("the_dem", "the DEM")
NO_DEM_HERE = Message("no_dem_here", "no DEM here: the terrain is rough")
NO_HEIGHT = Message("no_height", "no height")
IMPLAUSIBLE_HEIGHT = Phrase("implausible_height", "the height {value:g} is not plausible in metres")


def as_column(values: ArrayLike, name: str, count: int | None = None) -> Floats:
    """The values as floats in one dimension, with NaN for masked ones. ``name`` stands for them in a refusal."""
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


@dataclass(eq=False)
class Points:
    """Positions with their columns, and what is known of each row. ``locate_points`` makes them.

    Checks and computations ``remark`` on rows or ``exclude`` them, and ``status`` puts that into words.

    Attributes:
        x: Eastings or longitudes as they were given, in the CRS of ``wkt``.
        y: Northings or latitudes, likewise.
        longitude: In degrees of WGS 84; NaN without a valid position.
        latitude: Likewise.
        height: In metres.
        usable: Whether a point can be computed.
        is_located: Whether a position is known well enough for the ground there to be compared with the height.
        columns: Further numbers by name, one for each point.
        position_remarks: The remarks on the CRS, each with the points that it is about.
        remarks: All remarks, by row.
    """

    x: Floats
    y: Floats
    wkt: str
    longitude: Floats
    latitude: Floats
    height: Floats
    usable: Flags
    is_located: Flags
    columns: dict[str, Floats] = field(default_factory=dict)
    position_remarks: list[tuple[Flags, Message]] = field(default_factory=list)
    remarks: dict[int, list[Message]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.x)

    def column(self, values: ArrayLike, name: str) -> Floats:
        """The values as floats, or a refusal unless there is one for each point."""
        return as_column(values, name, len(self))

    def with_heights(self, height: ArrayLike) -> Points:
        """The same positions and columns with other heights. Of the remarks, only those on the positions are kept."""
        points = replace(
            self,
            height=self.column(height, "height"),
            usable=np.ones(len(self), bool),
            is_located=self.is_located.copy(),
            columns=dict(self.columns),
            remarks={},
        )
        points.exclude(np.isnan(points.longitude), Message("no_position", "no valid position"))
        points.exclude(np.isnan(points.height), NO_HEIGHT)
        points.exclude_implausible(points.height)
        for where, remark in points.position_remarks:
            points.remark(where, remark)
        return points

    def take(self, rows: Flags | Integers) -> Points:
        """Some of the points, with their remarks."""
        rows = np.arange(len(self))[rows]
        arrays: dict[str, Any] = {name: one[rows] for name, one in vars(self).items() if isinstance(one, np.ndarray)}
        return replace(
            self,
            **arrays,
            columns={name: values[rows] for name, values in self.columns.items()},
            position_remarks=[(where[rows], remark) for where, remark in self.position_remarks],
            remarks={new: list(self.remarks[old]) for new, old in enumerate(as_list(rows)) if old in self.remarks},
        )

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
        """Remark on some points, and give them no result."""
        self.remark(where, remark, values)
        self.usable = self.usable & ~where

    def remark(self, where: Flags, remark: Message | Phrase, values: Floats | None = None) -> None:
        """Add to the status of some points. A ``Phrase`` takes the point's entry of ``values``."""
        for point in np.flatnonzero(where):
            own = remark.of(cast(Floats, values)[point]) if isinstance(remark, Phrase) else remark
            if own not in (kept := self.remarks.setdefault(int(point), [])):
                kept.append(own)

    def has_remark(self, *kinds: str) -> Flags:
        """Whether each point has a remark of one of the ``kinds``."""
        found = np.zeros(len(self.usable), bool)
        found[[point for point, own in self.remarks.items() if any(one.kind in kinds for one in own)]] = True
        return found

    def usable_points(self) -> tuple[Floats, Floats, Floats]:
        """The longitudes, latitudes and heights of the usable points."""
        return self.longitude[self.usable], self.latitude[self.usable], self.height[self.usable]

    def for_all(self, values: Floats) -> Floats:
        """A column for all points, from the values of the usable ones. The others get NaN."""
        column = np.full(len(self.usable), np.nan)
        column[self.usable] = values
        return column

    def status(self) -> Statuses:
        remarks: list[tuple[Message, ...]] = [()] * len(self.height)
        for point, own in self.remarks.items():
            remarks[point] = tuple(own)
        return Statuses(remarks)

    def summary(self) -> list[Message]:
        """A note on how many points have no result or a remark, if any do."""
        skipped = np.count_nonzero(~self.usable)
        flagged = len(self.remarks) - skipped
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


def locate_points(
    x: ArrayLike,
    y: ArrayLike,
    crs: Any,
    height: ArrayLike | None = None,
    *,
    dem: Grid | None = None,
    **columns: ArrayLike | None,
) -> Points:
    """Points from coordinates in a CRS, with their ``height`` (m; by default 0) and any further ``columns``.

    Rows without a position or a plausible height are excluded, and the user is alerted if the CRS looks wrong. Give
    the ``dem`` that the points must match: on its own datum they need no shift to WGS 84.
    """
    x = as_column(x, "x")
    y = as_column(y, "y", len(x))
    wkt = parse_crs(crs, Message("the_point_layer", "The point layer")).to_wkt()
    longitude, latitude = to_lonlat(wkt, x, y)
    positions = Points(
        x=x,
        y=y,
        wkt=wkt,
        longitude=longitude,
        latitude=latitude,
        height=np.zeros(len(x)),
        usable=np.isfinite(longitude),
        is_located=np.isfinite(longitude),
        columns={name: as_column(values, name, len(x)) for name, values in columns.items() if values is not None},
        position_remarks=position_findings(wkt, x, y, (longitude, latitude), dem.wkt if dem else ""),
    )
    return positions.with_heights(positions.height if height is None else height)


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
