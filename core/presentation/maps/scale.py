"""A map's projection and scale, and where a grid lies in them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from pyproj import CRS, Geod

from ...reference import RADIUS
from ...runtime import Floats, InputError, Message
from ...spatial import Grid, from_lonlat, parse_crs, to_lonlat

Bounds = tuple[float, float, float, float]
"""West, south, east and north."""

TRUE_ENOUGH = 0.02
"""A projection that stretches lengths by less is kept for a map."""

_MOST_BLOCKS_A_SIDE = 300
_INSET = 1e-6


@dataclass(frozen=True)
class MapScale:
    """In a geographic CRS, it holds along the meridians."""

    wkt: str
    denominator: float = 1.0

    @cached_property
    def crs(self) -> CRS:
        return CRS.from_wkt(self.wkt)

    @cached_property
    def millimetre(self) -> float:
        """One on the paper, in the unit of the CRS."""
        metres = self.crs.axis_info[0].unit_conversion_factor * (RADIUS if self.crs.is_geographic else 1)
        return float(self.denominator / 1000 / metres)

    def on_paper(self, metres: float) -> float:
        """A length on the ground, in mm."""
        return 1000 * metres / self.denominator

    def stretch(self, bounds: Bounds) -> Floats:
        """Lengths in the CRS over those on the ellipsoid, along both axes, at 3 x 3 places. NaN off the Earth."""
        x, y = np.meshgrid(np.linspace(bounds[0], bounds[2], 3), np.linspace(bounds[1], bounds[3], 3))
        metre, here = 1000 * self.millimetre / self.denominator, to_lonlat(self.wkt, x, y)
        ends = (to_lonlat(self.wkt, x + 100 * metre, y), to_lonlat(self.wkt, x, y + 100 * metre))
        return np.stack([100 / np.maximum(Geod(ellps="WGS84").inv(*here, *end)[2], 1e-9) for end in ends])


def flat_wkt(crs: Any) -> str:
    """Of a map's CRS, without any vertical part."""
    parsed = parse_crs(crs, Message("map", "The map"))
    return str((parsed.sub_crs_list[0] if parsed.is_compound else parsed).to_wkt())


def own_projection(grid: Grid) -> str:
    """The grid's CRS as WKT, if it is projected and true to scale there; else empty."""
    if grid.full_turn:
        return ""
    wkt = flat_wkt(grid.crs)
    return wkt if np.abs(MapScale(wkt).stretch(grid.bounds)[:, 1, 1] - 1).max() < TRUE_ENOUGH else ""


def universal_projection(longitude: float, latitude: float) -> str:
    """UTM, or UPS near the poles, as WKT."""
    zone = 61 if not -80 < latitude < 84 else int((longitude + 180) % 360 // 6) + 1
    code = {(61, True): 5041, (61, False): 5042}.get((zone, latitude >= 0), (32600 if latitude >= 0 else 32700) + zone)
    return flat_wkt(f"EPSG:{code}")


def middle(grid: Grid) -> tuple[float, float]:
    """Longitude, from -180 to 180, and latitude."""
    x, y, z = grid.footprint.centre
    return math.degrees(math.atan2(y, x)), math.degrees(math.asin(z))


def filling_projection(grid: Grid) -> str:
    """One in which the grid fills a frame. Mercator's keeps a geographic grid rectangular, true at its middle."""
    if wkt := own_projection(grid):
        return wkt
    west, _, east, _ = grid.bounds
    if np.abs(grid.footprint.latitude).max() > 84 or (grid.full_turn and east - west > grid.full_turn / 2):
        return flat_wkt(grid.crs)
    longitude, latitude = middle(grid)
    return flat_wkt(f"+proj=merc +lat_ts={latitude:.2f} +lon_0={longitude:.2f} +datum=WGS84 +type=crs")


def places_with_values(grid: Grid, wkt: str) -> tuple[Floats, Floats]:
    """x and y in a CRS: the corners of the cells that have values, or of blocks of them in a large grid."""
    grid = grid.thinned
    row_edges, column_edges = (
        np.unique(np.linspace(0, count, _MOST_BLOCKS_A_SIDE + 1).round().astype(int)) for count in grid.shape
    )
    known = np.logical_or.reduceat(np.isfinite(grid.values), row_edges[:-1], axis=0)
    row, column = np.nonzero(np.logical_or.reduceat(known, column_edges[:-1], axis=1))
    if not row.size:
        raise InputError(Message("nothing_to_map", "'{name}' has no values to map.", name=grid.name))
    rows = np.concatenate([row_edges[row] + _INSET, row_edges[row + 1] - _INSET] * 2) - 0.5
    columns = np.concatenate([column_edges[column] + _INSET] * 2 + [column_edges[column + 1] - _INSET] * 2) - 0.5
    x, y = (
        grid.coordinates(columns, rows) if wkt == flat_wkt(grid.crs) else from_lonlat(wkt, *grid.lonlat(columns, rows))
    )
    if not (placed := np.isfinite(x) & np.isfinite(y)).any():
        raise InputError(
            Message(
                "outside_projection",
                "'{name}' lies where the map's CRS has no coordinates. Choose a CRS that was made for the area.",
                name=grid.name,
            )
        )
    return x[placed], y[placed]


def bounds_of(x: Floats, y: Floats) -> Bounds:
    return float(x.min()), float(y.min()), float(x.max()), float(y.max())


def around(frames: list[Bounds]) -> Bounds:
    corners = np.array(frames)
    return bounds_of(corners[:, ::2], corners[:, 1::2])


def centred_on(bounds: Bounds, size: tuple[float, float], scale: MapScale) -> Bounds:
    """A frame of ``size`` (mm)."""
    x, y = (bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2
    across, up = (side * scale.millimetre / 2 for side in size)
    return x - across, y - up, x + across, y + up


def fitting_scale(wkt: str, bounds: Bounds, size: tuple[float, float]) -> MapScale:
    """The largest whose denominator has two digits and zeros, and at which the bounds fit into ``size`` (mm)."""
    least = max((bounds[2] - bounds[0]) / size[0], (bounds[3] - bounds[1]) / size[1]) / MapScale(wkt).millimetre
    unit = 10.0 ** (math.floor(math.log10(least)) - 1)
    return MapScale(wkt, math.ceil(least / unit - 1e-9) * unit)
