"""Files of features, in the format that their names ask for, and whether that format can hold an output."""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProcessing,
    QgsProcessingUtils,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QMetaType, QVariant

from ... import core
from ...core.runtime import new_folder
from ..inputs import quiet_gdal
from ..text import tr

_FIELD_TYPES = {float: ("Double", "Double", 20, 8), int: ("Int", "Int", 9, 0), str: ("QString", "String", 254, 0)}
_TRIAL_SHAPES = {
    QgsProcessing.SourceType.TypeVectorPoint: "POINT(7 46)",
    QgsProcessing.SourceType.TypeVectorLine: "LINESTRING(7 46, 8 46)",
    QgsProcessing.SourceType.TypeVectorPolygon: "POLYGON((7 46, 8 46, 8 47, 7 46))",
}


def new_field(name: str, kind: type) -> QgsField:
    meta_type, variant_type, length, precision = _FIELD_TYPES[kind]
    qt_type = getattr(QMetaType.Type, meta_type) if Qgis.QGIS_VERSION_INT >= 33800 else getattr(QVariant, variant_type)
    return QgsField(name, qt_type, "", length, precision)


def new_fields(**kinds: type) -> QgsFields:
    fields = QgsFields()
    for name, kind in kinds.items():
        fields.append(new_field(name, kind))
    return fields


def vector_driver(path: Path) -> str:
    if not (driver := QgsVectorFileWriter.driverForExtension(path.suffix)):
        raise core.OutputError(tr("'{}' is not the name of a vector format. Use .gpkg, for example.").format(path.name))
    return str(driver)


def package_layer_name(path: Path) -> str:
    """The name of a new GeoPackage's layer. QGIS would cut it at the first dot, and SQLite reserves some names."""
    name = path.stem.replace("|", "_")
    is_reserved = re.match(r"gpkg|sqlite_|rtree_|layer_styles$|[^\w ]", name, re.IGNORECASE)
    return f"layer_{name}" if is_reserved else name


@contextmanager
def vector_writer(
    path: Path, fields: QgsFields, kind: QgsWkbTypes.Type, crs: QgsCoordinateReferenceSystem, encoding: str = "UTF-8"
) -> Iterator[QgsVectorFileWriter]:
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.fileEncoding = vector_driver(path), encoding
    if options.driverName == "GPKG":
        options.layerName = package_layer_name(path)
    options.datasourceOptions = QgsVectorFileWriter.defaultDatasetOptions(options.driverName)
    options.layerOptions = QgsVectorFileWriter.defaultLayerOptions(options.driverName)
    writer = QgsVectorFileWriter.create(str(path), fields, kind, crs, QgsCoordinateTransformContext(), options)
    try:
        if writer.hasError():
            raise core.OutputError(tr("'{}' could not be written: {}").format(path.name, writer.errorMessage()))
        yield writer
    finally:
        # Only deleting the writer closes the file, and a traceback would keep it alive.
        sip.delete(writer)


def check_vector_format(path: Path, source_type: QgsProcessing.SourceType) -> None:
    """Refuse a format that cannot hold an output. That differs between versions of GDAL, so a row is tried."""
    if vector_driver(path) == "GPKG":
        return
    folder = new_folder(Path(QgsProcessingUtils.tempFolder()), "trial-")
    try:
        with quiet_gdal():
            is_fit = _keeps_a_row(folder / f"trial{path.suffix}", _TRIAL_SHAPES.get(source_type, ""))
    except core.OutputError:
        is_fit = False
    finally:
        shutil.rmtree(folder, ignore_errors=True)
    if not is_fit:
        advice = tr(
            "This output cannot be written whole as '{}'. Some formats lack fields, or store NULL as 0. Save it as "
            ".gpkg, .geojson or .csv."
        )
        raise core.OutputError(advice.format(path.name))


def _keeps_a_row(path: Path, wkt: str) -> bool:
    feature, shape = QgsFeature(fields := new_fields(value=float, empty=float, status=str)), QgsGeometry.fromWkt(wkt)
    feature.setGeometry(shape)
    feature.setAttributes([1.5, None, "ok"])
    kind = shape.wkbType() if wkt else QgsWkbTypes.Type.NoGeometry
    with vector_writer(path, fields, kind, QgsCoordinateReferenceSystem("EPSG:4326")) as writer:
        is_added = writer.addFeature(feature)
    if not (is_added and path.exists()):
        return False
    # Some formats, such as a dump of SQL, are only for other programs to read.
    if not (layer := QgsVectorLayer(str(path), "trial", "ogr")).isValid():
        return True
    rows = [dict(zip(layer.fields().names(), row.attributes(), strict=True)) for row in layer.getFeatures()]
    return len(rows) == 1 and rows[0].get("status") == "ok" and rows[0].get("empty", 0) != 0
