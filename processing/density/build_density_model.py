"""The algorithm builddensitymodel."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsVectorLayer,
)

from ... import core
from ...core.earth.constants import STANDARD_DENSITY
from ...core.runtime.progress import Progress
from ..algorithm import Run
from ..groups import DensityAlgorithm
from ..inputs import parameters
from ..inputs.features import PolygonLayer, as_text, plain
from ..inputs.rasters import geographic_crs
from ..outputs.grids import GridOutputs
from ..text import tr


class BuildDensityModel(DensityAlgorithm):
    DENSITY_FIELD = "DENSITY_FIELD"
    LITHOLOGY_FIELD = "LITHOLOGY_FIELD"
    SIGMA_FIELD = "SIGMA_FIELD"
    TABLE = "TABLE"

    def name(self) -> str:
        return "builddensitymodel"

    def displayName(self) -> str:
        return tr("Build a density model from polygons")

    def tags(self) -> list[str]:
        return tr("geology,lithology,rock,rasterize,lateral").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Turns a geological map into the density raster that the other algorithms take.\n"
            "Each polygon needs a density, or a rock name that is in the table. The built-in table has textbook "
            "values for common rocks: local measurements are better. A layer made with 'New density layer' needs no "
            "fields chosen.\n"
            "The bands <b>density</b> and <b>sigma</b>, in kg/m³, are means over each cell by area. Where polygons "
            "overlap, the later one wins. Gaps and unknown rocks count as 2670 kg/m³. The log lists all three, and any "
            "repaired outlines, with their areas."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        polygons = QgsProcessingParameterFeatureSource(
            parameters.INPUT, tr("Rock units"), [QgsProcessing.SourceType.TypeVectorPolygon]
        )
        parameters.add(self, polygons, tr("Polygons in any CRS."))
        parameters.add(
            self,
            parameters.field(self.DENSITY_FIELD, tr("Density (kg/m³)")),
            tr("Where it is filled in, it wins over the rock name."),
        )
        parameters.add(
            self,
            parameters.field(self.LITHOLOGY_FIELD, tr("Rock name")),
            tr(
                "Matched with the table's names and synonyms. "
                "A longer text, such as 'biotite granite', must name just one rock."
            ),
        )
        parameters.add(
            self,
            parameters.field(self.SIGMA_FIELD, tr("Standard deviation of the density (kg/m³)")),
            tr("By default it follows from the rock's range in the table."),
            advanced=True,
        )
        parameters.add(
            self,
            QgsProcessingParameterFile(
                self.TABLE,
                tr("Your own rock table"),
                optional=True,
                fileFilter=tr("Tables (*.csv *.tsv *.txt *.xlsx *.ods)"),
            ),
            tr(
                "Replaces the built-in table. "
                "Its columns are rock, density, and optionally min, max, sigma and synonyms."
            ),
        )
        parameters.add_grid(self, has_dem=False)
        parameters.add_grid_outputs(self, tr("Density model"), "kg/m³")

    def execute(self, run: Run) -> dict[str, Any]:
        wgs84 = geographic_crs()
        outputs, layer = GridOutputs(run, wgs84), PolygonLayer(run, parameters.INPUT, 5)
        density, rock, sigma = self._fields(run, layer)
        rocks = [as_text(value) for value in layer.values(rock)] if rock else [None] * len(layer.features)
        rows = list(
            zip(
                layer.outlines,
                layer.names,
                rocks,
                layer.optional_numbers(density),
                layer.optional_numbers(sigma),
                strict=True,
            )
        )
        read_table = _table_reader(run.get("File", self.TABLE) if run.is_set(self.TABLE) else None)
        extent, resolution = parameters.extent(run, wgs84), parameters.optional_number(run, parameters.RESOLUTION)

        def job(progress: Progress) -> core.GridResult:
            units = [
                core.RockUnit(outline, name=name, rock=rock, density=density, sigma=sigma)
                for outline, name, rock, density, sigma in rows
            ]
            return core.build_density_model(
                units, crs=layer.wkt, table=read_table(), extent=extent, resolution=resolution, progress=progress
            )

        return outputs.write(run.compute(job, 5, 90), 100, STANDARD_DENSITY)

    def _fields(self, run: Run, layer: PolygonLayer) -> tuple[str | None, str | None, str | None]:
        """Of the density, the rock and the sigma: those chosen, or else those of a layer from the menu."""
        density, rock, sigma = (
            run.get("String", name) or None for name in (self.DENSITY_FIELD, self.LITHOLOGY_FIELD, self.SIGMA_FIELD)
        )
        if density or rock:
            return density, rock, sigma
        density, rock = layer.find_field(["density"]), layer.find_field(["rock", "lithology"])
        sigma = sigma or layer.find_field(["sigma"])
        if not (density or rock):
            raise core.InputError(
                tr("Choose the field of '{}' that has the densities, or the rock names.").format(layer.name)
            )
        run.feedback.pushInfo(
            tr("The units are read from the fields: {}.").format(", ".join(filter(None, (density, rock, sigma))))
        )
        return density, rock, sigma


def _table_reader(path: str | None) -> Callable[[], core.RockTable]:
    """Text files are left to the core, which copes with more of their forms; QGIS reads the others."""
    if path is None or Path(path).suffix.lower() in (".csv", ".tsv", ".txt"):
        return partial(core.RockTable.read, path)
    table = QgsVectorLayer(path, "table", "ogr")
    if not table.isValid():
        raise core.InputError(tr("'{}' cannot be opened as a table.").format(path))
    rows = [[as_text(plain(cell)) for cell in feature.attributes()] for feature in table.getFeatures()]
    return partial(core.RockTable, [table.fields().names(), *rows], Path(path).name)
