"""Takes points through an integral: frame by frame, in batches of neighbours, on all cores."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...runtime import Floats, Integers, cells_held_whole, groups, run_tasks, stage
from ...spatial import Footprint, Grid
from .frame import Box, Frame, clipped_box, frames_for
from .pyramid import Layer, Level, build_pyramid
from .sampling import Nodes
from .zones import DISC_CELLS, FULL_RULE, Rule

_FINEST_SPACING = 10.0  # m: the pyramid gains nothing from finer samples, and the disc still reads every cell
_WANTED_SPACING = 250.0  # m
_CHEAP_SAMPLES = 4e6  # So many cost little, and are taken even from coarser cells.
_MOST_SAMPLES = 25e6
_MARGIN_SAMPLES = 256  # around a tile
_LEAST_MARGIN = 10e3  # m
_TILE_SAMPLES_A_CELL = 1.5  # for each cell that may be in memory; a sample takes about 7 bytes for each DEM
_SHARED_SAMPLES = 8e6  # in the coarse levels that all tiles share
_WANTED_BATCHES = 16  # Many batches keep all cores busy, and large ones share more of their rings.
_LEAST_BATCH = 256
_LARGEST_BATCH = 16_384
_BANDS_A_BATCH = 8
_SAMPLES_PER_POINT = 800  # A point takes about as long as this many samples. It keeps the progress steady.

BatchIntegral = Callable[[Nodes, Integers], None]
"""Integrates for the discs of some points, and stores the results at those points' indices."""

Prepare = Callable[[list[Level], Floats, Floats], BatchIntegral]
"""Takes a pyramid, and the x and y of the points that it is about to serve."""


Spacing = Callable[[float], float]
"""Gives the distance (m) between a pyramid's finest samples, for the area (m²) of its box."""


def grid_spacing(grid: Grid, detail: float = np.inf) -> Spacing:
    """About one sample a cell; more where samples are cheap, and cells coarse or other grids' ``detail`` (m) finer."""
    width, height = grid.cell_sides
    cell = max(np.sqrt(width * height), max(width, height) / 2)

    def spacing(area: float) -> float:
        wanted = min(cell, max(min(detail, _WANTED_SPACING), np.sqrt(area / _CHEAP_SAMPLES)))
        # A box far larger than the grid holds mostly coarser data.
        most = min(max(_MOST_SAMPLES, 8 * grid.values.size), max(_MOST_SAMPLES, 5 * cells_held_whole()))
        return float(max(wanted, np.sqrt(area / most), _FINEST_SPACING))

    return spacing


def spacing_for_cells(spacing: Spacing, area: Grid) -> float:
    """The spacing (m) for a result with the cells of ``area``, each of which needs at most 10 x 10 samples."""
    cell = float(np.prod(area.cell_sides))
    return max(np.sqrt(cell) / 10, spacing(min(cell * area.values.size, _MOST_SAMPLES * cell / 100)))


class Sweep:
    """Keeps a layer's pyramids for any number of runs on points in ``region``.

    A layer that is empty outside ``support`` needs fine levels there only. So does a tile of the region, which takes
    its coarse levels from those ``shared`` by all tiles.
    """

    def __init__(
        self,
        layer: Layer,
        region: Footprint,
        spacing: Spacing,
        support: Footprint | None = None,
        shared: dict[Frame, list[Level]] | None = None,
    ) -> None:
        self._layer, self._region, self._spacing, self._support = layer, region, spacing, support
        self._pyramids: dict[Frame, list[Level]] = {}
        self._shared = shared

    def _pyramid(self, frame: Frame, whole: Box, box: Box, spacing: float) -> list[Level]:
        if self._shared is None:
            return build_pyramid(self._layer, frame, box, spacing)
        # Each tile would sample the distant ground in its own way, and the potential would jump at the seams.
        if frame not in self._shared:
            doublings = max(np.ceil(np.log2(np.sqrt(_area(whole) / _SHARED_SAMPLES) / spacing)), 0)
            with stage(0, 0):
                levels = build_pyramid(self._layer, frame, whole, spacing * 2**doublings)
            self._shared[frame] = levels[1:]
        coarse = self._shared[frame]
        return build_pyramid(self._layer, frame, box, spacing, coarse[0].cell / 2) + coarse

    def run(self, prepare: Prepare, longitude: Floats, latitude: Floats, rule: Rule = FULL_RULE) -> None:
        """Integrate at the points. ``prepare`` is called for each frame, and gives the integral for its batches."""
        done = 0
        for frame, whole, members in frames_for(self._region, longitude, latitude) if len(longitude) else ():
            span = done / len(longitude), (done + len(members)) / len(longitude)
            done += len(members)
            built = 0.0
            if frame not in self._pyramids:
                box = clipped_box(frame.box(self._support), whole) if self._support else whole
                # Rounded, so that moving the data in longitude leaves every node where it was on the ground.
                spacing = float(f"{self._spacing(_area(box)):.3g}")
                samples = _area(box) / spacing**2 + 2e6
                built = samples / (samples + _SAMPLES_PER_POINT * len(members))
                with stage(*span), stage(0, built):
                    self._pyramids[frame] = self._pyramid(frame, whole, box, spacing)
            levels = [level for level in self._pyramids[frame] if level.cell >= rule.least_cell]
            x, y = frame.project(longitude[members], latitude[members])
            with stage(0, 0):
                integral = prepare(levels, x, y)
            discs = partial(Nodes, frame, stencil=rule.disc.stencil, reach=DISC_CELLS * levels[0].cell)
            work = partial(_integrate_batch, integral, discs, x, y, members)
            with stage(*span), stage(built, 1):
                run_tasks(work, _batches(x, y))


