"""The geoid and the rigorous heights of a synthetic Earth, from error-free gravity in every cell of 1'."""

import numpy as np

from ..core import Kernel
from ..core.runtime import Floats
from .measure import SHARED, reference, report


def _millimetres(errors: Floats) -> str:
    return (
        f"mean {1000 * errors.mean():+.1f}, sd {1000 * errors.std():.1f}, at most {1000 * np.abs(errors).max():.1f} mm"
    )


def run() -> None:
    loop = reference("closed_loop").Loop(SHARED, coarseness=1, minutes=1)
    for kernel in (Kernel(), Kernel(cap=1.0)):
        bands = loop.geoid(kernel=kernel).bands
        report(f"geoid, cap {kernel.cap:g} degrees", _millimetres(bands["geoid"].values - loop.cells["geoid"]))
        report("  quasigeoid", _millimetres(bands["quasigeoid"].values - loop.cells["zeta"]))
    found, truth = loop.heights(), loop.at_marks["height"]
    report(f"600 Helmert heights, up to {truth.max():.0f} m", _millimetres(found.h_rigorous - found.c_total - truth))
    report("  made rigorous", _millimetres(found.h_rigorous - truth))
