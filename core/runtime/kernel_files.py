"""The machine code of a kernel on disk, with a checksum: running damaged code would end the whole program."""

from __future__ import annotations

import hashlib
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core.serialize import dumps, loads

from .sealed import read_sealed, write_sealed


class KernelFiles:
    """Stands in for numba's index and data files, which have no checksum, and which two programs can mix up.

    One file holds one signature for one processor. The folder is named after the source, so no time stamp is needed.
    """

    def __init__(self, folder: Path, kernel: str) -> None:
        self._folder, self._kernel = folder, kernel

    def _path(self, key: Any) -> Path:
        version = hashlib.sha256(f"{sys.version} {key}".encode()).hexdigest()[:16]
        return self._folder / f"{self._kernel}-{version}.kernel"

    def load(self, key: Any) -> Any:
        """None, which has numba compile it, if it is missing or damaged."""
        if (stored := read_sealed(self._path(key))) is None:
            return None
        saved_key, code = loads(stored)
        return code if saved_key == key else None

    def save(self, key: Any, code: Any) -> None:
        """A full disk costs only the time to compile again."""
        with suppress(OSError):
            write_sealed(self._path(key), dumps((key, code)))

    def flush(self) -> None:
        for path in self._folder.glob(f"{self._kernel}-*.kernel"):
            path.unlink(missing_ok=True)
