"""Computing a geoid, in one run and step by step, and fitting and exporting it."""

from pathlib import Path

import numpy as np
import pytest
import rasterio
from in_qgis import Log, abstract, band, column, points, run
from pyproj import Transformer
from qgis.core import QgsProcessingException, QgsRasterLayer

from orthogeoid import core
from orthogeoid.core import import_grid, read_grid
from synthetic import MM, save


def test_one_dialog_gives_a_geoid_that_can_be_tested_and_exported(loop, files, stations, marks, tmp_path):
    log = Log()
    found = run(
        "computegeoid", log, GRAVITY=stations, GRAVITY_FIELD="g", HEIGHT_FIELD="H", EXTENT=loop.extent_text(),
        STEP=loop.step, RESOLUTION=loop.step / 4, REPORT=str(tmp_path / "geoid.html"), OUTPUT_SIGMA="TEMPORARY_OUTPUT",
        **files,
    )  # fmt: skip
    with rasterio.open(found["OUTPUT"]) as raster:
        assert raster.descriptions[:3] == ("geoid", "quasigeoid", "sigma")
        sigma_bands = [raster.descriptions.index(name) + 1 for name in ("sigma", "s_quasi")]
    assert log.percents == sorted(log.percents)
    assert "kernel: least squares, degree" in abstract(QgsRasterLayer(found["OUTPUT"]))
    assert (tmp_path / "geoid.html").read_text().count("<img") == 5
    assert found["GOOD_PERCENT"] == pytest.approx(100 * np.mean(band(found["OUTPUT"], "sigma") <= 0.01), abs=0.1)
    sigma_map = QgsRasterLayer(found["OUTPUT_SIGMA"])
    legend = sigma_map.renderer().shader().rasterShaderFunction().colorRampItemList()
    sigmas = band(found["OUTPUT"], "sigma")
    assert len(legend) == 1 + np.ptp(np.searchsorted([0.005, 0.01, 0.02, 0.05, 0.1, 0.2], sigmas[sigmas >= 0]))
    for kind, field in enumerate(("N", "zeta")):
        fit = run(
            "congruency", INPUT=marks, UNDULATION_FIELD=field, GEOID=found["OUTPUT"], GEOID_KIND=kind, HEIGHT_KIND=kind
        )
        assert fit["STD"] < 10 * MM
        assert column(fit["OUTPUT"], "res_sigma") == pytest.approx(
            read_grid(found["OUTPUT"], band=sigma_bands[kind]).sample(*loop.marks), rel=1e-4
        )
    exported = run("exportgeoid", INPUT=found["OUTPUT"], SURFACE=1, OUTPUT=str(tmp_path / "zeta.isg"))["OUTPUT"]
    assert import_grid(exported).bands["value"].values == pytest.approx(
        band(found["OUTPUT"], "quasigeoid"), abs=0.06 * MM
    )
    assert "tide-free" in (tmp_path / "zeta.isg").read_text()


def test_missing_gravity_is_named(files, stations):
    with pytest.raises(QgsProcessingException, match="Give gravity stations"):
        run("computegeoid", **files)
    with pytest.raises(QgsProcessingException, match="hold the gravity and the height"):
        run("computegeoid", GRAVITY=stations, **files)


def test_the_auvergne_meets_its_75_points(shared):
    folder = shared / "data/auvergne"
    found = run(
        "computegeoid", ANOMALY=str(folder / "anomaly.xyz"), DEM=str(folder / "france_alps_15s.tif"), SIGMAS=False,
        MODEL=str(shared / "data/models/ITU_GGC16.gfc"), DEGREE=160, CAP=0.75, EXTENT="1.5,4.5,45,47",
        W0=62_636_860.85, TIDE_SYSTEM=0,
    )  # fmt: skip
    latitude, longitude, tested = np.loadtxt(folder / "gnss.dat").T
    residuals = tested - read_grid(found["OUTPUT"], band=2).sample(longitude, latitude)
    assert residuals.std(ddof=1) < 0.034
    assert -0.2 < residuals.mean() < -0.1
    # Foroughi, table 3.7.
    assert band(found["OUTPUT"], "pite").max() == pytest.approx(-0.025, abs=2 * MM)
    assert band(found["OUTPUT"], "n_ref").std() == pytest.approx(1.570, abs=0.01)


