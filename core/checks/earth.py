"""The built-in Earth at some places: quick to look up, coarse, and with a measure of how coarse."""

from __future__ import annotations

from functools import cache, cached_property
from math import ceil
from pathlib import Path

import numpy as np
import rasterio
from rasterio.windows import Window

from ..reference import MGAL, SHEET_ATTRACTION, STANDARD_DENSITY
from ..runtime import Flags, Floats, Integers

FIELD_FILE = Path(__file__).parents[2] / "resources" / "world_field.tif"
_RELIEF_FILE = FIELD_FILE.with_name("world_relief.tif")
RELIEF_STEP, FIELD_STEP = 1 / 12, 1 / 4
"""The cells of the world relief and of the world field (degrees)."""
PLATE = SHEET_ATTRACTION * STANDARD_DENSITY / MGAL
"""In mGal/m."""

_GREENLAND = np.array(
    [
        (61.3, -47.0, -44.5), (62.5, -49.0, -43.0), (65.0, -49.3, -41.0), (66.3, -49.5, -38.0), (67.5, -49.5, -34.0),
        (69.3, -49.5, -29.0), (71.5, -51.0, -30.0), (74.0, -55.5, -29.0), (76.4, -61.0, -24.0), (76.6, -67.0, -24.0),
        (78.5, -66.0, -23.0), (80.3, -60.0, -27.0), (81.4, -50.0, -36.0),
    ]
)  # fmt: skip
"""The rough outline of its ice sheet: latitudes, each with the western and the eastern margin."""
_ANTARCTICA = -63.0
_TWO = np.array([[0], [1]])


class _Layer:
    """A band of a bundled grid of the whole Earth. Only the strips that are looked up are read."""

    def __init__(self, path: Path, band: int) -> None:
        self._path, self._band = path, band
        with rasterio.open(path) as raster:
            self.shape, self._scale = raster.shape, raster.scales[band - 1]
            self._strip = raster.block_shapes[band - 1][0]
        self._stored = np.empty(self.shape, np.int16)
        self._is_read = np.zeros(ceil(self.shape[0] / self._strip), bool)

    def at(self, row: Integers, column: Integers) -> Floats:
        """Columns go round the Earth."""
        for strip in range(row.min() // self._strip, row.max() // self._strip + 1) if row.size else ():
            if not self._is_read[strip]:
                rows = slice(strip * self._strip, min((strip + 1) * self._strip, self.shape[0]))
                with rasterio.open(self._path) as raster:
                    self._stored[rows] = raster.read(self._band, window=Window.from_slices(rows, (0, self.shape[1])))
                self._is_read[strip] = True
        return np.asarray(self._stored[row, column % self.shape[1]] * self._scale)


_layer = cache(_Layer)


class Earth:
    """At finite longitudes and latitudes (degrees). Nothing is read or looked up before it is asked for."""

    def __init__(self, longitude: Floats, latitude: Floats) -> None:
        self.longitude, self.latitude = (longitude + 180) % 360 - 180, latitude

    def _bilinear(self, world: _Layer) -> Floats:
        rows, columns = world.shape
        row = np.clip((90 - self.latitude) * (rows / 180) - 0.5, 0, rows - 1.000001)
        column = (self.longitude + 180) * (columns / 360) + (columns - 0.5)
        north, west = row.astype(int), column.astype(int)
        corners = world.at(north + _TWO[:, None], west + _TWO)
        upper, lower = corners[:, 0] + (corners[:, 1] - corners[:, 0]) * (column - west)
        return upper + (lower - upper) * (row - north)

    @cached_property
    def quasigeoid(self) -> Floats:
        """Above GRS80 (m)."""
        return self._bilinear(_layer(FIELD_FILE, 1))

    @cached_property
    def free_air(self) -> Floats:
        """The mean anomaly over some 30 km (mGal)."""
        return self._bilinear(_layer(FIELD_FILE, 2))

    @cached_property
    def mean_height(self) -> Floats:
        """Of the ground over the same area (m)."""
        return self._bilinear(_layer(FIELD_FILE, 3))

    @property
    def bouguer(self) -> Floats:
        """The simple Bouguer anomaly (mGal). At sea it is the free-air anomaly."""
        return self.free_air - PLATE * self.mean_height

    @cached_property
    def relief(self) -> Floats:
        """The world relief (m), which is 0 at sea and in depressions."""
        return self._bilinear(_layer(_RELIEF_FILE, 1))

    def relief_around(self, beside: int) -> tuple[Floats, Floats]:
        """The lowest and highest (m) of each place's cell and so many cells ``beside`` it."""
        world = _layer(_RELIEF_FILE, 1)
        rows, columns = world.shape
        row, column = (
            ((90 - self.latitude) / RELIEF_STEP).astype(int),
            ((self.longitude + 180) / RELIEF_STEP).astype(int),
        )
        cells, which = np.unique(row * columns + column % columns, return_inverse=True)
        steps = np.arange(-beside, beside + 1)
        around = world.at(np.clip(cells // columns + steps[:, None, None], 0, rows - 1), cells + steps[:, None])
        return around.min(axis=(0, 1))[which], around.max(axis=(0, 1))[which]

    @cached_property
    def relief_range(self) -> tuple[Floats, Floats]:
        """Within some 20 km."""
        return self.relief_around(2)

    @cached_property
    def roughness(self) -> Floats:
        """How far (m) the real ground may lie from the world relief, but for the odd summit.

        The relief lacks whole volcanic islands, which show in the gravity.
        """
        lowest, highest = self.relief_range
        unseen = np.where(highest > 0, 20, 40) * np.maximum(self.free_air - 20 - 0.05 * highest, 0)
        return 100 + 0.5 * (highest - lowest) + 0.1 * highest + unseen + 400 * self.is_polar

    @cached_property
    def is_polar(self) -> Flags:
        """In Antarctica, or within the margin of Greenland's ice sheet. Both are poorly surveyed."""
        latitudes, west, east = _GREENLAND.T
        west, east = (np.interp(self.latitude, latitudes, side, np.nan, np.nan) for side in (west, east))
        return (self.latitude < _ANTARCTICA) | (self.longitude > west) & (self.longitude < east)
