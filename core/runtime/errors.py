"""The core's exceptions. Each message says what is wrong, where, and what to do."""

from collections.abc import Collection

from .messages import Message


class OrthoGeoidError(Exception):
    """Base of every error that the core raises on purpose. Decide from its ``kind``, never from its words."""

    @property
    def message(self) -> str:
        """A ``Message``, where the core raised the error."""
        return self.args[0] if self.args and isinstance(self.args[0], str) else str(self)

    @property
    def kind(self) -> str:
        """A short name for the cause, such as "no_overlap"."""
        return getattr(self.message, "kind", "")


class InputError(OrthoGeoidError):
    """The input cannot give a trustworthy result."""


class SuspectInputError(InputError):
    """The checks find that the input cannot be right. It is used all the same within ``trusting_inputs``."""


class OutputError(OrthoGeoidError):
    """A result could not be written. An earlier file of that name is left as it was."""


class Cancelled(OrthoGeoidError):
    """Raised by a progress callback to stop the computation that called it."""


def require_choice(what: Message, given: object, choices: Collection[str]) -> None:
    if given not in choices:
        names = ", ".join(choices)
        raise InputError(
            Message("unknown_choice", "{what} '{given}' is none of {names}.", what=what, given=given, names=names)
        )
