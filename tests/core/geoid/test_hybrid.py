"""Hybrid geoids, against fits that are really repeated, made-up surfaces, and real benchmarks."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from orthogeoid import core
from orthogeoid.core.geoid.corrector import cross_validation
from orthogeoid.core.numerics.collocation import Collocation, Observations
from orthogeoid.core.numerics.covariance import Covariance
from orthogeoid.core.numerics.least_squares import determined_trend
from orthogeoid.core.numerics.neighbours import on_sphere
from synthetic import MM, level

FLAT = level(45.0, west=0.0, north=48.0, cell=0.05, shape=(100, 140))


def fitted(longitude, latitude, misfit, geoid=FLAT, **options):
    height = np.full(len(longitude), 400.0)
    return core.fit_geoid(longitude, latitude, height + 45 + misfit, height, geoid, **options)


def network(count, seed=0):
    random = np.random.default_rng(seed)
    return random.uniform(2, 3.5, count), random.uniform(45, 46, count), random.normal(0, 0.01, count)


def kinds(result):
    return [note.kind for note in result.grid.notes]


def test_the_cross_validations_equal_fits_without_those_points():
    longitude, latitude, noise = network(30)
    observed = Observations.at(on_sphere(longitude, latitude), 5 * noise, np.abs(noise) ** 2 + 1e-4)
    covariance = Covariance(np.array([10e3, 60e3]), np.array([4e-4, 2e-3]), 1e-4)
    trend = determined_trend("plane", longitude, latitude)
    validation = cross_validation(Collocation(observed, covariance, trend).solve())

    def without(points):
        others, own = observed.subset(np.setdiff1d(np.arange(30), points)), observed.subset(np.array(points))
        values, variance = Collocation(others, covariance, trend).predict(own.as_targets())
        return own.values - values, np.sqrt(variance + own.noise)

    alone = validation.leave_one_out()
    assert np.hstack([without([at]) for at in range(30)]) == pytest.approx(np.array([alone.error, alone.sigma]))
    shortest, distance = validation.differences()[1], cdist(observed.positions, observed.positions)
    pairs = np.argwhere(np.triu((distance >= shortest.shortest) & (distance < shortest.longest)))
    assert shortest.rms == pytest.approx(np.sqrt(np.mean([np.diff(without(pair)[0]) ** 2 for pair in pairs])))
    blocked, _ = validation.by_blocks()
    for members in validation.blocks()[0]:
        assert np.array(without(members)) == pytest.approx(np.array([blocked.error, blocked.sigma])[:, members])


def test_a_bump_is_followed_blunders_are_named_and_the_trend_returns():
    def truth(longitude, latitude):
        bump = 0.15 * np.exp(-((longitude - 2.7) ** 2 + (latitude - 45.5) ** 2) / 0.04)
        return -0.9 + 0.05 * (longitude - 3) + bump

    longitude, latitude, noise = network(120)
    noise = noise.clip(-0.025, 0.025)
    noise[[3, 50, 77]] = 10.0, -0.3, 0.12
    result = fitted(longitude, latitude, truth(longitude, latitude) + noise)
    assert (np.flatnonzero(result.is_blunder).tolist(), "blunder: -0" in result.status[50]) == ([3, 50, 77], True)
    bands, (east, north, _) = result.grid.bands, network(300, 1)
    assert np.std(bands["geoid"].sample(east, north) - 45 - truth(east, north)) < 0.01
    assert np.abs(bands["geoid"].values - bands["corrector"].values - 45).max() < 0.01 * MM
    outwards = np.arange(3.525, 6.9, 0.05), np.full(68, 45.525)
    assert np.abs(np.diff(bands["corrector"].sample(*outwards), 2)[30:]).max() < 0.02 * MM
    assert (np.diff(bands["sigma"].sample(*outwards)) > 0).all()


def test_one_blunder_among_eight_is_found_though_rows_are_there_twice():
    longitude, latitude, noise = network(8)
    noise[0] += 0.3
    result = fitted(*(np.tile(column, 2) for column in (longitude, latitude, noise)), resolution=0.5)
    assert (np.flatnonzero(result.is_blunder).tolist(), "copies" in kinds(result)) == ([0], True)
    assert result.status[9].endswith("a copy of an earlier row: left out")


def test_sigmas_weigh_the_benchmarks():
    longitude, latitude, noise = network(60)
    sigma = np.where(np.arange(60) % 2, 0.003, 0.2)
    misfit, sigma[0] = noise / 0.01 * sigma, np.nan
    result = fitted(longitude, latitude, misfit, sigma=sigma, surface="offset")
    assert np.abs(result.corrector).max() < 0.005
    assert (result.is_blunder.any(), "no sigma: given the largest" in result.status[0]) == (False, True)


@pytest.mark.parametrize(
    ("longitude", "latitude", "wanted", "used"),
    [
        ([2.0], [45.0], "plane", "offset"),
        ([2.0, 2.5], [45.0, 45.3], "4-parameter", "offset"),
        ([2.0] * 9, [45.0] * 9, "plane", "offset"),
        (np.linspace(1, 5, 30), np.linspace(44, 47, 30), "plane", "offset"),
        ([*np.linspace(2, 3, 9), 2.5], [45.0] * 9 + [45.6], "plane", "offset"),
        (3 + 0.7 * np.cos(np.arange(20)), 45 + 0.5 * np.sin(np.arange(20)), "4-parameter", "plane"),
    ],
)
def test_few_or_badly_spread_benchmarks_get_a_simpler_surface(longitude, latitude, wanted, used):
    result = fitted(longitude, latitude, 0.3 + network(len(latitude))[2], surface=wanted, resolution=0.5)
    assert (result.surface, "simpler_surface" in kinds(result)) == (used, True)
    assert np.nanmax(np.abs(result.grid.bands["corrector"].values - 0.3)) < 0.06
    assert np.nanmin(result.grid.bands["sigma"].values) > 0.002


def test_an_extent_keeps_the_nodes_of_a_global_geoid_over_its_seam():
    world = core.Grid(np.tile(45 + np.sin(np.arange(360.0)) / 10, (180, 1)), level(0, 0, 90, 1).transform, "EPSG:4326")
    longitude, latitude, noise = network(9)
    bands = fitted(longitude - 3, latitude, noise, world, extent=(-2, 44, 2, 47)).grid.bands
    assert bands["geoid"].bounds == (-3, 43, 3, 48)
    assert bands["geoid"].values - bands["corrector"].values == pytest.approx(world.sample(*bands["geoid"].centres()))


def test_swapped_heights_are_not_fitted_away():
    longitude, latitude, noise = network(9)
    with pytest.raises(core.InputError, match="swapped"):
        fitted(longitude, latitude, noise - 90)


def test_two_thirds_of_colorado_predict_the_rest(shared):
    """A plain collocation reaches 3.4 cm with all the other points. Of 169 errors, 68 ± 3 x 3.6 % lie within sigma."""
    table = np.loadtxt(shared / "data/colorado/benchmarks.csv", delimiter=",", skiprows=1, usecols=(2, 1, 3, 4))
    held, used = np.split(np.random.default_rng(0).permutation(table), [169])
    geoid = core.read_grid(shared / "data/geoids/egm2008_geoid_2.5m_colorado.tif")
    result = core.fit_geoid(*used.T, geoid, extent=(-110, 35, -102, 40))
    surface, sigma = (result.grid.bands[name].sample(*held.T[:2]) for name in ("geoid", "sigma"))
    error = held[:, 2] - held[:, 3] - surface
    assert np.sqrt(np.mean(error**2)) < 0.034 * np.sqrt(3 / 2)
    assert 0.57 < np.mean(np.abs(error) < sigma) < 0.79
