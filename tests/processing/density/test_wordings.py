"""builddensitymodel on the wording of maps, and its table of wordings there and back."""

import csv

import pytest
from in_qgis import Log, column, memory_layer, run
from qgis.core import QgsProcessingException, QgsVectorLayer, edit
from shapely.geometry import box

from orthogeoid.core import read_grid

LONG = "Grès rouges, " + 30 * "très fins, " + 'dits "bigarrés";\net argilites'
TEXTS = ["granite", LONG, "-Xyz", "Schiefer", "007"]


def strip_of(*columns):
    rows = [(box(at, 0, at + 1, 1).wkt, *cells) for at, cells in enumerate(zip(*columns, strict=True))]
    return memory_layer(rows, [f"f{at}:string(0)" for at in range(len(columns))], "EPSG:4326", "Polygon")


def densities(layer, log=None, **more):
    path = run("builddensitymodel", log, INPUT=layer, RESOLUTION=1, **{"LITHOLOGY_FIELD": "f0", **more})["OUTPUT"]
    return read_grid(path).values[0].tolist()


@pytest.mark.parametrize("suffix", ["csv", "gpkg", "xlsx", "ods"])
def test_the_edited_table_wins(tmp_path, suffix):
    path = str(tmp_path / f"wordings.{suffix}")
    first = densities(strip_of(TEXTS), OUTPUT_TABLE=path)
    assert densities(strip_of(TEXTS), log := Log(), TABLE=path) == pytest.approx(first, nan_ok=True)
    assert any("doubtful" in warning and "Schiefer" in warning for warning in log.warnings)
    table = QgsVectorLayer(path)
    edits = {
        "gran": ("density", 2601),
        "Grès": ("density", 2302),
        "-Xyz": ("read_as", "basalt"),
        "007": ("density", 2004),
    }
    with edit(table):
        for row in table.getFeatures():
            if change := edits.get(row["wording"].lstrip("'")[:4]):
                table.changeAttributeValue(row.id(), table.fields().indexOf(change[0]), change[1])
    del table
    assert densities(strip_of([*TEXTS, "Gabbro"]), TABLE=path) == pytest.approx([2601, 2302, 2900, 2650, 2004, 3000])


def test_the_table_as_a_french_spreadsheet_saves_it(tmp_path):
    densities(strip_of(TEXTS), OUTPUT_TABLE=str(path := tmp_path / "wordings.csv"))
    with path.open(encoding="utf-8-sig") as file:
        header, *rows = csv.reader(file)
    for row in rows:
        row[3:5] = ("2,45", "0,05") if row[0].startswith("Grès") else (cell.replace(".", ",") for cell in row[3:5])
    with path.open("w", encoding="cp1252", newline="") as file:
        csv.writer(file, delimiter=";").writerows([header, *rows])
    assert densities(strip_of(TEXTS), TABLE=str(path))[:2] == pytest.approx([2655, 2450])


def test_further_fields_and_the_built_in_rocks_under_an_own_table(tmp_path):
    layer = strip_of(["granite", None, "Morrison Formation"], ["basalt", "", "X"], ["basalt", "Gneisses", "shale"])
    assert densities(layer, OTHER_FIELDS=["f1", "f2"]) == pytest.approx([2655, 2750, 2600])
    (path := tmp_path / "own.csv").write_text("rock,density\ngneiss,2800\n")
    own = {"LITHOLOGY_FIELD": "f2", "TABLE": str(path)}
    assert densities(layer, **own, BUILTIN_ROCKS=False) == pytest.approx(
        [float("nan"), 2800, float("nan")], nan_ok=True
    )
    assert densities(layer, **own) == pytest.approx([2900, 2800, 2600])


def test_a_table_in_a_code_page(tmp_path):
    (path := tmp_path / "rocks.csv").write_text("rock,density\nбазальт,2990\n", encoding="cp1251")
    assert densities(strip_of(["базальт"]), TABLE=str(path), ENCODING="cp1251") == pytest.approx([2990])
    with pytest.raises(QgsProcessingException, match=r"is not Unicode.*give its encoding"):
        densities(strip_of(["базальт"]), TABLE=str(path))


def test_each_wording_of_real_maps_gets_a_density(shared):
    source = str(shared / "faults/rock_names/units.geojson")
    table = run("builddensitymodel", INPUT=source, LITHOLOGY_FIELD="lith", OUTPUT_TABLE="TEMPORARY_OUTPUT")[
        "OUTPUT_TABLE"
    ]
    found = dict(zip((row["wording"] for row in table.getFeatures()), column(table, "density"), strict=True))
    assert len(found) == 19
    assert all(density >= 917 for density in found.values())
    assert found["tuff"] < found["basalt tuff cone"] < found["basalt, tuff"] < found["Basaltic rock"]
    assert 2525 < found["basanite, trachyte, rhyolite"] < 2900
