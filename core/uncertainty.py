"""The errors of the inputs, from which results get their sigmas."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from .arrays import Floats
from .errors import InputError

if TYPE_CHECKING:
    from .grids.grid import Grid


@dataclass(frozen=True, eq=False)
class InputErrors:
    """Standard deviations.

    ``dem`` (m) has the correlation exp(-(distance / ``dem_length``)²); a length (m) of 0 makes the cells independent.
    ``density`` (kg/m³) holds wherever the grid ``density_grid`` has no sigma, and is the same throughout a rock unit.
    ``disturbance`` (mGal), or ``disturbance_grid``, is that of each cell of a no-topography disturbance on its own.
    """

    dem: float = 5.0
    dem_length: float = 300.0
    density: float = 150.0
    density_grid: Grid | None = None
    disturbance: float = 2.0
    disturbance_grid: Grid | None = None

    def __post_init__(self) -> None:
        if not all(0 <= value < np.inf for value in (self.dem, self.dem_length, self.density, self.disturbance)):
            raise InputError("The sigmas of the inputs, and the correlation length, must be numbers of 0 or more.")
        if 0 < self.density < 1:
            raise InputError(f"The sigma of the density is {self.density:g}. Give it in kg/m3, not in g/cm3.")
        if grid := self.density_grid:
            if (grid.values < 0).any():
                raise InputError(f"'{grid.name}' has negative values, so it does not hold sigmas.")
            if 0 < np.nanmax(grid.values, initial=0) < 1:
                object.__setattr__(self, "density_grid", replace(grid, values=1000 * grid.values))

    def dem_area(self, cell_area: float) -> float:
        """The integral (m²) of the DEM's correlation."""
        return max(np.pi * self.dem_length**2, cell_area)


USUAL_ERRORS = InputErrors()


def sigma_at(grid: Grid | None, otherwise: float, longitude: Floats, latitude: Floats) -> Floats:
    """That of the cell in which each point lies."""
    found = grid.cell_values(longitude, latitude) if grid else np.full(np.shape(longitude), np.nan)
    return np.where(np.isnan(found), otherwise, found)
