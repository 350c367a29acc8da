"""The atmosphere as a spherical shell, after the troposphere and the stratosphere of ISO 2533."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats
from .constants import GRAVITATIONAL_CONSTANT

_LOAD = 101_325 / 9.80665
_LAPSE_HEIGHT, _EXPONENT = 288.15 / 0.0065, 5.25588
_TROPOPAUSE, _SCALE_HEIGHT = 11_000.0, 6341.6


def _mass_above(height: Floats) -> Floats:
    cooled = 1 - np.minimum(height, _TROPOPAUSE) / _LAPSE_HEIGHT
    return _LOAD * cooled**_EXPONENT * np.exp(-np.maximum(height - _TROPOPAUSE, 0) / _SCALE_HEIGHT)


def direct_effect(height: Floats) -> Floats:
    """The attraction (m/s²) that the air above a point has once it is condensed on the geoid."""
    return 4 * np.pi * GRAVITATIONAL_CONSTANT * _mass_above(height)


def residual_potential(height: Floats) -> Floats:
    """The real less the condensed potential (m²/s²): minus the integral of the direct effect from the point upwards."""
    low, top = np.minimum(height, _TROPOPAUSE), np.maximum(height, _TROPOPAUSE)
    below = direct_effect(low) * (_LAPSE_HEIGHT - low) - direct_effect(np.array(_TROPOPAUSE)) * (
        _LAPSE_HEIGHT - _TROPOPAUSE
    )
    return -below / (_EXPONENT + 1) - direct_effect(top) * _SCALE_HEIGHT
