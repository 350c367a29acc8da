"""The one cache on disk: its folder, its keys and checksums, and how long things stay in it.

| Below ``cache_root()`` | Holds | Is removed |
|---|---|---|
| ``results/`` | Costly arrays, for a second run | Least recently used first, beyond ORTHOGEOID_CACHE_MB |
| ``kernels-*/`` | The machine code of one version of a module | After 30 days without use |
| ``tiles-*/`` | The finished tiles of a long grid | When its run ends well, or after 14 days |
| ``downloads/`` | Files of public services, as they were published | Only by the user |

Anything here may be deleted at any time. That costs only the time to compute or download it again.
"""

from __future__ import annotations

import hashlib
import io
import os
import shutil
import sys
import tempfile
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from types import BuiltinFunctionType, FunctionType
from typing import IO, Any

import numpy as np

from .errors import OutputError
from .machine import MEGABYTE, budget, setting
from .messages import Message
from .writing import DRAFT_PREFIX, try_writing

Arrays = dict[str, Any]

DAY = 86_400  # s
_CORE = Path(__file__).parents[1]
_KEPT_DAYS = {"kernels": 30, "tiles": 14}
_USUAL_RESULT_MEGABYTES = 2048
_CHECKSUM_BYTES = hashlib.sha256().digest_size

# A result is cached only if computing it took longer than reading it back would.
_READ_LATENCY = 0.1  # s
_READ_SPEED = 200e6  # bytes/s


def cache_root() -> Path:
    """The environment variable ORTHOGEOID_CACHE, or else a folder in the system's usual place for caches."""
    if chosen := os.environ.get("ORTHOGEOID_CACHE"):
        return Path(chosen)
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    default = "Library/Caches" if sys.platform == "darwin" else ".cache"
    return Path(os.environ.get(variable) or Path.home() / default) / "orthogeoid"


