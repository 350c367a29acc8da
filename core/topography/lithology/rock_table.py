"""Tables of rocks and their densities, of the words around them, and of a map's edited wordings."""

from __future__ import annotations

import copy
import math
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

from ...files import from_plain_text, read_optional_numbers, read_rows
from ...runtime import InputError, Message, findings_apart
from ..densities import density_in_kilograms, warn_of_grams
from .vocabulary import (
    DOUBTFUL,
    EXACT,
    LANGUAGES,
    NOT_A_ROCK,
    UNREAD,
    Lexicon,
    Reading,
    Rock,
    Term,
    Word,
    entries,
    exact_key,
    term_of,
)
from .wordings import WordingReader

_RESOURCES = Path(__file__).parents[3] / "resources"
_ROUNDING = 0.51  # kg/m³: what a spreadsheet that shows whole numbers may do to one that nobody edited
_ROLES = (
    *("modifier", "amount", "with", "and", "list", "of", "not", "without", "free", "bearing"),
    *("rock", "unit", "place", "unknown", "other"),
)
_LARGEST_SHIFT = 1000.0  # kg/m³
_HEADINGS = {
    "name": ("rock", "name", "lithology", "rock type", "rocktype", "rock name"),
    "density": ("density", "mean", "rho", "mean density", "density mean", "average"),
    "least": ("min", "minimum", "min density", "density min"),
    "greatest": ("max", "maximum", "max density", "density max"),
    "sigma": ("sigma", "sd", "std"),
    "synonyms": ("synonyms", "synonym"),
    **{name: (name,) for name in (*LANGUAGES, "adjectives", "source", "family", "covers", "wording", "read as")},
    **{name: (name,) for name in ("word", "role", "value", "families", "becomes", "alone")},
}

Row = Sequence[object]


@dataclass(frozen=True, eq=False)
class _Rocks:
    """The rocks of a table, and all the names that they go by."""

    rows: list[Rock]
    by_name: dict[str, Rock]
    terms: list[Term]


@dataclass(frozen=True)
class _WordingRow:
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

    _own: _Rocks

    def __init__(self, rows: Iterable[Sequence[object]], name: str = "rock table") -> None:
        cells = _rock_cells(rows, name)
        self._name, self._uses_builtin = name, True
        self._words: list[Term] = []
        self._wordings: dict[str, _WordingRow] = {}
        self._readings: dict[str, Reading] = {}
        with findings_apart() as self.notes:
            if "wording" in cells and ("read as" in cells or "name" not in cells):
                self._own, self._wordings = _builtin_table()._own, _read_wordings(cells)
            else:
                self._own = _read_rocks(cells)

    @property
    def rocks(self) -> list[Rock]:
        return self._known.rows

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
            return _builtin_table().extended()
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
        for derived in ("_known", "_reader"):
            vars(table).pop(derived, None)
        table.notes, table._readings, table._uses_builtin = list(self.notes), {}, builtin
        if words:
            with findings_apart() as notes:
                table._words = _read_words(words) + self._words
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
        return reading.rock, reading.confidence == EXACT or (
            bool(reading.rock) and exact_key(text) in self._known.by_name
        )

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
        if rock := self._known.by_name.get(exact_key(text)):
            is_vague = bool(rock.covers)
            return self._reader.read(rock.name) if is_vague else Reading(rock, NOT_A_ROCK if rock.is_water else EXACT)
        return self._reader.read(text)

    @cached_property
    def _known(self) -> _Rocks:
        builtin = _builtin_table()._own
        return _merged(self._own, builtin) if self._uses_builtin and self._own is not builtin else self._own

    @cached_property
    def _reader(self) -> WordingReader:
        words = self._words + _builtin_words()
        rocks = {exact_key(rock.name): rock for rock in self.rocks}
        rows = list(dict.fromkeys(term.word for term in words if term.word))
        names = {name for word in rows for name in (word.alone, *word.becomes.values())}
        targets = {name: rocks[exact_key(name)] for name in names if exact_key(name) in rocks}
        # Within a wording 'unconsolidated' modifies a rock, though it is a synonym of one too.
        modifiers = {term.text for term in words if term.role == "modifier"}
        terms = [term for term in self._known.terms if not (term.rock and term.rock.family and term.text in modifiers)]
        return WordingReader(Lexicon([*self._words, *terms, *words, *self._foreign_terms()]), targets, rows)

    def _foreign_terms(self) -> list[Term]:
        """The built-in rocks without their densities, to notice the rocks in a wording that this table lacks."""
        nouns = [term for term in _builtin_table()._own.terms if term.role == "noun" and not _is_vague(term)]
        # 'Quartz diorite' must not hide this table's diorite.
        others = [term for term in nouns if self._known.by_name.keys().isdisjoint(exact_key(term.text).split())]
        return [replace(term, role="foreign", rock=None) for term in others]

    def _row_for(self, text: str) -> _WordingRow | None:
        return self._wordings.get(" ".join(text.split())) or self._rows_by_key.get(exact_key(text))

    @cached_property
    def _rows_by_key(self) -> dict[str, _WordingRow]:
        return {key: row for row in reversed(self._wordings.values()) if (key := exact_key(row.text))}

    def _as_edited(self, row: _WordingRow) -> Reading:
        """The reading that a row asks for: its density or, if that is empty or unedited, the rock in ``read_as``."""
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


