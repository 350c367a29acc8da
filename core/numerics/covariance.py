"""Covariance functions for collocation: a sum of buried sources that is fitted to data, or a table from a spectrum."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy import fft
from scipy.optimize import nnls
from scipy.spatial import cKDTree

from ..reference import MGAL, RADIUS
from ..runtime import Floats, Integers, groups, inlined, lanes, thread_count
from .neighbours import shuffled

NO_STRETCH = -1
"""The stretch of any observation but an altimetric height."""
TABLE_REACH = 500e3  # m
"""The longest chord in a table of covariances."""

_TABLE_SIZE = 2500
_GRAVITY = 9.81  # m/s²
_LEVEL_VARIANCE = 100.0  # m²
"""Of the unknown level that the heights of one stretch share."""

_SHALLOWEST = 500.0  # m
_DEEPEST = 300e3  # m
_LEAST_NOISE = 0.01  # mGal
_PAIRS_A_POINT = 10
_FEWEST_PAIRS_A_BIN = 20
_MOST_POINTS = 40_000
"""Of one sample, whose pairs enter the variogram."""
_ENOUGH_POINTS = 10_000
"""Of all the samples of one size together."""
_MOST_SAMPLES = 16


class CovarianceTerms(NamedTuple):
    """A ``Covariance`` in the form that kernels take."""

    depths: Floats
    variances: Floats
    table: Floats


@inlined
def covariance_between(terms: CovarianceTerms, chord2: float, lift: float, first: int, second: int) -> float:
    """Of two points, from their squared chord (m²). Sources need the sum of their lifts, a table their stretches."""
    if len(terms.table):
        return _from_table(terms.table, chord2, first, second)
    return _from_sources(terms.depths, terms.variances, chord2, lift)


@inlined
def _from_table(table: Floats, chord2: float, first: int, second: int) -> float:
    place = min(math.sqrt(math.sqrt(chord2) / TABLE_REACH), 1.0) * (_TABLE_SIZE - 1)
    node, anomalies = int(place), int(first == NO_STRETCH) + int(second == NO_STRETCH)
    value = table[anomalies, node] + (place - node) * (table[anomalies, node + 1] - table[anomalies, node])
    return value + (_LEVEL_VARIANCE if anomalies == 0 and first == second else 0.0)


def _sum_of_sources(root: Callable[[Any], Any]) -> Callable[..., Any]:
    """The covariance (mGal²) at the chord s, where Z is the sum of the two points' heights above the ground (m).

        C = Σ a D² (D + Z) / (s² + (D + Z)²)^(3/2)

    Each term is the Hankel transform of the spectrum a D² e^(-kD), continued upward by e^(-kZ). The function is
    compiled for single numbers or for lanes, whichever the square ``root`` takes.
    """

    def covariance(depths: Floats, variances: Floats, chord2: Any, lift: Any) -> Any:
        total = 0 * chord2
        for term in range(len(depths)):
            depth = depths[term] + lift
            distance2 = chord2 + depth * depth
            total += variances[term] * depths[term] ** 2 * depth / (distance2 * root(distance2))
        return total

    return inlined(covariance)


_from_sources, covariance_lanes = _sum_of_sources(math.sqrt), _sum_of_sources(lanes.sqrt)


def _correlation(chord: Floats, depth: Floats) -> Floats:
    return (1 + (chord / depth) ** 2) ** -1.5


@dataclass(frozen=True, eq=False)
class Covariance:
    """A sum of fields whose sources lie at different ``depths`` D (m), with the ``variances`` a on the ground."""

    depths: Floats
    variances: Floats
    nugget: float
    """The variance of what differs between the closest points: noise, and detail that they do not resolve."""
    table: Floats = field(default_factory=lambda: np.empty((0, 0)))
    """Altimetry has this in place of the sources: a row each for two heights (m²), a height and an anomaly (m mGal),
    and two anomalies (mGal²), in even steps of the root of the distance."""

    @classmethod
    def tabulated(cls, table: Floats) -> Covariance:
        return cls(np.empty(0), np.empty(0), 0.0, np.ascontiguousarray(table))

    @property
    def terms(self) -> CovarianceTerms:
        return CovarianceTerms(self.depths, self.variances, self.table)

    def at(self, chord: Floats) -> Floats:
        """Between points on the ground that are a ``chord`` (m) apart."""
        return _correlation(chord[..., None], self.depths) @ self.variances

    @property
    def half_length(self) -> float:
        """The distance (m) at which half of the signal's variance is left."""
        chord = np.geomspace(100, 2 * _DEEPEST, 200)
        return float(np.interp(-self.variances.sum() / 2, -self.at(chord), chord))

    def degree_variances(self, degrees: Floats) -> Floats:
        """In mGal². They follow from the spectrum on a plane, at the wavenumber k = (n + 1/2) / R.

        cₙ = Σ a D² e^(-kD) k / R
        """
        wavenumber = (degrees[:, None] + 0.5) / RADIUS
        return (self.depths**2 * np.exp(-wavenumber * self.depths) * wavenumber / RADIUS) @ self.variances

    def amplitudes(self, shape: tuple[int, int], sides: tuple[float, float]) -> Floats:
        """The factors that turn the ``rfft2`` of white noise into that of a field with this covariance, on a plane."""
        north, east = (
            np.minimum(np.arange(count), count - np.arange(count)) * side
            for count, side in zip(shape, sides[::-1], strict=True)
        )
        return np.sqrt(np.maximum(fft.rfft2(self.at(np.hypot(north[:, None], east))).real, 0))


