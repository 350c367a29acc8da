"""From free-air anomalies to those of the no-topography space and of Helmert's, at points and as means over cells."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from ..earth import atmosphere
from ..earth.constants import MGAL, RADIUS, SHEET_ATTRACTION, STANDARD_DENSITY
from ..geoid.condensation import direct_topographic_effect, secondary_indirect_effect
from ..grids.coordinates import Footprint
from ..grids.geographic import axes, flat_centres, has_parallels
from ..grids.grid import Grid
from ..harmonics.egm2008 import is_builtin
from ..harmonics.field import ModelField
from ..harmonics.synthesis import Parallels, Sites, sites_at
from ..masses.columns import Columns, condensed_density
from ..masses.ground import Ground
from ..masses.newton import Gravitation, NewtonIntegrator
from ..runtime.progress import Progress, part, silent
from .patches import Patches
from .reference import ReferenceField, ground_topography, usable_degree

PLATE = SHEET_ATTRACTION / MGAL
"""The attraction (mGal) of a sheet of 1 kg/m²."""

_OF_ANY_MASSES = ("dte", "site", "real", "condensed")
_NAMES = ("height", "attraction", "potential", *_OF_ANY_MASSES, *(f"{name}_rho" for name in _OF_ANY_MASSES))
_LATTICES = ((5, 2), (13, 5), (25, 7))
"""Counts and generators of lattices that hold a cell's centre, and look the same after a quarter turn."""
_MOST_SAMPLES, _SAMPLES_A_CALL = 3_000_000, 600_000

Effects = dict[str, Floats]
"""The ground's height (m), and of all its masses the attraction (mGal) and potential (m²/s²) at the point; the DTE and
SITE (mGal); and the potentials on the geoid, real and condensed. Those in _rho are the anomalous density's share."""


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


@dataclass(frozen=True, eq=False)
class CellEffects:
    means: Effects
    at_centres: Effects
    layer: Floats
    """The mean anomaly (mGal) of the condensed layer, on the geoid."""


class Reducer:
    """Holds one ground model and reference field, for any number of points in a region."""

    def __init__(
        self,
        ground: Ground,
        field: ModelField | None,
        region: Footprint,
        *,
        atmosphere: bool = True,
        least_degree: int = 2,
        progress: Progress = silent,
    ) -> None:
        degree = usable_degree(field, least_degree) if field else 0
        self.ground, self.has_atmosphere, self.reference = ground, atmosphere, None
        self._integrator = NewtonIntegrator(ground, part(progress, 0, 0.2), region)
        self._columns = Columns(ground, self._integrator.sampler)
        if field:
            topography = ground_topography(ground, self._columns, region, degree, part(progress, 0.2, 1))
            # A model from a file ends at the reference field's degree, so that its results stay as they were released.
            patches = Patches(ground, field, region) if is_builtin(field.model) and field.degree > degree else None
            self.reference = ReferenceField(field, degree, topography, patches)

    def sites(self, longitude: Floats, latitude: Floats) -> Sites:
        return sites_at(longitude, latitude, self.reference.degree if self.reference else 0)

    def effects(self, longitude: Floats, latitude: Floats, height: Floats | None, progress: Progress) -> Effects:
        """At a ``height``, or on the ground's surface."""
        found = {name: np.zeros(len(longitude)) for name in _NAMES}

        def receive(batch: Gravitation) -> None:
            at = batch.points
            found["height"][at] = batch.surface
            whole = batch.topography + batch.anomalous if batch.anomalous else batch.topography
            found["attraction"][at], found["potential"][at] = -whole.real.gradient[1] / MGAL, whole.real.potential[1]
            for suffix, masses in (("", whole), ("_rho", batch.anomalous)):
                if masses:
                    found["dte" + suffix][at] = direct_topographic_effect(masses)
                    found["site" + suffix][at] = secondary_indirect_effect(masses, batch.height)
                    found["real" + suffix][at] = masses.real.potential[0]
                    found["condensed" + suffix][at] = masses.condensed.potential[0]

        self._integrator.integrate(longitude, latitude, height, receive, condensed=True, progress=progress)
        return found

    def in_cells(self, grid: Grid, detailed: Flags, progress: Progress) -> CellEffects:
        """Means are taken where ``detailed``. Elsewhere the centre stands in, but for the height and the layer."""
        height, moments = self._columns.means(grid, 3, part(progress, 0, 0.05))
        cells = np.count_nonzero(detailed)
        wanted = min(
            float(np.prod(grid.cell_sides) / np.prod(self.ground.dem.cell_sides)), _MOST_SAMPLES / max(cells, 1)
        )
        count, generator = max((pair for pair in _LATTICES if pair[0] <= wanted), default=_LATTICES[0])
        share = 0.05 + 0.95 * height.size / (height.size + (count - 1) * cells)
        flat = self.effects(*flat_centres(grid), None, part(progress, 0.05, share))
        at_centres = {name: values.reshape(grid.shape) for name, values in flat.items()}
        means = self._lattice_means(grid, at_centres, detailed, (count, generator), part(progress, share, 1))
        # Most of what a few samples miss is the plate between their mean height and the true one.
        density = np.where(height > 1, moments[0] / np.maximum(height, 1), STANDARD_DENSITY)
        means["attraction"] += PLATE * density * (height - means["height"])
        means["height"] = height
        layer = PLATE * condensed_density(moments) - 1.5 * means["condensed"] / RADIUS / MGAL
        return CellEffects(means, at_centres, layer)

    def _lattice_means(
        self, grid: Grid, at_centres: Effects, detailed: Flags, lattice: tuple[int, int], progress: Progress
    ) -> Effects:
        (rows, columns), (count, generator) = np.nonzero(detailed), lattice
        means = {name: values.copy() for name, values in at_centres.items()}
        steps = np.delete(np.arange(count) - count // 2, count // 2)
        across, down = steps / count, ((steps * generator + count // 2) % count - count // 2) / count
        for first in range(0, len(rows), size := _SAMPLES_A_CALL // count):
            row, column = rows[first : first + size], columns[first : first + size]
            place = grid.lonlat((column[:, None] + across).ravel(), (row[:, None] + down).ravel())
            step = part(progress, first / len(rows), (first + len(row)) / len(rows))
            for name, values in self.effects(*place, None, step).items():
                means[name][row, column] = (means[name][row, column] + values.reshape(len(row), -1).sum(axis=1)) / count
        return means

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
