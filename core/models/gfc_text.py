"""The text of a .gfc file, packed or not, and its header."""

from __future__ import annotations

import bz2
import codecs
import gzip
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..files import wide_encoding
from ..reference import TIDE_SYSTEMS
from ..runtime import InputError, Message, advance
from .model import HIGHEST_DEGREE

_BLOCK_BYTES = 8_000_000
_FIRST_ROW = re.compile(rb"^[ \t]*gfct?[ \t]+\d+[ \t]+\d+[ \t]+[-+.\d]", re.IGNORECASE | re.MULTILINE)
_NUMBER = r"([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[de][-+]?\d+)?)(?!\S)"


def text_blocks(path: Path) -> Iterator[bytes]:
    """Whole lines that end in a newline, a few megabytes at a time. Only the file's last line may lack one."""
    try:
        with ExitStack() as stack:
            file = stack.enter_context(path.open("rb"))
            stream, size = _unpacked(file, path.name, stack), max(path.stat().st_size, 1)
            block, rest = stream.read(_BLOCK_BYTES), b""
            encoding = wide_encoding(block)
            decoder = codecs.getincrementaldecoder(encoding)("replace") if encoding else None
            while block:
                advance(min(file.tell() / size, 1))
                text = rest + (decoder.decode(block).encode() if decoder else block.removeprefix(codecs.BOM_UTF8))
                block = stream.read(_BLOCK_BYTES)
                if block and text.endswith(b"\r"):
                    text, held = text[:-1], b"\r"
                else:
                    held = b""
                text = _plain(text)
                end = text.rfind(b"\n") + 1 if block else len(text)
                if not end and block:
                    raise InputError(
                        Message(
                            "not_text",
                            "'{file}' is not a text file. Choose a model in ICGEM's .gfc format.",
                            file=path.name,
                        )
                    )
                rest = text[end:] + held
                yield text[:end]
    except (EOFError, zlib.error, zipfile.BadZipFile, gzip.BadGzipFile) as error:
        raise InputError(
            Message(
                "damaged_archive",
                "'{file}' is a damaged or truncated archive ({cause}). Download it again.",
                file=path.name,
                cause=str(error),
            )
        ) from error
    except (OSError, RuntimeError) as error:
        raise InputError(
            Message(
                "unreadable_file",
                "'{path}' cannot be read: {cause}.",
                path=str(path),
                cause=str(getattr(error, "strerror", None) or error),
            )
        ) from error


def _plain(text: bytes) -> bytes:
    """With the line ends, blanks and minus signs of ASCII."""
    if b"\r" in text:
        text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not text.isascii():
        text = text.replace(b"\xc2\xa0", b" ").replace("\N{MINUS SIGN}".encode(), b"-")
    return text


def _unpacked(file: Any, name: str, stack: ExitStack) -> Any:
    magic = file.peek(4)[:4]
    if magic.startswith(b"\x1f\x8b"):
        return stack.enter_context(gzip.GzipFile(fileobj=file))
    if magic.startswith(b"BZh"):
        return stack.enter_context(bz2.BZ2File(file))
    if magic != b"PK\x03\x04":
        return file
    archive = stack.enter_context(zipfile.ZipFile(file))
    members = [member for member in archive.namelist() if not member.endswith("/") and "__MACOSX" not in member]
    models = [member for member in members if member.lower().endswith(".gfc")] or members
    if len(models) != 1:
        raise InputError(
            Message(
                "several_models",
                "'{file}' holds {count} files, where one .gfc model is expected. Unpack it, and choose.",
                file=name,
                count=len(models),
            )
        )
    return stack.enter_context(archive.open(models[0]))


@dataclass(frozen=True)
class Header:
    name: str
    gm: float
    radius: float
    max_degree: int
    tide_system: str
    is_normalised: bool


def split_header(block: bytes, file: str) -> tuple[Header, bytes, int]:
    """The header in a file's first block, the rest of the block, and the number of its first line."""
    end = re.search(rb"^[ \t]*end_of_head", block, re.IGNORECASE | re.MULTILINE)
    first = _FIRST_ROW.search(block, end.start() if end else 0)
    if not (start := end or first):
        raise InputError(
            Message(
                "not_a_model",
                "'{file}' is not a gravity model in ICGEM's .gfc format: it has no 'end_of_head' and no 'gfc' lines.",
                file=file,
            )
        )
    head = block[: start.start()]
    return _parse_header(head.decode("latin-1"), file), block[start.start() :], head.count(b"\n") + 1


def _parse_header(text: str, file: str) -> Header:
    def last(key: str, value: str) -> str:
        """Prose may begin with a keyword, but comes first, and seldom goes on with a value."""
        found = re.findall(rf"^[ \t]*{key}[ \t:=]+{value}", text, re.IGNORECASE | re.MULTILINE)
        return str(found[-1]) if found else ""

    def number(key: str, pattern: str = "") -> float:
        if not (value := last(pattern or key, _NUMBER)):
            raise InputError(
                Message(
                    "header_lacks_line",
                    "The header of '{file}' has no line '{key}' with a number. Add it, as the model gives it.",
                    file=file,
                    key=key,
                )
            )
        return float(value.lower().replace("d", "e"))

    if (product := last("product_type", r"(\S+)").lower()) not in ("", "gravity_field"):
        raise InputError(
            Message(
                "other_product",
                "'{file}' holds the product '{product}', not a gravity field.",
                file=file,
                product=product,
            )
        )
    gm, radius = number("earth_gravity_constant", r"\w*gravity_constant"), number("radius")
    if not 0 <= (degree := number("max_degree")) <= 10 * HIGHEST_DEGREE:
        raise InputError(
            Message(
                "bad_header_degree",
                "The header of '{file}' gives the degree {degree:g}, which no model has.",
                file=file,
                degree=degree,
            )
        )
    tide = last("tide_system", r"(tide[-_ ]?free|zero|mean)").lower()
    return Header(
        last("modelname", r"(\S+)") or file.partition(".")[0],
        gm,
        radius,
        int(degree),
        next((system for system in TIDE_SYSTEMS if tide and system.startswith(tide[:4])), "unknown"),
        not last("norm", r"(fully[-_ ]?normali[sz]ed|un[-_ ]?normali[sz]ed)").lower().startswith("un"),
    )
