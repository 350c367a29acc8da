"""What the words of a legend can mean, and what a wording is read as."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from ...runtime import Message

LANGUAGES = ("english", "french", "german", "spanish", "italian")
EXACT, GOOD, DOUBTFUL, NOT_A_ROCK, UNREAD = "exact", "good", "doubtful", "not a rock", "unread"
"""How surely a wording was read. Scripts read these texts, in any locale."""

_HEAVIEST_WATER = 1050.0
_LIGHTEST_ROCK = 1500.0


@dataclass(frozen=True)
class Rock:
    name: str
    density: float
    sigma: float
    """In kg/m³. NaN if the table gives neither a range nor a sigma."""
    source: str = field(default="", compare=False)
    family: str = field(default="", compare=False)
    covers: tuple[str, ...] = field(default=(), compare=False)
    """The families for which it is only a heading, as 'igneous rock' is."""

    @property
    def is_water(self) -> bool:
        """Or ice."""
        return self.density < _HEAVIEST_WATER and self.family != "loose"

    @property
    def is_seam(self) -> bool:
        """Coal and its like, which make up little of a unit that names them beside other rocks."""
        return self.density < _LIGHTEST_ROCK


@dataclass(frozen=True, eq=False)
class Word:
    """A row of the table of words that are no rocks."""

    name: str
    role: str
    value: float = 0.0
    """A modifier's shift (kg/m³), or the factor of an amount."""
    families: tuple[str, ...] = ()
    """Those that the shift applies to."""
    becomes: Mapping[str, str] = field(default_factory=dict)
    """The rock into which a modifier turns a rock, or a family."""
    alone: str = ""
    """The rock that a modifier stands for where it has none to modify."""
    is_last_resort: bool = False
    """Whether it does so only in a wording that names no rock, as an age does."""
    order: int = 0


@dataclass(frozen=True)
class Term:
    """A word or a fixed phrase of a wording.

    Its ``role`` is that of its ``word``, or else noun or adjective (of its ``rock``), foreign (a rock that the table
    lacks), percent, or unread.
    """

    text: str
    role: str
    rock: Rock | None = None
    word: Word | None = None
    languages: frozenset[str] = frozenset()
    is_ambiguous: bool = False
    is_prefix: bool = False
    is_suffix: bool = False
    is_misspelt: bool = False


@dataclass(frozen=True)
class Reading:
    """What a wording was taken for."""

    rock: Rock | None
    confidence: str
    remarks: tuple[Message, ...] = ()


def entries(cell: object) -> list[str]:
    """Those of a cell that lists several."""
    return [entry.strip() for entry in re.split("[;|]", str(cell or "")) if entry.strip()]
