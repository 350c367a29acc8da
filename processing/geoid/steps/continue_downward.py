"""The algorithm continuedownward."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import QgsProcessingOutputNumber, QgsProcessingParameterRasterLayer

from .... import core
from ....core.runtime import stage
from ...algorithm import Run
from ...groups import GeoidStep
from ...inputs import geoid_methods, gravity_data, parameters
from ...inputs.geodetic import required_grid
from ...inputs.ground import add_dem, optional_dem
from ...inputs.points import PointLayer
from ...inputs.rasters import geographic_crs
from ...outputs.grids import GridOutputs
from ...outputs.reports import Report, add_report
from ...text import tr


class ContinueDownward(GeoidStep):
    POINTS = "POINTS"
    ANOMALY_FIELD = "ANOMALY_FIELD"
    GEODETIC_GRIDS = (parameters.INPUT,)

    def name(self) -> str:
        return "continuedownward"

    def displayName(self) -> str:
        return tr("4. Continue downward")

    def tags(self) -> list[str]:
        return tr("Poisson,Jacobi,Krylov,Tikhonov,least squares,airborne").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Solves Poisson's integral equation for the anomalies on the geoid, over the whole grid at once. "
            "Give it the output of 'Helmert anomalies', or any anomalies that are harmonic above the geoid, with a "
            "DEM.\n"
            "The bands are <b>anomaly</b>, on the geoid, and the <b>effect</b> of the continuation (mGal). Least "
            "squares adds <b>sigma</b>, and takes scattered points too, on the ground or in the air.\n"
            "Short wavelengths grow, noise included, so each method has its own regularisation. The report shows the "
            "convergence. Distrust the outer quarter of a degree."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        add, field = parameters.add, parameters.field
        add(
            self,
            QgsProcessingParameterRasterLayer(parameters.INPUT, tr("Anomalies on the surface (mGal)")),
            tr("The first band is continued."),
        )
        add_dem(self, tr("The heights (m) at which the anomalies lie, if they have no band 'height'."), optional=True)
        geoid_methods.add_solver(self, advanced=False)
        add(
            self,
            gravity_data.point_source(self.POINTS, tr("Scattered anomalies, for least squares"), optional=True),
            tr("For the output of 'Gravity anomalies at stations', leave the fields unset."),
        )
        for name, label, help_text in (
            (self.ANOMALY_FIELD, tr("Their anomaly (mGal)"), tr("Of the same kind as the grid's.")),
            (parameters.HEIGHT_FIELD, tr("Their height (m)"), tr("Above the geoid.")),
            (gravity_data.SIGMA_FIELD, tr("Their sigma (mGal)"), tr("It gives their weights.")),
        ):
            add(self, field(name, label, self.POINTS), help_text, advanced=True)
        gravity_data.add_gravity_sigma(self)
        parameters.add_grid_outputs(self, tr("Anomalies on the geoid"), "mGal")
        add_report(self)
        for name, label in (
            ("ITERATIONS", tr("Iterations")),
            ("MISFIT", tr("Root mean square misfit at the surface (mGal)")),
            ("CONDITION", tr("Estimated condition number")),
            ("VARIANCE_FACTOR", tr("A posteriori variance factor")),
        ):
            self.addOutput(QgsProcessingOutputNumber(name, label))

    def execute(self, run: Run) -> dict[str, Any]:
        source, dem, options = required_grid(run, parameters.INPUT), optional_dem(run), geoid_methods.Methods(run)
        outputs, report = GridOutputs(run, geographic_crs()), Report(run)
        sigma = run.get("Double", gravity_data.GRAVITY_SIGMA)
        points, known = self._points(run, sigma) if run.is_set(self.POINTS) else (None, None)

        def job() -> tuple[core.ContinuedGrid, str]:
            named = {name: source.band(name) for name in ("height", "sigma", "known", "known_0")}
            bands = {"anomaly": source.load("anomaly"), **{name: band for name, band in named.items() if band}}
            with stage(0, 0.05):
                heights = dem.open_dem() if dem else None
            with stage(0.05, 0.95):
                result = core.continue_downward(
                    bands,
                    dem=heights,
                    sigma=sigma,
                    points_known=known,
                    points=core.Stations(*points) if points else None,
                    **options.load(),
                )
            return result, report.of_geoid(result)

        result, page = run.compute(job, 5, 96)
        found = result.convergence
        figures = {"ITERATIONS": len(found.history) - 1, "MISFIT": found.misfit, "CONDITION": found.condition}
        factor = found.variance_factor if math.isfinite(found.variance_factor) else None
        return outputs.write(result, 100, None) | report.write(page) | figures | {"VARIANCE_FACTOR": factor}

    def _points(self, run: Run, usual_sigma: float) -> tuple[tuple[Any, ...], list[float] | None]:
        layer = PointLayer(run, self.POINTS, None, 5)
        anomaly = layer.chosen(self.ANOMALY_FIELD, "helmert")
        height = layer.heights(parameters.HEIGHT_FIELD, "h_station")
        if anomaly is None or height is None:
            raise core.InputError(
                tr("Choose the fields of '{}' that hold the anomaly and the height.").format(layer.name)
            )
        sigma = layer.chosen(gravity_data.SIGMA_FIELD, "g_sigma") or usual_sigma
        stations = (layer.x, layer.y, height, gravity_data.only_used(layer, anomaly), layer.wkt, sigma)
        return stations, layer.chosen("", "known")
