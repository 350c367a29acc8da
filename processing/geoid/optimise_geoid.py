"""The algorithm optimisegeoid."""

from __future__ import annotations

from typing import Any

from ... import core
from ..algorithm import Algorithm
from ..inputs import (
    Choice,
    Features,
    FieldSample,
    GravityDataInput,
    GroundInput,
    HeightField,
    Input,
    ModelInput,
    NumberList,
    PointsInput,
    UndulationsInput,
    chain_options,
    kernel_choice,
    model_options,
    unit_choice,
)
from ..outputs import NumberOutput, Output, Report, ReportOutput, Result, Table, TableOutput, columns_of
from ..text import tr


class _Caps(NumberList):
    def _separator(self, text: str) -> str:
        """A comma between digits may be a decimal one, so it parts caps only if points are used too."""
        return r"[\s;,]+" if "." in text else r"[\s;]+|,\s+"


class OptimiseGeoid(Algorithm):
    def displayName(self) -> str:
        return tr("Find the best degree and cap")

    def tags(self) -> list[str]:
        return tr("optimise,search,GNSS,levelling,kernel,Foroughi,cross-validation").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Computes the geoid at your GNSS/levelling points for many reference degrees and caps, and finds the pair "
            "that fits best. Then give that pair to 'Compute a geoid'.\n"
            "The table has the <b>mean</b>, <b>std</b> and <b>range</b> of the residuals (m) for each pair, and the "
            "report has heat maps.\n"
            "The best fit flatters the geoid, since the same points chose it. Publish the cross-validated figure."
        )

    def inputs(self) -> list[Input]:
        levelled = HeightField(
            tr("Levelled height (m)"),
            tr("Orthometric or normal."),
            system="",
            name="LEVELLED_FIELD",
            optional=True,
            with_unit=False,
            likely=FieldSample.levelled,
        )
        return [
            PointsInput(tr("GNSS/levelling points"), tr("Some dozens, in any CRS.")),
            UndulationsInput(tr("From GNSS, on GRS80."), levelled),
            Choice(
                "HEIGHT_KIND",
                tr("The levelled heights are"),
                tr("Normal heights are compared with the quasigeoid."),
                {"geoid": tr("Orthometric"), "quasigeoid": tr("Normal")},
                "geoid",
                argument="kind",
            ),
            GravityDataInput(),
            GroundInput(),
            ModelInput(),
            NumberList(
                "DEGREES",
                tr("Degrees to try"),
                tr("Separated by spaces. By default 90, 100 and so on, up to 300."),
                advanced=True,
            ),
            _Caps(
                "CAPS",
                tr("Caps to try (degrees)"),
                tr("Separated by spaces. By default 0.5, 0.75 and so on, up to 2."),
                advanced=True,
            ),
            kernel_choice(),
            model_options(datum=True),
            chain_options(),
            unit_choice("STATION_UNIT"),
        ]

    def outputs(self) -> list[Output]:
        return [
            TableOutput("OUTPUT", tr("Fit of each pair"), tr("A table with a row for each degree and cap."), "none"),
            ReportOutput(),
            NumberOutput("BEST_DEGREE", tr("Best reference degree")),
            NumberOutput("BEST_CAP", tr("Best cap (degrees)")),
            NumberOutput("STD", tr("Its standard deviation (m)")),
            NumberOutput("CV_STD", tr("Cross-validated standard deviation (m)")),
        ]

    def compute(self, points: Features, **options: Any) -> Result:
        found = core.optimise_geoid(x=points.x, y=points.y, crs=points.wkt, **options)
        rows = [
            [degree, cap, *(values[row, column] for values in (found.mean, found.std, found.spread))]
            for row, degree in enumerate(found.degrees)
            for column, cap in enumerate(found.caps)
        ]
        kinds = {"degree": int, **dict.fromkeys(("cap", "mean", "std", "range"), float)}
        figures = {"STD": found.std.min(), "CV_STD": found.cross_validated}
        return Result(
            {
                "OUTPUT": Table(columns_of(kinds, rows)),
                "REPORT": Report(core.geoid_report, found),
                "BEST_DEGREE": found.best.degree,
                "BEST_CAP": found.best.cap,
                **figures,
            },
            settings=found.settings | {name.lower(): f"{value:.4f} m" for name, value in figures.items()},
        )
