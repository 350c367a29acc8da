"""What the check found of each survey, in figures and in words."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ...runtime import Floats, Message, counted, joined, listed
from .shifts import Shift

POTSDAM = 14.0
"""By so much (mGal) gravity in the Potsdam datum exceeds that in IGSN71."""
_POTSDAM_TOLERANCE = 1.5
"""National networks differ from that figure by about a milligal."""
_UNNAMED = Message("unnamed_survey", "(no name)")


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

    @classmethod
    def of(
        cls,
        name: str,
        misfit: Floats,
        offset: Floats,
        shift: Shift,
        level: tuple[float, float, bool],
        asked: Collection[str],
    ) -> SurveyFinding:
        """``level`` holds the bias, its sigma, and whether it is significant. Potsdam's counts as a bias too."""
        (bias, sigma, is_biased), misfit = level, misfit[np.isfinite(misfit)]
        is_potsdam = is_biased and abs(bias - POTSDAM) < min(_POTSDAM_TOLERANCE + 2 * sigma, POTSDAM / 2)
        found = ["shift"] * shift.is_clear + ["potsdam" if is_potsdam else "bias"] * is_biased
        corrected = tuple(kind for kind in found if kind in asked or (kind == "potsdam" and "bias" in asked))
        return cls(
            name=name,
            stations=len(misfit),
            misfit=_median(misfit),
            scatter=1.4826 * _median(np.abs(misfit - _median(misfit))),
            bias=bias,
            s_bias=sigma,
            dem_offset=_median(offset[np.isfinite(offset)]),
            shift_e=shift.east,
            shift_n=shift.north,
            s_shift=shift.sigma,
            correction=-POTSDAM if "potsdam" in corrected else -bias if "bias" in corrected else 0.0,
            found=tuple(found),
            corrected=corrected,
        )

    @property
    def label(self) -> str:
        return self.name or _UNNAMED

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


def _median(values: Floats) -> float:
    return float(np.median(values)) if len(values) else np.nan


def finding_notes(surveys: Sequence[SurveyFinding]) -> list[Message]:
    """One for each kind of finding, with its likely cause."""
    notes = []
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
            notes += [joined([describe(own), *[which] * (len(surveys) > 1), outcome])]
    level = _median(np.repeat([one.misfit for one in surveys], [one.stations for one in surveys]))
    if abs(level - POTSDAM) < POTSDAM / 3 and not any("potsdam" in one.found for one in surveys):
        notes.append(
            Message(
                "perhaps_potsdam",
                "The stations are {level:+.0f} mGal off the model, as in the Potsdam datum. But over so small an area "
                "the model can be that wrong: check the datum of your base station.",
                level=level,
            )
        )
    return notes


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
