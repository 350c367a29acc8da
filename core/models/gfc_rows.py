"""The lines of a .gfc file as rows of numbers, and its time-variable rows at one date.

A kernel parses them, because Python would take half a minute for a model of degree 2190.
"""

from __future__ import annotations

import datetime
from typing import Any

import numpy as np

from ..runtime import Floats, InputError, Integers, Message, inlined, kernel, warn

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


Date = datetime.date | str

_LEAST_DATE = 1e7
"""Dates are written yyyymmdd.hhmm, and nothing else on a line is nearly as large."""


def parse_date(date: Date) -> datetime.datetime:
    try:
        moment = datetime.datetime.fromisoformat(str(date).strip())
    except ValueError as error:
        raise InputError(
            Message("bad_date", "The date '{date}' is not of the form 2020-06-30.", date=str(date))
        ) from error
    return moment.replace(tzinfo=None) - (moment.utcoffset() or datetime.timedelta())


def _moments(stamps: Floats) -> Floats:
    whole = np.floor(stamps).astype(np.int64)
    clock = np.rint((stamps - whole) * 1e4).astype(np.int64)
    months = ((whole // 10_000 - 1970) * 12 + whole // 100 % 100 - 1).astype("datetime64[M]")
    return months.astype("datetime64[m]") + ((whole % 100 - 1) * 1440 + clock // 100 * 60 + clock % 100)


def _years(moments: Floats) -> Floats:
    """Decimal years, each as long as its calendar year."""
    year = moments.astype("datetime64[Y]")
    start, end = year.astype("datetime64[m]"), (year + 1).astype("datetime64[m]")
    return 1970 + year.astype(float) + (moments - start) / (end - start)


def _text(moment: Any) -> str:
    return str(moment).removesuffix("T00:00")


class _DatedRows:
    """What the numbers of each line are: the coefficients, perhaps their sigmas, up to two dates, and a period."""

    def __init__(self, rows: Floats, file: str) -> None:
        self.kind, each = rows[:, KIND], np.arange(len(rows))
        is_periodic, end = self.kind >= COSINE, DEGREE + rows[:, COUNT].astype(int)
        self.date_count = dates = (rows[:, VALUES:] >= _LEAST_DATE).sum(axis=1)
        self.period = np.where(is_periodic, rows[each, end - 1], 1)
        self.value_count = values = end - VALUES - dates - is_periodic
        lacks_date = (dates == 0) & (self.kind == DATED)
        is_bad = (values < 2) | (values % 2 == 1) | (self.period <= 0) | (dates > 2) | lacks_date
        is_bad |= (np.abs(rows[:, VALUES:]) >= 10 * _LEAST_DATE).any(axis=1) | (self.period < 1e-6)
        if is_bad.any():
            line = int(rows[is_bad][0, LINE])
            raise InputError(
                Message(
                    "incomplete_dated_line",
                    "Line {line} of '{file}' lacks a coefficient, a date or a period. The file may be truncated: "
                    "download it again.",
                    line=line,
                    file=file,
                )
            )
        column = VALUES + values
        self.start = _moments(np.where(dates > 0, rows[each, column], 19700101))
        self.stop = _moments(np.where(dates > 1, rows[each, np.minimum(column + 1, rows.shape[1] - 1)], 99990101))

    def factors(self, elapsed: Floats) -> Floats:
        """Of each line, ``elapsed`` years t after its date, for its period p.

        C(t) = gfct + trnd t + Σ (acos cos(2πt / p) + asin sin(2πt / p))
        """
        phase, kind = 2 * np.pi * elapsed / self.period, self.kind
        return np.select([kind == TREND, kind == COSINE, kind == SINE], [elapsed, np.cos(phase), np.sin(phase)], 1)


def at_epoch(rows: Floats, date: datetime.datetime | None, file: str) -> tuple[Floats, str]:
    """The dated rows as one static row for each coefficient, and the date. Sigmas are taken as independent."""
    lines = _DatedRows(rows, file)
    kind, start, stop, has_span = lines.kind, lines.start, lines.stop, lines.date_count > 1
    keys, first, which = np.unique(rows[:, DEGREE] * 1e6 + rows[:, ORDER], return_index=True, return_inverse=True)

    moment = np.datetime64(date, "m") if date else _reference(start[kind == DATED], bool(has_span.any()))
    if not date:
        warn(
            Message(
                "default_epoch",
                "'{file}' varies with time. It was taken at {date}; give a date to choose another.",
                file=file,
                date=_text(moment),
            )
        )
    holds = ~has_span | ((start <= moment) & (moment < stop))
    is_base = holds & (kind == DATED)
    bases = np.bincount(which, is_base, len(keys))
    if (bases != 1).any():
        faulty = int(np.argmax(bases != 1))
        raise _no_single_base(rows[which == faulty], start, stop, moment, int(bases[faulty]), file)
    # In ICGEM 1.0 only the line gfct has the date.
    own_start = np.empty(len(keys), start.dtype)
    own_start[which[is_base]] = start[is_base]
    elapsed = _years(np.array([moment])) - _years(np.where(lines.date_count > 0, start, own_start[which]))
    if (longest := np.abs(elapsed[holds & (kind == TREND) & ~has_span]).max(initial=0)) > 15:
        warn(
            Message(
                "trends_extrapolated",
                "The trends of '{file}' were extrapolated over {years:.0f} years, far beyond its data.",
                file=file,
                years=longest,
            )
        )
    weight = np.where(holds, lines.factors(elapsed), 0)

    static = np.zeros((len(keys), rows.shape[1]))
    static[:, :VALUES] = rows[first, :VALUES]
    for offset in (0, 1):
        static[:, VALUES + offset] = np.bincount(which, weight * rows[:, VALUES + offset])
        sigma = np.where(lines.value_count >= 4, rows[:, VALUES + 2 + offset], 0)
        static[:, VALUES + 2 + offset] = np.sqrt(np.bincount(which, (weight * sigma) ** 2))
    return static, _text(moment)


def _reference(starts: Floats, has_spans: bool) -> Any:
    """The start of the last span, or else the epoch that most coefficients have."""
    moments, counts = np.unique(starts, return_counts=True)
    return (moments[-1] if has_spans else moments[np.argmax(counts)]) if len(moments) else np.datetime64(0, "m")


def _no_single_base(rows: Floats, start: Floats, stop: Floats, moment: Any, found: int, file: str) -> InputError:
    degree, order, line = int(rows[0, DEGREE]), int(rows[0, ORDER]), int(rows[-1, LINE])
    which = Message(
        "coefficient", "degree {degree}, order {order} (line {line})", degree=degree, order=order, line=line
    )
    if found:
        return InputError(
            Message(
                "repeated_dated_line",
                "'{file}' has {count} lines 'gfct' for {coefficient} at {date}. Keep one.",
                file=file,
                count=found,
                coefficient=which,
                date=_text(moment),
            )
        )
    if not start.min() <= moment < stop.max():
        return InputError(
            Message(
                "date_out_of_span",
                "'{file}' holds from {start} until {stop}, not at {date}. Choose a date within that span.",
                file=file,
                start=_text(start.min()),
                stop=_text(stop.max()),
                date=_text(moment),
            )
        )
    return InputError(
        Message(
            "missing_dated_line",
            "'{file}' has no line 'gfct' for {coefficient} at {date}. The file may be truncated, or have a gap then.",
            file=file,
            coefficient=which,
            date=_text(moment),
        )
    )
