"""The one downloader: files come into the cache whole and checked, or not at all."""

from __future__ import annotations

import ipaddress
import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import SplitResult, urlsplit

import requests
from requests.adapters import HTTPAdapter
from urllib3.util import Retry
from urllib3.util.ssl_ import create_urllib3_context

from ...runtime import (
    DAY,
    InputError,
    Message,
    advance,
    announce,
    download_folder,
    file_checksum,
    listed,
    require_free_space,
    stage,
    staged,
    warn,
)

PAUSES = (0.5, 1.0, 3.0)  # s, before each further attempt

_BUSY_STATUSES = (408, 429, 500, 502, 503, 504)
_MOST_REDIRECTS = 5
_TIMEOUT = 30  # s
_CHUNK_BYTES = 1 << 15
"""Small, so that a slow line does not delay cancelling."""
_MOST_BYTES = 4_000_000_000
_LIST_DAYS = 30
_WRONG_CONTENT = Message("wrong_content", "it is damaged, or is not the file that was asked for")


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
    """It also names its folder in the cache."""
    root: str


@dataclass(frozen=True)
class RemoteFile:
    """A file that a service publishes at ``place`` below its root. ``is_sound`` checks the content of a copy."""

    service: Service
    place: str
    is_sound: Callable[[Path], bool]
    sha256: str = ""
    size: int = 0
    """In bytes, if it is known or can be guessed. It serves only to show the progress."""

    @property
    def name(self) -> str:
        return PurePosixPath(self.place).name


class _Failure(Exception):
    """Why a download failed, as the end of a sentence."""

    def __init__(self, cause: Message) -> None:
        super().__init__(cause)
        self.cause = cause


class _DamagedFile(_Failure):
    """The server sent the file, but not all of it arrived as it should. Another attempt may succeed."""


class Downloader:
    """A ``mirror`` stands for the root of every service. A ``proxy`` of None is the system's, and "" is none."""

    def __init__(self, mirror: str = "", proxy: str | None = None) -> None:
        self._mirror, self._proxy = _checked_mirror(mirror.strip()) if mirror.strip() else "", proxy

    def url(self, file: RemoteFile) -> str:
        return f"{self._mirror or file.service.root}/{file.place}"

    def path(self, file: RemoteFile) -> Path:
        return download_folder(file.service.name, self._mirror) / file.name

    def fetch(self, files: Sequence[RemoteFile]) -> list[Path]:
        """The files' paths in the cache. Only those that it lacks, or holds damaged, are downloaded."""
        missing = []
        for done, file in enumerate(files):
            advance(0.1 * done / len(files))
            if not self._is_cached(file):
                missing.append(file)
        if len(missing) > 1:
            size = sum(file.size for file in missing) / 1e6
            announce(Message("stage", "Downloading {count} files, about {size:.0f} MB…", count=len(missing), size=size))
        for done, file in enumerate(missing):
            try:
                with stage(0.1, 1), stage(done, done + 1, of=len(missing)):
                    self._download(file)
            except _Failure as failure:
                raise self._not_fetched(missing[done:], failure.cause) from failure
        return [self.path(file) for file in files]

    def fetch_list(self, file: RemoteFile, then: Sequence[RemoteFile] = ()) -> Path:
        """The path of a service's list of files, which is renewed monthly where that is possible.

        If it cannot be had, the advice on fetching it by hand also names the files that are wanted ``then``.
        """
        path, is_cached = self.path(file), self._is_cached(file)
        if is_cached and path.stat().st_mtime > time.time() - _LIST_DAYS * DAY:
            return path
        try:
            self._download(file)
        except _Failure as failure:
            if not is_cached:
                wanted = [file, *(one for one in then if not self.path(one).exists())]
                raise self._not_fetched(wanted, failure.cause) from failure
            warn(
                Message(
                    "old_list",
                    "'{name}' could not be renewed, so the copy in the cache was used: {cause}.",
                    name=file.name,
                    cause=failure.cause,
                )
            )
        return path

    def _is_cached(self, file: RemoteFile) -> bool:
        with suppress(OSError, _Failure):
            if self.path(file).is_file():
                _check_content(file, self.path(file))
                return True
        return False

    def _download(self, file: RemoteFile) -> None:
        """urllib3 repeats a request until the file starts to arrive. A file that arrives damaged is repeated here."""
        for pause in PAUSES:
            try:
                return self._attempt(file)
            except _DamagedFile as damage:
                _pause_before_retry(file.name, damage.cause, pause)
        return self._attempt(file)

    def _attempt(self, file: RemoteFile) -> None:
        advance(0.0)
        url = self.url(file)
        with _answer(url, _Gate(url, self._proxy, bool(self._mirror))) as response, staged(self.path(file)) as draft:
            length = response.raw.length_remaining or 0
            require_free_space(draft.parents[2], length)
            announce(_announcement(file.name, size := length or file.size))
            with draft.open("wb") as target:
                for chunk in _chunks(response):
                    target.write(chunk)
                    if target.tell() > _MOST_BYTES:
                        raise _Failure(_WRONG_CONTENT)
                    advance(min(target.tell() / size, 1.0) if size else 0.0)
            _check_content(file, draft)

    def _not_fetched(self, files: Sequence[RemoteFile], cause: Message) -> InputError:
        folder = self.path(files[0]).parent
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        return InputError(
            Message(
                cause.kind,
                "'{name}' could not be downloaded: {cause}. Check the connection and the proxy, and run again. Or "
                "fetch the following by hand, put it into the folder '{folder}', and run again: {urls}",
                name=files[0].name,
                cause=cause,
                folder=str(folder),
                urls=listed([self.url(file) for file in files if self.path(file).parent == folder], 50),
            )
        )


