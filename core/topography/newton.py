"""The Newton integrator: the gravitation of the whole Earth's topography, at points and on the geoid below them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ..numerics import EXACT, Level, Nodes, Rule, Spacing, Sweep, TiledSweep, Tiling, grid_spacing, spacing_for_cells
from ..reference import GRAVITATIONAL_CONSTANT, RADIUS, STANDARD_DENSITY
from ..runtime import Arrays, Floats, Integers, cells_held_whole, key_of, remembered, run_tasks, stage
from ..spatial import Footprint, Grid
from . import near_columns as near
from .body_sampler import BodySampler
from .column_sums import sums_within_cap
from .fields import Field, condensed_shell_field, shell_field
from .ground import Ground
from .ground_sampler import GroundSampler, log_height, plain_height, surface_at
from .passes import Request, body_pass, ground_pass

_POINTS_A_PASS, _POINTS_A_BATCH = 700_000, 8192
_WORTH_REMEMBERING = 25_000
"""Fewer points are integrated about as quickly as a DEM is recognised."""


@dataclass(frozen=True, eq=False)
class Masses:
    """The field of some masses where they are, and condensed on the geoid with their mass conserved."""

    real: Field
    condensed: Field

    def __add__(self, other: Masses) -> Masses:
        return Masses(self.real + other.real, self.condensed + other.condensed)

    def __sub__(self, other: Masses) -> Masses:
        return Masses(self.real - other.real, self.condensed - other.condensed)


@dataclass(frozen=True, eq=False)
class Gravitation:
    """The result for a batch of points."""

    points: Integers
    surface: Floats
    height: Floats
    """The heights (m) of the ground, and of the places where the fields were taken."""
    topography: Masses
    """From the geoid to the surface, with the standard density."""
    anomalous: Masses | None
    """All density minus the standard, if the ground has a density model."""
    added_by_3d: Masses | None
    """The part of that which the ground's reference model lacks, if the ground has density in 3D."""


