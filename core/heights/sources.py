"""Where gravity and the geoid come from. Conversion, levelling and congruency take both through these classes alone."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..checks import check_points, required_undulations, undulations
from ..gravity import OldSurfaceGravity
from ..runtime import Floats, Message, findings_apart, length_text
from ..spatial import Grid, Points, extent_of
from ..topography import Ground

if TYPE_CHECKING:
    from ..models import ModelField, ModelPlusTerrain

_BACKDROP_CELLS = 50
_kept: ContextVar[dict[tuple[ModelField, Ground | None], ModelPlusTerrain] | None] = ContextVar("kept", default=None)


def model_plus_terrain(field: ModelField | None, ground: Ground | None) -> ModelPlusTerrain | None:
    """None without a ``field``. Such a job then need not wait for the imports."""
    if not field:
        return None
    from ..models import ModelPlusTerrain

    kept = _kept.get()
    if kept is None:
        return ModelPlusTerrain(field, ground)
    return kept.setdefault((field, ground), ModelPlusTerrain(field, ground))


@contextmanager
def sharing_terrain() -> Iterator[None]:
    """Within it, the steps of one job that take the same field and ground prepare the terrain only once."""
    token = _kept.set({})
    try:
        yield
    finally:
        _kept.reset(token)


def model_settings(model: ModelPlusTerrain | None, uses: list[str]) -> dict[str, str]:
    """What an output records of a model, if it served for anything."""
    return model.settings | {"model_used_for": ", ".join(uses)} if model and uses else {}


@dataclass(frozen=True, eq=False)
class GravitySource:
    """``observed`` gravity (mGal); else that from an ``anomaly`` grid (mGal); else the ``model``'s; else normal."""

    observed: ArrayLike | None
    anomaly: Grid | None
    anomaly_kind: str
    ground: Ground | None = None
    model: ModelPlusTerrain | None = None
    on_surface: bool = True
    max_offset: float = 50.0
    is_checked: bool = False
    """Whether the points, with their heights and gravity, have been checked against the ground already."""

    @property
    def is_only_normal(self) -> bool:
        return self.observed is None and self.anomaly is None and self.model is None

    def only_normal(self) -> GravitySource:
        """For a job that takes no gravity, whose points must get no remarks on it."""
        return replace(self, observed=None, anomaly=None, model=None)

    def at(self, points: Points, height: Floats) -> OldSurfaceGravity:
        """For points within a metre or so of these heights (m). Those that lack the better kinds get a remark."""
        dem, predictor = self.ground.dem if self.ground else None, None
        if self.model:
            from ..gravity import GravityPredictor

            predictor = GravityPredictor(self.model, height, self.on_surface)
        surface = OldSurfaceGravity(points, self.observed, self.anomaly, self.anomaly_kind, dem, predictor)
        if not self.is_checked:
            check_points(points, height, self.ground, surface.observed, self.on_surface, self.max_offset)
        return surface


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


@dataclass(frozen=True, eq=False)
class ModelledGeoid:
    """The same from a global model plus terrain, of the ``kind`` "geoid" or "quasigeoid".

    The latter holds at the ``height`` (m) of each point, or where that is NaN on the ground.
    """

    model: ModelPlusTerrain
    kind: str
    height: Floats
    is_ellipsoidal: bool = False

    def at(self, points: Points) -> Floats:
        values, sigma = np.full((2, len(self.height)), np.nan)
        has_height = np.isfinite(self.height)
        for members, height in ((has_height, self.height), (~has_height, None)):
            at = np.flatnonzero(points.usable & members)
            found = self.model.predict(
                points.longitude[at],
                points.latitude[at],
                None if height is None else height[at],
                ellipsoidal=self.is_ellipsoidal,
            )
            values[at], sigma[at] = (found.geoid, found.s_geoid) if self.kind == "geoid" else (found.zeta, found.s_zeta)
        if points.usable.any():
            points.notes.append(
                Message(
                    "geoid_from_model",
                    "Sea level is that of {name}, with a sigma of {sigma} as a mean over the Earth. It is a global "
                    "vertical datum: a national one can lie a metre or more off it.",
                    name=self.model.field.model.name,
                    sigma=length_text(float(np.nanmedian(sigma))),
                )
            )
        return values

    def required_at(self, points: Points) -> Floats:
        return self.at(points)

    def backdrop(self, points: Points) -> Grid:
        """A coarse grid of it around the points, for the contours of a map. The terrain would not show in them."""
        from ..gravity import model_grid

        west, south, east, north = extent_of(*points.usable_points()[:2]) if points.usable.any() else (0, 0, 0, 0)
        step = max(east - west, north - south, 0.05) / _BACKDROP_CELLS
        extent = (west - 3 * step, max(south - 3 * step, -90), east + 3 * step, min(north + 3 * step, 90))
        name = "geoid" if self.kind == "geoid" else "zeta"
        with findings_apart():
            found = model_grid(self.model.field, functionals=[name], extent=extent, resolution=step).bands[name]
        return replace(found, name=self.model.field.model.name, unit="m")
