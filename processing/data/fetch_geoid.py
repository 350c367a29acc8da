"""The algorithm fetchgeoid."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterExtent,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterString,
)

from ... import core
from ...core.files import GEOID_ROOT
from ..algorithm import Run
from ..groups import DataAlgorithm
from ..inputs import parameters
from ..inputs.downloads import NAME, add_mirror, connection, country, wanted_area
from ..outputs.presentation import Diverging, spanning
from ..outputs.raster_file import RasterFile
from ..text import tr, worded


class FetchGeoid(DataAlgorithm):
    LIST_ONLY = "LIST_ONLY"
    OFFERED = "OFFERED"
    CAN_REFUSE = False

    def name(self) -> str:
        return "fetchgeoid"

    def displayName(self) -> str:
        return tr("Download a national geoid")

    def tags(self) -> list[str]:
        return tr("quasigeoid,PROJ,vertical datum,GEOID18,RAF20,EGM2008,fetch,internet").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Downloads an official geoid or quasigeoid from PROJ's collection. No account is needed.\n"
            "Give the <b>extent</b> of your points. The log lists the models that cover it, with the heights that each "
            "gives, and whether it is a geoid or a quasigeoid. The country's newest is downloaded, or EGM2008 if it "
            "has none. For another, copy its <b>name</b> from the log and run again.\n"
            "Check that the model gives the heights that you have, and takes GNSS heights in your frame: the frames of "
            "one country can differ by a metre."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        add = parameters.add
        add(
            self,
            QgsProcessingParameterExtent(parameters.EXTENT, tr("Area of work"), optional=True),
            tr("In any CRS. It is not needed with a name."),
        )
        add(
            self,
            QgsProcessingParameterString(NAME, tr("Name of the model"), optional=True),
            tr("Such as fr_ign_RAF20.tif, or just RAF20. By default, the first of those that cover the area."),
        )
        add(
            self,
            QgsProcessingParameterBoolean(self.LIST_ONLY, tr("Only list the models for the area"), False),
            tr("No grid is downloaded."),
        )
        add_mirror(self, GEOID_ROOT)
        add(
            self,
            QgsProcessingParameterRasterDestination(parameters.OUTPUT, tr("Geoid")),
            tr("The agency's whole grid, with its kind, its height system and its credit in the metadata."),
        )
        self.addOutput(QgsProcessingOutputString(self.OFFERED, tr("Names of the models for the area")))

    def execute(self, run: Run) -> dict[str, Any]:
        name, only_lists = run.get("String", NAME).strip(), run.get("Boolean", self.LIST_ONLY)
        area = wanted_area(run) if run.is_set(parameters.EXTENT) else {}
        if not area and (only_lists or not name):
            raise core.InputError(tr("Give the area of work, or the name of a model to download."))
        options = connection(run, GEOID_ROOT)
        offered = _offer(run, area | options | {"country": country(run)}) if area else []
        listing = {self.OFFERED: ", ".join(geoid.name for geoid in offered)}
        if only_lists:
            return listing
        if not (name or offered):
            raise core.InputError(tr("No geoid of the catalogue covers the area."))
        file = RasterFile(run, parameters.OUTPUT)

        def job() -> tuple[core.Download, Diverging]:
            from ...core.files import choice_notes

            wanted = name or offered[0].name
            result = core.fetch_geoid(wanted, file.draft, metadata=file.tags, **options)
            result.notes.extend(choice_notes(result, offered, **area) if area else [])
            return result, spanning("geoid_undulation", core.open_dem(file.draft).thinned.values, "m")

        result, look = run.compute(job, 10, 98)
        run.record(result.settings)
        run.warn(result.notes)
        return listing | {parameters.OUTPUT: file.finish(look.field, look)}


def _offer(run: Run, options: dict[str, Any]) -> list[core.NationalGeoid]:
    def job() -> tuple[list[core.NationalGeoid], list[str]]:
        from ...core.files import described

        found = core.find_geoids(**options)
        return found, list(map(described, found))

    offered, lines = run.compute(job, 0, 10)
    run.feedback.pushInfo(tr("The models for the area, the likeliest first:"))
    for line in lines:
        run.feedback.pushInfo(worded(line))
    return offered
