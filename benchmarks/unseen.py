"""s_terrain against the real error of a coarse, a small or a clipped DEM. The whole 3" DEM is the truth."""

import numpy as np

from .. import core
from .measure import SHARED, reference, report

_DEMS = {"Alps": "alps/alps_3s.tif", "British Columbia": "canada/bc_3s.tif"}


def run() -> None:
    degraded, rng = reference("degraded_dems"), np.random.default_rng(7)
    for name, path in _DEMS.items():
        dem = core.read_grid(SHARED / "data" / path)
        points = degraded.on_the_ground(dem, rng, 2000, 0.15)
        trials = {f'cells of {3 * times}"': [(degraded.coarsened(dem, times), points)] for times in (3, 10, 20)}
        for label, side, shaped in (("cut to 3'", 60, None), ("cut to 15'", 300, None), ("a circle of 15'", 300, True)):
            cuts = [degraded.cut(dem, *rng.integers(400, 1700, 2), side) for _ in range(12)]
            cuts = [degraded.in_a_circle(one) if shaped else one for one in cuts]
            trials[label] = [(one, degraded.on_the_ground(one, rng, 40)) for one in cuts]
        whole = core.Ground(dem)
        for label, cases in trials.items():
            errors, sigmas = degraded.errors_and_sigmas(whole, cases)
            report(
                f"{name}, {label}",
                f"error {1000 * degraded.rms(errors):.1f} mm, s_terrain {1000 * degraded.rms(sigmas):.1f} mm, "
                f"{100 * np.mean(np.abs(errors) < 2 * sigmas):.0f} % within two",
            )
