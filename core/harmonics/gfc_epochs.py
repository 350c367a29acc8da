"""The time-variable terms of a .gfc file, at one date."""

from __future__ import annotations

import datetime
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..messages import Message
from .gfc_rows import COSINE, COUNT, DATED, DEGREE, KIND, LINE, ORDER, SINE, TREND, VALUES

Date = datetime.date | str

_LEAST_DATE = 1e7
"""Dates are written yyyymmdd.hhmm, and nothing else on a line is nearly as large."""


def parse_date(date: Date) -> datetime.datetime:
    try:
        moment = datetime.datetime.fromisoformat(str(date).strip())
    except ValueError as error:
        raise InputError(f"The date '{date}' is not of the form 2020-06-30.") from error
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


def at_epoch(rows: Floats, date: datetime.datetime | None, file: str, notes: list[Message]) -> tuple[Floats, str]:
    """The dated rows as one static row for each coefficient, and the date. Sigmas are taken as independent."""
    kind, each = rows[:, KIND], np.arange(len(rows))
    is_wave, end = kind >= COSINE, DEGREE + rows[:, COUNT].astype(int)
    is_date = rows[:, VALUES:] >= _LEAST_DATE
    dates, period = is_date.sum(axis=1), np.where(is_wave, rows[each, end - 1], 1)
    values = end - VALUES - dates - is_wave
    is_bad = (values < 2) | (values % 2 == 1) | (period <= 0) | (dates > 2) | ((dates == 0) & (kind == DATED))
    if is_bad.any():
        raise InputError(
            f"Line {rows[is_bad][0, LINE]:.0f} of '{file}' lacks a coefficient, a date or a period. The file may be "
            "truncated: download it again."
        )
    column = VALUES + values
    start = _moments(np.where(dates > 0, rows[each, column], 19700101))
    stop = _moments(np.where(dates > 1, rows[each, np.minimum(column + 1, rows.shape[1] - 1)], 99990101))
    keys, first, which = np.unique(rows[:, DEGREE] * 1e6 + rows[:, ORDER], return_index=True, return_inverse=True)

    moment = np.datetime64(date, "m") if date else _reference(start[kind == DATED], bool((dates > 1).any()))
    if not date:
        notes.append(f"'{file}' varies with time. It was taken at {_text(moment)}; give a date to choose another.")
    holds = (dates < 2) | ((start <= moment) & (moment < stop))
    bases = np.bincount(which, holds & (kind == DATED), len(keys))
    if (bases != 1).any():
        raise _no_single_base(
            rows[which == np.argmax(bases != 1)], start, stop, moment, int(bases[bases != 1][0]), file
        )
    # In ICGEM 1.0 only the line gfct has the date.
    own_start = np.empty(len(keys), start.dtype)
    own_start[which[holds & (kind == DATED)]] = start[holds & (kind == DATED)]
    elapsed = _years(np.array([moment])) - _years(np.where(dates > 0, start, own_start[which]))
    if (longest := np.abs(elapsed[holds & (kind == TREND) & (dates < 2)]).max(initial=0)) > 15:
        notes.append(f"The trends of '{file}' were carried over {longest:.0f} years, far beyond its data.")
    phase = 2 * np.pi * elapsed / period
    weight = holds * np.select(
        [kind == TREND, kind == COSINE, kind == SINE], [elapsed, np.cos(phase), np.sin(phase)], 1
    )

    static = np.zeros((len(keys), rows.shape[1]))
    static[:, :VALUES] = rows[first, :VALUES]
    for offset in (0, 1):
        static[:, VALUES + offset] = np.bincount(which, weight * rows[:, VALUES + offset])
        sigma = np.where(values >= 4, rows[:, VALUES + 2 + offset], 0)
        static[:, VALUES + 2 + offset] = np.sqrt(np.bincount(which, (weight * sigma) ** 2))
    return static, _text(moment)


def _reference(starts: Floats, has_spans: bool) -> Any:
    """The start of the last span, or else the epoch that most coefficients have."""
    moments, counts = np.unique(starts, return_counts=True)
    return (moments[-1] if has_spans else moments[np.argmax(counts)]) if len(moments) else np.datetime64(0, "m")


def _no_single_base(rows: Floats, start: Floats, stop: Floats, moment: Any, found: int, file: str) -> InputError:
    which = f"degree {rows[0, DEGREE]:.0f}, order {rows[0, ORDER]:.0f} (line {rows[-1, LINE]:.0f})"
    if found:
        return InputError(f"'{file}' has {found} lines 'gfct' for {which} at {_text(moment)}. Keep one.")
    if not start.min() <= moment < stop.max():
        return InputError(
            f"'{file}' holds from {_text(start.min())} until {_text(stop.max())}, not at {_text(moment)}. "
            "Choose a date within that span."
        )
    return InputError(
        f"'{file}' has no line 'gfct' for {which} at {_text(moment)}. The file may be truncated, or have a gap then."
    )
