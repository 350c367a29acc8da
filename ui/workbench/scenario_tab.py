"""The tab that keeps models under names, and compares the present one with them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QGridLayout, QLabel, QLineEdit, QPushButton, QWidget

from ...processing.text import tr, worded
from .engine import Answer, Engine, Scenario
from .layers import LayerChooser
from .project import draft_path, show_difference, write_difference

if TYPE_CHECKING:
    from ...core.geology import ModelDifference

_STORED = ("name", "units", "bodies", "raster")
_BUILT_IN = 2  # entries before the user's own: nothing, and the model without its bodies


class ScenarioTab(QWidget):
    chosen = pyqtSignal()
    kept = pyqtSignal()
    """The list of scenarios has changed."""
    said = pyqtSignal(str, list)

    def __init__(self, engine: Engine, density: LayerChooser) -> None:
        super().__init__()
        self._engine, self._density = engine, density
        self._lateral = Scenario(tr("Without the bodies"), is_lateral=True)
        self.scenarios: list[Scenario] = []
        self.name, self.against, self.quantity = (
            QLineEdit(placeholderText=tr("Name of the present model")),
            QComboBox(),
            QComboBox(),
        )
        self.against.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for band, label in (
            ("c_density", tr("in heights")),
            ("n_density", tr("in the geoid")),
            ("g_density", tr("in gravity")),
        ):
            self.quantity.addItem(label, band)
        self.keep, self.remove, self.map, self.need = (
            QPushButton(text)
            for text in (tr("Keep it"), tr("Remove"), tr("Map the difference"), tr("Does 3D matter here?"))
        )
        self.need.setToolTip(tr("How far heights and the geoid would be off with a lateral model, in millimetres."))
        grid = QGridLayout(self)
        grid.setContentsMargins(6, 4, 6, 4)
        grid.setVerticalSpacing(3)
        grid.addWidget(self.name, 0, 0, 1, 2)
        cells = (
            (None, None, self.keep),
            (QLabel(tr("Compare with")), self.against, self.remove),
            (self.map, self.quantity, self.need),
        )
        for row, widgets in enumerate(cells):
            for column, widget in enumerate(widgets):
                if widget is not None:
                    grid.addWidget(widget, row, column)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(3, 1)
        acts = (self.keep, self._keep), (self.remove, self._remove), (self.map, self._map), (self.need, self._ask_need)
        for button, act in acts:
            button.clicked.connect(lambda _=False, act=act: act())
        self.name.returnPressed.connect(self._keep)
        self.against.activated.connect(lambda _: self._choose(self.current))
        self.restore([], "")

    @property
    def current(self) -> Scenario | None:
        return [None, self._lateral, *self.scenarios][max(self.against.currentIndex(), 0)]

    def stored(self) -> list[dict[str, str]]:
        return [{key: getattr(scenario, key) for key in _STORED} for scenario in self.scenarios]

    def restore(self, stored: list[dict[str, Any]], current: str) -> None:
        """Take up the stored scenarios, without emitting a signal."""
        self.scenarios = [Scenario(*(str(one.get(key, "")) for key in _STORED)) for one in stored]  # type: ignore[arg-type]
        self._list(next((one for one in (*self.scenarios, self._lateral) if one.name == current), None))

    def show_answer(self, answer: Answer | None) -> None:
        for button in (self.keep, self.need):
            button.setEnabled(answer is not None)
        self.map.setEnabled(answer is not None and answer.scenario_pieces is not None)

    def _list(self, current: Scenario | None) -> None:
        self.against.clear()
        self.against.addItems([tr("Nothing"), *(one.name for one in (self._lateral, *self.scenarios))])
        self.against.setCurrentIndex([None, self._lateral, *self.scenarios].index(current))
        self.remove.setEnabled(self.against.currentIndex() >= _BUILT_IN)

    def _choose(self, scenario: Scenario | None) -> None:
        self._list(scenario)
        self.chosen.emit()

    def _keep(self) -> None:
        if not (answer := self._engine.answer):
            return
        wanted = self.name.text().strip() or tr("Scenario")
        layer = self._density.layer
        raster = (
            layer.id() if layer is not None and answer.model.ground.density_model.lateral and not answer.units else ""
        )

        def receive(packed: list[str]) -> None:
            taken = {one.name for one in (self._lateral, *self.scenarios)}
            names = (wanted, *(f"{wanted} {number}" for number in range(2, len(taken) + 2)))
            name = next(name for name in names if name not in taken)
            self.scenarios.append(
                Scenario(name, packed[0], packed[1], raster, known=(answer.bench, answer.model.pieces))
            )
            self.kept.emit()
            self._choose(self.scenarios[-1])

        self.name.clear()
        self._engine.run(
            tr("Keeping '{}'…").format(wanted),
            lambda: [contents.packed() if contents else "" for contents in (answer.units, answer.bodies)],
            receive,
        )

    def _remove(self) -> None:
        self.scenarios = [one for one in self.scenarios if one is not self.current]
        self.kept.emit()
        self._choose(None)

    def _map(self) -> None:
        answer = self._engine.answer
        if not (answer and (scenario := answer.request.scenario) and (other := answer.scenario_pieces) is not None):
            return

        def compare() -> tuple[ModelDifference, str]:
            found = answer.bench.difference(answer.model.pieces - other)
            sizes = 1000 * found.largest["c_density"], 1000 * found.largest["n_density"], found.largest["g_density"]
            words = tr(
                "The model differs from '{}' by up to {:.1f} mm in heights, {:.1f} mm in the geoid and {:.2f} mGal."
            )
            return found, words.format(scenario.name, *sizes)

        self._compare(tr("Model less '{}'").format(scenario.name), compare)

    def _ask_need(self) -> None:
        if not (answer := self._engine.answer):
            return

        def compare() -> tuple[ModelDifference, str]:
            found, verdict = answer.bench.need_of_3d(answer.model)
            return found, worded(verdict)

        self._choose(self._lateral)
        self._compare(tr("What the bodies add"), compare)

    def _compare(self, title: str, compare: Callable[[], tuple[ModelDifference, str]]) -> None:
        band, path = self.quantity.currentData(), draft_path("difference.tif")

        def work() -> tuple[Any, str]:
            found, words = compare()
            return write_difference(found, band, path), words

        def receive(result: tuple[Any, str]) -> None:
            show_difference(path, result[0], title)
            self.said.emit(result[1], [])

        self._engine.run(tr("Comparing the models…"), work, receive)
