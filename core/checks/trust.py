"""The two verdicts on a suspect input, a doubt and a refusal, and the user's right to overrule the second."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..errors import InputError
from ..messages import Message

_is_trusting: ContextVar[bool] = ContextVar("is_trusting", default=False)
_doubts: ContextVar[list[Message] | None] = ContextVar("doubts", default=None)


@contextmanager
def trusting_inputs(trust: bool = True) -> Iterator[None]:
    """Within ``with trusting_inputs():``, an input that the checks would refuse is used as it is, with a note.

    It is the algorithms' TRUST_INPUTS, and holds for the calling thread. Build the ``Ground`` inside it too. What
    cannot be computed at all is still refused.

    Args:
        trust: False leaves the refusals in force.

    Returns:
        A context manager.
    """
    token = _is_trusting.set(trust)
    try:
        yield
    finally:
        _is_trusting.reset(token)


def is_trusting() -> bool:
    return _is_trusting.get()


@contextmanager
def collecting_doubts(doubts: list[Message]) -> Iterator[None]:
    """Every doubt raised within is also added to ``doubts``, once."""
    token = _doubts.set(doubts)
    try:
        yield
    finally:
        _doubts.reset(token)


def doubt(finding: Message, notes: list[Message] | None = None) -> None:
    """Warn that an input looks wrong. An algorithm logs it and records it in its outputs, even without ``notes``."""
    for kept in (notes, _doubts.get()):
        if kept is not None and finding not in kept:
            kept.append(finding)


def refuse(finding: Message, notes: list[Message] | None = None) -> None:
    """Raise ``InputError`` for an input that cannot be right, or only doubt it if the user trusts the inputs."""
    if not is_trusting():
        raise InputError(
            Message(
                finding.kind,
                "{finding} If it is right as it is, tick 'Trust the inputs' under Advanced.",
                finding=finding,
            )
        )
    doubt(Message(finding.kind, "{finding} It was used as it is, as you asked.", finding=finding), notes)
