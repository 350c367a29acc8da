"""Stations gathered into square blocks."""

from __future__ import annotations

import numpy as np

from ...runtime import Floats, Integers


def block_numbers(positions: Floats, size: float) -> Integers:
    """From 0 up, for squares of this ``size`` (m)."""
    east, north = np.floor(positions[:, :2] / size).astype(np.int64).T
    return np.unique(east * (1 << 32) + north, return_inverse=True)[1].astype(np.int64)


class Blocks:
    """The smallest squares of which the stations occupy no more than ``most``."""

    def __init__(self, positions: Floats, most: int) -> None:
        self.size = 20.0
        while (numbers := block_numbers(positions, self.size)).max() >= max(most, 4):
            self.size *= 1.25
        self.numbers, self.counts = numbers, np.bincount(numbers)
        self.centres = np.column_stack([self.means(axis) for axis in positions.T])

    def sums(self, values: Floats) -> Floats:
        return np.bincount(self.numbers, values, len(self.counts))

    def means(self, values: Floats) -> Floats:
        return self.sums(values) / self.counts
