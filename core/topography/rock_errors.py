"""How errors of density that are the same throughout each rock unit add up along a plumbline."""

from __future__ import annotations

import numpy as np

from ..runtime import Floats, run_tasks
from ..spatial import METRES_A_DEGREE, Grid, cellwise
from .input_errors import InputErrors, sigma_at

_SAMPLES, _POINTS_A_TASK = 48, 4000
_SHARES = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
_RADII = _SHARES * (2 - _SHARES) / (2 * (1 - _SHARES))
"""In heights: rings of equal weight under the kernel 1 / s - 1 / sqrt(s² + H²) of a column from the geoid to H."""
_ANGLES = np.arange(_SAMPLES) * np.pi * (3 - 5**0.5)
_MOST_LINES, _SMALL_STEP = 500, 50.0
"""The rows or columns that are looked at, and a step (kg/m³) that is no border between rocks."""


class RockErrors:
    """A unit is all cells of one density. A lone cell between units is mixed, and joins the likest of them.

    A smooth raster has no units, and its neighbouring cells share their errors.
    """

    def __init__(self, density: Grid | None, errors: InputErrors) -> None:
        self._errors = errors
        self._units = None
        if density and not (errors.density_correlated or _is_smooth(density.thinned.values)):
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
            sigma = sigma_at(self._errors.density_grid, self._errors.density, *place)
            unit = sigma_at(self._units, 0.0, *place)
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
    def neighbours(table: Floats) -> list[Floats]:
        padded = np.pad(table, 1, constant_values=np.nan)
        return [padded[:-2, 1:-1], padded[2:, 1:-1], padded[1:-1, :-2], padded[1:-1, 2:]]

    is_pure = np.any([other == values for other in neighbours(values)], axis=0)
    units, gap = values.copy(), np.where(is_pure, 0, np.inf).astype(values.dtype)
    for other in neighbours(np.where(is_pure, values, np.nan)):
        closer = np.abs(other - values) < gap
        units[closer], gap[closer] = other[closer], np.abs(other - values)[closer]
    return units
