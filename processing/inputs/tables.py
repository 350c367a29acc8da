"""Tables in text files and spreadsheets, which the core reads in more forms than QGIS does."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import starmap
from pathlib import Path
from typing import Any
from urllib.parse import quote

from osgeo import gdal
from qgis.core import QgsFeature, QgsProcessingFeatureSource, QgsProcessingUtils, QgsProviderRegistry, QgsVectorLayer

from ... import core
from ...core import files
from ..run import Run
from ..text import tr, worded
from .layers import LayerInput, read_features

_SPREADSHEETS = {".xlsx": "XLSX", ".xlsm": "XLSX", ".ods": "ODS", ".xls": "XLS"}
_TEXT_TABLES = ("", ".csv", ".tsv", ".txt", ".dat", ".asc", ".prn")


class TableInput(LayerInput):
    """A table whose fields are chosen by the parameters in ``texts``, which stay text, and those in ``numbers``.

    QGIS reads a layer in which it has found these fields. The core reads any other text file or spreadsheet.
    """

    def __init__(self, name: str, label: str, help_text: str, texts: Sequence[str], numbers: Sequence[str]) -> None:
        super().__init__(name, label, help_text)
        self._texts, self._numbers = texts, numbers

    def for_qgis(self, value: Any) -> Any:
        return QgsVectorLayer("None", "table", "memory") if _is_text_table(value) else value

    def value(self, run: Run) -> Any:
        texts, numbers = ([run.get("String", name) for name in names] for names in (self._texts, self._numbers))
        if not (found := self._file_for_the_core(run, texts + numbers)):
            return super().value(run)
        path, sheet = found
        source, encoding = table_source(path, sheet), run.value("ENCODING", "")
        columns = run.compute(lambda: _read_columns(run, source, path.name, encoding, texts, numbers))
        layer = _memory_table(path.stem, columns)
        return read_features(QgsProcessingFeatureSource(layer, run.context), None, None)

    def _file_for_the_core(self, run: Run, wanted: list[str]) -> tuple[Path, str] | None:
        """Its path and its sheet."""
        if _is_text_table(value := run.parameters.get(self.name)):
            return Path(str(value)), ""
        layer = QgsProcessingUtils.mapLayerFromString(value, run.context) if isinstance(value, str) else value
        if not isinstance(layer, QgsVectorLayer) or all(layer.fields().lookupField(name) >= 0 for name in wanted):
            return None
        parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        path = Path(parts.get("path") or "")
        if _is_text_table(str(path)) or path.suffix.lower() in _SPREADSHEETS:
            return path, parts.get("layerName") or ""
        return None


def _is_text_table(value: Any) -> bool:
    return isinstance(value, str) and Path(value).suffix.lower() in _TEXT_TABLES and Path(value).is_file()


def _read_columns(
    run: Run, source: Path | list[list[str]], name: str, encoding: str, texts: list[str], numbers: list[str]
) -> dict[str, list[Any]]:
    """The heading is the row that has all the ``texts``."""
    heading = {text.lower() for text in texts}
    table = files.read_table(
        source, lambda cells: heading <= set(map(str.lower, cells)), 1, encoding=encoding, name=name
    )
    text_columns, number_columns = (
        [at for at, one in enumerate(table.names) if one.lower() in map(str.lower, names)] for names in (texts, numbers)
    )
    columns = table.typed(text_columns, number_columns)
    run.log(" ".join(map(worded, table.described())))
    return columns


def _memory_table(name: str, columns: Mapping[str, Sequence[Any]]) -> QgsVectorLayer:
    def declared(field: str, cells: Sequence[Any]) -> str:
        kind = next((type(cell) for cell in cells if cell is not None), str)
        return f"field={quote(field, safe='')}:" + {float: "double", int: "int8", str: "string(0)"}[kind]

    layer = QgsVectorLayer("None?" + "&".join(starmap(declared, columns.items())), name, "memory")
    features = [QgsFeature(layer.fields()) for _ in next(iter(columns.values()))]
    for feature, *row in zip(features, *columns.values(), strict=True):
        feature.setAttributes(row)
    layer.dataProvider().addFeatures(features)
    return layer


def table_source(path: Path, sheet: str = "") -> Path | list[list[str]]:
    """What the core's readers of tables take: the rows of a spreadsheet, or else the file itself."""
    if path.suffix.lower() not in _SPREADSHEETS:
        return path
    sheets, sheet = _sheets(path), sheet.strip()
    if sheet not in sheets and (sheet or len(sheets) > 1):
        advice = tr("'{}' has the sheets {}. Name one of them under Advanced.")
        raise core.InputError(advice.format(path.name, ", ".join(sheets)))
    return sheets[sheet or next(iter(sheets))]


def _sheets(path: Path) -> dict[str, list[list[str]]]:
    """The cells, as text, of each sheet that has any."""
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
    return {title.strip(): rows for title, rows in sheets.items() if rows}
