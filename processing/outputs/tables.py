"""Tables and vector layers as outputs: from columns of values to features, in a file, a database or memory."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsLineString,
    QgsPointXY,
    QgsPolygon,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingParameterFeatureSink,
    QgsProcessingUtils,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ... import core
from ...core.files import as_plain_text
from ...core.reference import LONGEST_NAME, quantity
from ...core.runtime import Flags, Floats, Message, warn
from ..inputs import Features
from ..run import Run, batches
from ..text import tr
from .destinations import is_new_file
from .result import Output, target_path
from .styles import Style, graduated, layer_styler, save_style, style_on_load
from .vector_files import new_field, package_layer_name, vector_driver, vector_writer

if TYPE_CHECKING:
    from ...core.topography import Wording

_SOURCE_TYPES = {
    "point": QgsProcessing.SourceType.TypeVectorPoint,
    "line": QgsProcessing.SourceType.TypeVectorLine,
    "polygon": QgsProcessing.SourceType.TypeVectorPolygon,
    "any": QgsProcessing.SourceType.TypeVectorAnyGeometry,
    "none": QgsProcessing.SourceType.TypeVector,
}
_IN_MEMORY = ("memory:", QgsProcessing.TEMPORARY_OUTPUT)
_FORMATS_WITHOUT_OWN_COLUMNS = (".csv", ".shp", ".geojson", ".json", ".xlsx", ".ods")


@dataclass(frozen=True)
class Shapes:
    """A geometry for each row. Each is made from its plain value only when the row is written."""

    wkb_type: QgsWkbTypes.Type
    values: Sequence[Any]
    make: Callable[[Any], QgsGeometry]


def points(x: Iterable[float], y: Iterable[float]) -> Shapes:
    """A row whose x is NaN has no geometry."""

    def make(place: tuple[float, float]) -> QgsGeometry:
        return QgsGeometry.fromPointXY(QgsPointXY(*place)) if math.isfinite(place[0]) else QgsGeometry()

    return Shapes(QgsWkbTypes.Type.Point, list(zip(x, y, strict=True)), make)


def lines(vertices: Sequence[Floats | None], *, has_z: bool = False) -> Shapes:
    """Each line is an array with a row of coordinates for each vertex. With fewer than two, there is no geometry."""

    def make(line: Floats | None) -> QgsGeometry:
        return QgsGeometry() if line is None or len(line) < 2 else QgsGeometry(_line_string(line))

    return Shapes(QgsWkbTypes.Type.LineStringZ if has_z else QgsWkbTypes.Type.LineString, vertices, make)


def polygons(rings: Sequence[Sequence[Floats]]) -> Shapes:
    """Each polygon is its outer ring, and then its holes."""

    def make(own: Sequence[Floats]) -> QgsGeometry:
        polygon = QgsPolygon()
        polygon.setExteriorRing(_line_string(own[0]))
        for hole in own[1:]:
            polygon.addInteriorRing(_line_string(hole))
        return QgsGeometry(polygon)

    return Shapes(QgsWkbTypes.Type.Polygon, rings, make)


def outlines(shapes: Sequence[bytes]) -> Shapes:
    """Polygons or multipolygons as WKB, which is empty for a row without a geometry."""

    def make(wkb: bytes) -> QgsGeometry:
        outline = QgsGeometry()
        outline.fromWkb(wkb)
        outline.convertToMultiType()
        return outline

    return Shapes(QgsWkbTypes.Type.MultiPolygon, shapes, make)


def _line_string(vertices: Floats) -> QgsLineString:
    return QgsLineString(*np.transpose(vertices).tolist())


@dataclass(frozen=True)
class Table:
    """The rows of a layer. Without ``added_to`` and ``shapes``, they have no geometry.

    Attributes:
        columns: By their names. An array of floats gets the unit of its Quantity. A list, of text or numbers, is
            written as it is. NaN, None and "" become NULL.
        added_to: An input layer, whose features are written again with the columns after their own. A column
            "status" then also gets the remarks on that layer's rows and on the whole run.
        shapes: From ``points``, ``lines``, ``polygons`` or ``outlines``. They replace any geometries of ``added_to``.
        crs: That of the shapes, as WKT or as QGIS has it.
        shown: The column whose values give the colours.
        sized: Whether larger values get larger symbols.
        outliers: The rows that the scale of colours need not reach.
        style: In place of ``shown``, for any other style.
        units: For a column that has no Quantity, or that has another unit here.
    """

    columns: Mapping[str, Any]
    _: KW_ONLY
    added_to: Features | None = None
    shapes: Shapes | None = None
    crs: str | QgsCoordinateReferenceSystem = ""
    shown: str = ""
    sized: bool = False
    outliers: Flags | None = None
    style: Style | None = None
    units: Mapping[str, str] = field(default_factory=dict)


def columns_of(kinds: Mapping[str, type], rows: Sequence[Sequence[Any]]) -> dict[str, Any]:
    """Rows as the columns of a Table. ``kinds`` gives each column's name, and str, int or float."""
    cells = ([row[index] for row in rows] for index in range(len(kinds)))
    return {
        name: column if kind is str else np.array(column, kind)
        for (name, kind), column in zip(kinds.items(), cells, strict=True)
    }


