"""Errors, notes and remarks as values, which the edge of the program puts into the user's language."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, SupportsInt

Translate = Callable[[str], str]
"""From an English template to that of another language."""


def in_english(template: str) -> str:
    return template


class Message(str):
    """A ``kind`` for code to decide from, and ``arguments`` that fill the named fields of an English ``template``.

    It is also its own English text, for scripts that print it. An argument that is a Message is translated with it;
    any other is data. Adding or formatting messages gives plain text that cannot be translated: nest them instead.
    """

    kind: str
    template: str
    arguments: dict[str, Any]

    def __new__(cls, kind: str, template: str, /, **arguments: Any) -> Message:
        message = super().__new__(cls, template.format(**arguments))
        message.kind, message.template, message.arguments = kind, template, arguments
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str, str], dict[str, Any]]:
        """Lets it be pickled."""
        return (self.kind, self.template), self.arguments


class Phrase:
    """A message that still lacks the argument ``value``, such as a remark with a number for each point."""

    def __init__(self, kind: str, template: str, /, **arguments: Any) -> None:
        self.kind, self.template, self.arguments = kind, template, arguments

    def of(self, value: Any) -> Message:
        return Message(self.kind, self.template, value=value, **self.arguments)


def in_words(text: str, translate: Translate) -> str:
    """A message in another language. Plain text is returned as it is."""
    if not isinstance(text, Message):
        return text
    arguments = {
        name: in_words(value, translate) if isinstance(value, Message) else value
        for name, value in text.arguments.items()
    }
    return translate(text.template).format(**arguments)


def counted(count: SupportsInt, kind: str, one: str, several: str, /, **arguments: Any) -> Message:
    """The template for ``one`` or for ``several``, as ``counted(n, "points", "{count} point", "{count} points")``."""
    return Message(kind, one if int(count) == 1 else several, count=int(count), **arguments)


def joined(parts: Iterable[str], separator: str = " ") -> Message:
    """Messages, or names, one after another. Each is translated on its own."""
    arguments = {f"part{index}": one for index, one in enumerate(parts)}
    template = separator.join(f"{{{name}}}" for name in arguments)
    return Message("joined", template, **arguments)


def listed(names: Sequence[str], most: int = 10) -> Message:
    """The first names, and how many more there are."""
    shown = joined(names[:most], ", ")
    if len(names) <= most:
        return shown
    return Message("and_more", "{names} and {count} more", names=shown, count=len(names) - most)


class Statuses(list[str]):
    """The status of each row: "ok", or its ``remarks`` in English. Scripts read these texts, in any locale."""

    def __init__(self, remarks: Iterable[Sequence[Message]] = ()) -> None:
        self.remarks = list(remarks)
        # Plain text, because Qt would store a subclass of str in a field as an opaque object.
        super().__init__(["; ".join(map(str, own)) if own else "ok" for own in self.remarks])

    def message(self, row: int) -> Message:
        """The status of one row as a message, which can be translated."""
        return joined(self.remarks[row], "; ") if self.remarks[row] else Message("ok", "ok")


# Numbers as people read them


def length_unit(size: float) -> tuple[str, float]:
    """The unit for corrections of about this size (m), and how many of it make a metre."""
    return ("mm", 1000.0) if abs(size) <= 0.05 else ("cm", 100.0)


def length_text(length: float) -> str:
    """A length (m) to two digits, in mm or cm."""
    unit, factor = length_unit(length)
    if abs(length) < 1e-5:
        return Message("negligible_length", "under 0.01 mm")
    return f"{float(f'{length * factor:.2g}'):g} {unit}"


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20... (or their tenths) that is not below ``least``."""
    exponent = math.floor(math.log10(least))
    return next(step for digit in (1, 2, 5, 10) if (step := float(f"{digit}e{exponent}")) >= least * (1 - 1e-9))


def area_text(area: float) -> str:
    """An area (m²) in km²."""
    return f"{area / 1e6:.0f} km2" if area >= 1e8 else f"{area / 1e6:.3g} km2"
