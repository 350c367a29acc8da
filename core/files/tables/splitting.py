"""From the text of a table to the cells of its lines, whatever separates them."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...runtime import InputError, Message, listed
from .cells import is_value

BLANKS = " "
COMMENT_MARKS = ("#", "/", "%", "!")
SAMPLE_LINES = 300
"""The header is sought in this many lines."""
_MOST_COLUMNS = 2000

_DELIMITERS = ("\t", ";", "|", ",", BLANKS)
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_OTHER_DELIMITER = re.compile(r"[;\t|]|\d, |\d,$|^\d+ +[+-]?\d+$")
"""Within a cell, these show that the line was split at the wrong character."""
_WORD = re.compile(r'"((?:[^"]|""){0,500})"(?=\s|$)|(\S+)')
_GAPS_IN_ANGLES = re.compile(
    r"""(?<=[°º])\s{1,3}(?=\d{1,2}(?:[.,]\d+)?['′’])|(?<=['′’])\s{1,3}(?=[\d.,]{1,20}(?:["″”]|''))"""
    r"""|(?<=[\d°'"′″”])\s(?=[NSEW](?:\s|$))"""
)
_NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"
_INNER_BLANK = "\x01"
"""Stands for a blank inside a cell while a line is split."""


class Line(NamedTuple):
    number: int
    cells: list[str]
    text: str = ""
    """Kept only where blanks separate the cells, since their places then tell which one is empty."""


class Word(NamedTuple):
    """A cell of a line that is split at blanks, with its place in the line."""

    start: int
    end: int
    text: str


@dataclass(frozen=True)
class TableKind:
    """What a reader expects: a header that ``has_usual_names``, and at least so many numbers in a row."""

    has_usual_names: Callable[[list[str]], bool]
    least_numbers: int

    def is_header(self, cells: list[str]) -> bool:
        """A heading may be a year, but has no decimals: a row with the hemispheres N and E is no header."""
        cells = uncommented(cells)
        values = [cell for cell in cells if is_value(cell)]
        is_text = len(values) <= len(cells) / 2 and not any(re.search(r"[.,°]\d", cell) for cell in values)
        return is_text and self.has_usual_names(cells)

    def is_row(self, cells: Sequence[str]) -> bool:
        return has_values(cells, self.least_numbers)


def line_numbers(lines: Iterable[Line]) -> Message:
    return listed([str(number) for number in sorted(line.number for line in lines)])


def has_values(cells: Sequence[str], least: int) -> bool:
    """Whether a line is no comment, and has at ``least`` so many numbers or angles."""
    if not cells or cells[0].startswith(COMMENT_MARKS):
        return False
    values = filter(is_value, cells)
    return all(next(values, None) is not None for _ in range(least))


def uncommented(cells: list[str]) -> list[str]:
    """The cells without a comment mark before the first, as a header may have."""
    first = cells[0].lstrip("".join(COMMENT_MARKS) + " ") if cells else ""
    return [first, *cells[1:]] if cells and (first or not cells[0]) else cells[1:]


def words(text: str) -> list[Word]:
    """The cells of a line between blanks. Quoted text, an angle or a number with thousands is one cell."""
    if re.search("[°º]", text):
        text = _GAPS_IN_ANGLES.sub(lambda gap: _INNER_BLANK * len(gap[0]), text)
    text = re.sub(rf"(?<=\d){_NO_BREAK_SPACE}(?=\d{{3}}\b)", _INNER_BLANK, text) if _NO_BREAK_SPACE in text else text
    return [
        Word(word.start(), word.end(), (word[2] or word[1].replace('""', '"')).replace(_INNER_BLANK, " "))
        for word in _WORD.finditer(text)
    ]


class _Fit(NamedTuple):
    """How well a delimiter splits a sample of a table. The fields are compared in this order."""

    support: int
    """How much of the sample becomes a table."""
    is_declared: bool
    """A first line such as "sep=;" names it."""
    is_clean: bool
    """No other delimiter is left inside the cells."""


def split_text(text: str, name: str, kind: TableKind) -> tuple[list[Line], str]:
    """The lines of a table, split at the delimiter that fits best; and that delimiter."""
    declared = ""
    if declaration := _DECLARATION.match(text):
        text, declared = text[declaration.end() - 1 :], declaration[1].strip('"\0')
    sample = "\n".join(line[:20_000] for line in text.split("\n", SAMPLE_LINES)[:SAMPLE_LINES])[:500_000]
    # Of equally good delimiters, the first wins.
    delimiter = max((*_DELIMITERS, *declared), key=lambda one: _fit(sample, one, one == declared, kind))
    lines = _split(text, delimiter, name)
    if delimiter != BLANKS:
        _check_quotes(text, lines, delimiter, name)
    return lines, delimiter


def _fit(sample: str, delimiter: str, is_declared: bool, kind: TableKind) -> _Fit:
    try:
        lines = [line.cells for line in _split(sample, delimiter, "")]
    except InputError as error:
        # If no delimiter finds a row, the one that finds too many columns is chosen, so that the limit gets named.
        return _Fit(int(error.kind == "too_many_columns"), False, False)
    headers = [index for index, cells in enumerate(lines) if kind.is_header(cells)]
    rows = [cells for cells in lines[min(headers, default=0) :] if len(cells) > 1 and kind.is_row(cells)]
    cells = [cell[:100] for row in rows for cell in row]
    if delimiter == BLANKS and sum(cell.endswith((",", ";", "|")) for cell in cells) > len(cells) / 3:
        # These blanks only follow the real delimiter, as in "A, 46.5, 7.2".
        return _Fit(0, False, False)
    if not kind.least_numbers:
        # Any line passes for a row of a table of words, so only the header can tell.
        return _Fit(int(bool(headers)), is_declared, True)
    header_widths = {len(uncommented(lines[index])) for index in headers}
    return _Fit(_support(rows, header_widths), is_declared, not any(map(_OTHER_DELIMITER.search, cells)))


def _support(rows: list[list[str]], header_widths: set[int]) -> int:
    """A point for each row, and a second if it has the commonest width. A header of that width doubles the sum."""
    if not rows:
        return 0
    [(width, even_rows)] = Counter(map(len, rows)).most_common(1)
    return (len(rows) + even_rows) * (2 if width in header_widths else 1)


def _split(text: str, delimiter: str, name: str) -> list[Line]:
    lines = _split_at_blanks(text) if delimiter == BLANKS else _split_at(text, delimiter, name)
    if wide := next((line for line in lines if len(line.cells) > _MOST_COLUMNS), None):
        raise InputError(
            Message(
                "too_many_columns",
                "Line {line} of '{name}' has {count} cells; the limit for a table is {limit}.",
                line=wide.number,
                name=name,
                count=len(wide.cells),
                limit=_MOST_COLUMNS,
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
        if any(has_values([cell.strip() for cell in cells], 2) or is_last for cells in below):
            raise InputError(
                Message(
                    "open_quote",
                    "Line {line} of '{name}' opens a quote that it does not close. Close it, or remove it.",
                    line=line.number,
                    name=name,
                )
            )
