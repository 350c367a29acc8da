"""Where the outputs of a run go, and the check of those places before any work.

The check follows from an algorithm's parameters, and needs no code there.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import combinations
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

from ... import core
from ...core.runtime import (
    Message,
    Place,
    check_apart,
    check_raster_name,
    check_room_for,
    check_writable,
    listed,
    share_style,
    style_files,
    warn,
)
from ..inputs import named_inputs, opened, place_of, with_their_parts
from ..run import Run
from ..text import tr, worded
from .vector_files import check_vector_format

# The types of QGIS's destination parameters.
_TABLES = ("sink", "vectorDestination")
_RASTERS = ("rasterDestination",)
_FOLDERS = ("folderDestination",)

_PROVIDER_PREFIX = re.compile(r"\w{3,}:")
_CONTAINERS = (".gpkg", ".sqlite", ".xlsx", ".ods")
_OTHER_SPELLINGS = {".tiff": ".tif", ".jpeg": ".jpg", ".htm": ".html"}
_PACKAGE_CONTENTS = (
    "SELECT table_name FROM gpkg_contents UNION SELECT name FROM sqlite_master WHERE name = 'qgis_projects'"
)


def with_plain_destinations(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> dict[str, Any]:
    """The parameters with expressions evaluated and extensions added, so that the name checked is the one written."""
    plain = dict(parameters)
    for definition in algorithm.destinationParameterDefinitions():
        value: Any = plain.get(name := definition.name())
        is_definition = isinstance(value, QgsProcessingOutputLayerDefinition)
        text = value.sink if is_definition else value
        if isinstance(text, QgsProperty):
            text = text.valueAsString(context.expressionContext())[0]
        if not isinstance(text, str):
            continue
        if _names_file(text) and not Path(text).suffix and not (is_definition and value.useRemapping()):
            text += f".{definition.defaultFileExtension()}" * (definition.type() in _TABLES + _RASTERS)
        plain[name] = QgsProcessingOutputLayerDefinition(value) if is_definition else text
        if is_definition:
            plain[name].sink = QgsProperty.fromValue(text)
    return plain


def _names_file(sink: Any) -> bool:
    """False for temporary outputs, memory layers and databases."""
    return (
        isinstance(sink, str) and sink not in ("", QgsProcessing.TEMPORARY_OUTPUT) and not _PROVIDER_PREFIX.match(sink)
    )


def is_new_file(destination: QgsProcessingOutputLayerDefinition) -> bool:
    """Whether an output replaces a whole file, and is not added to a layer, a database or memory."""
    return _names_file(destination.sink.staticValue()) and not destination.useRemapping()


def _database_table(sink: str) -> tuple[Path, str] | None:
    """The file and the layer of "ogr:dbname='survey.gpkg' table="heights" (geom)", as the dialog writes it."""
    provider, _, rest = sink.partition(":")
    if provider not in ("ogr", "spatialite"):
        return None
    uri = QgsDataSourceUri(rest)
    return (Path(uri.database()), uri.table()) if uri.database() else (Path(rest), "")


def is_drawing(path: str | Path) -> bool:
    """Whether a file is for CAD, and so has no fields."""
    return Path(path).suffix.lower() == ".dxf"


def guard_outputs(run: Run) -> None:
    """Refuse outputs that would destroy something, or that could not be written after the work."""
    outputs, inputs = list(_named_outputs(run)), named_inputs(run)
    places = [place for _, place in outputs]
    check_apart(places, with_their_parts(inputs, places))
    styled = []
    for definition, place in outputs:
        if definition.type() in _FOLDERS:
            check_room_for(place.path / "*")
        elif not is_new_file(run.destination(definition.name())):
            check_writable(place.path, in_place=True)
            if not (place.layer or run.destination(definition.name()).useRemapping()):
                _check_no_layer_is_lost(place.path)
        else:
            _check_name(definition, place.path)
            check_writable(place.path)
            _check_no_layer_is_lost(place.path)
            styled += [place.path] * (definition.type() in _TABLES + _RASTERS)
    _spare_styles(run, styled, [place.path for place in inputs if place.path.name])


def guard_files(outputs: list[Path], sources: list[Path]) -> None:
    """The same for a script that writes files of its own."""
    places = [Place(path, path.name) for path in outputs]
    check_apart(places, with_their_parts([Place(path, path.name) for path in sources], places))
    for path in outputs:
        check_writable(path)
        _check_no_layer_is_lost(path)


def _named_outputs(run: Run) -> Iterator[tuple[Any, Place]]:
    """The definition and the place of each output that goes to a file or a folder that the user has named."""
    for definition in run.algorithm.destinationParameterDefinitions():
        destination, label = run.destination(definition.name()), definition.description()
        sink = destination.sink.staticValue() or ""
        if destination.useRemapping():
            layer = run.context.getMapLayer(sink)
            if place := place_of(layer.source() if layer else sink, label):
                yield definition, place
        elif definition.type() in _TABLES and (table := _database_table(sink)):
            yield definition, Place(table[0], label, table[1])
        elif _names_file(sink):
            is_layer = definition.type() in _TABLES + _RASTERS
            path = sink if is_layer else run.get("FileOutput", definition.name())
            yield definition, Place(Path(path), label)
        elif definition.type() in _RASTERS and ":" in sink:
            check_raster_name(Path(sink))


def _check_name(definition: Any, path: Path) -> None:
    if re.match(r"/vsi\w+/", path.as_posix()):
        raise core.OutputError(tr("'{}' is not a file on a disk. Save the output in a folder.").format(path))
    if definition.type() in _RASTERS:
        check_raster_name(path)
    elif definition.type() in _TABLES:
        if not (definition.name().endswith("CONTOURS") and is_drawing(path)):
            check_vector_format(path, definition.dataType())
    elif definition.type() == "fileDestination":
        endings, ending = re.findall(r"\*(\.[\w.*]+)", definition.fileFilter().lower()), path.suffix.lower()
        is_free = not endings or ".*" in endings
        if not (is_free or path.name.lower().endswith(tuple(endings)) or _OTHER_SPELLINGS.get(ending) in endings):
            choices = tr("{} or {}").format(", ".join(endings[:-1]), endings[-1]) if endings[1:] else endings[0]
            raise core.OutputError(tr("'{}' must end in {}.").format(path.name, choices))


def _check_no_layer_is_lost(path: Path) -> None:
    """A file of one layer may be replaced. If it has several, the user surely meant to add one."""
    if not (path.suffix.lower() in _CONTAINERS and path.is_file()):
        return
    if len(names := sorted(set(_layer_names(path)) - {"layer_styles"})) > 1:
        advice = tr(
            "'{}' holds several layers ({}), which would all be lost. Choose another name, or delete the file first. "
            "To add a layer to a GeoPackage, choose 'Save to GeoPackage' in the dialog."
        )
        raise core.OutputError(advice.format(path.name, worded(listed(names))))


def _layer_names(path: Path) -> list[str]:
    with opened(path) as dataset:
        if not dataset:
            return []
        if dataset.GetDriver().ShortName != "GPKG":
            return [dataset.GetLayer(index).GetName() for index in range(dataset.GetLayerCount())]
        # Rasters and projects too.
        rows = dataset.ExecuteSQL(_PACKAGE_CONTENTS)
        names = [row.GetField(0) for row in rows or ()]
        dataset.ReleaseResultSet(rows)
        return names


def _spare_styles(run: Run, outputs: list[Path], inputs: list[Path]) -> None:
    """Files that differ only in their extension share a style. An input then keeps it, or else the first output."""
    pairs = [(one, output) for one in inputs for output in outputs if share_style(one, output) and _has_style(one)]
    for _, output in pairs:
        run.files.spared.update(style_files(output.parent.resolve() / output.name))
    for file in (file for output in outputs for file in style_files(output.parent.resolve() / output.name)):
        if file.is_file() and file not in run.files.spared:
            check_writable(file)
    pairs += [pair for pair in combinations(outputs, 2) if share_style(*pair)]
    for first, second in pairs:
        warn(
            Message(
                "shared_style",
                "'{first}' and '{second}' share one style file, so only the first keeps its style.",
                first=first.name,
                second=second.name,
            )
        )


def _has_style(source: Path) -> bool:
    """Whether an input has a style of its own. One that names it as a parameter came with an earlier output."""
    recorded = re.compile(rb"parameter_\w+: " + re.escape(source.name.encode()))
    try:
        return any(file.is_file() and not recorded.search(file.read_bytes()) for file in style_files(source))
    except OSError:
        return True
