import inspect

import boule
import numpy as np

from orthogeoid.core.reference.normal_gravity import GRS80


def test_equator_and_pole_have_the_defined_values():
    found = GRS80.normal_gravity(np.array([0.0, 90.0, -90.0]), np.zeros(3))
    np.testing.assert_allclose(found, [9.7803267715, 9.8321863685, 9.8321863685], atol=2e-10, rtol=0)


def test_agrees_with_boule_up_to_10_km():
    latitude, height = np.meshgrid(np.linspace(-90, 90, 37), np.linspace(0, 10_000, 11))
    takes_coordinates = "coordinates" in inspect.signature(boule.GRS80.normal_gravity).parameters
    expected = boule.GRS80.normal_gravity(*([(None, latitude, height)] if takes_coordinates else [latitude, height]))
    np.testing.assert_allclose(GRS80.normal_gravity(latitude, height) * 1e5, expected, atol=0.001, rtol=0)


def test_the_mean_is_that_of_many_steps():
    steps = (np.arange(4000) + 0.5) / 4000 * 9000
    expected = GRS80.normal_gravity(np.full(4000, 28.0), steps).mean()
    assert abs(GRS80.mean_normal_gravity(np.array([28.0]), np.array([9000.0]))[0] - expected) < 1e-10
