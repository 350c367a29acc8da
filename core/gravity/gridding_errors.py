"""Errors of gridded anomalies by Monte Carlo: a field like the true one is observed with noise, and gridded."""

from __future__ import annotations

import numpy as np
from scipy import fft, ndimage

from ..runtime import Floats, run_tasks
from .downward import Continuation
from .working_grid import WorkingGrid

_PADDING, _DRAWS = 64, 24


class GriddingErrors:
    def __init__(self, working: WorkingGrid, continuation: Continuation) -> None:
        grid, gridded, data = working.grid, working.gridded, working.gridded.source
        self._weights, self._roughness, self.response = gridded.weights, gridded.roughness, continuation.response
        rows, columns = (fft.next_fast_len(count + _PADDING, real=True) for count in grid.shape)
        self._size, self._amplitudes = (rows, columns), data.covariance.amplitudes((rows, columns), grid.cell_sides)
        self._cells = np.array(grid.pixels(data.longitude, data.latitude)[::-1])
        self._are_points = working.on_grid & (continuation.points is not None)
        roughness = ndimage.map_coordinates(gridded.roughness, self._cells, order=1, mode="nearest")
        self._noise = np.maximum(data.sigma, np.sqrt(data.noise) * roughness) if working.has_stations else data.sigma
        """As stated, unless the stations show more."""

    def on_geoid(self, number: int) -> Floats:
        """One Monte Carlo sample (mGal), continued downward as the data were."""
        random, (rows, columns) = np.random.default_rng([0, number]), self._roughness.shape
        truth = fft.irfft2(fft.rfft2(random.standard_normal(self._size)) * self._amplitudes, self._size)
        seen = ndimage.map_coordinates(truth, self._cells, order=3, mode="grid-wrap")
        noise = self._noise * random.standard_normal(len(seen))
        of_truth, of_noise = (self._weights @ np.column_stack([seen, noise])).T
        missed = (of_truth - truth[:rows, :columns].ravel()) * self._roughness.ravel()
        return self.response(np.concatenate([missed + of_noise, noise[self._are_points]])[None]).reshape(rows, columns)

    def sigma_on_geoid(self) -> Floats:
        _ = self.response.system
        squares = run_tasks(lambda number: np.float32(self.on_geoid(number) ** 2), range(_DRAWS))
        return np.sqrt(ndimage.gaussian_filter(np.mean(squares, axis=0, dtype=float), 1, mode="nearest"))
