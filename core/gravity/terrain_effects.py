"""The topography's effects on gravity and the geoid, with Helmert's second condensation, at points and in cells.

The direct, secondary indirect and primary indirect effects all come from the residual potential δV = V(real masses) -
V(the same masses condensed on the geoid). The papers use both signs for it. With this one, each effect is added.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import dem_offsets, place_on_ground, remark_on_void_effect, warn_of_dem_gaps
from ..reference import GRS80, MGAL, RADIUS, SHEET_ATTRACTION, STANDARD_DENSITY
from ..runtime import (
    Flags,
    Floats,
    Integers,
    Message,
    Phrase,
    Progress,
    Statuses,
    Workers,
    as_job,
    cache_key,
    cached,
    current_job,
    findings,
    groups,
    silent,
    stage,
    warn,
)
from ..spatial import WGS84, Footprint, Grid, flat_centres, locate_points
from ..topography import CellMeans, Gravitation, Ground, Masses, NewtonIntegrator, condensed_density, void_count

PLATE = SHEET_ATTRACTION / MGAL
"""The attraction (mGal) of a sheet of 1 kg/m²."""

Effects = dict[str, Floats]
"""Of all the ground's masses, by name. The last four also come with "_rho", for the anomalous density alone.

    height                   of the ground (m)
    attraction, potential    at the point (mGal, m²/s²)
    dte, site                the direct and the secondary indirect topographic effect (mGal)
    real, condensed          the potentials of the real and of the condensed masses on the geoid (m²/s²)
