"""The ground at quadrature nodes: its surface, its lateral density, and where density in 3D changes in a column.

Heights here are log-heights, and densities are contrasts against the standard 2670 kg/m³.
"""

from __future__ import annotations

import threading
from copy import copy
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..files import world_relief
from ..numerics import (
    VOID,
    ColumnSheet,
    Cover,
    Frame,
    GridSampler,
    Interfaces,
    Layer,
    Nodes,
    Outlines,
    Stencil,
    bordered,
    centres_near,
    cover_nodes,
    sample_cells,
    sample_surface,
)
from ..reference import RADIUS, STANDARD_DENSITY
from ..runtime import Floats, Integers, inlined, kernel, run_tasks, stage
from ..spatial import Footprint, Grid, value_range
from .shells import shell_volume

if TYPE_CHECKING:
    from .ground import Ground


_MOST_SAMPLES = 2e6  # of density in 3D, in one sheet
_MOST_SLAB_SAMPLES = 40e6  # in the sheets of all slabs together
_COARSEST_WANTED = 250.0  # m
_FINEST_SPACING = 4.0  # m
_SAMPLES_ACROSS_BODY = 12

BOTTOM, TOP, SHARE, VALUE, IS_CONTRAST = range(5)
"""The entries of a span: the part of a column that one body, stratum or level fills. ``VALUE`` is ρ − 2670."""


@inlined
def to_log_height(height: float) -> float:
    """``log_height`` as a series, for kernels."""
    return height * (1 - height * (1 / (2 * RADIUS) - height * (1 / (3 * RADIUS**2))))


@inlined
def to_plain_height(log: Any) -> Any:
    """``plain_height`` as a series, for kernels."""
    return log * (1 + log * (1 / (2 * RADIUS) + log * (1 / (6 * RADIUS**2))))


def log_height(height: Floats) -> Floats:
    """The log-height (m) of a height H (m).

        t = R ln(1 + H / R)

    ``column_integral`` shows why Newton's integral is taken in it.
    """
    return RADIUS * np.log1p(height / RADIUS)


def plain_height(log: Floats) -> Floats:
    """The height (m) of a log-height t (m).

        H = R (exp(t / R) − 1)

    It is the inverse of ``log_height``.
    """
    return RADIUS * np.expm1(log / RADIUS)


@kernel
def _to_log_heights(table: Floats) -> None:
    for index in range(len(table)):
        table[index] = to_log_height(max(table[index], 0.0)) if table[index] > VOID / 2 else VOID


@kernel
def _to_signed_log_heights(table: Floats) -> None:
    for index in range(len(table)):
        table[index] = to_log_height(table[index]) if table[index] > VOID / 2 else VOID


def _to_contrasts(table: Floats) -> None:
    table -= STANDARD_DENSITY


@cache
def _world_surface(relief: Grid) -> GridSampler:
    return GridSampler(relief, _to_log_heights)


