"""Keeps the workbench's work off the main thread, in lanes.

The quick lane answers the latest request. The slow lane then adds what takes seconds, piece by piece, and drops a piece
that an edit has made useless. A third runs what a button asks for, and a fourth compiles the kernels.
"""

from __future__ import annotations

import gc
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ... import core
from ...core.reference import STANDARD_DENSITY
from ...core.runtime import POOL_NAME, advance, current_job, job_with
from ...processing.packages import require_packages
from ...processing.text import error_text, tr
from ..background import Worker

if TYPE_CHECKING:
    from ... import core
    from ...core.geology import Block, Curves, Model, Places, Terms, Workbench
    from ...processing.inputs import RasterSource
    from .layers import Contents, Row, Snapshot


class Trace(NamedTuple):
    """One place, or the ends of a line, in a CRS."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    wkt: str


class Selection(NamedTuple):
    kind: str
    """Either "body" or "unit"."""
    feature: int


@dataclass(eq=False)
class Scenario:
    """A model that was kept: its rock units and bodies as ``Contents.packed`` gives them, or its raster's layer."""

    name: str
    units: str = ""
    bodies: str = ""
    raster: str = ""
    is_lateral: bool = False
    """It stands for the present model without its bodies, whatever that is."""
    known: tuple[Workbench, Terms] | None = None
    """Its pieces, once they have been worked out for a terrain."""


@dataclass(frozen=True, eq=False)
class Request:
    dem: RasterSource
    density: RasterSource | Snapshot | None
    bodies: Snapshot | None
    stations: Snapshot | None
    disturbance: RasterSource | None
    line: Trace | None
    place: Trace | None
    corridor: float
    regional: str
    trust: bool
    scenario: Scenario | None
    scenario_raster: RasterSource | None
    selected: Selection | None
    preview: dict[str, Any] | None
    """Values that the selected body is being dragged to, and that its layer does not have yet."""


@dataclass(eq=False)
class Answer:
    request: Request
    bench: Workbench
    model: Model
    units: Contents | None
    bodies: Contents | None
    section: core.CrossSection | None = None
    on_line: Places | None = None
    legend: list[Block] = field(default_factory=list)
    labels: list[tuple[int, float, float]] = field(default_factory=list)
    other: tuple[str, Curves] | None = None
    """The scenario's name and curves."""
    other_terms: Terms | None = None
    place: Curves | None = None
    at_place: Places | None = None
    stations: core.Stations | None = None
    parts: list[tuple[tuple[str, Any], str, float]] = field(default_factory=list)
    """What can be fitted, the bodies first: a key that outlasts edits, a name, and the density or the contrast."""
    centre: tuple[float, float] = (0.0, STANDARD_DENSITY)
    """The ground's height (m) and the lateral density (kg/m³) at the centroid of the selected body."""
    likely: Terms = field(default_factory=dict)
    """What a change of the selected density would need."""
    faults: list[str] = field(default_factory=list)
    """Why a part of it is missing."""
    notes: list[str] = field(default_factory=list)

    def contents(self, kind: str) -> Contents | None:
        return self.bodies if kind == "body" else self.units

    def selection_of(self, block: Block) -> Selection | None:
        contents = self.contents(block.kind) if block.index >= 0 else None
        return Selection(block.kind, contents.rows[block.index]["id"]) if contents else None

    def row_of(self, selected: Selection | None) -> tuple[int, Row] | None:
        """With its index."""
        if not (selected and (contents := self.contents(selected.kind))):
            return None
        return next(((index, row) for index, row in enumerate(contents.rows) if row["id"] == selected.feature), None)


if TYPE_CHECKING:
    from ...core.geology import Piece
    from .session import Session

_IDLE_TICKS, _TICK_SECONDS = 20, 0.05
"""The masses below the geoid wait for a pause of so long in the editing."""


@dataclass(eq=False)
class Task:
    """``work`` runs on a lane, and stops at its next progress call once the task is cancelled."""

    label: str
    work: Callable[[], Any]
    receive: Callable[[Any], None]
    is_wanted: Callable[[Answer], bool] = lambda _: True
    is_cancelled: bool = False

    def progress(self, _: float) -> None:
        if self.is_cancelled:
            raise core.Cancelled


