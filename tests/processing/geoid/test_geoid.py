import numpy as np
import pytest
import rasterio
from in_qgis import Log, abstract, column, points, run
from qgis.core import QgsProcessingException, QgsRasterLayer

from orthogeoid.core import read_grid
from reference.harmonics import write_model
from reference.lakes import LEVEL, Lake
from reference.synthetic_earth import helmert_heights
from synthetic import MM, save


@pytest.fixture(scope="module")
def files(loop, tmp_path_factory):
    folder = tmp_path_factory.mktemp("synthetische Erde é")
    return {
        "DEM": save(loop.earth.dem, folder / "dem.tif"),
        "DENSITY": save(loop.earth.density, folder / "density.tif"),
        "WORLD_RELIEF": False,
        "MODEL": write_model(loop.model, folder / "model.gfc"),
        "ATMOSPHERE": False,
    }


@pytest.fixture
def stations(loop):
    return points(loop.stations.x, loop.stations.y, H=loop.stations.height, g=loop.stations.gravity)


@pytest.fixture
def marks(loop):
    truth = loop.at_marks
    return points(*loop.marks, H=helmert_heights(truth), N=truth["geoid"], zeta=truth["zeta"], g=truth["gravity"])


def extent(loop, wider=0.0, higher=0.0):
    west, south, east, north = loop.extent
    return f"{west - wider},{east + wider},{south - higher},{north + higher}"


def band(path, name):
    with rasterio.open(path) as raster:
        return raster.read(raster.descriptions.index(name) + 1)


def test_one_dialog_gives_a_geoid_that_can_be_tested_and_exported(loop, files, stations, marks, tmp_path):
    log = Log()
    found = run(
        "computegeoid", log, GRAVITY=stations, GRAVITY_FIELD="g", HEIGHT_FIELD="H", EXTENT=extent(loop), STEP=loop.step,
        RESOLUTION=loop.step / 4, REPORT=str(tmp_path / "geoid.html"), OUTPUT_SIGMA="TEMPORARY_OUTPUT", **files,
    )  # fmt: skip
    with rasterio.open(found["OUTPUT"]) as raster:
        assert raster.descriptions[:3] == ("geoid", "quasigeoid", "sigma")
    assert log.percents == sorted(log.percents)
    assert "kernel: vanicek_kleusberg, degree 160, cap 0.75 degrees" in abstract(QgsRasterLayer(found["OUTPUT"]))
    assert (tmp_path / "geoid.html").read_text().count("<img") == 5
    assert found["GOOD_PERCENT"] == pytest.approx(100 * np.mean(band(found["OUTPUT"], "sigma") <= 0.01), abs=0.1)
    sigma_map = QgsRasterLayer(found["OUTPUT_SIGMA"])
    legend = sigma_map.renderer().shader().rasterShaderFunction().colorRampItemList()
    assert legend[1].label == "0.5 to 1 cm"
    for kind, field in enumerate(("N", "zeta")):
        fit = run(
            "congruency", INPUT=marks, UNDULATION_FIELD=field, GEOID=found["OUTPUT"], GEOID_KIND=kind, HEIGHT_KIND=kind
        )
        assert fit["STD"] < 10 * MM
        assert column(fit["OUTPUT"], "res_sigma") == pytest.approx(
            read_grid(found["OUTPUT"], band=3).sample(*loop.marks), rel=1e-4
        )
    exported = run("exportgeoid", INPUT=found["OUTPUT"], SURFACE=1, OUTPUT=str(tmp_path / "zeta.isg"))["OUTPUT"]
    assert read_grid(exported, crs="EPSG:4326").values == pytest.approx(
        band(found["OUTPUT"], "quasigeoid"), abs=0.06 * MM
    )
    assert "tide-free" in (tmp_path / "zeta.isg").read_text()


def test_each_step_takes_the_last_ones_output(loop, files, stations, tmp_path):
    reduced = run("gravityanomalies", INPUT=stations, GRAVITY_FIELD="g", HEIGHT_FIELD="H", **files)["OUTPUT"]
    assert np.mean(column(reduced, "used")) > 0.999
    gridded = run("gridgravity", INPUT=reduced, EXTENT=extent(loop, 1.5, 1), RESOLUTION=loop.step, **files)["OUTPUT"]
    helmert = run("helmertanomalies", INPUT=gridded, **files)["OUTPUT"]
    continued = run("continuedownward", INPUT=helmert, METHOD=3, POINTS=reduced, REPORT=str(tmp_path / "a.html"))
    assert continued["ITERATIONS"] > 5
    assert continued["VARIANCE_FACTOR"] < 1
    assert "variance factor" in (tmp_path / "a.html").read_text()
    own = {name: value for name, value in files.items() if name != "ATMOSPHERE"}
    cogeoid = band(run("stokesintegral", INPUT=continued["OUTPUT"], EXTENT=extent(loop), **own)["OUTPUT"], "cogeoid")
    geoid = cogeoid + (band(helmert, "pite") + band(helmert, "pite_rho"))[30:-30, 45:-45]
    assert (geoid - loop.cells["geoid"]).std() < 10 * MM


