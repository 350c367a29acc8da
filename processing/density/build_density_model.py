"""The algorithm builddensitymodel."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterString,
)

from ... import core
from ...core.reference import STANDARD_DENSITY
from ..algorithm import Run
from ..groups import DensityAlgorithm
from ..inputs import parameters
from ..inputs.features import PolygonLayer, as_text
from ..inputs.rasters import geographic_crs
from ..inputs.rock_table import rock_table_reader
from ..outputs.grids import GridOutputs
from ..outputs.tables import write_table
from ..outputs.wordings import wording_table
from ..text import tr

if TYPE_CHECKING:
    from ...core.topography import DensityRaster


class BuildDensityModel(DensityAlgorithm):
    DENSITY_FIELD = "DENSITY_FIELD"
    LITHOLOGY_FIELD = "LITHOLOGY_FIELD"
    SIGMA_FIELD = "SIGMA_FIELD"
    OTHER_FIELDS = "OTHER_FIELDS"
    TABLE = "TABLE"
    BUILTIN_ROCKS = "BUILTIN_ROCKS"
    WORDS = "WORDS"
    ENCODING = "ENCODING"
    OUTPUT_TABLE = "OUTPUT_TABLE"

    def name(self) -> str:
        return "builddensitymodel"

    def displayName(self) -> str:
        return tr("Build a density model from polygons")

    def tags(self) -> list[str]:
        return tr("geology,lithology,rock,rasterize,lateral").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Turns a geological map into the density raster that the other algorithms take.\n"
            "Each polygon needs a density, or the map's own wording of its rocks, in English, French, German, Spanish "
            "or Italian. The built-in densities are textbook values: local measurements are better. A layer made with "
            "'New density layer' needs no fields chosen.\n"
            "The table of wordings shows what each was read as, and how surely. Correct it, and give it back as your "
            "own rock table.\n"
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
            tr("A name, or a wording such as 'sandstone with minor shale'."),
        )
        parameters.add(
            self,
            QgsProcessingParameterField(
                self.OTHER_FIELDS,
                tr("Further fields with rock names"),
                parentLayerParameterName=parameters.INPUT,
                allowMultiple=True,
                optional=True,
            ),
            tr("Tried in turn where the rock name is empty, cannot be read, or is doubtful."),
        )
        parameters.add(
            self,
            parameters.field(self.SIGMA_FIELD, tr("Standard deviation of the density (kg/m³)")),
            tr("By default it follows from the rock's range in the table."),
            advanced=True,
        )
        self._add_vocabulary()
        parameters.add_grid(self, has_dem=False)
        parameters.add_grid_outputs(self, tr("Density model"), "kg/m³")
        parameters.add(
            self,
            QgsProcessingParameterFeatureSink(
                self.OUTPUT_TABLE, tr("Table of wordings"), QgsProcessing.SourceType.TypeVector, optional=True
            ),
            tr("Each distinct wording, its area, what it was read as, its density and sigma, and how surely."),
        )

    def _add_vocabulary(self) -> None:
        tables = tr("Tables (*.csv *.tsv *.txt *.xlsx *.ods *.gpkg)")
        parameters.add(
            self,
            QgsProcessingParameterFile(self.TABLE, tr("Your own rock table"), optional=True, fileFilter=tables),
            tr(
                "An edited table of wordings, or a table with the columns rock, density, and optionally min, max, "
                "sigma and synonyms. It wins over the built-in rocks."
            ),
        )
        builtin = QgsProcessingParameterBoolean(
            self.BUILTIN_ROCKS, tr("Use the built-in rocks for names that your table lacks"), True
        )
        parameters.add(
            self, builtin, tr("Otherwise your table replaces them. A table of wordings never does."), advanced=True
        )
        texts = tr("Text tables (*.csv *.tsv *.txt)")
        parameters.add(
            self,
            QgsProcessingParameterFile(
                self.WORDS, tr("Your own modifiers and amounts"), optional=True, fileFilter=texts
            ),
            tr("A table like the plugin's resources/rock_words.csv. It wins over the built-in words."),
            advanced=True,
        )
        parameters.add(
            self,
            QgsProcessingParameterString(self.ENCODING, tr("Encoding of your rock table"), optional=True),
            tr("Such as cp1250 or shift_jis. By default Unicode, or else Western European."),
            advanced=True,
        )

    def execute(self, run: Run) -> dict[str, Any]:
        wgs84 = geographic_crs()
        outputs, layer = GridOutputs(run, wgs84), PolygonLayer(run, parameters.INPUT, 5)
        density, rock_fields, sigma = self._fields(run, layer)
        columns = [layer.values(field) for field in rock_fields]
        rocks = [[as_text(column[row]) for column in columns] for row in range(len(layer.features))]
        numbers = layer.optional_numbers(density), layer.optional_numbers(sigma)
        rows = list(zip(layer.outlines, layer.names, rocks, *numbers, strict=True))
        path, words = (run.get("File", name) if run.is_set(name) else None for name in (self.TABLE, self.WORDS))
        read_table = rock_table_reader(path, run.get("String", self.ENCODING).strip())
        builtin = run.get("Boolean", self.BUILTIN_ROCKS)
        extent, resolution = parameters.extent(run, wgs84), parameters.optional_number(run, parameters.RESOLUTION)

        def job() -> DensityRaster:
            table = read_table().extended(builtin=builtin, words=words)
            units = [
                core.RockUnit(outline, name=name, rock=table.choose(texts), density=density, sigma=sigma)
                for outline, name, texts, density, sigma in rows
            ]
            return core.build_density_model(units, crs=layer.wkt, table=table, extent=extent, resolution=resolution)

        model = run.compute(job, 5, 90)
        written = outputs.write(model, 98, STANDARD_DENSITY)
        if run.is_set(self.OUTPUT_TABLE):
            written[self.OUTPUT_TABLE] = write_table(run, self.OUTPUT_TABLE, wording_table(model.wordings), None, 100)
        return written

    def _fields(self, run: Run, layer: PolygonLayer) -> tuple[str | None, list[str], str | None]:
        """Of the density, the rocks and the sigma: those chosen, or else those of a layer from the menu."""
        density, rock, sigma = (
            run.get("String", name) or None for name in (self.DENSITY_FIELD, self.LITHOLOGY_FIELD, self.SIGMA_FIELD)
        )
        others = run.get("Fields", self.OTHER_FIELDS) if run.is_set(self.OTHER_FIELDS) else []
        if not (density or rock or others):
            density, rock = layer.find_field(["density"]), layer.find_field(["rock", "lithology"])
            sigma = sigma or layer.find_field(["sigma"])
            if not (density or rock):
                raise core.InputError(
                    tr("Choose the field of '{}' that has the densities, or the rock names.").format(layer.name)
                )
            run.feedback.pushInfo(
                tr("The units are read from the fields: {}.").format(", ".join(filter(None, (density, rock, sigma))))
            )
        return density, list(filter(None, (rock, *others))), sigma
