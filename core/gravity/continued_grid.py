"""The downward continuation of a user's own grid."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..checks import checked_anomalies
from ..runtime import Flags, Floats, InputError, Message, Progress, as_job, counted, findings, silent, stage, warn
from ..spatial import Grid, GridResult, as_column, as_geographic, as_working, locate_points, nearest_filled
from ..topography import CellMeans, Ground, GroundSampler, checked_dem
from .downward import Convergence, Solver, continue_to_geoid, continued_sigmas
from .reduction import ReducedGravity
from .stations import Stations, checked_sigmas, station_sigmas

_LARGEST_DISAGREEMENT = 10.0  # mGal
"""Points that are further from the grid, in their median, hold another kind of anomaly."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ContinuedGrid(GridResult):
    """Anomalies on the geoid.

    Attributes:
        bands: "anomaly" on the geoid, the "effect" of the continuation, and with least squares "sigma" (mGal).
        notes: What the user should know.
        units: Of each band.
        settings: The method, for the metadata.
        convergence: How the solution went.
    """

    convergence: Convergence


@as_job
def continue_downward(
    bands: Mapping[str, Grid] | Grid,
    *,
    dem: Grid | None = None,
    points: Stations | None = None,
    points_known: ArrayLike | None = None,
    sigma: float = 1.0,
    solver: Solver | None = None,
    progress: Progress = silent,
) -> ContinuedGrid:
    """Continues anomalies that are harmonic above the geoid from the surface down to it.

        Δg(geoid) = B⁻¹ (Δg(surface) - known) + known_0

    B is Poisson's matrix: Kingdon eq. 6.6; Foroughi eq. 1.19.

    Args:
        bands: A grid of anomalies (mGal), or named grids of which the first is continued. As from
            ``helmert_anomalies``, they may include "height" (m), "sigma" (mGal), and a part whose values (mGal) are
            "known" on the surface and, as "known_0", on the geoid.
        dem: The heights (m) of the surface, in place of the band "height".
        points: For least squares: anomalies (mGal) of the same kind, at any height (m).
        points_known: The known part (mGal) of each of the ``points``.
        sigma: Of each cell (mGal), if there is no band "sigma".
        solver: The method and its regularisation; by default Tikhonov's.
        progress: Receives the finished fraction, and may cancel.

    Returns:
        The bands "anomaly" and "effect", and with least squares "sigma" (mGal), on geographic cells.
    """
    solver, bands = solver or Solver(), {"anomaly": bands} if isinstance(bands, Grid) else bands
    is_weighted = solver.method == "least_squares"
    if points and not is_weighted:
        raise InputError(
            Message(
                "points_need_least_squares",
                "Only the method of least squares takes scattered points. Choose it, or leave them out.",
            )
        )
    grid = _checked_surface(bands)
    is_void = np.isnan(grid.values)
    with stage(0, 0.05):
        heights = _mean_heights(grid, checked_dem(dem).grid, ~is_void) if dem else _band_heights(grid, bands)
    # The known part is taken out only if the grid and any points both have one.
    has_known = "known" in bands and (not points or points_known is not None)
    known, known_on_geoid = (_filled(bands[name]) if has_known else 0.0 for name in ("known", "known_0"))
    rest = replace(grid, values=nearest_filled(grid.values - known).astype(float))
    scattered = _scattered(points, points_known if has_known else None, rest) if points else None
    sigmas = checked_sigmas(
        _filled(bands["sigma"]).astype(float) if "sigma" in bands else np.full(grid.shape, float(sigma))
    )
    with stage(0.05, 0.3 if is_weighted else 1):
        found = continue_to_geoid(rest, heights, sigmas, scattered, solver)
    anomaly, convergence = np.where(is_void, np.nan, found.values + known_on_geoid), found.convergence
    values = {"anomaly": anomaly, "effect": anomaly - grid.values}
    if is_weighted:
        with stage(0.3, 1):
            on_geoid, factor = continued_sigmas(found)
        values["sigma"], convergence = np.where(is_void, np.nan, on_geoid), replace(convergence, variance_factor=factor)
    return ContinuedGrid(
        {name: replace(grid, values=one, name=name) for name, one in values.items()},
        findings(),
        dict.fromkeys(values, "mGal"),
        {"continuation": solver.method},
        convergence=convergence,
    )


