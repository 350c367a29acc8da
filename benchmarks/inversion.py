"""Densities estimated from gravity stations."""

from dataclasses import replace

import numpy as np

from .. import core
from .data import ALPS, COLORADO, COLORADO_DEM, DATA, Floats, colorado_benchmarks
from .measure import fit_with_plane, in_new_process, reference, report, timed

_DENSITIES = np.array([[2350, 2900, 2600], [2750, 2500, 2850]])
_RESOLVED = 0.5


def _alps() -> None:
    """The Valais, with 0.7 mGal of noise, a deep field, and errors of 5 m in the DEM."""
    made = reference("rock_blocks")
    blocks = made.Blocks(made.crop(core.read_grid(ALPS), 600, 1200, 1024), _DENSITIES, 4000, seed=7)
    ground, deep = core.Ground(blocks.dem(), world_relief=False), blocks.deep_field()
    units = [core.RockUnit(outline) for outline in blocks.outlines()]
    for label, more, given in (
        ("Alps, 4000 stations, smooth", 0, None),
        ("  by units", 0, units),
        ("  smooth, with 400 m of light fill in the valleys", blocks.valley_fill(750), None),
    ):
        found = core.estimate_density(blocks.stations(deep + more), ground, units=given)
        error = blocks.inside(found.bands["density"]) - _DENSITIES.reshape(-1, 1)
        sigma = blocks.inside(found.bands["sigma"])
        report(
            label,
            f"worst block {np.abs(error.mean(axis=1)).max():.0f}, rms {np.sqrt(np.mean(error**2)):.0f}, worst cell "
            f"{np.abs(error).max():.0f}, sigma {np.median(sigma):.0f} kg/m3; {np.mean(np.abs(error) < 2 * sigma):.0%} "
            f"within two; basin warning: {any(note.kind == 'light_basin' for note in found.notes)}",
        )


def _colorado_inputs() -> tuple[Floats, core.Ground]:
    return np.loadtxt(DATA / "colorado/gravity.dat"), core.Ground(core.read_grid(COLORADO_DEM))


def _stations(rows: Floats) -> core.Stations:
    return core.Stations(rows[:, 1], rows[:, 0], rows[:, 2], rows[:, 3])


def _whole() -> tuple[dict[str, core.Grid], float]:
    def job() -> core.DensityEstimate:
        rows, ground = _colorado_inputs()
        return core.estimate_density(_stations(rows), ground)

    found, seconds = timed(job)
    return found.bands, seconds


def _halves(rows: Floats, ground: core.Ground) -> None:
    """The surveys are dealt out in turn, from the largest down."""
    _, survey, counts = np.unique(rows[:, 4], return_inverse=True, return_counts=True)
    is_first = (np.argsort(np.argsort(-counts, kind="stable")) % 2 == 0)[survey]
    first, second = (
        {name: band.values for name, band in core.estimate_density(_stations(half), ground).bands.items()}
        for half in (rows[is_first], rows[~is_first])
    )
    both = np.minimum(first["resolved"], second["resolved"]) > _RESOLVED
    gap = (first["density"] - second["density"])[both]
    score = gap / np.hypot(first["sigma"], second["sigma"])[both]
    correlation = np.corrcoef(first["density"][both], second["density"][both])[0, 1]
    report(
        f"  halves by survey, {is_first.sum()} and {(~is_first).sum()} stations",
        f"differ by {np.sqrt(np.mean(gap**2)):.0f} kg/m3 or {np.sqrt(np.mean(score**2)):.2f} sigmas (rms); "
        f"{np.mean(np.abs(score) < 2):.1%} within two; correlation {correlation:.2f}",
    )


def _benchmarks(rows: Floats, ground: core.Ground, bands: dict[str, core.Grid]) -> None:
    """Both the geoid and the heights get the density, or neither."""
    north, east, ellipsoidal, helmert = colorado_benchmarks()
    field = core.ModelField(core.read_model(DATA / "models/ITU_GGC16.gfc"))
    usual = core.InputErrors()
    for label, model, errors in (
        ("2670 kg/m3", ground, usual),
        (
            "this density",
            core.Ground(ground.dem, density=bands["density"]),
            replace(usual, density_grid=bands["s_column"]),
        ),
    ):
        geoid = core.compute_geoid(_stations(rows), model, field, extent=COLORADO, errors=None).bands["geoid"]
        heights = core.correct_heights(model, east, north, helmert, errors=errors, field=None)
        residuals = ellipsoidal - helmert - heights.c_total - geoid.sample(east, north)
        report(
            f"  {len(east)} benchmarks with {label}: s_density",
            f"{1000 * np.sqrt(np.mean(np.asarray(heights.s_density) ** 2)):.1f} mm",
        )
        report("    rigorous heights against our geoid", fit_with_plane(residuals, east, north))


def density_from_gravity() -> None:
    """Density from gravity: blocks of known density under the Alps, and all the stations of Colorado."""
    _alps()
    (bands, seconds), peak = in_new_process(_whole)
    report("Colorado: 59 303 stations, with reading", f"{seconds:.0f} s, {peak:.2f} GB")
    resolved = bands["resolved"].values > _RESOLVED
    area = resolved.sum() * np.prod(bands["resolved"].cell_sides) / 1e6
    density, sigma = bands["density"].values[resolved], bands["sigma"].values[resolved]
    report(
        f"  resolved: {area:.0f} km2",
        f"mean {density.mean():.0f}, sd {density.std():.0f}, sigma {np.median(sigma):.0f} kg/m3",
    )
    rows, ground = _colorado_inputs()
    _halves(rows, ground)
    _benchmarks(rows, ground, bands)
