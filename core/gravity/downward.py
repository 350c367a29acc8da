"""Downward continuation of anomalies from the surface to the geoid."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy import ndimage

from ..reference import RADIUS
from ..runtime import Arrays, Floats, InputError, Message, advance, remembered, require_choice, stage
from ..spatial import Grid
from .choices import CONTINUATION_METHODS
from .downward_solvers import MOST_ITERATIONS, LeastSquares, Solution, jacobi, krylov
from .observations import Observations
from .upward import Places, UpwardOperator

_KINGDON_PRECISION = 0.005
_JACOBI_LEAST_GAIN = 0.1
"""The misfit must fall to this share of its first value, as in Kingdon's own example."""
_TOLERANCE, _DRAW_TOLERANCE, _EXACT_TOLERANCE = 1e-5, 0.015, 1e-11
"""A Monte Carlo draw needs no more than its few dozen fellows give together."""
_SMALL_CASE = 2500
"""Up to so many cells, the solution is carried to full precision, and its sigmas are exact."""
_STABLE_DAMPING = 0.001
"""From here on, no error grows so much that single precision would show."""
_CELLS_A_BATCH = 300_000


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
    """All but the data."""

    grid: Grid
    heights: Floats
    places: Places | None
    weights: Floats
    solver: Solver

    def system(self, rough: bool) -> LeastSquares:
        damping, is_iterated = self.solver.damping, self.solver.method in ("jacobi", "krylov")
        is_stable = damping >= _STABLE_DAMPING and not is_iterated and self.heights.size > _SMALL_CASE
        upward = UpwardOperator(self.grid, self.heights, self.places, rough=rough and damping > 0, single=is_stable)
        return LeastSquares(upward, self.grid.cell_sides, self.weights, damping)


@dataclass(frozen=True, eq=False)
class Response:
    """What each row of errors in the data does on the geoid. Krylov's method counts as Tikhonov's."""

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


