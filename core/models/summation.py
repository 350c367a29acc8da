"""Summing a series: over the degrees of each order on each parallel, and then over the orders along the parallel.

A position is a distance from the axis and one from the equator's plane (m).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from math import ceil, log2

import numpy as np

from ..runtime import DOUBLE_WIDTH, Floats, Integers, Span, run_tasks, stage
from .legendre import Scratch, as_lanes, sum_degrees, sum_orders
from .series import Series

ORDERS_A_TASK = 32
_SUMS_A_PASS = 4_500_000
_RINGS_A_TASK = 64
"""A multiple of any ``DOUBLE_WIDTH``: the kernels read whole lanes, unchecked."""
_STEPS_A_BUTTERFLY = 8
"""The FFT of N values takes about as long as so many times N log N steps of Horner's rule."""
_SAME_PLACE = 1e-5
"""Parallels that mirror each other so closely (m) share their Legendre functions."""


def at_points(series: Series, position: tuple[Floats, Floats], longitude: Floats) -> Floats:
    values = np.empty(len(longitude))
    for some, span in _passes(series, position, 1):
        with stage(*span):
            sums = _order_sums(series, position, some, False)
        angle, own = _angles(series, longitude[some]), np.empty((1, sums.shape[2]))
        turns = as_lanes(np.cos(angle), np.sin(angle))
        for ring in range(0, sums.shape[2], DOUBLE_WIDTH):
            sum_orders(sums, ring, turns, True, own)
        values[some] = own[0, : len(some)]
    return values


def on_parallels(series: Series, position: tuple[Floats, Floats], longitude: Floats) -> Floats:
    """A row for each position, and a column for each longitude (degrees)."""
    across, along = position
    values = np.empty((len(across), len(longitude)))
    # A lattice may reach over a pole, where the distance from the axis is negative.
    if (beyond := across < 0).any():
        for side, turn in ((~beyond, 0), (beyond, 180)):
            values[side] = on_parallels(series, (np.abs(across[side]), along[side]), longitude + turn)
        return values
    rows, mirrors = _mirrored_rows(across, along) if not series.variances else (np.arange(len(across)), None)
    along_parallels, share = _over_orders(_angles(series, longitude), series.degree + 1)

    def fill(sums: Floats, targets: list[Integers], first: int) -> None:
        own = slice(first, first + _RINGS_A_TASK)
        for side, target in enumerate(targets):
            if (wanted := target[own] >= 0).any():
                found = along_parallels(np.ascontiguousarray(sums[:, 2 * side : 2 * side + 2, own]))
                values[target[own][wanted]] = found[: len(wanted)][wanted]

    position, sides = (across[rows], along[rows]), [rows] if mirrors is None else [rows, mirrors]
    for some, span in _passes(series, position, len(sides)):
        with stage(*span), stage(0, 1 - share):
            sums = _order_sums(series, position, some, len(sides) > 1)
        task = partial(fill, sums, [side[some] for side in sides])
        with stage(*span), stage(1 - share, 1):
            run_tasks(task, range(0, len(some), _RINGS_A_TASK))
    return values


def _angles(series: Series, longitude: Floats) -> Floats:
    return np.radians(longitude) * (1 + series.variances)


def _mirrored_rows(across: Floats, along: Floats) -> tuple[Integers, Integers | None]:
    """The rows that must be computed, and the row of each one's mirror image in the equator, or -1."""
    order = np.argsort(np.abs(along))
    first, second = order[:-1], order[1:]
    is_pair = np.hypot(across[first] - across[second], along[first] + along[second]) < _SAME_PLACE
    is_pair[1:] &= ~is_pair[:-1].copy()
    if not is_pair.any():
        return np.arange(len(across)), None
    mirrors = np.full(len(across), -1)
    mirrors[first[is_pair]] = second[is_pair]
    rows = np.setdiff1d(order, second[is_pair])
    return rows, mirrors[rows]


