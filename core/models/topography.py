"""The topography in spherical harmonics: its height, and the potential of its masses."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
from scipy.special import binom

from ..files import world_relief
from ..reference import GRAVITATIONAL_CONSTANT, HIGHEST_GROUND, RADIUS, STANDARD_DENSITY
from ..runtime import Floats
from ..spatial import Grid
from .analysis import analyse, highest_degree
from .series import Series

Moments = Callable[[int], Grid]
"""For a power k, a global grid of ∫ ρ (z / R)^k dz (kg/m²) from the geoid to the surface."""

_TOLERANCE = 3e-4


def relief_moment(relief: Grid, power: int) -> Grid:
    """Of the standard density ρ up to the height H, for a power k (kg/m²).

    ∫ ρ (z / R)^k dz = ρ H (H / R)^k / (k + 1)
    """
    moment = STANDARD_DENSITY / (power + 1) / RADIUS**power * relief.values.astype(float)
    for _ in range(power):
        moment *= relief.values
    return replace(relief, values=moment)


def moment_count(degree: int) -> int:
    """How many moments the potential needs, and at least the three of a condensed layer."""
    return next(k for k in range(3, 60) if binom(degree + 2, k) * (HIGHEST_GROUND / RADIUS) ** k / (k + 1) < _TOLERANCE)


def mass_potential(moments: Moments, degree: int, *, condensed: bool = False) -> Series:
    """The exterior potential (m²/s²) of the topography, from Newton's integral in spherical harmonics.

        V(n) = 4πGR / (2n + 1) · [∫ ρ (1 + z/R)^(n+2) dz](n)

    The binomial theorem turns the bracket into a sum of ``moments``. For the masses ``condensed`` on the sphere the
    exponent is 2.
    """
    n = np.arange(degree + 1.0)
    if condensed:
        layer = moments(0)
        terms = analyse(replace(layer, values=layer.values + 2 * moments(1).values + moments(2).values), degree)
    else:
        terms = analyse(moments(0), degree)
        for power in range(1, moment_count(degree)):
            terms += binom(n + 2, power) * analyse(moments(power), degree)
    return potential_series(terms)


def potential_series(terms: Floats) -> Series:
    """From the terms of the bracket (kg/m²) in ``mass_potential``."""
    return Series(terms, 4 * np.pi * GRAVITATIONAL_CONSTANT * RADIUS / (2 * np.arange(len(terms)) + 1.0), RADIUS)


@lru_cache(maxsize=2)
def relief_potential(degree: int, condensed: bool = False) -> Series:
    relief = world_relief()
    return mass_potential(partial(relief_moment, relief), min(degree, highest_degree(relief)), condensed=condensed)


@lru_cache(maxsize=1)
def relief_series(degree: int) -> Series:
    """The height (m) of the world relief, on the sphere. Barthelmes eq. 115."""
    return Series.plain(analyse(world_relief(), min(degree, highest_degree(world_relief()))), RADIUS)
