"""Polygons as people draw them: repaired, turned into rings on the sphere, and laid over the cells of a grid."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely.wkb
import shapely.wkt
from pyproj import CRS
from shapely.errors import ShapelyError
from shapely.geometry import MultiPolygon
from shapely.ops import unary_union
from shapely.validation import make_valid

from ..reference import RADIUS
from ..runtime import Floats, InputError, Message, inlined, kernel
from .coordinates import to_lonlat

_MOST_PIECES = 5_000_000
_LONGEST_EDGE = 1000.0
"""An edge is straight in its own CRS. Cut to this length (m), it is straight in any other to a few centimetres."""


def polygons_in(geometry: Any) -> list[Any]:
    if geometry.geom_type == "Polygon":
        return [] if geometry.is_empty else [geometry]
    return [polygon for part in getattr(geometry, "geoms", ()) for polygon in polygons_in(part)]


def valid_outline(outline: Any, name: str) -> tuple[Any, bool]:
    """A valid multipolygon, possibly empty, from a shapely geometry, WKB or WKT; and whether it needed repair."""
    try:
        if isinstance(outline, (bytes, str)):
            outline = (shapely.wkb if isinstance(outline, bytes) else shapely.wkt).loads(outline) if outline else None
        if outline is None:
            return MultiPolygon(), False
        if outline.is_valid:
            return MultiPolygon(polygons_in(outline)), False
        # buffer(0) would lose half of a bow tie, and make_valid on the whole would cut holes where parts overlap.
        parts = [piece for part in polygons_in(outline) for piece in polygons_in(make_valid(part))]
        return MultiPolygon(polygons_in(unary_union(parts))), True
    except (ShapelyError, ValueError) as error:
        raise InputError(
            Message(
                "unreadable_outline",
                "The outline of {name} cannot be read ({cause}). Repair its geometry.",
                name=name,
                cause=str(error),
            )
        ) from error


class RingProjector:
    """Takes polygons from one CRS to longitude and latitude."""

    def __init__(self, crs: CRS) -> None:
        self.wkt = crs.to_wkt()
        metres_per_unit = crs.axis_info[0].unit_conversion_factor * (RADIUS if crs.is_geographic else 1)
        self._longest, self._crs_name = _LONGEST_EDGE / metres_per_unit, crs.name

    def rings(self, geometry: Any, name: str) -> list[Floats]:
        """Closed rings of (longitude, latitude) rows: anticlockwise round areas, clockwise round holes."""
        rings = []
        for polygon in polygons_in(geometry):
            for is_hole, ring in ((False, polygon.exterior), *((True, hole) for hole in polygon.interiors)):
                corners = np.asarray(ring.coords)[:, :2]
                self._lonlat(corners[:1], name)
                lonlat = self._lonlat(self._densified(corners, name), name)
                lonlat[:, 0] = np.unwrap(lonlat[:, 0], period=360)
                if abs(lonlat[-1, 0] - lonlat[0, 0]) > 180:
                    raise InputError(
                        Message(
                            "outline_round_pole",
                            "The outline of {name} surrounds a pole. Split it in two through the pole.",
                            name=name,
                        )
                    )
                rings.append(lonlat if (ring_area(lonlat) < 0) == is_hole else lonlat[::-1])
        return rings

    def _lonlat(self, points: Floats, name: str) -> Floats:
        lonlat = np.column_stack(to_lonlat(self.wkt, points[:, 0], points[:, 1]))
        if np.isnan(lonlat).any():
            raise InputError(
                Message(
                    "off_the_earth",
                    "The outline of {name} is not on the Earth in its CRS, {crs}. Assign the right CRS.",
                    name=name,
                    crs=self._crs_name,
                )
            )
        return lonlat

    def _densified(self, corners: Floats, name: str) -> Floats:
        pieces = np.ceil(np.hypot(*np.diff(corners, axis=0).T) / self._longest).clip(1, 40_000).astype(int)
        knots = np.append(0, np.cumsum(pieces))
        if knots[-1] - len(pieces) > _MOST_PIECES:
            raise InputError(
                Message(
                    "outline_too_long",
                    "The outline of {name} is longer than the limit of {most:,} km. Look for stray vertices.",
                    name=name,
                    most=round(_MOST_PIECES * _LONGEST_EDGE / 1000),
                )
            )
        return np.column_stack([np.interp(np.arange(knots[-1] + 1), knots, axis) for axis in corners.T])


def ring_area(ring: Floats) -> float:
    """In the plane of its coordinates; positive if it runs anticlockwise."""
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def ground_area(rings: list[Floats]) -> float:
    """The area (m²) on the sphere.

        A = R² ∬ d(sin φ) dλ

    So it is a plane area in the coordinates λ and sin φ.
    """
    equal_area = (np.column_stack([np.radians(ring[:, 0]), np.sin(np.radians(ring[:, 1]))]) for ring in rings)
    return RADIUS**2 * sum(map(ring_area, equal_area))


# The exact share of each cell of a grid that a polygon covers


def covered_cells(rings: list[Floats], shape: tuple[int, int]) -> tuple[tuple[slice, slice], Floats]:
    """The window of a grid that a polygon touches, and its share of each cell there.

    ``rings`` are closed, in cells from the grid's corner (column, row). Holes run the other way round than areas.
    """
    corners = np.concatenate(rings)
    first = np.clip(np.floor(corners.min(axis=0)), 0, shape[::-1]).astype(int)
    last = np.clip(np.ceil(corners.max(axis=0)), 0, shape[::-1]).astype(int)
    columns, rows = last - first
    steps = np.zeros((rows, columns + 2))
    for ring in rings:
        _add_ring(np.ascontiguousarray(ring - first), steps)
    shares = np.abs(np.cumsum(steps, axis=1)[:, :columns])
    shares[shares < 1e-9] = 0
    return (slice(first[1], last[1]), slice(first[0], last[0])), shares


@inlined
def _add_piece(steps: Floats, row: int, left: float, right: float, rise: float) -> None:
    """A piece of an edge within one row adds its rise to all that lies to its right."""
    width = steps.shape[1] - 2
    if right - left < 1e-12:
        right = left + 1e-12 * (1 + abs(left))
    rise_per_cell = rise / (right - left)
    steps[row, 0] += rise_per_cell * max(min(right, 0.0) - left, 0.0)
    for column in range(int(max(left, 0.0)), int(min(right, width - 0.5)) + 1):
        start, end = max(left, column), min(right, column + 1.0)
        if end > start:
            middle = (start + end) / 2 - column
            steps[row, column] += rise_per_cell * (end - start) * (1 - middle)
            steps[row, column + 1] += rise_per_cell * (end - start) * middle


@kernel
def _add_ring(ring: Floats, steps: Floats) -> None:
    """Add the changes in coverage from each cell to the next along the rows."""
    for vertex in range(len(ring) - 1):
        x1, y1, x2, y2 = ring[vertex, 0], ring[vertex, 1], ring[vertex + 1, 0], ring[vertex + 1, 1]
        low, high = max(min(y1, y2), 0.0), min(max(y1, y2), len(steps))
        if high <= low:
            continue
        slope = (x2 - x1) / (y2 - y1)
        for row in range(int(low), int(np.ceil(high))):
            start, end = max(low, row), min(high, row + 1.0)
            a, b = x1 + slope * (start - y1), x1 + slope * (end - y1)
            _add_piece(steps, row, min(a, b), max(a, b), (end - start) if y2 > y1 else (start - end))
