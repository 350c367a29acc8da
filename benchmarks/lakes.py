"""Gravity from 50 000 simulated heights with 3 cm of noise, over a field with the spectrum that the solver assumes."""

from dataclasses import replace
from functools import partial

import numpy as np

from .. import core
from ..core.spatial import flat_centres
from .measure import in_new_process, reference, report, timed

WATER, PLANTED = (-87.0, 40.5, -78.0, 43.5), 50


def _job(tracks: core.Tracks, model: core.GravityModel) -> tuple[core.LakeGravity, float]:
    return timed(lambda: core.altimetry_gravity(tracks, core.ModelField(model)))


def run() -> None:
    lake, rng = reference("lakes").Lake(3600), np.random.default_rng(0)
    tracks = lake.tracks(WATER, 208, rng)
    height, planted = np.array(tracks.height), rng.choice(len(tracks.x), PLANTED, replace=False)
    height[planted] += rng.uniform(0.3, 2, PLANTED) * rng.choice([-1, 1], PLANTED)
    (found, seconds), peak = in_new_process(partial(_job, replace(tracks, height=height), lake.field.model))
    report(
        f"{len(height)} heights to {np.isfinite(found.bands['sigma'].values).sum()} cells of 1'",
        f"{seconds:.0f} s, {peak:.2f} GB",
    )
    named = {row for row, status in enumerate(found.status) if "outlier" in status}
    report(
        f"  of {PLANTED} planted outliers",
        f"{len(named & set(planted))} are named, and {len(named - set(planted))} others",
    )
    ours, model, sigma = (found.bands[name].values.ravel() for name in ("free_air", "model", "sigma"))
    cells = rng.choice(np.flatnonzero(np.isfinite(sigma)), 2000, replace=False)
    truth = lake.anomaly(*(axis[cells] for axis in flat_centres(found.bands["sigma"])))
    report(
        "  error of the anomalies",
        f"{np.std(ours[cells] - truth):.1f} mGal, against the model's {np.std(model[cells] - truth):.1f}",
    )
    report("  within one sigma", f"{100 * np.mean(np.abs(ours[cells] - truth) < sigma[cells]):.0f} %")
