"""Points on the ground: how well they fit the DEM, and what its voids do to them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..reference import RADIUS
from ..runtime import Floats, Message, Phrase, advance, stage
from ..spatial import THE_DEM, Points, unit_vectors
from ..topography import EdgeWatch, Ground, close_to_voids, void_count, void_notes, with_voids_filled
from .ice import ON_ICE, is_on_ice
from .offsets import explain_offsets, remark_offsets

_FILL_REACH, _FILL_HEIGHTS = 2000.0, 6.0
"""A gap in the DEM matters within so many metres, plus so many times a point's height."""


class GroundPoints(Points):
    """Points that must lie on the DEM."""

    def __init__(self, x: ArrayLike, y: ArrayLike, height: ArrayLike, crs: Any, ground: Ground) -> None:
        super().__init__(x, y, height, crs, ground.dem)
        self._ground, self._dem = ground, ground.dem
        covered = self.require_overlap(ground.dem, THE_DEM)
        self.exclude(
            covered & ~ground.dem.has_data(self.longitude, self.latitude),
            Message("in_dem_void", "in a void of the DEM"),
        )
        heed_ground(self, ground)

    def compute(
        self,
        job: Callable[[Ground], dict[str, Floats]],
        watched: str,
        least: float,
        effect: Phrase,
        scale: float = 1.0,
    ) -> dict[str, Floats]:
        """The job's columns for the usable points, with NaN for the others.

        If the DEM has voids, the job runs again with them filled. Points where the ``watched`` column, times ``scale``,
        moves by ``least`` or more get the remark ``effect``.
        """
        has_voids = void_count(self._dem) > 0
        with stage(0, 0.5 if has_voids else 1):
            found = job(self._ground)
        if void_count(self._dem):
            filled = with_voids_filled(self._dem)
            with stage(0.5, 1):
                other = job(self._ground.with_dem(filled)) if filled else found
            change = self.for_all(scale * np.abs(other[watched] - found[watched]))
            self.remark(change >= least, effect, change)
            close = self.for_all(close_to_voids(self._dem, *self.usable_points()[:2])) == 1
            self.remark(close & (change < least), Message("next_to_dem_void", "next to a void of the DEM"))
        advance(1.0)
        return {name: self.for_all(values) for name, values in found.items()}

    def closing_notes(self) -> list[Message]:
        edge = EdgeWatch(self._ground)
        edge.add(*self.usable_points())
        return void_notes(self._ground) + edge.notes("point") + super().closing_notes()

    def dem_offset(self, surface: Floats, limit: float, on_surface: bool) -> Floats:
        """Heights above the ground's ``surface``, with a remark where they are more than ``limit`` (m) off it."""
        offset = self.height - surface
        # The ground model stops at the geoid, but a point in a depression should be compared with the DEM itself.
        low = np.flatnonzero(self.usable & (self.height < 0))
        offset[low] = self.height[low] - self._dem.sample(self.longitude[low], self.latitude[low])
        remark_offsets(self, offset, is_off := np.abs(offset) > limit)
        if on_surface:
            explain_offsets(self, self.height, offset, is_off)
        return offset


def heed_ground(points: Points, ground: Ground) -> None:
    """Remark on the points that a doubt about the ground touches."""
    points.heed(ground.notes)
    longitude, latitude, height = points.usable_points()
    points.remark(points.for_all(is_on_ice(ground, longitude, latitude, height)) == 1, ON_ICE)
    if len(ground.fill_rims) and len(height):
        from scipy.spatial import cKDTree

        distance = RADIUS * cKDTree(ground.fill_rims).query(unit_vectors(longitude, latitude))[0]
        is_close = distance < _FILL_REACH + _FILL_HEIGHTS * np.maximum(height, 0)
        points.remark(points.for_all(is_close) == 1, Message("dem_zero_fill", "near a gap in the DEM that held zeros"))
