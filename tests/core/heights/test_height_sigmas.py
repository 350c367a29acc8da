"""Monte Carlo runs draw their errors from the model that the sigmas assume.

They check the propagation, not the calibration: whether real inputs have such errors is not tested.
"""

import numpy as np
import pytest

from reference.closed_loop import shares_within

RUNS = 12


@pytest.fixture(scope="module")
def errors_and_sigmas(loop):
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
def test_errors_propagate_as_the_sigmas_of_heights_say(loop, errors_and_sigmas, term, bound):
    errors, sigma = errors_and_sigmas[term]
    assert shares_within(errors, sigma, loop.at_marks["height"]) == pytest.approx((0.68, 0.68), abs=bound)
    check_the_sigma(errors, sigma)
    for planted in (0.8, 1.25):
        with pytest.raises(AssertionError, match="errors over sigmas"):
            check_the_sigma(errors, planted * sigma)
