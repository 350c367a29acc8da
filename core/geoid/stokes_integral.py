"""The co-geoid of a user's own grid of anomalies."""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from ..gravity.reference import ReferenceField, ground_topography, usable_degree, world_topography
from ..grids.geographic import Spline, as_working
from ..grids.grid import Grid
from ..grids.layout import Extent, GridResult, empty_bands, output_grid, strips
from ..grids.plausibility import checked_anomalies, overlap, require_overlap
from ..harmonics.field import ModelField
from ..masses.columns import Columns
from ..masses.ground import Ground
from ..masses.ground_sampler import GroundSampler
from ..runtime.progress import Progress, part, silent
from .cogeoid import Cogeoid, coverage_notes
from .stokes_kernels import Kernel, usual_kernel


def stokes_integral(
    anomalies: Grid,
    field: ModelField,
    *,
    kernel: Kernel | None = None,
    ground: Ground | None = None,
    helmert: bool = True,
    extent: Extent | None = None,
    resolution: float | None = None,
    progress: Progress = silent,
) -> GridResult:
    """The band cogeoid (m) and its parts, from cell means of anomalies (mGal) on the geoid.

    For ``helmert`` anomalies, the topography of the ``ground`` is condensed in the model too; without one, that of the
    world relief. ``extent`` and ``resolution`` are in degrees, and by default the anomalies' own.
    """
    kernel, notes = kernel or usual_kernel(field), list(field.notes)
    grid = as_working(checked_anomalies(anomalies, notes), notes)
    degree, topography = usable_degree(field, kernel.degree), None
    if helmert and ground:
        require_overlap(grid, ground.dem)
        notes += ground.notes
        columns = Columns(ground, GroundSampler(ground, part(progress, 0, 0.1)))
        topography = ground_topography(ground, columns, grid.footprint, degree, part(progress, 0.1, 0.6))
    elif helmert:
        topography = world_topography(degree)
        notes.append(
            "Without a DEM, the model was Helmertised with the world relief. In high country that can be centimetres "
            "off: give the ground that the anomalies were reduced with."
        )
    cogeoid = Cogeoid(grid, ReferenceField(field, degree, topography))
    parts = cogeoid.parts(kernel, part(progress, 0.6, 0.9))
    if not field.has_zero_degree:
        del parts["n_zero"]
    fields = {"cogeoid": np.sum(list(parts.values()), axis=0), **parts}
    fields["coverage"] = cogeoid.covered_share(kernel.cap, np.isfinite(grid.values))
    layout = output_grid(grid, extent, resolution, notes)
    if not overlap(layout, grid):
        raise InputError(f"The extent ({layout.footprint}) does not overlap the anomalies ({grid.footprint}).")
    bands = empty_bands(layout, fields)
    for rows, longitude, latitude in strips(layout):
        inside = grid.covers(longitude, latitude)
        spline = Spline(grid, longitude[inside], latitude[inside])
        for name, values in fields.items():
            bands[name].values[rows][inside] = spline(values)
    coverage = np.clip(bands["coverage"].values, 0, 1, out=bands["coverage"].values)
    progress(1.0)
    return GridResult(
        bands,
        notes + coverage_notes(np.nan_to_num(coverage), kernel.cap),
        {name: "" if name == "coverage" else "m" for name in bands},
        field.settings | {"degrees": f"0 to {degree}", "kernel": str(kernel)},
    )
