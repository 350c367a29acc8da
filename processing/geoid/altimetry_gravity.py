"""The algorithm altimetrygravity."""

from __future__ import annotations

from typing import Any

from ... import core
from ..algorithm import Algorithm
from ..inputs import (
    Arguments,
    Auxiliary,
    Choice,
    Features,
    GridLayout,
    HeightField,
    Input,
    ModelInput,
    Number,
    NumberField,
    PointsInput,
    StationsInput,
    TextField,
    gravity_sigma,
    model_options,
    named,
    station_sigma_field,
    unit_choice,
)
from ..outputs import GridOutput, Output, Result, Table, TableOutput, columns_of
from ..run import Run
from ..text import tr

_FIGURES = ("max", "min", "mean", "std")


class _Profiles(PointsInput):
    """It gives ``profiles``: the arguments of ``core.compare_profiles``, or None."""

    def __init__(self) -> None:
        label, meaning = tr("Profiles by ship or air"), tr("They are compared with the result, and not used in it.")
        super().__init__(label, meaning, name="PROFILES", optional=True, advanced=True)
        own: dict[str, Any] = {"layer": self.name, "advanced": True}
        self.parts = [
            NumberField(
                "PROFILE_ANOMALY_FIELD",
                tr("Their free-air anomaly (mGal)"),
                tr("As measured."),
                usual="free_air",
                **own,
            ),
            TextField("PROFILE_FIELD", tr("Name of the profile"), tr("The table has a row for each name."), **own),
        ]

    def read(self, run: Run) -> Arguments:
        if (layer := run.value(self.name)) is None:
            return {"profiles": None}
        anomaly, names = run.value("PROFILE_ANOMALY_FIELD"), run.value("PROFILE_FIELD")
        if not anomaly:
            raise core.InputError(tr("Choose the field of '{}' that holds the free-air anomaly.").format(layer.name))
        return {"profiles": {"x": layer.x, "y": layer.y, "anomaly": anomaly, "crs": layer.wkt, "names": names}}


class AltimetryGravity(Algorithm):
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

    def inputs(self) -> list[Input]:
        return [
            PointsInput(tr("Points along tracks")),
            HeightField(
                tr("Height of the water (m)"),
                tr("Retracked and corrected."),
                system="",
                likely=lambda sample: sample.ellipsoidal() or sample.levelled(),
            ),
            Choice(
                "HEIGHTS_ABOVE",
                tr("The heights are above"),
                tr("Most lake products are above EGM2008. The log warns of ellipsoidal heights that look so."),
                {"ellipsoid": tr("The ellipsoid"), "egm2008": tr("The geoid of EGM2008")},
                "ellipsoid",
            ),
            TextField(
                "TRACK_FIELD",
                tr("Track"),
                tr("One name or number for each pass, since the water's level changes between passes."),
                optional=False,
                likely=named("track"),
            ),
            ModelInput(tr("A .gfc file with sigmas, best of degree 360 or more.")),
            StationsInput(label=tr("Gravity stations on land"), optional=True, beside_points=True, options=()),
            GridLayout(tr("By default, that of the tracks."), tr("By default 1′."), in_dem_crs=False),
            Number("HEIGHT_SIGMA", tr("Sigma of a height (m)"), tr("By default, what the tracks show."), advanced=True),
            Auxiliary(station_sigma_field("GRAVITY")),
            Number(
                "SCALE",
                tr("Scale of the covariance"),
                tr("1 takes Tscherning and Rapp's model 4 as it is. By default it is fitted to the data."),
                advanced=True,
            ),
            _Profiles(),
            Auxiliary(gravity_sigma(), unit_choice("STATION_UNIT")),
            model_options(),
        ]

    def outputs(self) -> list[Output]:
        return [
            GridOutput(tr("Gravity from altimetry"), "mGal"),
            TableOutput("OUTPUT_TRACKS", tr("Tested tracks"), tr("With residual, gradient and tau."), optional=True),
            TableOutput(
                "COMPARISON",
                tr("Comparison with the profiles"),
                tr("It is made only with profiles."),
                "none",
                optional=True,
            ),
        ]

    def compute(
        self,
        points: Features,
        height: list[float],
        track: list[str],
        height_sigma: float | None,
        heights_above: str,
        stations: core.Stations | None,
        profiles: dict[str, Any] | None,
        **options: Any,
    ) -> Result:
        tracks = core.Tracks(points.x, points.y, height, track, points.wkt, height_sigma, heights_above)
        found = core.altimetry_gravity(tracks, land=stations, **options)
        tested = Table({**found.track_values, "status": found.status}, added_to=points, shown="residual")
        compared = core.compare_profiles(found, **profiles) if profiles else {}
        return Result(
            {"OUTPUT": found, "OUTPUT_TRACKS": tested, "COMPARISON": _comparison(compared) if compared else None}
        )


def _comparison(compared: dict[str, Any]) -> Table:
    names = [f"{side}_{figure}" for side in ("model", "ship") for figure in _FIGURES]
    rows = [
        [name, sides[0].count, *(getattr(side, figure) for side in sides for figure in _FIGURES)]
        for name, sides in compared.items()
    ]
    return Table(columns_of({"profile": str, "count": int, **dict.fromkeys(names, float)}, rows))
