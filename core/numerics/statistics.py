"""Statistics of GNSS/levelling residuals. All lengths are in metres."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.spatial import cKDTree

from ..reference import GRS80, RADIUS
from ..runtime import Flags, Floats, Integers
from ..spatial import Footprint, angle_between, unit_vectors
from .quadrature.frame import Frame

_MOST_PAIRS = 1_000_000
_BASELINE_EDGES = 1000.0 * np.array([0.01, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 21_000])
FEWEST_FOR_OUTLIERS = 8
_LEAST_SCATTER = 1e-3


@dataclass(frozen=True)
class Statistics:
    count: int
    mean: float
    std: float
    """With n - 1."""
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
    """From the stated sigmas alone."""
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


@dataclass(frozen=True, eq=False)
class Surface:
    """A corrector surface at each point, and the leave-one-out residuals: each from a fit to all other points."""

    fitted: Floats
    left_out: Floats
    std: float
    """Of what the fit leaves, with n minus the number of parameters."""
    left_out_rms: float


@dataclass(frozen=True)
class Baselines:
    shortest: float
    longest: float
    pairs: int
    rms: float
    ppm: float
    """Of the differences between the residuals at the two ends; and their mean size over the length."""


def outliers(residuals: Floats, sigma: Floats | None, limit: float) -> Flags:
    """Over ``limit`` times the scatter from the median.

    The scatter comes from the upper quartile, which outliers do not inflate and rounded heights do not bring to 0.
    """
    known = np.isfinite(residuals)
    if not limit or known.sum() < FEWEST_FOR_OUTLIERS:
        return np.zeros(len(residuals), bool)
    deviation = np.abs(residuals - np.median(residuals[known]))
    if sigma is not None and np.isfinite(sigma[known]).any():
        deviation = deviation * np.nan_to_num(np.nanmedian(sigma[known]) / sigma, nan=1)
    return deviation > limit * max(float(np.percentile(deviation[known], 75)) / 1.15, _LEAST_SCATTER)


def surface_terms(name: str, longitude: Floats, latitude: Floats, frame: Frame | None = None) -> Floats:
    """The terms of a corrector surface beside its constant, at the latitude φ and the longitude λ.

        plane          east, north
        4-parameter    cos φ cos λ, cos φ sin λ, sin φ
        5-parameter    those three, and sin² φ
        7-parameter    those three, and each times sin φ / √(1 - e² sin² φ)

    An offset has none. A plane lies in the ``frame``, by default that of the points' middle.
    """
    if name == "offset":
        return np.empty((len(longitude), 0))
    if name == "plane":
        frame = frame or Frame.at_centre_of(Footprint.around(longitude, latitude))
        return np.column_stack(frame.project(longitude, latitude))
    shift, sine = unit_vectors(longitude, latitude), np.sin(np.radians(latitude))[:, None]
    if name == "7-parameter":
        return np.hstack([shift, shift * sine / np.sqrt(1 - GRS80.eccentricity2 * sine**2)])
    return np.hstack([shift, sine**2]) if name == "5-parameter" else shift


def fit_surface(
    name: str, longitude: Floats, latitude: Floats, residuals: Floats, sigma: Floats | None
) -> Surface | None:
    """A corrector surface, by least squares over the points with a residual (and a sigma, if given).

        leave-one-out residual = (residual - fit) / (1 - h)

    h is the point's leverage, its diagonal entry of the hat matrix. None if the points are too few.
    """
    scale = np.ones(len(residuals)) if sigma is None else 1 / sigma
    used = np.isfinite(residuals * scale)
    if used.sum() < 3:
        return None
    terms = surface_terms(name, longitude[used], latitude[used])
    if used.sum() < terms.shape[1] + 3:
        return None
    # Over a small area the terms are nearly alike, so the fit goes through an orthonormal basis of them.
    terms = terms - terms.mean(axis=0)
    terms = np.column_stack([np.ones(len(terms)), terms / max(np.abs(terms).max(initial=0), 1e-30)])
    basis, sizes, _ = np.linalg.svd(terms * scale[used, None], full_matrices=False)
    basis = basis[:, sizes > 1e-11 * sizes[0]]
    fitted, left_out = np.full((2, len(residuals)), np.nan)
    fitted[used] = basis @ (basis.T @ (residuals * scale)[used]) / scale[used]
    left = (residuals - fitted)[used]
    # A point that alone decides a parameter cannot be predicted from the others.
    checked = 1 - (basis**2).sum(axis=1)
    left_out[used] = left / np.where(checked > 1e-3, checked, np.nan)
    return Surface(
        fitted,
        left_out,
        float(np.sqrt(left @ left / (len(left) - basis.shape[1]))),
        float(np.sqrt(np.mean(left_out[used] ** 2))),
    )


def baselines(longitude: Floats, latitude: Floats, residuals: Floats) -> list[Baselines]:
    """The differences of the residuals between pairs of points, by the length of the baseline."""
    known = np.isfinite(residuals)
    values = residuals[known]
    return by_length(unit_vectors(longitude[known], latitude[known]), lambda one, other: values[one] - values[other])


def by_length(directions: Floats, differences: Callable[[Integers, Integers], Floats]) -> list[Baselines]:
    """The same for any ``differences`` between pairs of the points in these ``directions``, given by their indices."""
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
