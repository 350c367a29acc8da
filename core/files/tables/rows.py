"""From the lines of a table to its header and rows, whatever stands above, between and below them."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest

from ...runtime import InputError, Message, listed, warn
from . import aligned
from .numbers import is_missing
from .splitting import BLANKS, COMMENT_MARKS, SAMPLE, IsHeader, Line, could_be_header, is_data, is_value, uncommented

_RULE = re.compile(r"[-=_*+:| ]*")
_UNIT = re.compile(
    r"|-|[(\[].*[)\]]|[°'\"]|deg\w*\.?|[cmk]?m|met(er|re)s?|ft|feet|[mµu]?gal|gon|rad|d|s|min|sec|[dms.]{3,}|k?g/c?m[3³]",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|mean|average|count):?", re.IGNORECASE)
_CLOSING = re.compile(rf"({_TOTAL.pattern}|end|eof|notes?|source)\b\D*", re.IGNORECASE)
_MOST_CELLS = 200_000_000


@dataclass(frozen=True)
class Rows:
    header: Line | None
    units: list[str]
    """From a line below the header, or else empty strings."""
    lines: list[Line]
    """All as wide as each other, and as the header."""


class RowFinder:
    """Rows have at ``least`` so many numbers. ``delimiter`` is empty for a spreadsheet."""

    def __init__(self, name: str, delimiter: str, is_header: IsHeader, least: int) -> None:
        self._name, self._delimiter, self._is_header, self._least = name, delimiter, is_header, least
        self._sample = list[Line]()

    def find(self, lines: list[Line]) -> Rows:
        lines = [line for line in lines if not _is_rule(line.cells)]
        data = [line for line in lines if is_data(line.cells, self._least)]
        if not data:
            raise InputError(self._no_rows())
        width, self._sample = Counter(len(_trimmed(line.cells)) for line in data).most_common(1)[0][0], data[-50:]
        above, start = self._known_header(lines, width) or self._other_header(lines, width)
        places = self._headings(lines[above]) if above is not None and self._delimiter == BLANKS else []
        header = None
        if above is not None:
            header = Line(lines[above].number, [word for *_, word in places] or uncommented(lines[above].cells))
        units = lines[start].cells if header and start < len(lines) and _are_units(lines[start].cells) else []
        body, left_out = self._without_remarks(lines[start + bool(units) :], None if above is None else lines[above])
        left_out += [line for line in lines[: start if above is None else above] if self._least and _has_decimals(line)]
        self._note_left_out(left_out)
        if not body and self._least:
            raise InputError(self._no_rows())
        return self._even(header, places, units, body)

    def _no_rows(self) -> Message:
        if self._least < 2:
            return Message("no_rows", "'{name}' has no rows below a header.", name=self._name)
        return Message(
            "no_numeric_rows",
            "'{name}' has no row with two or more numbers. It must be a table of points with coordinates.",
            name=self._name,
        )

    def _known_header(self, lines: list[Line], width: int) -> tuple[int, int] | None:
        """The indices of a line with the usual names and of the next. A title may have such words too."""
        found: list[int] = []
        for index, line in enumerate(lines[:SAMPLE]):
            cells = uncommented(line.cells)
            if found and is_data(line.cells, self._least) and len(_trimmed(cells)) >= min(width, 3):
                break
            if could_be_header(cells) and self._is_header(cells):
                found.append(index)
        for index in reversed(found):
            if self._width(lines[index]) == width:
                return index, index + 1
        return (found[-1], found[-1] + 1) if found else None

    def _headings(self, header: Line) -> list[tuple[int, int, str]]:
        return aligned.headings(header, [row for row in self._sample if row.number > header.number])

    def _width(self, header: Line) -> int:
        return len(self._headings(header) if header.text else _trimmed(uncommented(header.cells)))

    def _other_header(self, lines: list[Line], width: int) -> tuple[int | None, int]:
        """The line above the first row, if it is text and as wide; and where the rows start."""
        rows = (at for at, line in enumerate(lines) if is_data(line.cells, self._least))
        first = next(at for at in rows if len(_trimmed(lines[at].cells)) == width or _has_decimals(lines[at]))
        for index in range(first - 1, max(first - 4, -1), -1):
            cells, own = lines[index].cells, self._width(lines[index])
            if any(map(is_value, cells)):
                break
            is_wide = width <= own and (self._delimiter != BLANKS or own <= max(len(row.cells) for row in self._sample))
            if is_wide and not (index and _are_units(cells)):
                return index, index + 1
        while first and is_data(lines[first - 1].cells, self._least) and not lines[first - 1].text:
            first -= 1
        return None, first

    def _without_remarks(self, lines: list[Line], header: Line | None) -> tuple[list[Line], list[Line]]:
        lines = [line for line in lines if not header or _trimmed(line.cells) != _trimmed(header.cells)]
        are_rows = [is_data(line.cells, self._least or 1) for line in lines]
        rows = [line.cells for line, is_row in zip(lines, are_rows, strict=True) if is_row][:SAMPLE]
        last = max((at for at, is_row in enumerate(are_rows) if is_row), default=len(lines))
        columns = [[cell for cell in cells if not is_missing(cell)] for cells in zip_longest(*rows, fillvalue="")]
        are_numeric = [bool(cells) and all(map(is_value, cells)) for cells in columns]
        longest_name = max((len(cells[0].split()) for cells in rows), default=1)
        kept, left_out = list[Line](), list[Line]()
        for index, line in enumerate(lines):
            if header and self._least and not are_rows[index]:
                self._check_same_header(line, header)
            is_total = index >= last > 0 and _is_total(line.cells, len(rows[0]))
            is_row = are_rows[index] or self._is_row(line, are_numeric, longest_name, index > last)
            (kept if is_row and not is_total else left_out).append(line)
        return kept, left_out

    def _check_same_header(self, line: Line, header: Line) -> None:
        is_remark = line.cells[0].startswith(COMMENT_MARKS) or any(map(is_value, line.cells))
        own, first = ([cell.lower() for cell in _trimmed(uncommented(one.cells))] for one in (line, header))
        if not is_remark and own != first and len(set(own) & set(first)) > 1 and self._is_header(line.cells):
            raise InputError(
                Message(
                    "second_header",
                    "Line {line} of '{name}' starts another table, with other columns. Give each a file of its own.",
                    line=line.number,
                    name=self._name,
                )
            )

    def _is_row(self, line: Line, are_numeric: list[bool], longest_name: int, is_below: bool) -> bool:
        """Of a line with too few numbers: a mark without a position, and not a remark."""
        cells, first = line.cells, line.cells[0]
        if not self._least:
            is_comment = first.startswith("#") and not any(map(is_value, cells))
            return not (is_comment if line.text else len(cells) == 1 and (is_comment or (is_below and " " in first)))
        if first.startswith(COMMENT_MARKS):
            # A point may be named "#12".
            return len(first.lstrip("".join(COMMENT_MARKS))) > 0 and is_data(["", *cells[1:]], self._least)
        is_name = len(first.split()) <= longest_name or (len(first) <= 12 and any(map(str.isdigit, first)))
        is_name = is_name and not _CLOSING.fullmatch(first) and not first.endswith((":", "."))
        if line.text or len(cells) == 1:
            is_short_row = len(cells) > 1 and (len(cells) >= len(are_numeric) or _has_decimals(line, 1))
            return is_short_row or (len(cells) == 1 and is_name and any(map(str.isdigit, first)))
        if sum(map(bool, cells)) == 1:
            return is_name or not is_below
        misfits = sum(
            is_numeric and not (is_missing(cell) or is_value(cell))
            for is_numeric, cell in zip(are_numeric[1:], cells[1:], strict=False)
        )
        return any(map(is_value, cells)) or not misfits or (len(cells) >= len(are_numeric) and not _are_units(cells))

    def _note_left_out(self, lines: list[Line]) -> None:
        if lines := [line for line in lines if self._least or not line.cells[0].startswith("#")]:
            warn(
                Message(
                    "remarks_left_out",
                    "Lines of '{name}' that are only remarks were left out: {lines}.",
                    name=self._name,
                    lines=listed([str(number) for number in sorted(line.number for line in lines)]),
                )
            )

    def _even(
        self, header: Line | None, places: list[tuple[int, int, str]], units: list[str], body: list[Line]
    ) -> Rows:
        names = _trimmed(header.cells) if header else []
        width = len(names) or max(len(_trimmed(line.cells)) for line in body)
        if self._delimiter == BLANKS and body:
            body = aligned.fitted(body, places, width, self._name)
            width = len(names) or max(len(line.cells) for line in body)
        elif header and body:
            # A heading may be empty, as a merged cell of a spreadsheet leaves it.
            width = max(width, min(len(header.cells), max(len(_trimmed(line.cells)) for line in body)))
        if width * len(body) > _MOST_CELLS:
            raise InputError(
                Message(
                    "table_too_large",
                    "'{name}' has {rows} rows of {columns} columns; the limit is {limit:,} cells. Split it.",
                    name=self._name,
                    rows=len(body),
                    columns=width,
                    limit=_MOST_CELLS,
                )
            )
        if self._least and self._delimiter not in ("", BLANKS):
            self._note_short([line for line in body if 1 < len(line.cells) < width])
        header = header and header._replace(cells=_padded(names, width))
        units = _padded(units, width) if self._delimiter != BLANKS or len(units) == width else [""] * width
        return Rows(header, units, [Line(line.number, self._fitted(line, width)) for line in body])

    def _note_short(self, lines: list[Line]) -> None:
        if lines:
            warn(
                Message(
                    "short_rows",
                    "Some lines of '{name}' have too few cells, and their last were taken as empty: {lines}.",
                    name=self._name,
                    lines=listed([str(line.number) for line in lines]),
                )
            )

    def _fitted(self, line: Line, width: int) -> list[str]:
        cells = line.cells
        if len(cells) == width:
            return cells
        if len(cells := _trimmed(cells)) <= width:
            return _padded(cells, width)
        if cells[width - 1] and not is_value(cells[width - 1]) and (self._least or line.text):
            # A remark at the end of the row may hold the delimiter.
            return [*cells[: width - 1], f"{self._delimiter.strip()} ".join(cells[width - 1 :])]
        raise InputError(
            Message(
                "too_many_cells",
                "Line {line} of '{name}' has {count} cells, but the header has {width}. Put quotes around text "
                "that holds the delimiter, and do not use a comma both between cells and for decimals.",
                line=line.number,
                name=self._name,
                count=len(cells),
                width=width,
            )
        )


def _is_total(cells: list[str], width: int) -> bool:
    """A mark may be named "Summe", but it then has all its cells."""
    return cells[0].lower() == "total" or bool(_TOTAL.fullmatch(cells[0]) and not all(cells[:width]))


def _is_rule(cells: list[str]) -> bool:
    return all(map(_RULE.fullmatch, cells))


def _are_units(cells: list[str]) -> bool:
    return (
        sum(map(bool, cells)) > 1
        and all(_UNIT.fullmatch(cell[:40]) for cell in uncommented(cells)[1:])
        and (bool(_UNIT.fullmatch(cells[0][:40])) or not all(map(is_missing, cells[1:])))
    )


def _has_decimals(line: Line, least: int = 2) -> bool:
    """As a row has, and a title seldom."""
    measured = [cell for cell in line.cells if is_value(cell) and re.search(r"[.,°]\d", cell)]
    return len(measured) >= least and not line.cells[0].startswith(COMMENT_MARKS)


def _trimmed(cells: list[str]) -> list[str]:
    if not cells or cells[-1]:
        return cells
    return cells[: max((index for index, cell in enumerate(cells) if cell), default=-1) + 1]


def _padded(cells: list[str], width: int) -> list[str]:
    return cells[:width] + [""] * (width - len(cells))
