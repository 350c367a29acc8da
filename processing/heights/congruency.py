"""The algorithm congruency."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterRasterLayer,
)

from ... import core
from ...core.reference import SURFACES, SYSTEMS, TERMS
from ...core.runtime import Floats, Message, stage
from ..algorithm import Run
from ..groups import HeightsAlgorithm
from ..inputs import parameters
from ..inputs.geodetic import (
    ANOMALY,
    ELLIPSOIDAL_FIELD,
    GEOID,
    UNDULATION_FIELD,
    GeodeticGrid,
    GeoidChoice,
    GravitySources,
    add_geoid_kind,
    add_gravity,
    geodetic_grid,
    geodetic_grids,
    undulations,
)
from ..inputs.ground import GroundSources, add_ground, optional_ground
from ..inputs.points import PointLayer
from ..outputs.added_columns import write_with_columns
from ..outputs.presentation import diverging
from ..outputs.reports import Report, add_report
from ..text import tr

_KINDS = ("geoid", "quasigeoid")
_SOURCE = QgsProcessing.SourceType


@dataclass(frozen=True)
class _Models:
    """Each model's grid with its kind, and the sigmas of the first, as plain values that another thread can load."""

    grids: list[tuple[GeodeticGrid, str]]
    sigma: GeodeticGrid | None
    first: GeoidChoice

    @property
    def is_global(self) -> bool:
        """Whether a global model comes first."""
        return self.first.grid is None

    def load(self) -> list[core.GeoidModel]:
        models = [core.GeoidModel(grid.load(kind), kind) for grid, kind in self.grids]
        if self.is_global:
            return models
        first, *others = models
        sigma = self.sigma.load("sigma") if self.sigma else self.grids[0][0].sigmas(first.kind)
        return [replace(first, sigma=sigma), *others]


