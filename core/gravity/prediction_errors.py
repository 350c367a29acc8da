"""What a global model with terrain does not know, from degree variances. They are means over the whole Earth."""

from __future__ import annotations

from functools import cache

import numpy as np

from ..altimetry.collocation import tscherning_rapp
from ..arrays import Floats
from ..earth.constants import MGAL, RADIUS, ROUGH_GRAVITY, SHEET_ATTRACTION, STANDARD_DENSITY
from ..harmonics.egm2008 import coefficient_sigmas
from ..harmonics.field import ModelField
from ..harmonics.packing import mean_order_weight
from ..uncertainty import USUAL_ERRORS
from .patches import SHALLOW_DEGREE, Resolution

_DEGREES = np.arange(3, 20_001.0)
_HEIGHTS = np.append(0, np.geomspace(10, 25_000, 60))
_UNEXPLAINED = 0.1
"""The share of the variance at the shortest wavelengths that the relief does not explain: geology."""
_MISFIT_SHARE = 0.3
"""Of the plate between a point and the DEM, which is right only where that misfit is wide."""
_UNSEEN_RELIEF = 0.2
"""The error from relief that no DEM shows, against the model's own short wavelengths around."""


def _decay(heights: Floats) -> Floats:
    """k H, for each height and degree."""
    return heights[:, None] * (_DEGREES + 0.5) / RADIUS


def nt_term_sigmas(variances: Floats) -> Floats:
    """Of the term of mean gravity at ``_HEIGHTS``, for a disturbance on the geoid with these degree variances.

        σ² = Σ c(n) ((1 - exp(-k H)) / (k H) - exp(-k H))²,   k = (n + 1/2) / R
    """
    decay = np.maximum(_decay(_HEIGHTS), 1e-12)
    return np.sqrt((-np.expm1(-decay) / decay - np.exp(-decay)) ** 2 @ variances)


@cache
def _whole_nt_term() -> Floats:
    return nt_term_sigmas(tscherning_rapp(_DEGREES) * MGAL**2)


def expected_nt_term(height: Floats) -> Floats:
    """Its rms (m/s²) where nothing is known, if the no-topography field is as rough as Tscherning and Rapp's model."""
    return np.interp(height, _HEIGHTS, _whole_nt_term())


def commission_variances(field: ModelField) -> Floats:
    """Of gravity (m²/s⁴) on the ellipsoid, by degree from 0. A model without sigmas gets those of EGM2008."""
    model, n = field.model, np.arange(field.degree + 1.0)
    sums = (2 * n + 1) * coefficient_sigmas(n) ** 2
    if model.cosine_sigma is not None and model.sine_sigma is not None:
        tables = (np.asarray(sigma)[: len(n)] for sigma in (model.cosine_sigma, model.sine_sigma))
        sums = np.sum([np.einsum("nm,nm->n", table, table) for table in tables], axis=0, dtype=float)
    return sums / mean_order_weight(n) * (model.gm / model.radius**2 * (n + 1)) ** 2


class PredictionErrors:
    """The model's commission error, and the omission error of all but the relief."""

    def __init__(self, field: ModelField) -> None:
        own, self._last = commission_variances(field)[3:], Resolution.of(field).degree
        self.commission = np.pad(own, (0, len(_DEGREES) - len(own)))
        self._signal = tscherning_rapp(_DEGREES) * MGAL**2
        self._is_omitted = _DEGREES > self._last
        deep = 1 / (1 + (_DEGREES / SHALLOW_DEGREE * 2) ** 2)
        self.omission = self._signal * self._is_omitted * np.maximum(deep, _UNEXPLAINED)

    def nt_term(self, height: Floats, coverage: Floats) -> Floats:
        """Of the term of mean gravity (m/s²). Where land has no DEM, the short wavelengths of the model are lost too."""
        with_dem, without = (
            np.interp(height, _HEIGHTS, nt_term_sigmas(np.where(is_unknown, self._signal, self.commission)))
            for is_unknown in (self._is_omitted, self._is_omitted | (_DEGREES > SHALLOW_DEGREE))
        )
        return coverage * with_dem + (1 - coverage) * without

    def at(
        self, height: Floats, surface: Floats, misfit: Floats, residual_gravity: Floats, roughness: Floats
    ) -> dict[str, Floats]:
        """s_gravity (m/s²), s_zeta and s_geoid (m). ``roughness`` (m/s²) is that of the land around that has no DEM."""
        variances = (self.commission + self.omission) * np.exp(-2 * _decay(_HEIGHTS))
        to_length = RADIUS / (_DEGREES + 1) / ROUGH_GRAVITY
        above_ground = np.maximum(height - surface - misfit, 0)
        gravity, zeta = (np.interp(above_ground, _HEIGHTS, variances @ scale**2) for scale in (to_length**0, to_length))
        plate, density = SHEET_ATTRACTION * STANDARD_DENSITY, USUAL_ERRORS.density / STANDARD_DENSITY
        unseen = _UNSEEN_RELIEF * roughness
        gravity += (density * residual_gravity) ** 2 + (_MISFIT_SHARE * plate * misfit) ** 2 + unseen**2
        unseen_length = (unseen * RADIUS / (self._last + 1) / ROUGH_GRAVITY) ** 2
        geoid = variances[0] @ to_length**2 + (density * plate * surface**2 / ROUGH_GRAVITY) ** 2
        return {
            "s_gravity": np.sqrt(gravity),
            "s_zeta": np.sqrt(zeta + unseen_length),
            "s_geoid": np.sqrt(geoid + unseen_length),
        }
