"""The real pip, on made-up wheels in a folder."""

import sys
import zipfile

import numpy as np
import pytest
from qgis.PyQt.QtCore import QEventLoop

from orthogeoid.processing.packages import manual_step
from orthogeoid.ui.first_start import Installer


def wheel(folder, name, version, *requires):
    about = f"{name}-{version}.dist-info"
    fields = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}"]
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as archive:
        archive.writestr(f"{name}.py", f"VERSION = {version}")
        archive.writestr(f"{about}/METADATA", "\n".join(fields + [f"Requires-Dist: {one}" for one in requires]))
        archive.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any")
        archive.writestr(f"{about}/RECORD", f"{name}.py,,")


@pytest.fixture
def install(qgis, tmp_path, monkeypatch):
    (wheels := tmp_path / "wheels").mkdir()
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(wheels))
    wheel(wheels, "numpy", 99)
    wheel(wheels, "helper", 1)
    wheel(wheels, "kernels", 1, "numpy>=1", "helper")
    wheel(wheels, "kernels", 2, "numpy>=99")
    wheel(wheels, "too_new", 1, "numpy>=99")

    def install(name):
        installer, loop, said = Installer(tmp_path / "mes paquets é/python"), QEventLoop(), []
        installer.said.connect(said.append)
        installer.finished.connect(lambda succeeded: loop.exit(int(succeeded)))
        installer.start([name])
        succeeded = loop.exec()
        return succeeded, {path.name: path.read_text() for path in tmp_path.glob("mes*/**/*.py")}, "".join(said)

    return install


def test_it_takes_the_release_that_suits_the_numpy_of_qgis(install):
    succeeded, files, said = install("kernels")
    assert (succeeded, files) == (True, {"kernels.py": "VERSION = 1", "helper.py": "VERSION = 1"}), said


def test_a_pip_without_dry_run_installs_the_same(install, tmp_path, monkeypatch):
    """That of Ubuntu 22.04."""
    refusal = 'case "$*" in *--dry-run*|*--report*) echo "no such option: --dry-run"; exit 2;; esac'
    (python := tmp_path / "python").write_text(f'#!/bin/sh\n{refusal}\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    monkeypatch.setattr("orthogeoid.ui.first_start.python_program", lambda: python)
    wheel(tmp_path / "wheels", "numpy", np.__version__)
    succeeded, files, said = install("kernels")
    assert (succeeded, files) == (True, {"kernels.py": "VERSION = 1", "helper.py": "VERSION = 1"}), said


def test_it_installs_nothing_rather_than_another_numpy(install):
    succeeded, files, said = install("too_new")
    assert (succeeded, files) == (False, {})
    assert "numpy" in said


@pytest.mark.parametrize(("platform", "place"), [("win32", "OSGeo4W Shell"), ("darwin", "Terminal")])
def test_the_step_by_hand_keeps_numpy_too(qgis, platform, place):
    step = manual_step(["numba"], platform)
    assert place in step
    assert step.endswith(f"numba numpy=={np.__version__}")
