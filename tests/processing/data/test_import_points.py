import csv

import pytest
from in_qgis import column, run
from osgeo import ogr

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
    expected = correct_heights(Ground(DEM), LON, LAT, HEIGHT, gravity=GRAVITY).c_total
    assert column(run("correctheights", **job)["OUTPUT"], "c_total") == pytest.approx(expected, abs=0.005 * MM)
    run("correctheights", **job, OUTPUT=str(tmp_path / "out.csv"))
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as table:
        assert [row["name"] for row in csv.DictReader(table)][:2] == ["'=1+1", "<b>x</b>"]