def _checked_surface(bands: Mapping[str, Grid]) -> Grid:
    """The first band, on geographic cells."""
    kinds = ("free_air", "bouguer", "no_topography", "residual")
    grid = as_working(checked_anomalies(next(iter(bands.values())), kinds))
    if voids := np.count_nonzero(np.isnan(grid.values)):
        warn(
            counted(
                voids,
                "voids_in_integral",
                "{count} void cell took the nearest value in the integral, and stays void.",
                "{count} void cells took the nearest value in the integral, and stay void.",
            )
        )
    if ("known" in bands) != ("known_0" in bands):
        raise InputError(
            Message("known_band_missing", "The bands 'known' and 'known_0' go together, and one of them is missing.")
        )
    return grid


def _filled(band: Grid) -> Floats:
    """Its values on geographic cells, without voids."""
    return nearest_filled(as_geographic(band).values)


def _band_heights(grid: Grid, bands: Mapping[str, Grid]) -> Floats:
    if "height" not in bands:
        raise InputError(
            Message(
                "no_height_band",
                "'{name}' has no band 'height'. Give a DEM of the surface on which its anomalies lie.",
                name=grid.name,
            )
        )
    return np.maximum(_filled(bands["height"]), 0).astype(float)


def _mean_heights(grid: Grid, dem: Grid, wanted: Flags) -> Floats:
    """Of the DEM (m) in each cell of the grid. It must cover all the cells that are ``wanted``."""
    longitude, latitude = grid.centres()
    if (beyond := np.mean(~dem.covers(longitude, latitude)[wanted])) > 0:
        raise InputError(
            Message(
                "dem_misses_anomalies",
                "The DEM '{dem}' misses {percent:.0f} % of '{name}'. Clip the anomalies.",
                dem=dem.name,
                percent=max(100 * beyond, 1),
                name=grid.name,
            )
        )
    # A DEM of the same cells already holds their means.
    if np.prod(dem.cell_sides) > np.prod(grid.cell_sides) / 2:
        return np.maximum(np.nan_to_num(dem.sample(longitude, latitude)), 0)
    ground = Ground(dem)
    return CellMeans(ground, GroundSampler(ground)).means(grid, 0)[0]


def _scattered(stations: Stations, known: ArrayLike | None, rest: Grid) -> ReducedGravity:
    """The points' anomalies without their ``known`` part, which must agree with the ``rest`` of the grid's."""
    points = locate_points(stations.x, stations.y, stations.crs, stations.height)
    value = points.column(stations.gravity, "gravity")
    if known is not None:
        value = value - as_column(known, "points_known", len(value) if np.ndim(known) else 1)
    points.require_overlap(rest, Message("the_grid", "the grid"))
    points.exclude(np.isnan(value), Message("no_anomaly", "no anomaly"))
    if skipped := np.count_nonzero(~points.usable):
        warn(
            counted(
                skipped,
                "points_unused",
                "{count} point outside the grid, or without a height or an anomaly: not used.",
                "{count} points outside the grid, or without a height or an anomaly: not used.",
            )
        )
    longitude, latitude, height = points.usable_points()
    value, sigma = value[points.usable], checked_sigmas(station_sigmas(stations, len(value))[points.usable])
    if abs(apart := np.nanmedian(value - rest.sample(longitude, latitude))) > _LARGEST_DISAGREEMENT:
        raise InputError(
            Message(
                "points_differ_from_grid",
                "The points differ from the grid by {apart:+.0f} mGal. Both must be anomalies of one kind, reduced "
                "with the same ground and the same global geopotential model.",
                apart=apart,
            )
        )
    return ReducedGravity.at(longitude, latitude, height, value, sigma)
