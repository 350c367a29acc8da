"""The CRS of a raster of heights, and what to check when its heights change their datum."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any

from pyproj import CRS
from pyproj.crs import CompoundCRS
from pyproj.exceptions import CRSError

from ..runtime import Message
from ..spatial import Grid

EGM2008 = "EGM2008 height (EPSG:3855)"


def horizontal(crs: CRS) -> CRS:
    crs = crs.sub_crs_list[0] if crs.is_compound else crs
    if len(crs.axis_info) == 2:
        return crs
    return _with_code(crs.to_2d() if hasattr(crs, "to_2d") else CRS.from_json_dict(_demoted(crs.to_json_dict())))


def _demoted(description: dict[str, Any]) -> dict[str, Any]:
    """For pyproj before 3.6, which has no ``to_2d``."""
    description = {key: value for key, value in description.items() if key != "id"}
    for key in ("base_crs", "source_crs"):
        if key in description:
            description[key] = _demoted(description[key])
    if system := description.get("coordinate_system"):
        description["coordinate_system"] = {"subtype": system["subtype"], "axis": system["axis"][:2]}
    return description


def _with_code(crs: CRS) -> CRS:
    return CRS.from_epsg(code) if (code := crs.to_epsg(90)) else crs


def vertical_crs(datum: str) -> CRS | None:
    """The one whose code is in the text, if PROJ knows it."""
    with suppress(CRSError):
        if found := re.search(r"EPSG:\s*(\d+)", datum, re.IGNORECASE):
            whole = CRS.from_epsg(int(found[1]))
            return next((part for part in whole.sub_crs_list or [whole] if part.is_vertical), None)
    return None


def with_heights(plane: CRS, system: str, datum: str) -> CRS:
    """A horizontal CRS with the third axis of these heights (m), as far as a GeoTIFF can hold it."""
    if system == "ellipsoidal":
        whole = _with_code(plane.to_3d())
        return whole if plane.is_geographic and whole.to_epsg(100) else plane
    vertical = vertical_crs(datum)
    if not vertical or (vertical.axis_info[0].unit_conversion_factor, vertical.axis_info[0].direction) != (1, "up"):
        return plane
    return CRS(CompoundCRS(f"{plane.name} + {vertical.name}", [plane, vertical]).to_wkt())


def other_datum(raster: str, own: str, geoid: str, given: str) -> Message | None:
    """If the raster and the geoid that is to take it to the ellipsoid both name their vertical datum, and differ."""
    first, second = vertical_crs(own), vertical_crs(given)
    if not first or not second or first.datum == second.datum:
        return None
    return Message(
        "other_datum",
        "'{raster}' declares {own}, but was taken as heights above '{geoid}', which is for {given}. Datums differ by "
        "up to 2 m. Give the geoid that the raster's heights are above.",
        raster=raster,
        own=own,
        geoid=geoid,
        given=given,
    )


def other_frame(first: Grid, second: Grid) -> Message | None:
    """NAD 83 is the one frame of GNSS in wide use whose origin is metres from the Earth's centre."""
    in_nad83 = [grid for grid in (first, second) if "NAD83" in grid.crs.geodetic_crs.name]
    if len(in_nad83) != 1:
        return None
    return Message(
        "other_frame",
        "The CRS of '{one}' is on NAD 83, but that of '{other}' is not. Check that both go with the same ellipsoidal "
        "heights: those of NAD 83 differ from those of WGS 84 or ITRF by up to 2 m, and no such shift was applied.",
        one=in_nad83[0].name,
        other=(second if in_nad83[0] is first else first).name,
    )
