"""The algorithm optimisegeoid."""

from __future__ import annotations

import re
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterString,
)

from ... import core
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import GeoidAlgorithm
from ..inputs import geoid_methods, gravity_data, parameters
from ..inputs.geodetic import ANOMALY, ELLIPSOIDAL_FIELD, UNDULATION_FIELD, undulations
from ..inputs.global_model import ModelSource, add_model_file, add_model_options
from ..inputs.ground import GroundSources, add_ground
from ..inputs.points import PointLayer
from ..outputs.reports import Report, add_report
from ..outputs.tables import plain_table, write_table
from ..outputs.vector_files import new_fields
from ..text import tr


class OptimiseGeoid(GeoidAlgorithm):
    LEVELLED_FIELD = "LEVELLED_FIELD"
    HEIGHT_KIND = "HEIGHT_KIND"
    DEGREES = "DEGREES"
    CAPS = "CAPS"
    GEODETIC_GRIDS = (ANOMALY,)

    def name(self) -> str:
        return "optimisegeoid"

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

    def initAlgorithm(self, config: Any = None) -> None:
        self._add_benchmarks()
        gravity_data.add_gravity_data(self)
        add_ground(self)
        add_model_file(self)
        for name, label, help_text in (
            (self.DEGREES, tr("Degrees to try"), tr("Separated by spaces. By default 90, 100 and so on, up to 300.")),
            (
                self.CAPS,
                tr("Caps to try (degrees)"),
                tr("Separated by spaces. By default 0.5, 0.75 and so on, up to 2."),
            ),
        ):
            parameters.add(self, QgsProcessingParameterString(name, label, optional=True), help_text, advanced=True)
        geoid_methods.add_kernel_kind(self)
        add_model_options(self)
        geoid_methods.add_chain_options(self)
        self._add_outputs()
        parameters.add_unit(self, parameters.STATION_UNIT)

    def _add_benchmarks(self) -> None:
        add, field = parameters.add, parameters.field
        add(
            self,
            gravity_data.point_source(parameters.INPUT, tr("GNSS/levelling points")),
            tr("Some dozens, in any CRS."),
        )
        add(self, field(ELLIPSOIDAL_FIELD, tr("Ellipsoidal height (m)")), tr("From GNSS, on GRS80."))
        add(self, field(self.LEVELLED_FIELD, tr("Levelled height (m)")), tr("Orthometric or normal."))
        add(
            self,
            field(UNDULATION_FIELD, tr("Or ellipsoidal minus levelled height (m)")),
            tr("If you have only the difference."),
        )
        kinds = [tr("Orthometric"), tr("Normal")]
        add(
            self,
            QgsProcessingParameterEnum(self.HEIGHT_KIND, tr("The levelled heights are"), kinds, defaultValue=0),
            tr("Normal heights are compared with the quasigeoid."),
        )

    def _add_outputs(self) -> None:
        table = QgsProcessingParameterFeatureSink(
            parameters.OUTPUT, tr("Fit of each pair"), QgsProcessing.SourceType.TypeVector
        )
        parameters.add(self, table, tr("A table with a row for each degree and cap."))
        add_report(self)
        for name, label in (
            ("BEST_DEGREE", tr("Best reference degree")),
            ("BEST_CAP", tr("Best cap (degrees)")),
            ("STD", tr("Its standard deviation (m)")),
            ("CV_STD", tr("Cross-validated standard deviation (m)")),
        ):
            self.addOutput(QgsProcessingOutputNumber(name, label))

    def execute(self, run: Run) -> dict[str, Any]:
        ground, model, options, report = GroundSources(run), ModelSource(run), geoid_methods.Methods(run), Report(run)
        points, gravity = PointLayer(run, parameters.INPUT, None, 1), gravity_data.GravityData(run, 3)
        undulation = undulations(points, points.heights(self.LEVELLED_FIELD))
        tried = {"degrees": self._listed(run, self.DEGREES), "caps": self._listed(run, self.CAPS)}
        kind = ("geoid", "quasigeoid")[run.get("Enum", self.HEIGHT_KIND)]

        def job() -> tuple[core.GeoidSearch, str]:
            with stage(0.01, 0.04):
                field, terrain = model.load(), ground.load()
            with stage(0.04, 0.98):
                result = core.optimise_geoid(
                    gravity.load(),
                    terrain,
                    field,
                    points.x,
                    points.y,
                    undulation,
                    crs=points.wkt,
                    kind=kind,
                    kernel=options.kind,
                    **tried,
                    **options.load(),
                )
            return result, report.of_geoid(result)

        result, page = run.compute(job, 3, 98)
        run.warn(result.notes)
        figures = {"STD": float(result.std.min()), "CV_STD": result.cross_validated}
        run.record(result.settings | {name.lower(): f"{value:.4f} m" for name, value in figures.items()})
        written = {parameters.OUTPUT: self._write_fits(run, result), **report.write(page)}
        return written | figures | {"BEST_DEGREE": result.best.degree, "BEST_CAP": result.best.cap}

    @staticmethod
    def _write_fits(run: Run, result: core.GeoidSearch) -> Any:
        rows = [
            [degree, cap, *(float(values[row, column]) for values in (result.mean, result.std, result.spread))]
            for row, degree in enumerate(result.degrees)
            for column, cap in enumerate(result.caps)
        ]
        table = plain_table(new_fields(degree=int, cap=float, mean=float, std=float, range=float), rows)
        return write_table(run, parameters.OUTPUT, table, None, 100)

    @staticmethod
    def _listed(run: Run, name: str) -> Any:
        text = run.get("String", name)
        # A comma between digits may be a decimal one, so it parts caps only if points are used too.
        commas_separate = "." in text or name == OptimiseGeoid.DEGREES
        words = re.split(r"[\s;,]+" if commas_separate else r"[\s;]+|,\s+", text.strip())
        try:
            return [float(word.replace(",", ".")) for word in words if word] or None
        except ValueError as error:
            raise core.InputError(
                tr("'{}' is not a list of numbers that are separated by spaces.").format(text)
            ) from error
