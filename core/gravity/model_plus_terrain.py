"""Residual terrain modelling: a global geopotential model, plus the relief that it is too coarse to hold.

    T = T(model) + V(topography) - V(topography as far as the model holds it)
"""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, fields
from functools import cached_property, partial

import numpy as np

from ..arrays import Floats, Integers
from ..earth import atmosphere
from ..earth.constants import MGAL, RADIUS, SHEET_ATTRACTION, STANDARD_DENSITY
from ..grids.coordinates import Footprint
from ..harmonics.field import ModelField
from ..masses.fields import Field
from ..masses.ground import Ground, world_relief
from ..masses.newton import NewtonIntegrator
from ..runtime.progress import Progress, part, silent
from ..uncertainty import USUAL_ERRORS
from .patches import Patch, Patches
from .prediction_errors import PredictionErrors

AIRBORNE = 500.0
"""A point so far (m) above a DEM is not on the ground. Above the world relief, it takes four times that."""

Columns = dict[str, Floats]


@dataclass(frozen=True, eq=False)
class Prediction:
    """At points, in SI units. Those of ``residual_`` are what the terrain adds to the model."""

    height: Floats
    """Above the geoid."""
    surface: Floats
    coverage: Floats
    """The share of the land around the point that a DEM covers."""
    geoid: Floats
    zeta: Floats
    gravity: Floats
    """As a gravimeter reads it: the model's mass holds the air, and the air above a point does not pull it down."""
    residual_potential: Floats
    residual_gravity: Floats
    s_geoid: Floats
    s_zeta: Floats
    s_gravity: Floats


