"""The switch that overrules the checks of the inputs."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingParameterBoolean, QgsProcessingParameterDefinition

from ..text import tr

TRUST_INPUTS = "TRUST_INPUTS"


def adding_trust(init_algorithm: Callable[..., None]) -> Callable[..., None]:
    """An ``initAlgorithm`` that adds TRUST_INPUTS after the algorithm's own parameters."""

    @wraps(init_algorithm)
    def with_trust(algorithm: QgsProcessingAlgorithm, *arguments: Any, **keywords: Any) -> None:
        init_algorithm(algorithm, *arguments, **keywords)
        if algorithm.parameterDefinition(TRUST_INPUTS):
            return
        switch = QgsProcessingParameterBoolean(TRUST_INPUTS, tr("Trust the inputs"), False)
        switch.setHelp(
            tr("An input that cannot be right is refused. Tick this to use it as it is: the refusal becomes a warning.")
        )
        switch.setFlags(switch.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        algorithm.addParameter(switch)

    return with_trust
