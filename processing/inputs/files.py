"""The files on this machine that a run reads, however its parameters name them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsDataSourceUri,
    QgsMapLayer,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsVectorLayer,
    QgsVirtualLayerDefinition,
)
from qgis.PyQt.QtCore import QUrl

from ...core.runtime import Place

if TYPE_CHECKING:
    from ..algorithm import Run

_NOT_FILES = ("band", "boolean", "distance", "enum", "expression", "field", "number", "range", "scale", "string")
_TEXT_TABLES = (".csv", ".tsv", ".txt")
_WRAPPER = re.compile(r"^(?:/vsi(?:zip|gzip|tar|7z|rar)/\{?|(?:ogr|gdal|vrt|delimitedtext|spatialite)://|ogr:)")
_SUBDATASET = re.compile(r'^\w{3,}:(?:\d+:)?"?((?:[A-Za-z]:)?[^:"]+)"?(?::(.*))?$')
_LAYER_NAME = re.compile(r"\|layername=([^|]*)")


def named_inputs(run: Run) -> list[Place]:
    """Those that the parameters name. Nothing is opened."""
    return [
        place
        for definition in run.algorithm.parameterDefinitions()
        if not definition.isDestination() and definition.type() not in _NOT_FILES
        for source in _sources(run, run.parameters.get(definition.name()))
        if (place := place_of(source, definition.description()))
    ]


def with_their_parts(inputs: list[Place], outputs: list[Place]) -> Iterator[Place]:
    """Also what GDAL reads for them that an output could be: the sources of a VRT, and theirs, and side files."""
    stems, seen = {output.path.stem.casefold() for output in outputs}, set[str]()
    for source in inputs:
        suffix = source.path.suffix.lower()
        # Only these are opened, because GDAL reads a text file through to open it.
        has_namesake = source.path.stem.casefold() in stems and suffix not in _TEXT_TABLES
        if suffix == ".gpkg":
            yield replace(source, layer=source.layer or _first_layer(source.path))
        elif has_namesake or source.path.is_dir() or _is_vrt(source.path):
            yield from _listed_by_gdal(source, seen)
        else:
            yield source


def _first_layer(package: Path) -> str:
    """QGIS reads it where none is named."""
    with opened(package) as dataset:
        return dataset.GetLayer(0).GetName() if dataset and dataset.GetLayerCount() and not dataset.RasterCount else ""


def _listed_by_gdal(whole: Place, seen: set[str]) -> Iterator[Place]:
    yield whole
    seen.add(os.path.realpath(whole.path))
    with opened(whole.path) as dataset:
        names = (dataset.GetFileList() or []) if dataset else []
    for part in filter(None, (place_of(name, whole.label) for name in names)):
        if os.path.realpath(part.path) not in seen:
            yield from _listed_by_gdal(part, seen) if _is_vrt(part.path) else [part]


def _is_vrt(path: Path) -> bool:
    return path.suffix.lower() in (".vrt", ".ovf", ".xml")


@contextmanager
def quiet_gdal() -> Iterator[None]:
    """For opening a layer. QGIS asks for a raster's statistics, and GDAL prints an error for an empty or level band."""
    from osgeo import gdal

    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        yield
    finally:
        gdal.PopErrorHandler()


@contextmanager
def opened(path: Path) -> Iterator[Any]:
    """A dataset of the GDAL that QGIS has, to read, or None."""
    from osgeo import gdal

    with quiet_gdal():
        dataset = None
        with suppress(RuntimeError):
            dataset = gdal.OpenEx(str(path), gdal.OF_READONLY)
        yield dataset


def place_of(source: str, label: str) -> Place | None:
    """The file or folder behind a path or a layer's source, if it is there. For one in an archive, the archive."""
    if _exists(source):
        return Place(Path(source), label)
    bare, layer = source, found[1] if (found := _LAYER_NAME.search(source)) else ""
    while _WRAPPER.match(bare):
        bare = _WRAPPER.sub("", bare)
    if bare.startswith("file:"):
        bare = QUrl(bare).toLocalFile()
    elif "dbname=" in bare:
        bare, layer = QgsDataSourceUri(bare).database(), QgsDataSourceUri(bare).table()
    elif found := _SUBDATASET.match(bare):
        bare, layer = found[1], found[2] or ""
    for name in (bare, bare.partition("|")[0], re.split(r"[|?}]", bare)[0]):
        if _exists(name):
            return Place(Path(name), label, layer)
        if archive := next((one for one in Path(name).parents if _exists(str(one)) and one.is_file()), None):
            return Place(archive, label)
    return None


def _exists(name: str) -> bool:
    with suppress(OSError, ValueError):
        return bool(name) and Path(name).exists()
    return False


def _sources(run: Run, value: Any) -> Iterator[str]:
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    if isinstance(value, QgsProperty):
        value = value.value(run.context.expressionContext())[0]
    if isinstance(value, (list, tuple)):
        for one in value:
            yield from _sources(run, one)
    elif isinstance(value, QgsMapLayer):
        yield from _layer_sources(run, value)
    elif isinstance(value, str) and value:
        yield value
        if layer := QgsProcessingUtils.mapLayerFromString(value, run.context, False):
            yield from _layer_sources(run, layer)


def _layer_sources(run: Run, layer: QgsMapLayer) -> Iterator[str]:
    yield layer.source()
    if layer.providerType() == "virtual":
        for one in QgsVirtualLayerDefinition.fromUrl(QUrl.fromEncoded(layer.source().encode())).sourceLayers():
            yield from _sources(run, one.reference() or one.source())
    if isinstance(layer, QgsVectorLayer):
        yield from (join.joinLayer().source() for join in layer.vectorJoins() if join.joinLayer())
