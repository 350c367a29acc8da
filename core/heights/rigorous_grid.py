"""Corrections to Helmert heights on a grid over the ground's surface."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ..models import Builtin, chosen_field
from ..reference import SIGMAS
from ..runtime import (
    Floats,
    InputError,
    Message,
    Progress,
    Scratch,
    Workers,
    announce,
    as_job,
    counted,
    on_cluster,
    silent,
    stage,
)
from ..spatial import (
    MOST_CELLS,
    MOST_TILED_CELLS,
    Grid,
    GridResult,
    TiledJob,
    fill_grid,
    no_overlap,
    output_grid,
    overlap,
    strips,
)
from ..topography import EdgeWatch, Ground, InputErrors, void_notes
from .helmert_corrections import checked_disturbance, computed_terms, missing_term_notes, nt_settings, prepared
from .sigmas import coarseness_notes

if TYPE_CHECKING:
    from ..models import ModelField


@as_job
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
    field: ModelField | Builtin | None = "builtin",
    progress: Progress = silent,
) -> GridResult:
    """The corrections of ``correct_heights`` for a point on the DEM at each cell's centre, with normal gravity.

    Args:
        ground: The topography, and its density if that is known.
        extent: West, south, east and north, in the DEM's CRS. By default, the DEM's own.
        resolution: The cell size, in the units of the DEM's CRS. By default, the DEM's own.
        nt_disturbance: The no-topography gravity disturbance on the geoid (mGal), for c_nt.
        mader: Add the band c_mader.
        errors: Those of the inputs. With them, s_total and the sigmas of the terms are added.
        scheduler: The address of a Dask cluster to compute on.
        scratch: Within one, a run that was stopped resumes, and the bands of a large grid stay on disk, for
            ``write_grids``.
        field: The global model, or None for none. With the DEM it gives c_nt wherever the disturbance does not.
            Without either, the total lacks that term.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        Bands in metres: c_total, each term that has its input, c_mader if wanted, c_dens_3d for density in 3D, and any
        sigmas. Cells off the DEM are NaN.
    """
    field = chosen_field(field)
    notes = list(ground.notes)
    disturbance = checked_disturbance(nt_disturbance, ground.dem) if nt_disturbance else None
    layout = output_grid(ground.dem, extent, resolution, most=MOST_TILED_CELLS if scratch else MOST_CELLS)
    if not overlap(layout, ground.dem):
        raise no_overlap(layout, ground.dem)
    setup, has_nt = partial(prepared, ground, disturbance, errors, field), bool(disturbance or field)
    job = TiledJob(
        names=[*_band_names(ground, has_nt, mader, errors), "surface"],
        wanted=ground.dem.has_data,
        options={"height": None, "gravity": None, "on_surface": True},
        finish=partial(_without_partial_totals, disturbance),
        inputs=setup,
    )
    announce(Message("stage", "Computing the corrections in each cell…"))
    with on_cluster(scheduler):
        with stage(0, 0.01):
            workers = Workers(setup)
        with stage(0.01, 1):
            bands = fill_grid(layout, job, workers, scratch)
    notes += void_notes(ground) + _coverage_notes(ground, has_nt, bands.pop("surface"), bands["c_total"])
    return GridResult(
        bands, notes + (field.notes if field else []), dict.fromkeys(bands, "m"), nt_settings(disturbance, field)
    )


def _band_names(ground: Ground, has_nt: bool, mader: bool, errors: InputErrors | None) -> list[str]:
    names = ["c_total", *computed_terms(ground, has_nt)]
    if mader:
        names.append("c_mader")
    if ground.has_3d:
        names.append("c_dens_3d")
    if errors:
        names += [name for name in SIGMAS if has_nt or name != "s_nt"]
    return names


def _without_partial_totals(disturbance: Grid | None, found: dict[str, Floats], *_: Floats) -> dict[str, Floats]:
    """A grid has no status field, and a total that lacks a term in places would pass for a real step."""
    if disturbance:
        found["c_total"] = np.where(np.isnan(found["c_nt"]), np.nan, found["c_total"])
    return found


def _coverage_notes(ground: Ground, has_nt: bool, surface: Grid, total: Grid) -> list[Message]:
    """The counts of a grid that is not in memory are scaled from its overview."""
    held, edge, notes = surface.thinned, EdgeWatch(ground), []
    weight, on_dem = surface.values.size / held.values.size, np.isfinite(held.values)
    if not on_dem.any():
        raise no_overlap(surface, ground.dem)
    if not np.isfinite(total.thinned.values).any():
        raise InputError(
            Message(
                "no_disturbance_in_extent",
                "The gravity disturbance has no data in the extent. Choose another extent, or leave it out.",
            )
        )
    if off_dem := round(weight * np.count_nonzero(~on_dem)):
        notes.append(
            counted(
                off_dem,
                "cells_off_dem",
                "The DEM has no data at {count} cell of the grid, left as nodata.",
                "The DEM has no data at {count} cells of the grid, left as nodata.",
            )
        )
    if without_nt := round(weight * np.count_nonzero(on_dem & np.isnan(total.thinned.values))):
        notes.append(
            counted(
                without_nt,
                "cells_without_disturbance",
                "The disturbance has no data at {count} cell, where c_nt and c_total are nodata.",
                "The disturbance has no data at {count} cells, where c_nt and c_total are nodata.",
            )
        )
    for rows, longitude, latitude in strips(held):
        edge.add(longitude, latitude, held.values[rows], weight)
    cells = np.flatnonzero(on_dem)[:: np.count_nonzero(on_dem) // 2000 + 1]
    row, column = np.unravel_index(cells, held.shape)
    notes += coarseness_notes(ground.dem, *held.lonlat(1.0 * column, 1.0 * row), held.values[row, column])
    return notes + edge.notes("cell") + missing_term_notes(ground, has_nt, float(np.nanmax(held.values)))
