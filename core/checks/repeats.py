"""Gravity readings at one place that disagree. Their neighbours decide between them, if they can."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..runtime import Flags, Floats, Integers, Message, Phrase

_SIGMAS, _LEAST_GAP = 5.0, 1.0
"""Readings disagree if they are so many sigmas apart, and so many mGal."""
_CLEAR_ODDS = 4.0
"""The difference of two squared scores at which one reading is some seven times as likely as the other."""

LEFT_OUT = Phrase("repeat_left_out", "{value:+.1f} mGal from a repeat that fits the neighbours better: left out")
PREFERRED = Phrase("repeat_preferred", "a repeat {value:.1f} mGal away fits the neighbours worse")
UNDECIDED = Phrase("repeats_disagree", "the repeats here are {value:.1f} mGal apart: averaged, with a larger sigma")


class Disputes(NamedTuple):
    """For each reading."""

    gap: Floats
    """From the reading of its place that fits the neighbours best (mGal)."""
    spread: Floats
    """The largest gap of its place, or 0 if all there agree."""
    loses: Flags
    is_open: Flags
    """Whether readings that disagree remain at its place."""

    def finding(self) -> Message:
        return Message(
            "repeats_disagree",
            "{count} readings repeat a place, but disagree by up to {most:.1f} mGal, far more than their sigmas. Check "
            "them for a change of datum or a typing error. Left out, since the neighbours speak against them: {lost}.",
            count=np.count_nonzero(self.spread),
            most=self.spread.max(),
            lost=np.count_nonzero(self.loses),
        )


def find_disputes(group: Integers, value: Floats, sigma: Floats, score: Floats, kept: Flags, decides: bool) -> Disputes:
    """Among the ``kept`` readings. ``score`` is the misfit of each to the other places, in sigmas."""
    order = np.lexsort((np.abs(score), ~kept, group))
    places, first = np.unique(group[order], return_index=True)
    place = np.searchsorted(places, group)
    best = order[first][place]
    gap = value - value[best]
    disagrees = kept & (np.abs(gap) > np.maximum(_SIGMAS * np.hypot(sigma, sigma[best]), _LEAST_GAP))
    loses = disagrees & decides & (score**2 - score[best] ** 2 > _CLEAR_ODDS)
    spread = np.zeros(len(places))
    np.maximum.at(spread, place[disagrees], np.abs(gap[disagrees]))
    is_open = np.bincount(place, disagrees & ~loses)[place] > 0
    return Disputes(gap, spread[place] * kept, loses, is_open & kept & ~loses)
