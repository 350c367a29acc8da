"""The algorithm checkgravity."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterField,
)

from ... import core
from ...core.gravity import CORRECTIONS
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import GeoidAlgorithm
from ..inputs import gravity_data, parameters
from ..inputs.global_model import ModelSource, add_model_file, add_model_options
from ..inputs.ground import GroundSources, add_ground
from ..inputs.points import PointLayer
from ..outputs.added_columns import write_with_columns
from ..outputs.presentation import diverging
from ..outputs.reports import Report, add_report
from ..outputs.tables import plain_table, write_table
from ..outputs.vector_files import new_fields
from ..text import tr

_FIGURES = {
    **dict.fromkeys(("misfit", "scatter", "bias", "s_bias", "correction"), "mGal"),
    **dict.fromkeys(("dem_offset", "shift_e", "shift_n", "s_shift"), "m"),
}


class CheckGravity(GeoidAlgorithm):
    SURVEY_FIELD = "SURVEY_FIELD"
    OUTPUT_SURVEYS = "OUTPUT_SURVEYS"

    def name(self) -> str:
        return "checkgravity"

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

    def initAlgorithm(self, config: Any = None) -> None:
        gravity_data.add_stations(self, gravity_data.GRAVITY, screened=False)
        survey = QgsProcessingParameterField(
            self.SURVEY_FIELD, tr("Survey"), parentLayerParameterName=gravity_data.GRAVITY, optional=True
        )
        parameters.add(self, survey, tr("A name, number or year that its stations share. By default all are one."))
        add_ground(self)
        add_model_file(self, tr("One of degree 2190 serves best."))
        add_model_options(self, datum=False)
        for name, label, help_text in (
            ("shift", tr("Move shifted surveys"), tr("To where their heights fit the DEM best.")),
            ("potsdam", tr("Correct the Potsdam datum"), tr("Takes 14 mGal off the surveys that are in it.")),
            ("bias", tr("Correct biases"), tr("Only those beyond three sigmas, the Potsdam datum included.")),
        ):
            parameters.add(self, QgsProcessingParameterBoolean(_switch(name), label, False), help_text)
        parameters.add_point_output(self, tr("Checked stations"), tr("The stations, coloured by misfit."))
        table = QgsProcessingParameterFeatureSink(
            self.OUTPUT_SURVEYS, tr("Surveys"), QgsProcessing.SourceType.TypeVector, optional=True, createByDefault=True
        )
        parameters.add(self, table, tr("A row for each, with its bias, its shift and their sigmas."))
        add_report(self)

    def execute(self, run: Run) -> dict[str, Any]:
        ground, model, report = GroundSources(run), ModelSource(run), Report(run)
        stations = gravity_data.StationSource(run, gravity_data.GRAVITY, 10)
        surveys = stations.layer.texts(run.get("String", self.SURVEY_FIELD)) if run.is_set(self.SURVEY_FIELD) else None
        correct = [name for name in CORRECTIONS if run.get("Boolean", _switch(name))]
        report.describe("")

        def job() -> tuple[core.GravityCheck, str]:
            with stage(0.05, 0.1):
                terrain, field = ground.load(), model.load()
            with stage(0.1, 0.95):
                result = core.check_gravity(stations.load(), terrain, surveys=surveys, field=field, correct=correct)
            return result, report.of_gravity_check(result)

        result, page = run.compute(job, 10, 85)
        run.warn(result.notes)
        run.record(result.settings)
        _move(stations.layer, result.stations)
        columns, look = {**result.values, "status": result.status}, diverging("misfit", result.values["misfit"], "mGal")
        written = {parameters.OUTPUT: write_with_columns(stations.layer, parameters.OUTPUT, columns, look, 99)}
        if run.is_set(self.OUTPUT_SURVEYS):
            written[self.OUTPUT_SURVEYS] = self._write_surveys(run, result.surveys)
        return written | report.write(page)

    def _write_surveys(self, run: Run, surveys: list[core.SurveyFinding]) -> str:
        fields = new_fields(survey=str, stations=int, **dict.fromkeys(_FIGURES, float), status=str)
        rows = [
            [one.name, one.stations, *(getattr(one, name) for name in _FIGURES), "; ".join(one.remarks) or "ok"]
            for one in surveys
        ]
        return write_table(run, self.OUTPUT_SURVEYS, replace(plain_table(fields, rows), units=_FIGURES), None, 100)


def _switch(correction: str) -> str:
    return f"CORRECT_{correction.upper()}"


def _move(layer: PointLayer, stations: core.Stations) -> None:
    """The copies of the features that were read, which keep their Z and M."""
    steps = np.subtract(stations.x, layer.x), np.subtract(stations.y, layer.y)
    for feature, east, north in zip(layer.features, *steps, strict=True):
        if math.hypot(east, north) > 0:
            geometry = feature.geometry()
            geometry.translate(east, north)
            feature.setGeometry(geometry)
