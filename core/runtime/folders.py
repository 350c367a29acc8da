"""The user's cache, and what tells one version of the core from another."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import sys
import time
import uuid
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

from .faces import offered_names

_CORE = Path(__file__).parents[1]
_RELATIVE_IMPORT = re.compile(rb"^from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def cache_root() -> Path:
    if chosen := os.environ.get("ORTHOGEOID_CACHE"):
        return Path(chosen)
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    default = "Library/Caches" if sys.platform == "darwin" else ".cache"
    return Path(os.environ.get(variable) or Path.home() / default) / "orthogeoid"


@cache
def source_digest() -> str:
    """Of the whole core."""
    return _digest(_CORE.rglob("*.py"))


def module_digest(module: Path) -> str:
    """Of one module, and of all that it imports from the core at its top, directly or not."""
    found, waiting = {module}, [module]
    while waiting:
        new = _imported_by(waiting.pop()) - found
        found |= new
        waiting += new
    return _digest(found)


@cache
def _source(module: Path) -> bytes:
    return module.read_bytes().replace(b"\r\n", b"\n")


def _digest(modules: Iterable[Path]) -> str:
    return hashlib.sha256(b"".join(map(_source, sorted(modules, key=Path.as_posix)))).hexdigest()


@cache
def _imported_by(module: Path) -> frozenset[Path]:
    places = []
    for dots, dotted, names in _RELATIVE_IMPORT.findall(_source(module)):
        base = module.parents[len(dots) - 1].joinpath(*dotted.decode().split("."))
        if not base.is_dir():
            places.append(base)
            continue
        offered = offered_names(base / "__init__.py")
        places += [base.joinpath(*offered.get(name, name).split(".")) for name in re.findall(r"\w+", names.decode())]
    return frozenset(file for place in places if (file := place.with_suffix(".py")).is_file())


def remove_unused(parent: Path, pattern: str, days: int) -> None:
    for folder in parent.glob(pattern):
        with suppress(OSError):
            if folder.stat().st_mtime < time.time() - 86400 * days:
                shutil.rmtree(folder)


def try_writing(folder: Path) -> None:
    """Raise OSError if no file can be made there. On Windows, ``tempfile`` first tries 2^31 names (cpython#66305)."""
    probe = folder / f".orthogeoid-{uuid.uuid4().hex}"
    probe.touch(exist_ok=False)
    probe.unlink()
