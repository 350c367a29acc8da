"""Reading and writing rasters, in any format that GDAL has."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio._err import CPLE_BaseError
from rasterio.enums import MaskFlags
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from ..errors import InputError, OutputError
from ..progress import Progress, run_tasks, silent
from ..staging import check_raster_name, staged
from .grid import Grid

MOST_CELLS = 1_000_000_000
"""A raster is held in memory whole, and its cells are indexed with 32 bits."""

NODATA = -9999.0

_CELLS_PER_READ = 1_500_000


def read_grid(
    path: str | os.PathLike[str],
    *,
    band: int = 1,
    crs: Any = None,
    name: str | None = None,
    nodata: Sequence[tuple[float, float]] = (),
    precise: bool = False,
    progress: Progress = silent,
) -> Grid:
    """One band of a raster, with its scale and offset applied, and nodata as NaN.

    ``crs`` replaces the file's own. ``nodata`` lists further ranges (lowest, highest) of values that are voids.
    Values are in single precision, unless ``precise``: whole gravity and potentials need that.
    """
    name = name or Path(path).name
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            raster = rasterio.open(path)
        with raster:
            _check_readable(raster, band, name)
            values = np.empty(raster.shape, float if precise else np.float32)
            grid = Grid(
                values,
                raster.transform,
                crs or (raster.crs and raster.crs.to_wkt()) or None,
                name,
                raster.units[band - 1] or "",
            )
            block = raster.block_shapes[band - 1][0]
            step = max(_CELLS_PER_READ // (raster.width * block), 1) * block
            scale, offset = raster.scales[band - 1], raster.offsets[band - 1]

        def read_strip(row: int) -> None:
            strip = values[row : row + step]
            # GDAL's handles serve one thread each.
            with rasterio.open(path) as own:
                _read_stored(own, band, Window(0, row, strip.shape[1], len(strip)), strip)
            if (scale, offset) != (1, 0):
                strip[:] = strip.astype(float) * scale + offset
            for lowest, highest in nodata:
                strip[(strip >= np.float32(lowest)) & (strip <= np.float32(highest))] = np.nan

        run_tasks(read_strip, range(0, len(values), step), progress)
    except (RasterioError, CPLE_BaseError, OSError) as error:
        raise InputError(f"'{name}' cannot be read as a raster: {error.__cause__ or error}") from error
    return grid


def described(path: str | os.PathLike[str]) -> tuple[list[str], dict[str, str]]:
    """The names of a raster's bands, in lower case, and its tags. Both are empty if GDAL cannot open it."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            with rasterio.open(path) as raster:
                return [(name or "").lower() for name in raster.descriptions], raster.tags()
    except (RasterioError, CPLE_BaseError, OSError):
        return [], {}


def _check_readable(raster: Any, band: int, name: str) -> None:
    if not 1 <= band <= raster.count:
        inside = f" Choose one of the rasters in it, such as {raster.subdatasets[0]}." if raster.subdatasets else ""
        raise InputError(f"'{name}' has no band {band}.{inside}")
    if raster.transform.is_identity:
        raise InputError(f"'{name}' is not georeferenced: it has no position and no CRS. Georeference it first.")
    if raster.colorinterp[band - 1].name == "red":
        raise InputError(f"'{name}' is a colour picture. Choose the raster with the values that it shows.")
    if raster.width * raster.height > MOST_CELLS:
        raise InputError(
            f"'{name}' has {raster.width} x {raster.height} cells; the limit is {MOST_CELLS:,}. Clip it to the area "
            "of work, and give a coarser copy as the regional DEM."
        )


def _read_stored(raster: Any, band: int, window: Window, into: Any) -> None:
    stored = raster.read(band, window=window)
    flags = raster.mask_flag_enums[band - 1]
    with np.errstate(over="ignore"):
        into[:] = stored
    if flags == [MaskFlags.nodata] and stored.dtype.kind in "iu":
        into[stored == raster.nodatavals[band - 1]] = np.nan
    elif MaskFlags.all_valid not in flags:
        into[raster.read_masks(band, window=window) == 0] = np.nan


def write_grids(
    path: str | os.PathLike[str],
    bands: Mapping[str, Grid],
    *,
    units: str | Mapping[str, str] = "m",
    metadata: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> None:
    """Write grids of one layout as the named bands of a GeoTIFF, whole or not at all.

    ``units`` is one for all bands, or a unit for each name.
    """
    path = Path(path)
    check_raster_name(path)
    first = next(iter(bands.values()))
    if any((grid.shape, grid.transform) != (first.shape, first.transform) for grid in bands.values()):
        raise InputError(f"The bands for '{path.name}' differ in size or position.")
    rows, columns = first.shape
    # Single precision would round whole gravity to 0.06 mGal, and a potential to 4 m²/s².
    is_large = any(grid.values.dtype == float and (np.abs(grid.values) > 1e5).any() for grid in bands.values())
    dtype = "float64" if is_large else "float32"
    try:
        with staged(path) as draft:
            with rasterio.open(
                draft, "w", driver="GTiff", width=columns, height=rows, count=len(bands), dtype=dtype,
                crs=first.wkt, transform=first.transform, nodata=NODATA, tiled=True, interleave="band",
                compress="deflate", predictor=3, zlevel=1, bigtiff="if_safer",
            ) as raster:  # fmt: skip
                raster.descriptions = tuple(bands)
                raster.units = tuple(units if isinstance(units, str) else units[name] for name in bands)
                raster.update_tags(**(metadata or {}))
                for band, grid in enumerate(bands.values(), 1):
                    for row in range(0, rows, 256):
                        progress((band - 1 + row / rows) / len(bands))
                        strip = np.nan_to_num(grid.values[row : row + 256], nan=NODATA).astype(dtype)
                        raster.write(strip, band, window=Window(0, row, columns, len(strip)))
            # GDAL only logs a full disk when it closes a file; reading the last block back shows it.
            with rasterio.open(draft) as raster:
                raster.read(len(bands), window=Window(columns - 1, rows - 1, 1, 1))
    except (RasterioError, CPLE_BaseError) as error:
        raise OutputError(f"'{path}' could not be written: {error}") from error
