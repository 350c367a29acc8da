"""The tab that fits densities to gravity, and maps the stations' misfits."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ... import core
from ...processing.text import tr, worded
from .engine import Answer, Engine, no_stations
from .project import draft_path, has_misfit_map, show_misfits, write_misfits
from .section_view import signed

_MOST_LISTED = 300
_URGENT = ("not_told_apart", "parts_unresolved", "parts_strained")  # the kinds of notes that are shown with the result


class FitTab(QWidget):
    said = pyqtSignal(str, list)
    """A result in words, and the warnings that go with it."""
    adopted = pyqtSignal(str, object)
    """The kind of the features, and the new values of each by its id."""

    def __init__(self, engine: Engine) -> None:
        super().__init__()
        self._engine = engine
        self._listed: Answer | None = None
        self._ticks: dict[tuple[str, Any], bool] = {}
        self.result: core.DensityFit | None = None
        self.table = QTreeWidget(rootIsDecorated=False, uniformRowHeights=True, minimumHeight=40)
        self.table.setHeaderLabels([tr("Body or unit"), tr("Now"), tr("Fitted (kg/m³)")])
        self.table.header().setStretchLastSection(False)
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.table.itemChanged.connect(self._note_tick)
        self.fit, self.adopt, self.map = (
            QPushButton(text) for text in (tr("Fit to gravity"), tr("Use the fitted densities"), tr("Map the misfits"))
        )
        self.fit.setToolTip(tr("The densities of the ticked bodies and units that best explain the stations."))
        row, buttons = QHBoxLayout(self), QVBoxLayout()
        row.setContentsMargins(6, 4, 6, 4)
        row.addWidget(self.table, 1)
        row.addLayout(buttons)
        buttons.setSpacing(3)
        for button, act in ((self.fit, self._fit), (self.adopt, self._adopt), (self.map, self._map)):
            buttons.addWidget(button)
            button.clicked.connect(lambda _=False, act=act: act())
        buttons.addStretch()
        self.show_answer(None)

    def show_answer(self, answer: Answer | None) -> None:
        for button in (self.fit, self.map):
            button.setEnabled(answer is not None)
        if answer and (answer.request.preview or (self._listed and _is_same_fit(answer, self._listed))):
            return
        self._listed, self.result = answer, None
        self.adopt.setEnabled(False)
        self.table.clear()
        if not answer:
            return
        for key, name, value in answer.parts[:_MOST_LISTED]:
            item = QTreeWidgetItem([worded(name), signed(f"{value:.0f}")])
            is_ticked = self._ticks.get(key, key[0] == "body")
            item.setCheckState(0, Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)
            self.table.addTopLevelItem(item)
        if answer.stations and has_misfit_map():
            self._map(is_new=False)

    def _note_tick(self, item: QTreeWidgetItem) -> None:
        if self._listed:
            key = self._listed.parts[self.table.indexOfTopLevelItem(item)][0]
            self._ticks[key] = item.checkState(0) == Qt.CheckState.Checked

    def _ticked(self) -> list[int]:
        items = map(self.table.topLevelItem, range(self.table.topLevelItemCount()))
        return [row for row, item in enumerate(items) if item.checkState(0) == Qt.CheckState.Checked]

    def _fit(self) -> None:
        if not (answer := self._listed):
            return
        rows, model = self._ticked(), answer.model

        def work() -> core.DensityFit:
            if not answer.stations:
                raise no_stations()
            known = model.ground.density_model.bodies
            bodies = [known[row].index for row in rows if row < len(known)]
            classes = [answer.parts[row][1] for row in rows[len(bodies) :]]
            return answer.bench.fit(model, answer.stations, bodies, classes, answer.request.regional)

        self._engine.run(tr("Fitting the densities…"), work, lambda result: self._show_fit(answer, rows, result))

    def _show_fit(self, answer: Answer, rows: list[int], result: core.DensityFit) -> None:
        if answer is not self._listed:
            self.said.emit(tr("The model has changed during the fit. Fit it again."), [])
            return
        self.result = result
        texts = dict(zip(rows, map("{:.0f} ± {:.0f}".format, result.density, result.sigma), strict=True))
        for row in range(self.table.topLevelItemCount()):
            self.table.topLevelItem(row).setText(2, signed(texts.get(row, "")))
        self.adopt.setEnabled(True)
        summary = tr("The fit takes the rms misfit of {} stations from {:.2f} to {:.2f} mGal.")
        notes = [worded(note) for note in result.notes]
        urgent = [worded(note) for note in result.notes if note.kind in _URGENT]
        self.said.emit(" ".join([summary.format(len(result.misfit), result.rms_before, result.rms), *urgent]), notes)

    def _adopt(self) -> None:
        answer, result = self._listed, self.result
        if not (answer and result):
            return
        values = [float(round(value)) for value in result.density]
        bodies = answer.model.ground.density_model.bodies
        roles = {body.index: "contrast" if body.is_contrast else "density" for body in bodies}
        if answer.bodies and result.bodies:
            rows = answer.bodies.rows
            pairs = zip(result.bodies, values, strict=False)
            self.adopted.emit("body", {rows[index]["id"]: {roles[index]: value} for index, value in pairs})
        if answer.units and result.units:
            rows, classes = answer.units.rows, zip(result.units, values[len(result.bodies) :], strict=True)
            self.adopted.emit(
                "unit", {rows[index]["id"]: {"density": value} for own, value in classes for index in own}
            )

    def _map(self, *, is_new: bool = True) -> None:
        if answer := self._listed:
            path = draft_path("misfits.fgb")
            self._engine.run(
                tr("Mapping the misfits…"),
                lambda: write_misfits(self._engine.session().all_misfits(answer), path),
                lambda reach: show_misfits(path, reach, is_new=is_new),
            )


def _is_same_fit(first: Answer, second: Answer) -> bool:
    is_same_data = first.stations is second.stations and first.request.regional == second.request.regional
    return first.model is second.model and is_same_data
