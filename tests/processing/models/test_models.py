import numpy as np
import pytest
import rasterio
from in_qgis import Log, abstract, band, column, points, run
from qgis.core import QgsProcessingException, QgsRasterLayer, QgsVectorLayer

from orthogeoid.core.models.choices import FUNCTIONALS

CHOICES = {name: index for index, name in enumerate(FUNCTIONALS)}


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp"])
def test_points_get_the_services_values_and_record_the_model(shared, tmp_path, name):
    rows = np.genfromtxt(shared / "data/icgem_results/EGM96_icgem_test_data.csv", delimiter=",", names=True)
    found = run(
        "modelpoints", INPUT=points(rows["longitude"], rows["latitude"], H=rows["h_over_geoid"]), HEIGHT_FIELD="H",
        MODEL=str(shared / "data/models/EGM96.gfc"), FUNCTIONALS=list(CHOICES.values()), OUTPUT=str(tmp_path / name),
        W0=62_636_860.85, TIDE_SYSTEM=0,
    )  # fmt: skip
    layer = QgsVectorLayer(found["OUTPUT"])
    for ours, theirs in (
        ("zeta_ell", "height_anomaly_ell"),
        ("pot_ell", "potential_ell"),
        ("dist", "gravity_disturbance"),
    ):
        assert column(layer, ours) == pytest.approx(rows[theirs], abs=1e-3, rel=0)
    assert set(column(layer, "model")) == {"EGM96, degrees 0 to 360, GRS80, tide_free"}
    assert "MODEL: EGM96.gfc" in abstract(layer)
    assert str(shared) not in abstract(layer)
    classes = layer.renderer().ranges()
    assert classes[0].upperValue() < np.median(rows["height_anomaly_ell"]) < classes[-1].lowerValue()


def test_a_grid_keeps_the_digits_of_gravity_and_records_the_model(shared):
    found = run(
        "modelgrid", MODEL=str(shared / "data/models/EGM96.gfc"), ELLIPSOID=1, EXTENT="-185,185,-95,95", RESOLUTION=10,
        FUNCTIONALS=[CHOICES["grav_ell"], CHOICES["zeta_ell"]], CONTOURS="TEMPORARY_OUTPUT",
    )  # fmt: skip
    expected = np.loadtxt(shared / "data/icgem_results/EGM96_gravity.gdf", skiprows=34)[:, 2]
    with rasterio.open(found["OUTPUT"]) as raster:
        assert raster.read(1).ravel() == pytest.approx(expected, abs=1e-3, rel=0)
        assert (raster.descriptions, raster.units) == (("grav_ell", "zeta_ell"), ("mGal", "m"))
        recorded = [raster.tags()[key] for key in ("model", "degrees", "ellipsoid", "tide_system")]
    assert recorded == ["EGM96", "0 to 360", "WGS84", "tide_free"]
    assert "ellipsoid: WGS84" in abstract(QgsRasterLayer(found["OUTPUT"]))
    assert found["CONTOURS"].featureCount() > 5


def test_the_services_grid_of_a_zero_tide_model_comes_with_its_w0_and_tide_system(shared):
    text = (shared / "data/icgem_results/GGM05S_n150_height_anomaly_ell.gdf").read_text().partition("end_of_head")[2]
    longitude, latitude, expected = np.loadtxt(text.splitlines()[1:]).T
    edges = (longitude.min() - 0.025, longitude.max() + 0.025, latitude.min() - 0.025, latitude.max() + 0.025)
    found = run(
        "modelgrid", MODEL=str(shared / "data/models/GGM05S.gfc"), MAX_DEGREE=150, FUNCTIONALS=[CHOICES["zeta_ell"]],
        ELLIPSOID=1, W0=62_636_851.7146, TIDE_SYSTEM=0, EXTENT=",".join(map(str, edges)), RESOLUTION=0.05,
    )  # fmt: skip
    assert band(found["OUTPUT"], "zeta_ell").ravel() == pytest.approx(expected, abs=1e-4, rel=0)


def test_the_model_alone_gives_a_world_map_and_a_dem_gives_its_own_area(shared, dem_file):
    model, log = str(shared / "data/models/eigen-6s.gfc"), Log()
    with rasterio.open(run("modelgrid", log, MODEL=model)["OUTPUT"]) as raster:
        assert (raster.descriptions, tuple(raster.bounds)) == (("geoid",), (-180, -90, 180, 90))
        assert (raster.read(1).min(), raster.read(1).max()) == pytest.approx((-107, 84), abs=2)
    assert "was taken at 2005-01-01" in log.warnings[0]
    found = run("modelgrid", MODEL=model, DEM=dem_file, FUNCTIONALS=[CHOICES["zeta"]], DATE="2009-01-01", TIDE_SYSTEM=2)
    with rasterio.open(found["OUTPUT"]) as raster, rasterio.open(dem_file) as dem:
        assert raster.transform == dem.transform
        assert (raster.tags()["model"], raster.tags()["tide_system"]) == ("EIGEN-6S at 2009-01-01", "zero_tide")


def test_a_file_that_is_no_model_is_named(dem_file):
    with pytest.raises(QgsProcessingException, match=r"dem\.tif' is not a"):
        run("modelgrid", MODEL=dem_file)
