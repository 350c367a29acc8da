"""The algorithm correctheights."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.heights import limits_summary
from ...core.reference import SIGMAS
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import HeightsAlgorithm
from ..inputs import parameters
from ..inputs.global_model import BuiltinModel, add_builtin_model
from ..inputs.ground import GroundSources, add_ground
from ..inputs.points import PointLayer
from ..inputs.rasters import load_optional, optional_raster
from ..inputs.uncertainty import ErrorSources, add_input_errors
from ..outputs.added_columns import write_with_columns
from ..outputs.presentation import diverging
from ..outputs.reports import Report, add_report
from ..text import tr, worded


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
            "<b>c_nt</b>: the masses below the geoid. It needs the built-in model, or a disturbance from local "
            "gravity.\n"
            "<b>c_normal</b>, <b>c_shell</b>: small terms for normal gravity and the Earth's curvature.\n"
            "<b>c_mader</b>: Mader's form of c_terrain, for comparison only.\n"
            "<b>dem_offset</b>: the height minus that of the DEM.\n"
            "<b>s_total</b>: the sigma of c_total, from <b>s_terrain</b>, <b>s_density</b> and <b>s_nt</b>. It rests "
            "on the errors of the inputs, under Advanced, and does not hold the error of the levelling.\n"
            "A term without its input is NULL, and s_total then holds its expected size. The log and the report say "
            "what limits the result, and which input would help most. "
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
        add_builtin_model(self, tr("EGM2008 with the DEM's terrain gives the term c_nt, wherever no disturbance does."))
        parameters.add_disturbance(self)
        parameters.add_surface_options(self)
        add_input_errors(self)
        parameters.add_scheduler(self)
        parameters.add_point_output(
            self, tr("Rigorous heights"), tr("The benchmarks with their corrections, coloured by c_total.")
        )
        add_report(self)

    def execute(self, run: Run) -> dict[str, Any]:
        ground, model, report = GroundSources(run), BuiltinModel(run), Report(run)
        disturbance = optional_raster(run, parameters.NT_DISTURBANCE)
        points = PointLayer(run, parameters.INPUT, ground.dem.crs, 10)
        height = points.required_heights(parameters.HEIGHT_FIELD, "helmert")
        gravity = points.chosen(parameters.GRAVITY_FIELD)
        options, errors = parameters.surface_options(run), ErrorSources(run)
        options["scheduler"] = run.get("String", parameters.SCHEDULER)

        point_names = points.point_names() if report.path else None
        report.describe("helmert")

        def job() -> tuple[core.HeightCorrections, str]:
            with stage(0.1, 0.12):
                result = core.correct_heights(
                    ground.load(),
                    points.x,
                    points.y,
                    height,
                    crs=ground.dem.wkt,
                    gravity=gravity,
                    nt_disturbance=load_optional(disturbance),
                    errors=errors.load(),
                    field=model.load(),
                    **options,
                )
            return result, report.of_corrections(result, points.name, point_names)

        result, page = run.compute(job, 10, 70)
        run.warn(result.notes)
        run.record(result.settings)
        if result.limits:
            run.feedback.pushInfo(worded(limits_summary(result.limits)))
        names = [*self.FIELDS, "c_dens_3d"] if ground.has_3d else self.FIELDS
        columns = {name: getattr(result, name) for name in (*names, "status", *SIGMAS)}
        look = diverging("c_total", result.c_total)
        return {parameters.OUTPUT: write_with_columns(points, parameters.OUTPUT, columns, look, 100)} | report.write(
            page
        )