def _passes(series: Series, position: tuple[Floats, Floats], sides: int) -> Iterator[tuple[Integers, Span]]:
    """As many rings at a time as there is room for. Like latitudes share their lanes: they need the same orders."""
    ranked = np.argsort(position[0] / np.hypot(*position))
    passes = ceil(sides * len(ranked) * (series.degree + 200) / _SUMS_A_PASS)
    for done, some in enumerate(np.array_split(ranked, passes) if passes else ()):
        yield some, (done / passes, (done + 1) / passes)


def _order_sums(series: Series, position: tuple[Floats, Floats], some: Integers, mirrored: bool) -> Floats:
    """Those of ``sum_degrees``, on some of the rings."""
    across, along = (axis[some] for axis in position)
    radius, orders = np.hypot(across, along), series.degree + 1
    rings = as_lanes(along / radius, across / radius, series.radius / radius)
    sums = np.zeros((orders, 4 if mirrored else 2, rings.shape[1]))
    factors = np.ascontiguousarray(series.factors ** (1 + series.variances), float)

    def over_degrees(first: int) -> None:
        last, scratch = min(first + ORDERS_A_TASK, orders), Scratch.sized(orders, rings)
        sum_degrees(series.terms, factors, series.variances, first, last, rings, scratch, sums)

    run_tasks(over_degrees, range(0, orders, ORDERS_A_TASK))
    if series.variances:
        # cos² and sin² of mλ are a constant and a cosine of 2mλ.
        steady = sums.sum(axis=(0, 1)) / 2
        sums[:, 0], sums[:, 1] = (sums[:, 0] - sums[:, 1]) / 2, 0
        sums[0, 0] += steady
    return sums


def _over_orders(angle: Floats, orders: int) -> tuple[Callable[[Floats], Floats], float]:
    """The quicker way from the sums of each order to a row for each ring, and its share of all the work."""
    steps, count = len(angle) * orders, _steps_a_turn(angle)
    if count and (fourier_steps := _STEPS_A_BUTTERFLY * count * log2(count)) < steps:
        return partial(_by_fourier, angle[0], count, len(angle)), 2 * fourier_steps / (orders**2 + 2 * fourier_steps)
    return partial(_by_horner, as_lanes(np.cos(angle), np.sin(angle)), len(angle)), 2 * steps / (orders**2 + 2 * steps)


def _steps_a_turn(angle: Floats) -> int:
    """If the angles rise in equal steps that divide the full turn; else 0."""
    if len(angle) < 2 or not (step := (angle[-1] - angle[0]) / (len(angle) - 1)) > 1e-9:
        return 0
    count = max(round(2 * np.pi / step), 2)
    return count if np.abs(angle - angle[0] - 2 * np.pi / count * np.arange(len(angle))).max() < 1e-12 else 0


def _by_horner(turns: Floats, columns: int, sums: Floats) -> Floats:
    values = np.empty((columns, sums.shape[2]))
    for ring in range(0, sums.shape[2], DOUBLE_WIDTH):
        sum_orders(sums, ring, turns, False, values)
    return values.T


def _by_fourier(first_angle: float, count: int, columns: int, sums: Floats) -> Floats:
    """Orders beyond half the ``count`` of steps look like lower ones on these meridians, and are added to those."""
    # Imported here, because most jobs would wait for it in vain.
    from scipy import fft

    orders, half = len(sums), count // 2 + 1
    terms = (sums[:, 0] + 1j * sums[:, 1]).T * (np.exp(1j * first_angle * np.arange(orders)) / 2)
    spectrum = np.zeros((len(terms), half), complex)
    for start in range(0, orders, count):
        low, high = terms[:, start : start + half], terms[:, start + half : start + count]
        spectrum[:, : low.shape[1]] += low
        spectrum[:, count - half : count - half - high.shape[1] : -1] += high.conj()
    spectrum[:, [0] if count % 2 else [0, -1]] *= 2
    values = fft.irfft(spectrum, count, norm="forward")
    return values[:, :columns] if columns <= count else values[:, np.arange(columns) % count]
