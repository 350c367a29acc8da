"""Stokes's integral of anomalies that can be computed anywhere, on meshes as wide and as fine as they need.

The meshes lie on a sphere that is turned so that its equator runs through the area, where cells are square. The core,
which holds the masses, is refined until the result settles where it is wanted. Around it the field is smooth, and each
further mesh has cells twice as wide as the last. The meshes fade into each other.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, pairwise, repeat
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ..numerics import Box, Frame, clipped_box
from ..reference import RADIUS
from ..runtime import Flags, Floats, run_tasks, stage
from ..spatial import Footprint
from .stokes import StokesOperator

Anomalies = Callable[[Floats, Floats, float], Floats]
"""Gives some fields (m/s²), a row for each, at longitudes and latitudes that are a step (m) apart.

Their sum decides the refinement.
"""

_ORIGIN = Frame(0.0, 0.0)
_FADE_START = 8  # cells beyond the core
"""Up to there, a mesh has the field to itself."""
_FADE_END = 16  # cells beyond the core
_MARGIN = 28  # cells beyond the core
"""Up to there a mesh reaches on, without anomalies."""
_WANTED_MARGIN = 8  # cells
"""So far away, what a mesh misses between its samples hardly shows."""
_WIDEST = np.radians(85)
_FIRST_CELLS = 30_000
_FIRST_STEP = 1000.0  # m
_MOST_CELLS = 2_000_000
_NO_SHARE = 1e-9
_LEAST_CORE = 500 / RADIUS  # radians


@dataclass(frozen=True)
class Rotation:
    """Longitudes and latitudes (radians) on a sphere whose origin is the middle of a frame."""

    frame: Frame

    def turn(self, longitude: Floats, latitude: Floats) -> Floats:
        return np.radians(_ORIGIN.lonlat(*self.frame.project(longitude, latitude)))

    def turn_back(self, east: Floats, north: Floats) -> tuple[Floats, Floats]:
        return self.frame.lonlat(*_ORIGIN.project(np.degrees(east), np.degrees(north)))

    def box(self, footprint: Footprint) -> Box:
        east, north = self.turn(footprint.longitude, footprint.latitude)
        return east.min(), north.min(), east.max(), north.max()

    def footprint(self, box: Box) -> Footprint:
        return Footprint.around(
            *self.turn_back(*np.meshgrid(np.linspace(box[0], box[2], 17), np.linspace(box[1], box[3], 17)))
        )


class Core(NamedTuple):
    """Where the anomalies are rough, because the masses are there."""

    rotation: Rotation
    box: Box
    is_cut: bool
    """Whether the masses go on beyond the box. The anomalies out there are then left out."""


@dataclass(frozen=True, eq=False)
class _Mesh:
    """Cells of one size over the core and its margin. Every second centre is one of the mesh twice as wide."""

    core: Box
    step: float

    @cached_property
    def first(self) -> Floats:
        return 2 * np.floor((np.array(self.core[:2]) / self.step - _MARGIN) / 2).astype(int)

    @cached_property
    def axes(self) -> tuple[Floats, Floats]:
        last = 2 * np.ceil((np.array(self.core[2:]) / self.step + _MARGIN) / 2).astype(int)
        east, north = (np.arange(*ends) * self.step for ends in zip(self.first, last, strict=True))
        return east, north

    @cached_property
    def operator(self) -> StokesOperator:
        return StokesOperator(self.axes[1], self.step, len(self.axes[0]))

    def share_of(self, other: _Mesh) -> Floats:
        """That which an ``other`` mesh and the finer ones have in each of this mesh's cells."""

        def along(axis: Floats, low: float, high: float) -> Floats:
            beyond = np.maximum(low - axis, axis - high) / other.step
            return np.cos(np.pi / 2 * np.clip((beyond - _FADE_START) / (_FADE_END - _FADE_START), 0, 1)) ** 2

        return np.outer(along(self.axes[1], *other.core[1::2]), along(self.axes[0], *other.core[::2]))

    def within(self, coarser: _Mesh) -> tuple[slice, slice, slice]:
        """The part of the coarser mesh's fields that has this mesh's even rows and columns."""
        column, row = self.first // 2 - coarser.first
        return np.s_[:, row : row + len(self.axes[1]) // 2, column : column + len(self.axes[0]) // 2]

    def potential(self, anomalies: Floats) -> _Potential:
        with stage(0, 0):
            potentials = self.operator.potential(anomalies.astype(np.float32))
            return _Potential(self, run_tasks(partial(ndimage.spline_filter, mode="nearest"), list(potentials)))

    def holds(self, east: Floats, north: Floats) -> Flags:
        return (
            (east > self.axes[0][0])
            & (east < self.axes[0][-1])
            & (north > self.axes[1][0])
            & (north < self.axes[1][-1])
        )


@dataclass(frozen=True, eq=False)
class _Potential:
    """Stokes's integral of the anomalies on one mesh, anywhere on that mesh."""

    mesh: _Mesh
    _splines: list[Floats]

    def at(self, east: Floats, north: Floats) -> Floats:
        cells = [
            axis / self.mesh.step - first for axis, first in zip((north, east), self.mesh.first[::-1], strict=True)
        ]
        return np.array(
            [ndimage.map_coordinates(spline, cells, prefilter=False, mode="nearest") for spline in self._splines]
        )


@dataclass(frozen=True, eq=False)
class NestedPotential:
    """The result of ``integrate_nested``: the disturbing potential (m²/s²) of each field of anomalies."""

    step: float
    """The finest cell (m)."""
    error: float | None
    """The estimated error that a thousandth of the affected area exceeds, unless the step was given."""
    _rotation: Rotation
    _details: list[tuple[_Potential, _Potential]]
    """For each mesh but the coarsest, its potential, and what the next coarser mesh makes of the same anomalies."""
    _coarsest: _Potential

    def at(self, longitude: Floats, latitude: Floats) -> Floats:
        """A row for each field: the coarsest mesh's potential, plus the detail that each finer one adds."""
        east, north = self._rotation.turn(longitude, latitude)
        total = self._coarsest.at(east, north)
        for own, coarser in self._details:
            inside = own.mesh.holds(east, north)
            total[:, inside] += own.at(east[inside], north[inside]) - coarser.at(east[inside], north[inside])
        return total


def integrate_nested(
    anomalies: Anomalies,
    core: Core,
    wanted: Footprint,
    *,
    step: float | None,
    tolerance: float,
    least_error: float,
    radii: float = 30.0,
) -> NestedPotential:
    """The potential over the ``wanted`` area and the ``core``.

    ``step`` is the finest cell (m). Without it, cells are halved until the potential is good to ``tolerance`` of its
    peak, or to ``least_error`` (m²/s²). The anomalies count out to so many ``radii`` of the core, and what is lost
    falls with the square of that.
    """
    sample, wanted_box = partial(_sample, anomalies, core.rotation), core.rotation.box(wanted)
    box = _widened(core.box, _LEAST_CORE)
    area = (box[2] - box[0]) * (box[3] - box[1])
    finest = np.sqrt(area / _MOST_CELLS)
    usual = max(min(np.sqrt(area / _FIRST_CELLS), _FIRST_STEP / RADIUS), 4 * finest)
    mesh, share = _Mesh(box, step / RADIUS if step else usual), 0.85 if step else 0.15
    with stage(0, share):
        known = {mesh: sample(mesh, mesh.share_of(mesh) > _NO_SHARE)}
    potential, error, peak = mesh.potential(known[mesh] * mesh.share_of(mesh)), None, 0.0
    # How many halvings are needed is not known beforehand. Two is usual.
    marks = pairwise(chain((share, 0.4, 0.75, 0.8), repeat(0.85)))
    while not step and mesh.step / 2 >= finest * 0.99:
        # The first halving is over the whole core, and the others only where their detail reaches what is wanted.
        coarse, near = mesh, _widened(wanted_box, _WANTED_MARGIN * mesh.step)
        mesh = _Mesh(coarse.core if error is None else clipped_box(near, coarse.core), coarse.step / 2)
        with stage(*next(marks)):
            known[mesh] = _refined(sample, known[coarse], coarse, mesh)
        potential = mesh.potential(known[mesh] * mesh.share_of(mesh))
        # The coarser samples get the finer mesh's share, so that the two differ by their sampling alone.
        before = coarse.potential(known[coarse] * coarse.share_of(mesh))
        error, peak = _remaining_error(before, potential, tolerance, peak)
        if error <= max(tolerance * peak, least_error):
            break
    meshes = _outward(list(reversed(known)), wanted_box, 0 if core.is_cut else radii)
    details, field = [], known[mesh] * mesh.share_of(mesh)
    for done, (finer, coarser) in enumerate(pairwise(meshes)):
        field = _coarsened(field, finer, coarser)
        details.append((potential, coarser.potential(field)))
        ring = coarser.share_of(coarser) - coarser.share_of(finer)
        if coarser in known and not (core.is_cut and finer.core == box):
            field = field + ring * known[coarser]
        elif not core.is_cut:
            with stage(1 - 0.15 * 0.6**done, 1 - 0.15 * 0.6 ** (done + 1)):
                field = field + ring * sample(coarser, ring > _NO_SHARE)
        potential = coarser.potential(field)
    return NestedPotential(mesh.step * RADIUS, error, core.rotation, details, potential)


def _widened(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def _sample(anomalies: Anomalies, rotation: Rotation, mesh: _Mesh, where: Flags) -> Floats:
    """The anomalies in some cells of a mesh, and 0 in the others."""
    rows, columns = np.nonzero(where)
    values = anomalies(*rotation.turn_back(mesh.axes[0][columns], mesh.axes[1][rows]), mesh.step * RADIUS)
    field = np.zeros((len(values), *where.shape))
    field[:, rows, columns] = values
    return field


def _refined(sample: Callable[[_Mesh, Flags], Floats], known: Floats, coarse: _Mesh, mesh: _Mesh) -> Floats:
    """The anomalies on a mesh, of which a quarter are ``known`` from the mesh that is twice as ``coarse``."""
    missing = mesh.share_of(mesh) > _NO_SHARE
    missing[::2, ::2] = False
    samples = sample(mesh, missing)
    samples[:, ::2, ::2] = known[mesh.within(coarse)]
    return samples


def _outward(meshes: list[_Mesh], wanted: Box, radii: float) -> list[_Mesh]:
    """The sampled ``meshes``, finest first, and as many coarser ones as reach the wanted box and so many radii."""
    core, box = meshes[-1].core, np.array(meshes[-1].core)
    beyond = max(*(box[:2] - wanted[:2]), *(wanted[2:] - box[2:]), 0)
    reach = max(radii * np.hypot(*(box[2:] - box[:2])) / 2, 2 * beyond)
    while meshes[1:] and meshes[-2].core == core and _FADE_START * meshes[-2].step >= reach:
        meshes.pop()
    while _FADE_START * meshes[-1].step < reach and np.abs(box).max() + 2 * (_MARGIN + 2) * meshes[-1].step < _WIDEST:
        meshes.append(_Mesh(core, 2 * meshes[-1].step))
    return meshes


def _remaining_error(coarse: _Potential, fine: _Potential, tolerance: float, peak: float) -> tuple[float, float]:
    """Richardson's estimate of the error of the ``fine`` potential, and the highest ``peak`` so far (m²/s²).

    error = |fine - coarse| / 3,  since it falls with the square of the step
    """
    east, north = np.meshgrid(*(axis[4:-4:2] for axis in fine.mesh.axes))
    before, after = coarse.at(east, north).sum(axis=0), fine.at(east, north).sum(axis=0)
    size = np.maximum(np.abs(after), np.abs(before))
    matters = size >= tolerance * size.max()
    return float(np.percentile(np.abs(after - before)[matters], 99.9)) / 3, max(peak, float(np.abs(after).max()))


def _coarsened(field: Floats, finer: _Mesh, coarser: _Mesh) -> Floats:
    """The same anomalies on the coarser mesh, with their integral kept."""
    weighted = field * np.cos(finer.axes[1])[:, None]
    for axis in (1, 2):
        weighted = ndimage.convolve1d(weighted, [0.25, 0.5, 0.25], axis, mode="constant")
    coarse = np.zeros((len(field), len(coarser.axes[1]), len(coarser.axes[0])))
    coarse[finer.within(coarser)] = weighted[:, ::2, ::2]
    return coarse / np.cos(coarser.axes[1])[:, None]
