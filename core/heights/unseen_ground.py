"""The ground that a DEM does not show: relief finer than its cells, and whatever lies beyond its data."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import ceil, log2

import numpy as np

from ..files import world_relief
from ..runtime import Flags, Floats, Integers
from ..spatial import Grid
from ..topography import Ground

FINEST_CELL = 100.0
"""The relief that cells of this size (m) miss counts among the DEM's own errors."""

_FIRST_OCTAVE, _HURST = 0.85, 0.75
"""Fitted on the Alps, and checked on other terrain by ``./run bench unseen``."""
_MISFIT_REACH, _LATTICE, _VOID_LATTICE = 10_000.0, 96, 512
_COHERENCE = 0.27
"""d0 over the side of the coarser cells, whose errors are independent: the root of 3π / 128."""


def cell_size(dem: Grid) -> float:
    return float(np.sqrt(np.prod(dem.cell_sides)))


def roughness(dem: Grid, longitude: Floats, latitude: Floats) -> Floats:
    """The rms (m) of a cell's height above the mean of its four neighbours, over the 4 x 4 cells around each place.

    The nearer cells weigh more, so that it does not jump from one cell to the next.
    """
    rows, columns = dem.shape
    column, row = (np.nan_to_num(place) for place in dem.pixels(longitude, latitude))
    left, top = np.floor(column).astype(int), np.floor(row).astype(int)
    heights = {
        (down, across): np.maximum(
            dem.values[np.clip(top + down, 0, rows - 1), np.clip(left + across, 0, columns - 1)], 0
        )
        for down, across in product(range(-2, 4), repeat=2)
        if -1 <= down <= 2 or -1 <= across <= 2
    }
    total, weights = np.zeros(len(row)), np.zeros(len(row))
    for down, across in product(range(-1, 3), repeat=2):
        around = sum(heights[down + i, across + j] for i, j in ((0, 1), (0, -1), (1, 0), (-1, 0)))
        square = (heights[down, across] - around / 4) ** 2
        weight = (2 - np.abs(top + down - row)) * (2 - np.abs(left + across - column)) * np.isfinite(square)
        total += weight * np.nan_to_num(square)
        weights += weight
    return np.sqrt(total / np.maximum(weights, 1e-9))


def hidden_octaves(cell: float) -> Iterator[tuple[float, float]]:
    """Each octave of relief that cells of a size (m) miss: its wavenumber (1/m), and its variance over roughness².

    Relief is self-affine: each octave has 2^(-2 Hurst) of the variance of the one before.
    """
    octaves = log2(max(cell / FINEST_CELL, 1))
    for octave in range(ceil(octaves)):
        yield np.pi / cell * 2**octave, _FIRST_OCTAVE * 2 ** (-2 * _HURST * octave) * min(octaves - octave, 1)