def test_the_search_gives_a_table_and_the_best_pair(loop, files, stations, marks):
    found = run(
        "optimisegeoid", INPUT=marks, UNDULATION_FIELD="N", GRAVITY=stations, GRAVITY_FIELD="g", HEIGHT_FIELD="H",
        DEGREES="20,160", CAPS="0,2 0,9", STEP=loop.step, **files,
    )  # fmt: skip
    assert column(found["OUTPUT"], "cap") == [0.2, 0.9, 0.2, 0.9]
    assert (found["BEST_DEGREE"], found["BEST_CAP"]) == (160, 0.9)
    assert found["STD"] == pytest.approx(min(column(found["OUTPUT"], "std")), abs=1e-7)
    # Against the true geoid the best pair leaves what the closed loop does, and so wins whichever point is left out.
    assert found["STD"] < 10 * MM
    assert found["CV_STD"] == pytest.approx(found["STD"], abs=1e-7)


def test_the_disturbance_completes_the_rigorous_height_with_its_sigma(loop, files, stations, marks):
    disturbance = run(
        "ntdisturbance",
        GRAVITY=stations,
        GRAVITY_FIELD="g",
        HEIGHT_FIELD="H",
        STEP=loop.step,
        **files,
        BUILTIN_MODEL=False,
    )
    ground = {name: files[name] for name in ("DEM", "DENSITY", "WORLD_RELIEF")} | {
        "NT_DISTURBANCE": disturbance["OUTPUT"]
    }
    found = run("correctheights", INPUT=marks, HEIGHT_FIELD="H", GRAVITY_FIELD="g", **ground, BUILTIN_MODEL=False)[
        "OUTPUT"
    ]
    assert column(found, "h_rigorous") == pytest.approx(loop.at_marks["height"], abs=5 * MM, rel=0)
    parts = [column(found, name) for name in ("s_terrain", "s_density", "s_nt")]
    assert column(found, "s_total") == pytest.approx(np.linalg.norm(parts, axis=0), abs=1e-7)
    grid = run("correctiongrid", RESOLUTION=0.05, OUTPUT_SIGMA="TEMPORARY_OUTPUT", **ground, BUILTIN_MODEL=False)
    sigma = read_grid(grid["OUTPUT_SIGMA"])
    good = np.mean(sigma.values[np.isfinite(sigma.values)] <= 0.01)
    assert 0.2 < good < 0.9
    assert grid["GOOD_PERCENT"] == pytest.approx(100 * good, abs=0.1)
    centres = sigma.lonlat(np.arange(6.0, 28), np.arange(6.0, 28))
    there = run(
        "correctheights",
        INPUT=points(*centres, H=loop.earth.dem.sample(*centres)),
        HEIGHT_FIELD="H",
        **ground,
        BUILTIN_MODEL=False,
    )
    assert sigma.values.diagonal()[6:28] == pytest.approx(column(there["OUTPUT"], "s_total"), rel=0.01)


def test_each_step_takes_the_last_ones_output(loop, files, stations, tmp_path):
    reduced = run("gravityanomalies", INPUT=stations, GRAVITY_FIELD="g", HEIGHT_FIELD="H", **files)["OUTPUT"]
    assert np.mean(column(reduced, "used")) > 0.999
    gridded = run("gridgravity", INPUT=reduced, EXTENT=loop.extent_text(1.5, 1), RESOLUTION=loop.step, **files)[
        "OUTPUT"
    ]
    helmert = run("helmertanomalies", INPUT=gridded, **files)["OUTPUT"]
    terms = [
        band(helmert, name) for name in ("dte", "site", "dte_rho", "site_rho", "separation", "ell_dist", "ell_sphere")
    ]
    # The files hold single precision: nine values of up to 500 mGal, each rounded by up to 1.5e-5.
    assert band(helmert, "helmert") == pytest.approx(sum(terms, band(gridded, "free_air").astype(float)), abs=1.4e-4)
    continued = run("continuedownward", INPUT=helmert, METHOD=3, POINTS=reduced, REPORT=str(tmp_path / "a.html"))
    assert continued["ITERATIONS"] > 5
    assert continued["VARIANCE_FACTOR"] < 1
    assert "variance factor" in (tmp_path / "a.html").read_text()
    own = {name: value for name, value in files.items() if name != "ATMOSPHERE"} | {
        "W0": loop.field().ellipsoid.surface_potential
    }
    cogeoid = band(
        run("stokesintegral", INPUT=continued["OUTPUT"], EXTENT=loop.extent_text(), **own)["OUTPUT"], "cogeoid"
    )
    geoid = cogeoid + (band(helmert, "pite") + band(helmert, "pite_rho"))[30:-30, 45:-45]
    assert (geoid - loop.cells["geoid"]).std() < 10 * MM
    assert abs((geoid - loop.cells["geoid"]).mean()) < 4 * MM


