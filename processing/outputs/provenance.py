"""What an output records of how it was made, in a raster's tags and in a layer's metadata."""

from __future__ import annotations

import configparser
import os
import re
from collections.abc import Mapping
from datetime import datetime, timezone
from functools import cache
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameterDefinition,
    QgsProcessingUtils,
    QgsProperty,
)

from ...core.files import CREDITS_TAG, file_name
from ..inputs import input_credits, record_units, source_name
from ..run import Run

ROLES_TAG = "band_roles"
"""A raster's tag for the role of each band's Quantity."""
CHOICES_TAG = "choices"
"""Its tag for the numbers of the options chosen in each list, whose texts depend on the language of the run."""
ADDRESSES = ("MIRROR", "SCHEDULER")
"""These parameters are not recorded. They may hold a login, and say nothing of the result."""

_PLAIN_TYPES = ("band", "field", "number", "scale", "string")
_TYPED_EXTENT = re.compile(r"[-+\d.,eE\s]+(\[\w+:\w+\])?")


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
        if (
            not definition.isDestination()
            and definition.name() not in ADDRESSES
            and (text := _recorded(run, definition))
        ):
            record[f"parameter_{definition.name()}"] = text
    if notices := input_credits(run):
        record[CREDITS_TAG] = "\n".join(notices)
    if run.job.alerts:
        record["input_warnings"] = " ".join(run.job.alerts)
    return run.settings | record


def raster_tags(run: Run) -> dict[str, str]:
    """The provenance of a run, as the tags of a GeoTIFF."""
    lists = [one.name() for one in run.algorithm.parameterDefinitions() if one.type() == "enum"]
    choices = {name: ",".join(map(str, run.get("Enums", name))) for name in lists if run.is_set(name)}
    return provenance(run) | {CHOICES_TAG: as_tag(choices)}


def as_tag(entries: dict[str, str]) -> str:
    """Entries as one tag, such as "c_total:difference s_total:sigma"."""
    return " ".join(f"{key}:{value}" for key, value in entries.items())


def from_tag(tag: str) -> dict[str, str]:
    return {key: value for key, _, value in (entry.partition(":") for entry in tag.split())}


def annotate(layer: QgsMapLayer, title: str, record: dict[str, str], units: Mapping[str, str]) -> None:
    """Put a record of ``provenance``, and the units of our fields or bands, into a layer's metadata."""
    metadata = layer.metadata()
    metadata.setTitle(title)
    metadata.setAbstract("\n".join(f"{key}: {value}" for key, value in record.items()))
    metadata.setHistory([f"{record['created']}: {record['algorithm']}, {record['software']}"])
    metadata.setRights(record.get(CREDITS_TAG, "").splitlines())
    record_units(metadata, units)
    layer.setMetadata(metadata)


def _recorded(run: Run, definition: QgsProcessingParameterDefinition) -> str:
    """A parameter's value as text. That goes by its type, since almost any value could be a layer's secret source."""
    name, kind = definition.name(), definition.type()
    if not run.is_set(name):
        return ""
    value: Any = run.parameters[name]
    if isinstance(value, QgsProperty):
        value = value.value(run.context.expressionContext())[0]
    values = value if isinstance(value, (list, tuple)) else [value]
    if kind == "enum":
        return ", ".join(definition.options()[index] for index in run.get("Enums", name))
    if kind == "boolean":
        return str(run.get("Boolean", name))
    if kind == "crs":
        return str((crs := run.get("Crs", name)).authid() or crs.description())
    if kind == "extent":
        return _extent(run, name, value)
    return ", ".join(str(one) if kind in _PLAIN_TYPES else _source(run, one) for one in values)


def _extent(run: Run, name: str, value: Any) -> str:
    """Typed numbers stay as they are, because QGIS would sort those that cross the antimeridian."""
    if isinstance(value, str) and _TYPED_EXTENT.fullmatch(value):
        return value
    box, code = run.get("Extent", name), run.get("ExtentCrs", name).authid()
    edges = (box.xMinimum(), box.xMaximum(), box.yMinimum(), box.yMaximum())
    return ",".join(f"{edge:.12g}" for edge in edges) + f" [{code}]" * bool(code)


def _source(run: Run, value: Any) -> str:
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        source = _source(run, value.source.value(run.context.expressionContext())[0])
        return f"{source} (selected features)" if value.selectedFeaturesOnly else source
    if isinstance(value, str):
        if os.path.isfile(value):  # noqa: PTH113
            return file_name(value)
        value = QgsProcessingUtils.mapLayerFromString(value, run.context)
    return source_name(value) if isinstance(value, QgsMapLayer) else ""
