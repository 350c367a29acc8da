"""The commands of ./run, and what they build, as a user meets them."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest
from in_qgis import column
from osgeo import gdal
from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtGui import QImage

from orthogeoid.core import Ground, correct_heights, read_grid

QGIS_PROCESS = shutil.which("qgis_process.bin") or "qgis_process"


def call(*command, cwd=None, status=0, **environment):
    done = subprocess.run(command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def sample(root):
    return root / "resources/sample"


@pytest.fixture(scope="module")
def main_job(sample):
    inputs = [
        f"--INPUT={sample}/made_up_benchmarks.geojson",
        "--HEIGHT_FIELD=height",
        f"--DEM={sample}/jacksboro_dem.tif",
    ]
    return ["run", "orthogeoid:correctheights", *inputs, "--OUTPUT=heights.gpkg"]


@pytest.fixture(scope="module")
def expected(sample):
    features = json.loads((sample / "made_up_benchmarks.geojson").read_text())["features"]
    x, y, height = zip(*[(*f["geometry"]["coordinates"], f["properties"]["height"]) for f in features], strict=True)
    return pytest.approx(
        correct_heights(Ground(read_grid(sample / "jacksboro_dem.tif")), x, y, height).c_terrain.tolist(), abs=1e-5
    )


def test_the_demo_writes_layers_a_project_and_a_map(qgis, root, tmp_path, expected):
    call(root / "run", "demo", "--out", tmp_path)
    assert column(QgsVectorLayer(str(tmp_path / "heights.gpkg")), "c_terrain") == expected
    picture = QImage(str(tmp_path / "map.png"))
    assert len({picture.pixel(x, y) for x in range(200, 1400, 10) for y in range(300, 1500, 10)}) > 500
    project = QgsProject()
    assert project.read(str(tmp_path / "demo.qgz"))
    assert [layer.isValid() for layer in project.mapLayers().values()] == [True] * 5


def test_the_demo_takes_the_users_files(qgis, root, sample, tmp_path):
    (tmp_path / "marks.csv").write_text("name,lat,lon,h,H\nA,36.6,-84.25,480.0,513.0\n")
    gdal.Translate(str(tmp_path / "dem.tif"), str(sample / "jacksboro_dem.tif"), projWin=(-84.3, 36.65, -84.2, 36.55))
    arguments = [root / "run", "demo", "dem.tif", "marks.csv", "--out", "results"]
    printed = call(*arguments, cwd=tmp_path)
    assert all(words in printed for words in ("field 'H_ortho'", "field 'h_ell'", "How large are the corrections?"))
    assert column(QgsVectorLayer(str(tmp_path / "results/heights.gpkg")), "h_rigorous") == pytest.approx(
        [513], abs=0.02
    )
    assert "holds text such as 'A'" in call(*arguments, "--height-field", "name", cwd=tmp_path, status=1)


def test_process_uses_the_callers_folder(qgis, root, tmp_path, main_job, expected):
    assert "total is partial" in call(root / "run", "process", *main_job, cwd=tmp_path)
    layer = QgsVectorLayer(str(tmp_path / "heights.gpkg"))
    assert (column(layer, "c_terrain"), layer.renderer().type()) == (expected, "graduatedSymbol")


def test_the_zip_runs_the_main_job_in_a_clean_profile(qgis, dist, tmp_path, main_job, expected):
    (archive,) = dist.glob("*.zip")
    with zipfile.ZipFile(archive) as contents:
        assert not [name for name in contents.namelist() if "__pycache__" in name or "/tests/" in name]
        contents.extractall(tmp_path / "profiles/default/python/plugins")
    clean = {"cwd": tmp_path, "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path), "PYTHONPATH": ""}
    call(QGIS_PROCESS, "plugins", "enable", "orthogeoid", **clean)
    call(QGIS_PROCESS, *main_job, **clean)
    assert column(QgsVectorLayer(str(tmp_path / "heights.gpkg")), "c_terrain") == expected


def test_the_wheel_runs_the_readmes_example_without_qgis(root, dist, tmp_path):
    (wheel,) = dist.glob("*.whl")
    with zipfile.ZipFile(wheel) as contents:
        contents.extractall(tmp_path)
    example, printed = re.search(
        r"```python\n(.*?)```\s+It prints `(.*?)`", (root / "README.md").read_text(), re.S
    ).groups()
    without_qgis = "import sys; sys.modules['qgis'] = sys.modules['PyQt5'] = None\n"
    assert call(sys.executable, "-c", without_qgis + example, cwd=tmp_path, PYTHONPATH="").strip() == printed
