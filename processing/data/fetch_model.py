"""The algorithm fetchmodel."""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.files import MODEL_ROOT
from ...core.models import KNOWN_MODELS
from ..algorithm import Algorithm, Draft
from ..inputs import Input, MirrorInput, Text
from ..outputs import FileOutput, Output, Result
from ..text import tr


class FetchModel(Algorithm):
    CAN_REFUSE = False

    def displayName(self) -> str:
        return tr("Download a global geopotential model")

    def tags(self) -> list[str]:
        return tr("ICGEM,gfc,GOCO06s,XGM2019e,EIGEN-6C4,fetch,internet").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Downloads a .gfc file from the ICGEM service. Most jobs need none, since EGM2008 is built in.\n"
            "<b>GOCO06s</b> (degree 300) is from satellites alone: the reference for a geoid from your own gravity.\n"
            "<b>XGM2019e_2159</b> and <b>EIGEN-6C4</b> (degree 2190) are as detailed as EGM2008, and newer.\n"
            "These three are checked against their checksums. Any other static model of the service's list can be "
            "named too."
        )

    def inputs(self) -> list[Input]:
        meaning = tr("{}, or another name as the service spells it.").format(", ".join(KNOWN_MODELS))
        return [
            Text("NAME", tr("Name of the model"), meaning, next(iter(KNOWN_MODELS))),
            MirrorInput(MODEL_ROOT),
            Draft(is_raster=False),
        ]

    def outputs(self) -> list[Output]:
        label, kinds = tr("Global geopotential model"), tr("Geopotential models (*.gfc)")
        return [FileOutput("OUTPUT", label, tr("The file as the service publishes it."), kinds)]

    def compute(self, **arguments: Any) -> Result:
        return Result({}, settings=core.fetch_model(**arguments).settings)
