"""Where the DEM has no data: voids within it, and the ground beyond its edge."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats
from ..messages import Message
from ..wording import counted
from .ground import Ground
from .voids import void_count

_EDGE_HEIGHTS = 3.0
"""Ground within this many times a point's height makes up most of its terrain term."""


def _filler(ground: Ground) -> str:
    coarsest = "the 5' world relief" if ground.world_relief else "sea level"
    return f"the regional DEM, or else {coarsest}" if ground.regional_dem else coarsest


def void_notes(ground: Ground) -> list[Message]:
    if not (voids := void_count(ground.dem)):
        return []
    return [
        f"The DEM '{ground.dem.name}' has "
        f"{'' if ground.dem.thinned is ground.dem else 'some '}{counted(voids, 'void cell')}, where heights come "
        f"from {_filler(ground)}. That is right for the sea. Fill voids on land, because they distort the results "
        "around them."
    ]


class EdgeWatch:
    """Counts the places whose results lean on the coarse ground beyond the DEM."""

    def __init__(self, ground: Ground) -> None:
        self._ground, self._close = ground, 0

    def add(self, longitude: Floats, latitude: Floats, height: Floats, weight: float = 1) -> None:
        dem = self._ground.dem
        across, along = (
            (count / 2 - np.abs(index - (count - 1) / 2)) * side
            for index, count, side in zip(dem.pixels(longitude, latitude), dem.shape[::-1], dem.cell_sides, strict=True)
        )
        self._close += round(weight * np.count_nonzero(np.minimum(across, along) < _EDGE_HEIGHTS * height))

    def notes(self, place: str) -> list[Message]:
        if not self._close or self._ground.regional_dem or self._ground.dem.period:
            return []
        return [
            f"Results are less exact for {counted(self._close, place)} near the DEM's edge (within {_EDGE_HEIGHTS:g} "
            f"times the height). Beyond the edge, heights come from {_filler(self._ground)}. A larger DEM, or a "
            "regional one, mends that."
        ]
