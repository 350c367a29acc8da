"""Heights along satellite tracks: the stretches that have gradients, and Pope's tau test."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from ...checks import check_readings
from ...reference import RADIUS
from ...runtime import Flags, Floats, InputError, Integers, Message, groups, require_choice
from ...spatial import WGS84, Points, as_column, unit_vectors
from .choices import HEIGHT_REFERENCES

_WINDOW, _SHORTEST = 9, 6
_GAP_IN_STEPS, _LEAST_GAP = 4, 3000.0
_SIGNIFICANCE, _ROUNDS = 0.05, 30
_STEEPEST, _ECHO_REACH = 150e-6, 60
"""A slope (rad) against the model that water hardly has, and how many heights to each side are asked."""


@dataclass(frozen=True, eq=False)
class Tracks:
    """Heights of the water along the tracks of satellites.

    Attributes:
        x: Eastings or longitudes, in the units of ``crs``.
        y: Northings or latitudes, in the units of ``crs``.
        height: In m, above what ``above`` names.
        track: The name of each point's track: one pass of a satellite.
        crs: Of ``x`` and ``y``, in any form that pyproj takes.
        sigma: The noise of one height (m); by default, what the tracks show. Where passes overlap, their scatter
            counts instead.
        above: "ellipsoid", or "egm2008" for heights above that geoid, as most lake products have them.
    """

    x: ArrayLike
    y: ArrayLike
    height: ArrayLike
    track: Sequence[Any]
    crs: Any = WGS84
    sigma: float | None = None
    above: str = "ellipsoid"


class TrackPoints(Points):
    """``order`` lists the usable points along their tracks. ``stretch`` numbers the runs between gaps, in that order.

    The water's level differs from pass to pass and from lake to lake, so only gradients within a stretch count.
    """

    def __init__(self, tracks: Tracks) -> None:
        require_choice(Message("the_height_reference", "What the heights are above"), tracks.above, HEIGHT_REFERENCES)
        super().__init__(tracks.x, tracks.y, tracks.height, tracks.crs)
        names = np.array([str(name) if name is not None and name == name else "" for name in tracks.track])
        as_column(np.zeros(len(names)), "track", len(self.x))
        if tracks.sigma is not None and not 0 < tracks.sigma < 5:
            raise InputError(
                Message(
                    "bad_track_sigma",
                    "The sigma of the heights is {sigma:g}. Give it in metres, such as 0.03.",
                    sigma=tracks.sigma,
                )
            )
        self.exclude(self.usable & (names == ""), Message("no_track", "no track"))
        check_readings(self, self.height)
        rows = np.flatnonzero(self.usable)
        track = np.unique(names[rows], return_inverse=True)[1]
        positions = RADIUS * unit_vectors(self.longitude[rows], self.latitude[rows])
        along = _along_tracks(positions, track)
        ranked = np.lexsort((along, track))
        stretch = _stretches(positions[ranked], track[ranked])
        is_long = np.bincount(stretch)[stretch] >= _SHORTEST
        self.order, self.stretch, self.along = rows[ranked][is_long], stretch[is_long], along[ranked][is_long]
        is_alone = self.usable & ~np.isin(np.arange(len(self.x)), self.order)
        self.exclude(is_alone, Message("short_stretch", "too few neighbours on its track"))
        if not len(self.order):
            raise InputError(
                Message(
                    "no_long_track",
                    "No track has {count} points in a row. Check the field that names the tracks.",
                    count=_SHORTEST,
                )
            )

    def in_rows(self, values: Floats) -> Floats:
        column = np.full(len(self.x), np.nan)
        column[self.order] = values
        return column


def _along_tracks(positions: Floats, track: Integers) -> Floats:
    """Each point's place (m) along the main axis of its track."""
    along = np.zeros(len(track))
    for members in groups(track):
        centred = positions[members] - positions[members].mean(axis=0)
        along[members] = centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1]
    return along


def _stretches(positions: Floats, track: Integers) -> Integers:
    """Numbers the runs between gaps, for points in order along their tracks."""
    steps, same = np.linalg.norm(np.diff(positions, axis=0), axis=1), np.diff(track) == 0
    longest = max(_GAP_IN_STEPS * np.median(steps[same]), _LEAST_GAP) if same.any() else 0
    return np.concatenate([[0], np.cumsum(~same | (steps > longest))])[: len(track)]


