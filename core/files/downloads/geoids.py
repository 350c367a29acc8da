"""National geoids from PROJ's service: its catalogue, which grid suits an area best, and the download."""

from __future__ import annotations

import json
import os
import re
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import rasterio
from affine import Affine
from shapely.geometry import box, shape
from shapely.ops import unary_union

from ...reference import height_system
from ...runtime import (
    InputError,
    Message,
    Progress,
    advance,
    as_job,
    check_raster_name,
    findings,
    listed,
    silent,
    stage,
)
from ...spatial import WGS84, Extent, in_degrees
from ..raster_writing import staged_raster
from ..rasters import GDAL_ERRORS
from .choices import CREDITS_TAG, GEOID_ROOT
from .downloader import Download, Downloader, RemoteFile, Service

_GEOID_TYPE = "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL"
_OVER_A_QUASIGEOID = (4440, 5711, 7839)
"""The normal-orthometric heights of Australia and New Zealand."""
_OLD_ELLIPSOIDS = ("MGI",)
"""Frames whose ellipsoidal heights are not those of GNSS."""
_SERVED_FROM = {
    "uk": "GB IE IM",
    "dk": "FO GL",
    "us": "AS GU MP PR VI",
    "fr": "BL GF GP MF MQ PF PM RE TF YT",
    "ch": "LI",
    "no": "SJ",
    "nl": "BQ",
}
"""The countries and territories (ISO 3166) that an agency serves, besides those of its own prefix."""

SERVICE = Service("proj", GEOID_ROOT)
_CATALOGUE = RemoteFile(SERVICE, "files.geojson", lambda path: bool(read_catalogue(path)))


@dataclass(frozen=True)
class NationalGeoid:
    """A grid of PROJ's catalogue. An ellipsoidal height in the ``frame``, minus the grid, is a height in the ``datum``.

    Attributes:
        name: That of its file.
        kind: "geoid" or "quasigeoid"; or empty, where the heights are of neither kind or of an unknown one.
        height_system: "normal", "helmert", "orthometric" or "normal-orthometric"; or empty if it is not known.
        datum: The vertical CRS of the heights that it gives.
        frame: The CRS of the ellipsoidal heights that it takes.
        area: The region that it is meant for, in words.
        agency: Who made it.
        size: Of the file, in bytes.
        sha256: The file's checksum.
        outline: A shapely geometry of the grid's limits, in degrees. It may reach into other countries.
    """

    name: str
    kind: str
    height_system: str
    datum: str
    frame: str
    area: str
    agency: str
    size: int
    sha256: str = field(repr=False)
    outline: Any = field(repr=False, compare=False)


# The catalogue: which grids cover an area, and which suits it best


def read_catalogue(path: Path) -> list[NationalGeoid]:
    """The catalogue's geoids, without withdrawn grids and chart datums; none if the file is no catalogue."""
    try:
        features = json.loads(path.read_bytes())["features"]
        return [_entry(one["properties"], one["geometry"]) for one in features if _is_offered(one)]
    except (ValueError, KeyError, TypeError, AttributeError):
        return []


def _is_offered(feature: Mapping[str, Any]) -> bool:
    about = feature["properties"]
    return bool(
        about.get("type") == _GEOID_TYPE
        and feature.get("geometry")
        and not about.get("version_removed")
        and not (about.get("target_crs_name") or "").endswith("depth")
        and re.fullmatch(r"\w[\w.+-]*\.tif", about["name"], re.ASCII)
    )


def _entry(about: Mapping[str, Any], geometry: Mapping[str, Any]) -> NationalGeoid:
    code = int(found[1]) if (found := re.fullmatch(r"EPSG:(\d+)", about.get("target_crs_code") or "")) else 0
    system = height_system(code)
    is_quasigeoid = system == "normal" or code in _OVER_A_QUASIGEOID
    return NationalGeoid(
        name=about["name"],
        kind="quasigeoid" if is_quasigeoid else "geoid" if system in ("helmert", "orthometric") else "",
        height_system=system,
        datum=(about.get("target_crs_name") or "") + (f" (EPSG:{code})" if code else ""),
        frame=about.get("source_crs_name") or "",
        area=about.get("area_of_use") or "",
        agency=about.get("source") or "",
        size=int(about.get("file_size") or 0),
        sha256=about.get("sha256sum") or "",
        outline=shape(geometry),
    )


