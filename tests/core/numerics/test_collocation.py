"""Collocation against dense algebra, and against random fields of a known covariance."""

from dataclasses import replace

import numpy as np
import pytest

from orthogeoid.core import InputError
from orthogeoid.core.numerics.collocation import Collocation
from orthogeoid.core.numerics.collocation_solver import Data, Targets, negative_log_likelihood, solve_together
from orthogeoid.core.numerics.covariance import Covariance
from orthogeoid.core.numerics.neighbourhoods import Neighbourhoods
from orthogeoid.core.reference.constants import RADIUS
from orthogeoid.core.spatial.coordinates import unit_vectors

DEPTH, SIGNAL, NOISE, GIVEN = 15e3, 0.05, 0.01, 800


def places(count, rng):
    longitude, latitude = rng.uniform(7, 9, count), rng.uniform(45, 46.5, count)
    return longitude, latitude, RADIUS * unit_vectors(longitude, latitude)


def covariances(positions):
    return SIGNAL**2 * (1 + (np.linalg.norm(positions[:, None] - positions, axis=2) / DEPTH) ** 2) ** -1.5


def dense_collocation(matrix, noise, values):
    """At the points that follow those of the values."""
    count = len(values)
    weights = np.linalg.solve(matrix[:count, :count] + noise * np.eye(count), matrix[:count, count:])
    return values @ weights, np.sqrt(SIGNAL**2 - np.sum(weights * matrix[:count, count:], axis=0))


def rms(values):
    return np.sqrt(np.mean(values**2))


def test_both_drivers_agree_with_dense_algebra():
    rng = np.random.default_rng(0)
    # So few that every neighbourhood holds them all.
    positions, values = places(6 + 20, rng)[2], rng.normal(0, SIGNAL, 6)
    matrix, model = covariances(positions), Covariance(np.array([DEPTH]), np.array([SIGNAL**2]), 0.0)
    data, targets = Data.at(positions[:6], np.zeros(6), np.full(6, NOISE**2)), Targets.at(positions[6:])
    expected = dense_collocation(matrix, NOISE**2, values)
    weights, sigma = Neighbourhoods(data, model).weights(targets)
    np.testing.assert_allclose((weights @ values, sigma), expected, atol=1e-12)
    np.testing.assert_allclose(solve_together(model.terms, data, values, targets), expected, atol=1e-12)
    noisy = matrix[:6, :6] + NOISE**2 * np.eye(6)
    assert negative_log_likelihood(model.terms, data, values) == pytest.approx(
        (values @ np.linalg.solve(noisy, values) + np.linalg.slogdet(noisy)[1]) / 2
    )


@pytest.fixture(scope="module")
def survey():
    """Misfits of a geoid (m), and the best prediction of others that their true covariance allows."""
    rng = np.random.default_rng(1)
    longitude, latitude, positions = places(GIVEN + 600, rng)
    matrix = covariances(positions)
    truth = np.linalg.cholesky(matrix + 1e-12 * np.eye(len(matrix))) @ rng.normal(size=len(matrix))
    values = rng.normal(truth[:GIVEN], NOISE)
    best = dense_collocation(matrix, NOISE**2, values)[0]
    return longitude, latitude, 0.4 + values, 0.4 + truth[GIVEN:], 0.4 + best


def check_fitted_collocation(survey, sigma):
    longitude, latitude, values, truth, best = survey
    collocation = Collocation(longitude[:GIVEN], latitude[:GIVEN], values, sigma)
    found, sigmas = collocation.predict(longitude[GIVEN:], latitude[GIVEN:])
    misfits, misfit_sigmas = collocation.leave_one_out()
    assert rms(found - truth) < 1.05 * rms(best - truth)
    # The rms of some 400 independent errors is known to 3.5 %.
    assert rms((found - truth) / sigmas) == pytest.approx(1, abs=0.1)
    assert rms(misfits / misfit_sigmas) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("sigma", [NOISE, 0.0])
def test_a_fitted_covariance_predicts_nearly_as_well_as_the_true_one(survey, sigma):
    check_fitted_collocation(survey, sigma)


def test_that_check_catches_a_factor_in_the_covariance(survey, monkeypatch):
    fit = Covariance.fit
    monkeypatch.setattr(Covariance, "fit", lambda *given: replace(fit(*given), variances=2 * fit(*given).variances))
    with pytest.raises(AssertionError):
        check_fitted_collocation(survey, NOISE)


def test_the_unit_does_not_matter_and_far_away_the_mean_returns(survey):
    longitude, latitude, values = (column[:100] for column in survey[:3])
    metres, millimetres = (
        np.array(Collocation(longitude, latitude, factor * values, factor * NOISE).predict([8, 100], [46, 0]))
        for factor in (1, 1000)
    )
    np.testing.assert_allclose(millimetres, 1000 * metres, rtol=1e-6)
    assert metres[0, 1] == pytest.approx(values.mean(), abs=1e-4)


def test_few_or_missing_points():
    found, sigma = Collocation([7], [46], [3.0], 0.5).predict([7, np.nan], [46, 46])
    assert found[0] == pytest.approx(3)
    assert 0 < sigma[0] <= 0.5
    assert np.isnan([found[1], sigma[1]]).all()
    for values in ([], [np.nan]):
        with pytest.raises(InputError) as raised:
            Collocation([7] * len(values), [46] * len(values), values)
        assert raised.value.kind == "incomplete_data"
