"""Gravity: the terrain correction of Bouguer anomalies, and anomalies over lakes from altimetry."""

import time
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import ndimage

from .. import core
from ..core.gravity import terrain_sums
from ..core.reference import STANDARD_DENSITY
from .data import ALPS, DATA, ROOT, Flags, Floats
from .measure import in_new_process, in_threads, reference, report, rms, timed

EACH = 6  # stations of each kind of place
MANY = 20_000  # stations
TOLERANCE = 0.05  # mGal
WATER = (-87.0, 40.5, -78.0, 43.5)
PLANTED = 50  # outliers
KIVU = (28.8, -2.55, 29.4, -1.55)


def _alpine_stations(dem: core.Grid) -> tuple[list[str], Floats]:
    longitude, latitude = np.random.default_rng(5).uniform([[6], [45]], [[8], [47]], (2, 100_000))
    height, (column, row) = dem.sample(longitude, latitude), dem.pixels(longitude, latitude)
    east, north = dem.sample(longitude + 0.001, latitude) - height, dem.sample(longitude, latitude + 0.001) - height
    scores = {
        "summits": height,
        "valley floors": ndimage.uniform_filter(dem.values, 61)[row.astype(int), column.astype(int)] - height,
        "steep slopes": np.nan_to_num(np.hypot(east, north)),
        "random places": -np.arange(len(height)),
    }
    chosen = np.concatenate([np.argsort(-score)[:EACH] for score in scores.values()])
    return list(scores), np.array([longitude[chosen], latitude[chosen]])


def _time_terrain_sums(ground: core.Ground, places: Floats, exact: Floats) -> float:
    """The seconds a station, with the pyramid."""
    (longitude, latitude), start = places, time.process_time()
    found = STANDARD_DENSITY * terrain_sums(ground, longitude, latitude, np.full(len(longitude), np.nan))[0]
    each, error = (time.process_time() - start) / len(longitude), np.abs(found[: len(exact)] - exact).max()
    report(f"OrthoGeoid, {len(longitude)} stations", f"{1000 * each:.3f} ms, {error:.3f} mGal")
    return each


def bouguer() -> None:
    """The classical terrain correction in the Alps: its errors, and its speed beside harmonica's prisms."""
    from .prisms import nested_prism_correction

    dem, regional = core.read_grid(ALPS), core.read_grid(DATA / "auvergne/france_alps_15s.tif")
    world = core.read_grid(ROOT / "resources/world_relief.tif")
    kinds, (longitude, latitude) = _alpine_stations(dem)
    slow, height = reference("bouguer").terrain_correction, dem.sample(longitude, latitude)
    report("largest errors (mGal) of terr_corr at", ", ".join(kinds))
    for name, beyond, misfit in (("regional DEM", [regional], 0), ("world relief", [], 5)):
        dems, ground = [dem, *beyond, world], core.Ground(dem, regional_dem=beyond[0] if beyond else None)
        places = [(dems, *place) for place in zip(longitude, latitude, strict=True)]
        exact = np.array(in_threads(lambda place: slow(*place, water=1027.0), places))
        stations = core.Stations(longitude, latitude, height + misfit, np.zeros(len(height)))
        found = core.gravity_anomalies(stations, ground, field=None).values["terr_corr"]
        errors = np.abs(found - exact).reshape(len(kinds), -1)
        figures = ", ".join(f"{error:.3f}" for error in errors.max(axis=1))
        report(f"{EACH} each, {misfit} m off the DEM, with the {name}", f"{figures} (of up to {exact.max():.0f})")

    report("processor time a station, and largest error", "")
    many = np.random.default_rng(1).uniform([[6], [45]], [[8], [47]], (2, MANY - len(height)))
    ours = [_time_terrain_sums(ground, np.hstack([[longitude, latitude], more]), exact) for more in (many[:, :0], many)]
    for count in (16, 24, 32, 48, 64, 96, 128):
        found, seconds = np.transpose(
            [nested_prism_correction(dems, *place, count) for place in zip(longitude, latitude, strict=True)]
        )
        error, each = np.abs(found - exact).max(), np.median(seconds)
        report(f"harmonica, nested squares of {count} x {count} prisms", f"{1000 * each:.2f} ms, {error:.3f} mGal")
        if error <= TOLERANCE:
            ratios = ", ".join(f"{each / own:.1f}" for own in ours)
            report(f"times as fast as that, for {len(height)} and {MANY} stations", ratios)
            break