class Surroundings:
    """How wrong the ground is beyond one DEM's data, judged by how that coarser ground fits where the DEM has some."""

    def __init__(self, dem: Grid, coarser: list[Grid]) -> None:
        self._dem, self._coherence = dem, _COHERENCE * cell_size(coarser[0])
        overview = dem.thinned.values
        has_voids = bool(np.isnan(overview[:: ceil(len(overview) / _VOID_LATTICE)]).any())
        counts = np.minimum(overview.shape, _VOID_LATTICE if has_voids else _LATTICE)
        row, column = (
            ((np.arange(n) + 0.5) * whole / n).astype(int) for n, whole in zip(counts, overview.shape, strict=True)
        )
        own = np.maximum(overview[np.ix_(row, column)], 0)
        places = dem.thinned.lonlat(*(axis.ravel().astype(float) for axis in np.meshgrid(column, row)))
        other = np.full(own.size, np.nan)
        for grid in coarser:
            lacking = np.isnan(other)
            other[lacking] = grid.sample(places[0][lacking], places[1][lacking])
        squares = (own - np.maximum(other, 0).reshape(own.shape)) ** 2
        self._sides = np.array(dem.cell_sides[::-1]) * dem.shape / counts
        reach = np.ceil(_MISFIT_REACH / self._sides).astype(int)
        known = _box_sums(np.isfinite(squares), *reach)
        self._misfit = np.sqrt(np.maximum(_box_sums(np.nan_to_num(squares), *reach), 0) / np.maximum(known, 1))
        self._voids = self._nearest_voids(np.isnan(own)) if np.isnan(own).any() else None

    def _nearest_voids(self, voids: Flags) -> tuple[Floats, Floats]:
        """The distance (m) to one, and its misfit (m), less for a void that is smaller than a half-plane from there."""
        # Imported here, because it would add a tenth of a second to every other job.
        from scipy.ndimage import distance_transform_edt

        distance, nearest = distance_transform_edt(~voids, self._sides, return_indices=True)
        reach = [np.maximum(np.ceil(2 * distance / side).astype(int), 1) for side in self._sides]
        share = _box_sums(voids, *reach) / _box_sums(np.ones(voids.shape), *reach)
        return np.maximum(distance - self._sides.min() / 2, 0), self._misfit[tuple(nearest)] * np.minimum(4 * share, 1)

    def variance(self, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
        """Of the terrain term, as that of an infinite sheet's thickness (m²): a part for each edge and one for voids.

            σ² = (ε F)² / (1 + d² / d0²)        F = (arctan(H / d) - d / 2H · ln(1 + H² / d²)) / π

        F is the mean attraction along a plumbline of length H (m), of half a sheet at its top that begins d (m) away.
        ε (m) is the misfit there. Its ups and downs cancel when seen from further than d0, a part of the coarser cell.
        """
        dem, (rows, columns) = self._dem, self._misfit.shape
        column, row, across, down = self._places(longitude, latitude)
        width, length = dem.cell_sides
        edges = [
            (row * length, np.interp(across, range(columns), self._misfit[0])),
            ((dem.shape[0] - row) * length, np.interp(across, range(columns), self._misfit[-1])),
        ]
        if not dem.period:
            edges += [
                (column * width, np.interp(down, range(rows), self._misfit[:, 0])),
                ((dem.shape[1] - column) * width, np.interp(down, range(rows), self._misfit[:, -1])),
            ]
        of_edges = sum(self._variance_beyond(distance, misfit, height) for distance, misfit in edges)
        return of_edges + self.void_variance(longitude, latitude, height)

    def void_variance(self, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
        if not self._voids:
            return np.zeros(len(height))
        from scipy.ndimage import map_coordinates

        place = self._places(longitude, latitude)[:1:-1]
        distance, misfit = (map_coordinates(one, place, order=1, mode="nearest") for one in self._voids)
        return self._variance_beyond(distance, misfit, height)

    def _places(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """In columns and rows from the DEM's corner, and in those of the misfits."""
        dem, (rows, columns) = self._dem, self._misfit.shape
        column, row = (np.nan_to_num(place) + 0.5 for place in dem.pixels(longitude, latitude))
        return column, row, column * columns / dem.shape[1] - 0.5, row * rows / dem.shape[0] - 0.5

    def _variance_beyond(self, distance: Floats, misfit: Floats, height: Floats) -> Floats:
        ratio = np.maximum(height, 1e-3) / np.maximum(distance, 1e-3)
        attraction = (np.arctan(ratio) - np.log1p(ratio**2) / (2 * ratio)) / np.pi
        return (misfit * attraction) ** 2 / (1 + (distance / self._coherence) ** 2)


def surroundings(ground: Ground) -> list[Surroundings]:
    """Of each DEM that has a coarser one around it. Sea level there is the user's own model, and counts as exact."""
    grids = [grid for grid in (ground.dem, ground.regional_dem) if grid] + (
        [world_relief()] if ground.world_relief else []
    )
    return [Surroundings(grid, grids[index + 1 :]) for index, grid in enumerate(grids[:-1])]


def _box_sums(values: Floats, down: Integers | int, across: Integers | int) -> Floats:
    """Over the cells within so many rows and columns of each."""
    table = np.pad(values.astype(float).cumsum(0).cumsum(1), ((1, 0), (1, 0)))
    row, column = np.indices(values.shape)
    top, bottom = np.maximum(row - down, 0), np.minimum(row + down + 1, len(values))
    left, right = np.maximum(column - across, 0), np.minimum(column + across + 1, values.shape[1])
    return table[bottom, right] - table[top, right] - table[bottom, left] + table[top, left]
