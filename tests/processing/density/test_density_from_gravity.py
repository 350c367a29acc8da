"""estimatedensity, and its way into heights."""

from pathlib import Path

import numpy as np
import pytest
import rasterio
from affine import Affine
from in_qgis import column, memory_layer, points, run
from qgis.core import QgsVectorLayer

from orthogeoid.core import Grid, read_grid
from orthogeoid.core.spatial.coordinates import from_lonlat
from reference.rock_blocks import Blocks
from synthetic import mountains, save


@pytest.fixture(scope="module")
def blocks():
    return Blocks(mountains(shape=(128, 128), cell=1 / 600), np.array([[2400, 2850]]), 400)


@pytest.fixture
def inputs(blocks, tmp_path):
    """A projected DEM, and stations whose fields need not be chosen."""
    frame = Grid(np.zeros((1, 1)), Affine.identity(), "EPSG:32632")
    west, north = from_lonlat(frame.wkt, np.array([7.0]), np.array([46.0]))
    dem = Grid(np.zeros((300, 220)), Affine(80, 0, west[0] - 700, 0, -80, north[0]), frame.crs)
    dem.values[:] = blocks.heights.sample(*dem.centres())
    stations = blocks.stations(blocks.deep_field(), noise=0.3)
    layer = points(stations.x, stations.y, h_station=stations.height, free_air=stations.gravity)
    return {"GRAVITY": layer, "DEM": save(dem, tmp_path / "dem.tif"), "WORLD_RELIEF": False}


def density_sigmas(blocks, inputs, density):
    inner = np.flatnonzero(np.hypot(blocks.east, blocks.north) < 5000)[:20]
    marks = points(blocks.longitude[inner], blocks.latitude[inner], H=blocks.height[inner])
    heights = run(
        "correctheights", INPUT=marks, HEIGHT_FIELD="H", DEM=inputs["DEM"], DENSITY=density, BUILTIN_MODEL=False
    )
    return np.array(column(heights["OUTPUT"], "s_density"))


def test_a_smooth_raster_goes_into_heights_with_the_columns_sigma(blocks, inputs, tmp_path):
    found = run("estimatedensity", **inputs, REPORT=str(tmp_path / "report.html"))
    with rasterio.open(found["OUTPUT"]) as raster:
        assert raster.descriptions == ("density", "sigma", "resolved", "s_column")
    error = blocks.inside(read_grid(found["OUTPUT"])) - blocks.densities.reshape(-1, 1)
    in_sigmas = error / blocks.inside(read_grid(found["OUTPUT"], band=2))
    # The blocks are smaller than the regional field's waves, so all cells of one share their error: it is one draw.
    assert (np.sqrt(np.mean(in_sigmas**2, axis=1)) < 2).all()
    assert Path(found["REPORT"]).read_text(encoding="utf-8").count("<img") == 3
    share = density_sigmas(blocks, inputs, found["OUTPUT"]) / density_sigmas(blocks, inputs, None)
    column_share = np.median(blocks.inside(read_grid(found["OUTPUT"], band=4))) / 150
    assert np.median(share) == pytest.approx(column_share, rel=0.25)
    assert share.max() < 1


def test_fitted_units_build_a_density_model(blocks, inputs, tmp_path):
    rows = zip([outline.wkt for outline in blocks.outlines()], ["sandstone", "no such thing"], strict=True)
    units = memory_layer(rows, ["rock:string"], kind="Polygon")
    found = run("estimatedensity", **inputs, UNITS=units, OUTPUT_UNITS=str(tmp_path / "units.gpkg"))
    fitted = QgsVectorLayer(found["OUTPUT_UNITS"])
    assert column(fitted, "prior")[0] < 2600
    assert column(fitted, "prior")[1] == pytest.approx(2670)
    assert (np.abs(column(fitted, "density") - blocks.densities[0]) < 2 * np.array(column(fitted, "s_relief"))).all()
    assert fitted.renderer().classAttribute() == "density"
    assert (density_sigmas(blocks, inputs, found["OUTPUT"]) > 0.2 * density_sigmas(blocks, inputs, None)).all()
    model = run("builddensitymodel", INPUT=fitted)["OUTPUT"]
    assert blocks.inside(read_grid(model, band=2))[:, 0] == pytest.approx(column(fitted, "sigma"), rel=1e-4)
