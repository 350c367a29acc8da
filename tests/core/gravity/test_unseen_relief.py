"""Stations that keep to the valleys, where the terrain attracts as a plate."""

from dataclasses import replace

import numpy as np
import pytest
from affine import Affine
from scipy import ndimage

from orthogeoid import core
from orthogeoid.core.gravity.gridding import grid_observations
from orthogeoid.core.gravity.observations import Observations
from orthogeoid.core.gravity.unseen_relief import unseen_relief

PLATE = 0.11197


def survey(share, relief=300.0, height_error=0.0):
    """The cells as gridded, what the stations show of the relief, and the true cells."""
    rng = np.random.default_rng(0)
    hills, deep = (ndimage.gaussian_filter(rng.normal(size=(40, 40)), width) for width in (1, 6))
    dem = core.Grid(2000 + relief * hills / hills.std(), Affine(1 / 60, 0, 0, 0, -1 / 60, 0), "EPSG:4326")
    truth = replace(dem, values=5 * deep / deep.std() + share * PLATE * (dem.values - 2000))
    x, y = rng.uniform((0.01, -0.65), (0.65, -0.01), (1200, 2)).T
    low = dem.sample(x, y) < rng.normal(2000, relief / 2, 1200)
    x, y, count = x[low], y[low], low.sum()
    error = rng.normal(0, height_error, count)
    height, value = dem.sample(x, y) + error, rng.normal(truth.sample(x, y), 0.5) + 0.197 * error
    gridded = grid_observations(Observations(x, y, height, 0 * x, value, 1 + 0 * x, 0, PLATE * height), dem, "kriging")
    attraction = replace(dem, values=PLATE * dem.values)
    return gridded, unseen_relief(gridded, attraction, dem.sample(x, y), np.ones(count, bool), 280), truth.values


def test_light_ridges_no_longer_bias_the_cells():
    gridded, relief, truth = survey(-0.1)
    assert relief.share == pytest.approx(-0.1, abs=0.01)
    before, after = (np.mean(one.values - truth) for one in (gridded, relief.applied_to(gridded)))
    assert before > 0.5
    assert abs(after) < before / 4


@pytest.mark.parametrize("options", [{}, {"relief": 10.0, "height_error": 10.0}], ids=["mountains", "poor heights"])
def test_the_right_density_changes_nothing(options):
    assert survey(0, **options)[1].share == 0
