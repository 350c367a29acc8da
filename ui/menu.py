"""The plugin's menu and toolbar, with the manual and the ready models that they open."""

from __future__ import annotations

import re
import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import qgis.utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProcessingModelAlgorithm,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QTextCursor
from qgis.PyQt.QtWidgets import (
    QDialog,
    QFileDialog,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from .. import core
from ..processing.algorithm import icon
from ..processing.inputs import geographic_crs
from ..processing.text import tr, worded
from .drawing_layers import create_body_layer, create_density_layer, snap_to
from .first_start import PackagePanel
from .preselection import preselected_dialog
from .sample import open_sample
from .workbench.panel import WorkbenchPanel

Create = Callable[[Path, QgsCoordinateReferenceSystem], QgsVectorLayer]

_MAIN_JOBS = (
    "correctheights",
    "correctiongrid",
    "densityeffect",
    "computegeoid",
    "congruency",
    "correctionmap",
    "mapseries",
)


class Menu:
    def __init__(self, iface: Any) -> None:
        self._iface, window = iface, iface.mainWindow()
        self.packages, self.workbench = PackagePanel(window), WorkbenchPanel(iface.mapCanvas(), window)
        for panel in (self.packages, self.workbench):
            iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, panel)
            panel.hide()
        self.workbench.editor.written.connect(iface.setActiveLayer)
        self.menu, self.toolbar = QMenu("&OrthoGeoid", window), iface.addToolBar("OrthoGeoid")
        self.menu.setIcon(icon())
        self.toolbar.setObjectName("OrthoGeoidToolbar")
        self._add_jobs()
        self._add_drawing()
        self._add("sample", tr("Open sample project"), partial(open_sample, iface, self.workbench.recall))
        self._add("packages", tr("Python packages…"), self.packages.show, in_toolbar=False)
        self._add("help", tr("Help"), lambda: Manual(window).show())
        iface.pluginMenu().addMenu(self.menu)

    def remove(self) -> None:
        for panel in (self.packages, self.workbench):
            panel.shut_down()
            self._iface.removeDockWidget(panel)
        self._iface.pluginMenu().removeAction(self.menu.menuAction())
        for widget in (self.menu, self.toolbar, self.packages, self.workbench):
            widget.deleteLater()

    def _add(self, name: str, text: str, act: Callable[[], Any], *, in_toolbar: bool = True, menu: Any = None) -> Any:
        action = (menu or self.menu).addAction(icon(name), text)
        action.setObjectName(f"orthogeoid_{name}")
        action.triggered.connect(lambda _=False: act())
        if in_toolbar:
            self.toolbar.addAction(action)
        return action

    def _add_jobs(self) -> None:
        for name in ("assessheights", "importpoints", *_MAIN_JOBS):
            algorithm = QgsApplication.processingRegistry().algorithmById(f"orthogeoid:{name}")
            action = self._add(name, f"{algorithm.displayName()}…", partial(self._open_dialog, algorithm.id()))
            action.setIcon(algorithm.icon())
        add = partial(self._add, in_toolbar=False, menu=self.menu.addMenu(tr("Ready models")))
        for name, text in (
            ("geology_to_congruency", tr("Geology to corrected heights to congruency…")),
            ("gravity_to_geoid", tr("Gravity to geoid…")),
        ):
            add(name, text, partial(self._open_model, name))
        add("copy_models", tr("Add them to the toolbox, to edit"), self._copy_models)

    def _add_drawing(self) -> None:
        self.menu.addSeparator()
        self.toolbar.addSeparator()
        for text, name, create in (
            (tr("New density layer…"), "rock_units", create_density_layer),
            (tr("New 3D body layer…"), "bodies", create_body_layer),
        ):
            self._add(name, text, partial(self._new_layer, text.rstrip("…"), name, create))
        inspect = self._add("probe", tr("Geologist's workbench"), self._inspect)
        inspect.setCheckable(True)
        self.workbench.tool.setAction(inspect)
        self.menu.addSeparator()
        self.toolbar.addSeparator()

    def _inspect(self) -> None:
        self.workbench.activate()
        self.workbench.tool.action().setChecked(True)

    def _has_processing(self) -> bool:
        if not (is_on := "processing" in qgis.utils.plugins):
            advice = tr("Turn on the plugin 'Processing' under Plugins > Manage and Install Plugins.")
            self._iface.messageBar().pushWarning("OrthoGeoid", advice)
        return is_on

    def _open_dialog(self, algorithm: Any) -> None:
        if self._has_processing():
            import processing

            processing.execAlgorithmDialog(algorithm)

    def _open_model(self, name: str) -> None:
        if self._has_processing():
            dialog = preselected_dialog(ready_model(name))
            dialog.exec()
            dialog.deleteLater()

    def _copy_models(self) -> None:
        if self._has_processing():
            _copy_to_toolbox()
            self._iface.messageBar().pushInfo("OrthoGeoid", tr("They are in the toolbox, under Models > OrthoGeoid."))

    def _new_layer(self, title: str, name: str, create: Create) -> None:
        project, messages = QgsProject.instance(), self._iface.messageBar()
        suggested = Path(project.homePath() or Path.home()) / f"{name}.gpkg"
        chosen, _ = QFileDialog.getSaveFileName(
            self._iface.mainWindow(), title, str(suggested), tr("GeoPackage (*.gpkg)")
        )
        if not chosen:
            return
        path = Path(chosen if chosen.lower().endswith(".gpkg") else f"{chosen}.gpkg")
        try:
            # The dialog asked about replacing the name as typed, not the one with the extension added.
            if path != Path(chosen) and path.exists():
                raise core.OutputError(tr("'{}' exists. Choose it by its full name to replace it.").format(path.name))
            if any(Path(layer.source().partition("|")[0]) == path for layer in project.mapLayers().values()):
                raise core.OutputError(tr("'{}' is open in the project. Choose another name.").format(path.name))
            layer = create(path, project.crs() if project.crs().isValid() else geographic_crs())
        except core.OrthoGeoidError as error:
            messages.pushCritical("OrthoGeoid", worded(error.message))
            return
        project.addMapLayer(layer)
        snap_to(layer, project)
        self.workbench.inputs["BODIES" if create is create_body_layer else "DENSITY"].choose(layer)
        self._iface.setActiveLayer(layer)
        layer.startEditing()
        self._iface.actionAddFeature().trigger()
        messages.pushInfo("OrthoGeoid", tr("Click to draw an outline, and right-click to finish it."))


