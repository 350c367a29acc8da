"""The atmosphere as a spherical shell, after the troposphere and the stratosphere of ISO 2533."""

from __future__ import annotations

import numpy as np

from ..runtime import Floats
from .constants import GRAVITATIONAL_CONSTANT

_LOAD = 101_325 / 9.80665  # kg/m², the air above sea level
_LAPSE_HEIGHT = 288.15 / 0.0065  # m, where the troposphere's cooling would reach 0 K
_EXPONENT = 5.25588
_TROPOPAUSE = 11_000.0  # m
_SCALE_HEIGHT = 6341.6  # m, of the stratosphere


def _mass_above(height: Floats) -> Floats:
    """The air (kg/m²) above a height H (m), which is its pressure over standard gravity.

    m(H) = m(0) (1 - 0.0065 H / 288.15)^5.25588  up to 11 km, then falling as exp(-(H - 11 km) / 6341.6 m)
    """
    cooled = 1 - np.minimum(height, _TROPOPAUSE) / _LAPSE_HEIGHT
    return _LOAD * cooled**_EXPONENT * np.exp(-np.maximum(height - _TROPOPAUSE, 0) / _SCALE_HEIGHT)


def direct_effect(height: Floats) -> Floats:
    """The direct atmospheric effect (m/s²) at a height H (m). Foroughi eq. 1.13; Kingdon eq. 1.15.

        DAE = 4πG m(H)

    A shell attracts nothing within it, so this is the attraction that the air m above the point has once it is
    condensed on the geoid.
    """
    return 4 * np.pi * GRAVITATIONAL_CONSTANT * _mass_above(height)


def residual_potential(height: Floats) -> Floats:
    """The air's real minus its condensed potential (m²/s²) at a height H (m).

        δV(H) = -∫ DAE dz,  from H upwards

    It follows from DAE = ∂δV/∂r, with δV = 0 above the atmosphere.
    """
    low, top = np.minimum(height, _TROPOPAUSE), np.maximum(height, _TROPOPAUSE)
    at_tropopause = direct_effect(np.array(_TROPOPAUSE)) * (_LAPSE_HEIGHT - _TROPOPAUSE)
    below = direct_effect(low) * (_LAPSE_HEIGHT - low) - at_tropopause
    return -below / (_EXPONENT + 1) - direct_effect(top) * _SCALE_HEIGHT
