"""Reading rasters, in any format that GDAL has."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import ceil, sqrt
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio._err import CPLE_BaseError
from rasterio.enums import ColorInterp, MaskFlags
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from ..runtime import (
    Floats,
    InputError,
    Message,
    Progress,
    as_job,
    cells_held_whole,
    file_checksum,
    file_name,
    run_tasks,
    silent,
)
from ..spatial import Cells, Grid
from .nested import merged
from .opening import RasterPath

MOST_CELLS, MOST_CELLS_ON_DISK = 1_000_000_000, 10**12
"""Cells in memory are indexed with 32 bits."""

_CELLS_PER_READ, _BLOCK_SIDE = 1_500_000, 1024
_MOST_BYTES_COMPARED = 4 << 30
_WEB_DRIVERS = ("WMS", "WMTS", "WCS", "OGCAPI")
_AXIS_DOWN = re.compile(r'AXIS\["[^"]*",\s*down\b', re.IGNORECASE)


@as_job
def read_grid(
    path: str | os.PathLike[str],
    *,
    band: int = 1,
    crs: Any = None,
    name: str | None = None,
    nodata: Sequence[tuple[float, float]] = (),
    precise: bool = False,
    by_windows: bool = False,
    progress: Progress = silent,
) -> Grid:
    """One band of a raster, with its scale and offset applied, and nodata, masked and transparent cells as NaN.

    A GeoTIFF with finer grids inside its first, as some of PROJ's geoids have, becomes one grid at the finest step.

    Args:
        path: A file in any format that GDAL reads.
        band: Counted from 1.
        crs: Replaces the file's own CRS. Anything that pyproj takes.
        name: Stands for the grid in messages; by default, the file's name.
        nodata: Further ranges (lowest, highest) of values that are voids, in the band's unit.
        precise: Keep double precision, which whole gravity and potentials need. By default, single.
        by_windows: Leave a raster that is too large for the memory budget on disk, as ``open_dem`` does. It then serves
            as a lateral density, a disturbance, a geoid or the sigmas of those, in single precision.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The grid, in the unit that the file declares.
    """
    if by_windows and not (cells := _FileCells(path, band, name, nodata, MOST_CELLS_ON_DISK)).nested:
        return cells.opened_as_grid(crs)
    cells = _FileCells(path, band, name, nodata, MOST_CELLS)
    pages = [cells, *(_FileCells(page, band, cells.name, nodata, MOST_CELLS) for page in cells.nested)]
    dtype = float if precise else np.float32
    grids = [page.as_grid(page.resampled(page.shape, dtype), crs or cells.wkt) for page in pages]
    return merged(grids) if cells.nested else grids[0]


@as_job
def open_dem(
    path: str | os.PathLike[str],
    *,
    band: int = 1,
    crs: Any = None,
    name: str | None = None,
    nodata: Sequence[tuple[float, float]] = (),
    progress: Progress = silent,
) -> Grid:
    """As ``read_grid``, but a raster too large for the memory budget stays on disk, and is read by windows.

    Args:
        path: A file of heights (m, or feet if it says so), in any format that GDAL reads.
        band: Counted from 1.
        crs: Replaces the file's own CRS. Anything that pyproj takes.
        name: Stands for the grid in messages; by default, the file's name.
        nodata: Further ranges (lowest, highest) of values that are voids, in the band's unit.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The grid. One that stays on disk can be sampled, and serves as a DEM. Its ``values`` take slices and index
        arrays, but are no array.
    """
    cells = _FileCells(path, band, name, nodata, MOST_CELLS_ON_DISK)
    if cells.nested:
        return read_grid(path, band=band, crs=crs, name=name, nodata=nodata)
    cells.turn_depths_to_heights()
    return cells.opened_as_grid(crs)


class _FileCells(Cells):
    """One band of a raster file."""

    def __init__(
        self,
        path: str | os.PathLike[str],
        band: int,
        name: str | None,
        nodata: Sequence[tuple[float, float]],
        most: int,
    ) -> None:
        given = path if isinstance(path, RasterPath) else RasterPath(os.fspath(path))
        self._path = str(Path(path).absolute() if Path(path).exists() else path)
        self._options, self._uses_nodata = given.options, given.uses_nodata
        self._band, self.name, self._nodata = band, name or file_name(path) or "raster", tuple(nodata)
        with self._opened() as raster:
            _check_readable(raster, band, self.name, most)
            self._transform, self.wkt = raster.transform, raster.crs.to_wkt() if raster.crs else None
            self._alpha, self.nested = _alpha_band(raster, band), _nested_pages(raster)
            self._unit, self._scale, self._offset = (
                each[band - 1] for each in (raster.units, raster.scales, raster.offsets)
            )
            self._stored_rows, stored_columns = raster.block_shapes[band - 1]
            # A strip is unpacked whole, so it is kept whole.
            rows = max(_BLOCK_SIDE**2 // raster.width // self._stored_rows, 1) * self._stored_rows
            is_striped = stored_columns == raster.width and rows * raster.width <= 4 * _BLOCK_SIDE**2
            super().__init__(raster.shape, (rows, raster.width) if is_striped else (_BLOCK_SIDE, _BLOCK_SIDE))
            files = [Path(file) for file in raster.files if not file.endswith(".aux.xml")]
            self._stamps = {file: (file.stat().st_size, file.stat().st_mtime_ns) for file in files if file.is_file()}

    @property
    def content_checksums(self) -> list[str]:
        """So that nothing is resumed or reused for a changed file. Vast ones go by their stamps and their overview."""
        is_vast = sum(size for size, _ in self._stamps.values()) > _MOST_BYTES_COMPARED
        try:
            return [] if is_vast else [file_checksum(file) for file in self._stamps]
        except OSError as error:
            return [repr(error)]

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        """The file, opened anew: a handle serves one thread, and keeps all that it has read until it is closed."""
        try:
            with open_raster(RasterPath(self._path, self._options)) as raster:
                yield raster
        except (RasterioError, CPLE_BaseError, OSError) as error:
            raise InputError(
                Message(
                    "unreadable_raster",
                    "'{name}' cannot be read as a raster: {cause}",
                    name=self.name,
                    cause=str(error.__cause__ or error),
                )
            ) from error

    def as_grid(self, values: Any, crs: Any) -> Grid:
        return Grid(values, self._transform, crs or self.wkt, self.name, self._unit or "")

    def opened_as_grid(self, crs: Any) -> Grid:
        """The grid in memory if it is small enough, and else on disk with an overview in memory."""
        step, grid = ceil(sqrt(self.size / cells_held_whole())), self.as_grid(self, crs)
        self.overview = self.resampled((ceil(self.shape[0] / step), ceil(self.shape[1] / step)), np.float32)
        return grid if step > 1 else grid.thinned

    def turn_depths_to_heights(self) -> None:
        if self.wkt and _AXIS_DOWN.search(self.wkt):
            self._scale, self._offset = -self._scale, -self._offset

    def _read(self, rows: slice, columns: slice) -> Floats:
        values = np.empty((rows.stop - rows.start, columns.stop - columns.start), np.float32)
        self._read_into(values, Window.from_slices(rows, columns))
        return values

    def resampled(self, shape: tuple[int, int], dtype: Any) -> Floats:
        """The whole band in a ``shape``, by the nearest cells, from the file's own overviews if it has them."""
        values, ratio = np.empty(shape, dtype), self.shape[0] / shape[0]
        step = ceil(max(_CELLS_PER_READ // (self.shape[1] * self._stored_rows), 1) * self._stored_rows / ratio)

        def read_strip(row: int) -> None:
            strip = values[row : row + step]
            self._read_into(
                strip, Window(0, row * ratio, self.shape[1], min(len(strip) * ratio, self.shape[0] - row * ratio))
            )

        run_tasks(read_strip, range(0, len(values), step))
        return values

    def _read_into(self, values: Floats, window: Window) -> None:
        with self._opened() as raster:
            stored, flags = (
                raster.read(self._band, window=window, out_shape=values.shape),
                raster.mask_flag_enums[self._band - 1],
            )
            with np.errstate(over="ignore"):
                values[:] = stored
            if flags != [MaskFlags.nodata] or self._uses_nodata:
                if flags == [MaskFlags.nodata] and stored.dtype.kind in "iu":
                    values[stored == raster.nodatavals[self._band - 1]] = np.nan
                elif MaskFlags.all_valid not in flags:
                    values[raster.read_masks(self._band, window=window, out_shape=values.shape) == 0] = np.nan
            # GDAL's mask is the first of a mask band, nodata and alpha, and an alpha band only of unsigned integers.
            if self._uses_nodata and flags != [MaskFlags.nodata] and raster.nodatavals[self._band - 1] is not None:
                values[stored == raster.nodatavals[self._band - 1]] = np.nan
            if self._alpha:
                values[~(raster.read(self._alpha, window=window, out_shape=values.shape) > 0)] = np.nan
        if (self._scale, self._offset) != (1, 0):
            # An undeclared marker would be scaled into a plausible value. In wide integers, it is one.
            if stored.dtype.kind == "f":
                values[np.isin(stored, (-32768, -9999))] = np.nan
            elif stored.dtype == np.int16:
                values[stored == -32768] = np.nan
            values[:] = values.astype(float) * self._scale + self._offset
        for lowest, highest in self._nodata:
            values[(values >= np.float32(lowest)) & (values <= np.float32(highest))] = np.nan


def open_raster(path: str | os.PathLike[str]) -> Any:
    warnings.filterwarnings("ignore", category=NotGeoreferencedWarning)
    options = path.options if isinstance(path, RasterPath) else {}
    return rasterio.open(str(path), **{key.upper(): value for key, value in options.items()})


def _alpha_band(raster: Any, band: int) -> int:
    """The number of the band of transparency, or 0 if there is none."""
    kinds = enumerate(raster.colorinterp, 1)
    return next((number for number, kind in kinds if kind == ColorInterp.alpha and number != band), 0)


def _nested_pages(raster: Any) -> list[str]:
    """The further pages of a GeoTIFF that are grids of other areas. Pages of one area are a series."""
    if raster.driver != "GTiff" or raster.name.startswith("GTIFF_DIR:") or raster.transform.b or raster.transform.d:
        return []
    pages = []
    for name in raster.subdatasets[1:]:
        with open_raster(name) as page:
            is_grid = min(page.shape) > 1 and page.count == raster.count and not page.transform.is_identity
            if is_grid and page.crs in (None, raster.crs) and page.transform != raster.transform:
                pages.append(name)
    return pages


def described(path: str | os.PathLike[str]) -> tuple[list[str], dict[str, str]]:
    """The names of a raster's bands, in lower case, and its tags. Both are empty if GDAL cannot open it."""
    try:
        with open_raster(path) as raster:
            return [(name or "").lower() for name in raster.descriptions], raster.tags()
    except (RasterioError, CPLE_BaseError, OSError):
        return [], {}


def _check_readable(raster: Any, band: int, name: str, most: int) -> None:
    if raster.driver in _WEB_DRIVERS:
        raise InputError(
            Message(
                "web_service",
                "'{name}' is a web service, which has no fixed values to read. Save the area as a GeoTIFF.",
                name=name,
            )
        )
    if not 1 <= band <= raster.count:
        refusal = Message("no_such_band", "'{name}' has no band {band}.", name=name, band=band)
        if raster.subdatasets:
            refusal = Message(
                "no_such_band",
                "'{name}' has no band {band}. Choose one of the rasters in it, such as {first}.",
                name=name,
                band=band,
                first=raster.subdatasets[0],
            )
        raise InputError(refusal)
    if raster.transform.is_identity:
        raise InputError(
            Message(
                "not_georeferenced",
                "'{name}' is not georeferenced: it has no position and no CRS. Georeference it first.",
                name=name,
            )
        )
    if raster.colorinterp[band - 1].name == "red":
        raise InputError(
            Message(
                "colour_picture",
                "'{name}' is a colour picture. Choose the raster with the values that it shows.",
                name=name,
            )
        )
    if raster.width * raster.height > most:
        raise InputError(
            Message(
                "too_many_cells",
                "'{name}' has {columns} x {rows} cells; the limit is {most:,}. Clip it to the area of work.",
                name=name,
                columns=raster.width,
                rows=raster.height,
                most=most,
            )
        )
