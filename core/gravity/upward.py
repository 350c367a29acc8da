"""Poisson's integral as a matrix, from the cell means of a grid on the geoid to points above it.

The kernel is integrated over each cell (point to mean). At one height, with the kernel of one parallel, the integral
is a convolution. Each point's kernel is interpolated between a few heights and parallels, whose kernels are in turn
mixtures of fewer still. Those are done by FFT: no matrix is stored, and the whole area is in one piece.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import product
from math import ceil, log
from operator import iadd, imul
from typing import Any

import numpy as np
from scipy import fft, ndimage, sparse

from ..numerics import chebyshev_nodes, lagrange_weights
from ..reference import RADIUS
from ..runtime import Floats, Integers, run_tasks
from ..spatial import Grid, axes
from .poisson_kernel import poisson_kernel, squared_distance

Places = tuple[Floats, Floats, Floats]
"""Longitudes and latitudes (degrees), and heights (m)."""

_TOLERANCE = 3e-5
_ROUGH_TOLERANCE = 1e-2
_REACH = 256  # cells
"""What lies beyond has about 1 % of the weight, and is taken to average to 0."""
_ROUGH_REACH = 64  # cells
_RIM = 16  # cells
"""Over so many cells beyond the grid, the values at its edge fade to 0."""


@dataclass(frozen=True, eq=False)
class _Convolution:
    """The geometry of the convolutions on one grid. Pairs are of rows and columns."""

    steps: tuple[float, float]
    latitude: Floats
    """The cells' sides, and the latitude of each row (radians)."""
    reach: list[int]
    """Of a kernel, in cells."""
    size: list[int]
    """Of the transforms."""
    precision: Any

    def kernel(self, height: float, latitude: float, most: int = _REACH) -> Floats:
        """Each cell's weight, by rows and columns from the cell to the point. The western half mirrors it."""
        down, across = np.minimum(self.reach, most)
        rows, columns = np.arange(-down, down + 1), np.arange(across + 1)
        return cell_weights(max(height, 1e-6), latitude, rows, columns, self.steps)

    def spectrum(self, kernel: Floats) -> Floats:
        """Of a kernel, shifted so that it leads from the grid with its rim to the grid alone."""
        image = np.zeros(self.size, self.precision)
        rows, columns = (np.arange(-reach, reach + 1) - _RIM for reach in self.reach)
        image[np.ix_(rows % self.size[0], columns % self.size[1])] = np.hstack([kernel[:, :0:-1], kernel])
        return fft.rfft2(image)

    def transform(self, fields: Floats) -> Floats:
        return fft.fft(fft.rfft(fields, self.size[1]), self.size[0], axis=1, overwrite_x=True)

    def transform_back(self, spectra: Floats, shape: tuple[int, ...]) -> Floats:
        return fft.irfft(fft.ifft(spectra, axis=1, overwrite_x=True)[:, : shape[0]], self.size[1])[:, :, : shape[1]]