def wording_table(wordings: Sequence[Wording]) -> Table:
    """How each wording of a geological map was read. It is in English, since it can be given back as a rock table."""
    kinds = {"wording": str, "area_km2": float, "read_as": str, "density": float, "sigma": float}
    kinds |= {"confidence": str, "remarks": str, "source": str}
    rows = []
    for wording in wordings:
        reading, rock = wording.reading, wording.reading.rock
        read_as = (rock.name, rock.density, round(rock.sigma, 1)) if rock else (None, math.nan, math.nan)
        remarks = "; ".join(reading.remarks)
        rows.append([wording.text, wording.area / 1e6, *read_as, reading.confidence, remarks, rock and rock.source])
    return Table(columns_of(kinds, rows), units={"sigma": "kg/m3"})


class TableOutput(Output):
    """A vector layer. Its ``geometry`` is "point", "line", "polygon", "any" or "none"."""

    IS_LAYER = True

    def __init__(
        self,
        name: str,
        label: str,
        help_text: str,
        geometry: str = "point",
        *,
        optional: bool = False,
        by_default: bool = True,
    ) -> None:
        super().__init__(name, label, help_text, optional=optional, by_default=by_default)
        self._source_type = _SOURCE_TYPES[geometry]

    def declare(self, algorithm: QgsProcessingAlgorithm) -> None:
        self._add(algorithm, QgsProcessingParameterFeatureSink, self._source_type)

    def write(self, run: Run, content: Table | None) -> dict[str, Any]:
        if content is None or not self._is_wanted(run, content):
            return {}
        destination, target = run.destination(self.name), ""
        layer = _as_layer(content, Path(str(destination.sink.staticValue())), run.remarks)
        if is_new_file(destination):
            with run.writing(target := target_path(run, self.name)) as draft:
                _write_styled(run, draft, layer, destination.createOptions.get("fileEncoding") or "UTF-8")
        else:
            with run.sparing_other_outputs():
                target = _write_to_sink(run, self.name, layer)
        if not destination.useRemapping():
            style_on_load(run, target, layer.style, layer.units)
        return {self.name: target}


def write_table_file(path: Path, table: Table, run: Run | None = None) -> None:
    """Write a file that is no output of an algorithm. Given a ``run``, the file gets its style and its provenance."""
    if run is None:
        _write_file(path, _as_layer(table, path, ()), "UTF-8")
    else:
        _write_styled(run, path, _as_layer(table, path, ()), "UTF-8")


# From a Table to features


@dataclass(frozen=True)
class _Layer:
    fields: QgsFields
    wkb_type: QgsWkbTypes.Type
    crs: QgsCoordinateReferenceSystem
    features: Iterable[QgsFeature]
    count: int
    units: Mapping[str, str]
    style: Style | None


