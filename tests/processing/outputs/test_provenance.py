"""Outputs get passed on. They name their inputs, and hold no folder, password or token of theirs."""

import re
import shutil
import subprocess
import sys
import zipfile
from urllib.parse import quote

import pytest
import rasterio
from harness.mirror import serving
from in_qgis import Log, abstract, run
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsProperty,
    QgsRasterLayer,
    QgsVectorLayer,
)
from user_files import EXTENT, small_job, write_inputs

from orthogeoid import core

FOLDER, PASSWORD, TOKEN = "SECRETfolder", "SECRETpassword", "SECRETtoken"
COMPARISON = {"ELLIPSOIDAL_FIELD": "h_ell", "HEIGHT_FIELD": "H"}


@pytest.fixture(scope="module")
def folder(qgis, tmp_path_factory):
    (folder := tmp_path_factory.mktemp("work") / FOLDER).mkdir()
    write_inputs(folder)
    points, dem = str(folder / "points.geojson"), str(folder / "dem.tif")
    gdal.VectorTranslate(str(folder / "survey.gpkg"), points, layerName="marks")
    spatial = {"format": "SQLite", "datasetCreationOptions": ["SPATIALITE=YES"], "layerCreationOptions": ["LAUNDER=NO"]}
    gdal.VectorTranslate(str(folder / "survey.sqlite"), points, layerName="marks", **spatial)
    gdal.VectorTranslate(str(folder / "survey.csv"), points, layerCreationOptions=["GEOMETRY=AS_XY"])
    gdal.Translate(str(folder / "relief.gpkg"), dem, creationOptions=["RASTER_TABLE=ground"])
    gdal.Translate(str(folder / "relief.nc"), dem)
    with zipfile.ZipFile(folder / "all.zip", "w") as archive:
        for name in ("points.geojson", "dem.tif"):
            archive.write(folder / name, f"{FOLDER}/{name}")
    return folder


@pytest.fixture(scope="module")
def web(folder):
    """In a process of its own, since QGIS holds Python's lock while it reads."""
    command = [sys.executable, "-u", "-m", "http.server", "--bind", "127.0.0.1", "--directory", folder.parent, "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        port = re.search(r"port (\d+)", server.stdout.readline())[1]
        yield f"http://user:{PASSWORD}@127.0.0.1:{port}/{FOLDER}"
        server.terminate()


@pytest.fixture
def out(tmp_path):
    (out := tmp_path / FOLDER).mkdir()
    return out


def texts_of(path):
    yield path.read_bytes().replace(b"\0", b"")
    if path.suffix == ".pdf":
        # Without the blanks, since a line may break within a word.
        yield b"".join(subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, check=True).stdout.split())
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            yield from map(archive.read, archive.namelist())


def leaks(files):
    QgsProject.instance().clear()
    files = [path for path in files if path.is_file()]
    assert files
    found = ((path.name, re.findall(rb".{0,40}SECRET.{0,20}", text)) for path in files for text in texts_of(path))
    return [(name, marks[0]) for name, marks in found if marks]


def is_loaded(source):
    """QGIS 3.22 takes fewer kinds of source as mere text than later ones."""
    return QgsProcessingUtils.mapLayerFromString(source, QgsProcessingContext()) is not None


class InDatabase(QgsVectorLayer):
    """Reads a file, but gives the source of a database, and is named after that as Processing would name it."""

    def __init__(self, path, provider, source):
        # A provider puts the source into its own form, so the two need not be the same to the letter.
        super().__init__(str(path), f"{source} ")
        self.providerType, self.source, self.publicSource = lambda: provider, lambda: source, lambda: source


