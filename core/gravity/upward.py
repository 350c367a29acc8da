"""Poisson's integral as a matrix, from the cell means of a grid on the geoid to points above it.

The kernel is integrated over each cell (point to mean). At one height, with the kernel of one parallel, the integral
is a convolution. So a few heights and parallels are done by FFT, and each point is interpolated between them: no
matrix is stored, and the whole area is in one piece.
"""

from __future__ import annotations

from math import ceil, log
from typing import Any

import numpy as np
from scipy import fft, ndimage, sparse

from ..arrays import Floats
from ..earth.constants import RADIUS
from ..grids.geographic import axes
from ..grids.grid import Grid
from ..quadrature.polynomials import chebyshev_nodes, lagrange_weights
from ..runtime.progress import run_tasks

_TOLERANCE, _ROUGH_TOLERANCE = 3e-5, 1e-2
_REACH, _ROUGH_REACH = 256, 64
"""In cells. What lies beyond the first has about 1 % of the weight, and is taken to average to 0."""
RIM = 16
"""Over so many cells beyond the grid, the values at its edge fade to 0."""

Places = tuple[Floats, Floats, Floats]
"""Longitudes, latitudes and heights."""


class UpwardOperator:
    """To the centres of the cells at their ``heights`` (m), and then to any further ``points`` over the grid.

    Fields are flat, on the last axis. A ``rough`` operator is good to about 1 %, enough for sigmas, and far quicker.
    """

    def __init__(self, grid: Grid, heights: Floats, points: Places | None = None, *, rough: bool = False) -> None:
        self.shape, self.cells = grid.shape, grid.values.size
        self._steps = np.radians(abs(grid.transform.e)), np.radians(grid.transform.a)
        latitude = np.radians(axes(grid)[1])
        self.heights = np.maximum(np.concatenate([heights.ravel(), points[2] if points else ()]), 0)
        self._reach = [min(count + RIM, _ROUGH_REACH if rough else _REACH) for count in self.shape]
        self._size = [
            fft.next_fast_len(n + RIM + reach, real=True) for n, reach in zip(self.shape, self._reach, strict=True)
        ]
        self._spread = [_rim_matrix(count, size) for count, size in zip(self.shape, self._size, strict=True)]
        self._bicubic = _bicubic(grid, *points[:2]) if points else None

        tolerance = _ROUGH_TOLERANCE if rough else _TOLERANCE
        self._type: Any = np.float32 if rough else np.float64
        # The kernel is singular at imaginary heights of half a cell, which this variable moves far away.
        half = RADIUS * min(self._steps[0], self._steps[1] * np.cos(latitude).min()) / 2
        level = np.arcsinh(self.heights / half)
        levels = _nodes(level.min(), level.max(), np.ptp(level) / 2.6, tolerance)
        parallels = _nodes(
            latitude[0], latitude[-1], np.ptp(latitude) / 2 * (np.abs(np.tan(latitude)).max() + 0.05), tolerance
        )
        self._by_level = np.array(list(lagrange_weights(levels, level)), self._type)
        self._by_parallel = np.array(list(lagrange_weights(parallels, latitude)), self._type)[:, :, None]
        self._spectra = run_tasks(
            lambda height: np.array(
                [fft.rfft2(self._kernel(height, parallel).astype(self._type)) for parallel in parallels]
            ),
            list(half * np.sinh(levels)),
        )
        # The least stable wave alternates from cell to cell, and needs a few high cells to live on.
        summits = ndimage.uniform_filter(self.heights[: self.cells].reshape(self.shape), 3, mode="nearest")
        highest = self._kernel(max(summits.max(), 0), latitude[np.argmax(summits) // self.shape[1]])
        self.condition = float(1 / max(np.abs(fft.rfft2(highest)).min(), 1e-12))
        """An estimate: as if all the ground were as high as its highest part."""

    def _kernel(self, height: float, latitude: float) -> Floats:
        """Each cell's weight, by rows and columns from the cell to the point, in FFT order."""
        rows, columns = (np.arange(-reach, reach + 1) for reach in self._reach)
        rise = max(RADIUS * np.log1p(height / RADIUS), 1e-6)
        sides = RADIUS * self._steps[0], RADIUS * self._steps[1] * np.cos(latitude)
        y, x = (
            (np.append(index, index[-1] + 1) - 0.5) * side for index, side in zip((rows, columns), sides, strict=True)
        )
        angles = np.arctan(np.outer(y, x) / (rise * np.sqrt(y[:, None] ** 2 + x**2 + rise**2)))
        on_plane = np.diff(np.diff(angles, axis=0), axis=1) / (2 * np.pi)
        # The plane has the cell's shape right, and the sphere its distance and area.
        north = rows[:, None] * self._steps[0]
        widening = np.maximum(np.cos(latitude + north), 1e-3) / np.cos(latitude)
        across = widening * (np.cos(latitude) * np.sin(columns * self._steps[1] / 2)) ** 2
        chord2 = 4 * RADIUS**2 * (np.sin(north / 2) ** 2 + across)
        flat2 = (RADIUS * north) ** 2 + (columns * sides[1]) ** 2
        weights = on_plane * widening * ((flat2 + rise**2) / (chord2 + rise**2) / (1 + height / RADIUS)) ** 1.5
        image = np.zeros(self._size)
        image[np.ix_(rows, columns)] = weights
        return image

    def _between(self, field: Floats, matrices: list[Any]) -> Floats:
        """The product of each field with a sparse matrix from the left and one from the right."""
        return np.array([(matrices[1] @ (matrices[0] @ one).T).T for one in field], self._type)

    def apply(self, field: Floats) -> Floats:
        rows, columns = self.shape
        spectrum = fft.rfft2(self._between(field.reshape(-1, rows, columns), self._spread))

        def at_level(level: int) -> Floats:
            mixed = sum(
                weight * fft.ifft(spectrum * kernel, axis=1, overwrite_x=True)[:, :rows]
                for weight, kernel in zip(self._by_parallel, self._spectra[level], strict=True)
            )
            values = fft.irfft(mixed, self._size[1])[:, :, :columns].reshape(-1, self.cells)
            if self._bicubic is not None:
                values = np.hstack([values, (self._bicubic @ values.T).T.astype(self._type)])
            return values * self._by_level[level]

        return np.sum(run_tasks(at_level, range(len(self._spectra))), axis=0).reshape(*field.shape[:-1], -1)

    def transposed(self, values: Floats) -> Floats:
        def at_level(level: int) -> Floats:
            weighted = (values.reshape(-1, len(self.heights)) * self._by_level[level]).astype(self._type)
            field = weighted[:, : self.cells]
            if self._bicubic is not None:
                field = field + (self._bicubic.T @ weighted[:, self.cells :].T).T.astype(self._type)
            along = fft.rfft(field.reshape(-1, *self.shape), self._size[1])
            return sum(
                fft.fft(along * weight, self._size[0], axis=1) * kernel.conj()
                for weight, kernel in zip(self._by_parallel, self._spectra[level], strict=True)
            )  # type: ignore[return-value]

        whole = fft.irfft2(sum(run_tasks(at_level, range(len(self._spectra)))), self._size)
        return self._between(whole, [matrix.T for matrix in self._spread]).reshape(*values.shape[:-1], self.cells)


def _nodes(first: float, last: float, ratio: float, tolerance: float) -> Floats:
    """Enough of them for a function whose nearest singularity is 1 / ``ratio`` half-spans away."""
    if ratio < 1e-9:
        return np.array([(first + last) / 2])
    return chebyshev_nodes(first, last, min(ceil(log(1 / tolerance) / np.arcsinh(1 / ratio)), 24))


def _rim_matrix(count: int, size: int) -> sparse.csr_matrix:
    """Copies an axis into a longer, circular one, and carries its ends on."""
    places = np.arange(-RIM, count + RIM)
    nearest = np.clip(places, 0, count - 1)
    fade = np.cos(np.pi / 2 * np.abs(places - nearest) / (RIM + 1)) ** 2
    return sparse.csr_matrix((fade, (places % size, nearest)), (size, count))


def _bicubic(grid: Grid, longitude: Floats, latitude: Floats) -> sparse.csr_matrix:
    """From the centres to points, by the cubics through four by four of them."""
    indices, weights = [], []
    for place, count in zip(grid.pixels(longitude, latitude), grid.shape[::-1], strict=True):
        nodes = np.arange(min(count, 4))
        first = np.clip(np.floor(place) - 1, 0, count - len(nodes)).astype(int)
        indices.append(first[:, None] + nodes)
        weights.append(np.column_stack(list(lagrange_weights(nodes, np.clip(place, 0, count - 1) - first))))
    cells = (indices[1][:, :, None] * grid.shape[1] + indices[0][:, None, :]).reshape(len(longitude), -1)
    values = (weights[1][:, :, None] * weights[0][:, None, :]).ravel()
    return sparse.csr_matrix(
        (values, cells.ravel(), cells.shape[1] * np.arange(len(cells) + 1)), (len(cells), grid.values.size)
    )
