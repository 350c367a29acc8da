"""Residual anomalies at scattered places: checking them against each other, and gridding them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers
from ..earth.constants import RADIUS
from ..errors import require_choice
from ..grids.coordinates import unit_vectors
from ..grids.grid import Grid
from ..runtime.progress import Progress, part, silent
from . import GRIDDING_METHODS
from .covariance import Covariance
from .interpolation import Data, Interpolator, Targets

_COLUMNS = ("longitude", "latitude", "height", "lift", "value", "sigma")
_LOCAL_COUNT, _ROUNDS = 60, 4
_LEAST_BLUNDER = 3.0
"""A smaller misfit (mGal) is never an outlier, however well the other points agree."""
_GAUSS_POINTS = np.array([[-1, 1, -1, 1], [-1, -1, 1, 1]]) / 12**0.5
_MOST_CHECKED, _NUGGET_SAMPLE = 60_000, 3000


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

    def subset(self, chosen: Flags | Integers) -> Observations:
        return replace(self, **{name: getattr(self, name)[chosen] for name in _COLUMNS})

    def joined(self, other: Observations) -> Observations:
        columns: dict[str, Any] = {name: np.append(getattr(self, name), getattr(other, name)) for name in _COLUMNS}
        return replace(self, **columns)

    @cached_property
    def positions(self) -> Floats:
        return RADIUS * unit_vectors(self.longitude, self.latitude)

    @cached_property
    def covariance(self) -> Covariance:
        """A variogram often misjudges the noise, and too little makes wild weights, so cross-validation chooses it."""
        low, value = self.lift <= np.quantile(self.lift, 0.25), self.value - self.background
        fitted = Covariance.fit(self.positions[low], value[low])
        if len(value) < _LOCAL_COUNT:
            return fitted
        group = np.unique(np.floor(self.positions / 30) @ np.array([1, 1e3 * np.pi, 1e6 * np.e]), return_inverse=True)[
            1
        ]
        asked = np.random.default_rng(0).permutation(len(value))[:_NUGGET_SAMPLE]
        interpolator = Interpolator(Data(self.positions, self.lift, np.ones(len(value)), group), fitted)

        def misfit(nugget: float) -> float:
            targets = Targets(self.positions[asked, None], self.lift[asked], group[asked])
            errors = np.abs(value[asked] - interpolator.with_noise(nugget).weights(targets)[0] @ value)
            return float(np.mean(np.minimum(errors, np.quantile(errors, 0.995)) ** 2))

        ladder = fitted.variances.sum() * 10.0 ** np.arange(-6, 0, 0.5)
        ladder = np.append(fitted.nugget, ladder[ladder > fitted.nugget])
        misfits = [misfit(ladder[0])]
        while len(misfits) < len(ladder) and misfits[-1] <= 1.05 * min(misfits):
            misfits.append(misfit(ladder[len(misfits)]))
        # The variogram's own value stands unless another is clearly better.
        best = int(np.argmin(misfits)) if min(misfits) < 0.97 * misfits[0] else 0
        return replace(fitted, nugget=float(ladder[best]))

    @cached_property
    def noise(self) -> Floats:
        return self.noise_of(self.sigma)

    def noise_of(self, sigma: Floats) -> Floats:
        """Variances that are as large as the data show, and differ as the sigmas do."""
        usual, nugget = float(np.median(self.sigma**2)), self.covariance.nugget
        return max(nugget - usual, 0) + sigma**2 * min(nugget / usual, 1)

    def interpolator(self, group: Integers | None = None) -> Interpolator:
        group = np.arange(len(self.value)) if group is None else group
        return Interpolator(Data(self.positions, self.lift, self.noise, group), self.covariance)

    def misfits(
        self, group: Integers, asked: Observations, own: Integers, progress: Progress, power: int = 0
    ) -> tuple[Floats, Floats]:
        """Of some points against their prediction from the other groups, and its sigma without the point's noise."""
        targets = Targets(asked.positions[:, None], asked.lift, own)
        weights, sigma = self.interpolator(group).weights(targets, power, progress)
        return asked.value - self.background - weights @ (self.value - self.background), sigma


