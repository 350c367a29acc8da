"""Joining tiles of one degree, whose nodes differ in spacing, into one grid.

A tile has its nodes on its north and west edges. Those on its south and east edges belong to its neighbours.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from math import ceil, floor
from pathlib import Path

import numpy as np
import rasterio
from affine import Affine
from rasterio._err import CPLE_BaseError
from rasterio.errors import RasterioError
from rasterio.windows import Window

from ...runtime import Floats
from ...spatial import Extent

Corner = tuple[int, int]
"""A tile's south and west (degrees), the west from -180 to 179."""

_ON_A_NODE = 1e-6


def wrapped(west: int) -> int:
    return (west + 180) % 360 - 180


@dataclass(frozen=True)
class Lattice:
    """Nodes at whole multiples of their spacing, so that they are the tiles' own."""

    rows_a_degree: int
    columns_a_degree: int
    rows: range
    """From north to south, counted northwards from the equator."""
    columns: range
    """Counted eastwards from Greenwich."""

    @classmethod
    def covering(cls, area: Extent, rows_a_degree: int, columns_a_degree: int) -> Lattice:
        west, south, east, north = area
        left, right = floor(west * columns_a_degree + _ON_A_NODE), ceil(east * columns_a_degree - _ON_A_NODE)
        bottom, top = floor(south * rows_a_degree + _ON_A_NODE), ceil(north * rows_a_degree - _ON_A_NODE)
        # The south pole's row would belong to a tile beyond it.
        bottom = max(bottom, 1 - 90 * rows_a_degree)
        columns = range(left, min(right + 1, left + 360 * columns_a_degree))
        return cls(rows_a_degree, columns_a_degree, range(max(top, bottom), bottom - 1, -1), columns)

    @property
    def transform(self) -> Affine:
        width, height = 1 / self.columns_a_degree, 1 / self.rows_a_degree
        return Affine(width, 0, (self.columns[0] - 0.5) * width, 0, -height, (self.rows[0] + 0.5) * height)

    @property
    def corners(self) -> list[Corner]:
        """Of the tiles that hold its nodes."""
        souths = range((self.rows[-1] - 1) // self.rows_a_degree, (self.rows[0] - 1) // self.rows_a_degree + 1)
        wests = range(self.columns[0] // self.columns_a_degree, self.columns[-1] // self.columns_a_degree + 1)
        return list(dict.fromkeys((south, wrapped(west)) for south in souths for west in wests))


def is_tile(corner: Corner, path: Path) -> bool:
    """Whether a file is a GeoTIFF within that degree, and can be read to its end."""
    south, west = corner
    try:
        with rasterio.open(path, driver="GTiff") as raster:
            left, bottom, right, top = raster.bounds
            slack = max(raster.res)
            is_inside = west - slack < left < right < west + 1 + slack
            is_inside &= south - slack < bottom < top < south + 1 + slack
            return bool(is_inside and raster.crs and raster.crs.is_geographic and raster.read(1).size)
    except (RasterioError, CPLE_BaseError, OSError):
        return False


class Mosaic:
    """``tiles`` has a file for each corner that is wanted, or None for the open sea."""

    def __init__(self, tiles: Mapping[Corner, Path | None], lattice: Lattice) -> None:
        self._tiles, self._lattice = tiles, lattice

    def read(self, window: Window) -> Floats:
        """The heights (m) of a window of the lattice."""
        lattice, (down, across) = self._lattice, window.toslices()
        rows, columns = np.array(lattice.rows[down]), np.array(lattice.columns[across])
        souths, wests = (rows - 1) // lattice.rows_a_degree, columns // lattice.columns_a_degree
        heights = np.empty((len(rows), len(columns)), np.float32)
        for south, in_band in _runs(souths):
            for west, in_tile in _runs(wests):
                latitude = rows[in_band] / lattice.rows_a_degree
                longitude = columns[in_tile] / lattice.columns_a_degree + (wrapped(west) - west)
                heights[in_band, in_tile] = self._within((south, wrapped(west)), longitude, latitude)
        return heights

    def _within(self, corner: Corner, longitude: Floats, latitude: Floats) -> Floats:
        """Bilinear between a tile's nodes, and from its last nodes to the first of its neighbours."""
        if not (path := self._tiles[corner]):
            return np.zeros((len(latitude), len(longitude)), np.float32)
        with rasterio.open(path, driver="GTiff") as raster:
            cells = raster.transform
            column = _Axis((longitude - cells.c) / cells.a - 0.5, raster.width)
            row = _Axis((latitude - cells.f) / cells.e - 0.5, raster.height)
            stored = raster.read(1, window=Window.from_slices(row.span, column.span), masked=True)
            last_latitude = cells.f + (raster.height - 0.5) * cells.e
        heights = row.interpolated(column.interpolated(stored.astype(np.float32).filled(np.nan).T).T)
        south, west = corner
        if column.beyond.any() and (eastern := (south, wrapped(west + 1))) in self._tiles:
            edge = self._within(eastern, np.array([eastern[1]], float), np.maximum(latitude, last_latitude))
            column.blend(heights.T, edge.T)
        if row.beyond.any() and (south - 1, west) in self._tiles:
            row.blend(heights, self._within((south - 1, west), longitude, np.array([south], float)))
        return heights


def _runs(numbers: Floats) -> list[tuple[int, slice]]:
    """Each value of a sorted array, and where it stands."""
    found = zip(*np.unique(numbers, return_index=True, return_counts=True), strict=True)
    return [(int(value), slice(first, first + count)) for value, first, count in found]


class _Axis:
    """Rising places along the rows or the columns of a tile, in units of its ``count`` nodes."""

    def __init__(self, index: Floats, count: int) -> None:
        index = np.where(np.abs(index - np.rint(index)) < _ON_A_NODE, np.rint(index), index)
        self._is_lacking = (index < -0.5) | (index >= count)
        self.beyond = np.where(self._is_lacking, 0, np.maximum(index - (count - 1), 0))
        """The way from the last node to the neighbour's first, from 0 to 1."""
        inside = np.clip(index, 0, count - 1)
        self.span = slice(floor(inside[0]), ceil(inside[-1]) + 1)
        self._index = inside - self.span.start

    def interpolated(self, values: Floats) -> Floats:
        """Along the first axis of the values of the ``span``."""
        lower, upper = np.floor(self._index).astype(int), np.ceil(self._index).astype(int)
        if len(lower) != len(values) or (self._index != np.arange(len(values))).any():
            weight = (self._index - lower).astype(np.float32)[:, None]
            values = values[lower] + weight * (values[upper] - values[lower])
        values[self._is_lacking] = np.nan
        return values

    def blend(self, values: Floats, edge: Floats) -> None:
        last = self.beyond > 0
        values[last] += self.beyond[last, None] * np.nan_to_num(edge - values[last])
