"""Inputs that cannot be right or are too large: their refusals, and overruling them."""

from dataclasses import replace

import numpy as np
import pytest
import rasterio
from affine import Affine
from in_qgis import Log, abstract, column, points, run
from oversized import oversized_jobs
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingParameterDefinition,
)
from user_files import small_job, write_inputs

from orthogeoid import core
from orthogeoid.core import Grid, read_grid, write_grids
from synthetic import geographic


@pytest.fixture(scope="module")
def dem(root):
    return read_grid(root / "resources/sample/jacksboro_dem.tif")


def saved(grid, path):
    write_grids(path, {"value": grid}, units="")
    return str(path)


def test_a_grid_records_the_doubt_about_its_dem(dem, tmp_path):
    wrong = saved(replace(dem, values=dem.values / 0.3048), tmp_path / "dem.tif")
    output = run("correctiongrid", log := Log(), DEM=wrong, RESOLUTION=0.1, BUILTIN_MODEL=False)["OUTPUT"]
    (warning,) = (warning for warning in log.warnings if "world relief has" in warning)
    with rasterio.open(output) as raster:
        assert raster.tags()["input_warnings"] == warning
    assert "in feet" in warning


def test_a_disturbance_and_the_layers_own_crs_reach_the_status(dem, tmp_path):
    layer = points([741_000], [4_054_000], H=[600.0])
    layer.setCrs(QgsCoordinateReferenceSystem.fromProj("+proj=utm +zone=16 +a=6378300 +rf=296.5 +units=m"))
    disturbance = saved(geographic(np.full((20, 20), 150.0), -85, 37.5, 0.1), tmp_path / "nt.tif")
    job = {"DEM": saved(dem, tmp_path / "dem.tif"), "NT_DISTURBANCE": disturbance, "MAX_OFFSET": 500}
    output = run("correctheights", log := Log(), INPUT=layer, HEIGHT_FIELD="H", **job, BUILTIN_MODEL=False)["OUTPUT"]
    assert column(output, "status") == [
        "the disturbance does not fit the built-in model; no datum shift: the position may be hundreds of metres off"
    ]
    assert sum("no datum shift" in warning for warning in log.warnings) == 1


def test_repeats_that_disagree(shared):
    folder = shared / "faults/repeats_disagree"
    job = {"INPUT": str(folder / "grav.geojson"), "DEM": str(folder / "dem.tif"), "SIGMA_FIELD": "sd"}
    output = run("gravityanomalies", HEIGHT_FIELD="H", GRAVITY_FIELD="g", **job, BUILTIN_MODEL=False)["OUTPUT"]
    status, used = (dict(zip(column(output, "name"), column(output, name), strict=True)) for name in ("status", "used"))
    assert [name for name in status if status[name] != "ok"] == ["G0", "G0old"]
    assert (used["G0"], used["G0old"]) == (1, 0)
    assert status["G0old"].startswith("+14.0 mGal from a repeat")


def test_a_table_that_is_far_outside_its_crs_is_told_on_import(tmp_path):
    (path := tmp_path / "marks.csv").write_text("easting,northing,H\n634300,87900,4700\n634400,88000,4650\n")
    run("importpoints", log := Log(), INPUT=str(path), CRS="EPSG:2056")
    assert any("far outside the area of their CRS" in warning for warning in log.warnings)


def test_the_switch_is_advanced_and_off():
    for algorithm in QgsApplication.processingRegistry().providerById("orthogeoid").algorithms():
        switch = algorithm.parameterDefinition("TRUST_INPUTS")
        assert (switch is not None) == algorithm.CAN_REFUSE
        if switch:
            assert switch.flags() & QgsProcessingParameterDefinition.Flag.FlagAdvanced
            assert switch.defaultValue() is False


def test_an_overruled_refusal_is_logged_once_and_recorded(tmp_path):
    dem = tmp_path / "dem.tif"
    write_grids(dem, {"h": Grid(np.full((20, 20), 400.0), Affine(0.001, 0, 8.5, 0, -0.001, 47.4), "EPSG:4326")})
    job = {"INPUT": points([8.51], [47.39], H=[400 / 0.3048]), "HEIGHT_FIELD": "H", "DEM": str(dem)}
    with pytest.raises(QgsProcessingException, match=r"in feet.*Trust the inputs"):
        run("correctheights", **job, BUILTIN_MODEL=False)
    output = run("correctheights", log := Log(), **job, TRUST_INPUTS=True, BUILTIN_MODEL=False)["OUTPUT"]
    assert column(output, "h_rigorous") == pytest.approx([1312.3], abs=0.5)
    assert sum("in feet" in warning for warning in log.warnings) == 1
    assert "input_warnings: The heights of the points are 3.28 times" in abstract(output)


@pytest.fixture(scope="module")
def folder(qgis, tmp_path_factory):
    write_inputs(folder := tmp_path_factory.mktemp("limits"))
    return folder


def run_small(name, folder, **changes):
    algorithm = QgsApplication.processingRegistry().algorithmById(f"orthogeoid:{name}")
    job, context, log = small_job(algorithm, folder) | changes, QgsProcessingContext(), Log()
    assert algorithm.checkParameterValues(job, context)[0]
    algorithm.run(job, context, log)
    return " ".join(log.errors)


def test_a_job_past_a_limit_is_refused_without_reading_a_large_dem(folder, monkeypatch):
    def open_dem(path, original=core.open_dem, **options):
        assert "large" not in path
        return original(path, **options)

    monkeypatch.setattr(core, "open_dem", open_dem)
    for limit, (name, changes, refusal) in oversized_jobs(folder).items():
        assert refusal in run_small(name, folder, **changes), limit


def test_a_run_that_succeeds_prints_no_error_for_an_empty_band(folder, capfd):
    rock = folder / "rock.geojson"
    rock.write_text((folder / "units.geojson").read_text().replace('"basalt"', "2900"))
    density = str(folder / "without_sigma.tif")
    inputs = {"INPUT": str(rock), "LITHOLOGY_FIELD": None, "DENSITY_FIELD": "rock"}
    assert not run_small("builddensitymodel", folder, **inputs, OUTPUT=density)
    assert not run_small("correctiongrid", folder, DENSITY=density, OUTPUT_SIGMA=None)
    assert not run_small("correctionmap", folder, INPUT=density, DPI=50)
    assert "ERROR" not in capfd.readouterr().err
