"""The memory budget, from which the sizes of caches, windows and tiles follow."""

from __future__ import annotations

import os

from ..errors import InputError
from ..messages import Message

_USUAL_MEGABYTES, _LEAST_MEGABYTES = 1024, 16


def budget() -> int:
    """In bytes: 1 GB, or the environment variable ORTHOGEOID_MEMORY_MB."""
    wanted = os.environ.get("ORTHOGEOID_MEMORY_MB", "").strip() or str(_USUAL_MEGABYTES)
    if not wanted.isdecimal() or int(wanted) < _LEAST_MEGABYTES:
        raise InputError(
            Message(
                "bad_memory_setting",
                "ORTHOGEOID_MEMORY_MB is '{given}'. Set it to {least} or more, or unset it.",
                given=wanted,
                least=_LEAST_MEGABYTES,
            )
        )
    return int(wanted) << 20


def cells_held_whole() -> int:
    """The size of the largest DEM, or output, that is worked on in one piece. A cell takes some 20 bytes in all."""
    return budget() // 64
