"""The core's exceptions. Each message says what is wrong, where, and what to do."""

from collections.abc import Collection


class OrthoGeoidError(Exception):
    """Base of every error that the core raises on purpose."""


class InputError(OrthoGeoidError):
    """The input cannot give a trustworthy result."""


class OutputError(OrthoGeoidError):
    """A result could not be written. An earlier file of that name is left as it was."""


class Cancelled(OrthoGeoidError):
    """Raised by a progress callback to stop the computation that called it."""


def require_choice(what: str, given: object, choices: Collection[str]) -> None:
    if given not in choices:
        raise InputError(f"{what} '{given}' is none of {', '.join(choices)}.")
