"""Downward continuation: solving Poisson's equation B x = d for the anomalies x on the geoid.

B is the matrix of ``upward``, and d are the anomalies on the surface. Each method has its own regularisation.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial
from math import log
from typing import Any, NamedTuple

import numpy as np
from scipy import fft, ndimage, sparse

from ..reference import RADIUS
from ..runtime import Floats, InputError, Message, advance, cached, require_choice, stage, warn
from ..spatial import Grid
from .choices import CONTINUATION_METHODS
from .reduction import ReducedGravity
from .upward import Places, UpwardMatrix, upward_matrix

_KINGDON_PRECISION = 0.005  # mGal
_JACOBI_LEAST_GAIN = 0.1
"""The misfit must fall to this share of its first value, as in Kingdon's own example."""
_MOST_ITERATIONS = 5000
_TOLERANCE = 1e-5
_EXACT_TOLERANCE = 1e-11
_DRAW_TOLERANCE = 0.015
"""A Monte Carlo draw needs no more precision than a few dozen of them give together."""
_SMALL_CASE = 2500
"""Up to so many cells, the solution is carried to full precision, and its sigmas are exact."""
_STABLE_DAMPING = 0.001
"""From here on, no error grows so much that single precision would show."""
_CELLS_A_BATCH = 300_000
_PRECONDITIONED_FROM = 2500  # cells
_PRECONDITIONED_LEVELS = 12
_PRECONDITIONED_TERMS = 3


@dataclass(frozen=True)
class Solver:
    """How to continue downward.

    Attributes:
        method: "tikhonov", "jacobi", "krylov" or "least_squares".
        noise: In mGal. For Jacobi the data's precision, by default 0.005. For Krylov the rms misfit to stop at, by
            default the noise that the grid shows from cell to cell.
        damping: The regularisation parameter of the other two, without unit, from 0 (none) to 10.
    """

    method: str = "tikhonov"
    noise: float | None = None
    damping: float = 0.01

    def __post_init__(self) -> None:
        require_choice(Message("the_method", "The method"), self.method, CONTINUATION_METHODS)
        if not (0 <= self.damping <= 10 and (self.noise is None or self.noise > 0)):
            raise InputError(
                Message(
                    "bad_regularisation",
                    "The regularisation parameter (damping) must lie between 0 and 10, and the noise be positive.",
                )
            )


@dataclass(frozen=True, eq=False)
class Convergence:
    """How a downward continuation went.

    Attributes:
        watched: The name of the quantity that the iteration watched, with its unit.
        history: That quantity at the start, and after each iteration.
        target: The value of it at which to stop.
        condition: An estimate of the condition number of Poisson's matrix.
        misfit: The rms (mGal) of the data minus the solution continued back up.
        variance_factor: A posteriori, without unit. NaN unless there are more data than cells.
    """

    watched: Message
    history: list[float]
    target: float
    condition: float
    misfit: float
    variance_factor: float


@dataclass(frozen=True, eq=False)
class _Problem:
    """All that decides the solution, but the data."""

    grid: Grid
    heights: Floats
    places: Places | None
    weights: Floats
    solver: Solver

    def system(self, rough: bool) -> LeastSquares:
        damping, is_iterated = self.solver.damping, self.solver.method in ("jacobi", "krylov")
        is_stable = damping >= _STABLE_DAMPING and not is_iterated and self.heights.size > _SMALL_CASE
        upward = upward_matrix(self.grid, self.heights, self.places, rough=rough and damping > 0, single=is_stable)
        return least_squares_system(upward, self.grid.cell_sides, self.weights, damping)


