"""Densities of rocks by name."""

from __future__ import annotations

import math
import os
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError
from ..messages import Message
from ..tables.delimited_text import read_rows
from ..tables.numbers import read_optional_numbers
from .densities import conversion_notes, density_in_kilograms

_BUNDLED = Path(__file__).parents[2] / "resources" / "rock_densities.csv"
_NEGATION = re.compile(r"\b(non|not|no|without|free)\b")
_LIGHTEST_BY_PART = 1500.0
"""Water, ice and coal must be named exactly: ice-contact deposits and coal measures are mostly other things."""
_HEADINGS = {
    "name": ("rock", "name", "lithology", "rock type", "rocktype", "rock name"),
    "density": ("density", "mean", "rho", "mean density", "density mean", "average"),
    "least": ("min", "minimum", "min density", "density min"),
    "greatest": ("max", "maximum", "max density", "density max"),
    "sigma": ("sigma", "sd", "std"),
    "synonyms": ("synonyms", "synonym"),
}


@dataclass(frozen=True)
class Rock:
    name: str
    density: float
    sigma: float
    """In kg/m³. NaN if the table gives neither a range nor a sigma."""


def _words(text: object) -> str:
    """Without case and punctuation."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", str(text)).casefold()))


def _columns(row: Sequence[object]) -> dict[str, int]:
    """Where each known heading stands. A unit after it, as in 'density (kg/m3)', is passed over."""
    headings = [re.sub(r" (kg|g) ?(m|cm|cc) ?3?$", "", _words(cell)) for cell in row]
    return {
        key: headings.index(found[0])
        for key, names in _HEADINGS.items()
        if (found := [h for h in headings if h in names])
    }


def _is_header(row: Sequence[object]) -> bool:
    found = _columns(row).keys()
    return "name" in found and ("density" in found or {"least", "greatest"} <= found)


def _header_and_body(rows: Iterable[Sequence[object]], name: str) -> tuple[list[object], list[list[object]]]:
    """The row that names the columns, and those below it that are neither blank nor comments."""
    cells = [list(row) for row in rows]
    start = next((index for index, row in enumerate(cells) if _is_header(row)), None)
    if start is None:
        raise InputError(
            Message(
                "no_header",
                "'{name}' has no row that names its columns. It needs 'rock', and 'density' or 'min' and 'max'.",
                name=name,
            )
        )
    body = [row for row in cells[start + 1 :] if any(_words(cell or "") for cell in row) and not _is_header(row)]
    body = [row for row in body if not str(row[0]).startswith("#")]
    for row in body:
        if any(row[len(cells[start]) :]):
            raise InputError(
                Message(
                    "row_too_long",
                    "The row '{row}' of '{name}' has more cells than the header. Quote cells that hold the delimiter.",
                    row=str(row[0]),
                    name=name,
                )
            )
    return cells[start], body


class RockTable:
    """Densities of rocks by name.

    Args:
        rows: Rows of cells, one of which names the columns: rock, density (or min and max, whose middle then serves),
            and optionally sigma and synonyms, separated by semicolons or bars. Numbers are in kg/m³, or g/cm³.
            Without a sigma, the density is taken as spread evenly over its range.
        name: Stands for the table in messages.

    Attributes:
        rocks: Each with its ``name``, ``density`` and ``sigma`` (kg/m³).
        notes: Anything that was converted.
    """

    def __init__(self, rows: Iterable[Sequence[object]], name: str = "rock table") -> None:
        header, body = _header_and_body(rows, name)
        columns, self._name = _columns(header), name

        def column(key: str) -> list[object]:
            return [row[columns[key]] if columns.get(key, math.inf) < len(row) else None for row in body]

        def numbers(key: str) -> list[float]:
            heading = str(header[columns[key]]) if key in columns else key
            label = Message("column_of", "The column '{heading}' of '{name}'", heading=heading, name=name)
            return read_optional_numbers(column(key), label, [f"'{rock}'" for rock in column("name")])

        self.rocks: list[Rock] = []
        self._by_name: dict[str, Rock] = {}
        converted: list[str] = []
        values = map(numbers, ("density", "least", "greatest", "sigma"))
        for rock_name, synonyms, *figures in zip(column("name"), column("synonyms"), *values, strict=True):
            self._add(self._rock(" ".join(str(rock_name or "").split()), figures, converted), str(synonyms or ""))
        if not self.rocks:
            raise InputError(Message("no_rocks", "'{name}' lists no rocks.", name=name))
        self.notes = conversion_notes(converted)

    def _add(self, rock: Rock, synonyms: str) -> None:
        self.rocks.append(rock)
        for key in filter(None, map(_words, [rock.name, *re.split("[;|]", synonyms)])):
            if (other := self._by_name.setdefault(key, rock)).density != rock.density:
                raise InputError(
                    Message(
                        "ambiguous_rock",
                        "In '{table}', '{key}' stands for both '{first}' and '{second}'. Keep one.",
                        table=self._name,
                        key=key,
                        first=other.name,
                        second=rock.name,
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

    @classmethod
    def read(cls, path: str | os.PathLike[str] | None = None) -> RockTable:
        """Read a table from a file.

        Args:
            path: A delimited text file; by default, the table that comes with OrthoGeoid.

        Returns:
            The table.
        """
        notes: list[Message] = []
        table = cls(read_rows(path or _BUNDLED, _is_header, notes), Path(path or _BUNDLED).name)
        table.notes += notes
        return table

    def match(self, text: str) -> tuple[Rock | None, bool]:
        """Find the rock that a text names.

        Args:
            text: A name or a synonym. A longer text, such as 'biotite granite', matches if it names just one rock.

        Returns:
            The rock or None, and whether the text is exactly its name or a synonym.
        """
        words = _words(text)
        if words in self._by_name:
            return self._by_name[words], True
        within = [key for key in self._by_name if re.search(f"(^| ){re.escape(key)}s?( |$)", words)]
        longest = [key for key in within if not any(key != other and f" {key} " in f" {other} " for other in within)]
        rocks = {self._by_name[key] for key in longest}
        rock = rocks.pop() if len(rocks) == 1 and not _NEGATION.search(words) else None
        return rock if rock and rock.density >= _LIGHTEST_BY_PART else None, False