def share_covered(geoid: NationalGeoid, area: Extent) -> float:
    """The share of an area, from 0 to 1, that the grid covers."""
    west, south, east, north = area
    # A single point, or a line of them, needs some area too.
    east, north = max(east, west + 1e-6), max(north, south + 1e-6)
    parts = [box(west, south, min(east, 180), north), *([box(-180, south, east - 360, north)] if east > 180 else [])]
    region = unary_union(parts)
    return round(float(region.intersection(geoid.outline).area / region.area), 4)


def is_global(geoid: NationalGeoid) -> bool:
    return bool(geoid.outline.area > 0.9 * 360 * 180)


def ranked(catalogue: Sequence[NationalGeoid], area: Extent, country: str) -> list[NationalGeoid]:
    """Those that reach into the area: the country's own first, then the world's, then those of its neighbours.

    Where the country is not known, it is taken to be that of the smallest grid that covers most of the area.
    """
    shares = {geoid: share for geoid in catalogue if (share := share_covered(geoid, area))}
    home = next(
        (prefix for prefix, served in _SERVED_FROM.items() if country.upper() in served.split()), country.lower()
    )
    if not home and (near := [geoid for geoid in shares if shares[geoid] > 0.5 and not is_global(geoid)]):
        home = min(near, key=lambda geoid: (-shares[geoid], geoid.outline.area)).name[:2]

    def rank(geoid: NationalGeoid) -> tuple[Any, ...]:
        circle = 1 if is_global(geoid) else 0 if geoid.name[:2] == home and shares[geoid] > 0.5 else 2
        is_unusual = geoid.frame in _OLD_ELLIPSOIDS
        return circle, -shares[geoid], is_unusual, -_year(geoid.name), not geoid.kind, geoid.size, geoid.name

    return sorted(shares, key=rank)


def _year(name: str) -> int:
    """The year in a grid's name, as in g2018u0 and RAF20, or 0. The catalogue has no dates."""
    model = name.split("_", 2)[-1]
    if found := re.search(r"(?<!\d)(19|20)\d\d", model):
        return int(found[0])
    if found := re.search(r"(?<!\d)\d\d(?!\d)", model):
        return int(found[0]) + (1900 if int(found[0]) > 70 else 2000)
    return 0


def described_geoid(geoid: NationalGeoid) -> Message:
    surface = {
        "geoid": Message("geoid_kind", "a geoid for orthometric heights"),
        "quasigeoid": Message("geoid_kind", "a quasigeoid for normal heights"),
        "": Message("geoid_kind", "a surface for levelled heights of no stated kind"),
    }[geoid.kind]
    if geoid.height_system == "helmert":
        surface = Message("geoid_kind", "a geoid for Helmert heights")
    elif geoid.height_system == "normal-orthometric" and geoid.kind:
        surface = Message("geoid_kind", "a quasigeoid for normal-orthometric heights")
    elif geoid.height_system == "normal-orthometric":
        surface = Message("geoid_kind", "a surface for normal-orthometric heights, neither a geoid nor a quasigeoid")
    return Message(
        "national_geoid",
        "{name}: {surface}, from {frame} to {datum}. {area}; {agency}; {size:.1f} MB.",
        surface=surface,
        size=max(geoid.size / 1e6, 0.1),
        **{key: getattr(geoid, key) for key in ("name", "frame", "datum", "area", "agency")},
    )


# Downloading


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
    with staged_raster(path) as draft:
        shutil.copyfile(kept, draft)
        settings = _declare(draft, geoid, metadata or {})
    return Download(path, findings(), settings)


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
    except GDAL_ERRORS:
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