def _read_rocks(cells: _Cells) -> _Rocks:
    keys = ("name", "synonyms", "source", "family", "covers", "adjectives", *LANGUAGES)
    texts = {key: cells.texts(key) for key in keys}
    numbers = [cells.numbers(key, "name") for key in ("density", "least", "greatest", "sigma")]
    found = _Rocks([], {}, [])
    later_terms: list[Term] = []
    converted: list[str] = []
    for index, figures in enumerate(zip(*numbers, strict=True)):
        row = {key: column[index] for key, column in texts.items()}
        rock = replace(
            _checked_rock(row["name"], figures, cells.name, converted),
            source="model-labelled" if row["source"].startswith("own:") else row["source"] or cells.name,
            family=row["family"],
            covers=tuple(entries(row["covers"])),
        )
        found.rows.append(rock)
        for name in (rock.name, *entries(row["synonyms"])):
            if (key := exact_key(name)) and (other := found.by_name.setdefault(key, rock)).density != rock.density:
                raise _ambiguity(cells.name, key, other.name, rock.name)
            if name not in entries(row["adjectives"]):
                found.terms.append(Term(name, "noun", rock, languages=frozenset(["english"])))
        later_terms += [term_of(one, "noun", key, rock=rock) for key in LANGUAGES for one in entries(row[key])]
        later_terms += [term_of(one, "adjective", "", rock=rock) for one in entries(row["adjectives"])]
    if not found.rows:
        raise InputError(Message("no_rocks", "'{name}' lists no rocks.", name=cells.name))
    warn_of_grams(converted)
    # Of two terms that are spelt alike the first holds, so names win over translations and adjectives.
    return replace(found, terms=found.terms + later_terms)


def _read_wordings(cells: _Cells) -> dict[str, _WordingRow]:
    texts, names = map(from_plain_text, cells.texts("wording")), cells.texts("read as")
    numbers = (cells.numbers(key, "wording") for key in ("density", "sigma"))
    rows: dict[str, _WordingRow] = {}
    converted: list[str] = []
    for text, name, density, sigma in zip(texts, names, *numbers, strict=True):
        row = _WordingRow(text, name, density, sigma)
        if not math.isnan(density):
            rock = _checked_rock(text, (density, math.nan, math.nan, sigma), cells.name, converted)
            row = replace(row, density=rock.density, sigma=rock.sigma)
        other = rows.setdefault(text, row)
        if not _is_same(other.density, row.density):
            raise _ambiguity(cells.name, text, f"{other.density:g}", f"{row.density:g}")
    warn_of_grams(converted)
    return rows


