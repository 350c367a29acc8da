"""One coordinate of a table's points, from the columns that hold its parts and its hemisphere."""

from __future__ import annotations

import math
import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from ...runtime import Floats, InputError, Message, as_list, listed
from . import headings
from .angles import AXES, from_parts, is_written_angle, read_angle, unpacked
from .numbers import is_missing
from .text_table import TextTable

_DEGREES_IN = {"gon": 0.9, "rad": 180 / math.pi}


@dataclass(frozen=True)
class Coordinate:
    """One coordinate of a table's points.

    ``columns`` hold its number, or its degrees, minutes and seconds. ``side`` is the column of its hemisphere.
    """

    table: TextTable
    columns: tuple[int, ...]
    side: int | None = None

    @classmethod
    def from_columns(cls, table: TextTable, columns: list[int]) -> Coordinate:
        """From the columns that the user named, one of which may hold the hemisphere."""
        sides = [column for column in columns if side_axis(table, column)] if len(columns) > 1 else []
        numbers = tuple(column for column in columns if column not in sides[:1])
        return cls(table, numbers, next(iter(sides), None))

    @property
    def heading(self) -> str:
        return self.table.headings[self.columns[0]]

    @property
    def used(self) -> list[int]:
        return sorted([*self.columns, *([] if self.side is None else [self.side])])

    @property
    def label(self) -> Message:
        return listed([f"'{self.table.names[column]}'" for column in self.used])

    def written(self, row: int) -> str:
        return " ".join(self.table.cells[column][row] for column in self.used)

    def with_parts(self) -> Coordinate:
        """With the columns of minutes and seconds that follow whole degrees, if their headings say so."""
        table, columns = self.table, list(self.columns)
        while len(self.columns) == 1 and len(columns) < 3 and (after := columns[-1] + 1) < len(table.cells):
            heading = table.headings[after]
            is_named = headings.part_of_angle(heading, self.heading) == len(columns)
            is_merged = (
                self.heading and not heading.split("(")[0] and table.marks[after] and None not in table.marks[after]
            )
            are_whole = [bool(re.fullmatch(r"[^.,]*([.,]0*)?", cell)) for cell in table.cells[columns[-1]] if cell]
            if not ((is_named and sum(are_whole) >= len(are_whole) / 2) or (is_merged and all(are_whole))):
                break
            columns.append(after)
        return replace(self, columns=tuple(columns))

    @property
    def axis(self) -> str:
        """Either "lat" or "lon", if hemisphere letters say so."""
        if self.side is not None:
            return side_axis(self.table, self.side)
        rows = list(zip(*(self.table.cells[column][:100] for column in self.columns), strict=True))
        axes = Counter(read_angle(cell)[1] for row in rows for cell in row)
        return next((axis for axis in ("lat", "lon") if axes[axis] > sum(map(any, rows)) / 2), "")

    def lengths(self) -> Floats:
        return self.table.numbers(self.columns[0])

    def degrees(self, is_in_degrees: bool = True) -> Floats:
        """NaN where there is no angle. If the CRS is not in degrees, the numbers are taken to be in its unit."""
        table, cells = self.table, self.table.cells[self.columns[0]]
        self._refuse_letter_o()
        if len(self.columns) > 1:
            rows = zip(*(table.cells[column] for column in self.columns), strict=True)
            return self._signed(np.array([_joined(parts) for parts in rows]))
        marks = table.marks[self.columns[0]]
        if None in marks and any(map(is_written_angle, cells)):
            return self._signed(np.array([read_angle(cell)[0] for cell in cells]))
        # An angle has no thousands, so a mark that could be either is decimal.
        values = self.lengths() if marks - {"", None} else np.array([read_angle(cell)[0] for cell in cells])
        if form := self._packed_form(values):
            values = np.array([unpacked(value, form) for value in as_list(values)])
        return self._signed(values * (_DEGREES_IN.get(headings.unit_of(self.heading), 1) if is_in_degrees else 1))

    def _packed_form(self, values: Floats) -> str:
        """The form in which the numbers pack degrees and minutes into their digits, or "" if they do not."""
        form, sizes = headings.packed_form(self.heading), np.abs(values[np.isfinite(values)])
        is_large = np.count_nonzero(sizes > 360) > len(sizes) / 2
        if form == "dms":
            return "ddmmss" if is_large else "dd.mmss"
        # As a GNSS receiver writes them: 4807.038,N.
        return form or ("ddmm" if self.side is not None and is_large and sizes.max() <= 18_000 else "")

    def _signed(self, values: Floats) -> Floats:
        """The angles, negative in the south and west. NaN where a row does not show its hemisphere."""
        if self.side is None:
            return self._signed_by_heading(values)
        cells = self.table.cells[self.side]
        sides = np.array([headings.side_in(cell) for cell in cells])
        axis = self.axis
        is_negative = np.isin(sides, ("S", "W"))
        if (clashes := (values < 0) & np.isin(sides, ("N", "E"))).any() and is_negative.any():
            row = int(np.argmax(clashes))
            raise InputError(
                Message(
                    "sign_and_hemisphere",
                    "Line {line} of '{name}' has '{text}', whose sign and hemisphere disagree. Mend one of them.",
                    line=self.table.lines[row],
                    name=self.table.name,
                    text=self.written(row),
                )
            )
        # Among southern rows, one without a letter or a sign could be on either side.
        is_unknown = (sides == "") & (values > 0) & is_negative.any()
        is_unknown |= [AXES.get(side) != axis and not is_missing(cell) for side, cell in zip(sides, cells, strict=True)]
        return np.where(is_unknown, np.nan, np.where(is_negative, -np.abs(values), values))

    def _signed_by_heading(self, values: Floats) -> Floats:
        """The angles, turned if the heading counts them southwards or westwards and they are positive."""
        if (side := headings.side_of(self.heading)) not in ("S", "W") or self.axis:
            return values
        if (values > 0).any() and (values < 0).any():
            self.table.notes.append(
                Message(
                    "counted_the_other_way",
                    "The column {column} counts towards {side}, so its negative values were put in the other "
                    "hemisphere.",
                    column=self.label,
                    side=side,
                )
            )
        return -values if (values > 0).any() else values

    def _refuse_letter_o(self) -> None:
        cells = [cell for column in self.used for cell in self.table.cells[column][:100]]
        has_letter = any(cell == "O" or ("O" in cell and is_written_angle(cell.replace("O", "E"))) for cell in cells)
        if has_letter or headings.side_of(self.heading) == "O":
            raise InputError(
                Message(
                    "letter_o",
                    "In '{name}', {column} has the hemisphere O, which is east in German and west in French and "
                    "Spanish. Write E or W.",
                    name=self.table.name,
                    column=self.label,
                )
            )


