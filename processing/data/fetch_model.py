"""The algorithm fetchmodel."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterFileDestination, QgsProcessingParameterString

from ... import core
from ...core.files import MODEL_ROOT
from ...core.models import KNOWN_MODELS
from ..algorithm import Run
from ..groups import DataAlgorithm
from ..inputs import parameters
from ..inputs.downloads import NAME, add_mirror, connection
from ..text import tr


class FetchModel(DataAlgorithm):
    CAN_REFUSE = False

    def name(self) -> str:
        return "fetchmodel"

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

    def initAlgorithm(self, config: Any = None) -> None:
        name = QgsProcessingParameterString(NAME, tr("Name of the model"), next(iter(KNOWN_MODELS)))
        parameters.add(self, name, tr("{}, or another name as the service spells it.").format(", ".join(KNOWN_MODELS)))
        add_mirror(self, MODEL_ROOT)
        kinds = tr("Geopotential models (*.gfc)")
        parameters.add(
            self,
            QgsProcessingParameterFileDestination(parameters.OUTPUT, tr("Global geopotential model"), kinds),
            tr("The file as the service publishes it."),
        )

    def execute(self, run: Run) -> dict[str, Any]:
        name, target = run.get("String", NAME), run.get("FileOutput", parameters.OUTPUT)
        draft, options = run.draft(target), connection(run, MODEL_ROOT)
        result = run.compute(lambda: core.fetch_model(name, draft, **options), 0, 99)
        run.record(result.settings)
        run.warn(result.notes)
        return {parameters.OUTPUT: target}
