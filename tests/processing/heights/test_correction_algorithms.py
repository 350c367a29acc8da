"""correctheights and correctiongrid."""

import numpy as np
import pytest
import rasterio
from in_qgis import Log, column, memory_layer, points, run
from pyproj import Transformer
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsRasterLayer,
    QgsRasterRange,
    QgsVectorLayer,
)

from orthogeoid.core import Ground, correct_heights, read_grid
from reference import polar
from synthetic import MM, geographic, mountains, rocks, save, scattered

DEM = mountains()
LON, LAT = scattered(DEM, 5, margin=0.3)
HEIGHT = DEM.sample(LON, LAT)
NEW_FIELDS = [
    "c_terrain",
    "c_density",
    "c_nt",
    "c_normal",
    "c_shell",
    "c_total",
    "h_rigorous",
    "c_mader",
    "dem_offset",
    "status",
    "s_total",
    "s_terrain",
    "s_density",
    "s_nt",
]


@pytest.fixture(scope="module")
def expected():
    return correct_heights(Ground(DEM), LON, LAT, HEIGHT, field=None).c_total


@pytest.fixture
def job(dem_file):
    return {"INPUT": points(LON, LAT, H=HEIGHT), "HEIGHT_FIELD": "H", "DEM": dem_file}


def test_the_alps_points_from_another_crs(shared, alps_points):
    x, y = Transformer.from_crs(4326, 32632, always_xy=True).transform(alps_points["lon"], alps_points["lat"])
    output = run(
        "correctheights",
        INPUT=points(x, y, "EPSG:32632", H=alps_points["height"], g=alps_points["gravity"]),
        HEIGHT_FIELD="H",
        GRAVITY_FIELD="g",
        DEM=str(shared / "data/alps/alps_3s.tif"),
        DENSITY=str(shared / "data/alps/made_up_density.tif"),
        WORLD_RELIEF=False,
        BUILTIN_MODEL=False,
    )["OUTPUT"]
    terms = ("c_terrain", "c_density", "c_normal", "c_shell")
    for term in (*terms, "c_mader"):
        np.testing.assert_allclose(column(output, term), alps_points[term], atol=0.05 * MM, rtol=0)
    rigorous = alps_points["height"] + sum(alps_points[term] for term in terms)
    np.testing.assert_allclose(column(output, "h_rigorous"), rigorous, atol=0.05 * MM, rtol=0)
    assert output.crs().authid() == "EPSG:32632"


def test_the_tower_and_a_constant_disturbance(tmp_path):
    flat, constant = (
        save(geographic(np.full((9, 9), value), 86.5, 28.5, 0.1), tmp_path / f"{value}.tif") for value in (0, 200)
    )
    layer = points([86.9], [28.0], H=[8800.0], g=[977_800.0])
    options = {"WORLD_RELIEF": False, "ON_SURFACE": False, "NT_DISTURBANCE": constant, "GRAVITY_FIELD": "g"}
    output = run("correctheights", INPUT=layer, HEIGHT_FIELD="H", DEM=flat, **options, BUILTIN_MODEL=False)["OUTPUT"]
    assert column(output, "c_terrain") == pytest.approx([-8.84805], abs=0.01 * MM)
    assert column(output, "c_nt") == pytest.approx([-200 * 8800**2 / 6_379_809 / 978_173], rel=2e-3)


def test_only_the_required_parameters_give_a_partial_total_and_say_so(job, expected):
    output = run("correctheights", log := Log(), **job, BUILTIN_MODEL=False)["OUTPUT"]
    assert output.fields().names() == ["H", *NEW_FIELDS]
    assert column(output, "c_density") == column(output, "c_nt") == [None] * 5
    np.testing.assert_allclose(column(output, "c_total"), expected, atol=1e-6)
    assert sum("total is partial" in warning for warning in log.warnings) == 2
    assert log.percents == sorted(log.percents)
    assert log.percents[-1] == 100


def test_every_row_is_kept(job, expected):
    here = f"({LON[0]} {LAT[0]})"
    rows = [
        (f"MULTIPOINT({here})", f"{HEIGHT[0]:.4f}".replace(".", ",")),
        ("MULTIPOINT((9 45))", "500"),
        (f"MULTIPOINT({here})", None),
        (f"MULTIPOINT({here})", "lost"),
        ("", "500"),
        (f"MULTIPOINT({here}, (7.1 45.9))", "500"),
    ]
    output = run(
        "correctheights", **job | {"INPUT": memory_layer(rows, ["H:string"], kind="MultiPoint")}, BUILTIN_MODEL=False
    )["OUTPUT"]
    assert column(output, "status") == ["ok", "outside the DEM", "no height", "no height", *["no valid position"] * 2]
    assert column(output, "c_total") == [pytest.approx(expected[0], abs=1e-6), *[None] * 5]
    assert column(output, "H") == [row[1] for row in rows]


