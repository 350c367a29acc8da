"""What the panel asks and gets back, and the engine that answers it away from the main thread.

The engine has four threads. The *quick* one answers the latest request. The *slow* one then adds what takes seconds,
piece by piece, and drops a piece that an edit has made useless. A third runs what a button asks for, and a fourth
compiles the kernels.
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
    from ...core.geology import Block, Columns, ModelState, Piece, PieceSum, SectionLine, Workbench
    from ...core.spatial import Points
    from ...core.topography import CheckedBody
    from ...processing.inputs import RasterSource
    from .layers import Contents, Row, Snapshot
    from .session import Session

_TICK = 0.05  # s
_PAUSE_BEFORE_NT = 20  # ticks without an edit, after which c_nt is computed again


class Trace(NamedTuple):
    """One place, or the ends of a line, in a CRS."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    wkt: str


class Selection(NamedTuple):
    """A feature of the ``kind`` "body" or "unit", by its id."""

    kind: str
    feature: int


@dataclass(eq=False)
class Scenario:
    """A model that the user has kept under a name.

    Attributes:
        units: Its rock units as ``Contents.packed`` gives them, if it has any.
        bodies: Likewise.
        raster: The id of its density raster's layer, if it has one.
        is_lateral: Whether it stands for the present model without its bodies, whatever that is.
        known: Its pieces, once a workbench has split it.
    """

    name: str
    units: str = ""
    bodies: str = ""
    raster: str = ""
    is_lateral: bool = False
    known: tuple[Workbench, PieceSum] | None = None


@dataclass(frozen=True, eq=False)
class Request:
    """All that the panel has been given, as plain values that can cross threads.

    Attributes:
        corridor: How far (m) to each side of the line stations are shown, or 0 for the default.
        preview: Values that the selected body is being dragged to, and that its layer does not have yet.
    """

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


@dataclass(eq=False)
class Answer:
    """What the panel shows for a request. A part that was not asked for, or has a fault, is None or empty.

    Attributes:
        legend: The blocks that the section's legend lists.
        labels: For each label in the section, its entry in the legend, its distance and its height (m).
        other: The name and the curves of the scenario.
        place: The curves at the ``point`` that was clicked, and "s_total".
        parts: What can be fitted, the bodies first: a key that outlasts edits, a name, and the density or contrast.
        centroid: The height of the ground (m) and the lateral density (kg/m³) at the middle of the selected body.
        likely_pieces: Those that another density in the selected body or unit would need.
        faults: Why parts are missing.
    """

    request: Request
    bench: Workbench
    model: ModelState
    units: Contents | None
    bodies: Contents | None
    line: SectionLine | None = None
    section: core.CrossSection | None = None
    legend: list[Block] = field(default_factory=list)
    labels: list[tuple[int, float, float]] = field(default_factory=list)
    other: tuple[str, Columns] | None = None
    scenario_pieces: PieceSum | None = None
    point: Points | None = None
    place: Columns | None = None
    stations: core.Stations | None = None
    parts: list[tuple[tuple[str, Any], str, float]] = field(default_factory=list)
    centroid: tuple[float, float] = (0.0, STANDARD_DENSITY)
    likely_pieces: dict[Piece, float] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def points(self) -> Points | None:
        """Those of the line, or else the one that was clicked."""
        return self.line.points if self.line else self.point

    @property
    def lacking_geoid(self) -> list[Piece]:
        """The pieces of the model and of the scenario whose effect on the geoid is still to be computed."""
        return [piece for piece in (*self.model.pieces, *(self.scenario_pieces or ())) if not piece.has_geoid]

    @property
    def unprepared(self) -> list[Piece]:
        """The same among the likely pieces."""
        return [piece for piece in self.likely_pieces if not piece.has_geoid]

    def contents(self, kind: str) -> Contents | None:
        return self.bodies if kind == "body" else self.units

    def rows(self, kind: str) -> list[Row]:
        return contents.rows if (contents := self.contents(kind)) else []

    def selection_of(self, block: Block) -> Selection | None:
        return Selection(block.kind, self.rows(block.kind)[block.index]["id"]) if block.index >= 0 else None

    def index_of(self, selected: Selection | None) -> int | None:
        """Its index among the rows of its kind."""
        ids = [row["id"] for row in self.rows(selected.kind)] if selected else []
        return ids.index(selected.feature) if selected and selected.feature in ids else None

    def body_of(self, selected: Selection | None) -> CheckedBody | None:
        index = self.index_of(selected) if selected and selected.kind == "body" else None
        return next((body for body in self.model.ground.density_model.bodies if body.index == index), None)


def no_stations() -> core.InputError:
    return core.InputError(tr("Choose a layer of gravity stations, and its fields, under Layers."))


