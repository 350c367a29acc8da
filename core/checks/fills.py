"""Zeros that fill the gaps of a DEM. The sea has shores, and lies where the world relief is low; these do neither."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import ceil, sqrt
from typing import Any

import numpy as np

from ..runtime import Flags, Floats, Integers
from ..spatial import Cells, Grid, unit_vectors
from .earth import RELIEF_STEP, Earth

_MOST_CELLS, _MOST_PROBES = 16_000_000, 20_000
_LEAST_CLIFF, _CLIFF_SLOPE = 30.0, 0.25
"""A rim is a cliff if it is higher than so many metres, plus this slope over one cell."""
_INLAND = 100.0
"""The lowest world relief (m) around a place that cannot be in the sea."""
_LARGEST_INLET = 50
"""So many cells of the sea may be cut off from the rest by the DEM's coarseness."""
_Lookup = Callable[[Integers], Earth]
"""From the flat indices of cells."""


@dataclass(frozen=True, eq=False)
class Fills:
    dem: Grid
    mask: Flags
    """Over the whole DEM, but perhaps in coarser cells."""
    rims: Floats
    """Unit vectors."""
    value: float
    relief: float
    """What they typically hold, and what the world relief has there (m)."""

    def as_voids(self) -> Grid:
        values: Any = self.dem.values
        if self.mask.shape == self.dem.shape:
            return replace(self.dem, values=np.where(self.mask, np.nan, values))
        # Coarser cells miss the rim by up to one of them.
        mask = _with_neighbours(_with_neighbours(self.mask))
        values = _VoidedCells(values, mask) if isinstance(values, Cells) else _voided(values, mask, values.shape)
        return replace(self.dem, values=values)


def find_fills(dem: Grid) -> Fills | None:
    """Any level at or below 0 counts, such as -999."""
    held = dem.thinned
    step = ceil(sqrt(held.values.size / _MOST_CELLS))
    values = held.values[::step, ::step]
    if not np.fmin.reduce(values, axis=None) <= 0:
        return None
    low = values <= 0
    rim = np.flatnonzero(_with_neighbours(low) & (values > 0))
    cliff = _LEAST_CLIFF + _CLIFF_SLOPE * step * max(held.cell_sides)
    if not (values[np.unravel_index(rim, low.shape)] > cliff).any():
        return None

    def earth_at(cells: Integers) -> Earth:
        row, column = np.divmod(cells, low.shape[1])
        return Earth(*np.nan_to_num(held.lonlat(column * step, row * step)))

    mask = _walled_patches(values, low, rim, cliff, earth_at)
    mask |= _inland_parts(values, low & ~mask, rim, cliff, earth_at)
    if not mask.any():
        return None
    inside = _some(np.flatnonzero(mask))
    rims = earth_at(_some(np.flatnonzero(mask & _with_neighbours(~mask))))
    value, relief = np.median([values[np.unravel_index(inside, low.shape)], earth_at(inside).relief], axis=1)
    return Fills(dem, mask, unit_vectors(rims.longitude, rims.latitude), float(value) + 0, float(relief))


def _some(cells: Integers) -> Integers:
    return cells if len(cells) <= _MOST_PROBES else np.random.default_rng(0).choice(cells, _MOST_PROBES)


def _with_neighbours(mask: Flags) -> Flags:
    wider = mask.copy()
    wider[1:] |= mask[:-1]
    wider[:-1] |= mask[1:]
    wider[:, 1:] |= mask[:, :-1]
    wider[:, :-1] |= mask[:, 1:]
    return wider


