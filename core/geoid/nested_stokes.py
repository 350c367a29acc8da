"""Stokes's integral of a field that can be computed anywhere, over as wide and as fine a grid as it needs.

The grids lie on a sphere turned so that its equator runs through the area, where cells are square. The core, which
holds the masses, is refined until the result settles where it is wanted. Around it the field is smooth, and each
further grid has cells twice as wide as the last. The grids fade into each other.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, pairwise, repeat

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
_FADE_START, _FADE_END, _MARGIN = 8, 16, 28
"""In cells beyond the core. A grid has the field to itself up to the first, and reaches on, empty, to the last."""
_WANTED_MARGIN = 8
"""So many cells away, what a mesh misses between its samples hardly shows."""
_REACH_IN_RADII = 30
_WIDEST = np.radians(85)
_FIRST_CELLS, _FIRST_STEP, _MOST_CELLS = 30_000, 1000.0, 2_000_000
_NO_SHARE = 1e-9
_LEAST_CORE = 500 / RADIUS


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

    def holds(self, east: Floats, north: Floats) -> Flags:
        return (
            (east > self.axes[0][0])
            & (east < self.axes[0][-1])
            & (north > self.axes[1][0])
            & (north < self.axes[1][-1])
        )


class _Potential:
    """Stokes's integral of the anomalies on one mesh, anywhere on that mesh."""

    def __init__(self, mesh: _Mesh, anomalies: Floats) -> None:
        self.mesh = mesh
        potentials = mesh.operator.potential(anomalies.astype(np.float32))
        self._splines = run_tasks(partial(ndimage.spline_filter, mode="nearest"), list(potentials))

    def at(self, east: Floats, north: Floats) -> Floats:
        cells = [
            axis / self.mesh.step - first for axis, first in zip((north, east), self.mesh.first[::-1], strict=True)
        ]
        return np.array(
            [ndimage.map_coordinates(spline, cells, prefilter=False, mode="nearest") for spline in self._splines]
        )


