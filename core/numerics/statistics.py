"""Statistics of residuals: plain, weighted, robust, and of their differences by the length of the baseline."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.spatial import cKDTree

from ..reference import RADIUS
from ..runtime import Flags, Floats, Integers
from ..spatial import angle_between, unit_vectors

FEWEST_FOR_OUTLIERS = 8

_LEAST_SCATTER = 1e-3  # m
_MOST_PAIRS = 1_000_000
_BASELINE_EDGES = 1000.0 * np.array([0.01, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 21_000])  # m
_SIGMAS_OF_QUANTILE = {0.5: 1 / 1.4826, 0.75: 1.15, 0.8: 1.28, 0.9: 1.645}
"""The size, in sigmas, that this share of normal errors stay under."""


@dataclass(frozen=True)
class Statistics:
    """Of the residuals that are not NaN, in their own unit."""

    count: int
    mean: float
    std: float
    """The standard deviation, with n - 1 degrees of freedom."""
    rms: float
    min: float
    max: float

    @classmethod
    def of(cls, residuals: Floats) -> Statistics:
        values = residuals[np.isfinite(residuals)]
        if not len(values):
            return cls(0, np.nan, np.nan, np.nan, np.nan, np.nan)
        std = values.std(ddof=1) if len(values) > 1 else np.nan
        rms = np.sqrt(np.mean(values**2))
        return cls(len(values), float(values.mean()), float(std), float(rms), float(values.min()), float(values.max()))


@dataclass(frozen=True)
class WeightedStatistics:
    count: int
    mean: float
    mean_sigma: float
    """The sigma of the mean, from the stated sigmas alone."""
    std: float
    variance_factor: float

    @classmethod
    def of(cls, residuals: Floats, sigma: Floats) -> WeightedStatistics | None:
        """Of the n residuals r that have a sigma, with the weights p = 1 / σ². None for fewer than two.

            mean = Σ p r / Σ p        mean_sigma = 1 / √(Σ p)        variance_factor = Σ p (r - mean)² / (n - 1)

        ``std`` is the sigma that the variance factor gives a residual of the mean weight.
        """
        known = np.isfinite(residuals + sigma)
        if (count := int(known.sum())) < 2:
            return None
        weights = sigma[known] ** -2
        mean = float(np.average(residuals[known], weights=weights))
        factor = float(weights @ (residuals[known] - mean) ** 2) / (count - 1)
        return cls(count, mean, float(weights.sum() ** -0.5), float(np.sqrt(factor / weights.mean())), factor)


@dataclass(frozen=True)
class Baselines:
    """How the residuals differ between the two ends of the baselines of one class of length."""

    shortest: float
    longest: float
    """The limits of the class (m)."""
    pairs: int
    rms: float
    """Of the differences (m)."""
    ppm: float
    """The mean size of a difference over its baseline's length, in parts per million."""


def robust_sigma(errors: Floats, quantile: float = 0.5, axis: int | None = None) -> Floats:
    """The sigma of errors about 0, from a ``quantile`` of their sizes, which blunders do not inflate.

    The median resists the most blunders. A higher quantile copes better with skewed tails and with rounded values.
    """
    return np.quantile(np.abs(errors), quantile, axis=axis) / _SIGMAS_OF_QUANTILE[quantile]


def outliers(residuals: Floats, sigma: Floats | None, limit: float) -> Flags:
    """Which residuals (m) lie over ``limit`` robust sigmas from their median. With a limit of 0, none does."""
    known = np.isfinite(residuals)
    if not limit or known.sum() < FEWEST_FOR_OUTLIERS:
        return np.zeros(len(residuals), bool)
    deviation = np.abs(residuals - np.median(residuals[known]))
    if sigma is not None and np.isfinite(sigma[known]).any():
        deviation = deviation * np.nan_to_num(np.nanmedian(sigma[known]) / sigma, nan=1)
    return deviation > limit * max(float(robust_sigma(deviation[known], 0.75)), _LEAST_SCATTER)


def baselines(longitude: Floats, latitude: Floats, residuals: Floats) -> list[Baselines]:
    """The differences of the residuals between pairs of points, by the length of the baseline."""
    known = np.isfinite(residuals)
    values = residuals[known]
    return by_length(unit_vectors(longitude[known], latitude[known]), lambda one, other: values[one] - values[other])


def by_length(directions: Floats, differences: Callable[[Integers, Integers], Floats]) -> list[Baselines]:
    """The same for any ``differences`` of pairs of points, given by their indices. ``directions`` are unit vectors."""
    first, second = _pairs(directions)
    length = RADIUS * angle_between(directions[first], directions[second])
    difference = np.abs(differences(first, second))
    rows = []
    for shortest, longest in pairwise(_BASELINE_EDGES):
        if (at := (length >= shortest) & (length < longest)).any():
            rms, ppm = np.sqrt(np.mean(difference[at] ** 2)), 1e6 * np.mean(difference[at] / length[at])
            rows.append(Baselines(shortest, longest, int(at.sum()), float(rms), float(ppm)))
    return rows


def _pairs(directions: Floats) -> tuple[Integers, Integers]:
    """All pairs of points. With very many, a repeatable random sample of them and each point's nearest neighbours."""
    count = len(directions)
    if count * (count - 1) / 2 <= _MOST_PAIRS:
        first, second = np.triu_indices(count, 1)
        return first, second
    sampled = np.random.default_rng(0).integers(count, size=(2, _MOST_PAIRS))
    nearest = cKDTree(directions).query(directions, 4)[1]
    pairs = np.hstack([sampled, [np.repeat(np.arange(count), 4), nearest.ravel()]])
    return np.divmod(np.unique(pairs.min(axis=0) * count + pairs.max(axis=0)), count)
