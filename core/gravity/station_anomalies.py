"""Every kind of anomaly and disturbance at gravity stations."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass

import numpy as np

from ..models import Builtin, ModelField, chosen_field
from ..reference import GRS80, MGAL, STANDARD_DENSITY
from ..runtime import Floats, Message, Progress, Statuses, announce, as_job, silent, stage
from ..spatial import THE_DEM
from ..topography import Ground, void_notes
from .bouguer import atmospheric_correction, bouguer_columns, checked_reduction_density
from .reduction import Reducer
from .stations import Screened, Stations, Survey, level_notes
from .terrain_effects import PLATE


@dataclass(frozen=True, eq=False)
class GravityAnomalies:
    """A row for each station.

    Attributes:
        values: A column for each field of the algorithm ``gravityanomalies``, with NaN for what was not computed.
            In mGal: "free_air", "bouguer", "nt_anom", "dist", "nt_dist", "helmert", "known", "g_sigma", the
            leave-one-out "cv_misfit", and the classical "terr_corr", "boug_simp" and "boug_comp". In m: "h_station",
            "dem_offset" and "sea_depth". "cv_score" is in sigmas, "used" 1 or 0.
        status: "ok", or what there is to say of the station.
        notes: What the user should know of the whole.
        settings: The global model, if there was one, for a file to record.
    """

    values: dict[str, Floats]
    status: Statuses
    notes: list[Message]
    settings: dict[str, str] = dataclasses.field(default_factory=dict)


@as_job
def gravity_anomalies(
    stations: Stations,
    ground: Ground,
    *,
    field: ModelField | Builtin | None = "builtin",
    atmosphere: bool = True,
    reduction_density: float = STANDARD_DENSITY,
    progress: Progress = silent,
) -> GravityAnomalies:
    """Anomalies and disturbances on GRS80, with repeated stations merged and outliers flagged.

    "terr_corr", "boug_simp" and "boug_comp" follow Hinze et al. (2005), with heights above the geoid: a spherical cap
    and the terrain to 166.735 km, of one density, with the sea floor and the dry hollows that the DEMs have.

    Args:
        stations: Observed gravity, or free-air anomalies (mGal).
        ground: The topography (m) and its density (kg/m³).
        field: The global model, or None for none. Disturbances need it, for the geoid's height.
        atmosphere: Whether to correct for the atmosphere. Turn it off if the anomalies already have that.
        reduction_density: Of the rock in those three (kg/m³, or g/cm³). The ground's density model does not enter them.
        progress: Receives the finished fraction, and may cancel.

    Returns:
        The anomalies (mGal) and the status of each station.
    """
    field = chosen_field(field)
    survey = Survey(stations, ground)
    density = checked_reduction_density(reduction_density)
    if not ground.dem.covers(*survey.usable_points()[:2]).any():
        survey.require_overlap(ground.dem, THE_DEM)
    announce(Message("stage", "Taking the terrain out of the gravity data…"))
    with stage(0, 0.2):
        reducer = Reducer(ground, field, survey.footprint, atmosphere=atmosphere)
    with stage(0.2, 0.8):
        found = survey.screen(reducer)
    values = {name: survey.for_all(column) for name, column in _columns(survey, found, reducer).items()}
    values["used"] = np.nan_to_num(survey.for_all(found.used))
    corrected = (values["free_air"] + atmosphere * atmospheric_correction(survey.height))[survey.usable]
    announce(Message("stage", "Computing the Bouguer anomalies…"))
    with stage(0.8, 1):
        classical = bouguer_columns(survey, ground, corrected, found.flies, density)
    values |= {name: survey.for_all(column) for name, column in classical.items()}
    notes = ground.notes + void_notes(ground) + (field.notes if field else []) + survey.closing_notes()
    if field:
        notes += level_notes(found.observations)
    else:
        notes.append(Message("no_disturbances", "Without a global geopotential model, disturbances were not computed."))
    return GravityAnomalies(values, survey.status(), notes, field.settings if field else {})


def _columns(survey: Survey, found: Screened, reducer: Reducer) -> dict[str, Floats]:
    """For the usable stations, in mGal. With A and V the topography's attraction and potential:

        bouguer = Δg - A        nt_anom = Δg - A + 2V / r        nt_dist = nt_anom + 2 (T - V) / r

    The last is Santos eq. 42 without the atmosphere, where 2T / r is the fall of normal gravity over the height N.
    On dry land below sea level, bouguer also gets back the plate of rock that is missing above the station.
    """
    reduction, (longitude, latitude, height) = found.reduction, survey.usable_points()
    free_air = survey.free_air[survey.usable] + found.change
    undulation = reducer.reference.undulation(reducer.sites(longitude, latitude)) if reducer.reference else np.nan
    fall = (GRS80.normal_gravity(latitude, height) - GRS80.normal_gravity(latitude, height + undulation)) / MGAL
    return {
        "free_air": free_air,
        "bouguer": free_air - reduction.effects["attraction"] - PLATE * STANDARD_DENSITY * np.minimum(height, 0),
        "nt_anom": free_air + reduction.to_nt,
        "dist": free_air + fall,
        "nt_dist": free_air + fall - reduction.effects["attraction"],
        "helmert": reduction.residual(free_air) + reduction.known,
        "known": reduction.known,
        "h_station": height,
        "g_sigma": survey.sigma[survey.usable],
        "dem_offset": survey.dem_offset(reduction.effects["height"]),
        "cv_misfit": found.misfit,
        "cv_score": found.score,
    }
