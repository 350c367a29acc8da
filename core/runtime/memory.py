"""The memory budget, from which the sizes of caches, windows and tiles follow."""

from __future__ import annotations

import os

from .errors import InputError
from .messages import Message

_USUAL_MEGABYTES, _LEAST_MEGABYTES = 1024, 16


def megabytes_setting(variable: str, usual: int, least: int) -> int:
    """In bytes, from an environment variable."""
    wanted = os.environ.get(variable, "").strip() or str(usual)
    if not wanted.isdecimal() or int(wanted) < least:
        raise InputError(
            Message(
                "bad_memory_setting",
                "{variable} is '{given}'. Set it to {least} or more, or unset it.",
                variable=variable,
                given=wanted,
                least=least,
            )
        )
    return int(wanted) << 20


def budget() -> int:
    """In bytes: 1 GB, or the environment variable ORTHOGEOID_MEMORY_MB."""
    return megabytes_setting("ORTHOGEOID_MEMORY_MB", _USUAL_MEGABYTES, _LEAST_MEGABYTES)


def cells_held_whole() -> int:
    """The size of the largest DEM, or output, that is worked on in one piece. A cell takes some 20 bytes in all."""
    return budget() // 64