def _check_content(file: RemoteFile, path: Path) -> None:
    is_as_published = not file.sha256 or file_checksum(path) == file.sha256.lower()
    if is_as_published and file.is_sound(path):
        return
    with path.open("rb") as content:
        if content.read(1024).lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            raise _Failure(Message("web_page", "a web page came in its place, perhaps the login page of your network"))
    raise _DamagedFile(
        _WRONG_CONTENT if is_as_published else Message("wrong_checksum", "its checksum is not the published one")
    )


def _announcement(name: str, size: int) -> Message:
    if not size:
        return Message("stage", "Downloading '{name}'…", name=name)
    return Message("stage", "Downloading '{name}' ({size:.1f} MB)…", name=name, size=max(size / 1e6, 0.1))


def _pause_before_retry(name: str, cause: Message, seconds: float) -> None:
    """Say why, and wait in short steps, so that the user can cancel."""
    announce(Message("stage", "Trying '{name}' again: {cause}.", name=name, cause=cause))
    for _ in range(10):
        advance(0.0)
        time.sleep(seconds / 10)


# HTTP


@contextmanager
def _answer(url: str, gate: _Gate) -> Iterator[requests.Response]:
    """The server's answer, once it is the start of a file."""
    with requests.Session() as session:
        session.max_redirects = _MOST_REDIRECTS
        # The gate chooses the proxy, and no login of a .netrc file is to be sent.
        session.trust_env = False
        session.headers.update({"User-Agent": "OrthoGeoid", "Accept-Encoding": "identity"})
        session.adapters.clear()
        session.mount("", gate)
        try:
            response = session.get(url, stream=True, timeout=_TIMEOUT)
        except requests.TooManyRedirects as error:
            raise _Failure(Message("redirected", "the server redirects without end")) from error
        # requests lets a ValueError through for an address that cannot be parsed.
        except (requests.RequestException, ValueError) as error:
            raise _Failure(_no_connection(error)) from error
        with response:
            if response.status_code != requests.codes.ok:
                raise _Failure(_refusal(response.status_code, response.reason))
            yield response


def _chunks(response: requests.Response) -> Iterator[bytes]:
    # It is the default only from urllib3 2 on.
    response.raw.enforce_content_length = True
    try:
        yield from response.iter_content(_CHUNK_BYTES)
    except requests.RequestException as error:
        raise _DamagedFile(Message("cut_short", "the connection was cut before the end")) from error


