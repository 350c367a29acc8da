"""The area that data are wanted for, in degrees."""

from __future__ import annotations

from math import asin, cos, degrees, isfinite, radians, sin
from typing import Any

from pyproj import Transformer
from pyproj.exceptions import ProjError

from ...runtime import InputError, Message
from ...spatial import WGS84, Extent, parse_crs

_LEAST_RADIUS = 6_335_439.0
"""Of the ellipsoid's curvature (m), so that no margin falls short."""
_WIDEST_MARGIN = 1_000_000.0


def in_degrees(extent: Extent, crs: Any) -> Extent:
    """On WGS 84, with the west from -180 to 180. Over the antimeridian, the east lies beyond 180."""
    own = parse_crs(crs, Message("the_extent", "The extent"))
    west, south, east, north = extent
    if not own.equals(WGS84, ignore_axis_order=True):
        try:
            west, south, east, north = Transformer.from_crs(own, WGS84, always_xy=True).transform_bounds(*extent, 50)
        except ProjError:
            west = float("nan")
    if not (all(map(isfinite, (west, east))) and -91 < south <= north < 91 and max(abs(west), abs(east)) <= 540):
        raise InputError(
            Message(
                "off_the_earth",
                "The extent (x {west:.10g} to {east:.10g}, y {south:.10g} to {north:.10g}) is not on the Earth in its "
                "CRS, {crs}. Check the CRS, and the order of the numbers.",
                **dict(zip(("west", "south", "east", "north"), extent, strict=True)),
                crs=own.name,
            )
        )
    width = east - west if east >= west else (east - west) % 360
    return _starting_at(west, max(south, -90), width, min(north, 90))


def widened(area: Extent, margin: float) -> Extent:
    """So that it holds all ground within ``margin`` (m) of the area. Around a pole, that takes every longitude."""
    if not 0 <= margin <= _WIDEST_MARGIN:
        raise InputError(
            Message(
                "implausible_margin",
                "The margin is {margin:g} km. It must be from 0 to {most:g} km.",
                margin=margin / 1000,
                most=_WIDEST_MARGIN / 1000,
            )
        )
    west, south, east, north = area
    arc = margin / _LEAST_RADIUS
    reach = sin(arc) / cos(radians(max(-south, north)))
    wider = degrees(asin(reach)) if reach < 1 else 180.0
    south, north = max(south - degrees(arc), -90), min(north + degrees(arc), 90)
    return _starting_at(west - wider, south, east - west + 2 * wider, north)


def _starting_at(west: float, south: float, width: float, north: float) -> Extent:
    if width >= 360:
        return -180.0, south, 180.0, north
    west = west if -180 <= west < 180 else (west + 180) % 360 - 180
    return west, south, west + width, north
