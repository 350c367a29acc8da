"""The exact share of each cell of a grid that a polygon covers."""

from __future__ import annotations

import numpy as np

from ..runtime import Floats, inlined, kernel


def covered_cells(rings: list[Floats], shape: tuple[int, int]) -> tuple[tuple[slice, slice], Floats]:
    """The window of a grid that a polygon touches, and its share of each cell there.

    ``rings`` are closed, in cells from the grid's corner (column, row). Holes run the other way round than areas.
    """
    corners = np.concatenate(rings)
    first = np.clip(np.floor(corners.min(axis=0)), 0, shape[::-1]).astype(int)
    last = np.clip(np.ceil(corners.max(axis=0)), 0, shape[::-1]).astype(int)
    columns, rows = last - first
    steps = np.zeros((rows, columns + 2))
    for ring in rings:
        _add_ring(np.ascontiguousarray(ring - first), steps)
    shares = np.abs(np.cumsum(steps, axis=1)[:, :columns])
    shares[shares < 1e-9] = 0
    return (slice(first[1], last[1]), slice(first[0], last[0])), shares


@inlined
def _add_piece(steps: Floats, row: int, left: float, right: float, rise: float) -> None:
    """A piece of an edge within one row adds its rise to all that lies to its right."""
    width = steps.shape[1] - 2
    if right - left < 1e-12:
        right = left + 1e-12 * (1 + abs(left))
    rise_per_cell = rise / (right - left)
    steps[row, 0] += rise_per_cell * max(min(right, 0.0) - left, 0.0)
    for column in range(int(max(left, 0.0)), int(min(right, width - 0.5)) + 1):
        start, end = max(left, column), min(right, column + 1.0)
        if end > start:
            middle = (start + end) / 2 - column
            steps[row, column] += rise_per_cell * (end - start) * (1 - middle)
            steps[row, column + 1] += rise_per_cell * (end - start) * middle


@kernel
def _add_ring(ring: Floats, steps: Floats) -> None:
    """Add the changes in coverage from each cell to the next along the rows."""
    for vertex in range(len(ring) - 1):
        x1, y1, x2, y2 = ring[vertex, 0], ring[vertex, 1], ring[vertex + 1, 0], ring[vertex + 1, 1]
        low, high = max(min(y1, y2), 0.0), min(max(y1, y2), len(steps))
        if high <= low:
            continue
        slope = (x2 - x1) / (y2 - y1)
        for row in range(int(low), int(np.ceil(high))):
            start, end = max(low, row), min(high, row + 1.0)
            a, b = x1 + slope * (start - y1), x1 + slope * (end - y1)
            _add_piece(steps, row, min(a, b), max(a, b), (end - start) if y2 > y1 else (start - end))
