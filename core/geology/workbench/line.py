"""The line of a section: its points, what it crosses, and what lies beside it."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pyproj import Geod
from scipy.spatial import cKDTree

from ...numerics import Frame
from ...runtime import Floats, InputError, Message
from ...spatial import Footprint, Grid, as_column, parse_crs, to_lonlat

MOST_POINTS = 100_000
_FEWEST_STEPS, _MOST_USUAL_STEPS = 200, 1000
_KNOTS, _CHORDS = 512, 8
"""A line is straight in its own CRS. So many pieces of it give its length, and its crossings with outlines."""
_LONGEST = 3000e3

Span = tuple[float, float]
"""From and to, in metres along the line."""


class SectionLine:
    """Evenly spaced points from the first vertex to the last: about a ``spacing`` (m) apart, or else a DEM's cell."""

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        crs: Any,
        dem: Grid,
        spacing: float | None = None,
        most_steps: int = _MOST_USUAL_STEPS,
    ) -> None:
        self._wkt = parse_crs(crs, Message("the_line", "The line")).to_wkt()
        east = as_column(x, "x")
        self._vertices = np.array([east, as_column(y, "y", len(east))])
        if len(east) < 2:
            raise _no_length()
        knots, along = self._knots(_KNOTS)
        self.length = float(along[-1])
        steps = self._steps(spacing, min(dem.cell_sides), most_steps)
        self.distance = np.linspace(0, self.length, steps + 1)
        self.x, self.y = (np.interp(self.distance, along, axis) for axis in knots)
        self.longitude, self.latitude = to_lonlat(self._wkt, self.x, self.y)
        self.on_dem = dem.has_data(self.longitude, self.latitude)
        if not self.on_dem.any():
            raise InputError(
                Message(
                    "line_off_dem",
                    "The DEM '{name}' has no heights along the line. The line spans {line}, and the DEM {dem}.",
                    name=dem.name,
                    line=Footprint.around(self.longitude, self.latitude).described(),
                    dem=dem.footprint.described(),
                )
            )
        self.height = np.maximum(dem.sample(self.longitude, self.latitude), 0)
        self._frame = Frame.at_centre_of(Footprint.around(self.longitude, self.latitude))
        corners, self._corner_distance = self._knots(_CHORDS)
        self._corners = self._in_plane(*to_lonlat(self._wkt, *corners))

    def _knots(self, least: int) -> tuple[Floats, Floats]:
        """The vertices and some places between them, and their distances (m) along the line on the ellipsoid."""
        legs = self._vertices.shape[1] - 1
        places = np.linspace(0, legs, legs * -(-least // legs) + 1)
        knots = np.array([np.interp(places, np.arange(legs + 1), axis) for axis in self._vertices])
        longitude, latitude = to_lonlat(self._wkt, *knots)
        if np.isnan(longitude).any():
            raise InputError(Message("line_off_the_earth", "The line leaves the Earth. Check its CRS."))
        along = np.append(0, np.cumsum(Geod(ellps="GRS80").line_lengths(longitude, latitude)))
        if along[-1] < 1:
            raise _no_length()
        if along[-1] > _LONGEST:
            template = Message(
                "line_too_long",
                "The line is {length:.0f} km long, and the limit is {most:.0f} km.",
                length=along[-1] / 1000,
                most=_LONGEST / 1000,
            )
            raise InputError(template)
        is_new = np.diff(along, prepend=-1) > 0
        return knots[:, is_new], along[is_new]

    def _steps(self, spacing: float | None, cell: float, most_usual: int) -> int:
        if spacing is None:
            # An even number puts a point on the middle.
            return 2 * round(np.clip(self.length / cell, _FEWEST_STEPS, most_usual) / 2)
        if not (spacing > 0 and self.length / spacing < MOST_POINTS):
            raise InputError(
                Message(
                    "spacing_too_small",
                    "A spacing of {spacing:g} m gives more than {most:,} points. Give a larger one, in metres.",
                    spacing=spacing,
                    most=MOST_POINTS,
                )
            )
        return max(round(self.length / spacing), 1)

    def _in_plane(self, longitude: Floats, latitude: Floats) -> Floats:
        """East plus i times north (m)."""
        east, north = self._frame.project(longitude, latitude)
        return east + 1j * north

    @property
    def azimuths(self) -> tuple[float, float]:
        """In which its two ends point away from each other (degrees)."""
        ends = self.longitude[0], self.latitude[0], self.longitude[-1], self.latitude[-1]
        forward, back, _ = Geod(ellps="GRS80").inv(*ends)
        return (forward + 180) % 360, (back + 180) % 360

    def lonlat_at(self, distance: Floats) -> tuple[Floats, Floats]:
        return to_lonlat(self._wkt, *(np.interp(distance, self.distance, axis) for axis in (self.x, self.y)))

    def beside(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        """The distances (m) of places along the line, and to its left. The first goes on beyond both ends."""
        places, corners = self._in_plane(longitude, latitude), self._corners
        fine = np.interp(self.distance, self._corner_distance, corners)
        nearest = cKDTree(np.column_stack([fine.real, fine.imag])).query(np.column_stack([places.real, places.imag]))[1]
        chord = np.clip(np.searchsorted(self._corner_distance, self.distance[nearest]) - 1, 0, len(corners) - 2)
        step = np.diff(corners)[chord]
        relative = (places - corners[chord]) / step
        along = self._corner_distance[chord] + relative.real * np.diff(self._corner_distance)[chord]
        return along, relative.imag * np.abs(step)

    def spans_within(self, rings: list[Floats]) -> list[Span]:
        """Where it runs inside an outline, given as closed rings of longitudes and latitudes."""
        planar = [self._in_plane(*ring.T) for ring in rings]
        first, second = (np.concatenate([ring[some] for ring in planar]) for some in (np.s_[:-1], np.s_[1:]))
        spans: list[Span] = []
        for (start, end), (begins, ends) in zip(pairwise(self._corners), pairwise(self._corner_distance), strict=True):
            one, other = (first - start) / (end - start), (second - start) / (end - start)
            crosses = (one.imag > 0) != (other.imag > 0)
            one, other = one[crosses], other[crosses]
            cuts = np.sort(one.real + (other - one).real * one.imag / (one - other).imag)
            for enters, leaves in (begins + (ends - begins) * cuts.clip(0, 1)).reshape(-1, 2).tolist():
                if spans and enters - spans[-1][1] < 1e-3:
                    spans[-1] = spans[-1][0], max(leaves, spans[-1][1])
                elif leaves > enters:
                    spans.append((enters, leaves))
        return spans

    def may_cross(self, boxes: Floats) -> Floats:
        """Whether boxes of west, south, east and north (degrees) come near it."""
        middle, half = (boxes[:, :2] + boxes[:, 2:]) / 2, (boxes[:, 2:] - boxes[:, :2]) / 2
        along, across = self.beside(*middle.T)
        reach = 120e3 * np.hypot(*half.T) + self.distance[1]
        return np.hypot(along - along.clip(0, self.length), across) < reach


def _no_length() -> InputError:
    return InputError(Message("line_without_length", "The line has no length. Draw one with two different ends."))
