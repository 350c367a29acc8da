"""The machine code of a kernel on disk, with a checksum: running damaged code would end the whole program."""

from __future__ import annotations

import hashlib
import sys
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core.serialize import dumps, loads

_CHECKSUM_BYTES = hashlib.sha256().digest_size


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
        try:
            stored = self._path(key).read_bytes()
        except OSError:
            return None
        checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        if hashlib.sha256(content).digest() != checksum:
            return None
        saved_key, code = loads(content)
        return code if saved_key == key else None

    def save(self, key: Any, code: Any) -> None:
        """A full disk costs only the time to compile again."""
        content, draft = dumps((key, code)), self._folder / f"{uuid.uuid4().hex}.tmp"
        with suppress(OSError):
            try:
                draft.write_bytes(hashlib.sha256(content).digest() + content)
                draft.replace(self._path(key))
            finally:
                draft.unlink(missing_ok=True)

    def flush(self) -> None:
        for path in self._folder.glob(f"{self._kernel}-*.kernel"):
            path.unlink(missing_ok=True)
