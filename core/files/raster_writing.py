"""Writing grids as a GeoTIFF."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import rasterio
from rasterio._err import CPLE_BaseError
from rasterio.errors import RasterioError
from rasterio.windows import Window

from ..reference import QUANTITIES
from ..runtime import InputError, Message, OutputError, Progress, advance, as_job, check_raster_name, silent, staged
from ..spatial import Grid

NODATA = -9999.0


@as_job
def write_grids(
    path: str | os.PathLike[str],
    bands: Mapping[str, Grid],
    *,
    units: str | Mapping[str, str] = "m",
    metadata: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> None:
    """Write grids of one layout as the named bands of a GeoTIFF, whole or not at all.

    Args:
        path: The file, with the extension .tif or .tiff.
        bands: The grids by name, in the order of the bands. NaN is written as the nodata value -9999.
        units: One unit for all bands, or a unit for each name.
        metadata: Tags for the file.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.
    """
    path = Path(path)
    check_raster_name(path)
    first = next(iter(bands.values()))
    if any((grid.shape, grid.transform) != (first.shape, first.transform) for grid in bands.values()):
        raise InputError(Message("bands_differ", "The bands for '{name}' differ in size or position.", name=path.name))
    rows, columns = first.shape
    # Single precision would round whole gravity to 0.06 mGal, and a potential to 4 m²/s².
    is_large = any(grid.values.dtype == float and (np.abs(grid.values) > 1e5).any() for grid in bands.values())
    dtype = "float64" if is_large else "float32"
    try:
        with staged(path) as draft:
            with rasterio.open(draft, "w", count=len(bands), dtype=dtype, **_profile(first)) as raster:
                raster.descriptions = tuple(bands)
                raster.units = tuple(units if isinstance(units, str) else units[name] for name in bands)
                raster.update_tags(**(metadata or {}))
                for band, (name, grid) in enumerate(bands.items(), 1):
                    if quantity := _quantity(name, metadata or {}):
                        raster.update_tags(band, quantity=quantity)
                    for row in range(0, rows, 256):
                        advance((band - 1 + row / rows) / len(bands))
                        strip = np.nan_to_num(grid.values[row : row + 256], nan=NODATA).astype(dtype)
                        raster.write(strip, band, window=Window(0, row, columns, len(strip)))
            # GDAL only logs a full disk when it closes a file; reading the last block back shows it.
            with rasterio.open(draft) as raster:
                raster.read(len(bands), window=Window(columns - 1, rows - 1, 1, 1))
    except (RasterioError, CPLE_BaseError) as error:
        raise not_written(path, error) from error


def _quantity(band: str, metadata: Mapping[str, str]) -> str:
    """What a band declares that it holds. A script, unlike our algorithms, may call a quasigeoid "geoid"."""
    if band == "geoid" and metadata.get("height_system") == "normal":
        return "quasigeoid"
    return "undulation" if band == "geoid" and "algorithm" not in metadata else QUANTITIES.get(band, "")


def _profile(layout: Grid) -> dict[str, object]:
    place = {"height": layout.shape[0], "width": layout.shape[1], "crs": layout.wkt, "transform": layout.transform}
    storage = {"tiled": True, "interleave": "band", "compress": "deflate", "predictor": 3, "zlevel": 1}
    return {"driver": "GTiff", "bigtiff": "if_safer", "nodata": NODATA, **place, **storage}


def not_written(path: Path, error: Exception) -> OutputError:
    return OutputError(
        Message("not_written", "'{path}' could not be written: {cause}", path=str(path), cause=str(error))
    )
