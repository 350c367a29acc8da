"""Gravity from 200 real CryoSat-2 passes over Lake Kivu. No gravity was measured there, so halves check each other."""

from dataclasses import replace

import numpy as np

from .. import core
from ..core.gravity import Tiles, TrackPoints, Water, error_variances, water_signals
from ..core.numerics import covariance_tables
from ..core.runtime import Flags, Floats, Integers
from .measure import SHARED, report, timed

EXTENT = (28.8, -2.55, 29.4, -1.55)


def _tracks(chosen: Flags, table: Floats) -> core.Tracks:
    time, latitude, longitude, height = table[chosen].T
    return core.Tracks(longitude, latitude, height, list(time), above="egm2008")


def _water(tracks: core.Tracks) -> Water:
    return water_signals(TrackPoints(tracks), tracks, core.builtin_field())


def _rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _report_agreement(first: core.LakeGravity, second: core.LakeGravity, on_lake: Flags) -> None:
    one, other = ((half.bands["free_air"].values - half.bands["model"].values)[on_lake] for half in (first, second))
    sigma = np.hypot(*(half.bands["sigma"].values[on_lake] for half in (first, second)))
    report("  their anomalies differ by (rms)", f"{_rms(one - other):.1f} mGal; their sigmas allow {_rms(sigma):.1f}")
    report("  correlation of what they add to the model", f"{np.corrcoef(one, other)[0, 1]:.2f}")


def _report_prediction(known: Water, tested: Water, scale: float) -> None:
    """The collocation that gives the anomalies, asked for heights instead."""
    of_heights = covariance_tables(error_variances(core.builtin_field()))[:, [0, 0, 0]]
    tiles, signals = Tiles(known.signals, known.signals.subset(np.empty(0, int)), of_heights), tested.signals
    left = signals.value - tiles.predict(signals.positions, scale)[0]
    weight = 1 / signals.noise
    before, after = (
        np.sqrt(np.average((values - _levels(values, weight, signals.stretch)) ** 2, weights=weight))
        for values in (signals.value, left)
    )
    report(
        "  one half's normal points minus the other's prediction",
        f"{100 * after:.1f} cm; minus the model {100 * before:.1f}; their noise {100 / weight.mean() ** 0.5:.1f}",
    )


def _levels(values: Floats, weight: Floats, stretch: Integers) -> Floats:
    return (np.bincount(stretch, weight * values) / np.maximum(np.bincount(stretch, weight), 1e-12))[stretch]


def run() -> None:
    table = np.loadtxt(SHARED / "data/other/kivu_cryosat2.csv", delimiter=",", skiprows=1, usecols=range(4))
    number, field = np.unique(table[:, 0], return_inverse=True)[1], core.builtin_field()
    tracks = _tracks(number >= 0, table)
    whole, seconds = timed(lambda: core.altimetry_gravity(tracks, field, extent=EXTENT))
    grid, on_lake = whole.bands["model"], np.zeros(whole.bands["model"].shape, bool)
    column, row = np.rint(grid.pixels(table[:, 2], table[:, 1])).astype(int)
    on_lake[row, column] = True
    added, sigma = (whole.bands["free_air"].values - grid.values)[on_lake], whole.bands["sigma"].values[on_lake]
    report(f"{len(table)} heights to {on_lake.sum()} cells of 1' on the lake", f"{seconds:.0f} s")
    report("  outliers", str(sum("outlier" in status for status in whole.status)))
    report("  added to EGM2008", f"{added.min():+.0f} to {added.max():+.0f}, rms {_rms(added):.1f} mGal")
    report("  median sigma", f"{np.median(sigma):.1f} mGal")
    taken_wrongly = core.altimetry_gravity(replace(tracks, above="ellipsoid"), field, extent=EXTENT, scale=1)
    warned = any(note.kind == "heights_look_orthometric" for note in taken_wrongly.notes)
    report("  taken as ellipsoidal", "it warns" if warned else "NO WARNING")
    for label, is_first in (("alternate passes", number % 2 == 0), ("earlier and later passes", number < 100)):
        report(label, "")
        halves = [_tracks(chosen, table) for chosen in (is_first, ~is_first)]
        first, second = (core.altimetry_gravity(half, field, extent=EXTENT) for half in halves)
        _report_agreement(
            first, second, on_lake & np.isfinite(first.bands["sigma"].values + second.bands["sigma"].values)
        )
        _report_prediction(_water(halves[0]), _water(halves[1]), float(first.settings["covariance_scale"]))
