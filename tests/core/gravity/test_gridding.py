"""Gridding against random fields whose cell means are known, and with stations that keep to the valleys."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from affine import Affine
from scipy import ndimage

from orthogeoid import core
from orthogeoid.core.gravity import gridding
from orthogeoid.core.gravity.reduction import ReducedGravity
from orthogeoid.core.spatial.layout import flat_centres
from synthetic import level, scattered

PLATE = 0.11197
CELLS = level(0, cell=1 / 30)


def random_field(longitude, latitude, cell=0.0):
    """15 mGal, of the same power in each octave of wavelength from 10 to 200 km; or its means over cells."""
    rng = np.random.default_rng(3)
    cycles, azimuth, phase = 111 / np.geomspace(10, 200, 300), *rng.uniform(0, 2 * np.pi, (2, 300))
    east, north = np.sin(azimuth) * cycles * np.cos(np.radians(45)), np.cos(azimuth) * cycles
    angles = 2 * np.pi * (np.outer(longitude, east) + np.outer(latitude, north)) + phase
    return np.cos(angles) @ (15 * np.sqrt(2 / 300) * np.sinc(east * cell) * np.sinc(north * cell))


@cache
def random_observations():
    longitude, latitude = scattered(CELLS, 3000)
    anomaly = np.random.default_rng(0).normal(random_field(longitude, latitude), 1.0)
    return ReducedGravity.at(longitude, latitude, np.zeros(3000), anomaly, np.ones(3000))


@pytest.mark.parametrize("method", ["kriging", "inverse_square", "inverse_cube"])
def test_gridding_knows_its_error(method):
    found = gridding.grid_residuals(random_observations(), CELLS, method)
    scores = (found.values.ravel() - random_field(*flat_centres(CELLS), cell=1 / 30)) / found.sigma.ravel()
    # Sampling gives the rms to 3 %. The covariance model's spectrum has no such sharp end, which adds a tenth to
    # kriging's sigmas.
    assert np.sqrt(np.mean(scores**2)) == pytest.approx(1, abs=0.12)
    assert 0.62 < np.mean(np.abs(scores) < 1) < 0.75


def test_gridding_catches_half_a_cell(monkeypatch):
    monkeypatch.setattr(gridding, "_GAUSS_POINTS", gridding._GAUSS_POINTS + 0.5)
    with pytest.raises(AssertionError):
        test_gridding_knows_its_error("kriging")


def test_gridding_catches_a_factor_in_its_sigmas(monkeypatch):
    roughness = gridding._roughness
    monkeypatch.setattr(gridding, "_roughness", lambda *arguments: 1.25 * roughness(*arguments))
    with pytest.raises(AssertionError):
        test_gridding_knows_its_error("kriging")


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
    gridded = gridding.grid_residuals(
        ReducedGravity.at(x, y, height, value, 1 + 0 * x, attraction=PLATE * height), dem, "kriging"
    )
    attraction = replace(dem, values=PLATE * dem.values)
    return (
        gridded,
        gridding.terrain_drift(gridded, attraction, dem.sample(x, y), np.ones(count, bool), 280),
        truth.values,
    )


def test_light_ridges_no_longer_bias_the_cells():
    gridded, relief, truth = survey(-0.1)
    assert relief.share == pytest.approx(-0.1, abs=0.01)
    before, after = (np.mean(gridded.values + share * relief.attraction - truth) for share in (0, relief.share))
    assert before > 0.5
    assert abs(after) < before / 4


@pytest.mark.parametrize("options", [{}, {"relief": 10.0, "height_error": 10.0}], ids=["mountains", "poor heights"])
def test_the_right_density_changes_nothing(options):
    assert survey(0, **options)[1].share == 0
