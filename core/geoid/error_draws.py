"""Random errors of the gravity and of the DEM, for the geoid's Monte Carlo. None of this depends on the kernel."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
from scipy import ndimage

from ..gravity import PLATE, Continuation, UpwardOperator, WorkingGrid, gridding_errors
from ..reference import STANDARD_DENSITY
from ..runtime import Arrays, Floats, cache_key, cached, run_tasks
from ..topography import InputErrors

_PARTS = ("gravity", "gravity_mean", "sheet", "sheet_mean")


class ErrorDraws:
    """It can be sent to a worker. Each draw has a seed of its own, so it is the same wherever it is made."""

    def __init__(self, working: WorkingGrid, continuation: Continuation, errors: InputErrors) -> None:
        self._gravity, self._grid = gridding_errors(working, continuation), working.grid
        self._height, self._dem_sigma = working.cells.means["height"], errors.dem
        self._dem_area = errors.dem_area(float(np.prod(working.reducer.terrain.ground.dem.cell_sides)))

    def prepared(self) -> Callable[..., Arrays]:
        """For ``Workers``."""
        return partial(self._batch, cache_key(self))

    def _batch(self, key: str, numbers: range) -> Arrays:
        """The errors of "gravity" on the geoid, a "sheet" of rock on the ground, and the "_mean" of each (mGal)."""

        def compute() -> Arrays:
            # Built here, where they have all the cores.
            _ = self._plumbline, self._gravity.response.system
            return dict(zip(_PARTS, np.stack(run_tasks(self._draw, numbers), axis=1), strict=True))

        return cached("draws", (key, numbers), compute)

    def _draw(self, number: int) -> Floats:
        fields = np.array([self._gravity.draw(number), self._sheet(number)], np.float32)
        return np.stack([fields, self.along_plumbline(fields)], axis=1).reshape(len(_PARTS), *self._grid.shape)

    @cached_property
    def _plumbline(self) -> list[UpwardOperator]:
        """Two Gauss nodes give the mean over a plumbline."""
        return [UpwardOperator(self._grid, self._height * (0.5 + side / 12**0.5), rough=True) for side in (-1, 1)]

    def along_plumbline(self, fields: Floats) -> Floats:
        """The mean, from the ground down to the geoid, of harmonic fields that have these values on the ground."""
        flat = fields.reshape(len(fields), -1)
        return np.mean([operator.apply(flat) for operator in self._plumbline], axis=0).reshape(fields.shape)

    def _sheet(self, number: int) -> Floats:
        """The attraction (mGal) of a sheet of rock, δH thick, that only the DEM has.

        s = 2πGρ δH
        """
        width, height = self._grid.cell_sides
        noise = np.random.default_rng([1, number]).standard_normal(self._grid.shape)
        radius, sigma = np.sqrt(self._dem_area / np.pi) / 2, self._dem_sigma * np.sqrt(self._dem_area / width / height)
        smoothed = ndimage.gaussian_filter(noise, (radius / height, radius / width), mode="wrap")
        return PLATE * STANDARD_DENSITY * sigma * smoothed
