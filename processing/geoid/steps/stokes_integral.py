"""The algorithm stokesintegral."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterBoolean, QgsProcessingParameterRasterLayer

from .... import core
from ....core.runtime import stage
from ...algorithm import Run
from ...groups import GeoidStep
from ...inputs import geoid_methods, parameters
from ...inputs.geodetic import required_grid
from ...inputs.global_model import ModelSource, add_model_file, add_model_options
from ...inputs.ground import add_ground, optional_ground
from ...inputs.rasters import geographic_crs
from ...outputs.grids import GridOutputs
from ...text import tr


class StokesIntegral(GeoidStep):
    HELMERT = "HELMERT"
    GEODETIC_GRIDS = (parameters.INPUT,)

    def name(self) -> str:
        return "stokesintegral"

    def displayName(self) -> str:
        return tr("5. Stokes's integral")

    def tags(self) -> list[str]:
        return tr("co-geoid,kernel,Wong-Gore,Vaníček-Kleusberg,Meissl,far zone").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Turns Helmert anomalies on the geoid into the co-geoid. Give the same DEM and density as in the earlier "
            "steps: they are condensed in the global geopotential model too.\n"
            "<b>cogeoid</b> (m) is the sum of the reference spheroid <b>n_ref</b>, the near zone <b>n_near</b>, "
            "the far zone <b>n_far</b>, Hörmander's correction <b>n_centre</b> and the zero-degree term "
            "<b>n_zero</b>. <b>coverage</b> is the share of the cap that has data.\n"
            "Add the indirect effects from 'Helmert anomalies' to get the geoid."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        parameters.add(
            self,
            QgsProcessingParameterRasterLayer(parameters.INPUT, tr("Anomalies on the geoid (mGal)")),
            tr("Means over cells, with all their wavelengths. In voids and beyond, the geopotential model stands in."),
        )
        add_model_file(self)
        geoid_methods.add_kernel(self)
        add_model_options(self)
        add_ground(self, optional=True)
        parameters.add(
            self,
            QgsProcessingParameterBoolean(self.HELMERT, tr("They are Helmert anomalies"), True),
            tr("Turn it off for anomalies of the real field, as at sea. The model is then used as it is."),
            advanced=True,
        )
        parameters.add_extent(
            self, tr("By default, the input's."), tr("Cell size (degrees)"), tr("By default, the input's.")
        )
        parameters.add_grid_outputs(self, tr("Co-geoid"))

    def execute(self, run: Run) -> dict[str, Any]:
        source, model, ground = required_grid(run, parameters.INPUT), ModelSource(run), optional_ground(run)
        options, outputs = geoid_methods.Methods(run), GridOutputs(run, geographic_crs())
        layout = parameters.grid_options(run, geographic_crs()) | {"helmert": run.get("Boolean", self.HELMERT)}

        def job() -> core.GridResult:
            with stage(0, 0.1):
                field = model.load()
            with stage(0.1, 0.2):
                terrain = ground.load() if ground else None
            with stage(0.2, 1):
                return core.stokes_integral(
                    source.load("anomaly"), field, ground=terrain, **layout, **options.load(field)
                )

        return outputs.write(run.compute(job, 0, 95), 100, None)
