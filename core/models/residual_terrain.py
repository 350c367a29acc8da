"""Residual terrain modelling: a global geopotential model, plus the relief that it is too coarse to hold.

    T = T(model) + V(topography) - V(topography as far as the model holds it)

T is the disturbing potential and V that of the masses. Newton's integral gives the second term at each point. The
first and the third are smooth, and are interpolated from ``patches``. Their difference is the no-topography field.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property, partial
from typing import NamedTuple, cast

import numpy as np

from ..files import world_relief
from ..reference import (
    BOUGUER_GRADIENT,
    DEGREES,
    MGAL,
    RADIUS,
    ROUGH_GRAVITY,
    SHEET_ATTRACTION,
    STANDARD_DENSITY,
    TABULATED_HEIGHTS,
    atmosphere,
    decay_exponents,
    nt_term_sigmas,
    tscherning_rapp,
)
from ..runtime import Floats, Integers, stage
from ..spatial import Grid
from ..topography import USUAL_ERRORS, Ground, NewtonIntegrator
from .analysis import relief_series
from .builtin import coefficient_sigmas, mean_order_weight
from .choices import FUNCTIONALS
from .functionals import Functionals
from .global_model import ModelField
from .patches import SHALLOW_DEGREE, Patch, Patches, Resolution
from .synthesis import Sites, sites_at

_DEFLECTIONS = ("xi", "eta", "deflection")
WITH_TERRAIN = ("geoid", "zeta", "zeta_lin", "dist", "anomaly", "gravity", "attraction", "potential", *_DEFLECTIONS)
"""The functionals to which terrain can be added. The others hold below the ground, or have the topography removed."""
_SIGMAS = {"geoid": "s_geoid", "zeta": "s_zeta", "dist": "s_gravity", "anomaly": "s_gravity", "gravity": "s_gravity"}

_AIRBORNE = 500.0
"""A point so far (m) above the DEM is not on the ground."""
_AIRBORNE_WITHOUT_DEM = 2000.0
"""The same (m) above the world relief."""
_HIGHEST_INTEGRATED = 20_000.0
"""Above this height (m), the terrain's effect is taken to fade as its longest wavelength does."""
_RELIEF_DEGREE = 1080
"""From this degree on, a model is about as fine as the world relief."""
_SHORTEST_DIFFERENCE = 30.0
"""Over a shorter distance (m), differences of the potential are the integrator's noise."""
_SHORTEST_PLUMBLINE = 1.0
"""Along a shorter one (m), gravity is taken as constant."""

_GEOLOGY_SHARE = 0.1
"""The share of the variance at the shortest wavelengths that the relief does not explain."""
_PLATE_ERROR = 0.3
"""The relative error of the plate between a point and the DEM, which is exact only where the gap is wide."""
_RELIEF_ERROR = 0.2
"""The error from relief that no DEM shows, as a share of the model's own short wavelengths around."""


@dataclass(frozen=True, eq=False)
class Prediction:
    """What a residual terrain model gives at points, in SI units.

    Attributes:
        height: Of each point above the geoid.
        coverage: The share of the land around the point that a DEM covers.
        geoid: The geoid's height N above the ellipsoid.
        zeta: The height anomaly ζ at the point.
        gravity: As a gravimeter reads it: the model's mass includes the air, but that above a point does not pull.
        residual_potential: What the terrain adds to the model's potential.
        residual_gravity: What it adds to the model's gravity.
    """

    height: Floats
    coverage: Floats
    geoid: Floats
    zeta: Floats
    gravity: Floats
    residual_potential: Floats
    residual_gravity: Floats
    s_geoid: Floats
    s_zeta: Floats
    s_gravity: Floats


class NoTopographyGravity(NamedTuple):
    """The no-topography gravity disturbance (m/s²), which the masses below the geoid cause.

    Attributes:
        mean: Along the plumbline, from the geoid up to the point.
        at_point: At the point itself.
        sigma: Of the difference between the two.
    """

    mean: Floats
    at_point: Floats
    sigma: Floats