class GroundSampler:
    """The ground at quadrature nodes: log-heights, and density minus the standard."""

    lift = 0.0
    """What it adds to all log-heights (m)."""
    _is_signed = False

    def __init__(self, ground: Ground) -> None:
        convert = _to_signed_log_heights if self._is_signed else _to_log_heights
        with stage(0, 0):
            self._heights = [GridSampler(dem, convert) for dem in ground.surface.dems]
        self._heights += run_tasks(_world_surface, [world_relief()] if ground.surface.world_relief else [])
        self._most_sheets = len(ground.surface.dems) + 1
        self._set_density(ground.density_model.lateral, sum(max(end, 0) for end in value_range(ground.dem)) / 2)

    def _set_density(self, density: Grid | None, middle_height: float) -> None:
        self._density = GridSampler(density, _to_contrasts, STANDARD_DENSITY) if density else None
        self.layer = Layer(self, density is not None, middle_height)

    def with_density(self, density: Grid | None) -> GroundSampler:
        """A sampler for another lateral model, which shares the tables of the heights."""
        other = copy(self)
        other._set_density(density, self.layer.middle_height)
        return other

    def read_in_full(self, spacing: float) -> None:
        for surface in filter(None, (self._heights[0], self._density)):
            surface.read_in_full(spacing)

    def contrast(self, nodes: Nodes) -> Floats:
        return self._density.sample(nodes)[0] if self._density else np.zeros(nodes.shape, np.float32)

    def __call__(self, nodes: Nodes) -> list[ColumnSheet]:
        """A sheet for the DEM, and one for each coarser source for as long as any node is left uncovered."""
        height, cover = self._heights[0].sample(nodes)
        # Without a density model nothing reads the third array.
        contrast = self.contrast(nodes) if self._density else height
        sheets, centres = [ColumnSheet(cover, height, contrast)], np.arange(len(cover))
        while len(sheets) < self._most_sheets and (exposed := cover.min(axis=1) < 1).any():
            centres, covered = centres[exposed], cover[exposed]
            sheet = ColumnSheet(np.zeros(nodes.shape, np.float32), np.zeros(nodes.shape, np.float32), contrast)
            if len(sheets) < len(self._heights):
                sheet.height[centres], cover = self._heights[len(sheets)].sample(nodes.subset(centres))
                # Where two edges cross one node, the finer source is taken to lie within the coarser.
                cover = np.maximum(cover, covered)
            else:
                cover = np.ones_like(covered)
            sheet.cover[centres] = cover - covered
            sheets.append(sheet)
        return sheets


class SignedSampler(GroundSampler):
    """A sampler that keeps the ground below sea level or, with ``only_below``, nothing else.

    A pyramid holds no negative heights, so all are lifted. In log-heights that only scales the Earth a little.
    """

    _is_signed = True

    def __init__(self, ground: Ground, only_below: bool) -> None:
        super().__init__(ground)
        lowest = min(0.0, *(value_range(dem)[0] for dem in ground.surface.dems))
        self.lift, self._highest = float(np.ceil(-log_height(np.array(lowest)))), 0 if only_below else np.inf
        self.layer = Layer(self, False, self.lift / 2 + (0 if only_below else self.layer.middle_height))

    def __call__(self, nodes: Nodes) -> list[ColumnSheet]:
        sheets = super().__call__(nodes)
        for sheet in sheets if self.lift else ():
            np.add(np.minimum(sheet.height, self._highest), self.lift, out=sheet.height)
        return sheets


def mean_surface(sheets: list[ColumnSheet]) -> Floats:
    """The log-height of the ground at each node, whatever its sources."""
    return sheets[0].height if len(sheets) == 1 else np.sum([sheet.cover * sheet.height for sheet in sheets], axis=0)


def surface_at(sheets: list[ColumnSheet], node: int) -> Floats:
    """The log-height at one node of each centre, from the finest source that touches it."""
    surface = sheets[-1].height[:, node].astype(float)
    for sheet in sheets[-2::-1]:
        surface = np.where(sheet.cover[:, node] > 0, sheet.height[:, node], surface)
    return surface


