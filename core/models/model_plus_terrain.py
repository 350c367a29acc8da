"""Residual terrain modelling: a global geopotential model, plus the relief that it is too coarse to hold.

T = T(model) + V(topography) - V(topography as far as the model holds it)
"""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property, partial
from typing import cast

import numpy as np

from ..files import world_relief
from ..reference import MGAL, RADIUS, SHEET_ATTRACTION, STANDARD_DENSITY, atmosphere
from ..runtime import Floats, Integers, stage
from ..spatial import Grid
from ..topography import Ground, NewtonIntegrator
from .field import ModelField
from .functionals import Functionals
from .patches import Patch, Patches
from .prediction_errors import PredictionErrors
from .synthesis import sites_at
from .topography import relief_potential, relief_series

_AIRBORNE, _AIRBORNE_WITHOUT_DEM = 500.0, 2000.0
"""A point so far (m) above the surface is not on the ground."""
_RELIEF_DEGREE = 1080
"""From this degree on, a model is about as fine as the world relief."""
_LEAST_REACH = 30.0
"""Over a shorter distance (m), differences of the potential are the integrator's noise."""
_PLATE = SHEET_ATTRACTION * STANDARD_DENSITY

Columns = dict[str, Floats]


@dataclass(frozen=True, eq=False)
class Prediction:
    """At points, in SI units. Those of ``residual_`` are what the terrain adds to the model."""

    height: Floats
    """Above the geoid."""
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
    """For any points. Beyond the DEM, or without a ``ground``, a plate up to each point's height is all the terrain."""

    def __init__(self, field: ModelField, ground: Ground | None) -> None:
        self.field, self._ground = field, ground

    @property
    def settings(self) -> dict[str, str]:
        """What an output records of it."""
        terrain = f"residual terrain model of '{self._ground.dem.name}'" if self._ground else "none: no DEM"
        return self.field.settings | {"terrain": terrain}

    @cached_property
    def _patches(self) -> Patches:
        ground = cast(Ground, self._ground)
        return Patches(ground, self.field, ground.dem.footprint)

    @cached_property
    def _integrator(self) -> NewtonIntegrator:
        return NewtonIntegrator(self._patches.ground)

    @cached_property
    def errors(self) -> PredictionErrors:
        return PredictionErrors(self.field)

    def nt_term(self, longitude: Floats, latitude: Floats, height: Floats) -> Columns:
        """The no-topography field's "term" of mean gravity along the plumbline, and its "sigma" (m/s²).

            term = (T(geoid) - T(H)) / H + dT/dr(H)

        Santos eq. 51, for the disturbing potential without the topography.
        """

        def reading(patch: Patch, place: Floats, at: Integers) -> Columns:
            potential, gradient = patch.trusted.at(place, height[at])
            is_short = np.abs(height[at]) < 1
            mean = (patch.map_at("trusted_on_geoid", place) - potential) / np.where(is_short, 1, height[at])
            return {"term": np.where(is_short, 0, mean + gradient), "coverage": patch.map_at("coverage", place)}

        found = self._patches.read(reading, longitude, latitude)
        return {"term": found["term"], "sigma": self.errors.nt_term(height, found["coverage"].clip(0, 1))}

    def nt_gravity(self, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
        """The no-topography gravity disturbance (m/s²) at a ``height`` (m), from the same field as ``nt_term``."""

        def reading(patch: Patch, place: Floats, at: Integers) -> Columns:
            return {"gradient": patch.trusted.at(place, height[at])[1]}

        return -self._patches.read(reading, longitude, latitude)["gradient"]

    def predict(
        self,
        longitude: Floats,
        latitude: Floats,
        height: Floats | None,
        *,
        ellipsoidal: bool = False,
        on_surface: bool = True,
    ) -> Prediction:
        """At a ``height`` (m) above the geoid or the ellipsoid, or else on the ground.

        With ``on_surface``, a point is taken to be on the real ground, and a plate fills its misfit to the DEM.
        """
        found = {one.name: np.empty(len(longitude)) for one in fields(Prediction)}
        on_dem = self._ground.dem.covers(longitude, latitude) if self._ground else np.zeros(len(longitude), bool)
        share = float(on_dem.mean()) if len(on_dem) else 0.0
        for members, method, span in (
            (on_dem, self._with_terrain, (0, share)),
            (~on_dem, self._without_terrain, (share, 1)),
        ):
            if members.any():
                own_height = None if height is None else height[members]
                with stage(*span):
                    some = method(longitude[members], latitude[members], own_height, ellipsoidal, on_surface)
                for name, column in found.items():
                    column[members] = getattr(some, name)
        return Prediction(**found)

    def _without_terrain(
        self, longitude: Floats, latitude: Floats, height: Floats | None, ellipsoidal: bool, on_surface: bool
    ) -> Prediction:
        """g = g(model) + 2πGρ (H - S), where S is the relief that the model holds. That is so below S too."""
        field, sites = self.field, sites_at(longitude, latitude, self.field.degree)
        surface = world_relief().sample(longitude, latitude)
        is_coarser = field.degree < _RELIEF_DEGREE
        smooth = np.maximum(sites.values(relief_series(field.degree)), 0) if is_coarser else surface
        masses = partial(relief_potential, field.degree)
        with stage(0, 0.2):
            geoid = Functionals(field, sites, smooth, False, None, masses)("geoid")
        height = surface if height is None else height - geoid * ellipsoidal
        model = Functionals(field, sites, height + geoid, True, None, masses)
        is_on_ground = on_surface & (height - surface < _AIRBORNE_WITHOUT_DEM)
        misfit = np.where(is_on_ground, np.maximum(height, 0) - smooth, 0)
        with stage(0.2, 0.8):
            gravity = field.ellipsoid.normal_gravity(latitude, height + geoid) + model("dist") * MGAL
        roughness = _PLATE * _relief_scatter(longitude, latitude)
        with stage(0.8, 1):
            return Prediction(
                height=height,
                coverage=np.zeros(len(height)),
                geoid=geoid,
                zeta=model("zeta"),
                gravity=gravity + _PLATE * misfit - atmosphere.direct_effect(height),
                residual_potential=np.zeros(len(height)),
                residual_gravity=_PLATE * misfit,
                **self.errors.at(height, smooth, misfit, _PLATE * misfit, roughness),
            )

    def _with_terrain(
        self, longitude: Floats, latitude: Floats, height: Floats | None, ellipsoidal: bool, on_surface: bool
    ) -> Prediction:
        normal = partial(self.field.ellipsoid.normal_gravity, latitude)
        aloft = np.full(len(longitude), self._patches.aloft)
        with stage(0, 0.2):
            masses, surface = self._integrator.whole_field(longitude, latitude, aloft)
        with stage(0.2, 0.7):
            maps = self._patches.read(partial(_on_geoid, surface), longitude, latitude)
        # Two integrators sample distant relief differently, so each is taken against its own value aloft.
        on_geoid = masses.potential[0] - masses.potential[1] + maps["potential_aloft"]
        geoid = (maps["no_topography"] + on_geoid - self.field.offset) / normal(maps["undulation"] / 2)
        height = surface if height is None else height - geoid * ellipsoidal
        with stage(0.7, 0.9):
            rise, gradient, misfit = self._topography(longitude, latitude, height, surface, on_surface)
        with stage(0.9, 1):
            smooth = self._patches.read(partial(_at_height, height), longitude, latitude)
        potential, disturbance = smooth["no_topography"] + on_geoid + rise, -smooth["nt_gradient"] - gradient
        residual_gravity, coverage = disturbance + smooth["model_gradient"], maps["coverage"].clip(0, 1)
        sigmas = self.errors.at(height, surface, misfit, residual_gravity, (1 - coverage) * maps["roughness"] * MGAL)
        return Prediction(
            height=height,
            coverage=coverage,
            geoid=geoid,
            zeta=(potential - self.field.offset) / normal(height + geoid / 2),
            gravity=normal(height + geoid) + disturbance - atmosphere.direct_effect(height),
            residual_potential=potential - smooth["model"],
            residual_gravity=residual_gravity,
            **sigmas,
        )

    def _topography(
        self, longitude: Floats, latitude: Floats, height: Floats, surface: Floats, on_surface: bool
    ) -> tuple[Floats, Floats, Floats]:
        """Its potential at the point minus that on the geoid, dV/dr, and the misfit (m) that a plate fills."""
        misfit = np.maximum(height, 0) - surface
        is_literal = (misfit > _AIRBORNE) | (not on_surface)
        rise, gradient = np.empty((2, len(height)))
        for members, level in ((~is_literal, None), (is_literal, height[is_literal])):
            masses = self._integrator.whole_field(longitude[members], latitude[members], level)[0]
            rise[members], gradient[members] = masses.potential[1] - masses.potential[0], masses.gradient[1]
        misfit[is_literal] = 0
        density = lateral.sample(longitude, latitude) if (lateral := self._patches.ground.density) else np.nan
        plate = SHEET_ATTRACTION * np.nan_to_num(density, nan=STANDARD_DENSITY) * misfit
        plate *= _squared_cosine_of_slope(self._patches.ground.dem, longitude, latitude)
        return rise + gradient * np.where(is_literal, 0, height - surface), gradient - plate, misfit

    def residual_slopes(self, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
        """The gradient (m/s²) of what the terrain adds to the potential, to the east and the north, by differences.

        It is 0 where the DEM does not reach to both sides.
        """
        dem = self._patches.ground.dem
        reach = max(min(dem.cell_sides) / 2, _LEAST_REACH)
        around = _around(longitude, latitude, reach)
        found = self.predict(around[0].ravel(), around[1].ravel(), np.tile(height, 4), on_surface=False)
        potential = found.residual_potential.reshape(2, 2, -1)
        return np.where(dem.covers(*around).all(axis=0), (potential[:, 0] - potential[:, 1]) / (2 * reach), 0)


def _squared_cosine_of_slope(dem: Grid, longitude: Floats, latitude: Floats) -> Floats:
    """A plate on a slope α is thinner than its height by cos α, and pulls along its normal: 2πGρ h cos²α downwards."""
    reach = max(min(dem.cell_sides), _LEAST_REACH)
    heights = np.maximum(dem.sample(*_around(longitude, latitude, reach)), 0).reshape(2, 2, -1)
    return 1 / (1 + np.nansum(((heights[:, 0] - heights[:, 1]) / (2 * reach)) ** 2, axis=0))


def _around(longitude: Floats, latitude: Floats, reach: float) -> tuple[Floats, Floats]:
    """Rows of the places ``reach`` (m) to the east, west, north and south."""
    east, north = np.degrees(reach / RADIUS * np.array([[1, -1, 0, 0], [0, 0, 1, -1]]))[:, :, None]
    return longitude + east / np.maximum(np.cos(np.radians(latitude)), 1e-4), (latitude + north).clip(-90, 90)


def _relief_scatter(longitude: Floats, latitude: Floats) -> Floats:
    """Of the world relief (m), a cell or so around each point."""
    turn = np.arange(8)[:, None] * np.pi / 4
    return (
        world_relief()
        .sample(longitude + 0.12 * np.sin(turn), (latitude + 0.1 * np.cos(turn)).clip(-90, 90))
        .std(axis=0)
    )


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
