"""The sheets of a map series: a regular index, or the user's own outlines."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from shapely.geometry import MultiPolygon, Polygon, box

from ...runtime import InputError, Message, as_list, findings_apart, listed, round_step, warn
from ...spatial import Grid, from_lonlat, parse_crs, to_lonlat, valid_outline
from .scale import (
    TRUE_ENOUGH,
    Bounds,
    MapScale,
    bounds_of,
    flat_wkt,
    middle,
    own_projection,
    places_with_values,
    universal_projection,
)

MOST_SHEETS = 500
SIDES = ("north", "east", "south", "west")

_ROUND_MILLIMETRES = 7.0
"""The edges of sheets lie on multiples of the first round length that is at least so long on paper."""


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
    if not 1 <= denominator < math.inf:
        raise InputError(
            Message(
                "bad_scale",
                "The scale is {scale:g}. Give its denominator, such as 100000 for 1:100 000.",
                scale=denominator,
            )
        )
    scale = MapScale(flat_wkt(crs) if crs else own_projection(grid) or universal_projection(*middle(grid)), denominator)
    if scale.crs.is_geographic:
        raise InputError(
            Message(
                "scale_in_degrees",
                "'{crs}' is in degrees, and so has no one scale. Choose a projected CRS for the map.",
                crs=scale.crs.name,
            )
        )
    x, y = from_lonlat(scale.wkt, *np.transpose([middle(grid)]))
    stretch = float(scale.stretch(bounds_of(x, y)).mean())
    if abs(stretch - 1) > TRUE_ENOUGH and not grid.period:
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
    """From names and outlines in any CRS, in their order."""
    check_count(len(outlines), scale)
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
        empty += [name] * (not grid.thinned.has_data(*to_lonlat(scale.wkt, *within)).any())
    if empty:
        warn(Message("empty_sheets", "The grid has few or no values on these sheets: {names}.", names=listed(empty)))
    return with_neighbours(sheets)


def _projected(polygon: Any, source: str, target: str) -> Any:
    """Its outer ring, whose edges bend in another CRS. None if that has no coordinates for it."""
    corners = np.array(polygon.exterior.coords)[:, :2]
    if source != target:
        along = np.linspace(0, len(corners) - 1, (len(corners) - 1) * max(128 // len(corners), 1) + 1)
        x, y = (np.interp(along, np.arange(len(corners)), axis) for axis in corners.T)
        corners = np.column_stack(from_lonlat(target, *to_lonlat(source, x, y)))
    return Polygon(corners) if np.isfinite(corners).all() else None


def regular_sheets(grid: Grid, scale: MapScale, size: tuple[float, float]) -> list[Sheet]:
    x, y = places_with_values(grid, scale.wkt)
    west, south, east, north = bounds_of(x, y)
    unit = round_step(min(_ROUND_MILLIMETRES, min(size) / 10) * scale.millimetre)
    width, height = (unit * math.floor(side * scale.millimetre / unit + 1e-9) for side in size)
    (west, columns), (south, rows) = _span(west, east, width, unit), _span(south, north, height, unit)
    # A ragged grid leaves many of the index's places empty.
    if rows * columns > 20 * MOST_SHEETS:
        check_count(rows * columns, scale)
    filled = np.zeros((rows, columns), bool)
    filled[
        ((y - south) // height).astype(int).clip(0, rows - 1), ((x - west) // width).astype(int).clip(0, columns - 1)
    ] = True
    # A cell may be larger than a sheet.
    within = np.meshgrid(west + width * np.arange(0.1, columns, 0.2), south + height * np.arange(0.1, rows, 0.2))
    filled |= grid.thinned.has_data(*to_lonlat(scale.wkt, *within)).reshape(rows, 5, columns, 5).any(axis=(1, 3))
    check_count(int(filled.sum()), scale)
    sheets = []
    for row, column in as_list(np.argwhere(filled[::-1])):
        left, top = west + column * width, south + (rows - row) * height
        sheets.append(Sheet(f"{_letters(row)}{column + 1}", box(left, top - height, left + width, top)))
    return with_neighbours(sheets)


def _span(first: float, last: float, side: float, unit: float) -> tuple[float, int]:
    """The start and the number of the fewest sheets that cover a range, centred on it."""
    start, end = math.floor(first / unit), math.ceil(last / unit)
    count = max(math.ceil((end - start) * unit / side - 1e-9), 1)
    return unit * (start - (round(count * side / unit) - (end - start)) // 2), count


def _letters(row: int) -> str:
    return (_letters(row // 26 - 1) if row >= 26 else "") + chr(ord("A") + row % 26)


def check_count(count: int, scale: MapScale) -> None:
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


def with_neighbours(sheets: Sequence[Sheet]) -> list[Sheet]:
    """On each side, the sheet that covers the most of a strip along it, if that is more than a corner."""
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
