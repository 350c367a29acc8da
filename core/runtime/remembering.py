"""Costly results, kept on disk for later runs. They are found by the content of all that they depend on."""

from __future__ import annotations

import io
import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from .fingerprints import fingerprint
from .folders import cache_root
from .memory import budget, megabytes_setting
from .sealed import read_sealed, write_sealed

Arrays = dict[str, Any]

_USUAL_MEGABYTES = 2048
_LEAST_SECONDS, _BYTES_A_SECOND = 0.1, 200e6
"""What is computed faster than it could be read is not kept."""


def size_limit() -> int:
    """In bytes: 2 GB, or the environment variable ORTHOGEOID_CACHE_MB. With 0, nothing is kept or used."""
    return megabytes_setting("ORTHOGEOID_CACHE_MB", _USUAL_MEGABYTES, 0)


def key_of(*inputs: object) -> str:
    """Stands for large inputs that several results share. It is empty if nothing is kept."""
    return fingerprint(*inputs) if size_limit() else ""


def remembered(name: str, inputs: object, compute: Callable[[], Arrays]) -> Arrays:
    """What ``compute`` gives, from an earlier run if that had the same ``name`` and ``inputs``."""
    try:
        folder = cache_root() / "results" if size_limit() else None
    except RuntimeError:
        folder = None
    if folder is None:
        return compute()
    # The memory budget decides where the overview of a large raster stands in for it.
    file = folder / f"{name}-{fingerprint(inputs, budget(), np.__version__)[:40]}.arrays"
    if (stored := read_sealed(file)) is not None:
        with suppress(OSError):
            os.utime(file)
        return _unpacked(stored)
    start = time.perf_counter()
    found = compute()
    size = sum(np.asarray(values).nbytes for values in found.values())
    if time.perf_counter() - start > _LEAST_SECONDS + size / _BYTES_A_SECOND:
        # A cache that is full, read-only or deleted costs only the time to compute again.
        with suppress(OSError):
            _keep(file, found, size)
    return found


def _keep(file: Path, arrays: Arrays, size: int) -> None:
    if 2 * size > size_limit():
        return
    content = io.BytesIO()
    for values in (list(arrays), *arrays.values()):
        np.save(content, values, allow_pickle=False)
    file.parent.mkdir(parents=True, exist_ok=True)
    _trim(file.parent, size_limit() - content.tell() - 1024)
    write_sealed(file, content.getbuffer())


def _unpacked(stored: bytes) -> Arrays:
    content = io.BytesIO(stored)
    return {str(name): np.load(content) for name in np.load(content)}


def _trim(folder: Path, room: int) -> None:
    """Removes what was used longest ago, until the rest fits."""
    entries = []
    for file in folder.iterdir():
        with suppress(OSError):
            entries.append(((status := file.stat()).st_mtime_ns, status.st_size, file))
    for _, size, file in sorted(entries, reverse=True):
        room -= size
        if room < 0:
            file.unlink(missing_ok=True)