@dataclass(frozen=True, eq=False)
class ResidualTerrainModel:
    """A global ``model`` with the relief of a ``ground``. Its integrators and patches are prepared on first use.

    Beyond the DEM, or without a ground, the only terrain is a Bouguer plate up to each point's height.
    """

    model: ModelField
    ground: Ground | None

    @property
    def settings(self) -> dict[str, str]:
        """What an output records of it."""
        terrain = f"residual terrain model of '{self.ground.dem.name}'" if self.ground else "none: no DEM"
        return self.model.settings | {"terrain": terrain}

    @cached_property
    def errors(self) -> PredictionErrors:
        return PredictionErrors(self.model)

    @cached_property
    def _patches(self) -> Patches:
        ground = cast(Ground, self.ground)
        return Patches(ground, self.model, ground.dem.footprint)

    @cached_property
    def _integrator(self) -> NewtonIntegrator:
        return NewtonIntegrator(self._patches.ground)

    def no_topography(self, longitude: Floats, latitude: Floats, height: Floats) -> NoTopographyGravity:
        """From the disturbing potential T without the topography, at a ``height`` H (m). It needs the ground.

            mean = (T(geoid) - T(H)) / H        at_point = -∂T/∂r(H)

        The mean follows from the potential as in Santos eq. 51.
        """

        def read_patch(patch: Patch, place: Floats, rows: Integers) -> dict[str, Floats]:
            potential, gradient = patch.filtered.at(place, height[rows])
            is_short = np.abs(height[rows]) < _SHORTEST_PLUMBLINE
            mean = (patch.map_at("filtered_on_geoid", place) - potential) / np.where(is_short, 1, height[rows])
            return {
                "mean": np.where(is_short, -gradient, mean),
                "at_point": -gradient,
                "coverage": patch.map_at("coverage", place),
            }

        found = self._patches.read(read_patch, longitude, latitude)
        sigma = self.errors.nt_term(height, found["coverage"].clip(0, 1))
        return NoTopographyGravity(found["mean"], found["at_point"], sigma)

    def predict(
        self,
        longitude: Floats,
        latitude: Floats,
        height: Floats | None,
        *,
        ellipsoidal: bool = False,
        on_surface: bool = True,
    ) -> Prediction:
        """Gravity and the geoid at a ``height`` (m) above the geoid or the ellipsoid, or else on the ground.

        With ``on_surface``, a point is taken to be on the real ground, and a plate fills its gap to the DEM.
        """
        found = {one.name: np.empty(len(longitude)) for one in fields(Prediction)}
        on_dem = self.ground.dem.covers(longitude, latitude) if self.ground else np.zeros(len(longitude), bool)
        share = float(on_dem.mean()) if len(on_dem) else 0.0
        for rows, method, span in ((on_dem, self._on_dem, (0, share)), (~on_dem, self._beyond_dem, (share, 1))):
            if rows.any():
                own_height = None if height is None else height[rows]
                with stage(*span):
                    some = method(longitude[rows], latitude[rows], own_height, ellipsoidal, on_surface)
                for name, column in found.items():
                    column[rows] = getattr(some, name)
        return Prediction(**found)

    def _beyond_dem(
        self, longitude: Floats, latitude: Floats, height: Floats | None, ellipsoidal: bool, on_surface: bool
    ) -> Prediction:
        """g = g(model) + 2πGρ (H - S), where S is the relief that the model holds. That is true below S too."""
        model, sites = self.model, sites_at(longitude, latitude, self.model.degree)
        surface = world_relief().sample(longitude, latitude)
        is_coarser = model.degree < _RELIEF_DEGREE
        smooth = np.maximum(sites.values(relief_series(model.degree)), 0) if is_coarser else surface
        with stage(0, 0.2):
            geoid = Functionals(model, sites, smooth)("geoid")
        height = surface if height is None else height - geoid * ellipsoidal
        functional = Functionals(model, sites, height + geoid, is_ellipsoidal=True)
        with stage(0.2, 0.8):
            gravity = model.ellipsoid.normal_gravity(latitude, height + geoid) + functional("dist") * MGAL
        with stage(0.8, 1):
            zeta = functional("zeta")
        is_on_ground = on_surface & (height - surface < _AIRBORNE_WITHOUT_DEM)
        gap = np.where(is_on_ground, np.maximum(height, 0) - smooth, 0)
        return Prediction(
            height=height,
            coverage=np.zeros(len(height)),
            geoid=geoid,
            zeta=zeta,
            gravity=gravity + BOUGUER_GRADIENT * gap - atmosphere.direct_effect(height),
            residual_potential=np.zeros(len(height)),
            residual_gravity=BOUGUER_GRADIENT * gap,
            **self.errors.at(
                height, smooth, gap, BOUGUER_GRADIENT * gap, BOUGUER_GRADIENT * _relief_scatter(longitude, latitude)
            ),
        )

    def _on_dem(
        self, longitude: Floats, latitude: Floats, height: Floats | None, ellipsoidal: bool, on_surface: bool
    ) -> Prediction:
        """The no-topography field of the patches, plus Newton's integral of the whole topography."""
        normal_gravity = partial(self.model.ellipsoid.normal_gravity, latitude)
        aloft = np.full(len(longitude), self._patches.aloft)
        with stage(0, 0.2):
            masses, surface = self._integrator.whole_field(longitude, latitude, aloft)
        with stage(0.2, 0.7):
            maps = self._patches.read(partial(_read_on_geoid, surface), longitude, latitude)
        # Two integrators sample distant relief differently, so each is taken against its own value aloft.
        masses_on_geoid = masses.potential[0] - masses.potential[1] + maps["potential_aloft"]
        geoid = (maps["no_topography"] + masses_on_geoid - self.model.offset) / normal_gravity(maps["undulation"] / 2)

        height = surface if height is None else height - geoid * ellipsoidal
        with stage(0.7, 0.9):
            rise, gradient, gap = self._topography(longitude, latitude, height, surface, on_surface)
        with stage(0.9, 1):
            smooth = self._patches.read(partial(_read_at_height, height), longitude, latitude)
        potential, disturbance = smooth["no_topography"] + masses_on_geoid + rise, -smooth["nt_gradient"] - gradient
        residual_gravity, coverage = disturbance + smooth["model_gradient"], maps["coverage"].clip(0, 1)
        return Prediction(
            height=height,
            coverage=coverage,
            geoid=geoid,
            zeta=(potential - self.model.offset) / normal_gravity(height + geoid / 2),
            gravity=normal_gravity(height + geoid) + disturbance - atmosphere.direct_effect(height),
            residual_potential=potential - smooth["model"],
            residual_gravity=residual_gravity,
            **self.errors.at(height, surface, gap, residual_gravity, (1 - coverage) * maps["roughness"] * MGAL),
        )

    def _topography(
        self, longitude: Floats, latitude: Floats, height: Floats, surface: Floats, on_surface: bool
    ) -> tuple[Floats, Floats, Floats]:
        """Its potential V at the point minus that on the geoid, ∂V/∂r, and the gap (m) that a plate fills."""
        gap = np.maximum(height, 0) - surface
        is_off_ground = (gap > _AIRBORNE) | (not on_surface)
        rise, gradient = np.empty((2, len(height)))
        for rows, level in ((~is_off_ground, None), (is_off_ground, height[is_off_ground])):
            masses = self._integrator.whole_field(longitude[rows], latitude[rows], level)[0]
            rise[rows], gradient[rows] = masses.potential[1] - masses.potential[0], masses.gradient[1]
        gap[is_off_ground] = 0
        plate = SHEET_ATTRACTION * self._patches.ground.density_model.lateral_at(longitude, latitude) * gap
        plate *= _squared_cosine_of_slope(self._patches.ground.dem, longitude, latitude)
        return rise + gradient * np.where(is_off_ground, 0, height - surface), gradient - plate, gap

    def functionals(
        self, names: Sequence[str], sites: Sites, height: Floats, is_ellipsoidal: bool, on_surface: bool
    ) -> dict[str, Floats]:
        """Some of the functionals ``WITH_TERRAIN`` and their sigmas, in the units of ``FUNCTIONALS``.

        With its potential T and its attraction δg, the residual terrain adds T / γ to a height anomaly, δg to gravity,
        and δg - 2 T / R to an anomaly.
        """
        longitude, latitude = (np.broadcast_to(axis, sites.shape).ravel() for axis in (sites.longitude, sites.latitude))
        level = np.minimum(height.ravel(), _HIGHEST_INTEGRATED)
        with stage(0, 0.5):
            found = self.predict(longitude, latitude, level, ellipsoidal=is_ellipsoidal, on_surface=on_surface)
        beyond = height.ravel() - level
        ellipsoidal = (found.height + found.geoid + beyond).reshape(sites.shape)
        gamma = self.model.ellipsoid.normal_gravity(latitude, ellipsoidal.ravel())
        fading = np.exp(-beyond * (self.model.degree + 1) / RADIUS)
        potential, gravity = fading * found.residual_potential, fading * found.residual_gravity / MGAL
        added = {"potential": potential, "anomaly": gravity - 2 * potential / RADIUS / MGAL}
        added |= dict.fromkeys(("zeta", "zeta_lin"), potential / gamma)
        added |= dict.fromkeys(("dist", "gravity", "attraction"), gravity)
        if set(_DEFLECTIONS) & set(names):
            with stage(0.5, 0.8):
                slopes = self._residual_slopes(longitude, latitude, found.height)
            added["eta"], added["xi"] = -np.degrees(fading * slopes / gamma) * 3600
        of_model = Functionals(self.model, sites, ellipsoidal, is_ellipsoidal=True, topography=ellipsoidal)

        def with_terrain(name: str) -> Floats:
            if name == "geoid":
                return found.geoid
            if name == "deflection":
                return np.hypot(with_terrain("xi"), with_terrain("eta"))
            return of_model(name).ravel() + added[name]

        with stage(0.8, 1):
            values = {name: with_terrain(name) for name in names}
        for name, unit in sigma_units(names).items():
            values[name] = getattr(found, name) / (MGAL if unit == "mGal" else 1)
        return {name: column.reshape(sites.shape) for name, column in values.items()}

    def _residual_slopes(self, longitude: Floats, latitude: Floats, height: Floats) -> Floats:
        """The gradient (m/s²) of the residual terrain's potential to the east and the north, by differences.

        It is 0 where the DEM does not reach to both sides.
        """
        dem = self._patches.ground.dem
        reach = max(min(dem.cell_sides) / 2, _SHORTEST_DIFFERENCE)
        around = _around(longitude, latitude, reach)
        found = self.predict(around[0].ravel(), around[1].ravel(), np.tile(height, 4), on_surface=False)
        potential = found.residual_potential.reshape(2, 2, -1)
        return np.where(dem.covers(*around).all(axis=0), (potential[:, 0] - potential[:, 1]) / (2 * reach), 0)


