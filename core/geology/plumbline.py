"""Gravity along the plumbline from the surface down to the geoid: by Helmert's rule, and by the model of the ground."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import observed_gravity
from ..gravity import GravityField
from ..heights import HALF_FREE_AIR_GRADIENT, PLATE_GRADIENT, helmert_mean_gravity, rigorous_heights
from ..models import Builtin, ModelField, chosen_model
from ..reference import GRS80, MGAL, STANDARD_DENSITY
from ..runtime import (
    Floats,
    InputError,
    Integers,
    Message,
    Progress,
    Statuses,
    as_job,
    as_list,
    findings,
    findings_apart,
    silent,
    stage,
    warn,
)
from ..spatial import NO_HEIGHT, WGS84, Grid, locate_points
from ..topography import Gravitation, Ground, NewtonIntegrator, shell_field
from .pieces import Columns, on_all

PLUMBLINE_TERMS = ("d_terrain", "d_density", "d_nt", "d_normal", "d_shell")

_MOST_ROWS = 2_000_000
_USUAL_STEPS = 200


@dataclass(frozen=True, eq=False)
class Plumblines:
    """A row for each level under each point, from the top down. NaN marks what was not computed.

    A point without a result has one row.

    Attributes:
        point: The index of the row's point.
        columns: The level's "height" above the geoid and its "depth" below the point (m); gravity there by Helmert's
            rule, "g_helmert", and by the model, "g_model"; "g_diff", the second less the first; its parts
            "d_terrain", "d_density", "d_nt", "d_normal" and "d_shell"; and the means over the whole plumbline,
            "gm_helmert" and "gm_model" (all mGal); and the point's "c_total" (m).
        status: For each point, "ok" or what is wrong with it.
        notes: What to know before using the results.
        settings: Where d_nt is from, for a file to record.
    """

    point: Integers
    columns: dict[str, Floats]
    status: Statuses
    notes: list[Message]
    settings: dict[str, str] = field(default_factory=dict)


@as_job
def plumbline(
    ground: Ground,
    x: ArrayLike,
    y: ArrayLike,
    height: ArrayLike | None = None,
    *,
    crs: Any = WGS84,
    gravity: ArrayLike | None = None,
    spacing: float | None = None,
    nt_disturbance: Grid | None = None,
    field: ModelField | Builtin | None = "builtin",
    progress: Progress = silent,
) -> Plumblines:
    """Gravity from the surface down to the geoid. Its mean is what the corrections of ``correct_heights`` rest on.

    Args:
        ground: The topography, and its density if that is known.
        x: Longitudes (degrees), or eastings in ``crs``.
        y: Latitudes (degrees), or northings in ``crs``.
        height: Of the points above the geoid (m); by default the DEM's. As in ``correct_heights``, the ground's
            effects are taken from the DEM's surface down, and stretched to this height.
        crs: That of ``x`` and ``y``, in any form that pyproj takes.
        gravity: Observed at the points (mGal). Without it normal gravity serves, so that only differences are true.
        spacing: Between the levels (m), counted from the top. By default each plumbline has 200 equal steps.
        nt_disturbance: The no-topography gravity disturbance on the geoid (mGal), for d_nt.
        field: The global model, or None for none. It gives d_nt wherever the disturbance does not.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        Gravity (mGal) at each level, and its terms.
    """
    gravity_field = GravityField(ground, chosen_model(field), nt_disturbance=nt_disturbance)
    points = locate_points(x, y, crs, height, dem=ground.dem)
    if height is None:
        points = points.with_heights(np.maximum(ground.dem.sample(points.longitude, points.latitude), 0))
    _require_few_rows(points.height, spacing)
    with stage(0, 0.4):
        heights = rigorous_heights(points, gravity_field, observed=gravity)
    warn(*points.summary())
    top = np.where(np.isfinite(heights.c_total), points.height, np.nan)
    at_top = GRS80.normal_gravity(points.latitude, top)
    if gravity is None:
        warn(
            Message(
                "plumbline_from_normal_gravity",
                "Without observed gravity, the plumblines start from normal gravity. Their changes with depth hold all "
                "the same.",
            )
        )
    else:
        with findings_apart():
            observed = observed_gravity(points.with_heights(top), gravity)
        at_top = np.where(np.isnan(observed), at_top, observed)

    depths = [_depths(one, spacing) for one in as_list(top)]
    point, depth = np.repeat(np.arange(len(top)), list(map(len, depths))), np.concatenate(depths)
    is_known = np.isfinite(depth)
    own = point[is_known]
    with stage(0.4, 1):
        sources = _sources(
            gravity_field, ground, points.longitude[own], points.latitude[own], top[own], depth[is_known]
        )
    first_row = np.searchsorted(own, own)
    terms = {name: sources[name] - sources[name][first_row] for name in PLUMBLINE_TERMS}
    columns = _columns(terms, top[own], depth[is_known], at_top[own], heights.c_total[own])
    # Without given heights, a point lacks one only for want of a DEM, which its status says already.
    remarks = [[one for one in some if height is not None or one != NO_HEIGHT] for some in heights.status.remarks]
    return Plumblines(point, on_all(is_known, columns), Statuses(remarks), findings(), heights.settings)


def _require_few_rows(top: Floats, spacing: float | None) -> None:
    if spacing is not None and not spacing > 0:
        raise InputError(Message("spacing_not_positive", "The spacing must be a positive distance, in metres."))
    rows = np.nansum(np.abs(top)) / spacing if spacing else _USUAL_STEPS * len(top)
    if rows > _MOST_ROWS:
        raise InputError(
            Message(
                "too_many_levels",
                "That makes {rows:,.0f} rows, and the limit is {most:,}. Give a larger spacing, or fewer points.",
                rows=rows,
                most=_MOST_ROWS,
            )
        )


def _depths(top: float, spacing: float | None) -> Floats:
    """The levels (m) under a point. One below the geoid has its plumbline above it, and so negative depths."""
    if not abs(top) > 0:
        return np.array([top])
    if spacing is None:
        return np.linspace(0, top, _USUAL_STEPS + 1)
    return np.append(np.sign(top) * np.arange(0, abs(top) - 1e-6, spacing), top) + 0.0


def _sources(
    gravity_field: GravityField, ground: Ground, longitude: Floats, latitude: Floats, top: Floats, depth: Floats
) -> Columns:
    """The gravity (m/s²) of each source at some levels, less the constant gradient that Helmert's rule gives it.

    The masses are integrated under the DEM's surface, at the same share of its height as the level has of its ``top``.
    """
    height = top - depth
    share = np.divide(height, top, out=np.ones_like(top), where=top != 0)

    def of_masses(batch: Gravitation) -> Columns:
        return {
            "d_terrain": -batch.topography.real.gradient[1] - _shell_gravity(batch.surface, batch.height),
            "d_density": -batch.anomalous.real.gradient[1] if batch.anomalous else np.nan * batch.height,
        }

    with stage(0, 0.5):
        level = share * ground.surface.heights(longitude, latitude)
        masses = NewtonIntegrator(ground).evaluate(of_masses, longitude, latitude, level, on_geoid=False)
    with stage(0.5, 1):
        no_topography = gravity_field.no_topography(longitude, latitude, height).at_point
    return masses | {
        "d_nt": no_topography,
        "d_normal": GRS80.normal_gravity(latitude, height) - 2 * HALF_FREE_AIR_GRADIENT * depth,
        "d_shell": _shell_gravity(np.maximum(top, 0), height) + 2 * PLATE_GRADIENT * depth,
    }


def _shell_gravity(thickness: Floats, height: Floats) -> Floats:
    return -STANDARD_DENSITY * shell_field(thickness, height).gradient[1]


def helmert_gravity(gravity: Floats, depth: Floats) -> Floats:
    """Gravity (m/s²) at a ``depth`` d (m) by Poincaré and Prey's reduction, whose mean is Santos eq. 9, 10.

        gH = g + 0.0848 mGal/m · d

    ``gravity`` g (m/s²) is that at the surface.
    """
    return helmert_mean_gravity(gravity, 2 * depth)


def _columns(terms: Columns, top: Floats, depth: Floats, at_top: Floats, c_total: Floats) -> Columns:
    """Those of ``Plumblines``, from the ``terms`` and gravity ``at_top`` (m/s²), and each row's ``c_total`` (m)."""
    helmert, difference = helmert_gravity(at_top, depth), np.nansum(list(terms.values()), axis=0)
    helmert_mean = helmert_mean_gravity(at_top, top)
    # The model's mean is the one that the correction rests on.
    model_mean = helmert_mean * (1 - np.divide(c_total, top, out=np.zeros(len(top)), where=top != 0))
    gravity = {"g_helmert": helmert, "g_model": helmert + difference, "g_diff": difference, **terms}
    gravity |= {"gm_helmert": helmert_mean, "gm_model": model_mean}
    in_milligals = {name: values / MGAL for name, values in gravity.items()}
    return {"height": top - depth, "depth": depth, **in_milligals, "c_total": c_total}