def _time_altimetry(tracks: core.Tracks, model: core.GravityModel) -> tuple[core.LakeGravity, float]:
    return timed(lambda: core.altimetry_gravity(tracks, core.ModelField(model)))


def lakes() -> None:
    """Gravity from 50 000 simulated heights with 3 cm of noise, over a field of the spectrum that is assumed."""
    lake, rng = reference("lakes").Lake(3600), np.random.default_rng(0)
    tracks = lake.tracks(WATER, 208, rng)
    height, planted = np.array(tracks.height), rng.choice(len(tracks.x), PLANTED, replace=False)
    height[planted] += rng.uniform(0.3, 2, PLANTED) * rng.choice([-1, 1], PLANTED)
    (found, seconds), peak = in_new_process(partial(_time_altimetry, replace(tracks, height=height), lake.field.model))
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
    truth = lake.anomaly(*(axis.ravel()[cells] for axis in np.broadcast_arrays(*found.bands["sigma"].centres())))
    report(
        "  error of the anomalies",
        f"{np.std(ours[cells] - truth):.1f} mGal, against the model's {np.std(model[cells] - truth):.1f}",
    )
    report("  within one sigma", f"{100 * np.mean(np.abs(ours[cells] - truth) < sigma[cells]):.0f} %")


def _tracks(chosen: Flags, table: Floats) -> core.Tracks:
    time, latitude, longitude, height = table[chosen].T
    return core.Tracks(longitude, latitude, height, list(time), above="egm2008")


def _report_agreement(first: core.LakeGravity, second: core.LakeGravity, on_lake: Flags) -> None:
    one, other = ((half.bands["free_air"].values - half.bands["model"].values)[on_lake] for half in (first, second))
    sigma = np.hypot(*(half.bands["sigma"].values[on_lake] for half in (first, second)))
    report("  their anomalies differ by (rms)", f"{rms(one - other):.1f} mGal; their sigmas allow {rms(sigma):.1f}")
    report("  correlation of what they add to the model", f"{np.corrcoef(one, other)[0, 1]:.2f}")


def kivu() -> None:
    """Gravity from 200 real CryoSat-2 passes over Lake Kivu. For lack of measured gravity, halves test each other."""
    table = np.loadtxt(DATA / "other/kivu_cryosat2.csv", delimiter=",", skiprows=1, usecols=range(4))
    number, field = np.unique(table[:, 0], return_inverse=True)[1], core.builtin_field()
    tracks = _tracks(number >= 0, table)
    whole, seconds = timed(lambda: core.altimetry_gravity(tracks, field, extent=KIVU))
    grid, on_lake = whole.bands["model"], np.zeros(whole.bands["model"].shape, bool)
    column, row = np.rint(grid.pixels(table[:, 2], table[:, 1])).astype(int)
    on_lake[row, column] = True
    added, sigma = (whole.bands["free_air"].values - grid.values)[on_lake], whole.bands["sigma"].values[on_lake]
    report(f"{len(table)} heights to {on_lake.sum()} cells of 1' on the lake", f"{seconds:.0f} s")
    report("  outliers", str(sum("outlier" in status for status in whole.status)))
    report("  added to EGM2008", f"{added.min():+.0f} to {added.max():+.0f}, rms {rms(added):.1f} mGal")
    report("  median sigma", f"{np.median(sigma):.1f} mGal")
    taken_wrongly = core.altimetry_gravity(replace(tracks, above="ellipsoid"), field, extent=KIVU, scale=1)
    warned = any(note.kind == "heights_look_orthometric" for note in taken_wrongly.notes)
    report("  taken as ellipsoidal", "it warns" if warned else "NO WARNING")
    for label, is_first in (("alternate passes", number % 2 == 0), ("earlier and later passes", number < 100)):
        report(label, "")
        halves = [_tracks(chosen, table) for chosen in (is_first, ~is_first)]
        first, second = (core.altimetry_gravity(half, field, extent=KIVU) for half in halves)
        _report_agreement(
            first, second, on_lake & np.isfinite(first.bands["sigma"].values + second.bands["sigma"].values)
        )
