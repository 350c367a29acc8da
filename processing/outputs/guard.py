"""The check of all outputs before any work. It follows from an algorithm's parameters, and needs no code there."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ... import core
from ...core.runtime import (
    Place,
    check_apart,
    check_raster_name,
    check_room_for,
    check_writable,
    listed,
    share_style,
    style_files,
)
from ..inputs.files import named_inputs, opened, place_of, with_their_parts
from ..text import tr, worded
from .destinations import FOLDERS, RASTERS, TABLES, database_table, is_drawing, is_new_file, names_file
from .vector_files import check_vector_format

if TYPE_CHECKING:
    from ..algorithm import Run

_CONTAINERS = (".gpkg", ".sqlite", ".xlsx", ".ods")
_OTHER_SPELLINGS = {".tiff": ".tif", ".jpeg": ".jpg", ".htm": ".html"}
_PACKAGE_CONTENTS = (
    "SELECT table_name FROM gpkg_contents UNION SELECT name FROM sqlite_master WHERE name = 'qgis_projects'"
)


def guard_outputs(run: Run) -> None:
    """Refuse outputs that would destroy something, or that could not be written after the work."""
    outputs, inputs = list(_outputs(run)), named_inputs(run)
    places = [place for _, place in outputs]
    check_apart(places, with_their_parts(inputs, places))
    styled = []
    for definition, place in outputs:
        if definition.type() in FOLDERS:
            check_room_for(place.path / "*")
        elif not is_new_file(run.destination(definition.name())):
            check_writable(place.path, in_place=True)
            if not (place.layer or run.destination(definition.name()).useRemapping()):
                _check_no_layer_is_lost(place.path)
        else:
            _check_name(definition, place.path)
            check_writable(place.path)
            _check_no_layer_is_lost(place.path)
            styled += [place.path] * (definition.type() in TABLES + RASTERS)
    _spare_styles(run, styled, [place.path for place in inputs if place.path.name])


def guard_files(outputs: list[Path], sources: list[Path]) -> None:
    """The same for a script that writes files of its own."""
    places = [Place(path, path.name) for path in outputs]
    check_apart(places, with_their_parts([Place(path, path.name) for path in sources], places))
    for path in outputs:
        check_writable(path)
        _check_no_layer_is_lost(path)


def _outputs(run: Run) -> Iterator[tuple[Any, Place]]:
    """Those that go to a file or a folder that the user has named."""
    for definition in run.algorithm.destinationParameterDefinitions():
        destination, label = run.destination(definition.name()), definition.description()
        sink = destination.sink.staticValue() or ""
        if destination.useRemapping():
            layer = run.context.getMapLayer(sink)
            if place := place_of(layer.source() if layer else sink, label):
                yield definition, place
        elif definition.type() in TABLES and (table := database_table(sink)):
            yield definition, Place(table[0], label, table[1])
        elif names_file(sink):
            is_layer = definition.type() in TABLES + RASTERS
            path = sink if is_layer else run.get("FileOutput", definition.name())
            yield definition, Place(Path(path), label)
        elif definition.type() in RASTERS and ":" in sink:
            check_raster_name(Path(sink))


def _check_name(definition: Any, path: Path) -> None:
    if re.match(r"/vsi\w+/", path.as_posix()):
        raise core.OutputError(tr("'{}' is not a file on a disk. Save the output in a folder.").format(path))
    if definition.type() in RASTERS:
        check_raster_name(path)
    elif definition.type() in TABLES:
        if not (definition.name().endswith("CONTOURS") and is_drawing(path)):
            check_vector_format(path, definition.dataType())
    elif definition.type() == "fileDestination":
        endings, ending = re.findall(r"\*(\.[\w.*]+)", definition.fileFilter().lower()), path.suffix.lower()
        is_free = not endings or ".*" in endings
        if not (is_free or path.name.lower().endswith(tuple(endings)) or _OTHER_SPELLINGS.get(ending) in endings):
            choices = tr("{} or {}").format(", ".join(endings[:-1]), endings[-1]) if endings[1:] else endings[0]
            raise core.OutputError(tr("'{}' must end in {}.").format(path.name, choices))


def _check_no_layer_is_lost(path: Path) -> None:
    """To replace a file of one layer is what its name asks for. With several, the user meant to add one."""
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
    """An input keeps its style and its metadata, and so does the first of two outputs."""
    pairs = [(one, output) for one in inputs for output in outputs if share_style(one, output) and _has_style(one)]
    for _, output in pairs:
        run.files.spared.update(style_files(output.parent.resolve() / output.name))
    for file in (file for output in outputs for file in style_files(output.parent.resolve() / output.name)):
        if file.is_file() and file not in run.files.spared:
            check_writable(file)
    pairs += [pair for pair in combinations(outputs, 2) if share_style(*pair)]
    note = tr("'{}' and '{}' share one style file, so only the first keeps its style.")
    run.warn(dict.fromkeys(note.format(first.name, second.name) for first, second in pairs))


def _has_style(source: Path) -> bool:
    """Of its own. One that records this file as a parameter came with an earlier output."""
    recorded = re.compile(rb"parameter_\w+: " + re.escape(source.name.encode()))
    try:
        return any(file.is_file() and not recorded.search(file.read_bytes()) for file in style_files(source))
    except OSError:
        return True
