"""Kernels for sums of fully normalised Legendre functions, an order at a time and a parallel in each lane.

The functions are divided by a factor of the degree that leaves one constant in their recurrence. Those of high order
start far below the smallest double, so each lane counts the powers of 2^400 that it still owes, and pays them back as
its values grow. That holds at any degree and latitude.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..runtime import DOUBLE_WIDTH, Floats, Lanes, inlined, kernel, lanes, load_doubles

_STEP_BITS = 400
_LARGE = 2.0**100
_SHRINK = 2.0**-_STEP_BITS
_UNCHECKED_DEGREES = 16
"""Values grow by less than 2^130 over so many degrees, so that even their squares stay finite."""

_SINE, _COSINE, _RATIO = range(3)
_START, _DEBT = range(2)
_SLOPE, _SCALE, _REAL, _IMAGINARY = range(4)


def as_lanes(*rows: Floats) -> Floats:
    """Rows of equal length, padded with their last value to whole lanes."""
    table = np.array(rows, float)
    return np.ascontiguousarray(np.pad(table, ((0, 0), (0, -table.shape[1] % DOUBLE_WIDTH)), "edge"))


class Workspace(NamedTuple):
    """One task's working arrays, since a kernel cannot allocate any."""

    column: Floats
    sectorial: Floats

    @classmethod
    def sized(cls, degree: int, rings: Floats) -> Workspace:
        return cls(np.zeros((degree + 2, 4)), np.zeros((2, rings.shape[1])))


@inlined
def _fill_column(order: int, degree: int, column: Floats) -> None:
    """The recurrence's constant that leads on from each degree, and the factor that its functions lack."""
    before, scale, last = 1.0, 1.0, 1.0
    for n in range(order, degree + 1):
        rise = math.sqrt((2.0 * n + 1) * (2.0 * n + 3) / ((n + 1.0 - order) * (n + 1.0 + order)))
        after = before * rise / last if n > order else 1.0
        column[n, _SLOPE], column[n, _SCALE] = rise * scale / after, scale
        before, scale, last = scale, after, rise


@inlined
def _start_sectorials(order: int, rings: Floats, sectorial: Floats) -> None:
    norm = 2.0 if order else 1.0
    for m in range(1, order + 1):
        norm *= (2 * m + 1) / (2 * m)
    for ring in range(rings.shape[1]):
        ratio = rings[_RATIO, ring]
        bits = order * np.log2(max(rings[_COSINE, ring], 1e-30) * ratio) + np.log2(ratio * math.sqrt(norm))
        debt = max(math.floor((100 - bits) / _STEP_BITS), 0)
        sectorial[_START, ring], sectorial[_DEBT, ring] = 2.0 ** (bits + debt * _STEP_BITS), debt


@inlined
def _next_sectorials(order: int, rings: Floats, sectorial: Floats) -> None:
    rise = math.sqrt((2 * order + 3) / (2 * order + 2) * (1 if order else 2))
    for ring in range(0, rings.shape[1], DOUBLE_WIDTH):
        start = load_doubles(sectorial, (_START, ring)) * rise * load_doubles(rings, (_RATIO, ring))
        start = start * lanes.maximum(load_doubles(rings, (_COSINE, ring)), 1e-30)
        small = lanes.exceeds(_LARGE * _SHRINK, start)
        lanes.store(sectorial, (_START, ring), start * (small * (1 / _SHRINK) + (1 - small)))
        lanes.store(sectorial, (_DEBT, ring), load_doubles(sectorial, (_DEBT, ring)) + small)


@inlined
def _vanishes(order: int, degree: int, rings: Floats, ring: int) -> bool:
    """Whether the order is so far past its turning point on all these parallels that it stays below 1e-16."""
    return not lanes.any_nonzero(
        lanes.exceeds(load_doubles(rings, (_COSINE, ring)) * degree, order - 100 - degree / 50)
    )


@inlined
def _repaid(value: Lanes, debt: Lanes) -> tuple[Lanes, Lanes]:
    """The factor by which each lane shrinks, and its new debt."""
    due = lanes.exceeds(value * value, _LARGE * _LARGE) * lanes.exceeds(debt, 0.5)
    return due * _SHRINK + (1 - due), debt - due


