"""The entry in the Processing toolbox."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithm import Algorithm, groups, icon, icon_path
from .maps.plan import Composer
from .outputs import Styler


class OrthoGeoidProvider(QgsProcessingProvider):
    make_dialog: Callable[[QgsProcessingAlgorithm], Any] | None = None
    """From an algorithm to its dialog, with the likely inputs chosen."""

    def __init__(self, styler: Styler, composer: Composer) -> None:
        super().__init__()
        self.styler, self.composer = styler, composer

    def id(self) -> str:
        return "orthogeoid"

    def name(self) -> str:
        return "OrthoGeoid"

    def icon(self) -> QIcon:
        return icon()

    def svgIconPath(self) -> str:
        return icon_path()

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["tif", "tiff"]

    def supportedOutputRasterLayerFormatAndExtensions(self) -> list[tuple[str, str]]:
        """QGIS 4 asks this instead."""
        return [("GTiff", extension) for extension in self.supportedOutputRasterLayerExtensions()]

    def loadAlgorithms(self) -> None:
        for group in groups():
            for algorithm in _algorithms_in(f"{__package__}.{group}"):
                self.addAlgorithm(algorithm())


def _algorithms_in(package: str) -> Iterator[type[Algorithm]]:
    """Those that the package's modules define. A class without a title is only a base of others."""
    for module in pkgutil.iter_modules(import_module(package).__path__, f"{package}."):
        for one in vars(import_module(module.name)).values():
            is_algorithm = isinstance(one, type) and issubclass(one, Algorithm)
            if is_algorithm and one.__module__ == module.name and "displayName" in vars(one):
                yield one
