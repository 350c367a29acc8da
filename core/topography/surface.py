"""The surface of the ground: where its heights come from, and what happens in the DEM's voids and beyond its edge."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..runtime import Flags, Floats, Integers, Message, counted, warn
from ..spatial import Cells, Grid

_CLOSE_TO_VOID = 500.0  # m
_FILL_REACH = 200  # cells: how far into a void its rim is interpolated
_EDGE_HEIGHTS = 3.0  # The ground within this many times a point's height makes up most of its terrain term.


@dataclass(frozen=True, eq=False)
class Surface:
    """Heights above the geoid (m), everywhere on the Earth. The finest source that has data wins."""

    dem: Grid
    regional_dem: Grid | None = None
    world_relief: bool = True
    """Whether the world relief gives the heights beyond the DEMs. Otherwise they are 0."""
    is_like_earth: bool = True
    """Whether the DEM passed its comparison with the world relief. Made-up terrain does not."""
    gap_rims: Floats = field(default_factory=lambda: np.empty((0, 3)))
    """Unit vectors along the rims of the DEM's gaps that held zeros."""

    @property
    def dems(self) -> list[Grid]:
        """The finest first."""
        return [dem for dem in (self.dem, self.regional_dem) if dem]

    def heights(self, longitude: Floats, latitude: Floats) -> Floats:
        """The heights (m) that the DEMs give, but not below the geoid; NaN beyond the DEMs."""
        height = self.dem.sample(longitude, latitude)
        if self.regional_dem:
            height = np.where(np.isnan(height), self.regional_dem.sample(longitude, latitude), height)
        return np.maximum(height, 0)

    def count_near_edge(self, longitude: Floats, latitude: Floats, height: Floats) -> int:
        """How many places are so near the DEM's edge that their results depend on the coarse ground beyond it."""
        dem = self.dem
        if self.regional_dem or dem.period:
            return 0
        across, along = (
            (count / 2 - np.abs(index - (count - 1) / 2)) * side
            for index, count, side in zip(dem.pixels(longitude, latitude), dem.shape[::-1], dem.cell_sides, strict=True)
        )
        return int(np.count_nonzero(np.minimum(across, along) < _EDGE_HEIGHTS * height))

    def warn_of_edge(self, count: int, *, are_cells: bool = False) -> None:
        """Warn of the points, or the cells of a grid, that ``count_near_edge`` has counted."""
        if not count:
            return
        places = counted(count, "points", "{count} point", "{count} points")
        if are_cells:
            places = counted(count, "cells", "{count} cell", "{count} cells")
        warn(
            Message(
                "near_dem_edge",
                "Results are less exact for {places} near the DEM's edge (within {times:g} times the height). Beyond "
                "the edge, heights come {source}. A larger DEM, or a regional one, mends that.",
                places=places,
                times=_EDGE_HEIGHTS,
                source=self._source_beyond_dem(),
            )
        )

    def warn_of_voids(self) -> None:
        """Call it after the integral: the voids of a DEM on disk show only as it is read."""
        if not (count := void_count(self.dem)):
            return
        voids = counted(count, "void_cells", "{count} void cell", "{count} void cells")
        if isinstance(self.dem.values, Cells):
            voids = Message("roughly", "some {number}", number=voids)
        warn(
            Message(
                "dem_voids",
                "The DEM '{name}' has {voids}, where heights come {source}. That is right for the sea. Fill voids on "
                "land, because they distort the results around them.",
                name=self.dem.name,
                voids=voids,
                source=self._source_beyond_dem(),
            )
        )

    def _source_beyond_dem(self) -> Message:
        coarsest = Message("from_sea_level", "from sea level")
        if self.world_relief:
            coarsest = Message("from_world_relief", "from the 5' world relief")
        if self.regional_dem:
            return Message("from_regional_dem", "from the regional DEM, or else {coarsest}", coarsest=coarsest)
        return coarsest


def void_count(dem: Grid) -> int:
    """The number of void cells. For a DEM on disk it is an estimate, from its overview and the blocks read so far."""
    overview = dem.overview.values
    seen = sum(dem.values.voids.values()) if isinstance(dem.values, Cells) else 0
    voids = np.count_nonzero(np.isnan(overview)) if np.isnan(overview.min()) else 0
    return max(round(voids * dem.values.size / overview.size), seen)


