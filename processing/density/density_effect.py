"""The algorithm densityeffect."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core import spatial
from ..algorithm import Algorithm
from ..inputs import GridLayout, GroundInput, Input, Number, Scheduler, integration_step
from ..outputs import (
    Exceedance,
    GridOutput,
    NumberOutput,
    Output,
    Raster,
    RasterOutput,
    Result,
    Table,
    TableOutput,
    columns_of,
    polygons,
)
from ..text import tr


class DensityEffect(Algorithm):
    def displayName(self) -> str:
        return tr("Effect of density on the geoid")

    def tags(self) -> list[str]:
        return tr("geology,body,lake,sediment,Stokes,Helmert,DTE,PITE,3D").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Maps how much a Stokes-Helmert geoid changes when the rock is not all of 2670 kg/m³. Give a density "
            "model, 3D bodies, or both. 'Build a density model' adds strata and 3D rasters to the model.\n"
            "The first band, <b>n_total</b> (m), is what to add to a geoid made with constant density. It is the sum "
            "of <b>n_dte</b>, <b>n_site</b> and <b>n_pite</b>, and also of <b>n_lateral</b> and <b>n_3d</b>, which is "
            "what 3D density adds. <b>dte</b> is in mGal.\n"
            "The extent and the cell size only choose where results are shown: the integration covers the whole "
            "density model, as finely as it needs."
        )

    def inputs(self) -> list[Input]:
        return [
            GroundInput(shown=("DENSITY", "BODIES")),
            GridLayout.of_dem(),
            Number(
                "THRESHOLD",
                tr("Outline effects beyond (m)"),
                tr("0.005 is five millimetres, of either sign."),
                0.005,
                advanced=True,
            ),
            integration_step(decimals=0),
            Scheduler(tiled=True),
        ]

    def outputs(self) -> list[Output]:
        return [
            GridOutput(tr("Density effect on the geoid")),
            RasterOutput(
                "OUTPUT_LATERAL", tr("Lateral part"), tr("The band n_lateral as a layer of its own."), optional=True
            ),
            RasterOutput(
                "OUTPUT_3D",
                tr("What 3D adds"),
                tr("The band n_3d as a layer of its own. It is made only for 3D density."),
                optional=True,
            ),
            TableOutput(
                "AREA",
                tr("Area beyond the threshold"),
                tr("Where the total, and what 3D adds, pass the threshold."),
                "polygon",
                optional=True,
            ),
            NumberOutput("AREA_KM2", tr("Area where the total passes the threshold (km²)")),
            NumberOutput("AREA_3D_KM2", tr("Area where the 3D part passes the threshold (km²)")),
        ]

    def compute(self, threshold: float, **options: Any) -> Result:
        found = core.density_effect(**options)
        bands = found.bands
        patches = {
            band: spatial.patches_beyond(bands[band], threshold) for band in ("n_total", "n_3d") if band in bands
        }
        areas = {band: sum(patch.area for patch in own) / 1e6 for band, own in patches.items()}
        rows = [(band, patch.sign, patch.area / 1e6) for band, own in patches.items() for patch in own]
        outlines = Table(
            columns_of({"band": str, "sign": int, "area_km2": float}, rows),
            shapes=polygons([patch.rings for own in patches.values() for patch in own]),
            crs=bands["n_total"].wkt,
            style=Exceedance(threshold),
        )
        parts = {"OUTPUT_LATERAL": "n_lateral", "OUTPUT_3D": "n_3d"}
        line = tr("{} passes ±{:g} mm over {:.1f} km2.")
        return Result(
            {
                "OUTPUT": found,
                **{name: Raster({band: bands[band]}) for name, band in parts.items() if band in bands},
                "AREA": outlines,
                "AREA_KM2": areas["n_total"],
                "AREA_3D_KM2": areas.get("n_3d"),
            },
            summary=[line.format(band, 1000 * threshold, area) for band, area in areas.items()],
        )
