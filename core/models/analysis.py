"""Spherical harmonic analysis of a global grid, and with it the topography's height and potential as series."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
from scipy import fft
from scipy.special import binom

from ..files import world_relief
from ..reference import GRAVITATIONAL_CONSTANT, HIGHEST_GROUND, RADIUS, STANDARD_DENSITY
from ..runtime import DOUBLE_WIDTH, Floats, InputError, Message, Progress, as_job, run_tasks, silent
from ..spatial import Grid
from .legendre import Workspace, as_lanes, sum_parallels
from .synthesis import ORDERS_A_TASK, Series

Moments = Callable[[int], Grid]
"""For a power k, a global grid of ∫ ρ (z / R)^k dz (kg/m²) from the geoid to the surface."""

_TOLERANCE = 3e-4
"""The relative size of the first moment that is left out of the potential."""


@as_job
def harmonic_coefficients(grid: Grid, degree: int, *, progress: Progress = silent) -> tuple[Floats, Floats]:
    """The spherical harmonic coefficients of a global grid. Barthelmes eq. 115, without its factor R.

        f(φ, λ) = Σ Σ P(n, m)(sin φ) (C[n, m] cos mλ + S[n, m] sin mλ)

    Latitudes are taken as spherical. The result is exact if the degrees of the grid's content and of the result add up
    to less than the number of rows.

    Args:
        grid: In longitude and latitude, without voids. Its rows run from pole to pole, or from half a cell beside one
            to half a cell beside the other.
        degree: The highest degree wanted.
        progress: Receives the finished fraction, and cancels by raising ``Cancelled``.

    Returns:
        The fully normalised C[n, m] and S[n, m], in the grid's unit.
    """
    terms = analyse(grid, degree)
    return terms.real.T, -terms.imag.T


def highest_degree(grid: Grid) -> int:
    return min(grid.shape[0] - 2, (grid.period - 1) // 2)


def analyse(grid: Grid, degree: int) -> Floats:
    """The terms of a ``Series``, by the orthogonality of the fully normalised harmonics.

    C - iS = 1 / 4π ∬ f P(n, m) e^(-imλ) dΩ
    """
    rows = grid.shape[0]
    west, latitude = grid.coordinates(np.zeros(rows), np.arange(rows))
    weights = _weights(grid, latitude)
    # Empty rows add nothing, which makes a local patch quick.
    used = np.flatnonzero(grid.values.any(axis=1))
    values, latitude, weights, rows = grid.values[used, : grid.period], latitude[used], weights[used], len(used)
    if np.isnan(values).any():
        raise InputError(
            Message(
                "grid_has_voids", "'{name}' has voids. Fill them, with 0 if they stand for the sea.", name=grid.name
            )
        )
    if not 0 <= degree <= highest_degree(grid):
        raise InputError(
            Message(
                "degree_not_resolved",
                "'{name}' resolves degrees up to {highest}, not {degree}.",
                name=grid.name,
                highest=highest_degree(grid),
                degree=degree,
            )
        )
    terms = np.zeros((degree + 1, degree + 1), complex)
    if not rows:
        return terms
    spectrum = fft.rfft(values.astype(float))[:, : degree + 1].T
    spectrum = spectrum if grid.transform.a > 0 else spectrum.conj()
    spectrum = spectrum * np.exp(-1j * np.radians(west[0]) * np.arange(degree + 1))[:, None] * weights / grid.period
    rings = as_lanes(np.sin(np.radians(latitude)), np.abs(np.cos(np.radians(latitude))), np.ones(rows))
    spectra = np.zeros((degree + 1, 2, rings.shape[1]))
    spectra[:, 0, :rows], spectra[:, 1, :rows] = spectrum.real, spectrum.imag

    def some_orders(first: int) -> None:
        last, totals = min(first + ORDERS_A_TASK, degree + 1), np.empty((degree + 1, 2, DOUBLE_WIDTH))
        sum_parallels(spectra, first, last, rings, Workspace.sized(degree, rings), totals, terms)

    run_tasks(some_orders, range(0, degree + 1, ORDERS_A_TASK))
    return terms


def _weights(grid: Grid, latitude: Floats) -> Floats:
    """The quadrature weights of the rows, by Clenshaw and Curtis or by Fejér's first rule. They add up to 1."""
    rows, step = len(latitude), abs(grid.transform.e)
    even = np.arange(0, rows, 2)
    moments = np.zeros(rows)
    moments[even] = 1 / (1 - even**2.0)
    if grid.period and grid.full_turn == 360 and abs(latitude[0] + latitude[-1]) < 0.02 * step:
        if abs(abs(latitude[0]) - 90) < 0.01 * step:
            weights = fft.dct(moments, 1) / (rows - 1)
            weights[[0, -1]] /= 2
            return weights
        if abs(abs(latitude[0]) + step / 2 - 90) < 0.01 * step:
            return fft.dct(moments, 3) / rows
    raise InputError(
        Message(
            "not_a_global_grid",
            "'{name}' ({footprint}) is not a grid of the whole Earth in longitude and latitude.",
            name=grid.name,
            footprint=grid.footprint.described(),
        )
    )


def relief_moment(relief: Grid, power: int) -> Grid:
    """The moment (kg/m²) of a power k, for the standard density ρ up to the height H.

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
    """The potential (m²/s²) from the terms of the bracket (kg/m²) in ``mass_potential``."""
    return Series(terms, 4 * np.pi * GRAVITATIONAL_CONSTANT * RADIUS / (2 * np.arange(len(terms)) + 1.0), RADIUS)


@lru_cache(maxsize=2)
def relief_potential(degree: int, condensed: bool = False) -> Series:
    """The potential (m²/s²) of the world relief, at the standard density."""
    relief = world_relief()
    return mass_potential(partial(relief_moment, relief), min(degree, highest_degree(relief)), condensed=condensed)


@lru_cache(maxsize=1)
def relief_series(degree: int) -> Series:
    """The height (m) of the world relief, on the sphere. Barthelmes eq. 115."""
    return Series.plain(analyse(world_relief(), min(degree, highest_degree(world_relief()))), RADIUS)