@dataclass(eq=False)
class Task:
    """Work for one of the threads, whose result the main thread will ``receive``.

    A cancelled task stops at its next report of progress. A new answer cancels it unless it ``is_wanted`` for that.
    """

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
    """It comes in place of an answer."""
    task_failed = pyqtSignal(str)
    activity_changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        # A thread with the pool's name does its tasks itself, and so never queues behind the slow thread's.
        self._threads = {"quick": Worker(f"{POOL_NAME}-quick"), "slow": Worker(), "buttons": Worker(), "warm": Worker()}
        self._tasks: dict[Task, str] = {}
        self._request: Request | None = None
        self._waiting = self._is_warming = self._is_stuck = False
        self._session: Session | None = None
        self._loading = threading.Lock()
        self.answer: Answer | None = None
        """The last one, which may be to an earlier request."""

    @property
    def activity(self) -> str:
        """What it is busy with, or nothing."""
        labels = {thread: task.label for task, thread in self._tasks.items() if not task.is_cancelled}
        # A task that was dropped keeps the next one waiting.
        otherwise = tr("Computing…") if self._tasks and self._request else ""
        return next(
            (labels[thread] for thread in ("warm", "buttons", "quick", "slow") if labels.get(thread)), otherwise
        )

    @property
    def is_current(self) -> bool:
        return self.answer is not None and self.answer.request is self._request

    def session(self) -> Session:
        """The one session. Call it within a task, since the first call imports the core."""
        with self._loading:
            if not (session := self._session):
                require_packages()
                from .session import Session

                session = self._session = Session()
            return session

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
            from ...core.geology import compile_workbench

            with job_with(progress=freezing):
                compile_workbench()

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
        """Do what a button asks for, in place of any task with the same label."""
        for task, thread in self._tasks.items():
            task.is_cancelled |= thread == "buttons" and task.label == label
        self._start("buttons", Task(label, work, receive))

    def stop(self) -> None:
        """Nothing that was asked for so far will be delivered."""
        for task, thread in self._tasks.items():
            task.is_cancelled |= thread != "warm"
        self._request, self.answer, self._waiting = None, None, False
        self.activity_changed.emit()

    def rest(self) -> None:
        """Stop while nobody looks at the panel."""
        self.stop()
        gc.unfreeze()

    def forget(self) -> None:
        """Drop all that was loaded and computed."""
        self.stop()
        self._session = None

    def close(self) -> None:
        for task in self._tasks:
            task.is_cancelled = True
        for thread in self._threads.values():
            thread.close()
        gc.unfreeze()

    def _start(self, thread: str, task: Task) -> None:
        trust = bool(self._request and self._request.trust)

        def work() -> Any:
            task.progress(0)
            with job_with(progress=task.progress, is_trusting=trust):
                return task.work()

        self._tasks[task] = thread
        self._threads[thread].submit(work, lambda outcome: self._end(task, outcome))
        self.activity_changed.emit()

    def _end(self, task: Task, outcome: Future[Any]) -> None:
        thread = self._tasks.pop(task)
        if task.is_cancelled:
            pass
        elif (error := outcome.exception()) is None:
            task.receive(outcome.result())
        elif thread != "quick":
            self._is_stuck |= thread == "slow"
            self.task_failed.emit(_cause(error))
        elif not self._waiting:
            self.answer = None
            self.failed.emit(_cause(error))
        self._next()
        self.activity_changed.emit()

    def _next(self) -> None:
        busy = self._tasks.values()
        if "quick" in busy:
            return
        if self._waiting and (request := self._request):
            self._waiting = False
            self._start("quick", Task(tr("Computing…"), lambda: self.session().answer(request), self._take))
        elif self.answer and "slow" not in busy and not self._is_stuck and (task := self._slow_task(self.answer)):
            self._start("slow", task)

    def _take(self, answer: Answer) -> None:
        self.answer = answer
        for task in self._tasks:
            task.is_cancelled |= not task.is_wanted(answer)
        self.answered.emit(answer)

    def _again(self, _: Any) -> None:
        """Answer the last request once more, now that more of it is known."""
        self._waiting = True

    def _slow_task(self, answer: Answer) -> Task | None:
        """First c_nt, which is wholly missing; then the geoid; then what an edit is likely to need; then c_nt again."""
        bench, model, points = answer.bench, answer.model, answer.points
        lacking, unprepared = answer.lacking_geoid, answer.unprepared
        if answer.request.preview or points is None:
            return None

        def prepare() -> None:
            for piece in unprepared:
                piece.effects(points)
            unprepared[0].integrate_geoid()

        def update_nt() -> None:
            for _ in range(_PAUSE_BEFORE_NT * bench.has_modelled_nt):
                time.sleep(_TICK)
                advance(0)
            bench.update_nt(model, points)

        def is_nt_wanted(new: Answer) -> bool:
            return not bench.has_modelled_nt or (new.model is model and not new.lacking_geoid and not new.unprepared)

        if lacking and bench.has_modelled_nt:
            label = tr("Computing the effect on the geoid…")
            return Task(label, lacking[0].integrate_geoid, self._again, lambda new: lacking[0] in new.lacking_geoid)
        if unprepared and bench.has_modelled_nt:
            label = tr("Preparing for a change of its density…")
            return Task(
                label, prepare, self._again, lambda new: unprepared[0] in (new.lacking_geoid or new.likely_pieces)
            )
        if bench.is_nt_current(model):
            return None
        return Task(tr("Computing the term for the masses below the geoid…"), update_nt, self._again, is_nt_wanted)


def _cause(error: BaseException) -> str:
    if isinstance(error, core.OrthoGeoidError):
        return error_text(error)
    if isinstance(error, MemoryError):
        return tr("There is not enough memory. Clip the DEM, or choose a smaller extent or a coarser grid.")
    # A fault of ours: QGIS shows its traceback.
    sys.excepthook(type(error), error, error.__traceback__)
    return repr(error)
