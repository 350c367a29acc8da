"""Grids in the text formats of geodesy: ISG, GRAVSOFT, ICGEM's .gdf, and rows of latitude, longitude and value."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NoReturn

import numpy as np
from affine import Affine

from ..arrays import Floats, Integers
from ..errors import InputError
from ..messages import Message
from .coordinates import WGS84
from .grid import Grid
from .units import metres_in

_NUMBER = r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][+-]?\d+)?"
_DATA_LINE = re.compile(
    rf'^[ \t"]*{_NUMBER}(?:[ \t,;|"]+(?:{_NUMBER}|nan)){{2,}}[ \t,;|"]*$', re.MULTILINE | re.IGNORECASE
)
_END_OF_HEAD = re.compile(r"^\s*end_of_head.*$", re.MULTILINE)
_OFF_LATTICE = 0.05
"""Printed coordinates may miss their node by this share of a cell."""
_LEAST_FILLED = 0.02
_SCATTERED = Message("scattered_points", "holds scattered points, not the nodes of a regular grid")


class TextGrid:
    """One file's text. ``notes`` gathers what was assumed."""

    def __init__(self, text: str, name: str, notes: list[Message]) -> None:
        self._text, self._name, self._notes = text.replace("\N{MINUS SIGN}", "-"), name, notes

    def read(self, order: str | None) -> Grid:
        """``order`` is "latlon" or "lonlat", for rows that do not show it themselves."""
        if end := _END_OF_HEAD.search(self._text):
            head = self._text[: end.start()]
            return (
                self._isg(head, end.end())
                if re.search(r"^\s*nrows\s*=", head, re.MULTILINE)
                else self._gdf(head, end.end())
            )
        if not (first := _DATA_LINE.search(self._text)):
            self._refuse(
                Message(
                    "no_rows",
                    "has no rows of numbers. Each row must hold latitude, longitude and value, and nothing else",
                )
            )
        cells = self._cells(first[0])
        is_gravsoft = len(cells) == 6 and self._gravsoft_shape(np.array(cells, float)) is not None
        return self._gravsoft(first.start()) if is_gravsoft else self._rows(first.start(), len(cells), order)

    def _refuse(self, reason: Message) -> NoReturn:
        """``reason`` is the rest of a sentence whose subject is the grid."""
        raise InputError(Message(reason.kind, "The grid '{name}' {reason}.", name=self._name, reason=reason))

    @staticmethod
    def _cells(text: str) -> list[str]:
        line = text.lstrip()[:500].partition("\n")[0].strip()
        # Commas are decimal if something else already separates the numbers.
        decimal_commas = "." not in line and re.search(r'[;|]|\d[ \t]+[+-]?\d|","', line) is not None
        text = text.replace('","', " ").replace(",", "." if decimal_commas else " ")
        return text.translate(str.maketrans(';|"dD', "   ee")).split()

    def _numbers(self, start: int, columns: int | None = None) -> Floats:
        """All numbers from a place in the text on: in rows of ``columns``, or else as they come."""
        body = re.sub(r"#.*", "", self._text[start:])
        try:
            numbers = np.array(self._cells(body), float)
            if columns is None or len(numbers) == columns * len(re.findall(r"^.*\d.*$", body, re.MULTILINE)):
                return numbers if columns is None else numbers.reshape(-1, columns)
        except ValueError:
            pass
        for number, line in enumerate(body.split("\n"), self._text.count("\n", 0, start) + 1):
            cells = self._cells(line)
            if cells and (
                columns not in (None, len(cells))
                or not all(re.fullmatch(f"{_NUMBER}|nan", cell, re.I) for cell in cells)
            ):
                place = {"text": line.strip()[:60], "line": number}
                if columns:
                    self._refuse(
                        Message(
                            "bad_row",
                            "has '{text}' in line {line}, where {count} numbers should be",
                            count=columns,
                            **place,
                        )
                    )
                self._refuse(Message("bad_row", "has '{text}' in line {line}, where only numbers should be", **place))
        return self._refuse(Message("mixed_number_formats", "mixes ways of writing numbers"))

    def _block(
        self,
        values: Floats,
        shape: tuple[int, int],
        west: float,
        north: float,
        steps: tuple[float, float],
        crs: str = WGS84,
    ) -> Grid:
        """``west`` and ``north`` are those of the first node."""
        if values.size != shape[0] * shape[1]:
            self._refuse(
                Message(
                    "cut_short",
                    "has {count} values, but its header promises {rows} x {columns}. It may be cut short",
                    count=values.size,
                    rows=shape[0],
                    columns=shape[1],
                )
            )
        transform = Affine(steps[0], 0, west - steps[0] / 2, 0, -steps[1], north + steps[1] / 2)
        return Grid(values.reshape(shape), transform, crs, self._name)

    def _isg(self, head: str, start: int) -> Grid:
        entries = re.findall(r"^\s*([^:=\n]+?)\s*[:=]\s*(.*?)\s*$", head.rpartition("begin_of_head")[2], re.MULTILINE)
        header = {" ".join(key.lower().split()): value for key, value in entries}
        is_projected = header.get("coord type") == "projected"
        crs = f"EPSG:{self._isg_number(header, 'epsg code'):.0f}" if is_projected else WGS84
        nodata = self._isg_number(header, "nodata") if re.search(r"\d", header.get("nodata", "")) else np.nan
        unit = header.get("data units", header.get("units", "meters")).lower()
        if not unit.startswith(("met", "feet", "---")) and unit != "m":
            self._refuse(Message("unknown_unit", "has the unit '{unit}', which is neither meters nor feet", unit=unit))
        if kind := header.get("data type"):
            self._notes.append(
                Message("header_type", "The header of '{name}' calls it a {type}.", name=self._name, type=kind)
            )

        def in_metres(values: Floats) -> Floats:
            return np.where(values == nodata, np.nan, metres_in(unit) * values)

        if header.get("data format") == "sparse":
            x, y, values = self._isg_points(header, start)
            return self._lattice(x, y, in_metres(values), crs)
        if "".join(header.get("data ordering", "N-to-S,W-to-E").split()) != "N-to-S,W-to-E":
            self._refuse(
                Message(
                    "unknown_ordering",
                    "has the data ordering '{ordering}', which ISG does not define",
                    ordering=header["data ordering"],
                )
            )
        rows, columns = (round(self._isg_number(header, key)) for key in ("nrows", "ncols"))
        west, _, step_x = self._isg_axis(header, "east" if is_projected else "lon", columns)
        _, north, step_y = self._isg_axis(header, "north" if is_projected else "lat", rows)
        return self._block(in_metres(self._numbers(start)), (rows, columns), west, north, (step_x, step_y), crs)

    def _isg_number(self, header: dict[str, str], key: str) -> float:
        """It may be in degrees, minutes and seconds."""
        if not (parts := [float(part) for part in re.findall(r"\d+\.?\d*(?:[eE][+-]?\d+)?", header.get(key, ""))]):
            self._refuse(Message("incomplete_header", "lacks '{key}' in its ISG header", key=key))
        return (-1 if header[key].startswith("-") else 1) * sum(part / 60**order for order, part in enumerate(parts))

    def _isg_points(self, header: dict[str, str], start: int) -> tuple[Floats, Floats, Floats]:
        """x, y and the values of a sparse file."""
        if header.get("coord units") == "dms":
            self._text = self._text[:start] + re.sub(
                r"""(-?)(\d+)[°d](\d+)'([\d.]+)\"""", _decimal_degrees, self._text[start:]
            )
        first, second, values = self._numbers(start, 3).T
        if len(values) != (promised := self._isg_number(header, "nrows")):
            self._refuse(
                Message(
                    "cut_short",
                    "has {count} rows, but its header promises {promised:.0f}. It may be cut short",
                    count=len(values),
                    promised=promised,
                )
            )
        x, y = (first, second) if header.get("data ordering", "").startswith(("lon", "east")) else (second, first)
        return x, y, values

    def _isg_axis(self, header: dict[str, str], axis: str, count: int) -> tuple[float, float, float]:
        """The lowest node, the highest, and the step."""
        low, high, step = (self._isg_number(header, key) for key in (f"{axis} min", f"{axis} max", f"delta {axis}"))
        if high < low and axis == "lon":
            high += 360
        # Files give either the outer nodes or the outer edges. The count tells which.
        steps = round((high - low) / step) if step else -1
        if steps not in (count, count - 1) or not steps:
            self._refuse(
                Message(
                    "inconsistent_header",
                    "has limits and a step of '{axis}' that do not fit its {count} cells",
                    axis=axis,
                    count=count,
                )
            )
        step = (high - low) / steps
        inset = step / 2 if steps == count else 0.0
        return low + inset, high - inset, step

    def _gdf(self, head: str, start: int) -> Grid:
        header = dict(re.findall(r"^\s*(\w+)[ \t]+(\S+)", head, re.MULTILINE))
        if not (first := _DATA_LINE.search(self._text, start)):
            self._refuse(Message("no_rows", "has no rows of numbers"))
        rows = self._numbers(start, len(self._cells(first[0])))
        if len(rows) != int(header.get("number_of_gridpoints", len(rows))):
            self._refuse(
                Message(
                    "cut_short",
                    "has {count} points, but its header promises {promised}. It may be cut short",
                    count=len(rows),
                    promised=header["number_of_gridpoints"],
                )
            )
        if "functional" in header:
            self._notes.append(
                Message(
                    "header_type",
                    "The header of '{name}' calls it {functional}, in {unit}.",
                    name=self._name,
                    functional=header["functional"],
                    unit=header.get("unit", Message("no_unit", "no unit")),
                )
            )
        x, y = rows.T[1::-1] if header.get("grid_format", "").startswith("lat") else rows.T[:2]
        grid = self._lattice(x, y, np.where(rows[:, -1] == float(header.get("gapvalue", "nan")), np.nan, rows[:, -1]))
        return replace(grid, unit=header.get("unit", ""))

    @staticmethod
    def _gravsoft_shape(label: Floats) -> tuple[int, int] | None:
        south, north, west, east, step_north, step_east = label
        if not (south < north and west < east and step_north > 0 and step_east > 0):
            return None
        steps = np.array([(north - south) / step_north, (east - west) / step_east])
        return (round(steps[0]) + 1, round(steps[1]) + 1) if (np.abs(steps - steps.round()) < 0.25).all() else None

    def _gravsoft(self, start: int) -> Grid:
        numbers = self._numbers(start)
        south, north, west, east = numbers[:4]
        if max(-south, north) > 90.001:
            self._refuse(
                Message(
                    "gravsoft_in_utm",
                    "is a GRAVSOFT grid in UTM coordinates. Convert it to latitude and longitude first",
                )
            )
        rows, columns = self._gravsoft_shape(numbers[:6]) or (0, 0)
        values = np.where(numbers[6:] >= 9999, np.nan, numbers[6:])
        return self._block(
            values, (rows, columns), west, north, ((east - west) / (columns - 1), (north - south) / (rows - 1))
        )

    def _rows(self, start: int, columns: int, order: str | None) -> Grid:
        rows = self._numbers(start, columns)
        above = self._text[:start].strip().rpartition("\n")[2].lower()
        if not above.startswith("#") and sum(bool(re.fullmatch(_NUMBER, cell)) for cell in self._cells(above)) > 1:
            self._refuse(
                Message(
                    "bad_heading",
                    "has '{text}' above its rows, which is neither a heading nor a row of numbers",
                    text=above[:60],
                )
            )
        above = re.sub(r"\(.*?\)|\[.*?\]|[#\"]", "", above).strip()
        # A heading may have several words if something else than blanks separates it from the next.
        headings = [cell.strip() for cell in re.split(r"[,;|\t]" if re.search(r"[,;|\t]", above) else r"\s+", above)]
        # In a longer line, which may be prose, only the first two words can be trusted to be columns.
        headings = headings if len(headings) == columns else headings[:2]
        named = [
            next((at for at, heading in enumerate(headings) if re.fullmatch(names, heading)), None)
            for names in (r"lon.*|x|lambda", r"lat.*|y|phi")
        ]
        beyond_pole = np.nanmax(np.abs(rows[:, :2]), axis=0) > 90
        if columns > 3:
            self._refuse(
                Message(
                    "too_many_columns",
                    "has {count} columns. Keep only latitude, longitude and the value",
                    count=columns,
                )
            )
        if order:
            x, y = (0, 1) if order == "lonlat" else (1, 0)
        elif named[0] is not None and named[1] is not None:
            x, y = named[0], named[1]
        else:
            x, y = (0, 1) if beyond_pole[0] else (1, 0)
            if not beyond_pole.any():
                self._notes.append(
                    Message(
                        "column_order_assumed",
                        "The columns of '{name}' were taken as latitude, longitude and value.",
                        name=self._name,
                    )
                )
        return self._lattice(rows[:, x], rows[:, y], rows[:, 3 - x - y])

    def _lattice(self, x: Floats, y: Floats, values: Floats, crs: str = WGS84) -> Grid:
        """From nodes in any order. Those that are left out are voids."""
        if not np.isfinite([x, y]).all() or (crs == WGS84 and (np.abs(y).max() > 90.001 or np.abs(x).max() > 360.5)):
            self._refuse(
                Message(
                    "off_the_earth",
                    "has latitudes from {south:g} to {north:g} and longitudes from {west:g} to {east:g}",
                    south=y.min(),
                    north=y.max(),
                    west=x.min(),
                    east=x.max(),
                )
            )
        x = _unwrapped(x) if crs == WGS84 else x
        (column, step_x), (row, step_y) = self._indices(x), self._indices(-y)
        shape = int(row.max()) + 1, int(column.max()) + 1
        if len(values) < _LEAST_FILLED * shape[0] * shape[1]:
            self._refuse(_SCATTERED)
        filled = np.full(shape, np.nan)
        filled[row, column] = values
        if (clash := np.flatnonzero(np.abs(filled[row, column] - values) > 0)).size:
            self._refuse(
                Message(
                    "conflicting_nodes",
                    "has different values for the node at latitude {y:g}, longitude {x:g}",
                    y=y[clash[0]],
                    x=x[clash[0]],
                )
            )
        if missing := filled.size - len(np.unique(row * shape[1] + column)):
            self._notes.append(
                Message(
                    "missing_nodes",
                    "'{name}' lacks {count} of its {rows} x {columns} nodes. They are voids.",
                    name=self._name,
                    count=missing,
                    rows=shape[0],
                    columns=shape[1],
                )
            )
        return self._block(filled, shape, x.min(), y.max(), (step_x, step_y), crs)

    def _indices(self, coordinates: Floats) -> tuple[Integers, float]:
        distinct = np.unique(coordinates)
        if len(distinct) < 2:
            self._refuse(Message("single_line", "has a single row or column of nodes"))
        gaps = np.diff(distinct)
        step = np.ptp(distinct) / np.rint(gaps / np.median(gaps[gaps < 1.5 * gaps.min()])).sum()
        position = (coordinates - distinct[0]) / step
        if np.abs(position - position.round()).max() > _OFF_LATTICE:
            self._refuse(_SCATTERED)
        return position.round().astype(int), float(step)


def _unwrapped(longitude: Floats) -> Floats:
    """If their widest gap is inside, the grid lies across the meridian where its longitudes jump."""
    distinct = np.unique(longitude)
    gaps = np.diff(distinct)
    if not len(gaps) or gaps.max() <= max(360 - np.ptp(longitude), gaps.min()) * 1.5:
        return longitude
    longitude = np.where(longitude <= distinct[gaps.argmax()], longitude + 360, longitude)
    return longitude - 360 if longitude.max() > 360 else longitude


def _decimal_degrees(angle: re.Match[str]) -> str:
    return f"{angle[1]}{int(angle[2]) + int(angle[3]) / 60 + float(angle[4]) / 3600:.10f}"
