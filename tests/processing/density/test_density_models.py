"""Building a density model, and what it does in topographiceffects and densityeffect."""

import csv

import numpy as np
import pytest
import rasterio
from in_qgis import Log, column, memory_layer, points, run
from qgis.core import QgsProcessingException, QgsRasterLayer, QgsVectorFileWriter, QgsVectorLayer, edit
from shapely.geometry import box

from orthogeoid.core import Body, Ground, RockTable, correct_heights, read_grid, write_grids
from reference.discs import DISCS
from synthetic import MM, disc, level, save

CASE = DISCS[1]
SQUARE = box(6.9, 44.9, 7.1, 45.1)
ON_AXIS = {"HEIGHT_FIELD": "H", "WORLD_RELIEF": False}


@pytest.fixture(scope="module")
def flat(tmp_path_factory):
    return save(level(2000, 6, 46, shape=(240, 240)), tmp_path_factory.mktemp("flat") / "flat.tif")


def polygons(rows, *fields, crs="EPSG:4326"):
    return memory_layer(rows, [field if ":" in field else f"{field}:double" for field in fields], crs, "Polygon")


def the_disc():
    layer = polygons([(disc(CASE.diameter).wkt, CASE.contrast, CASE.top, CASE.bottom)], "drho", "z1", "z0")
    return built(BODIES=layer, CONTRAST_FIELD="drho", TOP_FIELD="z1", BOTTOM_FIELD="z0")


def built(**parts):
    """The parameters DENSITY and BODIES of the model that builddensitymodel makes."""
    found = run("builddensitymodel", OUTPUT_BODIES="TEMPORARY_OUTPUT", **parts)
    return {"DENSITY": found.get("OUTPUT"), "BODIES": found.get("OUTPUT_BODIES")}


def on_axis(name, flat, log=None, **model):
    return run(name, log, INPUT=points([7], [45], H=[2000.0]), DEM=flat, **ON_AXIS, **model)["OUTPUT"]


def test_hamersley_from_its_rock_types_alone(shared):
    source = str(shared / "data/other/hamersley_geology.shp")
    path = run("builddensitymodel", log := Log(), INPUT=source, LITHOLOGY_FIELD="ROCKTYPE1", RESOLUTION=1 / 120)[
        "OUTPUT"
    ]
    assert not any("match" in warning for warning in log.warnings)
    with rasterio.open(path) as raster:
        assert (raster.descriptions, raster.units) == (("density", "sigma"), ("kg/m3", "kg/m3"))
    # The grid holds the same mass as the polygons, whose areas QGIS measures in their own CRS.
    table, grid = RockTable.read(), read_grid(path)
    units = [
        (unit.geometry().area(), table.match(unit["ROCKTYPE1"])[0].density)
        for unit in QgsVectorLayer(source).getFeatures()
    ]
    weights = np.cos(np.radians(grid.lonlat(np.zeros(grid.shape[0]), np.arange(grid.shape[0]))[1]))[:, None]
    mass = np.nansum((grid.values - 2670) * weights) * (111_195.08 / 120) ** 2
    assert mass == pytest.approx(sum(area * (density - 2670) for area, density in units), rel=0.005)
    styled = QgsRasterLayer(path)
    # The standard density is neither lighter nor denser, and so is neither blue nor red.
    assert styled.renderer().shader().shade(2670)[1:4] == (246, 243, 230)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_users_own_table_and_numeric_codes(tmp_path, suffix):
    table = memory_layer([("", "12", 2.35), ("", "granite", 2.7)], ["rock:string", "density:double"], kind="None")
    QgsVectorFileWriter.writeAsVectorFormat(
        table, path := str(tmp_path / f"rocks.{suffix}"), "UTF-8", driverName=suffix.upper()
    )
    layer = polygons([(SQUARE.wkt, 12.0)], "code")
    grid = read_grid(
        run("builddensitymodel", INPUT=layer, LITHOLOGY_FIELD="code", TABLE=path, RESOLUTION=0.1)["OUTPUT"]
    )
    np.testing.assert_allclose(grid.values, np.full((2, 2), 2350))


def test_a_density_model_from_polygons_equals_the_same_body(flat):
    layer = polygons([(SQUARE.wkt, 3000.0)], "density")
    raster = run("builddensitymodel", INPUT=layer)["OUTPUT"]
    lateral, body = (on_axis("correctheights", flat, **model) for model in ({"DENSITY": raster}, {"BODIES": layer}))
    assert column(body, "c_density") == pytest.approx(column(lateral, "c_density"), abs=0.01 * MM)
    assert column(body, "c_dens_3d") == column(body, "c_density")


