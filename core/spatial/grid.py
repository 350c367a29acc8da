"""The grid type: one band of a raster, with its place on the Earth."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from affine import Affine
from numpy.typing import ArrayLike
from pyproj import CRS

from ..reference import RADIUS
from ..runtime import Flags, Floats, InputError, Message
from .cells import Cells
from .coordinates import Footprint, angle_between, from_lonlat, parse_crs, to_lonlat, unit_vectors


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
    def thinned(self) -> Grid:
        """The grid itself if it is in memory, and else its overview."""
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

    def _cell_values(self, column: Floats, row: Floats) -> Floats:
        """The values at whole columns and rows; NaN outside."""
        column = column % self.period if self.period else column
        inside = (column >= 0) & (column < self.shape[1]) & (row >= 0) & (row < self.shape[0])
        found = self.values[np.where(inside, row, 0).astype(int), np.where(inside, column, 0).astype(int)]
        return np.where(inside, found, np.nan)

    def _containing_cell(self, column: Floats, row: Floats) -> tuple[Floats, Floats]:
        # A point on the outline counts as inside, whatever the rounding.
        column, row = (
            np.where(np.abs(index - (count - 1) / 2) < count / 2 + 1e-6, np.clip(index, 0, count - 1), index)
            for index, count in ((column, self.shape[1]), (row, self.shape[0]))
        )
        return np.floor(column + 0.5), np.floor(row + 0.5)

    def covers(self, longitude: Floats, latitude: Floats) -> Flags:
        """Whether points lie within the grid's outline.

        Args:
            longitude: In degrees, WGS 84.
            latitude: In degrees, WGS 84.

        Returns:
            A flag for each point.
        """
        column, row = self._containing_cell(*self.pixels(longitude, latitude))
        return (row >= 0) & (row < self.shape[0]) & (((column >= 0) & (column < self.shape[1])) | bool(self.period))

    def cell_values(self, longitude: Floats, latitude: Floats) -> Floats:
        """The values of the cells in which points lie.

        Args:
            longitude: In degrees, WGS 84.
            latitude: In degrees, WGS 84.

        Returns:
            A value for each point, in the grid's unit; NaN outside.
        """
        return self._cell_values(*self._containing_cell(*self.pixels(longitude, latitude)))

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
        column, row = self.pixels(np.asarray(longitude, float), np.asarray(latitude, float))
        weighted, weights = np.zeros(np.shape(column)), np.zeros(np.shape(column))
        for corner_column in (np.floor(column), np.floor(column) + 1):
            for corner_row in (np.floor(row), np.floor(row) + 1):
                value = self._cell_values(corner_column, corner_row)
                weight = (1 - np.abs(column - corner_column)) * (1 - np.abs(row - corner_row))
                weighted += np.where(np.isnan(value), 0, weight * value)
                weights += np.where(np.isnan(value), 0, weight)
        known = np.isfinite(self._cell_values(*self._containing_cell(column, row)))
        known &= weights > (1 - 1e-6 if strict else 0)
        return np.where(known, weighted / np.maximum(weights, 1e-12), np.nan)
