"""Heights of water along the tracks of satellites, made ready for collocation: reduced, tested and merged.

The water's level differs from pass to pass and from lake to lake, so only differences within a stretch count, which is
a run of heights without a gap. Each height is tested along its track. Where many passes cover the same water, they are
also tested against each other as in a crossover adjustment, and merged into normal points: echoes from the shore come
in smooth runs, which no test along one track can tell from the geoid.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage, sparse
from scipy.sparse.linalg import spsolve
from scipy.spatial import cKDTree
from scipy.special import stdtrit

from ..checks import check_readings
from ..models import ModelField, builtin_field
from ..numerics import Observations, on_best_plane, on_sphere, robust_sigma
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Integers,
    Message,
    Phrase,
    findings_apart,
    groups,
    require_choice,
    stage,
    warn,
)
from ..spatial import METRES_A_DEGREE, WGS84, Points, locate_points
from .choices import HEIGHT_REFERENCES
from .model_values import model_points

_SHORTEST_STRETCH = 6  # heights
_GAP_IN_STEPS = 4
_LEAST_GAP = 3000.0  # m
_LEAST_RELIEF = 0.02  # m
"""A model's geoid that varies less along the tracks cannot show what the heights are above."""

_WINDOW = 9  # heights
"""Of the parabola against which a height is tested, and of the running variance that weighs it."""
_SIGNIFICANCE = 0.05
_TAU_ROUNDS = 30
_STEEPEST = 150e-6  # rad
"""A slope against the model that water hardly has."""
_ECHO_REACH = 60  # heights to each side

_CELL = 1500.0  # m
"""Of the normal points: finer than the anomalies' usual cells, and so fine that the geoid is nearly a plane within."""
_NEAR = 3 * _CELL
_CROWD = 4
"""So many passes through a cell can outvote one of them."""
_SLOPE = 100e-6  # rad
"""The sigma of the residual slope between near cells. It ties passes that lie side by side and never cross."""
_OUTLIER_LIMIT = 4.0  # sigmas
_ADJUSTMENT_ROUNDS = 8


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


@dataclass(frozen=True, eq=False)
class OrderedTracks:
    """The usable heights in order along their tracks."""

    points: Points
    order: Integers
    """Their indices among the points."""
    stretch: Integers
    """The number of each one's stretch, which rises with the order."""
    along: Floats
    """Its place (m) along its track."""

    def for_all(self, values: Floats) -> Floats:
        """From that order to a value for each point, with NaN for the others."""
        column = np.full(len(self.points), np.nan)
        column[self.order] = values
        return column


def order_tracks(tracks: Tracks) -> OrderedTracks:
    """Checks the heights, and leaves out those on stretches that are too short to be tested."""
    require_choice(Message("the_height_reference", "What the heights are above"), tracks.above, HEIGHT_REFERENCES)
    points = locate_points(tracks.x, tracks.y, tracks.crs, tracks.height)
    names = np.array([str(name) if name is not None and name == name else "" for name in tracks.track])
    points.column(np.zeros(len(names)), "track")
    if tracks.sigma is not None and not 0 < tracks.sigma < 5:
        raise InputError(
            Message(
                "bad_track_sigma",
                "The sigma of the heights is {sigma:g}. Give it in metres, such as 0.03.",
                sigma=tracks.sigma,
            )
        )
    points.exclude(points.usable & (names == ""), Message("no_track", "no track"))
    check_readings(points, points.height)
    rows = np.flatnonzero(points.usable)
    track = np.unique(names[rows], return_inverse=True)[1]
    positions = on_sphere(points.longitude[rows], points.latitude[rows])
    along = _along_tracks(positions, track)
    ranked = np.lexsort((along, track))
    stretch = _stretches(positions[ranked], track[ranked])
    is_long = np.bincount(stretch)[stretch] >= _SHORTEST_STRETCH
    order = rows[ranked][is_long]
    is_alone = points.usable & ~np.isin(np.arange(len(points)), order)
    points.exclude(is_alone, Message("short_stretch", "too few neighbours on its track"))
    if not len(order):
        raise InputError(
            Message(
                "no_long_track",
                "No track has {count} points in a row. Check the field that names the tracks.",
                count=_SHORTEST_STRETCH,
            )
        )

    return OrderedTracks(points, order, stretch[is_long], along[ranked][is_long])


def _along_tracks(positions: Floats, track: Integers) -> Floats:
    """Each point's place (m) along the main axis of its track."""
    along = np.zeros(len(track))
    for members in groups(track):
        along[members] = on_best_plane(positions[members])[:, -1]
    return along


