"""Faults planted in surveys over made-up hills, and over a random field of the model's errors."""

import numpy as np
import pytest
from affine import Affine
from scipy import ndimage

from orthogeoid import core
from orthogeoid.core.gravity.survey_faults import best_shift, survey_biases

METRES = 111_195.0


def hills(relief):
    heights = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(300, 300)), 4)
    return core.Grid(1000 + relief * heights / heights.std(), Affine(1 / 1200, 0, 10, 0, -1 / 1200, 60), "EPSG:4326")


def shift_of(dem, east, north, seed=0, count=200):
    rng = np.random.default_rng(seed)
    x, y = rng.uniform((10.03, 59.78), (10.22, 59.97), (count, 2)).T
    height = dem.sample(x, y) + rng.normal(3, 4, count) + 200 * (rng.random(count) < 0.03)
    return best_shift(core.Ground(dem), x - east / METRES / np.cos(np.radians(y)), y - north / METRES, height)


@pytest.mark.parametrize("planted", [(-60, 10), (300, -420)])
def test_a_shift_is_found_in_spite_of_blunders(planted):
    found = shift_of(hills(60), *planted)
    assert found.is_clear
    assert found[:2] == pytest.approx(planted, abs=3 * found.sigma)
    assert found.sigma < 10


def test_no_shift_is_made_up():
    assert not any(shift_of(hills(10), 0, 0, seed, 40).is_clear for seed in range(20))
    assert np.isnan(shift_of(hills(0), 100, 0).east)
    assert np.isnan(shift_of(hills(60), 100, 0, count=5).east)


def biases(planted, valleys=0.0):
    """Six surveys in overlapping strips. The model errs by 3 mGal at wavelengths of 20 to 200 km."""
    rng, survey = np.random.default_rng(1), np.repeat(np.arange(6), 200)
    place = np.column_stack([15e3 * survey + rng.uniform(0, 30e3, 1200), rng.uniform(0, 60e3, 1200)])
    waves = 2 * np.pi / np.geomspace(20e3, 200e3, 50) * np.exp(2j * np.pi * rng.random(50))
    field = 0.6 * np.cos(place @ np.array([waves.real, waves.imag]) + rng.uniform(0, 7, 50)).sum(axis=1)
    terrain = rng.normal(0, 10, 1200) - valleys * (survey == 1)
    misfit = field + rng.normal(0, 0.7, 1200) + np.array(planted)[survey] - 0.1 * terrain
    misfit[7] += 80
    return survey_biases(np.column_stack([place, np.full(1200, 6.371e6)]), misfit, terrain, survey, 1.0)


@pytest.mark.parametrize(
    "planted", [(0, 0, 0, 0, 0, 0), (0, 0, -3, 0, 14, 0), (14, 14, 14, 14, 14, 14), (14, 14, 0, 14, 14, 14)]
)
def test_just_the_biased_surveys_are_named(planted):
    found = biases(planted, valleys=40)
    assert list(found.is_clear) == [bool(one) for one in planted]
    assert (np.abs(found.bias - planted) < 3 * found.sigma).all()
    assert list(np.flatnonzero(found.is_blunder)) == [7]
