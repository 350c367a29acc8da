"""The quasigeoid of EGM2008, from its gravity with 1 mGal of noise at Colorado's stations and its degrees up to 280."""

import numpy as np

from ..core import Kernel
from .geoid import COLORADO
from .measure import SHARED, reference, report


def run() -> None:
    loop = reference("station_loop").StationLoop(SHARED)
    for label, kernel in (("degree 160, cap 0.75 degrees", Kernel()), ("chosen from the errors", "auto")):
        found, errors = loop.geoid(COLORADO, kernel=kernel)
        report(label, found.settings["kernel"])
        report("  error of the quasigeoid", f"mean {1000 * errors.mean():+.1f}, sd {1000 * errors.std():.1f} mm")
        for name in ("s_quasi", "sigma"):
            sigma = found.bands[name].values
            within = 100 * np.mean(np.abs(errors) <= sigma)
            report(f"  within {name}", f"{within:.0f} %; its median is {1000 * np.median(sigma):.1f} mm")
