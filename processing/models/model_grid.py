"""The algorithm modelgrid."""

from __future__ import annotations

from typing import Any

from ... import core
from ..algorithm import Algorithm
from ..inputs import (
    DemInput,
    FunctionalsInput,
    GridLayout,
    Input,
    ModelInput,
    Number,
    model_options,
    model_tags,
    terrain_switch,
    topography_choice,
)
from ..outputs import GridOutput, Output, Result
from ..text import tr


class ModelGrid(Algorithm):
    def displayName(self) -> str:
        return tr("Global model on a grid")

    def shortHelpString(self) -> str:
        return tr(
            "Maps the geoid, height anomalies, gravity and more of a global geopotential model, as the ICGEM service "
            "does, but offline. Each functional is a band.\n"
            "Functionals that depend on height are taken on the DEM, at one height above the ellipsoid, or with "
            "neither on the built-in world relief. The layer's metadata record the model, its degrees, the ellipsoid "
            "and the tide system.\n"
            "A model has no detail finer than 20 000 km divided by its degree. With a DEM, the finer terrain is "
            "added."
        )

    def tags(self) -> list[str]:
        return model_tags()

    def inputs(self) -> list[Input]:
        return [
            ModelInput(),
            FunctionalsInput(),
            DemInput(
                tr("Heights above sea level. The grid takes its CRS; without a DEM, it is in degrees."),
                optional=True,
                suggested=False,
            ),
            terrain_switch(),
            GridLayout(
                tr("By default, that of the DEM, or else the whole Earth."),
                tr("By default, the DEM's, or else one that suits the model's degree."),
                tr("Cell size (degrees, or units of the DEM's CRS)"),
            ),
            model_options(free_field=True, datum=True),
            Number(
                "HEIGHT",
                tr("Height above the ellipsoid (m)"),
                tr("One height for the whole grid, in place of the ground."),
                decimals=1,
                signed=True,
                advanced=True,
            ),
            topography_choice(tr("The DEM")),
        ]

    def outputs(self) -> list[Output]:
        return [GridOutput(tr("Model grid"), "")]

    def compute(self, dem: core.Grid | None, add_terrain: bool, **options: Any) -> Result:
        terrain = core.Ground(dem) if dem and add_terrain else None
        found = core.model_grid(dem=None if terrain else dem, terrain=terrain, add_terrain=False, **options)
        return Result({"OUTPUT": found})
