"""Monte Carlo runs draw their errors from the model that the budget assumes.

They check the propagation, not the calibration: whether real inputs have such errors is not tested.

An error of the geoid is smooth, so a run holds only a few independent values. Each run therefore has a control variate:
a first-order formula for the effect of the same errors. The ratio of the two hardly depends on the sample, and the
formula's own variance comes from many more samples. A wrong scale in the formula would cancel.
"""

from dataclasses import replace

import numpy as np
import pytest
from harness.integrals import integrating_once
from scipy import ndimage, signal

from orthogeoid import core
from reference.closed_loop import GRAVITY_SIGMA
from reference.synthetic_earth import blocks

ERRORS = core.InputErrors(dem=15, dem_length=3000, density=50)
SAMPLES, RADIUS, PLATE, GAMMA = 200, 6.371e6, 2 * np.pi * 6.6743e-11, 9.807


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


@pytest.fixture(scope="module")
def noisy_run(loop):
    stations = loop.noisy_stations(np.random.default_rng(2))
    with integrating_once():
        return stations, loop.geoid(stations, model=loop.model, errors=ERRORS)


@pytest.fixture(scope="module")
def sigmas(noisy_run):
    return {name: band.values for name, band in noisy_run[1].bands.items()}


@pytest.fixture(scope="module")
def stokes(loop):
    """From anomalies (m/s²) in cells around the middle to the geoid (m), by a plane convolution."""
    kernel, side = core.Kernel(), np.radians(loop.step)
    north, east = np.mgrid[-23:24, -33:34] * side * np.array([1, np.cos(np.radians(46))])[:, None, None]
    area = side**2 * np.cos(np.radians(46))
    # At this distance, 2 / ψ has its mean over the innermost cell.
    angle = np.maximum(np.hypot(north, east), np.sqrt(area / np.pi) / 2)
    weights = kernel(np.sin(angle / 2)) * (angle < np.radians(kernel.cap)) * area * RADIUS / (4 * np.pi * GAMMA)
    return lambda anomalies: inner(signal.fftconvolve(anomalies, weights, "same"))


def inner(values):
    row, column = (size // 2 for size in values.shape)
    return values[row - 18 : row + 18, column - 18 : column + 18]


def in_cells(values, loop):
    """Of a grid over the DEM, at the centres of 50 x 50 cells around the middle."""
    per_cell = loop.step / loop.earth.dem.transform.a * len(values) / len(loop.earth.dem.values)
    centres = (np.indices((50, 50)) - 24.5) * per_cell + (len(values) - 1) / 2
    return ndimage.map_coordinates(values, centres, order=1)


def check_the_sigma(sigma, moved, control, control_sigma, bounds=(0.88, 1.12)):
    """The control must explain most of the run. What it leaves has short wavelengths, so many independent values."""
    correlation = np.mean(moved * control) / rms(moved) / rms(control)
    ratio = rms(moved) / rms(control) * control_sigma / rms(sigma)
    assert correlation > 0.75
    assert bounds[0] < ratio < bounds[1], f"the errors are {ratio:.2f} times their sigma"
    # A variance that is halved or doubled would not pass.
    assert not any(bounds[0] < ratio * planted < bounds[1] for planted in (0.5**0.5, 2**0.5))


def test_the_parts_add_up_in_squares(noisy_run, sigmas):
    parts = [sigmas[name] for name in ("s_near", "s_far", "s_ref", "s_dem", "s_density")]
    assert sigmas["sigma"] == pytest.approx(np.linalg.norm(parts, axis=0), rel=1e-6)
    assert "Error budget" in core.geoid_report(noisy_run[1])


def test_the_noise_of_gravity_propagates_as_s_near_says(loop, exact_geoid, noisy_run, sigmas, stokes):
    noise = 1e-5 * (noisy_run[0].gravity - loop.stations.gravity).reshape(108, -1)
    samples = np.random.default_rng(0).normal(0, 1e-5 * GRAVITY_SIGMA, (SAMPLES, *noise.shape))
    moved = sigmas["geoid"] - exact_geoid.bands["geoid"].values
    check_the_sigma(sigmas["s_near"], moved, stokes(noise), rms([stokes(sample) for sample in samples]))


def test_the_errors_of_the_model_propagate_as_s_ref_and_s_far_say(loop, exact_geoid, sigmas):
    model, noisy = loop.model, loop.noisy_model(np.random.default_rng(3))
    share = core.Kernel().left_to_model(280)[:, None]
    shares = replace(
        model,
        cosine=model.cosine + share * (noisy.cosine - model.cosine),
        sine=model.sine + share * (noisy.sine - model.sine),
    )
    cells = {"extent": loop.extent, "resolution": loop.step}
    after, before = (
        core.model_grid(loop.field(one), functionals=["zeta_ell"], **cells).bands["zeta_ell"].values
        for one in (shares, model)
    )
    # At 46 degrees the ellipsoid lies 11 km inside the model's sphere. Each degree has n + 1 cosines and n sines.
    growth = (1 - 11e3 / model.radius) ** -np.arange(281.0)
    expected = RADIUS * np.sqrt(
        np.sum((share[:, 0] * growth * model.cosine_sigma[:, 0]) ** 2 * (2 * np.arange(281) + 1))
    )
    moved = loop.geoid(model=noisy).bands["geoid"].values - exact_geoid.bands["geoid"].values
    check_the_sigma(np.hypot(sigmas["s_ref"], sigmas["s_far"]), moved, after - before, expected)


def test_the_errors_of_the_dem_propagate_as_s_dem_says(loop, exact_geoid, sigmas, stokes):
    def control(ground):
        """A sheet that enters the anomalies of the stations, and is then taken down the plumbline."""
        sheet = PLATE * 2670 * in_cells(blocks(ground.dem.values - loop.earth.dem.values, 2), loop)
        return stokes(sheet) - loop.cells["height"] * inner(sheet) / GAMMA

    check_the_ground(loop, exact_geoid, sigmas["s_dem"], replace(ERRORS, density=0), control)


def test_the_errors_of_density_propagate_as_s_density_says(loop, exact_geoid, sigmas):
    def control(ground):
        """A slab as high as the ground (Santos eq. 57)."""
        contrast = np.kron(ground.density_model.lateral.values - loop.earth.density.values, np.ones((2, 2)))
        slab = PLATE * contrast * blocks(loop.earth.dem.values, 4) ** 2 / GAMMA
        return -inner(in_cells(ndimage.gaussian_filter(slab, 0.7), loop))

    # In these mountains s_density is known to be some 15 % too small.
    check_the_ground(loop, exact_geoid, sigmas["s_density"], replace(ERRORS, dem=0), control, bounds=(0.95, 1.3))


def check_the_ground(loop, exact_geoid, sigma, errors, control, **options):
    rng = np.random.default_rng(4)
    ground = loop.noisy_ground(rng, errors)
    moved = loop.geoid(ground=ground).bands["geoid"].values - exact_geoid.bands["geoid"].values
    control_sigma = rms([control(loop.noisy_ground(rng, errors)) for _ in range(60)])
    check_the_sigma(sigma, moved, control(ground), control_sigma, **options)
