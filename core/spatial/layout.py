"""Where the cells of a grid lie: those of an output, and those of the geographic grids that the integrals work on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from math import asin, ceil, cos, degrees, floor, hypot, isfinite, radians, sin, sqrt
from typing import Any

import numpy as np
from affine import Affine
from pyproj import Transformer
from pyproj.exceptions import ProjError

from ..reference import RADIUS
from ..runtime import Floats, InputError, Message, warn
from .coordinates import WGS84, Footprint, parse_crs
from .grid import Grid

Extent = tuple[float, float, float, float]

MOST_CELLS = 200_000_000
MOST_TILED_CELLS = 20_000_000_000
_MOST_VALUES = 400_000_000
_MOST_DEFAULT_CELLS = 10_000_000
_CELLS_PER_STRIP = 500_000

METRES_A_DEGREE = RADIUS * np.pi / 180
MOST_WORKING_CELLS = 4_000_000
_HIGHEST_LATITUDE = 86.0  # degrees
_WIDEST = 120.0  # degrees of longitude
_LEAST_CURVATURE_RADIUS = 6_335_439.0  # m, of the ellipsoid, so that no margin falls short
_WIDEST_MARGIN = 1_000_000.0  # m


@dataclass(frozen=True, eq=False)
class GridResult:
    """Named grids of one layout, and what to know before using them.

    Attributes:
        bands: The grids by name. The first is the main result.
        notes: What was assumed, converted or left out.
        units: The unit of each band.
        settings: What a file of it should record, in English.
    """

    bands: dict[str, Grid]
    notes: list[Message]
    units: dict[str, str]
    settings: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class ImportedGrid(GridResult):
    """The result of ``import_grid``.

    Attributes:
        understood: How the file was read.
    """

    understood: list[Message] = field(default_factory=list)


def output_grid(
    model: Grid,
    extent: Extent | None,
    resolution: float | None,
    usual: int = _MOST_DEFAULT_CELLS,
    most: int = MOST_CELLS,
) -> Grid:
    """An empty, read-only, north-up grid in the CRS of ``model``, whose extent and cell size are the defaults.

    ``extent`` is west, south, east and north. Cells start at its north-west corner and cover all of it. Without a
    ``resolution``, there are at most the ``usual`` number of them.
    """
    west, south, east, north = extent or model.bounds
    if not (all(map(isfinite, (west, south, east, north))) and west < east and south < north):
        raise InputError(
            Message("empty_extent", "The extent ({extent}) has no area.", extent=_described((west, south, east, north)))
        )
    if resolution is None:
        width, height = _default_cell(model, east - west, north - south, usual)
    else:
        width = height = _checked_resolution(resolution, model, east - west, north - south)
    # A sliver of a cell is forgiven, since 3" is typed as 0.000833333.
    columns, rows = (
        max(ceil(span - min(max(1e-3, span * 1e-6), 0.1)), 1)
        for span in ((east - west) / width, (north - south) / height)
    )
    # Far finer than the model, so many cells can only be a slip of the unit.
    most = min(most, MOST_CELLS) if width < hypot(model.transform.a, model.transform.d) / 10 else most
    if columns * rows > most:
        raise InputError(
            Message(
                "too_many_cells",
                "A resolution of {width:g} gives {columns} x {rows} cells; the limit is {most:,}. Give the cell "
                "size in the unit of the CRS of '{name}' ({unit}), or choose a smaller extent.",
                width=width,
                columns=columns,
                rows=rows,
                most=most,
                name=model.name,
                unit=model.crs.axis_info[0].unit_name,
            )
        )
    return Grid(
        np.broadcast_to(np.float32(np.nan), (rows, columns)), Affine(width, 0, west, 0, -height, north), model.crs
    )


def _described(extent: Extent, digits: int = 6) -> Message:
    west, south, east, north = (f"{edge:.{digits}g}" for edge in extent)
    return Message("extent", "x {west} to {east}, y {south} to {north}", west=west, east=east, south=south, north=north)


def _default_cell(model: Grid, across: float, along: float, usual: int) -> tuple[float, float]:
    """The width and height of the model's cells, or the least multiple that keeps to the ``usual`` number."""
    width, height = hypot(model.transform.a, model.transform.d), hypot(model.transform.b, model.transform.e)
    if (factor := ceil(sqrt(across / width * along / height / usual))) <= 1:
        return width, height
    warn(
        Message(
            "cells_widened",
            "The cells are {factor} times as wide as those of '{name}', to keep the run short. "
            "Set the resolution to choose another size.",
            factor=factor,
            name=model.name,
        )
    )
    return factor * width, factor * height


