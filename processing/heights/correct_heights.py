"""The algorithm correctheights."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core import heights
from ...core.reference import SIGMAS
from ..algorithm import Algorithm
from ..inputs import (
    BuiltinModel,
    DisturbanceInput,
    ErrorsInput,
    Features,
    FieldSample,
    GroundInput,
    HeightField,
    Input,
    ObservedGravity,
    PointsInput,
    Scheduler,
    surface_options,
)
from ..outputs import Output, Report, ReportOutput, Result, Table, TableOutput
from ..text import tr

_FIELDS = ("c_terrain", "c_density", "c_nt", "c_normal", "c_shell", "c_total", "h_rigorous", "c_mader", "dem_offset")


class CorrectHeights(Algorithm):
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

    def inputs(self) -> list[Input]:
        return [
            PointsInput(tr("Benchmarks"), in_crs_of="DEM"),
            HeightField(tr("Helmert height (m)"), system="helmert", likely=FieldSample.levelled),
            ObservedGravity(
                tr(
                    "Gravity at the benchmark. Without it normal gravity serves, which moves a correction by under 0.1 "
                    "%."
                )
            ),
            GroundInput(),
            BuiltinModel(),
            DisturbanceInput(),
            surface_options(),
            ErrorsInput(disturbance=True),
            Scheduler(),
        ]

    def outputs(self) -> list[Output]:
        return [
            TableOutput(
                "OUTPUT", tr("Rigorous heights"), tr("The benchmarks with their corrections, coloured by c_total.")
            ),
            ReportOutput(),
        ]

    def compute(self, points: Features, ground: core.Ground, **options: Any) -> Result:
        found = core.correct_heights(ground, points.x, points.y, crs=points.wkt, **options)
        columns = correction_columns(found, ground) | {name: getattr(found, name) for name in ("status", *SIGMAS)}
        return Result(
            {
                "OUTPUT": Table(columns, added_to=points, shown="c_total"),
                "REPORT": Report(core.corrections_report, found, points=points, height_system="helmert"),
            },
            settings=found.settings,
            summary=[heights.limits_summary(found.limits)] if found.limits else [],
        )


def correction_columns(found: core.HeightCorrections, ground: core.Ground) -> dict[str, Any]:
    return {name: getattr(found, name) for name in ((*_FIELDS, "c_dens_3d") if ground.has_3d else _FIELDS)}
