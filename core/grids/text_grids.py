"""Grids in the text formats of geodesy: ISG, GRAVSOFT, ICGEM's .gdf, and rows of latitude, longitude and value."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NoReturn

import numpy as np
from affine import Affine

from ..arrays import Floats, Integers
from ..earth.constants import FOOT
from ..errors import InputError
from ..messages import Message
from .coordinates import WGS84
from .grid import Grid

_NUMBER = r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][+-]?\d+)?"
_DATA_LINE = re.compile(
    rf'^[ \t"]*{_NUMBER}(?:[ \t,;|"]+(?:{_NUMBER}|nan)){{2,}}[ \t,;|"]*$', re.MULTILINE | re.IGNORECASE
)
_END_OF_HEAD = re.compile(r"^\s*end_of_head.*$", re.MULTILINE)
_OFF_LATTICE = 0.05
"""Printed coordinates may miss their node by this share of a cell."""
_LEAST_FILLED = 0.02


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
            self._refuse("has no rows of numbers. Each row must hold latitude, longitude and value, and nothing else")
        cells = self._cells(first[0])
        is_gravsoft = len(cells) == 6 and self._gravsoft_shape(np.array(cells, float)) is not None
        return self._gravsoft(first.start()) if is_gravsoft else self._rows(first.start(), len(cells), order)

    def _refuse(self, reason: str) -> NoReturn:
        raise InputError(f"The grid '{self._name}' {reason}.")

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
                self._refuse(f"has '{line.strip()[:60]}' in line {number}, where {columns or 'only'} numbers should be")
        return self._refuse("mixes ways of writing numbers")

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
                f"has {values.size} values, but its header promises {shape[0]} x {shape[1]}. It may be cut short"
            )
        transform = Affine(steps[0], 0, west - steps[0] / 2, 0, -steps[1], north + steps[1] / 2)
        return Grid(values.reshape(shape), transform, crs, self._name)

    def _isg(self, head: str, start: int) -> Grid:
        entries = re.findall(r"^\s*([^:=\n]+?)\s*[:=]\s*(.*?)\s*$", head.rpartition("begin_of_head")[2], re.MULTILINE)
        header = {" ".join(key.lower().split()): value for key, value in entries}

        def number(key: str) -> float:
            if not (parts := [float(part) for part in re.findall(r"\d+\.?\d*(?:[eE][+-]?\d+)?", header.get(key, ""))]):
                self._refuse(f"lacks '{key}' in its ISG header")
            return (-1 if header[key].startswith("-") else 1) * sum(
                part / 60**order for order, part in enumerate(parts)
            )

        is_projected = header.get("coord type") == "projected"
        crs = f"EPSG:{number('epsg code'):.0f}" if is_projected else WGS84
        nodata = number("nodata") if re.search(r"\d", header.get("nodata", "")) else np.nan
        unit = header.get("data units", header.get("units", "meters")).lower()
        if not unit.startswith(("met", "feet", "---")) and unit != "m":
            self._refuse(f"has the unit '{unit}', which is neither meters nor feet")
        factor = FOOT if unit == "feet" else 1.0
        if kind := header.get("data type"):
            self._notes.append(f"The header of '{self._name}' calls it a {kind}.")
        if header.get("data format") == "sparse":
            if header.get("coord units") == "dms":
                self._text = self._text[:start] + re.sub(
                    r"""(-?)(\d+)[°d](\d+)'([\d.]+)\"""", _decimal_degrees, self._text[start:]
                )
            first, second, values = self._numbers(start, 3).T
            if len(values) != number("nrows"):
                self._refuse(
                    f"has {len(values)} rows, but its header promises {number('nrows'):.0f}. It may be cut short"
                )
            x, y = (first, second) if header.get("data ordering", "").startswith(("lon", "east")) else (second, first)
            return self._lattice(x, y, np.where(values == nodata, np.nan, factor * values), crs)
        if "".join(header.get("data ordering", "N-to-S,W-to-E").split()) != "N-to-S,W-to-E":
            self._refuse(f"has the data ordering '{header['data ordering']}', which ISG does not define")
        shape = round(number("nrows")), round(number("ncols"))
        nodes = []
        for axis, count in zip(("east", "north") if is_projected else ("lon", "lat"), shape[::-1], strict=True):
            low, high, step = number(f"{axis} min"), number(f"{axis} max"), number(f"delta {axis}")
            high += 360 * (high < low and axis == "lon")
            # Files give either the outer nodes or the outer edges. The count tells which.
            steps = round((high - low) / step) if step else -1
            if steps not in (count, count - 1) or not steps:
                self._refuse(f"has limits and a step of '{axis}' that do not fit its {count} cells")
            step = (high - low) / steps
            nodes.append((low + step / 2 * (steps == count), high - step / 2 * (steps == count), step))
        values = self._numbers(start)
        return self._block(
            np.where(values == nodata, np.nan, factor * values),
            shape,
            nodes[0][0],
            nodes[1][1],
            (nodes[0][2], nodes[1][2]),
            crs,
        )

    def _gdf(self, head: str, start: int) -> Grid:
        header = dict(re.findall(r"^\s*(\w+)[ \t]+(\S+)", head, re.MULTILINE))
        if not (first := _DATA_LINE.search(self._text, start)):
            self._refuse("has no rows of numbers")
        rows = self._numbers(start, len(self._cells(first[0])))
        if len(rows) != int(header.get("number_of_gridpoints", len(rows))):
            self._refuse(
                f"has {len(rows)} points, but its header promises {header['number_of_gridpoints']}. It may be cut short"
            )
        if "functional" in header:
            self._notes.append(
                f"The header of '{self._name}' calls it {header['functional']}, in {header.get('unit', 'no unit')}."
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
            self._refuse("is a GRAVSOFT grid in UTM coordinates. Convert it to latitude and longitude first")
        rows, columns = self._gravsoft_shape(numbers[:6]) or (0, 0)
        values = np.where(numbers[6:] >= 9999, np.nan, numbers[6:])
        return self._block(
            values, (rows, columns), west, north, ((east - west) / (columns - 1), (north - south) / (rows - 1))
        )

    def _rows(self, start: int, columns: int, order: str | None) -> Grid:
        rows = self._numbers(start, columns)
        above = self._text[:start].strip().rpartition("\n")[2].lower()
        if not above.startswith("#") and sum(bool(re.fullmatch(_NUMBER, cell)) for cell in self._cells(above)) > 1:
            self._refuse(f"has '{above[:60]}' above its rows, which is neither a heading nor a row of numbers")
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
            self._refuse(f"has {columns} columns. Keep only latitude, longitude and the value")
        if order:
            x, y = (0, 1) if order == "lonlat" else (1, 0)
        elif named[0] is not None and named[1] is not None:
            x, y = named[0], named[1]
        else:
            x, y = (0, 1) if beyond_pole[0] else (1, 0)
            if not beyond_pole.any():
                self._notes.append(f"The columns of '{self._name}' were taken as latitude, longitude and value.")
        return self._lattice(rows[:, x], rows[:, y], rows[:, 3 - x - y])

    def _lattice(self, x: Floats, y: Floats, values: Floats, crs: str = WGS84) -> Grid:
        """From nodes in any order. Those that are left out are voids."""
        if not np.isfinite([x, y]).all() or (crs == WGS84 and (np.abs(y).max() > 90.001 or np.abs(x).max() > 360.5)):
            self._refuse(
                f"has latitudes from {y.min():g} to {y.max():g} and longitudes from {x.min():g} to {x.max():g}"
            )
        distinct = np.unique(x)
        if (
            crs == WGS84
            and len(distinct) > 1
            and (gaps := np.diff(distinct)).max() > max(360 - np.ptp(x), gaps.min()) * 1.5
        ):
            # The widest gap is inside, so the grid lies across the meridian where its longitudes jump.
            x = np.where(x <= distinct[gaps.argmax()], x + 360, x)
            x -= 360 * (x.max() > 360)
        (column, step_x), (row, step_y) = self._indices(x), self._indices(-y)
        shape = int(row.max()) + 1, int(column.max()) + 1
        if len(values) < _LEAST_FILLED * shape[0] * shape[1]:
            self._refuse("holds scattered points, not the nodes of a regular grid")
        filled = np.full(shape, np.nan)
        filled[row, column] = values
        if (clash := np.flatnonzero(np.abs(filled[row, column] - values) > 0)).size:
            self._refuse(f"has different values for the node at latitude {y[clash[0]]:g}, longitude {x[clash[0]]:g}")
        if missing := filled.size - len(np.unique(row * shape[1] + column)):
            self._notes.append(f"'{self._name}' lacks {missing} of its {shape[0]} x {shape[1]} nodes. They are voids.")
        return self._block(filled, shape, x.min(), y.max(), (step_x, step_y), crs)

    def _indices(self, coordinates: Floats) -> tuple[Integers, float]:
        distinct = np.unique(coordinates)
        if len(distinct) < 2:
            self._refuse("has a single row or column of nodes")
        gaps = np.diff(distinct)
        step = np.ptp(distinct) / np.rint(gaps / np.median(gaps[gaps < 1.5 * gaps.min()])).sum()
        position = (coordinates - distinct[0]) / step
        if np.abs(position - position.round()).max() > _OFF_LATTICE:
            self._refuse("holds scattered points, not the nodes of a regular grid")
        return position.round().astype(int), float(step)


def _decimal_degrees(angle: re.Match[str]) -> str:
    return f"{angle[1]}{int(angle[2]) + int(angle[3]) / 60 + float(angle[4]) / 3600:.10f}"
