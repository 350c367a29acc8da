"""Installing packages into the profile with pip, beside those that QGIS has and never in their place."""

from __future__ import annotations

import json
import shutil
from collections.abc import Callable, Iterable
from importlib.metadata import distributions
from pathlib import Path

from qgis.PyQt.QtCore import QObject, QProcess, pyqtSignal

from ..core.runtime import new_folder
from ..processing.packages import python_program
from ..processing.text import tr

_KEPT = ("numpy", "scipy", "matplotlib", "pyproj", "shapely")
_NO_SUCH_OPTION = 2
"""The exit status of pip."""


class Installer(QObject):
    """pip first works out what is lacking, with QGIS's versions held fixed. Then it fetches just that."""

    said = pyqtSignal(str)
    finished = pyqtSignal(bool)

    def __init__(self, folder: Path, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._folder, self._process = folder, QProcess(self)
        self._process.setProcessChannelMode(QProcess.ProcessChannelMode.MergedChannels)
        self._process.readyRead.connect(lambda: self.said.emit(bytes(self._process.readAll()).decode(errors="replace")))
        self._process.finished.connect(self._step_ended)
        self._process.errorOccurred.connect(self._not_started)

    def start(self, names: Iterable[str]) -> None:
        try:
            self._folder.parent.mkdir(parents=True, exist_ok=True)
            self._work = new_folder(self._folder.parent, ".install-")
            versions = {(one.metadata["Name"] or "").lower(): one.version for one in list(distributions())[::-1]}
            self._held = [name for name in _KEPT if name in versions]
            pins = "\n".join(f"{name}=={versions[name]}" for name in self._held)
            (self._work / "kept.txt").write_text(pins, encoding="utf-8")
        except OSError as error:
            self.said.emit(str(error))
            self.finished.emit(False)
            return
        self._wanted = ["--constraint", "kept.txt", *names]
        self._pip(["--dry-run", "--report", "plan.json", *self._wanted], self._fetch)

    def stop(self) -> None:
        self._process.kill()
        self._process.waitForFinished()

    def _pip(self, arguments: list[str], then: Callable[[], None]) -> None:
        self._then = then
        usual = ["-m", "pip", "install", "--only-binary=:all:", "--no-input", "--disable-pip-version-check"]
        self._process.setWorkingDirectory(str(self._work))
        self._process.start(str(python_program()), [*usual, *arguments])

    def _fetch(self) -> None:
        plan = json.loads((self._work / "plan.json").read_text(encoding="utf-8"))
        wanted = [f"{one['metadata']['name']}=={one['metadata']['version']}" for one in plan["install"]]
        if wanted:
            self._pip(["--no-deps", "--no-user", "--target", "new", *wanted], self._keep)
        else:
            self.said.emit(tr("pip finds them installed, so they are broken. Reinstall them, or QGIS."))
            self._end(False)

    def _fetch_all(self) -> None:
        """pip before 22.2 cannot plan. It fetches QGIS's own versions too, and those are then left out."""
        self.said.emit(tr("This pip cannot tell beforehand what is lacking, so it downloads more."))
        self._pip(["--no-user", "--target", "new", *self._wanted], self._keep_lacking)

    def _keep_lacking(self) -> None:
        new = self._work / "new"
        for package in list(distributions(path=[str(new)])):
            if package.metadata["Name"].lower() in self._held:
                for top in {new / file.parts[0] for file in package.files or () if file.parts[0] != ".."}:
                    if top.is_dir():
                        shutil.rmtree(top)
                    else:
                        top.unlink(missing_ok=True)
        self._keep()

    def _keep(self) -> None:
        shutil.copytree(self._work / "new", self._folder, dirs_exist_ok=True, copy_function=shutil.move)
        self._end(True)

    def _step_ended(self, code: int, status: QProcess.ExitStatus) -> None:
        if code == _NO_SUCH_OPTION and self._then == self._fetch:
            self._fetch_all()
            return
        if code or status != QProcess.ExitStatus.NormalExit:
            self._end(False)
            return
        try:
            self._then()
        except OSError as error:
            self.said.emit(str(error))
            self._end(False)

    def _not_started(self, error: QProcess.ProcessError) -> None:
        if error == QProcess.ProcessError.FailedToStart:
            self.said.emit(self._process.errorString())
            self._end(False)

    def _end(self, succeeded: bool) -> None:
        shutil.rmtree(self._work, ignore_errors=True)
        self.finished.emit(succeeded)