_MANUAL_CONTENTS = Path(__file__).parents[1] / "docs" / "README.md"
_MANUAL_WIDTH = 1000


class Manual(QDialog):
    """The manual, in a window of its own. It needs no network."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("OrthoGeoid manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(_MANUAL_WIDTH, 750)
        self.page = QTextBrowser()
        self.page.document().setDocumentMargin(16)
        self.page.sourceChanged.connect(self._fit_pictures)
        self.page.sourceChanged.connect(self._go_to_heading)
        self.page.setSource(QUrl.fromLocalFile(str(_MANUAL_CONTENTS)))
        buttons, column = QHBoxLayout(), QVBoxLayout(self)
        for text, action in ((tr("Back"), self.page.backward), (tr("Contents"), self.page.home)):
            buttons.addWidget(button := QPushButton(text))
            button.clicked.connect(action)
        buttons.addStretch()
        column.addLayout(buttons)
        column.addWidget(self.page)

    def _go_to_heading(self, address: QUrl) -> None:
        """Qt gives the headings of Markdown no anchors."""
        document = self.page.document()
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            anchor = re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")
            if block.blockFormat().headingLevel() and anchor == address.fragment():
                top = document.documentLayout().blockBoundingRect(block).top()
                self.page.verticalScrollBar().setValue(int(top))

    def _fit_pictures(self) -> None:
        document, found = self.page.document(), QTextCursor()
        while not (found := document.find("\N{OBJECT REPLACEMENT CHARACTER}", found)).isNull():
            picture = found.charFormat().toImageFormat()
            picture.setWidth(0.85 * _MANUAL_WIDTH)
            found.setCharFormat(picture)


MODELS = Path(__file__).parents[1] / "resources" / "models"


def ready_model(name: str) -> QgsProcessingModelAlgorithm:
    """One of the Processing models that come with the plugin."""
    model = QgsProcessingModelAlgorithm()
    model.fromFile(str(MODELS / f"{name}.model3"))
    model.setProvider(QgsApplication.processingRegistry().providerById("model"))
    return model


def _copy_to_toolbox() -> None:
    """In the toolbox the models can be edited. A copy that the user already has is left as it is."""
    from processing.modeler.ModelerUtils import ModelerUtils

    folder = Path(ModelerUtils.defaultModelsFolder())
    for model in MODELS.glob("*.model3"):
        if not (folder / model.name).exists():
            shutil.copyfile(model, folder / model.name)
    QgsApplication.processingRegistry().providerById("model").refreshAlgorithms()
