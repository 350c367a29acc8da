"""The relief between the stations, when its rock is not as dense as the ground model has it.

Stations follow roads and valleys. The gridding takes the terrain out of them and puts it back in every cell, so each
ridge without a station gets the assumed density. Where the rock is lighter, the cell means are then too high, and all
with one sign. The stations themselves show by how much: this is kriging with the terrain as an external drift.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import cast

import numpy as np
from scipy import ndimage

from ..numerics import Targets, shuffled
from ..reference import RADIUS, STANDARD_DENSITY
from ..runtime import Flags, Floats, Message, remembered
from ..spatial import Grid
from .gridding import Gridded
from .observations import Observations
from .terrain_effects import PLATE

_WIDEST_RELIEF = 25e3
"""Wider landforms (m) have roots, and say nothing of their rock."""
_BLOCK, _LEAST_BLOCKS, _MOST_ASKED = 10e3, 10, 30_000
_SIGNIFICANT, _LEAST_SHARE, _LARGEST_SHARE = 3.0, 0.01, 0.3


@dataclass(frozen=True, eq=False)
class UnseenRelief:
    attraction: Floats
    """Of the terrain in each cell, minus what the gridding makes of that at the stations (mGal)."""
    share: float
    """By which the real relief attracts more than the model's; 0 unless the stations show it clearly."""

    def applied_to(self, gridded: Gridded) -> Gridded:
        return replace(gridded, values=gridded.values + self.share * self.attraction) if self.share else gridded

    @property
    def notes(self) -> list[Message]:
        if not self.share:
            return []
        return [
            Message(
                "relief_density_differs",
                "The stations show the relief's density to be {percent:+.0f} % off that of the ground model. The "
                "gridding allows for that between them. 'Estimate density from gravity' maps it.",
                percent=100 * self.share,
            )
        ]


def unseen_relief(
    gridded: Gridded, attraction: Grid, dem_height: Floats, is_station: Flags, degree: int
) -> UnseenRelief:
    """From the terrain's mean ``attraction`` (mGal) in the cells, as far as a model of this ``degree`` lacks it.

    ``dem_height`` (m) is the DEM's at each observation.
    """
    data, width = gridded.source, min(RADIUS / max(degree, 1), _WIDEST_RELIEF)
    smooth = ndimage.gaussian_filter(attraction.values, width / np.array(attraction.cell_sides[::-1]), mode="nearest")
    cells = np.array(attraction.pixels(data.longitude, data.latitude)[::-1])
    regional = ndimage.map_coordinates(smooth, cells, order=1, mode="nearest")
    seen = cast(Floats, data.attraction) - regional
    unseen = attraction.values - smooth - (gridded.weights @ seen).reshape(attraction.shape)
    of_dem = PLATE * STANDARD_DENSITY * dem_height - regional
    chosen = is_station & (data.lift == 0) & np.isfinite(of_dem)
    inputs = data if chosen.all() else data.subset(chosen), seen[chosen], of_dem[chosen]
    share = remembered("relief", inputs, lambda: {"share": _share(*inputs)})["share"]
    return UnseenRelief(unseen, float(share))


def _share(data: Observations, seen: Floats, of_dem: Floats) -> float:
    """The slope of the anomalies' leave-one-out misfits r on those of the terrain's attraction a.

        share = Σ z r / Σ z a

    An error of a station's height is in both r and a, so the misfits z of the DEM's own plate are the instrument. The
    sigma comes from the scatter between blocks, since neighbours share their errors.
    """
    asked = shuffled(data.positions)[:_MOST_ASKED]
    blocks = np.unique(np.floor(data.positions[asked] / _BLOCK) @ np.array([1, 1e4, 1e8]), return_inverse=True)[1]
    if blocks.max(initial=0) + 1 < _LEAST_BLOCKS:
        return 0.0
    weights = data.neighbourhoods().weights(Targets(data.positions[asked, None], data.lift[asked], asked), 0)[0]
    residual, relief, instrument = (
        values[asked] - weights @ values
        for values in (data.value - data.background, seen, of_dem - np.mean(of_dem - seen))
    )
    strength = np.bincount(blocks, instrument * relief)
    if strength.sum() <= _SIGNIFICANT * np.linalg.norm(strength):
        return 0.0
    share = float(instrument @ residual / strength.sum())
    sigma = np.linalg.norm(np.bincount(blocks, instrument * (residual - share * relief))) / strength.sum()
    is_clear = abs(share) > max(_SIGNIFICANT * sigma, _LEAST_SHARE)
    return float(np.clip(share, -_LARGEST_SHARE, _LARGEST_SHARE)) if is_clear else 0.0
