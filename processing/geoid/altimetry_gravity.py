"""The algorithm altimetrygravity."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterField,
)

from ... import core
from ...core.runtime.progress import Progress, part
from ..algorithm import Run
from ..groups import GeoidAlgorithm
from ..inputs import gravity_data, parameters
from ..inputs.global_model import ModelSource, add_model_file, add_model_options
from ..inputs.points import PointLayer
from ..inputs.rasters import geographic_crs
from ..outputs.added_columns import write_with_columns
from ..outputs.grids import GridOutputs
from ..outputs.presentation import diverging
from ..outputs.tables import check_destination, new_fields, plain_table, write_table
from ..text import tr


class AltimetryGravity(GeoidAlgorithm):
    TRACK_FIELD = "TRACK_FIELD"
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
            "collocation with the gravity on its shores.\n"
            "The bands are <b>free_air</b>, its <b>sigma</b> and the global <b>model</b>'s own anomaly (mGal). "
            "'Compute a geoid' takes the result as its grid, alone or beside stations. The tracks come back with their "
            "outliers named in <b>status</b>.\n"
            "It assumes level water and low shores. It has been tested on simulated tracks only."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        add, field, kinds = parameters.add, parameters.field, QgsProcessing.SourceType
        parameters.add_points(
            self,
            tr("Points along tracks"),
            tr("Height of the water (m)"),
            tr("Above the ellipsoid, retracked and corrected."),
        )
        track = QgsProcessingParameterField(self.TRACK_FIELD, tr("Track"), parentLayerParameterName=parameters.INPUT)
        add(self, track, tr("One name or number for each pass, since the water's level changes between passes."))
        add_model_file(self, tr("A .gfc file with sigmas, best of degree 360 or more."))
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
        parameters.add_extent(
            self, tr("By default, that of the tracks."), tr("Cell size (degrees)"), tr("By default 1′.")
        )
        for parameter, help_text in (
            (
                parameters.number(self.HEIGHT_SIGMA, tr("Sigma of a height (m)")),
                tr("By default, what the tracks show."),
            ),
            (
                field(gravity_data.SIGMA_FIELD, tr("Sigma of each station (mGal)"), gravity_data.GRAVITY),
                tr("Of its anomaly."),
            ),
            (
                parameters.number(self.SCALE, tr("Scale of the covariance")),
                tr("1 takes Tscherning and Rapp's model 4 as it is. By default it is fitted to the data."),
            ),
            (
                gravity_data.point_source(self.PROFILES, tr("Profiles by ship or air"), optional=True),
                tr("They are compared with the result, and not used in it."),
            ),
            (field(self.PROFILE_ANOMALY_FIELD, tr("Their free-air anomaly (mGal)"), self.PROFILES), tr("As measured.")),
            (
                field(self.PROFILE_FIELD, tr("Name of the profile"), self.PROFILES),
                tr("The table has a row for each name."),
            ),
        ):
            add(self, parameter, help_text, advanced=True)
        gravity_data.add_gravity_sigma(self)
        parameters.add_unit(self, parameters.STATION_UNIT)
        add_model_options(self, datum=False)
        parameters.add_grid_outputs(self, tr("Gravity from altimetry"), "mGal")
        for name, label, kind, help_text in (
            (self.OUTPUT_TRACKS, tr("Tested tracks"), kinds.TypeVectorPoint, tr("With residual, gradient and tau.")),
            (
                self.COMPARISON,
                tr("Comparison with the profiles"),
                kinds.TypeVector,
                tr("It is made only with profiles."),
            ),
        ):
            add(
                self,
                QgsProcessingParameterFeatureSink(name, label, kind, optional=True, createByDefault=True),
                help_text,
            )

    def execute(self, run: Run) -> dict[str, Any]:
        model, outputs = ModelSource(run), GridOutputs(run, geographic_crs())
        for name in (self.OUTPUT_TRACKS, self.COMPARISON):
            check_destination(run, name)
        points = PointLayer(run, parameters.INPUT, None, 4)
        heights = points.required_heights(parameters.HEIGHT_FIELD)
        tracks = (points.x, points.y, heights, points.texts(run.get("String", self.TRACK_FIELD)), points.wkt)
        land = (
            gravity_data.StationSource(run, gravity_data.GRAVITY, 6, self.STATION_HEIGHT_FIELD)
            if run.is_set(gravity_data.GRAVITY)
            else None
        )
        sigma, scale = (parameters.optional_number(run, name) for name in (self.HEIGHT_SIGMA, self.SCALE))
        layout, profiles = parameters.grid_options(run, geographic_crs()), self._profiles(run)

        def job(progress: Progress) -> tuple[core.LakeGravity, dict[str, Any]]:
            result = core.altimetry_gravity(
                core.Tracks(*tracks, sigma), model.load(part(progress, 0, 0.03)), land=land.load() if land else None,
                scale=scale, progress=part(progress, 0.03, 1), **layout,
            )  # fmt: skip
            return result, core.compare_profiles(result, *profiles[:3], **profiles[3]) if profiles else {}

        result, compared = run.compute(job, 6, 90)
        written = outputs.write(result, 93, None)
        if run.is_set(self.OUTPUT_TRACKS):
            columns, look = (
                {**result.track_values, "status": result.status},
                diverging("residual", result.track_values["residual"]),
            )
            written[self.OUTPUT_TRACKS] = write_with_columns(points, self.OUTPUT_TRACKS, columns, look, 99)
        if compared and run.is_set(self.COMPARISON):
            figures = [(side, figure) for side in ("model", "ship") for figure in ("max", "min", "mean", "std")]
            fields = new_fields(profile=str, count=int, **{f"{side}_{figure}": float for side, figure in figures})
            rows = [
                [name, both[0].count, *(getattr(both[side == "ship"], figure) for side, figure in figures)]
                for name, both in compared.items()
            ]
            written[self.COMPARISON] = write_table(run, self.COMPARISON, plain_table(fields, rows), None, 100)
        return written

    def _profiles(self, run: Run) -> tuple[Any, ...]:
        if not run.is_set(self.PROFILES):
            return ()
        layer = PointLayer(run, self.PROFILES, None, 6)
        if not (anomaly := layer.chosen(self.PROFILE_ANOMALY_FIELD, "free_air")):
            raise core.InputError(tr("Choose the field of '{}' that holds the free-air anomaly.").format(layer.name))
        names = layer.texts(run.get("String", self.PROFILE_FIELD)) if run.is_set(self.PROFILE_FIELD) else None
        return layer.x, layer.y, anomaly, {"crs": layer.wkt, "names": names}
