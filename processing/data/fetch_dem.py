"""The algorithm fetchdem."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.files import DEM_ROOTS, USUAL_MARGIN
from ..algorithm import Algorithm, Draft
from ..inputs import AreaInput, Choice, Input, MirrorInput, Number
from ..outputs import Output, RasterOutput, Result, WrittenRaster
from ..run import Run
from ..text import tr


class _SourceMirror(MirrorInput):
    def root(self, run: Run) -> str:
        return DEM_ROOTS[run.value("SOURCE")]


class FetchDem(Algorithm):
    CAN_REFUSE = False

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

    def inputs(self) -> list[Input]:
        return [
            AreaInput(tr("In any CRS. To cross the antimeridian, let the longitudes run beyond 180.")),
            Choice(
                "SOURCE",
                tr("Source"),
                tr("A tile of one degree has about 5 MB at 90 m, and 40 MB at 30 m."),
                {"glo90": tr("Copernicus GLO-90 (90 m)"), "glo30": tr("Copernicus GLO-30 (30 m)")},
                "glo90",
            ),
            Number(
                "MARGIN",
                tr("Margin (km)"),
                tr("30 km serves height corrections. Take 170 km for terrain corrections of gravity, and for a geoid."),
                USUAL_MARGIN / 1000,
                1,
            ),
            _SourceMirror(DEM_ROOTS["glo90"]),
            Draft(),
        ]

    def outputs(self) -> list[Output]:
        return [RasterOutput("OUTPUT", tr("DEM"), tr("A GeoTIFF in WGS 84 degrees, with the band 'height'."))]

    def compute(self, area: dict[str, Any], margin: float, **options: Any) -> Result:
        found = core.fetch_dem(margin=1000 * margin, **area, **options)
        return Result({"OUTPUT": WrittenRaster("height")}, settings=found.settings)
