import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from orthogeoid.core import read_grid

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """The reference data, which lie beside the checkout and are not part of it."""
    folder = Path(os.environ.get("ORTHOGEOID_SHARED", ROOT.parent / "shared"))
    if not (folder / "data").is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"the reference data are not in {folder}")
    return folder


@pytest.fixture(scope="session")
def alps(shared):
    return read_grid(shared / "data/alps/alps_3s.tif")


@pytest.fixture(scope="session")
def alps_density(shared):
    return read_grid(shared / "data/alps/made_up_density.tif")


@pytest.fixture(scope="session")
def alps_points(shared):
    return np.genfromtxt(shared / "expected/alps_points.csv", delimiter=",", names=True)


@pytest.fixture(scope="session")
def qgis():
    from orthogeoid.scripts.headless import start_qgis

    return start_qgis()[0]


@pytest.fixture(scope="session")
def loop(shared):
    from reference.closed_loop import Loop

    return Loop(shared, coarseness=4, minutes=2)


@pytest.fixture(scope="session")
def exact_geoid(loop):
    return loop.geoid()


@pytest.fixture(scope="session")
def dist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    options = ["--out", folder, "--homepage", "https://example.org/a%20b"]
    subprocess.run([sys.executable, "-P", "-m", "orthogeoid.scripts.package", *options], check=True)
    return folder
