import pytest
from in_qgis import points

from reference.harmonics import write_model
from reference.synthetic_earth import helmert_heights
from synthetic import save


@pytest.fixture(scope="session")
def files(loop, tmp_path_factory):
    folder = tmp_path_factory.mktemp("synthetische Erde é")
    return {
        "DEM": save(loop.earth.dem, folder / "dem.tif"),
        "DENSITY": save(loop.earth.density, folder / "density.tif"),
        "WORLD_RELIEF": False,
        "MODEL": write_model(loop.model, folder / "model.gfc"),
        "ATMOSPHERE": False,
    }


@pytest.fixture
def stations(loop):
    return points(loop.stations.x, loop.stations.y, H=loop.stations.height, g=loop.stations.gravity)


@pytest.fixture
def marks(loop):
    truth = loop.at_marks
    return points(*loop.marks, H=helmert_heights(truth), N=truth["geoid"], zeta=truth["zeta"], g=truth["gravity"])
