"""The algorithm checkgravity."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ... import core
from ...core.gravity import CORRECTIONS
from ..algorithm import Algorithm
from ..inputs import Features, GroundInput, Input, ModelInput, StationsInput, Switch, TextField, model_options
from ..outputs import Output, Report, ReportOutput, Result, Table, TableOutput, columns_of
from ..text import tr

_FIGURES = {
    **dict.fromkeys(("misfit", "scatter", "bias", "s_bias", "correction"), "mGal"),
    **dict.fromkeys(("dem_offset", "shift_e", "shift_n", "s_shift"), "m"),
}


class CheckGravity(Algorithm):
    def displayName(self) -> str:
        return tr("Check gravity stations by survey")

    def tags(self) -> list[str]:
        return tr("quality,bias,Potsdam,IGSN71,datum,shift,NAD 27,survey").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Compares each survey with its neighbours and with a global geopotential model plus terrain, and its "
            "heights with the DEM. It finds a bias, the Potsdam datum (+14 mGal) and a horizontal shift, and "
            "corrects only what you tick.\n"
            "The stations come back with their <b>misfit</b> and their survey's <b>bias</b> (mGal). <b>g_checked</b> "
            "is their gravity with the corrections: give that field to 'Compute a geoid'.\n"
            "Read the report before you correct anything. A shift that all surveys share may be the DEM's."
        )

    def inputs(self) -> list[Input]:
        return [
            StationsInput(options=("UNIT", "BELOW_SEA"), with_layer=True),
            TextField(
                "SURVEY_FIELD",
                tr("Survey"),
                tr("A name, number or year that its stations share. By default all are one."),
                layer="GRAVITY",
                argument="surveys",
            ),
            GroundInput(),
            ModelInput(tr("One of degree 2190 serves best.")),
            model_options(),
            Switch("CORRECT_SHIFT", tr("Move shifted surveys"), tr("To where their heights fit the DEM best."), False),
            Switch(
                "CORRECT_POTSDAM",
                tr("Correct the Potsdam datum"),
                tr("Takes 14 mGal off the surveys that are in it."),
                False,
            ),
            Switch(
                "CORRECT_BIAS",
                tr("Correct biases"),
                tr("Only those beyond three sigmas, the Potsdam datum included."),
                False,
            ),
        ]

    def outputs(self) -> list[Output]:
        return [
            TableOutput("OUTPUT", tr("Checked stations"), tr("The stations, coloured by misfit.")),
            TableOutput(
                "OUTPUT_SURVEYS",
                tr("Surveys"),
                tr("A row for each, with its bias, its shift and their sigmas."),
                "none",
                optional=True,
            ),
            ReportOutput(),
        ]

    def compute(self, points: Features, **options: Any) -> Result:
        correct = [name for name in CORRECTIONS if options.pop(f"correct_{name}")]
        found = core.check_gravity(correct=correct, **options)
        _move(points, found.stations)
        kinds = {"survey": str, "stations": int, **dict.fromkeys(_FIGURES, float), "status": str}
        rows = [
            [one.name, one.stations, *(getattr(one, name) for name in _FIGURES), "; ".join(one.remarks) or "ok"]
            for one in found.surveys
        ]
        return Result(
            {
                "OUTPUT": Table({**found.values, "status": found.status}, added_to=points, shown="misfit"),
                "OUTPUT_SURVEYS": Table(columns_of(kinds, rows), units=_FIGURES),
                "REPORT": Report(core.gravity_check_report, found, height_system=""),
            },
            settings=found.settings,
        )


def _move(points: Features, stations: core.Stations) -> None:
    """Shift the copies of the features that were read, which so keep their Z and M."""
    steps = np.subtract(stations.x, points.x), np.subtract(stations.y, points.y)
    for feature, east, north in zip(points.features, *steps, strict=True):
        if math.hypot(east, north) > 0:
            geometry = feature.geometry()
            geometry.translate(east, north)
            feature.setGeometry(geometry)
