"""Corrections to Helmert heights on a grid over the ground's surface."""

from __future__ import annotations

from functools import partial

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..grids.grid import Grid
from ..grids.layout import MOST_CELLS, MOST_TILED_CELLS, GridResult, no_overlap, output_grid, strips
from ..grids.plausibility import overlap
from ..grids.tiles import TiledJob, fill_grid
from ..masses.gaps import EdgeWatch, void_notes
from ..masses.ground import Ground
from ..messages import Message
from ..runtime.progress import Progress, part, silent
from ..runtime.scratch import Scratch
from ..runtime.workers import Workers
from ..uncertainty import InputErrors
from ..wording import counted
from . import SIGMAS
from .helmert_corrections import checked_disturbance, computed_terms, missing_term_notes, prepared


def correction_grid(
    ground: Ground,
    *,
    extent: tuple[float, float, float, float] | None = None,
    resolution: float | None = None,
    nt_disturbance: Grid | None = None,
    mader: bool = False,
    errors: InputErrors | None = None,
    scheduler: str | None = None,
    scratch: Scratch | None = None,
    progress: Progress = silent,
) -> GridResult:
    """The corrections (m) of ``correct_heights`` for a point on the DEM at each cell's centre, with normal gravity.

    ``extent`` (west, south, east, north) and ``resolution`` are in the DEM's CRS, and default to the DEM's own. The
    bands are c_total, each term that has its input, c_mader with ``mader``, and c_dens_3d for density in 3D.
    With the ``errors`` of the inputs, s_total and the sigmas of the terms follow. Cells off the DEM are NaN.

    ``scheduler`` is the address of a Dask cluster to compute on. Within a ``scratch``, a run that was stopped resumes,
    and the bands of a large grid stay on disk, for ``write_grids``.
    """
    notes = list(ground.notes)
    disturbance = nt_disturbance and checked_disturbance(nt_disturbance, ground.dem, notes)
    layout = output_grid(ground.dem, extent, resolution, notes, most=MOST_TILED_CELLS if scratch else MOST_CELLS)
    if not overlap(layout, ground.dem):
        raise no_overlap(layout, ground.dem)
    names = ["c_total", *computed_terms(ground, disturbance)] + ["c_mader"] * mader + ["c_dens_3d"] * ground.has_3d
    names += [name for name in SIGMAS if errors and (disturbance or name != "s_nt")]

    def finish(found: dict[str, Floats], *_: Floats) -> dict[str, Floats]:
        if disturbance:
            # A grid has no status field, and a total that lacks a term in places would pass for a real step.
            found["c_total"] = np.where(np.isnan(found["c_nt"]), np.nan, found["c_total"])
        return found

    setup, options = (
        partial(prepared, ground, disturbance, errors),
        {"height": None, "gravity": None, "on_surface": True},
    )
    job = TiledJob([*names, "surface"], ground.dem.has_data, options, finish, setup)
    with Workers(setup, scheduler, part(progress, 0, 0.01)) as workers:
        bands = fill_grid(layout, job, workers, scratch, notes, part(progress, 0.01, 1))
    notes += void_notes(ground) + _coverage_notes(ground, disturbance, bands.pop("surface"), bands["c_total"])
    progress(1.0)
    return GridResult(bands, notes, dict.fromkeys(bands, "m"))


def _coverage_notes(ground: Ground, disturbance: Grid | None, surface: Grid, total: Grid) -> list[Message]:
    """The counts of a grid that is not in memory are scaled from its overview."""
    held, edge, notes = surface.thinned, EdgeWatch(ground), []
    weight, on_dem = surface.values.size / held.values.size, np.isfinite(held.values)
    if not on_dem.any():
        raise no_overlap(surface, ground.dem)
    if not np.isfinite(total.thinned.values).any():
        raise InputError("The gravity disturbance has no data in the extent. Choose another extent, or leave it out.")
    if off_dem := round(weight * np.count_nonzero(~on_dem)):
        notes.append(f"The DEM has no data at {counted(off_dem, 'cell')} of the grid, left as nodata.")
    if without_nt := round(weight * np.count_nonzero(on_dem & np.isnan(total.thinned.values))):
        notes.append(
            f"The disturbance has no data at {counted(without_nt, 'cell')}, where c_nt and c_total are nodata."
        )
    for rows, longitude, latitude in strips(held):
        edge.add(longitude, latitude, held.values[rows], weight)
    return notes + edge.notes("cell") + missing_term_notes(ground, disturbance, float(np.nanmax(held.values)))
