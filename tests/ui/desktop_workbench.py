"""The geologist's tutorial on a small laptop's screen, and what must not harm it. desktop.py runs it inside QGIS."""

import os

from qgis.core import QgsPointXY, QgsRectangle
from qgis.gui import QgsAttributeDialog
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QComboBox, QLineEdit

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
FOR_THE_MANUAL = bool(os.environ.get("ORTHOGEOID_PICTURES"))
"""Otherwise only the first section waits for the geoid, and there are no pictures."""
ORE = (-84.34, 36.5)
MISFITS = "Observed less computed gravity (mGal)"


class Geologist:
    def __init__(self, desktop, panel):
        self.desktop, self.panel, self.record = desktop, panel, desktop.record.setdefault("workbench", {})

    def answer(self):
        QTest.qWait(20)
        return self.desktop.wait_for(lambda: self.panel.engine.is_current and self.panel.engine.answer)

    def press(self, button, until):
        self.panel.tabs.setCurrentWidget(button.parentWidget())
        self.panel.status.say("")
        QTest.mouseClick(button, LEFT)
        return self.desktop.wait_for(until)

    def picture(self, name):
        if FOR_THE_MANUAL:
            self.desktop.wait_for(lambda: not self.panel.engine.activity)
            self.desktop.iface.messageBar().clearWidgets()
            self.desktop.picture(name)

    def on_section(self, body, height):
        (block,) = [one for one in self.answer().section.blocks if one.name == body and one.kind == "body"]
        self.panel.view.repaint()
        plot = self.panel.view.plots["height"]
        return QPoint(round(plot.x(block.distance.mean())), round(plot.y(height)))

    def move(self, point, held=NONE):
        event = QMouseEvent(QEvent.Type.MouseMove, QPointF(point), NONE, held, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(self.panel.view, event)

    def drag(self, body, start, end):
        """And return the rms misfit while the mouse is still held."""
        first, last = self.on_section(body, start), self.on_section(body, end)
        QTest.mousePress(self.panel.view, LEFT, pos=first)
        self.move(last, LEFT)
        held = (stations := self.answer().section.stations) and stations.rms
        QTest.mouseRelease(self.panel.view, LEFT, pos=last)
        return held

    def values(self, field):
        return {one["name"]: one[field] or None for one in self.desktop.layer("Bodies (made up)").getFeatures()}

    def open(self):
        desktop = self.desktop
        # What a title bar and a task bar leave of 1366 x 768.
        desktop.window.setGeometry(0, 0, 1366, 700)
        desktop.project.clear()
        desktop.choose("sample")
        desktop.project.layerTreeRoot().findGroup("For the geologist").setItemVisibilityChecked(True)
        for name in ("Made-up benchmarks", "Made-up density"):
            (node := desktop.project.layerTreeRoot().findLayer(desktop.layer(name))).setItemVisibilityChecked(False)
            node.setExpanded(False)
        desktop.choose("probe")
        self.record["first_rms"] = self.answer().section.stations.rms
        self.record["window"] = desktop.window.width(), desktop.window.height()
        desktop.canvas.setExtent(QgsRectangle(731_000, 4_037_000, 761_500, 4_069_000))
        desktop.canvas.refresh()
        desktop.click((-84.295, 36.592))
        self.answer()
        self.panel.tabs.setCurrentWidget(self.panel.layers)
        self.move(self.on_section("Gabbro sill", 170))
        mark = self.panel.marks.cursor.getPoint(0)
        self.record["mark"] = mark.x(), mark.y()
        self.picture("geologist")
        place = desktop.wait_for(lambda: (place := self.answer().place)["n_density"] < 1 and place)
        self.record["place"] = {name: values[0] for name, values in place.items()}
        if not FOR_THE_MANUAL:
            self.panel.engine._slow_task = lambda _: None

    def fit(self):
        panel, record = self.panel, self.record
        record["held_rms"], record["sill_top"] = self.drag("Gabbro sill", 280, 460), self.values("top")["Gabbro sill"]
        record["dragged_rms"] = self.answer().section.stations.rms
        found = self.press(panel.fit.fit, lambda: panel.fit.result)
        record["fit"] = dict(zip(found.names, found.density.tolist(), strict=True))
        self.press(panel.fit.adopt, lambda: True)
        record["adopted"], record["fitted_rms"] = self.values("density"), self.answer().section.stations.rms
        (misfits,) = self.press(panel.fit.map, lambda: self.desktop.project.mapLayersByName(MISFITS))
        worst = max(misfits.getFeatures(), key=lambda station: station["misfit"]).geometry().asPoint()
        record["worst"] = worst.x(), worst.y()
        self.picture("geologist_misfits")

    def draw(self):
        desktop, panel, record = self.desktop, self.panel, self.record

        def fill_in(dialog):
            dialog.activateWindow()
            desktop.wait_for(QApplication.focusWidget)
            dialog.findChild(QComboBox, "rock").setCurrentText("basalt")
            record["shown_density"] = dialog.findChild(QLineEdit, "density").text()
            for field, value in (("name", "Ore"), ("density", "3300"), ("top", "380"), ("bottom", "100")):
                dialog.findChild(QLineEdit, field).setText(value)
            dialog.accept()

        panel.scenarios.name.setText("No ore")
        self.press(panel.scenarios.keep, lambda: panel.scenarios.current)
        desktop.iface.actionAddFeature().trigger()
        for east, north in ((-26, 0), (-15, -15), (15, -15), (26, 0), (15, 15), (-15, 15)):
            desktop.click((ORE[0] + east / 1000, ORE[1] + north / 1000))
        desktop.when_shown(QgsAttributeDialog, fill_in)
        desktop.click(ORE, Qt.MouseButton.RightButton)
        desktop.wait_for(lambda: "Ore" in self.values("top"))
        desktop.choose("probe")
        QTest.mousePress(desktop.canvas.viewport(), LEFT, pos=desktop.pixel(-84.38, 36.46))
        QTest.mouseRelease(desktop.canvas.viewport(), LEFT, pos=desktop.pixel(-84.25, 36.64))
        record["drawn"] = self.answer().section.curves["g_density"].tolist()
        self.drag("Ore", 100, 250)
        panel.selected.density.number.setValue(3000)
        record["edited"] = self.values("bottom")["Ore"], self.values("density")["Ore"]
        record["thinned"] = self.answer().section.curves["g_density"].tolist()
        for _ in range(2):
            desktop.window.findChild(desktop.QAction, "mActionUndo").trigger()
        record["undone"] = self.answer().section.curves["g_density"].tolist()
        self.press(panel.scenarios.map, panel.status.result.text)
        self.picture("geologist_scenario")

    def reopen(self):
        desktop, record, path = self.desktop, self.record, str(self.desktop.FOLDER / "workbench.qgz")
        assert desktop.layer("Bodies (made up)").commitChanges()
        assert desktop.project.write(path)
        desktop.project.clear()
        QTest.qWait(20)
        record["cleared"] = [chooser.layer is None for chooser in self.panel.inputs.values()]
        assert desktop.project.read(path)
        maps = [one for one in desktop.project.mapLayers().values() if one.customProperty("orthogeoid/workbench")]
        attached = desktop.project.attachedFiles()
        record["maps"] = [(one.isValid() and not one.extent().isEmpty(), one.source() in attached) for one in maps]
        record["attached"] = sum(name.endswith((".tif", ".fgb")) for name in attached)
        answer = self.answer()
        record["reopened"], record["scenario"] = answer.section.curves["g_density"].tolist(), answer.other[0]

    def interrupt(self):
        desktop, engine = self.desktop, self.panel.engine
        vars(engine).pop("_slow_task", None)
        self.panel.select(None)
        self.answer()
        self.record["was_busy"] = [bool(engine.activity)]
        desktop.project.removeMapLayer(desktop.layer("Bodies (made up)"))
        self.record["bodies_left"] = len(self.answer().model.ground.density_model.bodies)
        QTest.mouseClick(self.panel.fit.map, LEFT)
        self.record["was_busy"].append(bool(engine.activity))
        desktop.project.clear()
        QTest.qWait(500)
        self.record["at_last"] = engine.answer, engine.activity, desktop.project.count(), desktop.project.isDirty()

    def go_on_with_released_files(self):
        """A project of the workbench; then layers with typed densities, added as from QGIS's own menu."""
        desktop, folder, record = self.desktop, self.desktop.FOLDER / "released", self.record.setdefault("released", {})
        self.panel.engine._slow_task = lambda _: None
        assert desktop.project.read(str(folder / "workbench/slv.qgz"))
        section = self.answer().section
        record["line"], record["stations"] = [section.x[0], section.x[-1]], len(section.stations.rows)
        record["scenarios"] = [one.name for one in self.panel.scenarios.scenarios]
        self.panel.scenarios._choose(self.panel.scenarios.scenarios[0])
        record["compared"] = self.answer().other[0]
        desktop.picture("released_project")

        desktop.project.clear()
        self.panel.inputs["DEM"].choose(desktop.iface.addRasterLayer(str(folder / "valais.tif"), "dem"))
        sources = {name: f"{folder}/{name}.gpkg|layername={name}" for name in ("units", "bodies")}
        layers = [desktop.iface.addVectorLayer(source, name, "ogr") for name, source in sources.items()]
        for name, layer in zip(("DENSITY", "BODIES"), layers, strict=True):
            self.panel.inputs[name].choose(layer)
            layer.startEditing()
            corner = layer.getFeature(1).geometry().vertexAt(1)
            assert layer.moveVertex(corner.x() + 0.001, corner.y(), 1, 1)
        box = layers[1].extent()
        ends = (QgsPointXY(x, box.center().y()) for x in (box.xMinimum() - 0.02, box.xMaximum() + 0.02))
        desktop.canvas.setDestinationCrs(layers[1].crs())
        self.panel._trace(list(ends))
        self.drag("measured", 600, 1000)
        self.answer()
        desktop.picture("released_layers")
        assert all(layer.commitChanges() for layer in layers)


def work_through(desktop, panel):
    geologist = Geologist(desktop, panel)
    for step in (geologist.open, geologist.fit, geologist.draw, geologist.reopen, geologist.interrupt):
        step()
    geologist.go_on_with_released_files()
