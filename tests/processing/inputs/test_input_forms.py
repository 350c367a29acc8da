"""Each form of an input must give what the clean one does, or a message that names the cause."""

from dataclasses import replace

import numpy as np
import pytest
import rasterio
from affine import Affine
from in_qgis import Log, column, memory_layer, points, run
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeature,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsRasterRange,
    QgsVectorLayer,
)

from synthetic import MM, geographic, mountains, rocks, rough, save, scattered

DEM = replace(mountains(), values=mountains().values.round())
LON, LAT = scattered(DEM, 12, margin=0.1)
HEIGHT = DEM.sample(LON, LAT)
GRAVITY = 980_400 - 0.2 * HEIGHT
FOOT = 0.3048


def corrected(layer=None, log=None, field="c_total", **options):
    layer = layer or points(LON, LAT, H=HEIGHT, g=GRAVITY)
    options = {"HEIGHT_FIELD": "H", "GRAVITY_FIELD": "g", "WORLD_RELIEF": False} | options
    return column(run("correctheights", log, INPUT=layer, **options, BUILTIN_MODEL=False)["OUTPUT"], field)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("données d'entrée 高度")
    return {"DEM": save(DEM, folder / "modèle 1.tif"), "DENSITY": save(rocks(DEM), folder / "ρ.tif")}


@pytest.fixture(scope="module")
def clean(qgis, files):
    return pytest.approx(corrected(**files), abs=0.005 * MM)


def layer_of(shape, kind="Point", fields=("H:double", "g:double"), crs="EPSG:4326", form=float, factors=(1, 1)):
    rows = zip(LON, LAT, HEIGHT * factors[0], GRAVITY * factors[1], strict=True)
    return memory_layer([(shape.format(x, y), form(h), form(g)) for x, y, h, g in rows], fields, crs, kind)


def in_feet():
    """NAD27 with NGVD29 heights."""
    systems = map(QgsCoordinateReferenceSystem, ("EPSG:4326", "EPSG:7406"))
    shift = QgsCoordinateTransform(*systems, QgsProject.instance())
    places = [shift.transform(*place) for place in zip(LON, LAT, strict=True)]
    return points(*np.transpose([(one.x(), one.y()) for one in places]), "EPSG:7406", H=HEIGHT * 3937 / 1200, g=GRAVITY)


POINT = "POINT({} {})"
LAYERS = {
    "text": lambda: layer_of(POINT, fields=("H:string", "g:string"), form=lambda x: f" {x:.6f}".replace(".", ",")),
    "multipoints": lambda: layer_of("MULTIPOINT(({} {}))", "MultiPoint"),
    "z": lambda: layer_of("POINTZ({} {} 17)", "PointZ"),
    "m/s2": lambda: layer_of(POINT, factors=(1, 1e-5)),
    "Gal": lambda: layer_of(POINT, factors=(1, 1e-3)),
    "feet by the CRS": in_feet,
    "0 to 360": lambda: points(LON + 360, LAT, H=HEIGHT, g=GRAVITY),
    "h beside H": lambda: points(LON, LAT, h=HEIGHT + 50, H=HEIGHT, g=GRAVITY),
    "our own fields": lambda: points(LON, LAT, H=HEIGHT, g=GRAVITY, c_total=HEIGHT, STATUS=["old"] * 12),
}


@pytest.mark.parametrize("form", LAYERS)
def test_layers(files, clean, form):
    assert corrected(LAYERS[form](), **files) == clean


def test_feet_by_option_and_feet_that_nobody_declared(files, clean):
    layer = layer_of(POINT, factors=(1 / FOOT, 1))
    assert corrected(layer, HEIGHT_UNIT=2, **files) == clean
    with pytest.raises(QgsProcessingException, match="in feet"):
        corrected(layer, **files)


def test_a_selection_unsaved_edits_nulls_and_true_multipoints(project, files, clean):
    layer = layer_of("MULTIPOINT(({} {}))", "MultiPoint")
    project.addMapLayer(layer)
    layer.startEditing()
    last = list(layer.getFeatures())[-1]
    layer.deleteFeature(last.id())
    layer.addFeature(QgsFeature(last))
    in_any_order = pytest.approx(sorted(clean.expected), abs=0.001 * MM)
    assert sorted(corrected(layer, **files)) == in_any_order
    layer.selectAll()
    for wkt, height in ((f"MULTIPOINT(({LON[0]} {LAT[0]}))", None), ("MULTIPOINT((7.1 45.9),(7.11 45.9))", 1000)):
        extra = QgsFeature(layer.fields())
        extra.setGeometry(QgsGeometry.fromWkt(wkt))
        extra.setAttributes([height, 980_000])
        layer.addFeature(extra)
    selected = corrected(QgsProcessingFeatureSourceDefinition(layer.id(), True), **files)
    assert sorted(selected) == in_any_order
    log = Log()
    assert corrected(layer, log, **files).count(None) == 2
    assert any("several points" in warning for warning in log.warnings)
    layer.rollBack()


def test_swapped_coordinates_are_named(files):
    with pytest.raises(QgsProcessingException, match="swapped"):
        corrected(points(LAT, LON, H=HEIGHT, g=GRAVITY), **files)


def test_heights_above_the_ellipsoid_in_the_dem_get_a_warning(files):
    log = Log()
    corrected(points(LON, LAT, H=HEIGHT - 51, g=GRAVITY), log, **files)
    assert any("ellipsoid" in warning for warning in log.warnings)


def stored(path, values=DEM.values, transform=DEM.transform, **settings):
    save(replace(DEM, values=values, transform=transform), path, dtype="float64")
    with rasterio.open(path, "r+") as raster:
        for name, value in settings.items():
            setattr(raster, name, (value,))
    return str(path)


