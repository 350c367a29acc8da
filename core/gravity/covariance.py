"""The covariance of gravity anomalies, as a sum of fields whose sources lie at different depths.

Each has the spectrum e^(-kD), and so the closed form a D² (D + Z) / (s² + (D + Z)²)^(3/2), where Z is the sum of the
two points' heights above the surface on which its variance is a.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft
from scipy.optimize import nnls
from scipy.spatial import cKDTree

from ..arrays import Floats
from ..earth.constants import RADIUS
from ..runtime.compiled import inlined

_MOST_POINTS, _NEIGHBOURS = 40_000, 10
_SHALLOWEST, _DEEPEST = 500.0, 300e3
_LEAST_NOISE = 0.01
_LEAST_PAIRS = 20


@inlined
def covariance_at(chord2: float, lift: float, depths: Floats, variances: Floats) -> float:
    total = 0.0
    for term in range(len(depths)):
        depth = depths[term] + lift
        distance2 = chord2 + depth * depth
        total += variances[term] * depths[term] ** 2 * depth / (distance2 * math.sqrt(distance2))
    return total


def _correlation(chord: Floats, depth: Floats) -> Floats:
    return (1 + (chord / depth) ** 2) ** -1.5


@dataclass(frozen=True, eq=False)
class Covariance:
    depths: Floats
    variances: Floats
    nugget: float
    """The variance (mGal²) of what differs between the closest points: noise, and detail that they do not resolve."""

    @classmethod
    def fit(cls, positions: Floats, values: Floats) -> Covariance:
        """To the variogram of values about 0, at geocentric positions (m)."""
        chord, squares = _pairs(positions, values)
        variance = max(float(np.mean(values**2)), _LEAST_NOISE**2)
        bins = np.floor(3 * np.log2(np.maximum(chord, 30))).astype(int)
        groups = [bins == index for index in np.flatnonzero(np.bincount(bins) >= _LEAST_PAIRS)]
        if len(groups) < 3:
            spacing = float(np.median(chord)) if len(chord) else 10e3
            return cls(np.array([max(2 * spacing, 5e3)]), np.array([variance]), max(variance / 400, _LEAST_NOISE**2))
        chords = np.array([chord[group].mean() for group in groups] + [1e9])
        # A few blunders must not pass for noise.
        found = [np.minimum(squares[group], np.quantile(squares[group], 0.995)).mean() / 2 for group in groups]
        halves = np.maximum([*found, variance], _LEAST_NOISE**2)
        shallowest = max(2 * chords[0], _SHALLOWEST)
        depths = shallowest * 2.0 ** np.arange(max(int(np.log2(_DEEPEST / shallowest)), 0) + 1)
        design = np.column_stack([np.ones(len(chords)), 1 - _correlation(chords[:, None], depths)])
        weights = np.sqrt(np.minimum(np.append([group.sum() for group in groups], 1000), 1000)) / halves
        nugget, *variances = nnls(design * weights[:, None], halves * weights, maxiter=1000)[0]
        used = np.greater(variances, 0)
        if not used.any():
            return cls(depths[-1:], np.array([1e-3 * variance]), float(nugget))
        return cls(depths[used], np.array(variances)[used], max(float(nugget), _LEAST_NOISE**2))

    def at(self, chord: Floats) -> Floats:
        return _correlation(chord[..., None], self.depths) @ self.variances

    @property
    def half_length(self) -> float:
        """The distance (m) at which half of the signal's variance is left."""
        chord = np.geomspace(100, 2 * _DEEPEST, 200)
        return float(np.interp(-self.variances.sum() / 2, -self.at(chord), chord))

    def degree_variances(self, degrees: Floats) -> Floats:
        wavenumber = (degrees[:, None] + 0.5) / RADIUS
        return (self.depths**2 * np.exp(-wavenumber * self.depths) * wavenumber / RADIUS) @ self.variances

    def amplitudes(self, shape: tuple[int, int], sides: tuple[float, float]) -> Floats:
        """What turns the ``rfft2`` of unit noise into that of a field with this covariance, on cells of a plane."""
        north, east = (
            np.minimum(np.arange(count), count - np.arange(count)) * side
            for count, side in zip(shape, sides[::-1], strict=True)
        )
        return np.sqrt(np.maximum(fft.rfft2(self.at(np.hypot(north[:, None], east))).real, 0))


def _pairs(positions: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Distances and squared differences between neighbours, in ever thinner samples so that all scales are there."""
    order, chords, squares = np.random.default_rng(0).permutation(len(values)), [np.empty(0)], [np.empty(0)]
    while len(order) > 2:
        asked = order[:_MOST_POINTS]
        chord, other = cKDTree(positions[order]).query(positions[asked], min(_NEIGHBOURS + 1, len(order)))
        # Repeats at one place are often copies, whose agreement says nothing.
        apart = chord > 15
        chords.append(chord[apart])
        squares.append(((values[order][other] - values[asked, None]) ** 2)[apart])
        order = order[: len(order) // 4]
    return np.concatenate(chords), np.concatenate(squares)
