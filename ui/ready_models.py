"""The Processing models that come with the plugin."""

from __future__ import annotations

import shutil
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingModelAlgorithm

MODELS = Path(__file__).parents[1] / "resources" / "models"


def ready_model(name: str) -> QgsProcessingModelAlgorithm:
    model = QgsProcessingModelAlgorithm()
    model.fromFile(str(MODELS / f"{name}.model3"))
    model.setProvider(QgsApplication.processingRegistry().providerById("model"))
    return model


def copy_to_toolbox() -> None:
    """There they can be edited. A copy that the user already has is left as it is."""
    from processing.modeler.ModelerUtils import ModelerUtils

    folder = Path(ModelerUtils.defaultModelsFolder())
    for model in MODELS.glob("*.model3"):
        if not (folder / model.name).exists():
            shutil.copyfile(model, folder / model.name)
    QgsApplication.processingRegistry().providerById("model").refreshAlgorithms()