def test_a_fitted_quasigeoid_serves_points_rasters_and_proj(shared, tmp_path):
    latitude, longitude, undulation = np.loadtxt(shared / "data/auvergne/gnss.dat").T
    relief = core.read_grid(shared / "data/auvergne/france_alps_15s.tif")
    height, undulation[7] = relief.sample(longitude, latitude), undulation[7] + 0.5
    marks = points(longitude, latitude, name=[f"<P{at}>" for at in range(75)], h=height + undulation, H=height)
    job = {
        "INPUT": marks,
        "ELLIPSOIDAL_FIELD": "h",
        "HEIGHT_FIELD": "H",
        "HEIGHT_KIND": 1,
        "VERTICAL_DATUM": "EPSG:5720",
    }
    outputs = {"REPORT": "TEMPORARY_OUTPUT", "OUTPUT_POINTS": "TEMPORARY_OUTPUT"}
    found = run("fitgeoid", log := Log(), **job, **outputs, GEOID=str(shared / "data/auvergne/cshsoft_geoid.xyz"))
    hybrid, page = found["OUTPUT"], Path(found["REPORT"]).read_text()
    assert (found["OUTLIERS"], any("<P7>" in warning for warning in log.warnings)) == (1, True)
    assert found["LEFT_OUT_RMS"] < found["BLOCKED_RMS"] < 0.0333
    assert ("a quasigeoid, for normal heights" in page, "&lt;P7&gt;" in page) == (True, True)
    assert column(found["OUTPUT_POINTS"], "res_loo")[7] == pytest.approx(0.5, abs=0.08)

    options = {"FROM": 7, "TO": 2, "GEOID": hybrid, "GEOID_KIND": 1}
    normal = column(
        run("convertheights", INPUT=marks, HEIGHT_FIELD="h", **options, BUILTIN_MODEL=False)["OUTPUT"], "h_normal"
    )
    assert np.sqrt(np.mean(np.delete(normal - height, 7) ** 2)) < found["LEFT_OUT_RMS"]

    exported = run("exportgeoid", INPUT=hybrid, SURFACE=1, OUTPUT=str(tmp_path / "hybrid.tif"))["OUTPUT"]
    dem = core.Grid(
        relief.values[1000:1040, 1150:1200], relief.transform * relief.transform.translation(1150, 1000), 4326
    )
    result = run("convertraster", INPUT=save(dem, tmp_path / "drone.tif"), GEOID=hybrid)["OUTPUT"]
    by_proj = Transformer.from_pipeline(f"+proj=vgridshift +multiplier=-1 +grids={exported}")
    assert np.abs(band(result, "height") - by_proj.transform(*dem.centres(), dem.values.astype(float))[2]).max() < MM
    with rasterio.open(result) as raster:
        assert (raster.tags()["height_system"], "NGF-IGN69" in raster.crs.to_wkt()) == ("normal", True)

    back = run("convertraster", INPUT=result, GEOID=exported)["OUTPUT"]
    assert np.abs(band(back, "height") - dem.values).max() < MM
    with pytest.raises(QgsProcessingException, match="declares that it holds normal heights"):
        run("convertraster", INPUT=result, FROM=7, GEOID=hybrid)


def test_benchmarks_alone_get_the_built_in_model():
    marks = points([3.0, 3.1], [45.0, 45.1], h=[1001.6, 1051.5], H=[950.0, 1000.0])
    found = run(
        "fitgeoid", log := Log(), INPUT=marks, ELLIPSOIDAL_FIELD="h", HEIGHT_FIELD="H", REPORT="TEMPORARY_OUTPUT"
    )
    assert core.read_grid(found["OUTPUT"]).sample([3.0, 3.1], [45.0, 45.1]).mean() == pytest.approx(51.55, abs=0.005)
    assert ["No grid was given" in (said := " ".join(log.warnings)), "too few" in said] == [True, True]
