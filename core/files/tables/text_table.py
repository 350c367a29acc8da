"""The one reader of tables: of points, of sections and of rocks.

``splitting`` finds the delimiter and the cells, ``rows`` tells the header and the rows from all else, and ``aligned``
places the cells that only blanks separate. A ``TextTable`` then gives each column as numbers or as text.
"""

from __future__ import annotations

import math
import os
import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ...runtime import Floats, InputError, Message, counted, warn
from ..text import read_text
from . import headings
from .cells import decimal_mark, from_plain_text, is_missing, read_numbers
from .rows import RowFinder, Rows
from .splitting import BLANKS, SAMPLE_LINES, Line, TableKind, split_text, uncommented

Source = str | os.PathLike[str] | Sequence[Sequence[str]]
"""The path of a text file, or the rows of a spreadsheet as text."""

_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")
_WHOLE = re.compile(r"0|-?[1-9]\d{0,8}", re.ASCII)
_DELIMITERS = {"\t": Message("delimiter", "tabs"), BLANKS: Message("delimiter", "blanks")}


def read_table(
    source: Source, is_header: Callable[[list[str]], bool], least: int, *, encoding: str = "", name: str = ""
) -> TextTable:
    """A table whose rows have at ``least`` so many numbers. ``is_header`` knows the usual names of its columns."""
    kind = TableKind(is_header, least)
    lines, delimiter, name = _lines(source, kind, encoding, name)
    return TextTable(RowFinder(name, delimiter, kind).find(lines), name, delimiter)


def read_rows(source: Source, is_header: Callable[[list[str]], bool], encoding: str = "") -> list[list[str]]:
    """The header and the rows of a table that may have no numbers. Empty if no line is a header."""
    kind = TableKind(is_header, least_numbers=0)
    lines, delimiter, name = _lines(source, kind, encoding, "")
    if not any(is_header(uncommented(line.cells)) for line in lines[:SAMPLE_LINES]):
        return []
    rows = RowFinder(name, delimiter, kind).find(lines)
    return [line.cells for line in (rows.header, *rows.lines) if line]


def _lines(source: Source, kind: TableKind, encoding: str, name: str) -> tuple[list[Line], str, str]:
    """The lines with their cells, the delimiter, and the table's name."""
    if not isinstance(source, (str, os.PathLike)):
        return [Line(number, [cell.strip() for cell in row]) for number, row in enumerate(source, 1)], "", name
    name = name or Path(source).name
    text, is_assumed = read_text(source, encoding)
    # The degree sign and the no-break space are the same in nearly all code pages.
    if is_assumed and re.search(r"[^\0-\x7f°º\xa0]", text):
        warn(
            Message(
                "not_unicode",
                "'{name}' is not Unicode, and was read as Western European text. If names look wrong, give its "
                "encoding, such as cp1250 or cp1251, or save it as UTF-8.",
                name=name,
            )
        )
    return *split_text(text, name, kind), name


