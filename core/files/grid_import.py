"""Geoid and anomaly grids in the formats that people have them in."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from affine import Affine

from ..runtime import Floats, InputError, Message, as_job, findings, require_choice, warn
from ..spatial import GTX_VOID, WGS84, Grid, ImportedGrid, cellwise, without_void_markers
from .rasters import read_grid
from .sources import is_model_file, is_text_grid_file
from .text_grids import read_text_grid

_VOIDS = (GTX_VOID, -999.0)
"""In a geoid or in anomalies these are always voids, though a DEM may hold them."""


@as_job
def import_grid(
    path: str | os.PathLike[str],
    *,
    order: str | None = None,
    column: str = "",
    crs: Any = None,
    nodata: Sequence[tuple[float, float]] = (),
    by_windows: bool = False,
) -> ImportedGrid:
    """Read a grid from any raster, or from ISG, GRAVSOFT, ICGEM .gdf, NGS or GSI text, or rows of text.

    Args:
        path: The file. Its content tells the format.
        order: "latlon" or "lonlat", for rows of text. By default a heading decides, or a value beyond ±90; failing
            both, latitude is first.
        column: The name, or the number from 1, of the column of the values, for rows of text that have several.
        crs: Replaces the CRS of a raster, and gives that of rows of eastings and northings. Anything that pyproj
            takes. A raster without one is taken as degrees, if it can be.
        nodata: Further ranges (lowest, highest) of values that are voids, in the file's unit.
        by_windows: As in ``read_grid``. Text is always read whole.

    Returns:
        The grid as the band "value", with the usual void markers as NaN, and notes on what was assumed. The setting
        "quantity" is what a text file says that it holds, such as "geoid" or "quasigeoid".
    """
    if order is not None:
        require_choice(Message("the_column_order", "The column order"), order, ("latlon", "lonlat"))
    if is_model_file(path):
        raise InputError(
            Message(
                "model_as_grid",
                "'{name}' is a global model of spherical harmonics, and a grid is needed here. Compute one from it "
                "first.",
                name=Path(path).name,
            )
        )
    if is_text_grid_file(path):
        found = read_text_grid(path, order, column.strip(), crs)
        values = found.bands["value"].values
        for lowest, highest in nodata:
            values[(values >= lowest) & (values <= highest)] = np.nan
    else:
        grid = _read_raster(partial(read_grid, path, nodata=nodata, by_windows=by_windows), crs)
        form = Message(
            "grid_form", "'{name}' was read as a raster, in the CRS '{crs}'.", name=grid.name, crs=grid.crs.name
        )
        found = ImportedGrid({"value": grid}, findings(), {"value": "m"}, understood=[form])
    return replace(found, bands={"value": _west_of_180(_without_voids(found.bands["value"]))})


def _read_raster(read: Callable[..., Grid], crs: Any) -> Grid:
    """The raster in the given CRS, or its own. One without any is taken as degrees, if it can be."""
    try:
        return read(crs=crs)
    except InputError as error:
        if error.kind != "no_crs":
            raise
        grid = read(crs=WGS84)
        west, south, east, north = grid.bounds
        rim = abs(grid.transform.e)
        if not (-181 - rim <= west and east <= 361 + rim and max(-south, north) <= 90.001 + rim / 2 and rim <= 10):
            raise
    warn(
        Message(
            "degrees_assumed",
            "'{name}' has no CRS. Its coordinates were taken as longitude and latitude, since they can be.",
            name=grid.name,
        )
    )
    return grid


def _without_voids(grid: Grid) -> Grid:
    with np.errstate(over="ignore"):
        return without_void_markers(cellwise(grid, _usual_voids_as_nan))[0]


def _usual_voids_as_nan(values: Floats) -> Floats:
    return np.where(np.isin(values.astype(np.float32), np.array(_VOIDS, np.float32)), np.nan, values)


def _west_of_180(grid: Grid) -> Grid:
    """A regional grid with longitudes from 180 to 360, moved to where a map draws it."""
    is_east = grid.bounds[0] + grid.bounds[2] > 360.0 + 2 * abs(grid.transform.a)
    if grid.full_turn != 360 or not is_east or grid.period:
        return grid
    a, b, c, d, e, f = grid.transform[:6]
    return replace(grid, transform=Affine(a, b, c - 360, d, e, f))
