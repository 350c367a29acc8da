"""The reduction of gravity: taking the terrain and a global model out of free-air anomalies, at stations or in cells.

What is left, the residual anomaly, is smooth enough to be gridded, and harmonic down to the geoid.
"""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..checks import STATIONS, check_offsets
from ..models import ModelField, Parallels, Patches, Sites, sites_at
from ..numerics import Collocation, cube_numbers, fit_collocation, on_sphere
from ..reference import MGAL, RADIUS, direct_effect, residual_potential
from ..runtime import Flags, Floats, Integers, Message, Phrase, cache_key, counted, stage, warn
from ..spatial import Footprint, Grid, axes, flat_centres, has_parallels
from ..topography import Ground
from .reference_field import ReferenceField, ground_topography, reference_field_of, usable_degree
from .stations import HIGHEST_DECK, CheckedStations
from .terrain_effects import PLATE, Effects, Terrain

FAR_OFF_DEM = 150.0  # m
"""A station that is further above or below the DEM gets a remark."""
OUTSIDE_DEM = Message("station_outside_dem", "outside the DEM: the terrain around it is rough")

_AIRBORNE = 500.0  # m
"""A station that is higher above the DEM is in the air."""
_AIRBORNE_BEYOND_DEM = 2000.0  # m


@dataclass(frozen=True, eq=False)
class Reduction:
    """The terms (mGal) between a free-air anomaly and the residual anomaly, at some points or cells."""

    height: Floats
    """Above the geoid (m), and 0 for what lies below it."""
    effects: Effects
    atmosphere: Floats
    ell_dist: Floats
    ell_sphere: Floats
    """The two of ``ReferenceField.ellipsoidal_corrections``."""
    model: Floats
    """The reference field's no-topography anomaly."""

    @property
    def to_nt(self) -> Floats:
        """From a free-air anomaly to the no-topography one, by the topography's potential V and attraction A.

            2V / r - A

        It follows from the fundamental equation Δg = -∂T/∂r - 2T / r, with T - V in place of T.
        """
        return 2 * self.effects["potential"] / (RADIUS + self.height) / MGAL - self.effects["attraction"]

    @property
    def known(self) -> Floats:
        """The part of Helmert's anomaly whose values on the geoid are known: the condensed layer and the model."""
        return self.effects["dte"] + self.effects["site"] - self.to_nt + self.model

    def separation(self, free_air: Floats | float) -> Floats:
        """The geoid-quasigeoid term: the telluroid lies at the normal height, not at the orthometric one.

            2γ (N - ζ) / R = 2 (H (Δg - A) + V(geoid) - V(surface)) / R

        It follows from Bruns's formula, with the Bouguer anomaly Δg - A taken as constant along the plumbline.
        """
        drop = (self.effects["real"] - self.effects["potential"]) / MGAL
        return 2 / RADIUS * (self.height * (free_air - self.effects["attraction"]) + drop)

    def residual(self, free_air: Floats | float) -> Floats:
        """Helmert's anomaly minus the known part, which is also the no-topography anomaly minus the model's.

            Δg + 2V / r - A + atmosphere + separation + ellipsoidal corrections - model

        The remove step of Foroughi eq. 5.1, in which the condensed layer is removed too.
        """
        small = self.atmosphere + self.separation(free_air) + self.ell_dist + self.ell_sphere
        return free_air + self.to_nt + small - self.model

    def free_air(self, residual: Floats) -> Floats:
        """The restore step: the inverse of ``residual``."""
        return (residual - self.residual(0.0)) / (1 + 2 * self.height / RADIUS)


