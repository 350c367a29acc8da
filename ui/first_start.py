"""The panel that names missing packages and installs them, and that compiles the kernels before the first job."""

from __future__ import annotations

import html
import json
import shutil
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import QObject, QProcess, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QDockWidget, QLabel, QPlainTextEdit, QProgressBar, QPushButton, QVBoxLayout, QWidget

from .. import core
from ..core.runtime import new_folder
from ..processing.packages import manual_step, missing_packages, package_folder, python_program
from ..processing.text import tr, worded
from .background import Worker
from .sample import SAMPLE


class PackagePanel(QDockWidget):
    """It checks the packages in the background, and shows itself if one is missing."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(tr("OrthoGeoid: Python packages"), parent)
        self.setObjectName("OrthoGeoidPackages")
        self.missing: dict[str, str] | None = None
        self.is_compiled = False
        self.message, self.button = QLabel(tr("Checking…")), QPushButton(tr("Install into my QGIS profile"))
        self.message.setWordWrap(True)
        self.message.setTextFormat(Qt.TextFormat.RichText)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._busy, self._log = QProgressBar(), QPlainTextEdit()
        self._busy.setRange(0, 0)
        self._log.setReadOnly(True)
        self.setWidget(QWidget())
        column = QVBoxLayout(self.widget())
        for widget in (self.message, self.button, self._busy, self._log):
            column.addWidget(widget)
            widget.setVisible(widget is self.message)
        column.addStretch()
        self._worker, self._installer = Worker(), Installer(package_folder(), self)
        self._installer.said.connect(lambda text: self._log.appendPlainText(text.strip()))
        self._installer.finished.connect(self._installed)
        self.button.clicked.connect(self._install)
        self._worker.submit(missing_packages, self._checked)

    def shut_down(self) -> None:
        self._worker.close()
        self._installer.stop()

    def _checked(self, outcome: Future[dict[str, str]]) -> None:
        if isinstance(error := outcome.exception(), core.OrthoGeoidError):
            self.missing = {}
            self.button.hide()
            self.message.setText(html.escape(worded(error.message)))
            self.show()
            return
        self.missing = outcome.result()
        self.button.setVisible(bool(self.missing))
        if not self.missing:
            self._log.hide()
            self.message.setText(tr("OrthoGeoid has all the packages that it needs."))
            self._worker.submit(self._compile, self._compiled)
            return
        reasons = "".join(f"<li><b>{name}</b>: {html.escape(why)}</li>" for name, why in self.missing.items())
        step, _, command = html.escape(manual_step(self.missing), quote=False).partition("\n")
        paragraphs = (
            tr("OrthoGeoid cannot compute yet. This QGIS lacks these Python packages:") + f"<ul>{reasons}</ul>",
            tr("The button downloads them with pip (some 100 MB). QGIS's own packages stay as they are."),
            f"<b>{tr('Or by hand, then restart QGIS.')}</b> {step}<br><code>{command}</code>",
        )
        self.message.setText("".join(f"<p>{paragraph}</p>" for paragraph in paragraphs))
        self.show()
        self.raise_()

    def _install(self) -> None:
        self.button.setEnabled(False)
        self._busy.show()
        self._log.show()
        self._installer.start(self.missing or ())

    def _installed(self, succeeded: bool) -> None:
        self.button.setEnabled(True)
        self._busy.hide()
        if not succeeded:
            self._log.appendPlainText(tr("Nothing was installed. Try the step by hand, above."))
        elif not self._worker.is_closed:
            self._log.appendPlainText(tr("Installed. If a package is still listed, restart QGIS."))
            self._worker.submit(missing_packages, self._checked)

    def _compile(self) -> None:
        """A small job compiles the kernels of the main one, or loads them from the cache."""

        def progress(_: float) -> None:
            if self._worker.is_closed:
                raise core.Cancelled

        dem, density = (core.read_grid(SAMPLE / name) for name in ("jacksboro_dem.tif", "made_up_density.tif"))
        for ground in (core.Ground(dem), core.Ground(dem, density=density)):
            core.correct_heights(ground, [-84.25], [36.6], [513.0], progress=progress)

    def _compiled(self, outcome: Future[Any]) -> None:
        error = outcome.exception()
        self.is_compiled = error is None
        if not self.is_compiled:
            cause = worded(error.message) if isinstance(error, core.OrthoGeoidError) else str(error)
            text = tr("The packages load, but a trial computation failed: {}")
            self.message.setText(html.escape(text.format(cause)))
            self.show()


_HELD_FIXED = ("numpy", "scipy", "matplotlib", "pyproj", "shapely")
_NO_SUCH_OPTION = 2
"""The exit status of a pip that is too old for an option."""


class Installer(QObject):
    """Installs packages into the profile with pip, beside those that QGIS has and never in their place.

    pip first works out what is lacking, with QGIS's versions held fixed. Then it fetches just that.
    """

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
            self._held = [name for name in _HELD_FIXED if name in versions]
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
