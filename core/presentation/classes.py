"""Round classes that cover a set of values, for the colours of a map. It needs only numpy."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..reference import unit_sign
from ..runtime import Floats, length_unit, round_step

_MOST_CLASSES = 12
_SMALLEST_STEPS = {"m": 2e-5, "mGal": 0.01, "kg/m3": 20.0}
_TAIL_PERCENT = 0.1
_FEWEST_WITH_TAILS = 1000
"""Fewer values are all taken as they are: none counts as a spike."""
_ROUNDING = 1e-6
"""A value that passes a bound by less than this share of a step, as in single precision, adds no class."""


@dataclass(frozen=True)
class Spread:
    """How some values are spread.

    Attributes:
        lowest: The least value.
        highest: The greatest.
        low: Where their colours should start.
        high: Where they should end.
        quiet: A quarter of the values lie within this of zero. It is infinite if there are few.
    """

    lowest: float
    highest: float
    low: float
    high: float
    quiet: float = math.inf

    @classmethod
    def of(cls, values: Floats, empty: float = 0.0) -> Spread:
        """The colours reach a summit, but not a spike that lies further out than the bulk is wide."""
        known = values[np.isfinite(values)]
        if not known.size:
            return cls(empty, empty, empty, empty)
        lowest, low, high, highest = map(float, np.percentile(known, [0, _TAIL_PERCENT, 100 - _TAIL_PERCENT, 100]))
        if known.size <= _FEWEST_WITH_TAILS:
            return cls(lowest, highest, lowest, highest)
        width = high - low or math.inf
        low, high = low if low - lowest > width else lowest, high if highest - high > width else highest
        return cls(lowest, highest, low, high, float(np.percentile(np.abs(known), 25)))


@dataclass(frozen=True)
class Classes:
    """Classes of equal width. Each includes its upper bound.

    Attributes:
        step: Their width, in the unit of the values.
        bounds: One more than there are classes, in the unit of the values.
        open_below: Whether the first class also takes all lower values.
        open_above: Whether the last also takes all higher ones.
        is_quiet: Whether so many values lie near zero, as over sea and plains, that their sign there is noise. A
            narrow class then takes the place of the bound at zero.
        unit: That of the legend.
        factor: How many of the legend's unit make one of the values'.
    """

    step: float
    bounds: tuple[float, ...]
    open_below: bool
    open_above: bool
    is_quiet: bool
    unit: str
    factor: float

    @classmethod
    def covering(cls, spread: Spread, unit: str, interval: float | None = None) -> Classes:
        """With a contour ``interval``, the colours change at contours, or every contour is a change of colour."""
        width = spread.high - spread.low or abs(spread.high) / 10
        least = max(width / _MOST_CLASSES, _SMALLEST_STEPS.get(unit, 1e-6 if width else 1.0))
        step = _in_step_with(interval, least) if interval else round_step(least)
        first = math.floor(spread.low / step + _ROUNDING)
        last = max(math.ceil(spread.high / step - _ROUNDING), first + 1)
        open_below, open_above = spread.lowest / step + _ROUNDING < first, spread.highest / step - _ROUNDING > last
        reach = step * max(abs(first), abs(last))
        is_small = unit == "m" and step < 0.5 and reach < 5
        shown = length_unit(reach) if is_small else (unit_sign(unit), 1.0)
        bounds = [multiple * step for multiple in range(first - open_below, last + open_above + 1)]
        if is_quiet := spread.quiet < step / 20 and spread.low < 0 < spread.high:
            half = round_step(step / 5)
            below = [bound for bound in bounds if bound < 0 and spread.lowest < -half]
            bounds = [*below, -half, half, *(bound for bound in bounds if bound > 0 and spread.highest > half)]
        return cls(step, tuple(float(f"{bound:.12g}") for bound in bounds), open_below, open_above, is_quiet, *shown)


def _in_step_with(interval: float, least: float) -> float:
    """The smallest multiple or whole part of the interval from ``least`` up; a round one if any is near."""
    if least <= interval:
        steps = [interval / parts for parts in (100, 50, 20, 10, 5, 4, 2, 1)]
    else:
        fewest = math.ceil(least / interval - _ROUNDING)
        steps = [interval * count for count in (fewest, round_step(fewest), round_step(round_step(fewest) * 1.1))]
    steps = [float(f"{step:.12g}") for step in steps if step >= least * (1 - _ROUNDING)]
    return next((step for step in steps if _is_round(step) and step < 2.6 * least), steps[0])


def _is_round(step: float) -> bool:
    return f"{step:.3e}".startswith(("1.000", "2.000", "2.500", "5.000"))
