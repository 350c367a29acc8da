"""The check of gravity stations, survey by survey: their positions against the DEM, and their level against a model."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..checks import STATIONS, check_offsets
from ..models import ModelField, ResidualTerrainModel, chosen_model
from ..numerics import on_sphere, robust_sigma
from ..reference import DEGREES, MGAL, RADIUS
from ..runtime import (
    Flags,
    Floats,
    InputError,
    Integers,
    Message,
    Phrase,
    Progress,
    Statuses,
    advance,
    as_job,
    counted,
    findings,
    groups,
    joined,
    listed,
    require_choice,
    silent,
    stage,
    warn,
)
from ..spatial import Points, as_column, from_lonlat
from ..topography import Ground
from .choices import CORRECTIONS
from .reduction import FAR_OFF_DEM, OUTSIDE_DEM
from .stations import CheckedStations, Stations, check_stations, free_air_anomaly, require_some_on_dem
from .survey_faults import Shift, best_shift, moved, survey_biases

POTSDAM = 14.0  # mGal
"""By so much, gravity in the Potsdam datum exceeds that in IGSN71."""

_POTSDAM_TOLERANCE = 1.5  # mGal
"""National networks differ from that figure by about a milligal."""
_ON_THE_GROUND = 500.0  # m
"""The height of a station that is further from the DEM says nothing of its position."""
_MOST_SURVEYS = 1000


@dataclass(frozen=True, kw_only=True)
class SurveyFinding:
    """One survey of a ``GravityCheck``. NaN marks what its stations cannot tell.

    Attributes:
        name: As given, or empty.
        stations: How many could be used.
        misfit: The median (mGal) of their gravity minus the model plus terrain.
        scatter: A robust standard deviation (mGal) of that.
        bias: Of its gravity (mGal), against the sound surveys around it and the model.
        s_bias: The sigma of that (mGal).
        dem_offset: The median (m) of their heights minus the DEM's.
        shift_e: What its positions lack to the east (m), to fit the DEM best.
        shift_n: The same to the north (m).
        s_shift: The sigma of that (m).
        correction: What was added to its gravity (mGal).
        found: Which of "shift", "potsdam" and "bias" are significant.
        corrected: Which of those were corrected.
    """

    name: str
    stations: int
    misfit: float
    scatter: float
    bias: float
    s_bias: float
    dem_offset: float
    shift_e: float
    shift_n: float
    s_shift: float
    correction: float
    found: tuple[str, ...]
    corrected: tuple[str, ...]

    @property
    def label(self) -> str:
        return self.name or Message("unnamed_survey", "(no name)")

    @property
    def remarks(self) -> list[Message]:
        """For the status of the survey and of its stations."""
        words = {
            "shift": Message(
                "survey_shifted",
                "the survey fits the DEM {east:+.0f} m east and {north:+.0f} m north",
                east=self.shift_e,
                north=self.shift_n,
            ),
            "potsdam": Message("survey_in_potsdam", "the survey seems to be in the Potsdam datum"),
            "bias": Message("survey_biased", "the survey is biased by {bias:+.1f} mGal", bias=self.bias),
        }
        return [
            Message("survey_corrected", "{finding}: corrected", finding=words[kind])
            if kind in self.corrected
            else words[kind]
            for kind in self.found
        ]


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
    checked, field = _checked(stations, ground), chosen_model(field or "builtin")
    names, member = _memberships(surveys, len(checked.free_air))
    with stage(0, 0.2, Message("stage", "Fitting the stations' heights to the DEM…")):
        shifts = _shifts(checked, ground, member, len(names))
    if "shift" in correct and any(shift.is_clear for shift in shifts):
        steps = np.array([shift[:2] if shift.is_clear else (0, 0) for shift in shifts])
        stations = _shifted(stations, checked.points, steps[member])
        checked = _checked(stations, ground)
    points, offset, model = checked.points, _dem_offset(checked, ground), ResidualTerrainModel(field, ground)
    with stage(0.2, 1, Message("stage", "Comparing the stations with the global model plus terrain…")):
        misfit, biases = _biases(checked, model, member, len(names))
    found = [
        _survey_finding(name, misfit[member == index], offset[member == index], shift, bias, correct)
        for index, (name, shift, bias) in enumerate(zip(names, shifts, biases, strict=True))
    ]
    for index, survey in enumerate(found):
        for remark in survey.remarks:
            points.remark(points.usable & (member == index), remark)
    correction = np.array([survey.correction for survey in found])[member]
    gravity = np.where(points.usable, checked.gravity + correction, np.nan)
    bias = np.where(points.usable, np.array([survey.bias for survey in found])[member], np.nan)
    found.sort(key=lambda survey: -survey.stations)
    _warn_of_faults(found)
    ground.report_findings()
    warn(*points.summary())
    return GravityCheck(
        surveys=found,
        stations=replace(stations, gravity=gravity),
        values={"misfit": misfit, "bias": bias, "g_checked": gravity, "dem_offset": offset},
        longitude=points.longitude,
        latitude=points.latitude,
        status=points.status(),
        notes=findings(),
        settings=model.settings | {"corrections": ", ".join(one for one in CORRECTIONS if one in correct) or "none"},
    )


def _checked(stations: Stations, ground: Ground) -> CheckedStations:
    checked = check_stations(stations, ground)
    require_some_on_dem(checked, ground)
    points, offset = checked.points, np.where(checked.placing.at_sea, np.nan, _dem_offset(checked, ground))
    check_offsets(points, ground, points.height, offset, np.abs(offset) > FAR_OFF_DEM, STATIONS)
    points.remark(points.usable & ~ground.dem.covers(points.longitude, points.latitude), OUTSIDE_DEM)
    return checked


def _dem_offset(stations: CheckedStations, ground: Ground) -> Floats:
    return stations.points.for_all(stations.dem_offset(ground.surface.heights(*stations.points.usable_points()[:2])))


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


def _shifts(stations: CheckedStations, ground: Ground, member: Integers, count: int) -> list[Shift]:
    points = stations.points
    longitude, latitude, height = points.usable_points()
    is_grounded = np.abs(height - ground.surface.heights(longitude, latitude)) < _ON_THE_GROUND
    is_grounded &= ~stations.placing.at_sea[points.usable] & (height > 0)
    # Repeated readings at one place are one piece of evidence.
    rows = np.flatnonzero(points.usable)[is_grounded]
    rows = rows[np.unique([member[rows], points.longitude[rows], points.latitude[rows]], axis=1, return_index=True)[1]]
    shifts, done = [Shift()] * count, 0
    for own in (rows[group] for group in groups(member[rows]) if len(group)):
        advance(done / len(rows))
        shifts[member[own[0]]] = best_shift(ground, points.longitude[own], points.latitude[own], points.height[own])
        done += len(own)
    return shifts


def _shifted(stations: Stations, points: Points, shift: Floats) -> Stations:
    """The stations, each moved east and north by its row of ``shift`` (m). The others keep every digit."""
    x, y = np.array(points.x), np.array(points.y)
    moves: Flags = shift.any(axis=1) & np.isfinite(points.longitude)
    place = points.longitude[moves], points.latitude[moves]
    step = np.subtract(from_lonlat(points.wkt, *moved(*place, *shift[moves].T)), from_lonlat(points.wkt, *place))
    x[moves], y[moves] = x[moves] + step[0], y[moves] + step[1]
    return replace(stations, x=x, y=y)


class _Bias(NamedTuple):
    """That of one survey (mGal)."""

    value: float = np.nan
    sigma: float = np.nan
    is_clear: bool = False


def _biases(
    stations: CheckedStations, model: ResidualTerrainModel, member: Integers, count: int
) -> tuple[Floats, list[_Bias]]:
    """Each station's misfit to the model plus terrain (mGal), and each survey's bias."""
    points = stations.points
    longitude, latitude, height = points.usable_points()
    with stage(0, 0.7):
        predicted = model.predict(longitude, latitude, height)
    misfit = stations.free_air[points.usable] - free_air_anomaly(predicted.gravity, latitude, height)
    positions = on_sphere(longitude, latitude)
    # The model's errors count in its mean over the area as far as they are longer than the area.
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
    biases = [_Bias()] * count
    for index, bias, sigma, is_clear in zip(present, found.bias, found.sigma, found.is_clear, strict=True):
        biases[index] = _Bias(float(bias), float(sigma), bool(is_clear))
    return points.for_all(misfit), biases


def _survey_finding(
    name: str, misfit: Floats, offset: Floats, shift: Shift, bias: _Bias, correct: Collection[str]
) -> SurveyFinding:
    """The Potsdam datum is one kind of bias, so it is also corrected if biases are."""
    misfit = misfit[np.isfinite(misfit)]
    is_potsdam = abs(bias.value - POTSDAM) < min(_POTSDAM_TOLERANCE + 2 * bias.sigma, POTSDAM / 2)
    found = ["shift"] * shift.is_clear + ["potsdam" if is_potsdam else "bias"] * bias.is_clear
    corrected = tuple(kind for kind in found if kind in correct or (kind == "potsdam" and "bias" in correct))
    return SurveyFinding(
        name=name,
        stations=len(misfit),
        misfit=_median(misfit),
        scatter=float(robust_sigma(misfit - _median(misfit))) if len(misfit) else np.nan,
        bias=bias.value,
        s_bias=bias.sigma,
        dem_offset=_median(offset[np.isfinite(offset)]),
        shift_e=shift.east,
        shift_n=shift.north,
        s_shift=shift.sigma,
        correction=-POTSDAM if "potsdam" in corrected else -bias.value if "bias" in corrected else 0.0,
        found=tuple(found),
        corrected=corrected,
    )


def _median(values: Floats) -> float:
    return float(np.median(values)) if len(values) else np.nan


def _warn_of_faults(surveys: Sequence[SurveyFinding]) -> None:
    """Once for each kind of fault, with its likely cause."""
    for kind, describe in (("potsdam", _potsdam_note), ("bias", _bias_note), ("shift", _shift_note)):
        if own := [survey for survey in surveys if kind in survey.found]:
            which = counted(
                len(own),
                "which_surveys",
                "That is {count} survey, {names}, with {stations} of the stations.",
                "That is {count} surveys, with {stations} of the stations: {names}.",
                stations=sum(survey.stations for survey in own),
                names=listed([survey.label for survey in own]),
            )
            outcome = Message("left_as_it_is", "It was not corrected, since you did not ask for that.")
            if kind in own[0].corrected:
                outcome = Message("was_corrected", "It was corrected.")
            warn(joined([describe(own), *[which] * (len(surveys) > 1), outcome]))
    level = _median(np.repeat([one.misfit for one in surveys], [one.stations for one in surveys]))
    if abs(level - POTSDAM) < POTSDAM / 3 and not any("potsdam" in one.found for one in surveys):
        warn(
            Message(
                "perhaps_potsdam",
                "The stations are {level:+.0f} mGal off the model, as in the Potsdam datum. But over so small an area "
                "the model can be that wrong: check the datum of your base station.",
                level=level,
            )
        )


def _potsdam_note(surveys: Sequence[SurveyFinding]) -> Message:
    return Message(
        "potsdam",
        "Gravity is {bias:.1f} mGal too high, as in the Potsdam datum, which lies 14 mGal above today's.",
        bias=float(np.average([one.bias for one in surveys], weights=[one.stations for one in surveys])),
    )


def _bias_note(surveys: Sequence[SurveyFinding]) -> Message:
    return Message(
        "bias",
        "Gravity is biased, by as much as {bias:+.1f} mGal. A wrong base station does that, and so do wrong heights, "
        "at 0.2 mGal a metre.",
        bias=max((one.bias for one in surveys), key=abs),
    )


def _shift_note(surveys: Sequence[SurveyFinding]) -> Message:
    return Message(
        "shift",
        "Heights fit the DEM best at other positions, typically {east:+.0f} m to the east and {north:+.0f} m to the "
        "north. The stations may be in an old horizontal datum, such as NAD 27 or ED50. If points that you trust show "
        "the same, it is the DEM that is shifted.",
        east=float(np.median([one.shift_e for one in surveys])),
        north=float(np.median([one.shift_n for one in surveys])),
    )