def _walled_patches(values: Floats, low: Flags, rim: Integers, cliff: float, earth_at: _Lookup) -> Flags:
    """Connected low ground that has cliffs all round, and lies inland."""
    # Imported here, because most DEMs have no such cliffs.
    from scipy import ndimage

    labels, count = ndimage.label(low, np.ones((3, 3)))
    row, column = np.divmod(rim, low.shape[1])
    beside = [
        labels[np.clip(row + down, 0, low.shape[0] - 1), np.clip(column + across, 0, low.shape[1] - 1)]
        for down, across in ((0, 1), (0, -1), (1, 0), (-1, 0))
    ]
    patch, is_shore = np.concatenate(beside), np.tile(values[row, column] <= cliff, 4)
    lengths, shores = (np.bincount(patch, weights, count + 1) for weights in (None, is_shore))
    is_walled = shores < 0.03 * lengths
    if (shores[1:] > 0.03 * lengths[1:]).any():
        is_walled &= np.bincount(labels[low], minlength=count + 1) > _LARGEST_INLET
    is_walled[0] = False
    if not is_walled.any():
        return np.zeros(low.shape, bool)
    probes = _some(np.flatnonzero(is_walled[labels]))
    at_sea = np.where(earth_at(probes).relief_around(1)[0] > 0, -1, 1)
    return (is_walled & (np.bincount(labels.ravel()[probes], at_sea, count + 1) <= 0))[labels]


def _inland_parts(values: Floats, low: Flags, rim: Integers, cliff: float, earth_at: _Lookup) -> Flags:
    """Of low ground that also has shores, as a missing tile on a coast: whole cells of the world relief far inland.

    No fjord fills such a cell. Beside them, the low ground goes with them wherever the world relief has land.
    """
    from scipy import ndimage

    counts = [min(side, 200) for side in low.shape]
    down, across = (np.arange(count) * side // count for side, count in zip(low.shape, counts, strict=True))
    is_low = low[np.ix_(down, across)].ravel()
    nothing = np.zeros(low.shape, bool)
    if not is_low.any():
        return nothing
    earth = earth_at((down[:, None] * low.shape[1] + across).ravel())
    cells = np.floor(earth.latitude / RELIEF_STEP) * 1e5 + np.floor(earth.longitude / RELIEF_STEP)
    _, which, sizes = np.unique(cells, return_inverse=True, return_counts=True)
    is_filled = (np.bincount(which, is_low) == sizes) & (sizes > 0.7 * sizes.max())
    is_sure = (is_filled[which] & (earth.relief_around(1)[0] > _INLAND)).reshape(counts)
    if np.count_nonzero(is_sure) < max(2 * sizes.max(), 9):
        return nothing
    on_land = ndimage.binary_propagation(is_sure, mask=(is_low & (earth.relief > 0)).reshape(counts))
    on_land &= ndimage.distance_transform_edt(~is_sure) < 4 * sqrt(sizes.max())
    mask = low & _enlarged(ndimage.binary_dilation(on_land, np.ones((3, 3))), low.shape)
    walls = values[np.unravel_index(rim[_with_neighbours(mask).ravel()[rim]], low.shape)]
    return mask if len(walls) and np.median(walls) > cliff else nothing


def _enlarged(mask: Flags, shape: tuple[int, ...], rows: slice = slice(None), columns: slice = slice(None)) -> Flags:
    """A window of the mask, in the cells of a grid of this ``shape`` over the same area."""
    down, across = (
        np.arange(*axis.indices(fine)) * coarse // fine
        for axis, coarse, fine in zip((rows, columns), mask.shape, shape, strict=True)
    )
    return mask[np.ix_(down, across)]


def _voided(values: Floats, mask: Flags, shape: tuple[int, ...], *window: slice) -> Floats:
    return np.where(_enlarged(mask, shape, *window) & (values <= 0), np.nan, values)


class _VoidedCells(Cells):
    def __init__(self, source: Cells, mask: Flags) -> None:
        super().__init__(source.shape, source.block)
        self._source, self._mask = source, mask
        self.overview = _voided(source.overview, mask, source.overview.shape)

    def _read(self, rows: slice, columns: slice) -> Floats:
        return _voided(self._source._read(rows, columns), self._mask, self.shape, rows, columns)
