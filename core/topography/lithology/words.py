"""The table of the words that are no rocks: modifiers, amounts, conjunctions and those to pass over."""

from __future__ import annotations

import math
import os
from pathlib import Path

from ...files import read_rows
from ...runtime import InputError, Message
from .columns import Columns, heads_words
from .lexicon import term_of
from .terms import LANGUAGES, Term, Word, entries

BUNDLED_WORDS = Path(__file__).parents[3] / "resources" / "rock_words.csv"
_ROLES = (
    *("modifier", "amount", "with", "and", "list", "of", "not", "without", "free", "bearing"),
    *("rock", "unit", "place", "unknown", "other"),
)
_LARGEST_SHIFT = 1000.0


def read_words(path: str | os.PathLike[str], encoding: str = "") -> list[Term]:
    """The terms of a delimited text file. A row's name is one of them only if it has no others."""
    name, rows = Path(path).name, read_rows(path, heads_words, encoding)
    start = next((index for index, row in enumerate(rows) if heads_words(row)), None)
    if start is None:
        raise InputError(
            Message("no_header", "'{name}' has no row that names its columns. It needs 'word' and 'role'.", name=name)
        )
    columns = Columns(rows[start], rows[start + 1 :], name)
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
