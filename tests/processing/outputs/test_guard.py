"""The ways in which an output can be an input or another output without looking so, or cannot be written."""

import os
import zipfile
from pathlib import Path

import pytest
from in_qgis import Log, run
from osgeo import gdal
from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsRasterLayer,
    QgsVectorLayer,
)
from user_files import contents

from synthetic import mountains, save

POINT = '{"type": "Feature", "properties": {"H": 900}, "geometry": {"type": "Point", "coordinates": [7.01, 45.99]}}'


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(mountains(shape=(24, 24)), "dem.tif")
    Path("marks.geojson").write_text(POINT)
    Path("marks.csv").write_text("lon,lat,H\n7.01,45.99,900\n")
    for name in ("marks.shp", "one.gpkg", "survey.gpkg"):
        gdal.VectorTranslate(name, "marks.geojson", layerName="marks")
    gdal.VectorTranslate("survey.gpkg", "marks.geojson", layerName="wells", accessMode="update")
    return tmp_path


def table(name, file="survey.gpkg"):
    return f"ogr:dbname='{Path(file).absolute()}' table=\"{name}\" (geom)"


def heights(log=None, **parameters):
    return run(
        "convertheights",
        log,
        **{"INPUT": "marks.geojson", "HEIGHT_FIELD": "H", "FROM": 3, "TO": 2} | parameters,
        BUILTIN_MODEL=False,
    )


def test_a_raster_is_known_by_any_of_its_names(folder, project):
    Path("soft.tif").symlink_to("dem.tif")
    Path("here").symlink_to(folder)
    os.link("dem.tif", "hard.tif")
    gdal.BuildVRT("inner.vrt", ["dem.tif"])
    gdal.BuildVRT("outer.vrt", ["inner.vrt"])
    other = save(mountains(shape=(24, 24)), "other.tif")
    layer = project.addMapLayer(QgsRasterLayer(str(folder / "dem.tif"), "My DEM"))
    outputs = ["soft.tif", "hard.tif", "here/dem.tif", "missing/../dem.tif", str(folder / "dem")]
    outputs += [QgsProperty.fromExpression("'dem' || '.tif'"), QgsProcessingOutputLayerDefinition("dem.tif", project)]
    dems = [
        "soft.tif",
        "outer.vrt",
        QgsRasterLayer("GTIFF_DIR:1:dem.tif"),
        layer,
        layer.id(),
        "My DEM",
        QgsProperty.fromValue("dem.tif"),
    ]
    jobs = [{"DEM": "dem.tif", "OUTPUT": one} for one in outputs] + [{"DEM": one, "OUTPUT": "dem.tif"} for one in dems]
    jobs += [{"DEM": other, "OUTPUT": "dem.tif"} | one for one in ({"EXTENT": layer}, {"DENSITY": layer})]
    before = contents(folder)
    for job in jobs:
        with pytest.raises(QgsProcessingException, match=r"would overwrite '(dem|soft).tif'"):
            run("correctiongrid", **job, BUILTIN_MODEL=False)
    with pytest.raises(QgsProcessingException, match=r"would overwrite 'dem.tif'"):
        run("builddensitymodel", DENSITY_3D=[other, layer], OUTPUT="dem.tif")
    assert contents(folder) == before


def test_a_table_is_known_by_any_of_its_names(folder, project):
    with zipfile.ZipFile("marks.zip", "w") as archive:
        archive.write("marks.geojson")
    Path("marks.vrt").write_text(
        '<OGRVRTDataSource><OGRVRTLayer name="marks"><SrcDataSource>one.gpkg</SrcDataSource></OGRVRTLayer>'
        "</OGRVRTDataSource>"
    )
    text = QgsVectorLayer(
        f"{(folder / 'marks.csv').as_uri()}?xField=lon&yField=lat&crs=EPSG:4326", "t", "delimitedtext"
    )
    layer = project.addMapLayer(QgsVectorLayer("one.gpkg", "one"))
    virtual = QgsVectorLayer(f"?layer_ref={layer.id()}:one", "view", "virtual")
    before = contents(folder)
    for source, output in [
        ("survey.gpkg|layername=marks", {"OUTPUT": "survey.gpkg"}),
        ("survey.gpkg|layername=wells", {"OUTPUT": table("WELLS")}),
        ("survey.gpkg", {"OUTPUT": table("marks")}),
        ("one.gpkg", {"OUTPUT": "one"}),
        ("marks.shp", {"OUTPUT": "marks.dbf"}),
        ("marks.vrt", {"OUTPUT": "one.gpkg"}),
        (text, {"OUTPUT": "marks.csv"}),
        (virtual, {"OUTPUT": "one.gpkg"}),
        (QgsProcessingFeatureSourceDefinition(layer.id()), {"OUTPUT": "one.gpkg"}),
        (QgsVectorLayer("/vsizip/marks.zip/marks.geojson"), {"OUTPUT": "marks.zip"}),
    ]:
        with pytest.raises(QgsProcessingException, match="would overwrite"):
            heights(INPUT=source, **output)
    assert contents(folder) == before


