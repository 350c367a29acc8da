"""Where a layer comes from: its files, its name without secrets, its credits, its metadata and its CRS."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import unquote

from osgeo import gdal, osr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDataSourceUri,
    QgsLayerMetadata,
    QgsMapLayer,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsVirtualLayerDefinition,
)
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtXml import QDomDocument

from ...core.files import CREDITS_TAG, field_units, file_name, is_model_file, is_text_grid_file
from ...core.models import model_credits
from ...core.reference import feet_of_length, field_kind, height_system
from ...core.runtime import Place
from ..run import Run

_UNITS = "orthogeoid:units"
_KINDS = "orthogeoid:quantities"
_NOT_FILES = ("band", "boolean", "distance", "enum", "expression", "field", "number", "range", "scale", "string")
_TEXT_TABLES = (".csv", ".tsv", ".txt")
_WRAPPER = re.compile(r"^(?:/vsi(?:zip|gzip|tar|7z|rar)/\{?|(?:ogr|gdal|vrt|delimitedtext|spatialite)://|ogr:)")
_SUBDATASET = re.compile(r'^\w{3,}:(?:\d+:)?"?((?:[A-Za-z]:)?[^:"]+)"?(?::(.*))?$')
_LAYER_NAME = re.compile(r"\|layername=([^|]*)")
_SIGNS_OF_A_SOURCE = re.compile(r"[/\\=?@|:\N{EM DASH}]")
"""Of paths, addresses and connections; and the dash before the name of a sublayer."""
_VERTICAL_UNIT = re.compile(r'VERTCRS\[.*?LENGTHUNIT\["[^"]*",([\d.]+)', re.DOTALL)
_AXIS_UNIT = re.compile(r'AXIS\[[^]]*\][^]]*?LENGTHUNIT\["[^"]*",([\d.]+)')


# The layers of a parameter


def is_text_grid(value: Any) -> bool:
    """Whether a raster parameter's value is a file that only the core can read: a text grid, or a global model."""
    return isinstance(value, str) and (is_text_grid_file(value) or is_model_file(value))


def vector_layer(run: Run, parameter: str) -> QgsMapLayer | None:
    value = run.parameters.get(parameter)
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        source, _ = value.source.valueAsString(run.context.expressionContext())
        return QgsProcessingUtils.mapLayerFromString(source, run.context)
    return run.get("VectorLayer", parameter)


def input_layers(run: Run, name: str, kind: str) -> list[QgsMapLayer]:
    """Those of a parameter whose type is ``kind``, as far as QGIS can open them."""
    if kind not in ("raster", "source", "vector", "layer", "multilayer") or not run.is_set(name):
        return []
    given = run.parameters[name]
    if kind in ("source", "vector"):
        return [] if (layer := vector_layer(run, name)) is None else [layer]
    readable = [one for one in (given if isinstance(given, list) else [given]) if not is_text_grid(one)]
    with quiet_gdal():
        if kind == "multilayer":
            return list(run.algorithm.parameterAsLayerList({name: readable}, name, run.context)) if readable else []
        layer = run.get("RasterLayer" if kind == "raster" else "Layer", name) if readable else None
    return [] if layer is None else [layer]


# What our outputs record in their metadata


def record_units(metadata: QgsLayerMetadata, units: Mapping[str, str]) -> None:
    """As keywords such as "h_rigorous=m", and "h_rigorous=rigorous" for the kind of quantity."""
    if units:
        metadata.addKeywords(_UNITS, [f"{field}={unit}" for field, unit in units.items()])
        metadata.addKeywords(_KINDS, [f"{field}={kind}" for field in units if (kind := field_kind(field))])


def recorded_units(layer: QgsMapLayer | None, fields: Sequence[str]) -> dict[str, str]:
    """Of those of a layer's ``fields`` that one of our algorithms wrote."""
    keywords = []
    if layer is not None:
        keywords = layer.metadata().keywords(_UNITS) or metadata_beside(layer).keywords(_UNITS)
    if not keywords:
        return field_units(fields)
    units = {field: unit for field, _, unit in (keyword.rpartition("=") for keyword in keywords)}
    return {field: units[field] for field in fields if field in units}


def imported_from(layer: QgsMapLayer | None) -> str:
    """The name of the file that 'Import a table of points' made a layer of, if it did."""
    lines = layer.metadata().abstract().splitlines() if layer is not None else []
    record = {key: value for key, _, value in (line.partition(": ") for line in lines)}
    return str(record.get("parameter_INPUT", "")) if record.get("algorithm") == "orthogeoid:importpoints" else ""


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


# The files that a run reads


def named_inputs(run: Run) -> list[Place]:
    """The files that the parameters name. Nothing is opened."""
    return [
        place
        for definition in run.algorithm.parameterDefinitions()
        if not definition.isDestination() and definition.type() not in _NOT_FILES
        for source in _sources(run, run.parameters.get(definition.name()))
        if (place := place_of(source, definition.description()))
    ]


