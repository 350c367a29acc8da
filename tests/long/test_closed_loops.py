"""Geoids and heights of made-up Earths, whose true answers are known. With -s, the manual's figures are printed."""

import numpy as np
import pytest

from orthogeoid import core
from reference.closed_loop import Loop
from reference.station_loop import StationLoop

COLORADO = (-109.05, 35.95, -102.95, 39.05)


def shown(label, errors):
    """The errors in mm."""
    errors = 1000 * errors
    print(f"\n{label}: mean {errors.mean():+.1f}, sd {errors.std():.1f}, at most {np.abs(errors).max():.1f} mm")
    return errors


@pytest.fixture(scope="module")
def fine_loop(shared):
    return Loop(shared, coarseness=1, minutes=1)


@pytest.mark.parametrize("cap", [0.75, 1.0])
def test_the_geoid_from_error_free_gravity_in_every_cell(fine_loop, cap):
    bands = fine_loop.geoid(kernel=core.Kernel(cap=cap)).bands
    for name, truth in (("geoid", "geoid"), ("quasigeoid", "zeta")):
        errors = shown(f"{name}, cap {cap}", bands[name].values - fine_loop.cells[truth])
        assert abs(errors.mean()) < 3
        assert errors.std() < 5
        assert np.abs(errors).max() < 25


def test_helmert_heights_become_the_true_ones(fine_loop):
    found, truth = fine_loop.heights(), fine_loop.at_marks["height"]
    assert shown("Helmert heights", found.h_rigorous - found.c_total - truth).std() > 50
    errors = shown("rigorous heights", found.h_rigorous - truth)
    assert errors.std() < 0.5
    assert np.abs(errors).max() < 4


@pytest.mark.parametrize("kernel", [core.Kernel(), "auto"], ids=["degree 160", "default kernel"])
def test_the_quasigeoid_from_noisy_gravity_at_real_stations(shared, kernel):
    found, errors = StationLoop(shared).geoid(COLORADO, kernel=kernel)
    assert shown(found.settings["kernel"], errors).std() < 10
    within = np.mean(np.abs(errors) <= found.bands["s_quasi"].values)
    print(f"{within:.0%} are within s_quasi")
    assert 0.55 < within < 0.8
