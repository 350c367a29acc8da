from functools import partial

import boule
import numpy as np
import pyharm
import pyshtools
import pytest

from orthogeoid.core import InputError, ModelField, harmonic_coefficients, model_points
from orthogeoid.core.models.analysis import mass_potential, relief_moment
from orthogeoid.core.models.synthesis import Crowded, Parallels, Scattered, Series, sites_at
from orthogeoid.core.reference.constants import GRAVITATIONAL_CONSTANT, RADIUS
from orthogeoid.core.reference.normal_gravity import GRS80
from reference.harmonics import as_pyharm, as_the_service, pyharm_points, random_model
from synthetic import MM, geographic

LATITUDES = np.repeat([0.0, 1e-9, 30, 60, -60, 68.4, 80, -80, 89.9, 89.9999, 90, -90], 3)
LONGITUDES = np.random.default_rng(1).uniform(-180, 360, len(LATITUDES))


@pytest.mark.parametrize("degree", [2190, 4000])
def test_height_anomalies_and_gravitation_agree_with_pyharm_at_all_latitudes(degree):
    model = random_model(degree)
    wanted = ["zeta_ell", "attr_ell"] if degree == 2190 else ["zeta_ell"]
    ours = model_points(as_the_service(model), LONGITUDES, LATITUDES, functionals=wanted).values
    points, theirs = pyharm_points(LONGITUDES, LATITUDES, 0.0), as_pyharm(model)
    place = (None, LATITUDES, 0 * LATITUDES)
    normal = boule.GRS80.normal_gravitational_potential(place)
    zeta = (pyharm.shs.point(points, theirs, degree) - normal) / (boule.GRS80.normal_gravity(place) * 1e-5)
    # At degree 4000 the series is far from converged at the poles, 21 km inside its sphere.
    assert ours["zeta_ell"] == pytest.approx(zeta, abs=0.01 * MM, rel=1e-8 * (degree > 2190))
    if degree == 2190:
        size = np.linalg.norm(pyharm.shs.point_grad1(points, theirs, degree), axis=0) / 1e-5
        off_the_poles = np.abs(LATITUDES) < 90
        assert ours["attr_ell"][off_the_poles] == pytest.approx(size[off_the_poles], abs=1e-3)
        assert np.ptp(ours["attr_ell"][LATITUDES == 90]) < 1e-6


def test_grids_and_lattices_equal_single_points_at_rough_heights():
    series, rng = ModelField(random_model(900)).series, np.random.default_rng(3)
    for north in (46.0, 90.0):
        grid = Parallels(179.5 + np.arange(90) / 90, north - np.arange(70) / 90)
        longitude, latitude = (axis.ravel() for axis in np.broadcast_arrays(grid.longitude, grid.latitude))
        height = rng.uniform(0, 8000, grid.shape)
        direct = Scattered(longitude, latitude).values(series, height.ravel(), GRS80)
        assert grid.values(series, height, GRS80).ravel() == pytest.approx(direct, abs=1e-6)
        crowd = sites_at((longitude + 180) % 360 - 180, latitude, 900)
        assert isinstance(crowd, Crowded)
        assert crowd.values(series, height.ravel(), GRS80) == pytest.approx(direct, abs=1e-5)


@pytest.mark.parametrize(("meridians", "columns"), [(720, 720), (301, 301), (150, 151), (1440, 1200)])
def test_grids_round_the_earth_equal_single_points_with_fewer_meridians_than_orders_too(meridians, columns):
    series = ModelField(random_model(301)).series
    grid = Parallels(-33.3 + 360 / meridians * np.arange(columns), np.append(np.arange(90, -61, -7.5), [12.0, 12.0]))
    longitude, latitude = (axis.ravel() for axis in np.broadcast_arrays(grid.longitude, grid.latitude))
    direct = Scattered(longitude, latitude).values(series, 100.0, GRS80)
    assert grid.values(series, 100.0, GRS80).ravel() == pytest.approx(direct, abs=1e-6)


def test_the_commission_error_is_the_sum_over_squared_harmonics():
    model, longitude, latitude = random_model(400), np.array([10.0, 77.0]), np.array([3.0, 84.0])
    found = Scattered(longitude, latitude).values(ModelField(model).errors, model.radius - RADIUS)
    for east, north, variance in zip(longitude, latitude, found, strict=True):
        cosine, sine = pyshtools.expand.spharm(400, 90 - north, east)
        expected = np.sum((cosine * model.cosine_sigma) ** 2 + (sine * model.sine_sigma) ** 2)
        assert variance == pytest.approx(expected * (model.gm / model.radius) ** 2, rel=1e-10)


@pytest.mark.parametrize("on_poles", [False, True])
def test_analysis_returns_the_coefficients_of_a_grid_that_pyshtools_made(on_poles):
    expected = pyshtools.SHCoeffs.from_random(np.ones(15), seed=4).coeffs
    west, north = (-182.5, 92.5) if on_poles else (10.0, 90.0)
    longitude, latitude = np.meshgrid(
        west + 2.5 + 5 * np.arange(72 + on_poles), north - 2.5 - 5 * np.arange(36 + on_poles)
    )
    values = pyshtools.expand.MakeGridPoint(expected, latitude.ravel(), longitude.ravel()).reshape(latitude.shape)
    assert np.array(harmonic_coefficients(geographic(values, west, north, 5), 14)) == pytest.approx(expected, abs=1e-12)


def test_analysis_holds_at_high_degrees():
    terms = ModelField(random_model(1100)).series.terms * np.arange(1101) ** 2 * 1e5
    series = Series.plain(terms, RADIUS)
    cell = 180 / 2210
    values = Parallels(cell * (np.arange(4420) + 0.5), 90 - cell * (np.arange(2210) + 0.5)).values(series)
    cosine, sine = harmonic_coefficients(geographic(values, 0, 90, cell), 1100)
    assert np.abs(cosine.T - 1j * sine.T - terms).max() < 1e-9


def test_analysis_names_what_it_cannot_do():
    for grid, degree, cause in (
        (geographic(np.ones((30, 72)), 0, 90, 5), 4, "whole Earth"),
        (geographic(np.ones((36, 72)), 0, 90, 5), 40, "up to 34"),
        (geographic(np.full((36, 72), np.nan), 0, 90, 5), 4, "voids"),
    ):
        with pytest.raises(InputError, match=cause):
            harmonic_coefficients(grid, degree)


def test_the_potential_of_a_relief_agrees_with_pyshtools():
    shape = pyshtools.SHCoeffs.from_random(np.ones(7) * 3e5, seed=5) + 4000
    longitude, latitude = np.meshgrid(np.arange(1.0, 360, 2), np.arange(89.0, -90, -2))
    relief = geographic(shape.expand(lat=latitude, lon=longitude), 0, 90, 2)
    ours = mass_potential(partial(relief_moment, relief), 30)
    theirs, mean = pyshtools.gravmag.CilmPlusDH(
        (shape + RADIUS).expand(lmax=89).data[:-1, :-1], 6, 1.0, 2670.0, lmax=30
    )
    expected = GRAVITATIONAL_CONSTANT / RADIUS * (theirs[0] - 1j * theirs[1]).T * (mean / RADIUS) ** np.arange(31)
    assert (ours.terms * ours.factors)[:, 1:] == pytest.approx(expected[:, 1:], abs=1e-5)
