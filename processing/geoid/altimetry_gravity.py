"""The algorithm altimetrygravity."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterField,
)

from ... import core
from ...core.gravity import HEIGHT_REFERENCES
from ...core.runtime import stage
from ..algorithm import Run
from ..groups import GeoidAlgorithm
from ..inputs import gravity_data, parameters
from ..inputs.global_model import ModelSource, add_model_file, add_model_options
from ..inputs.points import PointLayer
from ..inputs.rasters import geographic_crs
from ..outputs.added_columns import write_with_columns
from ..outputs.grids import GridOutputs
from ..outputs.presentation import diverging
from ..outputs.tables import plain_table, write_table
from ..outputs.vector_files import new_fields
from ..text import tr


class AltimetryGravity(GeoidAlgorithm):
    TRACK_FIELD = "TRACK_FIELD"
    HEIGHTS_ABOVE = "HEIGHTS_ABOVE"
    HEIGHT_SIGMA = "HEIGHT_SIGMA"
    STATION_HEIGHT_FIELD = "STATION_HEIGHT_FIELD"
    SCALE = "SCALE"
    PROFILES = "PROFILES"
    PROFILE_FIELD = "PROFILE_FIELD"
    PROFILE_ANOMALY_FIELD = "PROFILE_ANOMALY_FIELD"
    OUTPUT_TRACKS = "OUTPUT_TRACKS"
    COMPARISON = "COMPARISON"

    def name(self) -> str:
        return "altimetrygravity"

    def displayName(self) -> str:
        return tr("Gravity over lakes from altimetry")

    def tags(self) -> list[str]:
        return tr("satellite,collocation,tau test,outlier,free-air,ship,Kingdon").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Gives free-air anomalies over a lake from the slopes of its surface along satellite tracks, by "
            "least-squares collocation with the gravity on its shores, and remove-compute-restore of a global "
            "geopotential model.\n"
            "The bands are <b>free_air</b>, its <b>sigma</b> and the <b>model</b>'s own anomaly (mGal). "
            "'Compute a geoid' takes the result as its grid, alone or beside stations. The tracks come back with their "
            "outliers named in <b>status</b>.\n"
            "It assumes level water. Echoes from the shore are left out, and overlapping passes are merged."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        add = parameters.add
        parameters.add_points(
            self, tr("Points along tracks"), tr("Height of the water (m)"), tr("Retracked and corrected.")
        )
        surfaces = [tr("The ellipsoid"), tr("The geoid of EGM2008")]
        add(
            self,
            QgsProcessingParameterEnum(self.HEIGHTS_ABOVE, tr("The heights are above"), surfaces, defaultValue=0),
            tr("Most lake products are above EGM2008. The log warns of ellipsoidal heights that look so."),
        )
        track = QgsProcessingParameterField(self.TRACK_FIELD, tr("Track"), parentLayerParameterName=parameters.INPUT)
        add(self, track, tr("One name or number for each pass, since the water's level changes between passes."))
        add_model_file(self, tr("A .gfc file with sigmas, best of degree 360 or more."))
        self._add_land_stations()
        parameters.add_extent(
            self, tr("By default, that of the tracks."), tr("Cell size (degrees)"), tr("By default 1′.")
        )
        self._add_covariance()
        self._add_profiles()
        gravity_data.add_gravity_sigma(self)
        parameters.add_unit(self, parameters.STATION_UNIT)
        add_model_options(self, datum=False)
        self._add_outputs()

    def _add_land_stations(self) -> None:
        add, field = parameters.add, parameters.field
        add(
            self,
            gravity_data.point_source(gravity_data.GRAVITY, tr("Gravity stations on land"), optional=True),
            tr("In any CRS."),
        )
        add(
            self,
            field(parameters.GRAVITY_FIELD, tr("Observed gravity (mGal)"), gravity_data.GRAVITY),
            tr("Or free-air anomalies."),
        )
        add(
            self,
            field(self.STATION_HEIGHT_FIELD, tr("Height of the stations (m)"), gravity_data.GRAVITY),
            tr("Above sea level."),
        )

    def _add_covariance(self) -> None:
        add, number = parameters.add, parameters.number
        height_sigma = number(self.HEIGHT_SIGMA, tr("Sigma of a height (m)"))
        add(self, height_sigma, tr("By default, what the tracks show."), advanced=True)
        sigma = parameters.field(gravity_data.SIGMA_FIELD, tr("Sigma of each station (mGal)"), gravity_data.GRAVITY)
        add(self, sigma, tr("Of its anomaly."), advanced=True)
        add(
            self,
            number(self.SCALE, tr("Scale of the covariance")),
            tr("1 takes Tscherning and Rapp's model 4 as it is. By default it is fitted to the data."),
            advanced=True,
        )

    def _add_profiles(self) -> None:
        add, field = parameters.add, parameters.field
        profiles = gravity_data.point_source(self.PROFILES, tr("Profiles by ship or air"), optional=True)
        add(self, profiles, tr("They are compared with the result, and not used in it."), advanced=True)
        anomaly = field(self.PROFILE_ANOMALY_FIELD, tr("Their free-air anomaly (mGal)"), self.PROFILES)
        add(self, anomaly, tr("As measured."), advanced=True)
        name = field(self.PROFILE_FIELD, tr("Name of the profile"), self.PROFILES)
        add(self, name, tr("The table has a row for each name."), advanced=True)

    def _add_outputs(self) -> None:
        parameters.add_grid_outputs(self, tr("Gravity from altimetry"), "mGal")
        points, table = QgsProcessing.SourceType.TypeVectorPoint, QgsProcessing.SourceType.TypeVector
        for name, label, kind, help_text in (
            (self.OUTPUT_TRACKS, tr("Tested tracks"), points, tr("With residual, gradient and tau.")),
            (self.COMPARISON, tr("Comparison with the profiles"), table, tr("It is made only with profiles.")),
        ):
            sink = QgsProcessingParameterFeatureSink(name, label, kind, optional=True, createByDefault=True)
            parameters.add(self, sink, help_text)

    def execute(self, run: Run) -> dict[str, Any]:
        model, outputs = ModelSource(run), GridOutputs(run, geographic_crs())
        points = PointLayer(run, parameters.INPUT, None, 4)
        heights = points.required_heights(parameters.HEIGHT_FIELD)
        tracks = (points.x, points.y, heights, points.texts(run.get("String", self.TRACK_FIELD)), points.wkt)
        land, above = None, HEIGHT_REFERENCES[run.get("Enum", self.HEIGHTS_ABOVE)]
        if run.is_set(gravity_data.GRAVITY):
            land = gravity_data.StationSource(run, gravity_data.GRAVITY, 6, self.STATION_HEIGHT_FIELD)
        sigma, scale = (parameters.optional_number(run, name) for name in (self.HEIGHT_SIGMA, self.SCALE))
        layout, profiles = parameters.grid_options(run, geographic_crs()), self._profiles(run)

        def job() -> tuple[core.LakeGravity, dict[str, Any]]:
            with stage(0, 0.03):
                field, stations = model.load(), land.load() if land else None
            with stage(0.03, 1):
                result = core.altimetry_gravity(
                    core.Tracks(*tracks, sigma, above), field, land=stations, scale=scale, **layout
                )
            return result, core.compare_profiles(result, **profiles) if profiles else {}

        result, compared = run.compute(job, 6, 90)
        written = outputs.write(result, 93, None)
        if run.is_set(self.OUTPUT_TRACKS):
            columns = {**result.track_values, "status": result.status}
            look = diverging("residual", result.track_values["residual"])
            written[self.OUTPUT_TRACKS] = write_with_columns(points, self.OUTPUT_TRACKS, columns, look, 99)
        if compared and run.is_set(self.COMPARISON):
            written[self.COMPARISON] = self._write_comparison(run, compared)
        return written

    def _write_comparison(self, run: Run, compared: dict[str, Any]) -> Any:
        figures = ("max", "min", "mean", "std")
        names = [f"{side}_{figure}" for side in ("model", "ship") for figure in figures]
        fields = new_fields(profile=str, count=int, **dict.fromkeys(names, float))
        rows = [
            [name, sides[0].count, *(getattr(side, figure) for side in sides for figure in figures)]
            for name, sides in compared.items()
        ]
        return write_table(run, self.COMPARISON, plain_table(fields, rows), None, 100)

    def _profiles(self, run: Run) -> dict[str, Any]:
        """The arguments of ``compare_profiles``, if there are any."""
        if not run.is_set(self.PROFILES):
            return {}
        layer = PointLayer(run, self.PROFILES, None, 6)
        if not (anomaly := layer.chosen(self.PROFILE_ANOMALY_FIELD, "free_air")):
            raise core.InputError(tr("Choose the field of '{}' that holds the free-air anomaly.").format(layer.name))
        names = layer.texts(run.get("String", self.PROFILE_FIELD)) if run.is_set(self.PROFILE_FIELD) else None
        return {"x": layer.x, "y": layer.y, "anomaly": anomaly, "crs": layer.wkt, "names": names}
