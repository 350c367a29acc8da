"""The downloads, from a mirror on the loopback, and importpoints."""

import csv
import time

import pytest
import rasterio
from harness.mirror import serving, tile_place
from in_qgis import Log, column, points, run
from osgeo import ogr
from qgis.core import QgsProcessingException, QgsRasterLayer, QgsSettings, QgsVectorLayer

from orthogeoid import core
from orthogeoid.core import Ground, correct_heights
from synthetic import MM, mountains, scattered

FAIRBANKS = "-147.72,-147.68,64.79,64.81 [EPSG:4326]"


@pytest.fixture
def fairbanks(mirror, shared):
    mirror.add_list(shared, 30)
    real = shared / "data/services/copernicus_glo30_fairbanks_crop.tif"
    mirror.files[tile_place(64, -148, 30)] = real.read_bytes()
    return {"EXTENT": FAIRBANKS, "SOURCE": 1, "MARGIN": 1, "MIRROR": mirror.url}


def tags(path):
    with rasterio.open(path) as raster:
        return raster.tags()


def test_a_dem_says_what_it_is_and_its_credit_outlives_two_steps(fairbanks, tmp_path):
    marks = points([466_700.0], [7_186_300.0], "EPSG:32606", H=[135.0])
    dem = run("fetchdem", log := Log(), **fairbanks | {"EXTENT": marks})["OUTPUT"]
    credit, grid = tags(dem)["credits"], core.read_grid(dem)
    assert credit.startswith("Produced using Copernicus WorldDEM-30 © DLR")
    assert (tags(dem)["vertical_datum"], log.warnings) == ("EGM2008 height (EPSG:3855)", [])
    assert (grid.shape[1] * grid.cell_sides[0], grid.shape[0] * grid.cell_sides[1]) == pytest.approx(
        (2050, 2050), abs=50
    )
    assert QgsRasterLayer(dem).crs().isGeographic()
    corrected = run("correctheights", INPUT=marks, HEIGHT_FIELD="H", DEM=dem, OUTPUT=str(tmp_path / "a.gpkg"))["OUTPUT"]
    normal = run("convertheights", INPUT=corrected, HEIGHT_FIELD="H", OUTPUT=str(tmp_path / "b.shp"))["OUTPUT"]
    (layer := QgsVectorLayer(normal)).loadDefaultMetadata()
    assert layer.metadata().rights() == [credit]
    assert tags(run("correctiongrid", DEM=dem, RESOLUTION=0.01)["OUTPUT"])["credits"] == credit


def test_points_on_both_sides_of_the_antimeridian_get_the_short_way(mirror, shared):
    mirror.add_list(shared, 90)
    for extent in (points([179.99, -179.99], [30, 30.01], H=[0, 0]), "179.99,-179.99,30,30.01 [EPSG:4326]"):
        dem = core.read_grid(run("fetchdem", EXTENT=extent, MARGIN=0, MIRROR=mirror.url)["OUTPUT"])
        assert dem.bounds == pytest.approx((179.99, 30, 180.01, 30.01), abs=0.001)


def test_cancel_leaves_no_file(mirror, fairbanks, tmp_path, own_cache, monkeypatch):
    monkeypatch.setattr("orthogeoid.core.files.downloads.downloader.PAUSES", (1, 1, 1))
    mirror.faults[tile_place(64, -148, 30)] = ["cut"] * 4
    assert run("fetchdem", Log(cancel_at=3), **fairbanks, OUTPUT=str(tmp_path / "dem.tif")) == {}
    time.sleep(0.2)
    assert [*tmp_path.iterdir(), *own_cache.glob("downloads/**/*.tif")] == []


def test_the_proxy_of_qgis_is_used_but_for_its_exceptions(mirror, fairbanks):
    settings = QgsSettings()
    with serving() as proxy:
        proxy.files = {"tileList.txt": mirror.files["tileList.txt"]}
        options = {"Enabled": True, "Type": "HttpProxy", "Host": "127.0.0.1", "Port": proxy.server_port, "User": "ann"}
        try:
            for key, value in options.items():
                settings.setValue(f"proxy/proxy{key}", value)
            with pytest.raises(QgsProcessingException, match="404"):
                run("fetchdem", **fairbanks)
            assert (len(proxy.requests), all(proxy.logins), mirror.requests) == (2, True, [])
            settings.setValue("proxy/proxyType", "Socks5Proxy")
            with pytest.raises(QgsProcessingException, match="HTTP proxy"):
                run("fetchdem", **fairbanks)
            settings.setValue("proxy/noProxyUrls", [mirror.url])
            run("fetchdem", **fairbanks)
            assert (len(proxy.requests), len(mirror.requests)) == (2, 1)
        finally:
            settings.remove("proxy")


def test_the_geoids_at_a_border_are_offered_and_the_countrys_own_is_fetched(mirror, shared):
    mirror.add_geoids(shared)
    besancon = {"EXTENT": "5.9,6.1,47.2,47.3 [EPSG:4326]", "MIRROR": mirror.url}
    offered = run("fetchgeoid", log := Log(), load=True, LIST_ONLY=True, **besancon)["OFFERED"]
    assert ("LHN95" in offered, mirror.requests, log.errors) == (True, ["files.geojson"], [])
    found = tags(run("fetchgeoid", log := Log(), **besancon)["OUTPUT"])
    assert [found[key] for key in ("source", "quantity", "height_system")] == [
        "fr_ign_RAF20.tif",
        "quasigeoid",
        "normal",
    ]
    assert ("IGN France" in found["credits"], "LHN95" in log.warnings[0]) == (True, True)
    run("fetchgeoid", log := Log(), NAME="g1999u06", **besancon)
    assert "covers only 0 %" in log.warnings[0]
    with pytest.raises(QgsProcessingException, match="area of work"):
        run("fetchgeoid", MIRROR=mirror.url)


def test_a_model_arrives_as_published(mirror, shared, tmp_path):
    place, content = "getmodel/gfc/06a6fa/GGM05S.gfc", (shared / "data/models/GGM05S.gfc").read_bytes()
    mirror.files = {"tom_longtime": f'<a href="/{place}">'.encode(), place: content}
    run("fetchmodel", NAME="GGM05S", MIRROR=mirror.url, OUTPUT=str(tmp_path / "model.gfc"))
    assert (tmp_path / "model.gfc").read_bytes() == content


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
