"""Takes points through an integral: frame by frame, in batches of neighbours, on all cores."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from ..arrays import Floats, Integers, groups
from ..grids.coordinates import Footprint
from ..grids.grid import Grid
from ..runtime.memory import cells_held_whole
from ..runtime.progress import Progress, part, run_tasks
from .frame import Box, Frame, clipped_box, frames_for
from .nodes import Nodes
from .pyramid import Layer, Level, build_pyramid
from .zones import DISC, DISC_CELLS

_FINEST_SPACING = 10.0
"""The pyramid gains nothing from finer samples (m). The disc still reads the data at their full resolution."""
_WANTED_SPACING = 250.0
_SPARE_SAMPLES, _MOST_SAMPLES = 4e6, 25e6
_MARGIN_SAMPLES, _LEAST_MARGIN = 256, 10e3
_SAMPLES_PER_POINT = 800
"""A point takes about as long as this many samples of the pyramid. It keeps the progress steady."""

BatchIntegral = Callable[[Nodes, Integers], None]
"""Integrates for the discs of some points, and stores the results at those points' indices."""

Prepare = Callable[[list[Level], Floats, Floats, Progress], BatchIntegral]
"""Takes a pyramid, and the x and y of the points that it is about to serve."""


Spacing = Callable[[float], float]
"""Gives the distance (m) between a pyramid's finest samples, for the area (m²) of its box."""


def grid_spacing(grid: Grid, detail: float = np.inf) -> Spacing:
    """About one sample a cell; more where samples are cheap, and cells coarse or other grids' ``detail`` (m) finer."""
    width, height = grid.cell_sides
    cell = max(np.sqrt(width * height), max(width, height) / 2)

    def spacing(area: float) -> float:
        wanted = min(cell, max(min(detail, _WANTED_SPACING), np.sqrt(area / _SPARE_SAMPLES)))
        # A box far larger than the grid holds mostly coarser data.
        most = min(max(_MOST_SAMPLES, 8 * grid.values.size), max(_MOST_SAMPLES, 5 * cells_held_whole()))
        return float(max(wanted, np.sqrt(area / most), _FINEST_SPACING))

    return spacing


class Sweep:
    """Keeps a layer's pyramids for any number of runs on points in ``region``.

    A layer that is empty outside ``support`` needs fine levels there only.
    """

    def __init__(
        self, layer: Layer, region: Footprint, spacing: Spacing, support: Footprint | None = None, batch: int = 1024
    ) -> None:
        self._layer, self._region, self._spacing, self._support, self._batch = layer, region, spacing, support, batch
        self._pyramids: dict[Frame, list[Level]] = {}

    def run(self, prepare: Prepare, longitude: Floats, latitude: Floats, progress: Progress) -> None:
        done = 0
        for frame, whole, members in frames_for(self._region, longitude, latitude) if len(longitude) else ():
            step = part(progress, done / len(longitude), (done + len(members)) / len(longitude))
            done += len(members)
            built = 0.0
            if frame not in self._pyramids:
                box = clipped_box(frame.box(self._support), whole) if self._support else whole
                # Rounded, so that moving the data in longitude leaves every node where it was on the ground.
                spacing = float(f"{self._spacing(_area(box)):.3g}")
                samples = _area(box) / spacing**2 + 2e6
                built = samples / (samples + _SAMPLES_PER_POINT * len(members))
                self._pyramids[frame] = build_pyramid(self._layer, frame, box, spacing, part(step, 0, built))
            levels = self._pyramids[frame]
            x, y = frame.project(longitude[members], latitude[members])
            integral = prepare(levels, x, y, part(step, built, built))
            discs = partial(Nodes, frame, stencil=DISC, reach=DISC_CELLS * levels[0].cell)
            work = partial(_integrate_batch, integral, discs, x, y, members)
            run_tasks(work, _batches(x, y, self._batch), part(step, built, 1))


class TiledSweep:
    """The same for points on a grid that is too large for one pyramid.

    Each tile of the grid gets its own, which is as fine as ever over the tile and a margin, and sparser beyond.
    The tiles are fixed, so a point's result does not depend on the other points.
    """

    def __init__(self, layer: Layer, grid: Grid, spacing: Spacing) -> None:
        self._layer, self._grid, self._spacing = layer, grid, spacing
        sample = max(np.sqrt(np.prod(grid.cell_sides)), _FINEST_SPACING)
        sides = np.array(grid.cell_sides)
        self._size = np.ceil(np.sqrt(cells_held_whole()) / 2 * sample / sides)
        self._margin = max(_MARGIN_SAMPLES * sample, _LEAST_MARGIN) / sides
        self._kept: dict[complex, Sweep] = {}

    def _sweep(self, tile: complex) -> Sweep:
        if tile not in self._kept:
            first = np.array([tile.imag, tile.real]) * self._size
            ends = np.clip([first - self._margin, first + self._size + self._margin], 0, self._grid.shape[::-1]) - 0.5
            longitude, latitude = self._grid.lonlat(*np.meshgrid(*np.linspace(ends[0], ends[1], 17).T))
            region = Footprint.around(longitude[np.isfinite(longitude)], latitude[np.isfinite(longitude)])
            self._kept = dict(list(self._kept.items())[-1:]) | {tile: Sweep(self._layer, region, self._spacing)}
        return self._kept[tile]

    def run(self, prepare: Prepare, longitude: Floats, latitude: Floats, progress: Progress) -> None:
        place = np.clip(np.transpose(self._grid.pixels(longitude, latitude)), 0, np.subtract(self._grid.shape[::-1], 1))
        column, row = (place // self._size).T
        tiles, which, counts = np.unique(row + 1j * column, return_inverse=True, return_counts=True)
        marks = np.cumsum(np.append(0, counts + np.prod(self._size) / _SAMPLES_PER_POINT))
        for done, (tile, members) in enumerate(zip(tiles, groups(which), strict=True)):
            step = part(progress, marks[done] / marks[-1], marks[done + 1] / marks[-1])
            self._sweep(complex(tile)).run(
                partial(_among, prepare, members), longitude[members], latitude[members], step
            )


def _among(
    prepare: Prepare, members: Integers, levels: list[Level], x: Floats, y: Floats, progress: Progress
) -> BatchIntegral:
    integral = prepare(levels, x, y, progress)
    return lambda discs, indices: integral(discs, members[indices])


def _integrate_batch(
    integral: BatchIntegral, discs: Callable[..., Nodes], x: Floats, y: Floats, members: Integers, batch: Integers
) -> None:
    integral(discs(x[batch], y[batch]), members[batch])


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def _batches(x: Floats, y: Floats, size: int) -> list[Integers]:
    """Compact groups of points, which read much the same nodes: strips of equal count, cut into equal parts."""
    count = -(-len(x) // size)
    strips = int(np.clip(np.sqrt(count * (np.ptp(y) + 1) / (np.ptp(x) + 1)), 1, count))
    batches: list[Integers] = []
    for strip in np.array_split(np.argsort(y, kind="stable"), strips):
        batches += np.array_split(strip[np.argsort(x[strip], kind="stable")], -(-len(strip) // size))
    return batches
