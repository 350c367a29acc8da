"""The lines of a .gfc file as rows of numbers. Python would take half a minute for a model of degree 2190."""

from __future__ import annotations

import numpy as np

from ..runtime import Floats, Integers, inlined, kernel

STATIC, DATED, TREND, COSINE, SINE = range(5)
"""The kinds of line: gfc, gfct, trnd or dot, acos and asin."""

KIND, LINE, COUNT, DEGREE, ORDER, VALUES = range(6)
"""The columns of a row. ``COUNT`` is that of the line's numbers, or -1 if it holds anything else."""

_MOST_NUMBERS = 11
_KEYS = np.array([int.from_bytes(key, "big") for key in (b"gfc", b"gfct", b"trnd", b"acos", b"asin", b"dot")])
_POWERS_OF_TEN = np.array([float(f"1e{power}") for power in range(309)])
_NEWLINE, _SPACE, _PLUS, _MINUS, _POINT, _ZERO, _D, _E, _HASH, _BANG = b"\n +-.0de#!"
_LOWER_CASE = 32


def parse_rows(text: bytes, first_line: int) -> Floats:
    """A row for each line with a known key. The others are comments. ``text`` ends with a newline."""
    # The shortest row is "gfc" and a newline, so blank lines cannot claim memory.
    rows = np.zeros((min(text.count(b"\n"), len(text) // 4), DEGREE + _MOST_NUMBERS))
    return rows[: _parse(np.frombuffer(text, np.uint8), first_line, _KEYS, _POWERS_OF_TEN, rows)]


@inlined
def _skip_blanks(text: Integers, at: int) -> int:
    while text[at] <= _SPACE and text[at] != _NEWLINE:
        at += 1
    return at


@inlined
def _digits(text: Integers, at: int, value: int) -> tuple[int, int, int, int]:
    """Append digits to a value. Returns where they end, the value, and how many were taken and dropped."""
    taken = dropped = 0
    while _ZERO <= text[at] <= _ZERO + 9:
        if value < 10**17:
            value, taken = 10 * value + (int(text[at]) - _ZERO), taken + 1
        else:
            dropped += 1
        at += 1
    return at, value, taken, dropped


@inlined
def _sign(text: Integers, at: int) -> tuple[int, int]:
    return at + (1 if text[at] == _MINUS or text[at] == _PLUS else 0), -1 if text[at] == _MINUS else 1


@inlined
def _number(text: Integers, at: int, powers: Floats) -> tuple[int, float]:
    """Where it ends, and its value; NaN if it is none."""
    at, sign = _sign(text, at)
    at, mantissa, whole, exponent = _digits(text, at, 0)
    decimals = 0
    if text[at] == _POINT:
        at, mantissa, decimals, _ = _digits(text, at + 1, mantissa)
    is_number = whole + decimals > 0
    has_letter = text[at] | _LOWER_CASE == _E or text[at] | _LOWER_CASE == _D
    # Fortran drops the letter before an exponent of three digits.
    if has_letter or text[at] == _MINUS or text[at] == _PLUS:
        at, exponent_sign = _sign(text, at + (1 if has_letter else 0))
        at, power, count, _ = _digits(text, at, 0)
        exponent, is_number = exponent + exponent_sign * power, is_number and count > 0
    exponent -= decimals
    # Columns of fixed width leave no blank before a minus.
    if not is_number or (text[at] > _SPACE and text[at] != _MINUS) or exponent > 290:
        return at, np.nan
    if exponent < -308:
        return at, 0.0
    return at, sign * (mantissa * powers[exponent] if exponent >= 0 else mantissa / powers[-exponent])


@kernel
def _parse(text: Integers, line: int, keys: Integers, powers: Floats, rows: Floats) -> int:
    at = row = 0
    while at < len(text):
        at, word, kind = _skip_blanks(text, at), 0, -1
        while text[at] > _SPACE:
            word, at = min(word, 1 << 40) * 256 + (int(text[at]) | _LOWER_CASE), at + 1
        for key in range(len(keys)):
            if word == keys[key]:
                kind = key if key <= SINE else TREND
        if kind >= 0:
            at, count = _skip_blanks(text, at), 0
            while text[at] != _NEWLINE and text[at] != _HASH and text[at] != _BANG:
                at, value = _number(text, at, powers)
                if np.isnan(value) or count == _MOST_NUMBERS:
                    count = -1
                    break
                rows[row, DEGREE + count] = value
                at, count = _skip_blanks(text, at), count + 1
            rows[row, KIND], rows[row, LINE], rows[row, COUNT] = kind, line, count
            row += 1
        while text[at] != _NEWLINE:
            at += 1
        at, line = at + 1, line + 1
    return row