FEATURES = {
    "a path": ("ogr", "{folder}/points.geojson", "points.geojson"),
    "a GeoPackage": ("ogr", "{folder}/survey.gpkg|layername=marks|subset=name != 'SECRET'", "survey.gpkg (marks)"),
    "an archive": ("ogr", f"/vsizip/{{folder}}/all.zip/{FOLDER}/points.geojson", "all.zip"),
    "SpatiaLite": ("spatialite", "dbname='{folder}/survey.sqlite' table=\"marks\" (geometry)", "survey.sqlite (marks)"),
    "text": ("delimitedtext", "file://{folder}/survey.csv?type=csv&xField=X&yField=Y&crs=EPSG:4326", "survey.csv"),
    "a virtual layer": ("virtual", "?layer=ogr:{quoted}%2Fpoints.geojson:marks:UTF-8", "virtual"),
    "the web": ("ogr", f"{{web}}/points.geojson?token={TOKEN}", "points.geojson"),
    "the web by GDAL": ("ogr", f"/vsicurl/{{web}}/points.geojson?sig=a/{TOKEN}", "points.geojson"),
}
DATABASES = {
    "PostGIS": ("postgres", f"dbname='a' user='me' password='my {PASSWORD}' table=\"s\".\"marks\" (geom)", "marks"),
    "a query": ("postgres", f"dbname='a' table=\"(SELECT * FROM dblink('{PASSWORD}'))\" (geom)", "postgres"),
    "PostGIS by GDAL": ("ogr", f"PG:dbname=a password='my/{PASSWORD}.x'|layername=marks", "PG (marks)"),
    "PostGIS by address": ("ogr", f"postgresql://me:{PASSWORD}@127.0.0.1/a|layername=marks", "postgresql (marks)"),
    "Oracle by GDAL": ("ogr", f"OCI:me/{PASSWORD}@a", "OCI"),
    "SQL Server": ("mssql", f"dbname='a' password='{PASSWORD}' table=\"s\".\"marks\" (geom)", "marks"),
    "WFS": ("WFS", f"url='http://127.0.0.1/{FOLDER}?key={TOKEN}' password='{PASSWORD}'", "WFS"),
    "a key as the address": ("ogr", f"ESRIJSON:http://127.0.0.1/{FOLDER}/{TOKEN}", "ogr"),
}
RASTERS = {
    "a GeoPackage": ("GPKG:{folder}/relief.gpkg:ground", "relief.gpkg (ground)"),
    "netCDF": ('NETCDF:"{folder}/relief.nc":Band1', "relief.nc"),
    "an archive": (f"/vsizip/{{folder}}/all.zip/{FOLDER}/dem.tif", "all.zip"),
    "a virtual raster": ("vrt://{folder}/dem.tif?bands=1", "dem.tif"),
    "the web": (f"/vsicurl/{{web}}/dem.tif?sig=a/{TOKEN}", "dem.tif"),
}


@pytest.mark.parametrize("kind", [*FEATURES, *DATABASES])
def test_features_of_any_provider(folder, web, out, kind):
    provider, source, name = (FEATURES | DATABASES)[kind]
    source = source.format(folder=folder, quoted=quote(str(folder), safe=""), web=web)
    is_real = kind in FEATURES
    layer = (
        QgsVectorLayer(source, source, provider) if is_real else InDatabase(folder / "survey.gpkg", provider, source)
    )
    job = COMPARISON | {"GEOID": str(folder / "geoid.tif"), "REPORT": str(out / "a.html")}
    found = run("congruency", INPUT=layer, OUTPUT=str(out / "a.gpkg"), **job)
    assert f"parameter_INPUT: {name}\n" in abstract(QgsVectorLayer(found["OUTPUT"]))
    if is_real and is_loaded(text := source if provider == "ogr" else f"{provider}://{source}"):
        run("congruency", INPUT=text, OUTPUT=str(out / "b.shp"), **job)
    if kind in ("a virtual layer", "the web"):
        run("correctionmap", INPUT=job["GEOID"], POINTS=layer, OUTPUT=str(out / "a.pdf"), DPI=50)
    assert leaks(out.rglob("*")) == []


