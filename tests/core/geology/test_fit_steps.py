"""The steps of the fit of densities, each against a closed form or dense linear algebra."""

import numpy as np
import pytest
from scipy.spatial import distance

from orthogeoid.core.geology.inversion import least_squares_with_priors, warn_of_inseparable
from orthogeoid.core.geology.regional import fit_regional_field, network_of
from orthogeoid.core.geology.relief import relief_around
from orthogeoid.core.gravity.reduction import ReducedGravity
from orthogeoid.core.numerics.collocation import fit_collocation
from orthogeoid.core.runtime.job import findings_apart
from synthetic import geographic


def test_correlated_and_fixed_priors_give_the_gain_form_of_least_squares():
    random = np.random.default_rng(0)
    design, data, weight = random.normal(size=(12, 4)), random.normal(size=12), random.uniform(0.5, 2, 12)
    sigma, correlation = np.array([2.0, 0.5, 0.0, 1.0]), np.eye(4)
    correlation[0, 1] = correlation[1, 0] = 0.6
    prior = correlation * np.outer(sigma, sigma)
    gain = prior @ design.T @ np.linalg.inv(design @ prior @ design.T + np.diag(1 / weight))
    found = least_squares_with_priors(design, data, weight, sigma, correlation[:2, :2])
    assert found.change == pytest.approx(gain @ data)
    assert found.covariance == pytest.approx(prior - gain @ design @ prior)
    assert found.resolved[2] == 0


def test_columns_that_are_alike_are_named():
    design = np.random.default_rng(0).normal(size=(50, 3))
    design[:, 1] = design[:, 0] + 1e-3 * design[:, 1]
    data, prior = design @ [1.0, 2.0, 3.0], np.array([10.0, 10.0, 10.0])
    found = least_squares_with_priors(design, data, np.ones(50), prior)
    stacked = np.linalg.lstsq(np.vstack([design, np.diag(1 / prior)]), np.append(data, np.zeros(3)), rcond=None)[0]
    assert found.change == pytest.approx(stacked)
    with findings_apart() as notes:
        warn_of_inseparable(found, ["a", "b", "c"])
    assert notes[0].endswith(": a and b.")


def point_mass(positions, height, depth=15e3, peak=40.0):
    below = depth + height
    return peak * depth**2 * below / np.hypot(np.hypot(*positions.T[:2]), below) ** 3


def regional_of_a_point_mass(count):
    longitude, latitude, height = np.random.default_rng(1).uniform([6.6, 44.7, 0], [7.4, 45.3, 1000], (count, 3)).T
    network = network_of(ReducedGravity.at(longitude, latitude, height, np.zeros(count), np.full(count, 0.1)))
    field = point_mass(network.positions, 500.0)
    return network, field, fit_regional_field(network, field)


def test_innovations_are_those_of_the_dense_cholesky_factor():
    """With no more stations than neighbours, nothing is approximated."""
    network, field, regional = regional_of_a_point_mass(30)
    seen = fit_collocation(network.stations.positions, field, network.stations.sigma, mean=np.median(field))
    apart = distance.cdist(network.positions, network.positions)
    free_level = 1e5 / np.hypot(1, apart / 1e6) ** 3
    dense = seen.covariance.at(apart) + free_level + np.diag(np.maximum(seen.observations.noise, 1e-4))
    assert regional.whitening @ field == pytest.approx(np.linalg.solve(np.linalg.cholesky(dense), field), abs=1e-3)


def test_a_deep_mass_pulls_less_on_the_summits():
    network, field, regional = regional_of_a_point_mass(400)
    gradient = point_mass(network.positions, 500.5) - point_mass(network.positions, 499.5)
    expected = gradient * network.less_local_mean(network.stations.height)
    assert np.std(regional.height_effect(field) - expected) < 0.15 * np.std(expected)


def test_the_relief_of_ridges_on_a_plateau_beside_a_plain():
    column = np.arange(400)
    profile = 1000 + np.where(column < 200, 500 * (1 - np.cos(2 * np.pi * column / 40)), 0)
    dem = geographic(np.tile(profile, (60, 1)), 7, 0.03, 0.001)
    floor_ridge_plain = dem.lonlat(np.array([80.0, 100.0, 350.0]), np.full(3, 30.0))
    relief = relief_around(dem, *floor_ridge_plain, 10e3, 5.0)
    assert relief.ruggedness_at(*floor_ridge_plain) == pytest.approx([1, 1, 0])
    assert relief.lowness(*floor_ridge_plain, np.array([1000, 2000, 1000])) == pytest.approx([1, 0, 1], abs=1e-3)
    assert relief.unsensed_share(*floor_ridge_plain) == pytest.approx([1, (1000 / 2000) ** 2, 1], abs=0.005)
