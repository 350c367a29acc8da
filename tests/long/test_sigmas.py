"""Sigmas against the errors that they describe. With -s, the figures of the manual are printed."""

import numpy as np
import pytest

from orthogeoid import core
from reference import degraded_dems as degraded
from reference.closed_loop import ERRORS, shares_within

REALISATIONS = 100


def test_two_thirds_of_the_simulated_errors_are_within_one_sigma(loop):
    """All inputs get errors from the model that the sigmas assume."""
    rng, geoids, heights = np.random.default_rng(0), [], []
    for realisation in range(REALISATIONS):
        ground = loop.noisy_ground(rng)
        found = loop.geoid(loop.noisy_stations(rng), ground, loop.noisy_model(rng), None if realisation else ERRORS)
        corrected = loop.heights(ground, loop.noisy_disturbance(rng))
        geoids.append(found.bands["geoid"].values - loop.cells["geoid"])
        heights.append(corrected.h_rigorous - loop.at_marks["height"])
        if not realisation:
            geoid_sigma, height_sigma = found.bands["sigma"].values, loop.propagated(corrected.s_total, ground)
    shares = {
        "geoid": shares_within(np.array(geoids), geoid_sigma, loop.cells["height"]),
        "heights": shares_within(np.array(heights), height_sigma, loop.at_marks["height"]),
    }
    for name, (lowland, mountains) in shares.items():
        print(f"\n{name}: {lowland:.0%} below 700 m, {mountains:.0%} above 2000 m")
        assert (lowland, mountains) == pytest.approx((0.68, 0.68), abs=0.07)


def degradations(dem, rng):
    """Each has DEMs with points on them."""
    points = degraded.on_the_ground(dem, rng, 2000, 0.15)
    trials = {f'cells of {3 * times}"': [(degraded.coarsened(dem, times), points)] for times in (3, 10, 20)}
    for label, side, is_round in (("cut to 3'", 60, False), ("cut to 15'", 300, False), ("a circle of 15'", 300, True)):
        cuts = [degraded.cut(dem, *rng.integers(400, 1700, 2), side) for _ in range(12)]
        cuts = [degraded.in_a_circle(one) if is_round else one for one in cuts]
        trials[label] = [(one, degraded.on_the_ground(one, rng, 40)) for one in cuts]
    return trials


def test_s_terrain_covers_the_error_of_a_coarse_or_small_dem(shared):
    """The whole DEM, with its cells of 3", is the truth."""
    rng = np.random.default_rng(7)
    for name, path in (("Alps", "alps/alps_3s.tif"), ("British Columbia", "canada/bc_3s.tif")):
        whole = core.Ground(dem := core.read_grid(shared / "data" / path))
        for label, cases in degradations(dem, rng).items():
            errors, sigmas = degraded.errors_and_sigmas(whole, cases)
            error, sigma, within = degraded.rms(errors), degraded.rms(sigmas), np.mean(np.abs(errors) < 2 * sigmas)
            print(
                f"{name}, {label}: error {1000 * error:.1f}, s_terrain {1000 * sigma:.1f} mm; {within:.0%} within two"
            )
            assert within > 0.95
            assert sigma < 3 * error
