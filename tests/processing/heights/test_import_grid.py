import numpy as np
import pytest
import rasterio
from in_qgis import Log, column, points, run
from qgis.core import QgsRasterLayer

from orthogeoid import core
from orthogeoid.core import read_grid
from reference.harmonics import random_model, write_model


def test_importing_scaled_integers_and_eastern_longitudes(shared):
    with rasterio.open(source := str(shared / "data/geoids/ca_nrc_HT2_2010v70.tif")) as raster:
        expected = (raster.read(1, masked=True) / 1000).filled(np.nan)
    np.testing.assert_allclose(read_grid(run("importgrid", INPUT=source)["OUTPUT"]).values, expected, atol=1e-5)
    layer = QgsRasterLayer(run("importgrid", INPUT=str(shared / "data/geoids/us_noaa_g1999u06.tif"))["OUTPUT"])
    assert layer.extent().xMinimum() == pytest.approx(-113 - 1 / 120)
    assert layer.renderer().shader().rasterShaderFunction().colorRampItemList()[0].label.endswith(" m")


def test_a_stated_quasigeoid_gives_normal_heights_also_once_imported(tmp_path):
    head = "data type : quasi-geoid\nlat min = 46\nlat max = 47\nlon min = 7\nlon max = 8\ndelta lat = 1\ndelta lon = 1"
    (path := tmp_path / "model").write_text(f"{head}\nnrows = 2\nncols = 2\nend_of_head\n50 50\n50 50\n")
    imported = run("importgrid", log := Log(), INPUT=str(path))["OUTPUT"]
    assert "'model' was read as an ISG file." in log.infos
    job = {"INPUT": points([7.5], [46.5], h=[3050.0]), "HEIGHT_FIELD": "h", "FROM": 7, "TO": 2}
    for geoid in (str(path), imported):
        assert column(
            run("convertheights", **job, GEOID=geoid, BUILTIN_MODEL=False)["OUTPUT"], "h_normal"
        ) == pytest.approx([3000])


def test_a_stated_unit_of_gravity_wins_over_the_default(tmp_path):
    (path := tmp_path / "a.gdf").write_text("unit ugal\nend_of_head\n7 46 2000\n8 46 2000\n7 47 2000\n8 47 2000\n")
    grid = read_grid(run("importgrid", INPUT=str(path))["OUTPUT"])
    assert (grid.unit, grid.values[0, 0]) == ("mGal", 2)


def test_a_file_of_harmonics_as_the_geoid_is_a_model(tmp_path):
    write_model(random_model(12), path := tmp_path / "a.gfc")
    marks = points([7.5, 7.6], [46.5, 46.6], h=[0.0, 0.0])
    field = core.ModelField(core.read_model(path))
    zeta = -core.convert_heights([7.5, 7.6], [46.5, 46.6], [0, 0], "ellipsoidal", "normal", field=field).height
    found = run("convertheights", INPUT=marks, HEIGHT_FIELD="h", FROM=7, TO=2, GEOID=str(path), BUILTIN_MODEL=False)[
        "OUTPUT"
    ]
    assert column(found, "h_normal") == pytest.approx(-zeta, abs=0.005)
    fields = {"ELLIPSOIDAL_FIELD": "h", "HEIGHT_FIELD": "h_normal"}
    found = run("congruency", INPUT=found, **fields, HEIGHT_KIND=1, GEOID=str(path))["OUTPUT"]
    assert column(found, "n_model") == pytest.approx(zeta, abs=0.005)
