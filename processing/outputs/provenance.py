"""What an output records of how it was made."""

from __future__ import annotations

import configparser
from collections.abc import Mapping
from datetime import datetime, timezone
from functools import cache
from pathlib import Path
from typing import Any

from qgis.core import QgsDataSourceUri, QgsMapLayer, QgsProcessingFeatureSourceDefinition, QgsProcessingUtils
from qgis.PyQt.QtCore import QUrl

from ...core.downloads import CREDITS_TAG
from ..algorithm import Run
from ..inputs.credits import input_credits
from ..inputs.recorded_units import record_units


@cache
def plugin_version() -> str:
    metadata = configparser.ConfigParser()
    metadata.read(Path(__file__).parents[2] / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]


def provenance(run: Run) -> dict[str, str]:
    """The software, the algorithm, its parameters, and the settings that the core reported."""
    record = {
        "software": f"OrthoGeoid {plugin_version()}",
        "algorithm": f"orthogeoid:{run.algorithm.name()}",
        "created": datetime.now(timezone.utc).strftime("%Y-%m-%d %H:%M UTC"),
    }
    for definition in run.algorithm.parameterDefinitions():
        name = definition.name()
        value = run.parameters[name] if run.is_set(name) else definition.defaultValue()
        if definition.isDestination() or value is None or value == "":
            continue
        if definition.type() == "enum":
            text = ", ".join(definition.options()[index] for index in run.get("Enums", name))
        else:
            text = ", ".join(_as_text(run, one) for one in (value if isinstance(value, list) else [value]))
        record[f"parameter_{name}"] = text
    if notices := input_credits(run):
        record[CREDITS_TAG] = "\n".join(notices)
    if run.doubts:
        record["input_warnings"] = " ".join(run.doubts)
    return run.settings | record


def choices(run: Run) -> dict[str, str]:
    """The numbers of the options chosen in each list. ``provenance`` has their texts, in the language of the run."""
    lists = [one.name() for one in run.algorithm.parameterDefinitions() if one.type() == "enum"]
    optional = [name for name in lists if run.algorithm.parameterDefinition(name).defaultValue() is None]
    unset = [name for name in optional if not run.is_set(name)]
    return {name: ",".join(map(str, run.get("Enums", name))) for name in lists if name not in unset}


def _as_text(run: Run, value: Any) -> str:
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        source = _as_text(run, value.source.staticValue())
        return f"{source} (selected features)" if value.selectedFeaturesOnly else source
    if isinstance(value, str):
        value = QgsProcessingUtils.mapLayerFromString(value, run.context, False) or value
    if isinstance(value, QgsMapLayer):
        value = value.name() if value.providerType() == "memory" else value.publicSource()
    if isinstance(value, str):
        # Outputs get published: a file's folder and a database's password must not go with them.
        value = QUrl(value).toLocalFile() if value.startswith("file:") else value
        return Path(value).name if Path(value).is_absolute() else QgsDataSourceUri.removePassword(value)
    if hasattr(value, "toPyDate") or hasattr(value, "toPyDateTime"):
        return str(value.toString("yyyy-MM-dd"))
    return str(value.toString() if hasattr(value, "toString") else value)


def annotate(layer: QgsMapLayer, title: str, record: dict[str, str], units: Mapping[str, str]) -> None:
    metadata = layer.metadata()
    metadata.setTitle(title)
    metadata.setAbstract("\n".join(f"{key}: {value}" for key, value in record.items()))
    metadata.setHistory([f"{record['created']}: {record['algorithm']}, {record['software']}"])
    metadata.setRights(record.get(CREDITS_TAG, "").splitlines())
    record_units(metadata, units)
    layer.setMetadata(metadata)
