"""Grids in the text formats of geodesy: ISG, GRAVSOFT, the US NGS, Japan's GSI, ICGEM, and plain rows of nodes."""

from __future__ import annotations

import math
import os
import re
from dataclasses import replace
from itertools import islice, product
from pathlib import Path
from typing import Any

import numpy as np

from ..runtime import Floats, InputError, Message, findings, warn
from ..spatial import WGS84, Grid, ImportedGrid, parse_crs
from .grid_text import GridText, cells_of, grid_of_nodes, has_decimal_commas, is_number, whole_seconds
from .sources import stated_quantity
from .tables.cells import read_angle
from .tables.headings import is_name, packed_form, position_pairs, side_of, unit_of
from .tables.point_table import read_points
from .tables.splitting import SAMPLE_LINES
from .text import read_text

_END_OF_HEAD = re.compile(r"^[ \t]*end_of_head.*$", re.MULTILINE | re.IGNORECASE)
_LONGEST_HEAD = 1_000_000
_PLAIN = str.maketrans("\N{MINUS SIGN}\N{NO-BREAK SPACE}", "- ")

_ANGLE = re.compile(r"""-?\d{1,3}[°ºd]\d\d?'[\d.]{1,20}\"""")
_GRAVSOFT_VOID = 9999
_GSI_VOID = 999


def read_text_grid(path: str | os.PathLike[str], order: str | None, column: str, crs: Any) -> ImportedGrid:
    """Read a grid in the format that its content shows. The arguments are those of ``import_grid``."""
    text = read_text(path)[0]
    source = GridText(text if text.isascii() else text.translate(_PLAIN), Path(path).name, crs)
    # Absurd numbers may overflow on their way to being refused.
    with np.errstate(all="ignore"):
        if not (end := _END_OF_HEAD.search(source.text, 0, _LONGEST_HEAD)):
            grid = read_labelled(source) or read_node_rows(source, path, order, column)
        elif re.search(r"^[ \t]*nrows[ \t]*[=:]", head := source.text[: end.start()], re.MULTILINE | re.IGNORECASE):
            grid = IsgFile(source, head, end.end()).read()
        else:
            grid = read_gdf(source, head, end.end())
    settings = {"quantity": quantity} if (quantity := stated_quantity(path)) else {}
    return ImportedGrid({"value": grid}, findings(), {"value": "m"}, settings, understood=source.understood)


