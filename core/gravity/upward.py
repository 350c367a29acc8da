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

from ..arrays import Floats, Integers
from ..earth.constants import RADIUS
from ..grids.geographic import axes
from ..grids.grid import Grid
from ..quadrature.polynomials import chebyshev_nodes, lagrange_weights
from ..runtime.progress import run_tasks
from .poisson_kernel import poisson_kernel, squared_distance

_TOLERANCE, _ROUGH_TOLERANCE = 3e-5, 1e-2
_REACH, _ROUGH_REACH = 256, 64
"""In cells. What lies beyond the first has about 1 % of the weight, and is taken to average to 0."""
RIM = 16
"""Over so many cells beyond the grid, the values at its edge fade to 0."""

Places = tuple[Floats, Floats, Floats]
"""Longitudes, latitudes and heights."""


class UpwardOperator:
    """The matrix B, to the centres of the cells at their ``heights`` (m), and then to any ``points`` over the grid.

        Δg(surface) = B Δg(geoid)

    Kingdon eq. 6.3; Foroughi eq. 1.17, 5.4. Fields are flat, on the last axis. A ``rough`` operator is good to about
    1 %, enough for sigmas, and far quicker.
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
        self._type: Any = np.float32 if rough else np.float64
        self._tabulate(latitude, _ROUGH_TOLERANCE if rough else _TOLERANCE)
        self.condition = self._condition(latitude)
        """An estimate: as if all the ground were as high as its highest part."""

    def _tabulate(self, latitude: Floats, tolerance: float) -> None:
        """The kernel's spectra at a few heights and parallels, and the weights that interpolate between them."""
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

    def _condition(self, latitude: Floats) -> float:
        # The least stable wavelength is that of two cells, and needs a few high cells to live on.
        summits = ndimage.uniform_filter(self.heights[: self.cells].reshape(self.shape), 3, mode="nearest")
        highest = self._kernel(max(summits.max(), 0), latitude[np.argmax(summits) // self.shape[1]])
        return float(1 / max(np.abs(fft.rfft2(highest)).min(), 1e-12))

    def _kernel(self, height: float, latitude: float) -> Floats:
        """Each cell's weight, by rows and columns from the cell to the point, in FFT order."""
        rows, columns = (np.arange(-reach, reach + 1) for reach in self._reach)
        image = np.zeros(self._size)
        image[np.ix_(rows, columns)] = cell_weights(max(height, 1e-6), latitude, rows, columns, self._steps)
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


def cell_weights(
    height: float, latitude: float, rows: Integers, columns: Integers, steps: tuple[float, float]
) -> Floats:
    """The elements of B, without unit, for a point at a ``height`` (m) and the cells so many rows and columns away.

        b = R / (4π r) ∬ K dΩ, over the cell

    Kingdon eq. 6.5 (point to mean). In place of its average over samples, the kernel at the cell's centre is scaled by
    the ratio of mean to centre that it has on a plane. ``latitude`` and the ``steps`` north and east are in radians.
    """
    north = rows[:, None] * steps[0]
    cosine = np.maximum(np.cos(latitude + north), 1e-3)
    haversine = np.sin(north / 2) ** 2 + np.cos(latitude) * cosine * np.sin(columns * steps[1] / 2) ** 2
    kernel = poisson_kernel(height, np.sqrt(squared_distance(height, 4 * RADIUS**2 * haversine)))
    at_centre = RADIUS / (4 * np.pi * (RADIUS + height)) * kernel * cosine * steps[0] * steps[1]
    sides = RADIUS * steps[0], RADIUS * steps[1] * np.cos(latitude)
    return at_centre * _mean_over_centre(height * np.sqrt(RADIUS / (RADIUS + height)), rows, columns, sides)


def _mean_over_centre(rise: float, rows: Integers, columns: Integers, sides: tuple[float, float]) -> Floats:
    """On a plane, the kernel's integral over a cell is the solid angle under which a point at ``rise`` (m) sees it."""
    y, x = ((np.append(index, index[-1] + 1) - 0.5) * side for index, side in zip((rows, columns), sides, strict=True))
    corners = np.arctan(np.outer(y, x) / (rise * np.sqrt(y[:, None] ** 2 + x**2 + rise**2)))
    distance2 = (rows[:, None] * sides[0]) ** 2 + (columns * sides[1]) ** 2 + rise**2
    return np.diff(np.diff(corners, axis=0), axis=1) * distance2**1.5 / (rise * sides[0] * sides[1])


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
