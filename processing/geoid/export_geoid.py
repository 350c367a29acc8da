"""The algorithm exportgeoid."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingParameterEnum,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ... import core
from ...core.runtime import Message
from ..algorithm import Run
from ..groups import GeoidAlgorithm
from ..inputs import parameters
from ..inputs.geodetic import required_grid
from ..text import tr


class ExportGeoid(GeoidAlgorithm):
    SURFACE = "SURFACE"
    NAME = "NAME"
    GEODETIC_GRIDS = (parameters.INPUT,)

    def name(self) -> str:
        return "exportgeoid"

    def displayName(self) -> str:
        return tr("Export a geoid for PROJ and receivers")

    def tags(self) -> list[str]:
        return tr("GeoTIFF,GTX,ISG,vgridshift,vertical datum,quasigeoid").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Saves a geoid or a quasigeoid in a format that other software takes. The file's extension chooses it:\n"
            "<b>.tif</b>: PROJ's geodetic GeoTIFF, as in +proj=vgridshift +grids=name.tif.\n"
            "<b>.gtx</b>: for older PROJ and many receivers.\n"
            "<b>.isg</b>: ISG 2.0, of the International Service for the Geoid.\n"
            "The nodes are the centres of the cells. A grid that is not in degrees is resampled."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        add = parameters.add
        add(
            self,
            QgsProcessingParameterRasterLayer(parameters.INPUT, tr("Geoid (m)")),
            tr("Heights above the ellipsoid."),
        )
        add(
            self,
            QgsProcessingParameterEnum(self.SURFACE, tr("Surface"), [tr("Geoid"), tr("Quasigeoid")], defaultValue=0),
            tr("The band of that name is exported, or else the first."),
        )
        add(
            self,
            QgsProcessingParameterString(self.NAME, tr("Name of the model"), optional=True),
            tr("For the file's header. By default, the file's name."),
        )
        kinds = tr("PROJ GeoTIFF (*.tif);;GTX (*.gtx);;ISG 2.0 (*.isg)")
        add(
            self,
            QgsProcessingParameterFileDestination(parameters.OUTPUT, tr("Exported geoid"), kinds),
            tr("Its extension chooses the format."),
        )

    def execute(self, run: Run) -> dict[str, Any]:
        source, target = required_grid(run, parameters.INPUT), run.get("FileOutput", parameters.OUTPUT)
        kind, name = ("geoid", "quasigeoid")[run.get("Enum", self.SURFACE)], run.get("String", self.NAME)
        draft = run.draft(target)

        def job() -> list[Message]:
            return core.export_geoid(source.load(kind), draft, name=name, kind=kind, settings=source.tags())

        run.warn(run.compute(job, 0, 99))
        return {parameters.OUTPUT: target}
