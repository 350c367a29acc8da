"""The closed loops of a levelling network and the lines between its fixed benchmarks, with their misclosures."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..numerics import robust_sigma
from ..runtime import Flags, Floats, Integers, Message, kernel
from .geopotential import DYNAMIC_GRAVITY
from .network import LEAST_LIMIT
from .sections import CheckedSections

_ENOUGH_LOOPS = 20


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
        for steps in _short_loops(lines.start, lines.end, len(lines.linked))
    ]


def fixed_lines(
    lines: CheckedSections, differences: Floats, fixed: Flags, heights: Floats, numbers: Floats
) -> list[Loop]:
    """Lines between the ``fixed`` benchmarks, against their ``heights`` (m) and geopotential ``numbers`` (m²/s²)."""
    return [
        _loop(lines, steps, differences, heights, numbers)
        for steps in _lines_between(lines.start, lines.end, fixed & lines.linked)
    ]


def loop_scatter(closed: list[Loop]) -> float:
    """How many times worse than stated the levelling is. Closed loops show that, whatever the known heights are."""
    if len(closed) < _ENOUGH_LOOPS:
        return 1.0
    return float(robust_sigma(np.array([loop.misclosure_with_gravity / loop.sigma for loop in closed])))


def _loop(lines: CheckedSections, steps: Integers, differences: Floats, heights: Floats, numbers: Floats) -> Loop:
    """The misclosures (m) along ``steps`` of ``_short_loops``. Foroughi eq. 1.1.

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


def _lines_between(start: Integers, end: Integers, fixed: Flags) -> list[Integers]:
    """Independent lines of few sections that tie the fixed nodes to each other, written as ``_short_loops`` does."""
    if fixed.sum() < 2:
        return []
    graph = sparse.coo_matrix(([1.0] * len(start), (start, end)), (len(fixed), len(fixed))).tocsr().sign()
    hops, before, nearest = csgraph.dijkstra(graph, False, np.flatnonzero(fixed), True, min_only=True)
    steps = {}
    for number, ends in enumerate(zip(start.tolist(), end.tolist(), strict=True), 1):
        steps[ends], steps[ends[::-1]] = number, -number

    def home(node: int) -> list[int]:
        path = [node]
        while not fixed[path[-1]]:
            path.append(before[path[-1]])
        return path

    group, lines = np.arange(len(fixed)), []
    borders = np.flatnonzero(nearest[start] != nearest[end])
    for section in borders[np.argsort((hops[start] + hops[end])[borders], kind="stable")]:
        first, second = group[nearest[start[section]]], group[nearest[end[section]]]
        if first != second:
            group[group == second] = first
            lines.append(np.array([steps[pair] for pair in pairwise(home(start[section])[::-1] + home(end[section]))]))
    return lines


def _short_loops(start: Integers, end: Integers, count: int) -> list[Integers]:
    """A full set of independent loops of few sections. In one, section i is i + 1, or -(i + 1) if reversed."""
    ends, steps = np.append(start, end), np.append(np.arange(len(start)) + 1, -np.arange(len(start)) - 1)
    order = np.argsort(ends, kind="stable")
    graph = (np.searchsorted(ends[order], np.arange(count + 1)), np.append(end, start)[order], steps[order])
    room = 8 * len(start)
    while True:
        loops, work = np.zeros(room, np.int64), np.zeros((6, count), np.int64)
        if (needed := _find_loops(*graph, np.zeros(len(start), np.bool_), work, loops)) <= room:
            return [loop[:-1] for loop in np.split(loops[:needed], np.flatnonzero(loops[:needed] == 0) + 1)[:-1]]
        room = needed


@kernel
def _find_loops(
    first: Integers, neighbour: Integers, step: Integers, used: Flags, work: Integers, loops: Integers
) -> int:
    """Grow the network breadth first. A section between two nodes that are in it closes the shortest loop there is."""
    reached, queue, came_by, came_from = work[0], work[1], work[3], work[4]
    size = searches = head = tail = 0
    for root in range(len(reached)):
        if not reached[root]:
            reached[root], queue[tail], tail = 1, root, tail + 1
        while head < tail:
            node, head = queue[head], head + 1
            for edge in range(first[node], first[node + 1]):
                other = neighbour[edge]
                if not reached[other]:
                    reached[other], queue[tail], tail = 1, other, tail + 1
                elif not used[abs(step[edge]) - 1]:
                    searches += 1
                    _search(first, neighbour, step, used, work, node, other, searches)
                    size = _write_loop(came_by, came_from, node, other, step[edge], loops, size)
                used[abs(step[edge]) - 1] = True
    return size


@kernel
def _search(
    first: Integers, neighbour: Integers, step: Integers, used: Flags, work: Integers, start: int, goal: int, mark: int
) -> None:
    """Go breadth first over the ``used`` sections until the goal is met, and record how each node was reached."""
    stamp, came_by, came_from, queue = work[2], work[3], work[4], work[5]
    stamp[start], queue[0] = mark, start
    head, tail = 0, 1
    while stamp[goal] != mark:
        at, head = queue[head], head + 1
        for edge in range(first[at], first[at + 1]):
            to = neighbour[edge]
            if used[abs(step[edge]) - 1] and stamp[to] != mark:
                stamp[to], came_by[to], came_from[to] = mark, step[edge], at
                queue[tail], tail = to, tail + 1


@kernel
def _write_loop(
    came_by: Integers, came_from: Integers, start: int, goal: int, closing: int, loops: Integers, size: int
) -> int:
    """Append the ``closing`` step, the way back from the goal, and a 0. The new size counts what had no room too."""
    at, entry = goal, closing
    while True:
        if size < len(loops):
            loops[size] = entry
        size += 1
        if at == start:
            return size + 1
        entry, at = -came_by[at], came_from[at]
