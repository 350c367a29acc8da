"""The corrections at places on the DEM, for the map tool. It is not in the toolbox."""

from __future__ import annotations

from typing import Any

import numpy as np

from ... import core
from ...core.runtime.progress import Progress, part
from ..algorithm import Run
from ..groups import HeightsAlgorithm
from ..inputs import parameters
from ..inputs.ground import GroundSources, add_ground
from ..inputs.points import PointLayer
from ..inputs.rasters import load_optional, optional_raster
from ..inputs.uncertainty import ErrorSources, add_input_errors
from ..text import tr

TERMS = ("c_total", "c_terrain", "c_density", "c_nt", "c_normal", "c_shell")


class Probe(HeightsAlgorithm):
    def name(self) -> str:
        return "probe"

    def displayName(self) -> str:
        return tr("Inspect corrections")

    def initAlgorithm(self, config: Any = None) -> None:
        parameters.add_point_layer(self, self.displayName())
        add_ground(self)
        parameters.add_disturbance(self)
        add_input_errors(self)

    def execute(self, run: Run) -> dict[str, Any]:
        """A list for each term, and for s_total, height and notes."""
        sources, disturbance = GroundSources(run), optional_raster(run, parameters.NT_DISTURBANCE)
        points, errors = PointLayer(run, parameters.INPUT, sources.dem.crs, 5), ErrorSources(run)

        def job(progress: Progress) -> dict[str, Any]:
            from ...core.grids.coordinates import to_lonlat

            ground = sources.load(part(progress, 0, 0.3))
            place = to_lonlat(ground.dem.wkt, np.array(points.x), np.array(points.y))
            height = np.where(ground.dem.has_data(*place), np.maximum(ground.dem.sample(*place), 0), np.nan)
            if np.isnan(height).all():
                raise core.InputError(tr("The DEM '{}' has no heights there.").format(sources.dem.name))
            nt_disturbance = load_optional(disturbance, part(progress, 0.3, 0.4))
            found = core.correct_heights(
                ground,
                *place,
                height,
                nt_disturbance=nt_disturbance,
                errors=errors.load(),
                field=core.builtin_field(),
                progress=part(progress, 0.4, 1),
            )
            columns = {name: getattr(found, name).tolist() for name in (*TERMS, "s_total")}
            return columns | {"height": height.tolist(), "notes": found.notes}

        return run.compute(job, 5, 100)