"""

_OF_ANY_MASSES = ("dte", "site", "real", "condensed")
_EFFECTS = ("height", "attraction", "potential", *_OF_ANY_MASSES, *(f"{name}_rho" for name in _OF_ANY_MASSES))
_LATTICES = ((5, 2), (13, 5), (25, 7))
"""The counts and generators of the samples in a cell. Each holds the centre, and has fourfold symmetry."""
_MOST_SAMPLES = 3_000_000
_SAMPLES_A_PIECE = 600_000
_ENOUGH_FOR_POTENTIALS = 13  # samples a cell
_SPACINGS_A_CELL = 6
_LEAST_VOID_EFFECT = 0.03  # mGal


def direct_topographic_effect(masses: Masses) -> Floats:
    """The DTE (mGal), which is added to a free-air anomaly.

        DTE = ∂δV/∂r = ∂V(real)/∂r - ∂V(condensed)/∂r,  at the point

    Foroughi eq. 1.13; Kingdon 2009 eq. 12. Kingdon eq. 1.14 is the same in attractions, A = -∂V/∂r.
    """
    return (masses.real.gradient[1] - masses.condensed.gradient[1]) / MGAL


def secondary_indirect_effect(masses: Masses, height: Floats) -> Floats:
    """The SITE (mGal) at points of a ``height`` H (m), which is added to a free-air anomaly.

        SITE = 2 δV / (R + H),  at the point

    Foroughi eq. 1.14, with the point's radius where he has the geoid's. Kingdon eq. 1.18 has the opposite sign, and
    Kingdon 2009 eq. 21 takes δV on the geoid by mistake.
    """
    return 2 * (masses.real.potential[1] - masses.condensed.potential[1]) / (RADIUS + height) / MGAL


def primary_indirect_effect(masses: Masses, normal_gravity: Floats) -> Floats:
    """The PITE (m), which is added to the co-geoid. ``normal_gravity`` is γ (m/s²) on the ellipsoid.

        PITE = δV / γ,  on the geoid

    Kingdon 2009 eq. 17, 20. Kingdon eq. 1.16 has the opposite sign, and is subtracted; Foroughi eq. 1.34 has that sign
    too, but is added by mistake.
    """
    return (masses.real.potential[0] - masses.condensed.potential[0]) / normal_gravity


def condensation_effects(
    integrator: NewtonIntegrator,
    longitude: Floats,
    latitude: Floats,
    height: Floats | None,
    *,
    pite: bool = True,
    averaged: float = 0.0,
) -> dict[str, Floats]:
    """The fields of ``TopographicEffects`` that the ground has, and its ``surface``; NaN for the others.

    Leaving out the ``pite`` nearly halves the work. ``averaged`` is that of ``NewtonIntegrator.evaluate``.
    """

    def formula(batch: Gravitation) -> dict[str, Floats]:
        lacking = np.full(len(batch.points), np.nan)
        gravity, found = GRS80.normal_gravity(latitude[batch.points], np.zeros(len(lacking))), {}
        for suffix, masses in (("", batch.topography), ("_rho", batch.anomalous), ("_3d", batch.added_by_3d)):
            found["dte" + suffix] = direct_topographic_effect(masses) if masses else lacking
            found["site" + suffix] = secondary_indirect_effect(masses, batch.height) if masses else lacking
            found["pite" + suffix] = primary_indirect_effect(masses, gravity) if masses and pite else lacking
        return found | {"surface": batch.surface}

    return integrator.evaluate(formula, longitude, latitude, height, condensed=True, on_geoid=pite, averaged=averaged)


@dataclass(frozen=True, eq=False)
class CellEffects:
    """The ``Effects`` in the cells of a grid."""

    means: Effects
    at_centres: Effects
    layer: Floats
    """The mean anomaly (mGal) of the condensed layer, on the geoid."""


def _effects(batch: Gravitation) -> Effects:
    whole = batch.whole
    found = dict.fromkeys(_EFFECTS, np.zeros(len(batch.points)))
    found |= {
        "height": batch.surface,
        "attraction": -whole.real.gradient[1] / MGAL,
        "potential": whole.real.potential[1],
    }
    for suffix, masses in (("", whole), ("_rho", batch.anomalous)):
        if masses:
            found["dte" + suffix] = direct_topographic_effect(masses)
            found["site" + suffix] = secondary_indirect_effect(masses, batch.height)
            found["real" + suffix], found["condensed" + suffix] = (
                masses.real.potential[0],
                masses.condensed.potential[0],
            )
    return found


def _prepared(ground: Ground, region: Footprint | Grid) -> Callable[..., Effects]:
    return partial(NewtonIntegrator(ground, region).evaluate, _effects, condensed=True)


@dataclass(frozen=True, eq=False)
class Terrain:
    """Computes the ``Effects`` of one ground at any number of points in a region, and caches them."""

    ground: Ground
    region: Footprint | Grid
    """If it is a grid, its cells are those of an integral, and ``NewtonIntegrator`` goes no finer than they need."""

    @cached_property
    def key(self) -> str:
        return cache_key(self.ground, self.region)

    @cached_property
    def _integrator(self) -> NewtonIntegrator:
        with stage(0, 0):
            return NewtonIntegrator(self.ground, self.region)

    @cached_property
    def cell_means(self) -> CellMeans:
        return CellMeans(self.ground, self._integrator.sampler)

    @cached_property
    def _workers(self) -> Workers:
        if current_job().cluster:
            return Workers(partial(_prepared, self.ground, self.region))
        return Workers.of(partial(self._integrator.evaluate, _effects, condensed=True))

    def _at(self, longitude: Floats, latitude: Floats, height: Floats | None, averaged: float) -> Effects:
        if not len(longitude):
            return {name: np.zeros(0) for name in _EFFECTS}
        task = {"longitude": longitude, "latitude": latitude, "height": height, "averaged": averaged}
        return self._workers.at(task)

    def effects(self, longitude: Floats, latitude: Floats, height: Floats | None = None) -> Effects:
        """At a ``height`` (m), or else on the ground's surface."""
        compute = partial(self._at, longitude, latitude, height, 0.0)
        return cached("effects", (self.key, longitude, latitude, height), compute)

    def in_cells(self, grid: Grid, detailed: Flags, *, has_data: bool = True) -> CellEffects:
        """The means are true ones where ``detailed``. Elsewhere the centre stands in, but for the height and the layer.

        The effects at the centres are exact only if the grid ``has_data``, which may refer to them. Without data, an
        integral needs above all the means of the potentials, which are smooth and need few samples.
        """
        place = self.key, grid.shape, grid.transform, grid.wkt
        with stage(0, 0.05):
            columns = cached(
                "columns", place, lambda: dict(zip(("height", "moments"), self.cell_means.means(grid, 3), strict=True))
            )
        height, moments = columns["height"], columns["moments"]
        wanted = float(np.prod(grid.cell_sides) / np.prod(self.ground.dem.cell_sides))
        if not isinstance(self.region, Grid):
            wanted = min(wanted, _MOST_SAMPLES / max(np.count_nonzero(detailed), 1))
        elif not has_data:
            wanted = min(wanted, _ENOUGH_FOR_POTENTIALS)
        lattice = max((pair for pair in _LATTICES if pair[0] <= wanted), default=_LATTICES[0])
        found = np.empty((2, len(_EFFECTS), grid.values.size))
        samples, done = np.where(detailed.ravel(), lattice[0], 1), 0
        for cells in self._pieces(grid, samples):
            start, done = done, done + samples[cells].sum()
            with stage(0.05, 1), stage(start, done, of=samples.sum()):
                options = cells, detailed.ravel()[cells], lattice, has_data
                piece = cached("cells", (place, options), partial(self._in_some_cells, grid, *options))
            found[:, :, cells] = piece["means"], piece["centres"]
        means, at_centres = (dict(zip(_EFFECTS, rows.reshape(-1, *grid.shape), strict=True)) for rows in found)
        # Most of what a few samples miss is the plate between their mean height and the true one.
        density = np.where(height > 1, moments[0] / np.maximum(height, 1), STANDARD_DENSITY)
        means["attraction"] += PLATE * density * (height - means["height"])
        means["height"] = height
        layer = PLATE * condensed_density(moments) - 1.5 * means["condensed"] / RADIUS / MGAL
        return CellEffects(means, at_centres, layer)

    def _pieces(self, grid: Grid, samples: Integers) -> list[Integers]:
        """The cells in pieces, tile by tile. Each is cached when it is finished, so a stopped job can go on."""
        tiling = self._integrator.tiling
        tiles = tiling.tiles(*flat_centres(grid))[1] if tiling else [np.arange(grid.values.size)]
        counts = (np.cumsum(samples[cells]) for cells in tiles)
        return [
            cells[some]
            for cells, count in zip(tiles, counts, strict=True)
            for some in groups((count - 1) * -(-count[-1] // _SAMPLES_A_PIECE) // count[-1])
        ]

    def _in_some_cells(
        self, grid: Grid, cells: Integers, detailed: Flags, lattice: tuple[int, int], exact: bool
    ) -> dict[str, Floats]:
        """The "means" and the "centres", each with a row for every effect."""
        (count, generator), (row, column) = lattice, np.divmod(cells, grid.shape[1])
        spacing = np.sqrt(np.prod(grid.cell_sides)) / _SPACINGS_A_CELL if isinstance(self.region, Grid) else 0.0
        steps = np.delete(np.arange(count) - count // 2, count // 2)
        across, down = steps / count, ((steps * generator + count // 2) % count - count // 2) / count
        others = grid.lonlat((column[detailed, None] + across).ravel(), (row[detailed, None] + down).ravel())
        centres = grid.lonlat(column, row)
        if exact and spacing:
            with stage(0, 0.3):
                first = self._at(*centres, None, 0.0)
            with stage(0.3, 1):
                rest = self._at(*others, None, float(spacing))
            values = np.array([np.append(first[name], rest[name]) for name in _EFFECTS])
        else:
            longitude, latitude = np.hstack([centres, others])
            both = self._at(longitude, latitude, None, float(spacing))
            values = np.array([both[name] for name in _EFFECTS])
        means = values[:, : len(cells)].copy()
        means[:, detailed] += values[:, len(cells) :].reshape(len(_EFFECTS), -1, count - 1).sum(axis=2)
        return {"means": means / np.where(detailed, count, 1), "centres": values[:, : len(cells)]}


@dataclass(frozen=True, eq=False)
class TopographicEffects:
    """The effects of Helmert's second condensation at each point. NaN marks what was not computed.

    Attributes:
        dte: The direct topographic effect (mGal) of the standard density, to add to a free-air anomaly.
        site: The secondary indirect topographic effect (mGal) of the standard density, to add to it too.
        pite: The primary indirect topographic effect (m) of the standard density, to add to the co-geoid.
        dte_rho: The DTE (mGal) of all anomalous density, lateral and 3D.
        site_rho: The SITE (mGal) of all anomalous density.
        pite_rho: The PITE (m) of all anomalous density.
        dte_3d: The part of ``dte_rho`` (mGal) that the ground's reference model lacks.
        site_3d: That part of ``site_rho`` (mGal).
        pite_3d: That part of ``pite_rho`` (m).
        dem_offset: The point's height minus the DEM's (m).
        status: For each point, "ok" or what is wrong with it.
        notes: What to know before using the effects.
    """

    dte: Floats
    site: Floats
    pite: Floats
    dte_rho: Floats
    site_rho: Floats
    pite_rho: Floats
    dte_3d: Floats
    site_3d: Floats
    pite_3d: Floats
    dem_offset: Floats
    status: Statuses
    notes: list[Message]


@as_job
def topographic_effects(
    ground: Ground,
    x: ArrayLike,
    y: ArrayLike,
    height: ArrayLike,
    *,
    crs: Any = WGS84,
    on_surface: bool = True,
    max_offset: float = 50.0,
    progress: Progress = silent,
) -> TopographicEffects:
    """The direct, secondary indirect and primary indirect topographic effects (DTE, SITE, PITE) at points.

    Args:
        ground: The heights and densities of the topography.
        x: Longitudes or eastings, in the units of ``crs``.
        y: Latitudes or northings.
        height: Heights (m) above the geoid.
        crs: That of the points, as anything that pyproj takes.
        on_surface: Whether to evaluate on the DEM's surface at each position. Turn it off for towers, tunnels and
            aircraft, whose heights are literal.
        max_offset: How far (m) a point may lie from the DEM's surface without a remark.
        progress: Receives the finished fraction, and cancels by raising ``Cancelled``.

    Returns:
        The effects for each point, in mGal and m.
    """
    points = locate_points(x, y, crs, height, dem=ground.dem)
    place_on_ground(points, ground)
    longitude, latitude, own_height = points.usable_points()

    def effects_of(model: Ground) -> dict[str, Floats]:
        return condensation_effects(NewtonIntegrator(model), longitude, latitude, None if on_surface else own_height)

    with stage(0, 0.5 if void_count(ground.dem) else 1):
        found, change = effects_of(ground), None
    if filled := ground.with_voids_filled():
        with stage(0.5, 1):
            change = effects_of(filled)["dte"] - found["dte"]
    remark = Phrase("voids_move_dte", "voids in the DEM move dte by about {value:.2f} mGal")
    remark_on_void_effect(points, ground, change, _LEAST_VOID_EFFECT, remark)
    columns = {name: points.for_all(values) for name, values in found.items()}
    offset = dem_offsets(points, ground, columns.pop("surface"), max_offset, on_surface)
    warn_of_dem_gaps(ground, points)
    warn(*points.summary())
    if not ground.has_density:
        warn(
            Message(
                "no_density_effects",
                "There is no density model, so the effects of anomalous density were not computed.",
            )
        )
    return TopographicEffects(**columns, dem_offset=offset, status=points.status(), notes=findings())
