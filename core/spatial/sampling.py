"""The values of geoid and anomaly grids at points and at the cells of a finer raster; and bicubic interpolation."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from rasterio.windows import Window

from ..runtime import Floats, inlined, kernel, run_tasks
from .cells import Cells
from .coordinates import WGS84, lonlat_on_own_datum
from .grid import ON_A_NODE, Grid, bilinear, window_of
from .points import Points

_KNOT_SPACING = 1000.0  # m
_WIDEST_STRIDE = 64  # cells
_LARGEST_SLIP = 1e-4  # nodes
"""How far an interpolated place may be off. Neighbouring nodes of a geoid differ by under a metre."""
_ROWS_A_TASK = 128

_bilinear = inlined(bilinear)


def sample_at(grid: Grid, points: Points) -> Floats:
    """Bilinear between the four nodes around each point, as PROJ does. NaN unless all four have values."""
    if is_in_plain_degrees(grid):
        return replace(grid, crs=WGS84).sample(*lonlat_on_own_datum(points.wkt, points.x, points.y), strict=True)
    return grid.sample(points.longitude, points.latitude, strict=True)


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
        """Add ``factor`` times the grid to the ``heights`` of a window. They become NaN where it has no value."""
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
        """Read the nodes that the knots need from a grid on disk, and give the knots' places among them."""
        (rows, columns), period = self._grid.shape, self._grid.period
        # At the seam the stride is 1, so that each knot can be moved by a whole turn on its own.
        if period and is_dense and np.ptp(np.nan_to_num(across)) > period / 2:
            across = np.where(across > period / 2, across - period, across)
        left, right = _span(across, *((-period, 2 * period) if period else (0, columns)))
        top, bottom = _span(down, 0, rows)
        values = window_of(self._grid, range(top, bottom), range(left, right)).values
        return np.ascontiguousarray(values, np.float32), (across - left, down - top)

    def _knots(self, window: Window, stride: int) -> tuple[Floats, Floats]:
        """The columns and rows in the grid of every ``stride``-th cell of a window of the raster."""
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
    """Whether places may be interpolated between the knots: not at a pole, a seam or the edge of a projection."""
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
                value = _strictly_at(values, period, column + step * column_step, row + step * row_step)
                heights[line, left * stride + step] += factor * value


@inlined
def _strictly_at(values: Floats, period: int, column: float, row: float) -> float:
    """What ``Grid.interpolate`` gives with ``strict``, for one place within a kernel."""
    rows, columns = values.shape
    if not (-ON_A_NODE <= row <= rows - 1 + ON_A_NODE and abs(column) < 1e9):
        return math.nan
    top, left = math.floor(row + ON_A_NODE), math.floor(column + ON_A_NODE)
    low, east = row - top, column - left
    bottom, right = top + (low > ON_A_NODE), left + (east > ON_A_NODE)
    if period:
        left, right = left % period, right % period
    if left < 0 or right >= columns or bottom >= rows:
        return math.nan
    return float(
        _bilinear(values[top, left], values[top, right], values[bottom, left], values[bottom, right], east, low)
    )


def is_in_plain_degrees(grid: Grid) -> bool:
    """Whether PROJ takes its longitudes and latitudes for those of WGS 84."""
    if grid.full_turn != 360 or grid.crs.prime_meridian.longitude != 0:
        return False
    middle = [np.array([(grid.bounds[axis] + grid.bounds[axis + 2]) / 2]) for axis in (0, 1)]
    return bool(np.abs((np.subtract(lonlat_on_own_datum(grid.wkt, *middle), middle) + 180) % 360 - 180).max() < 1e-9)


def nearest_filled(values: Floats) -> Floats:
    """The values, with each void taking the nearest one."""
    from scipy import ndimage

    voids = np.isnan(values)
    if not voids.any():
        return values
    return values[tuple(ndimage.distance_transform_edt(voids, return_distances=False, return_indices=True))]


class Spline:
    """Bicubic interpolation at fixed points, for any values without voids on the cells of one ``layout``."""

    def __init__(self, layout: Grid, longitude: Floats, latitude: Floats) -> None:
        self._cells = np.array(layout.pixels(longitude, latitude)[::-1])

    def __call__(self, values: Floats) -> Floats:
        from scipy import ndimage

        return ndimage.map_coordinates(values, self._cells, np.float64, order=3, mode="nearest")
