"""One request over HTTP: the proxy, redirects, and which addresses may be contacted."""

from __future__ import annotations

import ipaddress
import os
import ssl
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from http.client import HTTPException, HTTPResponse
from importlib import import_module
from urllib.error import URLError
from urllib.parse import SplitResult, unquote, urljoin, urlsplit
from urllib.request import HTTPHandler, HTTPSHandler, OpenerDirector, Request, getproxies, proxy_bypass

from ...runtime import InputError, Message

_TIMEOUT_SECONDS, _MOST_REDIRECTS = 30, 5
_REDIRECTS, _BUSY = (301, 302, 303, 307, 308), (408, 429, 500, 502, 503, 504)


class Failure(Exception):
    """Why an attempt failed, and whether another may succeed."""

    def __init__(self, cause: Message, *, may_pass: bool = False) -> None:
        super().__init__(cause)
        self.cause, self.may_pass = cause, may_pass


def checked_mirror(mirror: str) -> str:
    address = _parsed(mirror)
    if not address or address.username or address.query or address.fragment or not mirror.isascii() or " " in mirror:
        raise InputError(
            Message(
                "bad_mirror",
                "The mirror must be a plain web address without a password, such as https://example.org/copernicus.",
            )
        )
    return mirror.rstrip("/")


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


@contextmanager
def network_faults() -> Iterator[None]:
    """Keeps the network's errors apart from the disk's, since both are OSError."""
    try:
        yield
    except (OSError, HTTPException, UnicodeError) as error:
        reason = error.reason if isinstance(error, URLError) else error
        text = str(getattr(reason, "strerror", None) or reason)
        cause = Message("no_connection", "the connection failed ({reason})", reason=text)
        raise Failure(cause, may_pass=not isinstance(reason, ssl.SSLCertVerificationError)) from error


def opened(url: str, proxy: str | None, *, stay: bool) -> HTTPResponse:
    """The answer, once it is a file. With ``stay``, no redirect may lead to another server."""
    for _ in range(_MOST_REDIRECTS + 1):
        with network_faults():
            response: HTTPResponse = _opener().open(_request(url, proxy), timeout=_TIMEOUT_SECONDS)
        if response.status == 200:
            return response
        response.close()
        if response.status not in _REDIRECTS:
            raise _refusal(response)
        url = _redirected(url, response.headers.get("Location", ""), stay)
    raise Failure(Message("redirected", "the server redirects without end"))


def _refusal(response: HTTPResponse) -> Failure:
    if response.status == 407:
        return Failure(Message("proxy_refused", "the proxy wants another user name or password"))
    answer = f"{response.status} {response.reason}".strip()
    return Failure(Message("refused", "the server answered {answer}", answer=answer), may_pass=response.status in _BUSY)


def _redirected(url: str, location: str, stay: bool) -> str:
    here, there = urlsplit(url), None
    with suppress(ValueError):
        there = _parsed(urljoin(url, location))
    if there and ((there.scheme, there.netloc) == (here.scheme, here.netloc) or (there.scheme == "https" and not stay)):
        return there.geturl()
    raise Failure(Message("redirected", "the server redirects to {url}, which is not followed", url=location))


def _parsed(url: str) -> SplitResult | None:
    with suppress(ValueError):
        address = urlsplit(url)
        if address.scheme in ("http", "https") and address.hostname and address.port != 0:
            return address
    return None


def _request(url: str, proxy: str | None) -> Request:
    address = urlsplit(url)
    through = _proxy_for(address, proxy)
    is_offline = os.environ.get("ORTHOGEOID_OFFLINE", "").strip() not in ("", "0")
    if is_offline and not all(is_loopback(one.hostname or "") for one in (address, through) if one):
        raise Failure(Message("offline", "ORTHOGEOID_OFFLINE is set"))
    request = Request(url, headers={"User-Agent": "OrthoGeoid"})
    if through:
        request.set_proxy(through.netloc.rpartition("@")[2], "http")
        if through.username:
            login = f"{unquote(through.username)}:{unquote(through.password or '')}"
            request.add_header("Proxy-Authorization", f"Basic {b64encode(login.encode()).decode()}")
    return request


def _proxy_for(address: SplitResult, proxy: str | None) -> SplitResult | None:
    if proxy is None:
        is_direct = is_loopback(address.hostname or "") or proxy_bypass(address.netloc)
        proxy = "" if is_direct else getproxies().get(address.scheme, "")
    if not proxy:
        return None
    if not (through := _parsed(proxy if "://" in proxy else f"http://{proxy}")):
        raise Failure(Message("bad_proxy", "the proxy is not an HTTP proxy with a valid address"))
    return through


@cache
def _opener() -> OpenerDirector:
    """Without urllib's other handlers, which would follow any redirect, and open files and FTP."""
    context = ssl.create_default_context()
    # The Python in QGIS for macOS knows no authorities of its own.
    with suppress(ImportError, OSError):
        context.load_verify_locations(import_module("certifi").where())
    opener = OpenerDirector()
    opener.add_handler(HTTPHandler())
    opener.add_handler(HTTPSHandler(context=context))
    return opener
