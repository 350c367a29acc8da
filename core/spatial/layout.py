"""The cells of an output grid."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from math import ceil, hypot, isfinite, sqrt

import numpy as np
from affine import Affine

from ..runtime import Floats, InputError, Message, warn
from .coordinates import WGS84
from .grid import Grid

Extent = tuple[float, float, float, float]

MOST_CELLS, MOST_TILED_CELLS = 200_000_000, 20_000_000_000
_MOST_VALUES = 400_000_000
_MOST_DEFAULT_CELLS = 10_000_000
_CELLS_PER_STRIP = 500_000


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
    """For the smooth results that are held in memory."""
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
    rows, columns = grid.shape
    step = ceil(rows / ceil(rows * columns / _CELLS_PER_STRIP))
    return [slice(first, min(first + step, rows)) for first in range(0, rows, step)]


def strips(grid: Grid) -> Iterator[tuple[slice, Floats, Floats]]:
    """The rows of each strip of a grid, and the longitudes and latitudes of its cell centres."""
    for rows in row_bands(grid):
        yield rows, *grid.centres(rows)


def no_overlap(layout: Grid, dem: Grid) -> InputError:
    return InputError(
        Message(
            "no_overlap",
            "The extent ({extent}) does not overlap the data of the DEM ({dem}).",
            extent=_described(layout.bounds, 10),
            dem=_described(dem.bounds, 10),
        )
    )
