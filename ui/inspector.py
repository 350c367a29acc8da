"""The panel of the map tool. It shows each term at a place or along a line, and follows edits of the polygons."""

from __future__ import annotations

import html
import math
from collections.abc import Callable
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsCsException,
    QgsDistanceArea,
    QgsFeature,
    QgsGeometry,
    QgsMapLayerProxyModel,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgsMapCanvas, QgsMapLayerComboBox
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QDockWidget, QFileDialog, QFormLayout, QPushButton, QTextBrowser, QVBoxLayout, QWidget

from .. import core
from ..core.runtime.staging import staged
from ..processing.heights.probe import Probe
from ..processing.text import tr, worded
from .background import AlgorithmTask
from .probe_tool import ProbeTool
from .profile_figure import ProfileView, profile_figure, term_labels

_SAMPLES = 400
_SETTLE_MILLISECONDS = 250
_EDITS = ("featureAdded", "featureDeleted", "geometryChanged", "attributeValueChanged", "afterRollBack", "dataChanged")


class Inspector(QDockWidget):
    def __init__(self, canvas: QgsMapCanvas, parent: QWidget) -> None:
        super().__init__(tr("Inspect corrections"), parent)
        self.setObjectName("OrthoGeoidInspector")
        self.found: dict[str, Any] = {}
        self._canvas, self._probe = canvas, Probe()
        self._places: QgsVectorLayer | None = None
        self._kilometres: list[float] = []
        self._task: AlgorithmTask | None = None
        self._watched: list[QgsVectorLayer] = []
        self._burnt: tuple[str, list[str]] | None = None
        """The raster of the density polygons as they are now, and the warnings from making it."""
        self._settle = QTimer(self)
        self._settle.setSingleShot(True)
        self._settle.timeout.connect(self._compute)
        self.tool = ProbeTool(canvas)
        self.tool.chosen.connect(self._choose)

        self.setWidget(QWidget())
        self.inputs: dict[str, QgsMapLayerComboBox] = {}
        self.view, self._save, self.text = ProfileView(), QPushButton(tr("Save the profile…")), QTextBrowser()
        self._save.clicked.connect(self._save_profile)
        column = QVBoxLayout(self.widget())
        column.addLayout(self._input_form())
        for widget, stretch in ((self.view, 3), (self._save, 0), (self.text, 1)):
            column.addWidget(widget, stretch)
        self.visibilityChanged.connect(self.tool.mark.setVisible)
        QgsProject.instance().cleared.connect(self._forget)
        self._forget()

    def _input_form(self) -> QFormLayout:
        raster, polygons = QgsMapLayerProxyModel.Filter.RasterLayer, QgsMapLayerProxyModel.Filter.PolygonLayer
        form = QFormLayout()
        for name, label, kinds, tip in (
            ("DEM", tr("DEM"), raster, tr("Heights above sea level.")),
            ("DENSITY", tr("Density"), raster | polygons, tr("A raster, or polygons with a field density or rock.")),
            ("BODIES", tr("3D bodies"), polygons, tr("A layer made with 'New 3D body layer'.")),
            ("NT_DISTURBANCE", tr("Disturbance"), raster, tr("No-topography gravity disturbance (mGal)")),
        ):
            form.addRow(label, box := QgsMapLayerComboBox())
            box.setFilters(kinds)
            box.setAllowEmptyLayer(True)
            box.setLayer(None)
            box.setToolTip(tip)
            box.layerChanged.connect(self._inputs_changed)
            self.inputs[name] = box
        return form

    def activate(self) -> None:
        if (dem := self.inputs["DEM"]).currentLayer() is None:
            layers = filter(None, map(dem.layer, range(dem.count())))
            dem.setLayer(next((layer for layer in layers if "dem" in Path(layer.source()).name.lower()), None))
        self.show()
        self.raise_()
        self._canvas.setMapTool(self.tool)

    def shut_down(self) -> None:
        QgsProject.instance().cleared.disconnect(self._forget)
        self._forget()
        self._watch([])
        self._canvas.unsetMapTool(self.tool)
        self._canvas.scene().removeItem(self.tool.mark)

    def _forget(self) -> None:
        self._places = None
        self.tool.mark.reset()
        self._say(tr("Choose a DEM. Then click a place on the map, or drag a line across it."))

    def _say(self, message: str) -> None:
        """In place of the results, which are then out of date."""
        if self._task:
            self._task.cancel()
        self.found, self._task = {}, None
        self.view.hide()
        self._save.hide()
        self.text.setPlainText(message)

    def _choose(self, ends: list[QgsPointXY]) -> None:
        crs, (first, last) = self._canvas.mapSettings().destinationCrs(), (ends[0], ends[-1])
        count = _SAMPLES if len(ends) > 1 else 1
        points = [first + (last - first) * (step / (_SAMPLES - 1)) for step in range(count)]
        ruler = QgsDistanceArea()
        ruler.setSourceCrs(crs, QgsProject.instance().transformContext())
        ruler.setEllipsoid("EPSG:7019")
        try:
            self._kilometres = [0.0, *accumulate(ruler.measureLine(*step) / 1000 for step in pairwise(points))]
        except QgsCsException:
            self._say(tr("The line leaves the Earth."))
            return
        self._places = QgsVectorLayer("Point", tr("The place"), "memory")
        self._places.setCrs(crs)
        for point in points:
            feature = QgsFeature()
            feature.setGeometry(QgsGeometry.fromPointXY(point))
            self._places.dataProvider().addFeature(feature)
        self._compute()

    def _inputs_changed(self) -> None:
        layers = {box.currentLayer() for box in self.inputs.values()}
        self._watch([layer for layer in layers if isinstance(layer, QgsVectorLayer)])
        self._edited()

    def _watch(self, layers: list[QgsVectorLayer]) -> None:
        for signal in _EDITS:
            for layer in self._watched:
                if not sip.isdeleted(layer):
                    getattr(layer, signal).disconnect(self._edited)
            for layer in layers:
                getattr(layer, signal).connect(self._edited)
        self._watched = layers

    def _edited(self, *_: Any) -> None:
        self._burnt = None
        if self._places is not None:
            self._say(tr("Computing…"))
            self._settle.start(_SETTLE_MILLISECONDS)

    def _compute(self) -> None:
        if self._places is None:
            return
        layers = {name: box.currentLayer() for name, box in self.inputs.items()}
        # A layer that nothing has been drawn in yet counts as none.
        chosen = {name: layer for name, layer in layers.items() if layer is not None and not _is_empty(layer)}
        if "DEM" not in chosen:
            self._say(tr("Choose a DEM first."))
            return
        self._say(tr("Computing…"))
        if isinstance(polygons := chosen.get("DENSITY"), QgsVectorLayer):
            if self._burnt is None:
                build = QgsApplication.processingRegistry().algorithmById("orthogeoid:builddensitymodel")
                self._start(build, {"INPUT": polygons, "OUTPUT": "TEMPORARY_OUTPUT"}, self._keep_raster)
                return
            chosen["DENSITY"] = self._burnt[0]
        self._start(self._probe, chosen | {"INPUT": self._places}, self._present)

    def _start(self, algorithm: Any, parameters: dict[str, Any], receive: Callable[[dict[str, Any]], None]) -> None:
        self._task = AlgorithmTask(algorithm, parameters, receive, self._say)

    def _keep_raster(self, results: dict[str, Any]) -> None:
        self._burnt = results["OUTPUT"], self._task.warnings if self._task else []
        self._compute()

    def _present(self, found: dict[str, Any]) -> None:
        self.found = found
        notes = [
            *(self._burnt[1] if self._burnt else ()),
            *(self._task.warnings if self._task else ()),
            *map(worded, found["notes"]),
        ]
        remarks = "".join(f"<p><small>{html.escape(note)}</small></p>" for note in notes)
        if is_line := len(self._kilometres) > 1:
            self.view.show_profile(self._kilometres, found)
        self.view.setVisible(is_line)
        self._save.setVisible(is_line)
        self.text.setHtml(("" if is_line else _table(found)) + remarks)

    def _save_profile(self) -> None:
        kinds = tr("Pictures (*.png *.pdf *.svg)")
        chosen, _ = QFileDialog.getSaveFileName(self, tr("Save the profile…"), "profile.png", kinds)
        if not chosen or not self.view.profile:
            return
        try:
            if Path(chosen).suffix.lower() not in (".png", ".pdf", ".svg"):
                raise core.OutputError(tr("'{}' must end in .png, .pdf or .svg.").format(Path(chosen).name))
            with staged(Path(chosen)) as draft:
                profile_figure(*self.view.profile, (7, 4.5)).savefig(draft, dpi=300)
        except core.OrthoGeoidError as error:
            self.text.setPlainText(worded(error.message))


def _is_empty(layer: Any) -> bool:
    return isinstance(layer, QgsVectorLayer) and not layer.featureCount()


def _table(found: dict[str, Any]) -> str:
    def length(name: str, sign: str = "+") -> str:
        (value,) = found[name]
        return tr("no input") if math.isnan(value) else f"{1000 * value:{sign}.1f} mm".replace("-", "\N{MINUS SIGN}")

    total, *terms = ((label, length(name)) for name, label in term_labels().items())
    rows = [(tr("Height of the ground"), f"{found['height'][0]:.1f} m"), *terms]
    rows += [(f"<b>{total[0]}</b>", f"<b>{total[1]}</b>"), (tr("Standard deviation"), length("s_total", ""))]
    cells = "".join(f"<tr><td>{label}</td><td align='right'>{value}</td></tr>" for label, value in rows)
    return f"<table width='100%' cellpadding='2'>{cells}</table>"