def test_topographic_effects_of_a_disc(flat):
    output = on_axis("topographiceffects", flat, **the_disc())
    assert column(output, "dte_rho") == column(output, "dte_3d") == pytest.approx([CASE.dte], abs=0.002)
    assert column(output, "pite_rho") == pytest.approx([CASE.pite], rel=5e-4)
    assert output.renderer().ranges()[0].label().endswith("mGal")
    plain = on_axis("topographiceffects", flat)
    assert plain.fields().names() == [
        "H",
        "dte",
        "site",
        "pite",
        "dte_rho",
        "site_rho",
        "pite_rho",
        "dem_offset",
        "status",
    ]
    assert (column(plain, "dte_rho"), column(plain, "dte")) == ([None], column(output, "dte"))


def test_every_way_to_give_3d_density(flat, tmp_path):
    def raster(value):
        return level(value, 6.9, 45.1, 0.1, (2, 2))

    bodies = [Body(SQUARE, density=1000, bottom=1900), Body(SQUARE, density=2200, top=1900, bottom=1400)]
    expected = correct_heights(
        Ground(read_grid(flat), world_relief=False, bodies=bodies), 7, 45, 2000, field=None
    ).c_density
    write_grids(model := str(tmp_path / "model.tif"), {"lower": raster(2200), "upper": raster(1000)})
    interfaces = [save(raster(value), tmp_path / f"{value}.tif") for value in (100, 500)]
    by_depth = polygons(
        [(SQUARE.wkt, 1000.0, None, "100"), (SQUARE.wkt, 2.2, 100.0, "600,0")], "rho", "d1", "d2:string"
    )
    for parts in (
        {"BODIES": by_depth, "BODY_DENSITY_FIELD": "rho", "TOP_DEPTH_FIELD": "d1", "BOTTOM_DEPTH_FIELD": "d2"},
        {"INTERFACES": interfaces, "INTERFACE_KIND": 2, "INTERFACE_DENSITIES": "1000, 2200"},
        {"DENSITY_3D": model, "LEVELS": "1400 1900 2000"},
        {"DENSITY_3D": model, "LEVELS": "600,0; 100; 0", "LEVELS_ARE_DEPTHS": True},
    ):
        given = built(**parts)
        assert column(on_axis("correctheights", flat, **given), "c_density") == pytest.approx(expected, abs=0.01 * MM)
        grid = run(
            "correctiongrid",
            DEM=flat,
            WORLD_RELIEF=False,
            EXTENT="6.95,7.05,44.95,45.05",
            RESOLUTION=0.1,
            **given,
            BUILTIN_MODEL=False,
        )["OUTPUT"]
        assert read_grid(grid, band=3).values[0] == pytest.approx(expected, abs=0.01 * MM)


def test_the_effect_of_a_disc_on_the_geoid_with_all_its_layers(flat, project, tmp_path):
    outputs = dict.fromkeys(("OUTPUT_LATERAL", "OUTPUT_3D", "CONTOURS"), "TEMPORARY_OUTPUT") | {
        "AREA": str(tmp_path / "area.gpkg")
    }
    grid = {"EXTENT": "6.899,7.101,44.899,45.101", "RESOLUTION": 0.002, "STEP": 60}
    found = run("densityeffect", log := Log(), load=True, DEM=flat, WORLD_RELIEF=False, **the_disc(), **grid, **outputs)
    with rasterio.open(found["OUTPUT"]) as raster:
        assert raster.descriptions == ("n_total", "n_dte", "n_site", "n_pite", "dte", "n_lateral", "n_3d")
        assert raster.units == ("m", "m", "m", "m", "mGal", "m", "m")
        total, n_dte, n_site = raster.read()[:3]
    assert n_dte[50, 50] + n_site[50, 50] == pytest.approx(CASE.stokes, rel=2e-3)
    np.testing.assert_array_equal(read_grid(found["OUTPUT_3D"]).values, total)
    by_cells = np.count_nonzero(np.abs(total) > 0.005) * 0.22239**2 * np.cos(np.radians(45))
    assert found["AREA_KM2"] == found["AREA_3D_KM2"] == pytest.approx(by_cells, rel=0.02)
    area = QgsVectorLayer(found["AREA"])
    assert (column(area, "band"), column(area, "sign")) == (["n_total", "n_3d"], [-1, -1])
    renderers = sorted(layer.renderer().type() for layer in project.mapLayers().values())
    assert renderers == ["RuleRenderer"] * 2 + ["singlebandpseudocolor"] * 3
    # Loading the layers starts the bar anew.
    running = log.percents[: log.percents.index(100)]
    assert running == sorted(running)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (("sill", 300.0, "500", 900.0), r"bottom of feature 2 'sill' \(height 900 m\) is above its top"),
        (("sill", 300.0, "high", 900.0), "holds 'high' for feature 2 'sill'"),
        (("sill", None, "1500", 900.0), "neither a density nor a contrast for feature 2 'sill'"),
    ],
)
def test_a_wrong_body_is_named(flat, row, message):
    layer = polygons(
        [(SQUARE.wkt, "", 300.0, "1000", 0.0), (SQUARE.wkt, *row)], "name:string", "contrast", "top:string", "bottom"
    )
    with pytest.raises(QgsProcessingException, match=message):
        run("densityeffect", DEM=flat, BODIES=layer)


