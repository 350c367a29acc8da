"""Build resources/models. Run it in the oldest supported QGIS, whose files the newer ones open."""

import os
from collections.abc import Mapping
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
    QgsProcessingParameters,
)
from qgis.PyQt.QtCore import QPointF

from ..ui.menu import MODELS
from .headless import start_qgis

Source = QgsProcessingModelChildParameterSource


class Model:
    def __init__(self, name: str, about: str) -> None:
        self.model = QgsProcessingModelAlgorithm(name, "OrthoGeoid")
        self.model.setHelpContent({"ALG_DESC": about})
        self.order: list[str] = []

    def ask(self, name: str, like: str, **changes: Any) -> Any:
        """An input of the model, like the parameter "algorithm.NAME"."""
        algorithm, parameter = like.split(".")
        original = QgsApplication.processingRegistry().algorithmById(f"orthogeoid:{algorithm}")
        settings = original.parameterDefinition(parameter).toVariantMap() | {"name": name} | changes
        box = QgsProcessingModelParameter(name)
        box.setPosition(QPointF(130, 40 + 65 * len(self.order)))
        self.model.addModelParameter(QgsProcessingParameters.parameterFromVariantMap(settings), box)
        self.order.append(name)
        return Source.fromModelParameter(name)

    def step(self, algorithm: str, outputs: Mapping[str, str], **inputs: Any) -> Any:
        child, row = QgsProcessingModelChildAlgorithm(f"orthogeoid:{algorithm}"), len(self.model.childAlgorithms())
        child.setChildId(algorithm)
        child.setDescription(child.algorithm().displayName())
        child.setPosition(QPointF(520, 70 + 140 * row))
        for name, source in inputs.items():
            child.addParameterSources(name, [source if isinstance(source, Source) else Source.fromStaticValue(source)])
        boxes = {}
        for index, (name, label) in enumerate(outputs.items()):
            boxes[label] = box = QgsProcessingModelOutput(label, label)
            box.setChildId(algorithm)
            box.setChildOutputName(name)
            box.setPosition(QPointF(820, 100 + 140 * row + 50 * index))
        child.setModelOutputs(boxes)
        self.model.addChildAlgorithm(child)
        return Source.fromChildOutput(algorithm, "OUTPUT")

    def save(self, name: str) -> None:
        self.model.setParameterOrder(self.order)
        self.model.updateDestinationParameters()
        MODELS.mkdir(exist_ok=True)
        if not self.model.toFile(str(MODELS / f"{name}.model3")):
            raise SystemExit(f"{name} could not be written")


def geology_to_congruency() -> None:
    model = Model(
        "Geology to corrected heights to congruency",
        "Builds densities from a geological map, corrects Helmert heights, and tests them with GNSS against a geoid.",
    )
    ask, step = model.ask, model.step
    density = step(
        "builddensitymodel",
        {"OUTPUT": "Density"},
        INPUT=ask("GEOLOGY", "builddensitymodel.INPUT"),
        DENSITY_FIELD=ask("DENSITY_FIELD", "builddensitymodel.DENSITY_FIELD", parent_layer="GEOLOGY"),
        LITHOLOGY_FIELD=ask("LITHOLOGY_FIELD", "builddensitymodel.LITHOLOGY_FIELD", parent_layer="GEOLOGY"),
    )
    marks, helmert = ask("INPUT", "correctheights.INPUT"), ask("HEIGHT_FIELD", "correctheights.HEIGHT_FIELD")
    gnss = ask("ELLIPSOIDAL_FIELD", "congruency.ELLIPSOIDAL_FIELD", flags=0)
    ground = {name: ask(name, f"correctheights.{name}") for name in ("DEM", "BUILTIN_MODEL", "NT_DISTURBANCE")}
    heights = step(
        "correctheights", {"OUTPUT": "Heights"}, INPUT=marks, HEIGHT_FIELD=helmert, DENSITY=density, **ground
    )
    step(
        "congruency",
        {"OUTPUT": "Residuals", "REPORT": "Report"},
        INPUT=heights,
        ELLIPSOIDAL_FIELD=gnss,
        HEIGHT_FIELD="h_rigorous",
        GEOID=ask("GEOID", "congruency.GEOID", description="Geoid (m)"),
        DEM=ground["DEM"],
    )
    model.save("geology_to_congruency")


def gravity_to_geoid() -> None:
    model = Model(
        "Gravity to geoid",
        "Checks the stations and keeps them as a layer, computes a geoid from those that pass, and exports it "
        "for PROJ.",
    )
    ask, step = model.ask, model.step
    stations = {"INPUT": ask("INPUT", "gravityanomalies.INPUT")}
    fields = {name: ask(name, f"gravityanomalies.{name}", flags=0) for name in ("GRAVITY_FIELD", "HEIGHT_FIELD")}
    shared = {name: ask(name, f"computegeoid.{name}") for name in ("DEM", "DENSITY", "MODEL", "WORLD_RELIEF")}
    options = {name: ask(name, f"computegeoid.{name}") for name in ("DEGREE", "CAP", "EXTENT", "RESOLUTION", "STEP")}
    checked = step("gravityanomalies", {"OUTPUT": "Stations"}, **stations, **fields, **shared)
    geoid = step("computegeoid", {"OUTPUT": "Geoid", "REPORT": "Report"}, GRAVITY=checked, **shared, **options)
    step("exportgeoid", {"OUTPUT": "Export"}, INPUT=geoid)
    model.save("gravity_to_geoid")


if __name__ == "__main__":
    start_qgis()
    geology_to_congruency()
    gravity_to_geoid()
    os._exit(0)
