"""The algorithm importgrid."""

from __future__ import annotations

from typing import Any

import numpy as np

from ... import core
from ...core import files, spatial
from ..algorithm import Algorithm
from ..inputs import Choice, Crs, File, Input, Text
from ..outputs import Output, Raster, RasterOutput, Result
from ..text import tr, worded


class ImportGrid(Algorithm):
    def displayName(self) -> str:
        return tr("Import a geoid grid")

    def tags(self) -> list[str]:
        return tr("ISG,GRAVSOFT,ICGEM,gdf,GTX,BYN,xyz,quasigeoid,anomaly,convert").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Makes a GeoTIFF of a geoid or gravity grid that QGIS cannot open, or shows in the wrong place.\n"
            "It reads ISG 1.0 and 2.0, GRAVSOFT, ICGEM .gdf, the text grids of NGS and GSI, tables of latitude, "
            "longitude and value, GTX, BYN, NGS .bin, netCDF, Surfer and GeoTIFF. Values are not resampled. Scaled "
            "integers become plain numbers, and longitudes from 180 to 360 become negative. The log says how the file "
            "was read."
        )

    def inputs(self) -> list[Input]:
        return [
            File("INPUT", tr("Grid file"), tr("In any of the formats listed."), tr("All files (*)"), argument="path"),
            Choice(
                "COLUMN_ORDER",
                tr("Columns of a plain text file"),
                tr("A heading decides, or a value beyond ±90. Failing both, latitude is taken to be first."),
                {
                    "": tr("Find out"),
                    "latlon": tr("Latitude, longitude, value"),
                    "lonlat": tr("Longitude, latitude, value"),
                },
                "",
                argument="order",
            ),
            Choice(
                "UNIT",
                tr("The values are in"),
                tr("For the band's unit and the legend. A unit that the file declares wins, and is converted."),
                {"m": "m", "mGal": "mGal"},
                "m",
            ),
            Text(
                "VALUE_COLUMN",
                tr("Column of the values"),
                tr("A name, or a number from 1, for a table that has several beside the position."),
                advanced=True,
                argument="column",
            ),
            Crs("CRS", tr("CRS"), tr("For a file that has none, and is not in degrees."), advanced=True),
        ]

    def outputs(self) -> list[Output]:
        return [RasterOutput("OUTPUT", tr("Imported grid"), tr("A GeoTIFF with the band 'value'."))]

    def compute(self, path: str, order: str, unit: str, **options: Any) -> Result:
        found = core.import_grid(path, order=order or None, **options)
        grid = found.bands["value"]
        if "gal" in grid.unit.lower():
            grid, unit = spatial.in_milligals(grid)[0], "mGal"
        elif unit == "m":
            grid = spatial.checked_lengths(grid)[0]
        extremes = float(np.nanmin(grid.values)), float(np.nanmax(grid.values))
        size = tr("{} x {} nodes, from {:g} to {:g} {}, over {}.")
        return Result(
            {"OUTPUT": Raster(found.bands | {"value": grid}, {"value": unit})},
            settings=files.declaration(path).settings(),
            summary=[*found.understood, size.format(*grid.shape, *extremes, unit, worded(grid.footprint.described()))],
        )
