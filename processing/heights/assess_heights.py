"""The algorithm assessheights."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputString,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterRasterLayer,
)

from ... import core
from ...core.reference import SIGMAS, SYSTEMS
from ...core.runtime import Message, findings, stage
from ..algorithm import Run
from ..groups import FirstAlgorithm
from ..inputs import gravity_data, parameters
from ..inputs.geodetic import ELLIPSOIDAL_FIELD, GEOID, GeodeticGrid, GeoidChoice, add_geoid_kind, geoid_help
from ..inputs.ground import DENSITY, GroundSources, add_ground
from ..inputs.points import PointLayer
from ..inputs.rock_units import DENSITY_FIELD, LITHOLOGY_FIELD, UnitSource
from ..inputs.uncertainty import ErrorSources, add_input_errors
from ..outputs.added_columns import write_with_columns
from ..outputs.presentation import diverging
from ..outputs.reports import Report, add_report, imported_from
from ..text import tr, worded
from .congruency import residual_columns
from .correct_heights import CorrectHeights


class AssessHeights(FirstAlgorithm):
    HEIGHT_KIND = "HEIGHT_KIND"
    GEOLOGY = "GEOLOGY"
    STATION_HEIGHT_FIELD = "STATION_HEIGHT_FIELD"
    SUMMARY = "SUMMARY"
    GEODETIC_GRIDS = (GEOID,)

    def name(self) -> str:
        return "assessheights"

    def displayName(self) -> str:
        return tr("Assess heights")

    def tags(self) -> list[str]:
        return tr("rigorous,orthometric,Helmert,benchmark,levelling,GNSS,geoid,report,start").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "From benchmarks and a DEM to rigorous heights and a report, in one run. The report says how large the "
            "corrections are, how sure, which benchmarks need a look, and which input would help most.\n"
            "Add whatever else you have. <b>GNSS heights</b> test the result against a geoid. <b>A geological map</b> "
            "gives the density of the rock. <b>Gravity stations</b> give the effect of the masses beneath. The "
            "built-in model, EGM2008 with the DEM's terrain, stands in for the geoid and for gravity.\n"
            "The output has the fields of 'Correct Helmert heights'. <b>h_rigorous</b> is the result, <b>c_total</b> "
            "the correction, <b>s_total</b> its sigma, and <b>status</b> says 'ok' or what to look at.\n"
            "With GNSS heights it also has those of 'Compare GNSS/levelling with a geoid': <b>residual</b> is for "
            "the heights as given, and <b>res_rigor</b> for the rigorous ones.\n"
            "For a spreadsheet or a text file, run 'Import a table of points' first."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        parameters.add_points(self, tr("Benchmarks"), tr("Levelled height (m)"))
        kinds = [tr("Helmert orthometric"), tr("Normal")]
        parameters.add(
            self,
            QgsProcessingParameterEnum(self.HEIGHT_KIND, tr("The levelled heights are"), kinds, optional=True),
            tr(
                "By default, what the field declares, or else Helmert's. NAVD 88 has Helmert heights; NGF-IGN69, "
                "DHHN2016 and EVRF have normal heights. Those are first converted with predicted gravity."
            ),
        )
        add_ground(self)
        parameters.make_advanced(self.parameterDefinition(DENSITY))
        self._add_gnss()
        self._add_geology()
        gravity_data.add_stations(self, gravity_data.GRAVITY, optional=True, height_field=self.STATION_HEIGHT_FIELD)
        parameters.add_surface_options(self)
        add_input_errors(self)
        parameters.add_point_output(
            self, tr("Assessed heights"), tr("The benchmarks with their corrections, coloured by c_total.")
        )
        add_report(self)
        self.addOutput(QgsProcessingOutputString(self.SUMMARY, tr("The answers with which the report opens")))

    def _add_gnss(self) -> None:
        parameters.add(
            self,
            parameters.field(ELLIPSOIDAL_FIELD, tr("GNSS height (m)")),
            tr("Above the ellipsoid. It may be empty for some benchmarks."),
        )
        parameters.add(
            self,
            QgsProcessingParameterRasterLayer(GEOID, tr("Geoid, for the GNSS heights (m)"), optional=True),
            geoid_help(),
        )
        kinds = [tr("A geoid"), tr("A quasigeoid")]
        add_geoid_kind(
            self,
            tr("That model is"),
            kinds,
            tr("A geoid goes with orthometric heights, and a quasigeoid with normal ones. The heights are converted."),
        )

    def _add_geology(self) -> None:
        polygons = [QgsProcessing.SourceType.TypeVectorPolygon]
        parameters.add(
            self,
            QgsProcessingParameterFeatureSource(self.GEOLOGY, tr("Geological map"), polygons, optional=True),
            tr(
                "Polygons in any CRS. To check or correct how its rocks are read, use 'Build a density model from "
                "polygons', and give the result as the density under Advanced."
            ),
        )
        parameters.add(
            self,
            parameters.field(LITHOLOGY_FIELD, tr("Rock name"), self.GEOLOGY),
            tr("A name, or a wording such as 'sandstone with minor shale'."),
        )
        parameters.add(
            self,
            parameters.field(DENSITY_FIELD, tr("Density of each rock unit (kg/m³)"), self.GEOLOGY),
            tr("Where it is filled in, it wins over the rock name."),
            advanced=True,
        )

    def execute(self, run: Run) -> dict[str, Any]:
        ground, errors, report = GroundSources(run), ErrorSources(run), Report(run)
        points = PointLayer(run, parameters.INPUT, ground.dem.crs, 3)
        system = points.height_system(self.HEIGHT_KIND, ("helmert", "normal"), "helmert")
        height = points.required_heights(parameters.HEIGHT_FIELD, system)
        ellipsoidal = points.heights(ELLIPSOIDAL_FIELD, system="ellipsoidal")
        chosen = GeoidChoice(run)
        geoid, kind = chosen.grid, ("geoid", "quasigeoid")[chosen.kind]
        geology, stations, options = self._geology(run), self._stations(run), parameters.surface_options(run)
        source, names = imported_from(run, parameters.INPUT) or points.name, points.point_names()
        report.describe(system)

        def job() -> tuple[core.Assessment, str, list[tuple[Message, Message]]]:
            units = geology.load() if geology else {}
            with stage(0, 0.1):
                result = core.assess_heights(
                    ground.load(),
                    points.x,
                    points.y,
                    height,
                    crs=points.wkt,
                    system=system,
                    ellipsoidal=ellipsoidal,
                    geoid=_model(geoid, kind) if geoid else None,
                    geology=units.get("units"),
                    geology_crs=units.get("crs"),
                    stations=stations.load() if stations else None,
                    errors=errors.load(),
                    field=chosen.field() or core.builtin_field(),
                    **options,
                )
            result.notes[:] = findings()
            return result, *report.of_assessment(result, source, names)

        result, page, answers = run.compute(job, 8, 95)
        run.warn(result.notes)
        run.record(result.settings)
        summary = [f"{worded(question)} {worded(answer)}" for question, answer in answers]
        for line in summary:
            run.feedback.pushInfo(line)
        columns, look = _columns(result), diverging("c_total", result.corrections.c_total)
        written = write_with_columns(points, parameters.OUTPUT, columns, look, 100)
        return {parameters.OUTPUT: written, self.SUMMARY: "\n".join(summary)} | report.write(page)

    def _geology(self, run: Run) -> UnitSource | None:
        if not run.is_set(self.GEOLOGY):
            return None
        units = UnitSource(run, 5, self.GEOLOGY)
        if not units.has_densities:
            advice = tr("Choose the field of '{}' that has the densities, or the rock names.")
            raise core.InputError(advice.format(units.layer.name))
        return units

    def _stations(self, run: Run) -> gravity_data.StationSource | None:
        if not run.is_set(gravity_data.GRAVITY):
            return None
        return gravity_data.StationSource(run, gravity_data.GRAVITY, 8, self.STATION_HEIGHT_FIELD)


def _model(grid: GeodeticGrid, kind: str) -> core.GeoidModel:
    return core.GeoidModel(grid.load(kind), kind, grid.sigmas(kind))


def _columns(result: core.Assessment) -> dict[str, Any]:
    names = [*CorrectHeights.FIELDS, *["c_dens_3d"] * result.ground.has_3d, *SIGMAS]
    columns = {} if result.system == "helmert" else {SYSTEMS["helmert"]: result.helmert}
    columns |= {name: getattr(result.corrections, name) for name in names}
    if compared := result.congruency:
        rigorous = np.full(len(result.height), np.nan) if compared.corrected is None else compared.corrected
        columns |= residual_columns(compared) | {"res_rigor": rigorous}
    return {**columns, "status": result.status}
