"""Passes that cover the same water again and again: tested against each other, and merged into normal points.

A height is the level of its stretch plus the surface of its cell, as in a crossover adjustment. Echoes from the shore
come in smooth runs, which no test along one track can tell from the geoid, but the other passes can.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.linalg import spsolve
from scipy.spatial import cKDTree

from ...runtime import Flags, Floats, Integers
from ...spatial import METRES_A_DEGREE
from .tiles import Signals

_CELL = 1500.0
"""In m: finer than the anomalies' usual cells, and so fine that the geoid is nearly a plane within."""
_CROWD = 4
"""So many passes through a cell can outvote one of them."""
_NEAR = 3 * _CELL
_SLOPE = 100e-6
"""The sigma (rad) of the residual slope between near cells. It ties passes that lie side by side and never cross."""
_LIMIT, _ROUNDS, _WINDOW = 4.0, 8, 9


class Merged(NamedTuple):
    normal_points: Signals
    """Those that passes tie to each other share a stretch."""
    level: Floats
    misfit: Floats
    """For each height: its stretch's level, and what is left beside that and the other passes (m)."""
    is_outlier: Flags


def cell_numbers(longitude: Floats, latitude: Floats) -> Integers:
    """Along a Z curve, so that cells with consecutive numbers mostly lie together."""
    row = np.floor((latitude + 90) * METRES_A_DEGREE / _CELL).astype(np.int64)
    east = (longitude - longitude[0] + 180) % 360 * np.cos(np.radians(np.median(latitude)))
    column = np.floor(east * METRES_A_DEGREE / _CELL).astype(np.int64)
    code = sum((column >> bit & 1) << 2 * bit | (row >> bit & 1) << 2 * bit + 1 for bit in range(16))
    return np.unique(code, return_inverse=True)[1]


def is_crowded(positions: Floats, cell: Integers, stretch: Integers) -> Flags:
    """For each height, whether most of its stretch lies near cells that many passes share."""
    count = cell.max() + 1
    in_crowd = np.bincount(np.unique(cell + count * stretch) % count)[cell] >= _CROWD
    if not in_crowd.any():
        return in_crowd
    is_near = cKDTree(positions[in_crowd]).query(positions, distance_upper_bound=2 * _NEAR)[0] < np.inf
    return (2 * np.bincount(stretch, is_near) > np.bincount(stretch))[stretch]


def merge_passes(positions: Floats, height: Floats, cell: Integers, stretch: Integers) -> Merged:
    """Of heights (m) less the model's, in order along their tracks.

    Each is weighted by the misfits around it on its track, which near the shore are many times those of open water.
    """
    cell, stretch = (np.unique(labels, return_inverse=True)[1] for labels in (cell, stretch))
    adjustment = _Adjustment(positions, cell, stretch)
    level = np.array(ndimage.median(height, stretch, np.arange(stretch.max() + 1)))[stretch]
    misfit = height - level
    for _ in range(_ROUNDS):
        variance = _running_mean(misfit**2, stretch)
        usual = max(float(np.median(variance)), 1e-6)
        weight = 1 / np.maximum(variance, usual)
        level, surface = adjustment.solve(height, weight)
        misfit = height - level - surface
    kept = misfit**2 <= _LIMIT**2 * usual
    cells, member = np.unique(cell[kept], return_inverse=True)
    total = np.bincount(member, weight[kept])

    def mean(values: Floats) -> Floats:
        return np.bincount(member, (weight * values)[kept]) / total

    # The heights of one pass through a cell share their errors, so each pass counts once.
    passes = np.bincount(np.unique(member + len(cells) * stretch[kept]) % len(cells))
    noise, tied = np.bincount(member) / passes / total, adjustment.network[cells]
    points = Signals(np.column_stack([mean(axis) for axis in positions.T]), mean(height - level), noise, tied)
    return Merged(points.subset(np.argsort(tied, kind="stable")), level, misfit, ~kept)


def _running_mean(values: Floats, stretch: Integers) -> Floats:
    own, sums = np.arange(len(values)), np.append(0, np.cumsum(values))
    first = np.maximum(own - _WINDOW // 2, np.searchsorted(stretch, stretch))
    end = np.minimum(own + _WINDOW // 2 + 1, np.searchsorted(stretch, stretch, "right"))
    return (sums[end] - sums[first]) / (end - first)


class _Adjustment:
    """Least squares for the surface of each cell and the level of each stretch. ``network`` numbers the tied cells."""

    def __init__(self, positions: Floats, cell: Integers, stretch: Integers) -> None:
        centres = np.column_stack([np.bincount(cell, axis) / np.bincount(cell) for axis in positions.T])
        self._columns = np.array([cell, len(centres) + stretch])
        unknowns = self._columns.max() + 1
        self._design = _two_a_row(self._columns, np.ones(self._columns.shape), unknowns)
        pairs = cKDTree(centres).query_pairs(_NEAR, output_type="ndarray").T
        apart = np.maximum(np.linalg.norm(centres[pairs[0]] - centres[pairs[1]], axis=1), _CELL / 2)
        slopes = _two_a_row(pairs, np.array([[1], [-1]]) / (_SLOPE * apart), unknowns)
        # The level of a whole network is free. A sigma of 10 m on each cell holds it at the model's.
        self._prior = slopes.T @ slopes + sparse.diags(0.01 * (np.arange(unknowns) < len(centres)))
        links = self._design.T @ self._design + self._prior
        self.network = sparse.csgraph.connected_components(links, directed=False)[1].astype(np.int64)

    def solve(self, height: Floats, weight: Floats) -> tuple[Floats, Floats]:
        """The level and the surface (m) at each height."""
        weighted = self._design.T @ sparse.diags(weight)
        found = spsolve((weighted @ self._design + self._prior).tocsc(), weighted @ height, "MMD_AT_PLUS_A")
        return found[self._columns[1]], found[self._columns[0]]


def _two_a_row(columns: Integers, values: Floats, width: int) -> sparse.csr_matrix:
    count = columns.shape[1]
    return sparse.csr_matrix((values.T.ravel(), columns.T.ravel(), 2 * np.arange(count + 1)), (count, width))
