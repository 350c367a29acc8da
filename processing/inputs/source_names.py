"""How outputs name a layer. Only the wanted parts of its source are taken, so no folder, password or key can pass."""

from __future__ import annotations

import re
from pathlib import PurePath
from urllib.parse import unquote

from qgis.core import QgsMapLayer, QgsProviderRegistry

from ...core.files import file_name

_SIGNS_OF_A_SOURCE = re.compile(r"[/\\=?@|:\N{EM DASH}]")
"""Of paths, addresses and connections; and the dash before the name of a sublayer."""


def source_name(layer: QgsMapLayer) -> str:
    """Its file and its table; or, where it has neither, its label."""
    return _file_and_table(layer) or layer_label(layer)


def layer_label(layer: QgsMapLayer) -> str:
    """Its name in QGIS, unless that is made of the unwanted words of its source, as QGIS makes some of an address."""
    name, wanted = str(layer.name()), _file_and_table(layer)
    unwanted = _words(name) & _words(layer.source()) - _words(wanted)
    is_cut = unwanted and (unwanted == _words(name) or _SIGNS_OF_A_SOURCE.search(unquote(name)))
    return (wanted or str(layer.providerType())) if is_cut and layer.providerType() != "memory" else name


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", unquote(text)))


def _file_and_table(layer: QgsMapLayer) -> str:
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    file, table = file_name(parts.get("path") or ""), parts.get("table") or parts.get("layerName") or ""
    # In brackets, a query stands in the table's place.
    if not table or table.startswith("(") or table == PurePath(file).stem:
        return file
    return f"{file} ({table})" if file else str(table)