def test_clashing_fields_are_kept_under_other_names(job, tmp_path):
    layer = points(LON, LAT, h=HEIGHT + 50, H=HEIGHT, Status=["old"] * 5, FID=["a"] * 5)
    output = QgsVectorLayer(
        run("correctheights", **job | {"INPUT": layer, "OUTPUT": str(tmp_path / "a.gpkg")}, BUILTIN_MODEL=False)[
            "OUTPUT"
        ]
    )
    assert output.fields().names() == ["fid", "h", "H_1", "Status_1", "FID_1", *NEW_FIELDS]
    assert (column(output, "Status_1"), column(output, "status")) == (["old"] * 5, ["ok"] * 5)
    np.testing.assert_allclose(column(output, "dem_offset"), 0, atol=0.01)


def test_selected_features_only(job, expected, project):
    project.addMapLayer(layer := job["INPUT"])
    layer.selectByIds([2, 4])
    output = run(
        "correctheights", **job | {"INPUT": QgsProcessingFeatureSourceDefinition(layer.id(), True)}, BUILTIN_MODEL=False
    )["OUTPUT"]
    np.testing.assert_allclose(sorted(column(output, "c_total")), sorted(expected[[1, 3]]), atol=1e-6)


def test_the_crs_and_nodata_given_to_a_layer_count(job, expected, tmp_path):
    values = DEM.values.copy()
    values[0, 0] = 12_345
    layer = QgsRasterLayer(save(geographic(values, 7, 46, 1 / 1200), tmp_path / "bare.tif", crs=None), "bare")
    with pytest.raises(QgsProcessingException, match="'bare' has no coordinate reference system"):
        run("correctheights", **job | {"DEM": layer}, BUILTIN_MODEL=False)
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(12_345, 12_345)])
    np.testing.assert_allclose(
        column(run("correctheights", **job | {"DEM": layer}, BUILTIN_MODEL=False)["OUTPUT"], "c_total"),
        expected,
        atol=0.01 * MM,
    )


def without_crs():
    layer = points(LON, LAT, H=HEIGHT)
    layer.setCrs(QgsCoordinateReferenceSystem())
    return layer


@pytest.mark.parametrize(
    ("layer", "message"),
    [
        (without_crs, "'benchmarks' has no coordinate reference system"),
        (lambda: points(LON + 2, LAT, H=HEIGHT), "do not overlap the DEM"),
        (lambda: points(LON, LAT, H=["BM 1"] * 5), "The field 'H' of 'benchmarks' holds text such as 'BM 1'"),
        (lambda: points(LON, LAT, height=HEIGHT), "has no field 'H'. Its fields are: height"),
        (lambda: memory_layer([], ["H:double"]), "has no points"),
        (lambda: memory_layer([("LINESTRING(7 46, 8 46)", 1.0)], ["H:double"], kind="LineString"), "not a point layer"),
    ],
)
def test_bad_points_get_a_message_and_leave_the_old_output(job, tmp_path, layer, message):
    (target := tmp_path / "out.gpkg").write_text("old")
    with pytest.raises(QgsProcessingException, match=message) as raised:
        run("correctheights", log := Log(), **job | {"INPUT": layer(), "OUTPUT": str(target)}, BUILTIN_MODEL=False)
    assert "Traceback" not in str(raised.value) + "".join(log.errors)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out.gpkg", "old")]


@pytest.mark.parametrize("percent", [5, 10.001, 85])
def test_cancel_leaves_no_file(job, tmp_path, percent):
    lon, lat = scattered(DEM, 20_000)
    layer = points(lon, lat, H=DEM.sample(lon, lat))
    assert (
        run(
            "correctheights",
            log := Log(percent),
            **job | {"INPUT": layer, "OUTPUT": str(tmp_path / "a.shp")},
            BUILTIN_MODEL=False,
        )
        == {}
    )
    assert not log.errors
    assert not list(tmp_path.iterdir())


def test_a_layer_can_be_added_to_a_geopackage(job, tmp_path):
    path = run("correctheights", **job, OUTPUT=str(tmp_path / "all.gpkg"), BUILTIN_MODEL=False)["OUTPUT"]
    run("correctheights", **job, OUTPUT=f"ogr:dbname='{path}' table=\"second\" (geom)", BUILTIN_MODEL=False)
    for name in ("all", "second"):
        layer = QgsVectorLayer(f"{path}|layername={name}")
        assert (layer.featureCount(), layer.renderer().type()) == (5, "graduatedSymbol")


