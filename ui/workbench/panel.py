"""The workbench's panel: the live section over its tabs. It turns what the user does into requests to the engine."""

from __future__ import annotations

import html
import math
from pathlib import Path
from typing import Any

from qgis.core import QgsPointXY, QgsProject, QgsRasterLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QSize, Qt, QTimer
from qgis.PyQt.QtWidgets import (
    QDockWidget,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QMenu,
    QSizePolicy,
    QSplitter,
    QTabWidget,
    QTextBrowser,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ... import core
from ...core.presentation import TERM_LINES, figure_bytes, figure_format
from ...core.runtime import staged
from ...processing.inputs import crs_text, layer_raster
from ...processing.outputs import figure_filter
from ...processing.text import tr, worded
from ..preselection import likely_dem
from .editing import Editor, SelectionTab
from .engine import Answer, Engine, Request, Selection, Trace
from .fit_tab import FitTab
from .layers import LayersTab
from .map_tool import MapMarks, ProbeTool
from .project import SCENARIOS, STATE, as_trace, read_entry, write_entry
from .scenario_tab import ScenarioTab
from .section_view import SectionView, signed

_FAULT = "background: #fde3dc; color: #222; padding: 3px"
_RESULT = "background: #e6f1f8; color: #222; padding: 3px"


class WorkbenchPanel(QDockWidget):
    def __init__(self, canvas: QgsMapCanvas, parent: QWidget) -> None:
        super().__init__(tr("Geologist's workbench"), parent)
        self.setObjectName("OrthoGeoidInspector")
        self._canvas, self.engine = canvas, Engine()
        self.tool, self.marks = ProbeTool(canvas), MapMarks(canvas)
        self.view, self.status, self.tabs = SectionView(), StatusLine(), QTabWidget()
        self.layers, self.selected, self.fit = LayersTab(), SelectionTab(), FitTab(self.engine)
        self.inputs = self.layers.inputs
        self.scenarios = ScenarioTab(self.engine, self.inputs["DENSITY"])
        self.place, self.notes = QTextBrowser(), QTextBrowser()
        self._line: Trace | None = None
        self._place: Trace | None = None
        self.editor = Editor(self.view, self.inputs)
        self._result_notes: list[str] = []
        # All the signals of one edit come before the event loop turns.
        self._soon = QTimer(self, singleShot=True, interval=0, timeout=self._ask)
        self._lay_out()
        self._connect()
        self.recall()

    def _lay_out(self) -> None:
        titles = tr("Layers"), tr("Edit"), tr("Fit"), tr("Scenarios"), tr("Place"), tr("Notes")
        pages: list[QWidget] = [self.layers, self.selected, self.fit, self.scenarios, self.place, self.notes]
        for page, title in zip(pages, titles, strict=True):
            self.tabs.addTab(page, title)
            page.setMinimumHeight(self.layers.sizeHint().height())
        self.tabs.setDocumentMode(True)
        self.place.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        menu, button = QMenu(self), QToolButton(text=tr("Section"), autoRaise=True)
        menu.addAction(tr("Save the figure…"), lambda: _choose_figure(self.engine, self.view, self.status))
        (every := menu.addAction(tr("Show every term of the correction"))).setCheckable(True)
        every.toggled.connect(self._show_terms)
        button.setMenu(menu)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.tabs.setCornerWidget(button)
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._splitter.addWidget(_with_status(self.view, self.status))
        self._splitter.addWidget(self.tabs)
        self._splitter.setStretchFactor(0, 1)
        self._splitter.setSizes([1000, 1])
        self.setWidget(self._splitter)

    def _project_signals(self) -> list[tuple[Any, Any]]:
        project = QgsProject.instance()
        return [
            (project.cleared, self.recall),
            (project.readProject, self.recall),
            (project.layersWillBeRemoved["QStringList"], self._release),
        ]

    def _connect(self) -> None:
        for signal, slot in (
            *self._project_signals(),
            (self.tool.chosen, self._trace),
            (self.visibilityChanged, self._follow_visibility),
            (self.dockLocationChanged, self._turn),
            (self.layers.chosen, self._store),
            (self.layers.edited, self._soon.start),
            (self.scenarios.chosen, self._store),
            (self.scenarios.kept, lambda: write_entry(SCENARIOS, self.scenarios.stored())),
            (self.scenarios.said, self._say),
            (self.fit.said, self._say),
            (self.fit.adopted, self.editor.adopt),
            (self.selected.changed, self.editor.enter),
            (self.editor.previewed, self._soon.start),
            (self.editor.refused, self.status.warn),
            (self.view.hovered, self._hover),
            (self.view.selected, self.select),
            (self.engine.answered, self._show),
            (self.engine.failed, self._fail),
            (self.engine.task_failed, self.status.warn),
            (self.engine.activity_changed, lambda: self.status.show_activity(self.engine.activity)),
        ):
            signal.connect(slot)

    def sizeHint(self) -> QSize:
        return QSize(560, 600)

    def activate(self) -> None:
        if self.inputs["DEM"].layer is None:
            self.inputs["DEM"].choose(
                likely_dem(list(QgsProject.instance().mapLayers().values()), None, is_needed=True)
            )
        self.show()
        self.raise_()
        self._canvas.setMapTool(self.tool)

    def shut_down(self) -> None:
        for signal, slot in self._project_signals():
            signal.disconnect(slot)
        self.visibilityChanged.disconnect(self._follow_visibility)
        self._soon.stop()
        self.layers.restore({})
        self.engine.close()
        self._canvas.unsetMapTool(self.tool)
        self._canvas.scene().removeItem(self.tool.mark)
        self.marks.remove()

    def recall(self, *_: Any) -> None:
        """Take up what the project has kept, in place of all else."""
        self.engine.forget()
        self.view.selection = None
        self.editor.end_drag()
        try:
            self._restore(read_entry(STATE, {}), read_entry(SCENARIOS, []))
        except (ValueError, TypeError, AttributeError):
            self._restore({}, [])
        self._say("", [])
        self._show(None)
        self._soon.start()

    def _restore(self, state: dict[str, Any], scenarios: list[dict[str, Any]]) -> None:
        self.layers.restore(state)
        self.scenarios.restore(scenarios, state.get("scenario", ""))
        self._line, self._place = as_trace(state.get("line")), None

    def _store(self) -> None:
        scenario = self.scenarios.current
        own = {"line": self._line, "scenario": scenario.name if scenario else ""}
        write_entry(STATE, self.layers.state() | own)
        self._soon.start()

    def _release(self, removed: list[str]) -> None:
        for chooser in self.inputs.values():
            chooser.release(removed)

    def _follow_visibility(self, is_visible: bool) -> None:
        self.marks.set_visible(is_visible)
        self._soon.start()

    def _turn(self, area: Any) -> None:
        is_wide = area in (Qt.DockWidgetArea.TopDockWidgetArea, Qt.DockWidgetArea.BottomDockWidgetArea)
        self._splitter.setOrientation(Qt.Orientation.Horizontal if is_wide else Qt.Orientation.Vertical)
        self._splitter.setSizes([10_000, 1])

    def _trace(self, points: list[QgsPointXY]) -> None:
        x, y = zip(*((point.x(), point.y()) for point in points), strict=True)
        self.trace(Trace(x, y, crs_text(self._canvas.mapSettings().destinationCrs())))

    def trace(self, trace: Trace) -> None:
        """Take a line for the section, or a place for the table."""
        if len(trace.x) > 1:
            self._line, self._place = trace, None
            self.view.fade()
            self._store()
        else:
            self._place = trace
            self.tabs.setCurrentWidget(self.place)
            self.place.setPlainText(tr("Computing…"))
            self._soon.start()

    def select(self, selection: Selection | None) -> None:
        self.view.selection = selection
        self.view.update()
        self.selected.show_selection(self.engine.answer, selection)
        if selection:
            self.tabs.setCurrentWidget(self.selected)
        self._soon.start()

    def _ask(self) -> None:
        self.marks.show(self.marks.line, self._line)
        self.marks.show(self.marks.place, self._place)
        if not self.isVisible() or self.inputs["DEM"].layer is None:
            self.engine.rest()
            self._show(None)
            return
        self.engine.warm_up()
        scenario = self.scenarios.current
        raster = QgsProject.instance().mapLayer(scenario.raster) if scenario else None
        try:
            sources: list[Any] = [chooser.source() for chooser in self.inputs.values()]
            kept = layer_raster(raster) if isinstance(raster, QgsRasterLayer) else None
        except core.OrthoGeoidError as error:
            self.engine.stop()
            self._fail(worded(error.message))
            return
        request = Request(
            **dict(zip(("dem", "density", "bodies", "stations", "disturbance"), sources, strict=True)),
            **self.layers.options(),
            line=self._line,
            place=self._place,
            scenario=scenario,
            scenario_raster=kept,
            selected=self.view.selection,
            preview=self.editor.preview,
        )
        self.engine.ask(request)

    def _show(self, answer: Answer | None) -> None:
        hint = tr("Drag a line across the map for a section, or click a place.")
        if self.inputs["DEM"].layer is None:
            hint = tr("Choose a DEM under Layers. Then drag a line across the map for a section, or click a place.")
        self.view.show_answer(answer, "" if self._line and self.inputs["DEM"].layer is not None else hint)
        self._hover(self.view.cursor_point)
        self.status.show_fault(" ".join(answer.faults) if answer else "")
        if answer and not self.engine.is_current:
            return
        self._show_tabs(answer)

    def _show_tabs(self, answer: Answer | None) -> None:
        self.place.setHtml(_place_table(answer))
        self.selected.show_selection(answer, self.view.selection)
        self.fit.show_answer(answer)
        self.scenarios.show_answer(answer)
        self._list_notes()

    def _fail(self, cause: str) -> None:
        self.view.fade()
        self.status.show_fault(cause)
        self._show_tabs(None)

    def _say(self, result: str, notes: list[str]) -> None:
        self._result_notes = notes
        self.status.say(result)
        self._list_notes()

    def _list_notes(self) -> None:
        notes = list(dict.fromkeys(self._result_notes + (self.engine.answer.notes if self.engine.answer else [])))
        self.notes.setHtml(_notes_text(notes))
        self.tabs.setTabText(self.tabs.indexOf(self.notes), tr("Notes") + (f" ({len(notes)})" if notes else ""))

    def _hover(self, point: int | None) -> None:
        section = self.view.answer.section if self.view.answer else None
        if (
            section
            and point is not None
            and point < len(section.x)
            and self.view.answer
            and (line := self.view.answer.request.line)
        ):
            self.marks.show(self.marks.cursor, Trace((section.x[point],), (section.y[point],), line.wkt))
            self.status.show_reading(_hover_text(section, point))
        else:
            self.marks.show(self.marks.cursor, None)
            self.status.show_reading("")

    def _show_terms(self, every: bool) -> None:
        self.view.terms = list(TERM_LINES) if every else ["c_total", "c_density"]
        self.view.redraw()


class StatusLine(QWidget):
    """Under the section: what the workbench is doing, what it has found, and what is under the mouse.

    A fault lasts while its cause does. A result stays until it is closed, or the next takes its place.
    """

    def __init__(self) -> None:
        super().__init__()
        self.fault, self.result, self.line = (QLabel(textFormat=Qt.TextFormat.PlainText) for _ in range(3))
        self._activity = self._reading = ""
        self._close = QToolButton(text="×", autoRaise=True, toolTip=tr("Close"))
        self._close.clicked.connect(lambda: self.say(""))
        self.fault.setStyleSheet(_FAULT)
        for label in (self.fault, self.result):
            label.setWordWrap(True)
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        font = self.line.font()
        font.setPointSizeF(max(0.9 * font.pointSizeF(), 7))
        self.setFont(font)
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(2, 0, 2, 0)
        column.setSpacing(1)
        row.addWidget(self.result, 1)
        row.addWidget(self._close)
        column.addWidget(self.fault)
        column.addLayout(row)
        column.addWidget(self.line)
        self.show_fault("")
        self.say("")

    def show_fault(self, text: str) -> None:
        self.fault.setText(text)
        self.fault.setVisible(bool(text))

    def say(self, text: str, style: str = _RESULT) -> None:
        self.result.setText(text)
        self.result.setStyleSheet(style)
        for widget in (self.result, self._close):
            widget.setVisible(bool(text))

    def warn(self, text: str) -> None:
        self.say(text, _FAULT)

    def show_activity(self, text: str) -> None:
        self._activity = text
        self.line.setText(self._reading or text)

    def show_reading(self, text: str) -> None:
        self._reading = text
        self.line.setText(text or self._activity)


def _with_status(view: QWidget, status: StatusLine) -> QWidget:
    both = QWidget()
    column = QVBoxLayout(both)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(1)
    column.addWidget(view, 1)
    column.addWidget(status)
    return both


def _number(value: float, form: str, unit: str, lacking: str = "\N{EN DASH}") -> str:
    return lacking if math.isnan(value) else signed(f"{value:{form}}\N{NO-BREAK SPACE}{unit}")


def _hover_text(section: core.CrossSection, point: int) -> str:
    curves = {name: float(values[point]) for name, values in section.curves.items()}
    return tr("{}, {} high: {}; correction {} (density {}); geoid {}").format(
        _number(section.distance[point] / 1000, ".2f", "km"),
        _number(section.height[point], ".0f", "m"),
        _number(curves["g_density"], "+.2f", "mGal"),
        *(_number(1000 * curves[name], "+.1f", "mm") for name in ("c_total", "c_density", "n_density")),
    )


def _place_table(answer: Answer | None) -> str:
    if not (answer and answer.place):
        return html.escape(tr("Click a place on the map for each term there."))
    found = {name: float(values[0]) for name, values in answer.place.items()}
    has_density, waiting = answer.model.ground.has_density, tr("computing…")

    def length(name: str, sign: str = "+") -> str:
        is_coming = name == "c_nt" or (name == "n_density" and has_density)
        return _number(1000 * found[name], f"{sign}.1f", "mm", waiting if is_coming else tr("no input"))

    total, *terms = ((worded(label), length(name)) for name, (label, _, _) in TERM_LINES.items())
    results = [
        (f"<b>{tr('Height correction')}</b>", f"<b>{total[1]}</b>"),
        (tr("Standard deviation"), length("s_total", "")),
        (tr("Height of the ground"), _number(found["height"], ".1f", "m")),
        (tr("Gravity effect"), _number(found["g_density"], "+.2f", "mGal", tr("no input"))),
        (tr("Geoid effect"), length("n_density")),
    ]
    pair = "<td>{}</td><td align='right'>{}</td>".format
    rows = (
        f"<tr>{pair(*left)}<td width='8%'></td>{pair(*right)}</tr>" for left, right in zip(results, terms, strict=True)
    )
    return f"<table width='100%' cellspacing='0'>{''.join(rows)}</table>"


def _notes_text(notes: list[str]) -> str:
    return "".join(f"<p style='margin: 2px'>{html.escape(note)}</p>" for note in notes)


def _choose_figure(engine: Engine, view: SectionView, status: StatusLine) -> None:
    suggested = Path(QgsProject.instance().homePath() or Path.home()) / "section.png"
    chosen, _ = QFileDialog.getSaveFileName(view, tr("Save the figure…"), str(suggested), figure_filter())
    if chosen:
        save_figure(Path(chosen), engine, list(view.terms), status)


def save_figure(path: Path, engine: Engine, terms: list[str], status: StatusLine) -> None:
    if not (answer := engine.answer):
        status.warn(tr("There is no section to save."))
        return

    def work() -> None:
        from .session import finished_section

        kind, (section, other) = (figure_format(path), finished_section(answer))
        figure = core.section_figure(section, other=other, terms=terms, translate=tr)
        with staged(path) as draft:
            draft.write_bytes(figure_bytes(figure, kind))

    engine.run(tr("Drawing '{}'…").format(path.name), work, lambda _: status.say(tr("Saved '{}'.").format(path)))
