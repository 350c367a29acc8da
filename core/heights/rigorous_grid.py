"""Corrections to Helmert heights on a grid over the ground's surface."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..grids.grid import Grid
from ..grids.layout import GridResult, no_overlap, output_grid, strips
from ..masses.gaps import EdgeWatch, void_notes
from ..masses.ground import Ground
from ..progress import Progress, part, silent
from ..uncertainty import InputErrors
from ..wording import counted
from . import SIGMAS
from .corrector import Corrector, checked_disturbance, missing_term_notes


def correction_grid(
    ground: Ground,
    *,
    extent: tuple[float, float, float, float] | None = None,
    resolution: float | None = None,
    nt_disturbance: Grid | None = None,
    mader: bool = False,
    errors: InputErrors | None = None,
    progress: Progress = silent,
) -> GridResult:
    """The corrections (m) of ``correct_heights`` for a point on the DEM at each cell's centre, with normal gravity.

    ``extent`` (west, south, east, north) and ``resolution`` are in the DEM's CRS, and default to the DEM's own. The
    bands are c_total, each term that has its input, c_mader with ``mader``, and c_dens_3d for density in 3D.
    With the ``errors`` of the inputs, s_total and the sigmas of the terms follow. Cells off the DEM are NaN.
    """
    notes = ground.notes + void_notes(ground)
    disturbance = nt_disturbance and checked_disturbance(nt_disturbance, ground.dem, notes)
    layout = output_grid(ground.dem, extent, resolution, notes)
    corrector = Corrector(ground, disturbance, part(progress, 0, 0.01), errors)
    names = ["c_total", *corrector.terms] + ["c_mader"] * mader + ["c_dens_3d"] * ground.has_3d
    names += [name for name in SIGMAS if errors and (disturbance or name != "s_nt")]
    bands = {name: replace(layout, values=layout.values.copy(), name=name) for name in names}
    edge, highest, computed, without_nt = EdgeWatch(ground), 0.0, 0, 0
    for rows, longitude, latitude in strips(layout):
        on_dem = ground.dem.has_data(longitude, latitude)
        step = part(part(progress, 0.01, 1), rows.start / layout.shape[0], rows.stop / layout.shape[0])
        found = corrector.correct(longitude[on_dem], latitude[on_dem], None, None, True, step)
        if nt_disturbance:
            # A grid has no status field, and a total that lacks a term in places would pass for a real step.
            found["c_total"][np.isnan(found["c_nt"])] = np.nan
            without_nt += np.count_nonzero(np.isnan(found["c_nt"]))
        for name, band in bands.items():
            band.values[rows][on_dem] = found[name]
        edge.add(longitude[on_dem], latitude[on_dem], found["surface"])
        highest, computed = max(highest, found["surface"].max(initial=0)), computed + np.count_nonzero(on_dem)

    if not computed:
        raise no_overlap(layout, ground.dem)
    if without_nt == computed:
        raise InputError("The gravity disturbance has no data in the extent. Choose another extent, or leave it out.")
    if off_dem := layout.values.size - computed:
        notes.append(f"The DEM has no data at {counted(off_dem, 'cell')} of the grid, left as nodata.")
    if without_nt:
        notes.append(
            f"The disturbance has no data at {counted(without_nt, 'cell')}, where c_nt and c_total are nodata."
        )
    progress(1.0)
    return GridResult(
        bands, notes + edge.notes("cell") + missing_term_notes(ground, disturbance, highest), dict.fromkeys(bands, "m")
    )
