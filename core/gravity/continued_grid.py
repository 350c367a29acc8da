"""The downward continuation of a user's own grid."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import InputError
from ..grids.geographic import as_geographic, as_working, centres, nearest_filled
from ..grids.grid import Grid
from ..grids.layout import GridResult
from ..grids.plausibility import checked_anomalies, checked_heights
from ..masses.columns import Columns
from ..masses.ground import Ground
from ..masses.ground_sampler import GroundSampler
from ..messages import Message
from ..points import Points, as_column
from ..runtime.progress import Progress, part, silent
from ..wording import counted
from .downward import Continuation, Convergence, Solver
from .observations import Observations
from .stations import Stations, checked_sigmas

_LARGEST_DISAGREEMENT = 10.0


@dataclass(frozen=True, eq=False, kw_only=True)
class ContinuedGrid(GridResult):
    convergence: Convergence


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
    """Anomalies (mGal) that are harmonic above the geoid, from the surface down to it: the bands anomaly and effect.

    The first of the ``bands`` is continued. As from ``helmert_anomalies``, it may come with "height", "sigma", and a
    part whose values are "known" on the surface and, as "known_0", on the geoid. A ``dem`` takes the place of the
    first, and one ``sigma`` (mGal) that of the second. Least squares adds the band sigma, and takes ``points`` at any
    height: anomalies of the same kind, with their own known part in ``points_known``.
    """
    solver, notes = solver or Solver(), list[str]()
    given = {"anomaly": bands} if isinstance(bands, Grid) else bands
    grid = as_working(checked_anomalies(next(iter(given.values())), notes), notes)

    def band(name: str, otherwise: float) -> Floats:
        return (
            nearest_filled(as_geographic(given[name], notes).values)
            if name in given
            else np.full(grid.shape, otherwise)
        )

    voids = np.isnan(grid.values)
    if voids.any():
        notes.append(f"{counted(int(voids.sum()), 'void cell')} took the nearest value in the integral, and stay void.")
    if ("known" in given) != ("known_0" in given):
        raise InputError("The bands 'known' and 'known_0' go together, and one of them is missing.")
    rest = replace(grid, values=nearest_filled(grid.values - band("known", 0)).astype(float))
    if dem:
        heights = _mean_heights(grid, checked_heights(dem, notes), ~voids, part(progress, 0, 0.05))
    elif "height" in given:
        heights = np.maximum(band("height", 0), 0).astype(float)
    else:
        raise InputError(f"'{grid.name}' has no band 'height'. Give a DEM of the surface on which its anomalies lie.")
    if points and solver.method != "least_squares":
        raise InputError("Only the method of least squares takes scattered points. Choose it, or leave them out.")
    scattered = None
    if points:
        has_known = points_known is not None and "known" in given
        scattered = _scattered(points, points_known if has_known else 0.0, rest if has_known else grid, notes)
        if not has_known and "known" in given:
            # The points' own known part cannot be had, so all of the grid is continued with them.
            given = {name: one for name, one in given.items() if not name.startswith("known")}
            rest = replace(grid, values=nearest_filled(grid.values).astype(float))
    share = 0.3 if solver.method == "least_squares" else 1.0
    found = Continuation(
        rest,
        heights,
        checked_sigmas(band("sigma", sigma).astype(float)),
        scattered,
        solver,
        part(progress, 0.05, share),
    )
    anomaly = np.where(voids, np.nan, found.values + band("known_0", 0))
    values = {"anomaly": anomaly, "effect": anomaly - grid.values}
    if solver.method == "least_squares":
        values["sigma"] = np.where(voids, np.nan, found.sigmas(part(progress, share, 1)))
    return ContinuedGrid(
        {name: replace(grid, values=one, name=name) for name, one in values.items()},
        notes + found.notes,
        dict.fromkeys(values, "mGal"),
        {"continuation": solver.method},
        convergence=found.convergence,
    )


def _mean_heights(grid: Grid, dem: Grid, wanted: Floats, progress: Progress) -> Floats:
    longitude, latitude = centres(grid)
    if (beyond := np.mean(~dem.covers(longitude, latitude)[wanted])) > 0:
        raise InputError(
            f"The DEM '{dem.name}' misses {max(100 * beyond, 1):.0f} % of '{grid.name}'. Clip the anomalies."
        )
    # A DEM of the same cells already holds their means.
    if np.prod(dem.cell_sides) > np.prod(grid.cell_sides) / 2:
        return np.maximum(np.nan_to_num(dem.sample(longitude, latitude)), 0)
    ground = Ground(dem)
    return Columns(ground, GroundSampler(ground, silent)).means(grid, 0, progress)[0]


def _scattered(stations: Stations, known: Any, rest: Grid, notes: list[Message]) -> Observations:
    points = Points(stations.x, stations.y, stations.height, stations.crs)
    value, sigma = as_column(stations.gravity, "gravity", len(points.x)), as_column(stations.sigma, "sigma")
    value = value - (as_column(known, "points_known", len(value)) if np.ndim(known) else known)
    points.require_overlap(rest, "the grid")
    points.exclude(np.isnan(value), "no anomaly")
    if skipped := np.count_nonzero(~points.usable):
        notes.append(f"{counted(skipped, 'point')} outside the grid, or without a height or an anomaly: not used.")
    longitude, latitude, height = points.usable_points()
    value, sigma = value[points.usable], checked_sigmas(np.broadcast_to(sigma, points.usable.shape)[points.usable])
    if abs(apart := np.nanmedian(value - rest.sample(longitude, latitude))) > _LARGEST_DISAGREEMENT:
        raise InputError(
            f"The points differ from the grid by {apart:+.0f} mGal. Both must be anomalies of one kind, reduced with "
            "the same ground and the same global model."
        )
    return Observations(longitude, latitude, height, np.zeros(len(value)), value, sigma)