class Tiling(NamedTuple):
    """Overlapping tiles of a grid. Their ``size`` and ``margin`` are in its columns and rows."""

    grid: Grid
    size: Floats
    margin: Floats
    in_one_frame: bool = False
    """Whether all tiles share one frame, and so their nodes. The seams then hardly show. It spans a continent."""

    @classmethod
    def of_dem(cls, dem: Grid) -> Tiling:
        sample, sides = max(np.sqrt(np.prod(dem.cell_sides)), _FINEST_SPACING), np.array(dem.cell_sides)
        size = np.ceil(np.sqrt(cells_held_whole()) / 2 * sample / sides)
        return cls(dem, size, max(_MARGIN_SAMPLES * sample, _LEAST_MARGIN) / sides)

    @classmethod
    def of_area(cls, area: Grid, spacing: float) -> Tiling:
        """As few equal tiles as hold the samples of this ``spacing`` (m) within the memory budget."""
        sides, counts = np.array(area.cell_sides), np.array(area.shape[::-1])
        tiles = np.ceil(counts * sides / (spacing * np.sqrt(_TILE_SAMPLES_A_CELL * cells_held_whole())))
        return cls(area, np.ceil(counts / tiles), _LEAST_MARGIN / sides, True)

    def region(self, tile: complex) -> Footprint:
        first = np.array([tile.imag, tile.real]) * self.size
        ends = np.clip([first - self.margin, first + self.size + self.margin], 0, self.grid.shape[::-1]) - 0.5
        longitude, latitude = self.grid.lonlat(*np.meshgrid(*np.linspace(ends[0], ends[1], 17).T))
        return Footprint.around(longitude[np.isfinite(longitude)], latitude[np.isfinite(longitude)])

    def tiles(self, longitude: Floats, latitude: Floats) -> tuple[Floats, list[Integers]]:
        """The tiles that hold points, as row + i column, and the points of each."""
        place = np.clip(np.transpose(self.grid.pixels(longitude, latitude)), 0, np.subtract(self.grid.shape[::-1], 1))
        column, row = ((place + 0.5) // self.size).T
        tiles, which = np.unique(row + 1j * column, return_inverse=True)
        return tiles, groups(which)


class TiledSweep:
    """A sweep for points on a grid that is too large for one pyramid.

    Each tile gets its own pyramid, which has the full resolution over the tile and a margin, and is sparser beyond.
    The tiles are fixed, so a point's pyramid does not depend on the other points.
    """

    def __init__(self, layer: Layer, tiling: Tiling, spacing: Spacing) -> None:
        self._layer, self._tiling, self._spacing = layer, tiling, spacing
        self._kept: dict[complex, Sweep] = {}
        self._shared: dict[Frame, list[Level]] = {}

    def _sweep(self, tile: complex) -> Sweep:
        if tile not in self._kept:
            tiling, region = self._tiling, self._tiling.region(tile)
            if tiling.in_one_frame:
                shared = self._shared if (tiling.size < tiling.grid.shape[::-1]).any() else None
                sweep = Sweep(self._layer, tiling.grid.footprint, self._spacing, region, shared)
            else:
                sweep = Sweep(self._layer, region, self._spacing)
            self._kept = dict(list(self._kept.items())[-1:]) | {tile: sweep}
        return self._kept[tile]

    def run(self, prepare: Prepare, longitude: Floats, latitude: Floats, rule: Rule = FULL_RULE) -> None:
        tiles, grouped = self._tiling.tiles(longitude, latitude)
        marks = np.cumsum([0, *(len(members) + cells_held_whole() / 4 / _SAMPLES_PER_POINT for members in grouped)])
        for done, (tile, members) in enumerate(zip(tiles, grouped, strict=True)):
            with stage(marks[done], marks[done + 1], of=marks[-1]):
                self._sweep(complex(tile)).run(
                    partial(_among, prepare, members), longitude[members], latitude[members], rule
                )


def _among(prepare: Prepare, members: Integers, levels: list[Level], x: Floats, y: Floats) -> BatchIntegral:
    with stage(0, 0):
        integral = prepare(levels, x, y)
    return lambda discs, indices: integral(discs, members[indices])


def _integrate_batch(
    integral: BatchIntegral, discs: Callable[..., Nodes], x: Floats, y: Floats, members: Integers, batch: Integers
) -> None:
    batch = _in_bands(x, y, batch)
    integral(discs(x[batch], y[batch]), members[batch])


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def _batches(x: Floats, y: Floats) -> list[Integers]:
    """Compact groups of points, which read much the same nodes: strips of equal count, cut into equal parts."""
    size = int(np.clip(len(x) / _WANTED_BATCHES, _LEAST_BATCH, _LARGEST_BATCH))
    count = -(-len(x) // size)
    strips = int(np.clip(np.sqrt(count * (np.ptp(y) + 1) / (np.ptp(x) + 1)), 1, count))
    batches: list[Integers] = []
    for strip in np.array_split(np.argsort(y, kind="stable"), strips):
        batches += np.array_split(strip[np.argsort(x[strip], kind="stable")], -(-len(strip) // size))
    return batches


def _in_bands(x: Floats, y: Floats, batch: Integers) -> Integers:
    """Order a batch so that each point follows a neighbour, whose data are still in the processor's cache."""
    north = y[batch] - y[batch].min()
    return batch[np.lexsort((x[batch], np.floor(north / (north.max() + 1) * _BANDS_A_BATCH)))]
