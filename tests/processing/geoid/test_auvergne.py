import numpy as np
import pytest
from in_qgis import band, run

from orthogeoid.core import read_grid
from synthetic import MM


def test_the_auvergne_meets_its_75_points(shared):
    folder = shared / "data/auvergne"
    found = run(
        "computegeoid", ANOMALY=str(folder / "anomaly.xyz"), DEM=str(folder / "france_alps_15s.tif"), SIGMAS=False,
        MODEL=str(shared / "data/models/ITU_GGC16.gfc"), DEGREE=160, CAP=0.75, EXTENT="1.5,4.5,45,47",
        W0=62_636_860.85, TIDE_SYSTEM=0,
    )  # fmt: skip
    latitude, longitude, tested = np.loadtxt(folder / "gnss.dat").T
    residuals = tested - read_grid(found["OUTPUT"], band=2).sample(longitude, latitude)
    assert residuals.std(ddof=1) < 0.034
    assert -0.2 < residuals.mean() < -0.1
    # Foroughi, table 3.7.
    assert band(found["OUTPUT"], "pite").max() == pytest.approx(-0.025, abs=2 * MM)
    assert band(found["OUTPUT"], "n_ref").std() == pytest.approx(1.570, abs=0.01)