def sigma_units(names: Sequence[str]) -> dict[str, str]:
    """The sigmas that come with these functionals when terrain is added, and the unit of each."""
    return {_SIGMAS[name]: FUNCTIONALS[name] for name in names if name in _SIGMAS}


def _read_on_geoid(surface: Floats, patch: Patch, place: Floats, rows: Integers) -> dict[str, Floats]:
    """Short wavelengths have their sources within the relief, so they do not grow from the surface to the geoid."""
    found = {name: patch.map_at(name, place) for name in ("undulation", "potential_aloft", "coverage", "roughness")}
    return found | {"no_topography": patch.map_at("deep_on_geoid", place) + patch.shallow.at(place, surface[rows])[0]}


def _read_at_height(height: Floats, patch: Patch, place: Floats, rows: Integers) -> dict[str, Floats]:
    model, model_gradient = patch.model.at(place, height[rows])
    return {
        "model": model,
        "model_gradient": model_gradient,
        "no_topography": patch.no_topography.at(place, height[rows])[0],
        "nt_gradient": patch.filtered.at(place, height[rows])[1],
    }


def _squared_cosine_of_slope(dem: Grid, longitude: Floats, latitude: Floats) -> Floats:
    """A plate on a slope α is thinner than its height by cos α, and pulls along its normal: 2πGρ h cos²α downwards."""
    reach = max(min(dem.cell_sides), _SHORTEST_DIFFERENCE)
    heights = np.maximum(dem.sample(*_around(longitude, latitude, reach)), 0).reshape(2, 2, -1)
    return 1 / (1 + np.nansum(((heights[:, 0] - heights[:, 1]) / (2 * reach)) ** 2, axis=0))


