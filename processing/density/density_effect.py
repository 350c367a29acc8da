"""The algorithm densityeffect."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsPolygon,
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterRasterDestination,
    QgsWkbTypes,
)

from ... import core
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import DensityAlgorithm
from ..inputs import parameters
from ..inputs.ground import GroundSources, add_ground
from ..outputs.contents import DIFFERENCE
from ..outputs.grids import GridOutputs, line_string, write_raster
from ..outputs.presentation import Exceedance, diverging
from ..outputs.tables import Table, write_table
from ..outputs.vector_files import new_fields
from ..text import tr

if TYPE_CHECKING:
    from ...core.spatial import Patch


class DensityEffect(DensityAlgorithm):
    STEP = "STEP"
    THRESHOLD = "THRESHOLD"
    OUTPUT_LATERAL = "OUTPUT_LATERAL"
    OUTPUT_3D = "OUTPUT_3D"
    AREA = "AREA"
    AREA_KM2 = "AREA_KM2"
    AREA_3D_KM2 = "AREA_3D_KM2"
    _PARTS = ((OUTPUT_LATERAL, "n_lateral"), (OUTPUT_3D, "n_3d"))

    def name(self) -> str:
        return "densityeffect"

    def displayName(self) -> str:
        return tr("Effect of density on the geoid")

    def tags(self) -> list[str]:
        return tr("geology,body,lake,sediment,Stokes,Helmert,DTE,PITE,3D").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Maps how much a Stokes-Helmert geoid changes when the rock is not all of 2670 kg/m³. Give a density "
            "raster, 3D bodies, or both; strata and 3D rasters are under Advanced.\n"
            "The first band, <b>n_total</b> (m), is what to add to a geoid made with constant density. It is the sum "
            "of <b>n_dte</b>, <b>n_site</b> and <b>n_pite</b>, and also of <b>n_lateral</b> and <b>n_3d</b>, which is "
            "what 3D density adds. <b>dte</b> is in mGal.\n"
            "The extent and the cell size only choose where results are shown: the integration covers the whole "
            "density model, as finely as it needs."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        add_ground(self, bodies_first=True)
        parameters.add_grid(self)
        parameters.add(
            self,
            parameters.number(self.THRESHOLD, tr("Outline effects beyond (m)"), 0.005),
            tr("0.005 is five millimetres, of either sign."),
            advanced=True,
        )
        parameters.add(
            self,
            parameters.number(self.STEP, tr("Integration step (m)"), decimals=0),
            tr(
                "The finest cell of Stokes's integral. "
                "By default it is halved until the result settles to 1 % of its peak."
            ),
            advanced=True,
        )
        parameters.add_scheduler(self)
        self._add_outputs()

    def _add_outputs(self) -> None:
        parameters.add_grid_outputs(self, tr("Density effect on the geoid"))
        for name, label, help_text in (
            (self.OUTPUT_LATERAL, tr("Lateral part"), tr("The band n_lateral as a layer of its own.")),
            (
                self.OUTPUT_3D,
                tr("What 3D adds"),
                tr("The band n_3d as a layer of its own. It is made only for 3D density."),
            ),
        ):
            parameters.add(
                self,
                QgsProcessingParameterRasterDestination(name, label, optional=True, createByDefault=True),
                help_text,
            )
        polygons = QgsProcessing.SourceType.TypeVectorPolygon
        parameters.add(
            self,
            QgsProcessingParameterFeatureSink(
                self.AREA, tr("Area beyond the threshold"), polygons, optional=True, createByDefault=True
            ),
            tr("Where the total, and what 3D adds, pass the threshold."),
        )
        self.addOutput(QgsProcessingOutputNumber(self.AREA_KM2, tr("Area where the total passes the threshold (km²)")))
        self.addOutput(
            QgsProcessingOutputNumber(self.AREA_3D_KM2, tr("Area where the 3D part passes the threshold (km²)"))
        )

    def execute(self, run: Run) -> dict[str, Any]:
        ground = GroundSources(run)
        extent = parameters.extent(run, ground.dem.crs)
        resolution, step = (parameters.optional_number(run, name) for name in (parameters.RESOLUTION, self.STEP))
        threshold, outputs = run.get("Double", self.THRESHOLD), GridOutputs(run, ground.dem.crs)
        scale = parameters.scale_options(run)

        def job() -> tuple[core.GridResult, dict[str, list[Patch]]]:
            from ...core.spatial import patches_beyond

            with stage(0, 0.02):
                model = ground.load()
            with stage(0.02, 1):
                result = core.density_effect(model, extent=extent, resolution=resolution, step=step, **scale)
            return result, {
                band: patches_beyond(result.bands[band], threshold)
                for band in ("n_total", "n_3d")
                if band in result.bands
            }

        result, patches = run.compute(job, 0, 94)
        written = outputs.write(result, 97) | self._write_parts(run, result)
        return written | self._write_areas(run, patches, threshold, ground.dem.crs)

    def _write_parts(self, run: Run, result: core.GridResult) -> dict[str, Any]:
        written = {}
        for name, band in self._PARTS:
            if run.is_set(name) and band in result.bands:
                grid = result.bands[band]
                look = diverging(band, grid.thinned.values)
                written[name] = write_raster(run, name, {band: grid}, result.units, look, 98, DIFFERENCE)
        return written

    def _write_areas(
        self, run: Run, patches: dict[str, list[Patch]], threshold: float, crs: QgsCoordinateReferenceSystem
    ) -> dict[str, Any]:
        written: dict[str, Any] = {}
        for name, band in ((self.AREA_KM2, "n_total"), (self.AREA_3D_KM2, "n_3d")):
            written[name] = sum(patch.area for patch in patches[band]) / 1e6 if band in patches else None
            if band in patches:
                run.feedback.pushInfo(
                    tr("{} passes ±{:g} mm over {:.1f} km2.").format(band, 1000 * threshold, written[name])
                )
        if run.is_set(self.AREA):
            written[self.AREA] = write_table(run, self.AREA, _patch_table(patches, crs), Exceedance(threshold), 100)
        return written


def _patch_table(patches: dict[str, list[Patch]], crs: QgsCoordinateReferenceSystem) -> Table:
    fields = new_fields(band=str, sign=int, area_km2=float)

    def features() -> Iterator[QgsFeature]:
        for band, found in patches.items():
            for patch in found:
                polygon, feature = QgsPolygon(), QgsFeature(fields)
                polygon.setExteriorRing(line_string(patch.rings[0]))
                for hole in patch.rings[1:]:
                    polygon.addInteriorRing(line_string(hole))
                feature.setGeometry(QgsGeometry(polygon))
                feature.setAttributes([band, patch.sign, patch.area / 1e6])
                yield feature

    return Table(
        fields, QgsWkbTypes.Type.Polygon, crs, features(), sum(map(len, patches.values())), {"area_km2": "km2"}
    )
