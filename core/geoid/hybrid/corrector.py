"""What takes a geoid to the benchmarks: a trend, plus the collocation of the rest. All lengths are in metres."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.spatial import cKDTree

from ...numerics import Covariance, Frame, Observations, TrendCollocation, surface_terms
from ...reference import RADIUS, SURFACES
from ...runtime import Flags, Floats, advance, stage
from ...spatial import Footprint, unit_vectors
from .validation import Validation

_SCALES = np.array([1 / 9, 1 / 3, 1])
"""Of the covariance's three depths, and of their variances. Together they fall off nearly exponentially."""
_USUAL, _SPREAD = np.log([0.04, 60e3, 0.015]), 1.2
"""A weak prior for the signal's sigma, its greatest depth and the nugget's sigma. It decides only among few points."""
_BOUNDS = np.log([(5e-4, 50.0), (1e3, 2e6), (1e-3, 50.0)])
_MOST_IN_ONE_LIKELIHOOD, _SAMPLE, _PATCHES = 700, 350, 3
_GREATEST_LEVER, _GREATEST_LEVERAGE = 20.0, 0.99
_ROUNDS = 4
_VALUES_A_TASK = 2_000_000


class Trend:
    """A corrector surface, in terms that are orthonormal over the benchmarks, since its own are nearly alike."""

    def __init__(self, name: str, longitude: Floats, latitude: Floats) -> None:
        self.name, self._frame = name, Frame.at_centre_of(Footprint.around(longitude, latitude))
        terms = surface_terms(name, longitude, latitude, self._frame)
        self._mean, self._mixture = terms.mean(axis=0), np.empty((0, 0))
        if terms.shape[1]:
            _, sizes, axes = np.linalg.svd(terms - self._mean, full_matrices=False)
            self._mixture = axes.T * np.sqrt(len(terms)) / np.maximum(sizes, 1e-12)

    def design(self, longitude: Floats, latitude: Floats) -> Floats:
        terms = surface_terms(self.name, longitude, latitude, self._frame) - self._mean
        return np.column_stack([np.ones(len(longitude)), terms @ self._mixture])

    def is_determined(self, longitude: Floats, latitude: Floats) -> bool:
        """With points to spare, by no point alone, and across the network as well as along it."""
        design = self.design(longitude, latitude)
        if len(design) < design.shape[1] + 2 or (design**2).sum(axis=1).max() > _GREATEST_LEVERAGE * len(design):
            return False
        radius = max(float(np.sqrt(np.mean(np.hypot(*self._frame.project(longitude, latitude)) ** 2))), 100.0)
        probes = radius * np.append(0, np.exp(1j * np.linspace(0, 2 * np.pi, 12, endpoint=False)))
        levers = np.linalg.norm(self.design(*self._frame.lonlat(probes.real, probes.imag)), axis=1)
        return bool(levers.max() < _GREATEST_LEVER)

    @classmethod
    def best(cls, name: str, longitude: Floats, latitude: Floats) -> Trend:
        """The surface of that name, or else the next simpler that the points determine."""
        trends = (cls(one, longitude, latitude) for one in SURFACES[SURFACES.index(name) : 0 : -1])
        return next(
            (one for one in trends if one.is_determined(longitude, latitude)), cls("offset", longitude, latitude)
        )


@dataclass(frozen=True, eq=False)
class Benchmarks:
    longitude: Floats
    latitude: Floats
    residual: Floats
    sigma: Floats
    """As stated, or 0."""

    def observations(self, trend: Trend) -> Observations:
        positions = RADIUS * unit_vectors(self.longitude, self.latitude)
        return Observations(positions, trend.design(self.longitude, self.latitude), self.residual, self.sigma**2)


@dataclass(frozen=True, eq=False)
class Corrector:
    trend: Trend
    collocation: TrendCollocation
    is_blunder: Flags

    def at(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        """Its values and their sigmas. Those include the nugget, which may well be detail that the geoid lacks."""
        found, step = np.empty((2, len(longitude))), _VALUES_A_TASK // max(len(self.is_blunder), 50)
        for first in range(0, len(longitude), step):
            advance(first / len(longitude))
            place = longitude[first : first + step], latitude[first : first + step]
            found[:, first : first + step] = self.collocation.predict(
                RADIUS * unit_vectors(*place), self.trend.design(*place)
            )
        return found[0], np.sqrt(found[1] + self.collocation.covariance.nugget)


def fit_corrector(benchmarks: Benchmarks, surface: str, blunder_limit: float) -> Corrector:
    """Blunders spoil the covariance that is to find them. So each round tests all points anew, with a cleaner one."""
    is_blunder = np.zeros(len(benchmarks.residual), bool)
    for done in range(_ROUNDS + 1):
        trend = Trend.best(surface, benchmarks.longitude[~is_blunder], benchmarks.latitude[~is_blunder])
        observed = benchmarks.observations(trend)
        with stage(done, done, of=_ROUNDS + 1):
            covariance = _likeliest_covariance(observed[~is_blunder])
        if done == _ROUNDS or not blunder_limit:
            break
        found = Validation(TrendCollocation(observed, covariance)).blunders(blunder_limit, trust_sigmas=done > 0)
        if np.array_equal(found, is_blunder):
            break
        is_blunder = found
    return Corrector(trend, TrendCollocation(observed[~is_blunder], covariance), is_blunder)


def _covariance(logarithms: Floats) -> Covariance:
    signal, depth, nugget = np.exp(logarithms)
    return Covariance(depth * _SCALES, signal**2 * _SCALES / _SCALES.sum(), float(nugget**2))


def _likeliest_covariance(observed: Observations) -> Covariance:
    samples = _samples(observed)

    def misfit(logarithms: Floats) -> float:
        advance(0.0)
        of_data = sum(TrendCollocation(sample, _covariance(logarithms)).misfit for sample in samples)
        return of_data + float(np.sum((logarithms - _USUAL) ** 2)) / (2 * _SPREAD**2)

    scatter = np.std(observed.values - observed.design @ np.linalg.lstsq(observed.design, observed.values, None)[0])
    start = np.log(np.array([max(scatter, 0.002), np.exp(_USUAL[1]), max(scatter / 2, 0.002)])).clip(*_BOUNDS.T)
    return _covariance(
        minimize(misfit, start, method="L-BFGS-B", bounds=_BOUNDS, options={"eps": 1e-5, "ftol": 1e-6}).x
    )


def _samples(observed: Observations) -> list[Observations]:
    """Of many points, a thin sample for the long wavelengths, and some patches, each with an offset, for the short."""
    if len(observed.values) <= _MOST_IN_ONE_LIKELIHOOD:
        return [observed]
    # In the order of place, so that the order of the rows does not matter.
    order = np.lexsort(observed.positions.T)[np.random.default_rng(0).permutation(len(observed.values))]
    patches = cKDTree(observed.positions).query(observed.positions[order[:_PATCHES]], _SAMPLE)[1]
    level = Observations(observed.positions, observed.design[:, :1], observed.values, observed.noise)
    return [observed[order[:_SAMPLE]], *(level[patch] for patch in patches)]
