"""Round classes that cover a set of values. It needs neither numba nor rasterio."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..wording import length_unit, round_step

_MOST_CLASSES = 12
_SMALLEST_STEPS = {"m": 2e-5, "mGal": 0.01, "kg/m3": 20.0}
_UNIT_SIGNS = {"kg/m3": "kg/m³", "m2/s2": "m²/s²", "arcsec": "″", "urad": "µrad", "1": ""}
_TAIL_PERCENT, _FEWEST_WITH_TAILS = 0.1, 1000
_ROUNDING = 1e-6
"""Of a step: single precision must not add a class."""


@dataclass(frozen=True)
class Spread:
    """The extremes of some values, and the range that their colours should span."""

    lowest: float
    highest: float
    low: float
    high: float

    @classmethod
    def of(cls, values: Floats, empty: float = 0.0) -> Spread:
        """The colours reach a summit, but not a spike that lies further out than the bulk is wide."""
        known = values[np.isfinite(values)]
        if not known.size:
            return cls(empty, empty, empty, empty)
        lowest, low, high, highest = map(float, np.percentile(known, [0, _TAIL_PERCENT, 100 - _TAIL_PERCENT, 100]))
        width = high - low if known.size > _FEWEST_WITH_TAILS and high > low else math.inf
        return cls(
            lowest, highest, low if low - lowest > width else lowest, high if highest - high > width else highest
        )


@dataclass(frozen=True)
class Classes:
    """From ``first`` to ``last`` times ``step``. Each holds its upper bound, and an open end all beyond it."""

    step: float
    first: int
    last: int
    open_below: bool
    open_above: bool
    unit: str
    factor: float
    """The legend's unit, and how many of it make one of the data's."""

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
        shown = length_unit(reach) if is_small else (_UNIT_SIGNS.get(unit, unit), 1.0)
        return cls(step, first - open_below, last + open_above, open_below, open_above, *shown)

    @property
    def bounds(self) -> list[float]:
        """One more than there are classes, in the data's unit."""
        return [float(f"{multiple * self.step:.12g}") for multiple in range(self.first, self.last + 1)]

    def __len__(self) -> int:
        return self.last - self.first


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