def test_the_disturbance_completes_the_rigorous_height_with_its_sigma(loop, files, stations, marks):
    disturbance = run("ntdisturbance", GRAVITY=stations, GRAVITY_FIELD="g", HEIGHT_FIELD="H", STEP=loop.step, **files)
    ground = {name: files[name] for name in ("DEM", "DENSITY", "WORLD_RELIEF")} | {
        "NT_DISTURBANCE": disturbance["OUTPUT"]
    }
    found = run("correctheights", INPUT=marks, HEIGHT_FIELD="H", GRAVITY_FIELD="g", **ground)["OUTPUT"]
    assert column(found, "h_rigorous") == pytest.approx(loop.at_marks["height"], abs=5 * MM, rel=0)
    parts = [column(found, name) for name in ("s_terrain", "s_density", "s_nt")]
    assert column(found, "s_total") == pytest.approx(np.linalg.norm(parts, axis=0), abs=1e-7)
    grid = run("correctiongrid", RESOLUTION=0.05, OUTPUT_SIGMA="TEMPORARY_OUTPUT", **ground)
    assert 20 < grid["GOOD_PERCENT"] < 90
    assert band(grid["OUTPUT_SIGMA"], "s_total").max() == pytest.approx(max(column(found, "s_total")), rel=0.5)


def test_the_search_gives_a_table_and_the_best_pair(loop, files, stations, marks):
    found = run(
        "optimisegeoid", INPUT=marks, UNDULATION_FIELD="N", GRAVITY=stations, GRAVITY_FIELD="g", HEIGHT_FIELD="H",
        DEGREES="20,160", CAPS="0,2 0,9", STEP=loop.step, **files,
    )  # fmt: skip
    assert column(found["OUTPUT"], "cap") == [0.2, 0.9, 0.2, 0.9]
    assert (found["BEST_DEGREE"], found["BEST_CAP"]) == (160, 0.9)
    assert found["STD"] == pytest.approx(min(column(found["OUTPUT"], "std")), abs=1e-7)


def test_the_auvergne_meets_its_75_points(shared):
    folder = shared / "data/auvergne"
    found = run(
        "computegeoid", ANOMALY=str(folder / "anomaly.xyz"), DEM=str(folder / "france_alps_15s.tif"), SIGMAS=False,
        MODEL=str(shared / "data/models/ITU_GGC16.gfc"), DEGREE=160, CAP=0.75, EXTENT="1.5,4.5,45,47",
    )  # fmt: skip
    latitude, longitude, tested = np.loadtxt(folder / "gnss.dat").T
    residuals = tested - read_grid(found["OUTPUT"], band=2).sample(longitude, latitude)
    assert residuals.std(ddof=1) < 0.034
    assert -0.2 < residuals.mean() < -0.1
    # Foroughi, table 3.7.
    assert band(found["OUTPUT"], "pite").max() == pytest.approx(-0.025, abs=2 * MM)
    assert band(found["OUTPUT"], "n_ref").std() == pytest.approx(1.570, abs=0.01)


def test_altimetry_gives_a_grid_tested_tracks_and_a_comparison(tmp_path):
    lake, rng = Lake(900), np.random.default_rng(0)
    tracks = lake.tracks((-82, 41.5, -81, 42.3), 16, rng)
    tracks.height[40] += 0.5
    east, north = np.linspace(-81.8, -81.2, 20), np.full(20, 42.0)
    shore = np.full(20, -82.05), np.linspace(41.5, 42.3, 20)
    found = run(
        "altimetrygravity", INPUT=points(tracks.x, tracks.y, h=tracks.height, name=tracks.track), HEIGHT_FIELD="h",
        TRACK_FIELD="name", MODEL=write_model(lake.field.model, tmp_path / "a.gfc"), OUTPUT_TRACKS="TEMPORARY_OUTPUT",
        GRAVITY=points(*shore, H=[LEVEL] * 20, dg=lake.anomaly(*shore)), GRAVITY_FIELD="dg", STATION_HEIGHT_FIELD="H",
        PROFILES=points(east, north, free_air=lake.anomaly(east, north)), COMPARISON="TEMPORARY_OUTPUT",
    )  # fmt: skip
    assert [row for row, status in enumerate(column(found["OUTPUT_TRACKS"], "status")) if "outlier" in status] == [40]
    sigma = read_grid(found["OUTPUT"], band=2).sample(east, north).mean()
    assert column(found["COMPARISON"], "ship_std")[0] == pytest.approx(sigma, rel=0.4)
    assert sigma < 10


def test_missing_gravity_is_named(files, stations):
    with pytest.raises(QgsProcessingException, match="Give gravity stations"):
        run("computegeoid", **files)
    with pytest.raises(QgsProcessingException, match="hold the gravity and the height"):
        run("computegeoid", GRAVITY=stations, **files)
