"""The downward continuation of a user's own grid."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import checked_anomalies
from ..runtime import Flags, Floats, InputError, Message, Progress, as_job, counted, silent, stage, warn
from ..spatial import Grid, GridResult, Points, as_column, as_geographic, as_working, nearest_filled
from ..topography import Columns, Ground, GroundSampler, checked_dem
from .downward import Continuation, Convergence, Solver
from .observations import Observations
from .stations import Stations, checked_sigmas

_LARGEST_DISAGREEMENT = 10.0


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
    solver = solver or Solver()
    is_weighted = solver.method == "least_squares"
    surface = _Surface({"anomaly": bands} if isinstance(bands, Grid) else bands)
    with stage(0, 0.05):
        heights = surface.heights(dem)
    if points and not is_weighted:
        raise InputError(
            Message(
                "points_need_least_squares",
                "Only the method of least squares takes scattered points. Choose it, or leave them out.",
            )
        )
    scattered = surface.take_points(points, points_known) if points else None
    share = 0.3 if is_weighted else 1.0
    sigmas = checked_sigmas(surface.band("sigma", sigma).astype(float))
    with stage(0.05, share):
        found = Continuation(surface.residual(), heights, sigmas, scattered, solver)
    anomaly = np.where(surface.voids, np.nan, found.values + surface.band("known_0", 0))
    values = {"anomaly": anomaly, "effect": anomaly - surface.grid.values}
    if is_weighted:
        with stage(share, 1):
            values["sigma"] = np.where(surface.voids, np.nan, found.sigmas())
    return ContinuedGrid(
        {name: replace(surface.grid, values=one, name=name) for name, one in values.items()},
        surface.notes + found.notes,
        dict.fromkeys(values, "mGal"),
        {"continuation": solver.method},
        convergence=found.convergence,
    )


class _Surface:
    """The checked anomalies on the surface, and the bands that came with them."""

    def __init__(self, bands: Mapping[str, Grid]) -> None:
        self._bands, self.notes = dict(bands), list[Message]()
        first = checked_anomalies(next(iter(bands.values())), ("free_air", "bouguer", "no_topography", "residual"))
        self.grid = as_working(first)
        self.voids = np.isnan(self.grid.values)
        if self.voids.any():
            self.notes.append(
                counted(
                    self.voids.sum(),
                    "voids_in_integral",
                    "{count} void cell took the nearest value in the integral, and stays void.",
                    "{count} void cells took the nearest value in the integral, and stay void.",
                )
            )
        if ("known" in bands) != ("known_0" in bands):
            raise InputError(
                Message(
                    "known_band_missing", "The bands 'known' and 'known_0' go together, and one of them is missing."
                )
            )
        self._known: Floats | None = self.band("known", 0) if "known" in bands else None

    def band(self, name: str, otherwise: float) -> Floats:
        if name not in self._bands:
            return np.full(self.grid.shape, otherwise)
        return nearest_filled(as_geographic(self._bands[name]).values)

    def residual(self) -> Grid:
        """What is left to continue, without voids."""
        values = self.grid.values.astype(float) if self._known is None else self.grid.values - self._known
        return replace(self.grid, values=nearest_filled(values).astype(float))

    def heights(self, dem: Grid | None) -> Floats:
        if dem:
            return _mean_heights(self.grid, checked_dem(dem).grid, ~self.voids)
        if "height" not in self._bands:
            raise InputError(
                Message(
                    "no_height_band",
                    "'{name}' has no band 'height'. Give a DEM of the surface on which its anomalies lie.",
                    name=self.grid.name,
                )
            )
        return np.maximum(self.band("height", 0), 0).astype(float)

    def take_points(self, points: Stations, known: ArrayLike | None) -> Observations:
        """Unless both have a known part, the points and the grid are from now on continued whole."""
        if known is not None and self._known is not None:
            return _scattered(points, known, self.residual())
        self._known = None
        self._bands.pop("known_0", None)
        return _scattered(points, 0.0, self.grid)


def _mean_heights(grid: Grid, dem: Grid, wanted: Flags) -> Floats:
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
    return Columns(ground, GroundSampler(ground)).means(grid, 0)[0]


def _scattered(stations: Stations, known: Any, rest: Grid) -> Observations:
    points = Points(stations.x, stations.y, stations.height, stations.crs)
    value, sigma = as_column(stations.gravity, "gravity", len(points.x)), as_column(stations.sigma, "sigma")
    value = value - (as_column(known, "points_known", len(value)) if np.ndim(known) else known)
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
    value, sigma = value[points.usable], checked_sigmas(np.broadcast_to(sigma, points.usable.shape)[points.usable])
    if abs(apart := np.nanmedian(value - rest.sample(longitude, latitude))) > _LARGEST_DISAGREEMENT:
        raise InputError(
            Message(
                "points_differ_from_grid",
                "The points differ from the grid by {apart:+.0f} mGal. Both must be anomalies of one kind, reduced "
                "with the same ground and the same global geopotential model.",
                apart=apart,
            )
        )
    return Observations(longitude, latitude, height, np.zeros(len(value)), value, sigma)