class ModelPlusTerrain:
    """For any points. Beyond the DEM, or without a ``ground``, the terrain is the world relief.

    The model holds the whole Earth, so that relief is always there, whatever the ground says.
    """

    def __init__(self, field: ModelField, ground: Ground | None, region: Footprint | None = None) -> None:
        self.field, self._has_dem, self._region = field, ground is not None, region
        self._ground = copy(ground) if ground else Ground(world_relief())
        self._ground.world_relief = True

    @cached_property
    def _patches(self) -> Patches:
        return Patches(self._ground, self._has_dem, self.field, self._region or self._ground.dem.footprint)

    @cached_property
    def _integrator(self) -> NewtonIntegrator:
        # The world relief gains nothing from fine samples.
        spacing = None if self._has_dem else lambda area: max(1000.0, (area / 4e6) ** 0.5)
        return NewtonIntegrator(self._ground, region=self._region, spacing=spacing)

    @cached_property
    def errors(self) -> PredictionErrors:
        return PredictionErrors(self.field)

    def nt_term(self, longitude: Floats, latitude: Floats, height: Floats, progress: Progress = silent) -> Columns:
        """The no-topography field's "term" of mean gravity along the plumbline, and its "sigma" (m/s²).

            term = (T(geoid) - T(H)) / H + dT/dr(H)

        Santos eq. 51, for the disturbing potential without the topography.
        """

        def reading(patch: Patch, place: Floats, at: Integers) -> Columns:
            potential, gradient = patch.trusted.at(place, height[at])
            is_short = np.abs(height[at]) < 1
            mean = (patch.map_at("trusted_on_geoid", place) - potential) / np.where(is_short, 1, height[at])
            return {"term": np.where(is_short, 0, mean + gradient), "coverage": patch.map_at("coverage", place)}

        found = self._read(reading, longitude, latitude, progress) or dict.fromkeys(("term", "coverage"), np.empty(0))
        return {"term": found["term"], "sigma": self.errors.nt_term(height, found["coverage"].clip(0, 1))}

    def _read(
        self,
        reading: Callable[[Patch, Floats, Integers], Columns],
        longitude: Floats,
        latitude: Floats,
        progress: Progress,
    ) -> Columns:
        return self._patches.read(reading, longitude, latitude, progress) if len(longitude) else {}

    def predict(
        self,
        longitude: Floats,
        latitude: Floats,
        height: Floats | None,
        *,
        ellipsoidal: bool = False,
        on_surface: bool = True,
        progress: Progress = silent,
    ) -> Prediction:
        """At a ``height`` (m) above the geoid or the ellipsoid, or else on the ground.

        With ``on_surface``, a point is taken to be on the real ground, and a plate fills its misfit to the DEM.
        """
        found = {one.name: np.empty(len(longitude)) for one in fields(Prediction)}
        is_own = np.full(len(longitude), self._region is not None)
        if self._has_dem and not self._region:
            is_own = self._ground.dem.covers(longitude, latitude)
        done = 0
        # Points far beyond the DEM must not spread its samples thin, so they have a region of their own.
        for members in filter(len, (np.flatnonzero(is_own), np.flatnonzero(~is_own))):
            place, source = (longitude[members], latitude[members]), self
            if not is_own[members[0]]:
                source = ModelPlusTerrain(self.field, self._ground if self._has_dem else None, Footprint.around(*place))
            step = part(progress, done / len(longitude), (done + len(members)) / len(longitude))
            some = source._predict(*place, None if height is None else height[members], ellipsoidal, on_surface, step)
            for name, column in found.items():
                column[members] = getattr(some, name)
            done += len(members)
        return Prediction(**found)

    def _predict(
        self,
        longitude: Floats,
        latitude: Floats,
        height: Floats | None,
        ellipsoidal: bool,
        on_surface: bool,
        progress: Progress,
    ) -> Prediction:
        normal = partial(self.field.ellipsoid.normal_gravity, latitude)
        aloft = np.full(len(longitude), self._patches.aloft)
        masses, surface = self._integrator.whole_field(longitude, latitude, aloft, part(progress, 0, 0.2))
        maps = self._read(partial(_on_geoid, surface), longitude, latitude, part(progress, 0.2, 0.7))
        # Two integrators sample distant relief differently, so each is taken against its own value aloft.
        on_geoid = masses.potential[0] - masses.potential[1] + maps["potential_aloft"]
        geoid = (maps["no_topography"] + on_geoid - self.field.offset) / normal(maps["undulation"] / 2)
        height = surface if height is None else height - geoid * ellipsoidal
        rise, gradient, misfit = self._topography(longitude, latitude, height, surface, on_surface, part(progress, 0.7, 0.9))
        smooth = self._read(partial(_at_height, height), longitude, latitude, part(progress, 0.9, 1))
        potential, disturbance = smooth["no_topography"] + on_geoid + rise, -smooth["nt_gradient"] - gradient
        residual_gravity, coverage = disturbance + smooth["model_gradient"], maps["coverage"].clip(0, 1)
        sigmas = self.errors.at(height, surface, misfit, residual_gravity, (1 - coverage) * maps["roughness"] * MGAL)
        return Prediction(
            height=height,
            surface=surface,
            coverage=coverage,
            geoid=geoid,
            zeta=(potential - self.field.offset) / normal(height + geoid / 2),
            gravity=normal(height + geoid) + disturbance - atmosphere.direct_effect(height),
            residual_potential=potential - smooth["model"],
            residual_gravity=residual_gravity,
            **sigmas,
        )

    def _topography(
        self, longitude: Floats, latitude: Floats, height: Floats, surface: Floats, on_surface: bool, progress: Progress
    ) -> tuple[Floats, Floats, Floats]:
        """Its potential at the point minus that on the geoid, dV/dr, and the thickness (m) of the plate for a misfit."""
        misfit = np.maximum(height, 0) - surface
        is_known = np.isfinite(self._ground.known_surface(longitude, latitude)) & self._has_dem
        is_literal = (misfit > np.where(is_known, AIRBORNE, 4 * AIRBORNE)) | (not on_surface)
        rise, gradient = np.empty((2, len(height)))
        for members, level in ((~is_literal, None), (is_literal, height[is_literal])):
            masses = self._integrator.whole_field(longitude[members], latitude[members], level, progress)[0]
            rise[members], gradient[members] = masses.potential[1] - masses.potential[0], masses.gradient[1]
        misfit[is_literal] = 0
        density = self._ground.density.sample(longitude, latitude) if self._ground.density else np.nan
        plate = SHEET_ATTRACTION * np.nan_to_num(density, nan=STANDARD_DENSITY) * misfit
        return rise + gradient * np.where(is_literal, 0, height - surface), gradient - plate, misfit

    def residual_slopes(self, longitude: Floats, latitude: Floats, height: Floats, progress: Progress) -> Floats:
        """The gradient (m/s²) of what the terrain adds to the potential, to the east and the north, by differences."""
        reach = max(min(self._ground.dem.cell_sides) / 2 * self._has_dem, 30.0)
        east, north = np.degrees(reach / RADIUS * np.array([[1, -1, 0, 0], [0, 0, 1, -1]]))[:, :, None]
        around = longitude + east / np.maximum(np.cos(np.radians(latitude)), 1e-4), (latitude + north).clip(-90, 90)
        found = self.predict(*map(np.ravel, around), np.tile(height, 4), on_surface=False, progress=progress)
        potential = found.residual_potential.reshape(2, 2, -1)
        return (potential[:, 0] - potential[:, 1]) / (2 * reach)


def _on_geoid(surface: Floats, patch: Patch, place: Floats, at: Integers) -> Columns:
    """Short wavelengths have their sources within the relief, so they do not grow from the surface to the geoid."""
    found = {name: patch.map_at(name, place) for name in ("undulation", "potential_aloft", "coverage", "roughness")}
    return found | {"no_topography": patch.map_at("deep_on_geoid", place) + patch.shallow.at(place, surface[at])[0]}


def _at_height(height: Floats, patch: Patch, place: Floats, at: Integers) -> Columns:
    model, model_gradient = patch.model.at(place, height[at])
    return {
        "model": model,
        "model_gradient": model_gradient,
        "no_topography": patch.no_topography.at(place, height[at])[0],
        "nt_gradient": patch.trusted.at(place, height[at])[1],
    }
