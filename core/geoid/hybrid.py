"""The hybrid geoid: a geoid fitted to GNSS/levelling benchmarks, on a grid, with the tests of that fit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil, floor
from typing import Any

import numpy as np
from affine import Affine
from numpy.typing import ArrayLike

from ..checks import in_plain_metres
from ..gravity import GravityField
from ..models import ModelField, builtin_field
from ..numerics import FEWEST_FOR_OUTLIERS, Baselines, Statistics
from ..reference import GEOID_SYSTEMS, SURFACES
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Integers,
    Message,
    Progress,
    Statuses,
    as_job,
    counted,
    findings,
    findings_apart,
    length_text,
    listed,
    refuse,
    require_choice,
    silent,
    stage,
    warn,
)
from ..spatial import (
    WGS84,
    Extent,
    Grid,
    GridResult,
    Points,
    as_column,
    empty_bands,
    extent_of,
    from_lonlat,
    horizontal_crs,
    locate_points,
    no_overlap,
    output_grid,
    row_bands,
    strips,
    window_of,
)
from .congruency import Congruency, GeoidModel, congruency
from .corrector import Corrector, Errors, cross_validation, fit_corrector

SURFACE_NAMES = {
    "offset": Message("surface", "an offset"),
    "plane": Message("surface", "a plane"),
    "4-parameter": Message("surface", "a surface of 4 parameters"),
}

_MOST_BENCHMARKS = 5000
_MARGIN = 0.5  # degrees
"""Around the benchmarks, where the geoid's own extent cannot serve."""
_MOST_USUAL_CELLS = 10_000_000
"""A larger geoid is by default cut to the benchmarks' surroundings."""
_MOST_CELLS = 100_000_000
_LARGEST_SIGMA = 0.5  # m
_LARGEST_LOSS = 0.3
"""Of the corrector between the nodes, in leave-one-out errors. It adds under 5 % to them."""


@dataclass(frozen=True, eq=False)
class HybridGeoid:
    """A geoid fitted to benchmarks, with the tests of the fit. Arrays have an entry for each point, or NaN.

    Attributes:
        grid: The bands "geoid", the fitted surface; its "sigma"; and the "corrector" that was added (m).
        height_system: That of the heights which the surface gives: "helmert", "normal" or "rigorous".
        surface: The trend that was used: "offset", "plane" or "4-parameter".
        before: The comparison of the benchmarks with the geoid as it was given.
        corrector: Its value at each point (m).
        is_blunder: Whether each point was left out as one.
        status: For each point, "ok", or why it was not used or needs a look.
        left_out: The ``error`` (m) at each point when it is predicted from the others, and its ``sigma``. It also
            has their ``statistics``, and the share ``within_sigma``. Blunders are included.
        blocked: The same when all the points of a square are left out together. Blunders are not included.
        block_side: That of the squares (m).
        baselines: The errors of height differences between two points that were both left out, as in ``Congruency``.
        signal: The sigma (m) of what the trend leaves and the collocation follows.
        half_length: The distance (m) at which that signal's correlation is a half.
        nugget: The sigma (m) of what differs from one benchmark to the next, beyond their stated sigmas.
    """

    grid: GridResult
    height_system: str
    surface: str
    before: Congruency
    corrector: Floats
    is_blunder: Flags
    status: Statuses
    left_out: Errors
    blocked: Errors
    block_side: float
    baselines: list[Baselines]
    signal: float
    half_length: float
    nugget: float


