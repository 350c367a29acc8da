"""The algorithm gridgravity."""

from __future__ import annotations

from typing import Any

from .... import core
from ....core.runtime import stage
from ...algorithm import Run
from ...groups import GeoidStep
from ...inputs import geoid_methods, gravity_data, parameters
from ...inputs.global_model import add_model_file, add_model_options, optional_model
from ...inputs.ground import GroundSources, add_ground
from ...inputs.rasters import geographic_crs
from ...outputs.grids import GridOutputs
from ...text import tr


class GridGravity(GeoidStep):
    def name(self) -> str:
        return "gridgravity"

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

    def initAlgorithm(self, config: Any = None) -> None:
        gravity_data.add_stations(self, parameters.INPUT)
        add_ground(self)
        add_model_file(self, tr("It fills the gaps and the margins."), optional=True)
        add_model_options(self, datum=False)
        geoid_methods.add_gridding(self, advanced=False)
        geoid_methods.add_atmosphere(self)
        parameters.add_extent(
            self,
            tr("By default, that of the stations."),
            tr("Cell size (units of the DEM's CRS)"),
            tr("By default 1′."),
            in_dem_units=True,
        )
        parameters.add_grid_outputs(self, tr("Mean free-air anomalies"), "mGal")

    def execute(self, run: Run) -> dict[str, Any]:
        ground, model, options = GroundSources(run), optional_model(run), geoid_methods.Methods(run)
        layout, outputs = parameters.grid_options(run, ground.dem.crs), GridOutputs(run, geographic_crs())
        stations = gravity_data.StationSource(run, parameters.INPUT, 5)

        def job() -> core.GridResult:
            with stage(0, 0.05):
                terrain = ground.load()
            with stage(0.05, 0.07):
                field = model.load() if model else None
            with stage(0.07, 1):
                return core.grid_gravity(stations.load(), terrain, field=field, **layout, **options.load())

        return outputs.write(run.compute(job, 5, 96), 100, None)
