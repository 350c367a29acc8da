"""A random order of points that the points themselves decide."""

from __future__ import annotations

import numpy as np

from ..runtime import Floats, Integers

_MULTIPLIER, _HALF = np.uint64(0x9E3779B97F4A7C15), np.uint64(32)


def shuffled(positions: Floats) -> Integers:
    """The indices of geocentric positions (m), by a hash of each.

    A sample from its start stays the same if a point is dropped or the rows are sorted. A seeded permutation would be
    drawn anew, and one more outlier could then change the covariance, and move a geoid by centimetres.
    """
    key = np.zeros(len(positions), np.uint64)
    for axis in np.rint(positions).astype(np.int64).T:
        key += axis.astype(np.uint64)
        for _ in range(2):
            key *= _MULTIPLIER
            key ^= key >> _HALF
    return np.argsort(key, kind="stable")
