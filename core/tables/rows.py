"""From the text of a table to its header and rows, whatever parts the cells and whatever stands above them."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from ..errors import InputError
from ..messages import Message, listed
from .angles import is_written_angle
from .numbers import decimal_mark

Line = tuple[int, list[str]]
"""Its number in the file, and its cells."""

_BLANKS = " "
_DELIMITERS = ("\t", ";", "|", ",", _BLANKS)
_SAMPLE = 300
_GAPS_IN_ANGLES = re.compile(
    r"""(?<=[°º])\s+(?=\d+(?:[.,]\d+)?['′’])|(?<=['′’])\s+(?=[\d.,]+(?:["″”]|''))|(?<=[\d°'"′″”])\s(?=[NSEW](?:\s|$))"""
)
_WORD = re.compile(r'"((?:[^"]|"")*)"(?=\s|$)|(\S+)')


@dataclass(frozen=True)
class Rows:
    header: list[str] | None
    lines: list[Line]
    """All as wide as each other, and as the header."""


def is_value(cell: str) -> bool:
    return decimal_mark(cell) is not None or is_written_angle(cell)


def _is_data(cells: list[str]) -> bool:
    return sum(map(is_value, cells)) >= 2 and not cells[0].startswith("#")


def split_text(text: str, name: str) -> list[Line]:
    """At the delimiter that leaves the most numbers, in rows of one width."""
    sample = "\n".join(text.split("\n", _SAMPLE)[:_SAMPLE])

    def score(delimiter: str) -> tuple[int, float]:
        rows = [cells for _, cells in _split(sample, delimiter, name) if _is_data(cells)]
        width, count = Counter(map(len, rows)).most_common(1)[0] if rows else (0, 0)
        filled = [cell for cells in rows for cell in cells if cell]
        has_stray = any(re.search(r"[;\t|]|\d, |\d,$", cell) or re.fullmatch(r"\d+ +[+-]?\d+", cell) for cell in filled)
        return (len(rows) + count) * (width > 1), -has_stray

    return _split(text, max(_DELIMITERS, key=score), name)


def _split(text: str, delimiter: str, name: str) -> list[Line]:
    if delimiter == _BLANKS:
        lines = enumerate(text.split("\n"), 1)
        return [
            (number, [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(_joined(line))])
            for number, line in lines
        ]
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num} of '{name}' is not a row of a table: {error}.") from error


def _joined(line: str) -> str:
    return _GAPS_IN_ANGLES.sub("", line) if re.search("[°º]", line) else line


def find_rows(lines: list[Line], name: str, is_header: Callable[[list[str]], bool], notes: list[Message]) -> Rows:
    """``is_header`` knows the usual names. Failing those, it is the row above the numbers, if that is as wide."""
    lines = [(number, _trimmed(cells)) for number, cells in lines if any(cells)]
    first = next((index for index, (_, cells) in enumerate(lines) if _is_data(cells)), None)
    above = [_uncommented(cells) for _, cells in lines[:first]]
    start = next((index for index in reversed(range(len(above))) if is_header(above[index])), None)
    if first is None:
        raise InputError(
            f"'{name}' has no row with two or more numbers. It must be a table of points with coordinates."
        )
    width = Counter(len(cells) for _, cells in lines[first:] if _is_data(cells)).most_common(1)[0][0]
    if start is None and above and len(above[-1]) >= width and not any(map(is_value, above[-1])):
        start = first - 1
    header = None if start is None else above[start]
    width = len(header) if header else max(len(cells) for _, cells in lines[first:] if _is_data(cells))
    kept, left_out = [], []
    for index, (number, cells) in enumerate(lines):
        is_remark = cells[0].startswith(("#", "//")) and not _is_data(["", *cells[1:]] if len(cells[0]) > 1 else [""])
        is_text = not any(map(is_value, cells)) and (index < first or sum(map(bool, cells)) <= 1 or cells == header)
        if index <= (first - 1 if start is None else start) or is_remark or is_text:
            left_out += [number] if index > first and cells != header else []
        else:
            kept.append((number, _fitted(cells, width, number, name, header is not None)))
    if left_out:
        notes.append(
            f"Lines of '{name}' that are only remarks were left out: {listed([str(one) for one in left_out])}."
        )
    return Rows(header, kept)


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max(index for index, cell in enumerate(cells) if cell) + 1]


def _uncommented(cells: list[str]) -> list[str]:
    first = cells[0].lstrip("#%/ ")
    return [first, *cells[1:]] if first or not cells[0] else cells[1:]


def _fitted(cells: list[str], width: int, number: int, name: str, has_header: bool) -> list[str]:
    if len(cells) <= width:
        return cells + [""] * (width - len(cells))
    if has_header and not is_value(cells[width - 1]):
        # A name at the end of the row may have blanks in it.
        return [*cells[: width - 1], " ".join(cells[width - 1 :])]
    raise InputError(
        f"Line {number} of '{name}' has {len(cells)} cells, but the header has {width}. Put quotes around text that "
        "holds the delimiter, and do not use a comma both between cells and for decimals."
    )
