"""Coordinates against the area of use of their CRS, and whether PROJ can shift its datum."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pyproj import CRS
from pyproj.exceptions import ProjError

from ..reference import GRS80
from ..runtime import Flags, Floats, InputError, Message, alert, as_list, counted
from .causes import POSITIONS
from .coordinates import from_lonlat, horizontal_crs, on_own_datum, to_lonlat

if TYPE_CHECKING:
    from .grid import Grid

# A CRS is commonly used somewhat beyond its area, and whole countries are mapped in one zone of UTM.
_MARGIN = 3.0  # degrees
_ZONE_MARGIN = 16.0  # degrees
_CHECK_CRS = Message("unexplained", "Assign the CRS that the coordinates were made in.")

OUTSIDE_CRS = Message("outside_crs", "outside the area of its CRS")
NO_DATUM_SHIFT = Message("no_datum_shift", "no datum shift: the position may be hundreds of metres off")


class _CrsFacts(NamedTuple):
    """What the checks need to know of a CRS."""

    name: str
    is_projected: bool
    is_utm: bool
    area: tuple[float, float, float, float] | None
    """West, south, east and north, with their margins."""
    old_ellipsoid: str
    """Its name, if the datum needs a shift and the CRS does not bring one."""


@lru_cache(maxsize=32)
def _facts(wkt: str) -> _CrsFacts:
    whole = horizontal_crs(CRS.from_wkt(wkt))
    crs = whole.source_crs if whole.is_bound and whole.source_crs else whole
    figure = crs.ellipsoid
    # The latitudes of a sphere are those of WGS 84, by custom.
    is_old = figure and figure.inverse_flattening and abs(figure.semi_major_metre - GRS80.semimajor_axis) > 3
    return _CrsFacts(
        crs.name,
        crs.is_projected,
        bool(whole.utm_zone),
        _area(crs),
        figure.name if figure and is_old and crs is whole else "",
    )


def _area(crs: CRS) -> tuple[float, float, float, float] | None:
    use = crs.area_of_use
    # The older well-known text of rasters has the code of a CRS, but not its area.
    if not use and (code := crs.to_json_dict().get("id")):
        with suppress(ProjError):
            use = CRS.from_authority(code["authority"], code["code"]).area_of_use
    if not use:
        return None
    west, south, east, north = use.bounds
    east += 360 * (east < west)
    if crs.utm_zone:
        south, north = (-90, 90) if 0 in (south, north) else (south, north)
    margin = _ZONE_MARGIN if crs.utm_zone else _MARGIN + min(east - west, _ZONE_MARGIN) / 2
    beyond = _MARGIN + min(north - south, _ZONE_MARGIN) / 4
    return west - margin, south - beyond, east + margin, north + beyond


def _within(system: _CrsFacts, longitude: Floats, latitude: Floats) -> Flags:
    west, south, east, north = system.area or (-180, -90, 180, 90)
    return ((longitude - west) % 360 <= east - west) & (latitude >= south) & (latitude <= north)


def in_area_of_use(wkt: str, x: Floats, y: Floats) -> Flags:
    """Whether points lie in the area of their CRS, with the margins by which it is commonly used beyond it."""
    return _within(_facts(wkt), *to_lonlat(wkt, x, y))


def _strays(wkt: str, x: Floats, y: Floats, longitude: Floats, latitude: Floats) -> tuple[Flags, Message | None]:
    """The points outside the area of their CRS, and the mistake that would explain that, if one does."""
    system, is_known = _facts(wkt), np.isfinite(longitude)
    if system.is_projected and system.area and is_known.any():
        in_degrees = is_known & (np.abs(x) <= 360) & (np.abs(y) <= 90)
        # Near the origin of a projection such numbers are real. That of a zone of UTM is outside the zone.
        if in_degrees[is_known].all() and (system.is_utm or _within(system, x, y)[is_known].all()):
            return is_known, Message("degrees", "The coordinates look like degrees: assign a geographic CRS.")
    is_outside = is_known & ~_within(system, longitude, latitude)
    for cause in POSITIONS if is_outside.any() else ():
        if _within(system, *to_lonlat(wkt, *cause.position(x[is_outside], y[is_outside]))).all():
            return is_outside, cause.advice
    return is_outside, None


def _unshifted(wkt: str, x: Floats, y: Floats, latitude: Floats) -> Flags:
    """Where the latitude on WGS 84 is just that on the CRS's own ellipsoid, which is PROJ's last resort."""
    if not (own := horizontal_crs(CRS.from_wkt(wkt)).geodetic_crs):
        return np.zeros(len(x), bool)
    found = on_own_datum(wkt, x, y)[1]
    return np.abs(np.degrees(found * own.axis_info[0].unit_conversion_factor) - latitude) < 1e-10


def position_findings(
    wkt: str, x: Floats, y: Floats, place: tuple[Floats, Floats], other_wkt: str
) -> list[tuple[Flags, Message]]:
    """Alert the user to a CRS that looks wrong, and give each remark with the points that it is about.

    ``place`` is their longitude and latitude. ``other_wkt`` is the CRS of a DEM, if they must match one: on its datum
    they need no shift.
    """
    found = []
    is_outside, cause = _strays(wkt, x, y, *place)
    if is_outside.any():
        finding = counted(
            is_outside.sum(),
            "outside_crs",
            "{count} point lies far outside the area of its CRS, {crs}. {cause}",
            "{count} points lie far outside the area of their CRS, {crs}. {cause}",
            crs=_facts(wkt).name,
            cause=cause or _CHECK_CRS,
        )
        alert(finding)
        found.append((is_outside, OUTSIDE_CRS))
    old = [one for one in (wkt, other_wkt) if one and _facts(one).old_ellipsoid]
    if len(old) == 2 and horizontal_crs(CRS.from_wkt(wkt)).datum == horizontal_crs(CRS.from_wkt(other_wkt)).datum:
        return found
    for one in old:
        east, north = (x, y) if one == wkt else from_lonlat(one, *place)
        # Far outside its area, PROJ may use the shift of another region. Stray coordinates have a worse fault.
        lacking = np.where(is_outside, one == wkt and not cause, _unshifted(one, east, north, place[1]))
        if lacking.any():
            alert(_datum_finding(_facts(one)))
            found.append((lacking, NO_DATUM_SHIFT))
    return found


def position_remarks(positions: ArrayLike, wkt: str, other_wkt: str) -> dict[int, list[Message]]:
    """The remarks of ``position_findings`` by row, for pairs of x and y that reach the core in another CRS."""
    remarks: dict[int, list[Message]] = {}
    x, y = np.asarray(positions, float).reshape(-1, 2).T
    # A CRS that the core cannot use is no fault, once QGIS has made something of it.
    with suppress(InputError, ProjError):
        for where, remark in position_findings(wkt, x, y, to_lonlat(wkt, x, y), other_wkt):
            for row in as_list(np.flatnonzero(where)):
                remarks.setdefault(row, []).append(remark)
    return remarks


def _datum_finding(system: _CrsFacts) -> Message:
    return Message(
        "no_datum_shift",
        "PROJ has no datum shift for this place from the CRS '{crs}', on the ellipsoid {ellipsoid}, to WGS 84, so "
        "positions may be hundreds of metres off. Assign a CRS that names its datum, such as one with an EPSG code.",
        crs=system.name,
        ellipsoid=system.old_ellipsoid,
    )


def check_grid_position(grid: Grid, longitude: Floats, latitude: Floats) -> None:
    """Alert the user if all these places (degrees) of a grid lie outside the area of its CRS."""
    if not len(longitude) or not (system := _facts(grid.wkt)).area:
        return
    longitude, latitude = (axis[:: len(axis) // 25 + 1] for axis in (longitude, latitude))
    is_outside, cause = _strays(grid.wkt, *from_lonlat(grid.wkt, longitude, latitude), longitude, latitude)
    if is_outside.all():
        finding = Message(
            "grid_outside_crs",
            "'{name}' lies far outside the area of its CRS, {crs}. {cause}",
            name=grid.name,
            crs=system.name,
            cause=cause or _CHECK_CRS,
        )
        alert(finding)
