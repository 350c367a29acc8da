"""The algorithm ntdisturbance."""

from __future__ import annotations

from typing import Any

from ... import core
from ..algorithm import Algorithm
from ..inputs import GravityDataInput, GroundInput, Input, ModelInput, chain_options, geoid_layout, model_options
from ..outputs import GridOutput, Output, Result
from ..text import tr


class NtDisturbance(Algorithm):
    def displayName(self) -> str:
        return tr("No-topography disturbance for heights")

    def tags(self) -> list[str]:
        return tr("rigorous,orthometric,gravity,Santos,c_nt").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Makes a gravity disturbance for the term c_nt of 'Correct Helmert heights'. It holds the local gravity "
            "that the built-in model cannot. Use the same DEM and density in both.\n"
            "The bands are <b>nt_dist</b>, on the geoid and without the topography, and its <b>sigma</b> (mGal).\n"
            "Let the grid reach 50 km or more beyond the benchmarks, if the data do."
        )

    def inputs(self) -> list[Input]:
        return [
            GravityDataInput(),
            GroundInput(),
            ModelInput(tr("It fills the gaps and the margins, and gives the geoid's height."), optional=True),
            model_options(),
            chain_options(),
            geoid_layout(),
        ]

    def outputs(self) -> list[Output]:
        return [GridOutput(tr("No-topography disturbance"), "mGal")]

    def compute(self, **arguments: Any) -> Result:
        return Result({"OUTPUT": core.nt_disturbance(**arguments)})
