"""The algorithm importpoints."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import count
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
from ..algorithm import Run
from ..groups import DataAlgorithm
from ..inputs import parameters
from ..inputs.rasters import crs_text, geographic_crs
from ..inputs.text_tables import ENCODING, add_encoding, fields_of, rows_of, table_source
from ..outputs.tables import Table, write_table
from ..text import tr, worded

_WITHOUT_OWN_COLUMNS = (".csv", ".shp", ".geojson", ".json", ".xlsx", ".ods")


class ImportPoints(DataAlgorithm):
    X_COLUMN = "X_COLUMN"
    Y_COLUMN = "Y_COLUMN"
    CRS = "CRS"
    SHEET = "SHEET"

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
            "dropped for lack of a position. The log shows which column became what.\n"
            "Columns <b>h</b> and <b>H</b> side by side become <b>h_ell</b> and <b>H_ortho</b>."
        )

    def initAlgorithm(self, config: Any = None) -> None:
        add, text = parameters.add, QgsProcessingParameterString
        add(
            self,
            QgsProcessingParameterFile(parameters.INPUT, tr("Table"), fileFilter=tr("All files (*)")),
            tr("CSV, TSV, text with blanks, xlsx or ods."),
        )
        how = tr("A name, or a number from 1. '4 5 6' joins degrees, minutes and seconds. By default it is found.")
        add(self, text(self.X_COLUMN, tr("Column of the longitude or easting"), optional=True), how)
        add(self, text(self.Y_COLUMN, tr("Column of the latitude or northing"), optional=True), how)
        add(
            self,
            QgsProcessingParameterCrs(self.CRS, tr("CRS"), optional=True),
            tr("By default, degrees of WGS 84. Geocentric X, Y and Z become degrees and an ellipsoidal height."),
        )
        add(self, text(self.SHEET, tr("Sheet"), optional=True), tr("Needed if several have rows."), advanced=True)
        add_encoding(self, tr("Encoding"))
        parameters.add_point_output(self, tr("Imported points"), tr("With every column of the table."))

    def execute(self, run: Run) -> dict[str, Any]:
        path = Path(run.get("File", parameters.INPUT))
        crs: QgsCoordinateReferenceSystem = run.get("Crs", self.CRS)
        if run.is_set(self.CRS) and not crs.isValid() and not isinstance(run.parameters[self.CRS], type(crs)):
            raise core.InputError(tr("'{}' is no CRS that QGIS knows.").format(run.parameters[self.CRS]))
        source = table_source(path, run.get("String", self.SHEET))
        x, y, encoding = (run.get("String", name).strip() for name in (self.X_COLUMN, self.Y_COLUMN, ENCODING))
        wkt = crs_text(crs) if crs.isValid() else None

        def job() -> core.PointTable:
            from ...core.spatial import position_remarks

            table = core.read_points(source, x=x, y=y, crs=wkt, encoding=encoding, name=path.name)
            if wkt and table.crs is wkt:
                position_remarks(list(zip(table.x, table.y, strict=True)), wkt, wkt)
            return table

        found = run.compute(job, 0, 50)
        for line in found.understood:
            run.feedback.pushInfo(worded(line))
        run.warn(found.notes)
        table = _point_table(found, _without_reserved_names(run, found.columns), _layer_crs(run, found, crs, wkt))
        return {parameters.OUTPUT: write_table(run, parameters.OUTPUT, table, None, 100)}


def _layer_crs(
    run: Run, found: core.PointTable, given: QgsCoordinateReferenceSystem, wkt: str | None
) -> QgsCoordinateReferenceSystem:
    """Geocentric coordinates have become geographic ones."""
    if wkt and found.crs is not wkt:
        return QgsCoordinateReferenceSystem.fromWkt(run.compute(found.crs.to_wkt, 50, 50))
    return given if wkt else geographic_crs()


def _without_reserved_names(run: Run, columns: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """A GeoPackage has the column "geom" itself, and takes "fid" for its key, which must be distinct whole numbers."""
    if Path(str(run.destination(parameters.OUTPUT).sink.staticValue())).suffix.lower() in _WITHOUT_OWN_COLUMNS:
        return columns
    renamed, taken = {}, set(map(str.lower, columns))
    for name, cells in columns.items():
        is_key = len({cell for cell in cells if isinstance(cell, int) and cell >= 0}) == len(cells)
        new = name
        if name.lower() == "geom" or (name.lower() == "fid" and not is_key):
            new = next(one for number in count(1) if (one := f"{name}_{number}").lower() not in taken)
            run.warn(
                [tr("The input's field '{}' is named '{}' in the output, since its name is taken.").format(name, new)]
            )
        renamed[new] = cells
    return renamed


def _point_table(found: core.PointTable, columns: dict[str, list[Any]], crs: QgsCoordinateReferenceSystem) -> Table:
    fields = fields_of(columns)

    def features() -> Iterator[QgsFeature]:
        for east, north, feature in zip(found.x.tolist(), found.y.tolist(), rows_of(fields, columns), strict=True):
            if not math.isnan(east):
                feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(east, north)))
            yield feature

    return Table(fields, QgsWkbTypes.Type.Point, crs, features(), len(found.x))
