"""The inputs of the algorithms that download: the area, the mirror, and QGIS's proxy."""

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
    QgsProcessingParameterExtent,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtNetwork import QNetworkProxy, QNetworkProxyFactory, QNetworkProxyQuery

from ... import core
from ..run import Run
from ..text import tr
from .parameters import Arguments, Parameter, Text
from .sources import crs_text, geographic_crs

_TYPED_LONGITUDES = re.compile(r"\s*([-+]?\d+\.?\d*)\s*,\s*([-+]?\d+\.?\d*)\s*,")


class MirrorInput(Text):
    """It gives ``mirror`` and ``proxy``. ``root`` is the address that a mirror stands in for."""

    def __init__(self, root: str) -> None:
        meaning = tr("The web address of a copy of {}. No other server is then contacted.").format(root)
        super().__init__("MIRROR", tr("Mirror"), meaning, advanced=True)
        self._root = root

    def root(self, run: Run) -> str:
        return self._root

    def read(self, run: Run) -> Arguments:
        mirror = run.value(self.name)
        return {"mirror": mirror, "proxy": _proxy(f"{mirror.rstrip('/') or self.root(run)}/")}


def _proxy(url: str) -> str | None:
    """As set under Options > Network. None leaves it to the system."""
    # A thread's own manager keeps the options that it started with, so a new one is made to read them.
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


class AreaInput(Parameter):
    """It gives ``area``: the arguments ``extent`` and ``crs`` of the core's downloads, or none if it is unset."""

    def __init__(self, help_text: str, *, optional: bool = False) -> None:
        definition = QgsProcessingParameterExtent("EXTENT", tr("Area of work"), optional=optional)
        super().__init__(definition, help_text, argument="area")

    def value(self, run: Run) -> dict[str, Any]:
        if self.is_optional and not run.is_set(self.name):
            return {}
        crs = run.get("ExtentCrs", "EXTENT")
        crs = crs if crs.isValid() else geographic_crs()
        box = run.get("Extent", "EXTENT", crs)
        west, south, east, north = box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()
        if not any((west, south, east, north)) or not west <= east:
            raise core.InputError(
                tr("The extent is empty. Take it from a layer that has features, or draw it on the map.")
            )
        if crs.isGeographic() and east - west > 180:
            west, east = _over_the_antimeridian(run) or (west, east)
        return {"extent": (west, south, east, north), "crs": crs_text(crs)}


def _over_the_antimeridian(run: Run) -> tuple[float, float] | None:
    """QGIS sorts the longitudes of an extent, and so turns one over the antimeridian into the rest of the world."""
    value = run.parameters["EXTENT"]
    if isinstance(value, str) and (typed := _TYPED_LONGITUDES.match(value)):
        return float(typed[1]), float(typed[2])
    if not isinstance(layer := run.get("Layer", "EXTENT"), QgsVectorLayer):
        return None
    longitudes = [vertex.x() % 360 for feature in layer.getFeatures() for vertex in feature.geometry().vertices()]
    return (min(longitudes), max(longitudes)) if longitudes and max(longitudes) - min(longitudes) < 180 else None


def country(run: Run) -> str:
    """The code of the country in the middle of the extent, from QGIS's own map of the world; or else nothing."""
    world = Path(QgsApplication.pkgDataPath()) / "resources" / "data" / "world_map.gpkg"
    countries, crs = QgsVectorLayer(f"{world}|layername=countries", "", "ogr"), run.get("ExtentCrs", "EXTENT")
    box = run.get("Extent", "EXTENT", crs)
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
