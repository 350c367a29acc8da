"""Where the DEM has no data: voids within it, and the ground beyond its edge."""

from __future__ import annotations

from typing import Literal

import numpy as np

from ..runtime import Floats, Message, counted
from .ground import Ground
from .voids import void_count

_EDGE_HEIGHTS = 3.0
"""Ground within this many times a point's height makes up most of its terrain term."""


def _filler(ground: Ground) -> Message:
    """Where heights come from, with its preposition."""
    coarsest = (
        Message("from_world_relief", "from the 5' world relief")
        if ground.world_relief
        else Message("from_sea_level", "from sea level")
    )
    if ground.regional_dem:
        return Message("from_regional_dem", "from the regional DEM, or else {coarsest}", coarsest=coarsest)
    return coarsest


def void_notes(ground: Ground) -> list[Message]:
    if not (count := void_count(ground.dem)):
        return []
    voids = counted(count, "void_cells", "{count} void cell", "{count} void cells")
    if ground.dem.thinned is not ground.dem:
        voids = Message("roughly", "some {number}", number=voids)
    return [
        Message(
            "dem_voids",
            "The DEM '{name}' has {voids}, where heights come {source}. That is right for the sea. Fill voids on land, "
            "because they distort the results around them.",
            name=ground.dem.name,
            voids=voids,
            source=_filler(ground),
        )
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

    def notes(self, place: Literal["point", "cell"]) -> list[Message]:
        if not self._close or self._ground.regional_dem or self._ground.dem.period:
            return []
        if place == "cell":
            places = counted(self._close, "cells", "{count} cell", "{count} cells")
        else:
            places = counted(self._close, "points", "{count} point", "{count} points")
        return [
            Message(
                "near_dem_edge",
                "Results are less exact for {places} near the DEM's edge (within {times:g} times the height). Beyond "
                "the edge, heights come {source}. A larger DEM, or a regional one, mends that.",
                places=places,
                times=_EDGE_HEIGHTS,
                source=_filler(self._ground),
            )
        ]