@dataclass(frozen=True, eq=False)
class Reducer:
    """What is taken out of gravity in a region: the terrain, and if wanted a reference field and the atmosphere."""

    terrain: Terrain
    reference: ReferenceField | None = None
    has_atmosphere: bool = True

    def sites(self, longitude: Floats, latitude: Floats) -> Sites:
        return sites_at(longitude, latitude, self.reference.degree if self.reference else 0)

    def reduction(self, sites: Sites, height: Floats, effects: Effects) -> Reduction:
        height, none = np.maximum(height, 0), np.zeros(sites.shape)
        air = direct_effect(height) + 2 * residual_potential(height) / RADIUS
        direction, gradient = self.reference.ellipsoidal_corrections(sites) if self.reference else (none, none)
        model = self.reference.nt_anomaly(sites, height) if self.reference else none
        return Reduction(height, effects, air / MGAL if self.has_atmosphere else none, direction, gradient, model)

    def grid_reduction(self, grid: Grid, effects: Effects) -> Reduction:
        """On the ground in each cell of a grid."""
        if has_parallels(grid):
            return self.reduction(Parallels(*axes(grid)), effects["height"], effects)
        flat = self.reduction(self.sites(*flat_centres(grid)), effects["height"].ravel(), effects)
        terms = flat.atmosphere, flat.ell_dist, flat.ell_sphere, flat.model
        return Reduction(effects["height"], effects, *(term.reshape(grid.shape) for term in terms))

    def model_on_geoid(self, grid: Grid) -> Floats:
        """The reference field's no-topography anomaly (mGal)."""
        return self.reference.nt_anomaly(Parallels(*axes(grid)), 0.0) if self.reference else np.zeros(grid.shape)


def prepare_reducer(
    ground: Ground, field: ModelField | None, region: Footprint | Grid, atmosphere: bool, least_degree: int = 2
) -> Reducer:
    """For a ``region`` as ``Terrain`` takes it. The model must reach the ``least_degree``."""
    degree = usable_degree(field, least_degree) if field else 0
    terrain = Terrain(ground, region)
    if not field:
        return Reducer(terrain, None, atmosphere)
    area = region.footprint if isinstance(region, Grid) else region
    topography = ground_topography(ground, terrain.cell_means, area, degree)
    patches = Patches(ground, field, area) if field.degree > degree else None
    return Reducer(
        terrain, reference_field_of(field, degree, topography, patches, cache_key(terrain.key, field)), atmosphere
    )


@dataclass(frozen=True, eq=False)
class ReducedGravity:
    """Reduced gravity at scattered places, which are stations or the cells of a grid. Gravity is in mGal."""

    row: Integers
    """Its index among the stations that were given, or -1 for a cell."""
    longitude: Floats
    latitude: Floats
    height: Floats
    """Above the geoid (m), and 0 for what lies below it."""
    surface: Floats
    """The height (m) of the ground there."""
    lift: Floats
    """The height (m) of an airborne station above the ground, and 0 for all others."""
    free_air: Floats
    attraction: Floats
    """That of the terrain."""
    residual: Floats
    """As of ``Reduction.residual``. Without a global model it is a complete Bouguer anomaly, of the whole Earth."""
    sigma: Floats
    background: float = 0.0
    """What the residual is expected to be far from all these places."""

    @classmethod
    def at(
        cls, longitude: Floats, latitude: Floats, height: Floats, residual: Floats, sigma: Floats, **known: Any
    ) -> ReducedGravity:
        """At places on the ground. The columns that are not ``known`` are NaN."""
        count = len(residual)
        unknown = dict.fromkeys(("free_air", "attraction"), np.full(count, np.nan))
        others: dict[str, Any] = {"row": np.arange(count), "surface": height, "lift": np.zeros(count)} | unknown | known
        return cls(longitude=longitude, latitude=latitude, height=height, residual=residual, sigma=sigma, **others)

    def __len__(self) -> int:
        return len(self.row)

    def _columns(self) -> dict[str, Any]:
        return {column.name: getattr(self, column.name) for column in fields(self) if column.name != "background"}

    def subset(self, chosen: Flags | Integers) -> ReducedGravity:
        return replace(self, **{name: values[chosen] for name, values in self._columns().items()})

    def joined(self, other: ReducedGravity) -> ReducedGravity:
        both: dict[str, Any] = {name: np.append(own, getattr(other, name)) for name, own in self._columns().items()}
        return replace(self, **both)

    def about_median(self) -> ReducedGravity:
        """Without a global model, nothing but the residuals themselves says what their background is."""
        return replace(self, background=float(np.median(self.residual)))

    @cached_property
    def positions(self) -> Floats:
        return on_sphere(self.longitude, self.latitude)

    def collocation(self, group: Integers | None = None) -> Collocation:
        """Of the residuals, with the covariance that they show."""
        return fit_collocation(
            self.positions, self.residual, self.sigma, mean=self.background, lift=self.lift, group=group
        )


