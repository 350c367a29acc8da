"""What the project keeps of the workbench."""

from __future__ import annotations

import json
from typing import Any

from qgis.core import QgsProject

from .requests import Trace

_SCOPE = "OrthoGeoid"
STATE, SCENARIOS = "workbench", "scenarios"


def remember(key: str, value: Any) -> None:
    QgsProject.instance().writeEntry(_SCOPE, key, json.dumps(value))


def recall(key: str, otherwise: Any) -> Any:
    """Of the same type as ``otherwise``, which also stands in for a damaged entry."""
    try:
        value = json.loads(QgsProject.instance().readEntry(_SCOPE, key)[0])
    except ValueError:
        return otherwise
    return value if isinstance(value, type(otherwise)) else otherwise


def as_trace(stored: Any) -> Trace | None:
    if not stored:
        return None
    x, y, wkt = stored
    return Trace(tuple(map(float, x)), tuple(map(float, y)), str(wkt))
