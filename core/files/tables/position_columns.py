"""Which columns of a table hold the position, and how a coordinate is read from its parts and its hemisphere."""

from __future__ import annotations

import math
import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from ...runtime import Floats, InputError, Message, as_list, joined, listed, warn
from . import headings
from .cells import AXES, from_parts, is_missing, is_written_angle, read_angle, unpacked
from .headings import ANGLES, COMPASS, LETTERS, Pair, position_pairs
from .text_table import TextTable

_DEGREES_IN = {"gon": 0.9, "rad": 180 / math.pi}

_MEASURED = {"gps", "gnss"}
_SAME_PLACE = 1e-5
"""In degrees: about a metre."""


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
            warn(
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
            warn(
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


def warn_of_digits(east: Floats, north: Floats, name: str, are_adjacent: bool) -> None:
    """Warn if degrees may not be decimal. Calculators write 46°30′15″ as 46.3015: no pair of digits reaches 60."""
    if len(east) > 1 and not are_adjacent and not (np.nan_to_num([east, north]) % 1).any():
        warn(
            Message(
                "whole_degrees",
                "All positions of '{name}' are whole degrees. If minutes and seconds are in further columns, give all "
                "three, such as '4 5 6'.",
                name=name,
            )
        )
        return
    digits = np.unique(np.floor(np.round(np.abs([east, north])[:, np.isfinite(east + north)] * 1e4, 4)))
    minutes, seconds = digits // 100 % 100, digits % 100
    # Decimal degrees would do that once in 0.6^-20, or 27 000, tables.
    if len(np.unique(seconds)) < 20 or len(np.unique(minutes)) < 5 or max(minutes.max(), seconds.max()) >= 60:
        return
    warn(
        Message(
            "perhaps_packed",
            "The positions of '{name}' were read as decimal degrees, but their digits look like minutes and seconds. "
            "If 46.3015 means 46°30′15″, add (dd.mmss) to both headings.",
            name=name,
        )
    )


# Which columns hold the position


def named_pair(table: TextTable, in_degrees: bool, has_crs: bool) -> Pair | None:
    """The two columns whose headings name the position, or None. ``in_degrees`` says that the CRS is geographic.

    Of several pairs it takes one with plain headings, or any if all agree, or else that of GNSS. Otherwise it refuses.
    """
    pairs = position_pairs(table.headings)
    filled = [pair for pair in pairs if _first_values(table, pair).any()]
    # Empty latitudes and longitudes do not show that some other X and Y are degrees.
    if filled and not (in_degrees and {pair.way for pair in filled} == {LETTERS}):
        pairs = filled
    if len(pairs) < 2:
        return next(iter(pairs), None)
    # Latitude and longitude stand beside eastings and northings in many tables, and the CRS tells which are meant.
    pairs = [pair for pair in pairs if _could_be_degrees(table, pair) == in_degrees] or pairs
    ways = [ANGLES] if in_degrees and any(pair.way == ANGLES for pair in pairs) else [COMPASS, LETTERS, ANGLES]
    if plain := [pair for way in ways for pair in pairs if pair.way == way and not pair.qualifier]:
        return plain[0]
    if all(_agree(table, pairs[0], pair) for pair in pairs[1:]):
        return pairs[0]
    return _measured_pair(table, pairs, has_crs)


def _measured_pair(table: TextTable, pairs: list[Pair], has_crs: bool) -> Pair:
    """The one pair whose headings speak of GNSS, as a gravimeter writes it beside the position that was typed in."""
    preferred = [pair for pair in pairs if _MEASURED & set(pair.qualifier) or ("wgs" in pair.qualifier and not has_crs)]
    choices = joined([f"'{table.names[pair.east]}', '{table.names[pair.north]}'" for pair in pairs], "; ")
    if len(preferred) != 1 or not _first_values(table, preferred[0]).all():
        raise InputError(
            Message(
                "several_positions",
                "'{name}' has several pairs of columns that may hold the position: {choices}. Give the names of two.",
                name=table.name,
                choices=choices,
            )
        )
    warn(
        Message(
            "position_preferred",
            "'{name}' has several pairs of columns that may hold the position: {choices}. '{east}' and '{north}' "
            "were taken. Give the names of two others to use those.",
            name=table.name,
            choices=choices,
            east=table.names[preferred[0].east],
            north=table.names[preferred[0].north],
        )
    )
    return preferred[0]


def _first_values(table: TextTable, pair: Pair) -> Floats:
    """The pair's first thousand coordinates, read roughly; 0 where there is none."""
    columns = [
        [re.sub(r"(?<=\d)[ ',.](?=\d{3}[ ',.])", "", cell) for cell in table.cells[at][:1000]]
        for at in (pair.east, pair.north)
    ]
    return np.nan_to_num([[read_angle(cell)[0] for cell in cells] for cells in columns])


def _could_be_degrees(table: TextTable, pair: Pair) -> bool:
    return bool(np.abs(_first_values(table, pair)).max() <= 360) or pair.way == ANGLES


def _agree(table: TextTable, first: Pair, second: Pair) -> bool:
    return bool(np.abs(_first_values(table, first) - _first_values(table, second)).max() <= _SAME_PLACE)


def by_values(table: TextTable) -> tuple[Coordinate, Coordinate] | None:
    """The longitude and the latitude of a table without telling headings, if its values show which they are.

    Hemisphere letters show it, within the cells or beside them. So do values beyond 90 in just one of two columns.
    """
    values = [np.array([read_angle(cell)[0] for cell in cells if cell]) for cells in table.cells]
    angles = [column for column, own in enumerate(values) if _could_be_angles(own)]
    lettered = {(one := Coordinate(table, (column,))).axis: one for column in angles}
    if {"lat", "lon"} <= lettered.keys():
        return lettered["lon"], lettered["lat"]
    if beside := _before_letters(table):
        return beside
    if len(angles) < 2 or not _are_a_pair(table, *angles[:3]):
        return None
    beyond_90 = [column for column in angles[:2] if (np.abs(values[column]) > 90).any()]
    if len(beyond_90) != 1:
        return None
    [east], [north] = beyond_90, set(angles[:2]) - set(beyond_90)
    return Coordinate(table, (east,)), Coordinate(table, (north,))


def _could_be_angles(values: Floats) -> bool:
    return bool(len(values) and np.mean(np.abs(values) <= 360) > 0.9 and (values % 1 > 0).any())


def _are_a_pair(table: TextTable, first: int, second: int, third: int | None = None) -> bool:
    """Two coordinates stand side by side, with about as many decimals, and with more than a height after them."""
    is_alike = abs(_decimals(table, first) - _decimals(table, second)) <= 2
    return second == first + 1 and is_alike and (third is None or _decimals(table, second) > _decimals(table, third))


def _before_letters(table: TextTable) -> tuple[Coordinate, Coordinate] | None:
    """The longitude and latitude of rows like "33 27 00 S 70 39 36 W".

    The numbers between the two letters tell how many parts an angle has.
    """
    sides = {axis: column for column in range(len(table.cells)) if (axis := side_axis(table, column))}
    if len(sides) < 2:
        return None
    count = abs(sides["lat"] - sides["lon"]) - 1
    found = [Coordinate(table, tuple(range(sides[axis] - count, sides[axis])), sides[axis]) for axis in ("lon", "lat")]
    if not 1 <= count <= min(3, *sides.values()) or any(None in table.marks[at] for one in found for at in one.columns):
        return None
    # Numbers after the last letter could as well be the angle, with a point's number before the first.
    after = table.marks[max(sides.values()) + 1 :][:count]
    is_unclear = count == 1 and after and None not in after[0] and _decimals(table, min(sides.values()) - 1) < 2
    return None if is_unclear else (found[0], found[1])


def _decimals(table: TextTable, column: int) -> int:
    """The most characters that a column has from the decimal mark on."""
    return max(len(re.sub(r"^[^.,]*", "", cell)) for cell in table.cells[column])


def unclear_columns(table: TextTable) -> InputError:
    return InputError(
        Message(
            "position_columns_unclear",
            "'{name}' does not show which columns hold the longitude (or easting) and the latitude (or "
            "northing). Give their names or numbers. The first row has {cells}.",
            name=table.name,
            cells=", ".join(f"{at + 1}: {cells[0][:40]}" for at, cells in enumerate(table.cells[:8])),
        )
    )
