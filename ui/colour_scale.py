"""A diverging colour scale with round steps. Lengths are shown in cm or mm."""

from __future__ import annotations

import math
from dataclasses import dataclass

from qgis.core import QgsGradientColorRamp, QgsGradientStop
from qgis.PyQt.QtGui import QColor

from ..core.wording import length_unit, round_step
from ..processing.outputs.presentation import Diverging

# ColorBrewer's RdBu (Cynthia Brewer, Pennsylvania State University), which colour-blind readers can tell apart.
_BLUE_TO_RED = ("#2166ac", "#4393c3", "#92c5de", "#d1e5f0", "#f7f7f7", "#fddbc7", "#f4a582", "#d6604d", "#b2182b")
_MOST_STEPS = 5
_UNIT_SIGNS = {"kg/m3": "kg/m³", "m2/s2": "m²/s²", "arcsec": "″"}
_SMALLEST_STEPS = {"m": 1e-4, "mGal": 0.1, "kg/m3": 10.0}


@dataclass(frozen=True)
class ColourScale:
    step: float
    steps: int
    centre: float
    """The scale runs from -steps to +steps times ``step`` about this value."""
    unit: str
    factor: float
    """The legend's unit, and how many of it make one of the data's."""

    @classmethod
    def of(cls, look: Diverging) -> ColourScale:
        step = round_step(max(look.largest / _MOST_STEPS, _SMALLEST_STEPS.get(look.unit, 0.01)))
        steps = max(math.ceil(look.largest / step - 1e-9), 2)
        return cls(
            step,
            steps,
            look.centre,
            *(
                length_unit(step * steps)
                if look.unit == "m" and step < 0.5 and not look.centre
                else (_UNIT_SIGNS.get(look.unit, look.unit), 1.0)
            ),
        )

    def value(self, position: float) -> float:
        """At a position, counted in steps from the centre."""
        return self.centre + position * self.step

    def number(self, position: float) -> str:
        """The same in the legend's unit."""
        sign = "+" if position and not self.centre else ""
        return f"{self.value(position) * self.factor:{sign}.10g}".replace("-", "\N{MINUS SIGN}")

    def colour(self, position: float) -> QColor:
        return self.ramp().color((position / self.steps + 1) / 2)

    @staticmethod
    def ramp() -> QgsGradientColorRamp:
        first, *inner, last = map(QColor, _BLUE_TO_RED)
        stops = [QgsGradientStop(index / (len(inner) + 1), colour) for index, colour in enumerate(inner, 1)]
        return QgsGradientColorRamp(first, last, False, stops)
