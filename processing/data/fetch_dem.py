"""The algorithm fetchdem."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterEnum, QgsProcessingParameterExtent, QgsProcessingParameterRasterDestination

from ... import core
from ...core.files import DEM_ROOTS, USUAL_MARGIN
from ..algorithm import Run
from ..groups import DataAlgorithm
from ..inputs import parameters
from ..inputs.downloads import add_mirror, connection, wanted_area
from ..outputs.raster_file import RasterFile
from ..text import tr


class FetchDem(DataAlgorithm):
    SOURCE = "SOURCE"
    MARGIN = "MARGIN"
    CAN_REFUSE = False

    def name(self) -> str:
        return "fetchdem"

    def displayName(self) -> str:
        return tr("Download a DEM")

    def tags(self) -> list[str]:
        return tr("Copernicus,GLO-30,GLO-90,elevation,terrain,fetch,internet").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Downloads the Copernicus DEM around your area, as one GeoTIFF. No account is needed.\n"
            "Take the <b>extent</b> from your layer of points. The margin that the corrections need is added.\n"
            "The heights are in metres above the EGM2008 geoid. They include trees and buildings, and the sea is 0.\n"
            "Tiles are kept, so a second run needs no connection. The notice that the licence asks for goes into the "
            "file, into all results made from it, and onto their maps."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        add = parameters.add
        add(
            self,
            QgsProcessingParameterExtent(parameters.EXTENT, tr("Area of work")),
            tr("In any CRS. To cross the antimeridian, let the longitudes run beyond 180."),
        )
        sources = [tr("Copernicus GLO-90 (90 m)"), tr("Copernicus GLO-30 (30 m)")]
        add(
            self,
            QgsProcessingParameterEnum(self.SOURCE, tr("Source"), sources, defaultValue=0),
            tr("A tile of one degree has about 5 MB at 90 m, and 40 MB at 30 m."),
        )
        add(
            self,
            parameters.number(self.MARGIN, tr("Margin (km)"), USUAL_MARGIN / 1000, decimals=1),
            tr("30 km serves height corrections. Take 170 km for terrain corrections of gravity, and for a geoid."),
        )
        add_mirror(self, DEM_ROOTS["glo90"])
        add(
            self,
            QgsProcessingParameterRasterDestination(parameters.OUTPUT, tr("DEM")),
            tr("A GeoTIFF in WGS 84 degrees, with the band 'height'."),
        )

    def execute(self, run: Run) -> dict[str, Any]:
        source, root = list(DEM_ROOTS.items())[run.get("Enum", self.SOURCE)]
        options = wanted_area(run) | connection(run, root) | {"margin": 1000 * run.get("Double", self.MARGIN)}
        file = RasterFile(run, parameters.OUTPUT)

        def job() -> core.Download:
            return core.fetch_dem(path=file.draft, source=source, metadata=file.tags, **options)

        result = run.compute(job, 0, 98)
        run.record(result.settings)
        run.warn(result.notes)
        return {parameters.OUTPUT: file.finish("height")}
