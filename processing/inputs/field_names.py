"""Which field of a table holds what, as far as its name and its first values show.

Where two fields are equally likely there is no answer: an empty box makes the user look, and a wrong one may not.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from statistics import median
from typing import Any, NamedTuple

from ...core.reference import SYSTEMS

OWN_SYSTEMS = {field: system for system, field in SYSTEMS.items()}
_ORTHOMETRIC = r"h?ort[ho]\w*"
_SYSTEM_WORDS = {
    "ellipsoidal": r"el+ips\w*|ellip\w*|h?ell|eht|hae",
    "rigorous": r"rigor\w*",
    "dynamic": r"dyn\w*",
    "helmert": r"helmert|navd",
    "normal": r"normal(e|es|ho\w*)?|ngf|nhn|dhhn|evrf|evrs",
    "orthometric": rf"{_ORTHOMETRIC}|a?msl|m?asl|ngvd|cgvd|ahd|odn|nap|lhn|level+(ed|ing)|nivel\w*",
}
SEA_LEVEL = ("helmert", "orthometric", "height")
"""What a name may say of heights that can be taken as Helmert's. "height" says nothing of the system."""

_HEIGHT = r"h|z|ht|hgt|heights?|elev(ation)?s?|alt(i|itudes?|itud|itudine|ura)?|hoe?he|hoogte|cota|cote|quota|rl"
_NO_HEIGHT = (
    r"s|c|d|dh|sig(ma)?|sd|std(ev)?|err(or)?|acc(uracy)?|prec(ision)?|rms|offset|diff\w*|change|corr\w*|res(idual)?|"
    r"code|source|src|date|epoch|year|order|class|type|method|quality|units?|datum|ft|feet|foot|ftus|usft|cm|mm|"
    r"lat\w*|lon\w*|x|y|north\w*|east\w*|ant(enna)?|instr\w*|dem|dtm|srtm|depth|id|geoid\w*|undul\w*|anom\w*|grav\w*"
)
_FRAMES = r"gnss|gps|geodetic|wgs|itrf|etrs|etrf|igs|nad|grs"
_WORDS = {
    "undulation": r"undul\w*|ondul\w*|separation|zeta",
    "free_air": r"faa?|free|freeair",
    "density": r"dens\w*|dichte|rho",
    "rock": r"lith\w*|lito\w*|rock\w*|roches?|gestein\w*|rocas?",
    "start": r"from|start|begin|de|von|desde|back",
    "end": r"to|end|vers|nach|bis|hasta|fore",
    "rise": r"dh|dz|dn|rise|diff\w*|delta\w*|deniv\w*",
    "length": r"km",
    "name": r"name|nom|pid|id|station|mark|benchmark|point|designation|no|nr",
    "known": r"fix\w*|known",
    "track": r"track|pass|orbit|trace",
}
_TEXTS = ("rock", "start", "end", "name", "track")
_NO_VALUE = r"s|sig(ma)?|sd|std|err(or)?|code|min|max|age|source|class"
_COORDINATE = r"x|y|e|n|north\w*|east\w*|lat\w*|lon\w*|\w*wert|id|fid|index"
_NEAR_THE_DEM = 10.0
"""Levelled heights differ from a DEM by less (m), in the median."""
_LEAST_GEOID = 5.0
"""A smaller offset (m) between two fields of heights may be that of two vertical datums."""
_GREATEST_GEOID = 110.0
"""No geoid height (m) is larger."""


class Role(NamedTuple):
    """What a field of some kind of layer can hold: its label, its standard names, and other names that suggest it."""

    label: str
    names: tuple[str, ...]
    guesses: tuple[str, ...] = ()


def usual_fields(roles: Mapping[str, Role], field_names: Collection[str], *, guess: bool = False) -> dict[str, str]:
    """For each role, the field that has one of its names, in any case. Only ``guess`` where the user sees it."""
    fields = {name.lower(): name for name in field_names}
    found = {
        key: [fields[name] for name in role.names + role.guesses * guess if name in fields]
        for key, role in roles.items()
    }
    return {key: names[0] for key, names in found.items() if names}


