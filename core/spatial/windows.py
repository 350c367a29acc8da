"""Working on a grid alike whether it is in memory or is read by windows."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np
from affine import Affine

from ..runtime import Floats
from .cells import Cells
from .grid import Grid

Check = Callable[[Floats, tuple[int, int]], None]
"""Looks at a block of values, whose first row and column it is told, and may raise."""


def cellwise(grid: Grid, convert: Callable[[Floats], Floats]) -> Grid:
    """With each value converted on its own: at once, or as it is read. ``convert`` must survive pickling."""
    values: Any = grid.values
    if not isinstance(values, Cells):
        return replace(grid, values=convert(values))
    converted: Any = _ConvertedCells(values, convert(values.overview), convert, None)
    return replace(grid, values=converted)


def checked_as_read(grid: Grid, check: Check) -> Grid:
    """For what the overview of a grid on disk cannot show. A grid in memory comes back as it is."""
    values: Any = grid.values
    if not isinstance(values, Cells):
        return grid
    checked: Any = _ConvertedCells(values, values.overview, np.asarray, check)
    return replace(grid, values=checked)


def window_of(grid: Grid, rows: range, columns: range) -> Grid:
    """In memory, and cut to the grid. The columns of a grid round the Earth may run across its seam."""
    rows = range(max(rows.start, 0), min(rows.stop, grid.shape[0]))
    if not grid.period:
        columns = range(max(columns.start, 0), min(columns.stop, grid.shape[1]))
    transform = grid.transform * Affine.translation(columns.start, rows.start)
    return replace(grid, values=window_values(grid, rows, columns), transform=transform)


def window_values(grid: Grid, rows: range, columns: range) -> Floats:
    """Those of ``window_of``, for a window that needs no cutting."""
    lines, period = slice(rows.start, rows.stop), grid.period
    if not period or (columns.start >= 0 and columns.stop <= grid.shape[1]):
        return grid.values[lines, columns.start : columns.stop]
    turns = range(columns.start // period * period, columns.stop, period)
    return np.hstack([grid.values[lines, max(columns.start - at, 0) : min(columns.stop - at, period)] for at in turns])


class _ConvertedCells(Cells):
    def __init__(
        self, source: Cells, overview: Floats, convert: Callable[[Floats], Floats], check: Check | None
    ) -> None:
        super().__init__(source.shape, source.block)
        self._source, self.overview, self._convert, self._check = _without_overview(source), overview, convert, check

    def _read(self, rows: slice, columns: slice) -> Floats:
        values = self._convert(self._source._read(rows, columns))
        if self._check:
            self._check(values, (rows.start, columns.start))
        return values


def _without_overview(cells: Cells) -> Cells:
    """Only what is needed to read it, so that a chain of conversions holds one overview."""
    bare = copy(cells)
    bare.overview = np.empty((0, 0), np.float32)
    return bare
