"""A run loads the packages that its job needs, and names any that does not load."""

import subprocess
import sys

SCRIPT = """
import sys
from orthogeoid.scripts.headless import start_qgis
start_qgis()
import processing
before = set(sys.modules)
sys.path.insert(0, {first!r})
sample = {root!r} + "/resources/sample/"
try:
    processing.run("orthogeoid:correctiongrid", {{"DEM": sample + "jacksboro_dem.tif", "RESOLUTION": 0.01, **{more}}})
except Exception as error:
    print(error)
print(*sorted({{"numba", "contourpy", "matplotlib"}} & set(sys.modules) - before))
"""


def printed(root, folder, **outputs):
    script = SCRIPT.format(first=str(folder), root=str(root), more={"OUTPUT": "TEMPORARY_OUTPUT", **outputs})
    return subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True, check=False).stdout


def test_a_job_without_contours_or_figures_loads_neither_package(root, tmp_path):
    assert printed(root, tmp_path).split() == ["numba"]


def test_a_broken_package_is_named_by_the_job_that_needs_it(root, tmp_path):
    (tmp_path / "contourpy.py").write_text("raise ValueError('numpy.dtype size changed')")
    said = printed(root, tmp_path, CONTOURS="TEMPORARY_OUTPUT")
    assert "cannot load Python packages that it needs (contourpy: numpy.dtype size changed" in said
