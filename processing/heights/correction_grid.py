"""The algorithm correctiongrid."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterBoolean

from ... import core
from ...core.reference import SIGMAS
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import HeightsAlgorithm
from ..inputs import parameters
from ..inputs.global_model import BuiltinModel, add_builtin_model
from ..inputs.ground import GroundSources, add_ground
from ..inputs.rasters import load_optional, optional_raster
from ..inputs.uncertainty import OUTPUT_SIGMA, ErrorSources, add_input_errors, add_sigma_map, write_sigma_map
from ..outputs.grids import GridOutputs
from ..text import tr


class CorrectionGrid(HeightsAlgorithm):
    MADER = "MADER"

    def name(self) -> str:
        return "correctiongrid"

    def displayName(self) -> str:
        return tr("Grid of height corrections")

    def tags(self) -> list[str]:
        return tr("rigorous,orthometric,Helmert,raster,contour,map,terrain").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Maps the correction from Helmert to rigorous orthometric heights, for a point on the ground at the centre "
            "of each cell.\n"
            "The first band, <b>c_total</b>, is what to add to a Helmert height, in metres. The other bands are its "
            "terms, as in 'Correct Helmert heights'. A term without its input has no band, and the total is then "
            "partial: the log says by how much it can be off.\n"
            "The correction changes quickly on slopes. For benchmarks use 'Correct Helmert heights', rather than "
            "sampling this grid."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        add_ground(self)
        add_builtin_model(self, tr("EGM2008 with the DEM's terrain gives the term c_nt, wherever no disturbance does."))
        parameters.add_disturbance(self)
        parameters.add_grid(self)
        parameters.add(
            self,
            QgsProcessingParameterBoolean(self.MADER, tr("Add Mader's correction as a band"), False),
            tr("Mader's form of the terrain term, for comparison. It is not part of the total."),
            advanced=True,
        )
        parameters.add_grid_outputs(self, tr("Height correction"))
        add_input_errors(self)
        parameters.add_scheduler(self)
        add_sigma_map(self, tr("The sigma of c_total, s_total, and those of its terms."))

    def execute(self, run: Run) -> dict[str, Any]:
        ground, model = GroundSources(run), BuiltinModel(run)
        disturbance = optional_raster(run, parameters.NT_DISTURBANCE)
        layout = parameters.grid_options(run, ground.dem.crs) | parameters.scale_options(run)
        errors = ErrorSources(run) if run.is_set(OUTPUT_SIGMA) else None
        mader = run.get("Boolean", self.MADER)
        outputs = GridOutputs(run, ground.dem.crs)

        def job() -> core.GridResult:
            with stage(0.02, 0.03):
                return core.correction_grid(
                    ground.load(),
                    errors=errors.load() if errors else None,
                    nt_disturbance=load_optional(disturbance),
                    mader=mader,
                    field=model.load(),
                    **layout,
                )

        result = run.compute(job, 0, 92)
        sigmas = {name: result.bands.pop(name) for name in SIGMAS if name in result.bands}
        return outputs.write(result, 98) | write_sigma_map(run, sigmas)
