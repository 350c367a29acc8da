"""Collocation with parameters: a trend and a signal, estimated together from all the data in one system.

    values = A x + signal + noise

With all data in one system the prediction is smooth everywhere, as a published surface must be.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg

from ..runtime import Floats
from .collocation_solver import Data, Targets, factorised, target_covariances
from .covariance import Covariance
from .neighbourhoods import Neighbourhoods

_MOST_FOR_WHOLE_SIGMAS = 1000
_FAINT = 0.01
"""A correlation with the nearest data that no longer lowers a sigma."""


@dataclass(frozen=True, eq=False)
class Observations:
    positions: Floats
    """Geocentric, on the sphere (m)."""
    design: Floats
    """A: a row for each value."""
    values: Floats
    noise: Floats
    """The stated variances. The covariance's nugget adds to them."""

    def __getitem__(self, chosen: Floats) -> Observations:
        return Observations(self.positions[chosen], self.design[chosen], self.values[chosen], self.noise[chosen])


class TrendCollocation:
    """With K the covariance of signal and noise at the data:

    x = (Aᵀ K⁻¹ A)⁻¹ Aᵀ K⁻¹ values
    """

    def __init__(self, observed: Observations, covariance: Covariance) -> None:
        self.observed, self.covariance = observed, covariance
        self._data = Data.at(observed.positions, np.zeros(len(observed.values)), observed.noise + covariance.nugget)
        self._upper = factorised(covariance.terms, self._data)
        self._basis, self._triangle = np.linalg.qr(self._whitened(observed.design))
        whitened = self._whitened(observed.values)
        self.parameters = linalg.solve_triangular(self._triangle, self._basis.T @ whitened)
        self._left = whitened - self._basis @ (self._basis.T @ whitened)

    def _whitened(self, columns: Floats) -> Floats:
        return linalg.solve_triangular(self._upper, columns, trans="T", check_finite=False)

    @property
    def misfit(self) -> float:
        """The negative logarithm of the restricted likelihood, which allows for the trend, up to a constant.

        (vᵀ K⁻¹ v + ln det K + ln det Aᵀ K⁻¹ A) / 2,  with v = values - A x
        """
        diagonals = np.abs(np.concatenate([self._upper.diagonal(), self._triangle.diagonal()]))
        return float(self._left @ self._left / 2 + np.log(diagonals).sum())

    @cached_property
    def _weights(self) -> Floats:
        """K⁻¹ v, then K⁻¹ A times the root of the parameters' covariance."""
        return linalg.solve_triangular(self._upper, np.column_stack([self._left, self._basis]), check_finite=False)

    def predict(self, positions: Floats, design: Floats) -> tuple[Floats, Floats]:
        """Trend plus signal, and the variance of its error, at places with these rows a of the design.

        prediction = aᵀ x + cᵀ K⁻¹ v        σ² = c₀ - cᵀ K⁻¹ c + uᵀ (Aᵀ K⁻¹ A)⁻¹ u,  with u = a - Aᵀ K⁻¹ c
        """
        rows = np.empty((len(positions), len(self._left)))
        variance = target_covariances(self.covariance.terms, self._data, Targets.at(positions), rows)
        sums = rows @ self._weights
        near = rows.max(axis=1) > _FAINT * variance
        if len(self._left) <= _MOST_FOR_WHOLE_SIGMAS:
            variance[near] -= np.sum(self._whitened(rows[near].T) ** 2, axis=0)
        else:
            variance[near] = self._neighbourhoods.weights(Targets.at(positions[near]))[1] ** 2
        of_trend = linalg.solve_triangular(self._triangle, design.T, trans="T").T - sums[:, 1:]
        return design @ self.parameters + sums[:, 0], np.maximum(variance, 0) + np.sum(of_trend**2, axis=1)

    @cached_property
    def _neighbourhoods(self) -> Neighbourhoods:
        return Neighbourhoods(self._data, self.covariance)

    def precision(self) -> Floats:
        """The matrix P, from which every cross-validation follows without a new fit (Dubrule 1983).

            P = K⁻¹ - K⁻¹ A (Aᵀ K⁻¹ A)⁻¹ Aᵀ K⁻¹

        The values of any set B, minus their prediction from the others, are P_BB⁻¹ (P values)_B. Their covariance is
        P_BB⁻¹.
        """
        matrix = linalg.cho_solve((self._upper, False), np.eye(len(self._left), order="F"), True, False)
        matrix -= self._weights[:, 1:] @ self._weights[:, 1:].T
        return matrix