@dataclass(frozen=True, eq=False)
class UpwardMatrix:
    """The matrix B, from ``upward_matrix``. Fields are flat, on the last axis.

        Δg(surface) = B Δg(geoid)

    Kingdon eq. 6.3; Foroughi eq. 1.17, 5.4.
    """

    shape: tuple[int, int]
    heights: Floats
    """Of the cells, and then of any points (m)."""
    _convolution: _Convolution
    _spectra: list[Floats]
    _weights: Floats
    """The spectra of a few kernels, and the weight that each has at every cell and point."""
    _fade: Floats
    _bicubic: sparse.csr_matrix | None

    @property
    def cells(self) -> int:
        return self.shape[0] * self.shape[1]

    @cached_property
    def condition(self) -> float:
        """An estimate of B's condition number, as if all the ground were as high as its highest part."""
        # The least stable wavelength is that of two cells, and needs a few high cells to live on.
        summits = ndimage.uniform_filter(self.heights[: self.cells].reshape(self.shape), 3, mode="nearest")
        highest = self._convolution.kernel(
            max(summits.max(), 0), self._convolution.latitude[np.argmax(summits) // self.shape[1]]
        )
        return float(1 / max(np.abs(self._convolution.spectrum(highest)).min(), 1e-12))

    def gains(self, height: float) -> Floats:
        """By what B multiplies each term of a cosine transform, under level ground of this ``height`` (m)."""
        waves = (np.pi * np.arange(count) / count for count in self.shape)
        return _response(self._convolution.kernel(height, self._convolution.latitude.mean(), _ROUGH_REACH), *waves).real

    def apply(self, field: Floats) -> Floats:
        fields = field.reshape(-1, *self.shape).astype(self._convolution.precision)
        spectrum = self._convolution.transform(np.pad(fields, ((0,), (_RIM,), (_RIM,)), "edge") * self._fade)

        def term(which: int) -> Floats:
            values: Floats = self._convolution.transform_back(spectrum * self._spectra[which], self.shape).reshape(
                -1, self.cells
            )
            if self._bicubic is not None:
                values = np.hstack([values, (self._bicubic @ values.T).T.astype(self._convolution.precision)])
            return values * self._weights[which]

        return reduce(iadd, run_tasks(term, range(len(self._spectra)))).reshape(*field.shape[:-1], -1)

    def transposed(self, values: Floats) -> Floats:
        rows = values.reshape(-1, len(self.heights)).astype(self._convolution.precision)

        def term(which: int) -> Floats:
            weighted = rows * self._weights[which]
            field = weighted[:, : self.cells]
            if self._bicubic is not None:
                field = field + (self._bicubic.T @ weighted[:, self.cells :].T).T.astype(self._convolution.precision)
            return imul(self._convolution.transform(field.reshape(-1, *self.shape)), self._spectra[which].conj())

        spectrum = reduce(iadd, run_tasks(term, range(len(self._spectra))))
        whole = self._convolution.transform_back(spectrum, self._fade.shape) * self._fade
        for along in (whole, whole.swapaxes(1, 2)):
            along[:, _RIM] += along[:, :_RIM].sum(axis=1)
            along[:, -_RIM - 1] += along[:, -_RIM:].sum(axis=1)
        return whole[:, _RIM:-_RIM, _RIM:-_RIM].reshape(*values.shape[:-1], self.cells)


def upward_matrix(
    grid: Grid, heights: Floats, points: Places | None = None, *, rough: bool = False, single: bool = False
) -> UpwardMatrix:
    """To the centres of the cells at their ``heights`` (m), and then to any ``points`` over the grid.

    A ``rough`` one is good to about 1 %, which is enough for sigmas, and far quicker. It works in ``single`` precision,
    as any other can.
    """
    steps, latitude = (np.radians(abs(grid.transform.e)), np.radians(grid.transform.a)), np.radians(axes(grid)[1])
    reach = [min(count + _RIM, _ROUGH_REACH if rough else _REACH) for count in grid.shape]
    size = [fft.next_fast_len(count + _RIM + most, real=True) for count, most in zip(grid.shape, reach, strict=True)]
    convolution = _Convolution(steps, latitude, reach, size, np.float32 if rough or single else np.float64)
    heights = np.maximum(np.concatenate([heights.ravel(), points[2] if points else ()]), 0)
    point_latitudes = np.radians(points[1]) if points else np.empty(0)
    spectra, weights = _tabulate(convolution, heights, point_latitudes, _ROUGH_TOLERANCE if rough else _TOLERANCE)
    fade = np.outer(*map(_rim_fade, grid.shape)).astype(convolution.precision)
    bicubic = _bicubic(grid, *points[:2]) if points else None
    return UpwardMatrix(grid.shape, heights, convolution, spectra, weights, fade, bicubic)


def _tabulate(
    convolution: _Convolution, heights: Floats, point_latitudes: Floats, tolerance: float
) -> tuple[list[Floats], Floats]:
    """The spectra of a few kernels, and the weight that each has at every cell and point."""
    steps, latitude = convolution.steps, convolution.latitude
    # The kernel is singular at imaginary heights of half a cell, which the variable ``level`` moves far away.
    half = RADIUS * min(steps[0], steps[1] * np.cos(latitude).min()) / 2
    level = np.arcsinh(heights / half)
    levels = _nodes(level.min(), level.max(), np.ptp(level) / 2.6, tolerance)
    change = np.ptp(latitude) / 2 * (np.abs(np.tan(latitude)).max() + 0.05)
    parallels = _nodes(latitude[0], latitude[-1], change, tolerance)
    kernels = np.array(run_tasks(lambda at: convolution.kernel(*at), list(product(half * np.sinh(levels), parallels))))
    mixtures = _fewest_mixtures(kernels, tolerance)
    spectra = run_tasks(lambda mixture: convolution.spectrum(np.tensordot(mixture, kernels, 1)), list(mixtures))
    by_row, by_point = (np.array(list(lagrange_weights(parallels, at))) for at in (latitude, point_latitudes))
    columns = (len(heights) - len(point_latitudes)) // len(latitude)
    weights = np.zeros((len(mixtures), len(level)), convolution.precision)
    by_level = mixtures.reshape(len(mixtures), len(levels), -1).swapaxes(0, 1)
    for mixture, weight in zip(by_level, lagrange_weights(levels, level), strict=True):
        weights += weight * np.hstack([np.repeat(mixture @ by_row, columns, 1), mixture @ by_point])
    return spectra, weights


def _response(kernels: Floats, north: Floats, east: Floats) -> Floats:
    """The spectra of eastern halves of kernels, at some wavenumbers (radians a cell)."""
    rows, columns = np.arange(kernels.shape[-2]) - kernels.shape[-2] // 2, np.arange(kernels.shape[-1])
    along = kernels @ (np.where(columns, 2, 1)[:, None] * np.cos(np.outer(columns, east)))
    return np.cos(np.outer(north, rows)) @ along - 1j * (np.sin(np.outer(north, rows)) @ along)


def _fewest_mixtures(kernels: Floats, tolerance: float) -> Floats:
    """Orthonormal rows that mix the kernels, such that the mixtures hold each one's spectrum within the tolerance."""
    waves = np.append(0, np.geomspace(1 / kernels.shape[-1], np.pi, 24))
    spectra: Floats = _response(kernels, waves, waves).reshape(len(kernels), -1)
    mixtures = np.linalg.svd(np.hstack([spectra.real, spectra.imag]), full_matrices=False)[0].T
    for count, mixture in enumerate(mixtures, 1):
        spectra = spectra - np.outer(mixture, mixture @ spectra)
        if np.abs(spectra).max() < tolerance:
            return mixtures[:count]
    return mixtures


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
    """Chebyshev's, as many as a function needs whose nearest singularity is 1 / ``ratio`` half-spans away."""
    if ratio < 1e-9:
        return np.array([(first + last) / 2])
    return chebyshev_nodes(first, last, min(ceil(log(1 / tolerance) / np.arcsinh(1 / ratio)), 24))


def _rim_fade(count: int) -> Floats:
    """The factor on the values along an axis of so many cells and its two rims."""
    places = np.arange(-_RIM, count + _RIM)
    return np.cos(np.pi / 2 * (places - np.clip(places, 0, count - 1)) / (_RIM + 1)) ** 2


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