@pytest.mark.parametrize("kind", RASTERS)
def test_rasters_of_any_driver(folder, web, out, kind):
    source, name = RASTERS[kind]
    source = source.format(folder=folder, web=web)
    dem = source if is_loaded(source) else QgsRasterLayer(source, source)
    job = {"DEM": dem, "EXTENT": dem, "RESOLUTION": 0.05, "BUILTIN_MODEL": False}
    grid = run("correctiongrid", **job, OUTPUT=str(out / "a.tif"), CONTOURS=str(out / "a.gpkg"))["OUTPUT"]
    with rasterio.open(grid) as raster:
        assert raster.tags()["parameter_DEM"] == name
    run("correctionmap", INPUT=grid, DEM=QgsRasterLayer(source, source), OUTPUT=str(out / "a.pdf"), DPI=50)
    assert leaks(out.rglob("*")) == []
    assert "SECRET" not in core.read_grid(source).name


def test_a_source_in_any_form_of_value(folder, out, project, monkeypatch):
    monkeypatch.chdir(folder.parent)
    layer = project.addMapLayer(QgsVectorLayer(str(folder / "survey.gpkg"), "GNSS/levelling: 2026"))
    layer.selectAll()
    job = {
        "INPUT": QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True),
        "GEOID": f"{FOLDER}/geoid.tif",
        "GEOID_SIGMA": None,
        "OTHER_GEOIDS": [str(folder / "geoid.tif"), QgsRasterLayer(str(folder / "geoid.tif"))],
        "DEM": QgsProperty.fromExpression(f"'{folder}/' || 'dem.tif'"),
    }
    found = run("congruency", **job, **COMPARISON, OUTPUT=str(out / "a.xlsx"), REPORT=str(out / "a.html"))
    assert "GNSS/levelling: 2026" in (out / "a.html").read_text()
    recorded = abstract(QgsVectorLayer(found["OUTPUT"]))
    for line in ("INPUT: survey.gpkg (selected features)", "GEOID: geoid.tif", "DEM: dem.tif"):
        assert f"parameter_{line}\n" in recorded
    assert leaks(out.rglob("*")) == []


def test_every_algorithm_with_its_defaults(folder, shared):
    inputs = set(folder.iterdir())
    with serving() as mirror:
        mirror.add_list(shared, 90)
        mirror.add_geoids(shared)
        mirror.add_tile(36, -85, lambda longitude, _: 400 + 0 * longitude)
        mirror.files = {f"{TOKEN}/{place}": content for place, content in mirror.files.items()}
        mirror.url += f"/{TOKEN}"
        for algorithm in QgsApplication.processingRegistry().providerById("orthogeoid").algorithms():
            # It saves the service's file as it is.
            if algorithm.name() == "fetchmodel":
                continue
            job = small_job(algorithm, folder, mirror)
            for name in (one.name() for one in algorithm.destinationParameterDefinitions()):
                job[name] = job[name].replace("old_", f"{algorithm.name()}_")
            run(algorithm.name(), Log(), **job)
    assert leaks(set(folder.rglob("*")) - inputs) == []


def test_a_map_does_not_print_what_a_released_grid_recorded(shared, out):
    grid = shutil.copyfile(shared / "released/b7fa48d/correction.tif", out.parent / "correction.tif")
    with rasterio.open(grid, "r+") as raster:
        raster.update_tags(
            parameter_DEM=f"/vsicurl/http://127.0.0.1/{FOLDER}/valais.tif?token={TOKEN}",
            parameter_BODIES=f"PG:dbname=a password={PASSWORD}",
            parameter_DENSITY=f"GPKG:/{FOLDER}/rocks.gpkg:density",
            parameter_EXTENT=EXTENT,
        )
    found = run("correctionmap", INPUT=str(grid), OUTPUT=str(out / "a.pdf"), DPI=50)
    assert (
        "DEM: valais.tif"
        in QgsProject.instance().layoutManager().layoutByName(found["LAYOUT"]).itemById("notes").text()
    )
    assert leaks(out.rglob("*")) == []
