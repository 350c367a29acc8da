"""The grid type: one band of a raster with its place on the Earth, in memory or on disk, and its bilinear sampler."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from affine import Affine
from numpy.typing import ArrayLike
from pyproj import CRS

from ..reference import RADIUS
from ..runtime import Flags, Floats, InputError, Integers, Message
from .cells import BlockCheck, Cells, ConvertedCells
from .coordinates import Footprint, angle_between, from_lonlat, parse_crs, to_lonlat, unit_vectors

ON_A_NODE = 1e-6
"""A place within so many cells of a cell centre or an edge is on it, and only rounded."""


@dataclass(frozen=True, eq=False)
class Grid:
    """Values at cell centres, with NaN for voids.

    Attributes:
        values: Rows by columns, in ``unit``. Integers become floats, and masked cells NaN.
        transform: From (column, row) of a cell's corner to the CRS, as in rasterio.
        crs: Anything that pyproj takes; it is kept as a ``pyproj.CRS``.
        name: Stands for the grid in messages.
        unit: What its file declares. Where the grid is used as lengths, feet here or in a vertical CRS are converted.
    """

    values: Floats = field(repr=False)
    transform: Affine
    crs: Any = field(repr=False)
    name: str = "grid"
    unit: str = ""

    def __post_init__(self) -> None:
        values = self.values if isinstance(self.values, Cells) else np.asanyarray(self.values)
        if values.ndim != 2 or values.size == 0:
            raise InputError(
                Message(
                    "wrong_shape",
                    "'{name}' has the shape {shape}. A grid needs rows and columns.",
                    name=self.name,
                    shape=values.shape,
                )
            )
        if self.transform.is_degenerate:
            raise InputError(
                Message("cells_without_size", "'{name}' has cells of zero size. Georeference it again.", name=self.name)
            )
        if not isinstance(values, Cells):
            floats = values.astype(np.promote_types(values.dtype, np.float32), copy=False)
            object.__setattr__(self, "values", np.ma.filled(floats, np.nan))
        object.__setattr__(self, "crs", parse_crs(self.crs, f"'{self.name}'"))

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self.values.shape[0], self.values.shape[1]

    def __getstate__(self) -> dict[str, Any]:
        return {one.name: getattr(self, one.name) for one in fields(self)}

    @property
    def overview(self) -> Grid:
        """The grid itself if it is in memory, and else every so many of its cells."""
        if not isinstance(self.values, Cells):
            return self
        rows, columns = np.divide(self.shape, self.values.overview.shape)
        return replace(self, values=self.values.overview, transform=self.transform * Affine.scale(columns, rows))

    @cached_property
    def wkt(self) -> str:
        """The CRS as well-known text."""
        return str(self.crs.to_wkt())

    @cached_property
    def full_turn(self) -> float:
        """360 degrees in the unit of a geographic CRS; 0 in a projected one."""
        crs: CRS = self.crs
        return round(2 * np.pi / crs.axis_info[0].unit_conversion_factor, 6) if crs.is_geographic else 0.0

    @cached_property
    def period(self) -> int:
        """The number of columns after which a grid round the whole Earth repeats; else 0."""
        if not self.full_turn or self.transform.b or self.transform.d:
            return 0
        columns = self.full_turn / abs(self.transform.a)
        return round(columns) if abs(columns - round(columns)) < 0.1 and round(columns) <= self.shape[1] else 0

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north, in the grid's CRS."""
        rows, columns = self.shape
        x, y = self.coordinates(np.array([0, 1, 0, 1]) * columns - 0.5, np.array([0, 0, 1, 1]) * rows - 0.5)
        return float(x.min()), float(y.min()), float(x.max()), float(y.max())

    def coordinates(self, column: Floats, row: Floats) -> tuple[Floats, Floats]:
        """Where places in the grid lie in its CRS.

        Args:
            column: In cells from the first. Cell centres have whole columns and rows.
            row: Likewise.

        Returns:
            x and y, in the unit of the CRS.
        """
        a, b, c, d, e, f = self.transform[:6]
        return a * (column + 0.5) + b * (row + 0.5) + c, d * (column + 0.5) + e * (row + 0.5) + f

    def lonlat(self, column: Floats, row: Floats) -> tuple[Floats, Floats]:
        """Where places in the grid lie on the Earth.

        Args:
            column: In cells from the first. Cell centres have whole columns and rows.
            row: Likewise.

        Returns:
            Longitude and latitude (degrees, WGS 84); NaN off the Earth.
        """
        x, y = self.coordinates(column, row)
        if self.full_turn:
            # A grid with nodes on a pole reaches half a cell beyond it.
            pole = self.full_turn / 4
            y = np.where(np.abs(y) < pole + abs(self.transform.e), np.clip(y, -pole, pole), y)
        return to_lonlat(self.wkt, x, y)

    def centres(self, rows: slice = slice(None), columns: slice = slice(None)) -> tuple[Floats, Floats]:
        """Where the cell centres of a window lie.

        Args:
            rows: The window's rows; by default all.
            columns: Its columns; by default all.

        Returns:
            Longitude and latitude (degrees, WGS 84), each in the window's shape.
        """
        return self.lonlat(
            *np.meshgrid(np.arange(*columns.indices(self.shape[1])), np.arange(*rows.indices(self.shape[0])))
        )

    def pixels(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        """The inverse of ``lonlat``.

        Args:
            longitude: In degrees, WGS 84.
            latitude: In degrees, WGS 84.

        Returns:
            Column and row (cells), whole at cell centres; NaN where the CRS has no coordinates.
        """
        x, y = from_lonlat(self.wkt, longitude, latitude)
        if self.full_turn:
            x = x - self.full_turn * np.rint((x - (self.bounds[0] + self.bounds[2]) / 2) / self.full_turn)
        a, b, _, d, e, _ = (~self.transform)[:6]
        east, north = x - self.transform.c, y - self.transform.f
        return a * east + b * north - 0.5, d * east + e * north - 0.5

    @cached_property
    def footprint(self) -> Footprint:
        """Where the grid lies on the sphere."""
        rows, columns = self.shape
        column, row = np.meshgrid(np.linspace(-0.5, columns - 0.5, 65), np.linspace(-0.5, rows - 0.5, 65))
        longitude, latitude = self.lonlat(column, row)
        known = np.isfinite(longitude)
        if not known.any() or (self.full_turn and not known.all()):
            west, south, east, north = self.bounds
            raise InputError(
                Message(
                    "off_the_earth",
                    "'{name}' spans x {west:.10g} to {east:.10g} and y {south:.10g} to {north:.10g}, which is not "
                    "on the Earth in its CRS, {crs}. Assign the CRS that it was made in.",
                    name=self.name,
                    west=west,
                    east=east,
                    south=south,
                    north=north,
                    crs=self.crs.name,
                )
            )
        self._check_single_valued(column[known], row[known])
        footprint = Footprint.around(longitude[known], latitude[known])
        return footprint if known.all() else replace(footprint, radius=np.pi)

    def _check_single_valued(self, column: Floats, row: Floats) -> None:
        if self.full_turn:
            return
        inside = (column > 0) & (column < self.shape[1] - 1) & (row > 0) & (row < self.shape[0] - 1)
        column, row = column[inside], row[inside]
        column_back, row_back = self.pixels(*self.lonlat(column, row))
        strays = np.hypot(column_back - column, row_back - row) > max(self.shape) / 2
        if np.isfinite(self.values[row[strays].round().astype(int), column[strays].round().astype(int)]).any():
            raise InputError(
                Message(
                    "beyond_projection",
                    "'{name}' reaches beyond the edge of its projection, {crs}. "
                    "Reproject it to a geographic CRS, or to one made for the area.",
                    name=self.name,
                    crs=self.crs.name,
                )
            )

    @cached_property
    def cell_sides(self) -> tuple[float, float]:
        """The typical width and height of a cell on the ground (m)."""
        column, row = self.pixels(self.footprint.longitude, self.footprint.latitude)
        here = unit_vectors(*self.lonlat(column, row))
        width, height = (
            float(np.nanmedian(angle_between(here, unit_vectors(*self.lonlat(column + right, row + down)))))
            for right, down in ((0.1, 0.0), (0.0, 0.1))
        )
        return 10 * RADIUS * width, 10 * RADIUS * height

    def _is_inside(self, column: Floats, row: Floats, rim: float) -> Flags:
        """Whether places lie at most ``rim`` cells beyond the outer cell centres, whatever the rounding."""
        rim += ON_A_NODE
        across = np.isfinite(column) if self.period else (column > -rim) & (column < self.shape[1] - 1 + rim)
        return across & (row > -rim) & (row < self.shape[0] - 1 + rim)

    def covers(self, longitude: Floats, latitude: Floats) -> Flags:
        """Whether points lie within the grid's outline.

        Args:
            longitude: In degrees, WGS 84.
            latitude: In degrees, WGS 84.

        Returns:
            A flag for each point.
        """
        return self._is_inside(*self.pixels(longitude, latitude), 0.5)

    def cell_values(self, longitude: Floats, latitude: Floats) -> Floats:
        """The values of the cells in which points lie.

        Args:
            longitude: In degrees, WGS 84.
            latitude: In degrees, WGS 84.

        Returns:
            A value for each point, in the grid's unit; NaN outside.
        """
        column, row = np.broadcast_arrays(*self.pixels(longitude, latitude))
        inside = self._is_inside(column, row, 0.5)
        values = np.full(inside.shape, np.nan, self.values.dtype)
        values[inside] = self.values[
            _nearest(row[inside], self.shape[0], 0), _nearest(column[inside], self.shape[1], self.period)
        ]
        return values

    def has_data(self, longitude: Floats, latitude: Floats) -> Flags:
        """Whether points lie in cells that have a value.

        Args:
            longitude: In degrees, WGS 84.
            latitude: In degrees, WGS 84.

        Returns:
            A flag for each point.
        """
        return np.isfinite(self.cell_values(longitude, latitude))

    def sample(self, longitude: ArrayLike, latitude: ArrayLike, *, strict: bool = False) -> Floats:
        """Values bilinear between cell centres and level towards edges and voids.

        Args:
            longitude: In degrees, WGS 84.
            latitude: In degrees, WGS 84.
            strict: Give NaN unless all the cell centres around a point have values.

        Returns:
            A value for each point, in the grid's unit; NaN outside and in voids.
        """
        return self.interpolate(*self.pixels(np.asarray(longitude, float), np.asarray(latitude, float)), strict=strict)

    def interpolate(self, column: Floats, row: Floats, *, strict: bool = False) -> Floats:
        """As ``sample``, at places that are given in cells.

        Args:
            column: In cells from the first. Cell centres have whole columns and rows.
            row: Likewise.
            strict: Give NaN unless all the cell centres around a place have values.

        Returns:
            A value for each place, in the grid's unit; NaN outside and in voids.
        """
        column, row = np.broadcast_arrays(column, row)
        inside = self._is_inside(column, row, 0.0 if strict else 0.5)
        left, right, across = _neighbours(column[inside], self.shape[1], self.period)
        top, bottom, down = _neighbours(row[inside], self.shape[0], 0)
        corners = np.array([self.values[line, side] for line in (top, bottom) for side in (left, right)], float)
        with np.errstate(invalid="ignore"):
            found = bilinear(corners[0], corners[1], corners[2], corners[3], across, down)
        if (by_void := ~np.isfinite(found)).any():
            found[by_void] = _beside_voids(corners[:, by_void], across[by_void], down[by_void], strict)
        values = np.full(inside.shape, np.nan)
        values[inside] = found
        return values


def bilinear(north_west: Any, north_east: Any, south_west: Any, south_east: Any, east: Any, south: Any) -> Any:
    """The value at the fractions ``east`` and ``south`` of the way across four nodes. It takes numbers or arrays."""
    northern = north_west + east * (north_east - north_west)
    southern = south_west + east * (south_east - south_west)
    return northern + south * (southern - northern)


def _nearest(place: Floats, count: int, period: int) -> Integers:
    """Along one axis: the cell in which each place lies."""
    index = np.floor(place + 0.5).astype(np.intp)
    return index % period if period else np.clip(index, 0, count - 1)


def _neighbours(place: Floats, count: int, period: int) -> tuple[Integers, Integers, Floats]:
    """Along one axis: the cell centres before and after each place, and its fraction of the way between them."""
    place = place if period else np.clip(place, 0, count - 1)
    before = np.floor(place).astype(np.intp)
    if period:
        return before % period, (before + 1) % period, place - before
    return before, np.minimum(before + 1, count - 1), place - before


def _beside_voids(corners: Floats, across: Floats, down: Floats, strict: bool) -> Floats:
    """The weighted mean of those of the four corners that have values; NaN if the place's own cell has none."""
    is_known = np.isfinite(corners)
    weight, weighted = (
        bilinear(one[0], one[1], one[2], one[3], across, down)
        for one in (1.0 * is_known, np.where(is_known, corners, 0))
    )
    has_value = np.choose(2 * (down >= 0.5) + (across >= 0.5), is_known) & (weight > (1 - ON_A_NODE if strict else 0))
    return weighted / np.where(has_value, weight, np.nan)


# Working on a grid alike whether it is in memory or on disk


def cellwise(grid: Grid, convert: Callable[[Floats], Floats]) -> Grid:
    """The grid with each value converted: at once, or on disk as it is read. ``convert`` must survive pickling."""
    values: Any = grid.values
    if not isinstance(values, Cells):
        return replace(grid, values=convert(values))
    converted: Any = ConvertedCells(values, convert(values.overview), convert, None)
    return replace(grid, values=converted)


def checked_as_read(grid: Grid, check: BlockCheck) -> Grid:
    """A grid on disk that checks each block as it is read. A grid in memory comes back as it is."""
    values: Any = grid.values
    if not isinstance(values, Cells):
        return grid
    checked: Any = ConvertedCells(values, values.overview, np.asarray, check)
    return replace(grid, values=checked)


def window_of(grid: Grid, rows: range, columns: range) -> Grid:
    """A part of a grid, in memory and cut to its edges. The columns of a global grid may run across its seam."""
    rows = range(max(rows.start, 0), min(rows.stop, grid.shape[0]))
    if not grid.period:
        columns = range(max(columns.start, 0), min(columns.stop, grid.shape[1]))
    transform = grid.transform * Affine.translation(columns.start, rows.start)
    return replace(grid, values=window_values(grid, rows, columns), transform=transform)


def window_values(grid: Grid, rows: range, columns: range) -> Floats:
    """The values of a window that lies within the grid, or across the seam of a global one."""
    lines, period = slice(rows.start, rows.stop), grid.period
    if not period or (columns.start >= 0 and columns.stop <= grid.shape[1]):
        return grid.values[lines, columns.start : columns.stop]
    turns = range(columns.start // period * period, columns.stop, period)
    return np.hstack([grid.values[lines, max(columns.start - at, 0) : min(columns.stop - at, period)] for at in turns])
