"""Poisson's integral at any points: a gravity disturbance given on the geoid, continued up the plumbline."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
from scipy import ndimage

from ..numerics import (
    AREA,
    FULL_RULE,
    VALUE,
    WINDOW,
    ColumnSheet,
    Layer,
    Level,
    Nodes,
    Sweep,
    disc_nodes,
    grid_spacing,
    sample_spline,
    window_nodes,
    window_start,
)
from ..reference import RADIUS
from ..runtime import Floats, Integers, Lanes, groups, inlined, kernel, lanes, stage
from ..spatial import Cells, Grid, nearest_filled, window_of
from .poisson_kernel import mean_poisson_kernel, poisson_kernel, squared_distance

_CENTRE = FULL_RULE.disc.centre
_SPLINE_RUN_IN = 12
"""Cells of padding within which the spline filter forgets the table's edge."""
_WINDOW_SIDE = 512  # cells of a grid on disk
_MARGINS = (48, 512)  # the fewest and the most cells around a window
_HEIGHTS_OF_MARGIN = 5
"""Beyond five heights lies a fifth of the kernel, over which short waves cancel."""
_OVERVIEW_CELLS_OF_MARGIN = 16

_kernel, _mean_kernel, _squared_distance = (
    inlined(poisson_kernel),
    inlined(mean_poisson_kernel),
    inlined(squared_distance),
)


