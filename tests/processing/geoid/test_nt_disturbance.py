import numpy as np
import pytest
from in_qgis import column, points, run

from orthogeoid.core import read_grid
from synthetic import MM


def test_the_disturbance_completes_the_rigorous_height_with_its_sigma(loop, files, stations, marks):
    disturbance = run(
        "ntdisturbance",
        GRAVITY=stations,
        GRAVITY_FIELD="g",
        HEIGHT_FIELD="H",
        STEP=loop.step,
        **files,
        BUILTIN_MODEL=False,
    )
    ground = {name: files[name] for name in ("DEM", "DENSITY", "WORLD_RELIEF")} | {
        "NT_DISTURBANCE": disturbance["OUTPUT"]
    }
    found = run("correctheights", INPUT=marks, HEIGHT_FIELD="H", GRAVITY_FIELD="g", **ground, BUILTIN_MODEL=False)[
        "OUTPUT"
    ]
    assert column(found, "h_rigorous") == pytest.approx(loop.at_marks["height"], abs=5 * MM, rel=0)
    parts = [column(found, name) for name in ("s_terrain", "s_density", "s_nt")]
    assert column(found, "s_total") == pytest.approx(np.linalg.norm(parts, axis=0), abs=1e-7)
    grid = run("correctiongrid", RESOLUTION=0.05, OUTPUT_SIGMA="TEMPORARY_OUTPUT", **ground, BUILTIN_MODEL=False)
    sigma = read_grid(grid["OUTPUT_SIGMA"])
    good = np.mean(sigma.values[np.isfinite(sigma.values)] <= 0.01)
    assert 0.2 < good < 0.9
    assert grid["GOOD_PERCENT"] == pytest.approx(100 * good, abs=0.1)
    centres = sigma.lonlat(np.arange(6.0, 28), np.arange(6.0, 28))
    there = run(
        "correctheights",
        INPUT=points(*centres, H=loop.earth.dem.sample(*centres)),
        HEIGHT_FIELD="H",
        **ground,
        BUILTIN_MODEL=False,
    )
    assert sigma.values.diagonal()[6:28] == pytest.approx(column(there["OUTPUT"], "s_total"), rel=0.01)
