"""The shape of the ground around the stations: its valley floors, and where it is rugged enough to be weighed."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from affine import Affine
from scipy import ndimage

from ...runtime import Floats
from ...spatial import Grid

_MOST_CELLS = 2_000_000
_FLOOR_REACH, _RUGGED_REACH = 5000.0, 1500.0
"""The distances (m) within which the lowest ground is sought, and over which the heights must vary."""
_FLAT, _RUGGED = 1.5, 4.5
"""Standard deviations of the heights, in sigmas of the DEM."""
_FLOOR_SHARE = 0.15
"""Of the way from a valley's floor to the summits."""


class Relief:
    """Grids on every few cells of the DEM, over some places and a ``margin`` (m) around them."""

    def __init__(self, dem: Grid, longitude: Floats, latitude: Floats, margin: float, dem_sigma: float) -> None:
        self.heights = _window(dem, longitude, latitude, margin)
        void = np.isnan(self.heights.values)
        height = np.maximum(self.heights.values, 0).astype(float)
        if void.any():
            height = height[tuple(ndimage.distance_transform_edt(void, return_distances=False, return_indices=True))]
        sides = np.array(self.heights.cell_sides[::-1])
        reach = np.maximum(np.rint(_FLOOR_REACH / sides), 2).astype(int)
        # The lowest cell of a noisy DEM lies below the ground.
        calm = ndimage.uniform_filter(height, 3)
        floor, summits = (
            _smoothed(extreme(calm, 2 * reach + 1), reach / 2)
            for extreme in (ndimage.minimum_filter, ndimage.maximum_filter)
        )
        near = np.maximum(_RUGGED_REACH / sides, 1.5)
        smooth = _smoothed(height, near)
        spread = np.sqrt(np.maximum(_smoothed(height**2, near) - smooth**2, 0))
        rugged = np.clip((spread / max(dem_sigma, 0.1) - _FLAT) / (_RUGGED - _FLAT), 0, 1)
        below = np.clip(floor / np.maximum(height, 1), 0, 1) ** 2
        self.floor, self.smooth, self._range, self._rugged, self._below = (
            replace(self.heights, values=values.astype(np.float32))
            for values in (np.maximum(floor, 0), smooth, summits - floor, np.where(void, 0, rugged), below)
        )

    def ruggedness(self, longitude: Floats, latitude: Floats) -> Floats:
        """0 where the heights vary no more than the DEM's errors, and 1 where they vary far more."""
        return np.nan_to_num(self._rugged.sample(longitude, latitude))

    def lowness(self, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
        """1 on a valley's floor, and 0 high on its sides."""
        rise = np.maximum(height - self.floor.sample(longitude, latitude), 0)
        return np.exp(-((rise / np.maximum(_FLOOR_SHARE * self._range.sample(longitude, latitude), 1)) ** 2))

    def unsensed_share(self, longitude: Floats, latitude: Floats) -> Floats:
        """The share w of a column's effect on heights that comes from below the valley floors.

            w = (B / H)²

        B and H are the heights (m) of the floors and of the ground. A layer at the height z changes mean gravity
        along the plumbline, less that at the surface, in proportion to z; so the column up to B does as B².
        """
        return np.nan_to_num(self._below.cell_values(longitude, latitude), nan=1.0)


def _smoothed(values: Floats, sigmas: Floats) -> Floats:
    """Three box filters make a Gaussian one, at a cost that does not grow with its width."""
    for _ in range(3):
        values = ndimage.uniform_filter(values, 2 * np.floor(sigmas).astype(int) + 1, mode="nearest")
    return values


def _window(dem: Grid, longitude: Floats, latitude: Floats, margin: float) -> Grid:
    spans = [
        (max(int(place.min() - margin / side), 0), min(int(place.max() + margin / side) + 2, count))
        for place, side, count in zip(dem.pixels(longitude, latitude), dem.cell_sides, dem.shape[::-1], strict=True)
    ]
    step = int(np.ceil(np.sqrt(np.prod([end - first for first, end in spans]) / _MOST_CELLS)))
    columns, rows = (np.minimum(np.arange(first, end, step) + step // 2, end - 1) for first, end in spans)
    values = dem.values[tuple(np.meshgrid(rows, columns, indexing="ij"))]
    transform = dem.transform * Affine.translation(spans[0][0], spans[1][0]) * Affine.scale(step)
    return Grid(values, transform, dem.crs, dem.name)
