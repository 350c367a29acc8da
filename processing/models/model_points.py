"""The algorithm modelpoints."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.runtime import Message, warn
from ..algorithm import Algorithm
from ..inputs import (
    DemInput,
    Features,
    FunctionalsInput,
    HeightField,
    Input,
    ModelInput,
    PointsInput,
    Switch,
    model_options,
    model_tags,
    terrain_switch,
    topography_choice,
    unit_choice,
    z_heights,
)
from ..outputs import Output, Result, Table, TableOutput
from ..run import Run
from ..text import tr


class _HeightFieldOrZ(HeightField):
    def value(self, run: Run) -> Any:
        return super().value(run) or z_heights(run, run.value("INPUT"))


class ModelPoints(Algorithm):
    def displayName(self) -> str:
        return tr("Global model at points")

    def shortHelpString(self) -> str:
        return tr(
            "Gives the geoid, height anomalies, gravity and more of a global geopotential model at your points, as "
            "the ICGEM service does, but offline.\n"
            "Functionals that depend on height are taken at the points' heights, from a field or else their Z. Points "
            "with neither lie on the DEM, or on the built-in world relief. The field <b>model</b> records the model, "
            "its degrees, the ellipsoid and the tide system.\n"
            "A model has no detail finer than 20 000 km divided by its degree. With a DEM, the finer terrain is "
            "added."
        )

    def tags(self) -> list[str]:
        return model_tags()

    def inputs(self) -> list[Input]:
        return [
            PointsInput(tr("Points")),
            ModelInput(),
            FunctionalsInput(),
            _HeightFieldOrZ(
                tr("Height (m)"),
                tr("Above the geoid, unless set otherwise under Advanced. Aircraft and satellites are fine."),
                system="",
                optional=True,
                with_unit=False,
            ),
            Switch(
                "ELLIPSOIDAL",
                tr("The heights are above the ellipsoid"),
                tr("As GNSS gives them."),
                False,
                advanced=True,
            ),
            unit_choice("HEIGHT_UNIT"),
            DemInput(
                tr("Heights above sea level, for the terrain. Points without heights lie on it."),
                optional=True,
                suggested=False,
            ),
            terrain_switch(),
            model_options(free_field=True, datum=True),
            topography_choice(tr("The points' heights")),
        ]

    def outputs(self) -> list[Output]:
        return [TableOutput("OUTPUT", tr("Model at points"), tr("The points, with a field for each functional."))]

    def compute(
        self, points: Features, field: core.ModelField, dem: core.Grid | None, add_terrain: bool, **options: Any
    ) -> Result:
        if dem and not add_terrain:
            warn(Message("unused_input", "The DEM is not used, since adding the terrain is off."))
        terrain = core.Ground(dem) if dem and add_terrain else None
        found = core.model_points(field, points.x, points.y, crs=points.wkt, terrain=terrain, **options)
        label = "{model}, degrees {degrees}, {ellipsoid}, {tide_system}".format(**found.settings)
        label += ", with terrain" if "terrain" in found.settings else ""
        columns = {**found.values, "model": [label] * len(found.status), "status": found.status}
        table = Table(columns, added_to=points, shown=options["functionals"][0], units=found.units)
        return Result({"OUTPUT": table}, settings=found.settings)
