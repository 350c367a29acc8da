"""Takes the smooth regional field out of the stations, by collocation.

Each station is predicted from the nearest of those before it. What is left, its innovation, is independent of the
others' if the covariance is right. So ordinary least squares on innovations is least-squares collocation with
parameters, at a cost that grows only with the number of stations. The first stations lie far apart, and their
innovations hold the long wavelengths.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import linalg, sparse
from scipy.spatial import cKDTree, distance

from ...gravity import FormerObservations as Observations
from ...numerics import Covariance, Data, Targets, kriging_weights
from ...runtime import Floats, Integers
from .blocks import Blocks
from .readings import Readings

_NEIGHBOURS = 30
_LEVEL_DEPTH, _LEVEL_VARIANCE = 1e6, 1e5
"""A source (m, mGal²) that leaves the field's level free."""
_LEAST_NOISE = 1e-4
_ISOSTASY = 25e3
"""Between stations further apart (m), the relief's roots pass for its density."""
_MOST_BLOCKS, _MOST_PLACES = 900, 5000
_SHALLOWEST = 6000.0
"""Shallower sources (m) are within the relief, and so not below all the stations."""


class Neighbours:
    """Of each station among those before it. A row is filled up with the station's own number."""

    def __init__(self, positions: Floats) -> None:
        count = len(positions)
        self.numbers: Integers = np.repeat(np.arange(count)[:, None], _NEIGHBOURS, axis=1)
        first = 0
        while first < count:
            end = min(max(2 * _NEIGHBOURS, first + first // 4), count)
            own = np.arange(first, end)[:, None]
            found = cKDTree(positions[:end]).query(positions[first:end], min(2 * _NEIGHBOURS, end))[1]
            found = np.take_along_axis(found, np.argsort(found >= own, axis=1, kind="stable"), axis=1)
            self.numbers[first:end, : found.shape[1]] = np.minimum(found, own)[:, :_NEIGHBOURS]
            first = end
        gap = np.linalg.norm(positions[self.numbers[:, :3]] - positions[:, None], axis=2).mean(axis=1)
        self.trust = np.where(np.arange(count) < 4, 0, 1 / (1 + (gap / _ISOSTASY) ** 4))
        """From 1 down to 0 for the longest wavelengths."""


class Regional:
    """For a covariance that is fitted to a ``remainder`` (mGal): the stations' anomalies without the relief's part."""

    def __init__(self, readings: Readings, neighbours: Neighbours, remainder: Floats) -> None:
        count, positions = len(remainder), readings.positions
        lift, own = np.zeros(count), np.arange(count)
        place = readings.longitude, readings.latitude, readings.height, lift
        seen = Observations(*place, remainder, readings.sigma, float(np.median(remainder)))
        fitted, noise = seen.covariance, np.maximum(seen.noise + readings.dem_noise**2, _LEAST_NOISE)
        free = replace(
            fitted,
            depths=np.append(fitted.depths, _LEVEL_DEPTH),
            variances=np.append(fitted.variances, _LEVEL_VARIANCE),
        )
        targets = Targets(positions[:, None].copy(), lift, own)
        weights, variance = kriging_weights(free, Data.at(positions, lift, noise), targets, neighbours.numbers)
        self.sigma = np.sqrt(variance + noise)
        """Of each innovation (mGal)."""
        self.whitening = sparse.csr_matrix(sparse.diags(1 / self.sigma) @ (sparse.identity(count) - weights))
        """From values at the stations to their innovations, in sigmas."""
        self._rise, self._gradient = readings.local_part(readings.height), _Gradient(positions, fitted)

    def height_effect(self, values: Floats) -> Floats:
        """What a harmonic field with these values (mGal) gains from the stations' heights above those around.

        A deep source pulls less on a summit than in the valley beside it, which looks just like lighter rock.
        """
        return self._rise * self._gradient.of(values)


class _Gradient:
    """The vertical gradient (mGal/m) of the deep part of a field, by collocation of its means over blocks.

        ∂C/∂Z = Σ a D² (s² − 2 D²) / (s² + D²)^(5/2)

    This is the derivative of the covariance of ``core.gravity.covariance`` by the height, at the distance s (m).
    """

    def __init__(self, positions: Floats, fitted: Covariance) -> None:
        self._blocks, self._places = blocks, places = Blocks(positions, _MOST_BLOCKS), Blocks(positions, _MOST_PLACES)
        is_deep = fitted.depths >= max(_SHALLOWEST, 1.5 * blocks.size)
        deep = Covariance(fitted.depths[is_deep], fitted.variances[is_deep], 0.0)
        noise = fitted.variances[~is_deep].sum() + fitted.nugget / blocks.counts + 1e-4 * deep.variances.sum()
        matrix = deep.at(distance.cdist(blocks.centres, blocks.centres)) + _LEVEL_VARIANCE + np.diag(noise + 1e-4)
        self._factor = linalg.cho_factor(matrix)
        squared = distance.cdist(places.centres, blocks.centres, "sqeuclidean")
        self._slopes = np.zeros_like(squared)
        for depth, variance in zip(deep.depths, deep.variances, strict=True):
            slant = squared + depth**2
            self._slopes += variance * depth**2 * (squared - 2 * depth**2) / (slant * slant * np.sqrt(slant))

    def of(self, values: Floats) -> Floats:
        weights = linalg.cho_solve(self._factor, self._blocks.means(values - values.mean()))
        return np.asarray(self._slopes @ weights)[self._places.numbers]
