"""A table of points: which columns hold the position, and the values of them all."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Flags, Floats
from ..errors import InputError
from ..grids.coordinates import WGS84, parse_crs
from ..messages import Message, counted, listed
from .angles import is_written_angle, read_angle
from .delimited_text import encoding_note, from_plain_text, read_text
from .numbers import decimal_mark, read_numbers
from .rows import Line, find_rows, split_text

_NAMES = (
    (r"lon|long|lng|longitude|longitud|lambda|λ|länge|laenge", r"lat|latitude|latitud|phi|φ|breite"),
    (r"x|e|east|easting|rechtswert", r"y|n|north|northing|hochwert"),
)
_MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--", "?")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True, eq=False)
class PointTable:
    """The result of ``read_points``, with an entry for each row.

    Attributes:
        x: Longitudes (degrees) or eastings, in the units of ``crs``. NaN for a row without a position.
        y: Latitudes or northings.
        crs: That of ``x`` and ``y``.
        columns: Every column, by its name. One holds floats, whole numbers or text, and None for an empty cell.
        notes: Anything that was assumed, changed or left out.
    """

    x: Floats
    y: Floats
    crs: Any
    columns: dict[str, list[Any]]
    notes: list[Message]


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
            minutes and seconds. By default it is found, if that is safe.
        y: The same for the latitude or northing.
        crs: That of the positions, as anything that pyproj takes; by default degrees of WGS 84.
        encoding: That of a text file; by default Unicode, or else Western European.
        name: For messages; by default the file's.

    Returns:
        The positions and all the columns. No row is dropped for lack of a position.
    """
    notes: list[Message] = []
    if isinstance(source, (str, os.PathLike)):
        name = name or Path(source).name
        lines = _text_lines(source, encoding, name, notes)
    else:
        lines = [(number, [cell.strip() for cell in row]) for number, row in enumerate(source, 1)]
    rows = find_rows(lines, name, lambda cells: _named(cells) is not None or {x, y} <= set(cells) - {""}, notes)
    table = _Columns(rows.header, rows.lines, name, isinstance(source, (str, os.PathLike)))
    in_degrees = crs is None or parse_crs(crs, Message("quoted", "'{name}'", name=name)).is_geographic
    if bool(x) != bool(y):
        raise InputError(Message("one_position_column", "Give both columns of the position, or neither."))
    chosen = (table.find(x), table.find(y)) if x else table.guess(in_degrees)
    east, north = table.positions(*chosen, in_degrees, notes)
    notes += _unplaced_notes(np.isnan(east), rows.lines, name)
    return PointTable(east, north, crs or WGS84, table.typed(notes), notes)


def _text_lines(path: str | os.PathLike[str], encoding: str, name: str, notes: list[Message]) -> list[Line]:
    text, is_certain = read_text(path, encoding)
    if not is_certain and re.search(r"[^\0-\x7f°º]", text):
        notes.append(encoding_note(name))
    return split_text(text, name)


def _unplaced_notes(unplaced: Flags, lines: list[Line], name: str) -> list[Message]:
    if not unplaced.any():
        return []
    return [
        counted(
            unplaced.sum(),
            "rows_without_position",
            "{count} row of '{name}' kept without a position, in line {lines}.",
            "{count} rows of '{name}' kept without a position, in line {lines}.",
            name=name,
            lines=listed([str(lines[row][0]) for row in np.flatnonzero(unplaced)]),
        )
    ]


def _named(header: Sequence[str]) -> tuple[int, int] | None:
    words = [re.sub(r"[\s_]*[(\[].*|[\s_](dd|deg|dms|m|°|wgs84)$|\.$", "", cell.lower()) for cell in header]
    for patterns in _NAMES:
        found = [[index for index, word in enumerate(words) if re.fullmatch(pattern, word)] for pattern in patterns]
        if all(len(indices) == 1 for indices in found):
            return found[0][0], found[1][0]
    return None