def _checked_resolution(resolution: float, model: Grid, across: float, along: float) -> float:
    if not 0 < resolution <= max(across, along) * (1 + 1e-6):
        raise InputError(
            Message(
                "implausible_resolution",
                "The resolution is {resolution:g}, but the extent measures {across:g} by {along:g}. "
                "Give the cell size in the unit of the CRS of '{name}' ({unit}).",
                resolution=resolution,
                across=across,
                along=along,
                name=model.name,
                unit=model.crs.axis_info[0].unit_name,
            )
        )
    return resolution


def empty_bands(layout: Grid, names: Iterable[str], dtype: type = np.float32) -> dict[str, Grid]:
    """Grids of NaN on the cells of a ``layout``, by name, for a smooth result that is held in memory."""
    names = list(names)
    if layout.values.size * len(names) * np.dtype(dtype).itemsize > 4 * _MOST_VALUES:
        raise InputError(
            Message(
                "too_many_values",
                "{count} bands of {columns} x {rows} cells pass the limit of {most:g} GB. So smooth a result needs no "
                "such cells: choose larger ones, or a smaller extent.",
                count=len(names),
                columns=layout.shape[1],
                rows=layout.shape[0],
                most=4e-9 * _MOST_VALUES,
            )
        )
    return {name: replace(layout, values=np.full(layout.shape, np.nan, dtype), name=name) for name in names}


def geographic_grid(extent: Extent, resolution: float) -> Grid:
    """An output grid in WGS 84. An extent over the antimeridian may end at a smaller longitude than it starts."""
    west, south, east, north = extent
    if not (-90 - resolution <= south and north <= 90 + resolution and max(abs(west), abs(east)) <= 540):
        raise InputError(
            Message("extent_not_in_degrees", "The extent ({extent}) is not in degrees.", extent=_described(extent))
        )
    frame = Grid(np.zeros((1, 1)), Affine.scale(1, -1), WGS84, Message("the_grid", "the grid"))
    return output_grid(frame, (west, south, east + 360 * (east < west), north), resolution)


def row_bands(grid: Grid) -> list[slice]:
    """The rows of the strips in which a large grid is worked through."""
    rows, columns = grid.shape
    step = ceil(rows / ceil(rows * columns / _CELLS_PER_STRIP))
    return [slice(first, min(first + step, rows)) for first in range(0, rows, step)]


def strips(grid: Grid) -> Iterator[tuple[slice, Floats, Floats]]:
    """The rows of each strip of a grid, and the longitudes and latitudes of its cell centres."""
    for rows in row_bands(grid):
        yield rows, *grid.centres(rows)


def no_overlap(extent: Extent, grid: Grid) -> InputError:
    """The refusal of an extent, in the grid's CRS, in which the grid has no data."""
    return InputError(
        Message(
            "no_overlap",
            "The extent ({extent}) does not overlap the data of '{name}' ({bounds}).",
            extent=_described(extent, 10),
            name=grid.name,
            bounds=_described(grid.bounds, 10),
        )
    )


# Grids of parallels and meridians, on which Poisson's and Stokes's integrals are convolutions


def has_parallels(grid: Grid) -> bool:
    """Whether the rows of a grid are parallels, and its columns meridians."""
    if grid.full_turn != 360 or grid.transform.b or grid.transform.d:
        return False
    corners = np.meshgrid([0.0, grid.shape[1] - 1], [0.0, grid.shape[0] - 1])
    return bool(np.abs((np.subtract(grid.lonlat(*corners), grid.coordinates(*corners)) + 180) % 360 - 180).max() < 1e-8)


def degrees_a_unit(grid: Grid) -> float:
    """The degrees of arc in one unit of the grid's CRS."""
    return 360 / grid.full_turn if grid.full_turn else grid.crs.axis_info[0].unit_conversion_factor / METRES_A_DEGREE


def axes(grid: Grid) -> tuple[Floats, Floats]:
    """The x of each column and the y of each row."""
    rows, columns = grid.shape
    return grid.coordinates(np.arange(columns), np.zeros(columns))[0], grid.coordinates(
        np.zeros(rows), np.arange(rows)
    )[1]


def flat_centres(grid: Grid) -> tuple[Floats, Floats]:
    longitude, latitude = grid.centres()
    return longitude.ravel(), latitude.ravel()


def extent_of(longitude: Floats, latitude: Floats) -> Extent:
    """The extent (degrees) of points. Over the antimeridian, its east lies beyond 180."""
    middle = np.degrees(np.angle(np.exp(1j * np.radians(longitude)).sum()))
    unwrapped = longitude - 360 * np.rint((longitude - middle) / 360)
    shift = 360 * (unwrapped.min() < -180)
    return float(unwrapped.min() + shift), float(latitude.min()), float(unwrapped.max() + shift), float(latitude.max())


