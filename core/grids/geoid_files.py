"""Geoid and anomaly grids in the formats that people have them in, and their values at points."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from affine import Affine

from ..arrays import Floats
from ..earth.constants import LARGEST_UNDULATION
from ..errors import InputError
from ..points import Points
from ..text_tables import read_text
from . import TEXT_GRID_SUFFIXES
from .coordinates import WGS84, lonlat_on_own_datum
from .grid import Grid
from .layout import GridResult
from .plausibility import checked_lengths, without_void_markers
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
    """A grid, as the band "value", from GeoTIFF, GTX, BYN, NGS .bin, ISG, GRAVSOFT, ICGEM .gdf or rows of text.

    ``order`` is "latlon" or "lonlat" for rows of text. By default a heading decides, or a value beyond ±90; failing
    both, latitude is first. ``crs`` and ``nodata`` are as in ``read_grid``.
    """
    if order not in (None, "latlon", "lonlat"):
        raise InputError(f"The column order '{order}' is neither latlon nor lonlat.")
    notes: list[str] = []
    text = read_text(path)[0] if Path(path).suffix.lower() in TEXT_GRID_SUFFIXES else None
    # Surfer's and Esri's grids share some of these endings, and GDAL reads them well.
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


def sample_at(grid: Grid, points: Points) -> Floats:
    """Bilinear between the four nodes around each point, as PROJ does. NaN unless all four have values."""
    if grid.full_turn == 360 and grid.crs.prime_meridian.longitude == 0:
        middle = [np.array([(grid.bounds[axis] + grid.bounds[axis + 2]) / 2]) for axis in (0, 1)]
        if np.abs((np.subtract(lonlat_on_own_datum(grid.wkt, *middle), middle) + 180) % 360 - 180).max() < 1e-9:
            return replace(grid, crs=WGS84).sample(*lonlat_on_own_datum(points.wkt, points.x, points.y), strict=True)
    return grid.sample(points.longitude, points.latitude, strict=True)


def undulations(model: Grid, points: Points) -> Floats:
    """A geoid's or quasigeoid's heights (m) at points."""
    model, lowest, highest = checked_lengths(model, points.notes)
    beyond = np.abs(model.values) > LARGEST_UNDULATION
    # One value far out of range marks voids; many values mean another unit or quantity.
    if (
        len(markers := np.unique(model.values[beyond])) > 1
        or lowest == highest in markers
        or "gal" in model.unit.lower()
    ):
        raise InputError(
            f"The model '{model.name}' runs from {lowest:g} to {highest:g} {model.unit}".strip()
            + f". A geoid stays within ±{LARGEST_UNDULATION:g} m: check its unit and what it holds."
        )
    if len(markers):
        points.notes.append(f"The nodes of '{model.name}' with the value {markers[0]:g} were taken as voids.")
        model = replace(model, values=np.where(beyond, np.nan, model.values))
    return sample_at(model, points)


def required_undulations(model: Grid, points: Points) -> Floats:
    """The same, with the points that have none excluded."""
    covered, values = points.require_overlap(model, "the geoid model"), undulations(model, points)
    points.exclude(covered & np.isnan(values), "at a void or the rim of the geoid model")
    return values
