"""Newton's integral: the gravitation of the whole Earth's topography, at points and on the geoid below them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ..numerics import (
    FULL_RULE,
    Level,
    Nodes,
    Rule,
    Spacing,
    Sweep,
    TiledSweep,
    Tiling,
    grid_spacing,
    spacing_for_cells,
)
from ..reference import GRAVITATIONAL_CONSTANT, RADIUS, STANDARD_DENSITY
from ..runtime import Arrays, Floats, Integers, cache_key, cached, cells_held_whole, run_tasks, stage
from ..spatial import Footprint, Grid
from . import near_columns as near
from .column_sums import SumsWanted, body_pass, ground_pass, sums_within_cap
from .ground import Ground
from .samplers import BodySampler, GroundSampler, log_height, plain_height, surface_at
from .shells import Potential, condensed_shell_field, shell_field

_POINTS_A_PASS = 700_000  # Their sums are held in memory together.
_POINTS_A_BATCH = 8192
_WORTH_CACHING = 25_000  # Fewer points are integrated about as quickly as a DEM's checksum is taken.


@dataclass(frozen=True, eq=False)
class Masses:
    """The potential of some masses where they are, and condensed on the geoid with their mass conserved."""

    real: Potential
    condensed: Potential

    def __add__(self, other: Masses) -> Masses:
        return Masses(self.real + other.real, self.condensed + other.condensed)

    def __sub__(self, other: Masses) -> Masses:
        return Masses(self.real - other.real, self.condensed - other.condensed)


@dataclass(frozen=True, eq=False)
class Gravitation:
    """Newton's integral for a batch of points."""

    points: Integers
    """Their indices among all the points that were given."""
    surface: Floats
    """The height of the ground (m)."""
    height: Floats
    """The height at which the integral was taken (m)."""
    topography: Masses
    """From the geoid to the surface, with the standard density of 2670 kg/m³."""
    anomalous: Masses | None
    """All density minus the standard, if the ground has a density model."""
    added_by_3d: Masses | None
    """The part of that which the model's 2D reference lacks, if the ground has density in 3D."""

    @property
    def whole(self) -> Masses:
        """All the masses, with their actual density."""
        return self.topography + self.anomalous if self.anomalous else self.topography


