"""The name by which an output may speak of an input. Outputs get published, so it is that of the file and no more."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from pathlib import PurePath
from urllib.parse import unquote, urlparse

_ADDRESS = re.compile(r'(?:\w+:"?|/vsi\w+/+\{?)*?((?:https?|ftps?|file)://[^"}|]*)', re.IGNORECASE)
_DRIVER = re.compile(r'(\w{2,}):(?:\d+:)?"?((?:[A-Za-z]:)?[^:"?|]*)')
_PATH = re.compile(r"[^<{?|=]+(?=$|[?|])")


def file_name(source: str | os.PathLike[str]) -> str:
    """The name by which an output may speak of an input. Outputs get published, so it has no folder and no login.

    For a path, a web address or one of GDAL's subdatasets it is the file's name. For a database it is the driver's
    name, and for anything else it is empty.
    """
    text = os.fspath(source)
    if _exists(text):
        return PurePath(text).name
    if address := _ADDRESS.match(text):
        with suppress(ValueError):
            # Without an extension, the end of an address may be a key and not a file.
            if (file := PurePath(unquote(urlparse(address[1]).path))).suffix:
                return file.name
        return ""
    if driver := _DRIVER.match(text):
        return PurePath(driver[2]).name if _exists(driver[2]) else driver[1]
    path = _PATH.match(re.sub(r"^/vsi\w+/\{([^}]*)\}", r"\1", text))
    return PurePath(path[0]).name if path else ""


def _exists(path: str) -> bool:
    """``Path.exists`` raises for a text that is too long to be a path."""
    return os.path.exists(path)  # noqa: PTH110
