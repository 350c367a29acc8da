"""What the algorithms that download share: the mirror, QGIS's proxy, and the area."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any
from urllib.parse import quote

from qgis.core import (
    QgsApplication,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
    QgsNetworkAccessManager,
    QgsProcessingAlgorithm,
    QgsProcessingParameterString,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtNetwork import QNetworkProxy, QNetworkProxyFactory, QNetworkProxyQuery

from ... import core
from ..algorithm import Run
from ..text import tr
from .parameters import EXTENT, add
from .rasters import crs_text, geographic_crs

MIRROR = "MIRROR"
NAME = "NAME"

_TYPED_LONGITUDES = re.compile(r"\s*([-+]?\d+\.?\d*)\s*,\s*([-+]?\d+\.?\d*)\s*,")


def add_mirror(algorithm: QgsProcessingAlgorithm, root: str) -> None:
    add(
        algorithm,
        QgsProcessingParameterString(MIRROR, tr("Mirror"), optional=True),
        tr("The web address of a copy of {}. No other server is then contacted.").format(root),
        advanced=True,
    )


def connection(run: Run, root: str) -> dict[str, Any]:
    """The mirror and the proxy, as arguments for the core."""
    mirror = run.get("String", MIRROR).strip()
    return {"mirror": mirror, "proxy": _proxy(f"{mirror.rstrip('/') or root}/")}


def _proxy(url: str) -> str | None:
    """As set under Options > Network. None leaves it to the system."""
    # That of a thread keeps the options that it started with, so a new one reads them.
    QgsNetworkAccessManager.instance()
    manager = QgsNetworkAccessManager()
    manager.setupDefaultProxyAndCache()
    if any(url.startswith(start) for start in manager.noProxyList() if start.strip()):
        return ""
    proxy, kinds = manager.fallbackProxy(), QNetworkProxy.ProxyType
    if manager.useSystemProxy():
        proxy = next(iter(QNetworkProxyFactory.systemProxyForQuery(QNetworkProxyQuery(QUrl(url)))), proxy)
    if not proxy.hostName() or any(url.startswith(start) for start in manager.excludeList() if start.strip()):
        return None
    if proxy.type() not in (kinds.HttpProxy, kinds.HttpCachingProxy):
        raise core.InputError(
            tr("Downloads can go only through an HTTP proxy. Choose one under Settings > Options > Network.")
        )
    host = proxy.hostName().removeprefix("http://").rstrip("/")
    login = f"{quote(proxy.user(), safe='')}:{quote(proxy.password(), safe='')}@" if proxy.user() else ""
    return f"http://{login}{f'[{host}]' if ':' in host else host}:{proxy.port()}"


def wanted_area(run: Run) -> dict[str, Any]:
    """The extent in its own CRS, as arguments for the core."""
    crs = run.get("ExtentCrs", EXTENT)
    crs = crs if crs.isValid() else geographic_crs()
    box = run.get("Extent", EXTENT, crs)
    west, south, east, north = box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()
    if not any((west, south, east, north)) or not west <= east:
        raise core.InputError(tr("The extent is empty. Take it from a layer that has features, or draw it on the map."))
    if crs.isGeographic() and east - west > 180:
        west, east = _over_the_antimeridian(run) or (west, east)
    return {"extent": (west, south, east, north), "crs": crs_text(crs)}


def _over_the_antimeridian(run: Run) -> tuple[float, float] | None:
    """QGIS sorts the longitudes of an extent, and so turns one over the antimeridian into the rest of the world."""
    value = run.parameters[EXTENT]
    if isinstance(value, str) and (typed := _TYPED_LONGITUDES.match(value)):
        return float(typed[1]), float(typed[2])
    if not isinstance(layer := run.get("Layer", EXTENT), QgsVectorLayer):
        return None
    longitudes = [vertex.x() % 360 for feature in layer.getFeatures() for vertex in feature.geometry().vertices()]
    return (min(longitudes), max(longitudes)) if longitudes and max(longitudes) - min(longitudes) < 180 else None


def country(run: Run) -> str:
    """The code of the country in the middle of the extent, from QGIS's own map of the world; or else nothing."""
    world = Path(QgsApplication.pkgDataPath()) / "resources" / "data" / "world_map.gpkg"
    countries, crs = QgsVectorLayer(f"{world}|layername=countries", "", "ogr"), run.get("ExtentCrs", EXTENT)
    box = run.get("Extent", EXTENT, crs)
    if countries.fields().lookupField("iso_a2") < 0 or (crs.isGeographic() and box.width() > 180):
        return ""
    try:
        middle = QgsCoordinateTransform(crs, geographic_crs(), run.context.transformContext()).transform(box.center())
    except QgsCsException:
        return ""
    around = QgsRectangle(middle.x() - 1e-6, middle.y() - 1e-6, middle.x() + 1e-6, middle.y() + 1e-6)
    request = QgsFeatureRequest(around).setFlags(QgsFeatureRequest.Flag.ExactIntersect)
    codes = (feature["iso_a2"] for feature in countries.getFeatures(request))
    return next((code for code in codes if isinstance(code, str) and code.isalpha()), "")