class Engine(QObject):
    answered = pyqtSignal(object)
    failed = pyqtSignal(str)
    """In place of an answer."""
    task_failed = pyqtSignal(str)
    activity_changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        # A thread with the pool's name does its tasks itself, and so never queues behind those of the slow lane.
        self._lanes = {"quick": Worker(f"{POOL_NAME}-quick"), "slow": Worker(), "buttons": Worker(), "warm": Worker()}
        self._tasks: dict[Task, str] = {}
        self._request: Request | None = None
        self._waiting = self._is_warming = self._is_stuck = False
        self._sessions: list[Session] = []
        self._loading = threading.Lock()
        self.answer: Answer | None = None
        """The last one, which may be to an earlier request."""

    @property
    def activity(self) -> str:
        """What it is busy with, or nothing."""
        labels = {lane: task.label for task, lane in self._tasks.items() if not task.is_cancelled}
        # A task that was dropped keeps the next one waiting.
        otherwise = tr("Computing…") if self._tasks and self._request else ""
        return next((labels[lane] for lane in ("warm", "buttons", "quick", "slow") if labels.get(lane)), otherwise)

    @property
    def is_current(self) -> bool:
        return self.answer is not None and self.answer.request is self._request

    def session(self) -> Session:
        """Call it within a task."""
        with self._loading:
            if not (sessions := self._sessions):
                require_packages()
                from .session import Session

                sessions.append(Session())
            return sessions[0]

    def warm_up(self) -> None:
        def work() -> None:
            # A full garbage collection stops every thread, for 0.3 s once the compiler has filled the heap. Frozen
            # objects are left out of it, until ``rest``.
            report = current_job().progress

            def freezing(fraction: float) -> None:
                report(fraction)
                gc.freeze()

            freezing(0)
            self.session()
            freezing(0)
            from ...core.geology import warm_up

            with job_with(progress=freezing):
                warm_up()

        if not self._is_warming:
            self._is_warming = True
            notice = tr("Compiling the kernels in the background. The first time, that takes a minute or two…")
            self._start("warm", Task(notice, work, lambda _: None))

    def ask(self, request: Request) -> None:
        """An answer that is under way is finished first, so that the curves keep up with a drag."""
        if self._request and self._request.dem is not request.dem:
            self.stop()
        self._request, self._waiting, self._is_stuck = request, True, False
        self._next()

    def run(self, label: str, work: Callable[[], Any], receive: Callable[[Any], None]) -> None:
        """In place of any task with the same label."""
        for task, lane in self._tasks.items():
            task.is_cancelled |= lane == "buttons" and task.label == label
        self._start("buttons", Task(label, work, receive))

    def stop(self) -> None:
        """Nothing that was asked for so far will be delivered."""
        for task, lane in self._tasks.items():
            task.is_cancelled |= lane != "warm"
        self._request, self.answer, self._waiting = None, None, False
        self.activity_changed.emit()

    def rest(self) -> None:
        """While nobody looks at the panel."""
        self.stop()
        gc.unfreeze()

    def forget(self) -> None:
        self.stop()
        self._sessions = []

    def close(self) -> None:
        for task in self._tasks:
            task.is_cancelled = True
        for lane in self._lanes.values():
            lane.close()
        gc.unfreeze()

    def _start(self, lane: str, task: Task) -> None:
        trust = bool(self._request and self._request.trust)

        def work() -> Any:
            task.progress(0)
            with job_with(progress=task.progress, is_trusting=trust):
                return task.work()

        self._tasks[task] = lane
        self._lanes[lane].submit(work, lambda outcome: self._end(task, outcome))
        self.activity_changed.emit()

    def _end(self, task: Task, outcome: Future[Any]) -> None:
        lane = self._tasks.pop(task)
        if task.is_cancelled:
            pass
        elif (error := outcome.exception()) is None:
            task.receive(outcome.result())
        elif lane != "quick":
            self._is_stuck |= lane == "slow"
            self.task_failed.emit(_cause(error))
        elif not self._waiting:
            self.answer = None
            self.failed.emit(_cause(error))
        self._next()
        self.activity_changed.emit()

    def _next(self) -> None:
        lanes = self._tasks.values()
        if "quick" in lanes:
            return
        if self._waiting and (request := self._request):
            self._waiting = False
            self._start("quick", Task(tr("Computing…"), lambda: self.session().answer(request), self._take))
        elif self.answer and "slow" not in lanes and not self._is_stuck and (task := self._slow_task(self.answer)):
            self._start("slow", task)

    def _take(self, answer: Answer) -> None:
        self.answer = answer
        for task in self._tasks:
            task.is_cancelled |= not task.is_wanted(answer)
        self.answered.emit(answer)

    def _again(self, _: Any) -> None:
        self._waiting = True

    def _slow_task(self, answer: Answer) -> Task | None:
        bench, model, places = answer.bench, answer.model, answer.on_line or answer.at_place
        if answer.request.preview or not places:
            return None

        def deep() -> None:
            for _ in range(_IDLE_TICKS * bench.has_deep_field):
                time.sleep(_TICK_SECONDS)
                advance(0)
            bench.follow_deep(model, places)

        def prepare() -> None:
            for piece in ahead:
                piece.effects(places)
            ahead[0].integrate_geoid()

        lacking, ahead = _lacking(answer), _ahead(answer)
        if lacking and bench.has_deep_field:
            label = tr("Computing the effect on the geoid…")
            return Task(label, lacking[0].integrate_geoid, self._again, lambda new: lacking[0] in _lacking(new))
        if ahead and bench.has_deep_field:
            return Task(
                tr("Preparing for a change of its density…"),
                prepare,
                self._again,
                lambda new: ahead[0] in (_lacking(new) or new.likely),
            )
        if bench.deep_is_current(model):
            return None
        label = tr("Computing the term for the masses below the geoid…")
        return Task(
            label,
            deep,
            self._again,
            lambda new: not bench.has_deep_field or (new.model is model and not _lacking(new) and not _ahead(new)),
        )


def _lacking(answer: Answer) -> list[Piece]:
    """The pieces whose geoid the answer still needs."""
    return [piece for piece in answer.model.terms | (answer.other_terms or {}) if not piece.has_geoid]


def _ahead(answer: Answer) -> list[Piece]:
    return [piece for piece in answer.likely if not piece.has_geoid]


def _cause(error: BaseException) -> str:
    if isinstance(error, core.OrthoGeoidError):
        return error_text(error)
    if isinstance(error, MemoryError):
        return tr("There is not enough memory. Clip the DEM, or choose a smaller extent or a coarser grid.")
    # A fault of ours: QGIS shows its traceback.
    sys.excepthook(type(error), error, error.__traceback__)
    return repr(error)