def _as_layer(table: Table, target: Path, remarks: Sequence[Message]) -> _Layer:
    columns, source = dict(table.columns), table.added_to
    units = {name: quantity(name).unit for name, column in columns.items() if _holds_floats(column)} | dict(table.units)
    units = {name: unit for name, unit in units.items() if unit and name in columns}
    new_fields = [_field_for(name, column) for name, column in columns.items()]
    if source is None:
        fields = _with_free_names(new_fields, _reserved_names(target, columns))
        wkb_type, crs = QgsWkbTypes.Type.NoGeometry, QgsCoordinateReferenceSystem()
    else:
        fields = _with_free_names(list(source.fields), {*columns, *_reserved_names(target, source.cells)})
        kept = zip(source.fields.names(), fields.names(), strict=True)
        units = {name: source.units[original] for original, name in kept if original in source.units} | units
        for one in new_fields:
            fields.append(one)
        wkb_type, crs = source.wkb_type, source.crs
        if "status" in columns and (remarks or source.remarks):
            columns["status"] = _with_remarks(columns["status"], source.remarks, remarks)
    if table.shapes:
        wkb_type = table.shapes.wkb_type
        crs = QgsCoordinateReferenceSystem.fromWkt(table.crs) if isinstance(table.crs, str) else table.crs
    row_count = len(next(iter(columns.values())))
    return _Layer(fields, wkb_type, crs, _features(table, columns, fields), row_count, units, _style(table, units))


def _style(table: Table, units: Mapping[str, str]) -> Style | None:
    if not table.shown:
        return table.style
    values = table.columns[table.shown]
    values = values if table.outliers is None else values[~table.outliers]
    return graduated(table.shown, values, units.get(table.shown, ""), sized=table.sized)


def _features(table: Table, columns: Mapping[str, Any], fields: QgsFields) -> Iterator[QgsFeature]:
    source, shapes = table.added_to, table.shapes
    for index, row in enumerate(zip(*map(_cells, columns.values()), strict=True)):
        feature = QgsFeature(fields if source is None else source.features[index])
        feature.setAttributes(list(row) if source is None else [*feature.attributes(), *row])
        if shapes:
            feature.setGeometry(shapes.make(shapes.values[index]))
        yield feature


def _holds_floats(column: Any) -> bool:
    return isinstance(column, np.ndarray) and column.dtype.kind == "f"


def _field_for(name: str, column: Any) -> QgsField:
    """A field of text is wide enough for the longest."""
    if isinstance(column, np.ndarray):
        return new_field(name, float if _holds_floats(column) else int)
    first = next((cell for cell in column if cell is not None), "")
    if not isinstance(first, str):
        return new_field(name, type(first))
    made = new_field(name, str)
    made.setLength(max(made.length(), max(map(len, filter(None, column)), default=0)))
    return made


def _cells(column: Any) -> list[Any]:
    """As Python's own types, which are the only ones that Qt stores as values, and with None for NULL."""
    if isinstance(column, np.ndarray):
        return list(
            (np.where(np.isnan(column), np.array(None), column) if _holds_floats(column) else 1 * column).tolist()
        )
    return [(str(cell) or None) if isinstance(cell, str) else cell if cell == cell else None for cell in column]


def _with_remarks(
    statuses: Sequence[str], by_row: Mapping[int, Sequence[Message]], on_all: Sequence[Message]
) -> list[str]:
    """The core made the statuses, and does not know what the readers of the inputs have found."""

    def extended(row: int, status: str) -> str:
        own = [] if status == "ok" else status.split("; ")
        return "; ".join(dict.fromkeys([*own, *by_row.get(row, ()), *on_all])) or "ok"

    return [extended(row, status) for row, status in enumerate(statuses)]


