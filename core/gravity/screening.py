"""Screening reduced stations against their neighbours: outliers are left out, and repeated readings merged."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ..numerics import Targets, nearest_neighbours, noise_variances, robust_sigma
from ..runtime import Flags, Floats, Integers, Message, Phrase, alert, cached, counted, run_tasks, stage, warn
from ..spatial import Points
from ..topography import Ground
from .reduction import ReducedGravity, Reducer, reduce_stations
from .stations import CheckedStations
from .terrain_effects import Terrain

NEIGHBOURHOOD = 60
"""So many stations around one show how rough the field is there."""

_SAME_PLACE = 10.0  # m
_MOST_AT_ONE_PLACE = 4
"""A longer chain of close stations is a dense profile, and not one place."""
_ROUNDS = 4
_FEWEST_TO_SCREEN = 10
_LEAST_OUTLIER = 3.0  # mGal
"""A smaller misfit is never an outlier, however well the other stations agree."""
_RIVALS = 12
"""A round takes out only the worst among so many neighbours."""
_DISAGREEING_SIGMAS = 5.0
_LEAST_DISAGREEMENT = 1.0  # mGal
_CLEAR_ODDS = 4.0
"""The difference of two squared scores at which one reading is some seven times as likely as the other."""
_OFF_THE_GROUND = 300.0  # m
"""A station so far above or below the DEM is in the air, underground or misplaced."""


@dataclass(frozen=True, eq=False)
class Screening:
    """The result of ``screen_stations``, with an entry for each reduced station."""

    stations: ReducedGravity
    """The first station of each place has the mean anomalies of that place."""
    used: Integers
    """The indices of those first stations, without the outliers."""
    misfit: Floats
    """The residual anomaly minus its prediction from the other places (mGal)."""
    score: Floats
    """That misfit in sigmas."""

    @property
    def kept(self) -> ReducedGravity:
        return self.stations.subset(self.used)


def screen_stations(stations: CheckedStations, reduced: ReducedGravity) -> Screening:
    """Finds the outliers and the repeats among the ``reduced`` stations, and says so in their status."""
    points, limit, place = stations.points, stations.outlier_limit, _place_numbers(reduced)
    found = cached("screening", (reduced, place, limit), partial(_cross_validated, reduced, place, limit))
    misfit, score, is_outlier = found["misfit"], found["score"], found["is_outlier"]
    outlier = Phrase("gravity_outlier", "outlier: {value:+.1f} mGal from its neighbours")
    _remark(points, is_outlier, outlier, misfit)
    disputes = find_disputes(place, reduced.residual, reduced.sigma, score, ~is_outlier, bool(limit))
    _report_disputes(points, disputes)
    reduced = replace(reduced, sigma=np.hypot(reduced.sigma, disputes.is_open * disputes.spread / 2))
    is_outlier = is_outlier | disputes.loses
    merged, used = _merge_repeats(points, reduced, place, np.flatnonzero(~is_outlier))
    warn(
        counted(
            len(reduced),
            "stations_screened",
            "Of {count} station, {merged} repeat a position and were merged, and {outliers} are outliers and were "
            "left out. The others have a leave-one-out misfit of {misfit:.1f} mGal (rms).",
            "Of {count} stations, {merged} repeat a position and were merged, and {outliers} are outliers and were "
            "left out. The others have a leave-one-out misfit of {misfit:.1f} mGal (rms).",
            merged=np.count_nonzero(~is_outlier) - len(used),
            outliers=np.count_nonzero(is_outlier),
            misfit=float(np.sqrt(np.mean(misfit[~is_outlier] ** 2))),
        )
    )
    return Screening(merged, used, misfit, score)


def bouguer_stations(stations: CheckedStations, ground: Ground, *, screened: bool) -> ReducedGravity:
    """The usable stations that stand on the ground, reduced without a global model, for the study of their geology.

    If they are ``screened``, the outliers are left out and the repeats merged.
    """
    if not stations.points.usable.any():
        return ReducedGravity.at(*np.empty((5, 0)))
    with stage(0, 0.5 if screened else 1):
        reduced = reduce_stations(stations, Reducer(Terrain(ground, stations.footprint)))[0]
    if screened:
        with stage(0.5, 1):
            reduced = screen_stations(stations, reduced).kept
    is_off = np.abs(reduced.height - reduced.surface) > _OFF_THE_GROUND
    if is_off.any():
        warn(
            counted(
                is_off.sum(),
                "stations_off_the_ground",
                "{count} station more than {limit:g} m off the DEM was left out.",
                "{count} stations more than {limit:g} m off the DEM were left out.",
                limit=_OFF_THE_GROUND,
            )
        )
    return reduced.subset(~is_off)


def _remark(points: Points, where: Flags, remark: Phrase, values: Floats) -> None:
    """``where`` and ``values`` are those of the usable points."""
    points.remark(points.for_all(where) == 1, remark, points.for_all(values))


def _place_numbers(stations: ReducedGravity) -> Integers:
    """Stations within a few metres of each other get the same number."""
    # A tree of many copies of one point would list all their pairs.
    distinct, which = np.unique(
        np.column_stack([stations.positions, stations.lift / 10]).round(), axis=0, return_inverse=True
    )
    first, second = cKDTree(distinct).query_pairs(_SAME_PLACE, output_type="ndarray").T
    links = sparse.coo_matrix((np.ones(len(first)), (first, second)), (len(distinct),) * 2)
    place = sparse.csgraph.connected_components(links, directed=False)[1].astype(np.int64)
    is_chain = np.bincount(place)[place] > _MOST_AT_ONE_PLACE
    return np.where(is_chain, len(place) + np.arange(len(place)), place)[which.ravel()]


def _cross_validated(stations: ReducedGravity, place: Integers, limit: float) -> dict[str, Floats]:
    """Each station's "misfit" (mGal) to the other places, its "score" in sigmas, and whether it "is_outlier".

    The sigmas are scaled to the misfits around, since mountains are rougher than plains. A blunder also spoils the
    misfits of its neighbours, so each round takes out only the worst of a neighbourhood.
    """
    is_outlier, targets = np.zeros(len(place), bool), Targets.at(stations.positions, stations.lift, place)
    with stage(0, 0):
        around = nearest_neighbours(stations.positions, NEIGHBOURHOOD).on_all_cores(stations.positions)
    for done in range(_ROUNDS + 1):
        with stage(done, done + 1, of=_ROUNDS + 1):
            collocation = stations.subset(~is_outlier).collocation(place[~is_outlier])
            predicted, variance = collocation.predict(targets)
            usual = float(np.median(stations.sigma[~is_outlier] ** 2))
            noise = noise_variances(stations.sigma**2, usual, collocation.covariance.nugget)
            misfit = stations.residual - predicted
            score = _scaled_to_neighbours(misfit / np.sqrt(variance + noise), around)
        suspicion = np.where(is_outlier | (np.abs(misfit) < _LEAST_OUTLIER), 0, np.abs(score))
        worst = (suspicion > limit) & (suspicion >= suspicion[around[:, :_RIVALS]].max(axis=1))
        if not (limit and worst.any() and len(place) >= _FEWEST_TO_SCREEN) or done == _ROUNDS:
            break
        is_outlier |= worst
    return {"misfit": misfit, "score": score, "is_outlier": is_outlier & (np.abs(score) > limit)}


def _scaled_to_neighbours(score: Floats, around: Integers) -> Floats:
    pieces = np.array_split(around, len(around) // 10_000 + 1)
    return score / np.maximum(np.concatenate(run_tasks(lambda some: robust_sigma(score[some], 0.8, 1), pieces)), 0.4)


class Disputes(NamedTuple):
    """Readings at one place that disagree, with an entry for each reading."""

    gap: Floats
    """From the reading of its place that fits the neighbours best (mGal)."""
    spread: Floats
    """The largest gap of its place, or 0 if all there agree."""
    loses: Flags
    """Whether the neighbours clearly speak against it."""
    is_open: Flags
    """Whether readings that disagree remain at its place."""


def find_disputes(group: Integers, value: Floats, sigma: Floats, score: Floats, kept: Flags, decides: bool) -> Disputes:
    """Among the ``kept`` readings of each ``group``. The ``score`` against the other places ``decides``, if asked."""
    order = np.lexsort((np.abs(score), ~kept, group))
    places, first = np.unique(group[order], return_index=True)
    place = np.searchsorted(places, group)
    best = order[first][place]
    gap = value - value[best]
    disagrees = kept & (
        np.abs(gap) > np.maximum(_DISAGREEING_SIGMAS * np.hypot(sigma, sigma[best]), _LEAST_DISAGREEMENT)
    )
    loses = disagrees & decides & (score**2 - score[best] ** 2 > _CLEAR_ODDS)
    spread = np.zeros(len(places))
    np.maximum.at(spread, place[disagrees], np.abs(gap[disagrees]))
    is_open = np.bincount(place, disagrees & ~loses)[place] > 0
    return Disputes(gap, spread[place] * kept, loses, is_open & kept & ~loses)


def _report_disputes(points: Points, disputes: Disputes) -> None:
    gap, spread, loses, is_open = disputes
    if not spread.any():
        return
    alert(
        Message(
            "repeats_disagree",
            "{count} readings repeat a place, but disagree by up to {most:.1f} mGal, far more than their sigmas. Check "
            "them for a change of datum or a typing error. Left out, since the neighbours speak against them: {lost}.",
            count=np.count_nonzero(spread),
            most=spread.max(),
            lost=np.count_nonzero(loses),
        )
    )
    left_out = Phrase("repeat_left_out", "{value:+.1f} mGal from a repeat that fits the neighbours better: left out")
    preferred = Phrase("repeat_preferred", "a repeat {value:.1f} mGal away fits the neighbours worse")
    undecided = Phrase("repeats_disagree", "the repeats here are {value:.1f} mGal apart: averaged, with a larger sigma")
    _remark(points, loses, left_out, gap)
    _remark(points, (spread > 0) & ~loses & ~is_open, preferred, spread)
    _remark(points, is_open, undecided, spread)


def _merge_repeats(
    points: Points, stations: ReducedGravity, place: Integers, kept: Integers
) -> tuple[ReducedGravity, Integers]:
    """Gives the first of the ``kept`` stations at each place their weighted mean, and returns which those are.

    Repeats are often copies, so merging does not lower the sigma.
    """
    _, first, member = np.unique(place[kept], return_index=True, return_inverse=True)
    weight, used = stations.sigma[kept] ** -2, kept[first]
    change, into = np.zeros(len(place)), np.arange(len(place))
    change[used] = np.bincount(member, weight * stations.residual[kept]) / np.bincount(member, weight)
    change[used] -= stations.residual[used]
    into[kept] = used[member]
    merged = Phrase("merged", "merged into row {value:.0f}")
    _remark(points, into != np.arange(len(place)), merged, stations.row[into] + 1)
    return replace(stations, free_air=stations.free_air + change, residual=stations.residual + change), used