@as_job
def fit_geoid(
    x: ArrayLike,
    y: ArrayLike,
    ellipsoidal: ArrayLike,
    height: ArrayLike,
    geoid: Grid | ModelField | None = None,
    *,
    crs: Any = WGS84,
    height_system: str = "helmert",
    sigma: ArrayLike | None = None,
    surface: str = "plane",
    blunder_limit: float = 4.0,
    extent: Extent | None = None,
    resolution: float | None = None,
    progress: Progress = silent,
) -> HybridGeoid:
    """Fit a geoid or quasigeoid to GNSS/levelling, by a trend and the collocation of the rest.

    An ellipsoidal height minus the result is a height of the benchmarks' own system and datum.

    Args:
        x: Longitudes (degrees), or eastings in ``crs``.
        y: Latitudes (degrees), or northings in ``crs``.
        ellipsoidal: The benchmarks' heights from GNSS (m).
        height: Their levelled heights (m).
        geoid: The heights (m) of the model to fit; or a global model, which is taken around the benchmarks. By
            default, the built-in one.
        crs: That of ``x`` and ``y``, in any form that pyproj takes.
        height_system: That of the levelled heights: "helmert", "normal" or "rigorous".
        sigma: The standard deviation (m) of each ellipsoidal minus levelled height, for weights.
        surface: The trend: "offset", "plane" or "4-parameter". Too few points, or points in a line, get a simpler one.
        blunder_limit: A point is left out if the others miss it by over so many sigmas. With 0, none is.
        extent: West, south, east and north, in the CRS of the ``geoid`` or else in degrees. By default, the geoid's.
        resolution: The cell size, in the same unit. By default, the cells are the geoid's own.
        progress: Called with the fraction done, from 0 to 1. It may raise ``Cancelled``.

    Returns:
        The grids, and the errors at benchmarks that were left out.
    """
    require_choice(Message("height_system", "The height system"), height_system, GEOID_SYSTEMS)
    require_choice(Message("the_surface", "The surface"), surface, SURFACES[:3])
    levelled = as_column(height, "height")
    points = locate_points(x, y, crs, as_column(ellipsoidal, "ellipsoidal", len(levelled)) - levelled)
    _check_count(points)
    kind, settings = "quasigeoid" if height_system == "normal" else "geoid", {}
    if not isinstance(geoid, Grid):
        field = geoid or builtin_field()
        with stage(0, 0.2):
            geoid = GravityField(None, field).geoid_grid(kind, _around(points, extent))
        # The model's ellipsoid, W0 and tide system give way to those of the benchmarks, and are not recorded.
        settings["model"] = field.settings["model"]
        warn(
            Message(
                "fitted_builtin",
                "No grid was given, so the model '{name}' was fitted. It lacks the local relief: in mountains a "
                "national or computed geoid does better between the benchmarks.",
                name=geoid.name,
            )
        )
    with findings_apart():
        before = congruency(
            x,
            y,
            points.height,
            [GeoidModel(geoid, kind)],
            crs=crs,
            kind=kind,
            height=levelled,
            sigma=sigma,
            outlier_limit=0,
        )
    _pass_on_findings(before)
    points.usable = used = _without_copies(before)
    cells = _on_output_cells(in_plain_metres(geoid), points, extent, resolution)
    with stage(0.2, 0.4, Message("stage", "Fitting the covariance, and looking for blunders…")):
        benchmarks = *points.usable_points()[:2], before.residual[used], _stated(before.sigma[used])
        corrector = fit_corrector(*benchmarks, surface, blunder_limit)
    with stage(0.4, 1, Message("stage", "Computing the grid…")):
        bands = _bands(cells, corrector)
    grid = GridResult(bands, findings(), dict.fromkeys(bands, "m"), settings)
    result = _tested(grid, height_system, before, np.flatnonzero(used), corrector)
    _warn_of_fit(result, surface)
    settings |= _settings(result)
    return result


def _check_count(points: Points) -> None:
    if not (count := int(points.usable.sum())):
        raise InputError(
            Message("no_benchmarks", "No point has a position and both heights, so nothing can be fitted.")
        )
    if count > _MOST_BENCHMARKS:
        raise InputError(
            Message(
                "too_many_benchmarks",
                "There are {count} benchmarks; the limit is {most}. Fit one region at a time, or thin them.",
                count=count,
                most=_MOST_BENCHMARKS,
            )
        )


def _pass_on_findings(before: Congruency) -> None:
    """A fit would hide swapped heights or a wrong unit, so it refuses the large offset that a comparison only notes."""
    for note in before.notes:
        if note.kind == "large_offset":
            refuse(note)
        if note.kind != "unchecked_surfaces":
            warn(note)


def _without_copies(before: Congruency) -> Flags:
    """The points with a residual. A row that is there twice would predict itself, and so hide all noise."""
    known = np.flatnonzero(np.isfinite(before.residual))
    rows = np.column_stack([before.longitude % 360 * 1e5, before.latitude * 1e5, before.residual * 1e4])[known]
    return np.isin(np.arange(len(before.residual)), known[np.unique(rows.round(), axis=0, return_index=True)[1]])


def _stated(sigma: Floats) -> Floats:
    """The sigmas (m), with the largest for a point that has none, or 0 if no point has one."""
    return np.nan_to_num(sigma, nan=np.fmax.reduce(sigma, initial=0))


def _bands(cells: Grid, corrector: Corrector) -> dict[str, Grid]:
    bands = empty_bands(cells, ("geoid", "sigma", "corrector"))
    for rows in row_bands(cells):
        longitude, latitude = cells.centres(rows)
        known = np.isfinite(cells.values[rows] + longitude)
        with stage(rows.start, rows.stop, of=cells.shape[0]):
            values, sigma = corrector.at(longitude[known], latitude[known])
        for name, found in (("geoid", cells.values[rows][known] + values), ("sigma", sigma), ("corrector", values)):
            bands[name].values[rows][known] = found
    return {name: replace(band, unit="m") for name, band in bands.items()}


