"""The world relief in spherical harmonics: its height, and the potential of its masses."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..arrays import Floats
from ..earth.constants import GRAVITATIONAL_CONSTANT, RADIUS, STANDARD_DENSITY
from ..grids.grid import Grid
from ..masses.ground import world_relief
from ..progress import Progress, part, silent
from .analysis import analyse, highest_degree
from .series import Series

_TOLERANCE = 1e-4


def _power(relief: Grid, exponent: int, degree: int, progress: Progress) -> Floats:
    """The terms of (H / R)^exponent."""
    return analyse(replace(relief, values=(relief.values.astype(float) / RADIUS) ** exponent), degree, progress)


@lru_cache(maxsize=2)
def relief_series(degree: int) -> Series:
    """The height (m), on the sphere."""
    relief = world_relief()
    return Series.plain(_power(relief, 1, min(degree, highest_degree(relief)), silent), RADIUS).times(RADIUS)


def mass_potential(relief: Grid, degree: int, progress: Progress = silent, *, less_condensed: bool = False) -> Series:
    """The exterior potential (m²/s²) of a global relief of the standard density, on the sphere.

    V(n) = 4πGρR² / (2n + 1) · [((1 + H/R)^(n+3) - 1) / (n + 3)](n), expanded in powers of H / R. Condensing the masses
    on the sphere gives the same with n = 0 in the bracket, so their difference starts with the square.
    """
    degree = min(degree, highest_degree(relief))
    n, top = np.arange(degree + 1.0), float(relief.values.max()) / RADIUS
    terms, binomial = np.zeros((degree + 1, degree + 1), complex), np.ones(degree + 1)
    for exponent in range(1, 40):
        weight = binomial - less_condensed * {1: 1, 2: 1, 3: 1 / 3}.get(exponent, 0)
        if weight.any():
            step = part(progress, 1 - 0.7 ** (exponent - 1), 1 - 0.7**exponent)
            terms += weight * _power(relief, exponent, degree, step)
        binomial = binomial * (n + 3 - exponent) / (exponent + 1)
        if exponent > 1 and binomial[-1] * top**exponent < _TOLERANCE:
            break
    return Series(terms, 4 * np.pi * GRAVITATIONAL_CONSTANT * STANDARD_DENSITY * RADIUS**2 / (2 * n + 1), RADIUS)
