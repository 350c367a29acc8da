"""The workbench's panel without the desktop: other people's layers, faults, and what a project may hold."""

import shutil
import time

import numpy as np
import pytest
from in_qgis import column, memory_layer
from qgis.core import QgsFeature, QgsGeometry, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.gui import QgsFieldComboBox, QgsMapCanvas
from qgis.PyQt.QtCore import QCoreApplication, QEvent

from orthogeoid import core
from orthogeoid.processing.inputs import crs_text, geographic_crs
from orthogeoid.ui.drawing_layers import create_body_layer
from orthogeoid.ui.workbench.engine import Engine, Selection, Trace
from orthogeoid.ui.workbench.panel import WorkbenchPanel
from synthetic import MM, mountains, save

DEM = mountains(shape=(96, 96))
SQUARE = "POLYGON((7.02 45.94, 7.06 45.94, 7.06 45.98, 7.02 45.98, 7.02 45.94))"


@pytest.fixture
def panel(qgis, tmp_path, monkeypatch):
    """Only its quick lane works."""
    monkeypatch.setattr(Engine, "warm_up", lambda _: None)
    monkeypatch.setattr(Engine, "_slow_task", lambda *_: None)
    (canvas := QgsMapCanvas()).show()
    panel = WorkbenchPanel(canvas, canvas)
    QgsProject.instance().addMapLayer(QgsRasterLayer(save(DEM, tmp_path / "dem.tif"), "dem"))
    panel.activate()
    panel.trace(Trace((7.01, 7.07), (45.96, 45.96), crs_text(geographic_crs())))
    yield panel
    panel.shut_down()
    QgsProject.instance().clear()
    # Left to the garbage collector, the widgets would be destroyed on any thread, or within an event of their own.
    for widget in (panel, canvas):
        widget.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def settled(panel):
    deadline = time.monotonic() + 200
    while QCoreApplication.processEvents() or panel._soon.isActive() or panel.engine.activity:
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return panel.engine.answer


def use(panel, name, layer):
    panel.inputs[name].choose(QgsProject.instance().addMapLayer(layer))
    return layer


def test_a_layer_with_other_fields_and_units_is_read_edited_and_undone(panel):
    layer = use(panel, "BODIES", memory_layer([(SQUARE, 2.9, "200")], ["rho:double", "cover:string"], kind="Polygon"))
    assert settled(panel) is None
    assert "Choose the field of" in panel.status.fault.text()
    dialog = panel.inputs["BODIES"].field_dialog()
    for role, field in (("density", "rho"), ("top_depth", "cover")):
        (box := dialog.findChild(QgsFieldComboBox, role)).setField(field)
        box.activated.emit(box.currentIndex())
    section = settled(panel).section
    ground = core.Ground(DEM, bodies=[core.Body(SQUARE, density=2900, top_depth=200)])
    expected = core.correct_heights(
        ground, section.x[::40], section.y[::40], section.height[::40], errors=None, field=None
    )
    assert section.curves["c_total"][::40] == pytest.approx(expected.c_total, abs=0.1 * MM)
    panel.trace(Trace((7.04,), (45.95,), crs_text(geographic_crs())))
    place = settled(panel).place
    expected = core.correct_heights(ground, [7.04], [45.95], place["height"], field=None)
    for name in ("c_density", "s_total"):
        assert place[name] == pytest.approx(getattr(expected, name), abs=0.1 * MM)

    panel.select(Selection("body", 1))
    panel.selected.density.number.setValue(3130)
    assert settled(panel).section.curves["g_density"] == pytest.approx(2 * section.curves["g_density"], abs=1e-4)
    panel.editor.enter({"bottom_depth": 100.0})
    assert settled(panel) is None
    assert "is above its top" in panel.status.fault.text()
    assert (column(layer, "rho"), column(layer, "bot_depth")) == ([3.13], [100])
    layer.undoStack().setIndex(0)
    assert layer.fields().names() == ["rho", "cover"]
    assert settled(panel).section.curves["g_density"] == pytest.approx(section.curves["g_density"])
    layer.rollBack()

    layer.setReadOnly(True)
    panel.editor.enter({"density": 3000.0})
    assert "cannot be edited" in panel.status.result.text()


def test_a_typed_density_leaves_the_rock_and_a_scenario_keeps_the_old_density(panel, tmp_path):
    layer = use(panel, "BODIES", create_body_layer(tmp_path / "bodies.gpkg", geographic_crs()))
    feature = QgsFeature(layer.fields())
    feature.setGeometry(QgsGeometry.collectGeometry([QgsGeometry.fromWkt(SQUARE)]))
    feature["rock"], feature["density"] = "gabbro", 2950
    assert layer.dataProvider().addFeatures([feature])[0]
    before = settled(panel).section.curves["g_density"]
    panel.scenarios.keep.click()
    settled(panel)
    panel.select(Selection("body", 1))
    panel.selected.density.number.setValue(2390)
    assert [column(layer, name) for name in ("name", "rock", "density")] == [[None], ["gabbro"], [2390]]
    panel.recall()
    answer = settled(panel)
    assert answer.section.curves["g_density"] == pytest.approx(-before, abs=1e-4)
    assert answer.other[1]["g_density"] == pytest.approx(before, abs=1e-4)
    layer.rollBack()


@pytest.mark.parametrize("stored", ["{", "[1]", '{"line": [[1], 2]}', '{"DEM": 3, "regional": "cubic"}'])
def test_a_damaged_entry_of_the_project_is_ignored(panel, stored):
    QgsProject.instance().writeEntry("OrthoGeoid", "workbench", stored)
    panel.recall()
    assert settled(panel) is None
    assert panel.inputs["DEM"].layer is None


def test_released_layers_of_format_1_are_read_and_stay_as_they_are(panel, shared, tmp_path):
    files = {name: shared / f"released/f9bec0f/{name}.gpkg" for name in ("units", "bodies")}
    for name, file in zip(("DENSITY", "BODIES"), files.values(), strict=True):
        use(panel, name, QgsVectorLayer(shutil.copyfile(file, tmp_path / file.name).as_posix(), name))
    units, bodies = (panel.inputs[name].source().read() for name in ("DENSITY", "BODIES"))
    for contents, found, name in ((units, units.units(), "DENSITY"), (bodies, bodies.bodies(), "BODIES")):
        layer = panel.inputs[name].layer
        assert (layer.customProperty("orthogeoid/format"), layer.isModified()) in ((1, False), ("1", False))
        assert sorted(contents.fields.values()) == sorted(layer.fields().names()[1:])
        assert np.array_equal([one.density for one in found], np.array(column(layer, "density"), float), equal_nan=True)
