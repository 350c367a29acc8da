"""What a raster file says of its own values."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

from pyproj import CRS
from pyproj.exceptions import CRSError
from rasterio._err import CPLE_BaseError
from rasterio.errors import RasterioError

from ..reference import WORDS, height_system
from .file_kinds import is_text_grid_file, stated_quantity
from .migration import band_quantity
from .raster_files import open_raster

_PROJ_GEOID = "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL"


@dataclass(frozen=True)
class Declaration:
    """Each is empty where the file does not say."""

    quantity: str = ""
    """A key of ``WORDS``."""
    unit: str = ""
    height_system: str = ""
    """Of a DEM's values, or of the heights that a geoid gives."""
    vertical_datum: str = ""

    def settings(self) -> dict[str, str]:
        """For the tags of a copy."""
        return {key: value for key, value in asdict(self).items() if value and key != "unit"}


def declaration(path: str | os.PathLike[str], band: int = 1, names: Sequence[str] = ()) -> Declaration:
    """Of the first band that has one of the ``names``, or else of ``band``. Its reader reports any fault."""
    if is_text_grid_file(path):
        return Declaration(stated_quantity(path))
    with suppress(RasterioError, CPLE_BaseError, OSError), open_raster(path) as raster:
        own = [(name or "").lower() for name in raster.descriptions]
        band = next((own.index(name) + 1 for name in names if name in own), band)
        if band <= raster.count:
            return _of_band(raster, band, own[band - 1])
    return Declaration()


def _of_band(raster: Any, band: int, name: str) -> Declaration:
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
    return Declaration(quantity if quantity in WORDS else "", unit, system if system in WORDS else "", datum)


def vertical_reference(crs: CRS) -> tuple[str, str]:
    """The height system of a CRS, if it is known, and the name of its vertical part."""
    crs = crs.source_crs if crs.is_bound else crs
    if len(crs.axis_info) == 3 and not crs.is_compound and not crs.is_geocentric:
        return "ellipsoidal", crs.name
    for part in crs.sub_crs_list or [crs]:
        if part.is_vertical:
            code = (part.source_crs if part.is_bound else part).to_epsg()
            return (height_system(code), f"{part.name} (EPSG:{code})") if code else ("", part.name)
    return "", ""
