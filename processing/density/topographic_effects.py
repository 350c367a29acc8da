"""The algorithm topographiceffects."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import DensityAlgorithm
from ..inputs import parameters
from ..inputs.ground import GroundSources, add_ground
from ..inputs.points import PointLayer
from ..outputs.added_columns import write_with_columns
from ..outputs.presentation import diverging
from ..text import tr


class TopographicEffects(DensityAlgorithm):
    FIELDS = ("dte", "site", "pite", "dte_rho", "site_rho", "pite_rho", "dem_offset")
    FIELDS_3D = ("dte_3d", "site_3d", "pite_3d")

    def name(self) -> str:
        return "topographiceffects"

    def displayName(self) -> str:
        return tr("Topographic effects at points")

    def tags(self) -> list[str]:
        return tr("DTE,SITE,PITE,Helmert,condensation,gravity,geoid,indirect").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Gives the effects of condensing the topography onto the geoid (Helmert's second method), as a geoid "
            "computation needs them at gravity stations.\n<b>dte</b> and <b>site</b> (mGal): the direct topographic "
            "effect and the secondary indirect topographic effect. Add both to a free-air anomaly.\n<b>pite</b> (m): "
            "the primary indirect topographic effect. Add it to the co-geoid.\nThose three are for 2670 kg/m³. "
            "<b>dte_rho</b>, <b>site_rho</b> and <b>pite_rho</b> are what the anomalous density adds, and NULL without "
            "a density model. With 3D density, <b>dte_3d</b>, <b>site_3d</b> and <b>pite_3d</b> show how much of that "
            "the reference model lacks."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        parameters.add_points(self, tr("Points"), tr("Height (m)"))
        add_ground(self, bodies_first=True)
        parameters.add_surface_options(self)
        parameters.add_point_output(
            self, tr("Topographic effects"), tr("The points with their effects, coloured by dte.")
        )

    def execute(self, run: Run) -> dict[str, Any]:
        ground = GroundSources(run)
        points = PointLayer(run, parameters.INPUT, ground.dem.crs, 10)
        height, options = points.required_heights(parameters.HEIGHT_FIELD, "height"), parameters.surface_options(run)

        def job() -> core.TopographicEffects:
            with stage(0, 0.1):
                model = ground.load()
            with stage(0.1, 1):
                return core.topographic_effects(model, points.x, points.y, height, crs=ground.dem.wkt, **options)

        result = run.compute(job, 10, 70)
        run.warn(result.notes)
        names = self.FIELDS + self.FIELDS_3D if ground.has_3d else self.FIELDS
        columns = {name: getattr(result, name) for name in names}
        return {
            parameters.OUTPUT: write_with_columns(
                points,
                parameters.OUTPUT,
                {**columns, "status": result.status},
                diverging("dte", result.dte, "mGal"),
                100,
            )
        }
