"""Monte Carlo runs draw their errors from the model that the sigmas assume.

They check the propagation, not the calibration: whether real inputs have such errors is not tested.
"""

import numpy as np
import pytest

from orthogeoid import core
from reference.closed_loop import shares_within
from reference.degraded_dems import coarsened, cut, errors_and_sigmas, in_a_circle, on_the_ground, rms

RUNS = 12


@pytest.fixture(scope="module")
def monte_carlo(loop):
    rng = np.random.default_rng(3)
    inputs = [(loop.noisy_ground(rng), loop.noisy_disturbance(rng)) for _ in range(RUNS)]
    runs = [loop.heights(*noisy) for noisy in inputs]
    exact = loop.heights()
    total = np.array([run.h_rigorous - loop.at_marks["height"] for run in runs])
    found = {"total": (total, loop.propagated(runs[0].s_total, inputs[0][0]))}
    for term in ("terrain", "density", "nt"):
        errors = np.array([getattr(run, f"c_{term}") - getattr(exact, f"c_{term}") for run in runs])
        found[term] = errors, getattr(exact, f"s_{term}")
    return found | {"terrain": (found["terrain"][0], loop.propagated(exact.s_terrain))}


def check_the_sigma(errors, sigma):
    """The fewest independent errors, of 60 rock units in 12 runs, give an rms to 3 %. The bound is thrice that."""
    assert np.sqrt(np.mean((errors / sigma) ** 2)) == pytest.approx(1, abs=0.09), "errors over sigmas"


@pytest.mark.parametrize(("term", "bound"), [("terrain", 0.12), ("density", 0.12), ("nt", 0.12), ("total", 0.08)])
def test_errors_propagate_as_the_sigmas_of_heights_say(loop, monte_carlo, term, bound):
    errors, sigma = monte_carlo[term]
    assert shares_within(errors, sigma, loop.at_marks["height"]) == pytest.approx((0.68, 0.68), abs=bound)
    check_the_sigma(errors, sigma)
    for planted in (0.8, 1.25):
        with pytest.raises(AssertionError, match="errors over sigmas"):
            check_the_sigma(errors, planted * sigma)


@pytest.fixture(scope="module")
def valais(alps):
    return cut(alps, 700, 1200, 1000)


def check(errors, sigmas):
    assert np.mean(np.abs(errors) < 2 * sigmas) >= 0.85
    assert rms(sigmas) <= 3 * rms(errors)


def test_the_relief_that_30_second_cells_miss(valais):
    points = on_the_ground(valais, np.random.default_rng(1), 200, 0.25)
    check(*errors_and_sigmas(core.Ground(valais), [(coarse := coarsened(valais, 10), points)]))
    assert "coarse_dem" in [note.kind for note in core.correct_heights(core.Ground(coarse), *points, field=None).notes]
    grid = core.correction_grid(core.Ground(coarse), resolution=0.1, field=None)
    assert "coarse_dem" in [note.kind for note in grid.notes]


@pytest.mark.parametrize("shaped", [lambda dem: dem, in_a_circle], ids=["edge", "border"])
def test_the_ground_beyond_a_small_dem(valais, shaped):
    rng = np.random.default_rng(2)
    dems = [shaped(cut(valais, *rng.integers(250, 650, 2), 100)) for _ in range(4)]
    check(*errors_and_sigmas(core.Ground(valais), [(dem, on_the_ground(dem, rng, 25)) for dem in dems]))


def test_the_points_that_a_collar_leaves_far_off_are_marked_and_the_others_are_not(valais):
    dem = in_a_circle(cut(valais, 400, 400, 200))
    points = on_the_ground(dem, np.random.default_rng(4), 150)
    whole, clipped = (core.correct_heights(core.Ground(one), *points, field=None) for one in (valais, dem))
    kinds = [{remark.kind for remark in own} for own in clipped.status.remarks]
    error, is_marked = np.abs(clipped.c_terrain - whole.c_terrain), np.array([bool(own) for own in kinds])
    assert {"voids_blur_height"} in kinds
    assert not is_marked.all()
    # A sigma of 10 mm is marked, and three of them are rare.
    assert error[~is_marked].max() < 0.03 < error.max()


def test_a_regional_dem_that_fits_takes_most_of_the_edges_sigma_away(valais):
    small = cut(valais, 450, 450, 60)
    points = on_the_ground(small, np.random.default_rng(3), 20)
    alone, within = (
        core.correct_heights(core.Ground(small, regional_dem=regional), *points, field=None).s_terrain
        for regional in (None, coarsened(valais, 5))
    )
    assert rms(within) < rms(alone) / 3
