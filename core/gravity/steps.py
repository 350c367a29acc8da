"""The steps from gravity to anomalies on the geoid, each on its own. ``compute_geoid`` takes the same ones."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from affine import Affine

from ..arrays import Floats
from ..earth import atmosphere as air
from ..earth.constants import MGAL, RADIUS
from ..earth.normal_gravity import GRS80
from ..grids.geographic import (
    Spline,
    as_working,
    axes,
    centres,
    degrees_a_unit,
)
from ..grids.grid import Grid
from ..grids.layout import Extent, GridResult, empty_bands, strips
from ..grids.plausibility import checked_anomalies, require_overlap
from ..harmonics.field import ModelField
from ..harmonics.synthesis import Parallels
from ..masses.gaps import void_notes
from ..masses.ground import Ground
from ..messages import Message
from ..runtime.progress import Progress, part, silent
from .anomaly_grids import AnomalyGrid, reduce_cells
from .downward import Solver
from .gridding_errors import GriddingErrors
from .reduction import Reducer
from .stations import Stations
from .working_grid import CONTINUATION_MARGIN, Gravity, GravityInput, WorkingGrid

_LENGTHS = ("height", "pite", "pite_rho", "pite_atm")


def _result(layout: Grid, bands: Mapping[str, Floats], notes: list[Message], settings: dict[str, str]) -> GridResult:
    grids = {name: replace(layout, values=values, name=name) for name, values in bands.items()}
    return GridResult(grids, notes, {name: "m" if name in _LENGTHS else "mGal" for name in bands}, settings)


def _gap_notes(share: float, has_model: bool) -> list[Message]:
    filler = (
        "the global model and the DEM" if has_model else "the DEM and the data's median, for lack of a global model"
    )
    return (
        [f"{max(100 * share, 1):.0f} % of the grid is far from any gravity data, and rests on {filler}."]
        if share
        else []
    )


def grid_gravity(
    stations: Stations,
    ground: Ground,
    *,
    field: ModelField | None = None,
    extent: Extent | None = None,
    resolution: float | None = None,
    gridding: str = "kriging",
    atmosphere: bool = True,
    progress: Progress = silent,
) -> GridResult:
    """Means over cells of the free-air anomaly, with the bands free_air, sigma, nt_anom (mGal) and height (m).

    ``extent`` and ``resolution`` are in the DEM's CRS, but the grid is in degrees.
    """
    given = GravityInput(stations, ground, resolution and resolution * degrees_a_unit(ground.dem))
    area = given.layout(extent, given.cells.a if ground.dem.full_turn == 360 else None).footprint
    if extent and ground.dem.full_turn == 360:
        given.cells = Affine(given.cells.a, 0, extent[0], 0, given.cells.e, extent[3])
    working = WorkingGrid(given, field, area, 0, detail=0, gridding=gridding, atmosphere=atmosphere, progress=progress)
    reduction, gridded = working.reducer.grid_reduction(working.grid, working.cells.means), working.gridded
    free_air = reduction.free_air(gridded.values)
    bands = {
        "free_air": free_air,
        "sigma": gridded.sigma,
        "nt_anom": free_air + reduction.to_nt,
        "height": reduction.height,
    }
    notes = working.notes + _gap_notes(float(gridded.is_filled.mean()), bool(field))
    return _result(working.grid, bands, notes, field.settings if field else {})


def helmert_anomalies(
    anomalies: AnomalyGrid,
    ground: Ground,
    *,
    field: ModelField | None = None,
    atmosphere: bool = True,
    progress: Progress = silent,
) -> GridResult:
    """Helmert's anomalies on the surface and each of their terms, on the same cells. docs/geoid.md lists the bands."""
    notes = ground.notes + void_notes(ground) + (field.notes if field else [])
    grid = as_working(checked_anomalies(anomalies.grid, notes), notes)
    require_overlap(grid, ground.dem)
    reducer = Reducer(ground, field, grid.footprint, atmosphere=atmosphere, progress=part(progress, 0, 0.15))
    cells = reducer.in_cells(grid, np.ones(grid.shape, bool), part(progress, 0.15, 0.95))
    reduction = reduce_cells(reducer, grid, cells, anomalies.sampling, notes)
    effects, means = reduction.effects, cells.means
    gravity = GRS80.normal_gravity(axes(grid)[1][:, None], np.zeros(1))
    pite, pite_rho = ((means["real" + end] - means["condensed" + end]) / gravity for end in ("", "_rho"))
    bands = {
        "helmert": reduction.residual(grid.values) + reduction.known,
        "sigma": anomalies.sigmas_at(*centres(grid)),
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
        notes.append("Without a global model, the two ellipsoidal corrections (up to 0.3 mGal) were left out.")
    progress(1.0)
    return _result(grid, bands, notes, field.settings if field else {})


def nt_disturbance(
    gravity: Gravity,
    ground: Ground,
    *,
    field: ModelField | None = None,
    extent: Extent | None = None,
    resolution: float | None = None,
    step: float | None = None,
    gridding: str = "kriging",
    solver: Solver | None = None,
    atmosphere: bool = True,
    progress: Progress = silent,
) -> GridResult:
    """The no-topography gravity disturbance on the geoid, and its sigma (mGal): Santos et al. (2006), eq. 39 to 42.

    The arguments are those of ``compute_geoid``. The model gives the geoid's height for eq. 40. That term is so smooth
    that an error of 10 m moves no height by 0.01 mm.
    """
    given = GravityInput(gravity, ground, step)
    layout = given.layout(extent, resolution)
    bands = {name: band.values for name, band in empty_bands(layout, ("nt_dist", "sigma")).items()}
    working = WorkingGrid(
        given, field, layout.footprint, CONTINUATION_MARGIN, detail=None, gridding=gridding, atmosphere=atmosphere,
        progress=part(progress, 0, 0.6),
    )  # fmt: skip
    continuation, reference = (
        working.continued(solver or Solver(), part(progress, 0.6, 0.75)),
        working.reducer.reference,
    )
    sites = Parallels(*axes(working.grid))
    geoid = reference.undulation(sites) * GRS80.normal_gravity(sites.latitude, np.zeros(1)) if reference else 0
    disturbance = continuation.values + working.reducer.model_on_geoid(working.grid)
    disturbance += (
        2 * (geoid - working.cells.means["real"]) / RADIUS - atmosphere * air.direct_effect(np.zeros(1))
    ) / MGAL
    sigma = replace(working.grid, values=GriddingErrors(working).sigma_on_geoid(continuation, part(progress, 0.75, 1)))
    for rows, longitude, latitude in strips(layout):
        inside = np.isfinite(longitude)
        bands["nt_dist"][rows][inside] = Spline(working.grid, longitude[inside], latitude[inside])(disturbance)
        bands["sigma"][rows][inside] = sigma.sample(longitude[inside], latitude[inside])
    filled = working.gridded.is_filled[layout.covers(*centres(working.grid))]
    notes = working.notes + _gap_notes(float(filled.mean()) if filled.size else 0.0, bool(field))
    return _result(layout, bands, notes, field.settings if field else {})
