"""One run of an algorithm: its parameters, its log and progress, its files, and the thread that the core runs on."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Future, wait
from contextlib import ExitStack, contextmanager
from contextvars import copy_context
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
)

from .. import core
from ..core.runtime import Drafts, Job, Message, advance, alert
from .packages import naming_broken_packages
from .text import tr, worded

if TYPE_CHECKING:
    from .inputs import Parameter

Value = TypeVar("Value")

_POLL_SECONDS = 0.05
_WRITER_SECONDS = 2
"""How long Cancel waits for a job that is writing a file."""
_LARGEST_BATCH = 256


class Run:
    """It is made on the algorithm's thread. Only ``log`` may be used on another."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        declared: Mapping[str, Parameter],
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> None:
        self.algorithm, self.parameters, self.context, self.feedback = algorithm, parameters, context, feedback
        self.files = Drafts()
        self.cleanup = ExitStack()
        """For what must last until the files are in their places."""
        self.targets: dict[str, str] = {}
        """The file of each output. QGIS would name a temporary one anew each time that it is asked."""
        self.settings: dict[str, str] = {}
        self.cells_in_memory: dict[str, int] = {}
        """Of each raster that will be read whole."""
        self._declared = declared
        self._values: dict[str, Any] = {}
        self._drafts: dict[str, Path] = {}
        self._failures: list[str] = []
        self._thread = threading.get_ident()
        self._fraction = 0.0
        self._lines: deque[tuple[Callable[[str], None], str]] = deque()
        self._stages: set[str] = set()
        self._findings_logged = 0
        self._must_finish = self._is_abandoned = False
        trusting = self.has("TRUST_INPUTS") and self.get("Boolean", "TRUST_INPUTS")
        self.job = Job(progress=self._advance, on_stage=self._name_stage, is_trusting=trusting)

    # The parameters

    def has(self, name: str) -> bool:
        return self.algorithm.parameterDefinition(name) is not None

    def is_set(self, name: str) -> bool:
        return is_value(self.parameters.get(name))

    def value(self, name: str, otherwise: Any = None) -> Any:
        """What the parameter's Input makes of it, read only once; or ``otherwise``, if the algorithm lacks it."""
        if name not in self._declared:
            return otherwise
        if name not in self._values:
            self._values[name] = self._declared[name].value(self)
        return self._values[name]

    def get(self, kind: str, name: str, *more: Any) -> Any:
        """What QGIS makes of a parameter, through ``parameterAs<kind>``."""
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context, *more)

    def destination(self, name: str) -> QgsProcessingOutputLayerDefinition:
        value = self.parameters.get(name)
        is_definition = isinstance(value, QgsProcessingOutputLayerDefinition)
        return value if is_definition else QgsProcessingOutputLayerDefinition(value if isinstance(value, str) else "")

    # The log and the progress bar

    @property
    def remarks(self) -> list[Message]:
        """For the status of every row, from the warnings that concern them all."""
        return [finding.remark for finding in self.job.alerts if isinstance(finding, _WarningForRows)]

    def log(self, text: str) -> None:
        self._lines.append((self.feedback.pushInfo, text))

    def record(self, settings: Mapping[str, str]) -> None:
        """Put what the core chose into the log, and into the metadata of the outputs written from now on."""
        self.settings.update(settings)
        if settings:
            self.log("; ".join(f"{key.replace('_', ' ')}: {value}" for key, value in settings.items()))

    def flush_log(self) -> None:
        """Pass on to QGIS the lines and the warnings that it has not had."""
        while self._lines:
            show, text = self._lines.popleft()
            show(worded(text))
        for finding in self.job.findings[self._findings_logged :]:
            self.feedback.pushWarning(worded(finding))
            self._findings_logged += 1

    def _name_stage(self, name: Message) -> None:
        # Only once, so that a loop does not flood the log.
        if name not in self._stages:
            self._stages.add(name)
            self._lines.append((self.feedback.setProgressText, name))

    def _advance(self, fraction: float) -> None:
        self._fraction = max(self._fraction, fraction)
        if threading.get_ident() == self._thread:
            self._poll()
        elif self._is_abandoned:
            raise core.Cancelled

    def _poll(self) -> None:
        """Bring QGIS up to date, and stop if the user has cancelled."""
        self.flush_log()
        if 100 * self._fraction > self.feedback.progress():
            # The bar is full only when the files are in their places.
            self.feedback.setProgress(min(100 * self._fraction, 99.9))
        if self.feedback.isCanceled() and not self._must_finish:
            raise core.Cancelled

    def compute(self, work: Callable[[], Value]) -> Value:
        """Run core code, within the current stage of the job.

        It gets a Python thread of its own, because pyproj 3.7 crashes on Qt's. That also lets Cancel return at once:
        the work is left to stop when it next reports its progress.
        """
        outcome: Future[Value] = Future()

        def attempt() -> None:
            try:
                with naming_broken_packages():
                    outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)

        self._poll()
        threading.Thread(target=copy_context().run, args=[attempt], name="orthogeoid-job").start()
        try:
            while wait([outcome], _POLL_SECONDS).not_done:
                self._poll()
        except BaseException:
            self._is_abandoned = True
            if self.files:
                # Work that is writing must let go of its draft, or that could not be removed.
                outcome.add_done_callback(lambda _: self.files.discard())
                wait([outcome], _WRITER_SECONDS)
            raise
        return outcome.result()

    # The files

    def draft(self, target: str) -> Path:
        """Where to write a file. All of a run's files take their places together, at its end."""
        if target not in self._drafts:
            self._drafts[target] = self.files.draft(Path(target))
        return self._drafts[target]

    @contextmanager
    def sparing_other_outputs(self) -> Iterator[None]:
        """For writing one output. If that fails, the others are still written, and the run fails at its end."""
        try:
            yield
        except core.OutputError as error:
            self._failures.append(worded(error.message))

    @contextmanager
    def writing(self, target: str) -> Iterator[Path]:
        """As ``sparing_other_outputs``, for a file. It gives the file's draft."""
        draft = self.draft(target)
        with self.sparing_other_outputs(), self.files.dropped_on_failure(Path(target)):
            yield draft

    def raise_failures(self) -> None:
        if self._failures:
            names = ", ".join(f"'{target}'" for target in self.files.targets)
            kept = [tr("The other files were written: {}.").format(names)] if names else []
            raise core.OutputError(" ".join([*self._failures, *kept]))

    def finish_regardless(self) -> None:
        """The last chance to cancel, before a change that cannot be taken back."""
        self._poll()
        self._must_finish = True


class _WarningForRows(Message):
    remark: Message


def warn_for_every_row(warning: Message, remark: Message) -> None:
    """Warn of an input that affects all the results, so that the status of each row gets the ``remark``."""
    finding: Any = _WarningForRows(warning.kind, warning.template, **warning.arguments)
    finding.remark = remark
    alert(finding)


def is_value(value: Any) -> bool:
    """False for each of the ways in which a dialog or a script leaves a parameter unset."""
    return not (value is None or value == "" or value == [] or (hasattr(value, "isNull") and value.isNull()))


def batches(rows: Iterable[Value], count: int) -> Iterator[list[Value]]:
    """Some of about ``count`` rows at a time. Between them the job advances, and can be cancelled."""
    rest, done = iter(rows), 0
    while batch := list(islice(rest, min(count // 100 + 1, _LARGEST_BATCH))):
        advance(min(done / max(count, 1), 1))
        yield batch
        done += len(batch)
