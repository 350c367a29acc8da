"""The memory budget, from which the sizes of caches, windows and tiles follow."""

from __future__ import annotations

import os

from ..errors import InputError

_USUAL_MEGABYTES, _LEAST_MEGABYTES = 1024, 16


def budget() -> int:
    """In bytes: 1 GB, or the environment variable ORTHOGEOID_MEMORY_MB."""
    wanted = os.environ.get("ORTHOGEOID_MEMORY_MB", "").strip() or str(_USUAL_MEGABYTES)
    if not wanted.isdecimal() or int(wanted) < _LEAST_MEGABYTES:
        raise InputError(f"ORTHOGEOID_MEMORY_MB is '{wanted}'. Set it to {_LEAST_MEGABYTES} or more, or unset it.")
    return int(wanted) << 20


def cells_held_whole() -> int:
    """The size of the largest DEM, or output, that is worked on in one piece. A cell takes some 20 bytes in all."""
    return budget() // 64
