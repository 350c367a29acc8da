"""Where the finished tiles of a long grid wait, so that it can be larger than memory, and resumed."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import IO

from .errors import OutputError
from .folders import cache_root, remove_unused
from .messages import Message

_KEPT_DAYS = 14


class Scratch:
    """A context for one run, up to the writing of its result, whose grids may live here.

    If the block ends well the tiles are deleted. If not, they stay for two weeks, and the same run takes them up.
    """

    def __init__(self) -> None:
        self._folder: Path | None = None
        self._lock: IO[bytes] | None = None

    def __enter__(self) -> Scratch:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if self._lock:
            self._lock.close()
        if self._folder and not (kind and self._lock):
            shutil.rmtree(self._folder, ignore_errors=True)

    def folder(self, key: str, size: int) -> Path:
        """The folder for the tiles of one run. It serves the core, and is not public.

        Args:
            key: The run's fingerprint.
            size: The room (bytes) that the tiles need.

        Returns:
            A folder, which holds the tiles of an earlier attempt if there was one.
        """
        try:
            self._folder = cache_root() / f"tiles-{key[:32]}"
            self._folder.mkdir(parents=True, exist_ok=True)
            os.utime(self._folder)
            remove_unused(self._folder.parent, "tiles-*", _KEPT_DAYS)
            self._lock = locked(self._folder / "lock")
        except (OSError, RuntimeError):
            # The cache is read-only, or the same run is under way elsewhere.
            self._folder = Path(tempfile.mkdtemp(prefix="orthogeoid-tiles-"))
        needed = size - sum(tile.stat().st_size for tile in self._folder.glob("*.npy"))
        if needed > (free := shutil.disk_usage(self._folder).free):
            raise OutputError(
                Message(
                    "disk_too_small",
                    "The grid needs {needed:.1f} GB in '{folder}', which has {free:.1f} GB free. Make room, or set "
                    "ORTHOGEOID_CACHE to another folder.",
                    needed=needed / 1000000000.0,
                    folder=str(self._folder.parent),
                    free=free / 1000000000.0,
                )
            )
        return self._folder


def locked(path: Path) -> IO[bytes]:
    """The system frees the lock even if the process is killed."""
    file = path.open("ab")
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        file.close()
        raise
    return file
