"""Collocation of the water's gradients with gravity anomalies, tile by tile.

Neighbouring gradients share a height, so their errors are correlated. Taking the heights, with an unknown level for
each stretch, is the same as taking the gradients with that correlation, and needs no derivatives of the covariance.
Each tile of the result is solved from the data around it, which thin out with distance.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import optimize
from scipy.spatial import cKDTree

from ...numerics import NO_STRETCH, TABLE_REACH, CovarianceTerms, Data, Targets, negative_log_likelihood, solve_together
from ...runtime import Floats, Integers, groups, run_tasks

_TILE, _BLOCK = 30e3, 4
_REACH = TABLE_REACH / 2 - _TILE
_WHOLE_BLOCKS, _MEAN_BLOCKS, _FAR_BLOCKS, _NEAR_STATIONS, _FAR_STATIONS, _THINNING = 110, 300, 200, 200, 100, 6
_SAMPLE_TILES = 8


class Signals(NamedTuple):
    """Residual heights (m) and anomalies (mGal)."""

    positions: Floats
    value: Floats
    noise: Floats
    stretch: Integers

    def subset(self, chosen: Integers) -> Signals:
        return Signals(*(part[chosen] for part in self))

    def joined(self, other: Signals) -> Signals:
        """The ``other``'s stretches are numbered on from these."""
        other = other._replace(stretch=other.stretch + self.stretch.max(initial=-1) + 1)
        return Signals(*(np.concatenate(column) for column in zip(self, other, strict=True)))

    def as_data(self, scale: float) -> Data:
        # The second term covers the interpolation in the table of covariances.
        noise = self.noise + np.where(self.stretch == NO_STRETCH, 0.02, 1e-7) * scale
        return Data.at(self.positions, np.zeros(len(noise)), noise)._replace(stretch=self.stretch)


class Tiles:
    """``heights`` are in order along their tracks. ``tables`` are those of ``covariance_tables``."""

    def __init__(self, heights: Signals, land: Signals, tables: Floats) -> None:
        self._heights, self._land, self._tables = heights, land, tables
        first = np.searchsorted(heights.stretch, heights.stretch)
        self._block = np.cumsum((np.arange(len(first)) - first) % _BLOCK == 0) - 1
        counts = np.bincount(self._block)

        def mean(values: Floats) -> Floats:
            return np.bincount(self._block, values) / counts

        self._means = Signals(
            np.column_stack([mean(axis) for axis in heights.positions.T]),
            mean(heights.value),
            mean(heights.noise) / counts,
            heights.stretch[np.cumsum(counts) - 1],
        )
        self._trees = cKDTree(self._means.positions), cKDTree(land.positions)

    def _around(self, middle: Floats) -> Signals:
        def nearest(tree: cKDTree, near: int, far: int) -> Integers:
            distance, found = tree.query(middle, near + far * _THINNING, distance_upper_bound=_REACH)
            found = found[np.isfinite(distance)]
            return np.concatenate([found[:near], found[near:][found[near:] % _THINNING == 0]])

        blocks = nearest(self._trees[0], _WHOLE_BLOCKS + _MEAN_BLOCKS, _FAR_BLOCKS)
        parts = [
            self._heights.subset(np.flatnonzero(np.isin(self._block, blocks[:_WHOLE_BLOCKS]))),
            self._means.subset(blocks[_WHOLE_BLOCKS:]),
            self._land.subset(nearest(self._trees[1], _NEAR_STATIONS, _FAR_STATIONS)),
        ]
        return Signals(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    def _terms(self, scale: float) -> CovarianceTerms:
        return CovarianceTerms.tabulated(self._tables[0] + scale * self._tables[1])

    def likeliest_scale(self) -> float:
        """Of Tscherning and Rapp's variances, which are those of the whole Earth. Most lakes lie in calmer fields."""
        picked = np.linspace(0, len(self._means.value) - 1, _SAMPLE_TILES).astype(int)
        samples = [self._around(middle) for middle in self._means.positions[np.unique(picked)]]

        def misfit(logarithm: float) -> float:
            scale = np.exp(logarithm)
            terms = self._terms(scale)

            def of_sample(sample: Signals) -> float:
                return negative_log_likelihood(terms, sample.as_data(scale), sample.value)

            return sum(run_tasks(of_sample, samples))

        best = optimize.minimize_scalar(misfit, bounds=(-6, 4), method="bounded", options={"xatol": 0.05})
        return float(np.exp(best.x))

    def predict(self, positions: Floats, scale: float) -> tuple[Floats, Floats]:
        """Residual anomalies and their sigmas (mGal)."""
        value, sigma, terms = np.zeros(len(positions)), np.zeros(len(positions)), self._terms(scale)

        def solve(members: Integers) -> None:
            near, targets = self._around(positions[members].mean(axis=0)), Targets.at(positions[members])
            value[members], sigma[members] = solve_together(terms, near.as_data(scale), near.value, targets)

        run_tasks(solve, _tiles(positions, self._tile_side()))
        return value, sigma

    def _tile_side(self) -> float:
        """In m. Where the heights are dense, those that a tile takes reach less far, and it must lie within them."""
        tree = self._trees[0]
        reach = tree.query(tree.data[:: tree.n // 200 + 1], [_WHOLE_BLOCKS + _MEAN_BLOCKS])[0]
        return float(np.clip(np.median(reach) / 1.5, _TILE / 6, _TILE))


def _tiles(positions: Floats, side: float) -> list[Integers]:
    if not len(positions):
        return []
    centred = positions - positions.mean(axis=0)
    plane = np.floor(centred @ np.linalg.eigh(centred.T @ centred)[1][:, 1:] / side)
    return groups(np.unique(plane[:, 0] + 1j * plane[:, 1], return_inverse=True)[1])
