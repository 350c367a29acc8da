"""Downward continuation of anomalies from the surface to the geoid."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import ndimage

from ..arrays import Floats
from ..earth.constants import RADIUS
from ..errors import InputError, require_choice
from ..grids.grid import Grid
from ..messages import Message
from ..runtime.progress import Progress, part, silent
from . import CONTINUATION_METHODS
from .observations import Observations
from .solvers import MOST_ITERATIONS, LeastSquares, jacobi, krylov
from .upward import UpwardOperator

_KINGDON_PRECISION = 0.005
_JACOBI_LEAST_GAIN = 0.1
"""The misfit must fall to this share of its first value, as in Kingdon's own example."""
_TOLERANCE, _DRAW_TOLERANCE, _EXACT_TOLERANCE = 1e-5, 5e-3, 1e-11
_SMALL_CASE = 2500
"""Up to so many cells, the solution is carried to full precision, and its sigmas are exact."""
_CELLS_A_BATCH = 300_000


@dataclass(frozen=True)
class Solver:
    """How to continue downward: by "tikhonov", "jacobi", "krylov" or "least_squares".

    ``noise`` (mGal) is for Jacobi the data's precision, by default 0.005, and for Krylov the rms misfit to stop at, by
    default the noise that the grid shows from cell to cell. ``damping`` is for the other two; 0 turns it off.
    """

    method: str = "tikhonov"
    noise: float | None = None
    damping: float = 0.01

    def __post_init__(self) -> None:
        require_choice("The method", self.method, CONTINUATION_METHODS)
        if not (0 <= self.damping <= 10 and (self.noise is None or self.noise > 0)):
            raise InputError("The damping must lie between 0 and 10, and the noise be positive.")


@dataclass(frozen=True, eq=False)
class Convergence:
    """``history`` holds the ``watched`` quantity at each iteration, which stopped at the ``target``."""

    watched: str
    history: list[float]
    target: float
    condition: float
    misfit: float
    """The rms (mGal) of the data less the solution continued back up."""
    variance_factor: float


