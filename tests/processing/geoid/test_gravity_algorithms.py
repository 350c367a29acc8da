"""gravityanomalies, checkgravity and altimetrygravity."""

from pathlib import Path

import numpy as np
import pytest
from in_qgis import column, points, run
from pyproj import Transformer
from user_files import SAMPLE_DEM

from orthogeoid import core
from orthogeoid.core import read_grid
from reference.bouguer import lafehr
from reference.harmonics import write_model
from reference.lakes import LEVEL, Lake
from synthetic import level, save

SHIPS = np.array([42.5, 23.2, 46.8, 40.2, 34.2])


@pytest.fixture
def offshore(shared):
    folder = shared / "faults/offshore_depth_as_height"
    return {
        "INPUT": str(folder / "stations.geojson"),
        "DEM": str(folder / "dem.tif"),
        "GRAVITY_FIELD": "g",
        "HEIGHT_FIELD": "elev",
    }


def test_the_reduction_density_is_the_users(tmp_path):
    dem, stations = save(level(1000.0, 4, 48, 0.1), tmp_path / "dem.tif"), points([7], [45], H=[1000.0], g=[50.0])
    fields = {"GRAVITY_FIELD": "g", "HEIGHT_FIELD": "H", "ATMOSPHERE": False}
    found = run("gravityanomalies", INPUT=stations, DEM=dem, REDUCTION_DENSITY=2300, **fields, BUILTIN_MODEL=False)[
        "OUTPUT"
    ]
    assert column(found, "boug_comp") == pytest.approx([50 - 2300 * lafehr(1000.0)], abs=0.002)


def test_ships_that_carry_the_depth_are_found_unless_the_user_says_otherwise(offshore):
    found = run("gravityanomalies", **offshore, BUILTIN_MODEL=False)["OUTPUT"]
    assert column(found, "free_air") == pytest.approx(SHIPS, abs=0.05)
    assert "taken as a ship, and its height as a depth of 589 m" in next(found.getFeatures())["status"]
    stated = run("gravityanomalies", BELOW_SEA=1, **offshore, BUILTIN_MODEL=False)["OUTPUT"]
    assert column(stated, "free_air")[0] == pytest.approx(-139.3, abs=0.05)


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


def test_altimetry_gives_a_grid_tested_tracks_and_a_comparison(tmp_path):
    """The lake has the spectrum that the solver assumes: this checks the sigma's propagation, not its calibration."""
    lake, rng = Lake(900), np.random.default_rng(0)
    tracks = lake.tracks((-82, 41.5, -81, 42.3), 16, rng)
    tracks.height[40] += 0.5
    east, north = np.linspace(-81.8, -81.2, 20), np.full(20, 42.0)
    truth = lake.anomaly(east, north)
    shore = np.full(20, -82.05), np.linspace(41.5, 42.3, 20)
    found = run(
        "altimetrygravity", INPUT=points(tracks.x, tracks.y, h=tracks.height, name=tracks.track), HEIGHT_FIELD="h",
        TRACK_FIELD="name", MODEL=write_model(lake.field.model, tmp_path / "a.gfc"), OUTPUT_TRACKS="TEMPORARY_OUTPUT",
        GRAVITY=points(*shore, H=[LEVEL] * 20, dg=lake.anomaly(*shore)), GRAVITY_FIELD="dg", STATION_HEIGHT_FIELD="H",
        PROFILES=points(east, north, free_air=truth), COMPARISON="TEMPORARY_OUTPUT",
    )  # fmt: skip
    assert [row for row, status in enumerate(column(found["OUTPUT_TRACKS"], "status")) if "outlier" in status] == [40]
    anomaly, sigma = (read_grid(found["OUTPUT"], band=number) for number in (1, 2))
    misfit = anomaly.sample(east, north) - truth
    assert column(found["COMPARISON"], "ship_std")[0] == pytest.approx(misfit.std(ddof=1), rel=1e-3)
    assert sigma.sample(east, north).mean() < 10
    rows, columns = rng.permutation(np.argwhere(np.isfinite(sigma.values)))[:300].T
    errors = anomaly.values[rows, columns] - lake.anomaly(*anomaly.lonlat(columns, rows))
    # The sigma scales with a covariance that is estimated from 16 tracks. On this lake the errors are 1.2 times it.
    ratio = np.sqrt(np.mean((errors / sigma.values[rows, columns]) ** 2))
    assert 0.9 < ratio < 1.3
