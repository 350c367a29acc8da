"""The algorithm exportgeoid."""

from __future__ import annotations

from pathlib import Path

from ... import core
from ..algorithm import Algorithm, Draft
from ..inputs import Choice, GridInput, Input, RasterSource, Text, geoid_grid
from ..outputs import FileOutput, Output, Result
from ..text import tr


class ExportGeoid(Algorithm):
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

    def inputs(self) -> list[Input]:
        return [
            GridInput("INPUT", tr("Geoid (m)"), tr("Heights above the ellipsoid."), argument="source"),
            Choice(
                "SURFACE",
                tr("Surface"),
                tr("The band of that name is exported, or else the first."),
                {"geoid": tr("Geoid"), "quasigeoid": tr("Quasigeoid")},
                "geoid",
                argument="kind",
            ),
            Text("NAME", tr("Name of the model"), tr("For the file's header. By default, the file's name.")),
            Draft(is_raster=False),
        ]

    def outputs(self) -> list[Output]:
        kinds = tr("PROJ GeoTIFF (*.tif);;GTX (*.gtx);;ISG 2.0 (*.isg)")
        return [FileOutput("OUTPUT", tr("Exported geoid"), tr("Its extension chooses the format."), kinds)]

    def compute(self, source: RasterSource, kind: str, name: str, path: Path) -> Result:
        core.export_geoid(geoid_grid(source, kind), path, name=name, kind=kind, settings=source.tags())
        return Result({})
