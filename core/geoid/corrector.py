"""The corrector that takes a geoid to the benchmarks: a trend, plus the collocation of the rest. Lengths are in m.

All benchmarks are in one system, so that the surface is smooth everywhere, as a published one must be. It is tested on
benchmarks that it did not see: the trend and the signal are estimated anew without them, and the covariance stays.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize

from ..numerics import (
    FEWEST_FOR_OUTLIERS,
    Baselines,
    Collocation,
    Covariance,
    Design,
    Observations,
    Solution,
    Statistics,
    Targets,
    Trend,
    by_length,
    determined_trend,
    nearest_neighbours,
    on_best_plane,
    on_sphere,
    robust_sigma,
    spread_neighbours,
)
from ..reference import RADIUS
from ..runtime import Flags, Floats, Integers, advance, groups, stage

_DEPTH_SHARES = np.array([1 / 9, 1 / 3, 1])
"""Of the covariance's three depths, and of their variances. Together they fall off nearly exponentially."""
_PRIOR = np.log([0.04, 60e3, 0.015])
"""Of the signal's sigma, its greatest depth and the nugget's sigma (m). It decides only among few points."""
_PRIOR_SIGMA = 1.2
_BOUNDS = np.log([(5e-4, 50.0), (1e3, 2e6), (1e-3, 50.0)])
_MOST_IN_ONE_LIKELIHOOD = 700
_SAMPLE = 350
_PATCHES = 3
_MOST_FOR_WHOLE_SIGMAS = 1000
"""Among more benchmarks, a sigma counts only the neighbours, which can only raise it."""
_COVARIANCES_A_BATCH = 2_000_000

_BLUNDER_ROUNDS = 4
_LARGEST_SHARE_OF_BLUNDERS = 0.2
_LEAST_BLUNDER = 0.005  # m
"""The rounding of heights could make a smaller one."""
_BLOCKS_ALONG = 5
_UNCHECKED = 1e-5
"""A precision, in that of signal and noise together, at which the other points say nothing."""


