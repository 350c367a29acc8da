"""The misclosures of levelling loops, and of lines between fixed benchmarks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..runtime import Flags, Floats, Integers, Message
from .blunders import LEAST_LIMIT
from .geopotential import DYNAMIC_GRAVITY
from .loops import lines_between, short_loops
from .sections import CheckedSections

_ENOUGH_LOOPS = 20
_SIGMA_A_MEDIAN = 1.4826
"""Of the absolute values of a normal distribution."""


@dataclass(frozen=True, eq=False)
class Loop:
    """A closed loop, or a line from one fixed benchmark to another.

    Attributes:
        benchmarks: Their indices in order. A closed loop has the first again at the end.
        length: In km.
        misclosure: Of the levelled differences (m).
        misclosure_with_gravity: That in geopotential, over normal gravity at 45° (m).
        sigma: The standard deviation of either (m).
    """

    benchmarks: Integers
    length: float
    misclosure: float
    misclosure_with_gravity: float
    sigma: float

    @property
    def status(self) -> str:
        """Either "ok" or how large the misclosure is, in plain English text like the status of any row."""
        times = abs(self.misclosure_with_gravity) / self.sigma
        if times <= LEAST_LIMIT:
            return "ok"
        return str(Message("large_misclosure", "the misclosure is {times:.1f} times its sigma", times=times))


def closed_loops(lines: CheckedSections, differences: Floats) -> list[Loop]:
    """A full set of independent loops. ``differences`` are the sections' in geopotential (m²/s²)."""
    level = np.zeros(len(lines.linked))
    return [
        _loop(lines, steps, differences, level, level)
        for steps in short_loops(lines.start, lines.end, len(lines.linked))
    ]


def fixed_lines(
    lines: CheckedSections, differences: Floats, fixed: Flags, heights: Floats, numbers: Floats
) -> list[Loop]:
    """Lines between the ``fixed`` benchmarks, against their ``heights`` (m) and geopotential ``numbers`` (m²/s²)."""
    return [
        _loop(lines, steps, differences, heights, numbers)
        for steps in lines_between(lines.start, lines.end, fixed & lines.linked)
    ]


def loop_scatter(closed: list[Loop]) -> float:
    """In sigmas. Closed loops show the levelling's own scatter, whatever is wrong with the known heights."""
    if len(closed) < _ENOUGH_LOOPS:
        return 1.0
    return _SIGMA_A_MEDIAN * float(np.median([abs(loop.misclosure_with_gravity) / loop.sigma for loop in closed]))


def _loop(lines: CheckedSections, steps: Integers, differences: Floats, heights: Floats, numbers: Floats) -> Loop:
    """The misclosures (m) along ``steps`` of ``short_loops``. Foroughi eq. 1.1.

        misclosure = Σ δL - (H(last) - H(first))        with gravity = (Σ ΔC - (C(last) - C(first))) / γ45

    Around a closed loop only the second is 0 for faultless levelling, since level surfaces are not parallel.
    """
    at, signs = np.abs(steps) - 1, np.sign(steps)
    last = lines.end[at[-1]] if signs[-1] > 0 else lines.start[at[-1]]
    visited = np.append(np.where(signs > 0, lines.start[at], lines.end[at]), last)
    rise, gain = heights[last] - heights[visited[0]], numbers[last] - numbers[visited[0]]
    return Loop(
        benchmarks=visited,
        length=float(lines.length[at].sum()),
        misclosure=float(signs @ lines.rise[at] - rise),
        misclosure_with_gravity=float(signs @ differences[at] - gain) / DYNAMIC_GRAVITY,
        sigma=float(np.linalg.norm(lines.sigma[at])),
    )
