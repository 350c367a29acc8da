"""The algorithm helmertanomalies."""

from __future__ import annotations

from typing import Any

from ... import core
from ..algorithm import Algorithm
from ..inputs import AnomaliesInput, GroundInput, Input, ModelInput, atmosphere_switch, model_options
from ..outputs import GridOutput, Output, Result
from ..text import tr


class HelmertAnomalies(Algorithm):
    def displayName(self) -> str:
        return tr("3. Helmert anomalies")

    def tags(self) -> list[str]:
        return tr("DTE,SITE,PITE,condensation,atmosphere,ellipsoidal correction").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Condenses the topography and the atmosphere onto the geoid, in a grid of free-air anomalies.\n"
            "<b>helmert</b> (mGal) is the anomaly plus the direct topographic effect <b>dte</b>, the secondary "
            "indirect topographic effect <b>site</b>, their parts for density, "
            "<b>atmosphere</b>, the geoid-quasigeoid term <b>separation</b>, and the ellipsoidal corrections "
            "<b>ell_dist</b> and <b>ell_sphere</b>.\n"
            "<b>height</b>, <b>known</b> and <b>known_0</b> serve the downward continuation. Add the bands that begin "
            "with <b>pite</b> (m) to the co-geoid, to get the geoid."
        )

    def inputs(self) -> list[Input]:
        return [
            AnomaliesInput("INPUT", tr("Free-air anomalies (mGal)")),
            GroundInput(),
            ModelInput(tr("It gives the ellipsoidal corrections, and steadies the next step."), optional=True),
            model_options(),
            atmosphere_switch(),
        ]

    def outputs(self) -> list[Output]:
        return [GridOutput(tr("Helmert anomalies"), "mGal")]

    def compute(self, anomalies: core.AnomalyGrid, **options: Any) -> Result:
        return Result({"OUTPUT": core.helmert_anomalies(anomalies, **options)})
