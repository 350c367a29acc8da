"""The algorithm stokesintegral."""

from __future__ import annotations

from typing import Any

from ... import core
from ..algorithm import Algorithm
from ..inputs import (
    GridInput,
    GridLayout,
    GroundInput,
    Input,
    KernelInput,
    ModelInput,
    RasterSource,
    Switch,
    model_options,
)
from ..outputs import GridOutput, Output, Result
from ..text import tr


class StokesIntegral(Algorithm):
    def displayName(self) -> str:
        return tr("5. Stokes's integral")

    def tags(self) -> list[str]:
        return tr("co-geoid,kernel,Wong-Gore,Vaníček-Kleusberg,Meissl,far zone").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Turns Helmert anomalies on the geoid into the co-geoid. Give the same DEM and density as in the earlier "
            "steps: they are condensed in the global geopotential model too.\n"
            "<b>cogeoid</b> (m) is the sum of the reference spheroid <b>n_ref</b>, the near zone <b>n_near</b>, "
            "the far zone <b>n_far</b>, Hörmander's correction <b>n_centre</b> and the zero-degree term "
            "<b>n_zero</b>. <b>coverage</b> is the share of the cap that has data.\n"
            "Add the indirect effects from 'Helmert anomalies' to get the geoid."
        )

    def inputs(self) -> list[Input]:
        return [
            GridInput(
                "INPUT",
                tr("Anomalies on the geoid (mGal)"),
                tr(
                    "Means over cells, with all their wavelengths. In voids and beyond, the geopotential model stands "
                    "in."
                ),
                argument="source",
            ),
            ModelInput(),
            KernelInput(),
            model_options(datum=True),
            GroundInput(optional=True, suggested=False),
            Switch(
                "HELMERT",
                tr("They are Helmert anomalies"),
                tr("Turn it off for anomalies of the real field, as at sea. The model is then used as it is."),
                True,
                advanced=True,
            ),
            GridLayout(tr("By default, the input's."), tr("By default, the input's."), in_dem_crs=False),
        ]

    def outputs(self) -> list[Output]:
        return [GridOutput(tr("Co-geoid"))]

    def compute(self, source: RasterSource, **options: Any) -> Result:
        return Result({"OUTPUT": core.stokes_integral(source.geodetic_grid("anomaly"), **options)})
