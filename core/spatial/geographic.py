"""Grids of parallels and meridians, on which Poisson's and Stokes's integrals are convolutions."""

from __future__ import annotations

from dataclasses import replace
from math import ceil, floor

import numpy as np
from affine import Affine
from scipy import ndimage

from ..reference import RADIUS
from ..runtime import Floats, InputError, Message, warn
from .coordinates import WGS84, Footprint
from .grid import Grid
from .layout import Extent

METRES_A_DEGREE = RADIUS * np.pi / 180
MOST_WORKING_CELLS = 4_000_000
_HIGHEST_LATITUDE, _WIDEST = 86.0, 120.0


def has_parallels(grid: Grid) -> bool:
    """Whether the rows of a grid are parallels, and its columns meridians."""
    if grid.full_turn != 360 or grid.transform.b or grid.transform.d:
        return False
    corners = np.meshgrid([0.0, grid.shape[1] - 1], [0.0, grid.shape[0] - 1])
    return bool(np.abs((np.subtract(grid.lonlat(*corners), grid.coordinates(*corners)) + 180) % 360 - 180).max() < 1e-8)


def degrees_a_unit(grid: Grid) -> float:
    """Of arc, in a unit of the grid's CRS."""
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
    """In degrees. Over the antimeridian, the east lies beyond 180."""
    middle = np.degrees(np.angle(np.exp(1j * np.radians(longitude)).sum()))
    unwrapped = longitude - 360 * np.rint((longitude - middle) / 360)
    shift = 360 * (unwrapped.min() < -180)
    return float(unwrapped.min() + shift), float(latitude.min()), float(unwrapped.max() + shift), float(latitude.max())


def extent_around(footprint: Footprint, margin: float = 0.0) -> Extent:
    """With a ``margin`` in degrees of arc on all sides."""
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
    """North-up in degrees: with the same cells if it has parallels, else resampled to cells of about their size."""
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
    """The same, if the integrals can take its size and place."""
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


def nearest_filled(values: Floats) -> Floats:
    """With each void taking the nearest value."""
    voids = np.isnan(values)
    if not voids.any():
        return values
    return values[tuple(ndimage.distance_transform_edt(voids, return_distances=False, return_indices=True))]


class Spline:
    """Bicubic through the centres of grids of one layout, which have no voids."""

    def __init__(self, layout: Grid, longitude: Floats, latitude: Floats) -> None:
        self._cells = np.array(layout.pixels(longitude, latitude)[::-1])

    def __call__(self, values: Floats) -> Floats:
        return ndimage.map_coordinates(values, self._cells, np.float64, order=3, mode="nearest")
