"""How outputs name a layer. Only the wanted parts of its source are taken, so no folder, password or key can pass."""

from __future__ import annotations

import re
from pathlib import PurePath
from urllib.parse import unquote

from qgis.core import QgsMapLayer, QgsProviderRegistry

from ...core.runtime.source_names import file_name

_PLAIN_WORDS = re.compile(r"(?:[^/\\=?@%|:]|: )*")
"""Without the signs that paths, addresses and connections are made with."""


def source_name(layer: QgsMapLayer) -> str:
    """Its file and its table; or, where it has neither, its label."""
    return _file_and_table(layer) or layer_label(layer)


def layer_label(layer: QgsMapLayer) -> str:
    """Its name in QGIS, if that is plain words and was not cut from the source, as QGIS cuts some from an address."""
    name, wanted, source = str(layer.name()), _file_and_table(layer), unquote(layer.source())
    is_own = all(piece in wanted or piece not in source for piece in name.split(" \N{EM DASH} "))
    if layer.providerType() == "memory" or (is_own and _PLAIN_WORDS.fullmatch(name)):
        return name
    return wanted or str(layer.providerType())


def _file_and_table(layer: QgsMapLayer) -> str:
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    file, table = file_name(parts.get("path") or ""), parts.get("table") or parts.get("layerName") or ""
    # In brackets, a query stands in the table's place.
    if not table or table.startswith("(") or table == PurePath(file).stem:
        return file
    return f"{file} ({table})" if file else str(table)
