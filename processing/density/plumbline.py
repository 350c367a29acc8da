"""The algorithm plumbline."""

from __future__ import annotations

from typing import Any

from ... import core
from ..algorithm import Algorithm
from ..inputs import (
    BuiltinModel,
    DisturbanceInput,
    Features,
    FieldSample,
    GroundInput,
    HeightField,
    Input,
    Number,
    ObservedGravity,
    PointsInput,
)
from ..outputs import FigureOutput, Output, Result, Table, TableOutput, points
from ..text import tr


class Plumbline(Algorithm):
    def displayName(self) -> str:
        return tr("Gravity along the plumbline")

    def tags(self) -> list[str]:
        return tr("borehole,shaft,mean gravity,Helmert,Poincaré,Prey,depth").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Gives gravity under each point, from the surface down to the geoid, in a row for each level. It shows "
            "where a height's correction comes from, and can be held against gravity in a borehole.\n"
            "<b>point</b>: the number of the point. <b>height</b> and <b>depth</b> (m): of the level.\n"
            "<b>g_helmert</b>, <b>g_model</b> (mGal): gravity by Helmert's rule, 0.0848 mGal for each metre down, and "
            "by the model of the ground.\n"
            "<b>g_diff</b>: the second less the first. It is the sum of <b>d_terrain</b>, <b>d_density</b>, "
            "<b>d_nt</b>, <b>d_normal</b> and <b>d_shell</b>, which go with the terms of 'Correct Helmert heights'.\n"
            "<b>gm_helmert</b>, <b>gm_model</b>: the means over the plumbline. <b>c_total</b> (m): the correction "
            "that their difference makes."
        )

    def inputs(self) -> list[Input]:
        return [
            PointsInput(tr("Points"), argument="tops"),
            HeightField(
                tr("Height (m)"),
                tr("Of the top of each plumbline above the geoid. By default, that of the DEM."),
                system="",
                optional=True,
                likely=FieldSample.levelled,
            ),
            ObservedGravity(
                tr("At the top. Without it normal gravity serves, and only the changes with depth are true.")
            ),
            GroundInput(shown=("DENSITY", "BODIES")),
            BuiltinModel(),
            DisturbanceInput(advanced=True),
            Number(
                "SPACING",
                tr("Spacing of the levels (m)"),
                tr("Counted from the top, as depths in a borehole are. By default each plumbline has 200 equal steps."),
                decimals=1,
            ),
        ]

    def outputs(self) -> list[Output]:
        return [
            TableOutput("OUTPUT", tr("Plumblines"), tr("A row for each level, at the place of its point.")),
            FigureOutput(tr("The first four plumblines: PNG, SVG or PDF.")),
        ]

    def compute(self, tops: Features, ground: core.Ground, **options: Any) -> Result:
        found = core.plumbline(ground, tops.x, tops.y, crs=tops.wkt, **options)
        names, rows = tops.point_names(), found.point.tolist()
        x, y, status = ([column[row] for row in rows] for column in (tops.x, tops.y, found.status))
        named = {"name": [names[row] for row in rows]} if names else {}
        columns = {"point": found.point + 1, **named, **found.columns, "status": status}
        return Result(
            {
                "OUTPUT": Table(columns, shapes=points(x, y), crs=tops.wkt, shown="c_total"),
                "FIGURE": lambda: core.plumbline_figure(found, names=names, translate=tr),
            },
            settings=found.settings,
        )
