"""The errors of the inputs, from which results get their sigmas, and how those of density add up."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..runtime import Floats, InputError, Message, run_tasks
from ..spatial import METRES_A_DEGREE, Grid, cellwise, scaled
from .density_model import cell_values_or

_SAMPLES = 48  # around each point
_SHARES = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
_RADII = _SHARES * (2 - _SHARES) / (2 * (1 - _SHARES))
"""As multiples of the height H: rings of equal weight under the kernel 1 / s - 1 / sqrt(s² + H²) of a column."""
_ANGLES = np.arange(_SAMPLES) * np.pi * (3 - 5**0.5)
_POINTS_A_TASK = 4000
_MOST_LINES = 500  # So many rows and columns tell whether a raster is smooth.
_SMALL_STEP = 50.0  # kg/m³: a smaller step between cells is no border between rocks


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
            if ((overview := grid.overview.values) < 0).any():
                raise InputError(
                    Message(
                        "negative_sigmas", "'{name}' has negative values, so it does not hold sigmas.", name=grid.name
                    )
                )
            if 0 < np.nanmax(overview, initial=0) < 1:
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


class RockErrors:
    """Errors of density that are the same throughout each rock unit, and independent between units.

    A unit is all the cells of one density. A lone cell between units is a mixture, and joins the one closest in
    density. A smooth raster has no units, and its neighbouring cells share their errors.
    """

    def __init__(self, density: Grid | None, errors: InputErrors) -> None:
        self._errors = errors
        self._units = None
        if density and not (errors.density_correlated or _is_smooth(density.overview.values)):
            # On disk, a mixed cell at the rim of a block chooses among its neighbours in that block.
            self._units = cellwise(density, _unmixed)

    def effective_sigma(self, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
        """The one error (kg/m³) of all rock around each point that would have the same effect there.

            σ = sqrt(Σ (w(u) σ(u))²)

        Errors are independent between units u. w(u) is a unit's share of the kernel 1 / s − 1 / sqrt(s² + H²), which
        is the plane limit of the difference between the potentials on the geoid and at the height H (m).
        """
        if not (self._units or self._errors.density_grid):
            return np.full(len(height), self._errors.density)

        def some(first: int) -> Floats:
            lon, lat, rise = (values[first : first + _POINTS_A_TASK, None] for values in (longitude, latitude, height))
            radius = np.abs(rise) * _RADII / METRES_A_DEGREE
            place = (
                lon + radius * np.sin(_ANGLES) / np.maximum(np.cos(np.radians(lat)), 1e-3),
                np.clip(lat + radius * np.cos(_ANGLES), -90, 90),
            )
            sigma = cell_values_or(self._errors.density_grid, self._errors.density, *place)
            unit = cell_values_or(self._units, 0.0, *place)
            order = np.argsort(unit, axis=1)
            unit, sigma = (np.take_along_axis(values, order, axis=1) for values in (unit, sigma))
            run = (
                np.cumsum(np.diff(unit, axis=1, prepend=unit[:, :1]) != 0, axis=1)
                + _SAMPLES * np.arange(len(lon))[:, None]
            )
            shares = np.bincount(run.ravel(), sigma.ravel(), sigma.size).reshape(sigma.shape) / _SAMPLES
            return np.sqrt(np.sum(shares**2, axis=1))

        return np.concatenate([np.empty(0), *run_tasks(some, range(0, len(height), _POINTS_A_TASK))])


def _is_smooth(values: Floats) -> bool:
    """Whether the density, where it changes from cell to cell, mostly does so in runs of small steps."""
    changes = runs = 0
    for table in (values[:: len(values) // _MOST_LINES + 1], values.T[:: len(values.T) // _MOST_LINES + 1]):
        step = np.abs(np.diff(table, axis=1))
        small = (step > 0) & (step < _SMALL_STEP)
        changes += np.count_nonzero(step > 0)
        runs += np.count_nonzero(small[:, :-2] & small[:, 1:-1] & small[:, 2:])
    return runs > changes / 2


def _unmixed(values: Floats) -> Floats:
    """Give each cell that equals none of its neighbours the closest density among those that do."""

    def neighbours(table: Floats) -> list[Floats]:
        padded = np.pad(table, 1, constant_values=np.nan)
        return [padded[:-2, 1:-1], padded[2:, 1:-1], padded[1:-1, :-2], padded[1:-1, 2:]]

    is_pure = np.any([other == values for other in neighbours(values)], axis=0)
    units, gap = values.copy(), np.where(is_pure, 0, np.inf).astype(values.dtype)
    for other in neighbours(np.where(is_pure, values, np.nan)):
        closer = np.abs(other - values) < gap
        units[closer], gap[closer] = other[closer], np.abs(other - values)[closer]
    return units
