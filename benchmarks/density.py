"""Density models, and their effect on the geoid."""

import time
from functools import partial

import numpy as np
import rasterio.features
from qgis.core import QgsVectorLayer
from shapely import wkb

from ..core import Body, Ground, density_effect, read_grid, topographic_effects
from ..core.runtime import Floats
from ..scripts.headless import start_qgis
from .measure import ALPS, ALPS_DENSITY, SHARED, in_new_process, reference, report, run_algorithm, timed
from .shapes import FLAT, disc

HAMERSLEY = str(SHARED / "data/other/hamersley_geology.shp")
ALPS_JOB = {"DEM": str(ALPS), "DENSITY": str(ALPS_DENSITY), "EXTENT": "6.5,7.5,45.5,46.5", "RESOLUTION": 1 / 120}


def _alps_effect(step: float | None) -> tuple[Floats, float]:
    start_qgis()
    found, seconds = timed(lambda: run_algorithm("densityeffect", {**ALPS_JOB, "STEP": step}))
    return read_grid(found["OUTPUT"]).values, seconds


def _supersampled_seconds() -> float:
    """The usual way to area weights: GDAL burns the polygons into cells 32 times as fine, which are then averaged."""
    start = time.perf_counter()
    layer = QgsVectorLayer(HAMERSLEY)
    shapes = [
        (wkb.loads(bytes(unit.geometry().asWkb())), number % 250) for number, unit in enumerate(layer.getFeatures())
    ]
    area, rows, columns = layer.extent(), 222, 433
    bounds = (area.xMinimum(), area.yMinimum(), area.xMaximum(), area.yMaximum())
    fine = rasterio.features.rasterize(
        shapes,
        (32 * rows, 32 * columns),
        transform=rasterio.transform.from_bounds(*bounds, 32 * columns, 32 * rows),
        dtype="uint8",
    )
    fine.reshape(rows, 32, columns, 32).mean(axis=(1, 3))
    return time.perf_counter() - start


def _speed() -> None:
    job = partial(
        run_algorithm, "builddensitymodel", {"INPUT": HAMERSLEY, "LITHOLOGY_FIELD": "ROCKTYPE1", "RESOLUTION": 1 / 120}
    )
    seconds, peer = timed(job, 3)[1], _supersampled_seconds()
    report(
        '961 Hamersley polygons at 30", in QGIS',
        f"{seconds:.1f} s: {seconds / peer:.1f} times as long as GDAL at 32 x 32 a cell",
    )

    _alps_effect(5000)
    (grid, seconds), peak = in_new_process(partial(_alps_effect, None))
    report('densityeffect, 1 x 1 degree of the Alps at 30", in QGIS', f"{seconds:.1f} s, {peak:.2f} GB")
    finer, finer_seconds = _alps_effect(110)
    off = 1000 * (grid - finer)
    report(
        "  against a fixed step of 110 m",
        f"{finer_seconds / seconds:.1f} times as fast; "
        f"off by {off.std():.3f} mm (sd), {np.abs(off).max():.2f} mm at most, of {1000 * np.abs(finer).max():.0f}",
    )


def _accuracy() -> None:
    rows = np.genfromtxt(SHARED / "expected/alps_points.csv", delimiter=",", names=True)
    ground = Ground(read_grid(ALPS), world_relief=False, density=read_grid(ALPS_DENSITY))
    found = topographic_effects(ground, rows["lon"], rows["lat"], rows["height"])
    for suffix in ("", "_rho"):
        dte, site, pite = (
            np.abs(getattr(found, name + suffix) - rows[name + suffix]).max() for name in ("dte", "site", "pite")
        )
        report(
            f"30 independent answers: dte{suffix}, site{suffix}, pite{suffix}",
            f"{dte:.4f} mGal, {site:.5f} mGal, {1000 * pite:.3f} mm at most",
        )
    for case in reference("discs").DISCS:
        body = Body(disc(case.diameter), contrast=case.contrast, top=case.top, bottom=case.bottom)
        result = density_effect(
            Ground(FLAT, world_relief=False, bodies=[body]), extent=(6.95, 44.95, 7.05, 45.05), resolution=0.1
        )
        ours = {name: float(band.values[0, 0]) for name, band in result.bands.items()}
        ratios = (ours["dte"] / case.dte, ours["n_pite"] / case.pite, (ours["n_dte"] + ours["n_site"]) / case.stokes)
        report(
            f"disc of {case.diameter / 1000:g} km: errors of DTE, PITE, Stokes",
            ", ".join(f"{100 * abs(ratio - 1):.3f} %" for ratio in ratios),
        )


def run() -> None:
    _speed()
    _accuracy()
