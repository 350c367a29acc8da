"""Dialogs start with the likely fields and DEM, or with none where a guess could be wrong."""

from types import SimpleNamespace

import numpy as np
import pytest
from in_qgis import memory_layer, points
from qgis.core import QgsApplication, QgsProject, QgsRasterLayer
from qgis.gui import QgsProcessingToolboxProxyModel
from qgis.PyQt.QtCore import QModelIndex

from orthogeoid.processing.inputs import FieldSample
from orthogeoid.ui import preselection
from synthetic import level, mountains, rocks, save, scattered

DEM = mountains(shape=(60, 60))
LON, LAT = scattered(DEM, 12, margin=0.1)
GROUND = DEM.sample(LON, LAT)
LEVELLED = GROUND + np.sin(np.arange(12))
GNSS = LEVELLED + 50 + 0.3 * np.cos(np.arange(12))
VALUES = {"H": LEVELLED, "h": GNSS, "-": np.arange(12.0)}


@pytest.mark.parametrize(
    "heading",
    [
        "index:- igs08_geodetic_ht:h navd88_orthometric_ht:H",
        "H:H h:h",
        "h_ell:h H_ortho:H sigma_H:-",
        "Nr:- Höhe:H ellips.Höhe:h",
        "id:- EllipsoidHeight:h Elevation:H AntennaHeight:-",
        "h_GPS:h H_lev:H",
        "no:- altura_elipsoidal:h cota:H",
        "column_1:- column_4:h column_5:H",
        "z1:H z2:h",
        "elev:H dem_height:- height_accuracy:-",
        "wysokosc:H numer:-",
        "ellipsoidal_height:h",
    ],
)
def test_the_two_heights_are_told_apart(heading):
    roles = dict(column.split(":") for column in heading.split())
    columns = FieldSample({name: VALUES[role].tolist() for name, role in roles.items()}, GROUND.tolist())
    expected = {role: name for name, role in roles.items()}
    assert (columns.levelled(), columns.ellipsoidal()) == (expected.get("H", ""), expected.get("h", ""))


@pytest.mark.parametrize(
    "table",
    [
        {"ngvd29": LEVELLED - 1, "ortho_ht": LEVELLED},
        {"elev_ft": LEVELLED / 0.3048},
        {"h_rigorous": LEVELLED, "c_total": LEVELLED / 1e5},
        {"normal_height": LEVELLED},
        {"height": np.array(["high"] * 12), "index": np.arange(12)},
    ],
)
def test_no_field_is_better_than_a_doubtful_one(table):
    assert FieldSample({name: values.tolist() for name, values in table.items()}, GROUND.tolist()).levelled() == ""


@pytest.fixture
def layers(qgis, tmp_path, monkeypatch):
    """By their names, QGIS would take the wrong one of each kind."""
    from processing.tools import general

    monkeypatch.setattr(general, "iface", SimpleNamespace(mainWindow=lambda: None))
    monkeypatch.setattr(preselection, "QgsMessageLog", SimpleNamespace(logMessage=lambda fault, _: pytest.fail(fault)))
    grids = {"a density": rocks(DEM), "b DEM of elsewhere": mountains(9, 47, (9, 9)), "c": level(50), "z": DEM}
    found = {name: QgsRasterLayer(save(grid, tmp_path / f"{name}.tif"), name) for name, grid in grids.items()}
    found |= {
        "a trees": points(LON, LAT, age=VALUES["-"]),
        "marks": points(LON, LAT, index=VALUES["-"], gps_ht=GNSS, navd88=LEVELLED, name=list("ABCDEFGHIJKL")),
        "paris": points(LON + 2, LAT + 1, n=VALUES["-"], alt_ngf=LEVELLED),
        "stations": points(LON, LAT, n=VALUES["-"], z=LEVELLED, obs=980_000 + VALUES["-"]),
        "sections": memory_layer(
            [("", "A", "B", 1.5, 0.01)], ["from:string", "to:string", "dH_m:double", "sigma_m:double"], kind="None"
        ),
        "a lake": memory_layer(
            [("POLYGON((7 46, 7 45, 8 45, 7 46))", "water", 1000.0, 300.0)],
            ["rock:string", "density:double", "bottom:double"],
            kind="Polygon",
        ),
        "geology": memory_layer(
            [("POLYGON((7 46, 7 45, 8 45, 7 46))", "Kg", "granite")],
            ["code:string", "ROCKTYPE1:string"],
            kind="Polygon",
        ),
    }
    for name, layer in found.items():
        layer.setName(name)
    QgsProject.instance().addMapLayers(found.values())
    yield found
    QgsProject.instance().clear()


