"""What the readers of text grids share: from a file's text to its numbers, and from those to a grid."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NoReturn

import numpy as np
from affine import Affine

from ..reference import METRE, converted_to_metres, unit_length
from ..runtime import Floats, InputError, Integers, Message, warn
from ..spatial import WGS84, Grid

_NUMBER = re.compile(r"[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|nan)", re.IGNORECASE | re.ASCII)
_PLAIN = str.maketrans(';|"dD', "   ee")
_PIECE = 1 << 20
"""Characters are turned into numbers so many at a time, since as words they would take ten times the memory."""
_HEAD_LINES = 1000

_OFF_LATTICE = 0.05
"""Printed coordinates may miss their node by this share of a cell."""
_LEAST_FILLED = 0.02
_MOST_NODES = 250_000_000
_SCATTERED = Message("scattered_points", "holds scattered points, not the nodes of a regular grid")


@dataclass
class GridText:
    """The text of a grid file. Its reader records here how the file was ``understood``."""

    text: str
    name: str
    crs: Any = None
    """For a file that has none, and is not in degrees."""
    understood: list[Message] = field(default_factory=list)

    def refuse(self, reason: Message) -> NoReturn:
        """Refuse the file. ``reason`` is the rest of a sentence whose subject is the grid."""
        raise InputError(Message(reason.kind, "The grid '{name}' {reason}.", name=self.name, reason=reason))

    def read_as(self, form: Message) -> None:
        self.understood.append(Message("grid_form", "'{name}' was read as {form}.", name=self.name, form=form))

    def lines(self, start: int = 0) -> Iterator[tuple[int, str]]:
        """The first lines that are not blank, each with the place where it starts. A very long one is cut."""
        for _, line in zip(range(_HEAD_LINES), re.compile(r"[^\n]+").finditer(self.text, start), strict=False):
            if line[0].strip():
                yield line.start(), line[0][:2000]

    def first_row(self, start: int = 0, least: int = 3) -> tuple[int, list[str]] | None:
        """Where the first line of nothing but numbers starts, and its cells."""
        for at, line in self.lines(start):
            found = cells_of(line.partition("#")[0], has_decimal_commas(line))
            if len(found) >= least and all(map(is_number, found[:100])):
                return at, found
        return None

    def numbers(self, start: int, columns: int | None = None) -> Floats:
        """All numbers from a place in the text on: in rows of ``columns``, or else as they come."""
        commas = has_decimal_commas(re.sub(r"#.*", "", self.text[start : start + 20_000]))
        pieces: list[Floats] = [np.empty(0)]
        while start < len(self.text):
            end = self.text.find("\n", start + _PIECE) + 1 or len(self.text)
            piece = _plain(re.sub(r"#.*", "", self.text[start:end]), commas)
            try:
                is_even = not columns or {len(line.split()) for line in piece.split("\n")} <= {0, columns}
                if not is_even or re.search(r"[_i]", piece, re.IGNORECASE):
                    raise ValueError
                pieces.append(np.array(piece.split(), float))
            except ValueError:
                self._refuse_line(start, end, columns, commas)
            start = end
        return np.concatenate(pieces).reshape(-1, columns) if columns else np.concatenate(pieces)

    def _refuse_line(self, start: int, end: int, columns: int | None, commas: bool) -> NoReturn:
        for number, line in enumerate(self.text[start:end].split("\n"), self.text.count("\n", 0, start) + 1):
            found = cells_of(line.partition("#")[0], commas)
            if found and (columns not in (None, len(found)) or not all(map(is_number, found))):
                place = {"text": line.strip()[:60], "line": number}
                if columns:
                    self.refuse(
                        Message(
                            "bad_row",
                            "has '{text}' in line {line}, where {count} numbers should be",
                            count=columns,
                            **place,
                        )
                    )
                self.refuse(Message("bad_row", "has '{text}' in line {line}, where only numbers should be", **place))
        self.refuse(Message("mixed_number_formats", "mixes ways of writing numbers"))

    def shaped(self, values: Floats, rows: int, columns: int) -> Floats:
        if min(rows, columns) < 1 or values.size != rows * columns:
            self.refuse(
                Message(
                    "cut_short",
                    "has {count} values, but its header promises {rows} x {columns}. It may be cut short",
                    count=values.size,
                    rows=rows,
                    columns=columns,
                )
            )
        return values.reshape(rows, columns)

    def grid(self, values: Floats, west: float, north: float, steps: tuple[float, float], crs: Any = WGS84) -> Grid:
        """The grid whose first value is the node at ``west`` and ``north``."""
        east, south = west + steps[0] * (values.shape[1] - 1), north - steps[1] * (values.shape[0] - 1)
        self.check_place(west, south, east, north, crs)
        transform = Affine(steps[0], 0, west - steps[0] / 2, 0, -steps[1], north + steps[1] / 2)
        return Grid(np.ascontiguousarray(values), transform, crs, self.name)

    def check_place(self, west: float, south: float, east: float, north: float, crs: Any) -> None:
        most_x, most_y = (540.0, 90.001) if crs == WGS84 else (1e9, 1e9)
        if not (-most_x <= west <= east <= most_x and -most_y <= south <= north <= most_y):
            self.refuse(
                Message(
                    "off_the_earth",
                    "has latitudes from {south:g} to {north:g} and longitudes from {west:g} to {east:g}. If those are "
                    "northings and eastings, import it with their CRS",
                    south=south,
                    north=north,
                    west=west,
                    east=east,
                )
            )

    def metres_in(self, unit: str) -> float | None:
        """The length (m) of a unit that the file states, or None if it is no length. A dash stands for metres."""
        length = unit_length(unit.strip("-") or METRE)
        if length not in (None, 1):
            warn(converted_to_metres(self.name, unit))
        return length


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def has_decimal_commas(text: str) -> bool:
    """Whether commas mark decimals, which they do if something else already separates the numbers."""
    return "." not in text and re.search(r'[;|]|\d[ \t]+[+-]?\d|","', text) is not None


def cells_of(text: str, decimal_commas: bool) -> list[str]:
    return _plain(text, decimal_commas).split()


def _plain(text: str, decimal_commas: bool) -> str:
    text = text.replace('","', " ").replace(",", "." if decimal_commas else " ").translate(_PLAIN)
    # Columns of fixed width leave no blank before a minus.
    return re.sub(r"-(?<=\.\d\d-)|-(?<=\.\d\d\d-)|-(?<=\.\d\d\d\d-)", " -", text)


def whole_seconds(printed: str) -> float:
    """The step (degrees) that was meant: 0.01667 stands for the whole seconds that it was rounded from."""
    step, decimals = float(printed), printed.partition(".")[2].rstrip("0")
    if not (0 < step < 360 and decimals.isdigit() and len(decimals.lstrip("0")) >= 3):
        return step
    seconds = max(round(step * 3600), 1)
    is_usual = not (3600 % seconds and seconds % 60)
    return seconds / 3600 if is_usual and abs(seconds / 3600 - step) < 0.7 * 10.0 ** -len(decimals) else step


def grid_of_nodes(source: GridText, x: Floats, y: Floats, values: Floats, crs: Any = WGS84) -> Grid:
    """The grid of a list of nodes, in any order. Nodes that the list leaves out are voids."""
    if not len(values):
        source.refuse(Message("no_rows", "has no rows of numbers"))
    source.check_place(x.min(), y.min(), x.max(), y.max(), crs)
    x = _unwrapped(x) if crs == WGS84 else x
    (column, step_x), (row, step_y) = _indices(source, x), _indices(source, -y)
    shape = int(row.max()) + 1, int(column.max()) + 1
    if shape[0] * shape[1] > min(len(values) / _LEAST_FILLED, _MOST_NODES):
        source.refuse(_SCATTERED)
    filled = np.full(shape, np.nan)
    filled[row, column] = values
    if (clash := np.flatnonzero((filled[row, column] != values) & ~np.isnan(values))).size:
        source.refuse(
            Message(
                "conflicting_nodes",
                "has different values for the node at latitude {y:g}, longitude {x:g}",
                y=y[clash[0]],
                x=x[clash[0]],
            )
        )
    if missing := filled.size - len(np.unique(row * shape[1] + column)):
        warn(
            Message(
                "missing_nodes",
                "'{name}' lacks {count} of its {rows} x {columns} nodes. They are voids.",
                name=source.name,
                count=missing,
                rows=shape[0],
                columns=shape[1],
            )
        )
    return source.grid(filled, x.min(), y.max(), (step_x, step_y), crs)


def _indices(source: GridText, coordinates: Floats) -> tuple[Integers, float]:
    """The row or column of each coordinate, and the step between them."""
    # A program that adds up its steps leaves noise in the last digits.
    distinct = np.unique(coordinates.round(9))
    if len(distinct) < 2:
        source.refuse(Message("single_line", "has a single row or column of nodes"))
    gaps = np.diff(distinct)
    step = np.ptp(distinct) / np.rint(gaps / np.median(gaps[gaps < 1.5 * gaps.min()])).sum()
    position = (coordinates - distinct[0]) / step
    if np.abs(position - position.round()).max() > _OFF_LATTICE:
        source.refuse(_SCATTERED)
    return position.round().astype(np.int64), float(step)


def _unwrapped(longitude: Floats) -> Floats:
    """Longitudes without a jump. If their widest gap is inside, the grid lies across the meridian of the jump."""
    distinct = np.unique(longitude)
    gaps = np.diff(distinct)
    if not len(gaps) or gaps.max() <= max(360 - np.ptp(longitude), gaps.min()) * 1.5:
        return longitude
    longitude = np.where(longitude <= distinct[gaps.argmax()], longitude + 360, longitude)
    return longitude - 360 if longitude.max() > 360 else longitude
