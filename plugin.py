"""The object that QGIS loads."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt import sip

from .processing.provider import OrthoGeoidProvider
from .processing.text import install_translation
from .ui.drawing_layers import RockChoices
from .ui.map_layout import compose_map
from .ui.menu import Menu
from .ui.preselection import preselected_dialog
from .ui.styles import apply_style


class OrthoGeoidPlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self._translator = install_translation()
        self._rock_choices = RockChoices(QgsProject.instance())
        self.provider: OrthoGeoidProvider | None = None
        self.menu: Menu | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = OrthoGeoidProvider(apply_style, compose_map)
            self.provider.make_dialog = preselected_dialog
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        self.menu = Menu(self.iface)

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
            self.menu = None
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None
        sip.delete(self._rock_choices)
        QgsApplication.removeTranslator(self._translator)
