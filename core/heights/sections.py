"""Levelled sections, checked against their benchmarks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..reference import RADIUS
from ..runtime import Flags, Floats, InputError, Integers, Message, Phrase, counted, groups, joined, listed
from ..spatial import Points, angle_between, as_column, unit_vectors
from .network import connected_parts

_SHORTEST_SECTION = 0.01
"""In km."""
_MOST_PARTS_NAMED = 10


@dataclass(frozen=True, eq=False)
class Sections:
    """Levelled sections, with one entry for each.

    Attributes:
        start: The name of the benchmark where it starts.
        end: The name of the benchmark where it ends.
        rise: The levelled height difference from start to end (m), without any correction for gravity.
        length: Its length (km), which sets its weight. Where that is NaN, the distance between its ends does.
        sigma: The standard deviation of the rise (m). Where it is not NaN, it sets the weight in place of the length.
    """

    start: Sequence[str]
    end: Sequence[str]
    rise: ArrayLike
    _: KW_ONLY
    length: ArrayLike | None = None
    sigma: ArrayLike | None = None


class CheckedSections:
    """Sections with the indices of their ends, and a ``length`` (km) and a ``sigma`` (m) for each.

        σ = σkm · √length

    holds where no sigma is given. ``sigma_km`` is σkm, the standard deviation (m) of one kilometre of levelling.
    """

    def __init__(self, sections: Sections, names: Sequence[str], points: Points, sigma_km: float) -> None:
        self._given, self._names = sections, names
        self.rise = as_column(sections.rise, "rise", len(sections.start))
        if not len(self.rise) or len(sections.end) != len(self.rise):
            raise InputError(Message("no_sections", "There are no sections, or not a start and an end for each."))
        self.start, self.end = end_indices(sections, names)
        self._check_ends(points)
        self.length, sigma = self._lengths_and_sigmas(points)
        if not 0 < sigma_km < 1:
            raise InputError(
                Message(
                    "implausible_precision",
                    "The precision of {sigma:g} m per root kilometre is not plausible.",
                    sigma=sigma_km,
                )
            )
        self.sigma: Floats = np.where(np.isnan(sigma), sigma_km * np.sqrt(self.length), sigma)
        self.linked = np.bincount(np.append(self.start, self.end), minlength=len(names)) > 0

    def name(self, section: int) -> Message:
        return Message("section", "{start} to {end}", start=self._given.start[section], end=self._given.end[section])

    def _refuse(self, where: Flags, reason: Phrase) -> None:
        if where.any():
            raise InputError(reason.of(listed([self.name(int(at)) for at in np.flatnonzero(where)])))

    def _check_ends(self, points: Points) -> None:
        self._refuse(
            self.start == self.end,
            Phrase("section_to_itself", "These sections start and end at the same benchmark: {value}."),
        )
        self._refuse(~np.isfinite(self.rise), Phrase("no_rise", "These sections have no levelled difference: {value}."))
        self._refuse(
            np.isnan(points.longitude[self.start] + points.longitude[self.end]),
            Phrase("section_without_position", "These sections have an end without a valid position: {value}."),
        )

    def _lengths_and_sigmas(self, points: Points) -> tuple[Floats, Floats]:
        """A missing length (km) is the distance between the ends. A missing sigma (m) stays NaN."""
        directions = unit_vectors(points.longitude, points.latitude)
        distance = RADIUS / 1000 * angle_between(directions[self.start], directions[self.end])
        distance = np.maximum(distance, _SHORTEST_SECTION)
        length, sigma = self._optional(self._given.length, "length"), self._optional(self._given.sigma, "sigma")
        self._refuse(
            (length <= 0) | (sigma <= 0),
            Phrase("weight_not_positive", "These sections have a length or a sigma that is not positive: {value}."),
        )
        self._refuse(
            sigma > 0.2,
            Phrase("section_sigma_unit", "These sections have a sigma of over 0.2 m. Give it in metres: {value}."),
        )
        if np.median(np.nan_to_num(length / distance, nan=1)) > 100:
            raise InputError(
                Message(
                    "section_length_unit",
                    "The sections' lengths are over 100 times the distances between their ends. Give them in "
                    "kilometres.",
                )
            )
        return np.where(np.isnan(length), distance, length), sigma

    def _optional(self, values: ArrayLike | None, name: str) -> Floats:
        return np.full(len(self.rise), np.nan) if values is None else as_column(values, name, len(self.rise))

    def check_connected(self, fixed: Flags) -> list[Message]:
        """Refuse parts without a fixed point, and return a note if the network is in parts that each have one."""
        if not (fixed & self.linked).any():
            raise InputError(
                Message("no_known_height", "No benchmark of the network has a known height. Give at least one.")
            )
        linked = np.flatnonzero(self.linked)
        part_of = connected_parts(self.start, self.end, len(self._names))
        parts = [linked[members] for members in groups(part_of[linked])]
        if loose := [part for part in parts if not fixed[part].any()]:
            raise InputError(
                Message(
                    "loose_parts",
                    "The network is in {count} parts that no section joins. Without a known height: {loose}. With one: "
                    "{held}. Join them, or give each part a known height.",
                    count=len(parts),
                    loose=self._described(loose),
                    held=self._described([part for part in parts if fixed[part].any()]),
                )
            )
        if len(parts) == 1:
            return []
        return [
            Message(
                "separate_parts",
                "The network is in {count} parts, each held by its own known heights: {parts}.",
                count=len(parts),
                parts=self._described(parts),
            )
        ]

    def _described(self, parts: list[Integers]) -> Message:
        texts = [
            Message(
                "network_part",
                "{count} benchmarks ({names})",
                count=len(part),
                names=listed([self._names[int(at)] for at in part], 4),
            )
            for part in parts[:_MOST_PARTS_NAMED]
        ]
        if (more := len(parts) - _MOST_PARTS_NAMED) > 0:
            texts.append(counted(more, "more_parts", "and {count} more part", "and {count} more parts"))
        return joined(texts, "; ")


def end_indices(sections: Sections, names: Sequence[str]) -> tuple[Integers, Integers]:
    """Where each section's start and end are among the ``names``."""
    # A no-break space, or two blanks for one, cannot be seen in a table.
    starts, ends, names = (
        [" ".join(str(name).split()) for name in some] for some in (sections.start, sections.end, names)
    )
    wanted = {*starts, *ends}
    if twice := [f"'{name}'" for name, count in Counter(names).items() if count > 1 and name in wanted]:
        raise InputError(Message("same_name", "Several benchmarks have the same name: {names}.", names=listed(twice)))
    index = {name: number for number, name in enumerate(names)}
    if unknown := sorted(f"'{name}'" for name in wanted - index.keys()):
        raise InputError(
            Message(
                "unknown_benchmarks",
                "The sections name benchmarks that are not in the benchmark layer: {names}.",
                names=listed(unknown),
            )
        )
    return np.array([index[name] for name in starts]), np.array([index[name] for name in ends])
