"""The Earth's mean spectrum of gravity, and what a spectrum does to the mean of gravity along a plumbline."""

from __future__ import annotations

from functools import cache

import numpy as np

from ..runtime import Floats
from .constants import MGAL, RADIUS

DEGREES = np.arange(3, 20_001.0)
HEIGHTS = np.append(0, np.geomspace(10, 25_000, 60))
"""At which sigmas are tabulated (m)."""


def tscherning_rapp(degrees: Floats) -> Floats:
    """The degree variances (mGal²) of anomalies in Tscherning and Rapp's model 4, from degree 3.

    cₙ = A (n - 1) / ((n - 2) (n + B)) s^(n + 2),  with A = 425.28 mGal², B = 24, s = 0.999617
    """
    return 425.28 * (degrees - 1) / ((degrees - 2) * (degrees + 24)) * 0.999617 ** (degrees + 2)


def decay() -> Floats:
    """k H, with k = (n + 1/2) / R, for each of ``HEIGHTS`` and ``DEGREES``."""
    return HEIGHTS[:, None] * (DEGREES + 0.5) / RADIUS


def nt_term_sigmas(variances: Floats) -> Floats:
    """Of the term of mean gravity at ``HEIGHTS``, for a disturbance on the geoid with these degree variances c(n).

        σ² = Σ c(n) ((1 - exp(-k H)) / (k H) - exp(-k H))²

    The bracket is the mean of a harmonic field along the plumbline minus its value at the top.
    """
    exponent = np.maximum(decay(), 1e-12)
    return np.sqrt((-np.expm1(-exponent) / exponent - np.exp(-exponent)) ** 2 @ variances)


@cache
def _whole_nt_term() -> Floats:
    return nt_term_sigmas(tscherning_rapp(DEGREES) * MGAL**2)


def expected_nt_term(height: Floats) -> Floats:
    """Its rms (m/s²) where nothing is known, if the no-topography field is as rough as Tscherning and Rapp's model."""
    return np.interp(height, HEIGHTS, _whole_nt_term())
