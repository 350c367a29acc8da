"""The algorithm correctheights."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.heights import SIGMAS
from ...core.runtime.progress import Progress, part
from ..algorithm import Run
from ..groups import HeightsAlgorithm
from ..inputs import parameters
from ..inputs.ground import GroundSources, add_ground
from ..inputs.points import PointLayer
from ..inputs.rasters import load_optional, optional_raster
from ..inputs.uncertainty import ErrorSources, add_input_errors
from ..outputs.added_columns import write_with_columns
from ..outputs.presentation import diverging
from ..outputs.tables import check_destination
from ..text import tr


class CorrectHeights(HeightsAlgorithm):
    FIELDS = ("c_terrain", "c_density", "c_nt", "c_normal", "c_shell", "c_total", "h_rigorous", "c_mader", "dem_offset")

    def name(self) -> str:
        return "correctheights"

    def displayName(self) -> str:
        return tr("Correct Helmert heights")

    def tags(self) -> list[str]:
        return tr("rigorous,orthometric,benchmark,levelling,terrain,Niethammer,Mader").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Turns the Helmert orthometric heights of benchmarks into rigorous orthometric heights "
            "(Santos et al. 2006). In mountains the two differ by centimetres to decimetres.\n"
            "The output has these new fields, in metres:\n"
            "<b>h_rigorous</b>: the height plus <b>c_total</b>, the sum of five terms.\n"
            "<b>c_terrain</b>: the shape of the ground (Niethammer's correction).\n"
            "<b>c_density</b>: rock that is not of the standard density. It needs a density raster or 3D density. "
            "With the latter, <b>c_dens_3d</b> shows how much of it the reference model lacks.\n"
            "<b>c_nt</b>: the masses below the geoid. It needs a gravity disturbance.\n"
            "<b>c_normal</b>, <b>c_shell</b>: small terms for normal gravity and the Earth's curvature.\n"
            "<b>c_mader</b>: Mader's form of c_terrain, for comparison only.\n"
            "<b>dem_offset</b>: the height minus that of the DEM.\n"
            "<b>s_total</b>: the sigma of c_total, from <b>s_terrain</b>, <b>s_density</b> and <b>s_nt</b>. It rests "
            "on the errors of the inputs, under Advanced, and does not hold the error of the levelling.\n"
            "A term without its input is NULL, and the total is then partial: the log says by how much it can be off. "
            "Read the field <b>status</b> before you use a height."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        parameters.add_points(self, tr("Benchmarks"), tr("Helmert height (m)"))
        parameters.add(
            self,
            parameters.field(parameters.GRAVITY_FIELD, tr("Observed gravity (mGal)")),
            tr("Gravity at the benchmark. Without it normal gravity serves, which moves a correction by under 0.1 %."),
        )
        add_ground(self)
        parameters.add_disturbance(self)
        parameters.add_surface_options(self)
        add_input_errors(self)
        parameters.add_scheduler(self)
        parameters.add_point_output(
            self, tr("Rigorous heights"), tr("The benchmarks with their corrections, coloured by c_total.")
        )

    def execute(self, run: Run) -> dict[str, Any]:
        check_destination(run, parameters.OUTPUT)
        ground = GroundSources(run)
        disturbance = optional_raster(run, parameters.NT_DISTURBANCE)
        points = PointLayer(run, parameters.INPUT, ground.dem.crs, 10)
        height = points.required_heights(parameters.HEIGHT_FIELD)
        gravity = points.chosen(parameters.GRAVITY_FIELD)
        options, errors = parameters.surface_options(run), ErrorSources(run)
        options["scheduler"] = run.get("String", parameters.SCHEDULER)

        def job(progress: Progress) -> core.HeightCorrections:
            return core.correct_heights(
                ground.load(part(progress, 0, 0.1)),
                points.x,
                points.y,
                height,
                crs=ground.dem.wkt,
                gravity=gravity,
                nt_disturbance=load_optional(disturbance, part(progress, 0.1, 0.12)),
                errors=errors.load(),
                progress=part(progress, 0.12, 1),
                **options,
            )

        result = run.compute(job, 10, 70)
        run.warn(result.notes)
        names = [*self.FIELDS, "c_dens_3d"] if ground.has_3d else self.FIELDS
        columns = {name: getattr(result, name) for name in (*names, "status", *SIGMAS)}
        look = diverging("c_total", result.c_total)
        return {parameters.OUTPUT: write_with_columns(points, parameters.OUTPUT, columns, look, 100)}
