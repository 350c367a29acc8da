"""Blocks of values under a label of a few numbers: GRAVSOFT's, and those of the US NGS and of Japan's GSI."""

from __future__ import annotations

from itertools import islice, product

import numpy as np

from ...runtime import Message
from ...spatial import Grid
from .grid_text import GridText, cells, has_decimal_commas, is_number, whole_seconds

_GRAVSOFT_VOID, _GSI_VOID = 9999, 999


def read_labelled(source: GridText) -> Grid | None:
    """The grid under a label of a few numbers, or None if the text starts with no such label."""
    for at, line in source.lines():
        words = cells(line, has_decimal_commas(line))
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
    following = [cells(line, has_decimal_commas(line)) for _, line in islice(source.lines(start), 1, 3)]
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
