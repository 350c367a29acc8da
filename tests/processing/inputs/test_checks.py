"""The checks against the built-in Earth, from the algorithm's parameters to its outputs."""

from dataclasses import replace

import numpy as np
import pytest
import rasterio
from in_qgis import Log, column, points, run
from qgis.core import QgsCoordinateReferenceSystem

from orthogeoid.core import read_grid, write_grids
from synthetic import geographic

pytestmark = pytest.mark.usefixtures("qgis")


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