def _merged(own: _Rocks, builtin: _Rocks) -> _Rocks:
    """A rock of both keeps its own density, and gains the built-in rock's family and its names in all languages."""
    own_by_name = {exact_key(rock.name): rock for rock in own.rows}
    joint: dict[Rock, Rock] = {}
    for rock in builtin.rows:
        joint.setdefault(rock, rock)
        if mine := own_by_name.get(exact_key(rock.name)):
            joint[rock] = joint[mine] = replace(mine, name=rock.name, family=rock.family, covers=rock.covers)
    return _Rocks(
        list(dict.fromkeys(joint.get(rock, rock) for rock in own.rows + builtin.rows)),
        {key: joint.get(rock, rock) for key, rock in (builtin.by_name | own.by_name).items()},
        [replace(term, rock=joint.get(term.rock, term.rock)) for term in own.terms + builtin.terms if term.rock],
    )


def _ambiguity(table: str, key: str, first: str, second: str) -> InputError:
    return InputError(
        Message(
            "ambiguous_rock",
            "In '{table}', '{key}' stands for both '{first}' and '{second}'. Keep one.",
            table=table,
            key=key,
            first=first,
            second=second,
        )
    )


def _checked_rock(name: str, figures: Sequence[float], table: str, converted: list[str]) -> Rock:
    """From a row's density, least and greatest density, and sigma, any of which may be NaN."""
    density, least, greatest, sigma = figures
    density = (least + greatest) / 2 if math.isnan(density) else density
    if not name:
        raise InputError(Message("no_rock_name", "In '{table}', a row has no rock name.", table=table))
    if math.isnan(density):
        raise InputError(Message("no_density", "In '{table}', '{name}' has no density.", table=table, name=name))
    if least > density or greatest < density or sigma < 0:
        raise InputError(
            Message(
                "implausible_density",
                "In '{table}', the density of '{name}' is outside its range, or its sigma is negative.",
                table=table,
                name=name,
            )
        )
    in_kilograms = density_in_kilograms(density, f"'{name}'", converted)
    sigma = (greatest - least) / math.sqrt(12) if math.isnan(sigma) else sigma
    return Rock(name, in_kilograms, sigma * (1000 if sigma < 1 else 1))


def _rock_cells(rows: Iterable[Sequence[object]], name: str) -> _Cells:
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
    return _Cells(cells[start], cells[start + 1 :], name)


def _is_same(first: float, second: float) -> bool:
    return abs(first - second) < _ROUNDING or (math.isnan(first) and math.isnan(second))


def _is_vague(term: Term) -> bool:
    return bool(term.rock and (term.rock.covers or term.rock.is_water))


@cache
def _builtin_table() -> RockTable:
    with findings_apart():
        return RockTable.read(_RESOURCES / "rock_densities.csv")


@cache
def _builtin_words() -> list[Term]:
    with findings_apart():
        return _read_words(_RESOURCES / "rock_words.csv")


def _places(row: Row) -> dict[str, int]:
    """Where each known heading stands. A unit after it, as in 'density (kg/m3)', is passed over."""
    headings = [re.sub(r" (kg|g) ?(m|cm|cc) ?3?$", "", exact_key(cell)) for cell in row]
    return {
        key: headings.index(found[0])
        for key, names in _HEADINGS.items()
        if (found := [h for h in headings if h in names])
    }


def heads_rocks(row: Row) -> bool:
    """Whether a row is the header of a table of rocks or of wordings."""
    found = _places(row).keys()
    has_densities = "density" in found or {"least", "greatest"} <= found
    return ("name" in found and has_densities) or {"wording", "density"} <= found


