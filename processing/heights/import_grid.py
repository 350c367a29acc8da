"""The algorithm importgrid."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import (
    QgsProcessingParameterCrs,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFile,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterString,
)

from ... import core
from ..algorithm import Run
from ..groups import HeightsAlgorithm
from ..inputs import parameters
from ..inputs.rasters import crs_text
from ..outputs.grids import write_raster
from ..outputs.presentation import spanning
from ..text import tr, worded


class ImportGrid(HeightsAlgorithm):
    COLUMN_ORDER = "COLUMN_ORDER"
    UNIT = "UNIT"
    VALUE_COLUMN = "VALUE_COLUMN"
    CRS = "CRS"

    def name(self) -> str:
        return "importgrid"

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

    def initAlgorithm(self, config: Any = None) -> None:
        parameters.add(
            self,
            QgsProcessingParameterFile(parameters.INPUT, tr("Grid file"), fileFilter=tr("All files (*)")),
            tr("In any of the formats listed."),
        )
        orders = [tr("Find out"), tr("Latitude, longitude, value"), tr("Longitude, latitude, value")]
        parameters.add(
            self,
            QgsProcessingParameterEnum(self.COLUMN_ORDER, tr("Columns of a plain text file"), orders, defaultValue=0),
            tr("A heading decides, or a value beyond ±90. Failing both, latitude is taken to be first."),
        )
        parameters.add(
            self,
            QgsProcessingParameterEnum(self.UNIT, tr("The values are in"), ["m", "mGal"], defaultValue=0),
            tr("For the band's unit and the legend. A unit that the file declares wins, and is converted."),
        )
        parameters.add(
            self,
            QgsProcessingParameterString(self.VALUE_COLUMN, tr("Column of the values"), optional=True),
            tr("A name, or a number from 1, for a table that has several beside the position."),
            advanced=True,
        )
        parameters.add(
            self,
            QgsProcessingParameterCrs(self.CRS, tr("CRS"), optional=True),
            tr("For a file that has none, and is not in degrees."),
            advanced=True,
        )
        parameters.add(
            self,
            QgsProcessingParameterRasterDestination(parameters.OUTPUT, tr("Imported grid")),
            tr("A GeoTIFF with the band 'value'."),
        )

    def execute(self, run: Run) -> dict[str, Any]:
        path, order = run.get("File", parameters.INPUT), (None, "latlon", "lonlat")[run.get("Enum", self.COLUMN_ORDER)]
        unit = ("m", "mGal")[run.get("Enum", self.UNIT)]
        column, crs = run.get("String", self.VALUE_COLUMN), run.get("Crs", self.CRS)
        wkt = crs_text(crs) if crs.isValid() else None

        def job() -> tuple[core.ImportedGrid, str, str]:
            from ...core.files import declaration
            from ...core.spatial import checked_lengths, in_milligals

            imported = core.import_grid(path, order=order, column=column, crs=wkt)
            run.settings.update(declaration(path).settings())
            grid = imported.bands["value"]
            if "gal" in grid.unit.lower():
                grid, own = in_milligals(grid)[0], "mGal"
            else:
                grid, own = checked_lengths(grid)[0] if unit == "m" else grid, unit
            imported.bands["value"] = grid
            return imported, grid.footprint.described(), own

        result, place, unit = run.compute(job, 0, 70)
        values = result.bands["value"].values
        lowest, highest = float(np.nanmin(values)), float(np.nanmax(values))
        for line in result.understood:
            run.feedback.pushInfo(worded(line))
        run.feedback.pushInfo(
            tr("{} x {} nodes, from {:g} to {:g} {}, over {}.").format(
                *values.shape, lowest, highest, unit, worded(place)
            )
        )
        run.warn(result.notes)
        look = spanning("value", values, unit)
        return {parameters.OUTPUT: write_raster(run, parameters.OUTPUT, result.bands, {"value": unit}, look, 100)}
