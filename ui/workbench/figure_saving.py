"""Saving the panel's section as the figure of ``crosssection``."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QFileDialog

from ... import core
from ...core.presentation import figure_bytes, figure_format
from ...core.runtime import staged
from ...processing.outputs.figures import figure_filter
from ...processing.text import tr
from .engine import Engine
from .section_view import SectionView
from .status_line import StatusLine


def choose_figure(engine: Engine, view: SectionView, status: StatusLine) -> None:
    suggested = Path(QgsProject.instance().homePath() or Path.home()) / "section.png"
    chosen, _ = QFileDialog.getSaveFileName(view, tr("Save the figure…"), str(suggested), figure_filter())
    if chosen:
        save_figure(Path(chosen), engine, list(view.terms), status)


def save_figure(path: Path, engine: Engine, terms: list[str], status: StatusLine) -> None:
    if not (answer := engine.answer):
        status.warn(tr("There is no section to save."))
        return

    def work() -> None:
        kind, (section, other) = (figure_format(path), engine.session().finished(answer))
        figure = core.section_figure(section, other=other, terms=terms, translate=tr)
        with staged(path) as draft:
            draft.write_bytes(figure_bytes(figure, kind))

    engine.run(tr("Drawing '{}'…").format(path.name), work, lambda _: status.say(tr("Saved '{}'.").format(path)))
