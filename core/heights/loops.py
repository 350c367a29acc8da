"""The closed loops of a network, and the lines between its fixed nodes."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..runtime import Flags, Integers, kernel


def lines_between(start: Integers, end: Integers, fixed: Flags) -> list[Integers]:
    """Independent lines of few sections that tie the fixed nodes to each other, written as ``short_loops`` does."""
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


def short_loops(start: Integers, end: Integers, count: int) -> list[Integers]:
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