def keyed_folder(kind: str, key: str) -> Path | None:
    """A writable folder for the "kernels" or the "tiles" of a key, or None if the cache cannot be written."""
    try:
        folder = cache_root() / f"{kind}-{key}"
        folder.mkdir(parents=True, exist_ok=True)
        try_writing(folder)
        os.utime(folder)
    # Path.home() raises RuntimeError for a user who has no home.
    except (OSError, RuntimeError):
        return None
    _remove_unused(folder.parent, f"{kind}-*", _KEPT_DAYS[kind], today=int(time.time() // DAY))
    return folder


def download_folder(service: str, mirror: str) -> Path:
    """Each mirror has its own folder, because one that lists only some tiles must not turn land into sea elsewhere."""
    source = f"mirror-{checksum(mirror.encode())[:8]}" if mirror else ""
    folder = cache_root() / "downloads" / source / service
    # A program that was killed while it downloaded has left its draft.
    _remove_unused(folder, f"{DRAFT_PREFIX}*", 1, today=int(time.time() // DAY))
    return folder


@cache
def _remove_unused(parent: Path, pattern: str, days: int, today: int) -> None:
    """Remove the folders that have not been used for so many days. Being cached, it looks only once a day."""
    for folder in parent.glob(pattern):
        with suppress(OSError):
            if folder.stat().st_mtime < (today - days) * DAY:
                shutil.rmtree(folder)


def require_free_space(folder: Path, needed: int) -> None:
    """Refuse before starting what needs more bytes than the cache's disk has free."""
    if needed > (free := shutil.disk_usage(folder).free):
        raise OutputError(
            Message(
                "disk_too_small",
                "{needed:,.0f} MB are needed in '{folder}', which has {free:,.0f} MB free. Make room, or set "
                "ORTHOGEOID_CACHE to another folder.",
                needed=needed / 1e6,
                folder=str(folder),
                free=free / 1e6,
            )
        )


# Keys


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_checksum(file: Path) -> str:
    digest = hashlib.sha256()
    with file.open("rb") as stream:
        while block := stream.read(4 * MEGABYTE):
            digest.update(block)
    return digest.hexdigest()


@cache
def source_of(module: Path) -> bytes:
    """With Unix line ends, so that a checkout on Windows counts as the same version."""
    return module.read_bytes().replace(b"\r\n", b"\n")


def source_checksum(modules: Iterable[Path]) -> str:
    return checksum(b"".join(map(source_of, sorted(modules, key=Path.as_posix))))


@cache
def core_checksum() -> str:
    """Tells this version of the core from every other."""
    return source_checksum(_CORE.rglob("*.py"))


def fingerprint(*things: object) -> str:
    """A checksum of the values of anything that can be pickled, and of this version of the core.

    An object whose values lie in files adds them through an attribute ``content_checksums``.
    """
    digest = hashlib.sha256(core_checksum().encode())
    for piece in _pieces(things):
        digest.update(piece.encode() + b"\0" if isinstance(piece, str) else piece)
    return digest.hexdigest()


def _pieces(thing: object) -> Iterator[str | memoryview]:
    """Pickle's own bytes would not do: they depend on which of two equal objects are the same object."""
    if thing is None or isinstance(thing, (str, bytes, int, float)):
        yield repr(thing)
    elif isinstance(thing, np.ndarray) and not thing.dtype.hasobject:
        yield f"{thing.dtype.str}{thing.shape}"
        yield np.ravel(thing).view(np.uint8).data
    elif isinstance(thing, (type, FunctionType, BuiltinFunctionType)):
        yield f"{thing.__module__}.{thing.__qualname__}"
    elif isinstance(thing, (list, tuple, dict, Iterator)):
        members = list(thing.items() if isinstance(thing, dict) else thing)
        yield f"[{len(members)}"
        for member in members:
            yield from _pieces(member)
    else:
        recipe = thing.__reduce_ex__(4)
        yield from _pieces(
            recipe if isinstance(recipe, str) else [*recipe[:2], _given_state(thing, *recipe[2:3]), *recipe[3:]]
        )
        yield from _pieces(getattr(thing, "content_checksums", None))


def _given_state(thing: object, state: object = None) -> object:
    """An object's state without its cached properties, which depend on how it has been used."""
    if not isinstance(state, dict):
        return state
    return {name: one for name, one in state.items() if not isinstance(getattr(type(thing), name, 0), cached_property)}


# Entries


def write_entry(file: Path, content: bytes | memoryview) -> None:
    """Write the content followed by its checksum. The file appears whole, even if two programs write it at once."""
    draft = file.with_name(f"{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("wb") as stream:
            stream.write(content)
            stream.write(_entry_checksum(file, content))
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


def read_entry(file: Path) -> bytes | None:
    """The file's bytes, or None if it is missing or damaged. They end in the checksum, which numpy and pickle skip."""
    try:
        stored = file.read_bytes()
    except OSError:
        return None
    is_sound = _entry_checksum(file, memoryview(stored)[:-_CHECKSUM_BYTES]) == stored[-_CHECKSUM_BYTES:]
    return stored if is_sound else None


def _entry_checksum(file: Path, content: bytes | memoryview) -> bytes:
    """It includes the file's name, so that a file in the wrong place counts as damaged."""
    digest = hashlib.sha256(f"{file.parent.name}/{file.name}".encode())
    digest.update(content)
    return digest.digest()


# Results


def _results_limit() -> int:
    """In bytes. With 0, no result is stored or used."""
    return setting("ORTHOGEOID_CACHE_MB", _USUAL_RESULT_MEGABYTES, least=0) * MEGABYTE


def cache_key(*inputs: object) -> str:
    """A short stand-in for large inputs that several results share. It is empty if results are not cached."""
    return fingerprint(*inputs) if _results_limit() else ""


def cached(name: str, inputs: object, compute: Callable[[], Arrays]) -> Arrays:
    """The arrays that ``compute`` gives, read from the cache if an earlier run had the same ``name`` and ``inputs``.

    ``inputs`` must hold everything that the result depends on, or a later run gets a stale one.
    """
    try:
        folder = cache_root() / "results" if _results_limit() else None
    except RuntimeError:
        folder = None
    if folder is None:
        return compute()
    # The memory budget decides where the overview of a large raster stands in for it.
    file = folder / f"{name}-{fingerprint(inputs, budget(), np.__version__)[:40]}.arrays"
    if (stored := read_entry(file)) is not None:
        with suppress(OSError):
            os.utime(file)
        content = io.BytesIO(stored)
        return {str(array_name): np.load(content) for array_name in np.load(content)}
    start = time.perf_counter()
    arrays = compute()
    size = sum(np.asarray(values).nbytes for values in arrays.values())
    if time.perf_counter() - start > _READ_LATENCY + size / _READ_SPEED and 2 * size <= _results_limit():
        with suppress(OSError):
            _store(file, arrays)
    return arrays


def _store(file: Path, arrays: Arrays) -> None:
    content = io.BytesIO()
    for values in (list(arrays), *arrays.values()):
        np.save(content, values, allow_pickle=False)
    file.parent.mkdir(parents=True, exist_ok=True)
    _trim(file.parent, _results_limit() - content.tell() - _CHECKSUM_BYTES)
    write_entry(file, content.getbuffer())


def _trim(folder: Path, room: int) -> None:
    """Remove the least recently used files, until the rest take at most ``room`` bytes."""
    entries = []
    for file in folder.iterdir():
        with suppress(OSError):
            entries.append(((status := file.stat()).st_mtime_ns, status.st_size, file))
    for _, size, file in sorted(entries, reverse=True):
        room -= size
        if room < 0:
            file.unlink(missing_ok=True)


# Tiles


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
        can_resume = kind is not None and self._lock is not None
        if self._lock:
            self._lock.close()
        if self._folder and not can_resume:
            shutil.rmtree(self._folder, ignore_errors=True)

    def folder(self, key: str, size: int) -> Path:
        """The folder for the tiles of one run. It serves the core, and is not public.

        Args:
            key: The run's fingerprint.
            size: The room (bytes) that the tiles need.

        Returns:
            A folder, which holds the tiles of an earlier attempt if there was one.
        """
        if folder := keyed_folder("tiles", key[:32]):
            with suppress(OSError):
                self._lock = locked(folder / "lock")
        if not (folder and self._lock):
            # The cache is read-only, or the same run is under way in another program.
            folder = Path(tempfile.mkdtemp(prefix="orthogeoid-tiles-"))
        self._folder = folder
        require_free_space(folder, size - sum(tile.stat().st_size for tile in folder.glob("*.npy")))
        return folder


def locked(path: Path) -> IO[bytes]:
    """Open and lock a file, or raise OSError if another holds it. The system frees it even if the process is killed."""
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
