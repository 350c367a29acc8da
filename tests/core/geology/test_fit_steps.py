"""The steps of the fit of densities, each against a closed form or dense linear algebra."""

import numpy as np
import pytest
from scipy.spatial import distance

from orthogeoid.core.geology.inversion.linear_fit import fit_columns
from orthogeoid.core.geology.inversion.readings import Readings
from orthogeoid.core.geology.inversion.regional import Neighbours, Regional
from orthogeoid.core.geology.inversion.relief import Relief
from orthogeoid.core.numerics.collocation import Observations
from synthetic import geographic


def test_correlated_and_fixed_priors_give_the_gain_form_of_least_squares():
    random = np.random.default_rng(0)
    design, data, weight = random.normal(size=(12, 4)), random.normal(size=12), random.uniform(0.5, 2, 12)
    sigma, correlation = np.array([2.0, 0.5, 0.0, 1.0]), np.eye(4)
    correlation[0, 1] = correlation[1, 0] = 0.6
    prior = correlation * np.outer(sigma, sigma)
    gain = prior @ design.T @ np.linalg.inv(design @ prior @ design.T + np.diag(1 / weight))
    found = fit_columns(design, data, weight, sigma, correlation[:2, :2])
    assert found.change == pytest.approx(gain @ data)
    assert found.covariance == pytest.approx(prior - gain @ design @ prior)
    assert found.resolved[2] == 0


def point_mass(positions, height, depth=15e3, peak=40.0):
    below = depth + height
    return peak * depth**2 * below / np.hypot(np.hypot(*positions.T[:2]), below) ** 3


def regional_of_a_point_mass(count):
    random = np.random.default_rng(1)
    longitude, latitude, height = random.uniform([6.6, 44.7, 0], [7.4, 45.3, 1000], (count, 3)).T
    none, sigma = np.zeros(count), np.full(count, 0.1)
    stations = Readings(longitude, latitude, height, height, none, none, sigma, none, none)
    field = point_mass(stations.positions, 500.0)
    return stations, field, Regional(stations, Neighbours(stations.positions), field)


def test_innovations_are_those_of_the_dense_cholesky_factor():
    """With no more stations than neighbours, nothing is approximated."""
    stations, field, regional = regional_of_a_point_mass(30)
    place = stations.longitude, stations.latitude, stations.height, np.zeros(30)
    seen = Observations(*place, field, stations.sigma, float(np.median(field)))
    apart = distance.cdist(stations.positions, stations.positions)
    free_level = 1e5 / np.hypot(1, apart / 1e6) ** 3
    dense = seen.covariance.at(apart) + free_level + np.diag(np.maximum(seen.noise, 1e-4))
    assert regional.whitening @ field == pytest.approx(np.linalg.solve(np.linalg.cholesky(dense), field), abs=1e-3)


def test_a_deep_mass_pulls_less_on_the_summits():
    stations, field, regional = regional_of_a_point_mass(400)
    gradient = point_mass(stations.positions, 500.5) - point_mass(stations.positions, 499.5)
    expected = gradient * stations.local_part(stations.height)
    assert np.std(regional.height_effect(field) - expected) < 0.15 * np.std(expected)


def test_the_relief_of_ridges_on_a_plateau_beside_a_plain():
    column = np.arange(400)
    profile = 1000 + np.where(column < 200, 500 * (1 - np.cos(2 * np.pi * column / 40)), 0)
    dem = geographic(np.tile(profile, (60, 1)), 7, 0.03, 0.001)
    floor_ridge_plain = dem.lonlat(np.array([80.0, 100.0, 350.0]), np.full(3, 30.0))
    relief = Relief(dem, *floor_ridge_plain, 10e3, 5.0)
    assert relief.ruggedness(*floor_ridge_plain) == pytest.approx([1, 1, 0])
    assert relief.lowness(*floor_ridge_plain, np.array([1000, 2000, 1000])) == pytest.approx([1, 0, 1], abs=1e-3)
    assert relief.unsensed_share(*floor_ridge_plain) == pytest.approx([1, (1000 / 2000) ** 2, 1], abs=0.005)
