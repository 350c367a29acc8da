"""The algorithm convertheights."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterRasterLayer

from ... import core
from ...core.reference import SYSTEMS
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import HeightsAlgorithm
from ..inputs import parameters
from ..inputs.geodetic import (
    ANOMALY,
    GEOID,
    GeoidChoice,
    GravitySources,
    add_geoid_kind,
    add_gravity,
    chosen_system,
    system_parameter,
)
from ..inputs.global_model import BuiltinModel, add_builtin_model
from ..inputs.ground import add_ground, optional_ground
from ..inputs.points import PointLayer
from ..inputs.rasters import load_optional, optional_raster
from ..outputs.added_columns import write_with_columns
from ..outputs.presentation import diverging
from ..text import tr


class ConvertHeights(HeightsAlgorithm):
    FROM = "FROM"
    TO = "TO"
    GEODETIC_GRIDS = (GEOID, ANOMALY)

    def name(self) -> str:
        return "convertheights"

    def displayName(self) -> str:
        return tr("Convert between height systems")

    def tags(self) -> list[str]:
        return tr("normal,dynamic,orthometric,ellipsoidal,geopotential,geoid,quasigeoid,GNSS").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Converts heights from any system to any other.\n"
            "<b>Gravity</b> is needed between an orthometric height and a geopotential number, a dynamic or a normal "
            "height. Give a field, or a grid of anomalies. The field <b>g_source</b> says which was used.\n"
            "<b>A DEM</b> is needed for Mader's, Niethammer's and rigorous heights.\n"
            "<b>A geoid or quasigeoid</b> is needed for ellipsoidal heights.\n"
            "<b>The built-in model</b> gives gravity and the geoid where you give none. Add a DEM: in mountains it "
            "halves the error. Observed gravity at some points improves the prediction at the others.\n"
            "The new height is in a field named after its system, and <b>h_change</b> is the new minus the old."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        parameters.add_points(
            self, tr("Points"), tr("Height"), tr("In metres, or m²/s² for a geopotential number (10 to the kGal·m).")
        )
        parameters.add(
            self,
            system_parameter(self.FROM, tr("From")),
            tr("The system of the heights given. By default, what the field declares, or else Helmert's."),
        )
        parameters.add(self, system_parameter(self.TO, tr("To"), "normal"), tr("The system wanted."))
        add_builtin_model(
            self,
            tr(
                "EGM2008, with the terrain of the DEM if there is one, gives whatever you do not: "
                "gravity, a quasigeoid for ellipsoidal heights, and the term c_nt."
            ),
        )
        add_gravity(self)
        parameters.add(
            self,
            QgsProcessingParameterRasterLayer(GEOID, tr("Geoid or quasigeoid (m)"), optional=True),
            tr("A raster, a file in any format of 'Import a geoid grid', or a global model (.gfc)."),
        )
        kinds = [
            tr("A geoid, for Helmert heights"),
            tr("A quasigeoid, for normal heights"),
            tr("A geoid, for rigorous heights"),
        ]
        add_geoid_kind(
            self,
            tr("That model is"),
            kinds,
            tr(
                "An ellipsoidal height minus the model is a height of this kind. A national model gives the "
                "national heights."
            ),
        )
        add_ground(self, optional=True)
        parameters.add_disturbance(self, advanced=True)
        parameters.add_surface_options(self)
        parameters.add_point_output(
            self, tr("Converted heights"), tr("The points with their new heights, coloured by the change.")
        )

    def execute(self, run: Run) -> dict[str, Any]:
        ground, disturbance = optional_ground(run), optional_raster(run, parameters.NT_DISTURBANCE)
        points = PointLayer(run, parameters.INPUT, ground.dem.crs if ground else None, 10)
        source, target = points.height_system(self.FROM, list(SYSTEMS), "helmert"), chosen_system(run, self.TO)
        options = parameters.surface_options(run)
        # With nothing to convert, the user only gives the heights another name.
        system = "" if source == target != "geopotential" else source
        height = points.required_heights(parameters.HEIGHT_FIELD, system)
        gravity, chosen, model = GravitySources(run, points), GeoidChoice(run), BuiltinModel(run)
        geoid, geoid_system = chosen.grid, ("helmert", "normal", "rigorous")[chosen.kind]
        band = "quasigeoid" if geoid_system == "normal" else "geoid"

        def job() -> core.ConvertedHeights:
            with stage(0, 0.1):
                return core.convert_heights(
                    points.x,
                    points.y,
                    height,
                    source,
                    target,
                    crs=points.wkt,
                    ground=ground.load() if ground else None,
                    nt_disturbance=load_optional(disturbance),
                    geoid=geoid.load(band, geoid_system, geoid_system not in (source, target)) if geoid else None,
                    geoid_system=geoid_system,
                    field=chosen.field() or model.load(),
                    **gravity.load(),
                    **options,
                )

        result = run.compute(job, 10, 70)
        if geoid and "ellipsoidal" in (source, target):
            run.feedback.pushInfo(_geoid_reminder(geoid_system))
        run.warn(result.notes)
        run.record(result.settings)
        return {parameters.OUTPUT: _write(points, height, result, source, target)}


def _geoid_reminder(geoid_system: str) -> str:
    return {
        "helmert": tr("An ellipsoidal height minus the model is taken as a Helmert height."),
        "normal": tr("An ellipsoidal height minus the model is taken as a normal height."),
        "rigorous": tr("An ellipsoidal height minus the model is taken as a rigorous height."),
    }[geoid_system]


def _write(points: PointLayer, given: list[float], result: core.ConvertedHeights, source: str, target: str) -> str:
    are_lengths = "geopotential" not in (source, target)
    change = result.height - np.array(given) if are_lengths else np.full(len(given), np.nan)
    columns = {
        SYSTEMS[target]: result.height,
        "h_change": change,
        "g_used": result.gravity,
        "g_source": result.gravity_source,
        "status": result.status,
    }
    look = diverging("h_change", change) if are_lengths else None
    return write_with_columns(points, parameters.OUTPUT, columns, look, 100)