def cross_validate(
    data: Observations, group: Integers, limit: float, progress: Progress
) -> tuple[Floats, Floats, Flags]:
    """Each point's misfit (mGal) and its size in sigmas, and whether that passes ``limit``, unless it is 0.

    The sigmas are scaled to the misfits around, since mountains are rougher than plains. A blunder also spoils the
    misfits of its neighbours, so each round takes out only the worst of a neighbourhood.
    """
    is_outlier = np.zeros(len(group), bool)
    around = cKDTree(data.positions).query(data.positions, range(1, min(_LOCAL_COUNT, len(group)) + 1))[1]
    for done in range(_ROUNDS + 1):
        kept = data.subset(~is_outlier)
        step = part(progress, done / (_ROUNDS + 1), (done + 1) / (_ROUNDS + 1))
        misfit, sigma = kept.misfits(group[~is_outlier], data, group, step)
        score = misfit / np.sqrt(sigma**2 + kept.noise_of(data.sigma))
        # The upper quartile copes with skewed tails better than the median, and still ignores blunders.
        score /= np.maximum(np.quantile(np.abs(score[around]), 0.8, axis=1) / 1.28, 0.4)
        suspicion = np.where(is_outlier | (np.abs(misfit) < _LEAST_BLUNDER), 0, np.abs(score))
        worst = (suspicion > limit) & (suspicion >= suspicion[around[:, :12]].max(axis=1))
        if not (limit and worst.any() and len(group) >= 10) or done == _ROUNDS:
            break
        is_outlier |= worst
    return misfit, score, is_outlier & (np.abs(score) > limit)


@dataclass(frozen=True, eq=False)
class Gridded:
    """Means over the cells of a grid. Values are in mGal."""

    source: Observations
    weights: sparse.csr_matrix
    """From the observations to the cells, both less the background."""
    values: Floats
    sigma: Floats
    roughness: Floats
    """By how much the field around is rougher than the covariance has it."""
    distance: Floats
    """To the nearest observation (m)."""

    @cached_property
    def is_filled(self) -> Flags:
        """Where the data are too far away to count."""
        return self.distance > max(self.source.covariance.half_length / 2, 10e3)


def grid_observations(
    data: Observations, grid: Grid, method: str, own_cells: Integers | None = None, progress: Progress = silent
) -> Gridded:
    """``own_cells`` holds the flat index of each observation's cell, or -1, if they are means over these very cells."""
    require_choice("The gridding method", method, GRIDDING_METHODS)
    size, count = grid.values.size, len(data.value)
    given = np.flatnonzero(own_cells >= 0) if own_cells is not None else np.empty(0, int)
    cells = own_cells[given] if own_cells is not None else given
    wanted = np.setdiff1d(np.arange(size), cells)
    row, column = np.divmod(wanted, grid.shape[1])
    spots = RADIUS * unit_vectors(*grid.lonlat(column[:, None] + _GAUSS_POINTS[0], row[:, None] + _GAUSS_POINTS[1]))
    targets = Targets(spots, np.zeros(len(wanted)), np.full(len(wanted), -1))
    predicted, predicted_sigma = data.interpolator().weights(targets, GRIDDING_METHODS[method], part(progress, 0, 0.8))
    copied = sparse.csr_matrix((np.ones(len(given)), given, np.arange(len(given) + 1)), (len(given), count))
    order = np.argsort(np.concatenate([wanted, cells]))
    weights = sparse.vstack([predicted, copied], "csr")[order] if len(given) else predicted

    row, column = np.divmod(np.arange(size), grid.shape[1])
    middles = RADIUS * unit_vectors(*grid.lonlat(column, row))
    distance = cKDTree(data.positions).query(middles)[0]
    roughness = _roughness(data, middles, distance, GRIDDING_METHODS[method], part(progress, 0.8, 1))
    roughness[cells] = 1
    sigma = np.concatenate([predicted_sigma, data.sigma[given]])[order] * roughness
    values = data.background + weights @ (data.value - data.background)
    return Gridded(data, weights, *(flat.reshape(grid.shape) for flat in (values, sigma, roughness, distance)))


def _roughness(data: Observations, places: Floats, distance: Floats, power: int, progress: Progress) -> Floats:
    if len(data.value) < 2 * _LOCAL_COUNT:
        return np.ones(len(places))
    chosen = np.random.default_rng(0).permutation(len(data.value))[:_MOST_CHECKED]
    asked = data.subset(chosen)
    misfit, sigma = data.misfits(np.arange(len(data.value)), asked, chosen, progress, power)
    noise, tree = data.noise[chosen], cKDTree(asked.positions)
    around, squares = tree.query(asked.positions, _LOCAL_COUNT)[1], np.minimum(misfit**2 / (sigma**2 + noise), 25)
    local = squares[around].mean(axis=1)
    if power:
        # Inverse distances smooth the field. All that they miss beyond the stated noise counts as their own error.
        own = squares * (sigma**2 + noise) - np.minimum(noise, asked.sigma**2)
        local = own[around].mean(axis=1) / (sigma**2)[around].mean(axis=1)
    local = local[tree.query(places, 8)[1]].mean(axis=1)
    trust = np.exp(-((distance / data.covariance.half_length) ** 2))
    return np.sqrt(np.maximum(1 + trust * (local - 1), 0.1))
