"""The errors of the inputs, from which results get their sigmas."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..runtime import Floats, InputError, Message

if TYPE_CHECKING:
    from ..spatial import Grid


@dataclass(frozen=True, eq=False)
class InputErrors:
    """The standard deviations of the inputs, from which results get their sigmas.

    Attributes:
        dem: Of the DEM's heights (m), with the correlation exp(-(distance / ``dem_length``)²).
        dem_length: That correlation length (m). 0 makes the cells independent.
        density: Of the density (kg/m³), wherever ``density_grid`` has none. The error is the same throughout a rock
            unit.
        density_grid: The sigmas of the density, cell by cell (kg/m³; values all under 1 are taken as g/cm³).
        disturbance: Of each cell of a no-topography disturbance on its own (mGal), wherever ``disturbance_grid`` has
            none.
        disturbance_grid: The sigmas of that disturbance, cell by cell (mGal).
        density_correlated: Whether all the rock around a point shares its error, whatever the units, as in a density
            from ``estimate_density``. A smooth density raster is taken so in any case.
    """

    dem: float = 5.0
    dem_length: float = 300.0
    density: float = 150.0
    density_grid: Grid | None = None
    disturbance: float = 2.0
    disturbance_grid: Grid | None = None
    density_correlated: bool = False

    def __post_init__(self) -> None:
        if not all(0 <= value < np.inf for value in (self.dem, self.dem_length, self.density, self.disturbance)):
            raise InputError(
                Message(
                    "bad_input_sigma",
                    "The sigmas of the inputs, and the correlation length, must be numbers of 0 or more.",
                )
            )
        if 0 < self.density < 1:
            raise InputError(
                Message(
                    "density_sigma_unit",
                    "The sigma of the density is {sigma:g}. Give it in kg/m3, not in g/cm3.",
                    sigma=self.density,
                )
            )
        if grid := self.density_grid:
            # Imported here, so that this module needs neither pyproj nor rasterio.
            from ..spatial import scaled

            if ((held := grid.thinned.values) < 0).any():
                raise InputError(
                    Message(
                        "negative_sigmas", "'{name}' has negative values, so it does not hold sigmas.", name=grid.name
                    )
                )
            if 0 < np.nanmax(held, initial=0) < 1:
                object.__setattr__(self, "density_grid", scaled(grid, 1000))

    def dem_area(self, cell_area: float) -> float:
        """The area over which the DEM has one error: the integral of its correlation, for the length L.

            ∬ exp(-(distance / L)²) dA = π L²

        Args:
            cell_area: That of a cell of the DEM (m²), which is the least that comes back.

        Returns:
            The area (m²).
        """
        return max(np.pi * self.dem_length**2, cell_area)


USUAL_ERRORS = InputErrors()


def sigma_at(grid: Grid | None, otherwise: float, longitude: Floats, latitude: Floats) -> Floats:
    """That of the cell in which each point lies."""
    found = grid.cell_values(longitude, latitude) if grid else np.full(np.shape(longitude), np.nan)
    return np.where(np.isnan(found), otherwise, found)