def _stretches(positions: Floats, track: Integers) -> Integers:
    """Numbers the runs between gaps, for points in order along their tracks."""
    steps, same = np.linalg.norm(np.diff(positions, axis=0), axis=1), np.diff(track) == 0
    longest = max(_GAP_IN_STEPS * np.median(steps[same]), _LEAST_GAP) if same.any() else 0
    return np.concatenate([[0], np.cumsum(~same | (steps > longest))])[: len(track)]


class Water(NamedTuple):
    """The result of ``reduce_tracks``."""

    heights: Observations
    """The residual heights (m), in order along their tracks."""
    positions: Floats
    """Of all the heights that were kept, merged or not."""
    level: Floats
    """For each of those, the height (m) of its stretch above the model's quasigeoid."""
    columns: dict[str, Floats]
    """For all the points, as ``LakeGravity.track_values``."""


def reduce_tracks(ordered: OrderedTracks, tracks: Tracks, field: ModelField) -> Water:
    """The heights (m) without their outliers, minus the model's height anomaly and the level of their stretch.

        e(residual) = e - e(model)

    Kingdon eq. 7.2, applied to the heights whose differences are the gradients e.
    """
    points = ordered.points
    longitude, latitude, given = (one[ordered.order] for one in (points.longitude, points.latitude, points.height))
    with stage(0, 0.4):
        height = given + _reference_surface(tracks, longitude, latitude, given)
    with stage(0.4, 0.9), findings_apart():
        model = model_points(field, longitude, latitude, height, functionals=["zeta"], ellipsoidal=True)
    reduced, positions = height - model.values["zeta"], on_sphere(longitude, latitude)
    tau, kept, noise = _test_along_tracks(ordered, reduced)
    stretch = np.unique(ordered.stretch[kept], return_inverse=True)[1]
    level = np.full(len(kept), np.nan)
    level[kept] = _stretch_means(reduced[kept], stretch)
    cell, crowded = _cell_numbers(longitude, latitude), np.zeros(len(kept), bool)
    crowded[kept] = _is_crowded(positions[kept], cell[kept], stretch)
    heights = Observations.at(positions, reduced - level, (tracks.sigma or noise) ** 2, stretch=ordered.stretch)
    heights = heights.subset(kept & ~crowded)
    if crowded.any():
        normal_points, level[crowded] = _merge(ordered, positions, reduced, cell, crowded)
        numbered_on = normal_points.stretch + heights.stretch.max(initial=-1) + 1
        heights, kept = heights.joined(normal_points._replace(stretch=numbered_on)), np.isfinite(level)
    if tracks.above == "ellipsoid":
        _warn_if_above_geoid(given[kept], reduced[kept], ordered.stretch[kept])
    gradient = np.full(len(kept), np.nan)
    gradient[kept] = 1e6 * _gradients(ordered.along[kept], ordered.stretch[kept], reduced[kept])
    columns = {"residual": reduced - level, "gradient": gradient, "tau": tau}
    return Water(heights, positions[kept], level[kept], {name: ordered.for_all(one) for name, one in columns.items()})


def _reference_surface(tracks: Tracks, longitude: Floats, latitude: Floats, height: Floats) -> Floats | float:
    """The height (m) above the ellipsoid of what the tracks' heights are above."""
    if tracks.above == "ellipsoid":
        return 0.0
    with findings_apart():
        found = model_points(builtin_field(), longitude, latitude, height, functionals=["geoid"])
    return found.values["geoid"]


def _stretch_means(values: Floats, stretch: Integers) -> Floats:
    return (np.bincount(stretch, values) / np.maximum(np.bincount(stretch), 1))[stretch]


def _warn_if_above_geoid(given: Floats, reduced: Floats, stretch: Integers) -> None:
    """Water above the ellipsoid follows the geoid, so taking the model's off should make it flatter."""
    before, after, relief = (
        float(np.std(values - _stretch_means(values, stretch))) for values in (given, reduced, given - reduced)
    )
    if before >= after or relief < _LEAST_RELIEF:
        return
    warn(
        Message(
            "heights_look_orthometric",
            "Along the tracks the heights vary by {before:.0f} cm, and by {after:.0f} cm once the model's geoid is "
            "taken off. They seem to be above a geoid already, as in most lake products. If so, these anomalies are "
            "wrong: say what the heights are above, and run again.",
            before=100 * before,
            after=100 * after,
        )
    )