def _heads_words(row: Row) -> bool:
    return {"word", "role"} <= _places(row).keys()


class _Cells:
    """The cells of a table by their column's key in ``_HEADINGS``, without blank rows and comments."""

    def __init__(self, header: Row, rows: Iterable[Row], name: str) -> None:
        self._header, self._places, self.name = header, _places(header), name
        body = [row for row in rows if any(exact_key(cell or "") for cell in row) and _places(row) != self._places]
        # A map's wording may begin with anything.
        self._body = [row for row in body if "wording" in self or not str(row[0]).startswith("#")]
        for row in self._body:
            if any(row[len(header) :]):
                raise InputError(
                    Message(
                        "row_too_long",
                        "The row '{row}' of '{name}' has more cells than the header. Quote cells that hold the "
                        "delimiter.",
                        row=str(row[0]),
                        name=name,
                    )
                )

    def __contains__(self, key: str) -> bool:
        return key in self._places

    def _cells(self, key: str) -> list[object]:
        return [row[self._places[key]] if key in self and self._places[key] < len(row) else None for row in self._body]

    def texts(self, key: str) -> list[str]:
        return [" ".join(str("" if cell is None else cell).split()) for cell in self._cells(key)]

    def numbers(self, key: str, named_by: str) -> list[float]:
        """NaN for an empty cell. The column ``named_by`` stands for a row in a refusal."""
        heading = str(self._header[self._places[key]]) if key in self else key
        label = Message("column_of", "The column '{heading}' of '{name}'", heading=heading, name=self.name)
        return read_optional_numbers(self._cells(key), label, [f"'{name}'" for name in self.texts(named_by)])


def _read_words(path: str | os.PathLike[str], encoding: str = "") -> list[Term]:
    """The terms of a delimited text file. A row's name is one of them only if it has no others."""
    name, rows = Path(path).name, read_rows(path, _heads_words, encoding)
    start = next((index for index, row in enumerate(rows) if _heads_words(row)), None)
    if start is None:
        raise InputError(
            Message("no_header", "'{name}' has no row that names its columns. It needs 'word' and 'role'.", name=name)
        )
    columns = _Cells(rows[start], rows[start + 1 :], name)
    cells = {key: columns.texts(key) for key in ("word", "role", "families", "becomes", "alone", *LANGUAGES)}
    terms = []
    for order, value in enumerate(columns.numbers("value", "word")):
        row = {key: texts[order] for key, texts in cells.items()}
        word = _word(row, 0.0 if math.isnan(value) else value, order, name)
        spellings = [(entry, language) for language in LANGUAGES for entry in entries(row[language])]
        terms += [term_of(entry, word.role, language, word=word) for entry, language in spellings or [(word.name, "")]]
    return terms


def _word(row: dict[str, str], value: float, order: int, table: str) -> Word:
    role, changes = row["role"].lower(), [entry.partition(">") for entry in entries(row["becomes"])]
    if role not in _ROLES:
        raise InputError(
            Message(
                "unknown_role",
                "In '{table}', '{word}' has the role '{role}'. It must be one of: {roles}.",
                table=table,
                word=row["word"],
                role=role,
                roles=", ".join(_ROLES),
            )
        )
    if not (value > 0 if role in ("amount", "with") else value == 0 or 1 <= abs(value) <= _LARGEST_SHIFT):
        raise InputError(
            Message(
                "implausible_word",
                "In '{table}', '{word}' has the value {value:g}. An amount needs a factor above 0, and a modifier a "
                "shift of 1 to {largest:g} kg/m3, up or down.",
                table=table,
                word=row["word"],
                value=value,
                largest=_LARGEST_SHIFT,
            )
        )
    becomes = {before.strip(): after.strip() for before, _, after in changes}
    families, alone = tuple(entries(row["families"])), row["alone"]
    return Word(row["word"], role, value, families, becomes, alone.rstrip("?"), alone.endswith("?"), order)
