"""Gravity on grids, as results: mean free-air anomalies, Helmert's anomalies, and the no-topography disturbance."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from affine import Affine

from ..checks import checked_anomalies
from ..models import Builtin, ModelField, Parallels, chosen_model
from ..reference import GRS80, MGAL, RADIUS
from ..reference import atmosphere as air
from ..runtime import Floats, Message, Progress, as_job, findings, silent, stage, warn
from ..spatial import (
    Extent,
    Grid,
    GridResult,
    Spline,
    as_working,
    axes,
    degrees_a_unit,
    empty_bands,
    require_overlap,
    strips,
)
from ..topography import Ground
from .anomaly_grids import AnomalyGrid, cell_reduction
from .downward import Solver
from .gridding import warn_of_gaps
from .reduction import prepare_reducer
from .stations import Stations
from .working_grid import (
    CONTINUATION_MARGIN,
    Gravity,
    WorkingGrid,
    check_gravity_input,
    continue_working_grid,
    gridding_errors,
    prepare_working_grid,
)

_LENGTHS = ("height", "pite", "pite_rho", "pite_atm")
"""The bands that are in m, and not in mGal."""


@as_job
def grid_gravity(
    stations: Stations,
    ground: Ground,
    *,
    field: ModelField | Builtin | None = "builtin",
    extent: Extent | None = None,
    resolution: float | None = None,
    gridding: str = "kriging",
    atmosphere: bool = True,
    progress: Progress = silent,
) -> GridResult:
    """Means over cells of the free-air anomaly, by remove-compute-restore of the topography and a global model.

    Args:
        stations: Observed gravity, or free-air anomalies (mGal).
        ground: The topography (m) and its density (kg/m³).
        field: The global model, or None for none. It fills the gaps and the margins.
        extent: West, south, east and north, in the DEM's CRS. By default that of the stations.
        resolution: The cell size, in the units of the DEM's CRS. By default 1'.
        gridding: "kriging", "inverse_square" or "inverse_cube".
        atmosphere: Whether to correct for the atmosphere. Turn it off if the anomalies already have that.
        progress: Receives the finished fraction, and may cancel.

    Returns:
        The bands "free_air", "sigma" and "nt_anom" (mGal) and "height" (m), on cells in degrees.
    """
    field, is_geographic = chosen_model(field), ground.dem.full_turn == 360
    given = check_gravity_input(stations, ground, resolution and resolution * degrees_a_unit(ground.dem))
    area = given.layout(extent, given.cells.a if is_geographic else None).footprint
    if extent and is_geographic:
        given = replace(given, cells=Affine(given.cells.a, 0, extent[0], 0, given.cells.e, extent[3]))
    working = prepare_working_grid(given, field, area, 0, detail=0, gridding=gridding, atmosphere=atmosphere)
    reduction, gridded = working.reducer.grid_reduction(working.grid, working.cells.means), working.gridded
    free_air = reduction.free_air(gridded.values)
    bands = {
        "free_air": free_air,
        "sigma": gridded.sigma,
        "nt_anom": free_air + reduction.to_nt,
        "height": reduction.height,
    }
    warn_of_gaps(gridded.is_gap, bool(field))
    return _result(working.grid, bands, field)


@as_job
def helmert_anomalies(
    anomalies: AnomalyGrid,
    ground: Ground,
    *,
    field: ModelField | Builtin | None = "builtin",
    atmosphere: bool = True,
    progress: Progress = silent,
) -> GridResult:
    """Helmert's anomalies on the surface and each of their terms, on the same cells.

        helmert = free-air + DTE + SITE + atmosphere + separation + ellipsoidal corrections

    Foroughi eq. 1.12.

    Args:
        anomalies: Free-air anomalies (mGal) on the surface.
        ground: The topography (m) and its density (kg/m³).
        field: The global model, or None for none. It gives the ellipsoidal corrections and the known part.
        atmosphere: Whether to correct for the atmosphere. Turn it off if the anomalies already have that.
        progress: Receives the finished fraction, and may cancel.

    Returns:
        In mGal, the bands "helmert" and its "sigma"; the part of it that is "known", and "known_0" on the geoid; the
        direct and secondary indirect topographic effects "dte" and "site"; and the geoid-quasigeoid term "separation".
        In m, "height" and the primary indirect topographic effect "pite". A density adds "dte_rho", "site_rho" and
        "pite_rho", the atmosphere "atmosphere" and "pite_atm", and a model "ell_dist" and "ell_sphere".
    """
    field = chosen_model(field)
    ground.report_findings()
    grid = as_working(checked_anomalies(anomalies.grid))
    require_overlap(grid, ground.dem)
    with stage(0, 0.15):
        reducer = prepare_reducer(ground, field, grid.footprint, atmosphere)
    with stage(0.15, 0.95):
        cells = reducer.terrain.in_cells(grid, np.ones(grid.shape, bool))
    reduction = cell_reduction(reducer, grid, cells, anomalies.sampling)
    effects, means = reduction.effects, cells.means
    gravity = GRS80.normal_gravity(axes(grid)[1][:, None], np.zeros(1))
    pite, pite_rho = ((means["real" + end] - means["condensed" + end]) / gravity for end in ("", "_rho"))
    bands = {
        "helmert": reduction.residual(grid.values) + reduction.known,
        "sigma": anomalies.sigmas_at(*grid.centres()),
        "height": reduction.height,
        "known": reduction.known,
        "known_0": cells.layer + reducer.model_on_geoid(grid),
        "dte": effects["dte"] - effects["dte_rho"],
        "site": effects["site"] - effects["site_rho"],
        "separation": reduction.separation(grid.values),
        "pite": pite - pite_rho,
    }
    if ground.has_density:
        bands |= {"dte_rho": effects["dte_rho"], "site_rho": effects["site_rho"], "pite_rho": pite_rho}
    if atmosphere:
        bands |= {"atmosphere": reduction.atmosphere, "pite_atm": air.residual_potential(0 * pite) / gravity}
    if field:
        bands |= {"ell_dist": reduction.ell_dist, "ell_sphere": reduction.ell_sphere}
    else:
        warn(
            Message(
                "no_ellipsoidal_corrections",
                "Without a global geopotential model, the two ellipsoidal corrections (up to 0.3 mGal) were left out.",
            )
        )
    return _result(grid, bands, field)


@as_job
def nt_disturbance(
    gravity: Gravity,
    ground: Ground,
    *,
    field: ModelField | Builtin | None = "builtin",
    extent: Extent | None = None,
    resolution: float | None = None,
    step: float | None = None,
    gridding: str = "kriging",
    solver: Solver | None = None,
    atmosphere: bool = True,
    progress: Progress = silent,
) -> GridResult:
    """The no-topography gravity disturbance on the geoid, from gravity on the surface.

    Args:
        gravity: Stations, a grid of free-air anomalies (mGal), or both: the grid then fills the stations' gaps.
        ground: The topography (m) and its density (kg/m³).
        field: The global model, or None for none. It fills the gaps and gives the geoid's height.
        extent: West, south, east and north, in the DEM's CRS. By default that of the data, as far as the DEM goes.
        resolution: The result's cell size, in the units of the DEM's CRS. By default about ``step``.
        step: The cell size (degrees) of the downward continuation. By default 1', or that of a grid of anomalies.
        gridding: "kriging", "inverse_square" or "inverse_cube".
        solver: The method of downward continuation; by default Tikhonov's.
        atmosphere: Whether to correct for the atmosphere. Turn it off if the anomalies already have that.
        progress: Receives the finished fraction, and may cancel.

    Returns:
        The bands "nt_dist" and "sigma" (mGal), in the DEM's CRS.
    """
    field = chosen_model(field)
    given = check_gravity_input(gravity, ground, step)
    layout = given.layout(extent, resolution)
    bands = {name: band.values for name, band in empty_bands(layout, ("nt_dist", "sigma")).items()}
    with stage(0, 0.6):
        working = prepare_working_grid(
            given, field, layout.footprint, CONTINUATION_MARGIN, detail=None, gridding=gridding, atmosphere=atmosphere
        )
    with stage(0.6, 0.75):
        continuation = continue_working_grid(working, solver or Solver())
        disturbance = _to_disturbance(continuation.values + working.reducer.model_on_geoid(working.grid), working)
    with stage(0.75, 1):
        sigma = replace(working.grid, values=gridding_errors(working, continuation).sigma())
    for rows, longitude, latitude in strips(layout):
        inside = np.isfinite(longitude)
        bands["nt_dist"][rows][inside] = Spline(working.grid, longitude[inside], latitude[inside])(disturbance)
        bands["sigma"][rows][inside] = sigma.sample(longitude[inside], latitude[inside])
    warn_of_gaps(working.gridded.is_gap[layout.covers(*working.grid.centres())], bool(field))
    return _result(layout, bands, field)


def _to_disturbance(anomaly: Floats, working: WorkingGrid) -> Floats:
    """From the no-topography anomaly on the geoid, both in mGal.

        δg = Δg + 2 (γ N - V) / R

    Santos eq. 39, 40, where V is the topography's potential. N is the global model's: that term is so smooth that an
    error of 10 m moves no height by 0.01 mm. The anomaly's atmospheric correction is taken off again, because the
    heights need gravity as it is observed.
    """
    sites, reference = Parallels(*axes(working.grid)), working.reducer.reference
    disturbing = reference.undulation(sites) * GRS80.normal_gravity(sites.latitude, np.zeros(1)) if reference else 0
    atmosphere = air.direct_effect(np.zeros(1)) if working.reducer.has_atmosphere else 0
    return anomaly + (2 * (disturbing - working.cells.means["real"]) / RADIUS - atmosphere) / MGAL


def _result(layout: Grid, bands: dict[str, Floats], field: ModelField | None) -> GridResult:
    grids = {name: replace(layout, values=values, name=name) for name, values in bands.items()}
    units = {name: "m" if name in _LENGTHS else "mGal" for name in bands}
    return GridResult(grids, findings(), units, field.settings if field else {})
