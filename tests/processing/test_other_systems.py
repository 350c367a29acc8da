"""Imitations of macOS, of systems that forbid compiled code, and of QGIS 4."""

import subprocess
import sys
from pathlib import Path

import pytest
from in_qgis import run
from qgis.core import QgsApplication, QgsProcessingException

from orthogeoid import core
from orthogeoid.core.runtime import trial
from orthogeoid.processing import compiled_code, packages
from orthogeoid.ui.first_start import PackagePanel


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
        monkeypatch.setattr(compiled_code, "_passed", set())
        compiled_code.require_compiled_code(python, tmp_path)
    assert (tmp_path / "starts").read_text() == "\n"


def test_if_only_qgis_itself_can_tell_it_dies_at_most_once(tmp_path, monkeypatch):
    monkeypatch.setattr(trial, "run_one_kernel", sys.exit)
    with pytest.raises(SystemExit):
        compiled_code.require_compiled_code(Path("no such python"), tmp_path)
    with pytest.raises(core.OrthoGeoidError, match="The last attempt ended QGIS"):
        compiled_code.require_compiled_code(Path("no such python"), tmp_path)


def test_qgis_4_is_offered_the_geotiff_driver_alone():
    from osgeo import gdal

    offered = (
        QgsApplication.processingRegistry().providerById("orthogeoid").supportedOutputRasterLayerFormatAndExtensions()
    )
    assert offered == [
        ("GTiff", one) for one in gdal.GetDriverByName("GTiff").GetMetadataItem("DMD_EXTENSIONS").split()
    ]