def _reserved_names(target: Path, columns: Mapping[str, Any]) -> set[str]:
    """A GeoPackage has the column "geom" itself, and takes "fid" for its key, which must be distinct whole numbers."""
    if target.suffix.lower() in _FORMATS_WITHOUT_OWN_COLUMNS:
        return set()
    keys = next((columns[name] for name in columns if name.lower() == "fid"), ())
    are_keys = len({key for key in keys if isinstance(key, int) and key >= 0}) == len(keys)
    return {"geom"} if are_keys else {"geom", "fid"}


def _with_free_names(given: Sequence[QgsField], reserved: set[str]) -> QgsFields:
    """The user's fields, numbered where their names are reserved or differ from each other only in case."""
    fields, taken, original = QgsFields(), set(reserved), {one.name().lower() for one in given}
    for one in map(QgsField, given):
        if (name := one.name()).lower() in taken:
            numbered = (f"{name[: LONGEST_NAME - len(str(number)) - 1]}_{number}" for number in count(1))
            one.setName(next(new for new in numbered if new.lower() not in taken | original))
            warn(
                Message(
                    "field_renamed",
                    "The input's field '{old}' is named '{new}' in the output, since its name is taken.",
                    old=name,
                    new=one.name(),
                )
            )
        taken.add(one.name().lower())
        fields.append(one)
    return fields


# Writing the features


def _write_to_sink(run: Run, name: str, layer: _Layer) -> str:
    """To memory, to a database, or to the end of a layer that is there already."""
    destination = run.destination(name)
    if destination.useRemapping() or not str(destination.sink.staticValue() or "").startswith(_IN_MEMORY):
        run.finish_regardless()
    try:
        sink, target = run.get("Sink", name, layer.fields, layer.wkb_type, layer.crs)
    except QgsProcessingException as error:
        raise core.OutputError(str(error)) from error
    if sink is None:
        raise core.OutputError(run.algorithm.invalidSinkError(run.parameters, name))
    _add_features(sink, layer.features, layer.count)
    del sink
    if destination.useRemapping():
        return str(target)
    path, is_in_file, table = target.partition("|layername=")
    if is_in_file:
        save_style(run, QgsVectorLayer(target, table, "ogr"), Path(path), layer.style, layer.units)
    elif written := QgsProcessingUtils.mapLayerFromString(target, run.context, False):
        layer_styler(run, layer.style, layer.units)(written)
    return str(target)


def _write_styled(run: Run, path: Path, layer: _Layer, encoding: str) -> None:
    _write_file(path, layer, encoding)
    is_package = path.suffix.lower() == ".gpkg"
    # A GeoPackage keeps metadata only for a layer that is named.
    source = f"{path}|layername={package_layer_name(path)}" if is_package else str(path)
    written = QgsVectorLayer(source, path.stem, "ogr")
    # On a full disk SQLite takes back the rows that do not fit, and leaves a sound file.
    if is_package and (not written.isValid() or written.featureCount() < layer.count):
        raise core.OutputError(tr("'{}' could not be written whole. Is the disk full?").format(path.name))
    save_style(run, written, path, layer.style, layer.units)


def _write_file(path: Path, layer: _Layer, encoding: str) -> None:
    fields, features = QgsFields(layer.fields), layer.features
    if vector_driver(path) == "CSV":
        for index, name in enumerate(fields.names()):
            fields.rename(index, as_plain_text(name))
        features = map(_without_formulas, features)
    with vector_writer(path, fields, layer.wkb_type, layer.crs, encoding) as writer:
        _add_features(writer, features, layer.count)


def _without_formulas(feature: QgsFeature) -> QgsFeature:
    feature.setAttributes([as_plain_text(value) if isinstance(value, str) else value for value in feature.attributes()])
    return feature


def _add_features(sink: QgsFeatureSink, features: Iterable[QgsFeature], row_count: int) -> None:
    add, fast = sink.addFeature, QgsFeatureSink.Flag.FastInsert
    for done, feature in enumerate(chain.from_iterable(batches(features, row_count))):
        if not add(feature, fast):
            raise core.OutputError(tr("Row {} could not be written: {}").format(done + 1, sink.lastError()))
