"""The Copernicus DEM for an area, as one GeoTIFF."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from math import ceil, floor
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from affine import Affine
from pyproj import CRS
from rasterio.vrt import WarpedVRT
from rasterio.warp import Resampling, reproject
from rasterio.windows import Window

from ...runtime import (
    Floats,
    InputError,
    Message,
    Progress,
    announce,
    as_job,
    check_raster_name,
    findings,
    listed,
    require_choice,
    silent,
    stage,
    warn,
)
from ...spatial import ON_A_NODE, WGS84, Extent, in_degrees, widened
from ..raster_writing import HeightRaster
from ..rasters import GDAL_ERRORS, world_relief
from ..text import read_text
from .choices import CREDITS_TAG, DEM_ROOTS, USUAL_MARGIN
from .downloader import Download, Downloader, RemoteFile, Service

Corner = tuple[int, int]
"""A tile's south and west (degrees), the west from -180 to 179."""

_MOST_CELLS = 5_000_000_000
_BYTES_A_CELL = 3
"""Of a tile on land, roughly."""
_COLUMN_WIDTHS = ((85, 10), (80, 5), (70, 3), (60, 2), (50, 1.5), (0, 1))
"""From each latitude on, in heights of a row."""
_WITHHELD = {
    (south, west)
    for south, wests in {38: (45, 46, 48, 49), 39: range(44, 50), 40: range(43, 51), 41: range(43, 50)}.items()
    for west in wests
}
"""Land in Armenia and Azerbaijan that GLO-30 does not list."""


@dataclass(frozen=True)
class _Product:
    """One of the two DEMs, with the ``metres`` of its cells and the ``rows`` of its tiles."""

    metres: int
    rows: int

    @property
    def service(self) -> Service:
        return Service(name := f"glo{self.metres}", DEM_ROOTS[name])

    @property
    def credit(self) -> str:
        return (
            f"Produced using Copernicus WorldDEM-{self.metres} © DLR e.V. 2010-2014 and © Airbus Defence and Space "
            "GmbH 2014-2018 provided under COPERNICUS by the European Union and ESA; all rights reserved"
        )

    @property
    def tile_list(self) -> RemoteFile:
        return RemoteFile(self.service, "tileList.txt", lambda path: bool(self.listed(path)))

    def listed(self, path: Path) -> set[str]:
        """The names of this product's tiles in a list; none unless the file is such a list to its end."""
        try:
            names = read_text(path)[0].split()
        except InputError:
            return set()
        if not all(re.fullmatch(r"Copernicus_DSM_COG_\d0_[NS]\d\d_00_[EW]\d{3}_00_DEM", name) for name in names):
            return set()
        return {name for name in names if name.startswith(self._prefix)}

    @property
    def _prefix(self) -> str:
        return f"Copernicus_DSM_COG_{self.metres // 3}_"

    def name(self, corner: Corner) -> str:
        return f"{self._prefix}{'_00_'.join(_label(corner).split())}_00_DEM"

    def columns(self, south: int) -> int:
        nearest = min(abs(south), abs(south + 1))
        return round(self.rows / next(width for latitude, width in _COLUMN_WIDTHS if nearest >= latitude))

    def tile(self, corner: Corner) -> RemoteFile:
        name, size = self.name(corner), _BYTES_A_CELL * self.rows * self.columns(corner[0])
        return RemoteFile(self.service, f"{name}/{name}.tif", partial(_is_tile, corner), size=size)


_GLO90, _GLO30 = _Product(90, 1200), _Product(30, 3600)


