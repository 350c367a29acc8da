"""A table of points: their positions, and the values of all its columns."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from pyproj import CRS, Transformer
from pyproj.crs import GeographicCRS
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import ProjError

from ...reference import unit_length
from ...runtime import Flags, Floats, InputError, Message, as_job, counted, findings, joined, listed, warn
from ...spatial import WGS84, horizontal_crs, in_area_of_use, parse_crs, position_findings, to_lonlat, transformed
from .headings import ANGLES, LETTERS, packed_form, position_pairs, unit_of, words_of
from .position_columns import Coordinate, by_values, named_pair, unclear_columns, warn_of_digits, with_sides
from .text_table import TextTable, described_columns, read_table

_MARGIN = 0.5  # degrees around the area of a CRS, for points just across a border
_LEAST_RADIUS = 6.34e6  # m, of the Earth's surface
_GREATEST_RADIUS = 6.40e6  # m


@dataclass(frozen=True, eq=False)
class PointTable:
    """The result of ``read_points``, with an entry for each row.

    Attributes:
        x: Longitudes (degrees) or eastings, in the units of ``crs``. NaN for a row without a position.
        y: Latitudes or northings.
        crs: That of ``x`` and ``y``.
        columns: Every column, by its name. One holds floats, whole numbers or text, and None for an empty cell.
        notes: Anything that was assumed, changed or left out.
        understood: How the table was read and which column became what, with the first row as an example.
        position_columns: The names of the columns that gave the position.
    """

    x: Floats
    y: Floats
    crs: Any
    columns: dict[str, list[Any]]
    notes: list[Message]
    understood: list[Message] = field(default_factory=list)
    position_columns: list[str] = field(default_factory=list)


@as_job
def read_points(
    source: str | os.PathLike[str] | Sequence[Sequence[str]],
    *,
    x: str = "",
    y: str = "",
    crs: Any = None,
    encoding: str = "",
    name: str = "",
) -> PointTable:
    """Read a table of points, with or without a header.

    Args:
        source: The path of a text file, or the rows of a spreadsheet as text.
        x: The name, or the number from 1, of the column of the longitude or easting. "4 5 6" joins three of degrees,
            minutes and seconds, and a column of hemispheres may follow. By default it is found, if that is safe.
        y: The same for the latitude or northing.
        crs: That of the positions, as anything that pyproj takes; by default degrees of WGS 84. Geocentric X, Y and Z
            become degrees on the same datum, and a new column "h_ell" of ellipsoidal heights.
        encoding: That of a text file; by default Unicode, or else Western European.
        name: For messages; by default the file's.

    Returns:
        The positions and all the columns. No row is dropped for lack of a position.
    """
    if bool(x) != bool(y):
        raise InputError(Message("one_position_column", "Give both columns of the position, or neither."))

    def is_header(cells: list[str]) -> bool:
        return {x, y} <= set(cells) - {""} or bool(position_pairs(cells))

    table = read_table(source, is_header, 2, encoding=encoding, name=name)
    if geocentric := _geocentric_crs(crs):
        return _geocentric_points(table, *_chosen(table, x, y, geocentric, True), geocentric)
    parsed = parse_crs(WGS84 if crs is None else crs, Message("quoted", "'{name}'", name=table.name))
    east, north = _chosen(table, x, y, parsed, crs is not None)
    if parsed.is_geographic:
        east, north, positions = _degrees(*with_sides(east.with_parts(), north.with_parts()), parsed)
    else:
        for one in (east, north):
            _check_unit(one, parsed)
        positions = east.lengths(), north.lengths()
        _warn_of_other_zones(table, parsed)
    found = _result(table, [east, north], *positions, crs or WGS84)
    if crs is not None:
        wkt = parsed.to_wkt()
        position_findings(wkt, found.x, found.y, to_lonlat(wkt, found.x, found.y), "")
    found.understood[1:1] = _described_position(found, east, north, parsed, crs is not None)
    return found


def _chosen(table: TextTable, x: str, y: str, crs: CRS, has_crs: bool) -> tuple[Coordinate, Coordinate]:
    """The columns of the easting and the northing: those that the user named, or else those that are found."""
    if x:
        return Coordinate.from_columns(table, table.find(x)), Coordinate.from_columns(table, table.find(y))
    if not (pair := named_pair(table, crs.is_geographic, has_crs)):
        if crs.is_geographic and (found := by_values(table)):
            return found
        raise unclear_columns(table)
    east, north = Coordinate(table, (pair.east,)), Coordinate(table, (pair.north,))
    if pair.way == LETTERS and not crs.is_geocentric:
        _refuse_geocentric(east, north)
    if pair.way == ANGLES and crs.is_projected and not np.fmax.reduce(np.abs(east.degrees())) > 360:
        raise InputError(
            Message(
                "degrees_in_projected_crs",
                "{x} and {y} of '{name}' are degrees, but the CRS '{crs}' is projected. Give the geographic CRS that "
                "they are in, or none for WGS 84.",
                x=east.label,
                y=north.label,
                name=table.name,
                crs=crs.name,
            )
        )
    return _in_gis_order(east, north, crs) if pair.way == LETTERS and crs.is_projected else (east, north)


def _degrees(east: Coordinate, north: Coordinate, crs: CRS) -> tuple[Coordinate, Coordinate, tuple[Floats, Floats]]:
    """The columns of the longitude and latitude with their degrees, exchanged if they are clearly swapped."""
    table, is_in_degrees = east.table, abs(crs.axis_info[0].unit_conversion_factor - math.pi / 180) < 1e-9
    x, y = east.degrees(is_in_degrees), north.degrees(is_in_degrees)
    if _mostly_beyond(x, 360) or _mostly_beyond(y, 360):
        raise InputError(
            Message(
                "too_large_for_degrees",
                "The coordinates of '{name}' are too large for degrees. Give the CRS that they are in. If their "
                "digits are degrees and minutes, add (ddmmss) or (ddmm.mm) to both headings.",
                name=table.name,
            )
        )
    _check_unit(east, crs)
    by_letters = east.axis == "lat"
    if by_letters or ((np.abs(y) > 90).any() and not (np.abs(x) > 90).any()):
        if not (by_letters or _mostly_beyond(y, 90)):
            row = int(np.argmax(np.abs(y) > 90))
            raise InputError(
                Message(
                    "latitude_beyond_90",
                    "Some latitudes of '{name}' pass 90, such as {example:g} in line {line}. Mend or remove "
                    "those rows, or name the columns if they are swapped.",
                    name=table.name,
                    example=y[row],
                    line=table.lines[row],
                )
            )
        warn(
            Message(
                "axes_put_right",
                "The latitude and the longitude of '{name}' were swapped, and have been put right.",
                name=table.name,
            )
        )
        east, north, x, y = north, east, y, x
    is_valid = (np.abs(y) <= 90) & (np.abs(x) <= 360)
    if len(east.columns) == 1 and not packed_form(east.heading):
        warn_of_digits(np.where(is_valid, x, np.nan), y, table.name, abs(east.columns[0] - north.columns[0]) == 1)
    return east, north, (np.where(is_valid, np.where(np.abs(x) > 180, x - 360 * np.sign(x), x), np.nan), y)


def _mostly_beyond(values: Floats, limit: float) -> bool:
    return bool(np.count_nonzero(np.abs(values) > limit) > np.count_nonzero(np.isfinite(values)) / 2)


def _geocentric_points(table: TextTable, x: Coordinate, y: Coordinate, crs: CRS) -> PointTable:
    if not (z := _third_axis(x, y)):
        raise InputError(
            Message(
                "not_geocentric",
                "The CRS '{crs}' is geocentric, but {x}, {y} and the column after them in '{name}' are no X, Y and Z "
                "in metres from the Earth's centre. Give the CRS that they are in.",
                crs=crs.name,
                x=x.label,
                y=y.label,
                name=table.name,
            )
        )
    longitude, latitude, height, geographic = _from_geocentric(crs, x.lengths(), y.lengths(), z.lengths())
    found = _result(table, [x, y, z], longitude, latitude, geographic)
    name, row = "h_ell", int(np.argmax(np.isfinite(found.x)))
    while name in map(str.lower, found.columns):
        name += "_1"
    found.columns[name] = [None if math.isnan(value) else value for value in height.tolist()]
    converted = Message(
        "geocentric_read",
        "{x}, {y} and {z} are geocentric. They gave the position in '{crs}', and the ellipsoidal height in the new "
        "field '{field}'. Line {line} is at longitude {longitude:.6f}°, latitude {latitude:.6f}° and {height:.3f} m.",
        x=x.label,
        y=y.label,
        z=z.label,
        crs=geographic.name,
        field=name,
        line=table.lines[row],
        longitude=longitude[row],
        latitude=latitude[row],
        height=height[row],
    )
    found.understood.insert(1, converted)
    return found


def _result(table: TextTable, used: list[Coordinate], x: Floats, y: Floats, crs: Any) -> PointTable:
    unplaced = ~(np.isfinite(x) & np.isfinite(y))
    if unplaced.all():
        raise InputError(
            Message(
                "no_position_in_table",
                "No row of '{name}' has a position in {x} and {y}.",
                name=table.name,
                x=used[0].label,
                y=used[1].label,
            )
        )
    if unplaced.any():
        warn(_unplaced_note(unplaced, table))
    measured = [column for one in used for column in one.used]
    for column, heading in enumerate(table.headings):
        if unit_of(heading) == "ft" and column not in measured:
            warn(
                Message(
                    "column_in_feet",
                    "The column '{column}' is in feet, and stays so. Where you use it as heights, set their unit "
                    "to feet.",
                    column=table.names[column],
                )
            )
    columns = table.typed(measured=measured)
    understood = [joined(table.described()), *described_columns(columns)]
    x, y, names = np.where(unplaced, np.nan, x), np.where(unplaced, np.nan, y), list(columns)
    return PointTable(x, y, crs, columns, findings(), understood, [names[column] for column in measured])


def _described_position(
    found: PointTable, east: Coordinate, north: Coordinate, crs: CRS, has_crs: bool
) -> list[Message]:
    row = int(np.argmax(np.isfinite(found.x)))
    roles = Message("axis", "The easting"), Message("axis", "The northing")
    if crs.is_geographic:
        roles = Message("axis", "The longitude"), Message("axis", "The latitude")
    lines = [
        Message(
            "coordinate_read",
            "{role} is from {columns}: '{text}' in line {line} is {value:.12g}.",
            role=role,
            columns=one.label,
            text=one.written(row),
            line=one.table.lines[row],
            value=round(values[row], 8),
        )
        for role, one, values in zip(roles, (east, north), (found.x, found.y), strict=True)
    ]
    if has_crs:
        return [*lines, Message("crs_read", "The CRS is '{crs}'.", crs=crs.name)]
    return [*lines, Message("crs_read", "No CRS was given, so these are taken as degrees of WGS 84.")]


def _unplaced_note(unplaced: Flags, table: TextTable) -> Message:
    return counted(
        unplaced.sum(),
        "rows_without_position",
        "{count} row of '{name}' kept without a position, in line {lines}.",
        "{count} rows of '{name}' kept without a position, in line {lines}.",
        name=table.name,
        lines=listed([str(table.lines[row]) for row in np.flatnonzero(unplaced)]),
    )


# What the CRS says of the coordinates: which way X points, their unit, and whether they are geocentric


def _x_is_first(crs: CRS) -> bool | None:
    """Whether the axis that the CRS calls X is the one that a GIS puts first. None if it leaves that open."""
    axes = crs.axis_info[:2]
    if (axes[0].direction, axes[1].direction) == ("north", "east"):
        axes, otherwise = axes[::-1], None
    else:
        otherwise = True
    return {("x", "y"): True, ("y", "x"): False}.get((axes[0].abbrev.lower(), axes[1].abbrev.lower()), otherwise)


def _fit_to_area(crs: CRS, first: Floats, second: Floats) -> int:
    """2 if most points lie in its area of use, 1 if they lie where it may still be used, and else 0."""
    half = np.count_nonzero(np.isfinite(first + second)) / 2
    longitude, latitude = to_lonlat(crs.to_wkt(), first, second)
    west, south, east, north = crs.area_of_use.bounds if crs.area_of_use else (-180, -90, 180, 90)
    inside = (longitude - west + _MARGIN) % 360 <= ((east - west) % 360 or 360) + 2 * _MARGIN
    if np.count_nonzero(inside & (latitude >= south - _MARGIN) & (latitude <= north + _MARGIN)) > half:
        return 2
    return int(np.count_nonzero(in_area_of_use(crs.to_wkt(), first, second)) > half)


def _in_gis_order(x: Coordinate, y: Coordinate, crs: CRS) -> tuple[Coordinate, Coordinate]:
    """The easting and the northing, of columns named X and Y.

    Many national systems have X northwards, but a GIS exports it eastwards in them too. So both orders are tried
    against the area of the CRS.
    """
    first, second = x.lengths(), y.lengths()
    crs = horizontal_crs(crs)
    x_is_first, as_given, swapped = _x_is_first(crs), _fit_to_area(crs, first, second), _fit_to_area(crs, second, first)
    if as_given == swapped > 0 and not x_is_first:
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
    if x_is_first and as_given:
        return x, y
    # The order that fits the area better wins. If neither fits, the one that the CRS declares.
    if as_given > swapped or (not swapped and x_is_first is not False):
        return x, y
    warn(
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


def _check_unit(coordinate: Coordinate, crs: CRS) -> None:
    """Refuse a heading such as "Easting (ft)" that disagrees with the CRS."""
    axis, unit = crs.axis_info[0], unit_of(coordinate.heading)
    # "mm" after an angle stands for its minutes.
    length = unit_length(unit) if unit in ("m", "km", "ft") else None
    if length and (crs.is_geographic or abs(length / axis.unit_conversion_factor - 1) > 1e-3):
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


def _warn_of_other_zones(table: TextTable, crs: CRS) -> None:
    """Rows of another UTM zone would land hundreds of kilometres away, and still inside the CRS's area."""
    own = re.search(r"\b(?:UTM|MGA) zone (\d+)", crs.name)
    for heading, cells in zip(table.headings, table.cells, strict=True):
        if not own or not {"zone", "zona", "fuso", "huso"} & set(words_of(heading)):
            continue
        for line, cell in zip(table.lines, cells, strict=True):
            if (zone := re.fullmatch(r"(\d\d?) ?[A-Za-z]?", cell)) and int(zone[1]) != int(own[1]):
                warn(
                    Message(
                        "other_zone",
                        "Line {line} of '{name}' gives the zone {zone}, but all rows were placed in '{crs}'. Import "
                        "each zone with its own CRS.",
                        line=line,
                        name=table.name,
                        zone=cell,
                        crs=crs.name,
                    )
                )
                return


