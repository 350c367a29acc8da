"""The Earth's mean spectrum of gravity, and what a spectrum does to the mean of gravity along a plumbline."""

from __future__ import annotations

from functools import cache

import numpy as np

from ..runtime import Floats
from .constants import MGAL, RADIUS

DEGREES = np.arange(3, 20_001.0)
"""Those over which spectra are summed."""
TABULATED_HEIGHTS = np.append(0, np.geomspace(10, 25_000, 60))
"""The heights (m) between which sigmas are interpolated."""


def tscherning_rapp(degrees: Floats) -> Floats:
    """The degree variances (mGal²) of anomalies in Tscherning and Rapp's model 4, from degree 3.

    cₙ = A (n - 1) / ((n - 2) (n + B)) s^(n + 2),  with A = 425.28 mGal², B = 24, s = 0.999617
    """
    return 425.28 * (degrees - 1) / ((degrees - 2) * (degrees + 24)) * 0.999617 ** (degrees + 2)


def decay_exponents() -> Floats:
    """The k H by which a degree fades with height, with k = (n + 1/2) / R, for each height and degree."""
    return TABULATED_HEIGHTS[:, None] * (DEGREES + 0.5) / RADIUS


def nt_term_sigmas(variances: Floats) -> Floats:
    """The sigma of the no-topography term at ``TABULATED_HEIGHTS``, for the degree variances c(n) on the geoid.

        σ² = Σ c(n) ((1 - exp(-k H)) / (k H) - exp(-k H))²

    The bracket is the mean of a harmonic field along the plumbline minus its value at the top.
    """
    exponent = np.maximum(decay_exponents(), 1e-12)
    return np.sqrt((-np.expm1(-exponent) / exponent - np.exp(-exponent)) ** 2 @ variances)


@cache
def _whole_nt_term() -> Floats:
    return nt_term_sigmas(tscherning_rapp(DEGREES) * MGAL**2)


def expected_nt_term(height: Floats) -> Floats:
    """The rms (m/s²) of the no-topography term at a height (m), if that field has Tscherning and Rapp's spectrum."""
    return np.interp(height, TABULATED_HEIGHTS, _whole_nt_term())
