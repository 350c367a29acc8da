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

from ..reference import WORDS, vertical_reference
from .file_kinds import is_text_grid_file, stated_quantity
from .migration import band_quantity
from .raster_files import open_raster

_PROJ_GEOID = "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL"


@dataclass(frozen=True)
class Declaration:
    """What a raster file says of its own values. Each field is empty where it does not say."""

    quantity: str = ""
    """A key of ``WORDS``."""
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
