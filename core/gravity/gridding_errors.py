"""Errors of gridded anomalies by Monte Carlo: a field like the true one is observed with noise, and gridded."""

from __future__ import annotations

import numpy as np
from scipy import fft, ndimage

from ..arrays import Floats
from ..runtime.progress import Progress, part
from .downward import Continuation
from .working_grid import WorkingGrid

_PADDING, _BATCHES, _DRAWS_A_BATCH = 64, 3, 8


class GriddingErrors:
    def __init__(self, working: WorkingGrid) -> None:
        self._working, self._random = working, np.random.default_rng(0)
        grid, gridded, data = working.grid, working.gridded, working.gridded.source
        rows, columns = (fft.next_fast_len(count + _PADDING, real=True) for count in grid.shape)
        self._size, self._amplitudes = (rows, columns), data.covariance.amplitudes((rows, columns), grid.cell_sides)
        self._cells = np.array(grid.pixels(data.longitude, data.latitude)[::-1])
        roughness = ndimage.map_coordinates(gridded.roughness, self._cells, order=1, mode="nearest")
        self._noise = np.maximum(data.sigma, np.sqrt(data.noise) * roughness) if working.has_stations else data.sigma
        """As stated, unless the stations show more."""

    def _draw(self, with_points: bool) -> Floats:
        gridded, (rows, columns) = self._working.gridded, self._working.grid.shape
        truth = fft.irfft2(fft.rfft2(self._random.standard_normal(self._size)) * self._amplitudes, self._size)
        seen = ndimage.map_coordinates(truth, self._cells, order=3, mode="grid-wrap")
        noise = self._noise * self._random.standard_normal(len(seen))
        missed = (gridded.weights @ seen - truth[:rows, :columns].ravel()) * gridded.roughness.ravel()
        return np.concatenate([missed + gridded.weights @ noise, noise[self._working.on_grid & with_points]])

    def on_geoid(self, continuation: Continuation, count: int, progress: Progress) -> Floats:
        """Some Monte Carlo samples (mGal), continued downward as the data were."""
        errors = np.array([self._draw(continuation.points is not None) for _ in range(count)])
        return continuation.respond(errors, progress).reshape(count, *self._working.grid.shape)

    def sigma_on_geoid(self, continuation: Continuation, progress: Progress) -> Floats:
        steps = [part(progress, done / _BATCHES, (done + 1) / _BATCHES) for done in range(_BATCHES)]
        variance = np.mean(
            [np.mean(self.on_geoid(continuation, _DRAWS_A_BATCH, step) ** 2, axis=0) for step in steps], axis=0
        )
        return np.sqrt(ndimage.gaussian_filter(variance, 1, mode="nearest"))
