"""How outputs name a layer. Only the wanted parts of its source are taken, so no folder, password or key can pass."""

from __future__ import annotations

from pathlib import PurePath
from urllib.parse import unquote

from qgis.core import QgsMapLayer, QgsProviderRegistry

from ...core.runtime.source_names import file_name


def source_name(layer: QgsMapLayer) -> str:
    """Its file and its table; or, where it has neither, its label."""
    return _file_and_table(layer) or layer_label(layer)


def layer_label(layer: QgsMapLayer) -> str:
    """Its name in QGIS, unless that was cut from the source: QGIS names some layers after their whole address."""
    name, wanted, source = str(layer.name()), _file_and_table(layer), unquote(layer.source())
    pieces = unquote(name).split(" \N{EM DASH} ")
    if layer.providerType() == "memory" or all(piece in wanted or piece not in source for piece in pieces):
        return name
    return wanted or str(layer.providerType())


def _file_and_table(layer: QgsMapLayer) -> str:
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    file, table = file_name(parts.get("path") or ""), parts.get("table") or parts.get("layerName") or ""
    # In brackets, a query stands in the table's place.
    if not table or table.startswith("(") or table == PurePath(file).stem:
        return file
    return f"{file} ({table})" if file else str(table)
