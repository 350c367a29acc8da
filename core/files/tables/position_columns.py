"""Which columns of a table hold the position."""

from __future__ import annotations

import re

import numpy as np

from ...runtime import Floats, InputError, Message, joined
from .angles import read_angle
from .coordinate_columns import Coordinate, side_axis
from .headings import ANGLES, COMPASS, LETTERS, Pair, position_pairs
from .text_table import TextTable

_MEASURED = {"gps", "gnss"}
_SAME_PLACE = 1e-5
"""In degrees: about a metre."""


def named_pair(table: TextTable, in_degrees: bool, has_crs: bool) -> Pair | None:
    """By the headings. If several pairs could be meant and they differ, it asks."""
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
    table.notes.append(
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
    """The longitude and the latitude, if hemisphere letters or values beyond 90 show which is which."""
    angles, passes_90 = [], {}
    for column, cells in enumerate(table.cells):
        values = np.array([read_angle(cell)[0] for cell in cells if cell])
        if len(values) and np.mean(np.abs(values) <= 360) > 0.9 and (values % 1 > 0).any():
            angles.append(column)
            passes_90[column] = bool((np.abs(values) > 90).any())
    lettered = {(one := Coordinate(table, (column,))).axis: one for column in angles}
    if {"lat", "lon"} <= lettered.keys():
        return lettered["lon"], lettered["lat"]
    if beside := _before_letters(table):
        return beside
    if len(angles) < 2:
        return None
    first, second, *others = angles
    # A third such column could be the height, and so could one of the first two.
    is_pair = second == first + 1 and (not others or _decimals(table, second) > _decimals(table, others[0]))
    if (
        not is_pair
        or passes_90[first] == passes_90[second]
        or abs(_decimals(table, first) - _decimals(table, second)) > 2
    ):
        return None
    east, north = (first, second) if passes_90[first] else (second, first)
    return Coordinate(table, (east,)), Coordinate(table, (north,))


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
