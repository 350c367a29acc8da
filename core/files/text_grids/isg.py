"""The formats 1.0 and 2.0 of the International Service for the Geoid."""

from __future__ import annotations

import math
import re

import numpy as np

from ...runtime import Floats, Message
from ...spatial import WGS84, Grid, parse_crs
from ..tables.angles import read_angle
from .grid_text import GridText, is_number, whole_seconds
from .nodes import lattice

_ANGLE = re.compile(r"""-?\d{1,3}[°ºd]\d\d?'[\d.]{1,20}\"""")


class IsgFile:
    """A file of the International Service for the Geoid, format 1.0 or 2.0. Its values begin at ``start``."""

    def __init__(self, source: GridText, head: str, start: int) -> None:
        self._source, self._start = source, start
        entries = (re.split(r"[:=]", line, maxsplit=1) for line in head.rpartition("begin_of_head")[2].split("\n"))
        self._header = {" ".join(entry[0].lower().split()): entry[1].strip() for entry in entries if len(entry) == 2}
        self._is_projected = self._header.get("coord type", "").lower() == "projected"

    def read(self) -> Grid:
        source, header = self._source, self._header
        crs = self._crs()
        unit = header.get("data units", header.get("units", ""))
        if (metres := source.metres_in(unit)) is None:
            source.refuse(Message("unknown_unit", "has the unit '{unit}', which is neither meters nor feet", unit=unit))
        nodata = self._number("nodata") if re.search(r"\d", header.get("nodata", "")) else np.nan
        source.read_as(Message("grid_form", "an ISG file"))
        if stated := header.get("data type", "").strip("- "):
            source.notes.append(
                Message("header_type", "The header of '{name}' calls it a {type}.", name=source.name, type=stated)
            )
        if header.get("data format", "").lower() == "sparse":
            x, y, values = self._points()
            return lattice(source, x, y, np.where(values == nodata, np.nan, metres * values), crs)
        rows, columns = (round(self._number(key)) for key in ("nrows", "ncols"))
        west, _, step_x = self._axis("east" if self._is_projected else "lon", columns)
        _, north, step_y = self._axis("north" if self._is_projected else "lat", rows)
        values = self._north_up(source.shaped(source.numbers(self._start), rows, columns))
        return source.grid(np.where(values == nodata, np.nan, metres * values), west, north, (step_x, step_y), crs)

    def _crs(self) -> str:
        if not self._is_projected:
            return WGS84
        if self._source.crs and not re.search(r"\d", self._header.get("epsg code", "")):
            return str(parse_crs(self._source.crs, f"'{self._source.name}'").to_wkt())
        return f"EPSG:{self._number('epsg code'):.0f}"

    def _north_up(self, values: Floats) -> Floats:
        ordering = self._header.get("data ordering", "").strip("- ") or "N-to-S, W-to-E"
        if not (ways := re.fullmatch(r"(ntos|ston)(wtoe|etow)", re.sub(r"[^a-z]", "", ordering.lower()))):
            self._source.refuse(
                Message(
                    "unknown_ordering",
                    "has the data ordering '{ordering}', which ISG does not define",
                    ordering=ordering,
                )
            )
        return values[:: -1 if ways[1] == "ston" else 1, :: -1 if ways[2] == "etow" else 1]

    def _number(self, key: str) -> float:
        """A number of the header. It may be in degrees, minutes and seconds, and a step may lack the degrees."""
        text = self._header.get(key, "")
        if marks := re.match(r"""(-?)[\d.]+ ?(['′]|["″])""", text):
            text = marks[1] + ("0°" if marks[2] in "'′" else "0°0'") + text.lstrip("-")
        # A file that is in no known encoding has something else for the degree sign.
        value = float(text) if is_number(text) else read_angle(re.sub(r"(?<=\d)[^\0-\x7f′″]+(?=\d)", "°", text))[0]
        if math.isnan(value) and (first := re.fullmatch(r"(-?\d+(?:\.\d*)?) +[A-Za-z(][^\d]*", text)):
            value = float(first[1])
        if not abs(value) < 1e39:
            self._source.refuse(Message("incomplete_header", "lacks '{key}' in its ISG header", key=key))
        return value

    def _points(self) -> tuple[Floats, Floats, Floats]:
        """x, y and the values of a sparse file."""
        source, start = self._source, self._start
        if self._header.get("coord units", "").lower() == "dms":
            source.text = source.text[:start] + _ANGLE.sub(lambda one: str(read_angle(one[0])[0]), source.text[start:])
        first, second, values = source.numbers(start, 3).T
        if len(values) != (promised := self._number("nrows")):
            source.refuse(
                Message(
                    "cut_short",
                    "has {count} rows, but its header promises {promised:.0f}. It may be cut short",
                    count=len(values),
                    promised=promised,
                )
            )
        is_east_first = self._header.get("data ordering", "").lower().startswith(("lon", "east"))
        return (first, second, values) if is_east_first else (second, first, values)

    def _axis(self, axis: str, count: int) -> tuple[float, float, float]:
        """The lowest node, the highest, and the step."""
        low, high, step = (self._number(key) for key in (f"{axis} min", f"{axis} max", f"delta {axis}"))
        if high < low and axis == "lon":
            high += 360
        printed = self._header[f"delta {axis}"]
        steps = [step, whole_seconds(printed)] if is_number(printed) and not self._is_projected else [step]
        # Files give either the outer nodes or the outer edges. The count tells which.
        counts = [(high - low) / one for one in steps if one > 1e-9]
        fits = [round(one) for one in sorted(counts, key=lambda one: abs(one - round(one)))]
        if not (fits := [one for one in fits if one in (count, count - 1) and one > 0]):
            self._source.refuse(
                Message(
                    "inconsistent_header",
                    "has limits and a step of '{axis}' that do not fit its {count} cells",
                    axis=axis,
                    count=count,
                )
            )
        step = (high - low) / fits[0]
        inset = step / 2 if fits[0] == count else 0.0
        return low + inset, high - inset, step
