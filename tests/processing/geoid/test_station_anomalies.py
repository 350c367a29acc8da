import numpy as np
import pytest
from in_qgis import column, points, run

from reference.bouguer import lafehr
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
