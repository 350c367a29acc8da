"""The units and quantities that our outputs record for their fields, in the layer's metadata."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from qgis.core import (
    QgsLayerMetadata,
    QgsMapLayer,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProviderRegistry,
)
from qgis.PyQt.QtXml import QDomDocument

from ...core.files import field_units
from ...core.reference import QUANTITIES
from ..algorithm import Run

_VOCABULARY = "orthogeoid:units"
_QUANTITIES = "orthogeoid:quantities"


def record_units(metadata: QgsLayerMetadata, units: Mapping[str, str]) -> None:
    """As keywords such as "h_rigorous=m", and "h_rigorous=rigorous" for the quantity."""
    if units:
        metadata.addKeywords(_VOCABULARY, [f"{field}={unit}" for field, unit in units.items()])
        metadata.addKeywords(_QUANTITIES, [f"{field}={held}" for field in units if (held := quantity_of(field))])


def quantity_of(field: str) -> str:
    """Of a field that we wrote. One that gave way to a newer of its name was cut short and numbered."""
    if numbered := re.fullmatch(r"(.+)_\d+", field):
        names = [name for name in QUANTITIES if name[: len(numbered[1])] == numbered[1]]
        field = min(names, key=len, default=field)
    return QUANTITIES.get(field, "")


def recorded_units(run: Run, parameter: str, fields: Sequence[str]) -> dict[str, str]:
    """Of those of an input's ``fields`` that one of our algorithms wrote."""
    layer, keywords = vector_layer(run, parameter), []
    if layer is not None:
        keywords = layer.metadata().keywords(_VOCABULARY) or metadata_beside(layer).keywords(_VOCABULARY)
    if not keywords:
        return field_units(fields)
    units = {field: unit for field, _, unit in (keyword.rpartition("=") for keyword in keywords)}
    return {field: units[field] for field in fields if field in units}


def vector_layer(run: Run, parameter: str) -> QgsMapLayer | None:
    value = run.parameters.get(parameter)
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        source, _ = value.source.valueAsString(run.context.expressionContext())
        return QgsProcessingUtils.mapLayerFromString(source, run.context)
    return run.get("VectorLayer", parameter)


def metadata_beside(layer: QgsMapLayer) -> QgsLayerMetadata:
    """Processing opens a file without the metadata that was saved beside it."""
    metadata, document = QgsLayerMetadata(), QDomDocument()
    path = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path")
    # A GeoPackage holds its own: a file beside it belongs to another layer of the same name.
    if path and Path(path).suffix.lower() != ".gpkg":
        with suppress(OSError, ValueError):
            document.setContent(Path(path).with_suffix(".qmd").read_bytes())
            metadata.readMetadataXml(document.documentElement())
    return metadata
