"""What three defaults are worth: ON_SURFACE, the damping of the downward continuation, and the shift of ETOPO5."""

from dataclasses import replace

import numpy as np
from affine import Affine

from .. import core
from ..core.files import world_relief
from ..core.reference import RADIUS
from .measure import ALPS, report

HEIGHT, CELL, SIDE = 2000.0, 500.0, 96
"""Level ground for the continuation: its height (m), the width of its cells (m), and their number a side."""


def _misfit_to_the_dem() -> None:
    dem = core.Grid(np.full((120, 120), 3000.0), Affine(1 / 120, 0, 6.5, 0, -1 / 120, 46.5), "EPSG:4326")
    ground = core.Ground(dem, world_relief=False)
    literal, on_surface = (
        core.correct_heights(ground, 7, 46, 3010, on_surface=choice, errors=None, field=None).c_terrain[0]
        for choice in (False, True)
    )
    report(
        "10 m above ground 3000 m high, taken literally", f"c_terrain moves by {1000 * (literal - on_surface):.1f} mm"
    )


def _damping() -> None:
    """A sinusoid on the surface grows by exp(2 pi H / wavelength) down to the geoid, if nothing damps it."""
    step = np.degrees(CELL / RADIUS)
    level = core.Grid(np.full((SIDE, SIDE), HEIGHT), Affine(step, 0, 0, 0, -step, SIDE * step / 2), "EPSG:4326")
    middle = np.s_[SIDE // 4 : -SIDE // 4, SIDE // 4 : -SIDE // 4]
    for ratio in (12, 6, 4, 3, 2.4, 2, 1.5, 1):
        anomaly = np.tile(np.sin(2 * np.pi * CELL * np.arange(SIDE) / (ratio * HEIGHT)), (SIDE, 1))
        found = core.continue_downward({"anomaly": replace(level, values=anomaly), "height": level})
        gain = next(iter(found.bands.values())).values[middle].std() / anomaly[middle].std()
        report(
            f"Tikhonov's gain at a wavelength of {ratio:g} heights",
            f"{gain:.2f}; undamped {np.exp(2 * np.pi / ratio):.2f}",
        )


def _shift_of_etopo5() -> None:
    alps = core.read_grid(ALPS)
    means = alps.values[:2400, :2400].reshape(24, 100, 24, 100).mean(axis=(1, 3))
    longitude, latitude = alps.lonlat(*np.meshgrid(np.arange(24) * 100 + 49.5, np.arange(24) * 100 + 49.5))
    for label, east, north in (("as bundled", 0.0, 0.0), ("at its own coordinates", 7.5 / 60, -2.5 / 60)):
        misfit = world_relief().sample(longitude + east, latitude + north) - means
        report(f"ETOPO5 {label}, minus 5' means of the Alps", f"sd {misfit.std():.0f} m")


def run() -> None:
    _misfit_to_the_dem()
    _damping()
    _shift_of_etopo5()
