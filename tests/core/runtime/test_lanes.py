import numpy as np
from numba import njit

from orthogeoid.core.runtime import lanes
from orthogeoid.core.topography.column_integral import _segment


@njit
def segments(length, distances, out):
    for start in range(0, len(out), lanes.WIDTH):
        lanes.store(out, start, _segment(lanes.load(length, start), lanes.load(distances, start)))


@njit
def gathered(table, rows, columns, out):
    left, right = lanes.gather_pairs(table, (3, 5), lanes.load(rows, 0), lanes.load(columns, 0))
    lanes.store(out, (0, 0), left)
    lanes.store(out, (1, 0), right)
    lanes.store(out, (2, 0), lanes.evens(left, right))
    return lanes.total(left)


def test_segment_keeps_single_precision_from_tiny_to_long_lines():
    random = np.random.default_rng(0)
    distances = (10 ** random.uniform(0, 7, 4096)).astype(np.float32)
    length = (distances * 0.99 * 10 ** random.uniform(-8, 0, 4096) * random.choice([-1, 1], 4096)).astype(np.float32)
    found = np.empty_like(length)
    # Sorted, most sets of lanes hold short lines only, which take another way.
    for order in (np.arange(4096), np.argsort(np.abs(length / distances))):
        segments(length[order], distances[order], found)
        np.testing.assert_allclose(found, 2 * np.arctanh(length.astype(float) / distances)[order], rtol=1e-6)


def test_gathering_and_shuffling_agree_with_numpy():
    random = np.random.default_rng(1)
    table = random.random((9, 11), np.float32)
    rows, columns = random.integers(-3, 6, lanes.WIDTH), random.integers(-5, 5, lanes.WIDTH)
    out = np.empty((3, lanes.WIDTH), np.float32)
    total = gathered(table, rows.astype(np.float32), columns.astype(np.float32), out)
    np.testing.assert_array_equal(out[:2], [table[rows + 3, columns + 5], table[rows + 3, columns + 6]])
    np.testing.assert_array_equal(out[2], out[:2].ravel()[::2])
    np.testing.assert_allclose(total, out[0].sum(), rtol=1e-6)