class Congruency(HeightsAlgorithm):
    HEIGHT_KIND = "HEIGHT_KIND"
    SIGMA_FIELD = "SIGMA_FIELD"
    GEOID_SIGMA = "GEOID_SIGMA"
    CORRECTIONS = "CORRECTIONS"
    OTHER_GEOIDS = "OTHER_GEOIDS"
    OTHER_QUASIGEOIDS = "OTHER_QUASIGEOIDS"
    SURFACE = "SURFACE"
    OUTLIER_LIMIT = "OUTLIER_LIMIT"
    GEODETIC_GRIDS = (GEOID, GEOID_SIGMA, OTHER_GEOIDS, OTHER_QUASIGEOIDS, ANOMALY)

    def name(self) -> str:
        return "congruency"

    def displayName(self) -> str:
        return tr("Compare GNSS/levelling with a geoid")

    def tags(self) -> list[str]:
        return tr("congruency,residual,validation,quasigeoid,GPS,datum,statistics,report").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Shows how well GNSS heights, levelled heights and a geoid or quasigeoid agree, and where they do not.\n"
            "Give the ellipsoidal and the levelled height, or else their difference. Say which kind each side is: "
            "orthometric heights go with a geoid, and normal heights with a quasigeoid.\n"
            "<b>residual</b> is <b>n_test</b> (ellipsoidal minus levelled) minus <b>n_model</b>. Its mean is the "
            "vertical datum's offset, and the map shows <b>res_demean</b>, what is left without it. Outliers are "
            "flagged in <b>status</b>, and still count.\n"
            "The report has the statistics, corrector surfaces and the agreement over baselines. Weights, corrections "
            "and further models are under Advanced."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        self._add_points()
        self._add_model()
        add_ground(self, optional=True)
        self._add_weights()
        self._add_comparisons()
        self._add_fit_options()
        parameters.add_unit(self, parameters.HEIGHT_UNIT)
        add_gravity(self, advanced=True)
        self._add_outputs()

    def _add_points(self) -> None:
        points = QgsProcessingParameterFeatureSource(
            parameters.INPUT, tr("GNSS/levelling points"), [_SOURCE.TypeVectorPoint]
        )
        parameters.add(self, points, tr("Points in any CRS."))
        for name, label, help_text in (
            (ELLIPSOIDAL_FIELD, tr("Ellipsoidal height (m)"), tr("From GNSS, on the model's ellipsoid.")),
            (parameters.HEIGHT_FIELD, tr("Levelled height (m)"), tr("Orthometric or normal.")),
            (UNDULATION_FIELD, tr("Or ellipsoidal minus levelled height (m)"), tr("If you have only the difference.")),
        ):
            parameters.add(self, parameters.field(name, label), help_text)
        kinds = [tr("Orthometric"), tr("Normal")]
        parameters.add(
            self,
            QgsProcessingParameterEnum(self.HEIGHT_KIND, tr("The levelled heights are"), kinds, optional=True),
            tr(
                "By default, what the field declares, or else orthometric. For a model of the other kind they are "
                "converted, if you give gravity or anomalies under Advanced."
            ),
        )

    def _add_model(self) -> None:
        parameters.add(
            self,
            QgsProcessingParameterRasterLayer(GEOID, tr("Model (m)"), optional=True),
            tr(
                "A raster, a file in any format of 'Import a geoid grid', or a global model (.gfc). By default, the "
                "built-in EGM2008 with the terrain of the DEM, as a geoid or a quasigeoid to suit the heights."
            ),
        )
        kinds = [tr("A geoid"), tr("A quasigeoid")]
        add_geoid_kind(self, tr("The model is"), kinds, tr("A national model goes with the national heights."))

    def _add_weights(self) -> None:
        parameters.add(
            self,
            parameters.field(self.SIGMA_FIELD, tr("Standard deviation of the difference (m)")),
            tr("Of the ellipsoidal minus the levelled height, for weights."),
            advanced=True,
        )
        parameters.add(
            self,
            QgsProcessingParameterRasterLayer(
                self.GEOID_SIGMA, tr("Standard deviation of the model (m)"), optional=True
            ),
            tr("It adds to the weights. By default, the model's own band 'sigma', if it has one."),
            advanced=True,
        )

    def _add_comparisons(self) -> None:
        corrections = QgsProcessingParameterFeatureSource(
            self.CORRECTIONS, tr("Corrections to Helmert heights"), [_SOURCE.TypeVectorPoint], optional=True
        )
        parameters.add(
            self,
            corrections,
            tr(
                "The output of 'Correct Helmert heights' for these points. The report shows how each term "
                "changes the fit."
            ),
            advanced=True,
        )
        for name, label, help_text in (
            (self.OTHER_GEOIDS, tr("Further geoids"), tr("Compared in one table.")),
            (self.OTHER_QUASIGEOIDS, tr("Further quasigeoids"), tr("Compared in the same table.")),
        ):
            models = QgsProcessingParameterMultipleLayers(name, label, _SOURCE.TypeRaster, optional=True)
            parameters.add(self, models, help_text, advanced=True)

    def _add_fit_options(self) -> None:
        surfaces = [tr("None"), tr("Plane"), tr("4 parameters"), tr("5 parameters"), tr("7 parameters")]
        parameters.add(
            self,
            QgsProcessingParameterEnum(
                self.SURFACE, tr("Add the fields of a corrector surface"), surfaces, defaultValue=0
            ),
            tr("The report compares them all in any case."),
            advanced=True,
        )
        parameters.add(
            self,
            parameters.number(self.OUTLIER_LIMIT, tr("Outliers lie beyond (times the scatter)"), 3.0, 1),
            tr("Counted from the median, in a scatter that outliers do not inflate."),
            advanced=True,
        )

    def _add_outputs(self) -> None:
        parameters.add_point_output(
            self, tr("Residuals"), tr("The points, coloured and sized by their residuals about the mean.")
        )
        add_report(self)
        for name, label in (
            ("COUNT", tr("Number of residuals")),
            ("MEAN", tr("Mean, the vertical datum's offset (m)")),
            ("STD", tr("Standard deviation (m)")),
            ("RMS", tr("Root mean square (m)")),
            ("MIN", tr("Minimum (m)")),
            ("MAX", tr("Maximum (m)")),
            ("OUTLIERS", tr("Number of outliers")),
            ("WEIGHTED_MEAN", tr("Weighted mean (m)")),
            ("VARIANCE_FACTOR", tr("A posteriori variance factor")),
        ):
            self.addOutput(QgsProcessingOutputNumber(name, label))

    def execute(self, run: Run) -> dict[str, Any]:
        report = Report(run)
        points = PointLayer(run, parameters.INPUT, None, 20)
        system = points.height_system(self.HEIGHT_KIND, ("orthometric", "normal"), "orthometric")
        height, sigma = points.heights(parameters.HEIGHT_FIELD, system=system), points.chosen(self.SIGMA_FIELD)
        undulation, gravity = undulations(points, height), GravitySources(run, points)
        kind, limit = _KINDS[system == "normal"], run.get("Double", self.OUTLIER_LIMIT)
        models, corrections = self._models(run), self._corrections(points)
        names, ground = points.point_names(), self._ground(run, models)
        notes: list[Message] = []
        report.describe(_height_system(points, system, corrections is not None))

        def job() -> tuple[core.Congruency, str]:
            with stage(0, 0.1):
                result = core.congruency(
                    points.x,
                    points.y,
                    undulation,
                    models.load(),
                    crs=points.wkt,
                    kind=kind,
                    height=height,
                    sigma=sigma,
                    corrections=corrections,
                    outlier_limit=limit,
                    field=(models.first.field() or core.builtin_field()) if models.is_global else None,
                    ground=ground.load() if ground else None,
                    **gravity.load(),
                )
            result.notes[:0] = notes
            return result, report.of_congruency(result, points.name, names)

        result, page = run.compute(job, 25, 65)
        run.warn(result.notes)
        run.record(result.settings)
        return self._figures(run, result) | self._write(points, result) | report.write(page)

    def _models(self, run: Run) -> _Models:
        first, others = GeoidChoice(run), ((self.OTHER_GEOIDS, "geoid"), (self.OTHER_QUASIGEOIDS, "quasigeoid"))
        grids = [(first.grid, _KINDS[first.kind])] if first.grid else []
        grids += [(grid, kind) for name, kind in others for grid in geodetic_grids(run, name)]
        if run.is_set(self.GEOID_SIGMA) and not first.grid:
            run.warn([tr("Without a model of your own, its standard deviation is not used.")])
        return _Models(grids, geodetic_grid(run, self.GEOID_SIGMA), first)

    @staticmethod
    def _ground(run: Run, models: _Models) -> GroundSources | None:
        ground = optional_ground(run)
        if ground and not models.is_global:
            run.feedback.pushInfo(tr("The DEM serves only a global model, so it is not used."))
            return None
        return ground

    def _corrections(self, points: PointLayer) -> dict[str, Floats] | None:
        run = points.run
        if not run.is_set(self.CORRECTIONS):
            return None
        layer = PointLayer(run, self.CORRECTIONS, points.crs, 25)
        if not layer.find_field(["c_terrain"]):
            raise core.InputError(
                tr("'{}' has no field c_terrain. Give an output of 'Correct Helmert heights'.").format(layer.name)
            )
        if run.get("String", parameters.HEIGHT_FIELD) == SYSTEMS["rigorous"]:
            raise core.InputError(
                tr("The heights in h_rigorous have the corrections already. Choose the Helmert heights.")
            )
        terms = {name: np.array(layer.optional_numbers(layer.find_field([name]))) for name in TERMS}

        def match() -> Any:
            from ...core.spatial import coinciding

            return coinciding((points.x, points.y), (layer.x, layer.y), points.wkt)

        rows = run.compute(match, 25, 25)
        if (rows < 0).all():
            raise core.InputError(tr("No point of '{}' lies on a point of '{}'.").format(layer.name, points.name))
        return {name: np.where(rows < 0, np.nan, values[rows]) for name, values in terms.items()}

    @staticmethod
    def _figures(run: Run, result: core.Congruency) -> dict[str, Any]:
        found, weighted = result.statistics, result.weighted
        run.feedback.pushInfo(
            tr("{} residuals: mean {:.4f} m, standard deviation {:.4f} m.").format(found.count, found.mean, found.std)
        )
        figures = {name: getattr(found, name.lower()) for name in ("COUNT", "MEAN", "STD", "RMS", "MIN", "MAX")}
        figures["OUTLIERS"] = int(result.is_outlier.sum())
        figures["WEIGHTED_MEAN"] = weighted.mean if weighted else math.nan
        figures["VARIANCE_FACTOR"] = weighted.variance_factor if weighted else math.nan
        return {name: None if math.isnan(value) else value for name, value in figures.items()}

    def _write(self, points: PointLayer, result: core.Congruency) -> dict[str, Any]:
        columns = residual_columns(result)
        if choice := points.run.get("Enum", self.SURFACE):
            if not (fit := result.surfaces.get(SURFACES[choice])):
                raise core.InputError(
                    tr("There are too few points for that surface. Choose one with fewer parameters.")
                )
            columns |= {"surface": fit.fitted, "res_fit": result.residual - fit.fitted, "res_loo": fit.left_out}
        look = replace(diverging("res_demean", columns["res_demean"][~result.is_outlier]), sized=True)
        return {
            parameters.OUTPUT: write_with_columns(
                points, parameters.OUTPUT, {**columns, "status": result.status}, look, 100
            )
        }


def residual_columns(result: core.Congruency) -> dict[str, Floats]:
    columns = {
        "n_test": result.n_test,
        "n_model": result.n_model,
        "residual": result.residual,
        "res_demean": result.residual - result.statistics.mean,
    }
    return columns | ({"res_sigma": result.sigma, "res_std": result.standardised} if result.weighted else {})


def _height_system(points: PointLayer, system: str, has_corrections: bool) -> str:
    """As far as it is known. A layer's name says nothing of it: 'Rigorous heights' holds the Helmert heights too."""
    declared = points.quantities.get(points.run.get("String", parameters.HEIGHT_FIELD), "")
    if declared in SYSTEMS:
        return declared
    return "helmert" if has_corrections and system == "orthometric" else system
