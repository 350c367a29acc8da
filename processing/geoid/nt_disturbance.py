"""The algorithm ntdisturbance."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import GeoidAlgorithm
from ..inputs import geoid_methods, gravity_data, parameters
from ..inputs.geodetic import ANOMALY
from ..inputs.global_model import add_model_file, add_model_options, optional_model
from ..inputs.ground import GroundSources, add_ground
from ..outputs.grids import GridOutputs
from ..text import tr


class NtDisturbance(GeoidAlgorithm):
    GEODETIC_GRIDS = (ANOMALY,)

    def name(self) -> str:
        return "ntdisturbance"

    def displayName(self) -> str:
        return tr("No-topography disturbance for heights")

    def tags(self) -> list[str]:
        return tr("rigorous,orthometric,gravity,Santos,c_nt").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Makes a gravity disturbance for the term c_nt of 'Correct Helmert heights'. It holds the local gravity "
            "that the built-in model cannot. Use the same DEM and density in both.\n"
            "The bands are <b>nt_dist</b>, on the geoid and without the topography, and its <b>sigma</b> (mGal).\n"
            "Let the grid reach 50 km or more beyond the benchmarks, if the data do."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        gravity_data.add_gravity_data(self)
        add_ground(self)
        add_model_file(self, tr("It fills the gaps and the margins, and gives the geoid's height."), optional=True)
        add_model_options(self, datum=False)
        geoid_methods.add_chain_options(self)
        geoid_methods.add_geoid_grid(self)
        parameters.add_grid_outputs(self, tr("No-topography disturbance"), "mGal")

    def execute(self, run: Run) -> dict[str, Any]:
        ground, model, options = GroundSources(run), optional_model(run), geoid_methods.Methods(run)
        layout, outputs = parameters.grid_options(run, ground.dem.crs), GridOutputs(run, ground.dem.crs)
        gravity = gravity_data.GravityData(run, 5)

        def job() -> core.GridResult:
            with stage(0, 0.05):
                terrain = ground.load()
            with stage(0.05, 0.07):
                field = model.load() if model else None
            with stage(0.07, 1):
                return core.nt_disturbance(gravity.load(), terrain, field=field, **layout, **options.load())

        return outputs.write(run.compute(job, 5, 97), 100, None)