def variogram_covariance(positions: Floats, values: Floats) -> Covariance:
    """Fits sources at depths an octave apart, and a nugget, to the variogram of anomalies (mGal) about 0."""
    chord, squares = _pairs(positions, values)
    variance = max(float(np.mean(values**2)), _LEAST_NOISE**2)
    thirds_of_octaves = np.floor(3 * np.log2(np.maximum(chord, 30))).astype(int)
    bins = [pairs for pairs in groups(thirds_of_octaves) if len(pairs) >= _FEWEST_PAIRS_A_BIN]
    if len(bins) < 3:
        spacing = float(np.median(chord)) if len(chord) else 10e3
        return Covariance(np.array([max(2 * spacing, 5e3)]), np.array([variance]), max(variance / 400, _LEAST_NOISE**2))
    chords = np.array([chord[pairs].mean() for pairs in bins] + [1e9])
    # A few blunders must not pass for noise.
    found = [np.minimum(squares[pairs], np.quantile(squares[pairs], 0.995)).mean() / 2 for pairs in bins]
    halves = np.maximum([*found, variance], _LEAST_NOISE**2)
    shallowest = max(2 * chords[0], _SHALLOWEST)
    depths = shallowest * 2.0 ** np.arange(max(int(np.log2(_DEEPEST / shallowest)), 0) + 1)
    design = np.column_stack([np.ones(len(chords)), 1 - _correlation(chords[:, None], depths)])
    weights = np.sqrt(np.minimum(np.append([len(pairs) for pairs in bins], 1000), 1000)) / halves
    nugget, *variances = nnls(design * weights[:, None], halves * weights, maxiter=1000)[0]
    used = np.greater(variances, 0)
    if not used.any():
        return Covariance(depths[-1:], np.array([1e-3 * variance]), float(nugget))
    return Covariance(depths[used], np.array(variances)[used], max(float(nugget), _LEAST_NOISE**2))


def _samples(order: Integers) -> Iterator[Integers]:
    """The whole, quarters of it, and so on. One small sample would be mostly chance, so there are several of those."""
    size = len(order)
    while size > 2:
        for number in range(min(len(order) // size, _ENOUGH_POINTS // size + 1, _MOST_SAMPLES)):
            yield order[number * size : (number + 1) * size]
        size //= 4


def _pairs(positions: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Distances and squared differences between neighbours, in ever thinner samples so that all scales are there."""
    chords, squares = [np.empty(0)], [np.empty(0)]
    for sample in _samples(shuffled(positions)):
        asked = sample[:_MOST_POINTS]
        chord, other = cKDTree(positions[sample]).query(
            positions[asked], min(_PAIRS_A_POINT + 1, len(sample)), workers=thread_count()
        )
        # Repeats at one place are often copies, whose agreement says nothing.
        apart = chord > 15
        chords.append(chord[apart])
        squares.append(((values[sample][other] - values[asked, None]) ** 2)[apart])
    return np.concatenate(chords), np.concatenate(squares)


def covariance_tables(degree_variances: Floats) -> Floats:
    """A ``Covariance.table`` for each row of degree variances cₙ (mGal²), which start at degree 0.

        C(ψ) = Σ cₙ (R / (γ (n - 1)))^p Pₙ(cos ψ),  with p = 2, 1, 0

    The factor is Stokes's, from an anomaly to a height.
    """
    to_height = RADIUS * MGAL / _GRAVITY / np.maximum(np.arange(degree_variances.shape[1]) - 1.0, 1)
    chord = TABLE_REACH * (np.arange(_TABLE_SIZE + 1) / (_TABLE_SIZE - 1)) ** 2
    series = degree_variances[:, None] * to_height ** np.array([2, 1, 0])[:, None]
    return legendre.legval(1 - (chord / RADIUS) ** 2 / 2, np.moveaxis(series, -1, 0))
