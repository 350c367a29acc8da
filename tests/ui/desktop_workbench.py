"""The geologist's tutorial on a small laptop's screen, and what must not harm it. desktop.py runs it inside QGIS."""

import os

from qgis.core import QgsRectangle
from qgis.gui import QgsAttributeDialog
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QLineEdit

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
        (block,) = [one for one in self.answer().section.blocks if one.name == body]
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
        held = self.answer().section.stations.rms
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
            self.panel.engine._slow_job = lambda _: None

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
        if FOR_THE_MANUAL:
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
        answer = self.answer()
        record["reopened"], record["scenario"] = answer.section.curves["g_density"].tolist(), answer.other[0]

    def interrupt(self):
        desktop, engine = self.desktop, self.panel.engine
        vars(engine).pop("_slow_job", None)
        self.panel.select(None)
        self.answer()
        self.record["was_busy"] = [bool(engine.activity)]
        desktop.project.removeMapLayer(desktop.layer("Bodies (made up)"))
        self.record["bodies_left"] = len(self.answer().model.ground.bodies)
        QTest.mouseClick(self.panel.fit.map, LEFT)
        self.record["was_busy"].append(bool(engine.activity))
        desktop.project.clear()
        QTest.qWait(500)
        self.record["at_last"] = engine.answer, engine.activity, desktop.project.count(), desktop.project.isDirty()


def work_through(desktop, panel):
    geologist = Geologist(desktop, panel)
    for step in (geologist.open, geologist.fit, geologist.draw, geologist.reopen, geologist.interrupt):
        step()
