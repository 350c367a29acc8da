"""The whole job for a set of benchmarks in one call. It only chains other steps:

build_density_model   a geological map, if there is one, gives the ground its density
nt_disturbance        gravity stations, if there are any, give the no-topography field
convert_points        normal heights become Helmert heights
rigorous_heights      Helmert heights get the corrections of Santos et al. (2006)
compare_with_geoid    GNSS heights, if there are any, test the heights before and after
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..gravity import GravityField, Stations, nt_disturbance
from ..heights import HeightCorrections, checked_route, convert_points, rigorous_heights
from ..models import Builtin, ModelField, chosen_model
from ..reference import TERMS
from ..runtime import (
    Floats,
    InputError,
    Message,
    Progress,
    Statuses,
    as_job,
    counted,
    findings,
    require_choice,
    silent,
    stage,
    warn,
)
from ..spatial import WGS84, GridResult, as_column, locate_points
from ..topography import USUAL_ERRORS, Ground, InputErrors, RockUnit, build_density_model, checked_density_model
from .congruency import SYSTEM_OF_KIND, Congruency, GeoidModel, compare_with_geoid

_KIND_OF_SYSTEM = {system: kind for kind, system in SYSTEM_OF_KIND.items()}


@dataclass(frozen=True, eq=False)
class Assessment:
    """The result of ``assess_heights``.

    Attributes:
        system: That of the heights as they were given, "helmert" or "normal".
        height: Those heights (m).
        helmert: The Helmert heights that were corrected (m).
        corrections: The result of ``correct_heights``.
        congruency: That of ``congruency``, for the heights as given, or None without GNSS heights.
        ground: The topography, with the density of any geological map.
        disturbance: The result of ``nt_disturbance``, or None without gravity stations.
        status: For each benchmark, "ok", or the remarks of all the steps.
        notes: What to know before using the results, from all the steps.
        settings: The sources of the terms and of the geoid, for a file to record.
    """

    system: str
    height: Floats
    helmert: Floats
    corrections: HeightCorrections
    congruency: Congruency | None
    ground: Ground
    disturbance: GridResult | None
    status: Statuses
    notes: list[Message]
    settings: dict[str, str]


@as_job
def assess_heights(
    ground: Ground,
    x: ArrayLike,
    y: ArrayLike,
    height: ArrayLike,
    *,
    crs: Any = WGS84,
    system: str = "helmert",
    ellipsoidal: ArrayLike | None = None,
    geoid: GeoidModel | None = None,
    geology: Sequence[RockUnit] | None = None,
    geology_crs: Any = WGS84,
    stations: Stations | None = None,
    on_surface: bool = True,
    max_offset: float = 50.0,
    errors: InputErrors = USUAL_ERRORS,
    field: ModelField | Builtin = "builtin",
    progress: Progress = silent,
) -> Assessment:
    """Rigorous heights with their sigmas, and a test against GNSS. A global model gives what is not given.

    It does the work of ``build_density_model``, ``nt_disturbance``, ``convert_heights``, ``correct_heights`` and
    ``congruency``, with their defaults, as far as the inputs call for them.

    Args:
        ground: The topography, and its density if that is known as a grid.
        x: Longitudes (degrees), or eastings in ``crs``.
        y: Latitudes (degrees), or northings in ``crs``.
        height: The levelled heights (m).
        crs: That of ``x`` and ``y``, in any form that pyproj takes.
        system: That of the levelled heights: "helmert", or "normal", which are first converted with predicted gravity.
        ellipsoidal: The heights from GNSS (m), with NaN where there is none.
        geoid: The geoid or quasigeoid to compare those with. By default, that of the global model plus terrain.
        geology: The rock units of a geological map, for the term c_density.
        geology_crs: That of their outlines.
        stations: Gravity stations, for the term c_nt.
        on_surface: As in ``correct_heights``.
        max_offset: Benchmarks further off the DEM (m) get a remark in their status.
        errors: Those of the inputs. The geological map and the stations bring their own.
        field: The global model.
        progress: Called with the fraction done. It may raise ``Cancelled``.

    Returns:
        The results of the steps, with one status for each benchmark.
    """
    require_choice(Message("the_height_system", "The height system"), system, tuple(_KIND_OF_SYSTEM))
    levelled, model = as_column(height, "height"), chosen_model(field)
    points = locate_points(x, y, crs, levelled, dem=ground.dem)
    undulation = _undulations(ellipsoidal, levelled, geoid)
    spans = _spans(
        geology=bool(geology),
        stations=12 * bool(stations),
        conversion=2 * (system == "normal"),
        corrections=2,
        comparison=3 * (undulation is not None),
    )

    if geology is not None:
        with stage(*spans["geology"]):
            ground, errors = _with_geology(ground, errors, geology, geology_crs)
    disturbance, disturbance_grid = None, None
    if stations:
        with stage(*spans["stations"]):
            disturbance = nt_disturbance(stations, ground, field=model)
        name = Message("from_stations", "from the gravity stations")
        disturbance_grid = replace(disturbance.bands["nt_dist"], name=name)
        errors = replace(errors, disturbance_grid=disturbance.bands["sigma"])
    gravity_field = GravityField(
        ground, model, geoid=geoid.grid if geoid else None, nt_disturbance=disturbance_grid, errors=errors
    )

    # Each step gets the points anew, since one that lacks a result in one step may have it in another.
    helmert = levelled
    if system == "normal":
        own, route = points.with_heights(levelled), checked_route("normal", "helmert")
        with stage(*spans["conversion"]):
            helmert = convert_points(own, levelled, route, gravity_field, None, on_surface, max_offset).height
    with stage(*spans["corrections"]):
        corrections = rigorous_heights(
            points.with_heights(helmert), gravity_field, errors, None, on_surface, max_offset
        )
    compared, status = None, corrections.status
    if undulation is not None:
        kind, models = _KIND_OF_SYSTEM[system], [geoid] if geoid else []
        # The corrections lead to orthometric heights, so only a geoid can test them.
        is_geoid = (geoid.kind if geoid else kind) == "geoid"
        terms = {name: getattr(corrections, name) for name in TERMS if is_geoid}
        own = points.with_heights(undulation)
        own.exclude_implausible(levelled)
        with stage(*spans["comparison"]):
            compared = compare_with_geoid(own, levelled, kind, gravity_field, models, terms)
        status = _merged_status(corrections.status, compared.status, undulation)

    _warn_of_remarks(status)
    settings = model.settings | corrections.settings | (compared.settings if compared else {})
    return Assessment(
        system, levelled, helmert, corrections, compared, ground, disturbance, status, findings(), settings
    )


def _spans(**costs: float) -> dict[str, tuple[float, float]]:
    """The start and the end of each step, as fractions of the job, from their relative costs."""
    ends = np.cumsum([0, *costs.values()]) / sum(costs.values())
    return dict(zip(costs, pairwise(ends.tolist()), strict=True))


def _undulations(ellipsoidal: ArrayLike | None, levelled: Floats, geoid: GeoidModel | None) -> Floats | None:
    """The ellipsoidal minus the levelled heights (m), or None if no benchmark has both."""
    if ellipsoidal is not None:
        undulation = as_column(ellipsoidal, "ellipsoidal", len(levelled)) - levelled
        if np.isfinite(undulation).any() and not np.nan_to_num(undulation).any():
            raise InputError(
                Message("same_heights_twice", "The GNSS heights equal the levelled heights. Choose another field.")
            )
        if np.isfinite(undulation).any():
            return undulation
        warn(Message("no_gnss_heights", "No benchmark has both a GNSS height and a levelled height."))
    if geoid:
        warn(Message("geoid_not_used", "Without GNSS heights, the model '{name}' is not used.", name=geoid.grid.name))
    return None


def _with_geology(
    ground: Ground, errors: InputErrors, units: Sequence[RockUnit], crs: Any
) -> tuple[Ground, InputErrors]:
    """The ground with the density of a geological map, and the errors with its sigmas."""
    if ground.density_model.lateral:
        raise InputError(Message("two_density_models", "Give a geological map or a density raster, but not both."))
    bands = build_density_model(units, crs=crs).bands
    density = replace(bands["density"], name=Message("from_geology", "from the geological map"))
    checked = checked_density_model(ground.surface, lateral=density).lateral
    return ground.with_density_model(replace(ground.density_model, lateral=checked)), replace(
        errors, density_grid=bands["sigma"]
    )


def _merged_status(corrected: Statuses, compared: Statuses, undulation: Floats) -> Statuses:
    """The remarks of the corrections, and those of the comparison for the benchmarks that have a GNSS height."""
    rows = zip(corrected.remarks, compared.remarks, np.isfinite(undulation), strict=True)
    return Statuses(tuple(dict.fromkeys((*own, *more))) if has_gnss else own for own, more, has_gnss in rows)


def _warn_of_remarks(status: Statuses) -> None:
    if flagged := sum(map(bool, status.remarks)):
        warn(
            counted(
                flagged,
                "status_summary",
                "{count} benchmark of {total} needs a look. See the field 'status'.",
                "{count} benchmarks of {total} need a look. See the field 'status'.",
                total=len(status),
            )
        )
