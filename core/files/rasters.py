"""Reading rasters, in any format that GDAL has."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from functools import cache
from math import ceil, lcm, sqrt
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from affine import Affine
from pyproj import CRS
from pyproj.exceptions import CRSError
from rasterio._err import CPLE_BaseError
from rasterio.enums import ColorInterp, MaskFlags
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from ..reference import KINDS, vertical_reference
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Integers,
    Message,
    Progress,
    as_job,
    cells_held_whole,
    file_checksum,
    run_tasks,
    silent,
)
from ..spatial import ON_A_NODE, Cells, Grid, row_bands
from .migration import band_quantity
from .sources import RasterPath, file_name, is_text_grid_file, stated_quantity

MOST_CELLS = 1_000_000_000
"""In memory, where cells are indexed with 32 bits."""
MOST_CELLS_ON_DISK = 10**12

_CELLS_PER_READ = 1_500_000
_BLOCK_SIDE = 1024  # cells
_MOST_BYTES_COMPARED = 4 << 30
GDAL_ERRORS = (RasterioError, CPLE_BaseError, OSError)
_WEB_DRIVERS = ("WMS", "WMTS", "WCS", "OGCAPI")
_AXIS_DOWN = re.compile(r'AXIS\["[^"]*",\s*down\b', re.IGNORECASE)

_PROJ_GEOID = "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL"
_MOST_MERGED_NODES = 100_000_000
_FINEST_SUBDIVISION = 12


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
    return _merged(grids) if cells.nested else grids[0]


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
            self._stored_rows = raster.block_shapes[band - 1][0]
            super().__init__(raster.shape, _block_shape(raster, band))
            files = [Path(file) for file in raster.files if not file.endswith(".aux.xml")]
            self._stamps = {file: (file.stat().st_size, file.stat().st_mtime_ns) for file in files if file.is_file()}

    @property
    def content_checksums(self) -> list[str]:
        """For ``fingerprint``. Vast files are known only by their sizes, their times and their overview."""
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
        except GDAL_ERRORS as error:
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
        return grid if step > 1 else grid.overview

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
            stored = raster.read(self._band, window=window, out_shape=values.shape)
            with np.errstate(over="ignore"):
                values[:] = stored
            for is_void in self._declared_voids(raster, window, stored):
                values[is_void] = np.nan
        if (self._scale, self._offset) != (1, 0):
            # An undeclared code for voids would be scaled into a plausible value. In wide integers it may be a value.
            if stored.dtype.kind == "f":
                values[np.isin(stored, (-32768, -9999))] = np.nan
            elif stored.dtype == np.int16:
                values[stored == -32768] = np.nan
            values[:] = values.astype(float) * self._scale + self._offset
        for lowest, highest in self._nodata:
            values[(values >= np.float32(lowest)) & (values <= np.float32(highest))] = np.nan

    def _declared_voids(self, raster: Any, window: Window, stored: Floats) -> Iterator[Flags]:
        """The voids by the file's nodata value, its mask and its alpha band. GDAL's mask has only one of them."""
        flags, nodata = raster.mask_flag_enums[self._band - 1], raster.nodatavals[self._band - 1]
        if flags != [MaskFlags.nodata]:
            needs_mask = MaskFlags.all_valid not in flags
        else:
            # Reading the mask takes time, but only GDAL knows how a floating-point nodata value was rounded.
            needs_mask = self._uses_nodata and stored.dtype.kind not in "iu"
        if needs_mask:
            yield raster.read_masks(self._band, window=window, out_shape=stored.shape) == 0
        if self._uses_nodata and nodata is not None:
            yield stored == nodata
        if self._alpha:
            yield ~(raster.read(self._alpha, window=window, out_shape=stored.shape) > 0)


def open_raster(path: str | os.PathLike[str]) -> Any:
    warnings.filterwarnings("ignore", category=NotGeoreferencedWarning)
    options = path.options if isinstance(path, RasterPath) else {}
    return rasterio.open(str(path), **{key.upper(): value for key, value in options.items()})


def _block_shape(raster: Any, band: int) -> tuple[int, int]:
    """The rows and columns that are read at once. A file of strips unpacks each one whole, so it is read by strips."""
    stored_rows, stored_columns = raster.block_shapes[band - 1]
    rows = max(_BLOCK_SIDE**2 // raster.width // stored_rows, 1) * stored_rows
    is_striped = stored_columns == raster.width and rows * raster.width <= 4 * _BLOCK_SIDE**2
    return (rows, raster.width) if is_striped else (_BLOCK_SIDE, _BLOCK_SIDE)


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


def band_names_and_tags(path: str | os.PathLike[str]) -> tuple[list[str], dict[str, str]]:
    """The names of a raster's bands, in lower case, and its tags. Both are empty if GDAL cannot open it."""
    try:
        with open_raster(path) as raster:
            return [(name or "").lower() for name in raster.descriptions], raster.tags()
    except GDAL_ERRORS:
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


# What a raster says of its own values


@dataclass(frozen=True)
class Declaration:
    """What a raster file says of its own values. Each field is empty where it does not say."""

    quantity: str = ""
    """A key of ``KINDS``."""
    unit: str = ""
    height_system: str = ""
    """Of a DEM's values, or of the heights that a geoid gives."""
    vertical_datum: str = ""

    def settings(self) -> dict[str, str]:
        """The tags with which a copy declares the same."""
        return {key: value for key, value in asdict(self).items() if value and key != "unit"}


