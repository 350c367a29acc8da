"""Least-squares collocation (kriging) of scattered values, with a covariance that is fitted to them.

The models are in ``covariance``, the equations in ``collocation_solver``, and the choice of data in ``neighbourhoods``.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..reference import RADIUS
from ..runtime import Floats, InputError, Message
from ..spatial import as_column, unit_vectors
from .collocation_solver import Data, Targets
from .covariance import Covariance
from .neighbourhoods import Neighbourhoods
from .shuffling import shuffled

_LEAST_TO_VALIDATE, _MOST_TO_VALIDATE = 60, 3000
_SAME_PLACE = 30.0
_USUAL_RMS = 10.0
"""Of residual anomalies (mGal), for which the floors of ``Covariance.fit`` are set."""


class Collocation:
    """Predicts a quantity in any unit from noisy values of it at scattered points.

    Remove any trend first: far from the data, the prediction returns to the ``mean``.

    Args:
        longitude: Of each value (degrees).
        latitude: Of each value (degrees).
        values: In any unit.
        sigma: Their noise in that unit, one for all or one for each. Where the values show more, that is added.
        mean: Of the quantity, in that unit; by default that of the values.
        covariance: One that is known beforehand, in the square of that unit, for values too few to fit it to.

    Attributes:
        covariance: As fitted, in the square of the unit.
        noise: The variance of each value's noise, as used.
    """

    def __init__(
        self,
        longitude: ArrayLike,
        latitude: ArrayLike,
        values: ArrayLike,
        sigma: ArrayLike = 0.0,
        *,
        mean: float | None = None,
        covariance: Covariance | None = None,
    ) -> None:
        positions = _positions(longitude, latitude)
        given = as_column(values, "values", len(positions))
        stated = as_column(sigma, "sigma", len(given) if np.ndim(sigma) else None) ** 2 * np.ones(len(given))
        if not len(given) or not np.isfinite(given + stated + positions.sum(axis=1)).all():
            raise InputError(
                Message("incomplete_data", "Collocation needs points that each have a position, a value and a sigma.")
            )
        self.mean = float(given.mean()) if mean is None else mean
        self._unit = float(np.sqrt(np.mean((given - self.mean) ** 2) or np.mean(stated) or 1)) / _USUAL_RMS
        self._values, lift = (given - self.mean) / self._unit, np.zeros(len(given))
        squared = self._unit**2
        if covariance:
            fitted = replace(covariance, variances=covariance.variances / squared, nugget=covariance.nugget / squared)
        else:
            fitted = fit_covariance(positions, lift, self._values)
        self.covariance = replace(fitted, variances=fitted.variances * squared, nugget=fitted.nugget * squared)
        # The second term keeps the system regular where some values are given as exact.
        self.noise = stated + max(self.covariance.nugget - float(np.median(stated)), 1e-4 * squared)
        self._data = Data.at(positions, lift, self.noise / squared)
        self._neighbourhoods = Neighbourhoods(self._data, fitted)

    def predict(self, longitude: ArrayLike, latitude: ArrayLike) -> tuple[Floats, Floats]:
        """The quantity at other points, without noise.

        Args:
            longitude: Of each point (degrees).
            latitude: Of each point (degrees).

        Returns:
            The predictions and their sigmas, in the values' unit. NaN where a point has no position.
        """
        positions = _positions(longitude, latitude)
        known, found = np.isfinite(positions).all(axis=1), np.full((2, len(positions)), np.nan)
        weights, sigma = self._neighbourhoods.weights(Targets.at(positions[known]))
        found[:, known] = self.mean + self._unit * (weights @ self._values), self._unit * sigma
        return found[0], found[1]

    def leave_one_out(self) -> tuple[Floats, Floats]:
        """Each value minus its prediction from the others, with the mean and the covariance held fixed.

        Args:

        Returns:
            The misfits and their sigmas, noise included, in the values' unit.
        """
        targets = Targets.at(self._data.positions)._replace(group=self._data.group)
        weights, sigma = self._neighbourhoods.weights(targets)
        return self._unit * (self._values - weights @ self._values), self._unit * np.sqrt(sigma**2 + self._data.noise)


def _positions(longitude: ArrayLike, latitude: ArrayLike) -> Floats:
    east = as_column(longitude, "longitude")
    return RADIUS * unit_vectors(east, as_column(latitude, "latitude", len(east)))


def fit_covariance(positions: Floats, lift: Floats, values: Floats) -> Covariance:
    """To values (mGal) about 0, at geocentric positions (m) and a ``lift`` (m) above the ground.

    The signal is from the variogram of the lowest. That often misjudges the noise, and too little makes wild weights,
    so leave-one-out cross-validation chooses the nugget.
    """
    low = lift <= np.quantile(lift, 0.25)
    fitted = Covariance.fit(positions[low], values[low])
    if len(values) < _LEAST_TO_VALIDATE:
        return fitted
    return replace(fitted, nugget=_cross_validated_nugget(positions, lift, values, fitted))


def _cross_validated_nugget(positions: Floats, lift: Floats, values: Floats, fitted: Covariance) -> float:
    places = np.floor(positions / _SAME_PLACE) @ np.array([1, 1e3 * np.pi, 1e6 * np.e])
    group = np.unique(places, return_inverse=True)[1]
    asked = shuffled(positions)[:_MOST_TO_VALIDATE]
    neighbourhoods = Neighbourhoods(Data.at(positions, lift, np.ones(len(values)), group), fitted)
    targets = Targets(positions[asked, None], lift[asked], group[asked])

    def misfit(nugget: float) -> float:
        errors = np.abs(values[asked] - neighbourhoods.with_noise(nugget).weights(targets)[0] @ values)
        return float(np.mean(np.minimum(errors, np.quantile(errors, 0.995)) ** 2))

    ladder = fitted.variances.sum() * 10.0 ** np.arange(-6, 0, 0.5)
    ladder = np.append(fitted.nugget, ladder[ladder > fitted.nugget])
    misfits = [misfit(ladder[0])]
    while len(misfits) < len(ladder) and misfits[-1] <= 1.05 * min(misfits):
        misfits.append(misfit(ladder[len(misfits)]))
    # The variogram's own value stands unless another is clearly better.
    return float(ladder[int(np.argmin(misfits)) if min(misfits) < 0.97 * misfits[0] else 0])
