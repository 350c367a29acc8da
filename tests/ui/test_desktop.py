"""The real QGIS window on a virtual screen, with a new profile. Screenshots are left in the test's folder."""

import html
import json
import math
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from pyproj import Geod
from qgis.core import QgsProject

from orthogeoid import core
from synthetic import MM

SETTINGS = """[PythonPlugins]
processing=true
[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[app]
news-feed\\items\\httpsfeedqgisorg\\disabled=true
plugin_installer\\checkOnStart=false
[plugin-manager]
automatically-check-for-updates=false
[qgis]
checkVersion=false
"""


def desktop(dist, folder, **environment):
    (settings := folder / "profiles/default/QGIS/QGIS3.ini").parent.mkdir(parents=True)
    settings.write_text(SETTINGS)
    environment = {
        **os.environ, "QT_QPA_PLATFORM": "xcb", "PYTHONPATH": "", "QGIS_CUSTOM_CONFIG_PATH": str(folder),
        "DESKTOP_FOLDER": str(folder), "DESKTOP_ZIP": str(next(dist.glob("*.zip"))), **environment,
    }  # fmt: skip
    screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x900x24"]
    qgis = ["qgis", "--nologo", "--noversioncheck", "--lang", "en_US", "--profiles-path", folder]
    command = [*screen, "timeout", "300", *qgis, "--code", Path(__file__).with_name("desktop.py")]
    done = subprocess.run(command, env=environment, cwd=folder, capture_output=True, text=True, check=False)
    assert (folder / "record.json").exists(), done.stdout + done.stderr
    record = json.loads((folder / "record.json").read_text())
    assert "error" not in record, record["error"]
    assert (record["sample"], record["unloaded"]) == ([True] * 3, True)
    return record


def test_from_the_zip_to_a_printed_map(qgis, root, dist, tmp_path):
    record, sample = desktop(dist, tmp_path), root / "resources/sample"
    assert (record["missing"], record["panel"]) == ({}, False)

    marks = json.loads((sample / "made_up_benchmarks.geojson").read_text())["features"]
    x, y, height = zip(*[(*one["geometry"]["coordinates"], one["properties"]["height"]) for one in marks], strict=True)
    dem = core.read_grid(sample / "jacksboro_dem.tif")
    expected = core.correct_heights(core.Ground(dem), x, y, height, field=core.builtin_field()).c_total
    assert record["c_total"] == pytest.approx(expected, abs=0.001 * MM)
    assert record["style"] == "graduatedSymbol"
    assert "parameter_DEM: jacksboro_dem.tif" in record["abstract"]
    report = html.unescape((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert record["flagged"] == ["MADE-UP 07"]
    for words in (
        "heights (field 'Levelled height')",
        "GNSS heights (field 'GNSS height')",
        "1 of 20: MADE-UP 07",
        "heights: benchmarks.csv",
    ):
        assert words in report

    assert math.isnan(record["before"]["c_density"][0])
    for name, contrast in (("after", record["density"] - 2670), ("edited", -300)):
        # A slab gives 2 pi G drho H^2 / g (Santos eq. 57); a hill of it gives somewhat less.
        slab = 2 * math.pi * 6.674e-11 * contrast * record[name]["height"][0] ** 2 / 9.8
        (term,) = record[name]["c_density"]
        assert 0.6 < term / slab < 1
        # What the model leaves to the masses below the geoid depends on the density too.
        now, before = (record[state]["c_total"][0] - record[state]["c_nt"][0] for state in (name, "before"))
        assert now == pytest.approx(before + term, abs=0.01 * MM)
    per_contrast = record["after"]["c_density"][0] / (record["density"] - 2670)
    assert record["edited"]["c_density"][0] == pytest.approx(-300 * per_contrast, abs=0.01 * MM)
    assert record["length"] == pytest.approx(Geod(ellps="GRS80").inv(-84.36, 36.56, -84.14, 36.47)[2] / 1000, rel=0.02)
    assert record["profile"][0] == pytest.approx(dem.sample([-84.36], [36.56])[0], abs=40)

    project = QgsProject()
    assert project.read(str(tmp_path / "project.qgz"))
    index, atlas = sorted(project.layoutManager().printLayouts(), key=lambda layout: layout.atlas().enabled())
    assert [layer.isValid() for layer in atlas.referenceMap().layers()] == [True] * 5
    assert atlas.atlas().coverageLayer() in index.referenceMap().layers()
    assert (record["model"], record["models"]) == ("Geology to corrected heights to congruency", 2)
    assert "cartographer" in record["help"]


@pytest.fixture
def hidden(tmp_path):
    """A folder for the module path, where one package is absent and the other was built for another numpy."""
    (folder := tmp_path / "hidden").mkdir()
    (folder / "numba.py").write_text("raise ModuleNotFoundError(\"No module named 'numba'\")")
    (folder / "rasterio.py").write_text("raise ValueError('numpy.dtype size changed')")
    return str(folder)


def test_without_numba_and_rasterio_the_plugin_loads_and_explains_itself(dist, root, tmp_path, hidden):
    record = desktop(dist, tmp_path, PYTHONPATH=hidden)
    assert record["missing"] == {"numba": "No module named 'numba'", "rasterio": "numpy.dtype size changed"}
    assert record["panel"]
    assert "apt install python3-numba python3-rasterio" in record["panel_text"]

    job = ["run", "orthogeoid:correctiongrid", "--", f"DEM={root}/resources/sample/jacksboro_dem.tif", "OUTPUT=a.tif"]
    program = shutil.which("qgis_process.bin") or "qgis_process"
    options = {"env": os.environ | {"PYTHONPATH": hidden}, "cwd": tmp_path, "capture_output": True, "text": True}
    done = subprocess.run([program, *job], check=False, **options)
    assert done.returncode
    assert "Plugins > OrthoGeoid > Python packages" in done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr
