"""The algorithm plumbline."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import DensityAlgorithm
from ..inputs import parameters
from ..inputs.global_model import BuiltinModel, add_builtin_model
from ..inputs.ground import GroundSources, add_ground
from ..inputs.points import PointLayer
from ..inputs.rasters import load_optional, optional_raster
from ..outputs.figures import FigureOutput, add_figure
from ..outputs.new_points import point_table
from ..outputs.presentation import diverging
from ..outputs.tables import write_table
from ..text import tr


class Plumbline(DensityAlgorithm):
    SPACING = "SPACING"

    def name(self) -> str:
        return "plumbline"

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

    def initAlgorithm(self, config: Any = None) -> None:
        parameters.add_point_layer(self, tr("Points"))
        parameters.add(
            self,
            parameters.field(parameters.HEIGHT_FIELD, tr("Height (m)")),
            tr("Of the top of each plumbline above the geoid. By default, that of the DEM."),
        )
        parameters.add_unit(self, parameters.HEIGHT_UNIT)
        parameters.add(
            self,
            parameters.field(parameters.GRAVITY_FIELD, tr("Observed gravity (mGal)")),
            tr("At the top. Without it normal gravity serves, and only the changes with depth are true."),
        )
        add_ground(self, bodies_first=True)
        add_builtin_model(self, tr("EGM2008 with the DEM's terrain gives the term c_nt, wherever no disturbance does."))
        parameters.add_disturbance(self, advanced=True)
        parameters.add(
            self,
            parameters.number(self.SPACING, tr("Spacing of the levels (m)"), decimals=1),
            tr("Counted from the top, as depths in a borehole are. By default each plumbline has 200 equal steps."),
        )
        parameters.add_point_output(self, tr("Plumblines"), tr("A row for each level, at the place of its point."))
        add_figure(self, tr("The first four plumblines: PNG, SVG or PDF."))

    def execute(self, run: Run) -> dict[str, Any]:
        figure, ground, model = FigureOutput(run), GroundSources(run), BuiltinModel(run)
        disturbance = optional_raster(run, parameters.NT_DISTURBANCE)
        points = PointLayer(run, parameters.INPUT, None, 3)
        height, gravity = points.heights(parameters.HEIGHT_FIELD), points.chosen(parameters.GRAVITY_FIELD)
        spacing, names = parameters.optional_number(run, self.SPACING), points.point_names()

        def job() -> tuple[core.Plumblines, bytes]:
            with stage(0.1, 0.12):
                result = core.plumbline(
                    ground.load(),
                    points.x,
                    points.y,
                    height,
                    crs=points.wkt,
                    gravity=gravity,
                    spacing=spacing,
                    nt_disturbance=load_optional(disturbance),
                    field=model.load(),
                )
            return result, figure.render(lambda: core.plumbline_figure(result, names=names, translate=tr))

        result, picture = run.compute(job, 3, 85)
        run.warn(result.notes)
        run.record(result.settings)
        rows = result.point.tolist()
        x, y, status = ([column[row] for row in rows] for column in (points.x, points.y, result.status))
        named = {"name": [names[row] for row in rows]} if names else {}
        table = point_table(x, y, points.crs, {"point": result.point + 1, **named, **result.columns, "status": status})
        look = diverging("c_total", result.columns["c_total"])
        return {parameters.OUTPUT: write_table(run, parameters.OUTPUT, table, look, 100)} | figure.write(picture)
