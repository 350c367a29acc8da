"""The one downloader: files come into the cache whole and checked, or not at all."""

from __future__ import annotations

import hashlib
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from http.client import HTTPResponse
from pathlib import Path, PurePosixPath

from ...runtime import (
    InputError,
    Message,
    OutputError,
    advance,
    announce,
    cache_root,
    download_folder,
    listed,
    stage,
    staged,
)
from .connection import Failure, checked_mirror, network_faults, opened

PAUSES = (0.5, 1.0, 3.0)
"""Seconds before each further attempt."""

_CHUNK_BYTES, _MOST_BYTES = 1 << 18, 4_000_000_000
_LIST_DAYS = 30


@dataclass(frozen=True, eq=False)
class Download:
    """A file that was fetched.

    Attributes:
        path: Where it is.
        notes: What to know before using it.
        settings: What it is, in English. "credits" has the notices that must go with it, one a line.
    """

    path: Path
    notes: list[Message]
    settings: dict[str, str]


@dataclass(frozen=True)
class Service:
    name: str
    """Also that of its folder in the cache."""
    root: str


@dataclass(frozen=True)
class RemoteFile:
    service: Service
    place: str
    """Below the service's root."""
    is_sound: Callable[[Path], bool]
    sha256: str = ""
    size: int = 0
    """In bytes, if it is known or can be guessed. It only informs."""

    @property
    def name(self) -> str:
        return PurePosixPath(self.place).name


class Downloader:
    """A ``mirror`` stands for the root of every service. A ``proxy`` of None is the system's, and "" is none."""

    def __init__(self, mirror: str = "", proxy: str | None = None) -> None:
        self._mirror, self._proxy = checked_mirror(mirror.strip()) if mirror.strip() else "", proxy
        self.notes: list[Message] = []

    def url(self, file: RemoteFile) -> str:
        return f"{self._mirror or file.service.root}/{file.place}"

    def path(self, file: RemoteFile) -> Path:
        """A mirror has a folder of its own: one that lists only some tiles must not turn land into sea elsewhere."""
        return download_folder(file.service.name, self._mirror) / file.name

    def fetch(self, files: Sequence[RemoteFile]) -> list[Path]:
        """Their places in the cache. Only those that it lacks, or holds damaged, are downloaded."""
        missing = []
        for done, file in enumerate(files):
            advance(0.1 * done / len(files))
            if not self._has(file):
                missing.append(file)
        if len(missing) > 1:
            size = sum(file.size for file in missing) / 1e6
            announce(Message("stage", "Downloading {count} files, about {size:.0f} MB…", count=len(missing), size=size))
        for done, file in enumerate(missing):
            try:
                with stage(0.1, 1), stage(done, done + 1, of=len(missing)):
                    self._download(file)
            except Failure as failure:
                raise self._not_fetched(missing[done:], failure) from failure
        return [self.path(file) for file in files]

    def fetch_list(self, file: RemoteFile, then: Sequence[RemoteFile] = ()) -> Path:
        """A service's list, renewed monthly where that is possible. Advice also names the files wanted ``then``."""
        path, is_kept = self.path(file), self._has(file)
        if is_kept and path.stat().st_mtime > time.time() - 86400 * _LIST_DAYS:
            return path
        try:
            self._download(file)
        except Failure as failure:
            if not is_kept:
                wanted = [file, *(one for one in then if not self.path(one).exists())]
                raise self._not_fetched(wanted, failure) from failure
            self.notes.append(
                Message(
                    "old_list",
                    "'{name}' could not be renewed, so the copy in the cache was used: {cause}.",
                    name=file.name,
                    cause=failure.cause,
                )
            )
        return path

    def _has(self, file: RemoteFile) -> bool:
        try:
            return self.path(file).is_file() and not _fault(file, self.path(file))
        except OSError:
            return False

    def _download(self, file: RemoteFile) -> None:
        for pause in (*PAUSES, None):
            try:
                return self._attempt(file)
            except Failure as failure:
                if pause is None or not failure.may_pass:
                    raise
                announce(Message("stage", "Trying '{name}' again: {cause}.", name=file.name, cause=failure.cause))
                for _ in range(10):
                    advance(0.0)
                    time.sleep(pause / 10)
        return None

    def _attempt(self, file: RemoteFile) -> None:
        advance(0.0)
        with opened(self.url(file), self._proxy, stay=bool(self._mirror)) as response, staged(self.path(file)) as draft:
            size = response.length or file.size
            _check_room(draft, response.length or 0)
            announce(_announcement(file.name, size))
            with draft.open("wb") as target:
                for chunk in _chunks(response):
                    target.write(chunk)
                    advance(min(target.tell() / size, 1.0) if size else 0.0)
            if fault := _fault(file, draft):
                raise fault

    def _not_fetched(self, files: Sequence[RemoteFile], failure: Failure) -> InputError:
        folder = self.path(files[0]).parent
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        return InputError(
            Message(
                failure.cause.kind,
                "'{name}' could not be downloaded: {cause}. Check the connection and the proxy, and run again. Or "
                "fetch the following by hand, put it into the folder '{folder}', and run again: {urls}",
                name=files[0].name,
                cause=failure.cause,
                folder=str(folder),
                urls=listed([self.url(file) for file in files if self.path(file).parent == folder], 50),
            )
        )


def _announcement(name: str, size: int) -> Message:
    if not size:
        return Message("stage", "Downloading '{name}'…", name=name)
    return Message("stage", "Downloading '{name}' ({size:.1f} MB)…", name=name, size=max(size / 1e6, 0.1))


def _chunks(response: HTTPResponse) -> Iterator[bytes]:
    """Whatever has arrived, so that a slow line does not delay Cancel."""
    expected, received = response.length, 0
    while received <= _MOST_BYTES:
        with network_faults():
            chunk = response.read1(_CHUNK_BYTES)
        if not chunk:
            if expected and received < expected:
                raise Failure(Message("cut_short", "the connection was cut before the end"), may_pass=True)
            return
        received += len(chunk)
        yield chunk
    raise Failure(Message("wrong_content", "it is damaged, or is not the file that was asked for"))


def _check_room(draft: Path, size: int) -> None:
    if size > (free := shutil.disk_usage(draft.parent).free):
        raise OutputError(
            Message(
                "disk_too_small",
                "'{name}' needs {needed:.1f} MB in '{folder}', which has {free:.1f} MB free. Make room, or set "
                "ORTHOGEOID_CACHE to another folder.",
                name=draft.name,
                needed=size / 1e6,
                folder=str(cache_root()),
                free=free / 1e6,
            )
        )


def _fault(file: RemoteFile, path: Path) -> Failure | None:
    is_as_published = not file.sha256 or _sha256(path) == file.sha256.lower()
    if is_as_published and file.is_sound(path):
        return None
    with path.open("rb") as content:
        if content.read(1024).lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            return Failure(Message("web_page", "a web page came in its place, perhaps the login page of your network"))
    if not is_as_published:
        return Failure(Message("wrong_checksum", "its checksum is not the published one"), may_pass=True)
    return Failure(Message("wrong_content", "it is damaged, or is not the file that was asked for"), may_pass=True)


def _sha256(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as content:
        for chunk in iter(partial(content.read, _CHUNK_BYTES), b""):
            digest.update(chunk)
    return digest.hexdigest()
