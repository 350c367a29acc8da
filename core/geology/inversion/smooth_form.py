"""The contrast as a smooth field: each block of stations gives a slope, and collocation joins those with the prior."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ...numerics import Covariance, Data, Targets, kriging_weights
from ...runtime import Floats, Integers
from .blocks import Blocks, block_numbers
from .evidence import Evidence, Explained
from .readings import Readings

_NEIGHBOURS, _MOST_HELD_OUT = 48, 1200
_LEAST_INFORMATION = 0.01
_LEAST_TO_VALIDATE = 12
_SHARES, _NOISE_FACTORS = (1.0, 0.3, 0.1), (1.2, 1.8, 2.7, 4.0, 6.0)
_GRADIENT_SHARES = np.linspace(0, 1, 11)
_GRADIENT_DOUBT = 0.3
"""The relative error of the regional field's vertical gradient."""


@dataclass(frozen=True)
class Smoothing:
    length: float
    """Of the covariance (m)."""
    share: float
    """Of the prior's variance that has this length. The rest has the longest."""
    noise_factor: float
    """On the variances of the slopes."""


class Slopes:
    """The contrast that each block shows on its own, in sigmas of the prior. Blocks that show nothing are left out."""

    def __init__(self, blocks: Blocks, positions: Floats, weight: Floats, column: Floats, longest: float) -> None:
        information = blocks.sums(weight * column**2)
        self._blocks, self._shares, self._kept = blocks, weight * column, information > _LEAST_INFORMATION
        self._column, self._longest, self.information = column, longest, information[self._kept]
        self.centres = np.column_stack([self.mean_of(axis) for axis in positions.T])
        self._tree = cKDTree(self.centres)

    def slope_of(self, innovations: Floats) -> Floats:
        return self._blocks.sums(self._shares * innovations)[self._kept] / self.information

    def mean_of(self, values: Floats) -> Floats:
        return self.slope_of(self._column * values)

    def weights(self, smoothing: Smoothing, positions: Floats) -> tuple[sparse.csr_matrix, Floats]:
        """From the slopes to the field at some places; and the share of the prior's variance that is left there."""
        return self._weights(smoothing, Targets.at(positions), np.arange(len(self.centres)))

    def _weights(self, smoothing: Smoothing, targets: Targets, group: Integers) -> tuple[sparse.csr_matrix, Floats]:
        count = len(self.centres)
        if not count:
            return sparse.csr_matrix((len(targets.lift), 0)), np.ones(len(targets.lift))
        depths, shares = np.array([smoothing.length, self._longest]), np.array([smoothing.share, 1 - smoothing.share])
        data = Data.at(self.centres, np.zeros(count), smoothing.noise_factor / self.information, group)
        nearest = self._tree.query(targets.positions[:, 0], range(1, min(_NEIGHBOURS, count) + 1))[1]
        return kriging_weights(Covariance(depths, shares, 0.0), data, targets, nearest)

    def cross_validated(self, values: Floats) -> Smoothing:
        """The smoothing under which squares of four blocks, left out in turn, are likeliest."""
        size = self._blocks.size
        lengths = [length for length in size * 2 ** np.arange(0, 8, 0.5) if length < self._longest] + [self._longest]
        best = Smoothing(lengths[min(3, len(lengths) - 1)], _SHARES[0], _NOISE_FACTORS[0])
        if len(values) < _LEAST_TO_VALIDATE:
            return best
        group = block_numbers(self.centres, 2 * size)
        asked = np.argsort(-self.information)[: 4 * _MOST_HELD_OUT]
        asked = asked[:: -(-len(asked) // _MOST_HELD_OUT)]
        targets = Targets.at(self.centres[asked])._replace(group=group[asked])

        @cache
        def loss(smoothing: Smoothing) -> float:
            weights, variance = self._weights(smoothing, targets, group)
            variance = variance + smoothing.noise_factor / self.information[asked]
            # Student's distribution with 8 degrees of freedom, so that a few faults do not decide for all the area.
            return float(
                np.sum(np.log(variance) + 9 * np.log1p((values[asked] - weights @ values) ** 2 / variance / 6))
            )

        for _ in range(2):
            best = min((replace(best, length=length) for length in lengths), key=loss)
            best = min((replace(best, noise_factor=factor) for factor in _NOISE_FACTORS), key=loss)
            shorter = (replace(best, length=length) for length in lengths if best.length / 3 < length <= best.length)
            best = min((replace(one, share=share) for one in shorter for share in _SHARES), key=loss)
        return best

    def evenest_share(self, values: Floats, effect: Floats) -> float:
        """How much of an ``effect``, from 0 to 1, is in the values: that without which most pairs of blocks agree."""
        if len(values) < _LEAST_TO_VALIDATE:
            return 1.0
        others = self._tree.query(self.centres, min(2 * _NEIGHBOURS, len(values)))[1][:, 1::3]
        sigma = np.sqrt(1 / self.information[:, None] + 1 / self.information[others])
        gap, mimicked = ((one[:, None] - one[others]) / sigma for one in (values, effect))
        agreement = [np.exp(-((gap - share * mimicked) ** 2) / 4).mean(axis=1).sum() for share in _GRADIENT_SHARES]
        # A harmonic field has all of it, so that stands unless the data speak against it.
        return float(_GRADIENT_SHARES[np.argmax(agreement - 0.25 * (1 - _GRADIENT_SHARES) ** 2)])


class SmoothForm:
    """``prior_sigma`` (kg/m³) is that at each station, and ``longest`` (m) the most that is smoothed over."""

    def __init__(self, readings: Readings, blocks: Blocks, prior_sigma: Floats, longest: float) -> None:
        self._readings, self._blocks, self._prior_sigma, self._longest = readings, blocks, prior_sigma, longest
        self.contrast, self._rounds = np.zeros(len(prior_sigma)), 0

    def fit(self, evidence: Evidence) -> Explained:
        readings, whitening, lift = self._readings, evidence.regional.whitening, evidence.regional.height_effect
        # The smooth part of the contrasts' own field changes with height like any other.
        own, predicted = (whitening @ (one - lift(one)) for one in (readings.attraction, readings.on_dem))
        relief, signal = evidence.reliability * predicted, self.contrast * readings.attraction
        anomaly = evidence.anomaly - whitening @ lift(signal) - self.contrast * (own - relief)
        deep = whitening @ lift(readings.bouguer - signal)
        self.slopes = slopes = Slopes(
            self._blocks, readings.positions, evidence.weight, relief * self._prior_sigma, self._longest
        )
        values, effect = slopes.slope_of(anomaly), slopes.slope_of(deep)
        self.share = share = slopes.evenest_share(values, effect)
        self._values, self._effect = values - share * effect, effect
        if self._rounds % 2 or not self._rounds:
            self.smoothing = slopes.cross_validated(self._values)
        self._rounds += 1
        # The stations' own values come from places half a block apart, which is fine enough.
        places = block_numbers(readings.positions, self._blocks.size / 2)
        centres = np.column_stack([np.bincount(places, axis) / np.bincount(places) for axis in readings.positions.T])
        self.contrast = self._prior_sigma * (slopes.weights(self.smoothing, centres)[0] @ self._values)[places]
        return Explained(
            anomaly - share * deep - self.contrast * relief,
            relief,
            readings.bouguer - self.contrast * readings.local_part(readings.attraction),
        )

    def at(self, positions: Floats, doubt: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The contrast and what the regional gradient leaves in doubt, in sigmas of the prior; the share of the prior's
        variance that is removed; and the stations' ``doubt``, smoothed alike."""
        weights, variance = self.slopes.weights(self.smoothing, positions)
        return (
            self._evened(positions, weights @ self._values, variance),
            _GRADIENT_DOUBT * np.abs(weights @ self._effect),
            np.clip(1 - variance, 0, 1),
            np.maximum(weights @ self.slopes.mean_of(doubt), 0),
        )

    def _evened(self, positions: Floats, contrast: Floats, variance: Floats) -> Floats:
        """The mean over those blocks around whose contrast is the same within its errors.

        A few sharp borders make cross-validation choose little smoothing everywhere. This gives more of it to the rock
        between them, and none across them. The sigma takes no credit for it.
        """
        centres = self.slopes.centres
        if len(centres) < _LEAST_TO_VALIDATE:
            return contrast
        weights, own_variance = self.slopes.weights(self.smoothing, centres)
        apart, around = cKDTree(centres).query(positions, min(_NEIGHBOURS, len(centres)))
        theirs, their_variance = (weights @ self._values)[around], np.maximum(own_variance, 1e-6)[around]
        alike = np.exp(-((theirs - contrast[:, None]) ** 2) / (variance[:, None] + their_variance) / 2)
        shares = alike * (1 - (apart / apart[:, -1:]) ** 2) ** 2 / their_variance
        change = np.sum(shares * (theirs - contrast[:, None]), axis=1) / (shares.sum(axis=1) + 1)
        return contrast + (1 - variance) ** 2 * change
