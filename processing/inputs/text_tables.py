"""Tables in text files and spreadsheets, which the core reads in more forms than QGIS does."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsFeature,
    QgsFields,
    QgsMemoryProviderUtils,
    QgsProcessingAlgorithm,
    QgsProcessingFeatureSource,
    QgsProcessingParameterString,
    QgsProcessingUtils,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from ... import core
from ..algorithm import Run
from ..outputs.vector_files import new_field
from ..text import tr, worded
from . import parameters
from .features import Features

if TYPE_CHECKING:
    from ...core.files import TextTable

ENCODING = "ENCODING"

_SPREADSHEETS = {".xlsx": "XLSX", ".xlsm": "XLSX", ".ods": "ODS", ".xls": "XLS"}
_TEXTS = ("", ".csv", ".tsv", ".txt", ".dat", ".asc", ".prn")


def add_encoding(algorithm: QgsProcessingAlgorithm, label: str) -> None:
    parameters.add(
        algorithm,
        QgsProcessingParameterString(ENCODING, label, optional=True),
        tr("Such as cp1250 or shift_jis. By default Unicode, or else Western European."),
        advanced=True,
    )


def is_text_table(value: Any) -> bool:
    return isinstance(value, str) and Path(value).suffix.lower() in _TEXTS and Path(value).is_file()


def table_source(path: Path, sheet: str = "") -> Path | list[list[str]]:
    """What the core's readers take: the rows of a spreadsheet, or else the file itself."""
    if path.suffix.lower() not in _SPREADSHEETS:
        return path
    sheets = _sheets(path)
    if sheet not in sheets and (sheet or len(sheets) > 1):
        advice = tr("'{}' has the sheets {}. Name one of them under Advanced.")
        raise core.InputError(advice.format(path.name, ", ".join(sheets)))
    return sheets[sheet or next(iter(sheets))]


def _sheets(path: Path) -> dict[str, list[list[str]]]:
    """The cells as text of those that have any, through the GDAL that QGIS has."""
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
    if not any(sheets.values()):
        raise core.InputError(tr("'{}' is empty, or cannot be opened as a spreadsheet.").format(path.name))
    return {title: rows for title, rows in sheets.items() if rows}


def fields_of(columns: Mapping[str, Sequence[Any]]) -> QgsFields:
    """Wide enough for the longest text."""
    fields = QgsFields()
    for name, cells in columns.items():
        field = new_field(name, next((type(cell) for cell in cells if cell is not None), str))
        field.setLength(max(field.length(), *(len(cell) if isinstance(cell, str) else 0 for cell in cells)))
        fields.append(field)
    return fields


def rows_of(fields: QgsFields, columns: Mapping[str, Sequence[Any]]) -> Iterator[QgsFeature]:
    for row in zip(*columns.values(), strict=True):
        feature = QgsFeature(fields)
        feature.setAttributes(list(row))
        yield feature


class TableRows(Features):
    """The rows of a table parameter that must have the fields ``names``, which stay text, and ``numbers``.

    QGIS reads a layer in which it has found them. Any other text file or spreadsheet is read as points are.
    """

    def __init__(self, run: Run, parameter: str, names: list[str], numbers: list[str], percent: float) -> None:
        self._layer: QgsVectorLayer | None = None
        if found := _unread_file(run, parameter, names + numbers):
            self._layer = _read_layer(run, *found, names, numbers)
        super().__init__(run, parameter, None, percent)

    def _opened(self, parameter: str) -> QgsProcessingFeatureSource | None:
        if self._layer is None:
            return super()._opened(parameter)
        return QgsProcessingFeatureSource(self._layer, self.run.context)


def _unread_file(run: Run, parameter: str, wanted: list[str]) -> tuple[Path, str] | None:
    """Its path and sheet."""
    if is_text_table(value := run.parameters.get(parameter)):
        return Path(str(value)), ""
    layer = QgsProcessingUtils.mapLayerFromString(value, run.context) if isinstance(value, str) else value
    if not isinstance(layer, QgsVectorLayer) or all(layer.fields().lookupField(name) >= 0 for name in wanted):
        return None
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path = Path(parts.get("path") or "")
    if is_text_table(str(path)) or path.suffix.lower() in _SPREADSHEETS:
        return path, parts.get("layerName") or ""
    return None


def _read_layer(run: Run, path: Path, sheet: str, names: list[str], numbers: list[str]) -> QgsVectorLayer:
    source, encoding = table_source(path, sheet), run.get("String", ENCODING).strip()
    wanted = {name.lower() for name in names}

    def job() -> tuple[TextTable, dict[str, list[Any]]]:
        from ...core.files import read_table

        table = read_table(
            source, lambda cells: wanted <= set(map(str.lower, cells)), 1, encoding=encoding, name=path.name
        )
        texts, measured = (
            [at for at, one in enumerate(table.names) if one.lower() in map(str.lower, some)]
            for some in (names, numbers)
        )
        return table, table.typed(texts, measured)

    table, columns = run.compute(job, 0, 0)
    run.feedback.pushInfo(" ".join(map(worded, table.described())))
    run.warn(table.notes)
    fields = fields_of(columns)
    layer = QgsMemoryProviderUtils.createMemoryLayer(path.stem, fields)
    layer.dataProvider().addFeatures(list(rows_of(fields, columns)))
    return layer
