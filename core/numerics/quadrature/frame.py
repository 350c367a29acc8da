"""The stereographic plane in which integrals over the sphere are laid out.

The map is conformal and holds the whole sphere, poles and antimeridian included. Lengths on the sphere are those in
the plane times ``shrink``, and the chord between two places is exactly |p - q| sqrt(shrink(p) shrink(q)).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...reference import RADIUS
from ...runtime import Floats, Integers
from ...spatial import Footprint, unit_vectors

CURVATURE = 1 / (4 * RADIUS**2)  # 1/m²: shrink = 1 / (1 + CURVATURE (x² + y²))

_WIDEST_SINGLE_FRAME = np.radians(60)
_CUBE_FACES = ((0, 0), (90, 0), (180, 0), (-90, 0), (0, 90), (0, -90))
_FACE_HALF_WIDTH = 0.85 * RADIUS  # m

Box = tuple[float, float, float, float]
"""West, south, east and north."""


@dataclass(frozen=True)
class Frame:
    """The plane that touches the sphere at a longitude and latitude (degrees), with x east and y north (m)."""

    longitude: float
    latitude: float

    @cached_property
    def origin(self) -> Floats:
        """As a unit vector."""
        return unit_vectors(np.array(self.longitude), np.array(self.latitude))

    def project(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        """The stereographic projection (m) of places given in degrees, at the angle ψ from the frame's origin.

            (x, y) = 2R (e, n) / (1 + cos ψ)

        e and n are the parts of a place's unit vector along the origin's east and north.
        """
        sin0, cos0 = np.sin(np.radians(self.latitude)), np.cos(np.radians(self.latitude))
        outward, east, polar = np.moveaxis(unit_vectors(longitude - self.longitude, latitude), -1, 0)
        scale = 2 * RADIUS / np.maximum(1 + cos0 * outward + sin0 * polar, 1e-12)
        return scale * east, scale * (cos0 * polar - sin0 * outward)

    def lonlat(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        sin0, cos0 = np.sin(np.radians(self.latitude)), np.cos(np.radians(self.latitude))
        up = RADIUS * (1 - CURVATURE * (x * x + y * y))
        outward, polar = cos0 * up - sin0 * y, sin0 * up + cos0 * y
        latitude = np.arctan2(polar, np.sqrt(outward * outward + x * x))
        return self.longitude + np.degrees(np.arctan2(x, outward)), np.degrees(latitude)

    @classmethod
    def at_centre_of(cls, footprint: Footprint) -> Frame:
        towards_greenwich, towards_east, polar = footprint.centre
        return cls(
            float(np.degrees(np.arctan2(towards_east, towards_greenwich))),
            float(np.degrees(np.arctan2(polar, np.hypot(towards_greenwich, towards_east)))),
        )

    def box(self, footprint: Footprint) -> Box:
        x, y = self.project(footprint.longitude, footprint.latitude)
        return x.min(), y.min(), x.max(), y.max()


def clipped_box(box: Box, limits: Box) -> Box:
    """The part of a box within the limits or, if there is none, the edge of the limits that faces it."""
    west, south, east, north = np.clip(box, np.tile(limits[:2], 2), np.tile(limits[2:], 2))
    return west, south, east, north


def frames_for(region: Footprint, longitude: Floats, latitude: Floats) -> Iterator[tuple[Frame, Box, Integers]]:
    """The frames that serve points in a region: each with the box that holds its part of the region, and its points.

    They depend on the region alone, so a point's result does not change with the other points of a run. A region the
    size of a continent or more is shared among the faces of a cube.
    """
    if region.radius <= _WIDEST_SINGLE_FRAME:
        frame = Frame.at_centre_of(region)
        yield frame, frame.box(region), np.arange(len(longitude))
        return
    nearest = np.argmax(unit_vectors(longitude, latitude) @ unit_vectors(*np.transpose(_CUBE_FACES)).T, axis=1)
    for face in np.unique(nearest):
        box = (-_FACE_HALF_WIDTH, -_FACE_HALF_WIDTH, _FACE_HALF_WIDTH, _FACE_HALF_WIDTH)
        yield Frame(*_CUBE_FACES[face]), box, np.flatnonzero(nearest == face)
