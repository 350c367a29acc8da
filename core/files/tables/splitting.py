"""From the text of a table to the cells of its lines, whatever parts them."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...runtime import InputError, Message
from .angles import is_written_angle
from .numbers import decimal_mark

IsHeader = Callable[[list[str]], bool]
"""Knows the usual names of a kind of table."""

BLANKS = " "
COMMENT_MARKS = ("#", "/", "%", "!")
SAMPLE = 300
"""The header is sought in this many lines."""
MOST_COLUMNS = 2000

_DELIMITERS = ("\t", ";", "|", ",", BLANKS)
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_WORD = re.compile(r'"((?:[^"]|""){0,500})"(?=\s|$)|(\S+)')
_GAPS_IN_ANGLES = re.compile(
    r"""(?<=[°º])\s{1,3}(?=\d{1,2}(?:[.,]\d+)?['′’])|(?<=['′’])\s{1,3}(?=[\d.,]{1,20}(?:["″”]|''))"""
    r"""|(?<=[\d°'"′″”])\s(?=[NSEW](?:\s|$))"""
)
_GLUE = "\N{NO-BREAK SPACE}"
_HIDDEN = "\x01"
"""Stands for a blank inside a cell while a line is split."""


class Line(NamedTuple):
    number: int
    cells: list[str]
    text: str = ""
    """Kept only where blanks part the cells, since their places then tell which one is empty."""


def is_value(cell: str) -> bool:
    return len(cell) <= 60 and _is_value(cell)


@lru_cache(maxsize=4096)
def _is_value(cell: str) -> bool:
    return decimal_mark(cell) is not None or is_written_angle(cell)


def is_data(cells: Sequence[str], least: int) -> bool:
    """Whether it is no comment, and has at ``least`` so many numbers or angles."""
    if not cells or cells[0].startswith(COMMENT_MARKS):
        return False
    values = filter(is_value, cells)
    return all(next(values, None) is not None for _ in range(least))


def could_be_header(cells: Sequence[str]) -> bool:
    """A heading may be a year. A row with the hemispheres N and E names no northing and easting."""
    values = [cell for cell in cells if is_value(cell)]
    return len(values) <= len(cells) / 2 and not any(re.search(r"[.,°]\d", cell) for cell in values)


def uncommented(cells: list[str]) -> list[str]:
    first = cells[0].lstrip("".join(COMMENT_MARKS) + " ") if cells else ""
    return [first, *cells[1:]] if cells and (first or not cells[0]) else cells[1:]


def words(text: str) -> list[tuple[int, int, str]]:
    """Where each cell of a line of blanks starts and ends, and its text."""
    if re.search("[°º]", text):
        text = _GAPS_IN_ANGLES.sub(lambda gap: _HIDDEN * len(gap[0]), text)
    text = re.sub(rf"(?<=\d){_GLUE}(?=\d{{3}}\b)", _HIDDEN, text) if _GLUE in text else text
    return [
        (word.start(), word.end(), (word[2] or word[1].replace('""', '"')).replace(_HIDDEN, " "))
        for word in _WORD.finditer(text)
    ]


def split_text(text: str, name: str, is_header: IsHeader, least: int) -> tuple[list[Line], str]:
    """The lines, split at the delimiter that leaves a header and the most rows of one width; and that delimiter."""
    if declared := _DECLARED.match(text):
        text = text[declared.end() - 1 :]
    sample = "\n".join(line[:20_000] for line in text.split("\n", SAMPLE)[:SAMPLE])[:500_000]

    def score(delimiter: str) -> tuple[int, bool, bool]:
        try:
            lines = [line.cells for line in _split(sample, delimiter, name)]
        except InputError as error:
            # If no delimiter does better, the limit is the cause to name.
            return int(error.kind == "too_many_columns"), False, False
        headers = [at for at, cells in enumerate(lines) if could_be_header(cells) and is_header(uncommented(cells))]
        rows = [cells for cells in lines[min(headers, default=0) :] if len(cells) > 1 and is_data(cells, least)]
        width, count = Counter(map(len, rows)).most_common(1)[0] if rows else (0, 0)
        weight = 2 if any(len(uncommented(lines[at])) == width for at in headers) else 1
        cells = [cell[:100] for cells in rows for cell in cells]
        has_stray = any(re.search(r"[;\t|]|\d, |\d,$|^\d+ +[+-]?\d+$", cell) for cell in cells)
        if delimiter == BLANKS and sum(cell.endswith((",", ";", "|")) for cell in cells) > len(cells) / 3:
            return 0, False, False
        is_declared = bool(declared and declared[1] == delimiter)
        return weight * (len(rows) + count) if least else bool(headers), is_declared, not (least and has_stray)

    delimiter = max((*_DELIMITERS, *(declared[1].strip('"\0') if declared else "")), key=score)
    lines = _split(text, delimiter, name)
    if delimiter != BLANKS:
        _check_quotes(text, lines, delimiter, name)
    return lines, delimiter


def _split(text: str, delimiter: str, name: str) -> list[Line]:
    lines = _split_at_blanks(text) if delimiter == BLANKS else _split_at(text, delimiter, name)
    if wide := next((line for line in lines if len(line.cells) > MOST_COLUMNS), None):
        raise InputError(
            Message(
                "too_many_columns",
                "Line {line} of '{name}' has {count} cells; the limit for a table is {limit}.",
                line=wide.number,
                name=name,
                count=len(wide.cells),
                limit=MOST_COLUMNS,
            )
        )
    return lines


def _split_at_blanks(text: str) -> list[Line]:
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        # Scintrex's CG-5 draws a rule through its header.
        line = line.replace("-", " ") if line.startswith("/-") else line  # noqa: PLW2901
        if cells := line.split() if line.isascii() and '"' not in line else [cell for _, _, cell in words(line)]:
            lines.append(Line(number, cells, line))
    return lines


def _split_at(text: str, delimiter: str, name: str) -> list[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    lines, number = [], 1
    try:
        for row in reader:
            if any(cells := [cell.strip() for cell in row]):
                lines.append(Line(number, cells))
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            Message(
                "not_a_row",
                "Line {line} of '{name}' is not a row of a table: {cause}.",
                line=number,
                name=name,
                cause=str(error),
            )
        ) from error
    return lines


def _check_quotes(text: str, lines: list[Line], delimiter: str, name: str) -> None:
    """A stray quote would swallow the rows below it."""
    for line in lines if '"' in text else ():
        below = [part.split(delimiter) for cell in line.cells if "\n" in cell for part in cell.split("\n")[1:]]
        is_last = line is lines[-1] and text.count('"') % 2
        if any(is_data([cell.strip() for cell in cells], 2) or is_last for cells in below):
            raise InputError(
                Message(
                    "open_quote",
                    "Line {line} of '{name}' opens a quote that it does not close. Close it, or remove it.",
                    line=line.number,
                    name=name,
                )
            )