def _tested(
    grid: GridResult,
    height_system: str,
    before: Congruency,
    used: Integers,
    corrector: Corrector,
) -> HybridGeoid:
    """The result, with the errors at the ``used`` benchmarks when they are left out."""
    kept, blunders = used[~corrector.is_blunder], used[corrector.is_blunder]
    validation, covariance = cross_validation(corrector.solution), corrector.solution.collocation.covariance
    alone, (together, side) = validation.leave_one_out(), validation.by_blocks()
    fitted, sigma = corrector.at(before.longitude[used], before.latitude[used])
    at_points, *columns = np.full((5, len(before.residual)), np.nan)
    at_points[used] = fitted
    left_out, blocked = Errors(*columns[:2]), Errors(*columns[2:])
    # The blunders are not in the fit, so it predicts them from the others as it stands.
    left_out.error[used] = before.residual[used] - fitted
    left_out.sigma[used] = np.hypot(sigma, _stated(before.sigma[used]))
    left_out.error[kept], left_out.sigma[kept] = alone.error, alone.sigma
    blocked.error[kept], blocked.sigma[kept] = together.error, together.sigma
    is_blunder = np.isin(np.arange(len(at_points)), blunders)
    return HybridGeoid(
        grid=grid,
        height_system=height_system,
        surface=corrector.trend.name,
        before=before,
        corrector=at_points,
        is_blunder=is_blunder,
        status=_statuses(before, at_points, is_blunder, left_out.error),
        left_out=left_out,
        blocked=blocked,
        block_side=side,
        baselines=validation.differences(),
        signal=float(np.sqrt(covariance.variances.sum())),
        half_length=covariance.half_length,
        nugget=float(np.sqrt(covariance.nugget)),
    )


def _around(points: Points, extent: Extent | None) -> Extent:
    """In degrees: the usable points with a margin, and all of an extent."""
    west, south, east, north = extent_of(*points.usable_points()[:2])
    west, south, east, north = west - _MARGIN, max(south - _MARGIN, -90), east + _MARGIN, min(north + _MARGIN, 90)
    if not extent:
        return west, south, east, north
    turns = 360 * round((extent[0] + extent[2] - west - east) / 720)
    return min(west, extent[0] - turns), min(south, extent[1]), max(east, extent[2] - turns), max(north, extent[3])


def _on_output_cells(geoid: Grid, points: Points, extent: Extent | None, resolution: float | None) -> Grid:
    """The geoid on the output's cells. By default they are its own, so that it loses nothing to interpolation."""
    geoid = replace(geoid, crs=horizontal_crs(geoid.crs))
    if not extent and geoid.values.size > _MOST_USUAL_CELLS:
        west, south, east, north = _around(points, None)
        x, y = from_lonlat(geoid.wkt, *np.meshgrid(np.linspace(west, east, 9), np.linspace(south, north, 9)))
        extent = float(np.nanmin(x)), float(np.nanmin(y)), float(np.nanmax(x)), float(np.nanmax(y))
        warn(
            Message(
                "geoid_clipped",
                "'{name}' is very large, so the output covers only the benchmarks' surroundings. Set the extent to "
                "choose another area.",
                name=geoid.name,
            )
        )
    if resolution is None:
        cells = _window(geoid, extent) if extent else window_of(geoid, *map(range, geoid.shape))
    else:
        cells = empty_bands(output_grid(geoid, extent, resolution, most=_MOST_CELLS), ["geoid"])["geoid"]
        for rows, longitude, latitude in strips(cells):
            cells.values[rows] = geoid.sample(longitude, latitude, strict=True)
    if np.isnan(cells.values).all():
        raise no_overlap(cells.bounds, geoid)
    return cells


def _window(geoid: Grid, extent: Extent) -> Grid:
    """The nodes from which all of the extent can be interpolated."""
    west, south, east, north = extent
    shift = 0.0
    if geoid.full_turn:
        shift = geoid.full_turn * round((geoid.bounds[0] + geoid.bounds[2] - west - east) / (2 * geoid.full_turn))
    column, row = ~geoid.transform * (np.array([west, east] * 2) + shift, np.repeat([south, north], 2))
    if not np.isfinite(column + row).all():
        raise no_overlap(extent, geoid)
    (left, right), (top, bottom) = ((floor(axis.min() - 0.5), ceil(axis.max() - 0.5) + 1) for axis in (column, row))
    if bottom <= 0 or top >= geoid.shape[0] or (not geoid.period and (right <= 0 or left >= geoid.shape[1])):
        raise no_overlap(extent, geoid)
    window = window_of(
        geoid, range(top, bottom), range(left, min(right, left + geoid.period) if geoid.period else right)
    )
    return replace(window, transform=Affine.translation(-shift, 0) * window.transform)


