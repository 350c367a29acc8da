"""Baarda's data snooping, for blunders in the sections and the fixed heights of a network, and what to say of them."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from scipy import sparse

from ..runtime import Flags, Floats, Integers, Message, Statuses, advance, counted, joined, length_text, listed, warn
from ..spatial import Points
from .geopotential import DYNAMIC_GRAVITY
from .network import LEAST_REDUNDANCY, Network
from .sections import CheckedSections

LEAST_LIMIT = 3.29
"""In sigmas: a sound observation exceeds it once in a thousand."""
_MOST_NAMED = 20
_MOST_BLUNDERS = 200
_MOST_TESTED_FIXED = 500


@dataclass(frozen=True, eq=False)
class Suspect:
    """One blunder: in one of these sections or fixed nodes, which no test can tell apart."""

    sections: Integers
    nodes: Integers
    sizes: Floats
    """What each section, and then each node, would be too high by."""


def find_blunders(network: Network, fixed: Flags, residuals: Floats, scatter: float) -> list[Suspect]:
    """Set the likeliest blunder aside and test again, so that it taints no neighbour.

    ``scatter`` is how many times worse than stated the levelling is on the whole.
    """
    if not network.freedom:
        return []
    snooping = _Snooping(network, fixed, residuals)
    # One false alarm in twenty networks.
    limit = max(LEAST_LIMIT, NormalDist().inv_cdf(1 - 0.025 / network.freedom)) * max(scatter, 1)
    found: list[Suspect] = []
    while len(found) < _MOST_BLUNDERS:
        advance(len(found) / _MOST_BLUNDERS)
        tests = snooping.tests()
        worst = int(tests.argmax())
        if tests[worst] <= limit:
            break
        found.append(snooping.set_aside(worst))
    return found


class _Snooping:
    """The possible blunders are each section, and then each fixed node. Those set aside leave the residuals."""

    def __init__(self, network: Network, fixed: Flags, residuals: Floats) -> None:
        self._network, self._residuals = network, residuals
        self._nodes = np.flatnonzero(fixed) if fixed.sum() <= _MOST_TESTED_FIXED else np.empty(0, int)
        count, weights = len(residuals), network.weights
        # A row for each possible blunder: what a unit of it does to the sections.
        self._patterns = sparse.vstack([sparse.identity(count), -network.incidence[:, self._nodes].T]).tocsr()
        self._weighted = self._patterns @ sparse.diags(weights)
        at_nodes = [(self._weighted[row] @ self._response(row))[0] for row in range(count, count + len(self._nodes))]
        self._variances = np.append(network.variances[1] * weights**2, at_nodes)
        self._least = LEAST_REDUNDANCY * (abs(self._patterns) @ weights)
        self._removed: list[Floats] = []

    def _response(self, row: int) -> Floats:
        """What the adjustment cannot absorb of a unit blunder."""
        network, pattern = self._network, self._patterns[row].toarray().ravel()
        values = network.solve(pattern, np.zeros(len(network.free)))
        return pattern - (values[network.end] - values[network.start])

    def tests(self) -> Floats:
        """Baarda's test statistic of each possible blunder, or 0 where it cannot be tested.

            |w| = |cᵀ P v| / √(cᵀ P Qv P c)

        c is its pattern, P holds the weights, and v the residuals, whose covariance is Qv.
        """
        variances = np.where(self._variances > self._least, self._variances, np.inf)
        return np.abs(self._weighted @ self._residuals) / np.sqrt(variances)

    def set_aside(self, worst: int) -> Suspect:
        """Take one blunder out of the residuals and their variances, and name all that would explain them as well.

            size = -cᵀ P v / (cᵀ P Qv P c)

        is its least-squares estimate.
        """
        signals, variances, count = self._weighted @ self._residuals, self._variances, len(self._residuals)
        direction, row = self._response(worst), self._weighted[worst]
        for earlier in self._removed:
            direction -= earlier * (row @ earlier)
        direction = direction / np.sqrt(row @ direction)
        self._removed.append(direction)
        explained = (self._weighted @ direction) ** 2
        alike = np.flatnonzero((variances > self._least) & (explained > (1 - 1e-5) * variances))
        self._residuals = self._residuals - direction * signals[worst] / np.sqrt(variances[worst])
        self._variances = variances - explained
        self._variances[alike] = 0
        sections, nodes = alike[alike < count], self._nodes[alike[alike >= count] - count]
        return Suspect(sections, nodes, -signals[alike] / variances[alike])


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
                places=joined([_place(suspect, lines) for suspect in suspects[:_MOST_NAMED]], "; "),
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
