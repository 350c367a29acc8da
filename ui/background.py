"""Work that must not hold up the window."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgorithm,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)
from qgis.PyQt.QtCore import QObject, pyqtSignal


class Worker(QObject):
    """Runs jobs in turn on a Python thread, as pyproj needs, and hands each outcome to the main thread."""

    _finished = pyqtSignal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self._thread = ThreadPoolExecutor(1, "orthogeoid-start")
        self.is_closed = False
        self._finished.connect(self._deliver)

    def submit(self, job: Callable[[], Any], receive: Callable[[Future[Any]], None]) -> None:
        self._thread.submit(job).add_done_callback(lambda outcome: self._finished.emit(receive, outcome))

    def _deliver(self, receive: Callable[[Future[Any]], None], outcome: Future[Any]) -> None:
        if not self.is_closed:
            receive(outcome)

    def close(self) -> None:
        self.is_closed = True
        self._thread.shutdown(cancel_futures=True)


class AlgorithmTask(QgsProcessingFeedback):
    """One run of an algorithm. Unless it is cancelled, ``receive`` gets its results, or else ``fail`` its error."""

    _running: set[AlgorithmTask] = set()  # noqa: RUF012
    """QGIS does not keep a task's context and feedback alive."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        receive: Callable[[dict[str, Any]], None],
        fail: Callable[[str], None],
    ) -> None:
        super().__init__()
        self.warnings: list[str] = []
        self._errors: list[str] = []
        self._parameters, self._receive, self._fail = parameters, receive, fail
        self._context = QgsProcessingContext()
        self._context.setProject(QgsProject.instance())
        self._task = QgsProcessingAlgRunnerTask(algorithm, parameters, self._context, self)
        self._task.executed.connect(self._end)
        self._running.add(self)
        QgsApplication.taskManager().addTask(self._task)

    def pushWarning(self, warning: str) -> None:
        self.warnings.append(warning)

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self._errors.append(error)

    def _end(self, succeeded: bool, results: dict[str, Any]) -> None:
        self._task.destroyed.connect(lambda: self._running.discard(self))
        if self.isCanceled():
            return
        if succeeded:
            self._receive(results)
        else:
            self._fail(" ".join(self._errors))
