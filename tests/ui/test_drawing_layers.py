"""The layers of the menu, filled in through QGIS's own form."""

import shutil

import numpy as np
import pytest
from in_qgis import column, points, run
from qgis.core import (
    NULL,
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerUtils,
)
from qgis.gui import QgsAttributeEditorContext, QgsAttributeForm, QgsGui
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QComboBox
from qgis.PyQt.QtXml import QDomDocument

from orthogeoid.core import read_grid
from orthogeoid.ui.drawing_layers import create_body_layer, create_density_layer, snap_to
from reference.discs import DISCS
from synthetic import disc, level, save

WGS84 = "EPSG:4326"


@pytest.fixture(scope="module", autouse=True)
def widgets(qgis):
    QgsGui.editorWidgetRegistry().initEditors()


@pytest.fixture(autouse=True)
def project(qgis):
    yield QgsProject.instance()
    for layer in QgsProject.instance().mapLayers().values():
        layer.rollBack()
    QgsProject.instance().clear()


def reopened(create, tmp_path):
    create(tmp_path / "drawn.gpkg", QgsCoordinateReferenceSystem(WGS84))
    assert [file.name for file in tmp_path.iterdir()] == ["drawn.gpkg"]
    return QgsProject.instance().addMapLayer(QgsVectorLayer(str(tmp_path / "drawn.gpkg")))


def draw(layer, outline, rock=None, **values):
    layer.startEditing()
    geometry = QgsGeometry.fromWkt(outline.wkt)
    geometry.convertToMultiType()
    form = QgsAttributeForm(layer, QgsVectorLayerUtils.createFeature(layer, geometry))
    form.setMode(QgsAttributeEditorContext.Mode.AddFeatureMode)
    if rock:
        form.findChild(QComboBox, "rock").setCurrentText(rock)
    for name, value in values.items():
        form.changeAttribute(name, value)
    assert form.save()
    assert layer.commitChanges()


def test_a_rock_fills_in_the_density_and_the_layer_needs_no_fields_chosen(tmp_path):
    layer = reopened(create_density_layer, tmp_path)
    draw(layer, disc(5000), "basalt")
    draw(layer, disc(5000, 7.1), density=2222)
    assert (column(layer, "density"), column(layer, "sigma")) == ([2900, 2222], [58, None])
    layer.startEditing()
    layer.changeAttributeValue(1, layer.fields().indexOf("rock"), "water")
    layer.commitChanges()
    grid = read_grid(run("builddensitymodel", INPUT=layer)["OUTPUT"])
    assert grid.sample(np.array([7, 7.1]), np.array([45, 45])) == pytest.approx([1000, 2222])
    assert (layer.renderer().type(), int(layer.customProperty("orthogeoid/format"))) == ("graduatedSymbol", 1)


@pytest.fixture(params=["new", "released", "released, and styled after it is added"])
def measured(request, project, shared, tmp_path):
    """Being edited. Its first unit is a dolomite with a typed 2840 ± 20, and its second a gneiss."""
    if request.param == "new":
        draw(layer := reopened(create_density_layer, tmp_path), disc(5000), "dolomite", density=2840, sigma=20)
        draw(layer, disc(5000, 7.1), "gneiss")
    else:
        path = str(shutil.copyfile(shared / "released/b7fa48d/units.gpkg", tmp_path / "units.gpkg"))
        options = QgsVectorLayer.LayerOptions(is_styled := request.param == "released")
        layer = project.addMapLayer(QgsVectorLayer(path, "units", "ogr", options))
    layer.startEditing()
    if request.param != "new" and not is_styled:
        layer.loadDefaultStyle()
    return layer


def numbers(layer, number=1):
    return layer.getFeature(number)["density"], layer.getFeature(number)["sigma"]


def in_form(layer, **values):
    form = QgsAttributeForm(layer, layer.getFeature(1))
    for name, value in values.items():
        form.changeAttribute(name, value)
    assert form.save()


def move_a_vertex(layer):
    corner = layer.getFeature(1).geometry().vertexAt(1)
    assert layer.moveVertex(corner.x() + 0.001, corner.y(), 1, 1)


def test_no_edit_undo_or_save_changes_what_was_typed(measured):
    move_a_vertex(measured)
    in_form(measured, name="renamed")
    measured.changeAttributeValue(1, measured.fields().indexOf("rock"), "dolomite")
    middle = measured.getFeature(1).geometry().centroid().asPoint()
    measured.splitFeatures([QgsPointXY(middle.x(), middle.y() + side) for side in (-1, 1)])
    halves = [numbers(measured, one.id()) for one in measured.getFeatures() if one["rock"] == "dolomite"]
    assert halves == [(2840, 20)] * 2
    assert (
        QgsVectorLayerUtils.createFeature(measured, attributes=dict(enumerate(measured.getFeature(1).attributes())))[
            "density"
        ]
        == 2840
    )
    for step in (0, measured.undoStack().count(), 2):
        measured.undoStack().setIndex(step)
        assert numbers(measured) == (2840, 20)
    assert measured.commitChanges()

    # The file is now safe outside the project too, as in a QGIS without the plugin.
    (alone := QgsVectorLayer(measured.source())).startEditing()
    move_a_vertex(alone)
    assert (numbers(alone), numbers(alone, 2), alone.renderer().type()) == ((2840, 20), (2750, 87), "graduatedSymbol")
    alone.rollBack()


