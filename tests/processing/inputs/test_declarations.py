"""What a file declares is believed, and what we write declares itself."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
import rasterio
from in_qgis import Log, column, points, run
from pyproj import Transformer
from qgis.core import QgsProcessingException, QgsRasterLayer, QgsVectorLayer
from rasterio.enums import ColorInterp

from orthogeoid import core
from orthogeoid.core.files.rasters import declaration
from synthetic import MM, geographic, mountains, save, scattered

DEM = replace(small := mountains(shape=(40, 40)), values=small.values.round())
LON, LAT = scattered(DEM, 4, margin=0.2)
HEIGHT = DEM.sample(LON, LAT)
GEOID = geographic(50 + np.arange(25.0).reshape(5, 5) / 50, 6.75, 46.25, 0.1)
PROJ_GEOID = {"TYPE": "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL"}
NORMAL, HELMERT, RIGOROUS, ELLIPSOIDAL = 2, 3, 6, 7


def correct(layer=None, log=None, **options):
    options = {"HEIGHT_FIELD": "H", "WORLD_RELIEF": False} | options
    return run("correctheights", log, INPUT=layer or points(LON, LAT, H=HEIGHT), **options, BUILTIN_MODEL=False)[
        "OUTPUT"
    ]


def convert(geoid, log=None, layer=None, **options):
    options = {"HEIGHT_FIELD": "h", "FROM": ELLIPSOIDAL, "TO": HELMERT, "GEOID": geoid} | options
    return run("convertheights", log, INPUT=layer or points(LON, LAT, h=HEIGHT + 50), **options, BUILTIN_MODEL=False)[
        "OUTPUT"
    ]


def tagged(path, **tags):
    with rasterio.open(path, "r+") as raster:
        raster.update_tags(**tags)
    return path


@pytest.fixture(scope="module")
def dem(tmp_path_factory):
    return save(DEM, tmp_path_factory.mktemp("declared") / "dem.tif")


@pytest.mark.parametrize("dtype", ["uint16", "int16", "float32"])
def test_transparent_cells_are_voids(tmp_path, dtype):
    alpha = np.where(np.arange(40) < 10, 0, 255) * np.ones((40, 1))
    place = {"width": 40, "height": 40, "crs": DEM.wkt, "transform": DEM.transform}
    with rasterio.open(tmp_path / "dem.tif", "w", count=2, dtype=dtype, **place) as raster:
        raster.colorinterp = ColorInterp.gray, ColorInterp.alpha
        raster.write(np.array([DEM.values * (alpha > 0), alpha], dtype))
    np.testing.assert_array_equal(core.read_grid(tmp_path / "dem.tif").values, np.where(alpha, DEM.values, np.nan))


def test_a_mask_band_and_nodata_both_make_voids(tmp_path):
    path = save(geographic([[1, 2, -1], [4, 5, 6]], 7, 46, 1), tmp_path / "dem.tif", nodata=-1)
    with rasterio.open(path, "r+") as raster:
        raster.write_mask(np.array([[False, True, True], [True, True, True]]))
    np.testing.assert_array_equal(core.read_grid(path).values, [[np.nan, 2, np.nan], [4, 5, 6]])


def test_a_vertical_crs_of_depths_is_turned_into_heights(tmp_path):
    path = save(geographic([[20, -5], [30, 0]], 7, 46, 1), tmp_path / "sea.tif", crs="EPSG:4326+5715")
    np.testing.assert_array_equal(core.open_dem(path).values, [[-20, 5], [-30, 0]])


def test_nested_grids_give_what_proj_gives(tmp_path):
    random, path = np.random.default_rng(0), tmp_path / "nested.tif"
    pages = [((5, 5), 6.75, 47.25, 0.5), ((11, 11), 7.45, 46.55, 0.1), ((7, 7), 7.9, 45.8, 0.2)]
    for number, (shape, *place) in enumerate(pages):
        page = geographic(50 + random.random(shape), *place)
        profile = {"width": shape[1], "height": shape[0], "crs": "EPSG:4326", "transform": page.transform}
        more = {"APPEND_SUBDATASET": "YES"} if number else {}
        with rasterio.open(path, "w", driver="GTiff", count=1, dtype="float32", **profile, **more) as raster:
            raster.write(page.values, 1)
            raster.update_tags(**PROJ_GEOID)
    # In the first finer grid, in the coarse one, where the third overlaps it, and in the third alone.
    lon, lat = np.array([7.73, 8.41, 8.33, 8.87, 7.12, 9.13]), np.array([46.21, 46.04, 45.27, 45.13, 45.31, 44.77])
    proj = Transformer.from_pipeline(f"+proj=vgridshift +grids={path} +multiplier=1").transform(lon, lat, 0 * lon)[2]
    assert core.import_grid(path).bands["value"].sample(lon, lat) == pytest.approx(proj, abs=0.02 * MM)


def test_a_layer_is_read_as_qgis_shows_it(dem, tmp_path):
    expected = column(correct(DEM=dem), "c_total")
    common = float(DEM.values[20, 20])
    unticked = QgsRasterLayer(save(DEM, tmp_path / "unticked.tif", nodata=common), "unticked")
    unticked.dataProvider().setUseSourceNoDataValue(1, False)
    assert column(correct(DEM=unticked), "c_total") == expected

    # The world file puts it in the right place, and counts only with the option.
    misplaced = save(replace(DEM, transform=DEM.transform * DEM.transform.translation(5, 5)), tmp_path / "moved.tif")
    a, _, c, _, e, f = DEM.transform[:6]
    (tmp_path / "moved.tfw").write_text("\n".join(map(repr, (a, 0, 0, e, c + a / 2, f + e / 2))))
    opened = QgsRasterLayer(f"{misplaced}|option:GEOREF_SOURCES=WORLDFILE,INTERNAL", "moved")
    assert column(correct(DEM=opened), "c_total") == pytest.approx(expected, abs=0.001 * MM)


@pytest.mark.parametrize("name", ["out.gpkg", "out.shp", "TEMPORARY_OUTPUT"])
def test_a_height_is_not_corrected_twice(dem, tmp_path, name):
    once = correct(DEM=dem, OUTPUT=str(tmp_path / name) if "." in name else name)
    with pytest.raises(QgsProcessingException, match=r"rigorous orthometric heights, but .* Helmert heights"):
        correct(once, DEM=dem, HEIGHT_FIELD="h_rigorous")
    with pytest.raises(QgsProcessingException, match="corrections"):
        correct(once, DEM=dem, HEIGHT_FIELD="c_total")
    again = correct(once, DEM=dem)
    with pytest.raises(QgsProcessingException, match="rigorous"):
        correct(again, DEM=dem, HEIGHT_FIELD="h_rigoro_1")


def test_the_user_may_overrule_a_declaration(dem):
    normal = run("convertheights", INPUT=points(LON, LAT, H=HEIGHT), HEIGHT_FIELD="H", BUILTIN_MODEL=False)["OUTPUT"]
    with pytest.raises(QgsProcessingException, match="normal heights"):
        correct(normal, DEM=dem, HEIGHT_FIELD="h_normal")
    correct(normal, log := Log(), DEM=dem, HEIGHT_FIELD="h_normal", TRUST_INPUTS=True)
    assert any("normal heights" in warning for warning in log.warnings)


def test_a_released_output_is_not_corrected_twice(shared, dem, tmp_path):
    # QGIS writes to a GeoPackage that it only opens.
    layer = QgsVectorLayer(str(shutil.copy(shared / "released/f9bec0f/heights.gpkg", tmp_path)))
    with pytest.raises(QgsProcessingException, match="rigorous orthometric heights"):
        correct(layer, DEM=dem, HEIGHT_FIELD="h_rigorous")


def test_a_name_or_a_vertical_crs_is_a_hint(dem):
    named = correct(points(LON, LAT, h_normal=HEIGHT), DEM=dem, HEIGHT_FIELD="h_normal")
    in_evrf = correct(points(LON, LAT, "EPSG:7423", H=HEIGHT), DEM=dem)
    assert all("may hold normal heights" in status for layer in (named, in_evrf) for status in column(layer, "status"))


@pytest.mark.parametrize(
    ("band", "parameter", "found"),
    [
        ("free_air", "NT_DISTURBANCE", "free-air anomalies"),
        ("geoid", "NT_DISTURBANCE", "a geoid"),
        ("c_total", "DEM", "corrections"),
        ("density", "REGIONAL_DEM", "densities"),
        ("height", "DENSITY", "heights"),
    ],
)
def test_our_raster_is_refused_by_the_wrong_parameter(dem, tmp_path, band, parameter, found):
    core.write_grids(tmp_path / "ours.tif", {band: DEM})
    with pytest.raises(QgsProcessingException, match=f"declares that it holds {found}"):
        correct(**{"DEM": dem, parameter: str(tmp_path / "ours.tif")})


def test_released_and_national_grids_declare_themselves(shared):
    released = {"correction": "correction", "density": "density", "geoid": "geoid", "nt_disturbance": "nt_disturbance"}
    assert {name: declaration(shared / f"released/f9bec0f/{name}.tif").quantity for name in released} == released
    french = declaration(shared / "data/geoids/fr_ign_RAF20.tif")
    assert (french.quantity, french.height_system) == ("undulation", "normal")


@pytest.mark.parametrize("name", ["quasi.isg", "quasi.tif"])
def test_a_quasigeoid_taken_for_a_geoid_marks_every_row(tmp_path, name):
    core.export_geoid(GEOID, path := str(tmp_path / name), kind="quasigeoid")
    imported = run("importgrid", INPUT=path)["OUTPUT"]
    for model in (path, imported):
        assert all("is for normal heights" in status for status in column(convert(model, GEOID_KIND=0), "status"))
    assert not any("is for" in status for status in column(convert(path, TO=NORMAL, GEOID_KIND=1), "status"))


def test_a_national_model_gives_the_national_heights_unless_they_are_converted(tmp_path):
    path = tagged(save(GEOID, tmp_path / "raf.tif"), target_crs_epsg_code="5720", **PROJ_GEOID)
    log = Log()
    assert not any("is for" in status for status in column(convert(path, log), "status"))
    assert any("declares that it gives normal heights" in warning for warning in log.warnings)
    assert all("is for normal heights" in status for status in column(convert(path, TO=NORMAL), "status"))


def test_a_dem_that_declares_ellipsoidal_heights_says_so(dem, tmp_path):
    with rasterio.open(shutil.copy(dem, tmp_path / "ell.tif"), "r+") as raster:
        raster.crs = "EPSG:4979"
    result = correct(log=(log := Log()), DEM=str(tmp_path / "ell.tif"))
    assert any("declares ellipsoidal heights" in warning for warning in log.warnings)
    assert all("ellipsoidal" in status for status in column(result, "status"))


def test_a_crs_in_feet_without_a_height_unit_says_so(tmp_path):
    geoid = save(geographic(np.full((3, 3), -28.0), -82, 29, 1), tmp_path / "florida.tif")
    layer = points([656_166.0], [1_500_000.0], "EPSG:2236", h=[-10.0])
    assert "the CRS is in feet" in column(convert(geoid, layer=layer), "status")[0]
    in_feet = convert(geoid, layer=layer, HEIGHT_UNIT=3)
    assert column(in_feet, "h_helmert") == pytest.approx([28 - 3.048006], abs=0.01 * MM)
    assert "feet" not in column(in_feet, "status")[0]
