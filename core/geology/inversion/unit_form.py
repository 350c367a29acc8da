"""The contrast as one number for each class of rock."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ...gravity import PLATE
from ...runtime import Floats, Integers
from .blocks import Blocks, block_numbers
from .evidence import Evidence, Explained
from .linear_fit import fit_columns
from .readings import Readings

_ROOT_SIGMA = 400.0
"""Of a root's contrast (kg/m³). It is wide, because a unit may end just below the valleys or go on below the geoid."""
GRADIENT_SIGMA = 0.5
"""Of the share of its vertical gradient that the regional field shows."""
LEAST_NOISE_FACTOR = 1.2
_SHARED, _SHARED_LENGTH = 0.5, 20e3
"""The share of a prior's variance that its neighbours have too, and how far (m)."""


def _prior_correlation(positions: Floats, member: Integers, ruggedness: Floats, prior_sigma: Floats) -> Floats:
    """The priors of neighbouring hills tend to err alike.

    Taken as independent, those of a hundred small polygons would claim to know their mean ten times as well as each.
    """
    count = np.maximum(np.bincount(member, minlength=len(prior_sigma)), 1)
    east, north, rugged = (np.bincount(member, one, len(count)) / count for one in (*positions.T[:2], ruggedness))
    apart = np.hypot(east - east[:, None], north - north[:, None])
    shared = _SHARED * np.outer(*[rugged**2 * (prior_sigma > 0)] * 2) * np.exp(-((apart / _SHARED_LENGTH) ** 2))
    return np.where(np.eye(len(count), dtype=bool), 1, shared)


class UnitForm:
    """Each class has a column for its ``relief``, and one for its ``root``.

    The step in gravity at a unit's edge comes mostly from the root, whose depth nobody knows. With a column of its
    own, it cannot pass for the density of the relief. ``member`` is the class that each station stands on,
    and ``ruggedness`` that of the ground there.
    """

    def __init__(
        self,
        readings: Readings,
        blocks: Blocks,
        columns: tuple[sparse.csr_matrix, sparse.csr_matrix],
        member: Integers,
        prior_sigma: Floats,
        ruggedness: Floats,
    ) -> None:
        self._readings, self._member, self._prior_sigma = readings, member, prior_sigma
        self._relief, self._root = columns
        self._patches = block_numbers(readings.positions, 3 * blocks.size) * len(prior_sigma) + member
        self._remainder = readings.bouguer
        self._noise_factor: Floats = np.full(len(prior_sigma), LEAST_NOISE_FACTOR)
        self.contrast: Floats = np.zeros(len(member))
        self._correlation = _prior_correlation(readings.positions, member, ruggedness, prior_sigma)

    def fit(self, evidence: Evidence) -> Explained:
        readings, whitening, count = self._readings, evidence.regional.whitening, len(self._prior_sigma)
        predicted = whitening @ readings.on_dem
        relief = evidence.reliability * predicted
        # The DEM's own errors are in the columns. They are weakened there, and taken out of the data.
        own = sparse.csr_matrix((relief - predicted, (np.arange(len(relief)), self._member)), self._relief.shape)
        deep = whitening @ evidence.regional.height_effect(self._remainder)
        data = evidence.anomaly - deep - self.contrast * (whitening @ readings.attraction - relief)
        design = sparse.hstack([whitening @ self._relief + own, whitening @ self._root, deep[:, None]], "csr")
        sigmas = np.concatenate([self._prior_sigma, np.full(count, _ROOT_SIGMA), [GRADIENT_SIGMA]])
        weight = evidence.weight / self._noise_factor[self._member]
        self.found = fit_columns(design, data, weight, sigmas, self._correlation)
        contrasts, roots = self.found.change[:count], self.found.change[count:-1]
        self.contrast, residual = contrasts[self._member], data - design @ self.found.change
        plate = PLATE * self.contrast * (readings.height - readings.surface)
        self._remainder = readings.bouguer - self._relief @ contrasts - self._root @ roots - plate
        # With many small units the fit takes up much of the noise, and the residuals understate it.
        freedom = max(1 - self.found.resolved.sum() / max(np.count_nonzero(evidence.weight), 1), 0.2)
        self._noise_factor = self._scatter(evidence.weight, relief, residual) / freedom
        return Explained(residual, relief, self._remainder)

    def _scatter(self, weight: Floats, relief: Floats, residual: Floats) -> Floats:
        """How much more the parts of each class disagree than their noise allows: real units are not uniform."""
        count = len(self._prior_sigma)
        patches, which = np.unique(self._patches, return_inverse=True)
        score, information = (np.bincount(which, weight * relief * other) for other in (residual, relief))
        total = np.maximum(np.bincount(patches % count, information, count), 1e-30)
        # The class's own fit has taken up a part of each patch's scatter.
        expected = np.bincount(patches % count, information * (1 - information / total[patches % count]), count)
        found = (np.bincount(patches % count, score**2, count) + 0.1 * total) / (np.maximum(expected, 0) + 0.1 * total)
        return np.maximum(found, LEAST_NOISE_FACTOR)