class Continuation:
    """Solves for one grid of anomalies (mGal) at ``heights``; least squares also weighs them and takes ``points``.

    Beyond the grid, the anomalies are taken to return to the mean of its rim.
    """

    def __init__(
        self,
        grid: Grid,
        heights: Floats,
        sigma: Floats,
        points: Observations | None,
        solver: Solver,
        progress: Progress = silent,
    ) -> None:
        self.notes: list[Message] = []
        is_weighted = solver.method == "least_squares"
        self.points = points if is_weighted and points and len(points.value) else None
        self._heights = heights
        self._places = (self.points.longitude, self.points.latitude, self.points.height) if self.points else None
        self.upward = upward = UpwardOperator(grid, heights, self._places)
        self._grid, self._solver = grid, solver
        self.sigma = np.concatenate([sigma.ravel(), self.points.sigma if self.points else ()])
        weights = (np.median(sigma) / self.sigma) ** 2 if is_weighted else np.ones(upward.cells)
        self._system = LeastSquares(upward, grid.cell_sides, weights, solver.damping)

        rim = np.concatenate([grid.values[0], grid.values[-1], grid.values[:, 0], grid.values[:, -1]]).mean()
        data = np.concatenate([grid.values.ravel(), self.points.value if self.points else ()])
        data = data - rim / (1 + upward.heights / RADIUS) ** 2
        if solver.method == "jacobi":
            tolerance = (solver.noise or _KINGDON_PRECISION) * upward.condition
            most = max(_JACOBI_LEAST_GAIN * np.abs(data - upward.apply(data)).max(), solver.noise or _KINGDON_PRECISION)
            if tolerance > most:
                self.notes.append(
                    f"With a condition number of {upward.condition:.0f}, Kingdon's tolerance is {tolerance:.3g} mGal, "
                    f"which would continue next to nothing. {most:.3g} mGal was used."
                )
            watched, found = "largest misfit (mGal)", jacobi(upward, data, min(tolerance, most), progress)
        elif solver.method == "krylov":
            watched, found = (
                "rms misfit (mGal)",
                krylov(upward, data, solver.noise or _white_noise(grid.values), progress),
            )
        else:
            tolerance = _EXACT_TOLERANCE if upward.cells <= _SMALL_CASE else _TOLERANCE
            watched, found = "residual of the normal equations", self._system.solve(data, tolerance, progress)
        if not found.has_converged:
            self.notes.append(
                f"The downward continuation had not converged after {MOST_ITERATIONS} iterations, so it is noisy. "
                "Use larger cells, more damping, or a larger noise."
            )
        self.values = (found.values + rim).reshape(grid.shape)
        misfit = data - upward.apply(found.values)
        redundancy = len(data) - upward.cells
        factor = float(np.sum((misfit / self.sigma) ** 2) / redundancy) if redundancy else np.nan
        rms = float(np.sqrt(np.mean(misfit**2)))
        self.convergence = Convergence(watched, found.history, found.target, upward.condition, rms, factor)

    @cached_property
    def _quick(self) -> LeastSquares:
        if not self._solver.damping:
            return self._system
        rough = UpwardOperator(self._grid, self._heights, self._places, rough=True)
        return LeastSquares(rough, self._grid.cell_sides, self._system.weights, self._solver.damping)

    def respond(self, errors: Floats, progress: Progress = silent) -> Floats:
        """What each row of errors in the data does on the geoid. Krylov's method counts as Tikhonov's."""
        quick = self._quick
        results, size = [], max(_CELLS_A_BATCH // self.upward.cells, 1)
        for first in range(0, len(errors), size):
            some, step = (
                errors[first : first + size],
                part(progress, first / len(errors), min((first + size) / len(errors), 1)),
            )
            if self._solver.method == "jacobi":
                values = some.copy()
                for _ in self.convergence.history[1:]:
                    step(0.0)
                    values += some - quick.upward.apply(values)
            else:
                values = quick.solve(some, _DRAW_TOLERANCE if self._solver.damping else 1e-4, step).values
            results.append(values)
        return np.concatenate(results)

    def sigmas(self, progress: Progress = silent) -> Floats:
        """On the geoid (mGal), of independent errors in the data, scaled by the variance factor if there is one."""
        redundancy = len(self.sigma) - self.upward.cells
        is_small = self.upward.cells <= _SMALL_CASE and len(self.sigma) <= 4 * _SMALL_CASE
        variance, expected = self._exact_variances(progress) if is_small else self._simulated_variances(progress)
        if redundancy and self._solver.damping:
            # Damping leaves more misfit than the count of unknowns does.
            factor = self.convergence.variance_factor * redundancy / expected
            self.convergence = replace(self.convergence, variance_factor=factor)
        return np.sqrt(variance * (self.convergence.variance_factor if redundancy >= 20 else 1))

    def _exact_variances(self, progress: Progress) -> tuple[Floats, float]:
        """Of the cells; and the weighted sum of squared misfits that the stated errors would leave."""
        cells, rows = self.upward.cells, []
        for first in range(0, cells, 64):
            progress(first / cells)
            rows.append(self.upward.apply(np.eye(min(64, cells - first), cells, first)))
        matrix = np.concatenate(rows).T
        weighted = matrix.T * self._system.weights
        gain = np.linalg.solve(weighted @ matrix + self._system.penalty.toarray(), weighted) * self.sigma
        scaled = matrix / self.sigma[:, None]
        expected = len(self.sigma) - 2 * np.sum(scaled.T * gain) + np.sum((scaled.T @ scaled) * (gain @ gain.T))
        return np.sum(gain**2, axis=1).reshape(self._grid.shape), float(expected)

    def _simulated_variances(self, progress: Progress) -> tuple[Floats, float]:
        draws = int(np.clip(1_000_000 // self.upward.cells, 32, 128))
        errors = np.random.default_rng(0).standard_normal((draws, len(self.sigma))) * self.sigma
        responses = self.respond(errors, progress)
        variance = np.mean(responses**2, axis=0).reshape(self._grid.shape)
        if draws < 100:
            variance = ndimage.gaussian_filter(variance, 0.6, mode="nearest")
        misfits = (errors[:8] - self._quick.upward.apply(responses[:8])) / self.sigma
        return variance, float(np.sum(misfits**2) / 8)


def _white_noise(values: Floats) -> float:
    """From second differences both ways, in which a smooth field leaves next to nothing."""
    ripple = np.diff(np.diff(values, 2, 0), 2, 1) / 6
    return max(float(np.sqrt(np.mean(ripple**2))) if ripple.size else 0.0, _KINGDON_PRECISION)
