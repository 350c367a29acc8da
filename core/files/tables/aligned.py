"""Tables whose cells are separated by blanks, where an empty cell leaves no trace and a name may look like two."""

from __future__ import annotations

import math
import re
from statistics import median

import numpy as np

from ...runtime import InputError, Message, as_list, warn
from .cells import is_missing, is_value, read_angle
from .splitting import COMMENT_MARKS, Line, Word, line_numbers, words

Span = tuple[int, int]

_PHRASE = re.compile(r"\S+(?: \S+)*")
_LONGEST_LINE = 5000
_CLEAR_LOG_RATIO = 3.0
"""A cell belongs to one column and not another if it is e³, or 20 times, as likely there."""


def aligned_headings(line: Line, rows: list[Line]) -> list[Word]:
    """The headings of a header. Words with one blank between them are one heading if the ``rows`` then fit it."""
    text = line.text.expandtabs()
    bare = text.lstrip("".join(COMMENT_MARKS) + " ")
    text = " " * (len(text) - len(bare)) + bare
    singles = _with_units_joined(words(text))
    phrases = [Word(phrase.start(), phrase.end(), phrase[0]) for phrase in _PHRASE.finditer(text)]
    if len(phrases) in (1, len(singles)) or all(len(row.cells) == len(singles) for row in rows):
        return singles
    by_wide_gaps = [_PHRASE.findall(row.text.expandtabs()) for row in rows]
    widest = max((len(row) for row in by_wide_gaps if not any(_are_two_cells(cell.split()) for cell in row)), default=0)
    return phrases if len(phrases) in (widest, max(len(row.cells) for row in rows)) else singles


def _with_units_joined(header: list[Word]) -> list[Word]:
    """A unit in brackets goes with the name before it."""
    found: list[Word] = []
    for word in header:
        last = found[-1].text[:200] if found else ""
        is_open = last.count("(") + last.count("[") > last.count(")") + last.count("]")
        if found and (is_open or (word.text.startswith(("(", "[")) and not last.endswith((")", "]")))):
            found[-1] = Word(found[-1].start, word.end, f"{found[-1].text} {word.text}")
        else:
            found.append(word)
    return found


def aligned_rows(lines: list[Line], header: list[Word], width: int, name: str) -> list[Line]:
    """The rows with each cell in its column, by the first way that works. Those that stay too long are left so.

    1. All rows are complete, and each column holds only text or only numbers.
    2. The columns stand below one another, so the place of a cell tells its column.
    3. Several blanks stand between cells, and one within them.
    4. A long row has a name of several words, and a short row lacks its last cells, if its values show that.
    """
    is_even = all(len(line.cells) == width for line in lines)
    if is_even and all(len({_is_text(line.cells[at]) for line in lines}) == 1 for at in range(width)):
        return lines
    if by_place := _by_place(lines, [(word.start, word.end) for word in header]):
        pairs = zip(lines, by_place, strict=True)
        _warn_of_empty_cells([new for old, new in pairs if "" in new.cells and len(old.cells) > 1], name)
        return by_place
    if header and (by_gaps := _by_wide_gaps(lines, width)):
        return by_gaps
    lines = [_with_whole_name(line, lines[0], width) for line in lines] if header else lines
    _check_numbered_names(lines, width, name)
    full = [line.cells for line in lines if len(line.cells) >= width][:1000]
    columns = [_Likelihood([cells[at] for cells in full]) for at in range(width)] if full else []
    _warn_of_empty_cells([line for line in lines if 1 < len(line.cells) < width], name)
    return [line if len(line.cells) >= width else _completed(line, columns, name) for line in lines]


def _is_text(cell: str) -> bool:
    return not (is_value(cell) or is_missing(cell))


def _warn_of_empty_cells(lines: list[Line], name: str) -> None:
    if lines:
        warn(
            Message(
                "empty_cells_placed",
                "Some lines of '{name}' lack a cell: {lines}. Check that their values are in the right columns.",
                name=name,
                lines=line_numbers(lines),
            )
        )


def _by_place(lines: list[Line], header: list[Span]) -> list[Line] | None:
    """The rows with their cells placed by position; None unless blanks run from top to bottom between columns."""
    texts = [line.text.expandtabs() for line in lines]
    if max(map(len, texts)) > _LONGEST_LINE or sum("  " in text.strip() for text in texts) < len(texts) / 2:
        return None
    placed, taken = [words(text) for text in texts], np.zeros(_LONGEST_LINE + 2, np.int8)
    for start, end in {(start, end) for row in placed for start, end, _ in row}:
        taken[start + 1 : end + 1] = 1
    edges = as_list(np.flatnonzero(np.diff(taken)))
    spans = list(zip(edges[::2], edges[1::2], strict=True))
    owners = _owners(spans, header) if header else None
    if owners is None and header and len(spans) != len(header):
        return None
    column_at = np.zeros(len(taken), int)
    for (start, end), owner in zip(spans, owners or range(len(spans)), strict=True):
        column_at[start:end] = owner
    rows = []
    for line, row in zip(lines, placed, strict=True):
        parts: list[list[str]] = [[] for _ in header or spans]
        for start, _, word in row:
            parts[column_at[start]].append(word)
        if any(map(_are_two_cells, parts)):
            return None
        rows.append(line._replace(cells=[" ".join(cell) for cell in parts]))
    return rows