class NewtonIntegrator:
    """Integrates one ground model, for any number of points in a ``region``, by default that of its DEM.

        V = G ∬ ∫ ρ r'² / L dr' dΩ',    dV/dr = G ∬ ∫ ρ r'² d(1 / L)/dr dr' dΩ'

    This is Newton's integral, Kingdon eq. 4.3, 4.4, over the whole sphere and from the geoid to the surface. V is in
    m²/s², and L is the distance from the point at r to the mass at r'. ``column_integral`` has the kernel.

    With ``only_anomalous``, the standard density is not integrated. If the region then holds all anomalous density,
    it serves all points. A ``spacing`` coarser than the DEM's cells serves points high above the ground.
    A ``sampler`` with ground below sea level serves ``terrain_correction`` only. With ``only_3d``, the lateral model
    is not integrated either, and only ``added_by_3d`` is meaningful. A region that is a grid has the cells of a
    result. It is integrated tile by tile, and only as finely as those cells need.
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
        self._ground, self.sampler = ground, sampler or GroundSampler(ground)
        self._only_anomalous = only_anomalous
        self._place = None if spacing or sampler else (region,)
        """With the ground, it decides the sums."""
        spacing = spacing or grid_spacing(ground.dem, min(ground.density.cell_sides) if ground.density else np.inf)
        self.tiling: Tiling | None = None
        if isinstance(region, Grid):
            fixed = spacing_for_cells(spacing, region)
            self.sampler.read_in_full(fixed)
            self.tiling, spacing, region = Tiling.of_area(region, fixed), lambda _: fixed, region.footprint
        elif not region and ground.dem.values.size > cells_held_whole():
            self.tiling = Tiling.of_dem(ground.dem)
        region = region or ground.dem.footprint
        self._sweep: Sweep | TiledSweep | None = None
        if self.tiling:
            self._sweep = TiledSweep(self.sampler.layer, self.tiling, spacing)
        elif not only_3d and (ground.density or not only_anomalous):
            self._sweep = Sweep(self.sampler.layer, region, spacing)
        self._buried: list[tuple[BodySampler, Sweep]] = []
        if ground.has_3d:
            for column_mean in (False, True) if ground.reference == "column_mean" else (False,):
                bodies = BodySampler(ground, self.sampler, column_mean=column_mean)
                self._buried.append((bodies, Sweep(bodies.layer, region, bodies.spacing, bodies.support)))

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
        """Take the fields at ``height`` (m), or on the ground's surface if that is None.

        The fields of the ``condensed`` masses, and those ``on_geoid``, are meaningful only if asked for.
        Results go to ``receive`` in batches, from several threads, so that a caller keeps only what it needs of them.

        The sums leave out a shell up to the ground at each point, which is added in closed form. Their error for it,
        1e-4 of its potential, cancels along a plumbline but not between points. Points ``aloft``, well above all
        masses, need no shell and get none; their ``surface`` is then 0.

        Points that are to be ``averaged`` give the distance (m) between them, as ``Rule.spacing``.
        """
        count = -(-len(longitude) // _POINTS_A_PASS)
        for done, some in enumerate(np.array_split(np.argsort(latitude, kind="stable"), count) if count else ()):
            own_height = None if height is None else log_height(height[some])
            wanted = condensed, on_geoid, aloft, self._only_anomalous
            request = Request(longitude[some], latitude[some], own_height, *wanted, Rule(averaged))
            with stage(done, done + 1, of=count):
                self._integrate(request, some, receive)

    def _integrate(self, request: Request, indices: Integers, receive: Callable[[Gravitation], None]) -> None:
        count = len(self._buried) + bool(self._sweep)
        buried = []
        for done, (bodies, sweep) in enumerate(self._buried):
            with stage(done, done + 1, of=count):
                buried.append(body_pass(sweep, bodies, self.sampler, request))
        if self._sweep:
            with stage(count - 1, count, of=count):
                ground = self._ground_pass(self._sweep, request)
        else:
            ground = {"surface": buried[0]["surface"]}

        def deliver(first: int) -> None:
            some = slice(first, first + _POINTS_A_BATCH)
            own = {name: values[some] for name, values in ground.items()}
            height = own["surface"] if request.height is None else request.height[some]
            receive(self._gravitation(indices[some], height, own, [one["standard"][some] for one in buried]))

        with stage(1, 1):
            run_tasks(deliver, range(0, len(indices), _POINTS_A_BATCH))

    def _ground_pass(self, sweep: Sweep | TiledSweep, request: Request) -> Arrays:
        compute = partial(ground_pass, sweep, self.sampler, request)
        if self._place and (self.tiling or len(request.longitude) >= _WORTH_REMEMBERING):
            return remembered("ground", (self._ground_key, request), compute)
        return compute()

    @cached_property
    def _ground_key(self) -> str:
        """Density in 3D has passes of its own, so a change of it leaves that of the ground as it was."""
        ground = self._ground
        return key_of(ground.dem, ground.regional_dem, ground.world_relief, ground.density, self._place)

    def whole_field(
        self, longitude: Floats, latitude: Floats, height: Floats | None, aloft: bool = False
    ) -> tuple[Field, Floats]:
        """That of all the real masses, at ``height`` (m) or on the surface; and the height of that surface."""
        whole, surface = Field(*np.empty((2, 2, len(longitude)))), np.empty(len(longitude))

        def receive(batch: Gravitation) -> None:
            real = (batch.topography + batch.anomalous if batch.anomalous else batch.topography).real
            whole.potential[:, batch.points], whole.gradient[:, batch.points] = real.potential, real.gradient
            surface[batch.points] = batch.surface

        self.integrate(longitude, latitude, height, receive, aloft=aloft)
        return whole, surface

    def terrain_correction(self, longitude: Floats, latitude: Floats, height: Floats) -> tuple[Floats, Floats]:
        """The classical one (m/s²) for unit density, at a ``height`` (m) or, for NaN, on the surface; and that surface.

        It is dV/dr of the ground within 166.735 km minus that of a cap as high as the ground at the point. That cap
        is the shell that the sums leave out, so they only have to stop at its rim.
        """
        found, lift = np.empty((2, len(longitude))), self.sampler.lift

        def integrate_batch(levels: list[Level], discs: Nodes, indices: Integers) -> None:
            for some, own in discs.in_parts():
                integrate_cap(levels, own, indices[some])

        def integrate_cap(levels: list[Level], discs: Nodes, indices: Integers) -> None:
            sheets = self.sampler(discs)
            surface = surface_at(sheets, EXACT.disc.centre)
            level = np.where(np.isnan(height[indices]), surface, log_height(height[indices]) + lift)
            points = near.Points(discs.x, discs.y, level, surface, np.zeros_like(surface), False, False, False)
            sums = sums_within_cap(levels, points, sheets, discs.reach)[:, near.STANDARD, near.AT_POINT]
            column, ends = GRAVITATIONAL_CONSTANT * sums[:, [near.COLUMN, near.ENDS]].T
            # The sums hold differences of log-heights, which the lift does not change.
            gradient = _real_field(column, ends, np.exp((level - lift) / RADIUS)).gradient
            found[:, indices] = gradient, plain_height(surface - lift)

        if self._sweep:
            self._sweep.run(lambda levels, *_: partial(integrate_batch, levels), longitude, latitude)
        return found[0], found[1]

    def _gravitation(self, indices: Integers, level: Floats, ground: Arrays, buried: list[Floats]) -> Gravitation:
        """Scale the sums as ``column_integral`` describes, and add the shell that they leave out."""
        surface, height = plain_height(ground["surface"]), plain_height(level)
        nothing = np.zeros((len(indices), *near.SUMS_SHAPE[1:]))
        ratio = 1 + np.stack([np.zeros_like(height), height]) / RADIUS
        shell = shell_field(surface, height), condensed_shell_field(surface, height)

        def masses(own_sums: Floats, density: float, shell_density: Floats | float) -> Masses:
            column, ends, layer, layer_slope = GRAVITATIONAL_CONSTANT * density * own_sums.T
            real, condensed = _real_field(column, ends, ratio), _condensed_field(layer, layer_slope, ratio)
            return Masses(real + shell[0] * shell_density, condensed + shell[1] * shell_density)

        topography = masses(ground.get("standard", nothing), STANDARD_DENSITY, STANDARD_DENSITY)
        anomalous = added = None
        if self._ground.has_density:
            anomalous = masses(ground.get("anomalous", nothing), 1.0, ground.get("contrast", 0.0))
        if anomalous and len(buried):
            added = masses(buried[0], 1.0, 0.0)
            anomalous += added
            if self._ground.reference == "constant":
                added = anomalous
            elif self._ground.reference == "column_mean":
                added -= masses(buried[1], 1.0, 0.0)
        return Gravitation(indices, surface, height, topography, anomalous, added)


def _real_field(column: Floats, ends: Floats, ratio: Floats) -> Field:
    """Of masses where they are, from the sums C = Gρ Σ area ∫ f dt (m²/s²) and E = Gρ Σ area [f] (m/s²).

        V = (r / R)² C,    dV/dr = (r / R) (2C / R − E)

    ``ratio`` is r / R. On the geoid V is Kingdon eq. 4.18; at the surface dV/dr is Kingdon eq. 4.13.
    """
    return Field(ratio**2 * column, ratio * (2 / RADIUS * column - ends))


def _condensed_field(layer: Floats, layer_slope: Floats, ratio: Floats) -> Field:
    """Of masses m condensed on the geoid, from S = G Σ m / sqrt(s² + t²) (m²/s²) and its slope S′ (m/s²) in log-height.

        V = S / (r / R)^(1/2),    dV/dr = (S′ − S / 2R) / (r / R)^(3/2)

    ``ratio`` is r / R. On the geoid V is Kingdon eq. 4.19; at the surface dV/dr is Kingdon eq. 4.14.
    """
    return Field(layer / ratio**0.5, (layer_slope - layer / (2 * RADIUS)) / ratio**1.5)
