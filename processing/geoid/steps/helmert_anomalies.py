"""The algorithm helmertanomalies."""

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


class HelmertAnomalies(GeoidStep):
    GEODETIC_GRIDS = (parameters.INPUT,)

    def name(self) -> str:
        return "helmertanomalies"

    def displayName(self) -> str:
        return tr("3. Helmert anomalies")

    def tags(self) -> list[str]:
        return tr("DTE,SITE,PITE,condensation,atmosphere,ellipsoidal correction").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Condenses the topography and the atmosphere onto the geoid, in a grid of free-air anomalies.\n"
            "<b>helmert</b> (mGal) is the anomaly plus the direct topographic effect <b>dte</b>, the secondary "
            "indirect topographic effect <b>site</b>, their parts for density, "
            "<b>atmosphere</b>, the geoid-quasigeoid term <b>separation</b>, and the ellipsoidal corrections "
            "<b>ell_dist</b> and <b>ell_sphere</b>.\n"
            "<b>height</b>, <b>known</b> and <b>known_0</b> serve the downward continuation. Add the bands that begin "
            "with <b>pite</b> (m) to the co-geoid, to get the geoid."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        gravity_data.add_anomaly_grid(self, parameters.INPUT, tr("Free-air anomalies (mGal)"))
        gravity_data.add_gravity_sigma(self)
        add_ground(self)
        add_model_file(self, tr("It gives the ellipsoidal corrections, and steadies the next step."), optional=True)
        add_model_options(self, datum=False)
        geoid_methods.add_atmosphere(self)
        parameters.add_grid_outputs(self, tr("Helmert anomalies"), "mGal")

    def execute(self, run: Run) -> dict[str, Any]:
        ground, model, options = GroundSources(run), optional_model(run), geoid_methods.Methods(run)
        anomalies, outputs = gravity_data.AnomalySource(run, parameters.INPUT), GridOutputs(run, geographic_crs())

        def job() -> core.GridResult:
            with stage(0, 0.05):
                terrain = ground.load()
            with stage(0.05, 0.07):
                field = model.load() if model else None
            with stage(0.07, 1):
                return core.helmert_anomalies(anomalies.load(), terrain, field=field, **options.load())

        return outputs.write(run.compute(job, 0, 96), 100, None)
