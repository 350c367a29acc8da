"""Geoid and anomaly grids in the formats that people have them in."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from affine import Affine

from ..errors import InputError
from ..messages import Message
from ..tables.delimited_text import read_text
from . import TEXT_GRID_SUFFIXES
from .layout import GridResult
from .plausibility import without_void_markers
from .raster_files import read_grid
from .text_grids import TextGrid

_VOIDS = (-88.8888, -999.0)


def import_grid(
    path: str | os.PathLike[str],
    *,
    order: str | None = None,
    crs: Any = None,
    nodata: Sequence[tuple[float, float]] = (),
) -> GridResult:
    """Read a grid from GeoTIFF, GTX, BYN, NGS .bin, ISG, GRAVSOFT, ICGEM .gdf or rows of text.

    Args:
        path: The file.
        order: "latlon" or "lonlat", for rows of text. By default a heading decides, or a value beyond ±90; failing
            both, latitude is first.
        crs: Replaces the CRS of a file that GDAL reads. Anything that pyproj takes.
        nodata: Further ranges (lowest, highest) of values that are voids, in the file's unit.

    Returns:
        The grid as the band "value", with the usual void markers as NaN, and notes on what was assumed.
    """
    if order not in (None, "latlon", "lonlat"):
        raise InputError(
            Message("unknown_choice", "The column order '{given}' is neither latlon nor lonlat.", given=order)
        )
    notes: list[Message] = []
    text = read_text(path)[0] if Path(path).suffix.lower() in TEXT_GRID_SUFFIXES else None
    # Surfer's and Esri's grids share some of these extensions, and GDAL reads them well.
    if text is None or text.lstrip()[:5].lower().startswith(("ds", "ncols", "cdf", "‰hdf")):
        grid = read_grid(path, crs=crs, nodata=nodata)
    else:
        grid = TextGrid(text, Path(path).name, notes).read(order)
        for lowest, highest in nodata:
            grid.values[(grid.values >= lowest) & (grid.values <= highest)] = np.nan
    grid = replace(
        grid,
        values=np.where(np.isin(grid.values.astype(np.float32), np.array(_VOIDS, np.float32)), np.nan, grid.values),
    )
    grid = without_void_markers(grid, notes)[0]
    if (
        grid.full_turn == 360
        and grid.bounds[0] + grid.bounds[2] > 360.0 + 2 * abs(grid.transform.a)
        and not grid.period
    ):
        a, b, c, d, e, f = grid.transform[:6]
        grid = replace(grid, transform=Affine(a, b, c - 360, d, e, f))
    return GridResult({"value": grid}, notes, {"value": "m"})
