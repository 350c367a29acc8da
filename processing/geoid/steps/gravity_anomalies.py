"""The algorithm gravityanomalies."""

from __future__ import annotations

from typing import Any

from .... import core
from ....core.reference import STANDARD_DENSITY
from ....core.runtime import stage
from ...algorithm import Run
from ...groups import GeoidStep
from ...inputs import geoid_methods, gravity_data, parameters
from ...inputs.global_model import add_model_file, add_model_options, optional_model
from ...inputs.ground import GroundSources, add_ground
from ...outputs.added_columns import write_with_columns
from ...outputs.presentation import spanning
from ...text import tr


class GravityAnomalies(GeoidStep):
    REDUCTION_DENSITY = "REDUCTION_DENSITY"

    def name(self) -> str:
        return "gravityanomalies"

    def displayName(self) -> str:
        return tr("1. Gravity anomalies at stations")

    def tags(self) -> list[str]:
        return tr("free-air,Bouguer,no-topography,disturbance,outlier,duplicate,terrain correction").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Reduces observed gravity, and checks each station against its neighbours. All results are in mGal.\n"
            "<b>free_air</b>: the free-air anomaly. <b>bouguer</b>: that minus the attraction of the whole Earth's "
            "topography. <b>nt_anom</b>: the no-topography anomaly, which also lacks its potential.\n"
            "<b>boug_simp</b> and <b>boug_comp</b> are the classical simple and complete Bouguer anomalies, with the "
            "spherical cap and the atmosphere. They differ by <b>terr_corr</b>, the terrain correction to 166.735 km. "
            "<b>status</b> says how stations at sea and below sea level were taken.\n"
            "With a global geopotential model, <b>dist</b> and <b>nt_dist</b> are the disturbances, and <b>helmert</b> "
            "is complete.\n"
            "<b>used</b> is 0 for outliers and for repeats, which are merged into their first row. Edit it to overrule "
            "that; the next step heeds it. <b>cv_misfit</b> is the leave-one-out misfit to the neighbours."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        gravity_data.add_stations(self, parameters.INPUT)
        add_ground(self)
        parameters.add(
            self,
            parameters.number(self.REDUCTION_DENSITY, tr("Reduction density (kg/m³)"), STANDARD_DENSITY, 2),
            tr("Of the rock in terr_corr, boug_simp and boug_comp. A density model does not enter those three."),
        )
        add_model_file(self, tr("It gives the geoid's height, for disturbances."), optional=True)
        add_model_options(self, datum=False)
        geoid_methods.add_atmosphere(self)
        parameters.add_point_output(self, tr("Gravity anomalies"), tr("The stations, coloured by bouguer."))

    def execute(self, run: Run) -> dict[str, Any]:
        ground, model, options = GroundSources(run), optional_model(run), geoid_methods.Methods(run)
        stations = gravity_data.StationSource(run, parameters.INPUT, 10)
        density = run.get("Double", self.REDUCTION_DENSITY)

        def job() -> core.GravityAnomalies:
            with stage(0, 0.1):
                terrain = ground.load()
            with stage(0.1, 0.15):
                field = model.load() if model else None
            with stage(0.15, 1):
                return core.gravity_anomalies(
                    stations.load(), terrain, field=field, reduction_density=density, **options.load()
                )

        result = run.compute(job, 10, 80)
        run.warn(result.notes)
        run.record(result.settings)
        columns = {**result.values, "status": result.status}
        look = spanning("bouguer", result.values["bouguer"], "mGal")
        return {parameters.OUTPUT: write_with_columns(stations.layer, parameters.OUTPUT, columns, look, 100)}
