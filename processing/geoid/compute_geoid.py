"""The algorithm computegeoid."""

from __future__ import annotations

from typing import Any

from ... import core
from ..algorithm import Algorithm
from ..inputs import (
    Auxiliary,
    ErrorsInput,
    GravityDataInput,
    GroundInput,
    Input,
    KernelInput,
    ModelInput,
    Scheduler,
    Switch,
    chain_options,
    geoid_layout,
    model_options,
)
from ..outputs import GridOutput, Output, Report, ReportOutput, Result, SigmaOutput
from ..text import tr


class ComputeGeoid(Algorithm):
    def displayName(self) -> str:
        return tr("Compute a geoid")

    def tags(self) -> list[str]:
        return tr("Stokes,Helmert,quasigeoid,gravimetric,gravity,sigma,error budget").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Computes a Stokes-Helmert geoid from gravity, a DEM and a global geopotential model, best one from "
            "satellites alone, by remove-compute-restore. Give stations or a grid of free-air anomalies. With both, "
            "the grid fills the stations' gaps.\n"
            "The bands are <b>geoid</b>, <b>quasigeoid</b> and <b>sigma</b>, in metres above GRS80, then the "
            "components and the error budget. <b>s_quasi</b> is the quasigeoid's sigma. The report maps them all.\n"
            "Gravity and the DEM should reach a degree beyond the extent; the log says if they do not. Test the result "
            "with 'Compare GNSS/levelling with a geoid' before you publish it."
        )

    def inputs(self) -> list[Input]:
        sigmas = Switch("SIGMAS", tr("Compute sigmas"), tr("They take about a third of the time."), True, advanced=True)
        return [
            GravityDataInput(),
            GroundInput(),
            ModelInput(),
            KernelInput(from_errors=True),
            geoid_layout(),
            model_options(datum=True),
            chain_options(),
            Auxiliary(sigmas),
            ErrorsInput(wanted=lambda run: run.value("SIGMAS")),
            Scheduler(),
        ]

    def outputs(self) -> list[Output]:
        return [
            GridOutput(tr("Geoid")),
            SigmaOutput(tr("The band sigma and its parts, as a map of their own.")),
            ReportOutput(),
        ]

    def compute(self, **arguments: Any) -> Result:
        found = core.compute_geoid(**arguments)
        budget = [name for name in found.bands if name == "sigma" or (name.startswith("s_") and name != "s_quasi")]
        sigmas = {name: found.bands[name] for name in budget}
        return Result({"OUTPUT": found, "OUTPUT_SIGMA": sigmas, "REPORT": Report(core.geoid_report, found)})
