"""The algorithm topographiceffects."""

from __future__ import annotations

from typing import Any

from ... import core
from ..algorithm import Algorithm
from ..inputs import Features, GroundInput, HeightField, Input, PointsInput, surface_options
from ..outputs import Output, Result, Table, TableOutput
from ..text import tr

_FIELDS = ("dte", "site", "pite", "dte_rho", "site_rho", "pite_rho", "dem_offset")
_FIELDS_3D = ("dte_3d", "site_3d", "pite_3d")


class TopographicEffects(Algorithm):
    def displayName(self) -> str:
        return tr("Topographic effects at points")

    def tags(self) -> list[str]:
        return tr("DTE,SITE,PITE,Helmert,condensation,gravity,geoid,indirect").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Gives the effects of condensing the topography onto the geoid (Helmert's second method), as a geoid "
            "computation needs them at gravity stations.\n<b>dte</b> and <b>site</b> (mGal): the direct topographic "
            "effect and the secondary indirect topographic effect. Add both to a free-air anomaly.\n<b>pite</b> (m): "
            "the primary indirect topographic effect. Add it to the co-geoid.\nThose three are for 2670 kg/m³. "
            "<b>dte_rho</b>, <b>site_rho</b> and <b>pite_rho</b> are what the anomalous density adds, and NULL without "
            "a density model. With 3D density, <b>dte_3d</b>, <b>site_3d</b> and <b>pite_3d</b> show how much of that "
            "the reference model lacks."
        )

    def inputs(self) -> list[Input]:
        return [
            PointsInput(tr("Points"), in_crs_of="DEM"),
            HeightField(tr("Height (m)")),
            GroundInput(shown=("DENSITY", "BODIES")),
            surface_options(),
        ]

    def outputs(self) -> list[Output]:
        return [TableOutput("OUTPUT", tr("Topographic effects"), tr("The points with their effects, coloured by dte."))]

    def compute(self, points: Features, height: list[float], ground: core.Ground, **options: Any) -> Result:
        found = core.topographic_effects(ground, points.x, points.y, height, crs=points.wkt, **options)
        names = (*_FIELDS, *(_FIELDS_3D if ground.has_3d else ()), "status")
        return Result({"OUTPUT": Table({name: getattr(found, name) for name in names}, added_to=points, shown="dte")})
