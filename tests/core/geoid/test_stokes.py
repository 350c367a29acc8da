import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import eval_legendre

from orthogeoid.core.geoid.stokes import StokesOperator, stokes_function
from orthogeoid.core.reference.constants import RADIUS
from orthogeoid.core.spatial.coordinates import angle_between, unit_vectors


@pytest.mark.parametrize("degree", [1, 2, 6])
def test_a_harmonic_on_the_whole_sphere_is_divided_by_its_degree_minus_one(degree):
    latitudes, longitudes = np.arange(-89.0, 90, 2), np.arange(0.0, 360, 2)
    psi = angle_between(unit_vectors(*np.meshgrid(longitudes, latitudes)), unit_vectors(20.0, 35.0))
    harmonic = eval_legendre(degree, np.cos(psi))
    found = StokesOperator(np.radians(latitudes), np.radians(2), 180).potential(harmonic) / RADIUS
    np.testing.assert_allclose(found[3:-3], harmonic[3:-3] / (degree - 1) if degree > 1 else 0, atol=2e-3)


@pytest.mark.parametrize("latitudes", [np.arange(44, 50, 0.05), np.arange(78, 72, -0.05)], ids=["rising", "arctic"])
def test_a_bump_against_quadrature_and_a_direct_sum(latitudes):
    longitudes = np.arange(-140, 141) * 0.08
    directions = unit_vectors(*np.meshgrid(longitudes, latitudes))
    width = np.radians(0.6)
    bump = np.exp(-((angle_between(directions, directions[60, 140]) / width) ** 2))
    found = StokesOperator(np.radians(latitudes), np.radians(0.08), 281).potential(bump)
    exact = (
        RADIUS
        / 2
        * quad(
            lambda psi: stokes_function(np.sin(psi / 2)) * np.exp(-((psi / width) ** 2)) * np.sin(psi), 0, 6 * width
        )[0]
    )
    assert found[60, 140] == pytest.approx(exact, rel=2e-3)
    for row, column in ((0, 0), (119, 30), (5, 200)):
        half_chord = np.maximum(np.linalg.norm(directions - directions[row, column], axis=-1) / 2, 1e-6)
        areas = np.cos(np.radians(latitudes))[:, None] * np.radians(0.05) * np.radians(0.08)
        assert found[row, column] == pytest.approx(
            RADIUS / (4 * np.pi) * (stokes_function(half_chord) * bump * areas).sum(), rel=1e-4
        )


def test_a_cap_and_another_kernel():
    cap = np.radians(0.75)
    operator = StokesOperator(np.radians(np.arange(45, 47.01, 0.02)), np.radians(0.02), 151, lambda s: 1 / s - 40, cap)
    exact = RADIUS / 2 * quad(lambda psi: (1 / np.sin(psi / 2) - 40) * np.sin(psi), 0, cap)[0]
    assert operator.potential(np.ones((101, 151)))[50, 75] == pytest.approx(exact, rel=5e-4)
