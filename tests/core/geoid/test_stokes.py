from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, special
from scipy.integrate import quad
from scipy.special import eval_legendre

from orthogeoid.core import InputError, Kernel, ModelField, model_grid, stokes_integral
from orthogeoid.core.geoid.choices import KERNELS
from orthogeoid.core.geoid.stokes import StokesOperator, stokes_function
from orthogeoid.core.reference.constants import RADIUS
from orthogeoid.core.spatial.coordinates import angle_between, unit_vectors
from reference.harmonics import random_model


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


def outside_the_cap(function, cap, degree):
    angle = np.linspace(np.radians(cap), np.pi, 40_001)
    return integrate.simpson(function(angle) * special.eval_legendre(degree, np.cos(angle)) * np.sin(angle), x=angle)


def test_molodenskys_truncation_coefficients():
    missed = Kernel("stokes", 2, 5.0).left_to_model(60)
    for degree in (2, 7, 60):
        expected = outside_the_cap(lambda angle: stokes_function(np.sin(angle / 2)), 5.0, degree)
        assert missed[degree] == pytest.approx((degree - 1) / 2 * expected, abs=1e-7)


def test_vanicek_and_kleusbergs_kernel_leaves_nothing_of_the_low_degrees_to_the_far_zone():
    kernel = Kernel("vanicek_kleusberg", 20, 6.0)

    def whole(angle):
        return stokes_function(np.sin(angle / 2)) - np.polynomial.legendre.legval(np.cos(angle), kernel._removed)

    assert [outside_the_cap(whole, 6.0, degree) for degree in (2, 11, 20)] == pytest.approx([0] * 3, abs=1e-7)
    inside = np.radians([0.5, 3.3, 6.0])
    assert kernel(np.sin(inside / 2)) == pytest.approx(whole(inside), abs=1e-5)
    far = [np.sum(Kernel(kind, 20, 6.0).left_to_model(200)[21:] ** 2) for kind in KERNELS[:3]]
    assert far[0] < min(far[1:]) / 3


@pytest.mark.parametrize("kind", ["meissl", "featherstone"])
def test_two_kernels_vanish_at_the_caps_edge(kind):
    assert Kernel(kind, 100, 1.0)(np.sin(np.radians([0.5]))) == pytest.approx([0], abs=1e-5)


@pytest.mark.parametrize("kind", KERNELS)
@pytest.mark.parametrize(("west", "south"), [(5, 44), (178, -70)])
def test_the_integral_of_one_degree_is_what_the_kernels_spectrum_says(kind, west, south):
    model, kernel = replace(random_model(450), cosine_sigma=None, sine_sigma=None), Kernel(kind, 100, 0.8)
    model.cosine[201:450] = model.sine[201:450] = 0
    model.cosine[450] *= 10
    # Without long wavelengths the geoid stays close to the ellipsoid, on which these anomalies lie.
    model.cosine[:40, :40], model.sine[:40] = random_model(39, size=0).cosine, 0
    area = {"extent": (west, south, west + 8, south + 3), "resolution": 1 / 30}
    whole = model_grid(ModelField(model), functionals=["anom_sa", "zeta_ell"], **area).bands
    reference = ModelField(model, max_degree=200)
    signal = whole["zeta_ell"].values - model_grid(reference, functionals=["zeta_ell"], **area).bands["zeta_ell"].values
    found = stokes_integral(whole["anom_sa"], reference, kernel=kernel, helmert=False).bands
    expected = whole["zeta_ell"].values - kernel.left_to_model(450)[450] * signal
    covered = found["coverage"].values > 0.995
    assert signal.std() > 0.1
    assert 0.05 < covered.mean() < 0.5
    assert (found["cogeoid"].values - expected)[covered].std() < 0.015 * signal.std()


def test_bad_kernels_are_named():
    for arguments, cause in ((("wong", 100, 1), "none of"), (("stokes", 100, 80), "degrees of arc")):
        with pytest.raises(InputError, match=cause):
            Kernel(*arguments)
    grid = model_grid(ModelField(random_model(20)), functionals=["anom_sa"], extent=(0, 0, 2, 2), resolution=0.1).bands[
        "anom_sa"
    ]
    with pytest.raises(InputError, match="between 2 and 20"):
        stokes_integral(grid, ModelField(random_model(20)), kernel=Kernel())
    with pytest.raises(InputError, match="fewer than three cells"):
        stokes_integral(grid, ModelField(random_model(20)), kernel=Kernel(degree=10, cap=0.2), helmert=False)
