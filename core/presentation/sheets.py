"""Where a printed map lies: its projection and its scale, and the sheets of a series."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from pyproj import CRS, Geod
from shapely.geometry import MultiPolygon, Polygon, box

from ..reference import RADIUS
from ..runtime import Floats, InputError, Message, as_list, findings_apart, listed, round_step, warn
from ..spatial import Grid, from_lonlat, horizontal_crs, parse_crs, to_lonlat, valid_outline

Bounds = tuple[float, float, float, float]
"""West, south, east and north."""

MOST_SHEETS = 500
SIDES = ("north", "east", "south", "west")

_TRUE_ENOUGH = 0.02
"""A projection that stretches lengths by less than this share is kept for a map."""
_MOST_BLOCKS_A_SIDE = 300
_INSET = 1e-6
"""Of a cell. It keeps the corners of a grid's outer cells on the grid."""
_ROUND_MILLIMETRES = 7.0
"""The edges of sheets lie on multiples of the first round length that is at least so long on paper."""


@dataclass(frozen=True)
class MapScale:
    """The CRS of a map, and the denominator of its scale. In a geographic CRS, that holds along the meridians."""

    wkt: str
    denominator: float = 1.0

    @cached_property
    def crs(self) -> CRS:
        return CRS.from_wkt(self.wkt)

    @cached_property
    def millimetre(self) -> float:
        """A millimetre on the paper, in the unit of the CRS."""
        metres = self.crs.axis_info[0].unit_conversion_factor * (RADIUS if self.crs.is_geographic else 1)
        return float(self.denominator / 1000 / metres)

    def on_paper(self, metres: float) -> float:
        """A length on the ground (m), as millimetres on the paper."""
        return 1000 * metres / self.denominator

    def stretch(self, bounds: Bounds) -> Floats:
        """Lengths in the CRS over those on the ellipsoid, along both axes, at 3 x 3 places. NaN off the Earth."""
        x, y = np.meshgrid(np.linspace(bounds[0], bounds[2], 3), np.linspace(bounds[1], bounds[3], 3))
        metre, here = 1000 * self.millimetre / self.denominator, to_lonlat(self.wkt, x, y)
        ends = (to_lonlat(self.wkt, x + 100 * metre, y), to_lonlat(self.wkt, x, y + 100 * metre))
        return np.stack([100 / np.maximum(Geod(ellps="WGS84").inv(*here, *end)[2], 1e-9) for end in ends])


def flat_wkt(crs: Any) -> str:
    """The WKT of a map's CRS, without any vertical part."""
    return str(horizontal_crs(parse_crs(crs, Message("map", "The map"))).to_wkt())


def own_projection(grid: Grid) -> str:
    """The grid's CRS as WKT, if it is projected and true to scale there; else empty."""
    if grid.full_turn:
        return ""
    wkt = flat_wkt(grid.crs)
    return wkt if np.abs(MapScale(wkt).stretch(grid.bounds)[:, 1, 1] - 1).max() < _TRUE_ENOUGH else ""