def _around(longitude: Floats, latitude: Floats, reach: float) -> tuple[Floats, Floats]:
    """Four rows of places, ``reach`` (m) to the east, west, north and south."""
    east, north = np.degrees(reach / RADIUS * np.array([[1, -1, 0, 0], [0, 0, 1, -1]]))[:, :, None]
    return longitude + east / np.maximum(np.cos(np.radians(latitude)), 1e-4), (latitude + north).clip(-90, 90)


def _relief_scatter(longitude: Floats, latitude: Floats) -> Floats:
    """The standard deviation (m) of the world relief on a ring of about one cell around each point."""
    turn = np.arange(8)[:, None] * np.pi / 4
    ring = longitude + 0.12 * np.sin(turn), (latitude + 0.1 * np.cos(turn)).clip(-90, 90)
    return world_relief().sample(*ring).std(axis=0)


@dataclass(frozen=True, eq=False)
class PredictionErrors:
    """The errors of a residual terrain model, from degree variances. They are means over the whole Earth."""

    model: ModelField

    @cached_property
    def commission(self) -> Floats:
        """The variances of gravity (m²/s⁴) from the errors of the model's coefficients, for each of ``DEGREES``."""
        own = commission_variances(self.model)[3:]
        return np.pad(own, (0, len(DEGREES) - len(own)))

    @cached_property
    def omission(self) -> Floats:
        """Those of the signal beyond the model's last degree, as far as the relief does not explain it."""
        deep_share = 1 / (1 + (DEGREES / SHALLOW_DEGREE * 2) ** 2)
        return (
            tscherning_rapp(DEGREES) * MGAL**2 * (self._last_degree < DEGREES) * np.maximum(deep_share, _GEOLOGY_SHARE)
        )

    @cached_property
    def _last_degree(self) -> int:
        return Resolution.of(self.model).degree

    @cached_property
    def _nt_tables(self) -> list[Floats]:
        signal = tscherning_rapp(DEGREES) * MGAL**2
        last_known = self._last_degree, min(self._last_degree, SHALLOW_DEGREE)
        return [nt_term_sigmas(np.where(last < DEGREES, signal, self.commission)) for last in last_known]

    def nt_term(self, height: Floats, coverage: Floats) -> Floats:
        """The sigma (m/s²) of the no-topography term. Where land has no DEM, the short wavelengths are lost too."""
        with_dem, without_dem = (np.interp(height, TABULATED_HEIGHTS, table) for table in self._nt_tables)
        return coverage * with_dem + (1 - coverage) * without_dem

    def at(
        self, height: Floats, surface: Floats, gap: Floats, residual_gravity: Floats, roughness: Floats
    ) -> dict[str, Floats]:
        """s_gravity (m/s²), s_zeta and s_geoid (m), for points whose ``gap`` (m) to the ``surface`` a plate fills.

        ``roughness`` (m/s²) is that of gravity over the land around that has no DEM.
        """
        variances = (self.commission + self.omission) * np.exp(-2 * decay_exponents())
        to_length = RADIUS / (DEGREES + 1) / ROUGH_GRAVITY
        above_ground = np.maximum(height - surface - gap, 0)
        gravity, zeta = (
            np.interp(above_ground, TABULATED_HEIGHTS, variances @ scale**2) for scale in (to_length**0, to_length)
        )
        density_error, relief = USUAL_ERRORS.density / STANDARD_DENSITY, _RELIEF_ERROR * roughness
        gravity += (density_error * residual_gravity) ** 2 + (_PLATE_ERROR * BOUGUER_GRADIENT * gap) ** 2 + relief**2
        geoid = variances[0] @ to_length**2 + (density_error * BOUGUER_GRADIENT * surface**2 / ROUGH_GRAVITY) ** 2
        relief_as_length = relief * RADIUS / (self._last_degree + 1) / ROUGH_GRAVITY
        return {
            "s_gravity": np.sqrt(gravity),
            "s_zeta": np.sqrt(zeta + relief_as_length**2),
            "s_geoid": np.sqrt(geoid + relief_as_length**2),
        }


def commission_variances(model: ModelField) -> Floats:
    """The error variances of gravity (m²/s⁴) on the ellipsoid, by degree. A model without sigmas gets EGM2008's."""
    coefficients, n = model.model, np.arange(model.degree + 1.0)
    sums = (2 * n + 1) * coefficient_sigmas(n) ** 2
    if coefficients.cosine_sigma is not None and coefficients.sine_sigma is not None:
        tables = (np.asarray(sigma)[: len(n)] for sigma in (coefficients.cosine_sigma, coefficients.sine_sigma))
        sums = np.sum([np.einsum("nm,nm->n", table, table) for table in tables], axis=0, dtype=float)
    return sums / mean_order_weight(n) * (coefficients.gm / coefficients.radius**2 * (n + 1)) ** 2
