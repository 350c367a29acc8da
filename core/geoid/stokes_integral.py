"""The co-geoid of a user's own grid of anomalies."""

from __future__ import annotations

import numpy as np

from ..checks import checked_anomalies
from ..gravity import ReferenceField, ground_topography, usable_degree, world_topography
from ..models import Builtin, ModelField, Series, chosen_model
from ..runtime import Floats, InputError, Message, Progress, as_job, silent, stage, warn
from ..spatial import (
    Extent,
    Grid,
    GridResult,
    Spline,
    as_working,
    empty_bands,
    output_grid,
    overlap,
    require_overlap,
    strips,
)
from ..topography import Columns, Ground, GroundSampler
from .cogeoid import Cogeoid, coverage_notes
from .stokes_kernels import Kernel, usual_kernel


@as_job
def stokes_integral(
    anomalies: Grid,
    field: ModelField | Builtin = "builtin",
    *,
    kernel: Kernel | None = None,
    ground: Ground | None = None,
    helmert: bool = True,
    extent: Extent | None = None,
    resolution: float | None = None,
    progress: Progress = silent,
) -> GridResult:
    """The co-geoid, by Stokes's integral with remove-compute-restore.

    Args:
        anomalies: Cell means of gravity anomalies (mGal) on the geoid.
        field: The global geopotential model, on GRS80 and from degree 0.
        kernel: By default Vaníček and Kleusberg's, of degree 160 with a cap of 0.75 degrees.
        ground: The topography that Helmert's anomalies were reduced with; by default the world relief.
        helmert: Whether the anomalies are Helmert's. The topography is then condensed in the model too.
        extent: West, south, east and north (degrees); by default that of the anomalies.
        resolution: The cell size (degrees); by default that of the anomalies.
        progress: Receives the finished fraction, and cancels by raising ``Cancelled``.

    Returns:
        The band cogeoid and its parts (m), and the share of each cap that has data (0 to 1).
    """
    field = chosen_model(field)
    kernel, notes = kernel or usual_kernel(field), list(field.notes)
    grid = as_working(checked_anomalies(anomalies))
    degree = usable_degree(field, kernel.degree)
    topography = _topography(ground, grid, degree) if helmert else None
    cogeoid = Cogeoid(grid, ReferenceField(field, degree, topography))
    with stage(0.6, 0.9):
        parts = cogeoid.parts(kernel)
    if not field.has_zero_degree:
        del parts["n_zero"]
    fields = {"cogeoid": np.sum(list(parts.values()), axis=0), **parts}
    fields["coverage"] = cogeoid.covered_share(kernel.cap, np.isfinite(grid.values))
    layout = output_grid(grid, extent, resolution)
    if not overlap(layout, grid):
        raise InputError(
            Message(
                "no_overlap",
                "The extent ({extent}) does not overlap the anomalies ({anomalies}).",
                extent=layout.footprint.described(),
                anomalies=grid.footprint.described(),
            )
        )
    bands = _interpolated(fields, grid, layout)
    coverage = np.clip(bands["coverage"].values, 0, 1, out=bands["coverage"].values)
    return GridResult(
        bands,
        notes + coverage_notes(np.nan_to_num(coverage), kernel.cap),
        {name: "" if name == "coverage" else "m" for name in bands},
        field.settings | {"degrees": f"0 to {degree}", "kernel": str(kernel)},
    )


def _topography(ground: Ground | None, grid: Grid, degree: int) -> tuple[Series, Series]:
    """The potentials of the real and the condensed masses, which take the model into Helmert's space."""
    if not ground:
        warn(
            Message(
                "helmertised_with_world_relief",
                "Without a DEM, the model was Helmertised with the world relief. In high country that can be "
                "centimetres off: give the ground that the anomalies were reduced with.",
            )
        )
        return world_topography(degree)
    require_overlap(grid, ground.dem)
    warn(*ground.notes)
    with stage(0, 0.1):
        columns = Columns(ground, GroundSampler(ground))
    with stage(0.1, 0.6):
        return ground_topography(ground, columns, grid.footprint, degree)


def _interpolated(fields: dict[str, Floats], grid: Grid, layout: Grid) -> dict[str, Grid]:
    """From the cells of the ``grid`` to those of the ``layout``."""
    bands = empty_bands(layout, fields)
    for rows, longitude, latitude in strips(layout):
        inside = grid.covers(longitude, latitude)
        spline = Spline(grid, longitude[inside], latitude[inside])
        for name, values in fields.items():
            bands[name].values[rows][inside] = spline(values)
    return bands