def extent_around(footprint: Footprint, margin: float = 0.0) -> Extent:
    """The extent (degrees) of a footprint, with a ``margin`` in degrees of arc on all sides."""
    west, south, east, north = extent_of(footprint.longitude, footprint.latitude)
    wider = margin / np.cos(np.radians(min(max(-south, north) + margin / 2, 89)))
    return west - wider, south - margin, east + wider, north + margin


def covering_grid(extent: Extent, cells: Affine) -> Grid:
    """The empty north-up grid, of the same ``cells`` as another, that just covers an extent."""
    west, south, east, north = extent
    if max(-south, north) > _HIGHEST_LATITUDE or east - west > _WIDEST:
        raise InputError(
            Message(
                "area_beyond_limits",
                "The area with its margins (longitude {west:.1f} to {east:.1f}, latitude {south:.1f} to {north:.1f}) "
                "must stay within ±{highest:g} degrees of latitude and span at most {widest:g} of longitude. Set a "
                "smaller extent.",
                west=west,
                east=east,
                south=south,
                north=north,
                highest=_HIGHEST_LATITUDE,
                widest=_WIDEST,
            )
        )
    width, height = abs(cells.a), abs(cells.e)
    origin = cells.c - 360 * round((cells.c - west) / 360)
    left, right = floor((west - origin) / width + 1e-6), ceil((east - origin) / width - 1e-6)
    bottom, top = floor((south - cells.f) / height + 1e-6), ceil((north - cells.f) / height - 1e-6)
    rows, columns = max(top - bottom, 2), max(right - left, 2)
    if rows * columns > MOST_WORKING_CELLS:
        raise InputError(
            Message(
                "too_many_working_cells",
                "The integrals would run over {columns} x {rows} cells; the limit is {most:,}. "
                "Use larger cells or a smaller extent.",
                columns=columns,
                rows=rows,
                most=MOST_WORKING_CELLS,
            )
        )
    transform = Affine(width, 0, origin + left * width, 0, -height, cells.f + top * height)
    return Grid(np.full((rows, columns), np.nan), transform, WGS84)


def as_geographic(grid: Grid) -> Grid:
    """The grid north-up in degrees: with the same cells if its rows are parallels, and else resampled."""
    if has_parallels(grid):
        west, _, _, north = grid.bounds
        values = grid.values[:: -1 if grid.transform.e > 0 else 1, :: -1 if grid.transform.a < 0 else 1]
        transform = Affine(abs(grid.transform.a), 0, west, 0, -abs(grid.transform.e), north)
        return replace(grid, values=values, transform=transform, crs=WGS84)
    step = float(f"{min(grid.cell_sides) / METRES_A_DEGREE:.2g}")
    layout = covering_grid(extent_around(grid.footprint), Affine.scale(step))
    note = Message(
        "resampled", "The input was resampled from {crs} to cells of {step:g} degrees.", crs=grid.crs.name, step=step
    )
    warn(note)
    return replace(layout, values=grid.sample(*layout.centres()), name=grid.name, unit=grid.unit)


def as_working(grid: Grid) -> Grid:
    """The grid north-up in degrees, or a refusal if Poisson's and Stokes's integrals cannot take its size or place."""
    if min(grid.shape) < 3:
        raise InputError(
            Message(
                "too_few_cells",
                "'{name}' has {columns} x {rows} cells. The integrals need far more.",
                name=grid.name,
                columns=grid.shape[1],
                rows=grid.shape[0],
            )
        )
    grid = as_geographic(grid)
    covering_grid(grid.bounds, grid.transform)
    return grid


# The area that data are wanted for


def in_degrees(extent: Extent, crs: Any) -> Extent:
    """The extent on WGS 84, with its west from -180 to 180. Over the antimeridian, its east lies beyond 180."""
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
    """The extent that holds all ground within ``margin`` (m) of an area. Around a pole it has every longitude."""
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
    arc = margin / _LEAST_CURVATURE_RADIUS
    reach = sin(arc) / cos(radians(max(-south, north)))
    wider = degrees(asin(reach)) if reach < 1 else 180.0
    south, north = max(south - degrees(arc), -90), min(north + degrees(arc), 90)
    return _starting_at(west - wider, south, east - west + 2 * wider, north)


def _starting_at(west: float, south: float, width: float, north: float) -> Extent:
    if width >= 360:
        return -180.0, south, 180.0, north
    west = west if -180 <= west < 180 else (west + 180) % 360 - 180
    return west, south, west + width, north
