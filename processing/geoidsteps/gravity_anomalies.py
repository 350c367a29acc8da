"""The algorithm gravityanomalies."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.reference import STANDARD_DENSITY
from ..algorithm import Algorithm
from ..inputs import Features, GroundInput, Input, ModelInput, Number, StationsInput, atmosphere_switch, model_options
from ..outputs import Output, Result, Table, TableOutput
from ..text import tr


class GravityAnomalies(Algorithm):
    def displayName(self) -> str:
        return tr("1. Gravity anomalies at stations")

    def tags(self) -> list[str]:
        return tr("free-air,Bouguer,no-topography,disturbance,outlier,duplicate,terrain correction").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Reduces observed gravity, and checks each station against its neighbours. All results are in mGal.\n"
            "<b>free_air</b>: the free-air anomaly. <b>bouguer</b>: that minus the attraction of the whole Earth's "
            "topography. <b>nt_anom</b>: the no-topography anomaly, which also lacks its potential.\n"
            "<b>boug_simp</b> and <b>boug_comp</b> are the classical simple and complete Bouguer anomalies, with the "
            "spherical cap and the atmosphere. They differ by <b>terr_corr</b>, the terrain correction to 166.735 km. "
            "<b>status</b> says how stations at sea and below sea level were taken.\n"
            "With a global geopotential model, <b>dist</b> and <b>nt_dist</b> are the disturbances, and <b>helmert</b> "
            "is complete.\n"
            "<b>used</b> is 0 for outliers and for repeats, which are merged into their first row. Edit it to overrule "
            "that; the next step follows it. <b>cv_misfit</b> is the leave-one-out misfit to the neighbours."
        )

    def inputs(self) -> list[Input]:
        return [
            StationsInput("INPUT", with_layer=True),
            GroundInput(),
            Number(
                "REDUCTION_DENSITY",
                tr("Reduction density (kg/m³)"),
                tr("Of the rock in terr_corr, boug_simp and boug_comp. A density model does not enter those three."),
                STANDARD_DENSITY,
                2,
            ),
            ModelInput(tr("It gives the geoid's height, for disturbances."), optional=True),
            model_options(),
            atmosphere_switch(),
        ]

    def outputs(self) -> list[Output]:
        return [TableOutput("OUTPUT", tr("Gravity anomalies"), tr("The stations, coloured by bouguer."))]

    def compute(self, points: Features, **options: Any) -> Result:
        found = core.gravity_anomalies(**options)
        table = Table({**found.values, "status": found.status}, added_to=points, shown="bouguer")
        return Result({"OUTPUT": table}, settings=found.settings)
