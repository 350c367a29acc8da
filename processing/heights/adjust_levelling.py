"""The algorithm adjustlevelling."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ... import core
from ...core.reference import SYSTEMS
from ...core.runtime import Floats, listed
from ..algorithm import Algorithm
from ..inputs import (
    Auxiliary,
    BuiltinModel,
    Choice,
    DisturbanceInput,
    Features,
    FieldSample,
    GroundInput,
    Input,
    Number,
    PointGravityInput,
    PointsInput,
    StrictNumberField,
    TableInput,
    TextField,
    check_system,
    encoding_input,
    named,
    system_labels,
    vertical_feet,
)
from ..outputs import NumberOutput, Output, Result, Table, TableOutput, columns_of, lines
from ..run import Run
from ..text import tr

_LOOP_FIELDS = {
    "kind": str,
    "benchmarks": str,
    "sections": int,
    **dict.fromkeys(("length_km", "mis_raw", "mis_grav", "sigma"), float),
    "status": str,
}


class _KnownHeights(StrictNumberField):
    def _read(self, run: Run, rows: Features, field: str) -> Any:
        if vertical_feet(rows.crs):
            advice = tr(
                "The CRS of '{}' has heights in feet. Convert the known heights and the differences to metres, and "
                "assign the horizontal CRS alone."
            )
            raise core.InputError(advice.format(rows.name))
        check_system(rows, field, run.value("FIXED_SYSTEM"))
        return super()._read(run, rows, field)


class AdjustLevelling(Algorithm):
    def displayName(self) -> str:
        return tr("Adjust a levelling network")

    def tags(self) -> list[str]:
        return tr("least squares,geopotential,loop,misclosure,blunder,benchmark,leveling").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Adjusts levelled height differences with gravity, in geopotential numbers, and gives heights in the "
            "system you choose.\n"
            "The sections are a table with the names of two benchmarks and the levelled difference. The benchmarks "
            "are points with those names; one or more has a known height, which is held fixed.\n"
            "You get the heights with their <b>sigma</b>, the sections with their <b>residual</b>, and the loops with "
            "their misclosures without gravity (<b>mis_raw</b>) and with it (<b>mis_grav</b>). Suspect sections are "
            "named in the log and in <b>status</b>, and stay in the adjustment until you remove them.\n"
            "Each section also gets its orthometric (Helmert), normal and dynamic correction: <b>corr_ortho</b>, "
            "<b>corr_norm</b> and <b>corr_dyn</b>, to be added to the levelled difference."
        )

    def inputs(self) -> list[Input]:
        return [
            *_section_inputs(),
            Number(
                "SIGMA_KM",
                tr("Precision (mm per √km)"),
                tr("The standard deviation of one kilometre of levelling."),
                1.0,
                2,
            ),
            *_benchmark_inputs(),
            BuiltinModel.for_all_that_lacks(),
            PointGravityInput("BENCHMARKS"),
            GroundInput(optional=True),
            DisturbanceInput(advanced=True),
            Auxiliary(encoding_input(tr("Encoding of the file of sections"))),
        ]

    def outputs(self) -> list[Output]:
        return [
            TableOutput("OUTPUT", tr("Adjusted heights"), tr("The benchmarks, coloured by their sigma.")),
            TableOutput(
                "OUTPUT_SECTIONS",
                tr("Adjusted sections"),
                tr("Straight lines, coloured by their residuals."),
                "line",
                optional=True,
            ),
            TableOutput(
                "LOOPS",
                tr("Loops"),
                tr("Closed loops, and lines between known heights, coloured by their misclosures."),
                "line",
                optional=True,
            ),
            NumberOutput("VARIANCE_FACTOR", tr("A posteriori variance factor")),
            NumberOutput("FREEDOM", tr("Degrees of freedom")),
            NumberOutput("SUSPECTS", tr("Number of suspect sections and known heights")),
        ]

    def compute(
        self,
        sections: Features,
        points: Features,
        names: list[str],
        known: list[float],
        system: str,
        sigma_km: float,
        **options: Any,
    ) -> Result:
        observed = core.Sections(**{name: options.pop(name) for name in ("start", "end", "rise", "length", "sigma")})
        found = core.adjust_levelling(
            names,
            points.x,
            points.y,
            known,
            observed,
            system=system,
            crs=points.wkt,
            sigma_km=sigma_km / 1000,
            **options,
        )
        columns = {
            "geopot": found.geopotential,
            SYSTEMS[system]: found.height,
            "sigma": found.sigma,
            "g_used": found.gravity,
            "g_source": found.gravity_source,
            "status": found.status,
        }
        remarks = (*found.section_status.remarks, *found.status.remarks)
        return Result(
            {
                "OUTPUT": Table(columns, added_to=points, shown="sigma"),
                "OUTPUT_SECTIONS": _section_table(found, sections, points),
                "LOOPS": _loop_table(found, points, names),
                "VARIANCE_FACTOR": found.variance_factor,
                "FREEDOM": found.freedom,
                "SUSPECTS": sum(any(remark.kind == "suspect" for remark in row) for row in remarks),
            },
            settings=found.settings,
        )


def _section_inputs() -> list[Input]:
    def required(role: str) -> dict[str, Any]:
        return {"layer": "SECTIONS", "optional": False, "argument": role, "likely": named(role)}

    return [
        TableInput(
            "SECTIONS",
            tr("Sections"),
            tr("A line layer or a table, with a row for each section. A file may have titles, blanks or semicolons."),
            texts=["FROM_FIELD", "TO_FIELD"],
            numbers=["DIFFERENCE_FIELD"],
        ),
        TextField(
            "FROM_FIELD", tr("From benchmark"), tr("The name of the benchmark where it starts."), **required("start")
        ),
        TextField("TO_FIELD", tr("To benchmark"), tr("The name of the benchmark where it ends."), **required("end")),
        StrictNumberField(
            "DIFFERENCE_FIELD",
            tr("Levelled difference (m)"),
            tr("Positive uphill, and without any correction for gravity."),
            **required("rise"),
        ),
        StrictNumberField(
            "LENGTH_FIELD",
            tr("Length (km)"),
            tr("It sets the weight. By default, the distance between the ends."),
            layer="SECTIONS",
            likely=named("length"),
        ),
        StrictNumberField(
            "SIGMA_FIELD",
            tr("Standard deviation of the difference (m)"),
            tr("Where it is filled in, it sets the weight in place of the length."),
            layer="SECTIONS",
            advanced=True,
        ),
    ]


def _benchmark_inputs() -> list[Input]:
    required: dict[str, Any] = {"layer": "BENCHMARKS", "optional": False}
    return [
        PointsInput(
            tr("Benchmarks"),
            tr("A row for each name in the sections. A turning point needs no position."),
            name="BENCHMARKS",
            in_crs_of="DEM",
        ),
        TextField(
            "ID_FIELD",
            tr("Name"),
            tr("The name that the sections use."),
            argument="names",
            likely=named("name"),
            **required,
        ),
        _KnownHeights(
            "FIXED_FIELD",
            tr("Known height (m)"),
            tr("Filled in for the fixed benchmarks, and empty for all others."),
            argument="known",
            likely=FieldSample.known_height,
            **required,
        ),
        Choice(
            "FIXED_SYSTEM",
            tr("System of the known heights"),
            tr("They are held fixed. Ellipsoidal heights, from GNSS, need the built-in model."),
            system_labels(),
            "helmert",
            argument="known_system",
        ),
        Choice(
            "SYSTEM",
            tr("System of the results"),
            tr("Mader's, Niethammer's and rigorous heights need a DEM, and ellipsoidal ones the built-in model."),
            system_labels(),
            "helmert",
        ),
    ]


def _section_table(found: core.Adjustment, sections: Features, points: Features) -> Table:
    columns = {
        "residual": found.residual,
        "redundancy": found.redundancy,
        "w_test": found.standardised,
        "status": found.section_status,
        "corr_ortho": found.corrections["helmert"],
        "corr_norm": found.corrections["normal"],
        "corr_dyn": found.corrections["dynamic"],
    }
    shapes = lines([_route(points, ends) for ends in found.section_ends.tolist()])
    return Table(columns, added_to=sections, shapes=shapes, crs=points.wkt, shown="residual", sized=True)


def _loop_table(found: core.Adjustment, points: Features, names: list[str]) -> Table:
    rows, routes = [], []
    for loop in found.loops:
        visited = loop.benchmarks.tolist()
        kind, route = "loop" if visited[0] == visited[-1] else "line", listed([names[at] for at in visited], 12)
        figures = loop.length, loop.misclosure, loop.misclosure_with_gravity, loop.sigma
        rows.append([kind, route[:254], len(visited) - 1, *figures, loop.status])
        routes.append(_route(points, visited))
    return Table(columns_of(_LOOP_FIELDS, rows), shapes=lines(routes), crs=points.wkt, shown="mis_grav", sized=True)


def _route(points: Features, benchmarks: Sequence[int]) -> Floats:
    """Through those of the benchmarks that have a position."""
    return np.array([(points.x[at], points.y[at]) for at in benchmarks if not math.isnan(points.x[at])])
