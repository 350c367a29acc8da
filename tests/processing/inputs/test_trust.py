"""Overruling a refusal, and where a doubt about an input ends up."""

import numpy as np
import pytest
from affine import Affine
from in_qgis import Log, abstract, column, points, run
from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingParameterDefinition

from orthogeoid.core import Grid, write_grids

pytestmark = pytest.mark.usefixtures("qgis")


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
    assert "input_warnings: The points' heights are 3.28 times" in abstract(output)
