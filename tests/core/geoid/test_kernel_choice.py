"""The errors by degree, and the kernel that they call for."""

import numpy as np
import pytest
from affine import Affine

from orthogeoid import core
from orthogeoid.core.geoid.kernel_choice import LAST_DEGREE, Bias, ErrorSpectra, estimated_bias, least_squares_kernel
from orthogeoid.core.geoid.stokes import StokesOperator
from reference.station_loop import StationLoop

DEGREES = np.arange(LAST_DEGREE + 1.0)
MODEL = np.where(DEGREES > 240, 0.3 * np.exp(-DEGREES / 800), 1e-6)
"""A perfect model to degree 240, and the signal that it omits (mGal²)."""


def spectra(bias):
    return ErrorSpectra(MODEL, 1e-6 * DEGREES, Bias(200, bias, bias))


def random_field(variances, shape, side, rng):
    """On a plane, with these degree variances."""
    degree = 2 * np.pi * 6.371e6 * np.hypot(np.fft.fftfreq(256, side)[:, None], np.fft.fftfreq(256, side))
    density = np.interp(degree, DEGREES, variances / (DEGREES + 0.5)) * 2 * np.pi * (6.371e6 / side) ** 2
    return np.fft.ifft2(np.fft.fft2(rng.normal(size=(256, 256))) * np.sqrt(density)).real[: shape[0], : shape[1]]


@pytest.mark.parametrize("planted", [0, 0.01])
def test_a_bias_is_told_from_the_signal_that_the_model_omits(planted):
    values = random_field(MODEL + planted * (DEGREES <= 200), (90, 90), 7413.0, np.random.default_rng(0))
    grid = core.Grid(values, Affine(1 / 15, 0, 0, 0, -1 / 15, 3), "EPSG:4326")
    # 6 by 6 degrees hold some 35 waves up to degree 200, which give a variance to a quarter.
    assert estimated_bias(values, np.ones((90, 90), bool), grid, MODEL, 200).found == pytest.approx(planted, rel=0.6)


def test_the_chosen_kernel_beats_the_classical_ones_and_leans_on_the_better_source():
    poor, good = (least_squares_kernel(spectra(bias), 1.0, 240) for bias in (0.01, 0))
    for kind in ("vanicek_kleusberg", "spheroidal", "featherstone"):
        for degree in (120, 180, 240):
            assert spectra(0.01).expected_error(poor) < spectra(0.01).expected_error(core.Kernel(kind, degree, 1.0))
    assert good.degree < poor.degree <= 240


def test_the_integral_takes_the_share_of_a_wave_that_the_kernel_states():
    kernel, latitude = least_squares_kernel(spectra(0.01), 1.0, 240), np.radians(np.arange(-35, 36) / 30)
    operator = StokesOperator(latitude, np.radians(1 / 30), 71, kernel, np.radians(1.0))
    for degree in (60, 180, 400):
        wave = np.cos((degree + 0.5) * latitude)[:, None] * np.ones(71)
        share = operator.potential(wave)[35, 35] * (degree - 1) / 6.371e6
        assert share == pytest.approx(1 - kernel.left_to_model(400)[degree], abs=0.02)


def test_egm2008_comes_back_from_noisy_stations_within_s_quasi(shared):
    """The small form of the loop from stations in tests/long."""
    loop = StationLoop(shared, (-107.9, 36.4, -104.5, 39.0), coarseness=40, every=2)
    found, errors = loop.geoid((-106.8, 37.3, -105.6, 38.1), step=1 / 30, kernel=core.Kernel())
    assert list(found.bands)[-2:] == ["coverage", "s_quasi"]
    assert errors.std() < 0.01
    # So small an area holds about ten independent errors, which give their rms to a quarter.
    assert 0.5 < np.sqrt(np.mean((errors / found.bands["s_quasi"].values) ** 2)) < 1.5
    assert not {"long_waves_differ", "kernel_passes_bias"} & {note.kind for note in found.notes}
