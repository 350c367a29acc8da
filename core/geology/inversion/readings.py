"""The stations as the fit takes them: Bouguer anomalies with the prior's density, and the relief's attraction."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ...gravity import PLATE, Stations, Survey
from ...gravity import FormerReducer as Reducer
from ...numerics import Frame
from ...reference import STANDARD_DENSITY
from ...runtime import Floats, InputError, Integers, Message, counted, stage
from ...spatial import THE_DEM, Footprint, Grid
from ...topography import Ground

_LEAST_STATIONS = 20
_FAR_OFF = 300.0
"""A station so far (m) above or below the DEM is in the air, underground or misplaced."""
_NOISE_A_METRE = 0.02
"""What a metre of misfit to the DEM says of the error (mGal) of the terrain's attraction."""
_AROUND = 40


@dataclass(frozen=True, eq=False)
class Readings:
    longitude: Floats
    latitude: Floats
    height: Floats
    surface: Floats
    """Of the station, and of the DEM there (m)."""
    free_air: Floats
    bouguer: Floats
    sigma: Floats
    dem_noise: Floats
    """In mGal."""
    on_dem: Floats
    """The attraction (mGal) of the topography at 1 kg/m³, on the DEM's surface. No error of a station is in it."""

    @cached_property
    def attraction(self) -> Floats:
        """The same at the station's own height, which takes most of the DEM's error out of it."""
        return self.on_dem + PLATE * (self.height - self.surface)

    @cached_property
    def frame(self) -> Frame:
        return Frame.at_centre_of(Footprint.around(self.longitude, self.latitude))

    @cached_property
    def positions(self) -> Floats:
        return self.positions_of(self.longitude, self.latitude)

    def positions_of(self, longitude: Floats, latitude: Floats) -> Floats:
        """East and north (m) in the survey's plane, and a third column of zeros."""
        return np.column_stack([*self.frame.project(longitude, latitude), np.zeros(len(longitude))])

    @cached_property
    def _around(self) -> Integers:
        return np.asarray(cKDTree(self.positions).query(self.positions, min(_AROUND, len(self.height)))[1])

    def local_part(self, values: Floats) -> Floats:
        """Less the mean over the stations around."""
        return values - values[self._around].mean(axis=1)


def survey_on_land(stations: Stations, dem: Grid) -> Survey:
    """Only stations that stand on the DEM's land are usable."""
    survey = Survey(stations)
    survey.require_overlap(dem, THE_DEM)
    with np.errstate(invalid="ignore"):
        survey.usable &= (dem.sample(survey.longitude, survey.latitude) >= 0) & (survey.height >= 0)
    survey.usable &= ~survey.placing.at_sea
    if lost := len(survey.usable) - np.count_nonzero(survey.usable):
        survey.notes.append(
            counted(
                lost,
                "stations_off_land",
                "{count} station was left out: it lacks a value, or is outside the DEM, in a void or below sea level.",
                "{count} stations were left out: they lack a value, or are outside the DEM, in a void or below sea "
                "level.",
            )
        )
    _require_enough(np.count_nonzero(survey.usable))
    return survey


def survey_radius(longitude: Floats, latitude: Floats) -> float:
    """The distance (m) from the middle of the stations within which nine in ten lie."""
    east, north = Frame.at_centre_of(Footprint.around(longitude, latitude)).project(longitude, latitude)
    return float(np.quantile(np.hypot(east - np.median(east), north - np.median(north)), 0.9))


def bare(ground: Ground) -> Ground:
    """The same heights, with the standard density."""
    return ground.of_heights([dem for dem in (ground.dem, ground.regional_dem) if dem], ground.world_relief)


def read(survey: Survey, ground: Ground) -> Readings:
    """Without outliers and repeats, in an order that is random, but the same however the rows were sorted."""
    region = survey.footprint
    with stage(0, 0.8):
        screened = survey.screen(Reducer(ground, None, region))
    (longitude, latitude, height), effects = survey.usable_points(), screened.reduction.effects
    offset, free_air = height - effects["height"], survey.free_air[survey.usable] + screened.change
    on_dem = effects["attraction"] / STANDARD_DENSITY - PLATE * offset
    if ground.has_density:
        with stage(0.8, 1):
            plain = Reducer(bare(ground), None, region).terrain.effects(longitude, latitude, None)
        on_dem = plain["attraction"] / STANDARD_DENSITY
    if far := np.count_nonzero(screened.used & (np.abs(offset) > _FAR_OFF)):
        survey.notes.append(
            counted(
                far,
                "stations_off_the_ground",
                "{count} station more than {limit:g} m off the DEM was left out.",
                "{count} stations more than {limit:g} m off the DEM were left out.",
                limit=_FAR_OFF,
            )
        )
    kept = np.flatnonzero(screened.used & (np.abs(offset) <= _FAR_OFF))
    _require_enough(len(kept))
    kept = np.random.default_rng(0).permutation(kept[np.lexsort((longitude[kept], latitude[kept]))])
    bouguer, sigma = screened.reduction.residual(free_air), survey.sigma[survey.usable]
    columns = longitude, latitude, height, effects["height"], free_air, bouguer, sigma, _NOISE_A_METRE * offset, on_dem
    return Readings(*(column[kept] for column in columns))


def _require_enough(count: int) -> None:
    if count < _LEAST_STATIONS:
        raise InputError(
            Message(
                "too_few_stations",
                "A density needs at least {least} stations at different places on the DEM's land, and there are "
                "{count}. Check their CRS and their heights.",
                least=_LEAST_STATIONS,
                count=int(count),
            )
        )
