"""Numbers from the cells of a table, which are often text."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence

from ...runtime import InputError, Message

_NUMBER = re.compile(r"[+-]?(\d+(?:\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ '’,.])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)
_MISSING = frozenset(("", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--", "---", "?", "*", "n.a.", "–", "—"))


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def read_numbers(cells: Sequence[object], column: str) -> list[float]:
    """The cells as numbers, with NaN for those that hold none. ``column`` names them in messages.

    Decimal commas and separators of thousands are read. "1,234" could be either: the other cells must show which.
    """
    texts = {index: _tidy(cell) for index, cell in enumerate(cells) if isinstance(cell, str)}
    unclear = {index: text for index, text in texts.items() if _EITHER_WAY.fullmatch(text)}
    numbers = [
        float(cell) if isinstance(cell, (int, float)) and not isinstance(cell, bool) else math.nan for cell in cells
    ]
    marks = set()
    for index, text in texts.items():
        if index not in unclear:
            numbers[index], mark = _parse(text)
            marks.add(mark)
    marks.discard("")
    if unclear and len(marks) != 1:
        index, text = next(iter(unclear.items()))
        raise InputError(
            Message(
                "ambiguous_comma",
                "{column} holds '{text}' in row {row}, where the comma may mark decimals or thousands. Convert "
                "the field to numbers, or load the table with its decimal separator set.",
                column=column,
                text=text,
                row=index + 1,
            )
        )
    for index, text in unclear.items():
        numbers[index] = float(text.replace(",", "." if marks == {","} else ""))
    if not any(map(math.isfinite, numbers)):
        example = next((cell for cell in cells if cell is not None and str(cell).strip()), None)
        if example is None:
            raise InputError(Message("empty_column", "{column} is empty. Choose a numeric field.", column=column))
        raise InputError(
            Message(
                "text_column",
                "{column} holds text such as '{example}', not numbers. Choose a numeric field.",
                column=column,
                example=str(example),
            )
        )
    return numbers


def read_optional_numbers(cells: Sequence[object], column: str, rows: Sequence[str]) -> list[float]:
    """As ``read_numbers``, where an empty cell has a meaning, so that other text must be refused.

    ``rows`` names each cell in messages.
    """
    is_empty = [cell is None or not str(cell).strip() for cell in cells]
    numbers = [math.nan] * len(cells) if all(is_empty) else read_numbers(cells, column)
    for row, cell, empty, number in zip(rows, cells, is_empty, numbers, strict=True):
        if not (empty or math.isfinite(number)):
            raise InputError(
                Message(
                    "not_a_number",
                    "{column} holds '{cell}' for {row}, which is not a number. Mend it, or leave it empty.",
                    column=column,
                    cell=str(cell),
                    row=row,
                )
            )
    return numbers


def decimal_mark(cell: str) -> str | None:
    """The decimal mark that a number clearly has, or "" if it shows none. None if it is no number."""
    text = _tidy(cell)
    if _EITHER_WAY.fullmatch(text.replace(".", ",")):
        return ""
    number, mark = _parse(text)
    return mark if math.isfinite(number) else None


def _tidy(text: str) -> str:
    if text.isascii():
        return " ".join(text.split())
    return " ".join(unicodedata.normalize("NFKC", text).split()).replace("\N{MINUS SIGN}", "-").replace("–", "-")


def _parse(text: str) -> tuple[float, str]:
    """A number and the decimal mark that it shows, if any."""
    if _NUMBER.fullmatch(text):
        return float(text), "." if "." in text else ""
    if _NUMBER.fullmatch(text.replace(",", ".")):
        return float(text.replace(",", ".")), ","
    if grouped := _GROUPED.fullmatch(text):
        return _parse(text.replace(grouped[1], ""))
    return math.nan, ""
