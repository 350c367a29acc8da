"""Work that must not hold up the window."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from qgis.PyQt.QtCore import QObject, pyqtSignal


class Worker(QObject):
    """Runs jobs in turn on a Python thread, as pyproj needs, and hands each outcome to the main thread."""

    _finished = pyqtSignal(object, object)

    def __init__(self, name: str = "orthogeoid-worker") -> None:
        super().__init__()
        self._thread = ThreadPoolExecutor(1, name)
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
