"""Writing tables and vector layers. Files appear whole or not at all."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsProcessing,
    QgsProcessingException,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QMetaType, QVariant

from ... import core
from ...core.tables.delimited_text import as_plain_text
from ..algorithm import Run
from ..text import tr
from .destinations import is_new_file, vector_driver
from .presentation import Look
from .styling import save_style, style_in_place, style_on_load

_IN_MEMORY = ("memory:", QgsProcessing.TEMPORARY_OUTPUT)
_FIELD_TYPES = {float: ("Double", "Double", 20, 8), int: ("Int", "Int", 9, 0), str: ("QString", "String", 254, 0)}


def new_field(name: str, kind: type) -> QgsField:
    meta_type, variant_type, length, precision = _FIELD_TYPES[kind]
    qt_type = getattr(QMetaType.Type, meta_type) if Qgis.QGIS_VERSION_INT >= 33800 else getattr(QVariant, variant_type)
    return QgsField(name, qt_type, "", length, precision)


def new_fields(**kinds: type) -> QgsFields:
    fields = QgsFields()
    for name, kind in kinds.items():
        fields.append(new_field(name, kind))
    return fields


@dataclass(frozen=True)
class Table:
    fields: QgsFields
    geometry_type: QgsWkbTypes.Type
    crs: QgsCoordinateReferenceSystem
    features: Iterable[QgsFeature]
    count: int
    units: Mapping[str, str] = field(default_factory=dict)
    """Of fields, for the metadata."""


def plain_table(fields: QgsFields, rows: Sequence[Sequence[Any]]) -> Table:
    """Without geometry. NaN becomes NULL."""
    features = [QgsFeature(fields) for _ in rows]
    for feature, row in zip(features, rows, strict=True):
        feature.setAttributes([None if isinstance(value, float) and math.isnan(value) else value for value in row])
    return Table(fields, QgsWkbTypes.Type.NoGeometry, QgsCoordinateReferenceSystem(), features, len(rows))


def write_table(run: Run, parameter: str, table: Table, look: Look | None, percent: float) -> str:
    """Write a vector output, taking the progress bar to ``percent``, and return where it is."""
    destination = run.destination(parameter)
    if is_new_file(destination):
        target = run.get("OutputLayer", parameter)
        encoding = destination.createOptions.get("fileEncoding") or "UTF-8"
        write_styled_file(run, run.draft(target), table, look, percent, encoding)
    else:
        if destination.useRemapping() or not str(destination.sink.staticValue() or "").startswith(_IN_MEMORY):
            run.finish_regardless()
        sink, target = run.get("Sink", parameter, table.fields, table.geometry_type, table.crs)
        if sink is None:
            raise QgsProcessingException(run.algorithm.invalidSinkError(run.parameters, parameter))
        _add_features(run, sink, table, percent)
        del sink
        if not destination.useRemapping():
            style_in_place(run, target, look, table.units)
    if not destination.useRemapping():
        style_on_load(run, target, look, table.units)
    return str(target)


def write_styled_file(
    run: Run, path: Path, table: Table, look: Look | None, percent: float, encoding: str = "UTF-8"
) -> None:
    _write_file(run, path, table, encoding, percent)
    is_package = path.suffix.lower() == ".gpkg"
    # A GeoPackage keeps metadata only for a layer that is named.
    layer = QgsVectorLayer(f"{path}|layername={_layer_name(path)}" if is_package else str(path), path.stem, "ogr")
    # SQLite takes back the rows that do not fit, and so leaves room and a sound file.
    if is_package and (not layer.isValid() or layer.featureCount() < table.count):
        raise core.OutputError(tr("'{}' could not be written whole. Is the disk full?").format(path.name))
    save_style(run, layer, path, look, table.units)


def _layer_name(path: Path) -> str:
    """QGIS would cut the file's name at its first dot. GeoPackage and SQLite keep some names for themselves."""
    name = path.stem.replace("|", "_")
    is_reserved = re.match(r"gpkg|sqlite_|rtree_|layer_styles$|[^\w ]", name, re.IGNORECASE)
    return f"layer_{name}" if is_reserved else name


def _write_file(run: Run, path: Path, table: Table, encoding: str, percent: float) -> None:
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = vector_driver(path)
    options.fileEncoding = encoding
    if options.driverName == "GPKG":
        options.layerName = _layer_name(path)
    options.datasourceOptions = QgsVectorFileWriter.defaultDatasetOptions(options.driverName)
    options.layerOptions = QgsVectorFileWriter.defaultLayerOptions(options.driverName)
    fields = QgsFields(table.fields)
    for index, name in enumerate(fields.names() if options.driverName == "CSV" else ()):
        fields.rename(index, as_plain_text(name))
    writer = QgsVectorFileWriter.create(
        str(path), fields, table.geometry_type, table.crs, run.context.transformContext(), options
    )
    try:
        if writer.hasError():
            raise core.OutputError(tr("'{}' could not be written: {}").format(path.name, writer.errorMessage()))
        is_text = options.driverName == "CSV"
        _add_features(
            run, writer, replace(table, features=map(_without_formulas, table.features)) if is_text else table, percent
        )
    finally:
        # Only deleting the writer closes the file, and a traceback would keep it alive.
        sip.delete(writer)


def _without_formulas(feature: QgsFeature) -> QgsFeature:
    feature.setAttributes([as_plain_text(value) if isinstance(value, str) else value for value in feature.attributes()])
    return feature


def _add_features(run: Run, sink: QgsFeatureSink, table: Table, percent: float) -> None:
    features = chain.from_iterable(run.stepping(table.features, table.count, run.feedback.progress(), percent))
    add, fast = sink.addFeature, QgsFeatureSink.Flag.FastInsert
    for done, feature in enumerate(features):
        if not add(feature, fast):
            raise core.OutputError(tr("Row {} could not be written: {}").format(done + 1, sink.lastError()))