def _test_along_tracks(ordered: OrderedTracks, reduced: Floats) -> tuple[Floats, Flags, float]:
    """Each height's tau, whether it is kept, and the noise (m) of those."""
    is_echo = _shore_echoes(ordered.along, ordered.stretch, reduced)
    rest, tau, kept = ~is_echo, np.full(len(reduced), np.nan), ~is_echo
    tau[rest], is_outlier, noise = _tau_test(ordered.along[rest], ordered.stretch[rest], reduced[rest])
    kept[rest] = ~is_outlier
    _require_open_water(ordered, reduced, kept, noise)
    ordered.points.remark(
        ordered.for_all(is_echo) == 1, Message("shore_echo", "outlier: too steep for water, as echoes of land")
    )
    ordered.points.remark(
        ordered.for_all(rest & ~kept) == 1,
        Phrase("track_outlier", "outlier: tau is {value:+.1f}"),
        ordered.for_all(tau),
    )
    warn(
        Message(
            "tracks_tested",
            "Of {count} heights on tracks, {outliers} are outliers. The others show a noise of {noise:.1f} cm.",
            count=len(kept),
            outliers=np.count_nonzero(~kept),
            noise=100 * noise,
        )
    )
    return tau, kept, noise


def _require_open_water(ordered: OrderedTracks, reduced: Floats, kept: Flags, noise: float) -> None:
    """Refuses heights that are too steep or too noisy. Noise makes steep slopes over one step, so ten count too."""
    along, stretch = ordered.along, ordered.stretch
    slopes = [_gradients(along[::step], stretch[::step], reduced[::step]) for step in (1, 10)]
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


def _gradients(along: Floats, stretch: Integers, height: Floats) -> Floats:
    """From each point to the next (rad), of heights and distances in m. NaN at the end of a stretch.

        e = Δh / Δd

    Kingdon eq. 7.1.
    """
    goes_on = (np.diff(stretch) == 0) & (np.diff(along) > 0)
    return np.append(np.where(goes_on, np.diff(height) / np.where(goes_on, np.diff(along), 1), np.nan), np.nan)


def _shore_echoes(along: Floats, stretch: Integers, height: Floats) -> Flags:
    """Runs of heights that rise or fall from the water around them more steeply than a geoid can.

    Near the shore an altimeter locks on to land, and is metres off for kilometres. Two heights conflict if they differ
    by more than the steepest slope and the noise allow. Those with the most conflicts go, until none is left. A height
    that goes alone is left to the tau test.
    """
    noise = float(robust_sigma(_misfits(along, stretch, height)[0]))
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


def _tau_test(along: Floats, stretch: Integers, height: Floats) -> tuple[Floats, Flags, float]:
    """Each height's tau, whether it is an outlier, and the noise (m) of the rest.

    A height is tested against a parabola through its neighbours, which is to test the change of the gradient there.
    Against the model alone, as Kingdon tests, the geoid's own detail would hide blunders of several decimetres.
    """
    tau, is_outlier = np.zeros(len(height)), np.zeros(len(height), bool)
    for _ in range(_TAU_ROUNDS):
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
    """Each height minus a parabola through its neighbours, scaled to the sigma of one height; and those neighbours."""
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


def _merge(
    ordered: OrderedTracks, positions: Floats, reduced: Floats, cell: Integers, crowded: Flags
) -> tuple[Observations, Floats]:
    """The normal points of the ``crowded`` heights; and the level (m) of each of those, or NaN for an outlier."""
    merged = _merge_passes(positions[crowded], reduced[crowded], cell[crowded], ordered.stretch[crowded])
    misfit = np.full(len(crowded), np.nan)
    misfit[crowded] = np.where(merged.is_outlier, merged.misfit, np.nan)
    misfit = ordered.for_all(misfit)
    ordered.points.remark(
        np.isfinite(misfit), Phrase("pass_outlier", "outlier: {value:+.2f} m from the other passes"), misfit
    )
    warn(
        Message(
            "passes_merged",
            "{count} heights lie where passes overlap. Against the other passes, {outliers} more are outliers. The "
            "rest scatter by {scatter:.1f} cm, and were merged into {merged} normal points.",
            count=len(merged.level),
            outliers=np.count_nonzero(merged.is_outlier),
            scatter=100 * float(np.std(merged.misfit[~merged.is_outlier])),
            merged=len(merged.normal_points.values),
        )
    )
    return merged.normal_points, np.where(merged.is_outlier, np.nan, merged.level)


class _Merged(NamedTuple):
    normal_points: Observations
    """Those that the passes tie to each other share a stretch."""
    level: Floats
    """For each height, that of its stretch (m)."""
    misfit: Floats
    """What is left of it beside that level and the other passes (m)."""
    is_outlier: Flags


