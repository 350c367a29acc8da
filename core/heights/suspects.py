"""What to say of the blunders that data snooping suspects in a levelling network."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..runtime import Flags, Message, Statuses, counted, joined, length_text, listed
from ..spatial import Points
from .blunders import Suspect
from .geopotential import DYNAMIC_GRAVITY
from .sections import CheckedSections

_UNCHECKED = Message("unchecked_section", "unchecked: in no loop")
_MOST_NAMED = 20


def section_statuses(suspects: list[Suspect], is_checked: Flags) -> Statuses:
    """The remark on a suspect section has the kind "suspect"."""
    remarks: list[tuple[Message, ...]] = [() if checked else (_UNCHECKED,) for checked in is_checked]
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


def remark_known_heights(suspects: list[Suspect], points: Points) -> None:
    """The remark on a suspect known height has the kind "suspect" too."""
    for suspect in suspects:
        for node, size in zip(suspect.nodes, suspect.sizes[len(suspect.sections) :], strict=True):
            remark = counted(
                len(suspect.sizes),
                "suspect",
                "suspect known height: {error}",
                "suspect known height, one of {count} that cannot be told apart: {error}",
                error=_error(size),
            )
            points.remark(np.arange(len(points.x)) == node, remark)


def suspect_notes(suspects: list[Suspect], lines: CheckedSections, names: Sequence[str]) -> list[Message]:
    if not suspects:
        return []
    return [
        counted(
            len(suspects),
            "blunders",
            "There may be {count} blunder, still in the adjustment: {places}. Mend or remove it, and run again.",
            "There may be {count} blunders, still in the adjustment: {places}. Mend or remove them, and run again.",
            places=joined([_place(suspect, lines, names) for suspect in suspects[:_MOST_NAMED]], "; "),
        )
    ]


def _place(suspect: Suspect, lines: CheckedSections, names: Sequence[str]) -> Message:
    places = [Message("known_height", "the known height of {name}", name=names[node]) for node in suspect.nodes]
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
    """Of a blunder in geopotential (m²/s²)."""
    return length_text(abs(size / DYNAMIC_GRAVITY))
