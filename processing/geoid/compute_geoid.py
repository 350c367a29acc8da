"""The algorithm computegeoid."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterBoolean

from ... import core
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import GeoidAlgorithm
from ..inputs import geoid_methods, gravity_data, parameters
from ..inputs.geodetic import ANOMALY
from ..inputs.global_model import ModelSource, add_model_file, add_model_options
from ..inputs.ground import GroundSources, add_ground
from ..inputs.uncertainty import ErrorSources, add_input_errors, add_sigma_map, write_sigma_map
from ..outputs.grids import GridOutputs
from ..outputs.reports import Report, add_report
from ..text import tr


class ComputeGeoid(GeoidAlgorithm):
    SIGMAS = "SIGMAS"
    GEODETIC_GRIDS = (ANOMALY,)

    def name(self) -> str:
        return "computegeoid"

    def displayName(self) -> str:
        return tr("Compute a geoid")

    def tags(self) -> list[str]:
        return tr("Stokes,Helmert,quasigeoid,gravimetric,gravity,sigma,error budget").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Computes a Stokes-Helmert geoid from gravity, a DEM and a global geopotential model, best one from "
            "satellites alone, by remove-compute-restore. Give stations or a grid of free-air anomalies. With both, "
            "the grid fills the stations' gaps.\n"
            "The bands are <b>geoid</b>, <b>quasigeoid</b> and <b>sigma</b>, in metres above GRS80, then the "
            "components and the error budget. <b>s_quasi</b> is the quasigeoid's sigma. The report maps them all.\n"
            "Gravity and the DEM should reach a degree beyond the extent; the log says if they do not. Test the result "
            "with 'Compare GNSS/levelling with a geoid' before you publish it."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        gravity_data.add_gravity_data(self)
        add_ground(self)
        add_model_file(self)
        geoid_methods.add_kernel(self, from_errors=True)
        geoid_methods.add_geoid_grid(self)
        add_model_options(self)
        geoid_methods.add_chain_options(self)
        parameters.add(
            self,
            QgsProcessingParameterBoolean(self.SIGMAS, tr("Compute sigmas"), True),
            tr("They take about a third of the time."),
            advanced=True,
        )
        add_input_errors(self)
        parameters.add_scheduler(self)
        parameters.add_grid_outputs(self, tr("Geoid"))
        add_sigma_map(self, tr("The band sigma and its parts, as a map of their own."))
        add_report(self)

    def execute(self, run: Run) -> dict[str, Any]:
        ground, model, options = GroundSources(run), ModelSource(run), geoid_methods.Methods(run)
        layout, outputs = parameters.grid_options(run, ground.dem.crs), GridOutputs(run, ground.dem.crs)
        errors, report = ErrorSources(run) if run.get("Boolean", self.SIGMAS) else None, Report(run)
        gravity, scheduler = gravity_data.GravityData(run, 3), run.get("String", parameters.SCHEDULER)

        def job() -> tuple[core.Geoid, str]:
            with stage(0.01, 0.04):
                field, terrain = model.load(), ground.load()
            with stage(0.04, 0.97):
                result = core.compute_geoid(
                    gravity.load(),
                    terrain,
                    field,
                    errors=errors.load() if errors else None,
                    scheduler=scheduler,
                    **layout,
                    **options.load(field),
                )
            return result, report.of_geoid(result)

        result, page = run.compute(job, 3, 97)
        sigmas = {name: band for name, band in result.bands.items() if name == "sigma" or name.startswith("s_")}
        sigmas.pop("s_quasi", None)
        return outputs.write(result, 99, None) | write_sigma_map(run, sigmas) | report.write(page)