class NewtonIntegrator:
    """Newton's integral over one ground, for any number of points in a region.

        V = G ∬ ∫ ρ r'² / L dr' dΩ',    dV/dr = G ∬ ∫ ρ r'² d(1 / L)/dr dr' dΩ'

    This is Kingdon eq. 4.3, 4.4, over the whole sphere and from the geoid to the surface. V is in m²/s², and L is the
    distance from the point at r to the mass at r'. ``column_integral`` has the integral along one column, and
    ``column_sums`` adds up the columns.

    Args:
        ground: The masses.
        region: Where the points lie; by default, on the DEM. A grid stands for the cells of a result: it is integrated
            tile by tile, and only as finely as those cells need.
        only_anomalous: Leave out the standard density. If the region holds all the anomalous density, the points may
            then lie anywhere.
        spacing: Of the finest samples; by default, the DEM's cells. A coarser one serves points high above the ground.
        sampler: Shares its tables of the ground. A ``SignedSampler`` serves ``terrain_correction`` only.
        only_3d: Leave out the lateral model too. Only ``added_by_3d`` is then meaningful.
    """

    def __init__(
        self,
        ground: Ground,
        region: Footprint | Grid | None = None,
        only_anomalous: bool = False,
        spacing: Spacing | None = None,
        sampler: GroundSampler | None = None,
        only_3d: bool = False,
    ) -> None:
        self._ground, self._region, self._only_anomalous = ground, region, only_anomalous
        # A caller's own spacing or sampler has no checksum.
        self._is_cacheable = not (spacing or sampler)
        self.sampler = sampler or GroundSampler(ground)
        model = ground.density_model
        spacing = spacing or grid_spacing(ground.dem, min(model.lateral.cell_sides) if model.lateral else np.inf)
        self.tiling: Tiling | None = None
        if isinstance(region, Grid):
            fixed = spacing_for_cells(spacing, region)
            self.sampler.read_in_full(fixed)
            self.tiling, spacing, region = Tiling.of_area(region, fixed), lambda _: fixed, region.footprint
        elif not region and ground.dem.values.size > cells_held_whole():
            self.tiling = Tiling.of_dem(ground.dem)
        region = region or ground.dem.footprint

        self._ground_sweep: Sweep | TiledSweep | None = None
        if self.tiling:
            self._ground_sweep = TiledSweep(self.sampler.layer, self.tiling, spacing)
        elif not only_3d and (model.lateral or not only_anomalous):
            self._ground_sweep = Sweep(self.sampler.layer, region, spacing)

        # One for the density in 3D, and a second for its column means if those are the reference.
        samplers = [BodySampler(ground, self.sampler)] if model.has_3d else []
        if model.has_3d and model.reference == "column_mean":
            samplers.append(BodySampler(ground, self.sampler, column_mean=True))
        self._body_sweeps = [(one, Sweep(one.layer, region, one.spacing, one.support)) for one in samplers]

    def evaluate(
        self,
        formula: Callable[[Gravitation], Mapping[str, Floats]],
        longitude: Floats,
        latitude: Floats,
        height: Floats | None,
        *,
        condensed: bool = False,
        on_geoid: bool = True,
        aloft: bool = False,
        averaged: float = 0.0,
    ) -> dict[str, Floats]:
        """Take the integral at points, and return what a formula makes of it.

        Args:
            formula: Gives named arrays, whose last axis runs over the points. To bound the memory it is called for
                one batch of points at a time, from several threads, and first for an empty batch.
            longitude: In degrees.
            latitude: In degrees.
            height: Above the geoid (m), or None for the ground's surface.
            condensed: Whether the formula needs the condensed masses.
            on_geoid: Whether it needs the values on the geoid.
            aloft: Whether the points are well above all masses. The sums leave out a shell up to the ground at each
                point, which is added in closed form. Their error for it, 1e-4 of its potential, cancels along a
                plumbline but not between points. Points aloft need no shell and get none; their surface is then 0.
            averaged: The distance (m) between points of which only a mean is wanted, which allows a sparser rule.

        Returns:
            The formula's arrays for all the points.
        """
        none = np.empty(0)
        no_sums = [np.empty((0, *near.SUMS_SHAPE[1:]))] * len(self._body_sweeps)
        empty = formula(self._gravitation(none.astype(int), none, {"surface": none}, no_sums))
        found = {name: np.empty((*values.shape[:-1], len(longitude))) for name, values in empty.items()}

        def store(batch: Gravitation) -> None:
            for name, values in formula(batch).items():
                found[name][..., batch.points] = values

        self.integrate(
            longitude, latitude, height, store, condensed=condensed, on_geoid=on_geoid, aloft=aloft, averaged=averaged
        )
        return found

    def whole_field(
        self, longitude: Floats, latitude: Floats, height: Floats | None, aloft: bool = False
    ) -> tuple[Potential, Floats]:
        """The potential of all the real masses, at ``height`` (m) or on the surface; and the surface's height."""

        def formula(batch: Gravitation) -> dict[str, Floats]:
            real = batch.whole.real
            return {"potential": real.potential, "gradient": real.gradient, "surface": batch.surface}

        found = self.evaluate(formula, longitude, latitude, height, aloft=aloft)
        return Potential(found["potential"], found["gradient"]), found["surface"]

    def terrain_correction(self, longitude: Floats, latitude: Floats, height: Floats) -> tuple[Floats, Floats]:
        """The classical terrain correction (m/s²) for unit density, and the surface's height (m).

        It is taken at ``height`` (m) or, where that is NaN, on the surface. It is dV/dr of the ground within
        166.735 km minus that of a cap as high as the ground at the point. That cap is the shell that the sums leave
        out, so they only have to stop at its rim.
        """
        found, lift = np.empty((2, len(longitude))), self.sampler.lift

        def integrate_batch(levels: list[Level], batch: Nodes, batch_indices: Integers) -> None:
            for some, discs in batch.in_parts():
                indices, sheets = batch_indices[some], self.sampler(discs)
                surface = surface_at(sheets, FULL_RULE.disc.centre)
                level = np.where(np.isnan(height[indices]), surface, log_height(height[indices]) + lift)
                points = near.ComputationPoints(
                    discs.x, discs.y, level, surface, np.zeros_like(surface), False, False, False
                )
                sums = sums_within_cap(levels, points, sheets, discs.reach)[:, near.STANDARD, near.AT_POINT]
                column, ends = GRAVITATIONAL_CONSTANT * sums[:, [near.COLUMN, near.ENDS]].T
                # The sums hold differences of log-heights, which the lift does not change.
                gradient = _real_potential(column, ends, np.exp((level - lift) / RADIUS)).gradient
                found[:, indices] = gradient, plain_height(surface - lift)

        if self._ground_sweep:
            self._ground_sweep.run(lambda levels, *_: partial(integrate_batch, levels), longitude, latitude)
        return found[0], found[1]

    def integrate(
        self,
        longitude: Floats,
        latitude: Floats,
        height: Floats | None,
        receive: Callable[[Gravitation], None],
        *,
        condensed: bool = False,
        on_geoid: bool = True,
        aloft: bool = False,
        averaged: float = 0.0,
    ) -> None:
        """The work of ``evaluate``, which hands each batch to ``receive``."""
        count = -(-len(longitude) // _POINTS_A_PASS)
        for done, some in enumerate(np.array_split(np.argsort(latitude, kind="stable"), count) if count else ()):
            level = None if height is None else log_height(height[some])
            wanted = SumsWanted(
                longitude[some], latitude[some], level, condensed, on_geoid, aloft, self._only_anomalous, Rule(averaged)
            )
            with stage(done, done + 1, of=count):
                self._integrate_pass(wanted, some, receive)

    def _integrate_pass(self, wanted: SumsWanted, indices: Integers, receive: Callable[[Gravitation], None]) -> None:
        count = len(self._body_sweeps) + bool(self._ground_sweep)
        buried = []
        for done, (bodies, sweep) in enumerate(self._body_sweeps):
            with stage(done, done + 1, of=count):
                buried.append(body_pass(sweep, bodies, self.sampler, wanted))
        if self._ground_sweep:
            with stage(count - 1, count, of=count):
                ground = self._ground_sums(self._ground_sweep, wanted)
        else:
            ground = {"surface": buried[0]["surface"]}

        def deliver(first: int) -> None:
            some = slice(first, first + _POINTS_A_BATCH)
            own = {name: values[some] for name, values in ground.items()}
            level = own["surface"] if wanted.height is None else wanted.height[some]
            receive(self._gravitation(indices[some], level, own, [one["standard"][some] for one in buried]))

        with stage(1, 1):
            run_tasks(deliver, range(0, len(indices), _POINTS_A_BATCH))

    def _ground_sums(self, sweep: Sweep | TiledSweep, wanted: SumsWanted) -> Arrays:
        compute = partial(ground_pass, sweep, self.sampler, wanted)
        if self._is_cacheable and (self.tiling or len(wanted.longitude) >= _WORTH_CACHING):
            return cached("ground", (self._ground_key, wanted), compute)
        return compute()

    @cached_property
    def _ground_key(self) -> str:
        """It leaves out the density in 3D, so that the cached sums still serve after a body has been edited."""
        surface = self._ground.surface
        return cache_key(surface.dems, surface.world_relief, self._ground.density_model.lateral, self._region)

    def _gravitation(self, indices: Integers, level: Floats, ground: Arrays, buried: list[Floats]) -> Gravitation:
        """Scale the sums as ``column_integral`` describes, and add the shell that they leave out."""
        surface, height = plain_height(ground["surface"]), plain_height(level)
        nothing = np.zeros((len(indices), *near.SUMS_SHAPE[1:]))
        ratio = 1 + np.stack([np.zeros_like(height), height]) / RADIUS
        shell = Masses(shell_field(surface, height), condensed_shell_field(surface, height))

        def masses(sums: Floats, density: float, shell_density: Floats | float) -> Masses:
            column, ends, layer, layer_slope = GRAVITATIONAL_CONSTANT * density * sums.T
            real, condensed = _real_potential(column, ends, ratio), _condensed_potential(layer, layer_slope, ratio)
            return Masses(real + shell.real * shell_density, condensed + shell.condensed * shell_density)

        topography = masses(ground.get("standard", nothing), STANDARD_DENSITY, STANDARD_DENSITY)
        anomalous = added = None
        if self._ground.has_density:
            anomalous = masses(ground.get("anomalous", nothing), 1.0, ground.get("contrast", 0.0))
        if anomalous and buried:
            added = masses(buried[0], 1.0, 0.0)
            anomalous += added
            if self._ground.density_model.reference == "constant":
                added = anomalous
            elif self._ground.density_model.reference == "column_mean":
                added -= masses(buried[1], 1.0, 0.0)
        return Gravitation(indices, surface, height, topography, anomalous, added)


def _real_potential(column: Floats, ends: Floats, ratio: Floats) -> Potential:
    """The potential of masses where they are, from the sums C = Gρ Σ area ∫ f dt and E = Gρ Σ area [f].

        V = (r / R)² C,    dV/dr = (r / R) (2C / R − E)

    C is in m²/s², E in m/s², and ``ratio`` is r / R.
    On the geoid V is Kingdon eq. 4.18; at the surface dV/dr is Kingdon eq. 4.13.
    """
    return Potential(ratio**2 * column, ratio * (2 / RADIUS * column - ends))


def _condensed_potential(layer: Floats, layer_slope: Floats, ratio: Floats) -> Potential:
    """The potential of masses m on the geoid, from S = G Σ m / sqrt(s² + t²) and its slope S′ in log-height.

        V = S / (r / R)^(1/2),    dV/dr = (S′ − S / 2R) / (r / R)^(3/2)

    S is in m²/s², S′ in m/s², and ``ratio`` is r / R.
    On the geoid V is Kingdon eq. 4.19; at the surface dV/dr is Kingdon eq. 4.14.
    """
    return Potential(layer / ratio**0.5, (layer_slope - layer / (2 * RADIUS)) / ratio**1.5)