class Continuation:
    """Solves for one grid of anomalies (mGal) at ``heights``; least squares also weighs them and takes ``points``.

    Beyond the grid, the anomalies are taken to return to the mean of its rim.
    """

    def __init__(self, grid: Grid, heights: Floats, sigma: Floats, points: Observations | None, solver: Solver) -> None:
        self.notes: list[Message] = []
        is_weighted = solver.method == "least_squares"
        self.points = points if is_weighted and points and len(points.value) else None
        places = (self.points.longitude, self.points.latitude, self.points.height) if self.points else None
        self._grid, self._solver = grid, solver
        self.sigma = np.concatenate([sigma.ravel(), self.points.sigma if self.points else ()])
        weights = (np.median(sigma) / self.sigma) ** 2 if is_weighted else np.ones(sigma.size)
        self._problem = _Problem(grid, heights, places, weights, solver)

        rim = np.concatenate([grid.values[0], grid.values[-1], grid.values[:, 0], grid.values[:, -1]]).mean()
        data = np.concatenate([grid.values.ravel(), self.points.value if self.points else ()])
        all_heights = np.maximum(np.concatenate([heights.ravel(), places[2] if places else ()]), 0)
        data = data - rim / (1 + all_heights / RADIUS) ** 2
        solved = remembered("continuation", (self._problem, data), partial(self._solve, data))
        found = Solution(solved["values"], list(map(float, solved["history"])), float(solved["target"]))
        self.response = Response(self._problem, len(found.history) - 1)
        condition, misfit = float(solved["condition"]), solved["misfit"]
        if solver.method == "jacobi":
            self.notes += _tolerance_notes(solver, condition, found.target)
        if not found.has_converged:
            self.notes.append(
                Message(
                    "not_converged",
                    "The downward continuation had not converged after {count} iterations, so it is noisy. "
                    "Use larger cells, stronger regularisation, or a larger noise.",
                    count=MOST_ITERATIONS,
                )
            )
        self.values = (found.values + rim).reshape(grid.shape)
        rms, factor = float(np.sqrt(np.mean(misfit**2))), _variance_factor(misfit, self.sigma, sigma.size)
        self.convergence = Convergence(_watched(solver), found.history, found.target, condition, rms, factor)

    @cached_property
    def _system(self) -> LeastSquares:
        return self._problem.system(rough=False)

    @property
    def upward(self) -> UpwardOperator:
        return self._system.upward

    def _solve(self, data: Floats) -> Arrays:
        upward, solver = self.upward, self._solver
        if solver.method == "jacobi":
            found = jacobi(upward, data, self._jacobi_tolerance(data))
        elif solver.method == "krylov":
            found = krylov(upward, data, solver.noise or _white_noise(self._grid.values))
        else:
            found = self._system.solve(data, _EXACT_TOLERANCE if upward.cells <= _SMALL_CASE else _TOLERANCE)
        return vars(found) | {"misfit": data - upward.apply(found.values), "condition": upward.condition}

    def _jacobi_tolerance(self, data: Floats) -> float:
        """Kingdon's (mGal): the data's precision times the condition number, unless that would stop at once."""
        precision = self._solver.noise or _KINGDON_PRECISION
        most = max(_JACOBI_LEAST_GAIN * np.abs(data - self.upward.apply(data)).max(), precision)
        return min(precision * self.upward.condition, most)

    def sigmas(self) -> Floats:
        """On the geoid (mGal), of independent errors in the data, scaled by the variance factor if there is one.

            C = σ₀² G P⁻¹ Gᵀ,  where G is the gain from the data to the solution

        Without regularisation, this is σ₀² (Bᵀ P B)⁻¹: Foroughi eq. 5.10. Large grids get it by Monte Carlo.
        """
        redundancy = len(self.sigma) - self.upward.cells
        is_small = self.upward.cells <= _SMALL_CASE and len(self.sigma) <= 4 * _SMALL_CASE
        variance, expected = self._exact_variances() if is_small else self._monte_carlo_variances()
        if redundancy and self._solver.damping:
            # Regularisation leaves more misfit than the count of unknowns does.
            factor = self.convergence.variance_factor * redundancy / expected
            self.convergence = replace(self.convergence, variance_factor=factor)
        return np.sqrt(variance * (self.convergence.variance_factor if redundancy >= 20 else 1))

    def _exact_variances(self) -> tuple[Floats, float]:
        """Of the cells; and the weighted sum of squared misfits that the stated errors would leave."""
        cells, rows = self.upward.cells, []
        for first in range(0, cells, 64):
            advance(first / cells)
            rows.append(self.upward.apply(np.eye(min(64, cells - first), cells, first)))
        matrix = np.concatenate(rows).T
        weighted = matrix.T * self._system.weights
        gain = np.linalg.solve(weighted @ matrix + self._system.penalty.toarray(), weighted) * self.sigma
        scaled = matrix / self.sigma[:, None]
        expected = len(self.sigma) - 2 * np.sum(scaled.T * gain) + np.sum((scaled.T @ scaled) * (gain @ gain.T))
        return np.sum(gain**2, axis=1).reshape(self._grid.shape), float(expected)

    def _monte_carlo_variances(self) -> tuple[Floats, float]:
        draws = int(np.clip(1_000_000 // self.upward.cells, 32, 128))
        errors = np.random.default_rng(0).standard_normal((draws, len(self.sigma))) * self.sigma
        responses = self.response(errors)
        variance = np.mean(responses**2, axis=0).reshape(self._grid.shape)
        if draws < 100:
            variance = ndimage.gaussian_filter(variance, 0.6, mode="nearest")
        misfits = (errors[:8] - self.response.system.upward.apply(responses[:8])) / self.sigma
        return variance, float(np.sum(misfits**2) / 8)


def _watched(solver: Solver) -> Message:
    if solver.method == "jacobi":
        return Message("largest_misfit", "largest misfit (mGal)")
    if solver.method == "krylov":
        return Message("rms_misfit", "rms misfit (mGal)")
    return Message("normal_residual", "residual of the normal equations")


def _tolerance_notes(solver: Solver, condition: float, used: float) -> list[Message]:
    if (tolerance := (solver.noise or _KINGDON_PRECISION) * condition) <= used:
        return []
    return [
        Message(
            "tolerance_lowered",
            "With a condition number of {condition:.0f}, Kingdon's tolerance is {tolerance:.3g} mGal, "
            "which would continue next to nothing. {used:.3g} mGal was used.",
            condition=condition,
            tolerance=tolerance,
            used=used,
        )
    ]


def _variance_factor(misfit: Floats, sigma: Floats, unknowns: int) -> float:
    """A posteriori and without unit, from misfits v and sigmas in mGal. NaN without redundancy.

        σ₀² = vᵀ P v / (observations - unknowns),  where P = diag(1 / σ²)

    Foroughi eq. 5.7, 5.8.
    """
    redundancy = len(misfit) - unknowns
    return float(np.sum((misfit / sigma) ** 2) / redundancy) if redundancy else np.nan


def _white_noise(values: Floats) -> float:
    """From second differences both ways, in which a smooth field leaves next to nothing."""
    ripple = np.diff(np.diff(values, 2, 0), 2, 1) / 6
    return max(float(np.sqrt(np.mean(ripple**2))) if ripple.size else 0.0, _KINGDON_PRECISION)