def gradients(along: Floats, stretch: Integers, height: Floats) -> Floats:
    """From each point to the next (rad), of heights and distances in m. NaN at the end of a stretch.

        e = Δh / Δd

    Kingdon eq. 7.1.
    """
    goes_on = (np.diff(stretch) == 0) & (np.diff(along) > 0)
    return np.append(np.where(goes_on, np.diff(height) / np.where(goes_on, np.diff(along), 1), np.nan), np.nan)


def shore_echoes(along: Floats, stretch: Integers, height: Floats) -> Flags:
    """Runs of heights that rise or fall from the water around them more steeply than a geoid can.

    Near the shore an altimeter locks on to land, and is metres off for kilometres. Two heights conflict if they differ
    by more than the steepest slope and the noise allow. Those with the most conflicts go, until none is left. A height
    that goes alone is left to the tau test.
    """
    noise = 1.4826 * float(np.median(np.abs(_misfits(along, stretch, height)[0])))
    pairs = []
    for step in range(1, min(_ECHO_REACH + 1, len(height))):
        allowed = _STEEPEST * (along[step:] - along[:-step]) + 5 * 2**0.5 * noise
        first = np.flatnonzero((stretch[step:] == stretch[:-step]) & (np.abs(height[step:] - height[:-step]) > allowed))
        pairs.append(np.array([first, first + step]))
    ends, is_echo = np.hstack(pairs), np.zeros(len(height), bool)
    # Between equals the higher goes, since land lies above the water.
    rank = np.argsort(np.argsort(height)) / len(height)
    while ends.size:
        conflicts = np.bincount(ends.ravel(), minlength=len(height)) + rank
        worst_rival = np.zeros(len(height))
        np.maximum.at(worst_rival, ends.ravel(), conflicts[ends[::-1].ravel()])
        is_echo |= (conflicts > worst_rival) & (conflicts >= 1)
        ends = ends[:, ~is_echo[ends].any(axis=0)]
    return is_echo & (np.append(is_echo[1:], False) | np.append(False, is_echo[:-1]))


def tau_test(along: Floats, stretch: Integers, height: Floats) -> tuple[Floats, Flags, float]:
    """Each height's tau, whether it is an outlier, and the noise (m) of the rest.

    A height is tested against a parabola through its neighbours, which is to test the change of the gradient there.
    Against the model alone, as Kingdon tests, the geoid's own detail would hide blunders of several decimetres.
    """
    tau, is_outlier = np.zeros(len(height)), np.zeros(len(height), bool)
    for _ in range(_ROUNDS):
        kept = np.flatnonzero(~is_outlier)
        misfit, window = _misfits(along[kept], stretch[kept], height[kept])
        noise, freedom = max(float(np.sqrt(np.mean(misfit**2))), 1e-4), max(len(kept) - 3, 2)
        tau[kept] = misfit / noise
        size = np.abs(tau[kept])
        worst = (size > _critical_tau(freedom, len(kept))) & (size >= size[window].max(axis=1))
        if not worst.any():
            break
        is_outlier[kept[worst]] = True
    return tau, is_outlier, noise


def _critical_tau(freedom: int, count: int) -> float:
    """Pope's, without unit, for the largest of ``count`` residuals with f degrees of ``freedom``.

        τ = t √(f / (f - 1 + t²))

    t is Student's quantile for f - 1 degrees, with the significance shared among the residuals.
    """
    student = stdtrit(freedom - 1, 1 - _SIGNIFICANCE / (2 * count))
    return float(student * np.sqrt(freedom / (freedom - 1 + student**2)))


def _misfits(along: Floats, stretch: Integers, height: Floats) -> tuple[Floats, Integers]:
    """Scaled so that each has the sigma of one height; and the neighbours of each."""
    own = np.arange(len(height))
    first, last = np.searchsorted(stretch, stretch), np.searchsorted(stretch, stretch, "right") - 1
    window = np.clip(own - _WINDOW // 2, first, np.maximum(last - _WINDOW + 1, first))[:, None] + np.arange(_WINDOW)
    counts = (window <= last[:, None]) & (window != own[:, None])
    window = np.minimum(window, last[:, None])
    offset = along[window] - along[:, None]
    design = (offset / (np.abs(offset).max(axis=1, keepdims=True) + 1))[:, :, None] ** np.arange(3) * counts[:, :, None]
    weights = np.linalg.pinv(design, 1e-6)[:, 0]
    misfit = np.sum(weights * (height[:, None] - height[window]), axis=1) / np.sqrt(1 + np.sum(weights**2, axis=1))
    return misfit, window
