"""The algorithm fetchgeoid."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core import files
from ...core.files import GEOID_ROOT
from ...core.runtime import stage, warn
from ..algorithm import Algorithm, Draft
from ..inputs import AreaInput, Input, MirrorInput, Switch, Text, country
from ..outputs import Output, RasterOutput, Result, TextOutput, WrittenRaster, write_result
from ..run import Run
from ..text import tr


class FetchGeoid(Algorithm):
    CAN_REFUSE = False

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

    def inputs(self) -> list[Input]:
        return [
            AreaInput(tr("In any CRS. It is not needed with a name."), optional=True),
            Text(
                "NAME",
                tr("Name of the model"),
                tr("Such as fr_ign_RAF20.tif, or just RAF20. By default, the first of those that cover the area."),
            ),
            Switch("LIST_ONLY", tr("Only list the models for the area"), tr("No grid is downloaded."), False),
            MirrorInput(GEOID_ROOT),
        ]

    def outputs(self) -> list[Output]:
        meaning = tr("The agency's whole grid, with its kind, its height system and its credit in the metadata.")
        return [
            RasterOutput("OUTPUT", tr("Geoid"), meaning),
            TextOutput("OFFERED", tr("Names of the models for the area")),
        ]

    def execute(self, run: Run) -> dict[str, Any]:
        """In two parts, so that the log lists the models even if the download fails."""
        connection = self.read(run)
        area, name, only_lists = (connection.pop(key) for key in ("area", "name", "list_only"))
        if not area and (only_lists or not name):
            raise core.InputError(tr("Give the area of work, or the name of a model to download."))
        with stage(0, 0.1):
            offered = _offer(run, area | connection | {"country": country(run)}) if area else []
        listing = {"OFFERED": ", ".join(geoid.name for geoid in offered)}
        if only_lists:
            return listing
        if not (name or offered):
            raise core.InputError(tr("No geoid of the catalogue covers the area."))
        draft = Draft().read(run)
        with stage(0.1, 0.98):
            found = run.compute(lambda: core.fetch_geoid(name or offered[0].name, **draft, **connection))
        if area:
            warn(*run.compute(lambda: files.choice_notes(found, offered, **area)))
        contents = {"OUTPUT": WrittenRaster("geoid_undulation", shown=True), **listing}
        with stage(0.98, 1):
            return write_result(run, self.outputs(), Result(contents, settings=found.settings))


def _offer(run: Run, options: dict[str, Any]) -> list[core.NationalGeoid]:
    def find() -> list[core.NationalGeoid]:
        offered = core.find_geoids(**options)
        for line in (tr("The models for the area, the likeliest first:"), *map(files.described_geoid, offered)):
            run.log(line)
        return offered

    return run.compute(find)
