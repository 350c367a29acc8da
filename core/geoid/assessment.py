"""The whole job for a set of benchmarks in one call. It chains the other public functions, and computes nothing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..gravity import Stations, nt_disturbance
from ..heights import HeightCorrections, convert_heights, correct_heights, sharing_terrain
from ..models import Builtin, ModelField, chosen_field
from ..reference import TERMS
from ..runtime import (
    Floats,
    InputError,
    Message,
    Progress,
    Span,
    Statuses,
    as_job,
    counted,
    findings_apart,
    require_choice,
    silent,
    stage,
    warn,
)
from ..spatial import WGS84, Grid, GridResult, as_column
from ..topography import USUAL_ERRORS, Ground, InputErrors, RockUnit, build_density_model
from .congruency import KINDS, Congruency, GeoidModel, congruency

_KINDS = {system: kind for kind, system in KINDS.items()}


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


@sharing_terrain()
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

    It calls ``build_density_model``, ``nt_disturbance``, ``convert_heights``, ``correct_heights`` and ``congruency``
    with their defaults, as far as the inputs call for them.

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
    require_choice(Message("the_height_system", "The height system"), system, tuple(_KINDS))
    given, field, notes = as_column(height, "height"), chosen_field(field), list[Message]()
    undulation = _undulations(ellipsoidal, given, geoid)
    needs_gravity = system != "helmert" or bool(undulation is not None and geoid and KINDS[geoid.kind] != system)
    spans = _shares(bool(geology), 12 * bool(stations), 2 * needs_gravity, 2, 3 * (undulation is not None))

    if geology is not None:
        with stage(*spans[0]):
            ground, errors = _with_geology(ground, errors, geology, geology_crs)
    disturbance, disturbance_grid = None, None
    if stations:
        with stage(*spans[1]), findings_apart():
            disturbance = nt_disturbance(stations, ground, field=field)
        disturbance_grid = _named(disturbance.bands["nt_dist"], Message("from_stations", "from the gravity stations"))
        errors = replace(errors, disturbance_grid=disturbance.bands["sigma"])
        notes += disturbance.notes
    shared: dict[str, Any] = {"crs": crs, "on_surface": on_surface, "max_offset": max_offset, "field": field}
    helmert, gravity = given, None
    if needs_gravity:
        other = "normal" if system == "helmert" else "helmert"
        with stage(*spans[2]), findings_apart():
            converted = convert_heights(x, y, given, system, other, ground=ground, **shared)
        helmert, gravity = given if system == "helmert" else converted.height, converted.gravity
        notes += converted.notes
    with stage(*spans[3]), findings_apart():
        corrections = correct_heights(ground, x, y, helmert, nt_disturbance=disturbance_grid, errors=errors, **shared)
    compared = None
    if undulation is not None:
        model: dict[str, Any] = {"models": [geoid]} if geoid else {"models": [], "field": field, "ground": ground}
        terms = {name: getattr(corrections, name) for name in TERMS}
        levelled: dict[str, Any] = {"kind": _KINDS[system], "height": given, "gravity": gravity, "corrections": terms}
        with stage(*spans[4]), findings_apart():
            compared = congruency(x, y, undulation, crs=crs, **levelled, **model)

    status = _merged_status(corrections.status, compared, undulation)
    notes = _merged_notes([*corrections.notes, *(compared.notes if compared else ()), *notes], status)
    settings = field.settings | corrections.settings | (compared.settings if compared else {})
    return Assessment(system, given, helmert, corrections, compared, ground, disturbance, status, notes, settings)


def _shares(*costs: float) -> list[Span]:
    ends = (np.cumsum([0, *costs]) / sum(costs)).tolist()
    return list(pairwise(ends))


def _named(grid: Grid, name: Message) -> Grid:
    return replace(grid, name=name)


def _undulations(ellipsoidal: ArrayLike | None, height: Floats, geoid: GeoidModel | None) -> Floats | None:
    """None if no benchmark has both heights."""
    if ellipsoidal is not None:
        undulation = as_column(ellipsoidal, "ellipsoidal", len(height)) - height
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
    if ground.density:
        raise InputError(Message("two_density_models", "Give a geological map or a density raster, but not both."))
    model = build_density_model(units, crs=crs)
    warn(*model.notes)
    density = _named(model.bands["density"], Message("from_geology", "from the geological map"))
    return ground.with_density(density), replace(errors, density_grid=model.bands["sigma"])


def _merged_status(corrected: Statuses, compared: Congruency | None, undulation: Floats | None) -> Statuses:
    """A benchmark that has no GNSS height is not at fault. The corrections have judged its place on the ground."""
    if compared is None or undulation is None:
        return corrected
    judged = ("above_the_dem", "below_the_dem", "off_the_relief")
    others = ([one for one in row if one.kind not in judged] for row in compared.status.remarks)
    rows = zip(corrected.remarks, others, np.isfinite(undulation), strict=True)
    return Statuses(tuple(dict.fromkeys((*own, *more))) if has_gnss else own for own, more, has_gnss in rows)


def _merged_notes(notes: list[Message], status: Statuses) -> list[Message]:
    """Each once, and one count of the remarks in place of each step's."""
    merged = [note for note in dict.fromkeys(notes) if note.kind not in ("status_summary", "corrections_not_applied")]
    if flagged := sum(map(bool, status.remarks)):
        merged.append(
            counted(
                flagged,
                "status_summary",
                "{count} benchmark of {total} needs a look. See the field 'status'.",
                "{count} benchmarks of {total} need a look. See the field 'status'.",
                total=len(status),
            )
        )
    return merged
