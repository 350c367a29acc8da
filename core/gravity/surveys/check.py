"""The check of gravity stations by survey, and its corrections."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...checks import STATIONS, explain_offsets
from ...models import ModelField, ModelPlusTerrain, builtin_field
from ...reference import DEGREES, GRS80, MGAL, RADIUS, ROUGH_GRAVITY
from ...runtime import (
    Flags,
    Floats,
    InputError,
    Integers,
    Message,
    Phrase,
    Progress,
    Statuses,
    advance,
    announce,
    as_job,
    groups,
    require_choice,
    silent,
    stage,
)
from ...spatial import THE_DEM, as_column, from_lonlat, unit_vectors
from ...topography import Ground, void_notes
from ..stations import Stations, Survey
from .biases import survey_biases
from .choices import CORRECTIONS
from .findings import SurveyFinding, finding_notes
from .shifts import Shift, best_shift, moved

_ON_THE_GROUND, _FAR_OFF = 500.0, 150.0
"""How far (m) from the DEM a station still says where it is, and from where on it is worth a remark."""
_MOST_SURVEYS = 1000


@dataclass(frozen=True, eq=False)
class GravityCheck:
    """The result of ``check_gravity``.

    Attributes:
        surveys: A ``SurveyFinding`` for each survey, the largest first.
        stations: As given, with the corrections that were asked for. Their gravity is in mGal.
        values: For each station: the "misfit" to the model plus terrain, its survey's "bias", and "g_checked", the
            gravity of ``stations`` (mGal); and "dem_offset" (m). The misfit is before any correction of gravity.
        longitude: Of each of the ``stations`` (degrees).
        latitude: Of each of the ``stations`` (degrees).
        status: For each station, "ok" or what was found.
        notes: What the user should know.
        settings: The model and the corrections, for a file to record.
    """

    surveys: list[SurveyFinding]
    stations: Stations
    values: dict[str, Floats]
    longitude: Floats
    latitude: Floats
    status: Statuses
    notes: list[Message]
    settings: dict[str, str]


@as_job
def check_gravity(
    stations: Stations,
    ground: Ground,
    *,
    surveys: Sequence[Any] | None = None,
    field: ModelField | None = None,
    correct: Collection[str] = (),
    progress: Progress = silent,
) -> GravityCheck:
    """Find horizontal shifts, biases and the Potsdam datum among gravity stations, survey by survey.

    Args:
        stations: Observed gravity, or free-air anomalies (mGal).
        ground: The topography (m) and its density (kg/m³). A shift shows only on slopes, and with a fine DEM.
        surveys: The name of each station's survey. By default they are all one.
        field: The global geopotential model; by default the built-in one.
        correct: Which findings to correct, of "shift", "potsdam" and "bias". By default none.
        progress: Receives the finished fraction, and cancels by raising ``Cancelled``.

    Returns:
        The findings of each survey, and the misfits (mGal) and corrected values of each station.
    """
    for name in correct:
        require_choice(Message("the_correction", "The correction"), name, CORRECTIONS)
    points, model = _checked(stations, ground), ModelPlusTerrain(field or builtin_field(), ground)
    names, member = _memberships(surveys, len(points.x))
    announce(Message("stage", "Fitting the stations' heights to the DEM…"))
    with stage(0, 0.2):
        shifts = _shifts(points, ground, member, len(names))
    if "shift" in correct and any(shift.is_clear for shift in shifts):
        stations = _shifted(
            stations, points, np.array([shift[:2] if shift.is_clear else (0, 0) for shift in shifts])[member]
        )
        points = _checked(stations, ground)
    offset = _dem_offset(points, ground)
    announce(Message("stage", "Comparing the stations with the global model plus terrain…"))
    with stage(0.2, 1):
        misfit, levels = _levels(points, model, member, len(names))
    findings = [
        SurveyFinding.of(name, misfit[member == index], offset[member == index], shift, level, correct)
        for index, (name, shift, level) in enumerate(zip(names, shifts, levels, strict=True))
    ]
    for index, finding in enumerate(findings):
        for remark in finding.remarks:
            points.remark(points.usable & (member == index), remark)
    gravity = _in_milligals(stations, points) + np.array([one.correction for one in findings])[member]
    bias = np.where(points.usable, np.array([one.bias for one in findings])[member], np.nan)
    findings.sort(key=lambda one: -one.stations)
    return GravityCheck(
        surveys=findings,
        stations=replace(stations, gravity=gravity),
        values={"misfit": misfit, "bias": bias, "g_checked": gravity, "dem_offset": offset},
        longitude=points.longitude,
        latitude=points.latitude,
        status=points.status(),
        notes=finding_notes(findings) + ground.notes + void_notes(ground) + model.field.notes + points.closing_notes(),
        settings=model.settings | {"corrections": ", ".join(one for one in CORRECTIONS if one in correct) or "none"},
    )


def _checked(stations: Stations, ground: Ground) -> Survey:
    points = Survey(stations, ground)
    if not ground.dem.covers(*points.usable_points()[:2]).any():
        points.require_overlap(ground.dem, THE_DEM)
    offset = np.where(points.placing.at_sea, np.nan, _dem_offset(points, ground))
    explain_offsets(points, points.height, offset, np.abs(offset) > _FAR_OFF, STATIONS)
    points.remark(
        points.usable & ~ground.dem.covers(points.longitude, points.latitude),
        Message("station_outside_dem", "outside the DEM: the terrain around it is rough"),
    )
    return points


def _dem_offset(points: Survey, ground: Ground) -> Floats:
    return points.for_all(points.dem_offset(ground.known_surface(*points.usable_points()[:2])))


def _memberships(surveys: Sequence[Any] | None, count: int) -> tuple[list[str], Integers]:
    """The names, and each station's index among them. Stations without one make a survey of their own."""
    if surveys is None:
        return [""], np.zeros(count, int)
    as_column(np.zeros(len(surveys)), "surveys", count)
    labels = ["" if name is None or name != name else str(name).removesuffix(".0") for name in surveys]
    names, member = np.unique(labels, return_inverse=True)
    if len(names) > _MOST_SURVEYS:
        raise InputError(
            Message(
                "too_many_surveys",
                "The stations have {count} different surveys; the limit is {most}. Choose a field that many stations "
                "share, such as the source or the year.",
                count=len(names),
                most=_MOST_SURVEYS,
            )
        )
    return [str(name) for name in names], member


