"""From heights along tracks to signals for the collocation: reduced with the model, tested, and merged."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...models import ModelField, builtin_field
from ...reference import RADIUS
from ...runtime import Flags, Floats, InputError, Integers, Message, Phrase, findings_apart, stage
from ...spatial import unit_vectors
from ..model_values import model_points
from .overlaps import cell_numbers, is_crowded, merge_passes
from .tiles import Signals
from .tracks import TrackPoints, Tracks, gradients, shore_echoes, tau_test

_LEAST_RELIEF = 0.02
"""A model's geoid that varies less (m) along the tracks cannot show what the heights are above."""


class Water(NamedTuple):
    signals: Signals
    positions: Floats
    level: Floats
    """Of the heights that were kept, and of their stretches above the model's quasigeoid (m)."""
    columns: dict[str, Floats]
    """For all the points, as ``LakeGravity.track_values``."""


def water_signals(points: TrackPoints, tracks: Tracks, field: ModelField) -> Water:
    """The heights (m) without their outliers, minus the model's height anomaly and the level of their stretch.

        e(residual) = e - e(model)

    Kingdon eq. 7.2, applied to the heights whose differences are the gradients e. Notes go to the ``points``.
    """
    longitude, latitude, given = (one[points.order] for one in (points.longitude, points.latitude, points.height))
    with stage(0, 0.4):
        height = given + _reference_surface(tracks, longitude, latitude, given)
    with stage(0.4, 0.9), findings_apart():
        model = model_points(field, longitude, latitude, height, functionals=["zeta"], ellipsoidal=True)
    reduced, positions = height - model.values["zeta"], RADIUS * unit_vectors(longitude, latitude)
    tau, kept, noise = _test_along_tracks(points, reduced)
    stretch = np.unique(points.stretch[kept], return_inverse=True)[1]
    level = np.full(len(kept), np.nan)
    level[kept] = _stretch_means(reduced[kept], stretch)
    variance = np.full(len(kept), (tracks.sigma or noise) ** 2)
    cell, crowded = cell_numbers(longitude, latitude), np.zeros(len(kept), bool)
    crowded[kept] = is_crowded(positions[kept], cell[kept], stretch)
    signals = Signals(positions, reduced - level, variance, points.stretch).subset(np.flatnonzero(kept & ~crowded))
    if crowded.any():
        normal_points, level[crowded] = _merge(points, positions, reduced, cell, crowded)
        signals, kept = signals.joined(normal_points), np.isfinite(level)
    if tracks.above == "ellipsoid":
        points.notes += _reference_notes(given[kept], reduced[kept], points.stretch[kept])
    gradient = np.full(len(kept), np.nan)
    gradient[kept] = 1e6 * gradients(points.along[kept], points.stretch[kept], reduced[kept])
    columns = {"residual": reduced - level, "gradient": gradient, "tau": tau}
    return Water(signals, positions[kept], level[kept], {name: points.in_rows(one) for name, one in columns.items()})


def _reference_surface(tracks: Tracks, longitude: Floats, latitude: Floats, height: Floats) -> Floats | float:
    """Above the ellipsoid (m)."""
    if tracks.above == "ellipsoid":
        return 0.0
    with findings_apart():
        found = model_points(builtin_field(), longitude, latitude, height, functionals=["geoid"])
    return found.values["geoid"]


def _test_along_tracks(points: TrackPoints, reduced: Floats) -> tuple[Floats, Flags, float]:
    """Each height's tau, whether it is kept, and the noise (m) of those."""
    is_echo = shore_echoes(points.along, points.stretch, reduced)
    rest, tau, kept = ~is_echo, np.full(len(reduced), np.nan), ~is_echo
    tau[rest], is_outlier, noise = tau_test(points.along[rest], points.stretch[rest], reduced[rest])
    kept[rest] = ~is_outlier
    _require_open_water(points, reduced, kept, noise)
    points.remark(
        points.in_rows(is_echo) == 1, Message("shore_echo", "outlier: too steep for water, as echoes of land")
    )
    points.remark(
        points.in_rows(rest & ~kept) == 1, Phrase("track_outlier", "outlier: tau is {value:+.1f}"), points.in_rows(tau)
    )
    points.notes.append(
        Message(
            "tracks_tested",
            "Of {count} heights on tracks, {outliers} are outliers. The others show a noise of {noise:.1f} cm.",
            count=len(kept),
            outliers=np.count_nonzero(~kept),
            noise=100 * noise,
        )
    )
    return tau, kept, noise


def _require_open_water(points: TrackPoints, reduced: Floats, kept: Flags, noise: float) -> None:
    """The slope is over ten steps, since the noise alone makes steep ones between heights that lie close."""
    along, stretch = points.along, points.stretch
    slopes = [gradients(along[::step], stretch[::step], reduced[::step]) for step in (1, 10)]
    slope = 1e6 * min((float(np.nanmedian(np.abs(one))) for one in slopes if np.isfinite(one).any()), default=0.0)
    if slope > 500 or noise > 1 or kept.mean() < 0.5:
        raise InputError(
            Message(
                "not_open_water",
                "The heights slope by {slope:.0f} mm/km against the model, and scatter by {noise:.2f} m. They must be "
                "of open water, in metres, with one name for each pass.",
                slope=slope,
                noise=noise,
            )
        )


def _merge(
    points: TrackPoints, positions: Floats, reduced: Floats, cell: Integers, crowded: Flags
) -> tuple[Signals, Floats]:
    """The normal points of the ``crowded`` heights; and the level (m) of each of those, or NaN for an outlier."""
    merged = merge_passes(positions[crowded], reduced[crowded], cell[crowded], points.stretch[crowded])
    misfit = np.full(len(crowded), np.nan)
    misfit[crowded] = np.where(merged.is_outlier, merged.misfit, np.nan)
    misfit = points.in_rows(misfit)
    points.remark(np.isfinite(misfit), Phrase("pass_outlier", "outlier: {value:+.2f} m from the other passes"), misfit)
    points.notes.append(
        Message(
            "passes_merged",
            "{count} heights lie where passes overlap. Against the other passes, {outliers} more are outliers. The "
            "rest scatter by {scatter:.1f} cm, and were merged into {merged} normal points.",
            count=len(merged.level),
            outliers=np.count_nonzero(merged.is_outlier),
            scatter=100 * float(np.std(merged.misfit[~merged.is_outlier])),
            merged=len(merged.normal_points.value),
        )
    )
    return merged.normal_points, np.where(merged.is_outlier, np.nan, merged.level)


def _stretch_means(values: Floats, stretch: Integers) -> Floats:
    return (np.bincount(stretch, values) / np.maximum(np.bincount(stretch), 1))[stretch]


def _reference_notes(given: Floats, reduced: Floats, stretch: Integers) -> list[Message]:
    """Water above the ellipsoid follows the geoid, so taking the model's off should make it flatter."""
    before, after, relief = (
        float(np.std(values - _stretch_means(values, stretch))) for values in (given, reduced, given - reduced)
    )
    if before >= after or relief < _LEAST_RELIEF:
        return []
    return [
        Message(
            "heights_look_orthometric",
            "Along the tracks the heights vary by {before:.0f} cm, and by {after:.0f} cm once the model's geoid is "
            "taken off. They seem to be above a geoid already, as in most lake products. If so, these anomalies are "
            "wrong: say what the heights are above, and run again.",
            before=100 * before,
            after=100 * after,
        )
    ]