class _Gate(HTTPAdapter):
    """Every request of one download passes here, redirects too. It decides what may be contacted, and by which proxy.

    A redirect may stay on the server of ``url``. Unless that is a mirror, it may also lead to any other over HTTPS.
    """

    def __init__(self, url: str, proxy: str | None, is_mirror: bool) -> None:
        self._server, self._proxy, self._is_mirror = _server_of(url), proxy, is_mirror
        # requests by itself trusts only certifi's authorities, but a company's own are in the system's store.
        self._tls = create_urllib3_context()
        self._tls.load_default_certs()
        # A bad certificate is one of the "other" errors, which another attempt would not mend.
        retry = _AnnouncedRetry(
            total=len(PAUSES),
            other=0,
            status_forcelist=_BUSY_STATUSES,
            raise_on_status=False,
            respect_retry_after_header=False,
        )
        super().__init__(max_retries=retry)

    def init_poolmanager(self, *arguments: Any, **options: Any) -> None:
        super().init_poolmanager(*arguments, ssl_context=self._tls, **options)

    def proxy_manager_for(self, proxy: str, **options: Any) -> Any:
        return super().proxy_manager_for(proxy, ssl_context=self._tls, **options)

    def send(self, request: Any, *arguments: Any, **options: Any) -> requests.Response:
        address = _parsed(request.url)
        if not address or (_server_of(request.url) != self._server and (self._is_mirror or address.scheme != "https")):
            raise _Failure(
                Message("redirected", "the server redirects to {url}, which is not followed", url=request.url)
            )
        proxy = self._proxy_for(address)
        is_offline = os.environ.get("ORTHOGEOID_OFFLINE", "").strip() not in ("", "0")
        if is_offline and not all(is_loopback(one.hostname or "") for one in (address, proxy) if one):
            raise _Failure(Message("offline", "ORTHOGEOID_OFFLINE is set"))
        options["proxies"] = {address.scheme: proxy.geturl()} if proxy else {}
        return super().send(request, *arguments, **options)

    def _proxy_for(self, address: SplitResult) -> SplitResult | None:
        proxy = self._proxy
        if proxy is None and not is_loopback(address.hostname or ""):
            proxy = requests.utils.get_environ_proxies(address.geturl()).get(address.scheme)
        if not proxy:
            return None
        # It is checked here, because requests would put the password into its error.
        if not (parsed := _parsed(proxy if "://" in proxy else f"http://{proxy}")):
            raise _Failure(Message("bad_proxy", "the proxy is not an HTTP proxy with a valid address"))
        return parsed


class _AnnouncedRetry(Retry):
    """Tells the user of each further attempt, and lets them cancel before it."""

    def sleep(self, response: Any = None) -> None:
        last = self.history[-1]
        cause = _no_connection(last.error) if last.error else _refusal(response.status, response.reason)
        _pause_before_retry(PurePosixPath(last.url or "").name, cause, PAUSES[len(self.history) - 1])


def _refusal(status: int, reason: str | None) -> Message:
    if status == requests.codes.proxy_authentication_required:
        return Message("proxy_refused", "the proxy wants another user name or password")
    return Message("refused", "the server answered {answer}", answer=f"{status} {reason or ''}".strip())


def _no_connection(error: BaseException) -> Message:
    """It gives the first cause, such as "Connection refused", without the libraries' wrappers."""
    while earlier := error.__cause__ or error.__context__:
        error = earlier
    return Message(
        "no_connection", "the connection failed ({reason})", reason=str(getattr(error, "strerror", "") or error)
    )


def _checked_mirror(mirror: str) -> str:
    address = _parsed(mirror)
    if (
        not address
        or "@" in address.netloc
        or address.query
        or address.fragment
        or not mirror.isascii()
        or " " in mirror
    ):
        raise InputError(
            Message(
                "bad_mirror",
                "The mirror must be a plain web address without a password, such as https://example.org/copernicus.",
            )
        )
    return mirror.rstrip("/")


def _parsed(url: str) -> SplitResult | None:
    """None unless it is an address of HTTP or HTTPS. Parsers disagree on the host of one with a backslash."""
    with suppress(ValueError):
        address = urlsplit(url)
        if (
            address.scheme in ("http", "https")
            and address.hostname
            and address.port != 0
            and "\\" not in address.netloc
        ):
            return address
    return None


def _server_of(url: str) -> tuple[str, str]:
    address = urlsplit(url)
    return address.scheme, address.netloc.lower()


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"
