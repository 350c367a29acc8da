"""Writing tables and vector layers. Files appear whole or not at all."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsFields,
    QgsProcessing,
    QgsProcessingException,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ... import core
from ...core.files import as_plain_text
from ..algorithm import Run
from ..text import tr
from .destinations import is_new_file
from .presentation import Look
from .styling import save_style, style_in_place, style_on_load
from .vector_files import package_layer_name, vector_driver, vector_writer

_IN_MEMORY = ("memory:", QgsProcessing.TEMPORARY_OUTPUT)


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
    destination, target = run.destination(parameter), ""
    if is_new_file(destination):
        encoding = destination.createOptions.get("fileEncoding") or "UTF-8"
        with run.writing(target := run.get("OutputLayer", parameter)) as draft:
            write_styled_file(run, draft, table, look, percent, encoding)
    else:
        with run.sparing_other_outputs():
            target = _write_to_layer(run, parameter, table, look, percent)
    if not destination.useRemapping():
        style_on_load(run, target, look, table.units)
    return str(target)


def _write_to_layer(run: Run, parameter: str, table: Table, look: Look | None, percent: float) -> str:
    """In memory or in a database, or one that is there already."""
    destination = run.destination(parameter)
    if destination.useRemapping() or not str(destination.sink.staticValue() or "").startswith(_IN_MEMORY):
        run.finish_regardless()
    try:
        sink, target = run.get("Sink", parameter, table.fields, table.geometry_type, table.crs)
    except QgsProcessingException as error:
        raise core.OutputError(str(error)) from error
    if sink is None:
        raise core.OutputError(run.algorithm.invalidSinkError(run.parameters, parameter))
    _add_features(run, sink, table, percent)
    del sink
    if not destination.useRemapping():
        style_in_place(run, target, look, table.units)
    return str(target)


def write_styled_file(
    run: Run, path: Path, table: Table, look: Look | None, percent: float, encoding: str = "UTF-8"
) -> None:
    _write_file(run, path, table, encoding, percent)
    is_package = path.suffix.lower() == ".gpkg"
    # A GeoPackage keeps metadata only for a layer that is named.
    layer = QgsVectorLayer(
        f"{path}|layername={package_layer_name(path)}" if is_package else str(path), path.stem, "ogr"
    )
    # SQLite takes back the rows that do not fit, and so leaves room and a sound file.
    if is_package and (not layer.isValid() or layer.featureCount() < table.count):
        raise core.OutputError(tr("'{}' could not be written whole. Is the disk full?").format(path.name))
    save_style(run, layer, path, look, table.units)


def _write_file(run: Run, path: Path, table: Table, encoding: str, percent: float) -> None:
    fields = QgsFields(table.fields)
    if vector_driver(path) == "CSV":
        for index, name in enumerate(fields.names()):
            fields.rename(index, as_plain_text(name))
        table = replace(table, features=map(_without_formulas, table.features))
    with vector_writer(path, fields, table.geometry_type, table.crs, encoding) as writer:
        _add_features(run, writer, table, percent)


def _without_formulas(feature: QgsFeature) -> QgsFeature:
    feature.setAttributes([as_plain_text(value) if isinstance(value, str) else value for value in feature.attributes()])
    return feature


def _add_features(run: Run, sink: QgsFeatureSink, table: Table, percent: float) -> None:
    features = chain.from_iterable(run.stepping(table.features, table.count, run.feedback.progress(), percent))
    add, fast = sink.addFeature, QgsFeatureSink.Flag.FastInsert
    for done, feature in enumerate(features):
        if not add(feature, fast):
            raise core.OutputError(tr("Row {} could not be written: {}").format(done + 1, sink.lastError()))
