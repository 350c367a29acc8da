"""Testing a fit on benchmarks that it did not see: one at a time, in pairs, and by blocks. Lengths are in metres.

The trend and the signal are estimated anew without them. The covariance stays as fitted to all.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...numerics import FEWEST_FOR_OUTLIERS, Baselines, Statistics, TrendCollocation, by_length
from ...reference import RADIUS
from ...runtime import Flags, Floats, Integers, groups

_MOST_BLUNDERS, _LEAST_BLUNDER = 0.2, 0.005
"""Their share of the points; and their size, below which the rounding of heights could make one."""
_BLOCKS_ALONG = 5
_UNCHECKED = 1e-5
"""A precision, in that of signal and noise together, at which the other points say nothing."""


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
        """The share of the errors."""
        known = np.isfinite(self.error)
        return float(np.mean(self.scores[known] <= 1)) if known.any() else np.nan


class Validation:
    def __init__(self, collocation: TrendCollocation) -> None:
        observed, covariance = collocation.observed, collocation.covariance
        self._positions, self._values, self._precision = observed.positions, observed.values, collocation.precision()
        self._weighted = self._precision @ self._values
        self._least = _UNCHECKED / (covariance.variances.sum() + covariance.nugget + observed.noise.max())

    def _one_by_one(self, weighted: Floats, diagonal: Floats) -> Errors:
        own = np.where(diagonal > self._least, diagonal, np.nan)
        return Errors(weighted / own, own**-0.5)

    def leave_one_out(self) -> Errors:
        return self._one_by_one(self._weighted, self._precision.diagonal())

    def blunders(self, limit: float, *, trust_sigmas: bool) -> Flags:
        """The worst goes first, since it makes its neighbours look wrong too. Each takes one dyad off the precision.

        Sigmas are scaled to the scatter of the errors without it. They may shrink only while blunders may have
        inflated them.
        """
        weighted, diagonal, found = self._weighted, self._precision.diagonal(), np.zeros(len(self._values), bool)
        errors, dyads = self.leave_one_out(), np.empty((0, len(found)))
        while len(found) >= FEWEST_FOR_OUTLIERS and found.sum() + 1 <= _MOST_BLUNDERS * len(found):
            worst = int(np.nanargmax(errors.scores))
            score, size = errors.scores[worst], abs(errors.error[worst])
            dyad = (self._precision[worst] - dyads[:, worst] @ dyads) / np.sqrt(diagonal[worst])
            weighted, diagonal = weighted - dyad * weighted[worst] / dyad[worst], diagonal - dyad**2
            errors, dyads = self._one_by_one(weighted, diagonal), np.vstack([dyads, dyad])
            scale = max(float(np.nanpercentile(errors.scores, 75)) / 1.15, float(trust_sigmas))
            if score <= limit * scale or size < _LEAST_BLUNDER:
                break
            found[worst] = True
        return found

    def blocks(self) -> tuple[list[Integers], float]:
        """The points in each square of a fifth of the network's length, and that side."""
        centred = self._positions - self._positions.mean(axis=0)
        along = centred @ np.linalg.eigh(centred.T @ centred)[1][:, 1:]
        side = max(float(np.ptp(along, axis=0).max()) * (1 + 1e-9) / _BLOCKS_ALONG, 1.0)
        blocks = ((along - along.min(axis=0)) // side).astype(int) @ np.array([1, _BLOCKS_ALONG])
        return list(groups(blocks)), side

    def by_blocks(self) -> tuple[Errors, float]:
        """Each of the ``blocks`` is left out in turn."""
        (error, sigma), (blocks, side) = np.full((2, len(self._values)), np.nan), self.blocks()
        for members in blocks:
            sizes, axes = np.linalg.eigh(self._precision[np.ix_(members, members)])
            if sizes[0] > self._least:
                error[members] = axes @ (self._weighted[members] @ axes / sizes)
                sigma[members] = np.sqrt(axes**2 @ (1 / sizes))
        return Errors(error, sigma), side

    def differences(self) -> list[Baselines]:
        """Both ends of each baseline are left out together: one that stayed would draw the surface to the other."""

        def between(first: Integers, second: Integers) -> Floats:
            one, other, shared = (self._precision[pair] for pair in ((first, first), (second, second), (first, second)))
            determinant = one * other - shared**2
            determinant[determinant <= self._least * (one + other) + self._least**2] = np.nan
            return ((other + shared) * self._weighted[first] - (one + shared) * self._weighted[second]) / determinant

        return [row for row in by_length(self._positions / RADIUS, between) if np.isfinite(row.rms)]