class IsgFile:
    """A file of the International Service for the Geoid, format 1.0 or 2.0. Its values begin at ``start``."""

    def __init__(self, source: GridText, head: str, start: int) -> None:
        self._source, self._start = source, start
        entries = (re.split(r"[:=]", line, maxsplit=1) for line in head.rpartition("begin_of_head")[2].split("\n"))
        self._header = {" ".join(entry[0].lower().split()): entry[1].strip() for entry in entries if len(entry) == 2}
        self._is_projected = self._header.get("coord type", "").lower() == "projected"

    def read(self) -> Grid:
        source, header = self._source, self._header
        crs = self._crs()
        unit = header.get("data units", header.get("units", ""))
        if (metres := source.metres_in(unit)) is None:
            source.refuse(Message("unknown_unit", "has the unit '{unit}', which is neither meters nor feet", unit=unit))
        nodata = self._number("nodata") if re.search(r"\d", header.get("nodata", "")) else np.nan
        source.read_as(Message("grid_form", "an ISG file"))
        if stated := header.get("data type", "").strip("- "):
            warn(Message("header_type", "The header of '{name}' calls it a {type}.", name=source.name, type=stated))
        if header.get("data format", "").lower() == "sparse":
            x, y, values = self._points()
            return grid_of_nodes(source, x, y, np.where(values == nodata, np.nan, metres * values), crs)
        rows, columns = (round(self._number(key)) for key in ("nrows", "ncols"))
        west, _, step_x = self._axis("east" if self._is_projected else "lon", columns)
        _, north, step_y = self._axis("north" if self._is_projected else "lat", rows)
        values = self._north_up(source.shaped(source.numbers(self._start), rows, columns))
        return source.grid(np.where(values == nodata, np.nan, metres * values), west, north, (step_x, step_y), crs)

    def _crs(self) -> str:
        if not self._is_projected:
            return WGS84
        if self._source.crs and not re.search(r"\d", self._header.get("epsg code", "")):
            return str(parse_crs(self._source.crs, f"'{self._source.name}'").to_wkt())
        return f"EPSG:{self._number('epsg code'):.0f}"

    def _north_up(self, values: Floats) -> Floats:
        ordering = self._header.get("data ordering", "").strip("- ") or "N-to-S, W-to-E"
        if not (ways := re.fullmatch(r"(ntos|ston)(wtoe|etow)", re.sub(r"[^a-z]", "", ordering.lower()))):
            self._source.refuse(
                Message(
                    "unknown_ordering",
                    "has the data ordering '{ordering}', which ISG does not define",
                    ordering=ordering,
                )
            )
        return values[:: -1 if ways[1] == "ston" else 1, :: -1 if ways[2] == "etow" else 1]

    def _number(self, key: str) -> float:
        """A number of the header. It may be in degrees, minutes and seconds, and a step may lack the degrees."""
        text = self._header.get(key, "")
        if marks := re.match(r"""(-?)[\d.]+ ?(['′]|["″])""", text):
            text = marks[1] + ("0°" if marks[2] in "'′" else "0°0'") + text.lstrip("-")
        # A file that is in no known encoding has something else for the degree sign.
        value = float(text) if is_number(text) else read_angle(re.sub(r"(?<=\d)[^\0-\x7f′″]+(?=\d)", "°", text))[0]
        if math.isnan(value) and (first := re.fullmatch(r"(-?\d+(?:\.\d*)?) +[A-Za-z(][^\d]*", text)):
            value = float(first[1])
        if not abs(value) < 1e39:
            self._source.refuse(Message("incomplete_header", "lacks '{key}' in its ISG header", key=key))
        return value

    def _points(self) -> tuple[Floats, Floats, Floats]:
        """x, y and the values of a sparse file."""
        source, start = self._source, self._start
        if self._header.get("coord units", "").lower() == "dms":
            source.text = source.text[:start] + _ANGLE.sub(lambda one: str(read_angle(one[0])[0]), source.text[start:])
        first, second, values = source.numbers(start, 3).T
        if len(values) != (promised := self._number("nrows")):
            source.refuse(
                Message(
                    "cut_short",
                    "has {count} rows, but its header promises {promised:.0f}. It may be cut short",
                    count=len(values),
                    promised=promised,
                )
            )
        is_east_first = self._header.get("data ordering", "").lower().startswith(("lon", "east"))
        return (first, second, values) if is_east_first else (second, first, values)

    def _axis(self, axis: str, count: int) -> tuple[float, float, float]:
        """The lowest node, the highest, and the step."""
        low, high, step = (self._number(key) for key in (f"{axis} min", f"{axis} max", f"delta {axis}"))
        if high < low and axis == "lon":
            high += 360
        printed = self._header[f"delta {axis}"]
        steps = [step, whole_seconds(printed)] if is_number(printed) and not self._is_projected else [step]
        # Files give either the outer nodes or the outer edges. The count tells which.
        counts = [(high - low) / one for one in steps if one > 1e-9]
        fits = [round(one) for one in sorted(counts, key=lambda one: abs(one - round(one)))]
        if not (fits := [one for one in fits if one in (count, count - 1) and one > 0]):
            self._source.refuse(
                Message(
                    "inconsistent_header",
                    "has limits and a step of '{axis}' that do not fit its {count} cells",
                    axis=axis,
                    count=count,
                )
            )
        step = (high - low) / fits[0]
        inset = step / 2 if fits[0] == count else 0.0
        return low + inset, high - inset, step


# Blocks of values under a label of a few numbers


def read_labelled(source: GridText) -> Grid | None:
    """The grid under a label of a few numbers, or None if the text starts with no such label."""
    for at, line in source.lines():
        words = cells_of(line, has_decimal_commas(line))
        if len(words) in (7, 8) and all(map(is_number, words[:7])) and not any(map(is_number, words[7:])):
            return _read_national(source, at, words)
        if words and all(map(is_number, words[:6])):
            return _read_gravsoft(source, at, words)
    return None


def _read_national(source: GridText, start: int, label: list[str]) -> Grid | None:
    """A grid of the US NGS or Japan's GSI, with its rows from the south.

    Its label has the south, the west, the two steps, the numbers of rows and columns, and a code.
    """
    south, west, step_y, step_x = float(label[0]), float(label[1]), whole_seconds(label[2]), whole_seconds(label[3])
    if not (all(word.isdigit() and len(word) < 9 for word in label[4:7]) and label[6] in "01" and step_x > 0 < step_y):
        return None
    rows, columns = int(label[4]), int(label[5])
    values = source.shaped(source.numbers(source.text.find("\n", start) + 1 or len(source.text)), rows, columns)
    source.read_as(Message("grid_form", "a grid of the US NGS or Japan's GSI, with its rows from the south"))
    values = np.where(values == _GSI_VOID, np.nan, values)[::-1]
    return source.grid(values, west, south + step_y * (rows - 1), (step_x, step_y))


