"""Latitudes and longitudes in degrees, minutes and seconds."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

_LONGEST = 48
_SIGNS = str.maketrans("º˚度′’‘´分″”“秒\N{MINUS SIGN}\N{EN DASH}\N{NO-BREAK SPACE},", "°°°'''''\"\"\"\"-- .")
_PART = r"(\d+(?:\.\d*)?|\.\d+)"
# A minus that touches only the number after it is its sign. Any other parts two numbers, as in 46-30-15.
_GAP = r"(?: ?[{marks}: ] ?(-?)| ?- ?)"
_SECONDS = _GAP.format(marks="'m") + rf"""(?:{_PART} ?(?:"|'')?)?"""
_MINUTES = _GAP.format(marks="°d") + rf"(?:{_PART}(?:{_SECONDS})?)?"
_ANGLE = re.compile(rf"([+-]?){_PART}(?:{_MINUTES})?", re.ASCII)
_LETTERS = re.compile(r"([NSEW]?) ?(.*?) ?([NSEWnsew]?)", re.DOTALL)
_PLAIN = re.compile(r"[+-]?\d{1,9}(?:\.\d{1,20})?", re.ASCII)
_PACKED = {"lat": re.compile(r"(\d\d)(\d\d)(\d\d)?(\.\d+)?"), "lon": re.compile(r"(\d{3})(\d\d)(\d\d)?(\.\d+)?")}
AXES = {"N": "lat", "S": "lat", "E": "lon", "W": "lon", "": ""}
_NONE = math.nan, ""


def read_angle(text: str) -> tuple[float, str]:
    """The angle in degrees, or NaN; and "lat" or "lon" if a letter gives the hemisphere."""
    if _PLAIN.fullmatch(text):
        return float(text), ""
    text = " ".join(re.sub(r"\(([NSEW])\)", r"\1", text).translate(_SIGNS).split())
    # After "m" for minutes, "s" is for seconds and not for south.
    text = re.sub(r"(m ?[\d.]+) ?s", r'\1"', text) if len(text) <= _LONGEST else ""
    before, number, after = _LETTERS.fullmatch(text).groups()  # type: ignore[union-attr]
    if len(letter := (before + after).upper()) > 1:
        return _NONE
    if letter and (packed := _PACKED[AXES[letter]].fullmatch(number)):
        number = " ".join(part for part in packed.groups()[:3] if part) + (packed[4] or "")
    if not (match := _ANGLE.fullmatch(number)) or (letter and "-" in match.groups()):
        return _NONE
    signs, parts = match.groups()[::2], match.groups()[1::2]
    degrees = from_parts([float((sign or "") + part) for sign, part in zip(signs, parts, strict=True) if part])
    return _NONE if math.isnan(degrees) else (-degrees if letter in ("S", "W") else degrees, AXES[letter])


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
    has_marks = len(text) <= _LONGEST and re.search(r"[°º˚度:NSEWnsew]|\d[ d-]+\d+[ m-]+\d", text)
    return bool(has_marks) and abs(read_angle(text)[0]) <= 360
