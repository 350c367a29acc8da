"""A user's rock table, in whatever form it was saved."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from qgis.core import QgsDataProvider, QgsVectorLayer

from ... import core
from ...core.topography import heads_rocks
from ..text import tr
from .features import as_text, plain


def rock_table_reader(path: str | None, encoding: str = "") -> Callable[[], core.RockTable]:
    """Text files are left to the core, which copes with more of their forms; QGIS reads the others."""
    if path is None or Path(path).suffix.lower() in (".csv", ".tsv", ".txt"):
        return partial(core.RockTable.read, path, encoding=encoding)
    whole = QgsVectorLayer(path, "table", "ogr")
    if not whole.isValid():
        raise core.InputError(tr("'{}' cannot be opened as a table.").format(path))
    # A workbook or a GeoPackage may hold other tables before the one that is meant.
    names = [entry.split(QgsDataProvider.sublayerSeparator())[1] for entry in whole.dataProvider().subLayers()]
    rows = _rows(whole)
    for name in names if "|" not in path else ():
        if any(map(heads_rocks, rows)):
            break
        rows = _rows(QgsVectorLayer(f"{path}|layername={name}", "table", "ogr"))
    return partial(core.RockTable, rows, Path(path).name)


def _rows(table: QgsVectorLayer) -> list[list[str | None]]:
    rows = [[as_text(plain(cell)) for cell in feature.attributes()] for feature in table.getFeatures()]
    return [table.fields().names(), *rows]