def words(name: str) -> list[str]:
    """'Höhe_NHN92' has 'hohe' and 'nhn'."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z][A-Za-z])|(?<=[a-z]{2})(?=[A-Z])", " ", plain).lower())


def says(name: str, pattern: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in words(name))


def named_system(name: str) -> str:
    """The height system that the name of a field of heights states, or ""."""
    stated = next((system for system, pattern in _SYSTEM_WORDS.items() if says(name, pattern)), "")
    # Normal-orthometric heights are not normal heights.
    return OWN_SYSTEMS.get(name.lower()) or (
        "orthometric" if stated == "normal" and says(name, _ORTHOMETRIC) else stated
    )


def _number(value: Any) -> float:
    try:
        return float(value.replace(",", ".") if isinstance(value, str) else value)
    except (TypeError, ValueError):
        return math.nan


def _only(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else ""


def _offset(values: Sequence[float], others: Sequence[float]) -> tuple[float, float]:
    """The median of the differences and their median deviation from it, or NaN."""
    gaps = [gap for one, other in zip(values, others, strict=False) if math.isfinite(gap := one - other)]
    return (middle := median(gaps), median(abs(gap - middle) for gap in gaps)) if gaps else (math.nan, math.nan)


class FieldSample:
    """The first values of each field. ``ground`` has a DEM's heights (m) at the same rows, if there is one."""

    def __init__(self, values: Mapping[str, Sequence[Any]], ground: Sequence[float] = ()) -> None:
        self.values, self._ground = values, ground

    @cached_property
    def _numbers(self) -> dict[str, list[float]]:
        return {name: [_number(value) for value in values] for name, values in self.values.items()}

    def _within(self, name: str, lowest: float, highest: float) -> bool:
        """Whether most cells that are filled hold such a number. A field may be empty in its first rows."""
        filled = sum(value not in (None, "") for value in self.values[name])
        return not filled or 2 * sum(lowest <= number <= highest for number in self._numbers[name]) > filled

    def system(self, name: str) -> str:
        """What the name says of a field of heights, or "" if it is none."""
        if name in OWN_SYSTEMS:
            return OWN_SYSTEMS[name]
        if says(name, _NO_HEIGHT) or not self._within(name, -500, 9000):
            return ""
        if system := named_system(name):
            return system
        if not says(name, _HEIGHT):
            return ""
        # Geodesists write h for the one, and H for the other.
        has_capital = any(other != name and other.lower() == name for other in self.values)
        if says(name, _FRAMES) or (words(name)[0] == "h" and has_capital):
            return "ellipsoidal"
        return "orthometric" if name == "H" else "height"

    def levelled(self, systems: Collection[str] = SEA_LEVEL) -> str:
        """Heights above sea level in one of the ``systems``, of which the first are preferred."""
        for system in systems:
            if named := [name for name in self.values if self.system(name) == system]:
                return _only(named) or self._on_the_ground(named)
        return self._on_the_ground([name for name in self.values if self._is_unnamed(name)])

    def levelled_or_normal(self) -> str:
        return self.levelled(("helmert", "orthometric", "normal", "height"))

    def ellipsoidal(self) -> str:
        if named := [name for name in self.values if self.system(name) == "ellipsoidal"]:
            return _only(named)
        if not (levelled := self.levelled((*SEA_LEVEL, "normal"))):
            return ""
        others = [name for name in self.values if self.system(name) == "height" or self._is_unnamed(name)]
        offsets = {name: _offset(self._numbers[name], self._numbers[levelled]) for name in others}
        return _only([name for name, (gap, scatter) in offsets.items() if _is_a_geoid(gap, scatter)])

    def gravity(self, *, or_anomalies: bool = False) -> str:
        """Observed gravity is known by its size in mGal, whatever its name."""
        known = [name for name in self.values if not says(name, f"{_COORDINATE}|normal|gamma|theo\\w*|used")]
        sized = [name for name in known if self._has_numbers(name) and self._within(name, 970_000, 985_000)]
        return _only(sized) or (self.named("free_air") if or_anomalies and not sized else "")

    def named(self, role: str) -> str:
        """For a role of ``_WORDS``. Among several fields of text the first is taken, as legends rank them so."""
        found = [name for name in self.values if says(name, _WORDS[role]) and not says(name, _NO_VALUE)]
        if role == "rock":
            found = [name for name in found if not self._has_numbers(name)]
        if role in _TEXTS:
            return min(found, key=lambda name: len(words(name)), default="")
        return _only([name for name in found if self._within(name, -math.inf, math.inf)])

    def station_height(self) -> str:
        """A table of benchmarks has heights too, and is not to be taken for gravity stations."""
        return self.levelled((*SEA_LEVEL, "normal")) if self.gravity(or_anomalies=True) else ""

    def known_height(self) -> str:
        """The fixed heights of a levelling network. If every row had one, there would be nothing to adjust."""
        name = self.named("known") or self.levelled()
        return name if name and not all(map(math.isfinite, self._numbers[name])) else ""

    def follows_the_ground(self) -> bool:
        """Whether the DEM is one of these points' ground: some field of heights is within a geoid's size of it."""
        heights = [name for name in self.values if self.system(name) or self._is_unnamed(name)]
        return any(abs(self._above_the_ground(name)) < _GREATEST_GEOID for name in heights)

    def _has_numbers(self, name: str) -> bool:
        return any(map(math.isfinite, self._numbers[name]))

    def _is_unnamed(self, name: str) -> bool:
        return not (self.system(name) or says(name, f"{_NO_HEIGHT}|{_COORDINATE}")) and self._has_numbers(name)

    def _above_the_ground(self, name: str) -> float:
        """NaN for a field that does not rise and fall with the ground."""
        gap, scatter = _offset(self._numbers[name], self._ground)
        relief = _offset(self._ground, [0.0] * len(self._ground))[1]
        return gap if scatter <= relief / 2 else math.nan

    def _on_the_ground(self, names: Sequence[str]) -> str:
        """The field that lies on the DEM, if the others clearly do not."""
        gaps = {name: abs(self._above_the_ground(name)) for name in names}
        nearest = min((gap for gap in gaps.values() if gap < _NEAR_THE_DEM), default=math.nan)
        return _only([name for name, gap in gaps.items() if gap < nearest + _LEAST_GEOID])


def _is_a_geoid(offset: float, scatter: float) -> bool:
    """Whether the differences of two fields look like geoid heights. Rougher ones may be those from a DEM."""
    return _LEAST_GEOID < abs(offset) < _GREATEST_GEOID and 1e-3 < scatter < abs(offset) / 8