def _read_gravsoft(source: GridText, start: int, label: list[str]) -> Grid | None:
    """A GRAVSOFT grid, with its rows from the north.

    Its label has the south, north, west, east and the two steps, on one line or on two.
    """
    following = [cells_of(line, has_decimal_commas(line)) for _, line in islice(source.lines(start), 1, 3)]
    if len(label) == 4 and following and len(following[0]) == 2:
        label = label + following[0]
    if len(label) < 6 or not all(map(is_number, label[:6])):
        return None
    south, north, west, east = map(float, label[:4])
    east += 360 if 0 < west - east < 360 else 0
    shapes = list(product(_counts(north - south, label[4]), _counts(east - west, label[5])))
    if not shapes:
        return None
    if max(-south, north) > 90.001:
        source.refuse(
            Message(
                "gravsoft_in_utm", "is a GRAVSOFT grid in UTM coordinates. Convert it to latitude and longitude first"
            )
        )
    values = source.numbers(start)[6:]
    rows, columns = next((shape for shape in shapes if shape[0] * shape[1] == values.size), shapes[0])
    if (
        rows * columns != values.size
        and len(following) == 2
        and len(following[0]) == len(following[1]) == len(label) > 6
    ):
        return None
    values = source.shaped(np.where(values >= _GRAVSOFT_VOID, np.nan, values), rows, columns)
    source.read_as(Message("grid_form", "a GRAVSOFT grid, with its rows from the north"))
    return source.grid(values, west, north, ((east - west) / (columns - 1), (north - south) / (rows - 1)))


def _counts(span: float, step: str) -> list[int]:
    """The numbers of nodes that the printed step allows."""
    steps = [span / one for one in (whole_seconds(step), float(step)) if one > 1e-9 and 0 < span < 1e9]
    return [round(count) + 1 for count in steps if abs(count - round(count)) < 0.25 and round(count)]


# A row for each node


def read_gdf(source: GridText, head: str, start: int) -> Grid:
    """A grid of the ICGEM service, whose rows start at ``start`` in the text."""
    header = {words[0]: words[1] for line in head.split("\n") if len(words := line.split(maxsplit=2)) > 1}
    if not (first := source.first_row(start)):
        source.refuse(Message("no_rows", "has no rows of numbers"))
    rows, promised = source.numbers(start, len(first[1])), header.get("number_of_gridpoints", "")
    if is_number(promised) and len(rows) != float(promised):
        source.refuse(
            Message(
                "cut_short",
                "has {count} points, but its header promises {promised}. It may be cut short",
                count=len(rows),
                promised=promised,
            )
        )
    source.read_as(Message("grid_form", "a grid of the ICGEM service"))
    if functional := header.get("functional"):
        warn(
            Message(
                "header_type",
                "The header of '{name}' calls it {functional}, in {unit}.",
                name=source.name,
                functional=functional,
                unit=header.get("unit", Message("no_unit", "no unit")),
            )
        )
    x, y = rows.T[1::-1] if header.get("grid_format", "").startswith("lat") else rows.T[:2]
    gap = float(header["gapvalue"]) if is_number(header.get("gapvalue", "")) else np.nan
    return replace(
        grid_of_nodes(source, x, y, np.where(rows[:, -1] == gap, np.nan, rows[:, -1])), unit=header.get("unit", "")
    )


def read_node_rows(source: GridText, path: str | os.PathLike[str], order: str | None, column: str) -> Grid:
    """A grid with a row for each node. Three plain numbers are read directly, and all else as a table."""
    first = source.first_row()
    heading = _heading(source, first[0] if first else len(source.text))
    is_plain = not any(side_of(one) in ("S", "W") or packed_form(one) for one in heading)
    # Which way X points depends on the CRS.
    is_plain = is_plain and not (heading and first and _crs(source, abs(float(first[1][0]))) != WGS84)
    if first and len(first[1]) == 3 and is_plain and not column:
        return _read_triples(source, first[0], heading, order)
    try:
        return _read_table(source, path, order, column)
    except InputError as error:
        if error.kind == "no_numeric_rows":
            source.refuse(Message("no_rows", "has no rows of numbers. Each must hold latitude, longitude and value"))
        raise


