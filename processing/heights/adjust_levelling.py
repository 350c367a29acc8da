"""The algorithm adjustlevelling."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsLineString,
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsWkbTypes,
)

from ... import core
from ...core.heights import SYSTEMS
from ...core.messages import listed
from ...core.runtime.progress import Progress, part
from ..algorithm import Run
from ..groups import HeightsAlgorithm
from ..inputs import parameters
from ..inputs.features import Features
from ..inputs.geodetic import ANOMALY, GravitySources, add_gravity, chosen_system, system_parameter
from ..inputs.ground import add_ground, optional_ground
from ..inputs.points import PointLayer
from ..inputs.rasters import load_optional, optional_raster, vertical_feet
from ..outputs.added_columns import write_with_columns
from ..outputs.presentation import diverging
from ..outputs.tables import Table, check_destination, new_fields, write_table
from ..text import tr


class AdjustLevelling(HeightsAlgorithm):
    SECTIONS = "SECTIONS"
    FROM_FIELD = "FROM_FIELD"
    TO_FIELD = "TO_FIELD"
    DIFFERENCE_FIELD = "DIFFERENCE_FIELD"
    LENGTH_FIELD = "LENGTH_FIELD"
    SIGMA_FIELD = "SIGMA_FIELD"
    SIGMA_KM = "SIGMA_KM"
    BENCHMARKS = "BENCHMARKS"
    ID_FIELD = "ID_FIELD"
    FIXED_FIELD = "FIXED_FIELD"
    FIXED_SYSTEM = "FIXED_SYSTEM"
    SYSTEM = "SYSTEM"
    OUTPUT_SECTIONS = "OUTPUT_SECTIONS"
    LOOPS = "LOOPS"
    GEODETIC_GRIDS = (ANOMALY,)

    def name(self) -> str:
        return "adjustlevelling"

    def displayName(self) -> str:
        return tr("Adjust a levelling network")

    def tags(self) -> list[str]:
        return tr("least squares,geopotential,loop,misclosure,blunder,benchmark,leveling").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Adjusts levelled height differences with gravity, in geopotential numbers, and gives heights in the "
            "system you choose.\n"
            "The sections are a table with the names of two benchmarks and the levelled difference. The benchmarks "
            "are points with those names; one or more has a known height, which is held fixed.\n"
            "You get the heights with their <b>sigma</b>, the sections with their <b>residual</b>, and the loops with "
            "their misclosures without gravity (<b>mis_raw</b>) and with it (<b>mis_grav</b>). Suspect sections are "
            "named in the log and in <b>status</b>, and stay in the adjustment until you remove them."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        kinds = QgsProcessing.SourceType

        def add_field(name: str, label: str, layer: str, help_text: str) -> None:
            parameters.add(self, QgsProcessingParameterField(name, label, parentLayerParameterName=layer), help_text)

        sections = QgsProcessingParameterFeatureSource(self.SECTIONS, tr("Sections"), [kinds.TypeVector])
        parameters.add(self, sections, tr("A table or a line layer, with a row for each levelled section."))
        add_field(
            self.FROM_FIELD, tr("From benchmark"), self.SECTIONS, tr("The name of the benchmark where it starts.")
        )
        add_field(self.TO_FIELD, tr("To benchmark"), self.SECTIONS, tr("The name of the benchmark where it ends."))
        add_field(
            self.DIFFERENCE_FIELD,
            tr("Levelled difference (m)"),
            self.SECTIONS,
            tr("Positive uphill, and without any correction for gravity."),
        )
        parameters.add(
            self,
            parameters.field(self.LENGTH_FIELD, tr("Length (km)"), self.SECTIONS),
            tr("It sets the weight. By default, the distance between the ends."),
        )
        parameters.add(
            self,
            parameters.field(self.SIGMA_FIELD, tr("Standard deviation of the difference (m)"), self.SECTIONS),
            tr("Where it is filled in, it sets the weight in place of the length."),
            advanced=True,
        )
        parameters.add(
            self,
            parameters.number(self.SIGMA_KM, tr("Precision (mm per √km)"), 1.0, 2),
            tr("The standard deviation of one kilometre of levelling."),
        )
        benchmarks = QgsProcessingParameterFeatureSource(self.BENCHMARKS, tr("Benchmarks"), [kinds.TypeVectorPoint])
        parameters.add(self, benchmarks, tr("A point for each name in the sections."))
        add_field(self.ID_FIELD, tr("Name"), self.BENCHMARKS, tr("The name that the sections use."))
        add_field(
            self.FIXED_FIELD,
            tr("Known height (m)"),
            self.BENCHMARKS,
            tr("Filled in for the fixed benchmarks, and empty for all others."),
        )
        levelled = len(SYSTEMS) - 1
        parameters.add(
            self,
            system_parameter(self.FIXED_SYSTEM, tr("System of the known heights"), "helmert", levelled),
            tr("They are held fixed."),
        )
        parameters.add(
            self,
            system_parameter(self.SYSTEM, tr("System of the results"), "helmert", levelled),
            tr("Mader's, Niethammer's and rigorous heights need a DEM."),
        )
        add_gravity(self, self.BENCHMARKS)
        add_ground(self, optional=True)
        parameters.add_disturbance(self, advanced=True)
        parameters.add_point_output(self, tr("Adjusted heights"), tr("The benchmarks, coloured by their sigma."))
        for name, label, help_text in (
            (self.OUTPUT_SECTIONS, tr("Adjusted sections"), tr("Straight lines, coloured by their residuals.")),
            (
                self.LOOPS,
                tr("Loops"),
                tr("Closed loops, and lines between known heights, coloured by their misclosures."),
            ),
        ):
            parameters.add(
                self,
                QgsProcessingParameterFeatureSink(
                    name, label, kinds.TypeVectorLine, optional=True, createByDefault=True
                ),
                help_text,
            )
        self.addOutput(QgsProcessingOutputNumber("VARIANCE_FACTOR", tr("A posteriori variance factor")))
        self.addOutput(QgsProcessingOutputNumber("FREEDOM", tr("Degrees of freedom")))
        self.addOutput(QgsProcessingOutputNumber("SUSPECTS", tr("Number of suspect sections and known heights")))

    def execute(self, run: Run) -> dict[str, Any]:
        for name in (parameters.OUTPUT, self.OUTPUT_SECTIONS, self.LOOPS):
            check_destination(run, name)
        ground, disturbance = optional_ground(run), optional_raster(run, parameters.NT_DISTURBANCE)
        points = PointLayer(run, self.BENCHMARKS, ground.dem.crs if ground else None, 8)
        if vertical_feet(points.source.sourceCrs()):
            advice = tr(
                "The CRS of '{}' has heights in feet. Convert the known heights and the differences to metres, and "
                "assign the horizontal CRS alone."
            )
            raise core.InputError(advice.format(points.name))
        table = Features(run, self.SECTIONS, None, 16)
        names, known = (
            points.texts(run.get("String", self.ID_FIELD)),
            points.optional_numbers(run.get("String", self.FIXED_FIELD)),
        )
        start, end = (table.texts(run.get("String", name)) for name in (self.FROM_FIELD, self.TO_FIELD))
        rise, length, sigma = (
            table.optional_numbers(run.get("String", name))
            for name in (self.DIFFERENCE_FIELD, self.LENGTH_FIELD, self.SIGMA_FIELD)
        )
        known_system, system = chosen_system(run, self.FIXED_SYSTEM), chosen_system(run, self.SYSTEM)
        gravity, sigma_km = GravitySources(run, points), run.get("Double", self.SIGMA_KM) / 1000

        def job(progress: Progress) -> core.Adjustment:
            return core.adjust_levelling(
                names,
                points.x,
                points.y,
                known,
                core.Sections(start, end, rise, length=length, sigma=sigma),
                known_system=known_system,
                system=system,
                crs=points.wkt,
                sigma_km=sigma_km,
                ground=ground.load(part(progress, 0, 0.1)) if ground else None,
                nt_disturbance=load_optional(disturbance, part(progress, 0.1, 0.1)),
                progress=part(progress, 0.1, 1),
                **gravity.load(run.notes),
            )

        result = run.compute(job, 16, 45)
        run.warn(result.notes)
        suspects = sum(status.startswith("suspect") for status in result.section_status)
        suspects += sum("suspect known" in status for status in result.status)
        factor = None if math.isnan(result.variance_factor) else result.variance_factor
        figures = {"VARIANCE_FACTOR": factor, "FREEDOM": result.freedom, "SUSPECTS": suspects}
        return figures | self._write(result, points, table, names, system)

    def _write(
        self, result: core.Adjustment, points: PointLayer, table: Features, names: list[str], system: str
    ) -> dict[str, Any]:
        def line(benchmarks: Iterable[int]) -> QgsGeometry:
            return QgsGeometry(QgsLineString([points.x[at] for at in benchmarks], [points.y[at] for at in benchmarks]))

        run = points.run
        numbers = {
            "geopot": result.geopotential,
            SYSTEMS[system]: result.height,
            "sigma": result.sigma,
            "g_used": result.gravity,
        }
        columns = {**numbers, "g_source": result.gravity_source, "status": result.status}
        written = {
            parameters.OUTPUT: write_with_columns(
                points, parameters.OUTPUT, columns, replace(diverging("sigma", result.sigma), one_sided=True), 60
            )
        }
        if run.is_set(self.OUTPUT_SECTIONS):
            columns = {
                "residual": result.residual,
                "redundancy": result.redundancy,
                "w_test": result.standardised,
                "status": result.section_status,
            }
            lines = [line(ends) for ends in result.section_ends.tolist()], points.crs
            look = replace(diverging("residual", result.residual), sized=True)
            written[self.OUTPUT_SECTIONS] = write_with_columns(table, self.OUTPUT_SECTIONS, columns, look, 85, lines)
        if run.is_set(self.LOOPS):
            fields = new_fields(
                kind=str,
                benchmarks=str,
                sections=int,
                length_km=float,
                mis_raw=float,
                mis_grav=float,
                sigma=float,
                status=str,
            )

            def loops() -> Iterator[QgsFeature]:
                for loop in result.loops:
                    feature, visited = QgsFeature(fields), loop.benchmarks.tolist()
                    feature.setGeometry(line(visited))
                    figures = loop.length, loop.misclosure, loop.misclosure_with_gravity, loop.sigma
                    feature.setAttributes(
                        [
                            "loop" if visited[0] == visited[-1] else "line",
                            listed([names[at] for at in visited], 12)[:254],
                            len(visited) - 1,
                            *figures,
                            loop.status,
                        ]
                    )
                    yield feature

            look = replace(
                diverging("mis_grav", np.array([loop.misclosure_with_gravity for loop in result.loops])), sized=True
            )
            written[self.LOOPS] = write_table(
                run,
                self.LOOPS,
                Table(fields, QgsWkbTypes.Type.LineString, points.crs, loops(), len(result.loops)),
                look,
                100,
            )
        return written
