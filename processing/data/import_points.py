"""The algorithm importpoints."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingParameterCrs,
    QgsProcessingParameterFile,
    QgsProcessingParameterString,
    QgsWkbTypes,
)

from ... import core
from ...core.runtime.progress import Progress
from ..algorithm import Run
from ..groups import DataAlgorithm
from ..inputs import parameters
from ..inputs.rasters import crs_text, geographic_crs
from ..outputs.tables import Table, new_fields, write_table
from ..text import tr

_SPREADSHEETS = {".xlsx": "XLSX", ".xlsm": "XLSX", ".ods": "ODS", ".xls": "XLS"}


class ImportPoints(DataAlgorithm):
    X_COLUMN = "X_COLUMN"
    Y_COLUMN = "Y_COLUMN"
    CRS = "CRS"
    SHEET = "SHEET"
    ENCODING = "ENCODING"

    def name(self) -> str:
        return "importpoints"

    def displayName(self) -> str:
        return tr("Import a table of points")

    def tags(self) -> list[str]:
        return tr("CSV,TSV,text,Excel,xlsx,spreadsheet,benchmarks,stations,degrees minutes seconds").split(",")

    def shortHelpString(self) -> str:
        return tr(
            "Makes a point layer of benchmarks or stations in a text file or a spreadsheet, as it is: with or "
            "without a header, with title rows, semicolons, decimal commas, or degrees, minutes and seconds.\n"
            "It finds the columns of the position by their names or values, and asks if that is not safe. No row is "
            "dropped for lack of a position.\n"
            "Columns <b>h</b> and <b>H</b> side by side become <b>h_ell</b> and <b>H_ortho</b>."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        add, text = parameters.add, QgsProcessingParameterString
        add(
            self,
            QgsProcessingParameterFile(parameters.INPUT, tr("Table")),
            tr("CSV, TSV, text with blanks, xlsx or ods."),
        )
        how = tr("A name, or a number from 1. '4 5 6' joins degrees, minutes and seconds. By default it is found.")
        add(self, text(self.X_COLUMN, tr("Column of the longitude or easting"), optional=True), how)
        add(self, text(self.Y_COLUMN, tr("Column of the latitude or northing"), optional=True), how)
        add(self, QgsProcessingParameterCrs(self.CRS, tr("CRS"), optional=True), tr("By default, degrees of WGS 84."))
        add(self, text(self.SHEET, tr("Sheet"), optional=True), tr("Needed if several have rows."), advanced=True)
        add(
            self,
            text(self.ENCODING, tr("Encoding"), optional=True),
            tr("Such as cp1250 or shift_jis. By default Unicode, or else Western European."),
            advanced=True,
        )
        parameters.add_point_output(self, tr("Imported points"), tr("With every column of the table."))

    def execute(self, run: Run) -> dict[str, Any]:
        path = Path(run.get("File", parameters.INPUT))
        crs: QgsCoordinateReferenceSystem = run.get("Crs", self.CRS)
        if run.is_set(self.CRS) and not crs.isValid() and not isinstance(run.parameters[self.CRS], type(crs)):
            raise core.InputError(tr("'{}' is no CRS that QGIS knows.").format(run.parameters[self.CRS]))
        source = table_source(path, run.get("String", self.SHEET))
        x, y, encoding = (run.get("String", name).strip() for name in (self.X_COLUMN, self.Y_COLUMN, self.ENCODING))
        wkt = crs_text(crs) if crs.isValid() else None

        def job(_: Progress) -> core.PointTable:
            return core.read_points(source, x=x, y=y, crs=wkt, encoding=encoding, name=path.name)

        found = run.compute(job, 0, 50)
        run.warn(found.notes)
        table = _point_table(found, crs if wkt else geographic_crs())
        return {parameters.OUTPUT: write_table(run, parameters.OUTPUT, table, None, 100)}


def _point_table(found: core.PointTable, crs: QgsCoordinateReferenceSystem) -> Table:
    kinds = {name: next((type(one) for one in cells if one is not None), str) for name, cells in found.columns.items()}
    fields = new_fields(**kinds)

    def features() -> Iterator[QgsFeature]:
        for east, north, *row in zip(found.x.tolist(), found.y.tolist(), *found.columns.values(), strict=True):
            feature = QgsFeature(fields)
            feature.setAttributes(row)
            if not math.isnan(east):
                feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(east, north)))
            yield feature

    return Table(fields, QgsWkbTypes.Type.Point, crs, features(), len(found.x))


def table_source(path: Path, sheet: str = "") -> Path | list[list[str]]:
    """What ``core.read_points`` takes: the rows of a spreadsheet, or else the file itself."""
    return _sheet(path, sheet) if path.suffix.lower() in _SPREADSHEETS else path


def _sheet(path: Path, name: str) -> list[list[str]]:
    """Its cells as text, through the GDAL that QGIS has."""
    from osgeo import gdal

    driver = _SPREADSHEETS[path.suffix.lower()]
    options = {f"OGR_{driver}_HEADERS": "DISABLE", f"OGR_{driver}_FIELD_TYPES": "STRING"}
    try:
        for key, value in options.items():
            gdal.SetThreadLocalConfigOption(key, value)
        book = gdal.OpenEx(str(path), gdal.OF_VECTOR, [driver])
        layers = [book.GetLayer(index) for index in range(book.GetLayerCount())] if book else []
        sheets = {
            layer.GetName(): [[row.GetFieldAsString(at) for at in range(row.GetFieldCount())] for row in layer]
            for layer in layers
        }
    except RuntimeError:
        sheets = {}
    finally:
        for key in options:
            gdal.SetThreadLocalConfigOption(key, None)
    if not (filled := [title for title, rows in sheets.items() if rows]):
        raise core.InputError(tr("'{}' is empty, or cannot be opened as a spreadsheet.").format(path.name))
    if name not in filled and (name or len(filled) > 1):
        advice = tr("'{}' has the sheets {}. Name one of them under Advanced.")
        raise core.InputError(advice.format(path.name, ", ".join(filled)))
    return sheets[name or filled[0]]
