"""From the lines of a table to its header and rows, whatever stands above, between and below them.

``RowFinder.find`` takes these steps:

1. The header is a line with the usual names, or else a line of text just above the first row.
2. A line of units may follow it.
3. Comments, totals and closing remarks are left out. A mark without numbers, such as a turning point, stays a row.
4. All rows are brought to the header's width.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest

from ...runtime import InputError, Message, warn
from .aligned import aligned_headings, aligned_rows
from .cells import is_missing, is_value
from .splitting import BLANKS, COMMENT_MARKS, SAMPLE_LINES, Line, TableKind, Word, has_values, line_numbers, uncommented

_RULE = re.compile(r"[-=_*+:| ]*")
_UNIT = re.compile(
    r"|-|[(\[].*[)\]]|[°'\"]|deg\w*\.?|[cmk]?m|met(er|re)s?|ft|feet|[mµu]?gal|gon|rad|d|s|min|sec|[dms.]{3,}|k?g/c?m[3³]",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|mean|average|count):?", re.IGNORECASE)
_CLOSING_REMARK = re.compile(rf"({_TOTAL.pattern}|end|eof|notes?|source)\b\D*", re.IGNORECASE)
_MOST_CELLS = 200_000_000


@dataclass(frozen=True)
class Rows:
    header: Line | None
    units: list[str]
    """From a line below the header, or else empty strings."""
    lines: list[Line]
    """All as wide as each other, and as the header."""


@dataclass(frozen=True)
class _UsualRow:
    """What the rows that have their numbers look like. Other lines are judged against it."""

    are_numeric: list[bool]
    """For each column."""
    name_words: int
    """The most words in a first cell."""

    @classmethod
    def of(cls, rows: list[list[str]]) -> _UsualRow:
        columns = [[cell for cell in cells if not is_missing(cell)] for cells in zip_longest(*rows, fillvalue="")]
        are_numeric = [bool(cells) and all(map(is_value, cells)) for cells in columns]
        return cls(are_numeric, max((len(cells[0].split()) for cells in rows), default=1))

    def could_be_name(self, cell: str) -> bool:
        is_short = len(cell.split()) <= self.name_words or (len(cell) <= 12 and any(map(str.isdigit, cell)))
        return is_short and not _CLOSING_REMARK.fullmatch(cell) and not cell.endswith((":", "."))

    def has_text_for_numbers(self, cells: list[str]) -> bool:
        pairs = zip(self.are_numeric[1:], cells[1:], strict=False)
        return any(is_numeric and not (is_missing(cell) or is_value(cell)) for is_numeric, cell in pairs)


@dataclass(frozen=True)
class RowFinder:
    """For the table of a ``name``. The ``delimiter`` is empty for a spreadsheet."""

    name: str
    delimiter: str
    kind: TableKind

    def find(self, lines: list[Line]) -> Rows:
        lines = [line for line in lines if not all(map(_RULE.fullmatch, line.cells))]
        if not (sure_rows := [line for line in lines if self.kind.is_row(line.cells)]):
            raise InputError(self._no_rows())
        [(width, _)] = Counter(len(_trimmed(line.cells)) for line in sure_rows).most_common(1)
        sample = sure_rows[-50:]

        header_index = self._named_header(lines, width, sample)
        if header_index is None:
            header_index = self._header_above_rows(lines, width, sample)
        if header_index is None:
            start = self._first_row_without_header(lines, width)
            title, header, units, body = lines[:start], None, [], lines[start:]
        else:
            title, header, body = lines[:header_index], lines[header_index], lines[header_index + 1 :]
            units = body.pop(0).cells if body and _are_units(body[0].cells) else []

        body, remarks = self._without_remarks(body, header)
        self._warn_of_left_out(title, remarks)
        if not body and self.kind.least_numbers:
            raise InputError(self._no_rows())
        return self._of_one_width(header, units, body, sample)

    def _no_rows(self) -> Message:
        if self.kind.least_numbers < 2:
            return Message("no_rows", "'{name}' has no rows below a header.", name=self.name)
        return Message(
            "no_numeric_rows",
            "'{name}' has no row with two or more numbers. It must be a table of points with coordinates.",
            name=self.name,
        )

    # The header

    def _named_header(self, lines: list[Line], width: int, sample: list[Line]) -> int | None:
        """The index of a line with the usual names. A title may have them too, so the last that is as wide wins."""
        found: list[int] = []
        for index, line in enumerate(lines[:SAMPLE_LINES]):
            if found and self.kind.is_row(line.cells) and len(_trimmed(uncommented(line.cells))) >= min(width, 3):
                break
            if self.kind.is_header(line.cells):
                found.append(index)
        as_wide = [index for index in found if _header_width(lines[index], sample) == width]
        return max(as_wide or found, default=None)

    def _header_above_rows(self, lines: list[Line], width: int, sample: list[Line]) -> int | None:
        """The index of a line of text that is as wide as the rows, at most three lines above the first."""
        first = self._first_full_row(lines, width)
        for index in range(first - 1, max(first - 4, -1), -1):
            cells, own_width = lines[index].cells, _header_width(lines[index], sample)
            if any(map(is_value, cells)):
                break
            # Split at blanks, a sentence has more cells than any row.
            is_prose = self.delimiter == BLANKS and own_width > max(len(row.cells) for row in sample)
            if own_width >= width and not is_prose and not (index and _are_units(cells)):
                return index
        return None

    def _first_full_row(self, lines: list[Line], width: int) -> int:
        rows = (index for index, line in enumerate(lines) if self.kind.is_row(line.cells))
        return next(
            index for index in rows if len(_trimmed(lines[index].cells)) == width or _has_decimals(lines[index])
        )

    def _first_row_without_header(self, lines: list[Line], width: int) -> int:
        """Shorter rows just above the first full one count too, but not between blanks, where a title looks alike."""
        first = self._first_full_row(lines, width)
        while first and self.delimiter != BLANKS and self.kind.is_row(lines[first - 1].cells):
            first -= 1
        return first

    # Rows and remarks

    def _without_remarks(self, lines: list[Line], header: Line | None) -> tuple[list[Line], list[Line]]:
        """The rows, and the lines that are left out. A repeated header is dropped."""
        lines = [line for line in lines if not header or _trimmed(line.cells) != _trimmed(header.cells)]
        are_sure = [has_values(line.cells, self.kind.least_numbers or 1) for line in lines]
        sure_rows = [line.cells for line, is_sure in zip(lines, are_sure, strict=True) if is_sure][:SAMPLE_LINES]
        last_sure = max((index for index, is_sure in enumerate(are_sure) if is_sure), default=len(lines))
        usual = _UsualRow.of(sure_rows)
        rows, remarks = list[Line](), list[Line]()
        for index, line in enumerate(lines):
            if are_sure[index]:
                is_row = True
            elif self.kind.least_numbers:
                self._refuse_second_header(line, header)
                is_row = self._is_mark_without_numbers(line, usual, is_below=index > last_sure)
            else:
                is_row = self._is_row_of_words(line, is_below=index > last_sure)
            is_total = index >= last_sure > 0 and _is_total(line.cells, len(sure_rows[0]))
            (rows if is_row and not is_total else remarks).append(line)
        return rows, remarks

    def _is_mark_without_numbers(self, line: Line, usual: _UsualRow, is_below: bool) -> bool:
        """Whether a line with too few numbers is a row all the same. ``is_below`` says that no sure row follows."""
        cells, first = line.cells, line.cells[0]
        if first.startswith(COMMENT_MARKS):
            # A point may be named "#12".
            return bool(first.lstrip("".join(COMMENT_MARKS))) and self.kind.is_row(["", *cells[1:]])
        if len(cells) == 1:
            return usual.could_be_name(first) and any(map(str.isdigit, first))
        is_full = len(cells) >= len(usual.are_numeric)
        if self.delimiter == BLANKS:
            return is_full or _has_decimals(line, least=1)
        if sum(map(bool, cells)) == 1:
            return usual.could_be_name(first) or not is_below
        return any(map(is_value, cells)) or not usual.has_text_for_numbers(cells) or (is_full and not _are_units(cells))

    def _is_row_of_words(self, line: Line, is_below: bool) -> bool:
        """In a table that needs no numbers, every line is a row but a comment or a closing sentence."""
        cells, first = line.cells, line.cells[0]
        is_comment = first.startswith("#") and not any(map(is_value, cells))
        if self.delimiter == BLANKS:
            return not is_comment
        return len(cells) > 1 or not (is_comment or (is_below and " " in first))

    def _refuse_second_header(self, line: Line, header: Line | None) -> None:
        if not header or line.cells[0].startswith(COMMENT_MARKS) or any(map(is_value, line.cells)):
            return
        own, first = ([cell.lower() for cell in _trimmed(uncommented(one.cells))] for one in (line, header))
        if own != first and len(set(own) & set(first)) > 1 and self.kind.is_header(line.cells):
            raise InputError(
                Message(
                    "second_header",
                    "Line {line} of '{name}' starts another table, with other columns. Give each a file of its own.",
                    line=line.number,
                    name=self.name,
                )
            )

    def _warn_of_left_out(self, title: list[Line], remarks: list[Line]) -> None:
        """Of the title, only lines that could be taken for rows are named."""
        if self.kind.least_numbers:
            lines = [*filter(_has_decimals, title), *remarks]
        else:
            lines = [line for line in remarks if not line.cells[0].startswith("#")]
        if lines:
            warn(
                Message(
                    "remarks_left_out",
                    "Lines of '{name}' that are only remarks were left out: {lines}.",
                    name=self.name,
                    lines=line_numbers(lines),
                )
            )

    # The width

    def _of_one_width(self, header: Line | None, units: list[str], body: list[Line], sample: list[Line]) -> Rows:
        words = _header_words(header, sample) if header and self.delimiter == BLANKS else []
        headings = [word.text for word in words] or (uncommented(header.cells) if header else [])
        named = len(_trimmed(headings))
        filled = max((len(_trimmed(line.cells)) for line in body), default=0)
        if self.delimiter == BLANKS and body:
            body = aligned_rows(body, words, named or filled, self.name)
            width = named or max(len(line.cells) for line in body)
        else:
            # The last headings may be empty, as a merged cell of a spreadsheet leaves them.
            width = max(named, min(len(headings), filled)) if named else filled
        if width * len(body) > _MOST_CELLS:
            raise InputError(
                Message(
                    "table_too_large",
                    "'{name}' has {rows} rows of {columns} columns; the limit is {limit:,} cells. Split it.",
                    name=self.name,
                    rows=len(body),
                    columns=width,
                    limit=_MOST_CELLS,
                )
            )
        short = [line for line in body if 1 < len(line.cells) < width]
        if short and self.kind.least_numbers and self.delimiter not in ("", BLANKS):
            warn(
                Message(
                    "short_rows",
                    "Some lines of '{name}' have too few cells, and their last were taken as empty: {lines}.",
                    name=self.name,
                    lines=line_numbers(short),
                )
            )
        # Between blanks, a short line of units does not show which column lacks one.
        units = [] if self.delimiter == BLANKS and len(units) != width else units
        return Rows(
            Line(header.number, _padded(headings, width)) if header else None,
            _padded(units, width),
            [Line(line.number, self._cells_of_width(line, width)) for line in body],
        )

    def _cells_of_width(self, line: Line, width: int) -> list[str]:
        if len(line.cells) == width:
            return line.cells
        if len(cells := _trimmed(line.cells)) <= width:
            return _padded(cells, width)
        last = cells[width - 1]
        if last and not is_value(last) and (self.kind.least_numbers or self.delimiter == BLANKS):
            # A remark at the end of the row may hold the delimiter.
            return [*cells[: width - 1], f"{self.delimiter.strip()} ".join(cells[width - 1 :])]
        raise InputError(
            Message(
                "too_many_cells",
                "Line {line} of '{name}' has {count} cells, but the header has {width}. Put quotes around text "
                "that holds the delimiter, and do not use a comma both between cells and for decimals.",
                line=line.number,
                name=self.name,
                count=len(cells),
                width=width,
            )
        )


def _header_words(header: Line, sample: list[Line]) -> list[Word]:
    return aligned_headings(header, [row for row in sample if row.number > header.number])


def _header_width(header: Line, sample: list[Line]) -> int:
    return len(_header_words(header, sample) if header.text else _trimmed(uncommented(header.cells)))


def _is_total(cells: list[str], width: int) -> bool:
    """A mark may be named "Summe", but it then has all its cells."""
    return cells[0].lower() == "total" or bool(_TOTAL.fullmatch(cells[0]) and not all(cells[:width]))


def _are_units(cells: list[str]) -> bool:
    """The first cell may be a label, such as "Unit", if some other cell holds one."""
    return (
        sum(map(bool, cells)) > 1
        and all(_UNIT.fullmatch(cell[:40]) for cell in uncommented(cells)[1:])
        and (bool(_UNIT.fullmatch(cells[0][:40])) or not all(map(is_missing, cells[1:])))
    )


def _has_decimals(line: Line, least: int = 2) -> bool:
    """Whether at ``least`` so many cells are numbers with decimals, as in a row and seldom in a title."""
    measured = [cell for cell in line.cells if is_value(cell) and re.search(r"[.,°]\d", cell)]
    return len(measured) >= least and not line.cells[0].startswith(COMMENT_MARKS)


def _trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells at the end."""
    if not cells or cells[-1]:
        return cells
    return cells[: max((index for index, cell in enumerate(cells) if cell), default=-1) + 1]


def _padded(cells: list[str], width: int) -> list[str]:
    return cells[:width] + [""] * (width - len(cells))
