"""Fitting a geoid to GNSS/levelling benchmarks."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...checks import in_plain_metres
from ...gravity import model_as_grid
from ...heights import GEOID_SYSTEMS
from ...models import ModelField
from ...numerics import Baselines
from ...reference import SURFACES
from ...runtime import (
    Flags,
    Floats,
    InputError,
    Integers,
    Message,
    Progress,
    Statuses,
    announce,
    as_job,
    findings_apart,
    refuse,
    require_choice,
    silent,
    stage,
)
from ...spatial import WGS84, Extent, Grid, GridResult, Points, as_column, empty_bands, row_bands
from ..congruency import Congruency, GeoidModel, congruency
from . import notes as words
from .base_geoid import around, on_output_cells
from .corrector import Benchmarks, Corrector, fit_corrector
from .validation import Errors, Validation

MOST_BENCHMARKS = 5000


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
    points = Points(x, y, as_column(ellipsoidal, "ellipsoidal", len(levelled)) - levelled, crs)
    _check_count(points)
    kind, notes, settings = "quasigeoid" if height_system == "normal" else "geoid", [], {}
    if not isinstance(geoid, Grid):
        functional, area = "zeta" if kind == "quasigeoid" else "geoid", around(points, extent)
        with stage(0, 0.2):
            geoid, of_model = model_as_grid(geoid, functional, area)
        # The model's ellipsoid, W0 and tide system give way to those of the benchmarks.
        settings["model"] = of_model["model"]
        notes.append(words.global_model(geoid.name))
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
    notes += _notes_of(before)
    points.usable = used = _without_copies(before)
    cells = on_output_cells(in_plain_metres(geoid), points, extent, resolution)
    announce(Message("stage", "Fitting the covariance, and looking for blunders…"))
    benchmarks = Benchmarks(*points.usable_points()[:2], before.residual[used], _stated(before.sigma[used]))
    with stage(0.2, 0.4):
        corrector = fit_corrector(benchmarks, surface, blunder_limit)
    announce(Message("stage", "Computing the grid…"))
    with stage(0.4, 1):
        bands = _bands(cells, corrector)
    grid = GridResult(bands, notes, dict.fromkeys(bands, "m"), settings)
    result = _tested(grid, height_system, before, np.flatnonzero(used), benchmarks, corrector)
    notes += words.fit_notes(result, surface)
    settings |= words.settings(result)
    return result


def _check_count(points: Points) -> None:
    if not (count := int(points.usable.sum())):
        raise InputError(
            Message("no_benchmarks", "No point has a position and both heights, so nothing can be fitted.")
        )
    if count > MOST_BENCHMARKS:
        raise InputError(
            Message(
                "too_many_benchmarks",
                "There are {count} benchmarks; the limit is {most}. Fit one region at a time, or thin them.",
                count=count,
                most=MOST_BENCHMARKS,
            )
        )


def _notes_of(before: Congruency) -> list[Message]:
    """A fit would hide swapped heights or a wrong unit, which a comparison only has to point out."""
    notes = [note for note in before.notes if note.kind != "unchecked_surfaces"]
    for note in notes:
        if note.kind == "large_offset":
            refuse(note)
    return notes


def _without_copies(before: Congruency) -> Flags:
    """The points with a residual. A row that is there twice would predict itself, and so hide all noise."""
    known = np.flatnonzero(np.isfinite(before.residual))
    rows = np.column_stack([before.longitude % 360 * 1e5, before.latitude * 1e5, before.residual * 1e4])[known]
    return np.isin(np.arange(len(before.residual)), known[np.unique(rows.round(), axis=0, return_index=True)[1]])


def _stated(sigma: Floats) -> Floats:
    """A point without a sigma gets the largest."""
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
    benchmarks: Benchmarks,
    corrector: Corrector,
) -> HybridGeoid:
    kept, blunders = used[~corrector.is_blunder], used[corrector.is_blunder]
    validation, covariance = Validation(corrector.collocation), corrector.collocation.covariance
    alone, (together, side) = validation.leave_one_out(), validation.by_blocks()
    fitted, sigma = corrector.at(benchmarks.longitude, benchmarks.latitude)
    at_points, *columns = np.full((5, len(before.residual)), np.nan)
    at_points[used] = fitted
    left_out, blocked = Errors(*columns[:2]), Errors(*columns[2:])
    left_out.error[used], left_out.sigma[used] = benchmarks.residual - fitted, np.hypot(sigma, benchmarks.sigma)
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
        status=words.statuses(before, at_points, is_blunder, left_out.error),
        left_out=left_out,
        blocked=blocked,
        block_side=side,
        baselines=validation.differences(),
        signal=float(np.sqrt(covariance.variances.sum())),
        half_length=covariance.half_length,
        nugget=float(np.sqrt(covariance.nugget)),
    )
