"""The workbench's panel: the live section over its tabs. It turns what the user does into requests to the engine."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsPointXY, QgsProject, QgsRasterLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QSize, Qt, QTimer
from qgis.PyQt.QtWidgets import (
    QDockWidget,
    QMenu,
    QSplitter,
    QTabWidget,
    QTextBrowser,
    QToolButton,
    QWidget,
)

from ... import core
from ...core.presentation import TERM_LINES
from ...processing.inputs.rasters import crs_text, raster_source
from ...processing.text import tr, worded
from ..preselection.layers import likely_dem
from . import memory, readouts
from .editing import Editor
from .engine import Engine
from .figure_saving import choose_figure
from .fit_tab import FitTab
from .layers_tab import LayersTab
from .map_marks import MapMarks
from .probe_tool import ProbeTool
from .requests import Answer, Request, Selection, Trace
from .scenario_tab import ScenarioTab
from .section_view import SectionView
from .selection_tab import SelectionTab
from .status_line import StatusLine, with_status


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
        menu.addAction(tr("Save the figure…"), lambda: choose_figure(self.engine, self.view, self.status))
        (every := menu.addAction(tr("Show every term of the correction"))).setCheckable(True)
        every.toggled.connect(self._show_terms)
        button.setMenu(menu)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.tabs.setCornerWidget(button)
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._splitter.addWidget(with_status(self.view, self.status))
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
            (self.layers.chosen, self._remember),
            (self.layers.edited, self._soon.start),
            (self.scenarios.chosen, self._remember),
            (self.scenarios.kept, lambda: memory.remember(memory.SCENARIOS, self.scenarios.stored())),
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
            self._restore(memory.recall(memory.STATE, {}), memory.recall(memory.SCENARIOS, []))
        except (ValueError, TypeError, AttributeError):
            self._restore({}, [])
        self._say("", [])
        self._show(None)
        self._soon.start()

    def _restore(self, state: dict[str, Any], scenarios: list[dict[str, Any]]) -> None:
        self.layers.restore(state)
        self.scenarios.restore(scenarios, state.get("scenario", ""))
        self._line, self._place = memory.as_trace(state.get("line")), None

    def _remember(self) -> None:
        scenario = self.scenarios.current
        own = {"line": self._line, "scenario": scenario.name if scenario else ""}
        memory.remember(memory.STATE, self.layers.state() | own)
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
            self._remember()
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
            kept = raster_source(raster) if isinstance(raster, QgsRasterLayer) else None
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
        self.place.setHtml(readouts.place_table(answer))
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
        self.notes.setHtml(readouts.notes_text(notes))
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
            self.status.show_reading(readouts.hover_text(section, point))
        else:
            self.marks.show(self.marks.cursor, None)
            self.status.show_reading("")

    def _show_terms(self, every: bool) -> None:
        self.view.terms = list(TERM_LINES) if every else ["c_total", "c_density"]
        self.view.redraw()
