"""The Newton integrator: the gravitation of the whole Earth's topography, at points and on the geoid below them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Floats, Integers
from ..earth.constants import CAP_RADIUS, GRAVITATIONAL_CONSTANT, RADIUS, STANDARD_DENSITY
from ..grids.coordinates import Footprint
from ..quadrature.moments import Interfaces, Sheet
from ..quadrature.nodes import Nodes, Stencil
from ..quadrature.pyramid import Level
from ..quadrature.sweep import BatchIntegral, Spacing, Sweep, TiledSweep, grid_spacing
from ..quadrature.zones import CENTRE, DISC, DISC_TABLE
from ..runtime import lanes
from ..runtime.memory import cells_held_whole
from ..runtime.progress import Progress, part, silent
from . import near_columns as near
from .body_sampler import BodySampler
from .far_columns import SMALLEST_FAR_CELL, FarField
from .fields import Field, condensed_shell_field, shell_field
from .ground import Ground
from .ground_sampler import GroundSampler, log_height, plain_height, surface_at

_POINT = Stencil(*(np.full(lanes.WIDTH, axis[CENTRE]) for axis in DISC))

_CAP_CHORD = 2 * RADIUS * float(np.sin(CAP_RADIUS / (2 * RADIUS)))
_SMALLEST_CAP_CELL = 6000.0
"""A level of such cells (m) reaches past the cap of every point in its box, in any frame."""

_Sums = Callable[[near.Points, list[Sheet] | Interfaces, float], Floats]
"""Gives the sums of ``near_columns`` for some points, from the samples in their discs and the discs' radius."""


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
    m²/s², and L is the distance from the point at r to the mass at r'. ``near_columns`` has the kernel.

    With ``only_anomalous``, the standard density is not integrated. If the region then holds all anomalous density,
    it serves all points. A ``spacing`` coarser than the DEM's cells serves points high above the ground.
    A ``sampler`` with ground below sea level serves ``terrain_correction`` only. With ``only_3d``, the lateral model
    is not integrated either, and only ``added_by_3d`` is meaningful.
    """

    def __init__(
        self,
        ground: Ground,
        progress: Progress = silent,
        region: Footprint | None = None,
        only_anomalous: bool = False,
        spacing: Spacing | None = None,
        sampler: GroundSampler | None = None,
        only_3d: bool = False,
    ) -> None:
        self._ground, self.sampler = ground, sampler or GroundSampler(ground, progress)
        is_tiled, region = not region and ground.dem.values.size > cells_held_whole(), region or ground.dem.footprint
        spacing = spacing or grid_spacing(ground.dem, min(ground.density.cell_sides) if ground.density else np.inf)
        self._sweep: Sweep | TiledSweep | None = None
        if is_tiled:
            self._sweep = TiledSweep(self.sampler.layer, ground.dem, spacing)
        elif not only_3d and (ground.density or not only_anomalous):
            self._sweep = Sweep(self.sampler.layer, region, spacing)
        self._buried: list[tuple[BodySampler, Sweep]] = []
        if ground.has_3d:
            for column_mean in (False, True) if ground.reference == "column_mean" else (False,):
                bodies = BodySampler(ground, self.sampler, column_mean=column_mean)
                self._buried.append((bodies, Sweep(bodies.layer, region, bodies.spacing, bodies.support, bodies.batch)))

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
        progress: Progress = silent,
    ) -> None:
        """Take the fields at ``height`` (m), or on the ground's surface if that is None.

        The fields of the ``condensed`` masses, and those ``on_geoid``, are meaningful only if asked for.
        Results go to ``receive`` in batches, from several threads, so that a caller keeps only what it needs of them.

        The sums leave out a shell up to the ground at each point, which is added in closed form. Their error for it,
        1e-4 of its potential, cancels along a plumbline but not between points. Points ``aloft``, well above all
        masses, need no shell and get none; their ``surface`` is then 0.
        """
        with_density = self._ground.density is not None
        buried = np.zeros((len(self._buried), len(longitude), *near.SUMS_SHAPE[1:]))

        def points_at(discs: Nodes, indices: Integers, surface: Floats, contrast: Floats | None) -> near.Points:
            level = surface if height is None else log_height(height[indices])
            values = np.zeros_like(surface) if contrast is None else contrast.astype(float)
            return near.Points(discs.x, discs.y, level, surface, values, contrast is not None, condensed, on_geoid)

        def integrate_buried(which: int, add_up: _Sums, discs: Nodes, indices: Integers) -> None:
            surface = surface_at(self.sampler(Nodes(discs.frame, discs.x, discs.y, _POINT, discs.reach)), 0)
            points = points_at(discs, indices, surface, None)
            buried[which, indices] = add_up(points, self._buried[which][0](discs), discs.reach)[:, near.STANDARD]
            if not self._sweep and which == len(self._buried) - 1:
                receive(
                    self._gravitation(indices, points, np.zeros((len(indices), *near.SUMS_SHAPE)), buried[:, indices])
                )

        def integrate_ground(add_up: _Sums, discs: Nodes, indices: Integers) -> None:
            sheets = self.sampler(discs)
            surface, contrast = surface_at(sheets, CENTRE), sheets[0].value[:, CENTRE]
            if aloft:
                surface, contrast = np.zeros((2, len(indices)))
            points = points_at(discs, indices, surface, contrast if with_density else None)
            receive(self._gravitation(indices, points, add_up(points, sheets, discs.reach), buried[:, indices]))

        passes: list[tuple[Sweep | TiledSweep, Callable[..., None]]] = [
            (sweep, partial(integrate_buried, which)) for which, (_, sweep) in enumerate(self._buried)
        ]
        passes += [(self._sweep, integrate_ground)] if self._sweep else []
        for done, (sweep, integral) in enumerate(passes):
            step = part(progress, done / len(passes), (done + 1) / len(passes))
            sweep.run(partial(_prepare, integral), longitude, latitude, step)

    def whole_field(
        self,
        longitude: Floats,
        latitude: Floats,
        height: Floats | None,
        progress: Progress = silent,
        aloft: bool = False,
    ) -> tuple[Field, Floats]:
        """That of all the real masses, at ``height`` (m) or on the surface; and the height of that surface."""
        whole, surface = Field(*np.empty((2, 2, len(longitude)))), np.empty(len(longitude))

        def receive(batch: Gravitation) -> None:
            real = (batch.topography + batch.anomalous if batch.anomalous else batch.topography).real
            whole.potential[:, batch.points], whole.gradient[:, batch.points] = real.potential, real.gradient
            surface[batch.points] = batch.surface

        self.integrate(longitude, latitude, height, receive, aloft=aloft, progress=progress)
        return whole, surface

    def terrain_correction(
        self, longitude: Floats, latitude: Floats, height: Floats, progress: Progress = silent
    ) -> tuple[Floats, Floats]:
        """The classical one (m/s²) for unit density, at a ``height`` (m) or, for NaN, on the surface; and that surface.

        It is dV/dr of the ground within 166.735 km minus that of a cap as high as the ground at the point. That cap
        is the shell that the sums leave out, so they only have to stop at its rim.
        """
        found, lift = np.empty((2, len(longitude))), self.sampler.lift

        def integrate_cap(levels: list[Level], discs: Nodes, indices: Integers) -> None:
            sheets = self.sampler(discs)
            surface = surface_at(sheets, CENTRE)
            level = np.where(np.isnan(height[indices]), surface, log_height(height[indices]) + lift)
            points = near.Points(discs.x, discs.y, level, surface, np.zeros_like(surface), False, False, False)
            sums = _add_within_cap(levels, points, sheets, discs.reach)[:, near.STANDARD, near.AT_POINT]
            column, ends = GRAVITATIONAL_CONSTANT * sums[:, [near.COLUMN, near.ENDS]].T
            # The sums hold differences of log-heights, which the lift does not change.
            gradient = _real_field(column, ends, np.exp((level - lift) / RADIUS)).gradient
            found[:, indices] = gradient, plain_height(surface - lift)

        if self._sweep:
            self._sweep.run(lambda levels, *_: partial(integrate_cap, levels), longitude, latitude, progress)
        return found[0], found[1]

    def _gravitation(self, indices: Integers, points: near.Points, sums: Floats, buried: Floats) -> Gravitation:
        """Scale the sums as ``near_columns`` describes, and add the shell that they leave out."""
        surface, height = plain_height(points.surface), plain_height(points.height)
        ratio = 1 + np.stack([np.zeros_like(height), height]) / RADIUS
        shell = shell_field(surface, height), condensed_shell_field(surface, height)

        def masses(own_sums: Floats, density: float, shell_density: Floats | float) -> Masses:
            column, ends, layer, layer_slope = GRAVITATIONAL_CONSTANT * density * own_sums.T
            real, condensed = _real_field(column, ends, ratio), _condensed_field(layer, layer_slope, ratio)
            return Masses(real + shell[0] * shell_density, condensed + shell[1] * shell_density)

        topography = masses(sums[:, near.STANDARD], STANDARD_DENSITY, STANDARD_DENSITY)
        anomalous = masses(sums[:, near.ANOMALOUS], 1.0, points.contrast) if self._ground.has_density else None
        added = None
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


def _prepare(
    integral: Callable[..., None], levels: list[Level], x: Floats, y: Floats, progress: Progress
) -> BatchIntegral:
    count = sum(level.cell < SMALLEST_FAR_CELL for level in levels)
    return partial(integral, partial(_add_up, levels[:count], FarField(levels[count:], x, y, progress)))


def _add_up(
    levels: list[Level], far: FarField, points: near.Points, samples: list[Sheet] | Interfaces, reach: float
) -> Floats:
    sums = _add_near(levels, points, samples, reach)
    far.add_to(sums, points)
    return sums


def _add_within_cap(levels: list[Level], points: near.Points, sheets: list[Sheet], reach: float) -> Floats:
    count = sum(level.cell < _SMALLEST_CAP_CELL for level in levels)
    sums, last = _add_near(levels[:count], points, sheets, reach), levels[count]
    for nodes in last.ordered_sheets():
        scratch = lanes.accumulators(*near.SUMS_SHAPE)
        near.add_cap(points, last.cell, last.column, last.row, _CAP_CHORD, nodes, scratch, sums)
    return sums


def _add_near(levels: list[Level], points: near.Points, samples: list[Sheet] | Interfaces, reach: float) -> Floats:
    sums, scratch = np.zeros((len(points.x), *near.SUMS_SHAPE)), lanes.accumulators(*near.SUMS_SHAPE)
    if isinstance(samples, Interfaces):
        near.add_disc_interfaces(points, samples, reach, DISC_TABLE, lanes.accumulators(4), scratch, sums)
    else:
        for sheet in samples:
            near.add_disc(points, sheet, reach, DISC_TABLE, scratch, sums)
    for level in levels:
        for nodes in level.ordered_sheets():
            near.add_level(points, level.cell, level.column, level.row, nodes, scratch, sums)
    return sums
