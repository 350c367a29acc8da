"""What one cell of a table holds, as people type it: a number, an angle, a sign for "missing", or text."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from ...runtime import InputError, Message

_NUMBER = re.compile(r"[+-]?(\d+(?:\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ '’,.])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?", re.ASCII)
_DECIMALS_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)
_FORMULA = re.compile(r"\s*[=@]|\s*[+-](?![\d.,\s°'\"]*([eE][+-]?\d+)?$)")
_MISSING = frozenset(("", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--", "---", "?", "*", "n.a.", "–", "—"))

_LONGEST_ANGLE = 48
_ANGLE_SIGNS = str.maketrans("º˚度′’‘´分″”“秒\N{MINUS SIGN}\N{EN DASH}\N{NO-BREAK SPACE},", "°°°'''''\"\"\"\"-- .")
_PART = r"(\d+(?:\.\d*)?|\.\d+)"
# A minus that touches only the number after it is its sign. Any other separates two numbers, as in 46-30-15.
_GAP = r"(?: ?[{marks}: ] ?(-?)| ?- ?)"
_SECONDS = _GAP.format(marks="'m") + rf"""(?:{_PART} ?(?:"|'')?)?"""
_MINUTES = _GAP.format(marks="°d") + rf"(?:{_PART}(?:{_SECONDS})?)?"
_ANGLE = re.compile(rf"([+-]?){_PART}(?:{_MINUTES})?", re.ASCII)
_LETTERS = re.compile(r"([NSEW]?) ?(.*?) ?([NSEWnsew]?)", re.DOTALL)
_DECIMAL_DEGREES = re.compile(r"[+-]?\d{1,9}(?:\.\d{1,20})?", re.ASCII)
_PACKED = {"lat": re.compile(r"(\d\d)(\d\d)(\d\d)?(\.\d+)?"), "lon": re.compile(r"(\d{3})(\d\d)(\d\d)?(\.\d+)?")}
AXES = {"N": "lat", "S": "lat", "E": "lon", "W": "lon", "": ""}
_NO_ANGLE = math.nan, ""


def is_value(cell: str) -> bool:
    """Whether a cell holds a number or an angle."""
    return len(cell) <= 60 and _is_value(cell)


@lru_cache(maxsize=4096)
def _is_value(cell: str) -> bool:
    return decimal_mark(cell) is not None or is_written_angle(cell)


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def read_numbers(cells: Sequence[object], column: str) -> list[float]:
    """The cells as numbers, with NaN for those that hold none. ``column`` names them in messages.

    Decimal commas and separators of thousands are read. "1,234" could be either: the other cells must show which.
    """
    texts = {index: _tidy(cell) for index, cell in enumerate(cells) if isinstance(cell, str)}
    unclear = {index: text for index, text in texts.items() if _DECIMALS_OR_THOUSANDS.fullmatch(text)}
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
    if _DECIMALS_OR_THOUSANDS.fullmatch(text.replace(".", ",")):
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


# Text that a spreadsheet would run


def as_plain_text(cell: str) -> str:
    """With the apostrophe that keeps a spreadsheet from running it as a formula."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def from_plain_text(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell


# Angles


def read_angle(text: str) -> tuple[float, str]:
    """The angle in degrees, or NaN; and "lat" or "lon" if a letter gives the hemisphere."""
    if _DECIMAL_DEGREES.fullmatch(text):
        return float(text), ""
    text = " ".join(re.sub(r"\(([NSEW])\)", r"\1", text).translate(_ANGLE_SIGNS).split())
    # After "m" for minutes, "s" is for seconds and not for south.
    text = re.sub(r"(m ?[\d.]+) ?s", r'\1"', text) if len(text) <= _LONGEST_ANGLE else ""
    before, number, after = _LETTERS.fullmatch(text).groups()  # type: ignore[union-attr]
    if len(letter := (before + after).upper()) > 1:
        return _NO_ANGLE
    if letter and (packed := _PACKED[AXES[letter]].fullmatch(number)):
        number = " ".join(part for part in packed.groups()[:3] if part) + (packed[4] or "")
    if not (match := _ANGLE.fullmatch(number)) or (letter and "-" in match.groups()):
        return _NO_ANGLE
    signs, parts = match.groups()[::2], match.groups()[1::2]
    degrees = from_parts([float((sign or "") + part) for sign, part in zip(signs, parts, strict=True) if part])
    return _NO_ANGLE if math.isnan(degrees) else (-degrees if letter in ("S", "W") else degrees, AXES[letter])


def from_parts(parts: Sequence[float]) -> float:
    """Degrees from degrees, minutes and perhaps seconds; NaN if they are none.

    The sign may be on the first part, on the first that is not 0, or on all.
    """
    sizes = [abs(part) for part in parts]
    is_sound = all(size.is_integer() for size in sizes[:-1]) and all(size < 60 for size in sizes[1:2])
    minus = next((place for place, part in enumerate(parts) if math.copysign(1, part) < 0), None)
    if not is_sound or max(sizes[2:], default=0) > 60 or (minus is not None and any(sizes[:minus])):
        return math.nan
    degrees = sum(size / 60**place for place, size in enumerate(sizes))
    return degrees if minus is None else -degrees


def unpacked(number: float, form: str) -> float:
    """Degrees from a number whose digits are of the ``form`` "dd.mmss", "ddmmss" or "ddmm"."""
    if not abs(number) < 1e8:
        return math.nan
    digits = round(abs(number) * {"dd.mmss": 1e4, "ddmmss": 1, "ddmm": 1}[form], 8)
    rest, last = divmod(digits, 100)
    return math.copysign(from_parts([rest, last] if form == "ddmm" else [*divmod(rest, 100), last]), number)


def is_written_angle(text: str) -> bool:
    """Whether the text can only be an angle. Two bare numbers could be two cells, and a date is no angle."""
    has_marks = len(text) <= _LONGEST_ANGLE and re.search(r"[°º˚度:NSEWnsew]|\d[ d-]+\d+[ m-]+\d", text)
    return bool(has_marks) and abs(read_angle(text)[0]) <= 360
