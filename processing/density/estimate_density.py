"""The algorithm estimatedensity."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessing, QgsProcessingParameterFeatureSink, QgsProcessingParameterFeatureSource

from ... import core
from ...core.reference import STANDARD_DENSITY
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import DensityAlgorithm
from ..inputs import gravity_data, parameters
from ..inputs.ground import GroundSources, add_ground
from ..inputs.rock_units import UNITS, UnitSource, add_unit_fields
from ..inputs.uncertainty import ErrorSources, add_input_errors
from ..outputs.added_columns import write_with_columns
from ..outputs.grids import GridOutputs
from ..outputs.presentation import diverging
from ..outputs.reports import Report, add_report
from ..text import tr


class EstimateDensity(DensityAlgorithm):
    OUTPUT_UNITS = "OUTPUT_UNITS"

    def name(self) -> str:
        return "estimatedensity"

    def displayName(self) -> str:
        return tr("Estimate density from gravity")

    def tags(self) -> list[str]:
        return tr("Nettleton,Parasnis,Bouguer,inversion,geology,rock").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Finds the density of hills and mountains from gravity stations on them: as a smooth raster or, given "
            "polygons, as one density for each rock unit. It starts from the density raster, or else from 2670 kg/m³, "
            "and flat ground keeps that prior.\n"
            "The bands are <b>density</b> and its <b>sigma</b>, in kg/m³; <b>resolved</b>, which says from 0 to 1 how "
            "much comes from gravity; and <b>s_column</b>, the sigma of the whole column down to the geoid, which "
            "heights and the geoid use. Give the result as the density of any other algorithm.\n"
            "Light sediment in valleys falsifies the result. The log warns where it finds signs of that."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        polygons = QgsProcessing.SourceType.TypeVectorPolygon
        gravity_data.add_stations(self, gravity_data.GRAVITY)
        add_ground(self)
        parameters.add(
            self,
            QgsProcessingParameterFeatureSource(UNITS, tr("Rock units"), [polygons], optional=True),
            tr("Polygons in any CRS. Each gets one density, and the ground outside them keeps the prior."),
        )
        add_unit_fields(self)
        parameters.add_extent(
            self,
            tr("The area of the grid. By default, that of the DEM. Stations outside it still count."),
            tr("Cell size (units of the DEM's CRS)"),
            tr("By default the DEM's own, or as much coarser as gives two million cells."),
            in_dem_units=True,
        )
        add_input_errors(self, correlation=False)
        parameters.add_grid_outputs(self, tr("Density from gravity"), "kg/m³")
        parameters.add(
            self,
            QgsProcessingParameterFeatureSink(
                self.OUTPUT_UNITS, tr("Rock units with fitted densities"), polygons, optional=True, createByDefault=True
            ),
            tr("Only with rock units. Their field 'sigma' is that of the whole column, and 's_relief' the relief's."),
        )
        add_report(self)

    def execute(self, run: Run) -> dict[str, Any]:
        ground, errors, report = GroundSources(run), ErrorSources(run), Report(run)
        layout, outputs = parameters.grid_options(run, ground.dem.crs), GridOutputs(run, ground.dem.crs)
        stations = gravity_data.StationSource(run, gravity_data.GRAVITY, 2)
        units = UnitSource(run, 3) if run.is_set(UNITS) else None

        def job() -> tuple[core.DensityEstimate, str]:
            with stage(0, 0.05):
                result = core.estimate_density(
                    stations.load(), ground.load(), errors=errors.load(), **layout, **(units.load() if units else {})
                )
            return result, report.of_density(result)

        result, page = run.compute(job, 3, 94)
        written = outputs.write(result, 98, STANDARD_DENSITY) | report.write(page)
        if units and run.is_set(self.OUTPUT_UNITS):
            look = diverging("density", result.columns["density"], "kg/m3", STANDARD_DENSITY)
            written[self.OUTPUT_UNITS] = write_with_columns(
                units.layer, self.OUTPUT_UNITS, result.columns, look, 100, own_units={"sigma": "kg/m3"}
            )
        return written
