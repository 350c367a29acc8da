"""An agency's way: fit a geoid, convert points and a DEM with it, and export it."""

from pathlib import Path

import numpy as np
import pytest
import rasterio
from in_qgis import Log, band, column, points, run
from pyproj import Transformer
from qgis.core import QgsProcessingException

from orthogeoid import core
from synthetic import MM, save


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
