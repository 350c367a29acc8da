"""Rigorous orthometric heights from Helmert heights, at benchmarks."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from ..checks import GroundPoints, check_points
from ..models import Builtin, chosen_field
from ..runtime import Floats, Message, Progress, Statuses, Workers, announce, as_job, on_cluster, silent, stage
from ..spatial import WGS84, Grid
from ..topography import USUAL_ERRORS, Ground, InputErrors
from .helmert_corrections import (
    VOIDS_MOVE_HEIGHT,
    checked_disturbance,
    missing_term_notes,
    nt_settings,
    prepared,
    remark_on_disturbance,
)
from .limits import Limit, ranked_limits
from .sigmas import coarseness_notes, remark_on_voids

if TYPE_CHECKING:
    from ..models import ModelField


@dataclass(frozen=True, eq=False)
class HeightCorrections:
    """Corrections to Helmert heights, one for each point. NaN marks what was not computed.

    Attributes:
        c_terrain: For the terrain roughness (m). It is also Niethammer's correction.
        c_density: For rock that is not of the standard density (m).
        c_nt: For the masses below the geoid, from the no-topography gravity disturbance (m).
        c_normal: For normal gravity, beyond Helmert's constant gradient (m).
        c_shell: For the spherical Bouguer shell, beyond Helmert's plate (m).
        c_total: The sum of those of the five terms above that were computed (m).
        h_rigorous: The Helmert height plus ``c_total`` (m).
        c_mader: Mader's approximation of ``c_terrain`` (m). It is not in the total.
        c_dens_3d: The part of ``c_density`` that the ground's reference model lacks (m), if it has density in 3D.
        dem_offset: The point's height minus the DEM's (m).
        status: "ok", or why a point has no result or needs a look.
        notes: What to know before using the results, such as the terms that the total lacks.
        s_total: The sigma of ``c_total`` (m), with the expected size of any term that it lacks. Like the other sigmas,
            it is None without the errors of the inputs.
        s_terrain: The sigma from the DEM's errors, the relief finer than its cells, and the ground beyond it (m).
        s_density: The sigma from the density's errors (m). It counts even without a density model.
        s_nt: The sigma from the disturbance's errors, or from what the global model cannot know (m).
        limits: What limits the result, the largest first. Each has a ``term``, its ``rms`` and ``largest`` sigma (m),
            its ``share`` of the variance, a ``cause`` and a ``remedy``. Empty without the errors of the inputs.
        settings: Where ``c_nt`` is from, for a file to record.
        longitude: Of each point (degrees).
        latitude: Of each point (degrees).
    """

    c_terrain: Floats
    c_density: Floats
    c_nt: Floats
    c_normal: Floats
    c_shell: Floats
    c_total: Floats
    h_rigorous: Floats
    c_mader: Floats
    c_dens_3d: Floats
    dem_offset: Floats
    status: Statuses
    notes: list[Message]
    s_total: Floats | None = None
    s_terrain: Floats | None = None
    s_density: Floats | None = None
    s_nt: Floats | None = None
    limits: list[Limit] = dataclasses.field(default_factory=list)
    settings: dict[str, str] = dataclasses.field(default_factory=dict)
    longitude: Floats | None = None
    latitude: Floats | None = None


@as_job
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
    field: ModelField | Builtin | None = "builtin",
    progress: Progress = silent,
) -> HeightCorrections:
    """Turn Helmert heights into rigorous orthometric heights, after Santos et al. (2006).

    Args:
        ground: The topography, and its density if that is known.
        x: Longitudes (degrees), or eastings in ``crs``.
        y: Latitudes (degrees), or northings in ``crs``.
        height: Helmert orthometric heights (m).
        crs: That of ``x`` and ``y``, in any form that pyproj takes.
        gravity: Observed at the points (mGal). Without it, normal gravity serves.
        nt_disturbance: The no-topography gravity disturbance on the geoid (mGal), for c_nt.
        on_surface: Take the terms that depend on the DEM on its surface, and scale them with the point's own height.
            Turn it off for points that really are above or below the ground.
        max_offset: Points further off the DEM (m) get a remark in their status.
        errors: Those of the inputs, from which the sigmas come. None leaves the sigmas out.
        scheduler: The address of a Dask cluster to compute on.
        field: The global model, or None for none. With the DEM it gives c_nt wherever the disturbance does not.
            Without either, the total lacks that term.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        The corrections, the rigorous heights and their sigmas (m).
    """
    field = chosen_field(field)
    points = GroundPoints(x, y, height, crs, ground)
    longitude, latitude, own_height = points.usable_points()
    observed = None if gravity is None else points.observed_gravity(gravity)
    check_points(points, points.height, ground, observed)
    observed = None if observed is None else observed[points.usable]
    notes = list(ground.notes)
    disturbance = checked_disturbance(nt_disturbance, ground.dem) if nt_disturbance else None

    def compute(model: Ground) -> dict[str, Floats]:
        # The run with the DEM's voids filled is only compared in c_terrain.
        others = (disturbance, errors, field) if model is ground else (None, None, None)
        setup = partial(prepared, model, *others)
        task = {"longitude": longitude, "latitude": latitude, "height": own_height, "gravity": observed}
        with on_cluster(scheduler):
            with stage(0, 0.03):
                workers = Workers(setup)
            with stage(0.03, 1):
                return workers.at(task | {"on_surface": on_surface})

    announce(Message("stage", "Computing the corrections to the heights…"))
    found = points.compute(compute, "c_terrain", 0.1, VOIDS_MOVE_HEIGHT, scale=1000)
    remark_on_voids(points, ground)
    surface = found.pop("surface")
    notes += coarseness_notes(ground.dem, points.longitude, points.latitude, surface)
    offset = points.dem_offset(surface, max_offset, on_surface)
    if disturbance:
        remark_on_disturbance(points, disturbance, found["c_nt"])
    highest = float(own_height.max(initial=0))
    notes += points.closing_notes() + missing_term_notes(ground, bool(disturbance or field), highest)
    return HeightCorrections(
        **found,
        h_rigorous=points.height + found["c_total"],
        dem_offset=offset,
        status=points.status(),
        notes=notes + (field.notes if field else []),
        limits=ranked_limits(found, ground.has_density, disturbance is not None) if errors else [],
        settings=nt_settings(disturbance, field),
        longitude=points.longitude,
        latitude=points.latitude,
    )
