"""What a global model with terrain does not know, from degree variances. They are means over the whole Earth."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..reference import (
    DEGREES,
    HEIGHTS,
    MGAL,
    RADIUS,
    ROUGH_GRAVITY,
    SHEET_ATTRACTION,
    STANDARD_DENSITY,
    decay,
    nt_term_sigmas,
    tscherning_rapp,
)
from ..runtime import Floats
from ..topography import USUAL_ERRORS
from .egm2008 import coefficient_sigmas
from .field import ModelField
from .packing import mean_order_weight
from .patches import SHALLOW_DEGREE, Resolution

_UNEXPLAINED = 0.1
"""The share of the variance at the shortest wavelengths that the relief does not explain: geology."""
_MISFIT_SHARE = 0.3
"""Of the plate between a point and the DEM, which is right only where that misfit is wide."""
_UNSEEN_RELIEF = 0.2
"""The error from relief that no DEM shows, against the model's own short wavelengths around."""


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
        self.commission = np.pad(own, (0, len(DEGREES) - len(own)))
        self._signal = tscherning_rapp(DEGREES) * MGAL**2
        self._is_omitted = self._last < DEGREES
        deep = 1 / (1 + (DEGREES / SHALLOW_DEGREE * 2) ** 2)
        self.omission = self._signal * self._is_omitted * np.maximum(deep, _UNEXPLAINED)

    @cached_property
    def _nt_tables(self) -> list[Floats]:
        return [
            nt_term_sigmas(np.where(is_unknown, self._signal, self.commission))
            for is_unknown in (self._is_omitted, self._is_omitted | (DEGREES > SHALLOW_DEGREE))
        ]

    def nt_term(self, height: Floats, coverage: Floats) -> Floats:
        """Of the term of mean gravity (m/s²). Where land has no DEM, the model's short wavelengths are lost too."""
        with_dem, without = (np.interp(height, HEIGHTS, table) for table in self._nt_tables)
        return coverage * with_dem + (1 - coverage) * without

    def at(
        self, height: Floats, surface: Floats, misfit: Floats, residual_gravity: Floats, roughness: Floats
    ) -> dict[str, Floats]:
        """s_gravity (m/s²), s_zeta and s_geoid (m). ``roughness`` (m/s²) is that of the land around that has no DEM."""
        variances = (self.commission + self.omission) * np.exp(-2 * decay())
        to_length = RADIUS / (DEGREES + 1) / ROUGH_GRAVITY
        above_ground = np.maximum(height - surface - misfit, 0)
        gravity, zeta = (np.interp(above_ground, HEIGHTS, variances @ scale**2) for scale in (to_length**0, to_length))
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