class BodySampler:
    """The contrast of all 3D density against the lateral model; with ``column_mean``, spread evenly up each column."""

    def __init__(self, ground: Ground, sampler: GroundSampler, *, column_mean: bool = False) -> None:
        self._dem, self._sampler, self._column_mean = ground.dem, sampler, column_mean
        self._model = model = ground.density_model
        self._strata = [bordered(stratum.bottom, VOID) for stratum in model.strata]
        self._levels = []
        for level in model.levels:
            table = bordered(level.density, 0.0)
            self._levels.append((np.where(table > 0, table - STANDARD_DENSITY, table), (table > 0).astype(np.float32)))
        self._in_frame: dict[Frame, tuple[Outlines, _BodyTable, Floats]] = {}
        self._lock = threading.Lock()
        self.layer = Layer(self, False, sampler.layer.middle_height, stacked=True)
        self.support = Footprint.union(model.footprints_3d)
        self.samples_at_once = max(400_000 // (1 + len(model.grids_3d) // 2), 25_000)

    def spacing(self, area: float) -> float:
        """The spacing (m) over an area (m²): fine enough for the terrain and the smallest body, if memory allows."""
        model = self._model
        wanted = [_COARSEST_WANTED, np.sqrt(np.prod(self._dem.cell_sides))]
        wanted += [np.sqrt(np.prod(grid.cell_sides)) for grid in model.grids_3d]
        wanted += [model.bodies.smallest_width / _SAMPLES_ACROSS_BODY] if model.bodies else []
        highest = max(value_range(self._dem)[1], 0)
        return float(
            max(
                min(wanted),
                np.sqrt(area / _MOST_SAMPLES),
                np.cbrt(area * highest / _MOST_SLAB_SAMPLES),
                _FINEST_SPACING,
            )
        )

    def _placed(self, frame: Frame) -> tuple[Outlines, _BodyTable, Floats]:
        """The bodies in a frame, and the boxes of all 3D density there."""
        with self._lock:
            if frame not in self._in_frame:
                outlines = Outlines.project([body.rings for body in self._model.bodies], frame)
                # A raster that spans a hemisphere has no bounds in the plane.
                rasters = [
                    frame.box(grid.footprint) if grid.footprint.radius < 1 else (-np.inf, -np.inf, np.inf, np.inf)
                    for grid in self._model.grids_3d
                ]
                self._in_frame[frame] = outlines, self._body_table(frame), np.vstack([outlines.boxes, *rasters])
            return self._in_frame[frame]

    def _body_table(self, frame: Frame) -> _BodyTable:
        bodies = self._model.bodies
        plane = np.zeros((len(bodies), 4))
        for row, body in zip(plane, bodies, strict=True):
            if any(body.slope):
                # A step of one metre uphill gives the direction and the scale that the frame has there.
                steepness = np.hypot(*body.slope)
                x, y = frame.project(*body.centroid.lonlat(*np.outer(body.slope, [0, 1 / steepness])))
                step = np.array([x[1] - x[0], y[1] - y[0]])
                row[:] = x[0], y[0], *(steepness * step / (step @ step))
        ends = [[(end.offset, end.follows, end.tilts) for end in (body.bottom, body.top)] for body in bodies]
        return _BodyTable(
            np.array([body.value - (0 if body.is_contrast else STANDARD_DENSITY) for body in bodies], float),
            np.array([body.is_contrast for body in bodies], float),
            np.array(ends, float).reshape(-1, 2, 3),
            plane,
        )

    def __call__(self, nodes: Nodes) -> Interfaces:
        outlines, table, boxes = self._placed(nodes.frame)
        centres = centres_near(boxes, nodes)
        if not len(centres):
            return Interfaces(centres, np.empty(0, np.float32), np.empty(0, np.float32))
        near = nodes.subset(centres)
        sheets = self._sampler(near)
        surface = mean_surface(sheets)
        lateral = at_centres = sheets[0].value if self._model.lateral else np.zeros_like(surface)
        if self._model.lateral:
            pinpoints = near.stencil._replace(width=1e-3 * near.stencil.width)
            at_centres = self._sampler.contrast(Nodes(near.frame, near.x, near.y, pinpoints, near.reach))
        cover, rasters = cover_nodes(outlines, near), self._raster_spans(near, surface)
        room = 2 * (len(cover.next) + len(rasters) * surface.size)
        found = Interfaces(np.empty(room, np.int64), np.empty(room, np.float32), np.empty(room, np.float32))
        most = len(rasters) + len(table.value)
        sampled = _SampledGround(centres, near.x, near.y, near.reach, near.stencil, surface, lateral, at_centres)
        count = _find_interfaces(
            sampled, cover, table, rasters, self._column_mean, np.empty((most, 5)), np.empty(2 * most), found
        )
        return Interfaces(*(entries[:count] for entries in found))

    def _raster_spans(self, nodes: Nodes, log_surface: Floats) -> Floats:
        """The spans of the strata, then of the levels, at every node."""
        model = self._model
        spans = np.empty((len(model.grids_3d), IS_CONTRAST, *nodes.shape), np.float32)
        if not len(spans):
            return spans
        surface = plain_height(log_surface)
        for index, (stratum, table) in enumerate(zip(model.strata, self._strata, strict=True)):
            span, ceiling = spans[index], surface
            value, span[SHARE] = sample_surface(stratum.bottom, table, nodes)
            for upper in spans[:index]:
                # Where both rasters end within one node, they are taken to end together.
                overlying = np.minimum(upper[SHARE] / np.maximum(span[SHARE], 1e-6), 1)
                ceiling = ceiling + overlying * np.minimum(upper[BOTTOM] - ceiling, 0)
            bottom = value if stratum.kind == "height" else (surface if stratum.kind == "depth" else ceiling) - value
            span[BOTTOM], span[TOP] = np.minimum(bottom, ceiling), ceiling
            span[VALUE] = stratum.density - STANDARD_DENSITY
        for span, level, (contrast, known) in zip(spans[len(model.strata) :], model.levels, self._levels, strict=True):
            span[BOTTOM], span[TOP] = (surface - end if level.depths else end for end in (level.bottom, level.top))
            span[SHARE] = sample_cells(level.density, known, nodes)
            span[VALUE] = sample_cells(level.density, contrast, nodes) / np.maximum(span[SHARE], 1e-6)
        return spans


class _BodyTable(NamedTuple):
    """The bodies in one frame, as arrays that a kernel can take."""

    value: Floats
    is_contrast: Floats
    ends: Floats
    """For the bottom and the top: the offset, and 1 or 0 for whether it follows the ground and whether it tilts."""
    plane: Floats
    """The centroid's x and y, and the rise along each, in the frame."""


class _SampledGround(NamedTuple):
    """The surface and the lateral model at the nodes around some centres."""

    centres: Integers
    x: Floats
    y: Floats
    reach: float
    stencil: Stencil
    surface: Floats
    lateral: Floats
    lateral_at_centre: Floats
    """The lateral contrast: its mean over each node's square, and its value at the very node."""


@inlined
def _put_span(spans: Floats, count: int, bottom: float, top: float, surface: float, rest: tuple[Any, Any, Any]) -> int:
    """Clip a span to the ground, and keep it if anything is left."""
    spans[count, BOTTOM], spans[count, TOP] = max(bottom, 0.0), min(top, surface)
    spans[count, SHARE], spans[count, VALUE], spans[count, IS_CONTRAST] = rest
    return count + (spans[count, TOP] > spans[count, BOTTOM] and rest[0] > 0)


@inlined
def _lateral(sampled: _SampledGround, centre: int, node: int, share: float) -> float:
    """The lateral contrast in the ``share`` of a node's square that a span fills.

    A lake or a body often has the same edge as a unit of the lateral model, and then the mean is wrong for both sides.
    The side that fills more than half the square holds its centre and has the value there; the other has the rest.
    """
    mean, at_centre = sampled.lateral[centre, node], sampled.lateral_at_centre[centre, node]
    if share > 0.5:
        return mean if share > 0.999 else at_centre
    return mean - (at_centre - mean) * (1 - share) / max(share, 0.05)


@inlined
def _collect_spans(
    sampled: _SampledGround, centre: int, node: int, cover: Cover, table: _BodyTable, rasters: Floats, spans: Floats
) -> int:
    """The spans of one column, the one that overrides all others first, as contrasts against the lateral model."""
    surface = to_plain_height(sampled.surface[centre, node])
    count, entry = 0, cover.first[centre, node]
    while entry >= 0:
        body = cover.polygon[entry]
        east = sampled.x[centre] + sampled.reach * sampled.stencil.x[node] - table.plane[body, 0]
        north = sampled.y[centre] + sampled.reach * sampled.stencil.y[node] - table.plane[body, 1]
        rise, ends = east * table.plane[body, 2] + north * table.plane[body, 3], table.ends
        bottom = ends[body, 0, 0] + ends[body, 0, 1] * surface + ends[body, 0, 2] * rise
        top = ends[body, 1, 0] + ends[body, 1, 1] * surface + ends[body, 1, 2] * rise
        contrast = table.value[body] - (1 - table.is_contrast[body]) * _lateral(
            sampled, centre, node, cover.share[entry]
        )
        count = _put_span(
            spans, count, bottom, top, surface, (np.float64(cover.share[entry]), contrast, table.is_contrast[body])
        )
        entry = cover.next[entry]
    for raster in range(len(rasters)):
        share = np.float64(rasters[raster, SHARE, centre, node])
        contrast = rasters[raster, VALUE, centre, node] - _lateral(
            sampled, centre, node, rasters[raster, SHARE, centre, node]
        )
        bottom, top = rasters[raster, BOTTOM, centre, node], rasters[raster, TOP, centre, node]
        count = _put_span(spans, count, bottom, top, surface, (share, contrast, 0.0))
    return count


@inlined
def _contrast_at(spans: Floats, count: int, height: float) -> float:
    """Contrasts add up. Whole densities take what is left of the node's square, so that neighbours share it."""
    contrast, free = 0.0, 1.0
    for span in range(count):
        if spans[span, BOTTOM] < height < spans[span, TOP]:
            share = spans[span, SHARE]
            if not spans[span, IS_CONTRAST]:
                share = min(share, free)
                free -= share
            contrast += share * spans[span, VALUE]
    return contrast


@inlined
def _emit(found: Interfaces, count: int, node: int, weight: float, height: float) -> int:
    """Add an interface; merge it with the last one if they coincide."""
    log_height = np.float32(to_log_height(height))
    if count and found.node[count - 1] == node and found.height[count - 1] == log_height:
        count -= 1
        weight += found.weight[count]
    found.node[count], found.weight[count], found.height[count] = node, weight, log_height
    return count + (abs(weight) > 1e-4)


@inlined
def _emit_overlapping(spans: Floats, span_count: int, cuts: Floats, found: Interfaces, count: int, node: int) -> int:
    """Add the interfaces of spans that overlap: sort all their ends, and take the contrast between each two."""
    for index in range(2 * span_count):
        height, at = spans[index // 2, TOP if index % 2 else BOTTOM], index
        while at and cuts[at - 1] < height:
            cuts[at] = cuts[at - 1]
            at -= 1
        cuts[at] = height
    above = 0.0
    for index in range(2 * span_count):
        is_last = index == 2 * span_count - 1
        if is_last or cuts[index + 1] < cuts[index]:
            below = 0.0 if is_last else _contrast_at(spans, span_count, (cuts[index] + cuts[index + 1]) / 2)
            count, above = _emit(found, count, node, below - above, cuts[index]), below
    return count


_shell_volume: Any = inlined(shell_volume)


@kernel
def _find_interfaces(
    sampled: _SampledGround,
    cover: Cover,
    table: _BodyTable,
    rasters: Floats,
    column_mean: bool,
    spans: Floats,
    cuts: Floats,
    found: Interfaces,
) -> int:
    """Fill ``found`` with the heights at which each column's density changes, and return their number."""
    count = 0
    for centre in range(len(sampled.x)):
        for node in range(len(sampled.stencil.x)):
            if cover.first[centre, node] < 0 and not len(rasters):
                continue
            flat, start = sampled.centres[centre] * len(sampled.stencil.x) + node, count
            span_count = _collect_spans(sampled, centre, node, cover, table, rasters, spans)
            are_stacked = True
            for span in range(1, span_count):
                are_stacked &= spans[span, TOP] <= spans[span - 1, BOTTOM]
            if are_stacked:
                for span in range(span_count):
                    weight = spans[span, SHARE] * spans[span, VALUE]
                    count = _emit(found, count, flat, weight, spans[span, TOP])
                    count = _emit(found, count, flat, -weight, spans[span, BOTTOM])
            else:
                count = _emit_overlapping(spans, span_count, cuts, found, count, flat)
            if column_mean and count > start:
                mass, surface = 0.0, to_plain_height(sampled.surface[centre, node])
                for index in range(start, count):
                    mass += found.weight[index] * _shell_volume(to_plain_height(found.height[index]))
                count = _emit(found, start, flat, mass / _shell_volume(surface), surface)
                count = _emit(found, count, flat, -mass / _shell_volume(surface), 0.0)
    return count