def _heading(source: GridText, end: int) -> list[str]:
    """The cells of the last line before ``end`` that names a position."""
    above = [line for at, line in source.lines() if at < end][:SAMPLE_LINES]
    for line in reversed(above):
        bare = line.strip("#%/! ").replace('"', "")
        # A heading may have several words if something else than blanks separates it from the next.
        found = re.split(r"[,;|\t]", bare) if re.search(r"[,;|\t]", bare) else re.split(r" +(?![(\[ ])", bare)
        found = [cell.strip() for cell in found if cell.strip()]
        # In a longer line, which may be prose, only the first two words can be trusted to be columns.
        if len(found) == 3 and position_pairs(found):
            return found
        if position_pairs(found[:2]):
            return found[:2]
    return []


def _read_triples(source: GridText, start: int, heading: list[str], order: str | None) -> Grid:
    above = source.text[max(start - 2000, 0) : start].strip().rpartition("\n")[2]
    words = cells_of(above, has_decimal_commas(above))
    if not above.startswith("#") and len(words) <= 4 and sum(map(is_number, words)) > 1:
        source.refuse(
            Message(
                "bad_heading",
                "has '{text}' above its rows, which is neither a heading nor a row of numbers",
                text=above[:60],
            )
        )
    rows, pair = source.numbers(start, 3), next(iter(position_pairs(heading)), None)
    largest = np.fmax.reduce(np.abs(rows), axis=0)
    crs = _crs(source, largest[:2].min())
    if order:
        x, y = (0, 1) if order == "lonlat" else (1, 0)
    elif pair:
        x, y = pair.east, pair.north
    else:
        x, y = (0, 1) if largest[0] > 90 else (1, 0)
        if not (largest[:2] > 90).any():
            warn(
                Message(
                    "column_order_assumed",
                    "The columns of '{name}' were taken as latitude, longitude and value.",
                    name=source.name,
                )
            )
    source.read_as(
        Message(
            "grid_form",
            "rows of nodes, with the longitude or easting in column {x} and the latitude or northing in column {y}. "
            "The first row has the value {value:g} at {east:.10g}, {north:.10g}",
            x=x + 1,
            y=y + 1,
            value=rows[0, 3 - x - y],
            east=rows[0, x],
            north=rows[0, y],
        )
    )
    name = heading[3 - x - y] if len(heading) == 3 else ""
    return _in_its_unit(source, rows[:, x], rows[:, y], rows[:, 3 - x - y], name, crs)


def _crs(source: GridText, size: float) -> Any:
    """The given CRS if coordinates of this ``size`` can be in it. QGIS may give degrees its project's CRS."""
    return source.crs if source.crs and size > 360 and parse_crs(source.crs, source.name).is_projected else WGS84


def _read_table(source: GridText, path: str | os.PathLike[str], order: str | None, column: str) -> Grid:
    x, y = {"lonlat": ("1", "2"), "latlon": ("2", "1"), None: ("", "")}[order]
    crs = source.crs if source.crs and parse_crs(source.crs, source.name).is_projected else None
    table = read_points(path, x=x, y=y, crs=crs)
    names = list(table.columns)
    others = [
        name
        for name, values in table.columns.items()
        if name not in table.position_columns and any(isinstance(value, (int, float)) for value in values)
    ]
    column = names[int(column) - 1] if column.isdecimal() and 0 < float(column) <= len(names) else column
    chosen = [name for name in others if (name.lower() == column.lower() if column else not is_name(name))]
    if len(chosen) != 1:
        source.refuse(
            Message(
                "value_column_unclear",
                "does not show which column holds the values. Import it with the name or the number of that column. "
                "Beside the position, these hold nothing but numbers: {columns}",
                columns=", ".join(others) or "-",
            )
        )
    source.read_as(Message("grid_form", "a table of nodes, with the values in '{column}'", column=chosen[0]))
    source.understood += table.understood
    placed = np.isfinite(table.x)
    values = np.array(table.columns[chosen[0]], float)
    return _in_its_unit(source, table.x[placed], table.y[placed], values[placed], chosen[0], crs or WGS84)


def _in_its_unit(source: GridText, x: Floats, y: Floats, values: Floats, heading: str, crs: Any) -> Grid:
    """The grid of the nodes in metres, if the ``heading`` of their values names a unit, as "N (cm)" does."""
    return grid_of_nodes(source, x, y, values * (source.metres_in(unit_of(heading)) or 1), crs)
