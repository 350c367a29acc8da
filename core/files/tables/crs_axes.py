"""What a CRS says of a table's coordinates: which way X points, their unit, and whether they are geocentric."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from pyproj import CRS, Transformer
from pyproj.crs import GeographicCRS
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import ProjError

from ...runtime import Floats, InputError, Message
from ...spatial import in_area_of_use, to_lonlat
from .coordinate_columns import Coordinate
from .headings import unit_of, words_of
from .text_table import TextTable

_MARGIN = 0.5
"""In degrees, for points just across a border."""
_LEAST_RADIUS, _GREATEST_RADIUS = 6.34e6, 6.40e6
_METRES_IN = {"m": 1.0, "ft": 0.3048, "km": 1000.0}


def _x_is_first(crs: CRS) -> bool | None:
    """Whether the axis that the CRS calls X is the one that a GIS puts first. None if it leaves that open."""
    axes = crs.axis_info[:2]
    if (axes[0].direction, axes[1].direction) == ("north", "east"):
        axes, otherwise = axes[::-1], None
    else:
        otherwise = True
    return {("x", "y"): True, ("y", "x"): False}.get((axes[0].abbrev.lower(), axes[1].abbrev.lower()), otherwise)


def _fit(crs: CRS, first: Floats, second: Floats) -> int:
    """2 if most points lie in its area of use, 1 if they lie where it may still be used, and else 0."""
    half = np.count_nonzero(np.isfinite(first + second)) / 2
    longitude, latitude = to_lonlat(crs.to_wkt(), first, second)
    west, south, east, north = crs.area_of_use.bounds if crs.area_of_use else (-180, -90, 180, 90)
    inside = (longitude - west + _MARGIN) % 360 <= ((east - west) % 360 or 360) + 2 * _MARGIN
    if np.count_nonzero(inside & (latitude >= south - _MARGIN) & (latitude <= north + _MARGIN)) > half:
        return 2
    return int(np.count_nonzero(in_area_of_use(crs.to_wkt(), first, second)) > half)


def in_gis_order(x: Coordinate, y: Coordinate, crs: CRS) -> tuple[Coordinate, Coordinate]:
    """Of columns named X and Y. Many national systems have X northwards, but a GIS exports it eastwards in them too."""
    first, second = x.lengths(), y.lengths()
    crs = crs.sub_crs_list[0] if crs.is_compound else crs
    declared, as_given, swapped = _x_is_first(crs), _fit(crs, first, second), _fit(crs, second, first)
    if as_given == swapped > 0 and not declared:
        row = int(np.argmax(np.isfinite(first + second)))
        places = to_lonlat(crs.to_wkt(), np.array([second[row], first[row]]), np.array([first[row], second[row]]))
        raise InputError(
            Message(
                "axis_order_unclear",
                "The CRS '{crs}' has the northing first, as X, but a GIS exports the easting as X. If {x} of '{name}' "
                "is the northing, the first point is at longitude {lon:.3f}, latitude {lat:.3f}: give {y} as the "
                "column of the easting, and {x} as that of the northing. If it is at {other_lon:.3f}, "
                "{other_lat:.3f}, give them the other way round.",
                crs=crs.name,
                name=x.table.name,
                x=x.label,
                y=y.label,
                lon=places[0][0],
                lat=places[1][0],
                other_lon=places[0][1],
                other_lat=places[1][1],
            )
        )
    if as_given > swapped or (as_given and declared) or (not swapped and declared is not False):
        return x, y
    x.table.notes.append(
        Message(
            "x_is_northing",
            "{x} of '{name}' was taken as the northing and {y} as the easting, to suit the CRS '{crs}'.",
            x=x.label,
            y=y.label,
            name=x.table.name,
            crs=crs.name,
        )
    )
    return y, x


def check_unit(coordinate: Coordinate, crs: CRS) -> None:
    """Refuse a heading such as "Easting (ft)" that disagrees with the CRS."""
    axis, unit = crs.axis_info[0], unit_of(coordinate.heading)
    if unit in _METRES_IN and (crs.is_geographic or abs(_METRES_IN[unit] / axis.unit_conversion_factor - 1) > 1e-3):
        raise InputError(
            Message(
                "too_large_for_degrees" if crs.is_geographic else "other_unit_than_crs",
                "The column {column} of '{name}' is in {unit}, but the CRS '{crs}' has the unit '{own}'. Give the CRS "
                "that the coordinates are in.",
                column=coordinate.label,
                name=coordinate.table.name,
                unit=unit,
                crs=crs.name,
                own=axis.unit_name,
            )
        )


def zone_notes(table: TextTable, crs: CRS) -> list[Message]:
    """Rows of another UTM zone would land hundreds of kilometres away, and still inside the CRS's area."""
    own = re.search(r"\b(?:UTM|MGA) zone (\d+)", crs.name)
    for heading, cells in zip(table.headings, table.cells, strict=True):
        if not own or not {"zone", "zona", "fuso", "huso"} & set(words_of(heading)):
            continue
        for line, cell in zip(table.lines, cells, strict=True):
            if (zone := re.fullmatch(r"(\d\d?) ?[A-Za-z]?", cell)) and int(zone[1]) != int(own[1]):
                return [
                    Message(
                        "other_zone",
                        "Line {line} of '{name}' gives the zone {zone}, but all rows were placed in '{crs}'. Import "
                        "each zone with its own CRS.",
                        line=line,
                        name=table.name,
                        zone=cell,
                        crs=crs.name,
                    )
                ]
    return []


