"""From gravity stations to mean free-air anomalies on a grid."""

from __future__ import annotations

from affine import Affine

from ..models import Builtin, ModelField, chosen_field
from ..runtime import Progress, as_job, silent
from ..spatial import Extent, GridResult, degrees_a_unit
from ..topography import Ground
from .anomaly_grids import as_result
from .gridding import gap_notes
from .stations import Stations
from .working_grid import GravityInput, WorkingGrid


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
    field = chosen_field(field)
    given = GravityInput(stations, ground, resolution and resolution * degrees_a_unit(ground.dem))
    area = given.layout(extent, given.cells.a if ground.dem.full_turn == 360 else None).footprint
    if extent and ground.dem.full_turn == 360:
        given.cells = Affine(given.cells.a, 0, extent[0], 0, given.cells.e, extent[3])
    working = WorkingGrid(given, field, area, 0, detail=0, gridding=gridding, atmosphere=atmosphere)
    reduction, gridded = working.reducer.grid_reduction(working.grid, working.cells.means), working.gridded
    free_air = reduction.free_air(gridded.values)
    bands = {
        "free_air": free_air,
        "sigma": gridded.sigma,
        "nt_anom": free_air + reduction.to_nt,
        "height": reduction.height,
    }
    notes = working.notes + gap_notes(gridded.is_filled, bool(field))
    return as_result(working.grid, bands, notes, field, ("height",))
