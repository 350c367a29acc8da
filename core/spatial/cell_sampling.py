"""The values of a smooth grid at all the cells of a far finer raster, quickly."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from rasterio.windows import Window

from ..runtime import Floats, inlined, kernel, run_tasks
from .cells import Cells
from .coordinates import WGS84, lonlat_on_own_datum
from .grid import Grid
from .windows import window_of

_KNOT_SPACING, _WIDEST_STRIDE = 1000.0, 64
_LARGEST_SLIP = 1e-4
"""Of an interpolated place, in nodes. Neighbouring nodes of a geoid differ by under a metre, mostly by centimetres."""
_ON_A_NODE, _ROWS_A_TASK = 1e-6, 128


class CellSampler:
    """Bilinear between the four nodes of ``grid`` around each cell of ``raster``, as ``sample_at`` is for points.

    Only the places of every so many cells, the knots, go through PROJ. Those between them are interpolated.
    """

    def __init__(self, grid: Grid, raster: Grid) -> None:
        self._is_plain, self._raster = is_in_plain_degrees(grid), raster
        self._grid = replace(grid, crs=WGS84) if self._is_plain else grid
        self._values = None if isinstance(grid.values, Cells) else np.ascontiguousarray(grid.values, np.float32)
        self._stride = int(np.clip(_KNOT_SPACING / max(raster.cell_sides), 1, _WIDEST_STRIDE))

    def add_to(self, heights: Floats, window: Window, factor: float) -> None:
        """Add ``factor`` times the values to those of a window of the raster. They become NaN where there is none."""
        stride = self._stride
        while not _is_even(knots := self._knots(window, stride), stride):
            stride = max(stride // 4, 1)
        values, period = self._values, self._grid.period
        if values is None:
            (values, knots), period = self._around(*knots, stride == 1), 0

        def add(first: int) -> None:
            _add(values, period, *knots, stride, first, factor, heights[first : first + _ROWS_A_TASK])

        run_tasks(add, range(0, len(heights), _ROWS_A_TASK))

    def _around(self, across: Floats, down: Floats, is_dense: bool) -> tuple[Floats, tuple[Floats, Floats]]:
        """The nodes that the knots need, of a grid on disk, and the knots' places among them."""
        (rows, columns), period = self._grid.shape, self._grid.period
        # At the seam the stride is 1, so that each knot can be moved by a whole turn on its own.
        if period and is_dense and np.ptp(np.nan_to_num(across)) > period / 2:
            across = np.where(across > period / 2, across - period, across)
        left, right = _span(across, *((-period, 2 * period) if period else (0, columns)))
        top, bottom = _span(down, 0, rows)
        values = window_of(self._grid, range(top, bottom), range(left, right)).values
        return np.ascontiguousarray(values, np.float32), (across - left, down - top)

    def _knots(self, window: Window, stride: int) -> tuple[Floats, Floats]:
        """Their columns and rows in the grid."""
        column, row = np.meshgrid(
            window.col_off + stride * np.arange((window.width + stride - 2) // stride + 1.0),
            window.row_off + stride * np.arange((window.height + stride - 2) // stride + 1.0),
        )
        if self._is_plain:
            place = lonlat_on_own_datum(self._raster.wkt, *self._raster.coordinates(column.ravel(), row.ravel()))
        else:
            place = self._raster.lonlat(column.ravel(), row.ravel())
        across, down = (axis.reshape(column.shape) for axis in self._grid.pixels(*place))
        return across, down


def _span(places: Floats, first: int, end: int) -> tuple[int, int]:
    """The first and the end node around places, within limits. It is never empty."""
    known = np.clip(places[np.isfinite(places)], first, end - 1)
    return (math.floor(known.min()), min(math.floor(known.max()) + 2, end)) if len(known) else (first, first + 1)


def _is_even(knots: tuple[Floats, Floats], stride: int) -> bool:
    """Not so at a pole, at the seam of a global grid, or at the edge of a projection."""
    if stride == 1:
        return True
    if max(knots[0].shape) < 3 or min(knots[0].shape) == 2:
        return False
    bends = (np.abs(np.diff(places, 2, axis)).max(initial=0) for places in knots for axis in (0, 1))
    return all(bend / 8 < _LARGEST_SLIP for bend in bends)


@kernel
def _add(
    values: Floats, period: int, across: Floats, down: Floats, stride: int, first: int, factor: float, heights: Floats
) -> None:
    for line in range(len(heights)):
        upper, low = (first + line) // stride, (first + line) % stride / stride
        lower = upper + (low > 0)
        for left in range((heights.shape[1] - 1) // stride + 1):
            right = min(left + (stride > 1), across.shape[1] - 1)
            column = across[upper, left] + low * (across[lower, left] - across[upper, left])
            row = down[upper, left] + low * (down[lower, left] - down[upper, left])
            column_step = (across[upper, right] + low * (across[lower, right] - across[upper, right]) - column) / stride
            row_step = (down[upper, right] + low * (down[lower, right] - down[upper, right]) - row) / stride
            for step in range(min(stride, heights.shape[1] - left * stride)):
                value = _bilinear(values, period, column + step * column_step, row + step * row_step)
                heights[line, left * stride + step] += factor * value


@inlined
def _bilinear(values: Floats, period: int, column: float, row: float) -> float:
    """NaN unless all the nodes that count have values."""
    rows, columns = values.shape
    if not (-_ON_A_NODE <= row <= rows - 1 + _ON_A_NODE and abs(column) < 1e9):
        return math.nan
    top, left = math.floor(row + _ON_A_NODE), math.floor(column + _ON_A_NODE)
    low, east = row - top, column - left
    bottom, right = top + (low > _ON_A_NODE), left + (east > _ON_A_NODE)
    if period:
        left, right = left % period, right % period
    if left < 0 or right >= columns or bottom >= rows:
        return math.nan
    upper = values[top, left] + east * (values[top, right] - values[top, left])
    return upper + low * (values[bottom, left] + east * (values[bottom, right] - values[bottom, left]) - upper)


def is_in_plain_degrees(grid: Grid) -> bool:
    """Whether PROJ takes its longitudes and latitudes for those of WGS 84."""
    if grid.full_turn != 360 or grid.crs.prime_meridian.longitude != 0:
        return False
    middle = [np.array([(grid.bounds[axis] + grid.bounds[axis + 2]) / 2]) for axis in (0, 1)]
    return bool(np.abs((np.subtract(lonlat_on_own_datum(grid.wkt, *middle), middle) + 180) % 360 - 180).max() < 1e-9)