def _in_range(east: Floats, north: Floats, by_letters: bool, name: str, notes: list[Message]) -> tuple[Floats, Floats]:
    def beyond(values: Floats, limit: float) -> bool:
        return bool(np.count_nonzero(np.abs(values) > limit) > np.count_nonzero(np.isfinite(values)) / 2)

    if beyond(east, 360) or beyond(north, 360):
        raise InputError(
            Message(
                "too_large_for_degrees",
                "The coordinates of '{name}' are too large for degrees. Give the CRS that they are in.",
                name=name,
            )
        )
    if by_letters or ((np.abs(north) > 90).any() and not (np.abs(east) > 90).any()):
        if not (by_letters or beyond(north, 90)):
            row = int(np.argmax(np.abs(north) > 90))
            raise InputError(
                Message(
                    "latitude_beyond_90",
                    "Some latitudes of '{name}' pass 90, such as {example:g} in data row {row}. Mend or remove "
                    "those rows, or name the columns if they are swapped.",
                    name=name,
                    example=north[row],
                    row=row + 1,
                )
            )
        notes.append(
            Message(
                "axes_put_right",
                "The latitude and the longitude of '{name}' were swapped, and have been put right.",
                name=name,
            )
        )
        east, north = north, east
    is_valid = (np.abs(north) <= 90) & (np.abs(east) <= 360)
    return np.where(is_valid, np.where(np.abs(east) > 180, east - 360 * np.sign(east), east), np.nan), north


