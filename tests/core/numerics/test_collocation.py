"""Collocation against dense algebra, and against random fields of a known covariance."""

from dataclasses import replace

import numpy as np
import pytest

from orthogeoid.core.numerics import collocation
from orthogeoid.core.numerics.collocation import Collocation, Observations, Targets, fit_collocation
from orthogeoid.core.numerics.covariance import Covariance
from orthogeoid.core.numerics.least_squares import determined_trend
from orthogeoid.core.numerics.neighbours import earlier_neighbours, nearest_neighbours, on_sphere, spread_neighbours

DEPTH, SIGNAL, NOISE, GIVEN = 15e3, 5.0, 1.0, 800
MODEL = Covariance(np.array([DEPTH]), np.array([SIGNAL**2]), NOISE**2)


def places(count, rng):
    longitude, latitude = rng.uniform(7, 9, count), rng.uniform(45, 46.5, count)
    return longitude, latitude, on_sphere(longitude, latitude)


def covariances(positions):
    return SIGNAL**2 * (1 + (np.linalg.norm(positions[:, None] - positions, axis=2) / DEPTH) ** 2) ** -1.5


def dense_collocation(matrix, noise, values):
    """At the points that follow those of the values."""
    count = len(values)
    weights = np.linalg.solve(matrix[:count, :count] + noise * np.eye(count), matrix[:count, count:])
    return values @ weights, np.sqrt(SIGNAL**2 - np.sum(weights * matrix[:count, count:], axis=0))


def rms(values):
    return np.sqrt(np.mean(values**2))


def test_one_system_and_moving_neighbourhoods_agree_with_dense_algebra():
    rng = np.random.default_rng(0)
    # So few that every neighbourhood holds them all.
    positions, values = places(6 + 20, rng)[2], rng.normal(0, SIGNAL, 6)
    matrix, data = covariances(positions), Observations.at(positions[:6], 3 + values, NOISE**2)
    expected, sigma = dense_collocation(matrix, NOISE**2, values)
    for neighbours in (None, spread_neighbours(data.positions), nearest_neighbours(data.positions, 10)):
        found = Collocation(data, MODEL, 3.0, neighbours).predict(Targets.at(positions[6:]))
        np.testing.assert_allclose(found[0], 3 + expected, atol=1e-10)
        # One system takes no credit for correlations under 0.01.
        np.testing.assert_allclose(found[1], sigma**2, atol=1e-10 if neighbours else 6 * (0.01 * SIGNAL) ** 2)
    noisy = matrix[:6, :6] + NOISE**2 * np.eye(6)
    assert Collocation(data, MODEL, 3.0).solve().negative_log_likelihood == pytest.approx(
        (values @ np.linalg.solve(noisy, values) + np.linalg.slogdet(noisy)[1]) / 2
    )


def test_a_trend_solves_the_bordered_system_of_universal_kriging():
    rng = np.random.default_rng(0)
    longitude, latitude, positions = places(30, rng)
    data = Observations.at(positions[:24], rng.normal(0, SIGNAL, 24), rng.uniform(1, 2, 24))
    model, trend = replace(MODEL, depths=np.array([60e3])), determined_trend("plane", longitude, latitude)
    matrix = model.at(np.linalg.norm(positions[:, None] - positions, axis=2))
    design = trend.design(longitude, latitude)
    bordered = np.block([[matrix[:24, :24] + np.diag(data.noise), design[:24]], [design[:24].T, np.zeros((3, 3))]])
    sides = np.vstack([matrix[:24, 24:], design[24:].T])
    weights = np.linalg.solve(bordered, sides)
    values, variance = Collocation(data, model, trend).predict(Targets.at(positions[24:]))
    assert values == pytest.approx(data.values @ weights[:24], abs=1e-10)
    assert variance == pytest.approx(SIGNAL**2 - (weights * sides).sum(axis=0))
    # A variance that counts only the neighbours can only be larger.
    with_neighbours = Collocation(data, model, trend, spread_neighbours(data.positions))
    ratio = np.sqrt(with_neighbours.predict(Targets.at(positions[24:]))[1] / variance)
    assert 1 <= ratio.min() <= ratio.max() < 1.05


def test_innovations_from_all_earlier_points_are_those_of_choleskys_factor():
    positions = places(25, np.random.default_rng(2))[2]
    factor = np.linalg.cholesky(covariances(positions) + NOISE**2 * np.eye(25))
    data = Observations.at(positions, np.zeros(25), NOISE**2)
    whitening, sigma = Collocation(data, MODEL).innovations(earlier_neighbours(positions, 30))
    np.testing.assert_allclose(whitening @ factor, np.eye(25), atol=1e-10)
    assert sigma == pytest.approx(factor.diagonal())


@pytest.fixture(scope="module")
def survey():
    """Anomalies (mGal), and the best prediction of others that their true covariance allows."""
    rng = np.random.default_rng(1)
    positions = places(GIVEN + 600, rng)[2]
    matrix = covariances(positions)
    truth = np.linalg.cholesky(matrix + 1e-8 * np.eye(len(matrix))) @ rng.normal(size=len(matrix))
    values = rng.normal(truth[:GIVEN], NOISE)
    best = dense_collocation(matrix, NOISE**2, values)[0]
    return positions, 40 + values, 40 + truth[GIVEN:], 40 + best


def check_fitted_collocation(survey, sigma):
    positions, values, truth, best = survey
    fitted = fit_collocation(positions[:GIVEN], values, sigma, mean=values.mean())
    found, variance = fitted.predict(Targets.at(positions[GIVEN:]))
    misfits, of_misfits = fitted.leave_one_out()
    assert rms(found - truth) < 1.05 * rms(best - truth)
    # The rms of some 400 independent errors is known to 3.5 %.
    assert rms((found - truth) / variance**0.5) == pytest.approx(1, abs=0.1)
    assert rms(misfits / (of_misfits + fitted.observations.noise) ** 0.5) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("sigma", [NOISE, 0.0])
def test_a_fitted_covariance_predicts_nearly_as_well_as_the_true_one(survey, sigma):
    check_fitted_collocation(survey, sigma)


def test_that_check_catches_a_factor_in_the_covariance(survey, monkeypatch):
    fit = collocation.variogram_covariance
    monkeypatch.setattr(
        collocation, "variogram_covariance", lambda *given: replace(fit(*given), variances=2 * fit(*given).variances)
    )
    monkeypatch.setenv("ORTHOGEOID_CACHE_MB", "0")
    with pytest.raises(AssertionError):
        check_fitted_collocation(survey, NOISE)


def test_a_prior_serves_for_a_single_value_and_far_away_the_mean_returns():
    positions = on_sphere(np.array([7.0, 100.0]), np.array([46.0, 0.0]))
    found, variance = fit_collocation(positions[:1], np.array([29.0]), mean=3.0, prior=MODEL).predict(
        Targets.at(positions)
    )
    # The signal is 25 of the value's 26 mGal².
    assert found == pytest.approx([3 + 25, 3], abs=1e-4)
    assert variance == pytest.approx([25 / 26, 25])
