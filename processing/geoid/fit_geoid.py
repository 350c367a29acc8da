"""The algorithm fitgeoid."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ... import core
from ...core import geoid as geoid_room
from ...core import presentation
from ...core.reference import SURFACES
from ...core.runtime import warn
from ..algorithm import Algorithm
from ..inputs import (
    Choice,
    Deferred,
    Features,
    GeoidInput,
    GridLayout,
    HeightField,
    Input,
    Number,
    PointsInput,
    SystemChoice,
    Text,
    difference_sigma_field,
    ellipsoidal_field,
    geographic_crs,
    geoid_grid,
    geoid_systems,
    system_labels,
)
from ..outputs import GridOutput, NumberOutput, Output, Report, ReportOutput, Result, Table, TableOutput
from ..run import Run
from ..text import tr


class _BaseGeoid(GeoidInput):
    """Its value loads the grid or the global model that is to be fitted, or None for the built-in one."""

    def value(self, run: Run) -> Any:
        geoid, system = super().value(run), run.value("HEIGHT_KIND")
        band = "quasigeoid" if system == "normal" else "geoid"
        return Deferred(lambda: geoid_grid(geoid.grid, band, system) if geoid.grid else geoid.field())


class _GeoidLayout(GridLayout):
    def crs(self, run: Run) -> QgsCoordinateReferenceSystem:
        """A text grid tells its CRS only when it is read."""
        geoid = run.value("GEOID")
        wkt = run.compute(lambda: grid.wkt if isinstance(grid := geoid.get(), core.Grid) else "")
        return QgsCoordinateReferenceSystem.fromWkt(wkt) if wkt else geographic_crs()


class FitGeoid(Algorithm):
    def displayName(self) -> str:
        return tr("Fit a geoid to benchmarks")

    def tags(self) -> list[str]:
        return tr("hybrid,quasigeoid,corrector surface,collocation,kriging,GNSS,levelling,datum").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Makes a hybrid geoid: a geoid or quasigeoid, bent to fit benchmarks that have both a GNSS height and a "
            "levelled one. A GNSS height minus the result is a height in the benchmarks' own system.\n"
            "The band <b>geoid</b> is the fitted surface, <b>sigma</b> its standard deviation, and <b>corrector</b> "
            "what was added. Benchmarks that disagree with their neighbours are named and left out.\n"
            "The report tests the fit on benchmarks that it did not see. Give the result to 'Convert between height "
            "systems' or 'Convert a raster of heights', or export it for PROJ and receivers."
        )

    def inputs(self) -> list[Input]:
        return [
            PointsInput(tr("GNSS/levelling points")),
            HeightField(tr("Levelled height (m)"), tr("Orthometric or normal."), lambda run: run.value("HEIGHT_KIND")),
            ellipsoidal_field(
                tr("Ellipsoidal height (m)"),
                tr("From GNSS. The result holds for GNSS heights in the same frame."),
                optional=False,
            ),
            SystemChoice(
                "HEIGHT_KIND",
                tr("The levelled heights are"),
                tr("The result gives heights of this kind. By default, what the field declares, or else Helmert's."),
                {system: system_labels()[system] for system in geoid_systems()},
                usual="helmert",
            ),
            Text(
                "VERTICAL_DATUM",
                tr("Their vertical datum"),
                tr("For the metadata: a name, or a code such as EPSG:5703, which converted rasters then get."),
            ),
            _BaseGeoid(tr("Geoid or quasigeoid (m)")),
            difference_sigma_field(),
            Choice(
                "SURFACE",
                tr("Trend"),
                tr(
                    "The fit returns to it away from the benchmarks. Take an offset if the grid reaches far beyond "
                    "them."
                ),
                dict(zip(SURFACES, (tr("Offset"), tr("Plane"), tr("4 parameters")), strict=False)),
                "plane",
                advanced=True,
            ),
            Number(
                "OUTLIER_LIMIT",
                tr("Blunders lie beyond (sigmas)"),
                tr("From what the other benchmarks predict. With 0, all are kept."),
                4.0,
                1,
                advanced=True,
                argument="blunder_limit",
            ),
            _GeoidLayout(
                tr(
                    "By default, that of the geoid, or else the benchmarks' surroundings. Those outside it still count."
                ),
                tr("By default, the geoid's own cells, which need no interpolation. The built-in one has 1′."),
                tr("Cell size (units of the geoid's CRS)"),
            ),
        ]

    def outputs(self) -> list[Output]:
        return [
            GridOutput(tr("Fitted geoid")),
            TableOutput(
                "OUTPUT_POINTS",
                tr("Tested benchmarks"),
                tr("Each with its residual before the fit, and its error when it is left out."),
                optional=True,
            ),
            ReportOutput(),
            NumberOutput("LEFT_OUT_RMS", tr("Error at a benchmark that is left out (m)")),
            NumberOutput("BLOCKED_RMS", tr("Error in a square that is left out (m)")),
            NumberOutput("OUTLIERS", tr("Number of blunders")),
        ]

    def compute(
        self,
        points: Features,
        ellipsoidal: list[float],
        height: list[float],
        geoid: core.Grid | core.ModelField | None,
        system: str,
        vertical_datum: str,
        **options: Any,
    ) -> Result:
        found = core.fit_geoid(
            points.x, points.y, ellipsoidal, height, geoid, crs=points.wkt, height_system=system, **options
        )
        if vertical_datum:
            found.grid.settings["vertical_datum"] = " ".join(vertical_datum.split())
        names = points.point_names()
        warn(*presentation.named_blunders(found, names))
        columns = {
            "residual": found.before.residual,
            "corrector": found.corrector,
            "res_loo": found.left_out.error,
            "res_sigma": found.left_out.sigma,
            "status": found.status,
        }
        return Result(
            {
                "OUTPUT": found.grid,
                "OUTPUT_POINTS": Table(
                    columns, added_to=points, shown="res_loo", sized=True, outliers=found.is_blunder
                ),
                "REPORT": Report(core.hybrid_report, found, points=points, height_system=system),
                "LEFT_OUT_RMS": geoid_room.kept_errors(found).rms,
                "BLOCKED_RMS": found.blocked.statistics.rms,
                "OUTLIERS": np.count_nonzero(found.is_blunder),
            },
            summary=[answer for _, answer in presentation.hybrid_answers(found, names)[:2]],
        )
