"""Choosing among scattered points: the neighbours of a target, and samples that do not depend on the order of rows.

Positions are rows of three coordinates (m): geocentric on the sphere, or east, north and 0 on a plane.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..reference import RADIUS
from ..runtime import Floats, Integers, run_tasks
from ..spatial import unit_vectors

TARGETS_A_TASK = 1500

_TIERS = ((28e3, 6), (5500.0, 10), (900.0, 18), (0.0, 6))
"""For each tier, the size (m) of the blocks that give it one point each, and how many neighbours come from it."""
_MOST_SPARE = 18
_HASH_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def on_sphere(longitude: Floats, latitude: Floats) -> Floats:
    """Geocentric positions (m) on the geoid's sphere, along a new last axis."""
    return RADIUS * unit_vectors(longitude, latitude)


def cube_numbers(positions: Floats, side: float) -> Integers:
    """Numbers the cubes of this ``side`` (m) that hold any of the positions, from 0, and gives each position's."""
    keys = np.floor(positions / side).astype(np.int64) @ np.array([1, 1 << 20, 1 << 40])
    return np.unique(keys, return_inverse=True)[1].astype(np.int64)


def on_best_plane(positions: Floats) -> Floats:
    """Coordinates (m) about the positions' mean, across and then along the direction in which they spread most."""
    centred = positions - positions.mean(axis=0)
    return centred @ np.linalg.eigh(centred.T @ centred)[1][:, 1:]


def shuffled(positions: Floats) -> Integers:
    """The indices of the positions, in the order of a hash of each.

    A sample from its start stays the same if a point is dropped or the rows are sorted. A seeded permutation would be
    drawn anew, and one more outlier could then change the covariance, and move a geoid by centimetres.
    """
    key = np.zeros(len(positions), np.uint64)
    for axis in np.rint(positions).astype(np.int64).T:
        key += axis.astype(np.uint64)
        for _ in range(2):
            key *= _HASH_MULTIPLIER
            key ^= key >> np.uint64(32)
    return np.argsort(key, kind="stable")


class _Tier(NamedTuple):
    tree: cKDTree
    members: Integers
    wanted: int


@dataclass(frozen=True, eq=False)
class Neighbours:
    """Finds the observations from which a target is predicted: the nearest few of each tier of them."""

    tiers: list[_Tier]

    @property
    def count(self) -> int:
        return sum(tier.wanted for tier in self.tiers)

    def of(self, positions: Floats) -> Integers:
        """A row of ``count`` indices for each position."""
        nearest = (members[tree.query(positions, range(1, count + 1))[1]] for tree, members, count in self.tiers)
        return np.hstack(list(nearest))

    def on_all_cores(self, positions: Floats) -> Integers:
        """The same as ``of``, for many positions."""
        return np.vstack(run_tasks(self.of, np.array_split(positions, len(positions) // TARGETS_A_TASK + 1)))


def _tier(positions: Floats, members: Integers, count: int) -> _Tier:
    return _Tier(cKDTree(positions[members]), members.astype(np.int32), min(count, len(members)))


def nearest_neighbours(positions: Floats, count: int) -> Neighbours:
    """The ``count`` nearest of the positions, nearest first."""
    return Neighbours([_tier(positions, np.arange(len(positions)), count)])


def spread_neighbours(positions: Floats) -> Neighbours:
    """About forty of the positions, from near and far.

    Stations come in lines and clusters, so the nearest may all lie to one side of a target. Each tier therefore has
    only one point from every block, and the blocks of each tier are smaller than those of the one before.
    """
    chosen, left = [], np.arange(len(positions))
    for side, count in _TIERS:
        if len(left):
            firsts = np.unique(cube_numbers(positions[left], side), return_index=True)[1] if side else np.s_[:]
            chosen.append((left[firsts], count))
            left = np.delete(left, firsts)
    # Sparse data are all in the first tiers, the last of which then takes the share of the empty ones.
    spare = sum(count for _, count in _TIERS[len(chosen) :])
    chosen[-1] = chosen[-1][0], chosen[-1][1] + min(spare, _MOST_SPARE)
    return Neighbours([_tier(positions, members, count) for members, count in chosen])


def earlier_neighbours(positions: Floats, count: int) -> Integers:
    """For each position, a row with the ``count`` nearest of those before it, filled up with its own index."""
    neighbours, first = np.repeat(np.arange(len(positions))[:, None], count, axis=1), 0
    while first < len(positions):
        # The tree also holds a few later points, so twice as many are looked up as are needed.
        end = min(max(2 * count, first + first // 4), len(positions))
        own = np.arange(first, end)[:, None]
        found = cKDTree(positions[:end]).query(positions[first:end], range(1, min(2 * count, end) + 1))[1]
        found = np.take_along_axis(found, np.argsort(found >= own, axis=1, kind="stable"), axis=1)
        neighbours[first:end, : found.shape[1]] = np.minimum(found, own)[:, :count]
        first = end
    return neighbours