EXTENT = "7.05,7.15,45.85,45.95 [EPSG:4326]"


def test_bands_layout_and_values(dem_file, tmp_path):
    density = save(rocks(mountains()), tmp_path / "rocks.tif")
    path = run(
        "correctiongrid",
        DEM=dem_file,
        DENSITY=density,
        WORLD_RELIEF=False,
        EXTENT=EXTENT,
        RESOLUTION=0.01,
        BUILTIN_MODEL=False,
    )["OUTPUT"]
    with rasterio.open(path) as raster:
        assert raster.descriptions == ("c_total", "c_terrain", "c_density", "c_normal", "c_shell")
        assert set(raster.units) == {"m"}
        assert (raster.shape, tuple(raster.bounds)) == ((10, 10), pytest.approx((7.05, 45.85, 7.15, 45.95)))
        bands = raster.read()
    np.testing.assert_allclose(bands[1:].sum(axis=0), bands[0], atol=1e-6)
    expected = polar.terms([mountains()], rocks(mountains()), 7.085, 45.925)
    assert bands[1:3, 2, 3] == pytest.approx([expected["c_terrain"], expected["c_density"]], abs=0.15 * MM)


def test_contours_lie_on_their_levels(dem_file, tmp_path):
    found = run(
        "correctiongrid",
        DEM=dem_file,
        EXTENT=EXTENT,
        INTERVAL=0.02,
        CONTOURS=str(tmp_path / "lines.gpkg"),
        BUILTIN_MODEL=False,
    )
    grid, lines = read_grid(found["OUTPUT"]), QgsVectorLayer(found["CONTOURS"])
    multiples = np.array(column(lines, "level")) / 0.02
    assert len(set(multiples)) > 3
    np.testing.assert_allclose(multiples, multiples.round(), atol=1e-9)
    assert column(lines, "is_index") == (multiples.round() % 5 == 0).tolist()
    for feature in lines.getFeatures():
        x, y = np.array([(vertex.x(), vertex.y()) for vertex in feature.geometry().vertices()]).T
        np.testing.assert_allclose(grid.sample(x, y), feature["level"], atol=1e-6)


def test_an_extent_in_another_crs(dem_file):
    grid = read_grid(
        run("correctiongrid", DEM=dem_file, EXTENT="790000,793000,5760000,5763000 [EPSG:3857]", BUILTIN_MODEL=False)[
            "OUTPUT"
        ]
    )
    assert grid.bounds[0] == pytest.approx(np.degrees(790_000 / 6_378_137))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"EXTENT": "10,11,40,41 [EPSG:4326]"}, "does not overlap"),
        ({"RESOLUTION": 1e-7}, "the limit is"),
        ({"CONTOURS": "/proc/lines.gpkg"}, "could not be written"),
    ],
)
def test_bad_settings_get_a_message_and_no_file(dem_file, tmp_path, options, message):
    with pytest.raises(QgsProcessingException, match=message):
        run("correctiongrid", DEM=dem_file, OUTPUT=str(tmp_path / "a.tif"), **options, BUILTIN_MODEL=False)
    assert not list(tmp_path.iterdir())


def test_outputs_that_collide_are_named(dem_file, tmp_path):
    with pytest.raises(QgsProcessingException, match="Two outputs are both"):
        run("densityeffect", DEM=dem_file, CONTOURS=str(tmp_path / "a.gpkg"), AREA=str(tmp_path / "a.gpkg"))
    run(
        "correctiongrid",
        log := Log(),
        DEM=dem_file,
        RESOLUTION=0.05,
        OUTPUT=str(tmp_path / "a.tif"),
        CONTOURS=str(tmp_path / "a.shp"),
        BUILTIN_MODEL=False,
    )
    assert "share one style file" in log.warnings[0]
    assert "singlebandpseudocolor" in (tmp_path / "a.qml").read_text()


def test_a_web_layer_is_refused():
    tiles = QgsRasterLayer("type=xyz&url=file:///nowhere/{z}/{x}/{y}.png", "tiles", "wms")
    with pytest.raises(QgsProcessingException, match="'tiles' is a web or virtual layer"):
        run("correctiongrid", DEM=tiles, BUILTIN_MODEL=False)


@pytest.mark.parametrize("percent", [1, 97])
def test_cancel_leaves_the_old_files(dem_file, tmp_path, percent):
    (tmp_path / "a.tif").write_text("old")
    outputs = {"OUTPUT": str(tmp_path / "a.tif"), "CONTOURS": str(tmp_path / "a.gpkg")}
    assert run("correctiongrid", Log(percent), DEM=dem_file, **outputs, BUILTIN_MODEL=False) == {}
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.tif", "old")]