def close_to_voids(dem: Grid, longitude: Floats, latitude: Floats) -> Flags:
    """Whether a void lies within some 500 m of each place, or within two cells."""
    reach_x, reach_y = (int(max(_CLOSE_TO_VOID / side, 2)) for side in dem.cell_sides)
    columns, rows = (np.rint(index).astype(int) for index in dem.pixels(longitude, latitude))
    is_close = np.zeros(len(rows), bool)
    # In this order, a DEM on disk is read only once.
    for point in np.lexsort((columns, rows // 1024)):
        row, column = rows[point], columns[point]
        window = dem.values[max(row - reach_y, 0) : row + reach_y + 1, max(column - reach_x, 0) : column + reach_x + 1]
        is_close[point] = np.isnan(window).any()
    return is_close


def filled_dem(dem: Grid) -> Grid | None:
    """The DEM with its enclosed voids interpolated from their rims, or None if it has none.

    Voids that reach the DEM's edge are left: they are the sea, or the collar of a clipped or warped raster.
    """
    if not void_count(dem):
        return None
    if not isinstance(dem.values, Cells):
        return replace(dem, values=_filled(dem.values)) if _enclosed_voids(dem.values).any() else None
    cells = _FilledCells(dem.values)
    has_any = any(_enclosed_voids(cells.around(*cells.span(*block))).any() for block in sorted(dem.values.voids))
    return replace(dem, values=cells) if has_any else None  # type: ignore[arg-type]


def _enclosed_voids(values: Floats) -> Flags:
    # Imported here, because only DEMs with voids need it.
    from scipy import ndimage

    labels, count = ndimage.label(np.isnan(values))
    is_enclosed = np.arange(count + 1) > 0
    is_enclosed[np.concatenate([labels[0], labels[-1], labels[:, 0], labels[:, -1]])] = False
    return is_enclosed[labels]


def _filled(values: Floats) -> Floats:
    from rasterio.fill import fillnodata

    if not (enclosed := _enclosed_voids(values)).any():
        return values
    filled = fillnodata(np.nan_to_num(values), mask=~np.isnan(values), max_search_distance=_FILL_REACH)
    return np.where(enclosed, filled, values)


class _FilledCells(Cells):
    """A DEM on disk, whose enclosed voids are filled as it is read."""

    def __init__(self, source: Cells) -> None:
        super().__init__(source.shape, source.block)
        self._source, self.overview = source, source.overview

    def around(self, rows: slice, columns: slice) -> Floats:
        """A window of the source, with the margin that filling it needs."""
        return self._source[
            tuple(slice(max(axis.start - _FILL_REACH, 0), axis.stop + _FILL_REACH) for axis in (rows, columns))
        ]

    def _read(self, rows: slice, columns: slice) -> Floats:
        if not np.isnan(own := self._source[rows, columns]).any():
            return own
        top, left = min(rows.start, _FILL_REACH), min(columns.start, _FILL_REACH)
        return _filled(self.around(rows, columns))[top : top + own.shape[0], left : left + own.shape[1]].copy()


def with_low_ground_set(dem: Grid, mask: Flags, value: float) -> Grid:
    """The DEM with ``value`` wherever it is at or below 0 within a ``mask``, whose cells may be coarser."""
    if isinstance(dem.values, Cells):
        return replace(dem, values=_LowGroundSet(dem.values, mask, value))  # type: ignore[arg-type]
    return replace(dem, values=_low_ground_set(dem.values, enlarged_mask(mask, dem.shape), value))


def _low_ground_set(values: Floats, mask: Flags, value: float) -> Floats:
    return np.where(mask & (values <= 0), value, values)


class _LowGroundSet(Cells):
    """A DEM on disk, whose low ground is changed as it is read."""

    def __init__(self, source: Cells, mask: Flags, value: float) -> None:
        super().__init__(source.shape, source.block)
        self._source, self._mask, self._value = source, mask, value
        self.overview = _low_ground_set(source.overview, enlarged_mask(mask, source.overview.shape), value)

    def _read(self, rows: slice, columns: slice) -> Floats:
        mask = enlarged_mask(self._mask, self.shape, rows, columns)
        return _low_ground_set(self._source._read(rows, columns), mask, self._value)


def enlarged_mask(
    mask: Flags, shape: tuple[int, ...], rows: slice = slice(None), columns: slice = slice(None)
) -> Flags:
    """A window of a coarse mask, in the cells of a finer grid of this ``shape`` over the same area."""
    down, across = (
        np.arange(*axis.indices(fine)) * coarse // fine
        for axis, coarse, fine in zip((rows, columns), mask.shape, shape, strict=True)
    )
    return mask[np.ix_(down, across)]


def cells_around(grid: Grid, longitude: Floats, latitude: Floats, beside: int = 0) -> tuple[Integers, Integers]:
    """The rows and columns of each place's cell and of so many ``beside`` it, along a new first axis.

    They stop at the grid's edge.
    """
    column, row = (np.rint(np.nan_to_num(index)).astype(int) for index in grid.pixels(longitude, latitude))
    down, across = np.mgrid[-beside : beside + 1, -beside : beside + 1].reshape(2, -1, 1)
    return np.clip(row + down, 0, grid.shape[0] - 1), np.clip(column + across, 0, grid.shape[1] - 1)