def _geocentric_crs(crs: Any) -> CRS | None:
    try:
        parsed = CRS.from_user_input(crs) if crs else None
    except ProjError:
        return None
    return parsed if parsed is not None and parsed.is_geocentric else None


def _third_axis(x: Coordinate, y: Coordinate) -> Coordinate | None:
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


def _refuse_geocentric(x: Coordinate, y: Coordinate) -> None:
    # Near 57° N, a northing alone is as long as the Earth's radius.
    if (z := _third_axis(x, y)) and np.nanmedian(np.abs(z.lengths())) > 30_000:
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


def _from_geocentric(crs: CRS, x: Floats, y: Floats, z: Floats) -> tuple[Floats, Floats, Floats, CRS]:
    """Longitude, latitude (degrees) and ellipsoidal height (m) on the same datum, and the CRS of the first two."""
    twins = (one for one in query_crs_info("EPSG", PJType.GEOGRAPHIC_2D_CRS) if one.name == crs.name)
    twin = next(twins, None)
    geographic = CRS.from_epsg(twin.code) if twin else CRS(GeographicCRS(name=crs.name, datum=crs.datum).to_wkt())
    transformer = Transformer.from_crs(crs, geographic.to_3d(), always_xy=True)
    found = np.array(transformed(transformer, x, y, z))
    longitude, latitude, height = np.where(np.isfinite(found).all(axis=0), found, np.nan)
    return longitude, latitude, height, geographic