class _Columns:
    def __init__(self, header: list[str] | None, lines: list[Line], name: str, is_text: bool) -> None:
        self._header, self._name = header, name
        self._cells = [list(column) for column in zip(*(cells for _, cells in lines), strict=True)]
        self.names = [
            from_plain_text(cell) or f"field_{at + 1}" for at, cell in enumerate(header or [""] * len(self._cells))
        ]
        self._marks = [
            {decimal_mark(cell) for cell in set(cells) if cell.lower() not in _MISSING} for cells in self._cells
        ]
        shown = {mark for marks in self._marks if None not in marks for mark in marks if mark}
        self._mark = shown.pop() if len(shown) == 1 and is_text else ""

    def _numbers(self, column: int) -> Floats:
        """The other columns settle what "1,234" and "1.234" mean, if its own does not."""
        cells, own = self._cells[column], self._marks[column] - {"", None}
        mark = next(iter(own)) if len(own) == 1 else self._mark
        if mark == ",":
            cells = [cell.replace(".", "") if _THOUSANDS.fullmatch(cell) else cell for cell in cells]
        label = Message("the_column", "The column '{column}' of '{name}'", column=self.names[column], name=self._name)
        return np.array(read_numbers([*cells, f"0{mark}0"], label)[:-1])

    def find(self, wanted: str) -> list[int]:
        for matches in (lambda one: one == wanted.strip(), lambda one: one.lower() == wanted.strip().lower()):
            if len(found := [index for index, one in enumerate(self.names) if matches(one)]) == 1:
                return found
        if len(words := re.split(r"[\s,]+", wanted.strip())) > 1:
            return [index for word in words for index in self.find(word)]
        if words[0].isdecimal() and 1 <= int(words[0]) <= len(self.names):
            return [int(words[0]) - 1]
        raise InputError(
            Message(
                "no_such_column",
                "'{name}' has no column '{column}'. Its columns are: {columns}.",
                name=self._name,
                column=wanted,
                columns=", ".join(self.names),
            )
        )

    def hemispheres(self, columns: list[int]) -> str:
        kinds = {read_angle(cell)[1] for cell in self._joined(columns)[:100]} - {""}
        return kinds.pop() if len(kinds) == 1 else ""

    def _joined(self, columns: list[int]) -> list[str]:
        return [" ".join(cells) for cells in zip(*(self._cells[column] for column in columns), strict=True)]

    def coordinates(self, columns: list[int], in_degrees: bool) -> Floats:
        cells = self._joined(columns)
        # An angle has no thousands, so a mark that could be either is decimal.
        if in_degrees and (len(columns) > 1 or self._marks[columns[0]] == {""} or any(map(is_written_angle, cells))):
            return np.array([read_angle(cell)[0] for cell in cells])
        return self._numbers(columns[0])

    def positions(self, x: list[int], y: list[int], in_degrees: bool, notes: list[Message]) -> tuple[Floats, Floats]:
        """From these columns. Both are NaN where either is."""
        east, north = self.coordinates(x, in_degrees), self.coordinates(y, in_degrees)
        if in_degrees:
            east, north = _in_range(east, north, self.hemispheres(x) == "lat", self._name, notes)
        unplaced = np.isnan(east + north)
        if unplaced.all():
            raise InputError(
                Message(
                    "no_position_in_table",
                    "No row of '{name}' has a position in {x} and {y}.",
                    name=self._name,
                    x=self.names[x[0]],
                    y=self.names[y[0]],
                )
            )
        return np.where(unplaced, np.nan, east), np.where(unplaced, np.nan, north)

    def guess(self, in_degrees: bool) -> tuple[list[int], list[int]]:
        if self._header and (named := _named(self._header)):
            return [named[0]], [named[1]]
        if in_degrees and (by_values := self._angle_columns()):
            return [by_values[0]], [by_values[1]]
        start = ", ".join(f"{at + 1}: {cells[0]}" for at, cells in enumerate(self._cells[:8]))
        raise InputError(
            Message(
                "position_columns_unclear",
                "'{name}' does not show which columns hold the longitude (or easting) and the latitude (or "
                "northing). Give their names or numbers. The first row has {cells}.",
                name=self._name,
                cells=start,
            )
        )

    def _angle_columns(self) -> tuple[int, int] | None:
        """Of the longitude and the latitude, if hemisphere letters or values beyond 90 show which is which."""
        angles, passes_90 = [], {}
        for column, cells in enumerate(self._cells):
            values = np.array([read_angle(cell)[0] for cell in cells if cell])
            if len(values) and np.mean(np.abs(values) <= 360) > 0.9 and (values % 1 > 0).any():
                angles.append(column)
                passes_90[column] = bool((np.abs(values) > 90).any())
        lettered = {self.hemispheres([column]): column for column in angles}
        if {"lat", "lon"} <= lettered.keys():
            return lettered["lon"], lettered["lat"]
        if len(angles) < 2:
            return None
        first, second, *others = angles
        # A third such column could be the height, and so could one of the first two.
        is_pair = second == first + 1 and (not others or self._is_finer(second, others[0]))
        if not is_pair or passes_90[first] == passes_90[second]:
            return None
        return (first, second) if passes_90[first] else (second, first)

    def _is_finer(self, column: int, other: int) -> bool:
        first, second = (max(len(re.sub(r"^[^.,]*", "", cell)) for cell in self._cells[one]) for one in (column, other))
        return first > second

    def typed(self, notes: list[Message]) -> dict[str, list[Any]]:
        columns: list[list[Any]] = []
        for column, cells in enumerate(self._cells):
            is_code = any(re.match(r"0\d+$|\d{16,}$", cell) for cell in cells)
            if None in self._marks[column] or not self._marks[column] or is_code:
                columns.append([from_plain_text(cell) or None for cell in cells])
                continue
            values = self._numbers(column).tolist()
            is_whole = all(re.fullmatch(r"[+-]?\d{0,9}", cell) for cell in cells)
            columns.append([None if math.isnan(value) else int(value) if is_whole else value for value in values])
        return dict(zip(_distinct(self.names, notes), columns, strict=True))


def _distinct(names: list[str], notes: list[Message]) -> list[str]:
    """Most formats ignore case. Neither of two such names is kept, so that neither can be taken for the other."""
    lower, distinct = [name.lower() for name in names], list[str]()
    for index, name in enumerate(names):
        new = name
        if lower.count(name.lower()) > 1:
            new = {"h": "h_ell", "H": "H_ortho"}.get(name, "") if {"h", "H"} <= set(names) else ""
            number = lower[: index + 1].count(name.lower())
            while not new or new.lower() in (*lower, *map(str.lower, distinct)):
                new, number = f"{name}_{number}", number + 1
            notes.append(
                Message(
                    "column_renamed",
                    "The column '{column}' (number {number}) is named '{new}', since names must differ by more than "
                    "case.",
                    column=name,
                    number=index + 1,
                    new=new,
                )
            )
        distinct.append(new)
    return distinct
