"""The voids of a DEM: where they are, and the same DEM with the enclosed ones filled."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..runtime import Flags, Floats
from ..spatial import Cells, Grid

_CLOSE_TO_VOID, _FILL_REACH = 500.0, 200


def void_count(dem: Grid) -> int:
    """Of a DEM that is not in memory, as far as its overview and what has been read of it show."""
    held = dem.thinned.values
    seen = sum(dem.values.voids.values()) if isinstance(dem.values, Cells) else 0
    voids = np.count_nonzero(np.isnan(held)) if np.isnan(held.min()) else 0
    return max(round(voids * dem.values.size / held.size), seen)


def close_to_voids(dem: Grid, longitude: Floats, latitude: Floats) -> Flags:
    """Whether a void lies within some 500 m, or within two cells."""
    reach_x, reach_y = (int(max(_CLOSE_TO_VOID / side, 2)) for side in dem.cell_sides)
    columns, rows = (np.rint(index).astype(int) for index in dem.pixels(longitude, latitude))
    is_close = np.zeros(len(rows), bool)
    # In this order, a DEM on disk is read only once.
    for point in np.lexsort((columns, rows // 1024)):
        row, column = rows[point], columns[point]
        window = dem.values[max(row - reach_y, 0) : row + reach_y + 1, max(column - reach_x, 0) : column + reach_x + 1]
        is_close[point] = np.isnan(window).any()
    return is_close


def with_voids_filled(dem: Grid) -> Grid | None:
    """With the enclosed voids interpolated from their rims, or None if it has none.

    Voids that reach the DEM's edge are left: they are the sea, or the collar of a clipped or warped raster.
    """
    if not isinstance(dem.values, Cells):
        return replace(dem, values=_filled(dem.values)) if _enclosed(dem.values).any() else None
    cells = _FilledCells(dem.values)
    has_any = any(_enclosed(cells.around(*cells.span(*block))).any() for block in sorted(dem.values.voids))
    return replace(dem, values=cells) if has_any else None  # type: ignore[arg-type]


def _enclosed(values: Floats) -> Flags:
    # Imported here, because only DEMs with voids need it.
    from scipy import ndimage

    labels, count = ndimage.label(np.isnan(values))
    is_enclosed = np.arange(count + 1) > 0
    is_enclosed[np.concatenate([labels[0], labels[-1], labels[:, 0], labels[:, -1]])] = False
    return is_enclosed[labels]


def _filled(values: Floats) -> Floats:
    from rasterio.fill import fillnodata

    if not (enclosed := _enclosed(values)).any():
        return values
    filled = fillnodata(np.nan_to_num(values), mask=~np.isnan(values), max_search_distance=_FILL_REACH)
    return np.where(enclosed, filled, values)


class _FilledCells(Cells):
    def __init__(self, source: Cells) -> None:
        super().__init__(source.shape, source.block)
        self._source, self.overview = source, source.overview

    def around(self, rows: slice, columns: slice) -> Floats:
        return self._source[
            tuple(slice(max(axis.start - _FILL_REACH, 0), axis.stop + _FILL_REACH) for axis in (rows, columns))
        ]

    def _read(self, rows: slice, columns: slice) -> Floats:
        if not np.isnan(own := self._source[rows, columns]).any():
            return own
        top, left = min(rows.start, _FILL_REACH), min(columns.start, _FILL_REACH)
        return _filled(self.around(rows, columns))[top : top + own.shape[0], left : left + own.shape[1]].copy()
