"""The columns of a table of rocks, words or wordings, found by their headings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ...files import read_optional_numbers
from ...runtime import InputError, Message
from .spelling import exact_key
from .terms import LANGUAGES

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


def _places(row: Row) -> dict[str, int]:
    """Where each known heading stands. A unit after it, as in 'density (kg/m3)', is passed over."""
    headings = [re.sub(r" (kg|g) ?(m|cm|cc) ?3?$", "", exact_key(cell)) for cell in row]
    return {
        key: headings.index(found[0])
        for key, names in _HEADINGS.items()
        if (found := [h for h in headings if h in names])
    }


def heads_rocks(row: Row) -> bool:
    found = _places(row).keys()
    has_densities = "density" in found or {"least", "greatest"} <= found
    return ("name" in found and has_densities) or {"wording", "density"} <= found


def heads_words(row: Row) -> bool:
    return {"word", "role"} <= _places(row).keys()


class Columns:
    """The rows below a header that are neither blank nor comments."""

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
