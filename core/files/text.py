"""From the bytes of a file to its text."""

from __future__ import annotations

import os
import re
from pathlib import Path

from ..runtime import InputError, Message

_UNICODE = ("ascii", "utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32")
_WESTERN_EUROPEAN = ("cp1252", "latin_1")
_MOST_BYTES = 1_000_000_000
_CONTROL_CHARACTER = re.compile(r"[\0-\x08\x0e-\x19\x1c-\x1f]")
_PRINTABLE_ASCII = re.compile(r"[\t\n\r -~]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f]")
_END_OF_FILE = "\x1a"
"""MS-DOS programs end a file with it."""


def detected_encoding(data: bytes) -> str | None:
    """The name of a Unicode or Western European codec that reads the bytes, if there is one.

    A few names among numbers are too little text to judge by. So no other code page is offered, or "Zürich" would be
    taken for Chinese; the threshold lets signs such as °'" pass; and UTF-8 is preferred wherever it is possible.
    """
    from charset_normalizer import from_bytes

    matches = from_bytes(data, cp_isolation=[*_UNICODE, *_WESTERN_EUROPEAN], threshold=2.0)
    return min((match.encoding for match in matches), key=lambda name: name != "utf_8", default=None)


def is_binary(text: str) -> bool:
    """Whether decoded bytes are no text: they have many control characters, or hardly a digit or a Latin letter.

    The second is what binary data become if they are read as UTF-16.
    """
    start = text[:4096].rstrip(_END_OF_FILE + "\0")
    has_controls = len(_CONTROL_CHARACTER.findall(start)) > 2 + len(start) / 200
    return has_controls or len(_PRINTABLE_ASCII.findall(start)) < len(start) / 10


def read_text(path: str | os.PathLike[str], encoding: str = "") -> tuple[str, bool]:
    """A file's text with Unix line ends, and whether it was only assumed to be Western European."""
    name, data = Path(path).name, _read_bytes(Path(path))
    codec = encoding or detected_encoding(data) or "utf_8"
    try:
        text = data.decode(codec)
    except (LookupError, UnicodeError) as error:
        raise InputError(
            Message(
                "wrong_encoding",
                "'{name}' cannot be read with the encoding '{encoding}': {cause}.",
                name=name,
                encoding=codec,
                cause=str(error),
            )
        ) from error
    if not encoding and is_binary(text):
        raise InputError(
            Message(
                "not_text",
                "'{name}' is not a text file. If it is packed, unpack it; if it is a spreadsheet, give it the "
                "ending .xlsx or .ods.",
                name=name,
            )
        )
    text = (text if text.isascii() else _INVISIBLE.sub("", text)).replace("\0", " ").rstrip(_END_OF_FILE + " ")
    return text.replace("\r\n", "\n").replace("\r", "\n"), not encoding and codec in _WESTERN_EUROPEAN


def _read_bytes(path: Path) -> bytes:
    try:
        if (size := path.stat().st_size) <= _MOST_BYTES:
            return path.read_bytes()
    except OSError as error:
        raise InputError(
            Message("unreadable_file", "'{path}' cannot be read: {cause}.", path=str(path), cause=error.strerror)
        ) from error
    raise InputError(
        Message(
            "text_too_large",
            "'{name}' has {size:.1f} GB; the limit for a text table or grid is {limit:g} GB. Split it, or "
            "convert it to a GeoPackage or a GeoTIFF.",
            name=path.name,
            size=size / 1e9,
            limit=_MOST_BYTES / 1e9,
        )
    )
