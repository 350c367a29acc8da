"""Observed gravity beside the model's: Bouguer anomalies, a regional field, and what is left."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...gravity import FormerReducer as Reducer
from ...gravity import Stations, Survey
from ...numerics import Frame
from ...runtime import Flags, Floats, InputError, Integers, Message, counted, require_choice, warn
from ...spatial import Footprint, unit_vectors
from ...topography import Ground
from .choices import REGIONALS
from .line import SectionLine

MOST_STATIONS = 4000
_CORRIDOR_SHARE = 0.05
_FAR_OFF = 300.0
"""A station so far (m) off the DEM is in the air, underground or misplaced."""
_STATIONS_FOR_DEGREE = (1, 6, 15)
_NARROWEST = 1e-3


@dataclass(frozen=True, eq=False)
class Anomalies:
    """Of some stations, for the standard density."""

    rows: Integers
    longitude: Floats
    latitude: Floats
    bouguer: Floats
    """In mGal."""
    notes: list[Message]


@dataclass(frozen=True, eq=False)
class Misfits:
    """Stations held against a density model. Gravity is in mGal.

    Attributes:
        rows: The index of each among the stations that were given.
        longitude: In degrees.
        latitude: In degrees.
        bouguer: The complete Bouguer anomaly (mGal) for 2670 kg/m³, with the topography of the whole Earth.
        regional: The polynomial (mGal) that fits ``bouguer`` less ``computed`` best.
        observed: ``bouguer`` less ``regional`` (mGal).
        computed: The attraction (mGal) of the anomalous masses, on the ground at the station itself.
        misfit: ``observed`` less ``computed`` (mGal). Where it is positive, the model lacks mass.
        rms: That of ``misfit`` (mGal).
        degree: That of the regional polynomial: 0, 1 or 2.
    """

    rows: Integers
    longitude: Floats
    latitude: Floats
    bouguer: Floats
    regional: Floats
    observed: Floats
    computed: Floats
    misfit: Floats
    rms: float
    degree: int


class LandSurvey:
    """The stations that stand on a DEM's land."""

    def __init__(self, stations: Stations, ground: Ground) -> None:
        self._ground = ground.with_masses(None)
        self._survey = survey = Survey(stations, self._ground)
        with np.errstate(invalid="ignore"):
            survey.usable &= (ground.dem.sample(survey.longitude, survey.latitude) >= 0) & (survey.height >= 0)
        survey.usable &= ~survey.placing.at_sea
        self.longitude, self.latitude = survey.usable_points()[:2]

    def in_corridor(self, line: SectionLine, reach: float) -> Anomalies:
        along, across = line.beside(self.longitude, self.latitude)
        return self.anomalies((np.abs(across) <= reach) & (along > -1) & (along < line.length + 1))

    def anomalies(self, chosen: Flags) -> Anomalies:
        """Of the ``chosen`` among ``longitude`` and ``latitude``, without those far off the ground."""
        if not chosen.any():
            return Anomalies(np.empty(0, np.int64), np.empty(0), np.empty(0), np.empty(0), list(self._survey.notes))
        survey = copy(self._survey)
        survey.usable, survey.notes = survey.for_all(chosen) == 1, list(survey.notes)
        reduction, _ = survey.reduce(Reducer(self._ground, None, survey.footprint))
        longitude, latitude, height = survey.usable_points()
        is_kept = np.abs(height - self._ground.known_surface(longitude, latitude)) <= _FAR_OFF
        if not is_kept.all():
            survey.notes.append(
                counted(
                    np.count_nonzero(~is_kept),
                    "stations_off_the_ground",
                    "{count} station more than {limit:g} m off the DEM was left out.",
                    "{count} stations more than {limit:g} m off the DEM were left out.",
                    limit=_FAR_OFF,
                )
            )
        rows, bouguer = np.flatnonzero(survey.usable), reduction.residual(survey.free_air[survey.usable])
        return Anomalies(rows[is_kept], longitude[is_kept], latitude[is_kept], bouguer[is_kept], survey.notes)


def corridor_reach(line: SectionLine, given: float | None) -> float:
    """To each side (m)."""
    if given is not None and not given > 0:
        raise InputError(Message("corridor_without_width", "The corridor must be a positive distance, in metres."))
    return given or float(f"{_CORRIDOR_SHARE * line.length:.1g}")


def require_regional(regional: str) -> None:
    require_choice(Message("the_regional_field", "The regional field"), regional, REGIONALS)


def no_station_note(reach: float) -> Message:
    return Message(
        "no_station_in_corridor",
        "No usable station lies within {reach:g} m of the line. Widen the corridor, or check the stations' CRS.",
        reach=reach,
    )


def nearest_stations(longitude: Floats, latitude: Floats, corners: Floats) -> Flags:
    """Of a large survey, those nearest to some rows of longitude and latitude."""
    if len(longitude) <= MOST_STATIONS:
        return np.ones(len(longitude), bool)
    distance = cKDTree(unit_vectors(*corners.T)).query(unit_vectors(longitude, latitude))[0]
    warn(
        Message(
            "nearest_stations",
            "Of the {count} stations, the {most} nearest to the outlines were used.",
            count=len(longitude),
            most=MOST_STATIONS,
        )
    )
    return np.argsort(np.argsort(distance, kind="stable")) < MOST_STATIONS


def regional_field(longitude: Floats, latitude: Floats, values: Floats, regional: str) -> tuple[Floats, int]:
    """The polynomial that fits the values best, and its degree. Too few stations for the wanted one get a lower one."""
    degree = min(REGIONALS.index(regional), sum(len(values) >= least for least in _STATIONS_FOR_DEGREE) - 1)
    east, north = Frame.at_centre_of(Footprint.around(longitude, latitude)).project(longitude, latitude)
    east, north = np.array([east, north]) / max(np.hypot(east, north).max(), 1)
    terms = np.column_stack([east**a * north**b for a in range(degree + 1) for b in range(degree + 1 - a)])
    return terms @ np.linalg.lstsq(terms, values, rcond=_NARROWEST)[0], degree


def misfits(anomalies: Anomalies, computed: Floats, regional: str) -> Misfits:
    """The regional field is fitted to what the model leaves, so that it cannot take up the model's own anomaly."""
    place = anomalies.longitude, anomalies.latitude
    field, degree = regional_field(*place, anomalies.bouguer - computed, regional)
    observed = anomalies.bouguer - field
    rms = float(np.sqrt(np.mean((observed - computed) ** 2)))
    return Misfits(
        anomalies.rows, *place, anomalies.bouguer, field, observed, computed, observed - computed, rms, degree
    )
