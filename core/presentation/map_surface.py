"""A grid as a printed map shows it: in the map's CRS, on nodes that suit its scale, and smoothed, tile by tile."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import rasterio
from affine import Affine
from rasterio._err import CPLE_BaseError
from rasterio.errors import RasterioError
from rasterio.windows import Window
from scipy.signal import fftconvolve

from ..runtime import Floats, advance, not_written
from ..spatial import Grid, to_lonlat
from .sheets import Bounds, MapScale, around

_TILE = 512
"""Nodes along each side of a tile."""
_FINEST_STEP = 0.25  # mm on paper
_SMALLEST_RADIUS = 0.6  # mm on paper
_MOST_NODES_A_RADIUS = 48
_MESH = 32
"""Every so many nodes are projected exactly, and the rest are interpolated."""
_RIM = 4
"""Nodes beyond each frame, so that lines and colours run up to it."""


@dataclass(frozen=True)
class Tile:
    """The nodes from a ``row`` and a ``column`` on. Its last row and column are the first of its neighbours."""

    row: int
    column: int
    values: Floats


@dataclass(frozen=True, eq=False)
class MapSurface:
    """Each node is a weighted mean of the bilinear grid within ``radius``, and so lies between its extremes there.

    A contour of the surface therefore has the grid's own contour of that level nearby. And being contours of one
    surface, no two can cross.
    """

    grid: Grid
    scale: MapScale
    frames: list[Bounds]
    """Only the nodes within these are made."""
    least_cells: float = 0.35
    """The least radius, in the grid's cells."""

    @cached_property
    def cell(self) -> float:
        """The longer side of the grid's cells on paper (mm)."""
        return self.scale.on_paper(max(self.grid.cell_sides))

    @cached_property
    def radius(self) -> float:
        """The reach of the smoothing on paper (mm)."""
        return max(_SMALLEST_RADIUS, self.least_cells * self.cell)

    @cached_property
    def step(self) -> float:
        """The distance between nodes on paper (mm)."""
        return max(_FINEST_STEP, self.radius / _MOST_NODES_A_RADIUS)

    @cached_property
    def transform(self) -> Affine:
        """From column and row to the CRS. Nodes lie on multiples of the step, so that maps of one scale agree."""
        size = self.step * self.scale.millimetre
        west, _, _, north = around(self.frames)
        left, top = math.floor(west / size) - _RIM, math.ceil(north / size) + _RIM
        return Affine(size, 0, (left - 0.5) * size, 0, -size, (top + 0.5) * size)

    @cached_property
    def _windows(self) -> list[tuple[int, int, int, int]]:
        """The first and last row and column of each frame."""
        windows = []
        for west, south, east, north in self.frames:
            (left, top), (right, bottom) = ~self.transform * (west, north), ~self.transform * (east, south)
            windows.append((max(int(top) - _RIM, 0), int(bottom) + _RIM, max(int(left) - _RIM, 0), int(right) + _RIM))
        return windows

    @property
    def shape(self) -> tuple[int, int]:
        return max(window[1] for window in self._windows) + 1, max(window[3] for window in self._windows) + 1

    def coordinates(self, column: Floats, row: Floats) -> tuple[Floats, Floats]:
        size, _, left, _, _, top = self.transform[:6]
        return left + size * (column + 0.5), top - size * (row + 0.5)

    def tiles(self) -> Iterator[Tile]:
        """Row by row, without those that have no values. Two that meet have the very same values along their edge."""
        corners = sorted(
            {
                (_TILE * row, _TILE * column)
                for top, bottom, left, right in self._windows
                for row in range(top // _TILE, bottom // _TILE + 1)
                for column in range(left // _TILE, right // _TILE + 1)
            }
        )
        tops: dict[tuple[int, int], Floats] = {}
        lefts: dict[tuple[int, int], Floats] = {}
        for done, (row, column) in enumerate(corners):
            advance(done / len(corners))
            values = self._smoothed(row, column)
            values[0] = tops.pop((row, column), values[0])
            values[:, 0] = lefts.pop((row, column), values[:, 0])
            tops[row + _TILE, column], lefts[row, column + _TILE] = values[-1].copy(), values[:, -1].copy()
            if np.isfinite(values).any():
                yield Tile(row, column, values)

    @cached_property
    def _weights(self) -> Floats:
        """Epanechnikov's kernel: 1 - (r / radius)², out to the radius."""
        offsets = np.arange(-(reach := int(self.radius / self.step)), reach + 1) * self.step / self.radius
        weights = np.maximum(1 - offsets**2 - offsets[:, None] ** 2, 0)
        return weights / weights.sum()

    def _smoothed(self, row: int, column: int) -> Floats:
        reach = len(self._weights) // 2
        rows, columns = (
            np.arange(first - reach, min(first + _TILE + 1, last + 1) + reach)
            for first, last in zip((row, column), self.shape, strict=True)
        )
        values = self._sampled(rows, columns)
        known = np.isfinite(values)
        inner = (slice(reach, -reach),) * 2
        wanted = np.zeros_like(known[inner])
        for top, bottom, left, right in self._windows:
            down, across = (
                slice(*np.maximum([top - row, bottom + 1 - row], 0)),
                slice(*np.maximum([left - column, right + 1 - column], 0)),
            )
            wanted[down, across] = known[inner][down, across]
        if not wanted.any():
            return np.full(wanted.shape, np.nan)
        total = fftconvolve(np.where(known, values, 0), self._weights, "valid")
        weight = 1.0 if known.all() else np.maximum(fftconvolve(known.astype(float), self._weights, "valid"), 1e-9)
        return np.where(wanted, total / weight, np.nan)

    def _lonlat(self, rows: Floats, columns: Floats) -> tuple[Floats, Floats]:
        return to_lonlat(self.scale.wkt, *self.coordinates(*np.meshgrid(columns, rows)))

    def _sampled(self, rows: Floats, columns: Floats) -> Floats:
        """What ``Grid.sample`` gives, but some ten times sooner where the projections are smooth."""
        grid = self.grid.overview if self.scale.on_paper(max(self.grid.overview.cell_sides)) <= self.step else self.grid
        knots = [np.linspace(axis[0], axis[-1], len(axis) // _MESH + 3) for axis in (rows, columns)]
        mesh = np.array(grid.pixels(*self._lonlat(*knots)))[::-1]
        cell = self.cell * self.grid.shape[0] / grid.shape[0]
        bend = cell * max(np.abs(np.diff(mesh, 2, axis)).max() for axis in (1, 2))  # mm on paper
        # The mesh bends too much near a pole, across the antimeridian, and off the Earth.
        if not bend < self.step or grid.period:
            return grid.sample(*self._lonlat(rows, columns))
        down, across = (_interpolation(axis, own) for axis, own in zip((rows, columns), knots, strict=True))
        row, column = (down @ part @ across.T for part in mesh)
        return grid.interpolate(column, row)


def _interpolation(nodes: Floats, knots: Floats) -> Floats:
    """The matrix that interpolates linearly from evenly spaced knots to the nodes."""
    return np.maximum(1 - np.abs(nodes[:, None] - knots) / (knots[1] - knots[0]), 0)


@contextmanager
def tiled_raster(
    path: Path, surface: MapSurface, dtype: str, nodata: float, shift: float = 0.0
) -> Iterator[Callable[[Tile, Floats], None]]:
    """Gives a function that writes the values of a tile into a GeoTIFF. Tiles that it never gets take no room."""
    rows, columns = surface.shape
    transform = surface.transform * Affine.translation(shift, shift)
    place = {"height": rows, "width": columns, "crs": surface.scale.wkt, "transform": transform}
    storage = {"tiled": True, "blockxsize": _TILE, "blockysize": _TILE, "sparse_ok": True, "bigtiff": "if_safer"}
    packing = {"compress": "deflate", "predictor": 2, "zlevel": 1}

    def write(tile: Tile, values: Floats) -> None:
        own = values[: min(_TILE, rows - tile.row), : min(_TILE, columns - tile.column)].astype(dtype)
        raster.write(own, 1, window=Window(tile.column, tile.row, *own.shape[::-1]))

    try:
        with rasterio.open(
            path, "w", "GTiff", count=1, dtype=dtype, nodata=nodata, **place, **storage, **packing
        ) as raster:
            yield write
    except (RasterioError, CPLE_BaseError) as error:
        raise not_written(path, error) from error
