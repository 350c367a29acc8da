"""Densities of rocks by name."""

from __future__ import annotations

import copy
import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

from ..files import from_plain_text, read_rows
from ..runtime import InputError, Message, findings_apart
from .densities import conversion_notes, density_in_kilograms
from .lithology.columns import Columns, heads_rocks
from .lithology.lexicon import Lexicon, term_of
from .lithology.reader import Reader
from .lithology.spelling import exact_key
from .lithology.terms import DOUBTFUL, EXACT, LANGUAGES, NOT_A_ROCK, UNREAD, Reading, Rock, Term, entries
from .lithology.words import BUNDLED_WORDS, read_words

__all__ = ["Rock", "RockTable"]

_BUNDLED = Path(__file__).parents[2] / "resources" / "rock_densities.csv"
_ROUNDING = 0.51
"""What a spreadsheet that shows whole kg/m³ may do to a number that nobody edited."""


@dataclass(frozen=True)
class _Wording:
    """A row of a table of wordings. Its numbers are in kg/m³, or NaN."""

    text: str
    read_as: str
    density: float
    sigma: float


class RockTable:
    """Densities of rocks by name, and the reader of a geological map's wording.

    The built-in rocks serve for the names that a table lacks.

    Args:
        rows: Rows of cells, one of which names the columns: rock, density (or min and max, whose middle then serves),
            and optionally sigma and synonyms, separated by semicolons or bars. Numbers are in kg/m³, or g/cm³.
            Without a sigma, the density is taken as spread evenly over its range. A table with the columns wording and
            density is one that ``builddensitymodel`` wrote.
        name: Stands for the table in messages.

    Attributes:
        rocks: Each with its ``name``, ``density`` and ``sigma`` (kg/m³).
        notes: Anything that was converted.
    """

    def __init__(self, rows: Iterable[Sequence[object]], name: str = "rock table") -> None:
        self._take_rows(rows, name)
        self._add_builtin()

    def _take_rows(self, rows: Iterable[Sequence[object]], name: str) -> None:
        columns, self._name = _columns(rows, name), name
        self.rocks: list[Rock] = []
        self._by_name: dict[str, Rock] = {}
        self._terms: list[Term] = []
        self._words: list[Term] = []
        self._wordings: dict[str, _Wording] = {}
        self._readings: dict[str, Reading] = {}
        converted: list[str] = []
        if "wording" in columns and ("read as" in columns or "name" not in columns):
            self._add_wordings(columns, converted)
            self._add_builtin()
        else:
            self._add_rocks(columns, converted)
        if not self.rocks:
            raise InputError(Message("no_rocks", "'{name}' lists no rocks.", name=name))
        self.notes = conversion_notes(converted)
        self._own = self.rocks, self._by_name, self._terms

    @classmethod
    def read(cls, path: str | os.PathLike[str] | None = None, *, encoding: str = "") -> RockTable:
        """Read a table from a file.

        Args:
            path: A delimited text file; by default, the table that comes with OrthoGeoid.
            encoding: Such as cp1251; by default Unicode, or else Western European.

        Returns:
            The table.
        """
        if not path:
            return _builtin().extended(builtin=False)
        with findings_apart() as notes:
            table = cls(read_rows(path, heads_rocks, encoding), Path(path).name)
        table.notes += notes
        return table

    def extended(self, *, builtin: bool = True, words: str | os.PathLike[str] | None = None) -> RockTable:
        """The same table with another vocabulary.

        Args:
            builtin: Whether the built-in rocks serve for the names that this table lacks. A rock of both keeps this
                table's density, in every language.
            words: A delimited text file like ``resources/rock_words.csv``. Its words win over the built-in ones.

        Returns:
            A new table.
        """
        table = copy.copy(self)
        vars(table).pop("_reader", None)
        table.notes, table._readings = list(self.notes), {}
        table.rocks, table._by_name, table._terms = self._own
        if builtin:
            table._add_builtin()
        if words:
            with findings_apart() as notes:
                table._words = read_words(words) + self._words
            table.notes += notes
        return table

    def match(self, text: str) -> tuple[Rock | None, bool]:
        """Find the rock that a text names.

        Args:
            text: A name, a synonym, or a longer wording such as 'sandstone with minor shale'.

        Returns:
            The rock or None, and whether the text is just one of its names. A mixture comes as one rock.
        """
        reading = self.interpret(text)
        return reading.rock, reading.confidence == EXACT or (bool(reading.rock) and exact_key(text) in self._by_name)

    def interpret(self, text: str) -> Reading:
        """Read a wording of a geological map, and say how surely.

        Args:
            text: In English, French, German, Spanish or Italian, or as this table has it.

        Returns:
            Its ``rock`` (None, or with ``name``, ``density`` and ``sigma`` in kg/m³), the ``confidence`` ("exact",
            "good", "doubtful", "not a rock" or "unread"), and ``remarks`` that give the reasons for doubt.
        """
        if text not in self._readings:
            row = self._row_for(text)
            self._readings[text] = self._as_edited(row) if row else self._by_vocabulary(text)
        return self._readings[text]

    def choose(self, texts: Iterable[str | None]) -> str | None:
        """Try several wordings of one unit in turn.

        Args:
            texts: Such as its fields for the lithology, the description and the name. Blank ones are passed over.

        Returns:
            The first that is read without doubt, or else the first that is read, or else the first. None if all are
            blank.
        """
        readings = {text: self.interpret(text) for text in texts if text and text.strip()}
        ranks = {text: (not reading.rock, reading.confidence == DOUBTFUL) for text, reading in readings.items()}
        return min(ranks, key=ranks.__getitem__, default=None)

    def unused_edits(self, texts: Iterable[str]) -> list[str]:
        """The wordings whose rows were edited, but which are not among the texts."""
        used = {self._row_for(text) for text in texts} if self._wordings else set()
        rows = [row for row in self._wordings.values() if row not in used]
        return [row.text for row in rows if self._as_edited(row) != self._by_vocabulary(row.text)]

    def _by_vocabulary(self, text: str) -> Reading:
        if rock := self._by_name.get(exact_key(text)):
            is_vague = bool(rock.covers)
            return self._reader.read(rock.name) if is_vague else Reading(rock, NOT_A_ROCK if rock.is_water else EXACT)
        return self._reader.read(text)

    @cached_property
    def _reader(self) -> Reader:
        words = self._words + _builtin_words()
        rocks = {exact_key(rock.name): rock for rock in self.rocks}
        rows = list(dict.fromkeys(term.word for term in words if term.word))
        names = {name for word in rows for name in (word.alone, *word.becomes.values())}
        targets = {name: rocks[exact_key(name)] for name in names if exact_key(name) in rocks}
        # Within a wording 'unconsolidated' modifies a rock, though it is a synonym of one too.
        modifiers = {term.text for term in words if term.role == "modifier"}
        terms = [term for term in self._terms if not (term.rock and term.rock.family and term.text in modifiers)]
        return Reader(Lexicon([*self._words, *terms, *words, *self._foreign_terms()]), targets, rows)

    def _foreign_terms(self) -> list[Term]:
        """The built-in rocks are still known to be rocks, so that a list is seen to have some that this table lacks."""
        nouns = [term for term in _builtin()._terms if term.role == "noun" and not _is_vague(term)]
        # 'Quartz diorite' must not hide this table's diorite.
        others = [term for term in nouns if self._by_name.keys().isdisjoint(exact_key(term.text).split())]
        return [replace(term, role="foreign", rock=None) for term in others]

    def _row_for(self, text: str) -> _Wording | None:
        return self._wordings.get(" ".join(text.split())) or self._rows_by_key.get(exact_key(text))

    @cached_property
    def _rows_by_key(self) -> dict[str, _Wording]:
        return {key: row for row in reversed(self._wordings.values()) if (key := exact_key(row.text))}

    def _as_edited(self, row: _Wording) -> Reading:
        """The row's density holds. Where it is empty, or only ``read_as`` was changed, the rock named there does."""
        original = self._by_vocabulary(row.text)
        was = original.rock or Rock("", math.nan, math.nan)
        keeps_density, keeps_sigma = _is_same(row.density, was.density), _is_same(row.sigma, was.sigma)
        keeps_name = exact_key(row.read_as) == exact_key(was.name)
        if keeps_density and keeps_sigma and (keeps_name or not row.read_as):
            return original
        rock = Rock(row.read_as or row.text, row.density, row.sigma, self._name)
        if row.read_as and (math.isnan(row.density) or (keeps_density and not keeps_name)):
            if named := self._by_vocabulary(row.read_as).rock:
                sigma = named.sigma if keeps_sigma or math.isnan(row.sigma) else row.sigma
                rock = replace(named, sigma=sigma, source=self._name)
            elif math.isnan(row.density):
                raise InputError(
                    Message(
                        "unknown_read_as",
                        "In '{table}', '{text}' is to be read as '{rock}', which is no known rock. Give its density.",
                        table=self._name,
                        text=row.text,
                        rock=row.read_as,
                    )
                )
        if math.isnan(rock.density):
            return Reading(None, UNREAD, (Message("left_empty", "left empty in '{table}'", table=self._name),))
        return Reading(rock, NOT_A_ROCK if rock.is_water else EXACT)

    def _add_wordings(self, columns: Columns, converted: list[str]) -> None:
        texts, names = map(from_plain_text, columns.texts("wording")), columns.texts("read as")
        numbers = (columns.numbers(key, "wording") for key in ("density", "sigma"))
        for text, name, density, sigma in zip(texts, names, *numbers, strict=True):
            row = _Wording(text, name, density, sigma)
            if not math.isnan(density):
                rock = self._rock(text, (density, math.nan, math.nan, sigma), converted)
                row = replace(row, density=rock.density, sigma=rock.sigma)
            other = self._wordings.setdefault(text, row)
            if not _is_same(other.density, row.density):
                raise self._ambiguity(text, f"{other.density:g}", f"{row.density:g}")

    def _add_rocks(self, columns: Columns, converted: list[str]) -> None:
        keys = ("name", "synonyms", "source", "family", "covers", "adjectives", *LANGUAGES)
        texts = {key: columns.texts(key) for key in keys}
        numbers = [columns.numbers(key, "name") for key in ("density", "least", "greatest", "sigma")]
        others: list[Term] = []
        for index, figures in enumerate(zip(*numbers, strict=True)):
            row = {key: cells[index] for key, cells in texts.items()}
            rock = replace(
                self._rock(row["name"], figures, converted),
                source="model-labelled" if row["source"].startswith("own:") else row["source"] or self._name,
                family=row["family"],
                covers=tuple(entries(row["covers"])),
            )
            self.rocks.append(rock)
            for name in (rock.name, *entries(row["synonyms"])):
                self._add_name(name, rock)
                if name not in entries(row["adjectives"]):
                    self._terms.append(Term(name, "noun", rock, languages=frozenset(["english"])))
            others += [term_of(one, "noun", key, rock=rock) for key in LANGUAGES for one in entries(row[key])]
            others += [term_of(one, "adjective", "", rock=rock) for one in entries(row["adjectives"])]
        self._terms += others

    def _add_name(self, name: str, rock: Rock) -> None:
        if not (key := exact_key(name)):
            return
        if (other := self._by_name.setdefault(key, rock)).density != rock.density:
            raise self._ambiguity(key, other.name, rock.name)

    def _add_builtin(self) -> None:
        builtin, own = _builtin(), {exact_key(rock.name): rock for rock in self.rocks}
        merged = {rock: rock for rock in builtin.rocks}
        for rock in builtin.rocks:
            if mine := own.get(exact_key(rock.name)):
                merged[rock] = merged[mine] = replace(mine, name=rock.name, family=rock.family, covers=rock.covers)
        self.rocks = list(dict.fromkeys(merged.get(rock, rock) for rock in self.rocks + builtin.rocks))
        self._by_name = {key: merged.get(rock, rock) for key, rock in (builtin._by_name | self._by_name).items()}
        terms = self._terms + builtin._terms
        self._terms = [replace(term, rock=merged.get(term.rock, term.rock)) for term in terms if term.rock]

    def _ambiguity(self, key: str, first: str, second: str) -> InputError:
        return InputError(
            Message(
                "ambiguous_rock",
                "In '{table}', '{key}' stands for both '{first}' and '{second}'. Keep one.",
                table=self._name,
                key=key,
                first=first,
                second=second,
            )
        )

    def _rock(self, name: str, figures: Sequence[float], converted: list[str]) -> Rock:
        density, least, greatest, sigma = figures
        density = (least + greatest) / 2 if math.isnan(density) else density
        if not name:
            raise InputError(Message("no_rock_name", "In '{table}', a row has no rock name.", table=self._name))
        if math.isnan(density):
            raise InputError(
                Message("no_density", "In '{table}', '{name}' has no density.", table=self._name, name=name)
            )
        if least > density or greatest < density or sigma < 0:
            raise InputError(
                Message(
                    "implausible_density",
                    "In '{table}', the density of '{name}' is outside its range, or its sigma is negative.",
                    table=self._name,
                    name=name,
                )
            )
        in_kilograms = density_in_kilograms(density, f"'{name}'", converted)
        sigma = (greatest - least) / math.sqrt(12) if math.isnan(sigma) else sigma
        return Rock(name, in_kilograms, sigma * (1000 if sigma < 1 else 1))


def _columns(rows: Iterable[Sequence[object]], name: str) -> Columns:
    cells = [list(row) for row in rows]
    start = next((index for index, row in enumerate(cells) if heads_rocks(row)), None)
    if start is None:
        raise InputError(
            Message(
                "no_header",
                "'{name}' has no row that names its columns. It needs 'rock', and 'density' or 'min' and 'max'.",
                name=name,
            )
        )
    return Columns(cells[start], cells[start + 1 :], name)


def _is_same(first: float, second: float) -> bool:
    return abs(first - second) < _ROUNDING or (math.isnan(first) and math.isnan(second))


def _is_vague(term: Term) -> bool:
    return bool(term.rock and (term.rock.covers or term.rock.is_water))


@cache
def _builtin() -> RockTable:
    table = object.__new__(RockTable)
    with findings_apart():
        table._take_rows(read_rows(_BUNDLED, heads_rocks, ""), _BUNDLED.name)
    return table


@cache
def _builtin_words() -> list[Term]:
    with findings_apart():
        return read_words(BUNDLED_WORDS)
