"""Levelled sections, checked against their benchmarks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Flags, Floats, Integers
from ..earth.constants import RADIUS
from ..errors import InputError
from ..grids.coordinates import angle_between, unit_vectors
from ..messages import listed
from ..points import Points, as_column
from ..wording import counted
from .network import connected_parts

_SHORTEST_SECTION = 0.01


@dataclass(frozen=True, eq=False)
class Sections:
    """For each section: the names of its two benchmarks, and the levelled ``rise`` (m) from start to end.

    ``sigma`` (m) sets its weight. Where that is NaN, its ``length`` (km) does, or else the distance between its ends.
    """

    start: Sequence[str]
    end: Sequence[str]
    rise: ArrayLike
    _: KW_ONLY
    length: ArrayLike | None = None
    sigma: ArrayLike | None = None


class CheckedSections:
    """``sigma_km`` is the standard deviation (m) of one kilometre of levelling."""

    def __init__(self, sections: Sections, names: Sequence[str], points: Points, sigma_km: float) -> None:
        self._given, self._names = sections, names
        self.rise = as_column(sections.rise, "rise", len(sections.start))
        if not len(self.rise) or len(sections.end) != len(self.rise):
            raise InputError("There are no sections, or not a start and an end for each.")
        wanted = {*sections.start, *sections.end}
        if twice := [f"'{name}'" for name, count in Counter(names).items() if count > 1 and name in wanted]:
            raise InputError(f"Several benchmarks have the same name: {listed(twice)}.")
        index = {name: number for number, name in enumerate(names)}
        if unknown := sorted(f"'{name}'" for name in wanted - index.keys()):
            raise InputError(f"The sections name benchmarks that are not in the benchmark layer: {listed(unknown)}.")
        self.start, self.end = (np.array([index[name] for name in ends]) for ends in (sections.start, sections.end))
        self._refuse(self.start == self.end, "start and end at the same benchmark")
        self._refuse(~np.isfinite(self.rise), "have no levelled difference")
        self._refuse(
            np.isnan(points.longitude[self.start] + points.longitude[self.end]), "have an end without a valid position"
        )

        directions = unit_vectors(points.longitude, points.latitude)
        distance = np.maximum(
            RADIUS / 1000 * angle_between(directions[self.start], directions[self.end]), _SHORTEST_SECTION
        )
        length, sigma = (
            np.full(len(self.rise), np.nan) if values is None else as_column(values, name, len(self.rise))
            for values, name in ((sections.length, "length"), (sections.sigma, "sigma"))
        )
        self._refuse((length <= 0) | (sigma <= 0), "have a length or a sigma that is not positive")
        self._refuse(sigma > 0.2, "have a sigma of over 0.2 m. Give it in metres")
        if np.median(np.nan_to_num(length / distance, nan=1)) > 100:
            raise InputError(
                "The sections' lengths are over 100 times the distances between their ends. Give them in kilometres."
            )
        if not 0 < sigma_km < 1:
            raise InputError(f"The precision of {sigma_km:g} m per root kilometre is not plausible.")
        self.length = np.where(np.isnan(length), distance, length)
        self.sigma: Floats = np.where(np.isnan(sigma), sigma_km * np.sqrt(self.length), sigma)
        self.linked = np.bincount(np.append(self.start, self.end), minlength=len(names)) > 0

    def name(self, section: int) -> str:
        return f"{self._given.start[section]} to {self._given.end[section]}"

    def _refuse(self, where: Flags, reason: str) -> None:
        if where.any():
            raise InputError(
                f"These sections {reason}: {listed([self.name(int(at)) for at in np.flatnonzero(where)])}."
            )

    def check_connected(self, fixed: Flags) -> list[str]:
        """Refuse parts without a fixed point, and return a note if the network is in parts that each have one."""
        if not (fixed & self.linked).any():
            raise InputError("No benchmark of the network has a known height. Give at least one.")
        part_of = connected_parts(self.start, self.end, len(self._names))
        parts: Integers = np.unique(part_of[self.linked])

        def describe(some: Integers) -> str:
            members = (np.flatnonzero(part_of == part) for part in some[:10])
            texts = [
                f"{counted(len(part), 'benchmark')} ({listed([self._names[int(at)] for at in part], 4)})"
                for part in members
            ]
            return "; ".join(texts) + (f"; and {len(some) - 10} more parts" if len(some) > 10 else "")

        tied = np.isin(parts, part_of[fixed])
        if not tied.all():
            raise InputError(
                f"The network is in {len(parts)} parts that no section joins. Without a known height: "
                f"{describe(parts[~tied])}. With one: {describe(parts[tied])}. Join them, or give each part a known "
                "height."
            )
        return (
            [f"The network is in {len(parts)} parts, each held by its own known heights: {describe(parts)}."]
            if len(parts) > 1
            else []
        )