def _statuses(before: Congruency, corrector: Floats, is_blunder: Flags, error: Floats) -> Statuses:
    no_sigma = Message("no_sigma", "no sigma: given the largest of the others")
    rows = [[no_sigma if remark.kind == "no_sigma" else remark for remark in own] for own in before.status.remarks]
    for row in np.flatnonzero(np.isfinite(before.residual) & np.isnan(corrector)):
        rows[row].append(Message("copy", "a copy of an earlier row: left out"))
    for row in np.flatnonzero(is_blunder):
        rows[row].append(Message("blunder", "blunder: {value:+.3f} m from the others, left out", value=error[row]))
    return Statuses(rows)


def kept_errors(result: HybridGeoid) -> Statistics:
    """The statistics (m) of the leave-one-out errors, without the blunders."""
    return Statistics.of(result.left_out.error[~result.is_blunder])


def _warn_of_fit(result: HybridGeoid, wanted: str) -> None:
    count = np.count_nonzero(np.isfinite(result.corrector))
    if result.surface != wanted:
        warn(
            Message(
                "simpler_surface",
                "The benchmarks are too few, or too nearly in a line, for {wanted}. The trend is {used}, so a tilt "
                "across them is not corrected.",
                wanted=SURFACE_NAMES[wanted],
                used=SURFACE_NAMES[result.surface],
            )
            if result.surface == "offset"
            else Message(
                "simpler_surface",
                "The benchmarks are too few, or too badly spread, for {wanted}. The trend is {used}.",
                wanted=SURFACE_NAMES[wanted],
                used=SURFACE_NAMES[result.surface],
            )
        )
    if count < FEWEST_FOR_OUTLIERS:
        warn(
            Message(
                "few_benchmarks",
                "With fewer than {least} benchmarks no blunder can be found, and the sigma rests mostly on what is "
                "usual elsewhere.",
                least=FEWEST_FOR_OUTLIERS,
            )
        )
    if copies := result.before.statistics.count - count:
        warn(
            counted(
                copies,
                "copies",
                "{count} row repeats the place and the heights of another, and was left out.",
                "{count} rows repeat the place and the heights of others, and were left out.",
            )
        )
    if result.surface != "offset" and (largest := np.nanmax(result.grid.bands["sigma"].values)) > _LARGEST_SIGMA:
        warn(
            Message(
                "trend_extrapolated",
                "Far from the benchmarks the sigma reaches {largest:.1f} m. Set a smaller extent, or take an offset "
                "as the trend.",
                largest=largest,
            )
        )
    in_grid = result.grid.bands["corrector"].sample(result.before.longitude, result.before.latitude, strict=True)
    loss = Statistics.of(in_grid - result.corrector).rms
    if loss > max(_LARGEST_LOSS * kept_errors(result).rms, 0.002):
        warn(
            Message(
                "cells_too_coarse",
                "The cells are too large to hold the fit: at the benchmarks the grid departs from it by {loss}, which "
                "the sigma and the tests leave out. Set a smaller cell size.",
                loss=length_text(loss),
            )
        )


def blunder_notes(result: HybridGeoid, names: Sequence[str]) -> list[Message]:
    """The note that gives the ``names`` of the blunders, if there are any."""
    if not result.is_blunder.any():
        return []
    return [
        counted(
            len(names),
            "blunders",
            "{count} benchmark disagrees with its neighbours, and was left out: {names}. Check its heights.",
            "{count} benchmarks disagree with their neighbours, and were left out: {names}. Check their heights.",
            names=listed(names, 20),
        )
    ]


def _settings(result: HybridGeoid) -> dict[str, str]:
    errors = kept_errors(result)
    return {
        "height_system": result.height_system,
        "fitted_geoid": result.before.by_model[0][0].grid.name,
        "benchmarks": f"{np.count_nonzero(np.isfinite(result.corrector) & ~result.is_blunder)} used",
        "blunders": f"{result.is_blunder.sum()} left out",
        "corrector_surface": result.surface,
        "covariance": (
            f"signal {result.signal:.4f} m, half of it at {result.half_length / 1000:.1f} km, "
            f"nugget {result.nugget:.4f} m"
        ),
        **({"leave_one_out_rms": f"{errors.rms:.4f} m"} if errors.count else {}),
    }