def _cell_numbers(longitude: Floats, latitude: Floats) -> Integers:
    """The cell of each place. They are numbered along a Z curve, so that close numbers mostly lie together."""
    row = np.floor((latitude + 90) * METRES_A_DEGREE / _CELL).astype(np.int64)
    east = (longitude - longitude[0] + 180) % 360 * np.cos(np.radians(np.median(latitude)))
    column = np.floor(east * METRES_A_DEGREE / _CELL).astype(np.int64)
    code = sum((column >> bit & 1) << 2 * bit | (row >> bit & 1) << 2 * bit + 1 for bit in range(16))
    return np.unique(code, return_inverse=True)[1]


def _is_crowded(positions: Floats, cell: Integers, stretch: Integers) -> Flags:
    """For each height, whether most of its stretch lies near cells that many passes share."""
    count = cell.max() + 1
    in_crowd = np.bincount(np.unique(cell + count * stretch) % count)[cell] >= _CROWD
    if not in_crowd.any():
        return in_crowd
    is_near = cKDTree(positions[in_crowd]).query(positions, distance_upper_bound=2 * _NEAR)[0] < np.inf
    return (2 * np.bincount(stretch, is_near) > np.bincount(stretch))[stretch]


def _merge_passes(positions: Floats, height: Floats, cell: Integers, stretch: Integers) -> _Merged:
    """Adjusts residual heights (m) as the level of their stretch plus the surface of their cell, and merges them.

    Each is weighted by the misfits around it on its track, which near the shore are many times those of open water.
    """
    cell, stretch = (np.unique(labels, return_inverse=True)[1] for labels in (cell, stretch))
    design, prior = _crossover_equations(positions, cell, stretch)
    level = np.array(ndimage.median(height, stretch, np.arange(stretch.max() + 1)))[stretch]
    misfit = height - level
    for _ in range(_ADJUSTMENT_ROUNDS):
        variance = _running_mean(misfit**2, stretch)
        usual = max(float(np.median(variance)), 1e-6)
        weight = 1 / np.maximum(variance, usual)
        weighted = design.T @ sparse.diags(weight)
        unknowns = spsolve((weighted @ design + prior).tocsc(), weighted @ height, "MMD_AT_PLUS_A")
        level = unknowns[cell.max() + 1 + stretch]
        misfit = height - level - unknowns[cell]
    kept = misfit**2 <= _OUTLIER_LIMIT**2 * usual
    cells, member = np.unique(cell[kept], return_inverse=True)
    total = np.bincount(member, weight[kept])

    def mean(values: Floats) -> Floats:
        return np.bincount(member, (weight * values)[kept]) / total

    # The heights of one pass through a cell share their errors, so each pass counts once.
    passes = np.bincount(np.unique(member + len(cells) * stretch[kept]) % len(cells))
    tied = sparse.csgraph.connected_components(design.T @ design + prior, directed=False)[1].astype(np.int64)[cells]
    centres, noise = np.column_stack([mean(axis) for axis in positions.T]), np.bincount(member) / passes / total
    points = Observations.at(centres, mean(height - level), noise, stretch=tied)
    return _Merged(points.subset(np.argsort(tied, kind="stable")), level, misfit, ~kept)


def _running_mean(values: Floats, stretch: Integers) -> Floats:
    own, sums = np.arange(len(values)), np.append(0, np.cumsum(values))
    first = np.maximum(own - _WINDOW // 2, np.searchsorted(stretch, stretch))
    end = np.minimum(own + _WINDOW // 2 + 1, np.searchsorted(stretch, stretch, "right"))
    return (sums[end] - sums[first]) / (end - first)


def _crossover_equations(
    positions: Floats, cell: Integers, stretch: Integers
) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
    """The design matrix for the surface of each cell and then the level of each stretch, and their prior weights."""
    centres = np.column_stack([np.bincount(cell, axis) / np.bincount(cell) for axis in positions.T])
    columns = np.array([cell, len(centres) + stretch])
    unknowns = columns.max() + 1
    pairs = cKDTree(centres).query_pairs(_NEAR, output_type="ndarray").T
    apart = np.maximum(np.linalg.norm(centres[pairs[0]] - centres[pairs[1]], axis=1), _CELL / 2)
    slopes = _two_a_row(pairs, np.array([[1], [-1]]) / (_SLOPE * apart), unknowns)
    # The level of a whole network is free. A sigma of 10 m on each cell holds it at the model's.
    prior = slopes.T @ slopes + sparse.diags(0.01 * (np.arange(unknowns) < len(centres)))
    return _two_a_row(columns, np.ones(columns.shape), unknowns), prior


def _two_a_row(columns: Integers, values: Floats, width: int) -> sparse.csr_matrix:
    count = columns.shape[1]
    return sparse.csr_matrix((values.T.ravel(), columns.T.ravel(), 2 * np.arange(count + 1)), (count, width))
