import numpy as np
import pytest
import rasterio
from in_qgis import run
from qgis.core import QgsRasterLayer

from orthogeoid.core import read_grid


def test_importing_scaled_integers_and_eastern_longitudes(shared):
    with rasterio.open(source := str(shared / "data/geoids/ca_nrc_HT2_2010v70.tif")) as raster:
        expected = (raster.read(1, masked=True) / 1000).filled(np.nan)
    np.testing.assert_allclose(read_grid(run("importgrid", INPUT=source)["OUTPUT"]).values, expected, atol=1e-5)
    layer = QgsRasterLayer(run("importgrid", INPUT=str(shared / "data/geoids/us_noaa_g1999u06.tif"))["OUTPUT"])
    assert layer.extent().xMinimum() == pytest.approx(-113 - 1 / 120)
    assert layer.renderer().shader().rasterShaderFunction().colorRampItemList()[0].label.endswith(" m")
