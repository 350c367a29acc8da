"""The algorithm assessheights."""

from __future__ import annotations

from typing import Any

import numpy as np

from ... import core
from ...core import presentation
from ...core.reference import SIGMAS, SYSTEMS
from ..algorithm import Algorithm
from ..heights.congruency import add_input_findings, residual_columns
from ..heights.correct_heights import correction_columns
from ..inputs import (
    ErrorsInput,
    Features,
    GeoidInput,
    GeoidKind,
    GeoidSource,
    GroundInput,
    HeightField,
    Input,
    PointsInput,
    RockUnitsInput,
    StationsInput,
    SystemChoice,
    density_field,
    ellipsoidal_field,
    geoid_model,
    rock_field,
    surface_options,
)
from ..outputs import Output, Report, ReportOutput, Result, SummaryOutput, Table, TableOutput
from ..text import tr


class AssessHeights(Algorithm):
    def displayName(self) -> str:
        return tr("Assess heights")

    def tags(self) -> list[str]:
        return tr("rigorous,orthometric,Helmert,benchmark,levelling,GNSS,geoid,report,start").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "From benchmarks and a DEM to rigorous heights and a report, in one run. The report says how large the "
            "corrections are, how sure, which benchmarks need a look, and which input would help most.\n"
            "Add whatever else you have. <b>GNSS heights</b> test the result against a geoid. <b>A geological map</b> "
            "gives the density of the rock. <b>Gravity stations</b> give the effect of the masses beneath. The "
            "built-in model, EGM2008 with the DEM's terrain, stands in for the geoid and for gravity.\n"
            "The output has the fields of 'Correct Helmert heights'. <b>h_rigorous</b> is the result, <b>c_total</b> "
            "the correction, <b>s_total</b> its sigma, and <b>status</b> says 'ok' or what to look at.\n"
            "With GNSS heights it also has those of 'Compare GNSS/levelling with a geoid': <b>residual</b> is for "
            "the heights as given, and <b>res_rigor</b> for the rigorous ones.\n"
            "For a spreadsheet or a text file, run 'Import a table of points' first."
        )

    def inputs(self) -> list[Input]:
        return [
            PointsInput(tr("Benchmarks"), in_crs_of="DEM"),
            HeightField(tr("Levelled height (m)"), system=lambda run: run.value("HEIGHT_KIND")),
            SystemChoice(
                "HEIGHT_KIND",
                tr("The levelled heights are"),
                tr(
                    "By default, what the field declares, or else Helmert's. NAVD 88 has Helmert heights; NGF-IGN69, "
                    "DHHN2016 and EVRF have normal heights. Those are first converted with predicted gravity."
                ),
                {"helmert": tr("Helmert orthometric"), "normal": tr("Normal")},
                usual="helmert",
            ),
            GroundInput(shown=()),
            ellipsoidal_field(tr("GNSS height (m)"), tr("Above the ellipsoid. It may be empty for some benchmarks.")),
            GeoidInput(tr("Geoid, for the GNSS heights (m)")),
            GeoidKind(
                tr("That model is"),
                tr(
                    "A geoid goes with orthometric heights, and a quasigeoid with normal ones. The heights are "
                    "converted."
                ),
            ),
            RockUnitsInput(
                "GEOLOGY",
                tr("Geological map"),
                tr(
                    "Polygons in any CRS. To check or correct how its rocks are read, use 'Build a density model', "
                    "and give the result as the density under Advanced."
                ),
                rock_field("GEOLOGY"),
                density_field("GEOLOGY", tr("Density of each rock unit (kg/m³)")),
            ),
            StationsInput(optional=True, beside_points=True),
            surface_options(),
            ErrorsInput(),
        ]

    def outputs(self) -> list[Output]:
        return [
            TableOutput(
                "OUTPUT", tr("Assessed heights"), tr("The benchmarks with their corrections, coloured by c_total.")
            ),
            ReportOutput(),
            SummaryOutput("SUMMARY", tr("The answers with which the report opens")),
        ]

    def compute(
        self,
        points: Features,
        ground: core.Ground,
        geoid: GeoidSource,
        geoid_kind: str,
        units: list[core.RockUnit] | None,
        units_crs: str | None,
        **options: Any,
    ) -> Result:
        found = core.assess_heights(
            ground,
            points.x,
            points.y,
            crs=points.wkt,
            geoid=geoid_model(geoid.grid, geoid_kind) if geoid.grid else None,
            field=geoid.field() or core.builtin_field(),
            geology=units,
            geology_crs=units_crs,
            **options,
        )
        add_input_findings(found)
        return Result(
            {
                "OUTPUT": Table(_columns(found), added_to=points, shown="c_total"),
                "REPORT": Report(core.assessment_report, found, points=points, height_system=found.system),
                "SUMMARY": Report(presentation.assessment_answers, found, points=points, height_system=found.system),
            },
            settings=found.settings,
        )


def _columns(found: core.Assessment) -> dict[str, Any]:
    columns = {} if found.system == "helmert" else {SYSTEMS["helmert"]: found.helmert}
    columns |= correction_columns(found.corrections, found.ground)
    columns |= {name: getattr(found.corrections, name) for name in SIGMAS}
    if compared := found.congruency:
        rigorous = np.full(len(found.height), np.nan) if compared.corrected is None else compared.corrected
        columns |= residual_columns(compared) | {"res_rigor": rigorous}
    return {**columns, "status": found.status}
