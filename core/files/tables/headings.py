"""What the heading of a column says of it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

ANGLES, COMPASS, LETTERS = "angles", "compass", "letters"
"""The ways to name a position: longitude and latitude, easting and northing, and x and y."""

_AXES = {
    word: (way, axis)
    for way, axis, names in (
        (ANGLES, 0, "lon long lng longitude longitud longitudine lambda λ lange laenge langengrad lengte долгота"),
        (ANGLES, 0, "経度 经度 boylam długosc lond longd dlon"),
        (ANGLES, 1, "lat latitude latitud latitudine phi φ breite breitengrad breedte широта"),
        (ANGLES, 1, "緯度 纬度 enlem szerokosc latd dlat"),
        (COMPASS, 0, "e east easting eastings rechtswert rechts ostwert ost rw este est utme"),
        (COMPASS, 1, "n north northing northings hochwert hoch nordwert nord hw norte utmn"),
        (LETTERS, 0, "x xcoord coordx utmx"),
        (LETTERS, 1, "y ycoord coordy utmy"),
    )
    for word in names.split()
}
_COMPASS_WORDS = {"N": "n north nord degn", "S": "s south sud sur degs", "E": "e east dege", "O": "o"}
_SIDES = {word: side for side, names in _COMPASS_WORDS.items() for word in names.split()}
_SIDES |= dict.fromkeys(("w", "west", "oeste", "ouest", "degw"), "W")
_NEUTRAL = re.compile(
    r"d|dd|dec|decimal|deg|degrees?|grad|dms|[dms]{4,}|m|met(er|re)s?|ft|feet|km|gon|rad|radians|coord\w*|point|pos"
    r"|position|geodetic|geographic|positive|in"
)
_NO_POSITION = re.compile(
    r"sd\w?|std\w*|sig|sigma|err|error|rms|acc|accuracy|prec\w*|unc\w*|var|dev|res|residual|diff|delta|offset|shift"
    r"|tilt|vel|velocity|corr|min|minutes?|max|sec|seconds?|dir|direction|hem\w*|ref|sign|ns|ew"
)
_FRAME = re.compile(r"\d+|utm|gps|gnss|wgs|etrs|lv|l|mga|gk|grid|map|local")
_NAME = re.compile(
    r"\w*(name|nummer|number)|id|pid|nr|no|num|n°|nom|nome|nombre|code|codigo|station|stn|sta|site|point|pt|pkt|punkt"
    r"|punto|ponto|mark|benchmark|bm|designation|label|from|to|von|nach|matricule|repere|pnr|(point|station|pt|site)id"
)
_MEASURE = re.compile(
    r"h|z|g|n|dh|ht|height|hohe|elev\w*|alt\w*|ortho\w*|ell\w*|grav\w*|sd|sigma|known|m|km|ft|mgal|length|dist\w*|depth"
    r"|density|anom\w*|time|value"
)


@dataclass(frozen=True)
class Pair:
    """Columns that may hold a position. The ``qualifier`` is what else their headings say, such as "gps"."""

    way: str
    qualifier: tuple[str, ...]
    east: int
    north: int


@lru_cache(maxsize=4096)
def words_of(heading: str) -> tuple[str, ...]:
    """The words of a heading, in lower case and without accents. "LatGPS" has two."""
    text = "".join(one for one in unicodedata.normalize("NFKD", heading[:80]) if not unicodedata.combining(one))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text).lower()
    text = re.sub(r"\b(lat|lon)(?=gps|user|deg|min|sec|[ms]\b)|\b(gps|gnss)(?=lat|lon)", r"\g<0> ", text)
    return tuple(re.findall(r"[^\W\d_]+|\d+", text))


def _axis(heading: str) -> tuple[str, int, tuple[str, ...]] | None:
    """If the heading names a coordinate: its way of naming, 0 for east or 1 for north, and its other words."""
    words = words_of(heading)
    for way in (ANGLES, LETTERS, COMPASS):
        if len(axes := {_AXES[word] for word in words if word in _AXES and _AXES[word][0] == way}) == 1:
            own = [word for word in words if _AXES.get(word) in axes]
            rest = [word for word in words if word not in own and word not in _SIDES and not _NEUTRAL.fullmatch(word)]
            # One letter says little, so all the other words must speak of a position.
            is_other = len(own[0]) == 1 and way != ANGLES and not all(map(_FRAME.fullmatch, rest))
            # What is in brackets is a unit, as in "(deg min sec)".
            is_other |= any(map(_NO_POSITION.fullmatch, words_of(re.split(r"[(\[]", heading)[0])))
            return None if is_other else (way, axes.pop()[1], tuple(rest))
    return None


def position_pairs(header: Sequence[str]) -> list[Pair]:
    """The pairs of an eastward and a northward column whose headings differ in nothing else."""
    found: dict[tuple[str, tuple[str, ...]], tuple[list[int], list[int]]] = {}
    for index, heading in enumerate(header):
        if (axis := _axis(heading)) and not _continues_angle(header[max(index - 2, 0) : index + 1]):
            found.setdefault((axis[0], axis[2]), ([], []))[axis[1]].append(index)
    pairs = [Pair(*key, east[0], north[0]) for key, (east, north) in found.items() if len(east) == len(north) == 1]
    for way in (ANGLES, COMPASS, LETTERS):
        east, north = ([at for key, both in found.items() if key[0] == way for at in both[axis]] for axis in (0, 1))
        if len(east) == len(north) == 1 and all(pair.way != way for pair in pairs):
            pairs.append(Pair(way, (), east[0], north[0]))
    # A gravimeter's X and Y are its tilts.
    has_tilts = any("tilt" in words_of(heading) for heading in header)
    return [pair for pair in pairs if not (has_tilts and pair.way == LETTERS and not pair.qualifier and len(pairs) > 1)]


def _continues_angle(header: Sequence[str]) -> bool:
    """Whether the last heading names the minutes or seconds of one before it. Alone, "lat_s" is southern."""
    for place in range(1, len(header)):
        first, last = _axis(header[-1 - place]), _axis(header[-1])
        if first and last and first[:2] == last[:2] and part_of_angle(header[-1], header[-1 - place]) == place:
            return first[0] == ANGLES
    return False


def part_of_angle(heading: str, degrees: str) -> int:
    """1 if a heading names the minutes that go with the heading ``degrees``, 2 for the seconds, and else 0."""
    shared = {*words_of(degrees), *_AXES}
    rest = {word for word in words_of(heading) if word not in shared and not word.isdigit()} or {
        heading.strip(" )")[-1:]
    }
    if all(re.fullmatch(r"mm?|min\w*|['′]", word) for word in rest):
        return 1
    return 2 if all(re.fullmatch(r'ss?|se[ckg]\w*|["″]', word) for word in rest) else 0


def side_of(heading: str) -> str:
    """The hemisphere that a heading names, as in "Longitude (W)"; empty for none, or for both."""
    words = words_of(heading)
    sides = {_SIDES[word] for word in words if word in _SIDES and not (word == "s" and "m" in words)}
    return sides.pop() if len(sides) == 1 else ""


def side_in(cell: str) -> str:
    """The hemisphere, if that is all that a cell holds."""
    return _SIDES.get(cell.lower(), "")


def names_sides(heading: str) -> bool:
    """Whether a heading suits a column of hemispheres."""
    return bool(re.search(r"\b(dir\w*|hem\w*|ref|ns|ew|we|n s|e w|w e|lat\w*|lon\w*)\b", " ".join(words_of(heading))))


def packed_form(heading: str) -> str:
    """The form "dd.mmss", "ddmmss", "ddmm" or "dms", if it says that the digits of a number are degrees and minutes."""
    forms = {"dd.mmss": r"d\.mmss", "ddmmss": "dmmss", "ddmm": r"dmm\.m", "dms": r"(?<![a-z])dms(?![a-z])"}
    return next((form for form, pattern in forms.items() if re.search(pattern, heading.lower())), "")


def unit_of(heading: str) -> str:
    """The unit "m", "cm", "mm", "km", "ft", "gon" or "rad", if that is its last word but not its only one."""
    words = words_of(heading)
    if len(words) < 2 or packed_form(heading):
        return ""
    unit = re.sub(r"^met(er|re)s?$", "m", re.sub(r"^(feet|foot|usft|ftus)$", "ft", words[-1])).removesuffix("ians")
    return unit if unit in ("m", "cm", "mm", "km", "ft", "gon", "rad") else ""


def is_name(heading: str) -> bool:
    """Whether the column holds names or codes, even if they look like numbers."""
    words = words_of(heading)
    return any(map(_NAME.fullmatch, words)) and not (is_measure(heading) or any(word in _AXES for word in words))


def is_measure(heading: str) -> bool:
    """Whether a heading names something measured, such as a height or gravity."""
    return any(map(_MEASURE.fullmatch, words_of(heading)))