def _joined(cells: tuple[str, ...]) -> float:
    """Degrees from the cells of degrees, minutes and seconds. Only the last ones may be empty."""
    parts = list(cells)
    while len(parts) > 1 and not parts[-1]:
        parts.pop()
    try:
        return from_parts([float(part.replace(",", ".").replace("\N{MINUS SIGN}", "-")) for part in parts])
    except ValueError:
        return read_angle(" ".join(parts))[0] if all(parts) else math.nan


def side_axis(table: TextTable, column: int) -> str:
    """The axis, "lat" or "lon", if a column holds its hemispheres: in most rows, or under a fitting heading."""
    if not 0 <= column < len(table.cells) or None not in table.marks[column]:
        return ""
    sides = [headings.side_in(cell) for cell in table.cells[column][:1000] if not is_missing(cell)]
    axes = Counter(AXES.get(side, "lon") for side in sides if side).most_common(1)
    least = 0 if headings.names_sides(table.headings[column]) else len(sides) / 2
    return axes[0][0] if axes and axes[0][1] > least else ""


def with_sides(east: Coordinate, north: Coordinate) -> tuple[Coordinate, Coordinate]:
    """Both with their columns of hemispheres: one beside each, or any whose heading says so.

    A lone column of letters is not enough, since N may also stand for "no".
    """
    table = east.table
    for offset in (1, -1):
        beside = [one.columns[-1] + 1 if offset > 0 else one.columns[0] - 1 for one in (east, north)]
        if east.side is None is north.side and {side_axis(table, column) for column in beside} == {"lat", "lon"}:
            return replace(east, side=beside[0]), replace(north, side=beside[1])
    found, numbers = [], east.columns + north.columns
    for one, axis in ((east, "lon"), (north, "lat")):
        columns = [at for at in range(len(table.cells)) if side_axis(table, at) == axis and at not in numbers]
        named = [at for at in columns if headings.names_sides(table.headings[at])]
        named = named or [at for at in columns if at == one.columns[-1] + 1 and not table.headings[at]]
        found.append(replace(one, side=named[0]) if one.side is None and len(named) == 1 and not one.axis else one)
        if unused := [at for at in columns if found[-1].side is None and {"S", "W"} & set(table.cells[at])]:
            table.notes.append(
                Message(
                    "sides_not_used",
                    "The column '{letters}' of '{name}' was not taken for hemispheres. If it holds them, give it "
                    "after the column {column}, with a blank between them.",
                    letters=table.names[unused[0]],
                    name=table.name,
                    column=one.label,
                )
            )
    return found[0], found[1]


def digit_notes(east: Floats, north: Floats, name: str, are_adjacent: bool) -> list[Message]:
    """On degrees that may not be decimal. Calculators write 46°30′15″ as 46.3015: no pair of digits reaches 60."""
    if len(east) > 1 and not are_adjacent and not (np.nan_to_num([east, north]) % 1).any():
        return [
            Message(
                "whole_degrees",
                "All positions of '{name}' are whole degrees. If minutes and seconds are in further columns, give all "
                "three, such as '4 5 6'.",
                name=name,
            )
        ]
    digits = np.unique(np.floor(np.round(np.abs([east, north])[:, np.isfinite(east + north)] * 1e4, 4)))
    minutes, seconds = digits // 100 % 100, digits % 100
    # Decimal degrees would do that once in 0.6^-20, or 27 000, tables.
    if len(np.unique(seconds)) < 20 or len(np.unique(minutes)) < 5 or max(minutes.max(), seconds.max()) >= 60:
        return []
    return [
        Message(
            "perhaps_packed",
            "The positions of '{name}' were read as decimal degrees, but their digits look like minutes and seconds. "
            "If 46.3015 means 46°30′15″, add (dd.mmss) to both headings.",
            name=name,
        )
    ]
