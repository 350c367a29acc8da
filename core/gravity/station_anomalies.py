"""Every kind of anomaly and disturbance at gravity stations.

Among them is the classical Bouguer reduction: a spherical cap and a terrain correction, both to 166.735 km (Hinze et
al. 2005).
"""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass, replace

import numpy as np

from ..models import Builtin, ModelField, chosen_model, sites_at
from ..reference import GRS80, MGAL, SEA_WATER_DENSITY, STANDARD_DENSITY
from ..runtime import Flags, Floats, Message, Progress, Statuses, as_job, counted, findings, silent, stage, warn
from ..spatial import Footprint
from ..topography import (
    OCEAN,
    Ground,
    NewtonIntegrator,
    SignedSampler,
    cap_attraction,
    density_in_kilograms,
    warn_of_grams,
    world_kinds,
)
from .reduction import Reduction, prepare_reducer, reduce_stations, warn_of_offset_from_model
from .reference_field import ReferenceField
from .screening import Screening, screen_stations
from .stations import CheckedStations, Stations, check_stations, require_some_on_dem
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
    field = chosen_model(field)
    checked = check_stations(stations, ground)
    points, in_grams = checked.points, list[str]()
    density = density_in_kilograms(reduction_density, Message("the_reduction", "the Bouguer reduction"), in_grams)
    warn_of_grams(in_grams)
    require_some_on_dem(checked, ground)
    with stage(0, 0.6, Message("stage", "Taking the terrain out of the gravity data…")):
        with stage(0, 0.3):
            reducer = prepare_reducer(ground, field, checked.footprint, atmosphere)
        with stage(0.3, 1):
            reduced, reduction = reduce_stations(checked, reducer)
    with stage(0.6, 0.8):
        screening = screen_stations(checked, reduced)
    columns = _columns(checked, screening, reduction, reducer.reference)
    corrected = columns["free_air"] + atmosphere * atmospheric_correction(columns["h_station"])
    with stage(0.8, 1, Message("stage", "Computing the Bouguer anomalies…")):
        classical = _classical_columns(checked, ground, corrected, reduced.lift > 0, density)
    used = np.isin(np.arange(len(points)), screening.kept.row).astype(float)
    values = {name: points.for_all(column) for name, column in columns.items()} | {"used": used}
    values |= {name: points.for_all(column) for name, column in classical.items()}
    ground.report_findings()
    warn(*points.summary())
    if field:
        warn_of_offset_from_model(screening.kept)
    else:
        warn(Message("no_disturbances", "Without a global geopotential model, disturbances were not computed."))
    return GravityAnomalies(values, points.status(), findings(), field.settings if field else {})


def _columns(
    stations: CheckedStations, screening: Screening, reduction: Reduction, reference: ReferenceField | None
) -> dict[str, Floats]:
    """For the usable stations, in mGal. With A and V the topography's attraction and potential:

        bouguer = Δg - A        nt_anom = Δg - A + 2V / r        nt_dist = nt_anom + 2 (T - V) / r

    The last is Santos eq. 42 without the atmosphere, where 2T / r is the fall of normal gravity over the height N.
    On dry land below sea level, bouguer also gets back the plate of rock that is missing above the station.
    """
    (longitude, latitude, height), free_air = stations.points.usable_points(), screening.stations.free_air
    undulation = reference.undulation(sites_at(longitude, latitude, reference.degree)) if reference else np.nan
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
        "g_sigma": screening.stations.sigma,
        "dem_offset": stations.dem_offset(reduction.effects["height"]),
        "cv_misfit": screening.misfit,
        "cv_score": screening.score,
    }


def atmospheric_correction(height: Floats) -> Floats:
    """In mGal, at a height H (m): the air above the station, which normal gravity holds and the station does not feel.

        0.874 − 9.9e-5 H + 3.56e-9 H²

    Equation 3 of Hinze et al. (2005). It is kept beside ``reference.atmosphere`` because the standard prescribes it.
    """
    return 0.874 - 9.9e-5 * height + 3.56e-9 * height**2


