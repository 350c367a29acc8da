"""Residual anomalies at scattered places: their covariance, and checking them against each other."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..numerics import Covariance, Data, Neighbourhoods, Targets, fit_covariance, nearest
from ..reference import RADIUS
from ..runtime import Arrays, Flags, Floats, Integers, remembered, run_tasks, stage
from ..spatial import unit_vectors

_COLUMNS = ("longitude", "latitude", "height", "lift", "value", "sigma")
LOCAL_COUNT = 60
"""So many points around one show how rough the field is there."""
_ROUNDS = 4
_LEAST_BLUNDER = 3.0
"""A smaller misfit (mGal) is never an outlier, however well the other points agree."""


@dataclass(frozen=True, eq=False)
class Observations:
    longitude: Floats
    latitude: Floats
    height: Floats
    lift: Floats
    """Above the geoid and above the ground (m)."""
    value: Floats
    sigma: Floats
    """In mGal."""
    background: float = 0.0
    """What the field returns to, far from them."""
    attraction: Floats | None = None
    """That of the terrain (mGal), which was taken out of the values."""

    @property
    def _columns(self) -> tuple[str, ...]:
        return _COLUMNS if self.attraction is None else (*_COLUMNS, "attraction")

    def subset(self, chosen: Flags | Integers) -> Observations:
        return replace(self, **{name: getattr(self, name)[chosen] for name in self._columns})

    def joined(self, other: Observations) -> Observations:
        columns: dict[str, Any] = {name: np.append(getattr(self, name), getattr(other, name)) for name in self._columns}
        return replace(self, **columns)

    @cached_property
    def positions(self) -> Floats:
        return RADIUS * unit_vectors(self.longitude, self.latitude)

    @cached_property
    def covariance(self) -> Covariance:
        inputs = self.positions, self.lift, self.value - self.background
        fitted = remembered("covariance", inputs, lambda: vars(fit_covariance(*inputs)))
        return Covariance(fitted["depths"], fitted["variances"], float(fitted["nugget"]))

    @cached_property
    def noise(self) -> Floats:
        return self.noise_of(self.sigma)

    def noise_of(self, sigma: Floats) -> Floats:
        """Variances that are as large as the data show, and differ as the sigmas do."""
        usual, nugget = float(np.median(self.sigma**2)), self.covariance.nugget
        return max(nugget - usual, 0) + sigma**2 * min(nugget / usual, 1)

    def neighbourhoods(self, group: Integers | None = None) -> Neighbourhoods:
        return Neighbourhoods(Data.at(self.positions, self.lift, self.noise, group), self.covariance)

    def misfits(self, group: Integers, asked: Observations, own: Integers, power: int = 0) -> tuple[Floats, Floats]:
        """Of some points against their prediction from the other groups, and its sigma without the point's noise."""
        targets = Targets(asked.positions[:, None], asked.lift, own)
        weights, sigma = self.neighbourhoods(group).weights(targets, power)
        return asked.value - self.background - weights @ (self.value - self.background), sigma


def cross_validate(data: Observations, group: Integers, limit: float) -> tuple[Floats, Floats, Flags]:
    """Each point's leave-one-out misfit (mGal) and its size in sigmas, and whether that passes a ``limit`` above 0.

    The sigmas are scaled to the misfits around, since mountains are rougher than plains. A blunder also spoils the
    misfits of its neighbours, so each round takes out only the worst of a neighbourhood.
    """
    found = remembered("screening", (data, group, limit), partial(_screened, data, group, limit))
    return found["misfit"], found["score"], found["is_outlier"]


def _screened(data: Observations, group: Integers, limit: float) -> Arrays:
    is_outlier = np.zeros(len(group), bool)
    around = nearest(cKDTree(data.positions), data.positions, min(LOCAL_COUNT, len(group)))
    pieces = np.array_split(around, len(around) // 10_000 + 1)
    for done in range(_ROUNDS + 1):
        kept = data.subset(~is_outlier)
        with stage(done, done + 1, of=_ROUNDS + 1):
            misfit, sigma = kept.misfits(group[~is_outlier], data, group)
        score = misfit / np.sqrt(sigma**2 + kept.noise_of(data.sigma))
        score /= np.maximum(np.concatenate(run_tasks(partial(_spread, np.abs(score)), pieces)), 0.4)
        suspicion = np.where(is_outlier | (np.abs(misfit) < _LEAST_BLUNDER), 0, np.abs(score))
        worst = (suspicion > limit) & (suspicion >= suspicion[around[:, :12]].max(axis=1))
        if not (limit and worst.any() and len(group) >= 10) or done == _ROUNDS:
            break
        is_outlier |= worst
    return {"misfit": misfit, "score": score, "is_outlier": is_outlier & (np.abs(score) > limit)}


def _spread(sizes: Floats, around: Integers) -> Floats:
    """A high quantile copes with skewed tails better than the median, and still ignores blunders."""
    return np.quantile(sizes[around], 0.8, axis=1) / 1.28
