"""The algorithm correctiongrid."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.reference import SIGMAS
from ..algorithm import Algorithm
from ..inputs import (
    Auxiliary,
    BuiltinModel,
    DisturbanceInput,
    ErrorsInput,
    GridLayout,
    GroundInput,
    Input,
    Scheduler,
    Switch,
)
from ..outputs import GridOutput, Output, Result, SigmaOutput, contour_interval
from ..text import tr


class CorrectionGrid(Algorithm):
    def displayName(self) -> str:
        return tr("Grid of height corrections")

    def tags(self) -> list[str]:
        return tr("rigorous,orthometric,Helmert,raster,contour,map,terrain").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Maps the correction from Helmert to rigorous orthometric heights, for a point on the ground at the centre "
            "of each cell.\n"
            "The first band, <b>c_total</b>, is what to add to a Helmert height, in metres. The other bands are its "
            "terms, as in 'Correct Helmert heights'. A term without its input has no band, and the total is then "
            "partial: the log says by how much it can be off.\n"
            "The correction changes quickly on slopes. For benchmarks use 'Correct Helmert heights', rather than "
            "sampling this grid."
        )

    def inputs(self) -> list[Input]:
        return [
            GroundInput(),
            BuiltinModel(),
            DisturbanceInput(),
            GridLayout.of_dem(),
            Switch(
                "MADER",
                tr("Add Mader's correction as a band"),
                tr("Mader's form of the terrain term, for comparison. It is not part of the total."),
                False,
                advanced=True,
            ),
            Auxiliary(contour_interval("m")),
            ErrorsInput(disturbance=True, wanted=lambda run: run.is_set("OUTPUT_SIGMA")),
            Scheduler(tiled=True),
        ]

    def outputs(self) -> list[Output]:
        return [
            GridOutput(tr("Height correction")),
            SigmaOutput(tr("The sigma of c_total, s_total, and those of its terms.")),
        ]

    def compute(self, **arguments: Any) -> Result:
        found = core.correction_grid(**arguments)
        sigmas = {name: found.bands.pop(name) for name in SIGMAS if name in found.bands}
        return Result({"OUTPUT": found, "OUTPUT_SIGMA": sigmas})