class PoissonIntegrator:
    """Continues one grid upwards, for any number of points on it.

    The values are samples of a smooth field, so they are joined by a cubic spline. Voids take the nearest value.
    Beyond the grid, the value at the edge fades into the mean of the whole edge, which holds for the rest of the Earth.

    A grid on disk is continued in two parts: its overview as a whole, and the short waves that the overview lacks in
    windows around the points, since their effect is local.
    """

    def __init__(self, grid: Grid) -> None:
        self._on_disk = grid if isinstance(grid.values, Cells) else None
        self._grid = grid = grid.overview
        values = nearest_filled(grid.values[:, : grid.period or None]).astype(float)
        if self._on_disk:
            # The windows subtract this spline cell by cell, and can only represent it if it is smooth.
            values = ndimage.gaussian_filter(values, 1.0, mode=("nearest", "wrap" if grid.period else "nearest"))
        sides = [values[0], values[-1]] + ([] if grid.period else [values[:, 0], values[:, -1]])
        self._background = float(np.concatenate(sides).mean())
        padded = np.pad(values - self._background, ((_SPLINE_RUN_IN,), (0,)), "reflect", reflect_type="odd")
        if grid.period:
            padded = np.pad(padded, ((0,), (_SPLINE_RUN_IN,)), "wrap")
        else:
            padded = np.pad(padded, ((0,), (_SPLINE_RUN_IN,)), "reflect", reflect_type="odd")
        kept = slice(_SPLINE_RUN_IN - 2, 2 - _SPLINE_RUN_IN)
        self._spline = np.ascontiguousarray(ndimage.spline_filter(padded)[kept, kept], np.float32)
        self._sweep = Sweep(Layer(self._sample, True, 0.0), grid.footprint, grid_spacing(grid))

    def _sample(self, nodes: Nodes) -> list[ColumnSheet]:
        value = sample_spline(self._grid, self._spline, nodes)
        return [ColumnSheet(np.ones_like(value), np.zeros_like(value), value)]

    def continue_upward(self, longitude: Floats, latitude: Floats, height: Floats) -> tuple[Floats, Floats]:
        """The mean from the geoid up to ``height`` (m), and the value there, in the grid's unit.

            mean  = g₀ R / r    + R / (4π H) ∬ K̄ (g - g₀) dΩ
            value = g₀ (R / r)² + R / (4π r) ∬ K (g - g₀) dΩ

        Santos eq. 31, 37, with the value g₀ below the point taken out and continued in closed form. Points at or below
        the geoid get the value on the geoid.
        """
        height = np.maximum(height, 0.0)
        below, sums = np.empty(len(height)), np.empty((len(height), 2))

        def integrate_batch(levels: list[Level], discs: Nodes, indices: Integers) -> None:
            for some, own in discs.in_parts():
                integrate_part(levels, own, indices[some])

        def integrate_part(levels: list[Level], discs: Nodes, indices: Integers) -> None:
            value = sample_spline(self._grid, self._spline, discs)
            own, heights, batch = value[:, _CENTRE].astype(float), height[indices], np.zeros((len(indices), 2))
            _add_disc(discs.x, discs.y, heights, value, discs.reach, FULL_RULE.disc.table, batch)
            for level in levels:
                _add_level(discs.x, discs.y, heights, own, level.cell, level.column, level.row, level.sheets[0], batch)
            below[indices], sums[indices] = own + self._background, batch

        share = 0.5 if self._on_disk else 1.0
        with stage(0, share):
            self._sweep.run(lambda levels, *_: partial(integrate_batch, levels), longitude, latitude)
        ratio = RADIUS / (RADIUS + height)
        # The sums are over areas, which are R² dΩ.
        mean, top = sums.T / (4 * np.pi * RADIUS)
        found = np.array([below * ratio + mean / np.maximum(height, 1e-9), below * ratio**2 + top / (RADIUS + height)])
        if self._on_disk:
            with stage(share, 1):
                found += self._short_waves(self._on_disk, longitude, latitude, height)
        return found[0], found[1]

    def _short_waves(self, grid: Grid, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
        found = np.zeros((2, len(height)))
        column, row = (np.rint(np.nan_to_num(axis)).astype(int) for axis in grid.pixels(longitude, latitude))
        row, column = np.clip(row, 0, grid.shape[0] - 1), np.clip(column, 0, grid.shape[1] - 1)
        windows = groups(row // _WINDOW_SIDE * grid.shape[1] + column // _WINDOW_SIDE)
        for done, own in enumerate(windows):
            reach = max(_HEIGHTS_OF_MARGIN * height[own].max(), _OVERVIEW_CELLS_OF_MARGIN * min(self._grid.cell_sides))
            margin = int(np.clip(reach / min(grid.cell_sides), *_MARGINS))
            spans = (range(axis[own].min() - margin, axis[own].max() + margin + 1) for axis in (row, column))
            window = window_of(grid, *spans)
            lacking = replace(window, values=nearest_filled(window.values) - self._at_centres(window))
            with stage(done, done + 1, of=len(windows)):
                found[:, own] = PoissonIntegrator(lacking).continue_upward(longitude[own], latitude[own], height[own])
        return found

    def _at_centres(self, window: Grid) -> Floats:
        """The spline in the cells of a window of the same area."""
        rows, columns = np.indices(window.shape) + 0.5
        column, row = (axis - 0.5 for axis in (~self._grid.transform * window.transform) * (columns, rows))
        period, (last_row, last_column) = self._grid.period, np.subtract(self._grid.shape, 1)
        column = (column + 0.5) % period - 0.5 if period else np.clip(column, 0, last_column)
        cells = [np.clip(row, 0, last_row) + 2, column + 2]
        return ndimage.map_coordinates(self._spline, cells, prefilter=False, mode="nearest") + self._background


@inlined
def _kernels(chord2: Lanes, height: float) -> tuple[Lanes, Lanes]:
    distance = lanes.sqrt(_squared_distance(height, chord2))
    return _mean_kernel(height, lanes.sqrt(chord2), distance), _kernel(height, distance)


@kernel
def _add_disc(x: Floats, y: Floats, heights: Floats, value: Floats, reach: float, disc: Floats, sums: Floats) -> None:
    for point in range(len(x)):
        height = heights[point]
        mean = top = lanes.spread(0)
        for node in range(0, disc.shape[1], lanes.WIDTH):
            chord2, weight = disc_nodes(x[point], y[point], reach, disc, node)
            excess = weight * (lanes.load(value, (point, node)) - value[point, _CENTRE])
            to_mean, to_top = _kernels(chord2, height)
            mean, top = mean + excess * to_mean, top + excess * to_top
        sums[point, 0] += lanes.total(mean)
        sums[point, 1] += lanes.total(top)


@kernel
def _add_level(
    x: Floats,
    y: Floats,
    heights: Floats,
    own: Floats,
    cell: float,
    first_column: int,
    first_row: int,
    nodes: Floats,
    sums: Floats,
) -> None:
    for point in range(len(x)):
        height = heights[point]
        mean = top = lanes.spread(0)
        west, south = window_start(x[point], cell), window_start(y[point], cell)
        for row in range(south, south + WINDOW):
            chord2, share = window_nodes(x[point], y[point], cell, west, row)
            area = lanes.load(nodes, (row - first_row, AREA, west - first_column))
            excess = share * (lanes.load(nodes, (row - first_row, VALUE, west - first_column)) - own[point] * area)
            to_mean, to_top = _kernels(chord2, height)
            mean, top = mean + excess * to_mean, top + excess * to_top
        sums[point, 0] += lanes.total(mean)
        sums[point, 1] += lanes.total(top)
