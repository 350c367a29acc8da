"""Text files as people and spreadsheets save them."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

from ...runtime import InputError, Message

_FORMULA = re.compile(r"\s*[=@]|\s*[+-](?![\d.,\s°'\"]*([eE][+-]?\d+)?$)")
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19\x1c-\x1f]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f]")
_MOST_BYTES = 1_000_000_000
_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if the start of a file shows one of them."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if not encoding and data[:200].count(b"\0") > len(data[:200]) / 8:
        return "utf-16-le" if data.index(b"\0") % 2 else "utf-16-be"
    return encoding


def is_text(start: bytes) -> bool:
    """Whether a file that starts so is text: other files have control characters, also when read as UTF-16."""
    encoding = wide_encoding(start)
    text = start[: len(start) // 4 * 4 or None].decode(encoding or "latin-1", "replace").rstrip("\x1a\0")
    is_mostly_ascii = not encoding or len(text.encode("ascii", "ignore")) >= len(text) / 4
    return is_mostly_ascii and len(_CONTROL.findall(text)) <= 2 + len(text) / 200


def _decode(data: bytes) -> tuple[str, bool]:
    """The text, and whether its encoding is certain. A file that is no Unicode is taken as Western Windows text."""
    try:
        return data.decode(wide_encoding(data) or "utf-8-sig"), True
    except UnicodeDecodeError:
        data = data.removeprefix(codecs.BOM_UTF8)
    text = data.decode(wide_encoding(data) or "utf-8", "replace")
    # A stray byte does not make the rest of a UTF-8 file Western European.
    strays, others = text.count("\ufffd"), len(text) - len(text.encode("ascii", "ignore"))
    return (text if wide_encoding(data) or 4 * strays <= others else data.decode("cp1252", "replace")), False


def read_text(path: str | os.PathLike[str], encoding: str = "") -> tuple[str, bool]:
    """A file's text with plain line ends, and whether its encoding is certain."""
    try:
        if (size := Path(path).stat().st_size) > _MOST_BYTES:
            raise InputError(
                Message(
                    "text_too_large",
                    "'{name}' has {size:.1f} GB; the limit for a text table or grid is {limit:g} GB. Split it, or "
                    "convert it to a GeoPackage or a GeoTIFF.",
                    name=Path(path).name,
                    size=size / 1000000000.0,
                    limit=_MOST_BYTES / 1000000000.0,
                )
            )
        data = Path(path).read_bytes()
        if not (encoding or is_text(data[:4096])):
            raise InputError(
                Message(
                    "not_text",
                    "'{name}' is not a text file. If it is packed, unpack it; if it is a spreadsheet, give it the "
                    "ending .xlsx or .ods.",
                    name=Path(path).name,
                )
            )
        text, is_certain = (data.decode(encoding), True) if encoding else _decode(data)
    except (LookupError, UnicodeError) as error:
        raise InputError(
            Message(
                "wrong_encoding",
                "'{name}' cannot be read with the encoding '{encoding}': {cause}.",
                name=Path(path).name,
                encoding=encoding,
                cause=str(error),
            )
        ) from error
    except OSError as error:
        raise InputError(
            Message("unreadable_file", "'{path}' cannot be read: {cause}.", path=str(path), cause=error.strerror)
        ) from error
    text = (text if text.isascii() else _INVISIBLE.sub("", text)).replace("\0", " ")
    return text.rstrip("\x1a ").replace("\r\n", "\n").replace("\r", "\n"), is_certain


def encoding_note(name: str) -> Message:
    return Message(
        "not_unicode",
        "'{name}' is not Unicode, and was read as Western European text. If names look wrong, give its encoding, such "
        "as cp1250 or cp1251, or save it as UTF-8.",
        name=name,
    )


def as_plain_text(cell: str) -> str:
    """With the apostrophe that keeps a spreadsheet from running it as a formula."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def from_plain_text(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell
