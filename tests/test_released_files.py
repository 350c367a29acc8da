"""Every file that a release wrote opens whole, and the algorithms that took it still do. All work is on copies."""

import csv
import json
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import rasterio
from in_qgis import band, column, points, run
from osgeo import gdal
from places import SHARED
from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtGui import QImage

from orthogeoid import core
from orthogeoid.ui.workbench.layers import Contents
from reference import polar
from synthetic import MM

RELEASED = SHARED / "released"
FILES = sorted(path.relative_to(RELEASED) for path in RELEASED.rglob("*") if path.is_file())
FILES = [path for path in FILES if path.as_posix() != "README.md"]
RELEASES = sorted({path.parts[0] for path in FILES})

FAR_TERRAIN = 1.5 * MM
"""The files do not record how much of the Alps their DEM held. Beyond it, they had the coarse world relief."""
ONLY_IN_TAGS = ("AREA_OR_POINT", "band_roles", "choices")

# What wrote each file, and the bands or fields that it has in every release.
RASTERS = {
    "density": ("builddensitymodel", "density sigma"),
    "correction": ("correctiongrid", "c_total c_terrain c_normal c_shell"),
    "nt_disturbance": ("ntdisturbance", "nt_dist sigma"),
    "geoid": (
        "computegeoid",
        "geoid quasigeoid sigma n_ref n_near n_far n_centre n_zero pite pite_atm s_near s_far s_ref s_dem s_density "
        "coverage",
    ),
}
LATER_RASTERS = {
    "density_from_gravity": ("estimatedensity", "density sigma resolved s_column"),
    "fitted_quasigeoid": ("fitgeoid", "geoid sigma corrector"),
}
VECTORS = {
    "units": (None, "name rock density sigma"),
    "bodies": (None, "name rock density contrast top top_depth bottom bot_depth dip dip_dir"),
    "contours": ("correctiongrid", "level is_index length"),
    "heights": (
        "(correct|assess)heights",
        "c_terrain c_density c_nt c_normal c_shell c_total h_rigorous c_mader dem_offset c_dens_3d status "
        "s_total s_terrain s_density s_nt",
    ),
}


@pytest.fixture(scope="module")
def copies(qgis, shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    for path in FILES:
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(RELEASED / path, folder / path)
    yield folder
    QgsProject.instance().clear()


def check_raster(path):
    algorithm, names = (RASTERS | LATER_RASTERS)[path.stem]
    layer = QgsRasterLayer(str(path))
    assert (layer.isValid(), layer.crs().authid()) == (True, "EPSG:4326")
    with rasterio.open(path) as raster:
        assert set(names.split()) <= set(raster.descriptions)
        assert (layer.bandCount(), raster.tags()["algorithm"]) == (raster.count, f"orthogeoid:{algorithm}")
        for number, (name, unit) in enumerate(zip(raster.descriptions, raster.units, strict=True), 1):
            stored, grid = raster.read(number, masked=True).filled(np.nan), core.read_grid(path, band=number)
            assert np.isfinite(stored).any()
            np.testing.assert_array_equal(grid.values, stored)
            assert (grid.transform, grid.unit or None) == (raster.transform, unit or None)
            assert name in layer.bandName(number)
            assert layer.dataProvider().bandStatistics(number).maximumValue == pytest.approx(np.nanmax(stored))


def check_raster_style(path):
    stored = [(float(item.get("value")), item.get("label")) for item in ElementTree.parse(path).iter("item")]
    shader = (layer := QgsRasterLayer(str(path.with_suffix(".tif")))).renderer().shader().rasterShaderFunction()
    assert (layer.renderer().type(), len(stored) > 2) == ("singlebandpseudocolor", True)
    assert [(item.value, item.label) for item in shader.colorRampItemList()] == stored


def check_raster_metadata(path):
    (layer := QgsRasterLayer(str(path.with_suffix(".tif")))).loadDefaultMetadata()
    assert layer.metadata().abstract() == ElementTree.parse(path).findtext("abstract")
    with rasterio.open(path.with_suffix(".tif")) as raster:
        recorded = {name: value for name, value in raster.tags().items() if name not in ONLY_IN_TAGS}
    assert dict(line.split(": ", 1) for line in layer.metadata().abstract().splitlines()) == recorded


def check_vector(path):
    algorithm, names = VECTORS[path.stem]
    with closing(sqlite3.connect(path)) as database:
        ((table,),) = database.execute("SELECT table_name FROM gpkg_contents WHERE data_type = 'features'")
        cursor = database.execute(f'SELECT * FROM "{table}" ORDER BY fid')
        stored = dict(zip((field[0] for field in cursor.description), zip(*cursor, strict=True), strict=True))
        ((style,),) = database.execute("SELECT styleQML FROM layer_styles")
    layer, style = QgsVectorLayer(str(path)), ElementTree.fromstring(style)
    assert (layer.isValid(), layer.crs().authid()) == (True, "EPSG:4326")
    assert [feature.geometry().isGeosValid() for feature in layer.getFeatures()] == [True] * len(stored.pop("geom"))
    assert set(names.split()) <= set(stored)
    assert {name: tuple(column(layer, name)) for name in layer.fields().names()} == stored
    assert layer.renderer().type() == style.find("renderer-v2").get("type")
    for field in style.iterfind("fieldConfiguration/field"):
        widget = layer.editorWidgetSetup(layer.fields().indexOf(field.get("name")))
        assert widget.type() == field.find("editWidget").get("type")
    if algorithm:
        layer.loadDefaultMetadata()
        assert re.search(f"algorithm: orthogeoid:{algorithm}\n", layer.metadata().abstract())
    else:
        assert int(layer.customProperty("orthogeoid/format")) >= 1
        _, *choices = layer.editorWidgetSetup(layer.fields().indexOf("rock")).config()["map"]
        table = core.RockTable.read()
        assert [name for choice in choices for name in choice.values() if not table.match(name)[1]] == []


def check_wordings(path):
    with path.with_suffix(".csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    table, layer = core.RockTable.read(path.with_suffix(".csv")), QgsVectorLayer(str(path.with_suffix(".csv")))
    assert [table.match(row["wording"])[0].density for row in rows] == [float(row["density"]) for row in rows] != []
    layer.loadDefaultMetadata()
    assert layer.metadata().abstract() == ElementTree.parse(path.with_suffix(".qmd")).findtext("abstract")


def check_project(path):
    """tests/ui/test_desktop.py opens it in the workbench."""
    project = QgsProject.instance()
    assert project.read(str(path.with_name("slv.qgz")))
    layers = {Path(layer.source().partition("|")[0]).name: layer for layer in project.mapLayers().values()}
    assert {name for name, layer in layers.items() if layer.isValid()} == set(PROJECT_FILES) - {"slv.qgz"}
    state, (scenario,) = (json.loads(project.readEntry("OrthoGeoid", key)[0]) for key in ("workbench", "scenarios"))
    assert all(project.mapLayer(state[name]["layer"]) for name in ("DEM", "BODIES", "GRAVITY"))
    assert len(Contents.unpacked(scenario["bodies"]).bodies()) > 0
    project.clear()


PROJECT_FILES = ("slv.qgz", "bodies.gpkg", "slv_dem.tif", "slv_stations.gpkg")
CHECKS = {f"workbench/{name}": check_project for name in PROJECT_FILES}
CHECKS |= dict.fromkeys(("wordings.csv", "wordings.qmd"), check_wordings)
CHECKS |= {f"{name}.gpkg": check_vector for name in VECTORS} | {
    name + extension: check
    for name in RASTERS | LATER_RASTERS
    for extension, check in ((".tif", check_raster), (".qml", check_raster_style), (".qmd", check_raster_metadata))
}


@pytest.mark.parametrize("path", FILES, ids=str)
def test_each_file_opens_whole(copies, path):
    name = "/".join(path.parts[1:])
    assert name in CHECKS, f"Nothing here knows {path}: open it, and feed it to the algorithms that take it."
    CHECKS[name](copies / path)


@pytest.fixture(scope="module", params=RELEASES)
def files(request, copies):
    return {path.stem: str(path) for kind in ("tif", "gpkg") for path in (copies / request.param).glob(f"*.{kind}")}


@pytest.fixture(scope="module")
def dem(shared, files):
    """The part of the Alps that b7fa48d had is known: it gives that release's terrain term bit for bit."""
    alps, folder = str(shared / "data/alps/alps_3s.tif"), Path(files["geoid"]).parent
    if folder.name != "b7fa48d":
        return alps
    gdal.Translate(part := str(folder.parent / "valais.tif"), alps, srcWin=(1080, 960, 780, 600))
    return part


@pytest.fixture(scope="module")
def ground(files, dem):
    return {"DEM": dem, "DENSITY": files["density"], "BODIES": files["bodies"]}


@pytest.fixture(scope="module")
def marks(files):
    """The position and the fields of the released heights."""
    layer = QgsVectorLayer(files["heights"])
    x, y = np.array([tuple(feature.geometry().asPoint()) for feature in layer.getFeatures()]).T
    fields = {name: np.array(column(layer, name)) for name in layer.fields().names()}
    return fields | {"x": x, "y": y, "height": fields[height_field(files)]}


def height_field(files):
    return "H" if "H" in QgsVectorLayer(files["heights"]).fields().names() else "height"


def has_band(path, name):
    with rasterio.open(path) as raster:
        return name in raster.descriptions


def cells_of(path):
    west, south, east, north = (grid := core.read_grid(path)).bounds
    return {"EXTENT": f"{west},{east},{south},{north}", "RESOLUTION": grid.transform.a}


@pytest.fixture(scope="module")
def inner(files, marks):
    """Which of them lie within the geoid's outermost nodes."""
    return np.isfinite(core.read_grid(files["geoid"]).sample(marks["x"], marks["y"], strict=True))


def at_marks(algorithm, files, **inputs):
    return run(algorithm, INPUT=files["heights"], HEIGHT_FIELD=height_field(files), **inputs)["OUTPUT"]


def sampled(path, marks, number=1):
    return core.read_grid(path, band=number).sample(marks["x"], marks["y"])


def test_the_rock_units_give_the_density_model_again(files):
    found = run("builddensitymodel", INPUT=files["units"], RESOLUTION=cells_of(files["density"])["RESOLUTION"])[
        "OUTPUT"
    ]
    assert core.read_grid(found).bounds == pytest.approx(core.read_grid(files["density"]).bounds)
    for name in ("density", "sigma"):
        np.testing.assert_allclose(band(found, name), band(files["density"], name), atol=0.01)


def test_the_density_and_the_bodies_give_the_heights_again(files, ground, marks):
    """Without c_nt, which is the built-in model's and not the files'."""
    ground, c_nt = ground | {"BUILTIN_MODEL": False}, np.nan_to_num(marks["c_nt"].astype(float))
    found = at_marks("correctheights", files, **ground)
    assert min(np.abs(marks[name]).max() for name in ("c_density", "c_dens_3d")) > 30 * MM
    bounds = dict.fromkeys(("c_terrain", "c_total", "h_rigorous", "c_mader"), FAR_TERRAIN)
    for name, bound in (bounds | dict.fromkeys(("c_density", "c_dens_3d", "s_density"), 0.1 * MM)).items():
        stored = marks[name] - (c_nt if name in ("c_total", "h_rigorous") else 0)
        np.testing.assert_allclose(column(found, name), stored, atol=bound, rtol=0, err_msg=name)
    # The first release left the missing c_nt out of its total sigma.
    s_nt = np.nan_to_num(marks["s_nt"].astype(float))
    parts = np.linalg.norm([column(found, "s_terrain"), column(found, "s_density"), s_nt], axis=0)
    np.testing.assert_allclose(parts, marks["s_total"], atol=0.1 * MM, rtol=0)
    converted = at_marks("convertheights", files, FROM=3, TO=6, **ground)
    np.testing.assert_allclose(column(converted, "h_rigorous"), column(found, "h_rigorous"), atol=0.001 * MM, rtol=0)


def test_the_density_and_the_bodies_serve_grids_and_gravity(files, ground, marks):
    at = np.abs(marks["c_dens_3d"]).argmax()
    x, y = marks["x"][at], marks["y"][at]
    cell = {"EXTENT": f"{x - 0.005},{x + 0.005},{y - 0.005},{y + 0.005}", "RESOLUTION": 0.01}
    corrections = run("correctiongrid", **ground, **cell)["OUTPUT"]
    assert band(corrections, "c_density")[0, 0] == pytest.approx(marks["c_density"][at], abs=0.1 * MM)

    effects = at_marks("topographiceffects", files, **ground)
    grids = core.read_grid(ground["DEM"]), core.read_grid(files["density"])
    lateral = polar.terms(grids[:1], grids[1], marks["x"][2], marks["y"][2])["dte_rho"]
    assert column(effects, "dte_rho")[2] - column(effects, "dte_3d")[2] == pytest.approx(lateral, abs=0.02)
    on_geoid = run("densityeffect", **ground, **cell, STEP=1000)["OUTPUT"]
    assert band(on_geoid, "n_pite")[0, 0] == pytest.approx(column(effects, "pite_rho")[at], abs=0.1 * MM)

    stations = points(marks["x"], marks["y"], H=marks["height"], g=980_700 - 0.25 * marks["height"])
    job = {"INPUT": stations, "HEIGHT_FIELD": "H", "GRAVITY_FIELD": "g", "OUTLIER_LIMIT": 0}
    plain, dense = (run("gravityanomalies", **job, **own)["OUTPUT"] for own in ({"DEM": ground["DEM"]}, ground))
    added = np.subtract(column(dense, "helmert"), column(plain, "helmert"))
    assert added == pytest.approx(np.add(column(effects, "dte_rho"), column(effects, "site_rho")), abs=0.05)


def test_the_disturbance_gives_its_term(files, dem, marks):
    job = {"DEM": dem, "NT_DISTURBANCE": files["nt_disturbance"], "BUILTIN_MODEL": False}
    found = at_marks("correctheights", files, **job)
    given = {"nt_disturbance": core.read_grid(files["nt_disturbance"]), "field": None}
    given["errors"] = core.InputErrors(disturbance_grid=core.read_grid(files["nt_disturbance"], band=2))
    expected = core.correct_heights(core.Ground(core.read_grid(dem)), marks["x"], marks["y"], marks["height"], **given)
    assert np.abs(expected.c_nt).max() > 10 * MM
    for name in ("c_nt", "s_nt"):
        assert column(found, name) == pytest.approx(getattr(expected, name), abs=0.001 * MM)
    converted = at_marks("convertheights", files, FROM=3, TO=6, **job)
    assert column(converted, "h_rigorous") == pytest.approx(expected.h_rigorous, abs=0.001 * MM, rel=0)


@pytest.mark.parametrize("kind", [0, 1], ids=["geoid", "quasigeoid"])
def test_the_geoid_is_tested_used_and_exported(files, marks, inner, tmp_path, kind):
    with rasterio.open(files["geoid"]) as raster:
        own_sigma = raster.descriptions.index("s_quasi" if kind and "s_quasi" in raster.descriptions else "sigma")
    surface, sigma = sampled(files["geoid"], marks, 1 + kind), sampled(files["geoid"], marks, 1 + own_sigma)
    job = {"GEOID": files["geoid"], "GEOID_KIND": kind}
    layer = points(marks["x"], marks["y"], N=surface + 0.25)
    fit = run("congruency", INPUT=layer, UNDULATION_FIELD="N", HEIGHT_KIND=kind, **job)
    assert (fit["COUNT"], fit["MEAN"], fit["STD"]) == pytest.approx((inner.sum(), 0.25, 0), abs=0.01 * MM)
    assert np.array(column(fit["OUTPUT"], "res_sigma"))[inner] == pytest.approx(sigma[inner], rel=1e-4)
    # From Helmert heights with the geoid, and from normal heights with the quasigeoid.
    converted = at_marks("convertheights", files, FROM=3 - kind, TO=7, **job)
    expected = (marks["height"] + surface)[inner]
    assert np.array(column(converted, "h_ellips"))[inner] == pytest.approx(expected, abs=0.01 * MM, rel=0)
    exported = run("exportgeoid", INPUT=files["geoid"], SURFACE=kind, OUTPUT=str(tmp_path / "a.gtx"))["OUTPUT"]
    np.testing.assert_allclose(gdal.Open(exported).ReadAsArray(), band(files["geoid"], ("geoid", "quasigeoid")[kind]))


def test_the_heights_serve_as_corrections_and_the_geoid_is_imported(files, marks, inner, tmp_path):
    imported = run("importgrid", INPUT=files["geoid"])["OUTPUT"]
    np.testing.assert_allclose(core.read_grid(imported).values, band(files["geoid"], "geoid"))
    layer = points(marks["x"], marks["y"], h=marks["h_rigorous"] + sampled(imported, marks), H=marks["height"])
    job = {"ELLIPSOIDAL_FIELD": "h", "HEIGHT_FIELD": "H", "GEOID": imported, "CORRECTIONS": files["heights"]}
    found = run("congruency", INPUT=layer, **job, REPORT=str(tmp_path / "a.html"))
    assert np.array(column(found["OUTPUT"], "residual"))[inner] == pytest.approx(marks["c_total"][inner], abs=0.01 * MM)
    # With all the terms, nothing is left.
    page = (tmp_path / "a.html").read_text().replace("−", "")
    assert f"(c_shell)</td><td>{inner.sum()}</td>" + "<td>0.00</td>" * 5 in page


def test_the_correction_grid_and_its_contours_are_made_again(files, dem):
    grid, lines = core.read_grid(files["correction"]), QgsVectorLayer(files["contours"])
    job = cells_of(files["correction"]) | {"BUILTIN_MODEL": has_band(files["correction"], "c_nt")}
    interval = float(np.diff(np.unique(column(lines, "level"))).min().round(6))
    found = run("correctiongrid", DEM=dem, **job, INTERVAL=interval, CONTOURS="TEMPORARY_OUTPUT")
    for name in RASTERS["correction"][1].split():
        stored = band(files["correction"], name)
        np.testing.assert_allclose(band(found["OUTPUT"], name), stored, atol=FAR_TERRAIN, rtol=0)
    assert set(column(lines, "level")) == set(column(found["CONTOURS"], "level"))
    for line in lines.getFeatures():
        x, y = np.array([(vertex.x(), vertex.y()) for vertex in line.geometry().vertices()]).T
        np.testing.assert_allclose(grid.sample(x, y), line["level"], atol=0.001 * MM)


def test_the_later_outputs_serve_as_inputs(copies, shared):
    dem = str(shared / "data/alps/alps_3s.tif")
    files = {path.name: str(path) for path in (copies / "b7fa48d").iterdir()}
    job = {"INPUT": files["units.gpkg"], "LITHOLOGY_FIELD": "rock", "TABLE": files["wordings.csv"], "RESOLUTION": 0.01}
    densities = band(run("builddensitymodel", **job)["OUTPUT"], "density")
    assert (densities.min(), densities.max()) == pytest.approx((2590, 2750))

    x, y, normal = [7.15, 7.3], [45.9, 45.95], np.array([2000.0, 2500.0])
    job = {"INPUT": points(x, y, H=normal), "HEIGHT_FIELD": "H", "BUILTIN_MODEL": False}
    found = run("convertheights", **job, FROM=2, TO=7, GEOID=files["fitted_quasigeoid.tif"])["OUTPUT"]
    expected = normal + core.read_grid(files["fitted_quasigeoid.tif"]).sample(x, y)
    assert column(found, "h_ellips") == pytest.approx(expected, abs=0.01 * MM, rel=0)

    found = run("correctheights", **job, DEM=dem, DENSITY=files["density_from_gravity.tif"])["OUTPUT"]
    ground = core.Ground(core.read_grid(dem), density=core.read_grid(files["density_from_gravity.tif"]))
    expected = core.correct_heights(ground, x, y, normal, field=None).c_density
    assert column(found, "c_density") == pytest.approx(expected, abs=0.001 * MM)


@pytest.mark.parametrize("name", RASTERS)
def test_each_grid_is_mapped_with_the_heights_on_it(files, tmp_path, name):
    found = run("correctionmap", INPUT=files[name], POINTS=files["heights"], OUTPUT=str(tmp_path / "a.png"), DPI=72)
    page = QImage(found["OUTPUT"])
    assert len({page.pixel(x, y) for x in range(0, page.width(), 5) for y in range(0, page.height(), 5)}) > 100
    layout = QgsProject.instance().layoutManager().layoutByName(found["LAYOUT"])
    assert files["heights"] in {layer.source().split("|")[0] for layer in layout.referenceMap().layers()}
    assert f"Grid: {Path(files[name]).name}" in layout.itemById("notes").text()
    # Their styles had even arms, and must not pass for the user's own.
    tint = layout.referenceMap().layers()[-1].renderer().shader().rasterShaderFunction()
    assert tint.colorRampType() == tint.Type.Discrete
    QgsProject.instance().clear()