@kernel
def sum_degrees(
    terms: Floats,
    factors: Floats,
    squared: bool,
    first: int,
    last: int,
    rings: Floats,
    workspace: Workspace,
    sums: Floats,
) -> None:
    """sums[order, part, ring] = Σ factors[n] terms[order, n] (ratio^(n+1) P(n, order)), for orders first to last - 1.

    ``rings`` holds the sine and cosine of the spherical latitude, and the ratio R / r. The parts are the real and the
    imaginary. With ``squared``, the bracket is squared. If ``sums`` has two more parts, they are for the mirror images
    of the rings in the equator, where the terms of odd n - order change their sign.
    """
    degree, column, sectorial = len(factors) - 1, workspace.column, workspace.sectorial
    _start_sectorials(first, rings, sectorial)
    for order in range(first, last):
        _fill_column(order, degree, column)
        for n in range(order, degree + 1):
            scale = factors[n] * column[n, _SCALE] * (column[n, _SCALE] if squared else 1.0)
            column[n, _REAL], column[n, _IMAGINARY] = scale * terms[order, n].real, scale * terms[order, n].imag
        for ring in range(0, rings.shape[1], DOUBLE_WIDTH):
            if _vanishes(order, degree, rings, ring):
                continue
            ratio = load_doubles(rings, (_RATIO, ring))
            sine, ratio2 = load_doubles(rings, (_SINE, ring)) * ratio, ratio * ratio
            value, debt = load_doubles(sectorial, (_START, ring)), load_doubles(sectorial, (_DEBT, ring))
            before = real = imaginary = odd_real = odd_imaginary = value * 0
            done = order
            while done <= degree:
                stop = min(done + _UNCHECKED_DEGREES, degree + 1) if lanes.any_nonzero(debt) else degree + 1
                # Two degrees a turn, so that no value changes its register. The column ends with a row of zeros.
                for n in range(np.uint64(done), np.uint64(stop), np.uint64(2)):
                    even, odd = column[n], column[n + np.uint64(1)]
                    weight = value * value if squared else value
                    real, imaginary = real + weight * even[_REAL], imaginary + weight * even[_IMAGINARY]
                    before = sine * even[_SLOPE] * value - ratio2 * before
                    weight = before * before if squared else before
                    odd_real, odd_imaginary = odd_real + weight * odd[_REAL], odd_imaginary + weight * odd[_IMAGINARY]
                    value = sine * odd[_SLOPE] * before - ratio2 * value
                shrink, debt = _repaid(value, debt)
                before, value, done = before * shrink, value * shrink, stop
                # What was summed before a repayment is below 2^-170.
                kept = lanes.exceeds(shrink, 0.5)
                real, imaginary = real * kept, imaginary * kept
                odd_real, odd_imaginary = odd_real * kept, odd_imaginary * kept
            settled = lanes.exceeds(0.5, debt)
            lanes.store(sums, (order, 0, ring), (real + odd_real) * settled)
            lanes.store(sums, (order, 1, ring), (imaginary + odd_imaginary) * settled)
            if sums.shape[1] > 2:
                lanes.store(sums, (order, 2, ring), (real - odd_real) * settled)
                lanes.store(sums, (order, 3, ring), (imaginary - odd_imaginary) * settled)
        _next_sectorials(order, rings, sectorial)


@kernel
def sum_parallels(
    spectra: Floats, first: int, last: int, rings: Floats, workspace: Workspace, totals: Floats, terms: Floats
) -> None:
    """The transpose of ``sum_degrees`` on the unit sphere: terms[order, n] = Σ spectra[order, :, ring] P(n, order).

    ``totals`` is working space of the shape (degrees, 2, DOUBLE_WIDTH).
    """
    degree, column, sectorial = terms.shape[1] - 1, workspace.column, workspace.sectorial
    _start_sectorials(first, rings, sectorial)
    for order in range(first, last):
        _fill_column(order, degree, column)
        totals[order:] = 0
        for ring in range(0, rings.shape[1], DOUBLE_WIDTH):
            if _vanishes(order, degree, rings, ring):
                continue
            sine = load_doubles(rings, (_SINE, ring))
            value, debt = load_doubles(sectorial, (_START, ring)), load_doubles(sectorial, (_DEBT, ring))
            before = value * 0
            for done in range(order, degree + 1, _UNCHECKED_DEGREES):
                settled = lanes.exceeds(0.5, debt)
                real = load_doubles(spectra, (order, 0, ring)) * settled
                imaginary = load_doubles(spectra, (order, 1, ring)) * settled
                for n in range(done, min(done + _UNCHECKED_DEGREES, degree + 1)):
                    lanes.store(totals, (n, 0, 0), load_doubles(totals, (n, 0, 0)) + real * value)
                    lanes.store(totals, (n, 1, 0), load_doubles(totals, (n, 1, 0)) + imaginary * value)
                    before, value = value, sine * column[n, _SLOPE] * value - before
                shrink, debt = _repaid(value, debt)
                before, value = before * shrink, value * shrink
        for n in range(order, degree + 1):
            total = complex(lanes.total(load_doubles(totals, (n, 0, 0))), lanes.total(load_doubles(totals, (n, 1, 0))))
            terms[order, n] = total * column[n, _SCALE]
        _next_sectorials(order, rings, sectorial)


@kernel
def sum_orders(sums: Floats, ring: int, turns: Floats, each_own: bool, values: Floats) -> None:
    """The real part of Σ sums[order] e^(i order λ) by Horner's rule, for the lanes that start at ``ring``.

    ``turns`` holds cos λ and sin λ: of each ring if ``each_own``, and else of meridians, each with a row of ``values``.
    """
    zero = load_doubles(sums, (0, 0, ring)) * 0
    for meridian in range(len(values)):
        if each_own:
            cosine, sine = load_doubles(turns, (0, ring)), load_doubles(turns, (1, ring))
        else:
            cosine, sine = zero + turns[0, meridian], zero + turns[1, meridian]
        real = imaginary = zero
        for order in range(len(sums) - 1, -1, -1):
            real, imaginary = (
                load_doubles(sums, (order, 0, ring)) + real * cosine - imaginary * sine,
                load_doubles(sums, (order, 1, ring)) + imaginary * cosine + real * sine,
            )
        lanes.store(values, (meridian, ring), real)
