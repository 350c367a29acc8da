"""Density in 3D at quadrature nodes: the heights in each column at which it changes, and by how much."""

from __future__ import annotations

import threading

import numpy as np

from ..numerics import (
    VOID,
    Frame,
    Interfaces,
    Layer,
    Nodes,
    Outlines,
    bordered,
    centres_near,
    cover_nodes,
    sample_cells,
    sample_surface,
)
from ..reference import STANDARD_DENSITY
from ..runtime import Floats
from ..spatial import Footprint, value_range
from .ground import Ground
from .ground_sampler import GroundSampler, mean_surface, plain_height
from .spans import BOTTOM, IS_CONTRAST, SHARE, TOP, VALUE, BodyTable, Place, find_interfaces

_SPARE_SAMPLES, _SPARE_SLAB_SAMPLES = 2e6, 40e6
_COARSEST_WANTED, _FINEST = 250.0, 4.0
_SAMPLES_ACROSS_BODY = 12


class BodySampler:
    """The contrast of all 3D density against the lateral model; with ``column_mean``, spread evenly up each column."""

    def __init__(self, ground: Ground, sampler: GroundSampler, *, column_mean: bool = False) -> None:
        self._ground, self._sampler, self._column_mean = ground, sampler, column_mean
        self._strata = [bordered(stratum.bottom, VOID) for stratum in ground.strata]
        self._levels = []
        for level in ground.levels:
            table = bordered(level.density, 0.0)
            self._levels.append((np.where(table > 0, table - STANDARD_DENSITY, table), (table > 0).astype(np.float32)))
        self._in_frame: dict[Frame, tuple[Outlines, BodyTable, Floats]] = {}
        self._lock = threading.Lock()
        self.layer = Layer(self, False, sampler.layer.middle_height, stacked=True)
        self.support = Footprint.union(ground.density_model.footprints_3d)
        self.samples_at_once = max(400_000 // (1 + len(ground.density_model.grids_3d) // 2), 25_000)

    def spacing(self, area: float) -> float:
        """Fine enough for the terrain and the smallest body, as far as memory allows for a sheet in every slab."""
        ground = self._ground
        wanted = [_COARSEST_WANTED, np.sqrt(np.prod(ground.dem.cell_sides))]
        wanted += [np.sqrt(np.prod(grid.cell_sides)) for grid in ground.density_model.grids_3d]
        wanted += [ground.bodies.smallest_width / _SAMPLES_ACROSS_BODY] if ground.bodies else []
        highest = max(value_range(ground.dem)[1], 0)
        return float(
            max(min(wanted), np.sqrt(area / _SPARE_SAMPLES), np.cbrt(area * highest / _SPARE_SLAB_SAMPLES), _FINEST)
        )

    def _placed(self, frame: Frame) -> tuple[Outlines, BodyTable, Floats]:
        """The bodies in a frame, and the boxes of all 3D density there."""
        with self._lock:
            if frame not in self._in_frame:
                outlines = Outlines.project([body.rings for body in self._ground.bodies], frame)
                # A raster that spans a hemisphere has no bounds in the plane.
                rasters = [
                    frame.box(grid.footprint) if grid.footprint.radius < 1 else (-np.inf, -np.inf, np.inf, np.inf)
                    for grid in self._ground.density_model.grids_3d
                ]
                self._in_frame[frame] = outlines, self._body_table(frame), np.vstack([outlines.boxes, *rasters])
            return self._in_frame[frame]

    def _body_table(self, frame: Frame) -> BodyTable:
        bodies = self._ground.bodies
        plane = np.zeros((len(bodies), 4))
        for row, body in zip(plane, bodies, strict=True):
            if any(body.slope):
                # A step of one metre uphill gives the direction and the scale that the frame has there.
                steepness = np.hypot(*body.slope)
                x, y = frame.project(*body.centroid.lonlat(*np.outer(body.slope, [0, 1 / steepness])))
                step = np.array([x[1] - x[0], y[1] - y[0]])
                row[:] = x[0], y[0], *(steepness * step / (step @ step))
        ends = [[(end.offset, end.follows, end.tilts) for end in (body.bottom, body.top)] for body in bodies]
        return BodyTable(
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
        lateral = at_centres = sheets[0].value if self._ground.density else np.zeros_like(surface)
        if self._ground.density:
            pinpoints = near.stencil._replace(width=1e-3 * near.stencil.width)
            at_centres = self._sampler.contrast(Nodes(near.frame, near.x, near.y, pinpoints, near.reach))
        cover, rasters = cover_nodes(outlines, near), self._raster_spans(near, surface)
        room = 2 * (len(cover.next) + len(rasters) * surface.size)
        found = Interfaces(np.empty(room, np.int64), np.empty(room, np.float32), np.empty(room, np.float32))
        most = len(rasters) + len(table.value)
        place = Place(centres, near.x, near.y, near.reach, near.stencil, surface, lateral, at_centres)
        count = find_interfaces(
            place, cover, table, rasters, self._column_mean, np.empty((most, 5)), np.empty(2 * most), found
        )
        return Interfaces(*(entries[:count] for entries in found))

    def _raster_spans(self, nodes: Nodes, log_surface: Floats) -> Floats:
        """The spans of the strata, then of the levels, at every node."""
        ground = self._ground
        spans = np.empty((len(ground.density_model.grids_3d), IS_CONTRAST, *nodes.shape), np.float32)
        if not len(spans):
            return spans
        surface = plain_height(log_surface)
        for index, (stratum, table) in enumerate(zip(ground.strata, self._strata, strict=True)):
            span, ceiling = spans[index], surface
            value, span[SHARE] = sample_surface(stratum.bottom, table, nodes)
            for upper in spans[:index]:
                # Where both rasters end within one node, they are taken to end together.
                overlying = np.minimum(upper[SHARE] / np.maximum(span[SHARE], 1e-6), 1)
                ceiling = ceiling + overlying * np.minimum(upper[BOTTOM] - ceiling, 0)
            bottom = value if stratum.kind == "height" else (surface if stratum.kind == "depth" else ceiling) - value
            span[BOTTOM], span[TOP] = np.minimum(bottom, ceiling), ceiling
            span[VALUE] = stratum.density - STANDARD_DENSITY
        for span, level, (contrast, known) in zip(
            spans[len(ground.strata) :], ground.levels, self._levels, strict=True
        ):
            span[BOTTOM], span[TOP] = (surface - end if level.depths else end for end in (level.bottom, level.top))
            span[SHARE] = sample_cells(level.density, known, nodes)
            span[VALUE] = sample_cells(level.density, contrast, nodes) / np.maximum(span[SHARE], 1e-6)
        return spans
