"""Where the parameters of a run say that its outputs go."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataSourceUri,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
)

TABLES, RASTERS, FOLDERS = ("sink", "vectorDestination"), ("rasterDestination",), ("folderDestination",)
_PROVIDER_PREFIX = re.compile(r"\w{3,}:")


def with_plain_destinations(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> dict[str, Any]:
    """With expressions evaluated and extensions added, so that the name that is checked is the one that is written."""
    plain = dict(parameters)
    for definition in algorithm.destinationParameterDefinitions():
        value: Any = plain.get(name := definition.name())
        is_definition = isinstance(value, QgsProcessingOutputLayerDefinition)
        text = value.sink if is_definition else value
        if isinstance(text, QgsProperty):
            text = text.valueAsString(context.expressionContext())[0]
        if not isinstance(text, str):
            continue
        if names_file(text) and not Path(text).suffix and not (is_definition and value.useRemapping()):
            text += f".{definition.defaultFileExtension()}" * (definition.type() in TABLES + RASTERS)
        plain[name] = QgsProcessingOutputLayerDefinition(value) if is_definition else text
        if is_definition:
            plain[name].sink = QgsProperty.fromValue(text)
    return plain


def names_file(sink: Any) -> bool:
    """False for temporary outputs, memory layers and databases."""
    return (
        isinstance(sink, str) and sink not in ("", QgsProcessing.TEMPORARY_OUTPUT) and not _PROVIDER_PREFIX.match(sink)
    )


def is_new_file(destination: QgsProcessingOutputLayerDefinition) -> bool:
    """False also for an existing layer to append to."""
    return names_file(destination.sink.staticValue()) and not destination.useRemapping()


def database_table(sink: str) -> tuple[Path, str] | None:
    """The file and the layer of "ogr:dbname='survey.gpkg' table="heights" (geom)", as the dialog writes it."""
    provider, _, rest = sink.partition(":")
    if provider not in ("ogr", "spatialite"):
        return None
    uri = QgsDataSourceUri(rest)
    return (Path(uri.database()), uri.table()) if uri.database() else (Path(rest), "")


def is_drawing(path: str | Path) -> bool:
    """A file for CAD, which has no fields."""
    return Path(path).suffix.lower() == ".dxf"