@as_job
def fetch_dem(
    extent: Extent,
    path: str | os.PathLike[str],
    *,
    crs: Any = WGS84,
    source: str = "glo90",
    margin: float = USUAL_MARGIN,
    mirror: str = "",
    proxy: str | None = None,
    metadata: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> Download:
    """Download the Copernicus DEM for an area, and write it as one GeoTIFF of heights (m) above EGM2008.

    The cells are the tiles' own. Where the area crosses a latitude at which they widen, the wider are interpolated.

    Args:
        extent: West, south, east and north, in ``crs``. Over the antimeridian, the east may be less than the west.
        path: The file to write, with the extension .tif or .tiff.
        crs: Anything that pyproj takes. The DEM is always in WGS 84 degrees.
        source: "glo90" for cells of 90 m, or "glo30" for 30 m.
        margin: Added on all sides (m).
        mirror: A web address that stands for the service's. No other is then contacted.
        proxy: The address of an HTTP proxy, or "" for none. By default, the system's.
        metadata: Further tags for the file.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The file, with notes on any tiles that were taken as sea or replaced.
    """
    require_choice(Message("the_source", "The source"), source, DEM_ROOTS)
    check_raster_name(path := Path(path))
    product, downloader = _GLO30 if source == "glo30" else _GLO90, Downloader(mirror, proxy)
    nodes = _nodes_of_dem(widened(in_degrees(extent, crs), margin), product)
    with stage(0, 0.02):
        land = _land(nodes.corners, product, downloader)
    with stage(0.02, 0.8):
        files = downloader.fetch([own.tile(corner) for corner, own in land.items()])
    products = dict.fromkeys([product, *land.values()])
    settings = {
        "source": " and ".join(f"Copernicus DEM GLO-{one.metres}" for one in products),
        "height_system": "orthometric",
        "vertical_datum": "EGM2008 height (EPSG:3855)",
        CREDITS_TAG: "\n".join(one.credit for one in products),
    }
    announce(Message("stage", "Joining the tiles…"))
    mosaic = _Mosaic({**dict.fromkeys(nodes.corners), **dict(zip(land, files, strict=True))}, nodes)
    wkt = CRS("EPSG:4326+3855").to_wkt()
    raster = HeightRaster(nodes.shape, nodes.transform, wkt, {**(metadata or {}), **settings})
    with stage(0.8, 1):
        voids = raster.write(path, mosaic.read)
    _warn_of_gaps(nodes.corners, land, product, voids)
    return Download(path, findings(), settings)


def _label(corner: Corner) -> str:
    south, west = corner
    return f"{'NS'[south < 0]}{abs(south):02d} {'EW'[west < 0]}{abs(west):03d}"


def _nodes_of_dem(area: Extent, product: _Product) -> _Nodes:
    """The nodes of the DEM, with the narrowest columns that the area has."""
    west, south, east, north = area
    souths = {corner[0] for corner in _Nodes.covering((0, south, 0, north), product.rows, 1).corners}
    nodes = _Nodes.covering(area, product.rows, max(map(product.columns, souths)))
    if east - west > 180 and max(-south, north) < 80:
        raise InputError(
            Message(
                "extent_too_wide",
                "The extent spans {width:.0f} degrees of longitude. If it is meant to cross the antimeridian, let it "
                "run beyond 180, as from 178 to 182, or give it in a projected CRS.",
                width=east - west,
            )
        )
    if len(nodes.rows) * len(nodes.columns) > _MOST_CELLS:
        raise InputError(
            Message(
                "too_many_cells",
                "The DEM would have {columns} x {rows} cells; the limit is {most:,}. Choose a smaller extent, or "
                "cells of 90 m.",
                columns=len(nodes.columns),
                rows=len(nodes.rows),
                most=_MOST_CELLS,
            )
        )
    return nodes


def _land(corners: Sequence[Corner], product: _Product, downloader: Downloader) -> dict[Corner, _Product]:
    """Which product has each tile. The open sea has none."""
    tiles = [product.tile(corner) for corner in corners]
    if all(downloader.path(tile).is_file() for tile in tiles):
        return dict.fromkeys(corners, product)
    names = product.listed(downloader.fetch_list(product.tile_list, tiles))
    is_listed = {corner: product.name(corner) in names for corner in corners}
    return {one: product if is_listed[one] else _GLO90 for one in corners if is_listed[one] or one in _WITHHELD}


def _warn_of_gaps(corners: Sequence[Corner], land: Mapping[Corner, _Product], product: _Product, voids: int) -> None:
    if coarser := [_label(corner) for corner, own in land.items() if own != product]:
        warn(
            Message("tiles_replaced", "GLO-30 lacks these tiles, so GLO-90 fills them: {tiles}.", tiles=listed(coarser))
        )
    if doubtful := [_label(corner) for corner in corners if corner not in land and _is_high_ground(corner)]:
        warn(
            Message(
                "land_not_listed",
                "The service does not list these tiles, so they are sea at 0 m. But the built-in world relief has land "
                "there: {tiles}.",
                tiles=listed(doubtful),
            )
        )
    elif not land:
        warn(Message("only_sea", "The whole area is open sea, so the DEM is 0 m everywhere. Check the extent."))
    if voids:
        warn(Message("tiles_incomplete", "The tiles have no height for {count:,} cells.", count=voids))


def _is_high_ground(corner: Corner) -> bool:
    """Whether the world relief has land in most of a tile. Its coasts are too rough to ask for any land."""
    steps = np.linspace(0.1, 0.9, 5)
    return bool(np.median(world_relief().cell_values(*np.meshgrid(corner[1] + steps, corner[0] + steps))) > 50)


# Joining the tiles


@dataclass(frozen=True)
class _Nodes:
    """A rectangle of nodes at whole multiples of their spacing, as those of the tiles are."""

    rows_a_degree: int
    columns_a_degree: int
    rows: range
    """From north to south, counted northwards from the equator."""
    columns: range
    """Counted eastwards from Greenwich."""

    @classmethod
    def covering(cls, area: Extent, rows_a_degree: int, columns_a_degree: int) -> _Nodes:
        west, south, east, north = area
        left, right = floor(west * columns_a_degree + ON_A_NODE), ceil(east * columns_a_degree - ON_A_NODE)
        bottom, top = floor(south * rows_a_degree + ON_A_NODE), ceil(north * rows_a_degree - ON_A_NODE)
        # The south pole's row would belong to a tile beyond it.
        bottom = max(bottom, 1 - 90 * rows_a_degree)
        columns = range(left, min(right + 1, left + 360 * columns_a_degree))
        return cls(rows_a_degree, columns_a_degree, range(max(top, bottom), bottom - 1, -1), columns)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    @property
    def extent(self) -> Extent:
        """Of the outer nodes, in degrees."""
        across, down = self.columns_a_degree, self.rows_a_degree
        return self.columns[0] / across, self.rows[-1] / down, self.columns[-1] / across, self.rows[0] / down

    @property
    def transform(self) -> Affine:
        width, height = 1 / self.columns_a_degree, 1 / self.rows_a_degree
        return Affine(width, 0, (self.columns[0] - 0.5) * width, 0, -height, (self.rows[0] + 0.5) * height)

    @property
    def corners(self) -> list[Corner]:
        """Of the tiles that hold the nodes."""
        souths = range((self.rows[-1] - 1) // self.rows_a_degree, (self.rows[0] - 1) // self.rows_a_degree + 1)
        wests = range(self.columns[0] // self.columns_a_degree, self.columns[-1] // self.columns_a_degree + 1)
        return list(dict.fromkeys((south, (west + 180) % 360 - 180) for south in souths for west in wests))

    def by_tile(self) -> list[list[_Nodes]]:
        """The part that each tile holds, in rows from the north."""
        bands = _runs(self.rows, lambda row: (row - 1) // self.rows_a_degree)
        strips = _runs(self.columns, lambda column: column // self.columns_a_degree)
        return [[replace(self, rows=rows, columns=columns) for columns in strips] for rows in bands]


def _runs(numbers: range, degree_of: Callable[[int], int]) -> list[range]:
    runs = (list(run) for _, run in groupby(numbers, degree_of))
    return [range(run[0], run[-1] + numbers.step, numbers.step) for run in runs]


@dataclass(frozen=True)
class _Mosaic:
    """Tiles of one degree, joined on one set of ``nodes``. ``tiles`` has each one's file, or None for the open sea.

    A tile has nodes on its north and west edges. Those on its south and east edges belong to its neighbours.
    """

    tiles: Mapping[Corner, Path | None]
    nodes: _Nodes

    def read(self, window: Window) -> Floats:
        """The heights (m) of a window of the nodes."""
        rows, columns = window.toslices()
        whole = replace(self.nodes, rows=self.nodes.rows[rows], columns=self.nodes.columns[columns])
        return np.block([[self._within_tile(part) for part in band] for band in whole.by_tile()])

    def _within_tile(self, part: _Nodes) -> Floats:
        """A tile's own values, or bilinear between them where its nodes lie wider apart than those wanted."""
        [corner] = part.corners
        if not (path := self.tiles[corner]):
            return np.zeros(part.shape, np.float32)
        with rasterio.open(path, driver="GTiff") as tile:
            spacing = round(1 / tile.res[1]), round(1 / tile.res[0])
        if spacing == (part.rows_a_degree, part.columns_a_degree):
            return self._copied(part)
        # The wider nodes around the part reach onto the edges of the neighbouring tiles.
        wider = _Nodes.covering(part.extent, *spacing)
        heights = np.empty(part.shape, np.float32)
        reproject(
            np.block([[self._copied(piece) for piece in band] for band in wider.by_tile()]),
            heights,
            src_transform=wider.transform,
            dst_transform=part.transform,
            src_crs=WGS84,
            dst_crs=WGS84,
            src_nodata=np.nan,
            dst_nodata=np.nan,
            resampling=Resampling.bilinear,
            XSCALE=1,
            YSCALE=1,
        )
        return heights

    def _copied(self, part: _Nodes) -> Floats:
        """The values of one tile's nearest nodes. They are NaN where it has none, or if it was not downloaded."""
        [corner] = part.corners
        if not (path := self.tiles.get(corner)):
            return np.full(part.shape, 0 if corner in self.tiles else np.nan, np.float32)
        # Beyond the antimeridian, the longitudes of the mosaic are a whole turn ahead of the tile's.
        turn = part.columns[0] // part.columns_a_degree - corner[1]
        place = {
            "transform": Affine.translation(-turn, 0) * part.transform,
            "height": part.shape[0],
            "width": part.shape[1],
        }
        with (
            rasterio.open(path, driver="GTiff") as tile,
            WarpedVRT(tile, crs=tile.crs, nodata=np.nan, dtype="float32", **place) as warped,
        ):
            return warped.read(1)


def _is_tile(corner: Corner, path: Path) -> bool:
    """Whether a file is a GeoTIFF within that degree, and can be read to its end."""
    south, west = corner
    try:
        with rasterio.open(path, driver="GTiff") as raster:
            left, bottom, right, top = raster.bounds
            slack = max(raster.res)
            is_inside = west - slack < left < right < west + 1 + slack
            is_inside &= south - slack < bottom < top < south + 1 + slack
            return bool(is_inside and raster.crs and raster.crs.is_geographic and raster.read(1).size)
    except GDAL_ERRORS:
        return False
