"""Means over the cells of a grid: of the ground's height, and of its masses by their height."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from ..numerics import ColumnSheet, Frame, Nodes, Stencil
from ..reference import RADIUS, STANDARD_DENSITY
from ..runtime import Floats, kernel, lanes, run_tasks
from ..spatial import METRES_A_DEGREE, Grid
from .samplers import BodySampler, GroundSampler, plain_height, to_plain_height

if TYPE_CHECKING:
    from .ground import Ground

_LATTICES = ((64, 19), (256, 75), (1024, 275), (4096, 1557))
"""The counts and generators of rank-1 lattices whose nodes lie evenly in a square."""
_UNIT = 1000.0  # m: heights are counted in it, to keep their powers within single precision
_SAMPLES_A_TILE = 500_000
_WIDEST_TILE = METRES_A_DEGREE  # m


class CellMeans:
    """Averages one ground over the cells of any grid."""

    def __init__(self, ground: Ground, sampler: GroundSampler) -> None:
        self._ground, self._sampler = ground, sampler
        self._bodies = BodySampler(ground, sampler) if ground.has_3d else None

    def means(self, grid: Grid, moments: int, most: float = np.inf) -> tuple[Floats, Floats]:
        """The means over each cell of the height H (m), and of the moments (kg/m²) of the density ρ at the height z:

        m(k) = ∫ ρ (z / R)^k dz from 0 to H,    for k from 0 to ``moments`` − 1

        ``most`` limits the number of samples in a cell.
        """
        finest = min(np.prod(one.cell_sides) for one in (self._ground.dem, self._ground.density_model.lateral) if one)
        wanted = 256 if self._bodies else np.prod(grid.cell_sides) / finest / 2
        lattice = next((pair for pair in _LATTICES if pair[0] >= min(wanted, most)), _LATTICES[-1])
        side = max(int(min((_SAMPLES_A_TILE / lattice[0]) ** 0.5, _WIDEST_TILE / max(grid.cell_sides))), 1)
        found = np.zeros((moments + 1, *grid.shape))

        def fill(corner: tuple[int, ...]) -> None:
            tile = found[:, corner[0] : corner[0] + side, corner[1] : corner[1] + side]
            nodes = _cell_nodes(grid, corner, tile.shape[1:], *lattice)
            tile[:] = self._tile_means(nodes, moments).reshape(tile.shape)

        run_tasks(fill, list(product(*(range(0, count, side) for count in grid.shape))))
        return found[0], found[1:]

    def _tile_means(self, nodes: Nodes, moments: int) -> Floats:
        cells, count = nodes.shape
        sums = np.zeros((moments + 1, cells))
        for sheet in self._sampler(nodes):
            _add_moments(sheet, self._ground.density_model.lateral is not None, lanes.accumulators(moments + 1), sums)
        if self._bodies:
            node, weight, log_height = self._bodies(nodes)
            height = plain_height(log_height.astype(float))
            for power in range(moments):
                sums[1 + power] += np.bincount(node // count, weight * height * (height / RADIUS) ** power, cells) / (
                    power + 1
                )
        return sums / count


@kernel
def _add_moments(sheet: ColumnSheet, with_density: bool, scratch: Floats, sums: Floats) -> None:
    for cell in range(sums.shape[1]):
        for node in range(0, sheet.cover.shape[1], lanes.WIDTH):
            height = to_plain_height(lanes.load(sheet.height, (cell, node)))
            term = lanes.load(sheet.cover, (cell, node)) * height
            for row in range(len(sums)):
                lanes.store(scratch, (row, 0), lanes.load(scratch, (row, 0)) + term)
                if row:
                    term *= height * (1 / _UNIT)
                else:
                    term *= STANDARD_DENSITY + (1.0 if with_density else 0.0) * lanes.load(sheet.value, (cell, node))
        sums[0, cell] += lanes.total(lanes.load(scratch, (0, 0)))
        for power in range(len(sums) - 1):
            sums[1 + power, cell] += (
                lanes.total(lanes.load(scratch, (1 + power, 0))) * (_UNIT / RADIUS) ** power / (power + 1)
            )
        for row in range(len(sums)):
            lanes.store(scratch, (row, 0), lanes.spread(0))


def _cell_nodes(grid: Grid, corner: tuple[int, ...], shape: tuple[int, ...], count: int, generator: int) -> Nodes:
    """A lattice of nodes in each cell of a tile. Over a tile, all cells are near enough to one parallelogram."""
    row, column = (first + (size - 1) / 2 for first, size in zip(corner, shape, strict=True))
    longitude, latitude = grid.lonlat(column + np.array([0, -0.5, 0.5, 0, 0]), row + np.array([0, 0, 0, -0.5, 0.5]))
    frame = Frame(float(longitude[0]), float(latitude[0]))
    points = np.array(frame.project(longitude, latitude))
    sides = points[:, 2::2] - points[:, 1::2]
    steps = np.arange(count)
    x, y = sides @ ((np.array([steps, steps * generator % count]) + 0.5) / count - 0.5)
    reach, order = float(max(np.abs(x).max(), np.abs(y).max())), np.argsort(y)
    width = np.full(count, np.sqrt(abs(np.linalg.det(sides)) / count))
    stencil = Stencil(*((values / reach).astype(np.float32) for values in (x[order], y[order], width)))
    centres = grid.centres(slice(corner[0], corner[0] + shape[0]), slice(corner[1], corner[1] + shape[1]))
    return Nodes(frame, *frame.project(*(angle.ravel() for angle in centres)), stencil, reach)


def condensed_density(moments: Floats) -> Floats:
    """The surface density (kg/m²) of the masses condensed on the geoid, with their mass conserved.

        σ = ∫ ρ r² dr / R² = m(0) + 2 m(1) + m(2)

    Kingdon eq. 4.10, with r = R + z and the moments of ``CellMeans.means``.
    """
    return moments[0] + 2 * moments[1] + moments[2]