@dataclass(frozen=True, eq=False)
class Response:
    """Gives what errors in the data, a row for each sample, do on the geoid.

    Krylov's method is not linear, so Tikhonov's stands in for it.
    """

    problem: _Problem
    iterations: int

    @cached_property
    def system(self) -> LeastSquares:
        return self.problem.system(rough=True)

    def __call__(self, errors: Floats) -> Floats:
        solver, results, size = self.problem.solver, [], max(_CELLS_A_BATCH // self.system.upward.cells, 1)
        for first in range(0, len(errors), size):
            some = errors[first : first + size]
            with stage(first, first + len(some), of=len(errors)):
                if solver.method == "jacobi":
                    values = some.copy()
                    for _ in range(self.iterations):
                        advance(0.0)
                        values += some - self.system.upward.apply(values)
                else:
                    values = self.system.solve(some, _DRAW_TOLERANCE if solver.damping else 1e-4).values
            results.append(values)
        return np.concatenate(results)


@dataclass(frozen=True, eq=False)
class Continuation:
    """The result of ``continue_to_geoid``."""

    values: Floats
    """The anomalies on the geoid (mGal)."""
    convergence: Convergence
    response: Response
    data_sigma: Floats
    """Of the cells, and then of any points (mGal)."""

    @property
    def has_points(self) -> bool:
        return len(self.data_sigma) > self.values.size


def continue_to_geoid(
    grid: Grid, heights: Floats, sigma: Floats, points: ReducedGravity | None, solver: Solver
) -> Continuation:
    """Solves for a grid of anomalies (mGal) at ``heights`` (m). Only least squares uses their ``sigma`` and ``points``.

    Beyond the grid, the anomalies are taken to return to the mean of its rim.
    """
    is_weighted = solver.method == "least_squares"
    data: Floats = grid.values.ravel()
    data_heights: Floats = heights.ravel()
    data_sigma: Floats = sigma.ravel()
    places = None
    if points and is_weighted:
        places = points.longitude, points.latitude, points.height
        data, data_heights = np.append(data, points.residual), np.append(data_heights, points.height)
        data_sigma = np.append(data_sigma, points.sigma)
    weights = (np.median(sigma) / data_sigma) ** 2 if is_weighted else np.ones(sigma.size)
    problem = _Problem(grid, heights, places, weights, solver)
    rim = np.concatenate([grid.values[0], grid.values[-1], grid.values[:, 0], grid.values[:, -1]]).mean()
    data = data - rim / (1 + np.maximum(data_heights, 0) / RADIUS) ** 2
    found = cached("continuation", (problem, data), partial(_solve, problem, data))
    misfit = found["misfit"]
    convergence = Convergence(
        _watched(solver),
        list(map(float, found["history"])),
        float(found["target"]),
        float(found["condition"]),
        float(np.sqrt(np.mean(misfit**2))),
        _variance_factor(misfit, data_sigma, sigma.size),
    )
    _warn_of_convergence(solver, convergence)
    response = Response(problem, len(convergence.history) - 1)
    return Continuation((found["values"] + rim).reshape(grid.shape), convergence, response, data_sigma)


def _solve(problem: _Problem, data: Floats) -> dict[str, Any]:
    system, solver = problem.system(rough=False), problem.solver
    upward = system.upward
    if solver.method == "jacobi":
        found = jacobi(upward, data, _jacobi_tolerance(upward, data, solver.noise or _KINGDON_PRECISION))
    elif solver.method == "krylov":
        found = krylov(upward, data, solver.noise or _white_noise(problem.grid.values))
    else:
        found = system.solve(data, _EXACT_TOLERANCE if upward.cells <= _SMALL_CASE else _TOLERANCE)
    return found._asdict() | {"misfit": data - upward.apply(found.values), "condition": upward.condition}


def _jacobi_tolerance(upward: UpwardMatrix, data: Floats, precision: float) -> float:
    """Kingdon's (mGal): the data's precision times the condition number, unless that would stop at once."""
    most = max(_JACOBI_LEAST_GAIN * np.abs(data - upward.apply(data)).max(), precision)
    return min(precision * upward.condition, most)


def continued_sigmas(continuation: Continuation) -> tuple[Floats, float]:
    """The sigmas on the geoid (mGal) that independent errors in the data cause, and the variance factor σ₀² in them.

        C = σ₀² G P⁻¹ Gᵀ,  where G is the gain from the data to the solution

    Without regularisation, this is σ₀² (Bᵀ P B)⁻¹: Foroughi eq. 5.10. Large grids get it by Monte Carlo.
    """
    cells, count, factor = (
        continuation.values.size,
        len(continuation.data_sigma),
        continuation.convergence.variance_factor,
    )
    is_small = cells <= _SMALL_CASE and count <= 4 * _SMALL_CASE
    variance, expected = (_exact_variances if is_small else _monte_carlo_variances)(continuation)
    if count > cells and continuation.response.problem.solver.damping:
        # Regularisation leaves more misfit than the count of unknowns does.
        factor *= (count - cells) / expected
    return np.sqrt(variance * (factor if count - cells >= 20 else 1)), factor


def _exact_variances(continuation: Continuation) -> tuple[Floats, float]:
    """Those of the cells, and the weighted sum of squared misfits that the stated errors would leave."""
    system, sigma, rows = continuation.response.problem.system(rough=False), continuation.data_sigma, []
    for first in range(0, cells := system.upward.cells, 64):
        advance(first / cells)
        rows.append(system.upward.apply(np.eye(min(64, cells - first), cells, first)))
    matrix = np.concatenate(rows).T
    weighted = matrix.T * system.weights
    gain = np.linalg.solve(weighted @ matrix + system.penalty.toarray(), weighted) * sigma
    scaled = matrix / sigma[:, None]
    expected = len(sigma) - 2 * np.sum(scaled.T * gain) + np.sum((scaled.T @ scaled) * (gain @ gain.T))
    return np.sum(gain**2, axis=1).reshape(continuation.values.shape), float(expected)


def _monte_carlo_variances(continuation: Continuation) -> tuple[Floats, float]:
    """The same as ``_exact_variances``, from random errors."""
    response, sigma = continuation.response, continuation.data_sigma
    draws = int(np.clip(1_000_000 // continuation.values.size, 32, 128))
    errors = np.random.default_rng(0).standard_normal((draws, len(sigma))) * sigma
    on_geoid = response(errors)
    variance = np.mean(on_geoid**2, axis=0).reshape(continuation.values.shape)
    if draws < 100:
        variance = ndimage.gaussian_filter(variance, 0.6, mode="nearest")
    misfits = (errors[:8] - response.system.upward.apply(on_geoid[:8])) / sigma
    return variance, float(np.sum(misfits**2) / 8)


def _watched(solver: Solver) -> Message:
    if solver.method == "jacobi":
        return Message("largest_misfit", "largest misfit (mGal)")
    if solver.method == "krylov":
        return Message("rms_misfit", "rms misfit (mGal)")
    return Message("normal_residual", "residual of the normal equations")


def _warn_of_convergence(solver: Solver, convergence: Convergence) -> None:
    tolerance = (solver.noise or _KINGDON_PRECISION) * convergence.condition
    if solver.method == "jacobi" and tolerance > convergence.target:
        warn(
            Message(
                "tolerance_lowered",
                "With a condition number of {condition:.0f}, Kingdon's tolerance is {tolerance:.3g} mGal, "
                "which would continue next to nothing. {used:.3g} mGal was used.",
                condition=convergence.condition,
                tolerance=tolerance,
                used=convergence.target,
            )
        )
    if not convergence.history[-1] <= convergence.target:
        warn(
            Message(
                "not_converged",
                "The downward continuation had not converged after {count} iterations, so it is noisy. "
                "Use larger cells, stronger regularisation, or a larger noise.",
                count=_MOST_ITERATIONS,
            )
        )


def _variance_factor(misfit: Floats, sigma: Floats, unknowns: int) -> float:
    """A posteriori and without unit, from misfits v and sigmas in mGal. NaN without redundancy.

        σ₀² = vᵀ P v / (observations - unknowns),  where P = diag(1 / σ²)

    Foroughi eq. 5.7, 5.8.
    """
    redundancy = len(misfit) - unknowns
    return float(np.sum((misfit / sigma) ** 2) / redundancy) if redundancy else np.nan


def _white_noise(values: Floats) -> float:
    """The noise (mGal) of a grid, from its second differences both ways, in which a smooth field leaves little."""
    ripple = np.diff(np.diff(values, 2, 0), 2, 1) / 6
    return max(float(np.sqrt(np.mean(ripple**2))) if ripple.size else 0.0, _KINGDON_PRECISION)


class Iterated(NamedTuple):
    """The anomalies on the geoid, and the ``history`` and the ``target`` of ``Convergence``."""

    values: Floats
    history: list[float]
    target: float


def _goes_on(history: list[float], target: float) -> bool:
    """Whether to iterate once more. It also reports the progress."""
    if history[-1] <= target or len(history) > _MOST_ITERATIONS:
        return False
    advance(
        max(log(history[0] / min(history)) / log(history[0] / max(target, 1e-300)), len(history) / _MOST_ITERATIONS)
    )
    return True


def jacobi(upward: UpwardMatrix, data: Floats, tolerance: float) -> Iterated:
    """Jacobi's iteration, until no misfit at the surface passes the ``tolerance``. All is in mGal.

        x ← d + (I - B) x,  while max |B x - d| > tolerance

    Kingdon eq. 6.7, 6.10, 6.11; Foroughi eq. 1.20.
    """
    values = data.copy()
    misfit = data - upward.apply(values)
    history = [float(np.abs(misfit).max())]
    while _goes_on(history, tolerance):
        values += misfit
        misfit = data - upward.apply(values)
        history.append(float(np.abs(misfit).max()))
    return Iterated(values, history, tolerance)


def krylov(upward: UpwardMatrix, data: Floats, noise: float) -> Iterated:
    """Conjugate gradients on the normal equations, until the rms misfit is down to the noise (Morozov's principle)."""
    values, misfit = np.zeros(upward.cells), data.copy()
    direction = gradient = upward.transposed(misfit)
    history = [float(np.sqrt(np.mean(misfit**2)))]
    while _goes_on(history, noise):
        image, size = upward.apply(direction), np.sum(gradient**2)
        length = size / np.sum(image**2)
        values, misfit = values + length * direction, misfit - length * image
        gradient = upward.transposed(misfit)
        direction = gradient + np.sum(gradient**2) / size * direction
        history.append(float(np.sqrt(np.mean(misfit**2))))
    return Iterated(values, history, noise)


@dataclass(frozen=True, eq=False)
class LeastSquares:
    """Least squares with Tikhonov regularisation, for anomalies in mGal.

        x = (Bᵀ P B + Qᵀ Q)⁻¹ Bᵀ P d,  where Q = damping H² ∇²

    Without damping, this is Foroughi eq. 5.6. P holds the ``weights``, of about 1, and H the cells' heights (m).
    At a wavenumber k, data are multiplied by b / (b² + damping² (kH)⁴), where b = e^(-kH). With a damping of 0.01,
    wavelengths over 4 H are continued in full, none grows more than eightfold, and low ground is left alone.
    """

    upward: UpwardMatrix
    weights: Floats
    penalty: sparse.csr_matrix
    """Qᵀ Q."""
    _scale: Floats
    """One over the weight that each cell gets. As a preconditioner, it evens out sparse and dense data."""
    _level_ground: _LevelGround | None

    def _preconditioned(self, residual: Floats) -> Floats:
        if not self._level_ground:
            return self._scale * residual
        root = np.sqrt(self._scale)
        return root * self._level_ground(root * residual)

    def _normal(self, field: Floats) -> Floats:
        return self.upward.transposed(self.weights * self.upward.apply(field)) + (self.penalty @ field.T).T

    def solve(self, data: Floats, tolerance: float) -> Iterated:
        """By preconditioned conjugate gradients, for each row of ``data`` at once."""

        def dot(first: Floats, second: Floats) -> Floats:
            return np.maximum(np.sum(first * second, axis=-1, keepdims=True), 1e-300)

        values, residual = np.zeros((*data.shape[:-1], self.upward.cells)), self.upward.transposed(self.weights * data)
        direction, first = np.zeros_like(values), dot(residual, self._scale * residual)
        size = np.full_like(first, np.inf)
        history = [1.0]
        while _goes_on(history, tolerance):
            guess = self._preconditioned(residual)
            before, size = size, dot(residual, guess)
            direction = guess + size / before * direction
            image = self._normal(direction)
            length = np.where(size > 1e-290, size / dot(direction, image), 0)
            values, residual = values + length * direction, residual - length * image
            left = dot(residual, self._scale * residual)
            history.append(float(np.sqrt(np.where(first > 1e-290, left / first, 0).max())))
        return Iterated(values, history, tolerance)


def least_squares_system(
    upward: UpwardMatrix, sides: tuple[float, float], weights: Floats, damping: float
) -> LeastSquares:
    """For cells with these ``sides`` (m), east and north."""
    heights, (rows, columns) = upward.heights[: upward.cells], upward.shape
    laplacian = sparse.kronsum(_second_differences(columns) / sides[0] ** 2, _second_differences(rows) / sides[1] ** 2)
    roughness = sparse.diags(damping * heights**2) @ laplacian
    scale = 1 / np.maximum(upward.transposed(weights), 0.05 * weights[: upward.cells])
    is_even = damping > 0 and np.ptp(weights) == 0 and upward.cells > _PRECONDITIONED_FROM
    level_ground = _level_ground(upward, sides, damping) if is_even else None
    return LeastSquares(upward, weights, (roughness.T @ roughness).tocsr(), scale, level_ground)


@dataclass(frozen=True, eq=False)
class _LevelGround:
    """A preconditioner: nearly the inverse of the normal matrix, as Gᵀ G.

    Under level ground, G multiplies each wavenumber by (b² + damping² (kH)⁴)^(-1/2). Over all heights, that factor is
    nearly a sum of a few products of a spectrum and a function of the height.
    """

    _gains: Floats
    _shares: Floats
    """The spectra, and the functions of the height in each cell."""

    def __call__(self, residual: Floats) -> Floats:
        spectra = fft.dctn(
            residual.reshape(-1, 1, *self._shares.shape[1:]).astype(np.float32), axes=(2, 3), norm="ortho"
        )
        fields = fft.idctn(spectra * self._gains, axes=(2, 3), norm="ortho", overwrite_x=True)
        shared = np.sum(fields * self._shares, axis=1, keepdims=True) * self._shares
        spectra = np.sum(fft.dctn(shared, axes=(2, 3), norm="ortho", overwrite_x=True) * self._gains, axis=1)
        return fft.idctn(spectra, axes=(1, 2), norm="ortho", overwrite_x=True).reshape(residual.shape)


def _level_ground(upward: UpwardMatrix, sides: tuple[float, float], damping: float) -> _LevelGround:
    heights = upward.heights[: upward.cells].reshape(upward.shape)
    levels = np.unique(np.linspace(heights.min(), heights.max(), _PRECONDITIONED_LEVELS))
    north, east = (
        (2 / side * np.sin(np.pi / 2 * np.arange(count) / count)) ** 2
        for count, side in zip(upward.shape, sides[::-1], strict=True)
    )
    rough = damping * (north[:, None] + east)
    gains = np.array([1 / np.hypot(upward.gains(level), rough * level**2) for level in levels])
    relative = (gains / gains.mean(axis=0)).reshape(len(levels), -1)
    mixtures = np.linalg.eigh(relative @ relative.T)[1].T[-_PRECONDITIONED_TERMS:]
    shares = np.array([np.interp(heights, levels, one) for one in mixtures], np.float32)
    return _LevelGround(np.tensordot(mixtures, gains, 1).astype(np.float32), shares)


def _second_differences(count: int) -> sparse.csr_matrix:
    """As a matrix, which gives 0 at both ends, so that a slope costs nothing."""
    inner = np.pad(np.ones(count - 2), 1)
    return sparse.diags([inner[1:], -2 * inner, inner[:-1]], [-1, 0, 1], format="csr")
