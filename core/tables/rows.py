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
        raise InputError(
            Message(
                "not_a_row",
                "Line {line} of '{name}' is not a row of a table: {cause}.",
                line=reader.line_num,
                name=name,
                cause=str(error),
            )
        ) from error


def _joined(line: str) -> str:
    return _GAPS_IN_ANGLES.sub("", line) if re.search("[°º]", line) else line


def find_rows(lines: list[Line], name: str, is_header: Callable[[list[str]], bool], notes: list[Message]) -> Rows:
    """The header and the rows, without titles and remarks. ``is_header`` knows the usual names."""
    lines = [(number, _trimmed(cells)) for number, cells in lines if any(cells)]
    first = next((index for index, (_, cells) in enumerate(lines) if _is_data(cells)), None)
    if first is None:
        raise InputError(
            Message(
                "no_numeric_rows",
                "'{name}' has no row with two or more numbers. It must be a table of points with coordinates.",
                name=name,
            )
        )
    above = [_uncommented(cells) for _, cells in lines[:first]]
    widths = [len(cells) for _, cells in lines[first:] if _is_data(cells)]
    start = _header_index(above, is_header, Counter(widths).most_common(1)[0][0])
    header = None if start is None else above[start]
    width = len(header) if header else max(widths)
    kept, left_out = [], []
    for index in range(first if start is None else start + 1, len(lines)):
        number, cells = lines[index]
        is_text = not any(map(is_value, cells)) and (index < first or sum(map(bool, cells)) <= 1 or cells == header)
        if not (is_text or _is_remark(cells)):
            kept.append((number, _fitted(cells, width, number, name, header is not None)))
        elif index > first and cells != header:
            left_out.append(str(number))
    if left_out:
        notes.append(
            Message(
                "remarks_left_out",
                "Lines of '{name}' that are only remarks were left out: {lines}.",
                name=name,
                lines=listed(left_out),
            )
        )
    return Rows(header, kept)


def _header_index(above: list[list[str]], is_header: Callable[[list[str]], bool], width: int) -> int | None:
    """The last row ``above`` the numbers with the usual names; failing that the very last, if it is as wide."""
    for index in reversed(range(len(above))):
        if is_header(above[index]):
            return index
    if above and len(above[-1]) >= width and not any(map(is_value, above[-1])):
        return len(above) - 1
    return None


def _is_remark(cells: list[str]) -> bool:
    """A point may be named "#12"."""
    is_named_point = len(cells[0]) > 1 and _is_data(["", *cells[1:]])
    return cells[0].startswith(("#", "//")) and not is_named_point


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
        Message(
            "too_many_cells",
            "Line {line} of '{name}' has {count} cells, but the header has {width}. Put quotes around text "
            "that holds the delimiter, and do not use a comma both between cells and for decimals.",
            line=number,
            name=name,
            count=len(cells),
            width=width,
        )
    )
