"""Where gravity and the geoid come from. Conversion, levelling and congruency take both through these classes alone."""

from __future__ import annotations

from dataclasses import dataclass, replace

from numpy.typing import ArrayLike

from ..arrays import Floats
from ..gravity.surface_gravity import SurfaceGravity
from ..grids.geoid_sampling import required_undulations, undulations
from ..grids.grid import Grid
from ..masses.ground import Ground
from ..points import Points


@dataclass(frozen=True, eq=False)
class GravitySource:
    """``observed`` gravity (mGal); else that from an ``anomaly`` grid (mGal) and the ground; else normal gravity."""

    observed: ArrayLike | None
    anomaly: Grid | None
    anomaly_kind: str
    ground: Ground | None = None

    @property
    def is_only_normal(self) -> bool:
        return self.observed is None and self.anomaly is None

    def only_normal(self) -> GravitySource:
        """For a job that takes no gravity, whose points must get no remarks on it."""
        return replace(self, observed=None, anomaly=None)

    def at(self, points: Points) -> SurfaceGravity:
        """Points that lack the better kinds of gravity get a remark."""
        dem = self.ground.dem if self.ground else None
        return SurfaceGravity(points, self.observed, self.anomaly, self.anomaly_kind, dem)


@dataclass(frozen=True, eq=False)
class GeoidSource:
    """The heights (m) of a geoid or quasigeoid above the ellipsoid, from a ``grid``."""

    grid: Grid

    def at(self, points: Points) -> Floats:
        """NaN where it has none."""
        return undulations(self.grid, points)

    def required_at(self, points: Points) -> Floats:
        """The same, but points without one are excluded, and it is refused if all lie outside."""
        return required_undulations(self.grid, points)
