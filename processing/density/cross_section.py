"""The algorithm crosssection."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsProcessing, QgsWkbTypes

from ... import core
from ...core.geology import REGIONALS
from ...core.runtime import Message, warn
from ..algorithm import Algorithm
from ..inputs import (
    Arguments,
    BuiltinModel,
    Choice,
    DisturbanceInput,
    GroundInput,
    Input,
    LayerInput,
    Number,
    RockUnitsInput,
    StationsInput,
    density_field,
    integration_step,
    rock_field,
)
from ..outputs import FigureOutput, NumberOutput, Output, Result, Table, TableOutput, points
from ..run import Run
from ..text import tr


def regional_labels() -> list[str]:
    return [tr("A constant"), tr("A plane"), tr("A quadratic")]


def misfit_columns(stations: core.Misfits) -> dict[str, Any]:
    gravity = {"bouguer": stations.bouguer, "regional": stations.regional, "observed": stations.observed}
    return {"station": stations.rows + 1, **gravity, "g_density": stations.computed, "misfit": stations.misfit}


class _SectionLine(LayerInput):
    """It gives the ``x``, ``y`` and ``crs`` of the vertices of the layer's first line."""

    SOURCE_TYPE = QgsProcessing.SourceType.TypeVectorLine

    def read(self, run: Run) -> Arguments:
        layer = run.value(self.name)
        shapes = (feature.geometry() for feature in layer.features)
        found = [one for one in shapes if not one.isEmpty() and one.type() == QgsWkbTypes.GeometryType.LineGeometry]
        if not found:
            raise core.InputError(tr("'{}' has no line, or none is selected.").format(layer.name))
        if len(found) > 1:
            warn(
                Message(
                    "several_lines",
                    "'{name}' has {count} lines, and only the first is taken. Select one, or iterate over the layer.",
                    name=layer.name,
                    count=len(found),
                )
            )
        line = QgsGeometry(found[0].constGet().segmentize())
        if line.constGet().partCount() > 1 and (line := line.mergeLines()).constGet().partCount() > 1:
            advice = tr("The line of '{}' has parts that do not meet. Give one of them.")
            raise core.InputError(advice.format(layer.name))
        vertices = list(line.vertices())
        return {"x": [vertex.x() for vertex in vertices], "y": [vertex.y() for vertex in vertices], "crs": layer.wkt}


class _LegendNames(Input):
    """It gives ``legend``. Messages speak of a feature by its number too; the legend has only its name or its rock."""

    def read(self, run: Run) -> Arguments:
        names = {}
        for kind, parameter, rock in (("body", "BODIES", None), ("unit", "UNITS", run.value("LITHOLOGY_FIELD"))):
            if (layer := run.value(parameter)) is not None:
                fields = filter(None, (layer.find_field(["name"]), rock or layer.find_field(["rock", "lithology"])))
                for index, *texts in zip(range(len(layer.ids)), *map(layer.texts, fields), strict=True):
                    names[kind, index] = next(filter(None, texts), "")
        return {"legend": names}


class CrossSection(Algorithm):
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

    def inputs(self) -> list[Input]:
        return [
            _SectionLine(
                "INPUT",
                tr("Line of the section"),
                tr("One line, straight or bent, in any CRS. Of several, the first is taken."),
            ),
            GroundInput(shown=("DENSITY", "BODIES")),
            RockUnitsInput(
                "UNITS",
                tr("Or rock units"),
                tr("Polygons in place of the density raster. The figure then names them."),
                rock_field("UNITS"),
                density_field("UNITS", tr("Density of each unit (kg/m³)")),
            ),
            _LegendNames(),
            # A lone station over a narrow body is no outlier, so the section shows them all.
            StationsInput(optional=True, options=("SIGMA_FIELD", "GRAVITY_SIGMA", "UNIT", "BELOW_SEA")),
            Number(
                "CORRIDOR",
                tr("Corridor: to each side of the line (m)"),
                tr("Stations within it are shown. By default about a twentieth of the line's length."),
                decimals=0,
            ),
            Choice(
                "REGIONAL",
                tr("Regional field"),
                tr(
                    "It stands for the masses below the geoid, and is fitted to what the model leaves of the anomalies."
                ),
                dict(zip(REGIONALS, regional_labels(), strict=True)),
                "plane",
                advanced=True,
            ),
            BuiltinModel(),
            DisturbanceInput(advanced=True),
            Number(
                "SPACING",
                tr("Spacing of the points (m)"),
                tr("By default a cell of the DEM, in 200 to 1000 steps."),
                decimals=1,
                advanced=True,
            ),
            Number(
                "EXAGGERATION",
                tr("Vertical exaggeration"),
                tr("By default a round number that suits the page."),
                decimals=1,
                advanced=True,
            ),
            integration_step(decimals=1),
        ]

    def outputs(self) -> list[Output]:
        return [
            TableOutput("OUTPUT", tr("Cross-section"), tr("Points along the line, in its CRS.")),
            TableOutput(
                "OUTPUT_STATIONS",
                tr("Misfits of the stations"),
                tr("The stations within the corridor. Where the field 'misfit' is positive, the model lacks mass."),
                optional=True,
                by_default=False,
            ),
            FigureOutput(tr("The section under its curves, 18 cm wide: PNG, SVG or PDF.")),
            NumberOutput("RMS", tr("Rms misfit of the stations (mGal)")),
        ]

    def compute(
        self,
        crs: str,
        stations: core.Stations | None,
        exaggeration: float | None,
        legend: dict[tuple[str, int], str],
        **options: Any,
    ) -> Result:
        found = core.cross_section(crs=crs, stations=stations, **options)
        blocks = [replace(one, name=legend.get((one.kind, one.index), one.name)) for one in found.blocks]
        columns = {"distance": found.distance, "height": found.height, **found.curves, "status": found.status}
        contents = {
            "OUTPUT": Table(columns, shapes=points(found.x, found.y), crs=crs, shown="c_total"),
            "FIGURE": lambda: core.section_figure(
                replace(found, blocks=blocks), exaggeration=exaggeration, translate=tr
            ),
        }
        if not (stations and (misfits := found.stations)):
            return Result(contents, settings=found.settings)
        columns = misfit_columns(misfits) | {"distance": found.station_distance, "offset": found.station_offset}
        shapes = points(np.take(stations.x, misfits.rows), np.take(stations.y, misfits.rows))
        table = Table(columns | {"status": ["ok"] * len(misfits.rows)}, shapes=shapes, crs=stations.crs, shown="misfit")
        line = tr("The rms misfit of the stations in the corridor ({}) is {:.2f} mGal.")
        return Result(
            contents | {"OUTPUT_STATIONS": table, "RMS": misfits.rms},
            settings=found.settings,
            summary=[line.format(len(misfits.rows), misfits.rms)],
        )
