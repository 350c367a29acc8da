"""The panel that names missing packages and installs them, and compiling the kernels ahead of the first job."""

from __future__ import annotations

import html
from concurrent.futures import Future
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QDockWidget, QLabel, QPlainTextEdit, QProgressBar, QPushButton, QVBoxLayout, QWidget

from .. import core
from ..processing.packages import manual_step, missing_packages, package_folder
from ..processing.text import tr, worded
from .background import Worker
from .installer import Installer
from .sample import SAMPLE


class PackagePanel(QDockWidget):
    """It checks in the background, and shows itself if something is missing."""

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
