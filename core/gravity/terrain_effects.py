"""The effects of all the ground's masses on gravity and the geoid, at points and as means over cells."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ..reference import MGAL, RADIUS, SHEET_ATTRACTION, STANDARD_DENSITY
from ..runtime import Flags, Floats, Integers, Workers, cache_key, cached, current_job, groups, stage
from ..spatial import Footprint, Grid, flat_centres
from ..topography import Columns, Gravitation, Ground, NewtonIntegrator, condensed_density
from .condensation import direct_topographic_effect, secondary_indirect_effect

PLATE = SHEET_ATTRACTION / MGAL
"""The attraction (mGal) of a sheet of 1 kg/m²."""

_OF_ANY_MASSES = ("dte", "site", "real", "condensed")
_NAMES = ("height", "attraction", "potential", *_OF_ANY_MASSES, *(f"{name}_rho" for name in _OF_ANY_MASSES))
_LATTICES = ((5, 2), (13, 5), (25, 7))
"""Counts and generators of lattices that hold a cell's centre, and look the same after a quarter turn."""
_MOST_SAMPLES, _SAMPLES_A_CALL = 3_000_000, 600_000
_SPACINGS_A_CELL, _ENOUGH_FOR_POTENTIALS = 6, 13

Effects = dict[str, Floats]
"""The ground's height (m), and of all its masses the attraction (mGal) and potential (m²/s²) at the point; the DTE and
SITE (mGal); and the potentials on the geoid, real and condensed. Those in _rho are the anomalous density's share."""


@dataclass(frozen=True, eq=False)
class CellEffects:
    means: Effects
    at_centres: Effects
    layer: Floats
    """The mean anomaly (mGal) of the condensed layer, on the geoid."""


def _effects(
    integrator: NewtonIntegrator, longitude: Floats, latitude: Floats, height: Floats | None, averaged: float
) -> Effects:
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

    integrator.integrate(longitude, latitude, height, receive, condensed=True, averaged=averaged)
    return found


def _prepared(ground: Ground, area: Footprint | Grid) -> Callable[..., Effects]:
    return partial(_effects, NewtonIntegrator(ground, area))


class Terrain:
    """One ground model, for any number of points in a region.

    If that is a grid, its cells are those of an integral, and ``NewtonIntegrator`` goes no finer than they need.
    """

    def __init__(self, ground: Ground, region: Footprint | Grid) -> None:
        self.ground, self._region = ground, region
        self._integrator = NewtonIntegrator(ground, region)
        self.columns = Columns(ground, self._integrator.sampler)
        setup = (
            partial(_prepared, ground, region) if current_job().cluster else lambda: partial(_effects, self._integrator)
        )
        self._workers = Workers(setup)

    @cached_property
    def key(self) -> str:
        return cache_key(self.ground, self._region)

    def _at(self, longitude: Floats, latitude: Floats, height: Floats | None, averaged: float) -> Effects:
        if not len(longitude):
            return {name: np.zeros(0) for name in _NAMES}
        task = {"longitude": longitude, "latitude": latitude, "height": height, "averaged": averaged}
        return self._workers.at(task)

    def effects(self, longitude: Floats, latitude: Floats, height: Floats | None = None) -> Effects:
        """At a ``height`` (m), or else on the ground's surface."""
        compute = partial(self._at, longitude, latitude, height, 0.0)
        return cached("effects", (self.key, longitude, latitude, height), compute)

    def in_cells(self, grid: Grid, detailed: Flags, *, has_data: bool = True) -> CellEffects:
        """Means are taken where ``detailed``. Elsewhere the centre stands in, but for the height and the layer.

        The effects at the centres are exact only if the grid ``has_data`` that may refer to them. Without data, an
        integral needs the means of the potentials above all, which are smooth.
        """
        place = self.key, grid.shape, grid.transform, grid.wkt
        with stage(0, 0.05):
            columns = cached("columns", place, lambda: dict(zip("hm", self.columns.means(grid, 3), strict=True)))
        height, moments = columns["h"], columns["m"]
        wanted = float(np.prod(grid.cell_sides) / np.prod(self.ground.dem.cell_sides))
        if not isinstance(self._region, Grid):
            wanted = min(wanted, _MOST_SAMPLES / max(np.count_nonzero(detailed), 1))
        elif not has_data:
            wanted = min(wanted, _ENOUGH_FOR_POTENTIALS)
        lattice = max((pair for pair in _LATTICES if pair[0] <= wanted), default=_LATTICES[0])
        found = np.empty((2, len(_NAMES), grid.values.size))
        samples, done = np.where(detailed.ravel(), lattice[0], 1), 0
        for cells in self._pieces(grid, samples):
            with stage(*(0.05 + 0.95 * np.array([done, done := done + samples[cells].sum()]) / samples.sum())):
                options = cells, detailed.ravel()[cells], lattice, has_data
                piece = cached("cells", (place, options), partial(self._in_some_cells, grid, *options))
            found[:, :, cells] = piece["means"], piece["centres"]
        means, at_centres = (dict(zip(_NAMES, rows.reshape(-1, *grid.shape), strict=True)) for rows in found)
        # Most of what a few samples miss is the plate between their mean height and the true one.
        density = np.where(height > 1, moments[0] / np.maximum(height, 1), STANDARD_DENSITY)
        means["attraction"] += PLATE * density * (height - means["height"])
        means["height"] = height
        layer = PLATE * condensed_density(moments) - 1.5 * means["condensed"] / RADIUS / MGAL
        return CellEffects(means, at_centres, layer)

    def _pieces(self, grid: Grid, samples: Integers) -> list[Integers]:
        """Of the cells, tile by tile. Each piece is kept as it is finished."""
        tiling = self._integrator.tiling
        tiles = tiling.tiles(*flat_centres(grid))[1] if tiling else [np.arange(grid.values.size)]
        counts = (np.cumsum(samples[cells]) for cells in tiles)
        return [
            cells[some]
            for cells, count in zip(tiles, counts, strict=True)
            for some in groups((count - 1) * -(-count[-1] // _SAMPLES_A_CALL) // count[-1])
        ]

    def _in_some_cells(
        self, grid: Grid, cells: Integers, detailed: Flags, lattice: tuple[int, int], exact: bool
    ) -> dict[str, Floats]:
        """The "means" and the "centres", each with a row for every effect."""
        (count, generator), (row, column) = lattice, np.divmod(cells, grid.shape[1])
        spacing = np.sqrt(np.prod(grid.cell_sides)) / _SPACINGS_A_CELL if isinstance(self._region, Grid) else 0.0
        steps = np.delete(np.arange(count) - count // 2, count // 2)
        across, down = steps / count, ((steps * generator + count // 2) % count - count // 2) / count
        others = grid.lonlat((column[detailed, None] + across).ravel(), (row[detailed, None] + down).ravel())
        centres = grid.lonlat(column, row)
        if exact and spacing:
            with stage(0, 0.3):
                first = self._at(*centres, None, 0.0)
            with stage(0.3, 1):
                rest = self._at(*others, None, float(spacing))
            values = np.array([np.append(first[name], rest[name]) for name in _NAMES])
        else:
            longitude, latitude = np.hstack([centres, others])
            both = self._at(longitude, latitude, None, float(spacing))
            values = np.array([both[name] for name in _NAMES])
        means = values[:, : len(cells)].copy()
        means[:, detailed] += values[:, len(cells) :].reshape(len(_NAMES), -1, count - 1).sum(axis=2)
        return {"means": means / np.where(detailed, count, 1), "centres": values[:, : len(cells)]}