def test_a_released_style_that_is_pasted_during_an_edit_does_no_harm(measured, shared, tmp_path):
    path = str(shutil.copyfile(shared / "released/b7fa48d/units.gpkg", tmp_path / "old.gpkg"))
    QgsVectorLayer(path).exportNamedStyle(style := QDomDocument())
    assert measured.importNamedStyle(style)[0]
    move_a_vertex(measured)
    assert numbers(measured) == (2840, 20)
    in_form(measured, rock="basalt")
    assert numbers(measured) == (2900, 58)


def test_only_choosing_another_rock_changes_it(measured):
    stack = measured.undoStack()
    in_form(measured, rock="basalt")
    assert numbers(measured) == (2900, 58)
    for step, rock, expected in (
        (stack.undo, "basalt", (2840, 20)),
        (stack.undo, "dolomite", (2840, 20)),
        (stack.redo, "basalt", (2840, 20)),
        (stack.redo, "basalt", (2900, 58)),
    ):
        step()
        assert (measured.getFeature(1)["rock"], numbers(measured), stack.count()) == (rock, expected, 2)
    stack.setIndex(0)
    in_form(measured, rock="granite", density=2611)
    assert numbers(measured)[0] == 2611
    in_form(measured, rock=NULL)
    assert numbers(measured)[0] == 2611
    measured.beginEditCommand("abandoned")
    measured.changeAttributeValue(1, measured.fields().indexOf("rock"), "water")
    measured.destroyEditCommand()
    move_a_vertex(measured)
    assert numbers(measured)[0] == 2611


def test_a_form_shows_the_rocks_density_and_saves_what_is_typed_over_it(measured):
    form = QgsAttributeForm(measured, measured.getFeature(1))
    form.show()
    QgsApplication.instance().focusChanged.emit(None, rock := form.findChild(QComboBox, "rock"))
    for name, shown in (("water", [1000, 0]), ("dolomite", [2840, 20]), ("basalt", [2900, 58])):
        rock.setCurrentText(name)
        assert [float(form.currentFormFeature()[field]) for field in ("density", "sigma")] == shown
    form.changeAttribute("density", 2840)
    assert form.save()
    assert (measured.getFeature(1)["rock"], numbers(measured)) == ("basalt", (2840, 58))
    sip.delete(form)

    draw(measured, disc(5000, 7.2), "basalt", sigma=10)
    assert numbers(measured, 3) == (2900, 10)


@pytest.mark.parametrize("release", ["f9bec0f", "b7fa48d"])
@pytest.mark.parametrize(("name", "create"), [("units", create_density_layer), ("bodies", create_body_layer)])
def test_a_released_form_becomes_todays_and_its_file_changes_only_when_saved(
    project, shared, tmp_path, release, name, create
):
    def form(layer):
        fields = range(layer.fields().count())
        return [(layer.defaultValueDefinition(at).expression(), layer.constraintExpression(at)) for at in fields]

    today = form(reopened(create, tmp_path))
    path = str(shutil.copyfile(shared / f"released/{release}/{name}.gpkg", tmp_path / "old.gpkg"))
    layer = project.addMapLayer(QgsVectorLayer(path))
    assert form(layer) == today != form(QgsVectorLayer(path))
    layer.startEditing()
    move_a_vertex(layer)
    assert layer.commitChanges()
    assert form(QgsVectorLayer(path)) == today


def test_a_drawn_body_gives_the_discs_effect(tmp_path):
    layer, case = reopened(create_body_layer, tmp_path), DISCS[3]
    draw(layer, disc(case.diameter), contrast=case.contrast, bot_depth=500)
    dem = save(level(2000, 6.5, 45.5, shape=(120, 120)), tmp_path / "flat.tif")
    output = run("topographiceffects", INPUT=points([7], [45], H=[2000.0]), HEIGHT_FIELD="H", DEM=dem, BODIES=layer)[
        "OUTPUT"
    ]
    assert column(output, "dte_rho") == pytest.approx([case.dte], abs=0.002)


@pytest.mark.parametrize(
    ("values", "wrong"),
    [
        ({"density": 2500, "top": 900, "bottom": 500, "dip": 10, "dip_dir": 45}, set()),
        ({"density": 2.67}, {"density"}),
        ({}, {"density", "contrast"}),
        ({"rock": "basalt"}, set()),
        ({"density": 2500, "contrast": 300}, {"density", "contrast"}),
        ({"contrast": 300, "top": 500, "bottom": 900}, {"bottom"}),
        ({"contrast": 300, "top_depth": 900, "bot_depth": 500}, {"bot_depth"}),
        ({"contrast": 300, "top": 500, "top_depth": 5}, {"top", "top_depth"}),
        ({"contrast": 300, "dip": 95}, {"dip", "dip_dir"}),
    ],
)
def test_the_form_checks_ranges(tmp_path, values, wrong):
    layer = reopened(create_body_layer, tmp_path)
    feature = QgsVectorLayerUtils.createFeature(layer)
    names = layer.fields().names()[1:]
    for name in names:
        feature[name] = values.get(name, NULL)
    assert {
        name
        for name in names
        if not QgsVectorLayerUtils.validateAttribute(layer, feature, layer.fields().indexOf(name))[0]
    } == wrong


def test_snapping_is_on_for_the_new_layer(project, tmp_path):
    layer = reopened(create_density_layer, tmp_path)
    snap_to(layer, project)
    assert project.snappingConfig().enabled()
    assert project.snappingConfig().individualLayerSettings(layer).enabled()