class TextTable:
    """The ``cells`` of each column as they are written, and the ``lines`` where the rows stand."""

    def __init__(self, rows: Rows, name: str, delimiter: str) -> None:
        self.name, self._header, self._delimiter = name, rows.header, delimiter
        self.lines = [line.number for line in rows.lines]
        self.cells = [list(column) for column in zip(*(line.cells for line in rows.lines), strict=True)]
        given = [from_plain_text(cell) for cell in rows.header.cells] if rows.header else [""] * len(self.cells)
        self.names = [cell or f"field_{at + 1}" for at, cell in enumerate(given)]
        self.headings = [f"{cell} ({unit})" if unit else cell for cell, unit in zip(given, rows.units, strict=True)]
        """As given, or empty; with the units that stand below them."""
        self.marks = [{decimal_mark(cell) for cell in set(cells) if not is_missing(cell)} for cells in self.cells]
        """The decimal marks that each column shows, and None if it has text."""

    @cached_property
    def _decimal_mark(self) -> str:
        """The one decimal mark of all columns of numbers, or "" if they differ or show none."""
        measured = [marks for at, marks in enumerate(self.marks) if not headings.is_name(self.headings[at])]
        shown = {mark for marks in measured if None not in marks for mark in marks if mark}
        return shown.pop() if len(shown) == 1 and self._delimiter else ""

    def numbers(self, column: int) -> Floats:
        """A column's numbers, NaN for text. If it leaves open what "1,234" means, the other columns decide."""
        cells, own = self.cells[column], self.marks[column] - {"", None}
        mark = next(iter(own)) if len(own) == 1 else self._decimal_mark
        if mark == ",":
            cells = [cell.replace(".", "") if _THOUSANDS.fullmatch(cell) else cell for cell in cells]
        label = Message("the_column", "The column '{column}' of '{name}'", column=self.names[column], name=self.name)
        values = np.array(read_numbers([*cells, f"0{mark}0"], label)[:-1])
        return np.where(np.isfinite(values), values, np.nan)

    def find(self, wanted: str) -> list[int]:
        """The indices of the columns that the user gave by name or by number."""
        for matches in (lambda one: one == wanted.strip(), lambda one: one.lower() == wanted.strip().lower()):
            if len(found := [index for index, one in enumerate(self.names) if matches(one)]) == 1:
                return found
        if len(words := re.split(r"[\s,]+", wanted.strip())) > 1:
            return [index for word in words for index in self.find(word)]
        if words[0].isdecimal() and len(words[0]) < 9 and 1 <= int(words[0]) <= len(self.names):
            return [int(words[0]) - 1]
        raise InputError(
            Message(
                "no_such_column",
                "'{name}' has no column '{column}'. Its columns are: {columns}.",
                name=self.name,
                column=wanted,
                columns=", ".join(self.names),
            )
        )

    def typed(self, texts: Collection[int] = (), measured: Collection[int] = ()) -> dict[str, list[Any]]:
        """Each column as text, whole numbers or floats, under a distinct name.

        The caller may know that some columns are ``texts``, or are ``measured`` numbers.
        """
        columns = [
            [_as_text(cell) for cell in cells] if at in texts or self._is_text(at, at in measured) else self._values(at)
            for at, cells in enumerate(self.cells)
        ]
        for column in range(len(columns)):
            if column not in texts and column not in measured:
                self._note_stray_text(column)
        return dict(zip(_distinct(self.names), columns, strict=True))

    def _note_stray_text(self, column: int) -> None:
        cells = self.cells[column]
        if (
            None not in self.marks[column]
            or not (self.marks[column] & {".", ","})
            or not headings.is_measure(self.headings[column])
        ):
            return
        row = next(row for row, cell in enumerate(cells) if decimal_mark(cell) is None and not is_missing(cell))
        warn(
            Message(
                "text_among_numbers",
                "The column '{column}' is kept as text, since line {line} has '{text}' there, which is no number.",
                column=self.names[column],
                line=self.lines[row],
                text=cells[row][:60],
            )
        )

    def _is_text(self, column: int, is_measured: bool) -> bool:
        """Whether a column holds text, or names that only look like numbers, such as 007 or 1.10."""
        cells, heading = [cell for cell in self.cells[column] if cell], self.headings[column]
        if None in self.marks[column] or not self.marks[column]:
            return True
        # A number would lose leading zeros, and its digits beyond the fifteenth.
        if any(re.fullmatch(r"0\d+|\d{16,}", cell) for cell in cells):
            return True
        if is_measured or headings.is_measure(heading):
            return False
        if headings.is_name(heading):
            return not all(map(_WHOLE.fullmatch, cells))
        # Without a telling heading: names do not repeat, and come first in most tables.
        are_distinct, is_first = len(set(cells)) == len(cells), column == 0
        decimals = {cell.replace(",", ".") for cell in cells if re.fullmatch(r"\d+[.,]\d+", cell)}
        would_coincide = len({float(cell) for cell in decimals}) < len(decimals)
        would_lose_zero = any(re.search(r"\.\d?[1-9]0$", cell) for cell in decimals)
        return (would_coincide and (are_distinct or is_first)) or (would_lose_zero and are_distinct and is_first)

    def _values(self, column: int) -> list[Any]:
        is_whole = all(re.fullmatch(r"[+-]?\d{0,9}", cell) for cell in self.cells[column])
        values = self.numbers(column).tolist()
        return [None if math.isnan(value) else int(value) if is_whole else value for value in values]

    def described(self) -> list[Message]:
        """Sentences on how the table was read."""
        rows = counted(
            len(self.lines),
            "table_rows",
            "'{name}' has {count} row, in line {first}.",
            "'{name}' has {count} rows, from line {first} on.",
            name=self.name,
            first=self.lines[0],
        )
        header = Message("table_header", "No line names the columns, so they are numbered.")
        if self._header:
            header = Message("table_header", "Line {line} names the columns.", line=self._header.number)
        if not self._delimiter:
            return [rows, header]
        delimiter = _DELIMITERS.get(self._delimiter, f"'{self._delimiter}'")
        separated = Message("table_delimiter", "The cells are separated by {delimiter}.", delimiter=delimiter)
        commas = [Message("decimal_commas", "Commas mark the decimals.")] if self._decimal_mark == "," else []
        return [rows, header, separated, *commas]


def described_columns(columns: dict[str, list[Any]]) -> list[Message]:
    """A sentence for each column on what it has become, with its first value."""
    lines = []
    for number, (name, cells) in enumerate(columns.items(), 1):
        first = next((cell for cell in cells if cell is not None), None)
        kind = Message("column_kind", "empty")
        if isinstance(first, str):
            kind = Message("column_kind", "text, such as '{example}'", example=first[:60])
        elif first is not None:
            kind = Message("column_kind", "numbers, such as {example}", example=first)
        lines.append(
            Message(
                "column_read", "Column {number} is the field '{name}': {kind}.", number=number, name=name, kind=kind
            )
        )
    return lines


def _as_text(cell: str) -> str | None:
    """The text of a cell. Exports write ="007" so that a spreadsheet keeps the zeros."""
    guarded = re.fullmatch(r'="([^"]*)"', cell)
    return (guarded[1] if guarded else from_plain_text(cell)) or None


def _distinct(names: list[str]) -> list[str]:
    """Names that differ by more than case, which most formats ignore.

    Of "h" and "H" neither keeps its name, so that neither can be taken for the other.
    """
    counts, seen, distinct = Counter(map(str.lower, names)), Counter[str](), list[str]()
    taken, has_both = set(counts), {"h", "H"} <= set(names)
    for index, name in enumerate(names):
        new = name
        seen[name.lower()] += 1
        if counts[name.lower()] > 1:
            new, number = {"h": "h_ell", "H": "H_ortho"}.get(name, "") if has_both else "", seen[name.lower()]
            while not new or new.lower() in taken:
                new, number = f"{name}_{number}", number + 1
            taken.add(new.lower())
            warn(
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
