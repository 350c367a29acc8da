"""The algorithm convertheights."""

from __future__ import annotations

from typing import Any

import numpy as np

from ... import core
from ...core.reference import SYSTEMS
from ..algorithm import Algorithm
from ..inputs import (
    BuiltinModel,
    Choice,
    DisturbanceInput,
    Features,
    FieldSample,
    GeoidInput,
    GeoidKind,
    GeoidSource,
    GroundInput,
    HeightField,
    Input,
    PointGravityInput,
    PointsInput,
    SystemChoice,
    geoid_grid,
    geoid_systems,
    named_system,
    surface_options,
    system_labels,
)
from ..outputs import Output, Result, Table, TableOutput
from ..run import Run
from ..text import tr


class ConvertHeights(Algorithm):
    def displayName(self) -> str:
        return tr("Convert between height systems")

    def tags(self) -> list[str]:
        return tr("normal,dynamic,orthometric,ellipsoidal,geopotential,geoid,quasigeoid,GNSS").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Converts heights from any system to any other.\n"
            "<b>Gravity</b> is needed between an orthometric height and a geopotential number, a dynamic or a normal "
            "height. Give a field, or a grid of anomalies. The field <b>g_source</b> says which was used.\n"
            "<b>A DEM</b> is needed for Mader's, Niethammer's and rigorous heights.\n"
            "<b>A geoid or quasigeoid</b> is needed for ellipsoidal heights.\n"
            "<b>The built-in model</b> gives gravity and the geoid where you give none. Add a DEM: in mountains it "
            "halves the error. Observed gravity at some points improves the prediction at the others.\n"
            "The new height is in a field named after its system, and <b>h_change</b> is the new minus the old."
        )

    def inputs(self) -> list[Input]:
        return [
            PointsInput(tr("Points"), in_crs_of="DEM"),
            HeightField(
                tr("Height"),
                tr("In metres, or m²/s² for a geopotential number (10 to the kGal·m)."),
                _system_to_check,
                likely=_likely_height,
            ),
            SystemChoice(
                "FROM",
                tr("From"),
                tr("The system of the heights given. By default, what the field declares, or else Helmert's."),
                system_labels(),
                usual="helmert",
                argument="source",
            ),
            Choice("TO", tr("To"), tr("The system wanted."), system_labels(), "normal", argument="target"),
            BuiltinModel.for_all_that_lacks(),
            PointGravityInput(),
            GeoidInput(
                tr("Geoid or quasigeoid (m)"),
                tr("A raster, a file in any format of 'Import a geoid grid', or a global model (.gfc)."),
            ),
            GeoidKind(
                tr("That model is"),
                tr(
                    "An ellipsoidal height minus the model is a height of this kind. A national model gives the "
                    "national heights."
                ),
                geoid_systems(),
            ),
            GroundInput(optional=True),
            DisturbanceInput(advanced=True),
            surface_options(),
        ]

    def outputs(self) -> list[Output]:
        meaning = tr("The points with their new heights, coloured by the change.")
        return [TableOutput("OUTPUT", tr("Converted heights"), meaning)]

    def compute(
        self,
        points: Features,
        height: list[float],
        source: str,
        target: str,
        geoid: GeoidSource,
        geoid_kind: str,
        field: core.ModelField | None,
        **options: Any,
    ) -> Result:
        band, converts = "quasigeoid" if geoid_kind == "normal" else "geoid", geoid_kind not in (source, target)
        found = core.convert_heights(
            points.x,
            points.y,
            height,
            source,
            target,
            crs=points.wkt,
            geoid=geoid_grid(geoid.grid, band, geoid_kind, converts) if geoid.grid else None,
            geoid_system=geoid_kind,
            field=geoid.field() or field,
            **options,
        )
        are_lengths = "geopotential" not in (source, target)
        columns = {
            SYSTEMS[target]: found.height,
            "h_change": found.height - np.array(height) if are_lengths else np.full(len(height), np.nan),
            "g_used": found.gravity,
            "g_source": found.gravity_source,
            "status": found.status,
        }
        return Result(
            {"OUTPUT": Table(columns, added_to=points, shown="h_change" if are_lengths else "")},
            settings=found.settings,
            summary=[_geoid_reminder(geoid_kind)] if geoid.grid and "ellipsoidal" in (source, target) else [],
        )


def _system_to_check(run: Run) -> str:
    """With nothing to convert, the user only gives the heights another name, so they may be of any system."""
    return "" if run.value("FROM") == run.value("TO") != "geopotential" else run.value("FROM")


def _likely_height(sample: FieldSample) -> str:
    """Ellipsoidal heights only if their name says so, or they would be taken as Helmert's."""
    ellipsoidal = sample.ellipsoidal()
    return sample.levelled_or_normal() or (ellipsoidal if named_system(ellipsoidal) == "ellipsoidal" else "")


def _geoid_reminder(system: str) -> str:
    return {
        "helmert": tr("An ellipsoidal height minus the model is taken as a Helmert height."),
        "normal": tr("An ellipsoidal height minus the model is taken as a normal height."),
        "rigorous": tr("An ellipsoidal height minus the model is taken as a rigorous height."),
    }[system]
