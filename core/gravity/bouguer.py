"""The classical Bouguer reduction: a spherical cap and a terrain correction, both to 166.735 km (Hinze et al. 2005)."""

from __future__ import annotations

import numpy as np

from ..reference import HEAVIEST, LIGHTEST, MGAL, SEA_WATER_DENSITY
from ..runtime import Flags, Floats, InputError, Message, counted, stage, warn
from ..spatial import Footprint
from ..topography import OCEAN, Ground, NewtonIntegrator, SignedSampler, cap_attraction, world_kinds
from .stations import Survey


def checked_reduction_density(density: float) -> float:
    """In kg/m³."""
    if LIGHTEST <= 1000 * density <= HEAVIEST:
        warn(Message("reduction_density_in_grams", "The density {value:g} was taken as g/cm3.", value=density))
        return 1000 * density
    if not LIGHTEST <= density <= HEAVIEST:
        raise InputError(
            Message(
                "bad_reduction_density",
                "The reduction density is {value:g}. Give from {lightest:g} to {heaviest:g} kg/m3; the standard is "
                "2670.",
                value=density,
                lightest=LIGHTEST,
                heaviest=HEAVIEST,
            )
        )
    return density


def atmospheric_correction(height: Floats) -> Floats:
    """In mGal, at a height H (m): the air above the station, which normal gravity holds and the station does not feel.

        0.874 − 9.9e-5 H + 3.56e-9 H²

    Equation 3 of Hinze et al. (2005). It is kept beside ``earth.atmosphere`` because the standard prescribes it.
    """
    return 0.874 - 9.9e-5 * height + 3.56e-9 * height**2


def bouguer_columns(
    survey: Survey, ground: Ground, free_air: Floats, flies: Flags, density: float
) -> dict[str, Floats]:
    """For the usable stations, in mGal, from their ``free_air`` anomalies, with the atmosphere if it is wanted.

    boug_simp = free_air − cap,    boug_comp = boug_simp + terr_corr
    """
    placing, usable, height = survey.placing, survey.usable, survey.height[survey.usable]
    at_sea, depth = placing.at_sea[usable], placing.depth[usable]
    correction, surface = _terrain_correction(survey, ground, flies, density)
    top = np.where(at_sea, -depth, np.where(flies, surface, height))
    # The sea floor's anomalies refer to the surface, but their cap is seen from where they were read.
    cap = cap_attraction(top, np.where(placing.on_floor[usable], top, height)) / MGAL
    simple = free_air - (density - SEA_WATER_DENSITY * at_sea) * cap
    survey.notes += survey.sea.notes()
    _say_what_lacks(survey, at_sea & (surface > np.maximum(-depth / 10, -30)))
    return {"terr_corr": correction, "boug_simp": simple, "boug_comp": simple + correction, "sea_depth": depth}


def _terrain_correction(survey: Survey, ground: Ground, flies: Flags, density: float) -> tuple[Floats, Floats]:
    """Of the rock and the sea (mGal), and the height (m) of the solid ground at the stations.

    It is taken on that ground, since a misfit to the DEM is a plate that the cap holds, or else on the sea or aloft.
    """
    longitude, latitude, height = survey.usable_points()
    in_sea = survey.placing.surface[survey.usable] < 0
    in_sea[in_sea] = survey.sea.covers(longitude[in_sea], latitude[in_sea])
    afloat = in_sea & (height >= 0) & ~survey.placing.on_floor[survey.usable]
    level, floors = np.where(flies, height, np.where(afloat, 0.0, np.nan)), survey.sea.floors()
    with stage(0, 0.5 if floors else 1):
        rock, surface = terrain_sums(ground, longitude, latitude, level)
    correction = density * rock
    # A polder is part of the sea wherever the DEM is too coarse for its dikes. Its stations have no water above them.
    wet = ~in_sea | (height >= 0)
    if floors and wet.any():
        places = longitude[wet], latitude[wet], np.where(np.isnan(level), surface, level)[wet]
        with stage(0.5, 1):
            water = terrain_sums(ground.of_heights(floors, False), *places, only_below=True)[0]
        correction[wet] -= SEA_WATER_DENSITY * water
    return correction, surface


def terrain_sums(
    ground: Ground, longitude: Floats, latitude: Floats, height: Floats, *, only_below: bool = False
) -> tuple[Floats, Floats]:
    """The terrain correction (mGal) for 1 kg/m³, at a ``height`` (m) or, for NaN, on the surface; and that surface (m).

    Ground below sea level counts as a hollow. With ``only_below``, the land is cut off at sea level.
    """
    bare = ground.of_heights([dem for dem in (ground.dem, ground.regional_dem) if dem], ground.world_relief)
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


def _say_what_lacks(survey: Survey, without_floor: Flags) -> None:
    if without_floor.any():
        survey.notes.append(
            counted(
                without_floor.sum(),
                "no_bathymetry",
                "The DEM has no sea floor at {count} station at sea, so terr_corr lacks the floor's relief there.",
                "The DEM has no sea floor at {count} stations at sea, so terr_corr lacks the floor's relief there.",
            )
        )
    unsounded = survey.usable & ~survey.placing.at_sea & (np.abs(survey.height) < 0.5)
    place = survey.longitude[unsounded], survey.latitude[unsounded]
    is_flat = ~(np.abs(survey.sea.highest_around(*place)) > 0)
    unsounded[unsounded] = is_flat & (world_kinds(*place, beside=1) == OCEAN).all(axis=0)
    survey.remark(unsounded, Message("no_depth", "at sea without a depth: boug_simp and boug_comp lack the water"))
    if unsounded.any():
        survey.notes.append(
            counted(
                unsounded.sum(),
                "stations_without_depth",
                "{count} station at sea has no depth. For its Bouguer anomaly, give a DEM with the sea floor.",
                "{count} stations at sea have no depth. For their Bouguer anomalies, give a DEM with the sea floor.",
            )
        )
