"""The real QGIS window on a virtual screen, with a new profile. Screenshots are left in the test's folder."""

import html
import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from pyproj import Transformer
from qgis.core import QgsProject, QgsVectorLayer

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
        "DESKTOP_STEPS": str(Path(__file__).parent),
        "DESKTOP_FOLDER": str(folder), "DESKTOP_ZIP": str(next(dist.glob("*.zip"))), **environment,
    }  # fmt: skip
    screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x900x24"]
    qgis = ["qgis", "--nologo", "--noversioncheck", "--lang", "en_US", "--profiles-path", folder]
    command = [*screen, "timeout", "300", *qgis, "--code", Path(__file__).with_name("desktop.py")]
    done = subprocess.run(command, env=environment, cwd=folder, capture_output=True, text=True, check=False)
    assert (folder / "record.json").exists(), done.stdout + done.stderr
    record = json.loads((folder / "record.json").read_text())
    assert "error" not in record, record["error"]
    assert (record["sample"], record["unloaded"]) == ([True] * 6, True)
    return record


def test_from_the_zip_to_a_printed_map(qgis, root, shared, dist, tmp_path):
    for file in (shared / "released/b7fa48d").rglob("*.*"):
        (copy := tmp_path / "released" / file.relative_to(shared / "released/b7fa48d")).parent.mkdir(
            exist_ok=True, parents=True
        )
        shutil.copyfile(file, copy)
    gdal.Translate(
        str(tmp_path / "released/valais.tif"), str(shared / "data/alps/alps_3s.tif"), projWin=(7, 46.1, 7.5, 45.8)
    )
    record, sample = desktop(dist, tmp_path), root / "resources/sample"
    assert (record["missing"], record["panel"]) == ({}, False)

    marks = json.loads((sample / "made_up_benchmarks.geojson").read_text())["features"]
    x, y, height = zip(*[(*one["geometry"]["coordinates"], one["properties"]["height"]) for one in marks], strict=True)
    dem = core.read_grid(sample / "jacksboro_dem.tif")
    expected = core.correct_heights(core.Ground(dem), x, y, height).c_total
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

    check_the_workbench(record["workbench"], dem)
    check_the_released_files(record["workbench"]["released"], tmp_path / "released")

    project = QgsProject()
    assert project.read(str(tmp_path / "project.qgz"))
    index, atlas = sorted(project.layoutManager().printLayouts(), key=lambda layout: layout.atlas().enabled())
    assert [layer.isValid() for layer in atlas.referenceMap().layers()] == [True] * 5
    assert atlas.atlas().coverageLayer() in index.referenceMap().layers()
    assert (record["model"], record["models"]) == ("Geology to corrected heights to congruency", 2)
    assert "cartographer" in record["help"]


def check_the_workbench(record, dem):
    """The sample's stations have 0.1 mGal of noise, over a sill up to 460 m, a fill of 2100 kg/m3 and a hidden body."""
    assert record["window"] == [1366, 700]
    assert record["place"]["height"] == pytest.approx(dem.sample([-84.295], [36.592])[0], abs=40)
    terms = [record["place"][f"c_{term}"] for term in ("terrain", "density", "nt", "normal", "shell")]
    assert record["place"]["c_total"] == pytest.approx(sum(terms))
    mark = Transformer.from_crs(32616, 4326, always_xy=True).transform(*record["mark"])
    assert mark == pytest.approx((-84.295, 36.59), abs=0.005)
    assert record["sill_top"] == pytest.approx(460, abs=15)
    assert record["first_rms"] > record["held_rms"] == pytest.approx(record["dragged_rms"])
    assert record["fit"] == pytest.approx({"Gabbro sill": 3000, "Valley fill": 2100}, abs=30)
    assert record["adopted"] == pytest.approx(record["fit"], abs=0.5)
    assert record["fitted_rms"] < 0.15
    assert record["worst"] == pytest.approx((-84.34, 36.5), abs=0.02)

    assert record["shown_density"].replace(",", "").startswith("2900")
    assert record["edited"] == pytest.approx([250, 3000], abs=15)
    assert np.subtract(record["drawn"], record["thinned"]).max() > 4
    assert record["undone"] == pytest.approx(record["drawn"], abs=1e-9)
    assert (record["cleared"], record["scenario"]) == ([True] * 5, "No ore")
    assert (record["maps"], record["attached"]) == ([[True, True]] * 2, 2)
    assert record["reopened"] == pytest.approx(record["drawn"], abs=0.02)
    assert (record["was_busy"], record["bodies_left"], record["at_last"]) == ([True, True], 0, [None, "", 0, False])


def check_the_released_files(record, folder):
    assert record["line"] == pytest.approx([-106.6017, -105.1972], abs=1e-4)
    assert (record["scenarios"], record["compared"], record["stations"] > 0) == (["half graben"], "half graben", True)
    unit, body = (QgsVectorLayer(str(folder / f"{name}.gpkg")).getFeature(1) for name in ("units", "bodies"))
    assert [unit[name] for name in ("rock", "density", "sigma")] == ["dolomite", 2840, 20]
    assert [body[name] for name in ("rock", "density", "top_depth")] == ["sandstone", 2350, 100]
    assert body["bottom"] == pytest.approx(1000, abs=100)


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