class StokesField:
    """The disturbing potential (m²/s²) of some anomalies, over ``wanted`` and the ``core`` that causes them.

    ``step`` is the finest cell (m); without it, cells are halved until the potential is good to ``tolerance`` of its
    peak, or to ``least_error``. If the masses go on beyond the core (``is_cut``), the anomalies there are left out.
    Otherwise they count out to so many ``radii`` of the core, and what is lost falls with the square of that.
    """

    def __init__(
        self,
        anomalies: Anomalies,
        rotation: Rotation,
        core: Box,
        wanted: Box,
        *,
        is_cut: bool,
        step: float | None,
        tolerance: float,
        least_error: float,
        radii: float = _REACH_IN_RADII,
    ) -> None:
        self._anomalies, self._rotation, self._radii = anomalies, rotation, radii
        core = (core[0] - _LEAST_CORE, core[1] - _LEAST_CORE, core[2] + _LEAST_CORE, core[3] + _LEAST_CORE)
        area = (core[2] - core[0]) * (core[3] - core[1])
        finest = np.sqrt(area / _MOST_CELLS)
        usual = max(min(np.sqrt(area / _FIRST_CELLS), _FIRST_STEP / RADIUS), 4 * finest)
        mesh = _Mesh(core, step / RADIUS if step else usual)
        share = 0.85 if step else 0.15
        with stage(0, share):
            self._known = {mesh: self._sample(mesh, mesh.share_of(mesh) > _NO_SHARE)}
        """The anomalies of each mesh so far, from the coarsest."""
        with stage(share, share):
            potential = _Potential(mesh, self._known[mesh] * mesh.share_of(mesh))
        self.error: float | None = None
        """The estimated error that a thousandth of the affected area exceeds, if the step was chosen here."""
        if not step:
            with stage(share, 0.85):
                potential = self._settled(potential, wanted, finest, (tolerance, least_error))
        self.step = potential.mesh.step * RADIUS
        with stage(0.85, 1):
            self._terms = self._extend(potential, core, wanted, is_cut)

    def _settled(self, potential: _Potential, wanted: Box, finest: float, limits: tuple[float, float]) -> _Potential:
        """Halves the cells: once over the whole core, and then only where their detail reaches what is wanted."""
        (tolerance, least_error), mesh, peak = limits, potential.mesh, 0.0
        # How many halvings are needed is not known beforehand. Two is usual.
        marks = pairwise(chain((0.0, 0.35, 0.85, 0.95), repeat(1.0)))
        while mesh.step / 2 >= finest * 0.99:
            coarse, (start, end) = mesh, next(marks)
            near = np.add(wanted, _WANTED_MARGIN * coarse.step * np.array([-1, -1, 1, 1]))
            mesh = _Mesh(coarse.core if self.error is None else clipped_box(tuple(near), coarse.core), coarse.step / 2)
            with stage(start, end):
                self._known[mesh] = self._refined(self._known[coarse], coarse, mesh)
            with stage(end, end):
                potential = _Potential(mesh, self._known[mesh] * mesh.share_of(mesh))
            # The coarser samples get the finer mesh's share, so that the two differ by their sampling alone.
            with stage(end, end):
                before = _Potential(coarse, self._known[coarse] * coarse.share_of(mesh))
            self.error, peak = _remaining_error(before, potential, tolerance, peak)
            if self.error <= max(tolerance * peak, least_error):
                break
        return potential

    def _refined(self, known: Floats, coarse: _Mesh, mesh: _Mesh) -> Floats:
        """The anomalies on a mesh, of which those ``known`` on the one twice as ``coarse`` are a quarter."""
        missing = mesh.share_of(mesh) > _NO_SHARE
        missing[::2, ::2] = False
        samples = self._sample(mesh, missing)
        samples[:, ::2, ::2] = known[mesh.within(coarse)]
        return samples

    def _sample(self, mesh: _Mesh, where: Flags) -> Floats:
        """The anomalies in some cells, and 0 in the others."""
        rows, columns = np.nonzero(where)
        places = self._rotation.turn_back(mesh.axes[0][columns], mesh.axes[1][rows])
        values = self._anomalies(*places, mesh.step * RADIUS)
        field = np.zeros((len(values), *where.shape))
        field[:, rows, columns] = values
        return field

    def _extend(
        self, finest: _Potential, core: Box, wanted: Box, is_cut: bool
    ) -> list[tuple[_Potential, _Potential | None]]:
        """For each mesh, its potential, and what the next coarser mesh makes of the same anomalies."""
        box = np.array(core)
        beyond = max(*(box[:2] - wanted[:2]), *(wanted[2:] - box[2:]), 0)
        reach = max(0 if is_cut else self._radii * np.hypot(*(box[2:] - box[:2])) / 2, 2 * beyond)
        meshes = list(reversed(self._known))
        while meshes[1:] and meshes[-2].core == core and _FADE_START * meshes[-2].step >= reach:
            meshes.pop()
        while (
            _FADE_START * meshes[-1].step < reach and np.abs(box).max() + 2 * (_MARGIN + 2) * meshes[-1].step < _WIDEST
        ):
            meshes.append(_Mesh(core, 2 * meshes[-1].step))
        terms: list[tuple[_Potential, _Potential | None]] = []
        potential, field = finest, self._known[finest.mesh] * finest.mesh.share_of(finest.mesh)
        for done, (finer, coarser) in enumerate(pairwise(meshes)):
            with stage(1 - 0.6**done, 1 - 0.6 ** (done + 1)):
                field = _coarsened(field, finer, coarser)
                terms.append((potential, _Potential(coarser, field)))
                share = coarser.share_of(coarser) - coarser.share_of(finer)
                if coarser in self._known and not (is_cut and finer.core == core):
                    field = field + share * self._known[coarser]
                elif not is_cut:
                    field = field + share * self._sample(coarser, share > _NO_SHARE)
                potential = _Potential(coarser, field)
        self._known.clear()
        return [*terms, (potential, None)]

    def at(self, longitude: Floats, latitude: Floats) -> Floats:
        """A row for each field: the coarsest mesh's potential, and the detail that each finer one adds."""
        east, north = self._rotation.turn(longitude, latitude)
        total = self._terms[-1][0].at(east, north)
        for own, coarser in self._terms:
            if coarser:
                inside = own.mesh.holds(east, north)
                total[:, inside] += own.at(east[inside], north[inside]) - coarser.at(east[inside], north[inside])
        return total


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
