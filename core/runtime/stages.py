"""The names of the stages of a long job, for whoever waits for it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..messages import Message

_listener: ContextVar[Callable[[Message], None] | None] = ContextVar("stage_listener", default=None)


def stage(name: Message) -> None:
    """Say what the job does next. Only a listener on the same thread hears it, so pool tasks and workers are silent."""
    if listener := _listener.get():
        listener(name)


@contextmanager
def stages_to(receive: Callable[[Message], object]) -> Iterator[None]:
    """Pass on this thread's stages, each once, so that a loop does not flood the log."""
    heard: set[Message] = set()

    def listen(name: Message) -> None:
        if name not in heard:
            heard.add(name)
            receive(name)

    token = _listener.set(listen)
    try:
        yield
    finally:
        _listener.reset(token)