def _shifts(points: Survey, ground: Ground, member: Integers, count: int) -> list[Shift]:
    longitude, latitude, height = points.usable_points()
    is_grounded = np.abs(height - ground.known_surface(longitude, latitude)) < _ON_THE_GROUND
    is_grounded &= ~points.placing.at_sea[points.usable] & (height > 0)
    # Repeated readings at one place are one piece of evidence.
    rows = np.flatnonzero(points.usable)[is_grounded]
    rows = rows[np.unique([member[rows], points.longitude[rows], points.latitude[rows]], axis=1, return_index=True)[1]]
    shifts, done = [Shift()] * count, 0
    for own in (rows[group] for group in groups(member[rows]) if len(group)):
        advance(done / len(rows))
        shifts[member[own[0]]] = best_shift(ground, points.longitude[own], points.latitude[own], points.height[own])
        done += len(own)
    return shifts


def _shifted(stations: Stations, points: Survey, shift: Floats) -> Stations:
    """Those that stay keep their coordinates to the last digit."""
    x, y = np.array(points.x), np.array(points.y)
    moves: Flags = shift.any(axis=1) & np.isfinite(points.longitude)
    place = points.longitude[moves], points.latitude[moves]
    step = np.subtract(from_lonlat(points.wkt, *moved(*place, *shift[moves].T)), from_lonlat(points.wkt, *place))
    x[moves], y[moves] = x[moves] + step[0], y[moves] + step[1]
    return replace(stations, x=x, y=y)


def _levels(
    points: Survey, model: ModelPlusTerrain, member: Integers, count: int
) -> tuple[Floats, list[tuple[float, float, bool]]]:
    """Each station's misfit, and each survey's bias, its sigma (mGal) and whether it is significant."""
    longitude, latitude, height = points.usable_points()
    with stage(0, 0.7):
        predicted = model.predict(longitude, latitude, height)
    misfit = points.free_air[points.usable] - (predicted.gravity - GRS80.normal_gravity(latitude, height)) / MGAL
    positions = RADIUS * unit_vectors(longitude, latitude)
    radius = np.sqrt(np.sum(positions.var(axis=0)))
    unknown = (model.errors.commission + model.errors.omission) @ np.exp(-((DEGREES * radius / RADIUS) ** 2) / 2)
    present, survey = np.unique(member[points.usable], return_inverse=True)
    terrain = predicted.residual_gravity / MGAL
    with stage(0.7, 1):
        found = survey_biases(positions, misfit, terrain, survey, np.sqrt(unknown) / MGAL)
    points.remark(
        points.for_all(found.is_blunder) == 1,
        Phrase("gravity_off_model", "gravity is {value:+.0f} mGal off the model plus terrain"),
        points.for_all(misfit),
    )
    levels = [(np.nan, np.nan, False)] * count
    for index, bias, sigma, is_clear in zip(present, found.bias, found.sigma, found.is_clear, strict=True):
        levels[index] = (float(bias), float(sigma), bool(is_clear))
    return points.for_all(misfit), levels


def _in_milligals(stations: Stations, points: Survey) -> Floats:
    """Observed gravity may have come in another unit. NaN for the stations that cannot be used."""
    given = as_column(stations.gravity, "gravity")
    if not any(note.kind == "taken_as_anomalies" for note in points.notes):
        given = given * 10 ** np.rint(np.log10(ROUGH_GRAVITY / MGAL / np.median(given[points.usable])))
    return np.where(points.usable, given, np.nan)