def as_points(path):
    gdal.Translate(str(path), stored(path.with_name("area.tif")), metadataOptions=["AREA_OR_POINT=Point"])
    assert gdal.Open(str(path)).GetMetadataItem("AREA_OR_POINT") == "Point"
    return str(path)


def mosaic(path):
    west = stored(path.with_name("west.tif"), DEM.values[:, :100])
    east = stored(path.with_name("east.tif"), DEM.values[:, 100:], DEM.transform * Affine.translation(100, 0))
    gdal.BuildVRT(str(path.with_suffix(".vrt")), [west, east]).FlushCache()
    return str(path.with_suffix(".vrt"))


RASTERS = {
    "south up": lambda path: stored(path, DEM.values[::-1], DEM.transform * Affine(1, 0, 0, 0, -1, 240)),
    "turned": lambda path: stored(path, np.rot90(DEM.values), DEM.transform * Affine(0, -1, 240, 1, 0, 0)),
    "scale and offset": lambda path: stored(path, (DEM.values - 500) * 10, scales=0.1, offsets=500),
    "feet": lambda path: stored(path, DEM.values / FOOT, units="ft"),
    "0 to 360": lambda path: stored(path, transform=Affine.translation(360, 0) * DEM.transform),
    "pixel is point": as_points,
    "mosaic": mosaic,
}


@pytest.mark.parametrize("form", RASTERS)
def test_rasters(tmp_path, files, clean, form):
    found = corrected(DEM=RASTERS[form](tmp_path / "dem.tif"), DENSITY=files["DENSITY"])
    assert found == pytest.approx(clean.expected, abs=0.03 * MM)


def test_a_dem_in_feet_by_option_and_density_in_grams(tmp_path, files, clean):
    grams = save(replace(rocks(DEM), values=rocks(DEM).values / 1000), tmp_path / "grams.tif")
    assert corrected(DEM=stored(tmp_path / "dem.tif", DEM.values / FOOT), DEM_UNIT=2, DENSITY=grams) == clean


@pytest.mark.parametrize(("mark", "declared"), [(-32768, True), (-32768, False), (-9999, False), (-88.8888, False)])
def test_every_mark_of_a_void_is_as_nan(tmp_path, mark, declared):
    values = DEM.values.copy()
    values[100:104, 100:104] = np.nan
    expected = corrected(DEM=stored(tmp_path / "nan.tif", values))
    marked = replace(DEM, values=np.nan_to_num(values, nan=mark))
    found = corrected(DEM=save(marked, tmp_path / "marked.tif", nodata=mark if declared else None))
    assert found == pytest.approx(expected, abs=0.001 * MM)


def test_the_sea_floor_is_as_sea_level(tmp_path):
    coast = DEM.values.copy()
    coast[:, :12] = -3000
    found, expected = (
        corrected(DEM=stored(tmp_path / f"{n}.tif", np.maximum(coast, floor))) for n, floor in enumerate((-3000, 0))
    )
    assert found == pytest.approx(expected, abs=0.001 * MM)


def test_an_srtm_tile(tmp_path):
    tile = geographic(rough((1201, 1201)).round(), 7 - 1 / 2400, 46 + 1 / 2400, 1 / 1200)
    tile.values.astype(">i2").tofile(tmp_path / "N45E007.hgt")
    layer = points(LON, LAT, H=tile.sample(LON, LAT), g=GRAVITY)
    expected = corrected(layer, DEM=save(tile, tmp_path / "tile.tif"))
    assert corrected(layer, DEM=str(tmp_path / "N45E007.hgt")) == pytest.approx(expected, abs=0.001 * MM)


def test_web_tiles_are_refused(tmp_path):
    tiles = QgsRasterLayer(f"type=xyz&url={tmp_path.as_uri()}/{{z}}/{{x}}/{{y}}.png", "Terrain tiles", "wms")
    with pytest.raises(QgsProcessingException, match="'Terrain tiles' is a web"):
        corrected(DEM=tiles)


def test_our_own_metres_are_not_converted_again_in_a_crs_of_feet(files):
    first = run("correctheights", INPUT=in_feet(), HEIGHT_FIELD="H", **files, BUILTIN_MODEL=False)["OUTPUT"]
    again = run("convertheights", INPUT=first, HEIGHT_FIELD="h_rigorous", FROM=3, TO=3, BUILTIN_MODEL=False)["OUTPUT"]
    assert column(again, "h_helmert") == pytest.approx(HEIGHT, abs=0.5)


def test_nodata_set_on_a_geoid_layer_counts(tmp_path):
    values = np.full(DEM.shape, 50.0)
    values[:, :120] = 0
    geoid = QgsRasterLayer(stored(tmp_path / "geoid.tif", values))
    geoid.dataProvider().setUserNoDataValue(1, [QgsRasterRange(0, 0)])
    found = run("congruency", INPUT=points(LON, LAT, N=0 * LON + 50), UNDULATION_FIELD="N", GEOID=geoid)["OUTPUT"]
    assert column(found, "n_model") == [None if east < 7.1 else pytest.approx(50) for east in LON]


def test_the_metadata_name_no_folder(tmp_path, files):
    (table := tmp_path / "marks.csv").write_text(f"x,y,H\n{LON[0]},{LAT[0]},{HEIGHT[0]}")
    layer = QgsVectorLayer(f"{table.as_uri()}?xField=x&yField=y&crs=EPSG:4326", "marks", "delimitedtext")
    record = (
        run("correctheights", INPUT=layer, HEIGHT_FIELD="H", **files, BUILTIN_MODEL=False)["OUTPUT"]
        .metadata()
        .abstract()
    )
    assert "parameter_INPUT: marks.csv" in record
    assert tmp_path.parent.name not in record
