"""The Copernicus DEM for an area, as one GeoTIFF."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import CRS

from ...runtime import (
    InputError,
    Message,
    Progress,
    announce,
    as_job,
    check_raster_name,
    listed,
    require_choice,
    silent,
    stage,
)
from ...spatial import WGS84, Extent, in_degrees, widened
from ..bundled import world_relief
from ..tables.delimited_text import read_text
from ..window_writing import HeightRaster
from .choices import CREDITS_TAG, DEM_ROOTS, USUAL_MARGIN
from .downloader import Download, Downloader, RemoteFile, Service
from .mosaic import Corner, Lattice, Mosaic, is_tile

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
        return RemoteFile(self.service, f"{name}/{name}.tif", partial(is_tile, corner), size=size)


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
    lattice = _lattice(widened(in_degrees(extent, crs), margin), product)
    with stage(0, 0.02):
        land = _land(lattice.corners, product, downloader)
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
    mosaic = Mosaic({**dict.fromkeys(lattice.corners), **dict(zip(land, files, strict=True))}, lattice)
    shape, wkt = (len(lattice.rows), len(lattice.columns)), CRS("EPSG:4326+3855").to_wkt()
    raster = HeightRaster(shape, lattice.transform, wkt, {**(metadata or {}), **settings})
    with stage(0.8, 1):
        voids = raster.write(path, mosaic.read)
    return Download(path, downloader.notes + _notes(lattice.corners, land, product, voids), settings)


def _label(corner: Corner) -> str:
    south, west = corner
    return f"{'NS'[south < 0]}{abs(south):02d} {'EW'[west < 0]}{abs(west):03d}"


def _lattice(area: Extent, product: _Product) -> Lattice:
    """The nodes of the DEM, with the narrowest columns that the area has."""
    west, south, east, north = area
    souths = {corner[0] for corner in Lattice.covering((0, south, 0, north), product.rows, 1).corners}
    lattice = Lattice.covering(area, product.rows, max(map(product.columns, souths)))
    if east - west > 180 and max(-south, north) < 80:
        raise InputError(
            Message(
                "extent_too_wide",
                "The extent spans {width:.0f} degrees of longitude. If it is meant to cross the antimeridian, let it "
                "run beyond 180, as from 178 to 182, or give it in a projected CRS.",
                width=east - west,
            )
        )
    if len(lattice.rows) * len(lattice.columns) > _MOST_CELLS:
        raise InputError(
            Message(
                "too_many_cells",
                "The DEM would have {columns} x {rows} cells; the limit is {most:,}. Choose a smaller extent, or "
                "cells of 90 m.",
                columns=len(lattice.columns),
                rows=len(lattice.rows),
                most=_MOST_CELLS,
            )
        )
    return lattice


def _land(corners: Sequence[Corner], product: _Product, downloader: Downloader) -> dict[Corner, _Product]:
    """Which product has each tile. The open sea has none."""
    tiles = [product.tile(corner) for corner in corners]
    if all(downloader.path(tile).is_file() for tile in tiles):
        return dict.fromkeys(corners, product)
    names = product.listed(downloader.fetch_list(product.tile_list, tiles))
    is_listed = {corner: product.name(corner) in names for corner in corners}
    return {one: product if is_listed[one] else _GLO90 for one in corners if is_listed[one] or one in _WITHHELD}


def _notes(corners: Sequence[Corner], land: Mapping[Corner, _Product], product: _Product, voids: int) -> list[Message]:
    notes = []
    if coarser := [_label(corner) for corner, own in land.items() if own != product]:
        notes.append(
            Message("tiles_replaced", "GLO-30 lacks these tiles, so GLO-90 fills them: {tiles}.", tiles=listed(coarser))
        )
    if doubtful := [_label(corner) for corner in corners if corner not in land and _is_high_ground(corner)]:
        notes.append(
            Message(
                "land_not_listed",
                "The service does not list these tiles, so they are sea at 0 m. But the built-in world relief has land "
                "there: {tiles}.",
                tiles=listed(doubtful),
            )
        )
    elif not land:
        notes.append(Message("only_sea", "The whole area is open sea, so the DEM is 0 m everywhere. Check the extent."))
    if voids:
        notes.append(Message("tiles_incomplete", "The tiles have no height for {count:,} cells.", count=voids))
    return notes


def _is_high_ground(corner: Corner) -> bool:
    """Whether the world relief has land in most of a tile. Its coasts are too rough to ask for any land."""
    steps = np.linspace(0.1, 0.9, 5)
    return bool(np.median(world_relief().cell_values(*np.meshgrid(corner[1] + steps, corner[0] + steps))) > 50)
