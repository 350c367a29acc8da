"""Three surveys on the sample's ground: a sound one, one in the Potsdam datum, and one that is misplaced."""

from pathlib import Path

import numpy as np
import pytest
from in_qgis import column, points, run
from pyproj import Transformer
from user_files import SAMPLE_DEM

from orthogeoid import core

NAMES = np.repeat(["sound", "1958", "<old map>"], [70, 60, 50])
SHIFT = np.array([120.0, -90.0])


@pytest.fixture(scope="module")
def surveys(qgis):
    dem, rng = core.read_grid(SAMPLE_DEM), np.random.default_rng(0)
    longitude, latitude = rng.uniform((-84.33, 36.52), (-84.17, 36.68), (len(NAMES), 2)).T
    height = dem.sample(longitude, latitude)
    smooth = core.model_points(core.builtin_field(), longitude, latitude, height, functionals=["gravity"]).values
    gravity = smooth["gravity"] + 0.1 * (height - height.mean()) + rng.normal(0, 0.3, len(NAMES))
    true = np.column_stack(Transformer.from_crs(4326, 32616, always_xy=True).transform(longitude, latitude))
    given = true - SHIFT * (NAMES == "<old map>")[:, None]
    in_gal = (gravity + 14 * (NAMES == "1958")) / 1000
    layer = points(*given.T, "EPSG:32616", H=height + rng.normal(0, 1, len(NAMES)), g=in_gal, source=NAMES)
    inputs = {"GRAVITY": layer, "GRAVITY_FIELD": "g", "HEIGHT_FIELD": "H", "SURVEY_FIELD": "source"}
    return inputs | {"DEM": str(SAMPLE_DEM)}, true, given, gravity


def positions(layer):
    return np.array([[*feature.geometry().asPoint()] for feature in layer.getFeatures()])


def test_faults_are_reported_and_left_alone(surveys, tmp_path):
    inputs, _, given, gravity = surveys
    found = run("checkgravity", **inputs, OUTPUT_SURVEYS="TEMPORARY_OUTPUT", REPORT=str(tmp_path / "report.html"))
    sound, old, misplaced = column(found["OUTPUT_SURVEYS"], "status")
    assert (sound, old) == ("ok", "the survey seems to be in the Potsdam datum")
    assert misplaced.startswith("the survey fits the DEM +1")
    assert positions(found["OUTPUT"]) == pytest.approx(given, abs=1e-6)
    assert column(found["OUTPUT"], "g_checked") == pytest.approx(gravity + 14 * (NAMES == "1958"), abs=1e-6)
    page = Path(found["REPORT"]).read_text(encoding="utf-8")
    assert "&lt;old map&gt;" in page
    assert "It was not corrected" in page


def test_they_are_corrected_when_asked(surveys):
    inputs, true, given, gravity = surveys
    found = run("checkgravity", **inputs, CORRECT_SHIFT=True, CORRECT_POTSDAM=True)
    # Of the shift, 1.6 degrees of grid convergence alone would leave 4 m.
    assert positions(found["OUTPUT"]) == pytest.approx(true, abs=3)
    assert column(found["OUTPUT"], "g_checked") == pytest.approx(gravity, abs=1e-6)
    assert positions(inputs["GRAVITY"]) == pytest.approx(given, abs=1e-6)
