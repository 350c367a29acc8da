import numpy as np
import pytest
import rasterio
from in_qgis import Log, column, run
from qgis.core import QgsProcessingException, QgsRasterLayer, QgsVectorLayer

from orthogeoid.core import read_grid
from reference import polar
from synthetic import MM, mountains, rocks, save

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
