"""The job that is running: its progress, its findings, whether its inputs are trusted, and where it computes.

The current job is a context variable, so no function passes it on. Each thread starts without one, and then nothing
is reported and nothing is trusted. A part of the work runs under a copy of the job with one thing changed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from .errors import SuspectInputError
from .messages import Message

Progress = Callable[[float], object]
"""Receives the finished fraction, 0 to 1, on the caller's thread. It cancels by raising ``Cancelled``."""

Span = tuple[float, float]
"""Where a stage starts and ends, as fractions of the stage around it."""

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def silent(_: object) -> None:
    """The callback of those who want no reports."""


@dataclass(frozen=True)
class Job:
    """One piece of work that somebody waits for.

    Attributes:
        progress: Receives the finished fraction, and may cancel.
        on_stage: Receives the name of each stage as it begins.
        is_trusting: Whether an input that the checks would refuse is used all the same.
        cluster: The connection to a Dask cluster, or None for this machine.
        findings: All that the user should know, each once.
        alerts: Those findings that say that an input looks wrong. Outputs record them, and reports open with them.
    """

    progress: Progress = silent
    on_stage: Callable[[Message], object] = silent
    is_trusting: bool = False
    cluster: Any = None
    findings: list[Message] = field(default_factory=list)
    alerts: list[Message] = field(default_factory=list)

    @contextmanager
    def running(self) -> Iterator[Job]:
        """Make this the current job of the calling thread."""
        token = _current.set(self)
        try:
            yield self
        finally:
            _current.reset(token)


_current: ContextVar[Job | None] = ContextVar("job", default=None)


def current_job() -> Job:
    return _current.get() or Job()


def job_with(**changes: Any) -> AbstractContextManager[Job]:
    """A context in which the current job goes on with some of its attributes changed."""
    return replace(current_job(), **changes).running()


def as_job(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Run a public function as a job that reports to its keyword ``progress``, or else as a part of the current job.

    Within it, ``findings()`` are those of this call alone. The calling job gets them too.
    """

    @wraps(function)
    def run(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        callback: Any = named.get("progress", silent)
        found: list[Message] = []
        try:
            with job_with(findings=found, **({} if callback is silent else {"progress": _never_back(callback)})):
                result = function(*arguments, **named)
        finally:
            warn(*found)
        callback(1.0)
        return result

    return run


def _never_back(progress: Progress) -> Progress:
    reached = 0.0

    def report(fraction: float) -> None:
        nonlocal reached
        reached = max(reached, min(fraction, 1.0))
        progress(reached)

    return report


def advance(fraction: float) -> None:
    """Report how much of the current stage is done. This is where a cancelled job stops."""
    current_job().progress(fraction)


@contextmanager
def stage(start: float, end: float, name: Message | None = None, *, of: float = 1.0) -> Iterator[None]:
    """A part of the current stage, which spans ``start`` to ``end`` out ``of`` its whole."""
    whole = current_job().progress
    with job_with(progress=lambda fraction: whole((start + (end - start) * fraction) / of)):
        if name:
            announce(name)
        advance(0.0)
        yield


def announce(name: Message) -> None:
    """Say what the job does next."""
    current_job().on_stage(name)


def findings() -> list[Message]:
    """The findings of the current call. A result takes this very list as its ``notes``."""
    return current_job().findings


def warn(*messages: Message) -> None:
    """Tell the user what was assumed, converted or left out."""
    _add_new(findings(), messages)


@contextmanager
def findings_apart() -> Iterator[list[Message]]:
    """Keep the findings made within from the job: for a trial run, or for an object that carries its own."""
    with job_with(findings=[]) as job:
        yield job.findings


def alert(finding: Message) -> None:
    """Warn that an input looks wrong."""
    warn(finding)
    _add_new(current_job().alerts, (finding,))


def refuse(finding: Message) -> None:
    """Stop at an input that cannot be right, unless the user trusts the inputs."""
    if not current_job().is_trusting:
        raise SuspectInputError(finding)
    alert(Message(finding.kind, "{finding} It was used as it is, as you asked.", finding=finding))


def trusting_inputs(trust: bool = True) -> AbstractContextManager[object]:
    """Within ``with trusting_inputs():``, an input that the checks would refuse is used as it is, with a note.

    It is the algorithms' TRUST_INPUTS, and holds for the calling thread. Build the ``Ground`` inside it too. What
    cannot be computed at all is still refused.

    Args:
        trust: False leaves the refusals in force.

    Returns:
        A context manager.
    """
    return job_with(is_trusting=trust)


def _add_new(kept: list[Message], messages: tuple[Message, ...]) -> None:
    kept += [message for message in dict.fromkeys(messages) if message not in kept]
