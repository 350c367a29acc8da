"""National geoids from PROJ's service."""

from __future__ import annotations

import os
import shutil
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import rasterio
from affine import Affine
from rasterio._err import CPLE_BaseError
from rasterio.errors import RasterioError

from ...runtime import InputError, Message, Progress, advance, as_job, check_raster_name, listed, silent, stage, staged
from ...spatial import WGS84, Extent, in_degrees
from ..raster_writing import not_written
from .choices import CREDITS_TAG, GEOID_ROOT
from .downloader import Download, Downloader, RemoteFile, Service
from .geoid_catalogue import NationalGeoid, is_global, ranked, read_catalogue, share_covered

SERVICE = Service("proj", GEOID_ROOT)
_CATALOGUE = RemoteFile(SERVICE, "files.geojson", lambda path: bool(read_catalogue(path)))


@as_job
def find_geoids(
    extent: Extent,
    *,
    crs: Any = WGS84,
    country: str = "",
    mirror: str = "",
    proxy: str | None = None,
    progress: Progress = silent,
) -> list[NationalGeoid]:
    """The geoids and quasigeoids of PROJ's catalogue that reach into an area. Only the catalogue is downloaded.

    Args:
        extent: West, south, east and north, in ``crs``. Over the antimeridian, the east may be less than the west.
        crs: Anything that pyproj takes.
        country: The area's code of ISO 3166, such as "CH". Grids reach over borders, so it helps to order them.
        mirror: A web address that stands for the service's. No other is then contacted.
        proxy: The address of an HTTP proxy, or "" for none. By default, the system's.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The country's own from the newest, then the global ones, then those of its neighbours.
    """
    area = in_degrees(extent, crs)
    return ranked(read_catalogue(Downloader(mirror, proxy).fetch_list(_CATALOGUE)), area, country)


def choice_notes(chosen: Download, offered: Sequence[NationalGeoid], extent: Extent, crs: Any) -> list[Message]:
    """What to check, given the geoids that ``find_geoids`` offered for an extent."""
    name = chosen.settings["source"]
    geoid, notes = next((one for one in offered if one.name == name), None), []
    if (share := share_covered(geoid, in_degrees(extent, crs)) if geoid else 0.0) < 1:
        notes.append(
            Message(
                "partly_covered", "'{name}' covers only {share} % of the extent.", name=name, share=int(100 * share)
            )
        )
    rivals = [one.name for one in offered if not is_global(one) and geoid and one.datum != geoid.datum]
    if geoid and rivals:
        notes.append(
            Message(
                "other_datums",
                "'{name}' gives {datum}. If your heights are in another system, choose one of these by name: {names}.",
                name=name,
                datum=geoid.datum,
                names=listed(rivals),
            )
        )
    return notes


@as_job
def fetch_geoid(
    name: str,
    path: str | os.PathLike[str],
    *,
    mirror: str = "",
    proxy: str | None = None,
    metadata: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> Download:
    """Download a geoid or quasigeoid of PROJ's catalogue. It keeps its values (m), and gains tags on what it is.

    Args:
        name: As ``find_geoids`` gives it, such as "fr_ign_RAF20.tif". A part that only one name has will do.
        path: The file to write, with the extension .tif or .tiff.
        mirror: A web address that stands for the service's. No other is then contacted.
        proxy: The address of an HTTP proxy, or "" for none. By default, the system's.
        metadata: Further tags for the file.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The file, whose settings give its kind, its height system and its frame.
    """
    check_raster_name(path := Path(path))
    downloader = Downloader(mirror, proxy)
    with stage(0, 0.1):
        geoid = _named(name, read_catalogue(downloader.fetch_list(_CATALOGUE)))
    file = RemoteFile(SERVICE, geoid.name, _is_geotiff, geoid.sha256, geoid.size)
    with stage(0.1, 0.95):
        [kept] = downloader.fetch([file])
    advance(0.95)
    try:
        with staged(path) as draft:
            shutil.copyfile(kept, draft)
            settings = _declare(draft, geoid, metadata or {})
    except (RasterioError, CPLE_BaseError) as error:
        raise not_written(path, error) from error
    return Download(path, downloader.notes, settings)


def _named(name: str, catalogue: Sequence[NationalGeoid]) -> NationalGeoid:
    wanted = name.strip().lower().removesuffix(".tif")
    stems = {geoid.name.lower().removesuffix(".tif"): geoid for geoid in catalogue}
    holding = [stem for stem in stems if wanted and wanted in stem]
    if len(found := [stem for stem in holding if f"_{stem}".endswith(f"_{wanted}")] or holding) == 1:
        return stems[found[0]]
    raise InputError(
        Message(
            "unknown_geoid",
            "'{name}' is not the name of one geoid in PROJ's catalogue. The nearest are: {names}. Give an extent "
            "instead, to see those that cover it.",
            name=name,
            names=listed([stems[stem].name for stem in holding or get_close_matches(wanted, stems, 5, 0)]),
        )
    )


def _is_geotiff(path: Path) -> bool:
    try:
        with rasterio.open(path, driver="GTiff") as raster:
            return bool(raster.crs)
    except (RasterioError, CPLE_BaseError, OSError):
        return False


def _declare(path: Path, geoid: NationalGeoid, metadata: Mapping[str, str]) -> dict[str, str]:
    with rasterio.open(path, "r+", driver="GTiff") as raster:
        settings = {
            "source": geoid.name,
            "quantity": geoid.kind or "undulation",
            "height_system": geoid.height_system,
            "vertical_datum": geoid.datum,
            "frame": geoid.frame,
            CREDITS_TAG: " ".join((raster.tags().get("TIFFTAG_COPYRIGHT") or f"{geoid.name}: {geoid.agency}").split()),
        }
        settings = {key: value for key, value in settings.items() if value}
        raster.update_tags(**{**metadata, **settings})
        raster.update_tags(1, quantity=settings["quantity"])
        # QGIS would draw longitudes from 180 to 360 off the map.
        if raster.bounds.left > 179 and not raster.subdatasets:
            raster.transform = Affine.translation(-360, 0) * raster.transform
    return settings
