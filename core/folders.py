"""The user's cache, and what tells one version of the core from another."""

from __future__ import annotations

import hashlib
import os
import shutil
import sys
import time
from contextlib import suppress
from functools import cache
from pathlib import Path


def cache_root() -> Path:
    if chosen := os.environ.get("ORTHOGEOID_CACHE"):
        return Path(chosen)
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    default = "Library/Caches" if sys.platform == "darwin" else ".cache"
    return Path(os.environ.get(variable) or Path.home() / default) / "orthogeoid"


@cache
def source_digest() -> str:
    digest = hashlib.sha256()
    for source in sorted(Path(__file__).parent.rglob("*.py"), key=Path.as_posix):
        digest.update(source.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def remove_unused(parent: Path, pattern: str, days: int) -> None:
    for folder in parent.glob(pattern):
        with suppress(OSError):
            if folder.stat().st_mtime < time.time() - 86400 * days:
                shutil.rmtree(folder)
