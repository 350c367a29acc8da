"""estimatedensity, crosssection and plumbline."""

from pathlib import Path

import numpy as np
import pytest
import rasterio
from affine import Affine
from in_qgis import Log, column, memory_layer, points, run
from qgis.core import QgsProcessingException, QgsVectorLayer

from orthogeoid.core import Grid, read_grid
from orthogeoid.core.spatial.coordinates import from_lonlat
from reference.rock_blocks import Blocks
from synthetic import MM, mountains, save, scattered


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


DEM = mountains(shape=(96, 96))


@pytest.fixture(scope="module")
def dem(qgis, tmp_path_factory):
    return save(DEM, tmp_path_factory.mktemp("section") / "dem.tif")


def lines(*texts):
    return memory_layer([[text] for text in texts], [], kind="MultiLineString")


def test_a_section_with_units_bodies_and_stations_has_its_fields_and_its_figure(dem, tmp_path):
    square = "POLYGON(({0} 45.93, {1} 45.93, {1} 45.99, {0} 45.99, {0} 45.93))".format
    units = memory_layer([(square(7.0, 7.04), "basalt")], ["kind:string"], kind="Polygon")
    fields = ["name:string", "density:double", "top_depth:double"]
    bodies = memory_layer([(square(7.03, 7.06), "Pluton $1$", 2500, 300)], fields, kind="Polygon")
    x, y = scattered(DEM, 30)
    stations = points(x, y, g=np.linspace(10, 90, 30), h=DEM.sample(x, y))
    line = lines("MULTILINESTRING((6.99 45.96, 7.04 45.96), (7.04 45.96, 7.07 45.95))", "MULTILINESTRING((7 46, 7 45))")
    found = run(
        "crosssection", log := Log(), INPUT=line, DEM=dem, UNITS=units, LITHOLOGY_FIELD="kind", BODIES=bodies,
        GRAVITY=stations, GRAVITY_FIELD="g", HEIGHT_FIELD="h", CORRIDOR=2000, STEP=600, SPACING=200, EXAGGERATION=1.5,
        FIGURE=str(tmp_path / "section.svg"), OUTPUT_STATIONS="TEMPORARY_OUTPUT", BUILTIN_MODEL=False,
    )  # fmt: skip
    section = found["OUTPUT"]
    assert any("only the first is taken" in warning for warning in log.warnings)
    names = ("height", "c_total", "c_density", "g_density", "n_density")
    assert [column(section, name)[0] for name in (*names, "status")] == [None] * 5 + ["outside the DEM"]
    assert None not in [column(section, name)[-1] for name in names]
    assert column(section, "height")[-1] == pytest.approx(DEM.sample([7.07], [45.95])[0], abs=0.01)
    assert found["RMS"] == pytest.approx(np.sqrt(np.mean(np.square(column(found["OUTPUT_STATIONS"], "misfit")))))
    drawn = (tmp_path / "section.svg").read_text()
    for words in ("Vertical exaggeration 1.5×", "Pluton $1$, 2500", "basalt, ", f"rms misfit {found['RMS']:.2f} mGal"):
        assert words in drawn


def test_a_plumbline_needs_only_points_and_a_dem(dem, tmp_path):
    marks = points([7.04, 8.0], [45.96, 45.96], h=[float(DEM.sample([7.04], [45.96])[0]), 100.0])
    rows = run("plumbline", INPUT=marks, DEM=dem, FIGURE=str(tmp_path / "lines.pdf"), BUILTIN_MODEL=False)["OUTPUT"]
    expected = column(
        run("correctheights", INPUT=marks, HEIGHT_FIELD="h", DEM=dem, BUILTIN_MODEL=False)["OUTPUT"], "c_total"
    )[0]
    height, model, helmert = (np.array(column(rows, name)[:-1]) for name in ("height", "g_model", "g_helmert"))
    mean = ((model - helmert)[1:] + (model - helmert)[:-1]).mean() / 2
    assert -height[0] * mean / helmert.mean() == pytest.approx(expected, abs=0.1 * MM)
    assert [column(rows, name)[-1] for name in ("point", "g_model", "status")] == [2, None, "outside the DEM"]
    assert set(column(rows, "d_density")) == {None}
    assert (tmp_path / "lines.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("line", "figure", "words"),
    [
        ("MULTILINESTRING((7 45.95, 7.02 45.95), (7.03 45.95, 7.05 45.95))", "a.png", "parts that do not meet"),
        ("", "a.png", "has no line"),
        ("MULTILINESTRING((7 45.95, 7.02 45.95))", "a.jpg", "a.jpg"),
    ],
)
def test_what_is_no_section_is_refused(dem, tmp_path, line, figure, words):
    with pytest.raises(QgsProcessingException, match=words):
        run("crosssection", INPUT=lines(line), DEM=dem, FIGURE=str(tmp_path / figure), BUILTIN_MODEL=False)
