"""Levelled sections: their checks, the positions of marks that have none, and what to say of suspect ones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..reference import RADIUS
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Integers,
    Message,
    Phrase,
    Statuses,
    as_list,
    counted,
    groups,
    joined,
    length_text,
    listed,
    warn,
)
from ..spatial import Points, angle_between, as_column, from_lonlat, parse_crs, to_lonlat, unit_vectors
from .geopotential import DYNAMIC_GRAVITY
from .network import Network, Suspect, connected_parts

_SHORTEST_SECTION = 0.01  # km
_LARGEST_SIGMA = 0.2  # m
_MOST_PARTS_NAMED = 10
_MOST_SUSPECTS_NAMED = 20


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


@dataclass(frozen=True, eq=False)
class CheckedSections:
    """Sections between the benchmarks of these ``names``.

    Attributes:
        start: The index of the benchmark where each starts.
        end: That of the one where it ends.
        rise: The levelled height difference (m).
        length: In km.
        sigma: The standard deviation of the rise (m).
    """

    names: Sequence[str]
    start: Integers
    end: Integers
    rise: Floats
    length: Floats
    sigma: Floats

    @cached_property
    def linked(self) -> Flags:
        """Whether each benchmark is an end of some section."""
        return np.bincount(np.append(self.start, self.end), minlength=len(self.names)) > 0

    def name(self, section: int) -> Message:
        return _section_name(self.names[self.start[section]], self.names[self.end[section]])


def _section_name(start: str, end: str) -> Message:
    return Message("section", "{start} to {end}", start=start, end=end)


def checked_sections(sections: Sections, names: Sequence[str], points: Points, sigma_km: float) -> CheckedSections:
    """Refuse faulty sections. A missing length is the distance between the ends, and a missing sigma is

        σ = σkm · √length

    ``sigma_km`` is σkm, the standard deviation (m) of one kilometre of levelling.
    """

    def refuse(where: Flags, reason: Phrase) -> None:
        if rows := as_list(np.flatnonzero(where)):
            raise InputError(reason.of(listed([_section_name(sections.start[at], sections.end[at]) for at in rows])))

    rise = as_column(sections.rise, "rise", len(sections.start))
    if not len(rise) or len(sections.end) != len(rise):
        raise InputError(Message("no_sections", "There are no sections, or not a start and an end for each."))
    start, end = _end_indices(sections, names)
    refuse(start == end, Phrase("section_to_itself", "These sections start and end at the same benchmark: {value}."))
    refuse(~np.isfinite(rise), Phrase("no_rise", "These sections have no levelled difference: {value}."))
    refuse(
        np.isnan(points.longitude[start] + points.longitude[end]),
        Phrase("section_without_position", "These sections have an end without a valid position: {value}."),
    )

    length, sigma = (
        np.full(len(rise), np.nan) if values is None else as_column(values, name, len(rise))
        for name, values in (("length", sections.length), ("sigma", sections.sigma))
    )
    refuse(
        (length <= 0) | (sigma <= 0),
        Phrase("weight_not_positive", "These sections have a length or a sigma that is not positive: {value}."),
    )
    refuse(
        sigma > _LARGEST_SIGMA,
        Phrase("section_sigma_unit", "These sections have a sigma of over 0.2 m. Give it in metres: {value}."),
    )
    directions = unit_vectors(points.longitude, points.latitude)
    distance = np.maximum(RADIUS / 1000 * angle_between(directions[start], directions[end]), _SHORTEST_SECTION)
    if np.median(np.nan_to_num(length / distance, nan=1)) > 100:
        raise InputError(
            Message(
                "section_length_unit",
                "The sections' lengths are over 100 times the distances between their ends. Give them in kilometres.",
            )
        )
    if not 0 < sigma_km < 1:
        raise InputError(
            Message(
                "implausible_precision",
                "The precision of {sigma:g} m per root kilometre is not plausible.",
                sigma=sigma_km,
            )
        )
    length = np.where(np.isnan(length), distance, length)
    return CheckedSections(
        names, start, end, rise, length, np.where(np.isnan(sigma), sigma_km * np.sqrt(length), sigma)
    )


def require_connected(lines: CheckedSections, fixed: Flags) -> None:
    """Refuse any part of the network without a ``fixed`` benchmark, and warn if there are several parts."""
    if not (fixed & lines.linked).any():
        raise InputError(
            Message("no_known_height", "No benchmark of the network has a known height. Give at least one.")
        )
    linked = np.flatnonzero(lines.linked)
    part_of = connected_parts(lines.start, lines.end, len(lines.names))
    parts = [linked[members] for members in groups(part_of[linked])]
    if loose := [part for part in parts if not fixed[part].any()]:
        raise InputError(
            Message(
                "loose_parts",
                "The network is in {count} parts that no section joins. Without a known height: {loose}. With one: "
                "{held}. Join them, or give each part a known height.",
                count=len(parts),
                loose=_described(lines.names, loose),
                held=_described(lines.names, [part for part in parts if fixed[part].any()]),
            )
        )
    if len(parts) == 1:
        return
    warn(
        Message(
            "separate_parts",
            "The network is in {count} parts, each held by its own known heights: {parts}.",
            count=len(parts),
            parts=_described(lines.names, parts),
        )
    )


def _described(names: Sequence[str], parts: list[Integers]) -> Message:
    texts = [
        Message(
            "network_part",
            "{count} benchmarks ({names})",
            count=len(part),
            names=listed([names[int(at)] for at in part], 4),
        )
        for part in parts[:_MOST_PARTS_NAMED]
    ]
    if (more := len(parts) - _MOST_PARTS_NAMED) > 0:
        texts.append(counted(more, "more_parts", "and {count} more part", "and {count} more parts"))
    return joined(texts, "; ")


def _end_indices(sections: Sections, names: Sequence[str]) -> tuple[Integers, Integers]:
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


def placed_between(
    names: Sequence[str], x: ArrayLike, y: ArrayLike, crs: Any, sections: Sections, may_lack: Flags
) -> tuple[Floats, Floats, Flags]:
    """Put marks without a position, such as turning points, at the mean of their neighbours.

    Neighbours weigh by the inverse of the sections' lengths, so marks along a line keep their distances. A position
    only serves for gravity: 1 km of latitude is 0.8 mGal, or 0.08 mm in 100 m of rise. Returns x, y, and which
    marks were placed.
    """
    x, y = as_column(x, "x", len(names)).copy(), as_column(y, "y", len(names)).copy()
    lacks = np.isnan(x + y) & may_lack
    if not lacks.any() or not len(sections.start) or len(sections.start) != len(sections.end):
        return x, y, np.zeros(len(x), bool)
    wkt = parse_crs(crs, Message("the_point_layer", "The point layer")).to_wkt()
    directions, (start, end) = unit_vectors(*to_lonlat(wkt, x, y)), _end_indices(sections, names)
    is_placed = np.isfinite(directions[:, 0])
    length = np.ones(len(start)) if sections.length is None else as_column(sections.length, "length", len(start))
    weights = 1 / np.where(length > 0, length, np.median(length[length > 0]) if (length > 0).any() else 1)
    used = (is_placed | lacks)[start] & (is_placed | lacks)[end]
    part = connected_parts(start[used], end[used], len(x))
    lacks &= np.isin(part, part[is_placed])
    network = Network(start[used], end[used], weights[used], lacks)
    east, front, up = (network.solve(np.zeros(used.sum()), np.nan_to_num(axis))[lacks] for axis in directions.T)
    longitude, latitude = np.degrees([np.arctan2(front, east), np.arctan2(up, np.hypot(east, front))])
    x[lacks], y[lacks] = from_lonlat(wkt, longitude, latitude)
    return x, y, lacks


def section_statuses(suspects: list[Suspect], is_checked: Flags) -> Statuses:
    """The remark on a suspect section has the kind "suspect"."""
    unchecked = Message("unchecked_section", "unchecked: in no loop")
    remarks: list[tuple[Message, ...]] = [() if checked else (unchecked,) for checked in is_checked]
    for suspect in suspects:
        for section, size in zip(suspect.sections, suspect.sizes, strict=False):
            remark = counted(
                len(suspect.sizes),
                "suspect",
                "suspect: {error}",
                "suspect, one of {count} that cannot be told apart: {error}",
                error=_error(size),
            )
            remarks[section] = (remark,)
    return Statuses(remarks)


def report_suspects(suspects: list[Suspect], lines: CheckedSections, points: Points) -> None:
    """Remark on each suspect known height, with the kind "suspect" too, and name all suspects in one warning."""
    for suspect in suspects:
        for node, size in zip(suspect.nodes, suspect.sizes[len(suspect.sections) :], strict=True):
            remark = counted(
                len(suspect.sizes),
                "suspect",
                "suspect known height: {error}",
                "suspect known height, one of {count} that cannot be told apart: {error}",
                error=_error(size),
            )
            points.remark(np.arange(len(points)) == node, remark)
    if suspects:
        warn(
            counted(
                len(suspects),
                "blunders",
                "There may be {count} blunder, still in the adjustment: {places}. Mend or remove it, and run again.",
                "There may be {count} blunders, still in the adjustment: {places}. Mend or remove them, and run again.",
                places=joined([_place(suspect, lines) for suspect in suspects[:_MOST_SUSPECTS_NAMED]], "; "),
            )
        )


def _place(suspect: Suspect, lines: CheckedSections) -> Message:
    places = [Message("known_height", "the known height of {name}", name=lines.names[node]) for node in suspect.nodes]
    places += [lines.name(section) for section in suspect.sections]
    return counted(
        len(places),
        "blunder",
        "{places} ({size})",
        "one of {places} ({size})",
        places=listed(places, 8),
        size=_length(suspect.sizes[0]),
    )


def _error(size: float) -> Message:
    if size > 0:
        return Message("too_high", "about {size} too high", size=_length(size))
    return Message("too_low", "about {size} too low", size=_length(size))


def _length(size: float) -> str:
    """The size of a blunder in geopotential (m²/s²), as a length in words."""
    return length_text(abs(size / DYNAMIC_GRAVITY))
