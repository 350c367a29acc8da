"""Solving Poisson's equation B x = d for the anomalies x on the geoid. Each way has its own regularisation."""

from __future__ import annotations

from dataclasses import dataclass
from math import log

import numpy as np
from scipy import fft, sparse

from ..runtime import Floats, advance
from .upward import UpwardOperator

MOST_ITERATIONS = 5000
_FEW_CELLS, _PRECONDITIONED_LEVELS, _PRECONDITIONED_TERMS = 2500, 12, 3


@dataclass(frozen=True, eq=False)
class Solution:
    values: Floats
    history: list[float]
    """The quantity that the iteration watches, from its start."""
    target: float

    @property
    def has_converged(self) -> bool:
        return self.history[-1] <= self.target


def _report(history: list[float], target: float) -> bool:
    """Whether to go on."""
    if history[-1] <= target or len(history) > MOST_ITERATIONS:
        return False
    advance(max(log(history[0] / min(history)) / log(history[0] / max(target, 1e-300)), len(history) / MOST_ITERATIONS))
    return True


def jacobi(upward: UpwardOperator, data: Floats, tolerance: float) -> Solution:
    """Jacobi's iteration, until no misfit at the surface passes the ``tolerance``. All is in mGal.

        x ← d + (I - B) x,  while max |B x - d| > tolerance

    Kingdon eq. 6.7, 6.10, 6.11; Foroughi eq. 1.20.
    """
    values = data.copy()
    misfit = data - upward.apply(values)
    history = [float(np.abs(misfit).max())]
    while _report(history, tolerance):
        values += misfit
        misfit = data - upward.apply(values)
        history.append(float(np.abs(misfit).max()))
    return Solution(values, history, tolerance)


def krylov(upward: UpwardOperator, data: Floats, noise: float) -> Solution:
    """Conjugate gradients on the normal equations, until the rms misfit is down to the noise (Morozov's principle)."""
    values, misfit = np.zeros(upward.cells), data.copy()
    direction = gradient = upward.transposed(misfit)
    history = [float(np.sqrt(np.mean(misfit**2)))]
    while _report(history, noise):
        image, size = upward.apply(direction), np.sum(gradient**2)
        length = size / np.sum(image**2)
        values, misfit = values + length * direction, misfit - length * image
        gradient = upward.transposed(misfit)
        direction = gradient + np.sum(gradient**2) / size * direction
        history.append(float(np.sqrt(np.mean(misfit**2))))
    return Solution(values, history, noise)


class LeastSquares:
    """Least squares with Tikhonov regularisation, for anomalies in mGal.

        x = (Bᵀ P B + Qᵀ Q)⁻¹ Bᵀ P d,  where Q = damping H² ∇²

    Without damping, this is Foroughi eq. 5.6. P holds the ``weights``, of about 1, and H the cells' heights (m).
    At a wavenumber k, data are multiplied by b / (b² + damping² (kH)⁴), where b = e^(-kH). With a damping of 0.01,
    wavelengths over 4 H are continued in full, none grows more than eightfold, and low ground is left alone.
    """

    def __init__(self, upward: UpwardOperator, sides: tuple[float, float], weights: Floats, damping: float) -> None:
        self.upward, self.weights = upward, weights
        heights, (rows, columns) = upward.heights[: upward.cells], upward.shape
        laplacian = sparse.kronsum(
            _second_differences(columns) / sides[0] ** 2, _second_differences(rows) / sides[1] ** 2
        )
        rough = sparse.diags(damping * heights**2) @ laplacian
        self.penalty = (rough.T @ rough).tocsr()
        # Dividing by the weight that each cell gets evens out sparse and dense data.
        self._scale = 1 / np.maximum(upward.transposed(weights), 0.05 * weights[: upward.cells])
        is_even = damping > 0 and np.ptp(weights) == 0 and upward.cells > _FEW_CELLS
        self._level_ground, self._root = _LevelGround(upward, sides, damping) if is_even else None, np.sqrt(self._scale)

    def _preconditioned(self, residual: Floats) -> Floats:
        return self._root * self._level_ground(self._root * residual) if self._level_ground else self._scale * residual

    def _normal(self, field: Floats) -> Floats:
        return self.upward.transposed(self.weights * self.upward.apply(field)) + (self.penalty @ field.T).T

    def solve(self, data: Floats, tolerance: float) -> Solution:
        """By preconditioned conjugate gradients, for each row of ``data`` at once."""

        def dot(first: Floats, second: Floats) -> Floats:
            return np.maximum(np.sum(first * second, axis=-1, keepdims=True), 1e-300)

        values, residual = np.zeros((*data.shape[:-1], self.upward.cells)), self.upward.transposed(self.weights * data)
        direction, first = np.zeros_like(values), dot(residual, self._scale * residual)
        size = np.full_like(first, np.inf)
        history = [1.0]
        while _report(history, tolerance):
            guess = self._preconditioned(residual)
            before, size = size, dot(residual, guess)
            direction = guess + size / before * direction
            image = self._normal(direction)
            length = np.where(size > 1e-290, size / dot(direction, image), 0)
            values, residual = values + length * direction, residual - length * image
            left = dot(residual, self._scale * residual)
            history.append(float(np.sqrt(np.where(first > 1e-290, left / first, 0).max())))
        return Solution(values, history, tolerance)


class _LevelGround:
    """Nearly the inverse of the normal matrix, as Gᵀ G. G has the factor (b² + damping² (kH)⁴)^(-1/2) of level ground.

    Over all heights, that factor is nearly a sum of a few products of a spectrum and a function of the height.
    """

    def __init__(self, upward: UpwardOperator, sides: tuple[float, float], damping: float) -> None:
        self._shape, heights = upward.shape, upward.heights[: upward.cells].reshape(upward.shape)
        levels = np.unique(np.linspace(heights.min(), heights.max(), _PRECONDITIONED_LEVELS))
        north, east = (
            (2 / side * np.sin(np.pi / 2 * np.arange(count) / count)) ** 2
            for count, side in zip(upward.shape, sides[::-1], strict=True)
        )
        rough = damping * (north[:, None] + east)
        gains = np.array([1 / np.hypot(upward.gains(level), rough * level**2) for level in levels])
        relative = (gains / gains.mean(axis=0)).reshape(len(levels), -1)
        mixtures = np.linalg.eigh(relative @ relative.T)[1].T[-_PRECONDITIONED_TERMS:]
        self._gains = np.tensordot(mixtures, gains, 1).astype(np.float32)
        self._shares = np.array([np.interp(heights, levels, one) for one in mixtures], np.float32)

    def __call__(self, residual: Floats) -> Floats:
        spectra = fft.dctn(residual.reshape(-1, 1, *self._shape).astype(np.float32), axes=(2, 3), norm="ortho")
        fields = fft.idctn(spectra * self._gains, axes=(2, 3), norm="ortho", overwrite_x=True)
        shared = np.sum(fields * self._shares, axis=1, keepdims=True) * self._shares
        spectra = np.sum(fft.dctn(shared, axes=(2, 3), norm="ortho", overwrite_x=True) * self._gains, axis=1)
        return fft.idctn(spectra, axes=(1, 2), norm="ortho", overwrite_x=True).reshape(residual.shape)


def _second_differences(count: int) -> sparse.csr_matrix:
    """0 at both ends, so that a slope costs nothing."""
    inner = np.pad(np.ones(count - 2), 1)
    return sparse.diags([inner[1:], -2 * inner, inner[:-1]], [-1, 0, 1], format="csr")
