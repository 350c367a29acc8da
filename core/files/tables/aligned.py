"""Tables whose cells are parted by blanks, where an empty cell leaves no trace and a name may look like two."""

from __future__ import annotations

import math
import re
from statistics import median

import numpy as np

from ...runtime import InputError, Message, as_list, listed, warn
from .angles import read_angle
from .numbers import is_missing
from .splitting import COMMENT_MARKS, Line, is_value, words

Span = tuple[int, int]

_PHRASE = re.compile(r"\S+(?: \S+)*")
_LONGEST_LINE = 5000
_CLEARLY = 3.0
"""A cell belongs to one column and not another if it is e³, or 20 times, as likely there."""


def headings(line: Line, rows: list[Line]) -> list[tuple[int, int, str]]:
    """With their places. A unit in brackets goes with the name before it, and so may a word, as the ``rows`` show."""
    text = line.text.expandtabs()
    bare = text.lstrip("".join(COMMENT_MARKS) + " ")
    text = " " * (len(text) - len(bare)) + bare
    found: list[tuple[int, int, str]] = []
    for start, end, word in words(text):
        last = found[-1][2][:200] if found else ""
        is_open = last.count("(") + last.count("[") > last.count(")") + last.count("]")
        if found and (is_open or (word.startswith(("(", "[")) and not last.endswith((")", "]")))):
            found[-1] = found[-1][0], end, f"{found[-1][2]} {word}"
        else:
            found.append((start, end, word))
    phrases = [(phrase.start(), phrase.end(), phrase[0]) for phrase in _PHRASE.finditer(text)]
    if len(phrases) in (1, len(found)) or all(len(row.cells) == len(found) for row in rows):
        return found
    cells = [_PHRASE.findall(row.text.expandtabs()) for row in rows]
    widest = max((len(row) for row in cells if not any(_are_two_cells(cell.split()) for cell in row)), default=0)
    return phrases if len(phrases) in (widest, max(len(row.cells) for row in rows)) else found


def fitted(lines: list[Line], header: list[tuple[int, int, str]], width: int, name: str) -> list[Line]:
    """The rows with each cell in its column. Rows that stay too long are left to the caller."""
    is_even = all(len(line.cells) == width for line in lines)
    if is_even and all(len({_is_text(line.cells[at]) for line in lines}) == 1 for at in range(width)):
        return lines
    if by_place := _by_place(lines, [(start, end) for start, end, _ in header]):
        moved = [new for old, new in zip(lines, by_place, strict=True) if "" in new.cells and len(old.cells) > 1]
        warn(*_empty_cell_notes(moved, name))
        return by_place
    if header and (by_gaps := _by_wide_gaps(lines, width)):
        return by_gaps
    lines = [_with_whole_name(line, lines[0], width) for line in lines] if header else lines
    _check_numbered_names(lines, width, name)
    full = [line.cells for line in lines if len(line.cells) >= width][:1000]
    columns = [_Likelihood([cells[at] for cells in full]) for at in range(width)] if full else []
    warn(*_empty_cell_notes([line for line in lines if 1 < len(line.cells) < width], name))
    return [line if len(line.cells) >= width else _completed(line, columns, name) for line in lines]


def _is_text(cell: str) -> bool:
    return not (is_value(cell) or is_missing(cell))


def _empty_cell_notes(lines: list[Line], name: str) -> list[Message]:
    if not lines:
        return []
    return [
        Message(
            "empty_cells_placed",
            "Some lines of '{name}' lack a cell: {lines}. Check that their values are in the right columns.",
            name=name,
            lines=listed([str(line.number) for line in lines]),
        )
    ]


def _by_place(lines: list[Line], header: list[Span]) -> list[Line] | None:
    """If the columns stand below one another, with blanks from top to bottom between them."""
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
    """If one blank stands within cells, and several between them."""
    rows = [line._replace(cells=_PHRASE.findall(line.text.expandtabs())) for line in lines if '"' not in line.text]
    is_even = len(rows) == len(lines) and all(len(row.cells) == width for row in rows)
    return rows if is_even and not any(_are_two_cells(cell.split()) for row in rows for cell in row.cells) else None


def _are_two_cells(parts: list[str]) -> bool:
    """A name may have a whole number in it, and an angle has several, but a measured value stands alone."""
    if len(parts) < 2 or (len(parts) > 2 and is_value(" ".join(parts))):
        return False
    decimals = sum(len(number[1]) for part in parts if (number := re.fullmatch(r"[+-]?\d+[.,](\d+)", part)))
    return all(map(is_value, parts)) or decimals > 1


def _owners(spans: list[Span], header: list[Span]) -> list[int] | None:
    """The heading above each stretch of text. One without a heading may continue that before it."""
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
    """Words at the start of a row that is too long are one name."""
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
        """Minus the logarithm of a density that falls off with the square of the distance."""
        if not is_value(cell):
            return 0.0 if self._has_text or is_missing(cell) else math.inf
        cost = math.log(self._spread) + 2 * math.log1p(abs(read_angle(cell)[0] - self._middle) / self._spread)
        return math.inf if math.isnan(cost) else cost


def _completed(line: Line, columns: list[_Likelihood], name: str) -> Line:
    """A short row lacks its last cells, if its own last could not well be a later one."""
    if len(singly := line.text.strip().split(" ")) == len(columns) and '"' not in line.text:
        return line._replace(cells=singly)
    costs = [column.cost(line.cells[-1]) for column in columns[len(line.cells) - 1 :]]
    if len(line.cells) == 1 or not costs or min(costs[1:]) > costs[0] + _CLEARLY or min(costs) == math.inf:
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
