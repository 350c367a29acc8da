import numpy as np
import pytest
from in_qgis import band, column, run

from synthetic import MM


def test_each_step_takes_the_last_ones_output(loop, files, stations, tmp_path):
    reduced = run("gravityanomalies", INPUT=stations, GRAVITY_FIELD="g", HEIGHT_FIELD="H", **files)["OUTPUT"]
    assert np.mean(column(reduced, "used")) > 0.999
    gridded = run("gridgravity", INPUT=reduced, EXTENT=loop.extent_text(1.5, 1), RESOLUTION=loop.step, **files)[
        "OUTPUT"
    ]
    helmert = run("helmertanomalies", INPUT=gridded, **files)["OUTPUT"]
    terms = [
        band(helmert, name) for name in ("dte", "site", "dte_rho", "site_rho", "separation", "ell_dist", "ell_sphere")
    ]
    # The files hold single precision: nine values of up to 500 mGal, each rounded by up to 1.5e-5.
    assert band(helmert, "helmert") == pytest.approx(sum(terms, band(gridded, "free_air").astype(float)), abs=1.4e-4)
    continued = run("continuedownward", INPUT=helmert, METHOD=3, POINTS=reduced, REPORT=str(tmp_path / "a.html"))
    assert continued["ITERATIONS"] > 5
    assert continued["VARIANCE_FACTOR"] < 1
    assert "variance factor" in (tmp_path / "a.html").read_text()
    own = {name: value for name, value in files.items() if name != "ATMOSPHERE"} | {
        "W0": loop.field().ellipsoid.surface_potential
    }
    cogeoid = band(
        run("stokesintegral", INPUT=continued["OUTPUT"], EXTENT=loop.extent_text(), **own)["OUTPUT"], "cogeoid"
    )
    geoid = cogeoid + (band(helmert, "pite") + band(helmert, "pite_rho"))[30:-30, 45:-45]
    assert (geoid - loop.cells["geoid"]).std() < 10 * MM
    assert abs((geoid - loop.cells["geoid"]).mean()) < 4 * MM
