"""Signs that the anomalies follow the relief for another reason than its density.

Light fill under a valley's floor is one; a density that changes with the wavelength is another. Each is a further
column, which is fitted beside the relief's in a moving window.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats
from ..messages import Message
from .blocks import Blocks
from .readings import Readings

_WINDOW = 14
"""In blocks."""
_SUSPECT, _SURE = 2.5, 4.0
"""In sigmas of the further column's factor."""
_NOTABLE, _WIDEST = 20.0, 300.0
"""A shift of the density worth a warning, and a loose prior of the density (kg/m³)."""
_LONG_SHARE = 0.25


@dataclass(frozen=True, eq=False)
class Doubts:
    """For each station."""

    fill: Floats
    """The anomaly (mGal) of the valley floors around."""
    from_fill: Floats
    from_wavelength: Floats
    """How far each moves the density (kg/m³)."""
    sure_of_fill: Flags
    sure_of_wavelength: Flags

    @property
    def sigma(self) -> Floats:
        return np.hypot(self.from_fill, self.from_wavelength)

    def notes(self, readings: Readings) -> list[Message]:
        notes = []
        if self.sure_of_fill.any():
            notes.append(
                Message(
                    "light_basin",
                    "Gravity is too low on the valley floors around {share:.0f} % of the stations, most of all near "
                    "longitude {longitude:.3f}, latitude {latitude:.3f}. A basin of light sediment there would falsify "
                    "the mountains' density by {shift:.0f} kg/m3. It was allowed for roughly, and the sigma widened. "
                    "Map the basin as a unit, or give it as a body.",
                    **_worst(readings, self.sure_of_fill, self.from_fill),
                )
            )
        if self.sure_of_wavelength.any():
            notes.append(
                Message(
                    "density_by_wavelength",
                    "Small and large landforms disagree on the density around {share:.0f} % of the stations, by up to "
                    "{shift:.0f} kg/m3 near longitude {longitude:.3f}, latitude {latitude:.3f}. A basin, or another "
                    "buried mass, may follow the relief there. The sigma was widened.",
                    **_worst(readings, self.sure_of_wavelength, 2 * self.from_wavelength),
                )
            )
        return notes


def _worst(readings: Readings, where: Flags, shift: Floats) -> dict[str, float]:
    worst = np.argmax(np.where(where, shift, 0))
    return {
        "share": max(100 * float(where.mean()), 1),
        "shift": float(shift[worst]),
        "longitude": float(readings.longitude[worst] + 180) % 360 - 180,
        "latitude": float(readings.latitude[worst]),
    }


def find_doubts(
    blocks: Blocks, weight: Floats, relief: Floats, residual: Floats, floors: Floats, fill: Floats
) -> Doubts:
    """From the innovations of the relief, of a ``residual`` that is without a ``fill`` (mGal), and of the floors."""
    window = cKDTree(blocks.centres).query(blocks.centres, range(1, min(_WINDOW, len(blocks.counts)) + 1))[1]

    def product(first: Floats, second: Floats) -> Floats:
        return np.asarray(blocks.sums(weight * first * second)[window].sum(axis=1)[blocks.numbers])

    def beside_relief(column: Floats, data: Floats) -> tuple[Floats, Floats, Floats]:
        """The column's factor, that in sigmas, and the density (kg/m³) that a factor of 1 passes for."""
        mimics = product(column, relief) / (product(relief, relief) + _WIDEST**-2)
        own = np.maximum(product(column, column) - mimics * product(column, relief), 1e-30)
        factor = (product(column, data) - mimics * product(relief, data)) / own
        return factor, factor * np.sqrt(own), mimics

    low, low_score, mimics = beside_relief(floors, residual + fill * floors)
    low *= _belief(-low_score)
    gap, gap_score, _ = beside_relief(relief * (np.arange(len(relief)) < _LONG_SHARE * len(relief)), residual)
    from_fill, from_wavelength = np.abs(low * mimics), np.abs(gap) / 2 * _belief(np.abs(gap_score))
    return Doubts(
        low,
        from_fill,
        from_wavelength,
        (-low_score > _SURE) & (from_fill > _NOTABLE),
        (np.abs(gap_score) > _SURE) & (from_wavelength > _NOTABLE),
    )


def _belief(score: Floats) -> Floats:
    return np.clip((score - _SUSPECT) / (_SURE - _SUSPECT), 0, 1)
