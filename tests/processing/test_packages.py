"""Loading the packages that a run needs, on each kind of system, and naming any that does not load."""

import shutil
import subprocess
import sys
from pathlib import Path

import pyproj
import pytest
import rasterio
from in_qgis import run
from qgis.core import QgsApplication, QgsProcessingException

from orthogeoid import core
from orthogeoid.processing import packages
from orthogeoid.ui.first_start import PackagePanel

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


SETTINGS = """
import os, sys
os.environ["PROJ_DATA"] = {data!r}
sys.path.insert(0, {first!r})
from orthogeoid.scripts.headless import start_qgis
start_qgis()
import processing
from osgeo import gdal, osr
from orthogeoid.processing.packages import missing_packages

def settings():
    above_sea, above_ellipsoid = osr.SpatialReference(), osr.SpatialReference()
    above_sea.SetFromUserInput("EPSG:4326+5773")
    above_ellipsoid.SetFromUserInput("EPSG:4979")
    height = osr.CoordinateTransformation(above_sea, above_ellipsoid).TransformPoint(46, 7, 1000)[2]
    options = [gdal.GetConfigOption(name) for name in ("GDAL_DATA", "GDAL_CURL_CA_BUNDLE")]
    return height, osr.GetPROJSearchPaths(), options, gdal.GetDriverCount(), gdal.GetCacheMax(), dict(os.environ)

before = settings()
assert before[0] > 1040 and "rasterio" not in sys.modules and missing_packages() == {{}}
assert settings() == before, settings()
dem = {root!r} + "/resources/sample/jacksboro_dem.tif"
processing.run("orthogeoid:convertraster", {{"INPUT": dem, "FROM": 3, "TO": 3, "OUTPUT": "TEMPORARY_OUTPUT"}})
assert settings() == before, settings()
print(sys.modules["rasterio"].__file__, flush=True)
os._exit(0)
"""


@pytest.mark.parametrize("is_wheel", [False, True], ids=["as the system's", "as a wheel"])
def test_loading_changes_nothing_in_qgiss_gdal_proj_or_environment(root, tmp_path, is_wheel):
    """The wheel has data without any geoid. As in QGIS on Linux, its calls reach the GDAL that is loaded already."""
    package, data = Path(rasterio.__file__).parent, Path(pyproj.datadir.get_data_dir())
    if is_wheel:
        shutil.copytree(package, package := tmp_path / "rasterio")
        (package / "proj_data").mkdir()
        (package / "proj_data/proj.db").symlink_to(data / "proj.db")
        (package / "gdal_data").mkdir()
        for name in ("gdalvrt.xsd", "header.dxf"):
            (package / "gdal_data" / name).touch()
    script = SETTINGS.format(first=str(tmp_path), root=str(root), data=str(data))
    done = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True, check=False)
    assert done.stdout.strip() == str(package / "__init__.py"), done.stderr


def program(path, script):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


@pytest.mark.parametrize("application", ["MacOS/QGIS", "MacOS/qgis_process.app/Contents/MacOS/qgis_process"])
def test_on_macos_python_is_started_by_its_wrapper(tmp_path, monkeypatch, application):
    contents, name = tmp_path / "QGIS.app/Contents", f"python3.{sys.version_info.minor}"
    program(contents / "MacOS" / name, 'test -d "$PYTHONHOME/lib"')
    (contents / "Frameworks/lib").mkdir(parents=True)
    # The signed application has its scripts elsewhere, and links to them.
    wrapper = f'here=$(dirname "$0"); PYTHONHOME="$here/../Frameworks" exec "$here/{name}"'
    (contents / "MacOS/python").symlink_to(program(contents / "Resources/scripts/python", wrapper))
    monkeypatch.setattr(sys, "executable", str(contents / application))
    monkeypatch.setattr(sys, "exec_prefix", str(contents / "Frameworks"))
    assert subprocess.run([packages.python_program()], check=False).returncode == 0


@pytest.mark.parametrize("answer", ["kill", "deny"])
def test_a_system_that_forbids_compiled_code_gets_a_message(tmp_path, monkeypatch, root, answer):
    script = f'ulimit -c 0; exec "{sys.executable}" -P "{root}/tests/harness/no_machine_code.py" {answer} "$@"'
    monkeypatch.setattr(packages, "python_program", lambda: program(tmp_path / "python", script))
    monkeypatch.setattr(packages, "package_folder", lambda: tmp_path / "packages/python")
    with pytest.raises(QgsProcessingException, match="does not let QGIS run the machine code"):
        run("modelgrid")
    panel = PackagePanel()
    while panel.missing is None:
        QgsApplication.processEvents()
    panel.shut_down()
    assert panel.isVisible()
    assert "does not let QGIS run" in panel.message.text()


def test_the_trial_is_made_once_for_an_installation(tmp_path, monkeypatch):
    python = program(tmp_path / "python", f'echo >> "{tmp_path}/starts"; exec "{sys.executable}" "$@"')
    for _ in range(2):
        monkeypatch.setattr(packages, "_passed", set())
        packages.require_compiled_code(python, tmp_path)
    assert (tmp_path / "starts").read_text() == "\n"


def test_if_only_qgis_itself_can_tell_it_dies_at_most_once(tmp_path, monkeypatch):
    monkeypatch.setattr(packages, "run_one_kernel", sys.exit)
    with pytest.raises(SystemExit):
        packages.require_compiled_code(Path("no such python"), tmp_path)
    with pytest.raises(core.OrthoGeoidError, match="The last attempt ended QGIS"):
        packages.require_compiled_code(Path("no such python"), tmp_path)


def test_qgis_4_is_offered_the_geotiff_driver_alone():
    from osgeo import gdal

    offered = (
        QgsApplication.processingRegistry().providerById("orthogeoid").supportedOutputRasterLayerFormatAndExtensions()
    )
    assert offered == [
        ("GTiff", one) for one in gdal.GetDriverByName("GTiff").GetMetadataItem("DMD_EXTENSIONS").split()
    ]