def _by_wide_gaps(lines: list[Line], width: int) -> list[Line] | None:
    """The rows split only at several blanks; None unless that gives each of them its ``width``."""
    rows = [line._replace(cells=_PHRASE.findall(line.text.expandtabs())) for line in lines if '"' not in line.text]
    is_even = len(rows) == len(lines) and all(len(row.cells) == width for row in rows)
    return rows if is_even and not any(_are_two_cells(cell.split()) for row in rows for cell in row.cells) else None


def _are_two_cells(parts: list[str]) -> bool:
    """Whether words cannot be one cell. A name may hold a whole number, but a measured value stands alone."""
    if len(parts) < 2 or (len(parts) > 2 and is_value(" ".join(parts))):
        return False
    decimals = sum(len(number[1]) for part in parts if (number := re.fullmatch(r"[+-]?\d+[.,](\d+)", part)))
    return all(map(is_value, parts)) or decimals > 1


def _owners(spans: list[Span], header: list[Span]) -> list[int] | None:
    """The column of each stretch of text: that of the heading above it, or of the stretch that it continues."""
    owners: list[int] = []
    for index, (start, end) in enumerate(spans):
        above = [at for at, (left, right) in enumerate(header) if left < end and start < right]
        if not above and index and start - spans[index - 1][1] == 1:
            above = owners[-1:]
        if len(above) != 1:
            return None
        owners += above
    return owners


def _with_whole_name(line: Line, first: Line, width: int) -> Line:
    """A row that is too long, with the words at its start joined into one name if that makes it fit."""
    extra = len(line.cells) - width
    if extra <= 0 or not _is_text(line.cells[0]) or _is_text(line.cells[-1]) != _is_text(first.cells[-1]):
        return line
    name = line.cells[: extra + 1]
    return line._replace(cells=[" ".join(name), *line.cells[extra + 1 :]]) if all(map(_is_text, name)) else line


def _check_numbered_names(lines: list[Line], width: int, name: str) -> None:
    """A name such as "BM 1" moves its row one column on, which an empty last cell would hide."""
    rows = [line for line in lines if len(line.cells) == width > 2]
    if any(_is_text(line.cells[-1]) and not line.cells[1].isdigit() for line in rows):
        for line in rows:
            if _is_text(line.cells[0]) and line.cells[1].isdigit() and is_value(line.cells[-1]):
                raise InputError(
                    Message(
                        "name_with_blank",
                        "In line {line} of '{name}', '{text}' may be one name or two cells. Put quotes around names "
                        "with blanks, or write the number with decimals.",
                        line=line.number,
                        name=name,
                        text=" ".join(line.cells[:2]),
                    )
                )


class _Likelihood:
    """How well a cell would fit among those of a column."""

    def __init__(self, cells: list[str]) -> None:
        values = [value for cell in cells if is_value(cell) and math.isfinite(value := read_angle(cell)[0])]
        self._has_text, self._middle = any(map(_is_text, cells)), median(values) if values else math.nan
        self._spread = max(max(values) - min(values), abs(self._middle) / 50, 1e-3) if values else math.nan

    def cost(self, cell: str) -> float:
        """The negative log-likelihood of the cell, for a density that falls with the square of the distance."""
        if not is_value(cell):
            return 0.0 if self._has_text or is_missing(cell) else math.inf
        cost = math.log(self._spread) + 2 * math.log1p(abs(read_angle(cell)[0] - self._middle) / self._spread)
        return math.inf if math.isnan(cost) else cost


def _completed(line: Line, columns: list[_Likelihood], name: str) -> Line:
    """A short row, as lacking its last cells; or a refusal if its last value would also suit a later column."""
    if len(singly := line.text.strip().split(" ")) == len(columns) and '"' not in line.text:
        return line._replace(cells=singly)
    costs = [column.cost(line.cells[-1]) for column in columns[len(line.cells) - 1 :]]
    if len(line.cells) == 1 or not costs or min(costs[1:]) > costs[0] + _CLEAR_LOG_RATIO or min(costs) == math.inf:
        return line
    raise InputError(
        Message(
            "empty_cell_unclear",
            "Line {line} of '{name}' has {count} cells where others have {width}, and blanks do not show which is "
            "empty. Write NA for an empty cell, and put quotes around names with blanks.",
            line=line.number,
            name=name,
            count=len(line.cells),
            width=len(columns),
        )
    )
