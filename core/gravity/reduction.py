"""From free-air anomalies to those of the no-topography space and of Helmert's, at points and in cells."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..models import ModelField, Parallels, Patches, Sites, sites_at
from ..reference import MGAL, RADIUS, atmosphere
from ..runtime import Floats, key_of, stage
from ..spatial import Footprint, Grid, axes, flat_centres, has_parallels
from ..topography import Ground
from .reference import ReferenceField, ground_topography, usable_degree
from .terrain_effects import Effects, Terrain


@dataclass(frozen=True, eq=False)
class Reduction:
    """All that lies between a free-air anomaly and what is left of it to continue downward. Terms are in mGal."""

    height: Floats
    effects: Effects
    atmosphere: Floats
    ell_dist: Floats
    ell_sphere: Floats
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


class Reducer:
    """Holds one ground model and reference field, for any number of points in a region, as ``Terrain`` takes it."""

    def __init__(
        self,
        ground: Ground,
        field: ModelField | None,
        region: Footprint | Grid,
        *,
        atmosphere: bool = True,
        least_degree: int = 2,
    ) -> None:
        degree = usable_degree(field, least_degree) if field else 0
        self.ground, self.has_atmosphere, self.reference = ground, atmosphere, None
        with stage(0, 0.2):
            self.terrain = Terrain(ground, region)
        if field:
            region = region.footprint if isinstance(region, Grid) else region
            with stage(0.2, 1):
                topography = ground_topography(ground, self.terrain.columns, region, degree)
            patches = Patches(ground, field, region) if field.degree > degree else None
            self.reference = ReferenceField(field, degree, topography, patches, key_of(self.terrain.key, field))

    def sites(self, longitude: Floats, latitude: Floats) -> Sites:
        return sites_at(longitude, latitude, self.reference.degree if self.reference else 0)

    def reduction(self, sites: Sites, height: Floats, effects: Effects) -> Reduction:
        height, none = np.maximum(height, 0), np.zeros(sites.shape)
        air = atmosphere.direct_effect(height) + 2 * atmosphere.residual_potential(height) / RADIUS
        direction, gradient = self.reference.ellipsoidal_corrections(sites) if self.reference else (none, none)
        model = self.reference.nt_anomaly(sites, height) if self.reference else none
        return Reduction(height, effects, air / MGAL if self.has_atmosphere else none, direction, gradient, model)

    def grid_reduction(self, grid: Grid, effects: Effects) -> Reduction:
        if has_parallels(grid):
            return self.reduction(Parallels(*axes(grid)), effects["height"], effects)
        flat = self.reduction(self.sites(*flat_centres(grid)), effects["height"].ravel(), effects)
        terms = {
            name: getattr(flat, name).reshape(grid.shape) for name in ("atmosphere", "ell_dist", "ell_sphere", "model")
        }
        return Reduction(effects["height"], effects, **terms)

    def model_on_geoid(self, grid: Grid) -> Floats:
        """The reference field's no-topography anomaly (mGal)."""
        return self.reference.nt_anomaly(Parallels(*axes(grid)), 0.0) if self.reference else np.zeros(grid.shape)
