"""The one bilinear sampler."""

import numpy as np
import pytest
from affine import Affine
from scipy.interpolate import RegularGridInterpolator

from orthogeoid.core import Grid

NAN = np.nan


def test_between_the_centres_it_equals_scipy():
    rng = np.random.default_rng(0)
    grid = Grid(rng.normal(size=(7, 9)), Affine(0.5, 0, 5, 0, -0.25, 47), 4326)
    longitude, latitude = rng.uniform(4.9, 9.6, 500), rng.uniform(45.2, 47.1, 500)
    axes = 45.375 + 0.25 * np.arange(7), 5.25 + 0.5 * np.arange(9)
    expected = RegularGridInterpolator(axes, grid.values[::-1], bounds_error=False)((latitude, longitude))
    assert grid.sample(longitude, latitude, strict=True) == pytest.approx(expected, abs=1e-12, nan_ok=True)


@pytest.mark.parametrize(
    ("column", "row", "lenient", "strict"),
    [
        (-0.5, -0.5, 1, NAN),
        (0.5, -0.3, 1.5, NAN),
        (-0.51, 0, NAN, NAN),
        (1, 0, 2, 2),
        (0.25, 0.25, (9 * 1 + 3 * 2 + 3 * 4) / 15, NAN),
        (0.6, 0.6, NAN, NAN),
        (NAN, 0, NAN, NAN),
    ],
)
def test_it_is_level_towards_edges_and_voids_unless_strict(column, row, lenient, strict):
    grid = Grid(np.array([[1, 2], [4, NAN]]), Affine(1, 0, 5, 0, -1, 47), 4326)
    found = [float(grid.interpolate(column, row, strict=one)) for one in (False, True)]
    assert found == pytest.approx([lenient, strict], nan_ok=True)


def test_a_global_grid_has_no_seam():
    grid = Grid(np.array([[0, 10, 20, 30]] * 2), Affine(90, 0, -180, 0, -90, 90), 4326)
    longitude, latitude = np.array([180, -180, 157.5, 202.5]), np.zeros(4)
    assert grid.sample(longitude, latitude, strict=True) == pytest.approx([15, 15, 22.5, 7.5])
    assert grid.cell_values(longitude[2:], latitude[2:]).tolist() == [30, 0]