@dataclass(frozen=True, eq=False)
class Corrector:
    """The result of ``fit_corrector``."""

    trend: Trend
    solution: Solution
    """Of the benchmarks that are no blunders."""
    is_blunder: Flags

    def at(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        """Its values and their sigmas. Those include the nugget, which may well be detail that the geoid lacks."""
        found, size = np.empty((2, len(longitude))), _COVARIANCES_A_BATCH // max(len(self.is_blunder), 50)
        for first in range(0, len(longitude), size):
            with stage(first, min(first + size, len(longitude)), of=len(longitude)):
                some = slice(first, first + size)
                found[:, some] = self.solution.predict(Targets.at(on_sphere(longitude[some], latitude[some])))
        return found[0], np.sqrt(found[1] + self.solution.collocation.covariance.nugget)


def fit_corrector(
    longitude: Floats, latitude: Floats, residual: Floats, sigma: Floats, surface: str, blunder_limit: float
) -> Corrector:
    """To the residuals of benchmarks, whose ``sigma`` is as stated, or 0.

    Blunders spoil the covariance that is to find them. So each round tests all points anew, with a cleaner one.
    """
    benchmarks = Observations.at(on_sphere(longitude, latitude), residual, sigma**2)
    is_blunder = np.zeros(len(residual), bool)
    for done in range(_BLUNDER_ROUNDS + 1):
        advance(done / (_BLUNDER_ROUNDS + 1))
        trend = determined_trend(surface, longitude[~is_blunder], latitude[~is_blunder])
        covariance = _likeliest_covariance(benchmarks.subset(~is_blunder), trend)
        if done == _BLUNDER_ROUNDS or not blunder_limit:
            break
        validation = cross_validation(_collocation(benchmarks, covariance, trend).solve())
        found = validation.blunders(blunder_limit, trust_sigmas=done > 0)
        if np.array_equal(found, is_blunder):
            break
        is_blunder = found
    collocation = _collocation(benchmarks.subset(~is_blunder), covariance, trend)
    if np.count_nonzero(~is_blunder) > _MOST_FOR_WHOLE_SIGMAS:
        collocation = replace(collocation, neighbours=spread_neighbours(collocation.observations.positions))
    return Corrector(trend, collocation.solve(), is_blunder)


def _collocation(benchmarks: Observations, covariance: Covariance, trend: Design) -> Collocation:
    """The nugget adds to the stated variances."""
    return Collocation(benchmarks._replace(noise=benchmarks.noise + covariance.nugget), covariance, trend)


def _covariance(logarithms: Floats) -> Covariance:
    signal, depth, nugget = np.exp(logarithms)
    return Covariance(depth * _DEPTH_SHARES, signal**2 * _DEPTH_SHARES / _DEPTH_SHARES.sum(), float(nugget**2))


def _likeliest_covariance(benchmarks: Observations, trend: Trend) -> Covariance:
    samples = _samples(benchmarks, trend)

    def negative_log_posterior(logarithms: Floats) -> float:
        advance(0.0)
        trials = (_collocation(sample, _covariance(logarithms), design) for sample, design in samples)
        of_data = sum(trial.solve().negative_log_likelihood for trial in trials)
        return of_data + float(np.sum((logarithms - _PRIOR) ** 2)) / (2 * _PRIOR_SIGMA**2)

    design = trend(benchmarks.positions)
    scatter = np.std(benchmarks.values - design @ np.linalg.lstsq(design, benchmarks.values, None)[0])
    start = np.log(np.array([max(scatter, 0.002), np.exp(_PRIOR[1]), max(scatter / 2, 0.002)])).clip(*_BOUNDS.T)
    options = {"eps": 1e-5, "ftol": 1e-6}
    return _covariance(minimize(negative_log_posterior, start, method="L-BFGS-B", bounds=_BOUNDS, options=options).x)


def _samples(benchmarks: Observations, trend: Trend) -> list[tuple[Observations, Design]]:
    """Of many points, a thin sample for the long wavelengths, and some patches, each with an offset, for the short."""
    if len(benchmarks.values) <= _MOST_IN_ONE_LIKELIHOOD:
        return [(benchmarks, trend)]
    # Sorted by place first, so that the order of the rows does not matter.
    order = np.lexsort(benchmarks.positions.T)[np.random.default_rng(0).permutation(len(benchmarks.values))]
    patches = nearest_neighbours(benchmarks.positions, _SAMPLE).of(benchmarks.positions[order[:_PATCHES]])
    return [(benchmarks.subset(order[:_SAMPLE]), trend), *((benchmarks.subset(patch), _offset) for patch in patches)]


def _offset(positions: Floats) -> Floats:
    return np.ones((len(positions), 1))


@dataclass(frozen=True, eq=False)
class Errors:
    """Benchmarks minus their predictions, and the sigmas of those differences. NaN where there is none."""

    error: Floats
    sigma: Floats

    @property
    def statistics(self) -> Statistics:
        return Statistics.of(self.error)

    @property
    def scores(self) -> Floats:
        """Their sizes, in sigmas."""
        return np.abs(self.error) / self.sigma

    @property
    def within_sigma(self) -> float:
        """The share of the errors that lie within their sigma."""
        known = np.isfinite(self.error)
        return float(np.mean(self.scores[known] <= 1)) if known.any() else np.nan


@dataclass(frozen=True, eq=False)
class CrossValidation:
    """The errors at benchmarks that are left out: one at a time, in pairs, or by blocks."""

    _positions: Floats
    _precision: Floats
    """The matrix P of ``Solution.precision``."""
    _weighted: Floats
    """P times the values."""
    _least: float
    """The precision of a benchmark that the others just still check."""

    def _one_by_one(self, weighted: Floats, diagonal: Floats) -> Errors:
        own = np.where(diagonal > self._least, diagonal, np.nan)
        return Errors(weighted / own, own**-0.5)

    def leave_one_out(self) -> Errors:
        return self._one_by_one(self._weighted, self._precision.diagonal())

    def blunders(self, limit: float, *, trust_sigmas: bool) -> Flags:
        """Which benchmarks the others miss by over ``limit`` sigmas.

        The worst goes first, since it makes its neighbours look wrong too, and each takes one dyad off the precision.
        The sigmas are scaled to the errors of the rest. With ``trust_sigmas`` that may only raise them, since no
        blunder has inflated them.
        """
        weighted, diagonal, found = self._weighted, self._precision.diagonal(), np.zeros(len(self._weighted), bool)
        errors, dyads = self.leave_one_out(), np.empty((0, len(found)))
        while len(found) >= FEWEST_FOR_OUTLIERS and found.sum() + 1 <= _LARGEST_SHARE_OF_BLUNDERS * len(found):
            worst = int(np.nanargmax(errors.scores))
            score, size = errors.scores[worst], abs(errors.error[worst])
            dyad = (self._precision[worst] - dyads[:, worst] @ dyads) / np.sqrt(diagonal[worst])
            weighted, diagonal = weighted - dyad * weighted[worst] / dyad[worst], diagonal - dyad**2
            errors, dyads = self._one_by_one(weighted, diagonal), np.vstack([dyads, dyad])
            scale = max(float(robust_sigma(errors.scores[np.isfinite(errors.scores)], 0.75)), float(trust_sigmas))
            if score <= limit * scale or size < _LEAST_BLUNDER:
                break
            found[worst] = True
        return found

    def blocks(self) -> tuple[list[Integers], float]:
        """The points in each square of a fifth of the network's length, and that side."""
        along = on_best_plane(self._positions)
        side = max(float(np.ptp(along, axis=0).max()) * (1 + 1e-9) / _BLOCKS_ALONG, 1.0)
        blocks = ((along - along.min(axis=0)) // side).astype(int) @ np.array([1, _BLOCKS_ALONG])
        return list(groups(blocks)), side

    def by_blocks(self) -> tuple[Errors, float]:
        """Each of the ``blocks`` is left out in turn."""
        (error, sigma), (blocks, side) = np.full((2, len(self._weighted)), np.nan), self.blocks()
        for members in blocks:
            sizes, axes = np.linalg.eigh(self._precision[np.ix_(members, members)])
            if sizes[0] > self._least:
                error[members] = axes @ (self._weighted[members] @ axes / sizes)
                sigma[members] = np.sqrt(axes**2 @ (1 / sizes))
        return Errors(error, sigma), side

    def differences(self) -> list[Baselines]:
        """The errors of height differences, by the length of the baseline.

        Both its ends are left out together, since one that stayed would draw the surface towards the other.
        """

        def between(first: Integers, second: Integers) -> Floats:
            one, other, shared = (self._precision[pair] for pair in ((first, first), (second, second), (first, second)))
            determinant = one * other - shared**2
            determinant[determinant <= self._least * (one + other) + self._least**2] = np.nan
            return ((other + shared) * self._weighted[first] - (one + shared) * self._weighted[second]) / determinant

        return [row for row in by_length(self._positions / RADIUS, between) if np.isfinite(row.rms)]


def cross_validation(solution: Solution) -> CrossValidation:
    benchmarks, precision = solution.collocation.observations, solution.precision()
    variance = solution.collocation.covariance.variances.sum() + benchmarks.noise.max()
    return CrossValidation(benchmarks.positions, precision, precision @ benchmarks.values, _UNCHECKED / variance)
