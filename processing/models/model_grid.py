"""The algorithm modelgrid."""

from __future__ import annotations

from typing import Any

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
from ..inputs.ground import add_dem, optional_dem
from ..inputs.rasters import geographic_crs
from ..outputs.grids import GridOutputs
from ..text import tr


class ModelGrid(ModelAlgorithm):
    HEIGHT = "HEIGHT"

    def name(self) -> str:
        return "modelgrid"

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

    def initAlgorithm(self, config: Any = None) -> None:
        add_model_file(self)
        add_functionals(self)
        add_dem(
            self, tr("Heights above sea level. The grid takes its CRS; without a DEM, it is in degrees."), optional=True
        )
        add_terrain_choice(self)
        parameters.add_extent(
            self,
            tr("By default, that of the DEM, or else the whole Earth."),
            tr("Cell size (degrees, or units of the DEM's CRS)"),
            tr("By default, the DEM's, or else one that suits the model's degree."),
            in_dem_units=True,
        )
        add_model_options(self, free_field=True)
        parameters.add(
            self,
            parameters.number(self.HEIGHT, tr("Height above the ellipsoid (m)"), decimals=1, signed=True),
            tr("One height for the whole grid, in place of the ground."),
            advanced=True,
        )
        add_topography(self, tr("The DEM"))
        parameters.add_grid_outputs(self, tr("Model grid"), "")

    def execute(self, run: Run) -> dict[str, Any]:
        model, dem, terrain = ModelSource(run), optional_dem(run), TerrainSource(run)
        crs = dem.crs if dem else geographic_crs()
        options = {
            "functionals": chosen_functionals(run),
            "height": run.get("Double", self.HEIGHT) if run.is_set(self.HEIGHT) else None,
            "own_topography": run.get("Enum", TOPOGRAPHY) == 1,
            **parameters.grid_options(run, crs),
        }
        outputs = GridOutputs(run, crs)

        def job() -> core.GridResult:
            with stage(0, 0.2):
                field = model.load()
            with stage(0.2, 0.25):
                ground = terrain.load()
            with stage(0.2, 0.25):
                heights = dem.open_dem() if dem and not ground else None
            with stage(0.25, 1):
                return core.model_grid(field, dem=heights, terrain=ground, add_terrain=False, **options)

        return outputs.write(run.compute(job, 0, 85), 100, None)