def geocentric_crs(crs: Any) -> CRS | None:
    try:
        parsed = CRS.from_user_input(crs) if crs else None
    except ProjError:
        return None
    return parsed if parsed is not None and parsed.is_geocentric else None


def third_axis(x: Coordinate, y: Coordinate) -> Coordinate | None:
    """The column after Y, if with it most points lie on the Earth's surface as geocentric coordinates."""
    table, column = x.table, y.columns[0] + 1
    if column == len(table.cells) or column in x.columns or not table.marks[column] - {None}:
        return None
    if not np.fmax.reduce(np.abs([x.lengths(), y.lengths()]), axis=None) > 360:
        return None
    z = Coordinate(table, (column,))
    radius = np.hypot(np.hypot(x.lengths(), y.lengths()), z.lengths())
    on_surface = (radius > _LEAST_RADIUS) & (radius < _GREATEST_RADIUS)
    return z if np.count_nonzero(on_surface) > np.count_nonzero(np.isfinite(radius)) / 2 else None


def refuse_geocentric(x: Coordinate, y: Coordinate) -> None:
    # Near 57° N, a northing alone is as long as the Earth's radius.
    if (z := third_axis(x, y)) and np.nanmedian(np.abs(z.lengths())) > 30_000:
        raise InputError(
            Message(
                "geocentric_coordinates",
                "{x}, {y} and {z} of '{name}' are geocentric coordinates. Give their CRS, such as EPSG:4978.",
                x=x.label,
                y=y.label,
                z=z.label,
                name=x.table.name,
            )
        )


def from_geocentric(crs: CRS, x: Floats, y: Floats, z: Floats) -> tuple[Floats, Floats, Floats, CRS]:
    """Longitude, latitude (degrees) and ellipsoidal height (m) on the same datum, and the CRS of the first two."""
    twins = (one for one in query_crs_info("EPSG", PJType.GEOGRAPHIC_2D_CRS) if one.name == crs.name)
    twin = next(twins, None)
    geographic = CRS.from_epsg(twin.code) if twin else CRS(GeographicCRS(name=crs.name, datum=crs.datum).to_wkt())
    transformer = Transformer.from_crs(crs, geographic.to_3d(), always_xy=True)
    # pyproj takes an array of one element for a scalar; the extra element keeps it an array.
    found = np.array(transformer.transform(*(np.append(axis, 1e6) for axis in (x, y, z))))[:, :-1]
    longitude, latitude, height = np.where(np.isfinite(found).all(axis=0), found, np.nan)
    return longitude, latitude, height, geographic
