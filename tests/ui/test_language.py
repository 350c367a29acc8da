"""What the panels and forms show of the core is in the user's language."""

import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsExpression, QgsExpressionContext, QgsFeature
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from orthogeoid import core
from orthogeoid.ui.drawing_layers import create_density_layer
from orthogeoid.ui.rock_names import rock_labels


class Marking(QTranslator):
    """A language in which every text starts with §."""

    def isEmpty(self):
        return False

    def translate(self, context, text, *_):
        return f"§{text}" if context == "OrthoGeoid" else text


@pytest.fixture
def marked(qgis):
    QCoreApplication.installTranslator(translator := Marking())
    yield
    QCoreApplication.removeTranslator(translator)


def test_every_rock_of_the_table_has_a_label(qgis):
    assert list(rock_labels()) == [rock.name for rock in core.RockTable.read().rocks]


def test_rocks_are_shown_translated_and_stored_in_english(marked, tmp_path):
    layer = create_density_layer(tmp_path / "units.gpkg", QgsCoordinateReferenceSystem("EPSG:4326"))
    assert {"§granite": "granite"} in layer.editorWidgetSetup(layer.fields().indexOf("rock")).config()["map"]
    feature, context = QgsFeature(layer.fields()), QgsExpressionContext()
    for rock, label in (("granite", "§granite\n2640"), ("my own", "my own\n2640"), (None, "2640")):
        feature["rock"], feature["density"] = rock, 2640
        context.setFeature(feature)
        assert QgsExpression(layer.labeling().settings().fieldName).evaluate(context) == label