def _classical_columns(
    stations: CheckedStations, ground: Ground, free_air: Floats, is_airborne: Flags, density: float
) -> dict[str, Floats]:
    """For the usable stations, in mGal, from their ``free_air`` anomalies, with the atmosphere if it is wanted.

    boug_simp = free_air − cap,    boug_comp = boug_simp + terr_corr
    """
    placing, usable, height = stations.placing, stations.points.usable, stations.points.usable_points()[2]
    at_sea, depth = placing.at_sea[usable], placing.depth[usable]
    correction, surface = _terrain_correction(stations, ground, is_airborne, density)
    top = np.where(at_sea, -depth, np.where(is_airborne, surface, height))
    # The sea floor's anomalies refer to the surface, but their cap is seen from where they were read.
    cap = cap_attraction(top, np.where(placing.on_floor[usable], top, height)) / MGAL
    simple = free_air - (density - SEA_WATER_DENSITY * at_sea) * cap
    stations.sea.warn_of_low_ground()
    _warn_of_missing_depths(stations, at_sea & (surface > np.maximum(-depth / 10, -30)))
    return {"terr_corr": correction, "boug_simp": simple, "boug_comp": simple + correction, "sea_depth": depth}


def _terrain_correction(
    stations: CheckedStations, ground: Ground, is_airborne: Flags, density: float
) -> tuple[Floats, Floats]:
    """That of the rock and the sea (mGal), and the height (m) of the solid ground at the stations.

    It is computed on that ground, because the cap already holds the plate between a station and the DEM. For a ship
    it is computed on the sea, and for an aircraft at its own height.
    """
    longitude, latitude, height = stations.points.usable_points()
    in_sea = stations.placing.surface[stations.points.usable] < 0
    in_sea[in_sea] = stations.sea.covers(longitude[in_sea], latitude[in_sea])
    afloat = in_sea & (height >= 0) & ~stations.placing.on_floor[stations.points.usable]
    level, floors = np.where(is_airborne, height, np.where(afloat, 0.0, np.nan)), stations.sea.floors()
    with stage(0, 0.5 if floors else 1):
        rock, surface = terrain_sums(ground, longitude, latitude, level)
    correction = density * rock
    # A polder is part of the sea wherever the DEM is too coarse for its dikes. Its stations have no water above them.
    wet = ~in_sea | (height >= 0)
    if floors and wet.any():
        places = longitude[wet], latitude[wet], np.where(np.isnan(level), surface, level)[wet]
        regional = floors[1] if len(floors) > 1 else None
        sea_floor = replace(ground.surface, dem=floors[0], regional_dem=regional, world_relief=False)
        with stage(0.5, 1):
            water = terrain_sums(ground.with_surface(sea_floor), *places, only_below=True)[0]
        correction[wet] -= SEA_WATER_DENSITY * water
    return correction, surface


def terrain_sums(
    ground: Ground, longitude: Floats, latitude: Floats, height: Floats, *, only_below: bool = False
) -> tuple[Floats, Floats]:
    """The terrain correction (mGal) for 1 kg/m³, at a ``height`` (m) or, for NaN, on the surface; and that surface (m).

    Ground below sea level counts as a hollow. With ``only_below``, the land is cut off at sea level.
    """
    bare = ground.bare()
    with stage(0, 0.1):
        sampler, found = SignedSampler(bare, only_below), np.empty((2, len(longitude)))
    # A stray station far away must not spread the samples of the others thin.
    on_dem, done = ground.dem.covers(longitude, latitude), 0.1
    for some in filter(np.any, (on_dem, ~on_dem)):
        region, share = Footprint.around(longitude[some], latitude[some]), 0.9 * float(np.mean(some))
        integrator = NewtonIntegrator(bare, region=region, sampler=sampler)
        with stage(done, done + share):
            found[:, some] = integrator.terrain_correction(longitude[some], latitude[some], height[some])
        done += share
    return found[0] / MGAL, found[1]


def _warn_of_missing_depths(stations: CheckedStations, without_floor: Flags) -> None:
    if without_floor.any():
        warn(
            counted(
                without_floor.sum(),
                "no_bathymetry",
                "The DEM has no sea floor at {count} station at sea, so terr_corr lacks the floor's relief there.",
                "The DEM has no sea floor at {count} stations at sea, so terr_corr lacks the floor's relief there.",
            )
        )
    points = stations.points
    unsounded = points.usable & ~stations.placing.at_sea & (np.abs(points.height) < 0.5)
    place = points.longitude[unsounded], points.latitude[unsounded]
    is_flat = ~(np.abs(stations.sea.highest_around(*place)) > 0)
    unsounded[unsounded] = is_flat & (world_kinds(*place, beside=1) == OCEAN).all(axis=0)
    points.remark(unsounded, Message("no_depth", "at sea without a depth: boug_simp and boug_comp lack the water"))
    if unsounded.any():
        warn(
            counted(
                unsounded.sum(),
                "stations_without_depth",
                "{count} station at sea has no depth. For its Bouguer anomaly, give a DEM with the sea floor.",
                "{count} stations at sea have no depth. For their Bouguer anomalies, give a DEM with the sea floor.",
            )
        )
