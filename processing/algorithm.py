"""What all algorithms share: running the core, and turning its errors into messages."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Future, wait
from contextlib import ExitStack, contextmanager
from contextvars import copy_context
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
)
from qgis.PyQt.QtGui import QIcon

from .. import core
from ..core.files import is_model_file, is_text_grid_file
from ..core.runtime import Drafts, Job, Message, job_with
from .icons import icon
from .inputs.files import quiet_gdal
from .inputs.trust import TRUST_INPUTS, adding_trust
from .outputs.destinations import with_plain_destinations
from .outputs.guard import guard_outputs
from .packages import naming_broken_packages, require_packages
from .text import error_text, tr, worded

Result = TypeVar("Result")
Row = TypeVar("Row")

_POLL_SECONDS, _WRITER_SECONDS = 0.05, 2
_MOST_ROWS_A_STEP = 256
_ANY_RASTER = str(Path(__file__).parents[1] / "resources" / "world_relief.tif")


@dataclass(frozen=True)
class Run:
    """One run of an algorithm."""

    algorithm: OrthoGeoidAlgorithm
    parameters: dict[str, Any]
    context: QgsProcessingContext
    feedback: QgsProcessingFeedback
    drafts: ExitStack
    """For what must last until the files are in their places."""
    files: Drafts = field(default_factory=Drafts)
    settings: dict[str, str] = field(default_factory=dict)
    notes: list[Message] = field(default_factory=list)
    """For what a job has to say of its inputs. They are logged when it ends."""
    doubts: list[Message] = field(default_factory=list)
    """What the checks found wrong with the inputs. Each is logged once, and recorded in the outputs."""
    remarks: list[Message] = field(default_factory=list)
    """For the status of every row, from a doubt that touches them all."""
    _failures: list[str] = field(default_factory=list)
    _logged: set[str] = field(default_factory=set)
    _must_finish: threading.Event = field(default_factory=threading.Event)

    def record(self, settings: Mapping[str, str]) -> None:
        """Put what the core chose into the log, and into the metadata of the outputs written from now on."""
        self.settings.update(settings)
        if settings:
            self.feedback.pushInfo("; ".join(f"{key.replace('_', ' ')}: {value}" for key, value in settings.items()))

    def draft(self, target: str) -> Path:
        """Where to write a file. All of a run's files take their places together, at its end."""
        return self.files.draft(Path(target))

    @contextmanager
    def sparing_other_outputs(self) -> Iterator[None]:
        """For writing one output. If that fails, the others are still written, and the run fails at its end."""
        try:
            yield
        except core.OutputError as error:
            self._failures.append(worded(error.message))

    @contextmanager
    def writing(self, target: str) -> Iterator[Path]:
        """Likewise, with the ``draft`` of a file."""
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
        self.report(0)
        self._must_finish.set()

    def destination(self, parameter: str) -> QgsProcessingOutputLayerDefinition:
        value = self.parameters.get(parameter)
        is_definition = isinstance(value, QgsProcessingOutputLayerDefinition)
        return value if is_definition else QgsProcessingOutputLayerDefinition(value if isinstance(value, str) else "")

    def get(self, kind: str, name: str, *more: Any) -> Any:
        """A parameter's value through ``parameterAs<kind>``."""
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context, *more)

    def is_set(self, name: str) -> bool:
        """True also for a default, which a dialog passes and a script does not."""
        return _is_value(self.parameters.get(name))

    def report(self, percent: float) -> None:
        """Move the progress bar, never backwards, and stop if the user has cancelled."""
        if self.feedback.isCanceled() and not self._must_finish.is_set():
            raise core.Cancelled
        if percent > self.feedback.progress():
            self.feedback.setProgress(percent)

    def stepping(self, rows: Iterable[Row], count: int, start: float, end: float) -> Iterator[list[Row]]:
        """Some of about ``count`` rows at a time, which take the progress bar from ``start`` to ``end``."""
        rest, done = iter(rows), 0
        while some := list(islice(rest, min(count // 100 + 1, _MOST_ROWS_A_STEP))):
            self.report(start + (end - start) * min(done / max(count, 1), 1))
            yield some
            done += len(some)

    def warn(self, notes: Iterable[str]) -> None:
        for note in notes:
            if note not in self._logged:
                self._logged.add(note)
                self.feedback.pushWarning(worded(note))

    def compute(self, job: Callable[[], Result], start: float, end: float) -> Result:
        """Run core code, which takes the progress bar from ``start`` to ``end``.

        It gets a Python thread of its own, because pyproj 3.7 crashes on Qt's. That also lets Cancel return at once:
        the job is left to stop at its next progress call.
        """
        outcome: Future[Result] = Future()
        abandoned = threading.Event()
        finished = 0.0
        stages: deque[Message] = deque()

        def progress(fraction: float) -> None:
            nonlocal finished
            if abandoned.is_set():
                raise core.Cancelled
            finished = fraction

        def work() -> None:
            try:
                with job_with(progress=progress, on_stage=stages.append), naming_broken_packages():
                    outcome.set_result(job())
            except BaseException as error:
                outcome.set_exception(error)

        threading.Thread(target=copy_context().run, args=[work], name="orthogeoid-job").start()
        try:
            while wait([outcome], _POLL_SECONDS).not_done:
                self._name_stages(stages)
                self.report(start + (end - start) * finished)
        except core.Cancelled:
            abandoned.set()
            if self.files:
                # A job that is writing must let go of its draft, or that could not be removed.
                outcome.add_done_callback(lambda _: self.files.discard())
                wait([outcome], _WRITER_SECONDS)
            raise
        finally:
            abandoned.set()
        self._name_stages(stages)
        self.warn([*self.doubts, *self.notes])
        return outcome.result()

    def _name_stages(self, stages: deque[Message]) -> None:
        while stages:
            if (name := stages.popleft()) not in self._logged:
                self._logged.add(name)
                self.feedback.setProgressText(worded(name))


def _is_value(value: Any) -> bool:
    return not (value is None or value == "" or value == [] or (hasattr(value, "isNull") and value.isNull()))


def is_text_grid(value: Any) -> bool:
    """Or a global model: a file for a raster parameter that only the core can read."""
    return isinstance(value, str) and (is_text_grid_file(value) or is_model_file(value))


class OrthoGeoidAlgorithm(QgsProcessingAlgorithm):
    GEODETIC_GRIDS: tuple[str, ...] = ()
    """Raster parameters that also take the files that only the core can read."""
    CAN_REFUSE = True
    """Whether the checks may refuse an input. The algorithm then gets the parameter TRUST_INPUTS, after its own."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if cls.CAN_REFUSE and "initAlgorithm" in vars(cls):
            cls.initAlgorithm = adding_trust(cls.initAlgorithm)  # type: ignore[method-assign]

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> tuple[bool, str]:
        if refusal := self._unknown_parameters(parameters):
            return False, refusal
        checked = dict(parameters)
        for name in self.GEODETIC_GRIDS:
            values = value if isinstance(value := parameters.get(name), list) else [value]
            if any(map(is_text_grid, values)):
                # QGIS would try to open them, so it gets a raster that it can open in their place.
                stand_ins = [_ANY_RASTER if is_text_grid(one) else one for one in values]
                checked[name] = stand_ins if isinstance(value, list) else stand_ins[0]
        with quiet_gdal():
            return super().checkParameterValues(checked, context)

    def _unknown_parameters(self, parameters: dict[str, Any]) -> str:
        """A refusal, or nothing. QGIS passes over them, and a typing error would give the default's result."""
        known, sentences = [definition.name() for definition in self.parameterDefinitions()], []
        for name in (name for name in parameters if name not in known):
            sentences.append(tr("'{}' has no parameter {}.").format(self.id(), name))
            sentences += map(tr("Did you mean {}?").format, get_close_matches(name.upper(), known, 1, 0.8))
        return " ".join(sentences)

    def _with_defaults(self, parameters: dict[str, Any]) -> dict[str, Any]:
        unset = (one for one in self.parameterDefinitions() if not _is_value(parameters.get(one.name())))
        return parameters | {one.name(): one.defaultValue() for one in unset if one.defaultValue() is not None}

    def createInstance(self) -> OrthoGeoidAlgorithm:
        return type(self)()

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        make = getattr(self.provider(), "make_dialog", None)
        return make(self) if make else None

    def icon(self) -> QIcon:
        return icon(self.name(), self.groupId())

    def execute(self, run: Run) -> dict[str, Any]:
        raise NotImplementedError

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        # Here, because the readers of the inputs import this module.
        from .inputs.limits import check_limits

        if refusal := self._unknown_parameters(parameters):
            raise QgsProcessingException(refusal)
        parameters = with_plain_destinations(self, self._with_defaults(parameters), context)
        run = Run(self, parameters, context, feedback or QgsProcessingFeedback(), ExitStack())
        try:
            guard_outputs(run)
            run.compute(lambda: require_packages(thorough=False), 0, 0)
            check_limits(run)
            is_trusting = self.CAN_REFUSE and run.get("Boolean", TRUST_INPUTS)
            with run.drafts:
                with run.files, Job(is_trusting=is_trusting, findings=run.notes, alerts=run.doubts).running():
                    results = self.execute(run)
                    run.finish_regardless()
                run.raise_failures()
            run.warn([*run.doubts, *run.notes])
        except core.Cancelled:
            # Only an exception makes qgis_process end with a status other than 0.
            if not Path(QgsApplication.applicationFilePath()).name.startswith("qgis_process"):
                return {}
            message = tr("The run was interrupted. No file was changed.")
        except core.OrthoGeoidError as error:
            message = error_text(error)
        except MemoryError:
            message = tr("There is not enough memory. Clip the DEM, or choose a smaller extent or a coarser grid.")
        else:
            run.feedback.setProgress(100)
            return results
        # Raised outside the handlers, or QGIS would print the core's traceback too.
        raise QgsProcessingException(message)
