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
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ... import core
from ...core.runtime import advance, current_job, job_with
from ...core.runtime.machine import _POOL_NAME
from ...processing.packages import require_packages
from ...processing.text import error_text, tr
from ..background import Worker
from .requests import Answer, Request

if TYPE_CHECKING:
    from ...core.geology import Piece
    from .session import Session

_IDLE_TICKS, _TICK_SECONDS = 20, 0.05
"""The masses below the geoid wait for a pause of so long in the editing."""


@dataclass(eq=False)
class Job:
    """``work`` runs on a lane, and stops at its next progress call once the job is cancelled."""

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
        self._lanes = {"quick": Worker(f"{_POOL_NAME}-quick"), "slow": Worker(), "tasks": Worker(), "warm": Worker()}
        self._jobs: dict[Job, str] = {}
        self._request: Request | None = None
        self._waiting = self._is_warming = self._is_stuck = False
        self._sessions: list[Session] = []
        self._loading = threading.Lock()
        self.answer: Answer | None = None
        """The last one, which may be to an earlier request."""

    @property
    def activity(self) -> str:
        """What it is busy with, or nothing."""
        labels = {lane: job.label for job, lane in self._jobs.items() if not job.is_cancelled}
        # A job that was dropped keeps the next one waiting.
        otherwise = tr("Computing…") if self._jobs and self._request else ""
        return next((labels[lane] for lane in ("warm", "tasks", "quick", "slow") if labels.get(lane)), otherwise)

    @property
    def is_current(self) -> bool:
        return self.answer is not None and self.answer.request is self._request

    def session(self) -> Session:
        """Call it within a job."""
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
            self._start("warm", Job(notice, work, lambda _: None))

    def ask(self, request: Request) -> None:
        """An answer that is under way is finished first, so that the curves keep up with a drag."""
        if self._request and self._request.dem is not request.dem:
            self.stop()
        self._request, self._waiting, self._is_stuck = request, True, False
        self._next()

    def run(self, label: str, work: Callable[[], Any], receive: Callable[[Any], None]) -> None:
        """In place of any task with the same label."""
        for job, lane in self._jobs.items():
            job.is_cancelled |= lane == "tasks" and job.label == label
        self._start("tasks", Job(label, work, receive))

    def stop(self) -> None:
        """Nothing that was asked for so far will be delivered."""
        for job, lane in self._jobs.items():
            job.is_cancelled |= lane != "warm"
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
        for job in self._jobs:
            job.is_cancelled = True
        for lane in self._lanes.values():
            lane.close()
        gc.unfreeze()

    def _start(self, lane: str, job: Job) -> None:
        trust = bool(self._request and self._request.trust)

        def work() -> Any:
            job.progress(0)
            with job_with(progress=job.progress, is_trusting=trust):
                return job.work()

        self._jobs[job] = lane
        self._lanes[lane].submit(work, lambda outcome: self._end(job, outcome))
        self.activity_changed.emit()

    def _end(self, job: Job, outcome: Future[Any]) -> None:
        lane = self._jobs.pop(job)
        if job.is_cancelled:
            pass
        elif (error := outcome.exception()) is None:
            job.receive(outcome.result())
        elif lane != "quick":
            self._is_stuck |= lane == "slow"
            self.task_failed.emit(_cause(error))
        elif not self._waiting:
            self.answer = None
            self.failed.emit(_cause(error))
        self._next()
        self.activity_changed.emit()

    def _next(self) -> None:
        lanes = self._jobs.values()
        if "quick" in lanes:
            return
        if self._waiting and (request := self._request):
            self._waiting = False
            self._start("quick", Job(tr("Computing…"), lambda: self.session().answer(request), self._take))
        elif self.answer and "slow" not in lanes and not self._is_stuck and (job := self._slow_job(self.answer)):
            self._start("slow", job)

    def _take(self, answer: Answer) -> None:
        self.answer = answer
        for job in self._jobs:
            job.is_cancelled |= not job.is_wanted(answer)
        self.answered.emit(answer)

    def _again(self, _: Any) -> None:
        self._waiting = True

    def _slow_job(self, answer: Answer) -> Job | None:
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
            return Job(label, lacking[0].integrate_geoid, self._again, lambda new: lacking[0] in _lacking(new))
        if ahead and bench.has_deep_field:
            return Job(
                tr("Preparing for a change of its density…"),
                prepare,
                self._again,
                lambda new: ahead[0] in (_lacking(new) or new.likely),
            )
        if bench.deep_is_current(model):
            return None
        label = tr("Computing the term for the masses below the geoid…")
        return Job(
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
