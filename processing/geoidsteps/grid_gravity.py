"""The algorithm gridgravity."""

from __future__ import annotations

from typing import Any

from ... import core
from ..algorithm import Algorithm
from ..inputs import (
    GridLayout,
    GroundInput,
    Input,
    ModelInput,
    StationsInput,
    atmosphere_switch,
    gridding_choice,
    model_options,
)
from ..outputs import GridOutput, Output, Result
from ..text import tr


class GridGravity(Algorithm):
    def displayName(self) -> str:
        return tr("2. Grid gravity")

    def tags(self) -> list[str]:
        return tr("kriging,inverse distance,interpolation,free-air,mean anomaly").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Makes mean free-air anomalies from stations, by remove-compute-restore. It grids the smooth no-topography "
            "anomalies, and restores the terrain of each cell from the DEM.\n"
            "The bands are <b>free_air</b>, its <b>sigma</b> and <b>nt_anom</b> (mGal), and the mean "
            "<b>height</b> (m). Gaps and margins are filled from the global geopotential model. The grid is always in "
            "degrees, as the next steps need it. For a geoid, let it reach a degree beyond your area."
        )

    def inputs(self) -> list[Input]:
        return [
            StationsInput("INPUT"),
            GroundInput(),
            ModelInput(tr("It fills the gaps and the margins."), optional=True),
            model_options(),
            gridding_choice(advanced=False),
            atmosphere_switch(),
            GridLayout(tr("By default, that of the stations."), tr("By default 1′.")),
        ]

    def outputs(self) -> list[Output]:
        return [GridOutput(tr("Mean free-air anomalies"), "mGal")]

    def compute(self, **arguments: Any) -> Result:
        return Result({"OUTPUT": core.grid_gravity(**arguments)})