class Dialog:
    def __init__(self, name, **parameters):
        import processing

        self.window = processing.createAlgorithmDialog(f"orthogeoid:{name}", parameters)

    def shows(self, *names):
        values = [self.window.mainWidget().wrappers[name].parameterValue() for name in names]
        layers = QgsProject.instance().mapLayers()
        return [layers[value].name() if value in layers else value or None for value in values]


def test_the_fields_and_the_dem_follow_the_layer_until_the_user_chooses(layers):
    dialog, names = Dialog("assessheights"), ("INPUT", "HEIGHT_FIELD", "HEIGHT_KIND", "ELLIPSOIDAL_FIELD", "DEM")
    assert dialog.shows(*names) == ["marks", "navd88", None, "gps_ht", "z"]
    assert dialog.shows("GEOID", "GEOLOGY", "GRAVITY", "DENSITY") == [None] * 4
    dialog.window.setParameters({"INPUT": layers["paris"].id()})
    assert dialog.shows(*names) == ["paris", "alt_ngf", None, None, "b DEM of elsewhere"]
    dialog.window.setParameters({"DEM": layers["c"].id()})
    dialog.window.setParameters({"INPUT": layers["a trees"].id()})
    assert dialog.shows(*names) == ["a trees", None, None, None, "c"]
    dialog.window.setParameters({"GEOLOGY": layers["geology"].id(), "GRAVITY": layers["stations"].id()})
    assert dialog.shows("LITHOLOGY_FIELD", "GRAVITY_FIELD", "STATION_HEIGHT_FIELD") == ["ROCKTYPE1", "obs", "z"]


def test_the_density_takes_a_raster_or_polygons(layers):
    for name in ("a density", "geology"):
        assert Dialog("correctiongrid", DENSITY=layers[name].id()).shows("DENSITY") == [name]


def test_a_run_from_the_history_keeps_its_values(layers):
    earlier = {"INPUT": layers["marks"].id(), "HEIGHT_FIELD": "index", "ELLIPSOIDAL_FIELD": None, "DEM": None}
    assert Dialog("congruency", **earlier).shows(*earlier) == ["marks", "index", None, None]


def test_each_input_knows_its_likely_layer_and_fields(layers):
    assert Dialog("estimatedensity").shows("GRAVITY", "GRAVITY_FIELD", "DEM") == ["stations", "obs", "z"]
    levelling = Dialog("adjustlevelling").shows(
        "SECTIONS", "FROM_FIELD", "TO_FIELD", "DIFFERENCE_FIELD", "ID_FIELD", "FIXED_FIELD"
    )
    assert levelling == ["sections", "from", "to", "dH_m", "name", None]
    assert Dialog("modelgrid").shows("DEM") == [None]
    assert Dialog("builddensitymodel").shows("INPUT", "LITHOLOGY_FIELD", "BODIES") == ["geology", "ROCKTYPE1", None]


def test_every_dialog_opens_without_a_fault(layers):
    for algorithm in QgsApplication.processingRegistry().providerById("orthogeoid").algorithms():
        if algorithm.parameterDefinition("DEM") and algorithm.groupId() in ("start", "heights", "density", "geoid"):
            assert Dialog(algorithm.name()).shows("DEM") != ["a density"], algorithm.name()
        else:
            Dialog(algorithm.name())
    QgsProject.instance().clear()
    assert Dialog("assessheights").shows("INPUT", "HEIGHT_FIELD", "DEM") == [None] * 3


def test_the_toolbox_opens_with_the_one_run_and_ends_with_the_steps(qgis):
    model = QgsProcessingToolboxProxyModel(None, QgsApplication.processingRegistry())

    def children(parent):
        return [model.index(row, 0, parent) for row in range(model.rowCount(parent))]

    (provider,) = [index for index in children(QModelIndex()) if index.data() == "OrthoGeoid"]
    first, *_, last = children(provider)
    assert [index.data() for index in children(first)] == ["Assess heights"]
    assert "step by step" in last.data()
