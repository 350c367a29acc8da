"""Monte Carlo check of the propagation: errors from the model that the sigmas assume. 68 % should be within one."""

import numpy as np

from .measure import SHARED, reference, report

REALISATIONS = 100


def run() -> None:
    scenario = reference("closed_loop")
    loop, rng = scenario.Loop(SHARED, coarseness=4, minutes=2), np.random.default_rng(0)
    geoids, heights = [], []
    for realisation in range(REALISATIONS):
        ground = loop.noisy_ground(rng)
        found = loop.geoid(
            loop.noisy_stations(rng), ground, loop.noisy_model(rng), None if realisation else scenario.ERRORS
        )
        corrected = loop.heights(ground, loop.noisy_disturbance(rng))
        geoids.append(found.bands["geoid"].values - loop.cells["geoid"])
        heights.append(corrected.h_rigorous - loop.at_marks["height"])
        if not realisation:
            sigmas = found.bands["sigma"].values, loop.propagated(corrected.s_total, ground)
    for name, errors, sigma, height in zip(
        ("geoid", "heights"), (geoids, heights), sigmas, (loop.cells["height"], loop.at_marks["height"]), strict=True
    ):
        lowland, mountains = scenario.shares_within(np.array(errors), sigma, height)
        report(
            f"{name}, below 700 m", f"{100 * lowland:.1f} %, of sigmas near {1000 * sigma[height < 700].mean():.1f} mm"
        )
        report("  above 2000 m", f"{100 * mountains:.1f} %, of sigmas near {1000 * sigma[height > 2000].mean():.1f} mm")
