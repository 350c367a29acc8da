import os
import subprocess
import sys

import numpy as np
import pytest
from harness.mirror import serving
from places import ROOT, SHARED

from orthogeoid.core import read_grid

# No test, and no process that one starts, may download from anywhere but the loopback.
os.environ["ORTHOGEOID_OFFLINE"] = "1"

pytest_plugins = ["harness.caches", "harness.groups", "harness.integrals", "harness.no_skips"]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "data").is_dir():
        pytest.skip(f"the reference data are not in {SHARED}")
    return SHARED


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
    from harness.integrals import integrating_once

    with integrating_once():
        return loop.geoid()


@pytest.fixture
def small_budget(monkeypatch):
    """Once called, DEMs of over 512 x 512 cells stay on disk."""
    return lambda: monkeypatch.setenv("ORTHOGEOID_MEMORY_MB", "16")


@pytest.fixture(scope="session")
def dist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    options = ["--out", folder, "--homepage", "https://example.org/a%20b"]
    subprocess.run([sys.executable, "-P", "-m", "orthogeoid.scripts.package", *options], check=True)
    return folder


@pytest.fixture
def mirror(monkeypatch):
    monkeypatch.setattr("orthogeoid.core.files.downloads.downloader.PAUSES", (0, 0, 0))
    with serving() as server:
        yield server