def test_a_bow_tie_and_a_body_in_the_air_are_named_in_the_log(flat):
    rows = [("POLYGON((6.9 44.9, 7.1 45.1, 7.1 44.9, 6.9 45.1, 6.9 44.9))", 2.9, None), (SQUARE.wkt, 2900.0, 2500.0)]
    on_axis("topographiceffects", flat, log := Log(), BODIES=polygons(rows, "density", "bottom"))
    for expected in ("g/cm3 for feature 1", "kept, for feature 1", "No effect comes from feature 2"):
        assert expected in "\n".join(log.warnings)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (lambda flat: {}, "Give rock units, a density raster, bodies"),
        (lambda flat: {"BODIES": polygons([(SQUARE.wkt, 1.0)], "x")}, "Choose the field"),
        (lambda flat: {"INTERFACES": [flat]}, "has 0 numbers, but needs 1"),
        (lambda flat: {"DENSITY_3D": flat, "LEVELS": "0-500"}, "must be numbers separated by commas"),
    ],
)
def test_incomplete_3d_density_is_named(flat, given, message):
    with pytest.raises(QgsProcessingException, match=message):
        built(**given(flat))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (lambda flat: {}, "no anomalous density"),
        (lambda flat: {"BODIES": polygons([(SQUARE.wkt, 1.0)], "x")}, "no field 'density' or .*builddensitymodel"),
        (lambda flat: {"DENSITY": polygons([(SQUARE.wkt, 1.0)], "x")}, "no field 'density', .*builddensitymodel"),
        (lambda flat: {"DENSITY": polygons([(SQUARE.wkt, 2900.0, 500.0)], "density", "bottom")}, "as the 3D bodies"),
        (lambda flat: {"INTERFACES": [flat], "LEVELS": "0"}, "no longer takes INTERFACES, LEVELS.*builddensitymodel"),
    ],
)
def test_what_must_first_be_built_into_a_model_is_named(flat, given, message):
    with pytest.raises(QgsProcessingException, match=message):
        run("densityeffect", DEM=flat, **given(flat))


def test_polygons_as_the_density_equal_the_model_that_is_built_from_them(flat):
    layer = polygons([(SQUARE.wkt, "basalt")], "rock:string")
    direct, prepared = (on_axis("correctheights", flat, **model) for model in ({"DENSITY": layer}, built(INPUT=layer)))
    assert abs(column(direct, "c_density")[0]) > 10 * MM
    for name in ("c_density", "s_density"):
        assert column(direct, name) == pytest.approx(column(prepared, name), abs=0.001 * MM)


def test_a_stratum_is_added_to_a_density_raster(flat, tmp_path):
    lateral, depth = (save(level(value, 6.9, 45.1, 0.1, (2, 2)), tmp_path / f"{value}.tif") for value in (2900, 100))
    bodies = [Body(SQUARE, density=1000, bottom=1900), Body(SQUARE, density=2900, top=1900)]
    expected = correct_heights(Ground(read_grid(flat), world_relief=False, bodies=bodies), 7, 45, 2000, field=None)
    model = built(DENSITY=lateral, INTERFACES=[depth], INTERFACE_DENSITIES="1000")
    found = column(on_axis("correctheights", flat, **model), "c_density")
    assert found == pytest.approx(expected.c_density, abs=0.01 * MM)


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
