"""What a new user does. It runs inside the QGIS desktop, started by test_desktop.py, and leaves a record there."""

import json
import os
import runpy
import time
import traceback
from pathlib import Path
from types import SimpleNamespace

import pyplugin_installer
import qgis.utils
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsPointXY, QgsProject
from qgis.gui import QgsProcessingAlgorithmDialogBase
from qgis.PyQt.QtCore import QPoint, Qt, QTimer, QUrl
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QDockWidget

FOLDER = Path(os.environ["DESKTOP_FOLDER"])
iface, project, record = qgis.utils.iface, QgsProject.instance(), {}
window, canvas = iface.mainWindow(), iface.mapCanvas()


def wait_for(condition, seconds=200):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        QTest.qWait(1)
        time.sleep(0.02)
    return found


def picture(name, widget=window):
    QTest.qWait(300)
    wait_for(lambda: not canvas.isDrawing())
    widget.grab().save(str(FOLDER / f"{name}.png"))


def choose(name, dialog_class=None, act=None):
    """A menu entry, and what to do in the dialog that it opens."""
    if dialog_class:
        when_shown(dialog_class, act)
    window.findChild(QAction, f"orthogeoid_{name}").trigger()


def when_shown(dialog_class, act):
    def look():
        shown = [
            one for one in QApplication.topLevelWidgets() if one.inherits(dialog_class.__name__) and one.isVisible()
        ]
        if shown:
            guarded(lambda: act(shown[0]))
        else:
            QTimer.singleShot(50, look)

    QTimer.singleShot(50, look)


def run_dialog(name, **values):
    def act(dialog):
        dialog.resize(900, 640)
        dialog.setParameters(values)
        picture(name, dialog)
        ended = []
        dialog.algorithmFinished.connect(lambda succeeded, _: ended.append(succeeded))
        QTest.mouseClick(dialog.runButton(), Qt.MouseButton.LeftButton)
        assert wait_for(lambda: ended) == [True]
        QTest.qWait(200)
        dialog.close()
        closed.append(name)

    closed = []
    choose(name, QgsProcessingAlgorithmDialogBase, act)
    wait_for(lambda: closed)


def layer(name):
    """By its name, or by how that begins: a result's name goes on to say what its colours show."""
    return (
        project.mapLayersByName(name) or [one for one in project.mapLayers().values() if one.name().startswith(name)]
    )[0]


def pixel(lon, lat):
    place = QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"), project.crs(), project)
    found = canvas.getCoordinateTransform().transform(place.transform(QgsPointXY(lon, lat)))
    return QPoint(round(found.x()), round(found.y()))


def click(place, button=Qt.MouseButton.LeftButton):
    QTest.mouseClick(canvas.viewport(), button, pos=pixel(*place))


def install():
    pyplugin_installer.instance().installFromZipFile(os.environ["DESKTOP_ZIP"])
    menu = qgis.utils.plugins["orthogeoid"].menu
    wait_for(lambda: menu.packages.missing is not None)
    record["missing"], record["panel"] = menu.packages.missing, menu.packages.isVisible()
    record["panel_text"] = menu.packages.message.text()
    iface.messageBar().clearWidgets()
    choose("sample")
    record["sample"] = [one.isValid() for one in project.mapLayers().values()]
    return menu


def analyst():
    """From a spreadsheet to the report. Only the file is named: no layer or field is chosen."""
    rows = ["Index;Station;Latitude;Longitude;GNSS height;Levelled height"]
    for at, mark in enumerate(layer("Made-up benchmarks").getFeatures(), 1):
        place, height = mark.geometry().asPoint(), mark["height"]
        gnss = height - 29.6 + 0.01 * (at % 5) + 2 * (at == 7)
        rows.append(f"{at};{mark['name']};{place.y()};{place.x()};{gnss:.3f};{height}".replace(".", ","))
    (FOLDER / "benchmarks.csv").write_text("\n".join(rows))
    run_dialog("importpoints", INPUT=str(FOLDER / "benchmarks.csv"))
    run_dialog("assessheights", REPORT=str(FOLDER / "report.html"))
    project.removeMapLayer(layer("Imported points"))
    result = layer("Assessed heights")
    record["flagged"] = [feature["Station"] for feature in result.getFeatures() if feature["status"] != "ok"]
    record["style"], record["abstract"] = result.renderer().type(), result.metadata().abstract()
    record["c_total"] = [feature["c_total"] for feature in result.getFeatures()]
    iface.messageBar().clearWidgets()
    qgis.utils.plugins["processing"].resultsDock.hide()
    picture("analyst")


def geologist(panel):
    steps = runpy.run_path(str(Path(os.environ["DESKTOP_STEPS"]) / "desktop_workbench.py"))
    steps["work_through"](SimpleNamespace(**globals()), panel)


def cartographer():
    ground = {"DEM": layer("Jacksboro DEM").id(), "DENSITY": layer("Made-up density").id()}
    run_dialog("correctiongrid", **ground, RESOLUTION=1 / 600, OUTPUT=str(FOLDER / "correction.tif"))
    grid = next(one for one in project.mapLayers().values() if one.source().endswith("correction.tif"))
    series = {"SCALE": 100_000, "CRS": "EPSG:32616", "PAPER": 0, "OUTPUT": str(FOLDER / "sheets.pdf")}
    run_dialog("mapseries", INPUT=grid.id(), BAND=1, DEM=ground["DEM"], POINTS=layer("Assessed heights").id(), **series)
    (layout,) = (one for one in project.layoutManager().printLayouts() if one.atlas().enabled())
    designer = iface.openLayoutDesigner(layout)
    designer.window().resize(1200, 800)
    designer.setAtlasPreviewEnabled(True)
    QTest.qWait(1500)
    designer.view().zoomFull()
    QTest.qWait(1500)
    picture("cartographer", designer.window())
    designer.close()
    record["saved"] = project.write(str(FOLDER / "project.qgz"))


def the_rest():
    from orthogeoid.ui.menu import Manual

    def look_and_close(dialog):
        picture("model", dialog)
        record["model"] = dialog.algorithm().displayName()
        dialog.close()

    choose("geology_to_congruency", QgsProcessingAlgorithmDialogBase, look_and_close)
    wait_for(lambda: "model" in record)
    choose("copy_models")
    record["models"] = len(QgsApplication.processingRegistry().providerById("model").algorithms())
    choose("help")
    manual = window.findChild(Manual)
    manual.page.setSource(manual.page.source().resolved(QUrl("getting_started.md")))
    record["help"] = manual.page.toPlainText()
    picture("help", manual)
    manual.close()


def tour():
    window.setGeometry(0, 0, 1280, 800)
    window.findChild(QDockWidget, "Browser").hide()
    menu = install()
    if record["missing"]:
        picture("packages")
    else:
        wait_for(lambda: menu.packages.is_compiled)
        analyst()
        cartographer()
        the_rest()
        geologist(menu.workbench)
    record["unloaded"] = qgis.utils.unloadPlugin("orthogeoid")
    leave()


def leave():
    (FOLDER / "record.json").write_text(json.dumps(record))
    os._exit(0)


def fail(*error):
    record["error"] = "".join(traceback.format_exception(*error[:3]))
    window.grab().save(str(FOLDER / "error.png"))
    leave()


def guarded(act):
    try:
        act()
    except BaseException as error:
        fail(type(error), error, error.__traceback__)


# QGIS would show an error in the plugin in a window, and go on.
qgis.utils.showException = lambda *error, **_: fail(*error)
QTimer.singleShot(500, lambda: guarded(tour))
