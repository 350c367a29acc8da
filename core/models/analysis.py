"""Spherical harmonic analysis of a global grid."""

from __future__ import annotations

import numpy as np
from scipy import fft

from ..runtime import DOUBLE_WIDTH, Floats, InputError, Message, Progress, as_job, run_tasks, silent
from ..spatial import Grid
from .legendre import Scratch, as_lanes, sum_parallels
from .summation import ORDERS_A_TASK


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
        sum_parallels(spectra, first, last, rings, Scratch.sized(degree, rings), totals, terms)

    run_tasks(some_orders, range(0, degree + 1, ORDERS_A_TASK))
    return terms


def _weights(grid: Grid, latitude: Floats) -> Floats:
    """Those of Clenshaw and Curtis, or of Fejér's first rule. They add up to 1."""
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
