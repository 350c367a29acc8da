"""One station more or less must not draw the samples for the covariance anew."""

import numpy as np
from scipy import stats

from orthogeoid.core.numerics.neighbours import shuffled


def on_a_plane(east, north):
    return np.column_stack([np.full(len(east), 6.371e6), east, north])


def test_a_sample_of_a_regular_grid_is_spread_evenly():
    east, north = 1000.0 * np.indices((100, 100)).reshape(2, -1)
    sample = shuffled(on_a_plane(east, north))[:2000]
    for cells in ((east // 10_000, north // 10_000), (east % 10_000, north % 10_000)):
        counts = np.histogram2d(cells[0][sample], cells[1][sample], 10)[0]
        assert stats.chisquare(counts.ravel()).pvalue > 0.001


def test_the_others_keep_their_order_when_points_are_dropped_or_sorted():
    random = np.random.default_rng(0)
    positions, kept = on_a_plane(*random.uniform(-150e3, 150e3, (2, 6000))), random.permutation(6000)[:5990]
    whole = shuffled(positions)
    assert np.array_equal(kept[shuffled(positions[kept])], whole[np.isin(whole, kept)])
