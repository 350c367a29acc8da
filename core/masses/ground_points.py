"""Points on the ground: how well they fit the DEM, and what its voids do to them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..checks.trust import refuse
from ..earth.constants import FOOT
from ..messages import Message, Phrase
from ..points import THE_DEM, Points
from ..runtime.progress import Progress, part
from .gaps import EdgeWatch, void_notes
from .ground import Ground
from .voids import close_to_voids, void_count, with_voids_filled

_LEAST_UNDULATION = 12.0
"""A DEM of treetops can be off by less (m)."""


class GroundPoints(Points):
    """Points that must lie on the DEM."""

    def __init__(self, x: ArrayLike, y: ArrayLike, height: ArrayLike, crs: Any, ground: Ground) -> None:
        super().__init__(x, y, height, crs)
        self._ground, self._dem = ground, ground.dem
        covered = self.require_overlap(ground.dem, THE_DEM)
        self.exclude(
            covered & ~ground.dem.has_data(self.longitude, self.latitude),
            Message("in_dem_void", "in a void of the DEM"),
        )

    def compute(
        self,
        job: Callable[[Ground, Progress], dict[str, Floats]],
        watched: str,
        least: float,
        effect: Phrase,
        progress: Progress,
        scale: float = 1.0,
    ) -> dict[str, Floats]:
        """The job's columns for the usable points, with NaN for the others.

        If the DEM has voids, the job runs again with them filled. Points where the ``watched`` column, times ``scale``,
        moves by ``least`` or more get the remark ``effect``.
        """
        has_voids = void_count(self._dem) > 0
        found = job(self._ground, part(progress, 0, 0.5 if has_voids else 1))
        if void_count(self._dem):
            filled = with_voids_filled(self._dem)
            other = job(self._ground.with_dem(filled), part(progress, 0.5, 1)) if filled else found
            change = self.for_all(scale * np.abs(other[watched] - found[watched]))
            self.remark(change >= least, effect, change)
            close = self.for_all(close_to_voids(self._dem, *self.usable_points()[:2])) == 1
            self.remark(close & (change < least), Message("next_to_dem_void", "next to a void of the DEM"))
        progress(1.0)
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
        self.remark(offset > limit, Phrase("above_the_dem", "{value:.0f} m above the DEM surface"), offset)
        self.remark(offset < -limit, Phrase("below_the_dem", "{value:.0f} m below the DEM surface"), -offset)
        if on_surface:
            self.notes += misfit_notes(self.height[self.usable], offset[self.usable], limit, "points")
        return offset


def misfit_notes(height: Floats, offset: Floats, limit: float, which: Literal["points", "stations"]) -> list[Message]:
    """Of what points or stations, at these heights and so far above the DEM (m), have in common. Feet are refused."""
    points = Message("stations", "stations") if which == "stations" else Message("points", "points")
    _refuse_feet(height, height - offset, points)
    if not len(offset):
        return []
    typical = float(np.nanmedian(offset))
    scatter = 1.5 * float(np.nanmedian(np.abs(offset - typical)))
    if len(offset) >= 3 and max(_LEAST_UNDULATION, scatter, 4 * scatter / len(offset) ** 0.5) < abs(typical) < 110:
        return [
            Message(
                "ellipsoidal_heights",
                "The {points} are all off the DEM by about {offset:+.0f} m, which could be the geoid's height. It "
                "looks as if the DEM, or else the points, had ellipsoidal heights. Both must be above sea level.",
                points=points,
                offset=typical,
            )
        ]
    if np.mean(np.abs(offset) > limit) > 0.5:
        return [
            Message(
                "far_off_the_dem",
                "Most {points} are far off the DEM, typically by {offset:+.0f} m. Check that they and the DEM both "
                "have heights in metres above sea level, and the right CRS.",
                points=points,
                offset=typical,
            )
        ]
    return []


def _refuse_feet(height: Floats, surface: Floats, points: Message) -> None:
    is_high = np.minimum(height, surface) > 50
    ratio = height[is_high] / surface[is_high]

    def is_mostly(factor: float) -> bool:
        return bool(len(ratio) and np.mean(np.abs(ratio / factor - 1) < 0.04) > 0.7)

    if is_mostly(1 / FOOT):
        refuse(
            Message(
                "heights_in_feet",
                "The {points}' heights are 3.28 times the others, so they are in feet. Set the unit of the heights "
                "under Advanced, or convert them to metres.",
                points=points,
            )
        )
    if is_mostly(FOOT):
        refuse(
            Message(
                "dem_in_feet",
                "The DEM's heights are 3.28 times the others, so they are in feet. Set the unit of the DEM under "
                "Advanced, or convert them to metres.",
            )
        )
