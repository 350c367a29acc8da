"""The algorithm fitgeoid."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterField,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ... import core
from ...core.heights import GEOID_SYSTEMS
from ...core.reference import SURFACES
from ...core.runtime import Message
from ..algorithm import Run
from ..groups import GeoidAlgorithm
from ..inputs import parameters
from ..inputs.geodetic import ELLIPSOIDAL_FIELD, GEOID, GeoidSource, geoid_help
from ..inputs.points import PointLayer
from ..inputs.rasters import geographic_crs
from ..outputs.added_columns import write_with_columns
from ..outputs.grids import GridOutputs
from ..outputs.presentation import diverging
from ..outputs.reports import Report, add_report
from ..text import tr, worded


class FitGeoid(GeoidAlgorithm):
    HEIGHT_KIND = "HEIGHT_KIND"
    VERTICAL_DATUM = "VERTICAL_DATUM"
    SIGMA_FIELD = "SIGMA_FIELD"
    SURFACE = "SURFACE"
    OUTLIER_LIMIT = "OUTLIER_LIMIT"
    OUTPUT_POINTS = "OUTPUT_POINTS"
    GEODETIC_GRIDS = (GEOID,)

    def name(self) -> str:
        return "fitgeoid"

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

    def initAlgorithm(self, config: Any = None) -> None:
        self._add_benchmarks()
        parameters.add(
            self, QgsProcessingParameterRasterLayer(GEOID, tr("Geoid or quasigeoid (m)"), optional=True), geoid_help()
        )
        self._add_fit_options()
        parameters.add_extent(
            self,
            tr("By default, that of the geoid, or else the benchmarks' surroundings. Those outside it still count."),
            tr("Cell size (units of the geoid's CRS)"),
            tr("By default, the geoid's own cells, which need no interpolation. The built-in one has 1′."),
        )
        parameters.add_grid_outputs(self, tr("Fitted geoid"))
        kind = QgsProcessing.SourceType.TypeVectorPoint
        parameters.add(
            self,
            QgsProcessingParameterFeatureSink(self.OUTPUT_POINTS, tr("Tested benchmarks"), kind, optional=True),
            tr("Each with its residual before the fit, and its error when it is left out."),
        )
        add_report(self)
        for name, label in (
            ("LEFT_OUT_RMS", tr("Error at a benchmark that is left out (m)")),
            ("BLOCKED_RMS", tr("Error in a square that is left out (m)")),
            ("OUTLIERS", tr("Number of blunders")),
        ):
            self.addOutput(QgsProcessingOutputNumber(name, label))

    def _add_benchmarks(self) -> None:
        add = parameters.add
        parameters.add_points(
            self, tr("GNSS/levelling points"), tr("Levelled height (m)"), tr("Orthometric or normal.")
        )
        add(
            self,
            QgsProcessingParameterField(
                ELLIPSOIDAL_FIELD, tr("Ellipsoidal height (m)"), parentLayerParameterName=parameters.INPUT
            ),
            tr("From GNSS. The result holds for GNSS heights in the same frame."),
        )
        kinds = [tr("Helmert orthometric"), tr("Normal"), tr("Rigorous orthometric")]
        add(
            self,
            QgsProcessingParameterEnum(self.HEIGHT_KIND, tr("The levelled heights are"), kinds, optional=True),
            tr("The result gives heights of this kind. By default, what the field declares, or else Helmert's."),
        )
        add(
            self,
            QgsProcessingParameterString(self.VERTICAL_DATUM, tr("Their vertical datum"), optional=True),
            tr("For the metadata: a name, or a code such as EPSG:5703, which converted rasters then get."),
        )

    def _add_fit_options(self) -> None:
        add = parameters.add
        add(
            self,
            parameters.field(self.SIGMA_FIELD, tr("Standard deviation of the difference (m)")),
            tr("Of the ellipsoidal minus the levelled height, for weights."),
        )
        surfaces = [tr("Offset"), tr("Plane"), tr("4 parameters")]
        add(
            self,
            QgsProcessingParameterEnum(self.SURFACE, tr("Trend"), surfaces, defaultValue=1),
            tr("The fit returns to it away from the benchmarks. Take an offset if the grid reaches far beyond them."),
            advanced=True,
        )
        add(
            self,
            parameters.number(self.OUTLIER_LIMIT, tr("Blunders lie beyond (sigmas)"), 4.0, 1),
            tr("From what the other benchmarks predict. With 0, all are kept."),
            advanced=True,
        )

    def execute(self, run: Run) -> dict[str, Any]:
        report, points, source = Report(run), PointLayer(run, parameters.INPUT, None, 5), GeoidSource(run)
        geoid = source.grid
        system, names = points.height_system(self.HEIGHT_KIND, GEOID_SYSTEMS, "helmert"), points.point_names()
        heights = (
            points.required_heights(ELLIPSOIDAL_FIELD, "ellipsoidal"),
            points.required_heights(parameters.HEIGHT_FIELD, system),
        )
        band = "quasigeoid" if system == "normal" else "geoid"
        model = run.compute(lambda: geoid.load(band, system), 5, 10) if geoid else None
        crs = QgsCoordinateReferenceSystem.fromWkt(model.wkt) if model else geographic_crs()
        options: dict[str, Any] = parameters.grid_options(run, crs) | {
            "sigma": points.chosen(self.SIGMA_FIELD),
            "surface": SURFACES[run.get("Enum", self.SURFACE)],
            "blunder_limit": run.get("Double", self.OUTLIER_LIMIT),
        }
        datum = " ".join(run.get("String", self.VERTICAL_DATUM).split())
        report.describe(system)

        def job() -> tuple[core.HybridGeoid, str, list[tuple[Message, Message]]]:
            from ...core.presentation import answers, named_blunders

            base = model or source.field()
            result = core.fit_geoid(points.x, points.y, *heights, base, crs=points.wkt, height_system=system, **options)
            result.grid.settings.update({"vertical_datum": datum} if datum else {})
            run.notes.extend(named_blunders(result, names))
            return result, report.of_hybrid(result, points.name, names), answers(result, names)[:2]

        result, page, summary = run.compute(job, 10, 80)
        written = GridOutputs(run, crs).write(result.grid, 95, None) | self._write_points(points, result)
        for _, answer in summary:
            run.feedback.pushInfo(worded(answer))
        return written | _figures(result) | report.write(page)

    def _write_points(self, points: PointLayer, result: core.HybridGeoid) -> dict[str, str]:
        if not points.run.is_set(self.OUTPUT_POINTS):
            return {}
        columns = {
            "residual": result.before.residual,
            "corrector": result.corrector,
            "res_loo": result.left_out.error,
            "res_sigma": result.left_out.sigma,
            "status": result.status,
        }
        look = replace(diverging("res_loo", result.left_out.error[~result.is_blunder]), sized=True)
        return {self.OUTPUT_POINTS: write_with_columns(points, self.OUTPUT_POINTS, columns, look, 100)}


def _figures(result: core.HybridGeoid) -> dict[str, Any]:
    from ...core.geoid import kept_errors

    errors = {"LEFT_OUT_RMS": kept_errors(result).rms, "BLOCKED_RMS": result.blocked.statistics.rms}
    return {name: None if math.isnan(rms) else rms for name, rms in errors.items()} | {
        "OUTLIERS": int(np.count_nonzero(result.is_blunder))
    }
