"""The no-topography gravity disturbance on the geoid, which rigorous heights need."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..models import Builtin, ModelField, Parallels, chosen_field
from ..reference import GRS80, MGAL, RADIUS
from ..reference import atmosphere as air
from ..runtime import Floats, Progress, as_job, silent, stage
from ..spatial import Extent, GridResult, Spline, axes, empty_bands, strips
from ..topography import Ground
from .anomaly_grids import as_result
from .downward import Solver
from .gridding import gap_notes
from .gridding_errors import GriddingErrors
from .working_grid import CONTINUATION_MARGIN, Gravity, GravityInput, WorkingGrid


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
    field = chosen_field(field)
    given = GravityInput(gravity, ground, step)
    layout = given.layout(extent, resolution)
    bands = {name: band.values for name, band in empty_bands(layout, ("nt_dist", "sigma")).items()}
    with stage(0, 0.6):
        working = WorkingGrid(
            given, field, layout.footprint, CONTINUATION_MARGIN, detail=None, gridding=gridding, atmosphere=atmosphere
        )
    with stage(0.6, 0.75):
        continuation = working.continued(solver or Solver())
    disturbance = _to_disturbance(continuation.values + working.reducer.model_on_geoid(working.grid), working)
    with stage(0.75, 1):
        sigma = replace(working.grid, values=GriddingErrors(working, continuation).sigma_on_geoid())
    for rows, longitude, latitude in strips(layout):
        inside = np.isfinite(longitude)
        bands["nt_dist"][rows][inside] = Spline(working.grid, longitude[inside], latitude[inside])(disturbance)
        bands["sigma"][rows][inside] = sigma.sample(longitude[inside], latitude[inside])
    filled = working.gridded.is_filled[layout.covers(*working.grid.centres())]
    return as_result(layout, bands, working.notes + gap_notes(filled, bool(field)), field)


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
