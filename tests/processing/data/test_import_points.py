import csv

import pytest
from in_qgis import Log, column, run
from osgeo import ogr
from qgis.core import QgsVectorLayer

from orthogeoid.core import Ground, correct_heights
from synthetic import MM, mountains, scattered

DEM = mountains()
LON, LAT = scattered(DEM, 12, margin=0.1)
HEIGHT = DEM.sample(LON, LAT)
GRAVITY = 980_400 - 0.2 * HEIGHT
NAMES = ["=1+1", "<b>x</b>", *(f"Zürich {number}" for number in range(10))]


def as_spreadsheet(path):
    book = ogr.GetDriverByName("XLSX").CreateDataSource(str(path))
    sheet = book.CreateLayer("points")
    for name in ("name", "Latitude", "Longitude", "height", "g"):
        sheet.CreateField(ogr.FieldDefn(name, ogr.OFTString if name == "name" else ogr.OFTReal))
    for row in zip(NAMES, *(values.tolist() for values in (LAT, LON, HEIGHT, GRAVITY)), strict=True):
        feature = ogr.Feature(sheet.GetLayerDefn())
        for index, value in enumerate(row):
            feature.SetField(index, value)
        sheet.CreateFeature(feature)


def as_european_text(path):
    rows = zip(NAMES, LAT, LON, HEIGHT, GRAVITY, strict=True)
    lines = [";".join([name, *(f"{value:.9f}".replace(".", ",") for value in row)]) for name, *row in rows]
    path.write_text("\n".join(["Nivellement 2019", "", "name;lat;lon;height;g", *lines]), encoding="utf-16")


@pytest.mark.parametrize(("name", "write"), [("höhen 1.xlsx", as_spreadsheet), ("höhen 1.csv", as_european_text)])
def test_imported_tables_and_names_that_stay_text(tmp_path, dem_file, name, write):
    write(tmp_path / name)
    layer = run("importpoints", INPUT=str(tmp_path / name))["OUTPUT"]
    assert column(layer, "name") == NAMES
    job = {"INPUT": layer, "HEIGHT_FIELD": "height", "GRAVITY_FIELD": "g", "DEM": dem_file}
    expected = correct_heights(Ground(DEM), LON, LAT, HEIGHT, gravity=GRAVITY, field=None).c_total
    assert column(run("correctheights", **job, BUILTIN_MODEL=False)["OUTPUT"], "c_total") == pytest.approx(
        expected, abs=0.005 * MM
    )
    run("correctheights", **job, OUTPUT=str(tmp_path / "out.csv"), BUILTIN_MODEL=False)
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as table:
        assert [row["name"] for row in csv.DictReader(table)][:2] == ["'=1+1", "<b>x</b>"]


def test_reserved_names_a_file_without_an_ending_and_the_log(tmp_path):
    (tmp_path / "marks").write_text(f"fid,lat,lon,geom\n1,46.5,7.25,pillar\n1,46.6,7.5,{'x' * 300}\n")
    found = run("importpoints", log := Log(), INPUT=str(tmp_path / "marks"), OUTPUT=str(tmp_path / "marks.gpkg"))
    layer = QgsVectorLayer(found["OUTPUT"])
    assert (column(layer, "fid_1"), column(layer, "geom_1")) == ([1, 1], ["pillar", "x" * 300])
    assert "The longitude is from 'lon': '7.25' in line 2 is 7.25." in log.infos


def test_geocentric_points_get_the_geographic_crs_of_their_datum(tmp_path):
    (tmp_path / "a.csv").write_text("X,Y,Z\n0,6378237,0\n")
    layer = run("importpoints", INPUT=str(tmp_path / "a.csv"), CRS="EPSG:4978")["OUTPUT"]
    assert (layer.crs().authid(), layer.extent().xMinimum()) == ("EPSG:4326", pytest.approx(90))
    assert column(layer, "h_ell") == pytest.approx([100])
