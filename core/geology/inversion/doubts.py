"""Signs that the anomalies follow the relief for another reason than its density.

Light fill under a valley's floor is one; a density that changes with the wavelength is another. Each is a further
column, which is fitted beside the relief's in a moving window.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...runtime import Flags, Floats, Message
from .blocks import Blocks
from .readings import Readings
from .results import StationFit

_WINDOWS = (14, 60)
"""In blocks."""
_SUSPECT, _SURE = 2.5, 4.0
"""In sigmas of the further column's factor."""
_NOTABLE, _WIDEST = 20.0, 300.0
"""A shift of the density worth a warning, and a loose prior of the density (kg/m³)."""
_LIGHTEST, _HEAVIEST = 1500.0, 3500.0
"""The mean density (kg/m³) of any hills."""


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
                    **_worst(readings, self.sure_of_wavelength, self.from_wavelength),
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
    blocks: Blocks, weight: Floats, relief: Floats, residual: Floats, floors: Floats, fill: Floats, landforms: Floats
) -> Doubts:
    """From the innovations of the relief, of a ``residual`` without a ``fill`` (mGal) under the valleys' ``floors``, of
    those floors, and of the heights of the large ``landforms``."""
    narrow, wide = (_Windows(blocks, count, weight, relief) for count in _WINDOWS)
    low, low_score, mimics = narrow.beside_relief(floors, residual + fill * floors)
    low *= _belief(-low_score)
    from_fill, from_wavelength, sure = np.abs(low * mimics), np.zeros(len(low)), np.zeros(len(low), bool)
    for windows in (narrow, wide):
        factor, score, mimics = windows.beside_relief(landforms, residual)
        shift = np.abs(factor * mimics) * _belief(np.abs(score))
        from_wavelength = np.maximum(from_wavelength, shift)
        sure |= (np.abs(score) > _SURE) & (shift > _NOTABLE)
    return Doubts(low, from_fill, from_wavelength, (-low_score > _SURE) & (from_fill > _NOTABLE), sure)


class _Windows:
    """The ``count`` blocks around each station."""

    def __init__(self, blocks: Blocks, count: int, weight: Floats, relief: Floats) -> None:
        self._blocks, self._weight, self._relief = blocks, weight, relief
        self._members = cKDTree(blocks.centres).query(blocks.centres, range(1, min(count, len(blocks.counts)) + 1))[1]

    def _product(self, first: Floats, second: Floats) -> Floats:
        sums = self._blocks.sums(self._weight * first * second)
        return np.asarray(sums[self._members].sum(axis=1)[self._blocks.numbers])

    def beside_relief(self, column: Floats, data: Floats) -> tuple[Floats, Floats, Floats]:
        """The column's factor, that in sigmas, and the density (kg/m³) that a factor of 1 passes for."""
        product, relief = self._product, self._relief
        mimics = product(column, relief) / (product(relief, relief) + _WIDEST**-2)
        own = np.maximum(product(column, column) - mimics * product(column, relief), 1e-30)
        factor = (product(column, data) - mimics * product(relief, data)) / own
        return factor, factor * np.sqrt(own), mimics


def _belief(score: Floats) -> Floats:
    return np.clip((score - _SUSPECT) / (_SURE - _SUSPECT), 0, 1)


def overall_notes(stations: StationFit, most_resolved: float) -> list[Message]:
    """Of the survey as a whole. The slope without any prior shows up values that are not free-air anomalies."""
    used = stations.information > 0
    total = float(stations.information.sum())
    slopes = stations.density[used] + stations.residual[used] / stations.relief[used]
    slope = float(stations.information[used] @ slopes) / total if total else _LIGHTEST
    if abs(slope - np.clip(slope, _LIGHTEST, _HEAVIEST)) * total**0.5 > _SUSPECT:
        return [
            Message(
                "not_a_density",
                "On their own, the stations give a density of {density:.0f} kg/m3, which no hills have. Do not use the "
                "result. Check that the values are observed gravity or free-air anomalies in mGal, and not Bouguer "
                "anomalies.",
                density=slope,
            )
        ]
    if most_resolved >= 0.5:
        return []
    return [
        Message(
            "nothing_resolved",
            "Gravity says little of the density anywhere in the grid, so the result is mostly the prior. That takes "
            "stations at different heights, close together, on hills well above the DEM's errors.",
        )
    ]