def _universal_projection(longitude: float, latitude: float) -> str:
    """UTM, or UPS near the poles, as WKT."""
    zone = 61 if not -80 < latitude < 84 else int((longitude + 180) % 360 // 6) + 1
    code = {(61, True): 5041, (61, False): 5042}.get((zone, latitude >= 0), (32600 if latitude >= 0 else 32700) + zone)
    return flat_wkt(f"EPSG:{code}")


def _middle(grid: Grid) -> tuple[float, float]:
    """The longitude, from -180 to 180, and the latitude of a grid's middle."""
    x, y, z = grid.footprint.centre
    return math.degrees(math.atan2(y, x)), math.degrees(math.asin(z))


def filling_projection(grid: Grid) -> str:
    """A CRS in which a grid fills a frame, as WKT. Mercator's projection keeps a grid in degrees rectangular."""
    if wkt := own_projection(grid):
        return wkt
    west, _, east, _ = grid.bounds
    if np.abs(grid.footprint.latitude).max() > 84 or (grid.full_turn and east - west > grid.full_turn / 2):
        return flat_wkt(grid.crs)
    longitude, latitude = _middle(grid)
    return flat_wkt(f"+proj=merc +lat_ts={latitude:.2f} +lon_0={longitude:.2f} +datum=WGS84 +type=crs")


def _places_with_values(grid: Grid, wkt: str) -> tuple[Floats, Floats]:
    """The x and y in a CRS of the corners of the cells that have values. A large grid is taken in blocks."""
    grid = grid.overview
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


def mapped_bounds(grid: Grid, wkt: str) -> Bounds:
    """The bounds, in a CRS, of the cells that have values."""
    return _bounds_of(*_places_with_values(grid, wkt))


def _bounds_of(x: Floats, y: Floats) -> Bounds:
    return float(x.min()), float(y.min()), float(x.max()), float(y.max())


def around(frames: list[Bounds]) -> Bounds:
    """The bounds of several frames together."""
    corners = np.array(frames)
    return _bounds_of(corners[:, ::2], corners[:, 1::2])


def centred_on(bounds: Bounds, size: tuple[float, float], scale: MapScale) -> Bounds:
    """A frame of ``size`` (mm on paper) with the same middle as the bounds."""
    x, y = (bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2
    across, up = (side * scale.millimetre / 2 for side in size)
    return x - across, y - up, x + across, y + up


def fitting_scale(wkt: str, bounds: Bounds, size: tuple[float, float]) -> MapScale:
    """The largest scale at which the bounds fit into ``size`` (mm). Its denominator has two significant digits."""
    least = max((bounds[2] - bounds[0]) / size[0], (bounds[3] - bounds[1]) / size[1]) / MapScale(wkt).millimetre
    unit = 10.0 ** (math.floor(math.log10(least)) - 1)
    return MapScale(wkt, math.ceil(least / unit - 1e-9) * unit)


# The sheets of a series


@dataclass(frozen=True, eq=False)
class Sheet:
    """One sheet of a series.

    Attributes:
        name: In a regular index, the row's letter and the column's number.
        outline: A shapely polygon or multipolygon, in the CRS of the series.
        neighbours: The names of the adjoining sheets, under "north", "east", "south" and "west".
    """

    name: str
    outline: Any = field(repr=False)
    neighbours: dict[str, str] = field(default_factory=dict)


def sheet_index(grid: Grid, scale: float, size: tuple[float, float], *, crs: Any = None) -> list[Sheet]:
    """Equal sheets that meet on round coordinates and cover a grid. Those that would be empty are left out.

    Args:
        grid: The values to map, in any unit.
        scale: The denominator, such as 100000.
        size: The most that a sheet may measure on paper, across and up (mm).
        crs: Of the series; anything that pyproj takes. By default the grid's own if it is projected, and else UTM.

    Returns:
        The sheets by rows, from the north-west.
    """
    with findings_apart():
        return regular_sheets(grid, series_scale(grid, scale, crs), size)


def series_scale(grid: Grid, denominator: float, crs: Any = None) -> MapScale:
    """The scale of a series: in ``crs``, or else in the grid's own projection, or else in UTM."""
    if not 1 <= denominator < math.inf:
        raise InputError(
            Message(
                "bad_scale",
                "The scale is {scale:g}. Give its denominator, such as 100000 for 1:100 000.",
                scale=denominator,
            )
        )
    scale = MapScale(
        flat_wkt(crs) if crs else own_projection(grid) or _universal_projection(*_middle(grid)), denominator
    )
    if scale.crs.is_geographic:
        raise InputError(
            Message(
                "scale_in_degrees",
                "'{crs}' is in degrees, and so has no one scale. Choose a projected CRS for the map.",
                crs=scale.crs.name,
            )
        )
    x, y = from_lonlat(scale.wkt, *np.transpose([_middle(grid)]))
    stretch = float(scale.stretch(_bounds_of(x, y)).mean())
    if abs(stretch - 1) > _TRUE_ENOUGH and not grid.period:
        warn(
            Message(
                "stretched_projection",
                "'{crs}' changes lengths here by {percent:+.0f} %, so the scale is not true on the ground. Choose a "
                "CRS that was made for the area.",
                crs=scale.crs.name,
                percent=100 * (stretch - 1),
            )
        )
    return scale


def given_sheets(grid: Grid, scale: MapScale, outlines: Sequence[tuple[str, Any]], crs: Any) -> list[Sheet]:
    """The user's own sheets, from their names and their outlines in ``crs``."""
    _check_count(len(outlines), scale)
    wkt = flat_wkt(parse_crs(crs, Message("sheets", "The layer of sheets")))
    sheets, empty = [], []
    for name, given in outlines:
        parts = [_projected(part, wkt, scale.wkt) for part in valid_outline(given, f"'{name}'")[0].geoms]
        if not parts or None in parts:
            raise InputError(
                Message("sheet_without_place", "The sheet '{name}' has no outline in the CRS of the map.", name=name)
            )
        sheets.append(Sheet(name, valid_outline(MultiPolygon(parts), f"'{name}'")[0]))
        west, south, east, north = sheets[-1].outline.bounds
        within = np.meshgrid(np.linspace(west, east, 40), np.linspace(south, north, 40))
        empty += [name] * (not grid.overview.has_data(*to_lonlat(scale.wkt, *within)).any())
    if empty:
        warn(Message("empty_sheets", "The grid has few or no values on these sheets: {names}.", names=listed(empty)))
    return _with_neighbours(sheets)


def _projected(polygon: Any, source: str, target: str) -> Any:
    """The outer ring of a polygon in another CRS, where its edges bend. None if that CRS does not reach it."""
    corners = np.array(polygon.exterior.coords)[:, :2]
    if source != target:
        along = np.linspace(0, len(corners) - 1, (len(corners) - 1) * max(128 // len(corners), 1) + 1)
        x, y = (np.interp(along, np.arange(len(corners)), axis) for axis in corners.T)
        corners = np.column_stack(from_lonlat(target, *to_lonlat(source, x, y)))
    return Polygon(corners) if np.isfinite(corners).all() else None


def regular_sheets(grid: Grid, scale: MapScale, size: tuple[float, float]) -> list[Sheet]:
    """As ``sheet_index``, for a scale that is already chosen."""
    x, y = _places_with_values(grid, scale.wkt)
    west, south, east, north = _bounds_of(x, y)
    unit = round_step(min(_ROUND_MILLIMETRES, min(size) / 10) * scale.millimetre)
    width, height = (unit * math.floor(side * scale.millimetre / unit + 1e-9) for side in size)
    (west, columns), (south, rows) = _span(west, east, width, unit), _span(south, north, height, unit)
    # A ragged grid leaves many of the index's places empty.
    if rows * columns > 20 * MOST_SHEETS:
        _check_count(rows * columns, scale)
    filled = np.zeros((rows, columns), bool)
    filled[
        ((y - south) // height).astype(int).clip(0, rows - 1), ((x - west) // width).astype(int).clip(0, columns - 1)
    ] = True
    # A cell may be larger than a sheet.
    within = np.meshgrid(west + width * np.arange(0.1, columns, 0.2), south + height * np.arange(0.1, rows, 0.2))
    filled |= grid.overview.has_data(*to_lonlat(scale.wkt, *within)).reshape(rows, 5, columns, 5).any(axis=(1, 3))
    _check_count(int(filled.sum()), scale)
    sheets = []
    for row, column in as_list(np.argwhere(filled[::-1])):
        left, top = west + column * width, south + (rows - row) * height
        sheets.append(Sheet(f"{_letters(row)}{column + 1}", box(left, top - height, left + width, top)))
    return _with_neighbours(sheets)


def _span(first: float, last: float, side: float, unit: float) -> tuple[float, int]:
    """The start and the number of the fewest sheets that cover a range, centred on it."""
    start, end = math.floor(first / unit), math.ceil(last / unit)
    count = max(math.ceil((end - start) * unit / side - 1e-9), 1)
    return unit * (start - (round(count * side / unit) - (end - start)) // 2), count


def _letters(row: int) -> str:
    return (_letters(row // 26 - 1) if row >= 26 else "") + chr(ord("A") + row % 26)


def _check_count(count: int, scale: MapScale) -> None:
    if count > MOST_SHEETS:
        raise InputError(
            Message(
                "too_many_sheets",
                "At 1:{scale:.0f} the series would have {count} sheets; the limit is {most}. Choose a smaller scale, "
                "larger paper, or fewer sheets of your own.",
                scale=scale.denominator,
                count=count,
                most=MOST_SHEETS,
            )
        )


def _with_neighbours(sheets: Sequence[Sheet]) -> list[Sheet]:
    """A sheet's neighbour on each side is the one that covers most of a strip along it, and more than a corner."""
    bounds = np.array([sheet.outline.bounds for sheet in sheets])

    def neighbour(own: int, strip: Bounds) -> str:
        is_near = (bounds[:, :2] < strip[2:]).all(axis=1) & (bounds[:, 2:] > strip[:2]).all(axis=1)
        area = box(*strip)
        shares = {index: sheets[index].outline.intersection(area).area for index in np.flatnonzero(is_near)}
        best = max(shares.keys() - {own}, key=shares.__getitem__, default=None)
        return "" if best is None or shares[best] < 0.15 * area.area else sheets[best].name

    return [
        replace(
            sheet, neighbours={side: name for side, strip in _strips(bounds[own]) if (name := neighbour(own, strip))}
        )
        for own, sheet in enumerate(sheets)
    ]


def _strips(bounds: Any) -> list[tuple[str, Bounds]]:
    west, south, east, north = bounds
    across, up = (east - west) / 10, (north - south) / 10
    strips = (
        (west, north, east, north + up),
        (east, south, east + across, north),
        (west, south - up, east, south),
        (west - across, south, west, north),
    )
    return list(zip(SIDES, strips, strict=True))
