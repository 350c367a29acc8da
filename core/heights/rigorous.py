"""Rigorous orthometric heights from Helmert heights, at benchmarks."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from ..arrays import Floats
from ..grids.coordinates import WGS84
from ..grids.grid import Grid
from ..masses.ground import Ground
from ..masses.ground_points import GroundPoints
from ..messages import Message, Phrase, Statuses
from ..runtime.progress import Progress, part, silent
from ..runtime.workers import Workers
from ..uncertainty import USUAL_ERRORS, InputErrors
from .helmert_corrections import checked_disturbance, missing_term_notes, prepared, remark_missing_nt


@dataclass(frozen=True, eq=False)
class HeightCorrections:
    """Corrections to Helmert heights in metres, one for each point. NaN marks what was not computed."""

    c_terrain: Floats
    c_density: Floats
    c_nt: Floats
    c_normal: Floats
    c_shell: Floats
    c_total: Floats
    """The sum of those of the five terms above that were computed."""
    h_rigorous: Floats
    c_mader: Floats
    """Mader's approximation of c_terrain. It is not in the total."""
    c_dens_3d: Floats
    """The part of c_density that the ground's reference model lacks, if the ground has density in 3D."""
    dem_offset: Floats
    """The point's height less the DEM's."""
    status: Statuses
    """``ok``, or why a point has no result or needs a look."""
    notes: list[Message]
    """What to know before using the results, such as the terms that the total lacks."""
    s_total: Floats | None = None
    s_terrain: Floats | None = None
    s_density: Floats | None = None
    s_nt: Floats | None = None
    """The sigmas of the corrections. That of the density counts even without a density model."""


def correct_heights(
    ground: Ground,
    x: ArrayLike,
    y: ArrayLike,
    height: ArrayLike,
    *,
    crs: Any = WGS84,
    gravity: ArrayLike | None = None,
    nt_disturbance: Grid | None = None,
    on_surface: bool = True,
    max_offset: float = 50.0,
    errors: InputErrors | None = USUAL_ERRORS,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> HeightCorrections:
    """Turn Helmert heights (m) into rigorous orthometric heights, after Santos et al. (2006).

    ``x`` and ``y`` are longitude and latitude in degrees, or easting and northing in ``crs``. ``gravity`` is observed
    at the points (mGal); without it, normal gravity serves. ``nt_disturbance`` is the no-topography gravity
    disturbance on the geoid (mGal).

    With ``on_surface``, the terms that depend on the DEM are taken on its surface and scaled with the point's own
    height. Turn it off for points that really are above or below the ground. Points more than ``max_offset`` (m)
    off the DEM get a remark in their status. The sigmas come from the ``errors`` of the inputs; None leaves them out.
    ``scheduler`` is the address of a Dask cluster to compute on.
    """
    points = GroundPoints(x, y, height, crs, ground)
    longitude, latitude, own_height = points.usable_points()
    observed = None if gravity is None else points.observed_gravity(gravity)[points.usable]
    notes = list(ground.notes)
    disturbance = nt_disturbance and checked_disturbance(nt_disturbance, ground.dem, notes)

    def compute(model: Ground, step: Progress) -> dict[str, Floats]:
        setup = partial(prepared, model, *((disturbance, errors) if model is ground else (None, None)))
        task = {"longitude": longitude, "latitude": latitude, "height": own_height, "gravity": observed}
        with Workers(setup, scheduler, part(step, 0, 0.03)) as workers:
            return workers.at(task | {"on_surface": on_surface}, part(step, 0.03, 1))

    found = points.compute(
        compute,
        "c_terrain",
        0.1,
        Phrase("voids_move_height", "voids in the DEM move the result by about {value:.1f} mm"),
        progress,
        scale=1000,
    )
    offset = points.dem_offset(found.pop("surface"), max_offset, on_surface)
    if disturbance:
        remark_missing_nt(points, found["c_nt"])
    notes += points.closing_notes() + missing_term_notes(ground, disturbance, float(own_height.max(initial=0)))
    h_rigorous = points.height + found["c_total"]
    return HeightCorrections(**found, h_rigorous=h_rigorous, dem_offset=offset, status=points.status(), notes=notes)
