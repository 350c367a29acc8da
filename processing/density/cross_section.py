"""The algorithm crosssection."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsGeometry,
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsWkbTypes,
)

from ... import core
from ...core.geology import REGIONALS
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import DensityAlgorithm
from ..inputs import gravity_data, parameters, rock_units
from ..inputs.density_3d import BODIES
from ..inputs.features import Features
from ..inputs.global_model import BuiltinModel, add_builtin_model
from ..inputs.ground import GroundSources, add_ground
from ..inputs.rasters import crs_text, load_optional, optional_raster
from ..outputs.figures import FigureOutput, add_figure
from ..outputs.new_points import point_table
from ..outputs.presentation import diverging
from ..outputs.tables import write_table
from ..text import tr


def regional_labels() -> list[str]:
    return [tr("A constant"), tr("A plane"), tr("A quadratic")]


def misfit_columns(stations: core.Misfits) -> dict[str, Any]:
    gravity = {"bouguer": stations.bouguer, "regional": stations.regional, "observed": stations.observed}
    return {"station": stations.rows + 1, **gravity, "g_density": stations.computed, "misfit": stations.misfit}


class CrossSection(DensityAlgorithm):
    SPACING = "SPACING"
    CORRIDOR = "CORRIDOR"
    REGIONAL = "REGIONAL"
    STEP = "STEP"
    EXAGGERATION = "EXAGGERATION"
    OUTPUT_STATIONS = "OUTPUT_STATIONS"
    RMS = "RMS"

    def name(self) -> str:
        return "crosssection"

    def displayName(self) -> str:
        return tr("Cross-section with gravity")

    def tags(self) -> list[str]:
        return tr("profile,section,geology,forward model,Bouguer,figure").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Draws the ground along a line, coloured by density, under the curves of what that density does. The "
            "model is computed in full 3D, so masses beside the line count too.\n"
            "<b>distance</b> and <b>height</b> (m): along the line, and of the ground.\n"
            "<b>c_total</b> and its terms, such as <b>c_density</b> (m): as in 'Correct Helmert heights'.\n"
            "<b>g_density</b> (mGal): the attraction on the ground of all that differs from 2670 kg/m³.\n"
            "<b>n_density</b> (m): its effect on the geoid, as in 'Effect of density on the geoid'.\n"
            "With gravity stations, the figure has their Bouguer anomalies less a regional field, and the rms misfit. "
            "To change the model and watch the curves follow, use the workbench in the plugin's menu."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        kinds = QgsProcessing.SourceType
        parameters.add(
            self,
            QgsProcessingParameterFeatureSource(parameters.INPUT, tr("Line of the section"), [kinds.TypeVectorLine]),
            tr("One line, straight or bent, in any CRS. Of several, the first is taken."),
        )
        add_ground(self, bodies_first=True)
        self._add_units()
        self._add_stations()
        add_builtin_model(self, tr("EGM2008 with the DEM's terrain gives the term c_nt, wherever no disturbance does."))
        parameters.add_disturbance(self, advanced=True)
        for name, label, help_text in (
            (self.SPACING, tr("Spacing of the points (m)"), tr("By default a cell of the DEM, in 200 to 1000 steps.")),
            (self.EXAGGERATION, tr("Vertical exaggeration"), tr("By default a round number that suits the page.")),
            (
                self.STEP,
                tr("Integration step (m)"),
                tr(
                    "The finest cell of Stokes's integral. "
                    "By default it is halved until the result settles to 1 % of its peak."
                ),
            ),
        ):
            parameters.add(self, parameters.number(name, label, decimals=1), help_text, advanced=True)
        parameters.add_point_output(self, tr("Cross-section"), tr("Points along the line, in its CRS."))
        parameters.add(
            self,
            QgsProcessingParameterFeatureSink(
                self.OUTPUT_STATIONS, tr("Misfits of the stations"), kinds.TypeVectorPoint, None, True, False
            ),
            tr("The stations within the corridor. Where the field 'misfit' is positive, the model lacks mass."),
        )
        add_figure(self, tr("The section under its curves, 18 cm wide: PNG, SVG or PDF."))
        self.addOutput(QgsProcessingOutputNumber(self.RMS, tr("Rms misfit of the stations (mGal)")))

    def _add_units(self) -> None:
        polygons, units = QgsProcessing.SourceType.TypeVectorPolygon, rock_units.UNITS
        parameters.add(
            self,
            QgsProcessingParameterFeatureSource(units, tr("Or rock units"), [polygons], optional=True),
            tr("Polygons in place of the density raster. The figure then names them."),
        )
        parameters.add(
            self,
            parameters.field(rock_units.LITHOLOGY_FIELD, tr("Rock name"), units),
            tr("A name, or a wording such as 'sandstone with minor shale'."),
        )
        parameters.add(
            self,
            parameters.field(rock_units.DENSITY_FIELD, tr("Density of each unit (kg/m³)"), units),
            tr("Where it is filled in, it wins over the rock name."),
            advanced=True,
        )

    def _add_stations(self) -> None:
        gravity_data.add_stations(self, gravity_data.GRAVITY, optional=True)
        # A lone station over a narrow body is no outlier, so the section shows them all.
        self.removeParameter(gravity_data.OUTLIER_LIMIT)
        parameters.add(
            self,
            parameters.number(self.CORRIDOR, tr("Corridor: to each side of the line (m)"), decimals=0),
            tr("Stations within it are shown. By default about a twentieth of the line's length."),
        )
        parameters.add(
            self,
            QgsProcessingParameterEnum(self.REGIONAL, tr("Regional field"), regional_labels(), defaultValue=1),
            tr("It stands for the masses below the geoid, and is fitted to what the model leaves of the anomalies."),
            advanced=True,
        )

    def execute(self, run: Run) -> dict[str, Any]:
        figure, ground, model = FigureOutput(run), GroundSources(run), BuiltinModel(run)
        layer = Features(run, parameters.INPUT, None, 1)
        (x, y), crs = _vertices(layer), layer.source.sourceCrs()
        units = rock_units.UnitSource(run, 2) if run.is_set(rock_units.UNITS) else None
        has_stations = run.is_set(gravity_data.GRAVITY)
        stations = gravity_data.StationSource(run, gravity_data.GRAVITY, 3) if has_stations else None
        disturbance = optional_raster(run, parameters.NT_DISTURBANCE)
        options: dict[str, Any] = {
            name.lower(): parameters.optional_number(run, name) for name in (self.SPACING, self.CORRIDOR, self.STEP)
        }
        options |= {"crs": crs_text(crs), "regional": REGIONALS[run.get("Enum", self.REGIONAL)]}
        exaggeration, names = parameters.optional_number(run, self.EXAGGERATION), _legend_names(run)

        def job() -> tuple[core.CrossSection, bytes]:
            if units:
                mapped = units.load()
                options.update(units=mapped["units"], units_crs=mapped["crs"], table=mapped["table"])
            with stage(0.03, 0.04):
                section = core.cross_section(
                    ground.load(),
                    x,
                    y,
                    stations=stations.load() if stations else None,
                    nt_disturbance=load_optional(disturbance),
                    field=model.load(),
                    **options,
                )
            blocks = [replace(one, name=names.get((one.kind, one.index), one.name)) for one in section.blocks]
            return section, figure.render(
                lambda: core.section_figure(replace(section, blocks=blocks), exaggeration=exaggeration, translate=tr)
            )

        section, picture = run.compute(job, 3, 95)
        run.warn(section.notes)
        run.record(section.settings)
        columns = {"distance": section.distance, "height": section.height, **section.curves, "status": section.status}
        look = diverging("c_total", section.curves["c_total"])
        written = write_table(
            run, parameters.OUTPUT, point_table(section.x.tolist(), section.y.tolist(), crs, columns), look, 98
        )
        return {parameters.OUTPUT: written} | self._write_stations(run, section, stations) | figure.write(picture)

    def _write_stations(
        self, run: Run, section: core.CrossSection, source: gravity_data.StationSource | None
    ) -> dict[str, Any]:
        if not (source and (stations := section.stations)):
            return {self.RMS: None}
        summary = tr("The rms misfit of the stations in the corridor ({}) is {:.2f} mGal.")
        run.feedback.pushInfo(summary.format(len(stations.rows), stations.rms))
        written: dict[str, Any] = {self.RMS: stations.rms}
        if run.is_set(self.OUTPUT_STATIONS):
            x, y = ([axis[row] for row in stations.rows] for axis in (source.layer.x, source.layer.y))
            columns = misfit_columns(stations) | {
                "distance": section.station_distance,
                "offset": section.station_offset,
            }
            table = point_table(x, y, source.layer.crs, columns | {"status": ["ok"] * len(x)})
            look = diverging("misfit", stations.misfit, "mGal")
            written[self.OUTPUT_STATIONS] = write_table(run, self.OUTPUT_STATIONS, table, look, 100)
        return written


def _vertices(layer: Features) -> tuple[list[float], list[float]]:
    lines = [
        feature.geometry()
        for feature in layer.features
        if not feature.geometry().isEmpty() and feature.geometry().type() == QgsWkbTypes.GeometryType.LineGeometry
    ]
    if not lines:
        raise core.InputError(tr("'{}' has no line, or none is selected.").format(layer.name))
    if len(lines) > 1:
        advice = tr("'{}' has {} lines, and only the first is taken. Select one, or iterate over the layer.")
        layer.run.warn([advice.format(layer.name, len(lines))])
    line = QgsGeometry(lines[0].constGet().segmentize())
    if line.constGet().partCount() > 1 and (line := line.mergeLines()).constGet().partCount() > 1:
        raise core.InputError(tr("The line of '{}' has parts that do not meet. Give one of them.").format(layer.name))
    vertices = list(line.vertices())
    return [vertex.x() for vertex in vertices], [vertex.y() for vertex in vertices]


def _legend_names(run: Run) -> dict[tuple[str, int], str]:
    """Messages speak of a feature by its number too. The legend has only its name, or else its rock."""
    names = {}
    for kind, parameter in (("body", BODIES), ("unit", rock_units.UNITS)):
        if not run.is_set(parameter):
            continue
        layer = Features(run, parameter, None, 0)
        rock = run.get("String", rock_units.LITHOLOGY_FIELD) if parameter == rock_units.UNITS else ""
        fields = filter(None, (layer.find_field(["name"]), rock or layer.find_field(["rock", "lithology"])))
        for index, *texts in zip(range(len(layer.features)), *map(layer.texts, fields), strict=True):
            names[kind, index] = next(filter(None, texts), "")
    return names
