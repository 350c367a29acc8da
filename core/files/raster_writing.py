"""Writing GeoTIFFs, whole or not at all: the bands of a result, or heights of any size one window at a time."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from affine import Affine
from rasterio._err import CPLE_BaseError
from rasterio.errors import RasterioError
from rasterio.windows import Window

from ..reference import quantity
from ..runtime import (
    Floats,
    InputError,
    Message,
    Progress,
    advance,
    as_job,
    check_raster_name,
    not_written,
    silent,
    staged,
    thread_count,
)
from ..spatial import Cells, Grid

NODATA = -9999.0
STORAGE = {"tiled": True, "compress": "deflate", "predictor": 3, "zlevel": 1, "bigtiff": "if_safer"}

_STRIP_ROWS = 256
_WINDOW_ROWS = 1024
_WINDOW_COLUMNS = 2048
_GDAL_CACHE_BYTES = 64 << 20
"""GDAL would keep what is written in its cache, up to a twentieth of all memory."""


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
    first = next(iter(bands.values()))
    if any((grid.shape, grid.transform) != (first.shape, first.transform) for grid in bands.values()):
        raise InputError(Message("bands_differ", "The bands for '{name}' differ in size or position.", name=path.name))
    rows, columns = first.shape
    # Single precision would round whole gravity to 0.06 mGal, and a potential to 4 m²/s².
    is_large = any(grid.values.dtype == float and (np.abs(grid.values) > 1e5).any() for grid in bands.values())
    dtype = "float64" if is_large else "float32"
    with _new_geotiff(path, first.shape, first.transform, first.wkt, count=len(bands), dtype=dtype) as raster:
        raster.descriptions = tuple(bands)
        raster.units = tuple(units if isinstance(units, str) else units[name] for name in bands)
        raster.update_tags(**(metadata or {}))
        for band, (name, grid) in enumerate(bands.items(), 1):
            if kind := _declared_kind(name, metadata or {}):
                raster.update_tags(band, quantity=kind)
            for row in range(0, rows, _STRIP_ROWS):
                advance((band - 1 + row / rows) / len(bands))
                strip = np.nan_to_num(grid.values[row : row + _STRIP_ROWS], nan=NODATA).astype(dtype)
                raster.write(strip, band, window=Window(0, row, columns, len(strip)))


def _declared_kind(band: str, metadata: Mapping[str, str]) -> str:
    """What a band declares that it holds. A script, unlike our algorithms, may call a quasigeoid "geoid"."""
    if band == "geoid" and metadata.get("height_system") == "normal":
        return "quasigeoid"
    return "undulation" if band == "geoid" and "algorithm" not in metadata else quantity(band).kind


@contextmanager
def staged_raster(path: Path) -> Iterator[Path]:
    """As ``staged``, for a file that GDAL writes."""
    with staged(path) as draft:
        try:
            yield draft
        except (RasterioError, CPLE_BaseError) as error:
            raise not_written(path, error) from error


@contextmanager
def _new_geotiff(path: Path, shape: tuple[int, int], transform: Affine, wkt: str, **options: Any) -> Iterator[Any]:
    """A GeoTIFF that is open for writing. It takes the place of ``path`` if the block ends well."""
    check_raster_name(path)
    rows, columns = shape
    place = {"height": rows, "width": columns, "transform": transform, "crs": wkt}
    with staged_raster(path) as draft:
        with rasterio.open(
            draft, "w", "GTiff", nodata=NODATA, interleave="band", **place, **STORAGE, **options
        ) as raster:
            yield raster
        # GDAL only logs a full disk when it closes a file; reading the last block back shows it.
        with rasterio.open(draft) as raster:
            raster.read(raster.count, window=Window(columns - 1, rows - 1, 1, 1))


def read_once(grid: Grid, window: Window) -> Floats:
    """The values of a window, without filling the memory with blocks that no other window needs."""
    if isinstance(grid.values, Cells) and grid.values.block[1] < grid.shape[1]:
        return grid.values._read(*window.toslices())
    return grid.values[window.toslices()]


@dataclass(frozen=True)
class HeightRaster:
    """A GeoTIFF with the one band "height" (m)."""

    shape: tuple[int, int]
    transform: Affine
    wkt: str
    tags: Mapping[str, str]

    def write(self, path: Path, heights: Callable[[Window], Floats], check: Callable[[], None] = lambda: None) -> int:
        """Write the ``heights`` of each window, and count their voids. No file appears if ``check`` raises."""
        rows, columns = self.shape
        windows = [
            Window(column, row, min(_WINDOW_COLUMNS, columns - column), min(_WINDOW_ROWS, rows - row))
            for row in range(0, rows, _WINDOW_ROWS)
            for column in range(0, columns, _WINDOW_COLUMNS)
        ]
        voids = 0
        advance(0.0)
        band = {"count": 1, "dtype": "float32", "num_threads": thread_count()}
        with (
            rasterio.Env(GDAL_CACHEMAX=_GDAL_CACHE_BYTES),
            _new_geotiff(path, self.shape, self.transform, self.wkt, **band) as raster,
        ):
            raster.descriptions, raster.units = ("height",), ("m",)
            raster.update_tags(**self.tags)
            raster.update_tags(1, quantity="height")
            for done, window in enumerate(windows, 1):
                values = heights(window).astype(np.float32, copy=False)
                values[is_void := ~np.isfinite(values)] = NODATA
                voids += int(np.count_nonzero(is_void))
                raster.write(values, 1, window=window)
                advance(done / len(windows))
            check()
        return voids
