"""Latitudes and longitudes in degrees, minutes and seconds."""

from __future__ import annotations

import math
import re

_SIGNS = str.maketrans("º˚′’‘´″”“\N{MINUS SIGN}\N{NO-BREAK SPACE},", "°°''''\"\"\"- .")
_PART = r"(\d+(?:\.\d*)?)"
_ANGLE = re.compile(
    rf"""([NSEW]?)\s*([+-]?){_PART}(?:\s*[°d:\s-]\s*(?:{_PART}(?:\s*['m:\s-]\s*(?:{_PART}\s*(?:"|''|s)?)?)?)?)?\s*([NSEWnsew]?)""",
    re.ASCII,
)
_AXES = {"N": "lat", "S": "lat", "E": "lon", "W": "lon", "": ""}


def read_angle(text: str) -> tuple[float, str]:
    """In degrees, or NaN; and "lat" or "lon" if a letter gives the hemisphere."""
    if not (match := _ANGLE.fullmatch(text.translate(_SIGNS).strip())):
        return math.nan, ""
    before, sign, *written, after = match.groups()
    parts, letter = [float(part) for part in written if part], (before + after).upper()
    is_sound = all(part.is_integer() for part in parts[:-1]) and all(part < 60 for part in parts[1:2])
    if not is_sound or max(parts[2:], default=0) > 60 or len(letter) > 1 or (letter and sign):
        return math.nan, ""
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    if sign == "-" or letter in ("S", "W"):
        degrees = -degrees
    return degrees, _AXES[letter]


def is_written_angle(text: str) -> bool:
    """Whether it can be nothing else. Two bare numbers could be two cells."""
    return math.isfinite(read_angle(text)[0]) and bool(re.search(r"[°º˚:NSEW]|\d[ d-]+\d+[ m-]+\d", text))