def reduce_stations(stations: CheckedStations, reducer: Reducer) -> tuple[ReducedGravity, Reduction]:
    """The usable stations, and the terms of their reduction.

    A station is taken to be on the real ground, and a Bouguer plate fills its misfit to the DEM, unless it is so high
    that it must be airborne.
    """
    usable, (longitude, latitude, height) = stations.points.usable, stations.points.usable_points()
    with stage(0, 0.8):
        effects = reducer.terrain.effects(longitude, latitude)
    ground, surface, over_water = reducer.terrain.ground, effects["height"], stations.placing.over_water[usable]
    on_dem = np.isfinite(ground.surface.heights(longitude, latitude))
    offset, above_surface = stations.dem_offset(surface), np.maximum(height, 0) - surface
    is_airborne = (offset > np.where(on_dem, _AIRBORNE, _AIRBORNE_BEYOND_DEM)) | over_water & (height > HIGHEST_DECK)
    is_airborne &= height > 0
    density = ground.density_model.lateral_at(longitude, latitude)
    effects["attraction"] += PLATE * density * (above_surface - height * over_water)
    with stage(0.8, 1):
        aloft = reducer.terrain.effects(longitude[is_airborne], latitude[is_airborne], height[is_airborne])
        for name, values in aloft.items():
            effects[name][is_airborne] = values
        _remark_on_heights(stations, ground, offset, on_dem, is_airborne)
        reduction = reducer.reduction(reducer.sites(longitude, latitude), height, effects)
    reduced = ReducedGravity(
        row=np.flatnonzero(usable),
        longitude=longitude,
        latitude=latitude,
        height=reduction.height,
        surface=surface,
        lift=np.where(is_airborne, above_surface, 0),
        free_air=stations.free_air[usable],
        attraction=effects["attraction"],
        residual=reduction.residual(stations.free_air[usable]),
        sigma=stations.sigma[usable],
    )
    return reduced if reducer.reference else reduced.about_median(), reduction


def _remark_on_heights(
    stations: CheckedStations, ground: Ground, offset: Floats, on_dem: Flags, is_airborne: Flags
) -> None:
    points = stations.points
    for where, remark in (
        (is_airborne, Phrase("airborne", "{value:.0f} m above the ground: taken as airborne")),
        (on_dem & ~is_airborne & (np.abs(offset) > FAR_OFF_DEM), Phrase("off_the_dem", "{value:+.0f} m off the DEM")),
    ):
        points.remark(points.for_all(where) == 1, remark, points.for_all(offset))
    points.remark(points.for_all(on_dem) == 0, OUTSIDE_DEM)
    if is_airborne.any():
        warn(
            counted(
                is_airborne.sum(),
                "airborne_stations",
                "{count} station far above the ground: taken as airborne.",
                "{count} stations far above the ground: taken as airborne.",
            )
        )
    if not on_dem.all():
        warn(
            counted(
                (~on_dem).sum(),
                "stations_outside_dem",
                "{count} station outside the DEM: reduced with coarser ground.",
                "{count} stations outside the DEM: reduced with coarser ground.",
            )
        )
    # If nearly all seem to be airborne, their heights may well be in feet.
    is_judged = on_dem & ~stations.placing.at_sea[points.usable] & (~is_airborne | (np.mean(is_airborne) >= 0.9))
    judged = points.for_all(np.where(is_judged, offset, np.nan))
    check_offsets(points, ground, points.height, judged, (np.abs(judged) > FAR_OFF_DEM) & ~is_airborne.any(), STATIONS)


def warn_of_offset_from_model(gravity: ReducedGravity) -> None:
    """Warns if the residuals' mean is further from 0 than the model's errors over such an area explain."""
    block = cube_numbers(gravity.positions, 50e3)
    means = np.bincount(block, gravity.residual) / np.bincount(block)
    if abs(means.mean()) >= 4 + 40 / len(means) ** 0.5:
        warn(
            Message(
                "anomalies_biased",
                "The anomalies differ from the global geopotential model by {bias:+.0f} mGal on average, which would "
                "bend a geoid by decimetres. Check that they are free-air, not Bouguer, and not in the Potsdam datum "
                "(+14 mGal).",
                bias=float(means.mean()),
            )
        )