def test_other_layers_of_a_geopackage_are_not_lost_and_one_can_be_added(folder):
    before = contents(folder)
    with pytest.raises(QgsProcessingException, match=r"several layers \(marks, wells\)"):
        heights(OUTPUT="survey.gpkg")
    assert heights(Log(cancel_at=0.1), OUTPUT=table("wells")) == {}
    assert contents(folder) == before
    heights(INPUT="survey.gpkg|layername=marks", OUTPUT=table("normal"))
    assert [QgsVectorLayer(f"survey.gpkg|layername={one}").featureCount() for one in ("marks", "wells", "normal")] == [
        1
    ] * 3


def test_outputs_are_apart_from_each_other(folder):
    Path("here").symlink_to(folder)
    for first, second in [("a.gpkg", "here/a.gpkg"), ("a.shp", "a.dbf"), ("a.gpkg", "a.gpkg/b.gpkg")] + [
        (table("a", "a.gpkg"), one) for one in ("a.gpkg", table("A", "a.gpkg"))
    ]:
        with pytest.raises(QgsProcessingException, match="Two outputs are both"):
            run("densityeffect", DEM="dem.tif", CONTOURS=first, AREA=second)


@pytest.mark.parametrize("name", ["heights_v1.2.gpkg", "gpkg heights.gpkg", "(1) höhen.GPKG", "v1.2.shp"])
def test_any_name_is_written_and_can_be_written_again(folder, name):
    for _ in range(2):
        assert QgsVectorLayer(heights(OUTPUT=name)["OUTPUT"]).featureCount() == 1


def test_a_shapefile_replaces_its_own_side_files_but_not_those_of_a_grid(folder):
    for _ in range(2):
        run("importpoints", log := Log(), INPUT="marks.csv", OUTPUT="marks.shp")
    assert Path("marks.qmd").is_file()
    assert not any("style" in warning for warning in log.warnings)
    gdal.Translate("grid.asc", "dem.tif")
    with pytest.raises(QgsProcessingException, match=r"would overwrite 'grid.prj'"):
        run("correctiongrid", DEM="grid.asc", CONTOURS="grid.shp", BUILTIN_MODEL=False)


def test_an_input_keeps_its_style(folder):
    Path("marks.qmd").write_text("mine")
    heights(log := Log(), INPUT="marks.shp", OUTPUT="marks.csv")
    assert Path("marks.qmd").read_text() == "mine"
    assert "'marks.shp' and 'marks.csv' share one style file" in log.warnings[0]


def test_a_result_that_cannot_take_its_place_is_kept(folder):
    log = Log()
    log.progressChanged.connect(lambda _: Path("one.gpkg").chmod(0o444))
    before = contents(folder)
    with pytest.raises(QgsProcessingException, match=r"is kept as '.*one_new\.gpkg'"):
        heights(log, OUTPUT="one.gpkg")
    assert before.items() <= contents(folder).items()
    assert "h_normal" in QgsVectorLayer("one_new.gpkg").fields().names()


def test_what_cannot_be_replaced_is_refused_even_for_root(folder):
    Path("marks.dbf").chmod(0o444)
    Path("folder.gpkg").mkdir()
    before = contents(folder)
    for output, cause in [
        ("marks.shp", "marks.dbf' is read-only"),
        ("folder.gpkg", "is a folder"),
        ("dem.tif/a.gpkg", "could not be written"),
        ("/vsimem/a.gpkg", "not a file on a disk"),
    ]:
        with pytest.raises(QgsProcessingException, match=cause):
            heights(log := Log(), OUTPUT=output)
        assert not log.percents
    assert contents(folder) == before
