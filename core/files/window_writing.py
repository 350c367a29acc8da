"""Writing a raster of heights of any size, one window at a time."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rasterio
from affine import Affine
from rasterio._err import CPLE_BaseError
from rasterio.errors import RasterioError
from rasterio.windows import Window

from ..runtime import Floats, advance, check_raster_name, staged, thread_count
from ..spatial import Cells, Grid
from .raster_writing import NODATA, not_written

STORAGE = {"tiled": True, "compress": "deflate", "predictor": 3, "zlevel": 1, "bigtiff": "if_safer"}

_ROWS, _COLUMNS, _CACHE_BYTES = 1024, 2048, 64 << 20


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
        """Whole or not at all, and only if ``check`` passes at the end. Returns the number of voids, which are NaN."""
        check_raster_name(path)
        rows, columns = self.shape
        windows = [
            Window(column, row, min(_COLUMNS, columns - column), min(_ROWS, rows - row))
            for row in range(0, rows, _ROWS)
            for column in range(0, columns, _COLUMNS)
        ]
        voids = 0
        advance(0.0)
        try:
            with staged(path) as draft:
                # GDAL would keep what is written in its cache, up to a twentieth of all memory.
                with rasterio.Env(GDAL_CACHEMAX=_CACHE_BYTES), self._created(draft) as raster:
                    raster.descriptions, raster.units = ("height",), ("m",)
                    raster.update_tags(**self.tags)
                    raster.update_tags(1, quantity="height")
                    for done, window in enumerate(windows, 1):
                        values = heights(window).astype(np.float32, copy=False)
                        values[is_void := ~np.isfinite(values)] = NODATA
                        voids += int(np.count_nonzero(is_void))
                        raster.write(values, 1, window=window)
                        advance(done / len(windows))
                # GDAL only logs a full disk when it closes a file; reading the last block back shows it.
                with rasterio.open(draft) as raster:
                    raster.read(1, window=Window(columns - 1, rows - 1, 1, 1))
                check()
        except (RasterioError, CPLE_BaseError) as error:
            raise not_written(path, error) from error
        return voids

    def _created(self, path: Path) -> rasterio.io.DatasetWriter:
        place = {"height": self.shape[0], "width": self.shape[1], "crs": self.wkt, "transform": self.transform}
        band = {"count": 1, "dtype": "float32", "nodata": NODATA}
        return rasterio.open(path, "w", driver="GTiff", num_threads=thread_count(), **place, **band, **STORAGE)