def with_their_parts(inputs: list[Place], outputs: list[Place]) -> Iterator[Place]:
    """The inputs, and the files that GDAL reads with them and an output could replace: side files, a VRT's sources."""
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
    """The layer of a GeoPackage that QGIS reads if none is named."""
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
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        yield
    finally:
        gdal.PopErrorHandler()


@contextmanager
def opened(path: Path) -> Iterator[Any]:
    """A dataset of the GDAL that QGIS has, to read, or None."""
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


# Names for outputs. Only the wanted parts of a source are taken, so no folder, password or key can pass.


def source_name(layer: QgsMapLayer) -> str:
    """Its file and its table; or, where it has neither, its label."""
    return _file_and_table(layer) or layer_label(layer)


def layer_label(layer: QgsMapLayer) -> str:
    """Its name in QGIS, unless that repeats private parts of its source, as QGIS's name for an address may."""
    name, wanted = str(layer.name()), _file_and_table(layer)
    unwanted = _words(name) & _words(layer.source()) - _words(wanted)
    is_cut = unwanted and (unwanted == _words(name) or _SIGNS_OF_A_SOURCE.search(unquote(name)))
    return (wanted or str(layer.providerType())) if is_cut and layer.providerType() != "memory" else name


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", unquote(text)))


def _file_and_table(layer: QgsMapLayer) -> str:
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    file, table = file_name(parts.get("path") or ""), parts.get("table") or parts.get("layerName") or ""
    # In brackets, a query stands in the table's place.
    if not table or table.startswith("(") or table == PurePath(file).stem:
        return file
    return f"{file} ({table})" if file else str(table)


# The notices that the producers of the inputs ask for. They pass into every output, and onto maps.


def input_credits(run: Run) -> list[str]:
    """Each notice once: those that the run itself recorded, and those of all its input layers and its model."""
    notices = run.settings.get(CREDITS_TAG, "").splitlines()
    for definition in run.algorithm.parameterDefinitions():
        for layer in input_layers(run, definition.name(), definition.type()):
            notices += layer_credits(layer)
    return list(dict.fromkeys([*notices, *model_credits(run.settings.get("model", ""))]))


def layer_credits(layer: QgsMapLayer) -> list[str]:
    """From a raster's tags, and from the rights in any layer's metadata."""
    texts = [*_raster_notices(layer), *(layer.metadata().rights() or metadata_beside(layer).rights())]
    return list(dict.fromkeys(line.strip() for text in texts for line in text.splitlines() if line.strip()))


def _raster_notices(layer: QgsMapLayer) -> list[str]:
    with suppress(RuntimeError):
        if layer.providerType() == "gdal" and (raster := gdal.Open(layer.source())):
            return [raster.GetMetadataItem(CREDITS_TAG) or raster.GetMetadataItem("TIFFTAG_COPYRIGHT") or ""]
    return []


# What a CRS declares


def geographic_crs() -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem("EPSG:4326")


def crs_text(crs: QgsCoordinateReferenceSystem) -> str:
    return str(crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED))


def _whole_wkt(crs: QgsCoordinateReferenceSystem) -> str:
    """An older QGIS drops the vertical part of a compound CRS, but keeps the code of the whole."""
    text, whole = crs_text(crs), osr.SpatialReference()
    with suppress(RuntimeError):
        if crs.authid().startswith("EPSG:") and not whole.SetFromUserInput(crs.authid()):
            return text if "VERTCRS" in text else str(whole.ExportToWkt(["FORMAT=WKT2"]))
    return text


def vertical_feet(crs: QgsCoordinateReferenceSystem) -> str:
    """The kind of feet that a compound CRS has its heights in, if any."""
    return feet_of_length(float(found[1])) if (found := _VERTICAL_UNIT.search(_whole_wkt(crs))) else ""


def has_feet(crs: QgsCoordinateReferenceSystem) -> bool:
    """Whether its map coordinates are in feet, and it has no unit for heights."""
    text = _whole_wkt(crs)
    return "VERTCRS" not in text and any(feet_of_length(float(length)) for length in _AXIS_UNIT.findall(text))


def vertical_system(crs: QgsCoordinateReferenceSystem) -> str:
    """The height system of a compound CRS, if known. A 3D CRS says nothing: GDAL gives one to any GeoJSON with Z."""
    text, whole = _whole_wkt(crs), osr.SpatialReference()
    with suppress(RuntimeError):
        # Only the first version of WKT gives the parts of a compound CRS their codes.
        if "VERTCRS" in text and not whole.SetFromUserInput(crs.authid() if "EPSG:" in crs.authid() else text):
            return height_system(int(whole.GetAuthorityCode("VERT_CS") or 0))
    return ""
