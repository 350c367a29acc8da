"""The algorithm adjustlevelling."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsLineString,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsWkbTypes,
)

from ... import core
from ...core.reference import SYSTEMS
from ...core.runtime import listed, stage
from ..algorithm import Run
from ..groups import HeightsAlgorithm
from ..inputs import parameters
from ..inputs.features import Features
from ..inputs.geodetic import ANOMALY, GravitySources, add_gravity, chosen_system, system_parameter
from ..inputs.global_model import BuiltinModel, add_builtin_model
from ..inputs.ground import add_ground, optional_ground
from ..inputs.points import PointLayer
from ..inputs.rasters import load_optional, optional_raster, vertical_feet
from ..inputs.text_tables import TableRows, add_encoding, is_text_table
from ..outputs.added_columns import write_with_columns
from ..outputs.presentation import diverging
from ..outputs.tables import Table, write_table
from ..outputs.vector_files import new_fields
from ..text import tr

_SOURCE = QgsProcessing.SourceType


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
            "named in the log and in <b>status</b>, and stay in the adjustment until you remove them.\n"
            "Each section also gets its orthometric (Helmert), normal and dynamic correction: <b>corr_ortho</b>, "
            "<b>corr_norm</b> and <b>corr_dyn</b>, to be added to the levelled difference."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        self._add_sections()
        self._add_weights()
        self._add_benchmarks()
        add_builtin_model(
            self,
            tr(
                "EGM2008, with the terrain of the DEM if there is one, gives whatever you do not: "
                "gravity, a quasigeoid for ellipsoidal heights, and the term c_nt."
            ),
        )
        add_gravity(self, self.BENCHMARKS)
        add_ground(self, optional=True)
        parameters.add_disturbance(self, advanced=True)
        add_encoding(self, tr("Encoding of the file of sections"))
        self._add_outputs()

    def checkParameterValues(self, values: dict[str, Any], context: QgsProcessingContext) -> tuple[bool, str]:
        # QGIS cannot open every text table, so it gets a layer that it can open in its place.
        stand_in = {self.SECTIONS: values.get(self.BENCHMARKS)} if is_text_table(values.get(self.SECTIONS)) else {}
        return super().checkParameterValues(values | stand_in, context)

    def _add_field(self, name: str, label: str, layer: str, help_text: str) -> None:
        parameters.add(self, QgsProcessingParameterField(name, label, parentLayerParameterName=layer), help_text)

    def _add_sections(self) -> None:
        sections = QgsProcessingParameterFeatureSource(self.SECTIONS, tr("Sections"), [_SOURCE.TypeVector])
        parameters.add(
            self,
            sections,
            tr("A line layer or a table, with a row for each section. A file may have titles, blanks or semicolons."),
        )
        for name, label, help_text in (
            (self.FROM_FIELD, tr("From benchmark"), tr("The name of the benchmark where it starts.")),
            (self.TO_FIELD, tr("To benchmark"), tr("The name of the benchmark where it ends.")),
            (
                self.DIFFERENCE_FIELD,
                tr("Levelled difference (m)"),
                tr("Positive uphill, and without any correction for gravity."),
            ),
        ):
            self._add_field(name, label, self.SECTIONS, help_text)

    def _add_weights(self) -> None:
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

    def _add_benchmarks(self) -> None:
        benchmarks = QgsProcessingParameterFeatureSource(self.BENCHMARKS, tr("Benchmarks"), [_SOURCE.TypeVectorPoint])
        parameters.add(self, benchmarks, tr("A row for each name in the sections. A turning point needs no position."))
        self._add_field(self.ID_FIELD, tr("Name"), self.BENCHMARKS, tr("The name that the sections use."))
        self._add_field(
            self.FIXED_FIELD,
            tr("Known height (m)"),
            self.BENCHMARKS,
            tr("Filled in for the fixed benchmarks, and empty for all others."),
        )
        parameters.add(
            self,
            system_parameter(self.FIXED_SYSTEM, tr("System of the known heights"), "helmert"),
            tr("They are held fixed. Ellipsoidal heights, from GNSS, need the built-in model."),
        )
        parameters.add(
            self,
            system_parameter(self.SYSTEM, tr("System of the results"), "helmert"),
            tr("Mader's, Niethammer's and rigorous heights need a DEM, and ellipsoidal ones the built-in model."),
        )

    def _add_outputs(self) -> None:
        def add_lines(name: str, label: str, help_text: str) -> None:
            lines = QgsProcessingParameterFeatureSink(
                name, label, _SOURCE.TypeVectorLine, optional=True, createByDefault=True
            )
            parameters.add(self, lines, help_text)

        parameters.add_point_output(self, tr("Adjusted heights"), tr("The benchmarks, coloured by their sigma."))
        add_lines(self.OUTPUT_SECTIONS, tr("Adjusted sections"), tr("Straight lines, coloured by their residuals."))
        add_lines(
            self.LOOPS, tr("Loops"), tr("Closed loops, and lines between known heights, coloured by their misclosures.")
        )
        self.addOutput(QgsProcessingOutputNumber("VARIANCE_FACTOR", tr("A posteriori variance factor")))
        self.addOutput(QgsProcessingOutputNumber("FREEDOM", tr("Degrees of freedom")))
        self.addOutput(QgsProcessingOutputNumber("SUSPECTS", tr("Number of suspect sections and known heights")))

    def execute(self, run: Run) -> dict[str, Any]:
        ground, disturbance = optional_ground(run), optional_raster(run, parameters.NT_DISTURBANCE)
        points = PointLayer(run, self.BENCHMARKS, ground.dem.crs if ground else None, 8)
        _require_metres(points)
        ends = [run.get("String", name) for name in (self.FROM_FIELD, self.TO_FIELD)]
        table = TableRows(run, self.SECTIONS, ends, [run.get("String", self.DIFFERENCE_FIELD)], 16)
        names = points.texts(run.get("String", self.ID_FIELD))
        known = points.optional_numbers(run.get("String", self.FIXED_FIELD))
        sections = self._read_sections(table)
        known_system, system = chosen_system(run, self.FIXED_SYSTEM), chosen_system(run, self.SYSTEM)
        if run.is_set(self.FIXED_FIELD):
            points.check_system(self.FIXED_FIELD, known_system)
        gravity, sigma_km = GravitySources(run, points), run.get("Double", self.SIGMA_KM) / 1000
        model = BuiltinModel(run)

        def job() -> core.Adjustment:
            with stage(0, 0.1):
                return core.adjust_levelling(
                    names,
                    points.x,
                    points.y,
                    known,
                    core.Sections(**sections),
                    known_system=known_system,
                    system=system,
                    crs=points.wkt,
                    sigma_km=sigma_km,
                    field=model.load(),
                    ground=ground.load() if ground else None,
                    nt_disturbance=load_optional(disturbance),
                    **gravity.load(),
                )

        result = run.compute(job, 16, 45)
        run.warn(result.notes)
        run.record(result.settings)
        written = {parameters.OUTPUT: _write_benchmarks(result, points, system)}
        if run.is_set(self.OUTPUT_SECTIONS):
            written[self.OUTPUT_SECTIONS] = self._write_sections(result, points, table)
        if run.is_set(self.LOOPS):
            written[self.LOOPS] = self._write_loops(result, points, names)
        return _figures(result) | written

    def _read_sections(self, table: Features) -> dict[str, Any]:
        """The arguments of ``core.Sections``, which only the job may import."""
        run = table.run
        return {
            "start": table.texts(run.get("String", self.FROM_FIELD)),
            "end": table.texts(run.get("String", self.TO_FIELD)),
            "rise": table.optional_numbers(run.get("String", self.DIFFERENCE_FIELD)),
            "length": table.optional_numbers(run.get("String", self.LENGTH_FIELD)),
            "sigma": table.optional_numbers(run.get("String", self.SIGMA_FIELD)),
        }

    def _write_sections(self, result: core.Adjustment, points: PointLayer, table: Features) -> str:
        columns = {
            "residual": result.residual,
            "redundancy": result.redundancy,
            "w_test": result.standardised,
            "status": result.section_status,
            "corr_ortho": result.corrections["helmert"],
            "corr_norm": result.corrections["normal"],
            "corr_dyn": result.corrections["dynamic"],
        }
        lines = [_line(points, ends) for ends in result.section_ends.tolist()]
        look = replace(diverging("residual", result.residual), sized=True)
        return write_with_columns(table, self.OUTPUT_SECTIONS, columns, look, 85, (lines, points.crs))

    def _write_loops(self, result: core.Adjustment, points: PointLayer, names: list[str]) -> str:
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

        def features() -> Iterator[QgsFeature]:
            for loop in result.loops:
                feature, visited = QgsFeature(fields), loop.benchmarks.tolist()
                kind = "loop" if visited[0] == visited[-1] else "line"
                route = str(listed([names[at] for at in visited], 12))[:254]
                figures = loop.length, loop.misclosure, loop.misclosure_with_gravity, loop.sigma
                feature.setGeometry(_line(points, visited))
                feature.setAttributes([kind, route, len(visited) - 1, *figures, loop.status])
                yield feature

        misclosures = np.array([loop.misclosure_with_gravity for loop in result.loops])
        look = replace(diverging("mis_grav", misclosures), sized=True)
        table = Table(fields, QgsWkbTypes.Type.LineString, points.crs, features(), len(result.loops))
        return write_table(points.run, self.LOOPS, table, look, 100)


def _require_metres(points: PointLayer) -> None:
    if vertical_feet(points.source.sourceCrs()):
        advice = tr(
            "The CRS of '{}' has heights in feet. Convert the known heights and the differences to metres, and "
            "assign the horizontal CRS alone."
        )
        raise core.InputError(advice.format(points.name))


def _write_benchmarks(result: core.Adjustment, points: PointLayer, system: str) -> str:
    columns = {
        "geopot": result.geopotential,
        SYSTEMS[system]: result.height,
        "sigma": result.sigma,
        "g_used": result.gravity,
        "g_source": result.gravity_source,
        "status": result.status,
    }
    look = replace(diverging("sigma", result.sigma), one_sided=True)
    return write_with_columns(points, parameters.OUTPUT, columns, look, 60)


def _line(points: PointLayer, benchmarks: Sequence[int]) -> QgsGeometry:
    placed = [at for at in benchmarks if not math.isnan(points.x[at])]
    if len(placed) < 2:
        return QgsGeometry()
    return QgsGeometry(QgsLineString([points.x[at] for at in placed], [points.y[at] for at in placed]))


def _figures(result: core.Adjustment) -> dict[str, Any]:
    rows = (*result.section_status.remarks, *result.status.remarks)
    return {
        "VARIANCE_FACTOR": None if math.isnan(result.variance_factor) else result.variance_factor,
        "FREEDOM": result.freedom,
        "SUSPECTS": sum(any(remark.kind == "suspect" for remark in remarks) for remarks in rows),
    }
