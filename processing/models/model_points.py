"""The algorithm modelpoints."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterBoolean

from ... import core
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import ModelAlgorithm
from ..inputs import parameters
from ..inputs.functionals import (
    TOPOGRAPHY,
    TerrainSource,
    add_functionals,
    add_terrain_choice,
    add_topography,
    chosen_functionals,
)
from ..inputs.global_model import ModelSource, add_model_file, add_model_options
from ..inputs.ground import DEM, add_dem
from ..inputs.points import PointLayer
from ..outputs.added_columns import write_with_columns
from ..outputs.presentation import spanning
from ..text import tr


class ModelPoints(ModelAlgorithm):
    ELLIPSOIDAL = "ELLIPSOIDAL"

    def name(self) -> str:
        return "modelpoints"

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

    def initAlgorithm(self, config: Any = None) -> None:
        parameters.add_point_layer(self, tr("Points"))
        add_model_file(self)
        add_functionals(self)
        parameters.add(
            self,
            parameters.field(parameters.HEIGHT_FIELD, tr("Height (m)")),
            tr("Above the geoid, unless set otherwise under Advanced. Aircraft and satellites are fine."),
        )
        parameters.add(
            self,
            QgsProcessingParameterBoolean(self.ELLIPSOIDAL, tr("The heights are above the ellipsoid"), False),
            tr("As GNSS gives them."),
            advanced=True,
        )
        parameters.add_unit(self, parameters.HEIGHT_UNIT)
        add_dem(self, tr("Heights above sea level, for the terrain. Points without heights lie on it."), optional=True)
        add_terrain_choice(self)
        add_model_options(self, free_field=True)
        add_topography(self, tr("The points' heights"))
        parameters.add_point_output(self, tr("Model at points"), tr("The points, with a field for each functional."))

    def execute(self, run: Run) -> dict[str, Any]:
        model, points = ModelSource(run), PointLayer(run, parameters.INPUT, None, 10)
        height, names = points.heights(parameters.HEIGHT_FIELD) or points.z_heights(), chosen_functionals(run)
        terrain = TerrainSource(run)
        if run.is_set(DEM) and not terrain.dem:
            run.warn([tr("The DEM is not used, since adding the terrain is off.")])
        options = {
            "functionals": names,
            "crs": points.wkt,
            "ellipsoidal": run.get("Boolean", self.ELLIPSOIDAL),
            "own_topography": run.get("Enum", TOPOGRAPHY) == 1,
        }

        def job() -> core.ModelValues:
            with stage(0, 0.3):
                field = model.load()
            with stage(0.3, 0.35):
                ground = terrain.load()
            with stage(0.35, 1):
                return core.model_points(field, points.x, points.y, height, terrain=ground, **options)

        result = run.compute(job, 10, 80)
        run.warn(result.notes)
        run.record(result.settings)
        label = "{model}, degrees {degrees}, {ellipsoid}, {tide_system}".format(**result.settings)
        label += ", with terrain" if "terrain" in result.settings else ""
        columns = {**result.values, "model": [label] * len(result.status), "status": result.status}
        look = spanning(names[0], result.values[names[0]], result.units[names[0]])
        return {parameters.OUTPUT: write_with_columns(points, parameters.OUTPUT, columns, look, 100)}