def declaration(path: str | os.PathLike[str], band: int = 1, names: Sequence[str] = ()) -> Declaration:
    """What the first band that has one of the ``names`` declares, or else the ``band``.

    It is empty for a file that cannot be read, whose reader will say why.
    """
    if is_text_grid_file(path):
        return Declaration(stated_quantity(path))
    with suppress(*GDAL_ERRORS), open_raster(path) as raster:
        own = [(name or "").lower() for name in raster.descriptions]
        band = next((own.index(name) + 1 for name in names if name in own), band)
        if band <= raster.count:
            return _of_band(raster, band, own[band - 1])
    return Declaration()


def _of_band(raster: Any, band: int, name: str) -> Declaration:
    """What a band declares: in our own tags, in those of PROJ's geoids, or by the vertical part of its CRS."""
    tags, unit = raster.tags(), raster.units[band - 1] or ""
    own = tags.get("quantity", "") if tags.get("software", "").startswith("OrthoGeoid") else ""
    quantity = band_quantity(name, raster.tags(band).get("quantity") or own, tags)
    system, datum = tags.get("height_system", ""), tags.get("vertical_datum", "")
    if tags.get("TYPE") == _PROJ_GEOID and not quantity:
        quantity = "undulation"
        with suppress(CRSError, ValueError):
            system, datum = vertical_reference(CRS.from_epsg(int(tags.get("target_crs_epsg_code", ""))))
    elif raster.crs and not system and quantity in ("", "height"):
        with suppress(CRSError):
            system, datum = vertical_reference(CRS.from_wkt(raster.crs.to_wkt(version="WKT2_2019")))
    return Declaration(quantity if quantity in KINDS else "", unit, system if system in KINDS else "", datum)


# A file with finer grids inside a coarse one, as some of PROJ's geoids are


def _merged(pages: Sequence[Grid]) -> Grid:
    """One grid of all pages. Each node has the value of the page that PROJ would choose, bilinear between its nodes.

    The grid holds the nodes of all pages where it can, so that nothing changes within a page. In the one cell around
    a finer page, its values blend into those of the coarser.
    """
    nodes = [_nodes(page) for page in pages]
    x, y = (_common_lattice([own[axis] for own in nodes]) for axis in (0, 1))
    if len(x) * len(y) > _MOST_MERGED_NODES:
        raise InputError(
            Message(
                "nested_too_large",
                "'{name}' holds {count} grids, which would make one of {columns} x {rows} nodes. Choose the one of "
                "them that covers your area.",
                name=pages[0].name,
                count=len(pages),
                columns=len(x),
                rows=len(y),
            )
        )
    width, height = x[1] - x[0], y[1] - y[0]
    transform = Affine(width, 0, x[0] - width / 2, 0, -height, y[-1] + height / 2)
    whole = replace(pages[0], values=np.full((len(y), len(x)), np.nan, pages[0].values.dtype), transform=transform)
    for index in _weakest_first(nodes):
        own_x, own_y = nodes[index]
        (columns, across), (rows, down) = _places_among(own_x, x), _places_among(own_y, y[::-1])
        for strip in row_bands(whole):
            part = (rows >= strip.start) & (rows < strip.stop)
            whole.values[rows[part, None], columns] = pages[index].interpolate(across, down[part, None], strict=True)
    return whole


def _weakest_first(nodes: Sequence[tuple[Floats, Floats]]) -> list[int]:
    """The order in which to paint the pages: one wins over an earlier one that holds it whole, but over no other."""

    def holds(outer: int, inner: int) -> bool:
        pairs = zip(nodes[outer], nodes[inner], strict=True)
        return all(wide.min() - 1e-9 <= own.min() and own.max() <= wide.max() + 1e-9 for wide, own in pairs)

    return sorted(range(len(nodes)), key=lambda page: [-outer for outer in range(page + 1) if holds(outer, page)])


def _nodes(page: Grid) -> tuple[Floats, Floats]:
    columns, rows = (np.arange(count, dtype=float) for count in page.shape[::-1])
    return page.coordinates(columns, 0 * columns)[0], page.coordinates(0 * rows, rows)[1]


def _common_lattice(axes: Sequence[Floats]) -> Floats:
    """The rising coordinates of nodes that hold those of all pages: at the finest step, or a small fraction of it."""
    finest = min(axes, key=lambda axis: abs(axis[1] - axis[0]))
    step = abs(finest[1] - finest[0])
    ratios = [float(length / step) for axis in axes for length in (axis[1] - axis[0], axis[0] - finest[0])]
    step /= min(
        lcm(*(Fraction(ratio).limit_denominator(_FINEST_SUBDIVISION).denominator for ratio in ratios)),
        _FINEST_SUBDIVISION,
    )
    places = (np.concatenate(axes) - finest[0]) / step
    return finest[0] + step * np.arange(np.ceil(places.min() - ON_A_NODE), np.floor(places.max() + ON_A_NODE) + 1)


def _places_among(own: Floats, lattice: Floats) -> tuple[Integers, Floats]:
    """Along one axis: the indices of the lattice's nodes that lie within a page, and their places among its ``own``."""
    place = (lattice - own[0]) / (own[1] - own[0])
    place = np.where(np.abs(place - np.round(place)) < ON_A_NODE, np.round(place), place)
    inside = np.flatnonzero((place >= 0) & (place <= len(own) - 1))
    return inside, place[inside]


@cache
def world_relief() -> Grid:
    """The bundled relief of the whole Earth (m)."""
    return read_grid(Path(__file__).parents[2] / "resources" / "world_relief.tif", name="world relief")
